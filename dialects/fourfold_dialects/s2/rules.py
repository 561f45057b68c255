"""The rules that only s2 has."""

from fourfold_dialects.s2.syntax import rules as syntax

RULES = syntax.RULES
