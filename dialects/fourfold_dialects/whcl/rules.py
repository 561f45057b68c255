"""The rules that only whcl has."""

from fourfold_dialects.cwal import rules
from fourfold_dialects.whcl.checks.apis import API_NOT_INSTALLED, UNKNOWN_API
from fourfold_dialects.whcl.checks.unresolved_help import TCL_COMMAND
from fourfold_dialects.whcl.syntax.rules import (
    AND_BEFORE_OR,
    ASSIGNMENT_OPERATOR,
    BRACES_MAKE_A_STRING,
    COMMENT_AS_ARGUMENTS,
    IGNORED_WORDS,
    MISPLACED_ELSE,
    MISSING_DOLLAR,
    MISSING_SEPARATOR,
    NO_SUBSTITUTION,
    UNKNOWN_FLAG,
    UNKNOWN_SUBCOMMAND,
    WRONG_ARGUMENT_COUNT,
)

RULES = (
    WRONG_ARGUMENT_COUNT,
    UNKNOWN_FLAG,
    UNKNOWN_SUBCOMMAND,
    MISPLACED_ELSE,
    TCL_COMMAND,
    BRACES_MAKE_A_STRING,
    MISSING_DOLLAR,
    ASSIGNMENT_OPERATOR,
    IGNORED_WORDS,
    NO_SUBSTITUTION,
    AND_BEFORE_OR,
    COMMENT_AS_ARGUMENTS,
    MISSING_SEPARATOR,
    UNKNOWN_API,
    API_NOT_INSTALLED,
    *rules.RULES,
)
