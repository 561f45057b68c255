"""The rules that only Skripty has."""

from fourfold_dialects.skripty.checks.minecraft import MINECRAFT_SKRIPT
from fourfold_dialects.skripty.checks.report import IGNORED_TITLE_TEXT, MISSING_COLON
from fourfold_dialects.skripty.checks.type_mismatch import TYPE_MISMATCH
from fourfold_dialects.skripty.checks.unmatched_line import UNMATCHED_LINE
from fourfold_dialects.skripty.checks.variables import UNSET_VARIABLE
from fourfold_dialects.skripty.checks.vocabulary import SHADOWED_PATTERN, UNREACHABLE_PATTERN
from fourfold_dialects.skripty.semantics.load_vocabulary import (
    DUPLICATE_PATTERN,
    INCOMPLETE_EXPRESSION,
    INVALID_PATTERN,
    REPEATED_PATTERN,
)
from fourfold_dialects.skripty.syntax.rules import EMPTY_BLOCK, MIXED_INDENTATION, UNEVEN_INDENTATION

RULES = (
    UNMATCHED_LINE,
    TYPE_MISMATCH,
    MISSING_COLON,
    EMPTY_BLOCK,
    MIXED_INDENTATION,
    UNEVEN_INDENTATION,
    IGNORED_TITLE_TEXT,
    UNSET_VARIABLE,
    MINECRAFT_SKRIPT,
    INVALID_PATTERN,
    UNREACHABLE_PATTERN,
    DUPLICATE_PATTERN,
    REPEATED_PATTERN,
    SHADOWED_PATTERN,
    INCOMPLETE_EXPRESSION,
)
