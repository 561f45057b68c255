"""Expressions, and the operands that they start with."""

import re
from collections.abc import Callable
from typing import Final

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.core.rules import INVALID_TOKEN
from fourfold_dialects.cwal.syntax.ir import (
    ARGUMENTS,
    DEAD,
    FALSE,
    FILE_FOLDER,
    INTEGER,
    NULL,
    THIS,
    TRUE,
    UNDEFINED,
    Builtin,
    Literal,
    Use,
    Value,
)
from fourfold_dialects.s2.syntax.grammar import (
    calls,
    control,
    declarations,
    imports,
    introspection,
    literals,
    loops,
)
from fourfold_dialects.s2.syntax.grammar.operators import operators, prefixed
from fourfold_dialects.s2.syntax.grammar.state import (
    HAS_THIS,
    IN_FUNCTION,
    ParserState,
)
from fourfold_dialects.s2.syntax.grammar.suffixes import SUFFIXES, suffixes
from fourfold_dialects.s2.syntax.lexer import literal_of
from fourfold_dialects.s2.syntax.tokens import (
    ASSIGNMENTS,
    BINARY,
    END,
    LITERALS,
    LOGICAL,
    NAME,
    NUMBER,
    PREFIXES,
    STRING,
    WORDS,
)

_READERS: Final[dict[str, Callable[[ParserState], Value | None]]] = {
    **calls.READERS, **control.READERS, **declarations.READERS, **imports.READERS,
    **introspection.READERS, **literals.READERS, **loops.READERS,
}  # fmt: skip
_KEYWORD_VALUES: Final[dict[str, Value]] = {
    "true": TRUE, "false": FALSE, "null": NULL, "undefined": UNDEFINED, "s2out": Builtin("s2out"),
    "__BREAKPOINT": UNDEFINED, "__COLUMN": INTEGER, "__LINE": INTEGER,
    "__FILE": Literal("string"), "__FILEDIR": FILE_FOLDER, "__FLC": Literal("string"),
}  # fmt: skip
_OPERATORS: Final = ASSIGNMENTS | LOGICAL | BINARY | {"?", "!"}
_SPECIAL_NAMES: Final = frozenset({"this", "argv", "else"})
_FOREIGN_OPERATORS: Final = {
    "**": "Multiply in a loop.",
    "**=": "Multiply in a loop.",
    "??": "Write `?:` to replace `undefined`, or `|||` to replace any false value.",
    "?.": "Write `object && object.key`.",
}
_BAD_ESCAPE: Final = r"(?:[^\\]|\\[^uU]|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8})*+\\[uU]"


class Expressions(ParserState):
    __slots__ = ()

    def expression(self) -> Value | None:
        value = self.assignment_expression()
        return self.comma_expression(value) if self.kinds[self.at] == "," else value

    def comma_expression(self, value: Value | None) -> Value | None:
        while self.kinds[self.at] == ",":
            self.at += 1
            value = self.assignment_expression()
        return value

    def assignment_expression(self) -> Value | None:
        first = self.at
        value = self.operand()
        return operators(self, value, first) if self.kinds[self.at] in _OPERATORS else value

    def operand(self) -> Value | None:
        at = self.at
        kinds = self.kinds
        if kinds[at] is NAME and (name := self.words[at]) not in _SPECIAL_NAMES:
            value: Value | None
            value = use = Use(name, self.starts[at], self.ends[at])
            self.nodes.append(use)
            self.at = at + 1
        elif kinds[at] in PREFIXES:
            return prefixed(self)
        else:
            value = self.primary()
        return suffixes(self, value, at) if kinds[self.at] in SUFFIXES else value

    def callee(self) -> Value | None:
        first = self.at
        return suffixes(self, self.primary(), first, with_calls=False)

    def primary(self) -> Value | None:
        at = self.at
        kind = self.kinds[at]
        if kind in LITERALS:
            self.at = at + 1
            if kind is STRING and "\\" in self.words[at]:
                self._check_escapes(at)
            return literal_of(kind, self.words[at], self.starts[at])
        if kind in _KEYWORD_VALUES:
            self.at = at + 1
            return _KEYWORD_VALUES[kind]
        if kind == "(":
            if self.partner[at] == at + 1:
                self.fail(at, "Empty parentheses are no value, and there is nothing before them to call.")
            return self.parenthesized()
        if kind is NAME:
            return self._name()
        return self.keyword()

    def keyword(self) -> Value | None:
        """Read what a keyword, an array or an object literal starts."""
        reader = _READERS.get(self.kinds[self.at])
        if reader is None:
            self._missing_operand()
            return None
        if self.depth >= MAX_NESTING:
            self.give_up()
            return None
        self.depth += 1
        value = reader(self)
        self.depth -= 1
        return value

    def _name(self) -> Value | None:
        at = self.at
        name = self.words[at]
        self.at = at + 1
        if name == "this" and self.flags & HAS_THIS:
            return THIS
        if name == "argv" and self.flags & IN_FUNCTION:
            return ARGUMENTS
        if name == "else" and (self.kinds[at + 1] in WORDS or self.kinds[at + 1] in LITERALS | {"{"}):
            self.fail(at, "This `else` follows no `if`. No `;` may stand between a block's `}` and `else`.")
            return None
        use = Use(name, self.starts[at], self.ends[at])
        self.nodes.append(use)
        return use

    def _check_escapes(self, index: int) -> None:
        if match := re.match(_BAD_ESCAPE, self.words[index]):
            escape, offset = match[0][-2:], self.starts[index] + match.end() - 2
            digits = "four" if escape == "\\u" else "eight"
            message = f"`{escape}` needs {digits} hexadecimal digits. For a backslash, write `\\\\`."
            fix = Fix("Double the backslash", (Edit(offset, offset, "\\"),))
            self.report(index, index, INVALID_TOKEN, message, DEAD, fix)

    def _missing_operand(self) -> None:
        at, kinds = self.at, self.kinds
        before = kinds[at - 1] if at else END
        touches = at > 0 and self.ends[at - 1] == self.starts[at]
        if touches and (advice := _FOREIGN_OPERATORS.get(before + kinds[at])):
            self.fail(at, f"s2 has no `{before}{kinds[at]}`. {advice}")
        elif kinds[at] == "." and kinds[at + 1] is NUMBER and self.ends[at] == self.starts[at + 1]:
            self.fail(at, "A number cannot start with `.`. Write `0` before it.", self.replacement(at, "0."))
        elif kinds[at] == "#" and before in (";", END, "{"):
            self.fail(at, "`#` starts no comment in s2. Write `//`.", self.replacement(at, "//"))
        elif kinds[at] == "@":
            self.fail(at, "`@` spreads a value only in a call, an array or an object, and in `foreach`.")
        elif kinds[at] == "`":
            self.fail(at, "Backticks make no string in s2. Write quotes, or a heredoc: `<<<EOF text EOF`.")
        elif before in (";", END, "(", "[", "{"):
            self.expected("a value", self.replacement(at, "") if kinds[at] is not END else None)
        else:
            message = f"Expected a value after {quoted(self.words[at - 1])}, but found {self.describe(at)}."
            self.fail(at - 1 if kinds[at] is END or self.starts_line(at) else at, message)
