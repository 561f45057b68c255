"""Operators and operands. No tree is built: precedence matters only to what runs and what is assigned."""

import re
from collections.abc import Callable
from typing import Final

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.core.rules import INVALID_TOKEN, SYNTAX_ERROR
from fourfold_dialects.cwal.syntax.ir import (
    BRANCH,
    DEAD,
    DEAD_BRANCH,
    NO_FLAGS,
    RUN_TIME,
    THIS,
    Either,
    Member,
    Store,
    Use,
    Value,
)
from fourfold_dialects.s2.syntax.grammar import calls, control, declarations, introspection, literals
from fourfold_dialects.s2.syntax.grammar.state import (
    HAS_THIS,
    IN_FUNCTION,
    ParserState,
    dead_flags,
)
from fourfold_dialects.s2.syntax.rules import (
    INVALID_ASSIGNMENT,
    MIXED_LOGIC,
)
from fourfold_dialects.s2.syntax.tokens import (
    ACCESSORS,
    ASSIGNMENTS,
    BINARY,
    END,
    LITERALS,
    LOGICAL,
    NAME,
    NUMBER,
    OPERAND_STARTS,
    PLAIN_KEYWORDS,
    PREFIXES,
    STRING,
    WORDS,
)

_READERS: Final[dict[str, Callable[[ParserState], Value | None]]] = {
    **calls.READERS, **control.READERS, **declarations.READERS, **literals.READERS, **introspection.READERS,
}  # fmt: skip
_SUFFIXES: Final = ACCESSORS | {"(", "[", "++", "--"}
_OPERATORS: Final = ASSIGNMENTS | LOGICAL | BINARY | {"?", "!"}
_SPECIAL_NAMES: Final = frozenset({"this", "argv", "else"})
_TAKE_NO_SIGN: Final = frozenset({"<<", ">>", "inherits", ":=", "++", "--"})
_FOREIGN_OPERATORS: Final = {
    "**": "Multiply in a loop.",
    "**=": "Multiply in a loop.",
    "??": "Write `?:` to replace `undefined`, or `|||` to replace any false value.",
    "?.": "Write `object && object.key`.",
}
# Values are followed through this many accesses and calls in a row, so that none nests deeply.
_MAX_CHAIN: Final = 40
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
        return self.operators(value, first) if self.kinds[self.at] in _OPERATORS else value

    def operators(self, value: Value | None, first: int) -> Value | None:
        """Read on from an expression's first operand, which starts at the token `first`."""
        kinds = self.kinds
        if kinds[self.at] in ASSIGNMENTS:
            return self._assignment(value, first)
        if self._arithmetic():
            value = None
        if kinds[self.at] in LOGICAL:
            value = self._logic(value, first)
        if kinds[self.at] == "?":
            return self._choice(first)
        if kinds[self.at] in ASSIGNMENTS:
            self._refuse_target(self.at, "Put the assignment in parentheses, or compare with `===`.")
            self.at += 1
            return self._nested()
        return value

    def _nested(self) -> Value | None:
        if self.depth >= MAX_NESTING:
            self.give_up()
            return None
        self.depth += 1
        value = self.assignment_expression()
        self.depth -= 1
        return value

    def _arithmetic(self) -> bool:
        """Read any operators that bind tighter than `&&`, and tell whether there was one."""
        kinds, first = self.kinds, self.at
        while True:
            kind = kinds[self.at]
            if kind in BINARY:
                self.at += 1
            elif kind == "!" and kinds[self.at + 1] == "inherits":
                self.at += 2
            else:
                return self.at != first
            self.operand()

    def _logic(self, value: Value | None, first: int) -> Value | None:
        kinds, nodes = self.kinds, self.nodes
        truth, options, either = self.constant_condition(first, self.at), [value], -1
        while (kind := kinds[self.at]) in LOGICAL:
            if kind == "&&" and either >= 0:
                self._note_mixed_logic(either)
            either = self.at if kind in ("||", "|||") else -1
            if kind == "?:":
                decided = truth is not None and kinds[self.at - 1] != "undefined"
            else:
                decided = truth is (kind != "&&")
            self.at += 1
            right, mark, declared, flags = self.at, len(nodes), self.declared, self.flags
            if decided:
                self.flags = dead_flags(flags)
            value = self.operand()
            options.append(None if self._arithmetic() else value)
            self.flags = flags
            self._close_branch(mark, right, declared, decided)
            if not decided:
                last = self.constant_condition(right, self.at)
                truth = last if truth is not None or (kind != "?:" and last is (kind != "&&")) else None
        self.last_folded = first, self.at, truth
        return _any_of(options)

    def _note_mixed_logic(self, either: int) -> None:
        operator = self.words[either]
        message = (
            f"In s2, `&&` does not bind tighter than `{operator}`: `a {operator} b && c` means "
            f"`(a {operator} b) && c`. Add parentheses to say which you mean."
        )
        self.report(self.at, self.at, MIXED_LOGIC, message, NO_FLAGS)

    def _close_branch(self, mark: int, first: int, declared: int, dead: bool) -> None:
        if len(self.nodes) > mark and (dead or self.declared != declared):
            self.wrap(mark, self.starts[first], DEAD_BRANCH if dead else BRANCH)

    def _choice(self, first: int) -> Value | None:
        truth, question, declared = self.constant_condition(first, self.at), self.at, self.declared
        self.at += 1
        options = [self._branch(truth is False)]
        if self.kinds[self.at] == ":":
            self.at += 1
            options.append(self._branch(truth is True))
        elif self.kinds[self.at] in (";", END):
            self.fail(question, "This `?` has no `:`. Write `condition ? a : b`, or `condition && a`.")
        else:
            self.expected("the `:` of `condition ? a : b`")
        self.confine_guard(first, declared)
        return _any_of(options)

    def _branch(self, dead: bool) -> Value | None:
        first, mark, declared, flags = self.at, len(self.nodes), self.declared, self.flags
        if dead:
            self.flags = dead_flags(flags)
        value = self._nested()
        self.flags = flags
        if self.at > first:
            self._close_branch(mark, first, declared, dead)
        return value

    def _assignment(self, target: Value | None, first: int) -> Value | None:
        operator = self.at
        kind = self.kinds[operator]
        place: Use | Member | None = None
        if operator == first + 1 and self.kinds[first] is NAME:
            if type(target) is Use:
                target.mode = "write" if kind == "=" else "update"
                place = target
            if kind == ":=":
                message = (
                    "`:=` makes a property constant. For a variable, write `=` or declare it with `const`."
                )
                self.report(operator, operator, INVALID_ASSIGNMENT, message, self.syntax_downgrade)
        elif self.place_end == operator and type(target) is Member:
            place = target
        elif operator > first:
            self._refuse_target(operator, "To compare, write `===`." if kind == "=" else "")
        self.at += 1
        value = self._nested()
        if value is not None or type(place) is Member:
            target = place if kind in ("=", ":=") else None
            self.nodes.append(Store(self.starts[first], self.ends[self.at - 1], target, value))
        return value

    def _refuse_target(self, operator: int, advice: str = "") -> None:
        word = self.words[operator]
        where = "beside it" if word in ("++", "--") else "and nothing else on its left"
        message = f"`{word}` needs a variable or a property {where}. {advice}".rstrip()
        self.report(operator, operator, INVALID_ASSIGNMENT, message, self.syntax_downgrade)

    def operand(self) -> Value | None:
        at = self.at
        kinds = self.kinds
        if kinds[at] is NAME and (name := self.words[at]) not in _SPECIAL_NAMES:
            value: Value | None
            value = use = Use(name, self.starts[at], self.ends[at])
            self.nodes.append(use)
            self.at = at + 1
        elif kinds[at] in PREFIXES:
            self._prefixed()
            return None
        else:
            value = self._primary()
        return self.suffixes(value, at) if kinds[self.at] in _SUFFIXES else value

    def callee(self) -> Value | None:
        first = self.at
        return self.suffixes(self._primary(), first, with_calls=False)

    def _prefixed(self) -> None:
        kinds, start = self.kinds, self.at
        while (kind := kinds[self.at]) in PREFIXES:
            before = kinds[self.at - 1]
            if kind in "+-" and before in _TAKE_NO_SIGN:
                self.fail(self.at, f"s2 takes no sign after `{before}`. Put the signed value in parentheses.")
            elif before in ("++", "--") and self.at > start:
                self._refuse_target(self.at - 1)
            self.at += 1
        first = self.at
        value = self.operand()
        if kinds[first - 1] in ("++", "--") and self.at > first:
            self._step(value, first, first - 1)
        elif kinds[first] is NAME and self.at == first + 2 and kinds[first + 1] in ("++", "--"):
            prefix, step = kinds[first - 1], kinds[first + 1]
            message = f"s2 applies `{prefix}` before `{step}`, which then has no variable. Add parentheses."
            self.report(first + 1, first + 1, INVALID_ASSIGNMENT, message, self.syntax_downgrade)

    def _step(self, target: Value | None, first: int, operator: int) -> None:
        """`++` or `--` is applied to the tokens from `first` up to here."""
        if self.at == first + 1 and self.kinds[first] is NAME:
            if type(target) is Use:
                target.mode = "update"
        elif self.place_end != self.at or type(target) is not Member:
            self._refuse_target(operator)

    def _primary(self) -> Value | None:
        at = self.at
        kind = self.kinds[at]
        if kind in LITERALS or kind in PLAIN_KEYWORDS:
            self.at = at + 1
            if kind is STRING and "\\" in self.words[at]:
                self._check_escapes(at)
            return None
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
            return None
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

    def suffixes(self, value: Value | None, first: int, with_calls: bool = True) -> Value | None:
        """Read the calls, property accesses and steps that follow a value."""
        kinds, links = self.kinds, 0
        while (kind := kinds[self.at]) in _SUFFIXES:
            links += 1
            if links % _MAX_CHAIN == 0:
                value = None
            if kind == "(":
                if not with_calls:
                    break
                if self.at == first + 1 and kinds[first] in (NUMBER, STRING):
                    message = f"This calls {kinds[first]}. Is an operator, a `,` or a `;` missing before `(`?"
                    self.report(self.at, self.at, SYNTAX_ERROR, message, RUN_TIME)
                value = calls.call(self, value, first)
            elif kind == "[":
                value = self._index(value)
            elif kind in ACCESSORS:
                value = self._access(value)
            else:
                self._step(value, first, self.at)
                self.at += 1
                value = self._postfix_result("")
        return value

    def _postfix_result(self, dot: str) -> Value | None:
        """After `++`, `--` or `.#`, s2 takes neither a call, an index nor another step."""
        if self.kinds[self.at] in _SUFFIXES and self.kinds[self.at] not in ACCESSORS:
            self.expected(f"an operator or `;` after `{dot}{self.words[self.at - 1]}`")
        return None

    def _access(self, base: Value | None) -> Value | None:
        kinds, operator = self.kinds, self.kinds[self.at]
        self.at = key = self.at + 1
        kind = kinds[key]
        name: str | None = None
        if kind in WORDS and operator in (".", "::"):
            name = self.words[key]
            self.at += 1
        elif kind == "#" and operator == ".":
            self.at += 1
            return self._postfix_result(".")
        elif kind in OPERAND_STARTS and kind not in PREFIXES:
            mark, declared = len(self.nodes), self.declared
            self._primary()
            if operator == ".":
                self.wrap_declarations(mark, self.starts[key], declared)
            name = self.words[key] if kind is NUMBER else self.constant_text(key, self.at)
        else:
            wanted = "a property name" if operator in (".", "::") else "a key"
            message = f"Expected {wanted} after `{operator}`, but found {self.describe(key)}."
            self.fail(key - 1, message)
            return None
        if operator == ".":
            self.place_end = self.at
        return Member(base, name, self.starts[key], self.ends[self.at - 1])

    def _index(self, base: Value | None) -> Value | None:
        opener = self.at
        closer, mark, declared = self.partner[opener], len(self.nodes), self.declared
        self.parenthesized()
        self.wrap_declarations(mark, self.starts[opener], declared)
        if closer == opener + 1 and self.kinds[self.at] != "=":
            self.fail(opener, "An empty `[]` appends, so `=` must follow it, as in `list[] = item`.")
        self.place_end = self.at
        key = opener + 1
        name = self.constant_text(key, closer)
        if closer == key + 1 and self.kinds[key] is NUMBER:
            name = self.words[key]
        return Member(base, name, self.starts[key], max(self.starts[key], self.ends[closer - 1]))


def _any_of(options: list[Value | None]) -> Value | None:
    known = [option for option in options if option is not None]
    return Either(known) if len(known) > 1 else known[0] if known else None
