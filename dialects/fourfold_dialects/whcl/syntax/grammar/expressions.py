"""Expressions: the words after `expr` and `assert`, and those in `(…)` and conditions."""

from collections.abc import Iterator, Sequence
from typing import Final

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.cwal.syntax.ir import (
    BRANCH,
    DEAD,
    DEAD_BRANCH,
    Either,
    Node,
    Scope,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import EXPRESSION
from fourfold_dialects.whcl.syntax.grammar.calls import Values
from fourfold_dialects.whcl.syntax.tokens import (
    AT,
    BRACES,
    BRACKETS,
    COLON,
    CONSTANT,
    DOT,
    EXPANSION,
    FLAG,
    NAME,
    NUMBER,
    OPERATOR,
    SEMICOLON,
    Word,
    without_newlines,
)

# A higher number binds more tightly. `&&` and `||` share a level, and group to the right.
LOGICAL: Final = 1
PRECEDENCE: Final = {
    operator: level
    for level, operators in enumerate(
        ("&& ||", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"), LOGICAL
    )
    for operator in operators.split()
}
PREFIXES: Final = frozenset({"+", "-", "!", "~"})
_NO_OPERAND = frozenset({OPERATOR, FLAG, COLON, DOT, AT, EXPANSION, SEMICOLON})
_TRUTH = {"true": True, "false": False, "null": False, "undefined": False, "0": False}


def truth(words: Sequence[Word]) -> bool | None:
    """Whether a constant condition is true."""
    if len(words) != 1 or words[0].keys:
        return None
    word = words[0]
    if word.kind is NUMBER:
        return _TRUTH.get(word.text, True if word.text.isdigit() else None)
    return _TRUTH.get(word.bare) if word.kind is CONSTANT else None


def nested_nodes(nodes: Sequence[Node]) -> Iterator[Node]:
    for node in nodes:
        yield node
        if isinstance(node, Scope):
            yield from nested_nodes(node.nodes)


class Expressions(Values):
    __slots__ = ()

    def condition(self, word: Word) -> bool | None:
        """Read a condition, and tell whether it is always true or always false."""
        if word.kind is BRACKETS:
            self.value(word)
            return None
        word.role = EXPRESSION
        words = without_newlines(word.inner) if word.kind is BRACES else word.inner
        self.expression(words)
        if len(words) != 1:
            return None
        self._check_dollar(words[0])
        return truth(words)

    def expression(self, words: Sequence[Word]) -> Value | None:
        """Precedence decides only where `&&` and `||` cut an expression, so one pass checks it."""
        mark, probed = len(self.nodes), len(self.probes)
        logical: list[int] = []
        wants_operand, is_sound = True, True
        for index, word in enumerate(words):
            if word.kind not in _NO_OPERAND:
                fits, wants_operand = wants_operand, False
            elif wants_operand:
                fits = word.text in PREFIXES
            else:
                fits, wants_operand = word.text in PRECEDENCE, True
                if word.text == "&&" or word.text == "||":
                    logical.append(index)
            if not fits and is_sound:
                is_sound = False
                self._misfit(words, index)
        if is_sound and words and wants_operand:
            self.fault(words[-1], f"`{words[-1].text}` needs a value after it.")
        value = self._alternatives(words, logical) if logical else self._operands(words)
        if len(self.probes) > probed:
            names = {name for name, _ in self.probes[probed:]}
            for node in nested_nodes(self.nodes[mark:]):
                if type(node) is Use and node.name in names:
                    node.suppressed = True
        return value

    def _misfit(self, words: Sequence[Word], index: int) -> None:
        from fourfold_dialects.whcl.syntax.grammar.parse_errors import misfit

        before = words[index - 1] if index else None
        message, fixes = misfit(before, words[index], self.spelling(words[index]))
        self.fault(words[index], message, "syntax-error", *fixes)

    def _operands(self, words: Sequence[Word]) -> Value | None:
        """A stretch without `&&` and `||`."""
        value, is_negated = None, False
        for word in words:
            if word.kind is OPERATOR:
                is_negated = word.text == "!" and not is_negated
            elif is_negated:
                probed, is_negated = len(self.probes), False
                self._check_dollar(word)
                self.value(word)
                self.probes[probed:] = [(name, not holds) for name, holds in self.probes[probed:]]
            elif word.kind is EXPANSION:
                self.expand(word)
            else:
                value = self.value(word)
        return value if len(words) == 1 else None

    def _alternatives(self, words: Sequence[Word], cuts: list[int]) -> Value | None:
        """Once `&&` or `||` cuts short, whcl skips the whole rest of the expression."""
        part = words[: cuts[0]]
        options, flags = [self._operands(part)], BRANCH
        for cut, stop in zip(cuts, [*cuts[1:], len(words)], strict=True):
            if truth(part) is (words[cut].text == "||"):
                flags = DEAD_BRANCH
            part, mark, declared = words[cut + 1 : stop], len(self.nodes), self.declared
            options.append(self._operands(part))
            if part and (declared != self.declared or flags & DEAD):
                self.enclose(mark, part[0].start, part[-1].stop, flags)
        self._check_grouping([words[cut] for cut in cuts])
        known = [option for option in options if option is not None]
        return Either(known) if len(known) > 1 else known[0] if known else None

    def _check_grouping(self, operators: list[Word]) -> None:
        spelt = [operator.text for operator in operators]
        if "&&" in spelt and "||" in spelt[spelt.index("&&") :]:
            message = "whcl reads `a && b || c` as `a && (b || c)`, unlike Tcl and C. Group it with `(…)`."
            self.fault(
                operators[spelt.index("||", spelt.index("&&"))], message, "and-before-or", severity="hint"
            )

    def _check_dollar(self, word: Word) -> None:
        if word.kind is NAME and not word.keys:
            variable = quoted(f"${word.text}")
            message = f"A bare word is a string, so {quoted(word.text)} is always true. Write {variable}."
            fix = Fix(f"Change to {variable}", (Edit(word.start, word.start, "$"),))
            self.fault(word, message, "missing-dollar", fix, severity="warning")
