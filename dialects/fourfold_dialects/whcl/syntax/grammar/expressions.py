"""Expressions: the words after `expr` and `assert`, and those in `(…)` and conditions."""

from collections.abc import Iterator, Sequence

from fourfold_dialects.core.rules import SYNTAX_ERROR
from fourfold_dialects.cwal.syntax.ir import (
    BRANCH,
    DEAD,
    DEAD_BRANCH,
    Either,
    Literal,
    Node,
    Operation,
    Scope,
    Use,
    Value,
    mark_tested,
)
from fourfold_dialects.whcl.syntax.command_table import EXPRESSION
from fourfold_dialects.whcl.syntax.grammar.parse_errors import misfit
from fourfold_dialects.whcl.syntax.grammar.pitfalls import check_dollar, check_grouping
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
from fourfold_dialects.whcl.syntax.grammar.words import read_expansion, read_value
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
    PRECEDENCE,
    PREFIXES,
    SEMICOLON,
    STRING,
    VARIABLE,
    Word,
    without_newlines,
)

_NO_OPERAND = frozenset({OPERATOR, FLAG, COLON, DOT, AT, EXPANSION, SEMICOLON})
_COMPARISONS = frozenset({"==", "!=", "<", "<=", ">", ">="})
_NOT_LOGICAL = frozenset(PRECEDENCE.keys() - {"&&", "||"})
_PLAIN = frozenset({NAME, VARIABLE, NUMBER, STRING, CONSTANT})
_TRUTH = {"true": True, "false": False, "null": False, "undefined": False, "0": False}


def constant_condition(words: Sequence[Word]) -> bool | None:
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


def read_condition(p: ParserState, word: Word) -> bool | None:
    """Read a condition, and tell whether it is always true or always false."""
    if word.kind is BRACKETS:
        mark_tested(read_value(p, word))
        return None
    word.role = EXPRESSION
    words = without_newlines(word.inner) if word.kind is BRACES else word.inner
    mark_tested(p.expression(words))
    if len(words) != 1:
        return None
    check_dollar(p, words[0])
    return constant_condition(words)


def read_expression(p: ParserState, words: Sequence[Word]) -> Value | None:
    """Check that operands and operators alternate, then read the parts between `&&` and `||`."""
    mark, probed = len(p.nodes), len(p.probes)
    if (
        len(words) == 3
        and words[1].text in _NOT_LOGICAL
        and words[0].kind in _PLAIN
        and words[2].kind in _PLAIN
    ):
        # The commonest shape needs none of the steps below.
        return _binary(words[1], read_value(p, words[0]), read_value(p, words[2]))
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
            _report_misfit(p, words, index)
    if is_sound and words and wants_operand:
        p.report(words[-1], f"`{words[-1].text}` needs a value after it.")
    value = _alternatives(p, words, logical) if logical else _operands(p, words)
    if len(p.probes) > probed:
        names = {name for name, _ in p.probes[probed:]}
        for node in nested_nodes(p.nodes[mark:]):
            if type(node) is Use and node.name in names:
                node.suppressed = True
    return value


def _report_misfit(p: ParserState, words: Sequence[Word], index: int) -> None:
    before = words[index - 1] if index else None
    message, fixes = misfit(before, words[index], p.spelling(words[index]))
    p.report(words[index], message, SYNTAX_ERROR, *fixes)


def _operands(p: ParserState, words: Sequence[Word]) -> Value | None:
    """A stretch without `&&` and `||`. Its value is unknown if it is malformed."""
    values: list[Value | None] = []
    operators: list[Word] = []  # the binary ones that still wait for their right side
    prefixes: list[Word] = []
    for word in words:
        if word.kind is not OPERATOR:
            values.append(_operand(p, word, prefixes))
            prefixes = []
        elif len(values) <= len(operators) or word.text not in PRECEDENCE:
            prefixes.append(word)
        else:
            while operators and PRECEDENCE[operators[-1].text] >= PRECEDENCE[word.text]:
                values[-2:] = [_binary(operators.pop(), values[-2], values[-1])]
            operators.append(word)
    if len(values) != len(operators) + 1:
        return None
    while operators:
        values[-2:] = [_binary(operators.pop(), values[-2], values[-1])]
    return values[0]


def _operand(p: ParserState, word: Word, prefixes: Sequence[Word]) -> Value | None:
    if word.kind is EXPANSION:
        return read_expansion(p, word)
    if not prefixes:
        return read_value(p, word)
    probed, is_negated = len(p.probes), False
    for prefix in prefixes:
        is_negated = prefix.text == "!" and not is_negated
    if is_negated:
        check_dollar(p, word)
    value = read_value(p, word)
    if is_negated:
        p.probes[probed:] = [(name, not holds) for name, holds in p.probes[probed:]]
    if prefixes[-1].text == "!":
        mark_tested(value)
    first = prefixes[0]
    return Operation(
        first.start, first.end, first.text, [value], "bool" if first.text == "!" else "number", numeric=True
    )


def _binary(operator: Word, left: Value | None, right: Value | None) -> Operation:
    """whcl has no operator on strings: `+` always gives a number."""
    operands, is_numeric = (left, right), True
    if operator.text in ("==", "!="):
        kinds = {operand.kind for operand in operands if type(operand) is Literal}
        is_numeric = not kinds.isdisjoint(("integer", "double"))
        if not kinds.isdisjoint(("undefined", "null")):
            mark_tested(Either(operands))
    kind = "bool" if operator.text in _COMPARISONS else "number"
    return Operation(operator.start, operator.end, operator.text, operands, kind, numeric=is_numeric)


def _alternatives(p: ParserState, words: Sequence[Word], cuts: list[int]) -> Value | None:
    """Once `&&` or `||` cuts short, whcl skips the whole rest of the expression."""
    part = words[: cuts[0]]
    options, flags = [_operands(p, part)], BRANCH
    for cut, stop in zip(cuts, [*cuts[1:], len(words)], strict=True):
        if constant_condition(part) is (words[cut].text == "||"):
            flags = DEAD_BRANCH
        part, mark, declared = words[cut + 1 : stop], len(p.nodes), p.declared
        options.append(_operands(p, part))
        if part and (declared != p.declared or flags & DEAD):
            p.enclose(mark, part[0].start, part[-1].end_with_keys, flags)
    check_grouping(p, [words[cut] for cut in cuts])
    for option in options:
        mark_tested(option)
    return Either(options)
