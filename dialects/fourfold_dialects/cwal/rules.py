"""The rules that s2 and whcl share, and no other dialect has."""

from fourfold_dialects.cwal.checks import members

RULES = members.RULES
