"""The rules that only Smile has."""

from fourfold_dialects.smile.checks.operators import DANGLING_OPERATOR
from fourfold_dialects.smile.syntax import rules as syntax

RULES = (
    DANGLING_OPERATOR,
    syntax.VARIABLE_READ_AS_OPERATOR,
    syntax.INCOMPLETE_SYNTAX,
    syntax.INVALID_SYNTAX_RULE,
    syntax.SYNTAX_RULE_CONFLICT,
    syntax.INEFFECTIVE_SYNTAX_RULE,
    syntax.UNKNOWN_LOANWORD,
    syntax.INVALID_REGEX,
    syntax.NOT_IMPLEMENTED,
    syntax.INCLUDE_CYCLE,
    syntax.BROKEN_INCLUDE,
)
