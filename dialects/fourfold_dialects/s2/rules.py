"""The rules of s2, besides those of the core."""

from fourfold_dialects.cwal import rules as shared
from fourfold_dialects.s2.checks.hash_keys import HASH_KEY_PRECEDENCE
from fourfold_dialects.s2.syntax import rules as syntax

RULES = (*syntax.RULES, HASH_KEY_PRECEDENCE, *shared.RULES)
