"""Prefix and binary operators, `? :` and assignments."""

from typing import Final

from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.cwal.syntax.constants import constant_truth, fold
from fourfold_dialects.cwal.syntax.ir import (
    BRANCH,
    DEAD_BRANCH,
    NO_FLAGS,
    NULL,
    UNDEFINED,
    UPDATED,
    Either,
    Literal,
    Member,
    Operation,
    Store,
    Use,
    Value,
    mark_tested,
)
from fourfold_dialects.s2.syntax.grammar.imports import note_import_folders
from fourfold_dialects.s2.syntax.grammar.state import (
    ParserState,
    dead_flags,
)
from fourfold_dialects.s2.syntax.rules import (
    INVALID_ASSIGNMENT,
    MIXED_LOGIC,
)
from fourfold_dialects.s2.syntax.tokens import (
    ASSIGNMENTS,
    BINARY,
    END,
    LOGICAL,
    NAME,
    PREFIXES,
)

# How tightly each binds. The logical operators bind less tightly than all of these, and equally.
_PRECEDENCE: Final = {
    symbol: level
    for level, symbols in enumerate(
        ("|", "^", "&", "== === != !==", "< <= > >= =~ !~ inherits", "<< >>", "+ -", "* / %")
    )
    for symbol in symbols.split()
}
_RESULT_KINDS: Final = (
    dict.fromkeys(_PRECEDENCE, "bool")
    | dict.fromkeys(("|", "^", "&", "<<", ">>", "%"), "integer")
    | dict.fromkeys(("+", "-", "*", "/"), "number")
)
_OVERLOADS: Final = {
    symbol: f"operator{symbol}" for symbol in (BINARY | ASSIGNMENTS) - {"===", "!==", "inherits"}
}
_NUMERIC: Final = frozenset({"<", "<=", ">", ">=", "-", "*", "/", "%"})
_NUMBER_KINDS: Final = ("integer", "double", "number")
_TAKE_NO_SIGN: Final = frozenset({"<<", ">>", "inherits", ":=", "++", "--"})


def operators(p: ParserState, value: Value | None, first: int) -> Value | None:
    """Read on from an expression's first operand, which starts at the token `first`."""
    kinds = p.kinds
    if kinds[p.at] in ASSIGNMENTS:
        return _assignment(p, value, first)
    value = _binary(p, value, first)
    if kinds[p.at] in LOGICAL:
        value = _logic(p, value, first)
    if kinds[p.at] == "?":
        return _choice(p, value, first)
    if kinds[p.at] in ASSIGNMENTS:
        _refuse_target(p, p.at, "Put the assignment in parentheses, or compare with `===`.")
        p.at += 1
        _nested(p)
        return None
    return value


def _nested(p: ParserState) -> Value | None:
    if p.depth >= MAX_NESTING:
        p.give_up()
        return None
    p.depth += 1
    value = p.assignment_expression()
    p.depth -= 1
    return value


def _binary(p: ParserState, value: Value | None, first: int) -> Value | None:
    """Read the operators that bind more tightly than `&&`. It is a loop, so they chain without a limit."""
    kinds = p.kinds
    waiting: list[tuple[Value | None, int, str]] = []  # left operands, with their first tokens and operators
    while True:
        symbol = kinds[p.at]
        is_negated = symbol == "!" and kinds[p.at + 1] == "inherits"
        if is_negated:
            symbol = "inherits"
        level = _PRECEDENCE.get(symbol, -1)
        while waiting and _PRECEDENCE[waiting[-1][2]] >= level:
            left, first, earlier = waiting.pop()
            value = _operation(p, earlier, left, value, first)
        if level < 0:
            return value
        waiting.append((value, first, symbol))
        first = p.at = p.at + (2 if is_negated else 1)
        value = p.operand()


def _plain_kind(value: Value | None) -> str:
    """The kind of a value whose text shows that it is no container, or else an empty string."""
    if type(value) is Literal or (type(value) is Operation and value.method is None):
        return value.kind
    return ""


