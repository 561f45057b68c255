"""What the shared analysis needs to know about s2."""

from collections.abc import Collection

from fourfold_dialects.cwal.semantics.builtin_table import BuiltinTable
from fourfold_dialects.cwal.semantics.model import SYNTAX_CODES, SemanticModel
from fourfold_dialects.cwal.syntax.ir import Declare
from fourfold_dialects.s2.syntax.grammar.statements import S2StatementParser
from fourfold_dialects.s2.syntax.rules import (
    MISSING_SEMICOLON,
    UNKNOWN_TAG,
)
from fourfold_dialects.s2.syntax.tokens import GLOBALS, KEYWORDS, RESERVED


class S2Model(SemanticModel):
    parser = S2StatementParser()
    language = "s2"
    builtins = BuiltinTable(__package__)
    syntax_codes = SYNTAX_CODES | {MISSING_SEMICOLON.code, UNKNOWN_TAG.code}

    @classmethod
    def builtin_names(cls) -> Collection[str]:
        return GLOBALS

    def keywords(self) -> Collection[str]:
        return KEYWORDS - RESERVED

    def is_constant(self, declaration: Declare) -> bool:
        return declaration.kind in ("constant", "self")
