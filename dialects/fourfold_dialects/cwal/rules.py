"""The rules that s2 and whcl share, and no other dialect has."""

from fourfold_dialects.cwal.checks import captures, formats, members

RULES = (*members.RULES, formats.INVALID_FORMAT, *captures.RULES)