def _operation(p: ParserState, symbol: str, left: Value | None, right: Value | None, first: int) -> Value:
    operands, left_kind, right_kind = (left, right), _plain_kind(left), _plain_kind(right)
    if left_kind and right_kind and (folded := fold(symbol, operands)):
        return folded
    kind, method = _RESULT_KINDS[symbol], _OVERLOADS.get(symbol)
    if left_kind == "string" and symbol == "+":
        kind = "string"
    if left_kind and (left_kind != "string" or right_kind):
        method = None
    if symbol == "inherits" or (kind == "bool" and (left in (UNDEFINED, NULL) or right in (UNDEFINED, NULL))):
        mark_tested(left)
        mark_tested(right)
    has_number = left_kind in _NUMBER_KINDS or right_kind in _NUMBER_KINDS
    numeric = symbol in _NUMERIC or (has_number and symbol != "<<")
    operation = Operation(p.starts[first], p.ends[p.at - 1], symbol, operands, kind, method, numeric)
    if method:
        p.nodes.append(operation)
    return operation


def _logic(p: ParserState, value: Value | None, first: int) -> Value | None:
    kinds, either = p.kinds, -1
    while (kind := kinds[p.at]) in LOGICAL:
        if kind == "&&" and either >= 0:
            _note_mixed_logic(p, either)
        either = p.at if kind in ("||", "|||") else -1
        mark_tested(value)
        truth = constant_truth(value)
        decided = truth is not None and value is not UNDEFINED if kind == "?:" else truth is (kind != "&&")
        p.at += 1
        start, mark, declared, flags = p.at, len(p.nodes), p.declared, p.flags
        if decided:
            p.flags = dead_flags(flags)
        right = _binary(p, p.operand(), start)
        p.flags = flags
        _close_branch(p, mark, start, declared, decided)
        if kind in ("&&", "||"):
            mark_tested(right)
            operands = value, right
            value = fold(kind, operands) or Operation(
                p.starts[first], p.ends[p.at - 1], kind, operands, "bool"
            )
        elif not decided:
            value = Either((value, right)) if truth is None else right
    return value


def _note_mixed_logic(p: ParserState, either: int) -> None:
    operator = p.words[either]
    message = (
        f"In s2, `&&` does not bind tighter than `{operator}`: `a {operator} b && c` means "
        f"`(a {operator} b) && c`. Add parentheses to say which you mean."
    )
    p.report(p.at, p.at, MIXED_LOGIC, message, NO_FLAGS)


def _close_branch(p: ParserState, mark: int, first: int, declared: int, dead: bool) -> None:
    if len(p.nodes) > mark and (dead or p.declared != declared):
        p.wrap(mark, p.starts[first], DEAD_BRANCH if dead else BRANCH)


def _choice(p: ParserState, condition: Value | None, first: int) -> Value | None:
    mark_tested(condition)
    truth, question, declared = constant_truth(condition), p.at, p.declared
    p.at += 1
    options = [_branch(p, truth is False)]
    if p.kinds[p.at] == ":":
        p.at += 1
        options.append(_branch(p, truth is True))
    elif p.kinds[p.at] in (";", END):
        p.fail(question, "This `?` has no `:`. Write `condition ? a : b`, or `condition && a`.")
    else:
        p.expected("the `:` of `condition ? a : b`")
    p.confine_guard(first, declared)
    return Either(options) if truth is None else options[0 if truth else -1]


def _branch(p: ParserState, dead: bool) -> Value | None:
    first, mark, declared, flags = p.at, len(p.nodes), p.declared, p.flags
    if dead:
        p.flags = dead_flags(flags)
    value = _nested(p)
    p.flags = flags
    if p.at > first:
        _close_branch(p, mark, first, declared, dead)
    return value


