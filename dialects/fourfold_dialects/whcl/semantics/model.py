"""What the shared analysis needs to know about whcl."""

from collections.abc import Collection

from fourfold_dialects.cwal.semantics.builtin_table import BuiltinTable
from fourfold_dialects.cwal.semantics.model import SYNTAX_CODES, SemanticModel
from fourfold_dialects.whcl.syntax.command_table import COMMANDS
from fourfold_dialects.whcl.syntax.grammar.statements import WhclStatementParser
from fourfold_dialects.whcl.syntax.rules import IGNORED_WORDS, MISPLACED_ELSE, WRONG_ARGUMENT_COUNT
from fourfold_dialects.whcl.syntax.statement_view import StatementReader
from fourfold_dialects.whcl.syntax.tokens import GLOBALS


class WhclModel(SemanticModel):
    parser = WhclStatementParser()
    language = "whcl"
    builtins = BuiltinTable(__package__)
    folder_ends_with_slash = False
    has_aliases = True
    constants_can_be_unset = True
    syntax_codes = SYNTAX_CODES | {WRONG_ARGUMENT_COUNT.code, MISPLACED_ELSE.code, IGNORED_WORDS.code}

    @classmethod
    def builtin_names(cls) -> Collection[str]:
        return GLOBALS

    def keywords(self) -> Collection[str]:
        return COMMANDS


def reader(model: SemanticModel) -> StatementReader:
    """Reads statements again. It takes a quoted block for code if something evaluates it."""
    return StatementReader(model.syntax, lambda body: model.is_text(body.scope))
