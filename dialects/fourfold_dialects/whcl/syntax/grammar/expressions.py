"""Expressions: the words after `expr` and `assert`, and those in `(…)` and conditions."""

from collections.abc import Iterator, Sequence

from fourfold_dialects.core.rules import SYNTAX_ERROR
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
from fourfold_dialects.whcl.syntax.grammar.calls import read_expansion, read_value
from fourfold_dialects.whcl.syntax.grammar.parse_errors import misfit
from fourfold_dialects.whcl.syntax.grammar.pitfalls import check_dollar, check_grouping
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
from fourfold_dialects.whcl.syntax.tokens import (
    AT,
    BRACES,
    BRACKETS,
    COLON,
    CONSTANT,
    DOT,
    EXPANSION,
    FLAG,
    NUMBER,
    OPERATOR,
    PRECEDENCE,
    PREFIXES,
    SEMICOLON,
    Word,
    without_newlines,
)

_NO_OPERAND = frozenset({OPERATOR, FLAG, COLON, DOT, AT, EXPANSION, SEMICOLON})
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
        read_value(p, word)
        return None
    word.role = EXPRESSION
    words = without_newlines(word.inner) if word.kind is BRACES else word.inner
    p.expression(words)
    if len(words) != 1:
        return None
    check_dollar(p, words[0])
    return constant_condition(words)


def read_expression(p: ParserState, words: Sequence[Word]) -> Value | None:
    """Precedence decides only where `&&` and `||` cut an expression, so one pass checks it."""
    mark, probed = len(p.nodes), len(p.probes)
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
    """A stretch without `&&` and `||`."""
    value, is_negated = None, False
    for word in words:
        if word.kind is OPERATOR:
            is_negated = word.text == "!" and not is_negated
        elif is_negated:
            probed, is_negated = len(p.probes), False
            check_dollar(p, word)
            read_value(p, word)
            p.probes[probed:] = [(name, not holds) for name, holds in p.probes[probed:]]
        elif word.kind is EXPANSION:
            read_expansion(p, word)
        else:
            value = read_value(p, word)
    return value if len(words) == 1 else None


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
    known = [option for option in options if option is not None]
    return Either(known) if len(known) > 1 else known[0] if known else None
