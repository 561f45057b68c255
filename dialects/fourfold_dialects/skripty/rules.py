"""The rules that only Skripty has."""

from fourfold_dialects.skripty.checks.foreign_file import MINECRAFT_SKRIPT, NO_VOCABULARY
from fourfold_dialects.skripty.checks.report import IGNORED_TITLE_TEXT, MISSING_COLON
from fourfold_dialects.skripty.checks.type_mismatch import TYPE_MISMATCH
from fourfold_dialects.skripty.checks.unmatched_line import UNMATCHED_LINE
from fourfold_dialects.skripty.checks.variables import UNSET_VARIABLE
from fourfold_dialects.skripty.checks.vocabulary import (
    DUPLICATE_PATTERN,
    SHADOWED_PATTERN,
    UNREACHABLE_PATTERN,
)
from fourfold_dialects.skripty.semantics.host.rules import (
    INCOMPLETE_EXPRESSION,
    INVALID_PATTERN,
    INVALID_REGISTRATION,
    REPEATED_PATTERN,
    UNKNOWN_TYPE,
    UNREAD_VOCABULARY,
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
    NO_VOCABULARY,
    UNREAD_VOCABULARY,
    UNKNOWN_TYPE,
    INVALID_REGISTRATION,
    INVALID_PATTERN,
    UNREACHABLE_PATTERN,
    DUPLICATE_PATTERN,
    REPEATED_PATTERN,
    SHADOWED_PATTERN,
    INCOMPLETE_EXPRESSION,
)