def _assignment(p: ParserState, target: Value | None, first: int) -> Value | None:
    operator = p.at
    kind = p.kinds[operator]
    place: Use | Member | None = None
    if operator == first + 1 and p.kinds[first] is NAME:
        if type(target) is Use:
            target.mode = "write" if kind == "=" else "update"
            place = target
        if kind == ":=":
            message = "`:=` makes a property constant. For a variable, write `=` or declare it with `const`."
            p.report(operator, operator, INVALID_ASSIGNMENT, message, p.syntax_downgrade)
    elif p.place_end == operator and type(target) is Member:
        place = target
    elif operator > first:
        _refuse_target(p, operator, "To compare, write `===`." if kind == "=" else "")
    p.at += 1
    value = _nested(p)
    span = p.starts[first], p.ends[p.at - 1]
    if kind in ("=", ":="):
        p.nodes.append(Store(*span, place, value))
        note_import_folders(p, place, [value], operator + 1)
        return value
    result = _RESULT_KINDS[kind[:-1]]
    return _update(p, place, Operation(*span, kind, (target, value), result, _OVERLOADS[kind]))


def _update(p: ParserState, place: Use | Member | None, operation: Operation) -> Value:
    """An operator reads a place, and stores its result there."""
    p.nodes += (operation, Store(operation.start, operation.end, place, operation))
    if type(place) is Member:
        place.usage = UPDATED
    return operation


def _refuse_target(p: ParserState, operator: int, advice: str = "") -> None:
    word = p.words[operator]
    where = "beside it" if word in ("++", "--") else "and nothing else on its left"
    message = f"`{word}` needs a variable or a property {where}. {advice}".rstrip()
    p.report(operator, operator, INVALID_ASSIGNMENT, message, p.syntax_downgrade)


def prefixed(p: ParserState) -> Value | None:
    kinds, start = p.kinds, p.at
    while (kind := kinds[p.at]) in PREFIXES:
        before = kinds[p.at - 1]
        if kind in "+-" and before in _TAKE_NO_SIGN:
            p.fail(p.at, f"s2 takes no sign after `{before}`. Put the signed value in parentheses.")
        elif before in ("++", "--") and p.at > start:
            _refuse_target(p, p.at - 1)
        p.at += 1
    first = p.at
    value = p.operand()
    last = first - 1
    if kinds[last] in ("++", "--"):
        value = step(p, value, first, last) if p.at > first else None
        last -= 1
    elif kinds[first] is NAME and p.at == first + 2 and kinds[first + 1] in ("++", "--"):
        prefix, suffix = kinds[first - 1], kinds[first + 1]
        message = f"s2 applies `{prefix}` before `{suffix}`, which then has no variable. Add parentheses."
        p.report(first + 1, first + 1, INVALID_ASSIGNMENT, message, p.syntax_downgrade)
    for index in range(last, start - 1, -1):
        value = _unary(p, index, value)
    return value


def _unary(p: ParserState, index: int, operand: Value | None) -> Value:
    symbol, span, operands = p.kinds[index], (p.starts[index], p.ends[p.at - 1]), (operand,)
    if folded := fold(symbol, operands):
        return folded
    if symbol == "!":
        mark_tested(operand)
        return Operation(*span, symbol, operands, "bool")
    if symbol == "~" or _plain_kind(operand):
        return Operation(*span, symbol, operands, "number", numeric=True)
    operation = Operation(*span, symbol, operands, "number", f"{symbol}operator", numeric=True)
    p.nodes.append(operation)
    return operation


def step(p: ParserState, target: Value | None, first: int, operator: int) -> Value | None:
    """`++` or `--` is applied to the tokens from `first` up to here."""
    if p.at == first + 1 and p.kinds[first] is NAME:
        if type(target) is not Use:
            return None
        target.mode = "update"
    elif p.place_end != p.at or type(target) is not Member:
        _refuse_target(p, operator)
        return None
    symbol = p.kinds[operator]
    method = f"{symbol}operator" if operator < first else f"operator{symbol}"
    span = p.starts[min(first, operator)], p.ends[max(p.at - 1, operator)]
    return _update(p, target, Operation(*span, symbol, (target,), "number", method))
