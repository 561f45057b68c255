"""Calls that must fail: of what is no function, or with arguments that the function refuses."""

import re
from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Related, Span, listed, quoted
from fourfold_dialects.core.rules import INVALID_OPERAND, NOT_CALLABLE, WRONG_ARGUMENTS
from fourfold_dialects.smile.checks.sites import Site, replacement
from fourfold_dialects.smile.semantics.builtins import MANY, NUMBERS, UNKNOWN_KIND, Row, builtin_object
from fourfold_dialects.smile.semantics.cells import Outcome, Reason
from fourfold_dialects.smile.semantics.ir.nodes import Call, Expression, Function, Get, Send
from fourfold_dialects.smile.semantics.members import function_place, variable_at
from fourfold_dialects.smile.semantics.values import ObjectSite

# For each number type, the method that converts to it and what makes a whole literal one.
_CONVERSIONS = {
    "Byte": ("byte", "x"),
    "Integer16": ("int16", "s"),
    "Integer32": ("int32", "t"),
    "Integer64": ("int", ""),
    "Real32": ("real32", ".0t"),
    "Real64": ("real", ".0"),
    "Float32": ("float32", ".0tf"),
    "Float64": ("float", ".0f"),
    "String": ("string", None),
}
# Two values of these types are best given the later type.
_WIDENING = (*NUMBERS, "String")


def failed_call(site: Site, node: Call | Send, outcomes: Sequence[Outcome]) -> Diagnostic | None:
    """Null often stands in for a value that the script tests for first, so it alone is never reported."""
    telling = [
        each for each in outcomes if "Null" not in (each.subject.kind, (each.receiver or each.subject).kind)
    ]
    telling = [each for each in telling if each.reason is not Reason.MISSING]
    telling = [
        each for each in telling if not each.given or any(value.kind != "Null" for value in each.given)
    ]
    found = [_diagnostic(site, node, outcome, telling) for outcome in telling]
    return min(found, default=None)


def _diagnostic(site: Site, node: Call | Send, outcome: Outcome, outcomes: list[Outcome]) -> Diagnostic:
    callee = outcome.subject
    if not isinstance(callee, Function | Row):
        what = site.describe(each.subject for each in outcomes if each.reason is Reason.NOT_CALLABLE)
        return (
            _not_a_function(site, node, what) if isinstance(node, Call) else _not_a_method(site, node, what)
        )
    # The parser builds a quoted list with `@@` in it from these two methods.
    if isinstance(node, Send) and not (site.is_written or node.origin) and node.name in ("cons", "combine"):
        message = f"`@@` splices the items of a list, but this one is given {site.describe(outcome.given)}."
        if node.name == "cons":
            message = "Smile cannot build a quoted list that both inserts and splices. Use `List.combine`."
        return WRONG_ARGUMENTS.diagnostic(*site.span, message)
    if outcome.reason is Reason.COUNT or isinstance(callee, Function):
        return _wrong_count(site, node, callee, outcome)
    if outcome.reason is Reason.CALLBACK:
        return _wrong_callback(site, callee, outcome)
    return _wrong_kind(site, node, callee, outcome)


def _not_a_function(site: Site, call: Call, what: str) -> Diagnostic:
    (start, end), source = site.span, site.source
    message, fixes = f"Brackets call their first item, but here that is {what}.", list[Fix]()
    if source[start] == "[" and source[end - 1] == "]":
        inside = site.trimmed(start + 1, end - 1)
        if not call.arguments and re.match(r"""[\w\])?!'"]""", source[start - 1 : start]):
            index = ":" + site.operand(inside)
            message += f" To index, write {quoted(index)}."
            fixes.append(replacement(site.span, index))
        elif isinstance(call.callee, Send) and not call.arguments:
            if Site(site.model, site.unit, call.callee).is_prefix:
                message += f" {quoted(call.callee.name)} is an operator, and needs no brackets."
            message += " To group, use parentheses."
            fixes.append(Fix("Change to parentheses", (Edit(start, start + 1, "("), Edit(end - 1, end, ")"))))
        else:
            message += " To make a list, write `[List.of ...]`."
            fixes.append(Fix("Insert `List.of`", (Edit(inside.start, inside.start, "List.of "),)))
    return NOT_CALLABLE.diagnostic(start, end, message, fixes=tuple(fixes))


def _not_a_method(site: Site, send: Send, what: str) -> Diagnostic:
    message, fixes = (
        f"{quoted(send.name)} is a property that holds {what}, so it cannot be called.",
        list[Fix](),
    )
    if site.is_prefix:
        read = f"{site.operand(site.right)}.{send.name}"
        message += f" Write {quoted(read)}."
        fixes.append(replacement(site.extent, read))
    elif not send.arguments:
        message += f" Read it as {quoted('value.' + send.name)}, without brackets."
    return NOT_CALLABLE.diagnostic(*site.span, message, fixes=tuple(fixes))


def _counted(low: int, high: int) -> str:
    if high > MANY // 2:
        return f"at least {_counted(low, low)}"
    if low == high:
        return "1 argument" if low == 1 else f"{low or 'no'} arguments"
    return f"{low} {'or' if high == low + 1 else 'to'} {high} arguments"


def _wrong_count(site: Site, node: Call | Send, callee: Function | Row, outcome: Outcome) -> Diagnostic:
    given, is_on_object = outcome.number, isinstance(outcome.receiver, ObjectSite)
    spelt = node.name if isinstance(node, Send) else node.callee if isinstance(node.callee, str) else ""
    is_forwarded = isinstance(node, Send) and node.name == "call" and callee.name != "call"
    name = quoted(spelt or callee.name) if (spelt or callee.name) and not is_forwarded else "This function"
    low, high = callee.min_count, callee.max_count
    has_receiver = isinstance(node, Send) and not node.is_static and not is_forwarded
    if has_receiver and high == 0:
        message = f"{name} takes no arguments, but a method gets its object as the first one. Write `|self|`."
    elif has_receiver:
        takes = _counted(max(low - 1, 0), high - 1)
        message = f"{name} takes {takes} besides its object, but gets {given - 1 or 'none'}."
    else:
        message = f"{name} takes {_counted(low, high)}, but gets {given or 'none'}."
    fixes: tuple[Fix, ...] = ()
    arguments = [Site(site.model, site.unit, each) for each in node.arguments if isinstance(each, Send)]
    if given < low and (joined := next(filter(_joins_two_arguments, arguments), None)):
        span = Span(joined.span.start, joined.extent.end)
        grouped = f"({site.source[span.start : span.end]})"
        message += f" The {quoted(joined.text)} joins two of them: write {quoted(grouped)}."
        fixes = (replacement(span, grouped),)
    elif isinstance(node, Send) and node.is_static and given == low - 1 and _wants_object(callee):
        message += " A call on a name with a capital letter does not pass its object, so pass that too."
    elif (
        has_receiver
        and is_on_object
        and given == high + 1 > 1
        and isinstance(callee, Function)
        and not callee.takes_self
    ):
        message += " Its first parameter takes the object, so it may lack a `self`."
    elif site.is_infix and given < low:
        message += " Arguments after an operator are separated by commas."
    elif site.is_infix and high == 1:
        message += " Write it before its operand."
    related = (Related(function_place(callee), "It is defined here"),) if isinstance(callee, Function) else ()
    return WRONG_ARGUMENTS.diagnostic(*site.span, message, related=related, fixes=fixes)


def _joins_two_arguments(site: Site) -> bool:
    """As in `[f 1 -2]`."""
    (start, end), source = site.span, site.source
    return (
        site.is_infix
        and site.text in ("-", "+")
        and source[start - 1].isspace()
        and not source[end].isspace()
    )


def _wants_object(callee: Function | Row) -> bool:
    return (
        callee.takes_self if isinstance(callee, Function) else callee.takes_receiver or callee.owner == "Path"
    )


def _wrong_callback(site: Site, row: Row, outcome: Outcome) -> Diagnostic:
    passes = row.parameter(outcome.number).passes
    passed = _counted(sum(1 for term in passes if not term.endswith("?")), len(passes))
    takes = min(
        _counted(each.min_count, each.max_count) for each in outcome.given if isinstance(each, Function | Row)
    )
    message = f"{quoted(row.name)} calls its function with {passed}, but this one takes {takes}."
    return WRONG_ARGUMENTS.diagnostic(*site.span, message)


def _wrong_kind(site: Site, node: Call | Send, row: Row, outcome: Outcome) -> Diagnostic:
    parameter, given = row.parameter(outcome.number), site.describe(outcome.given)
    kinds = parameter.kinds - {UNKNOWN_KIND, "Null"}
    nouns = {
        "a number" if kind in NUMBERS and kinds >= {*NUMBERS} else builtin_object(kind).noun for kind in kinds
    }
    wanted = "an integer" if kinds == {*NUMBERS[:4]} else listed(sorted(nouns))
    has_receiver = isinstance(node, Send) and not node.is_static
    is_operator = (
        has_receiver and outcome.number > 0 and (not row.name[0].isalpha() or row.name == "range-to")
    )
    if is_operator:
        sign = ".." if row.name == "range-to" else row.name
        message = f"{quoted(sign)} on {builtin_object(row.owner).noun} takes {wanted}, but gets {given}."
    elif has_receiver and outcome.number == 0:
        message = f"{quoted(row.name)} works on {wanted}, but this is {given}."
    else:
        name = "`:`" if row.name == "get-member" and not site.is_written else quoted(row.name)
        message = f"{name} takes {wanted} as its {quoted(parameter.label.rstrip('=.'))}, but gets {given}."
    advice, fixes = _conversion(site, node, row, outcome) if has_receiver and outcome.number else ("", ())
    index = outcome.number - 1 if has_receiver else outcome.number
    advice = advice or (
        uncalled_method(node.arguments[index])
        if 0 <= index < len(node.arguments) and given == "a function"
        else ""
    )
    rule = INVALID_OPERAND if is_operator else WRONG_ARGUMENTS
    return rule.diagnostic(*site.span, f"{message} {advice}".rstrip(), fixes=fixes)


def uncalled_method(expression: Expression) -> str:
    """Advice for `items.length + 1`."""
    if not isinstance(expression, Get):
        return ""
    owner = expression.receiver if isinstance(expression.receiver, str) else "value"
    read, called = f"{owner}.{expression.name}", f"{expression.name} {owner}"
    return f"{quoted(read)} is the method itself: to call it, write {quoted(called)}."


def _conversion(site: Site, node: Call | Send, row: Row, outcome: Outcome) -> tuple[str, tuple[Fix, ...]]:
    """Smile converts nothing by itself, so tell which operand to convert."""
    given, wanted = {value.kind for value in outcome.given}, row.parameter(outcome.number).kinds
    if row.owner not in _CONVERSIONS or row.owner not in wanted or len(given) != 1:
        return "", ()
    (other,) = given
    joins_text = row.name in ("+", "concat") and "String" in (row.owner, other)
    if not (joins_text and other != "Fn") and not {row.owner, other} <= {*NUMBERS}:
        return "", ()
    converts_left = other in _WIDENING and _WIDENING.index(other) > _WIDENING.index(row.owner)
    is_assignment = site.source.startswith("=", site.span.end)
    converts_left &= not is_assignment
    if is_assignment and other == "String":
        return "", ()
    method, suffix = _CONVERSIONS[other if converts_left else row.owner]
    variable = variable_at(site.model, method, site.span.start)
    if not site.is_infix or len(node.arguments) != 1 or not (variable and variable.constant):
        return f"Convert one of them, as with `{method}`.", ()
    span = site.left if converts_left else site.right
    text = site.source[span.start : span.end]
    converted = (
        text + suffix
        if suffix and re.fullmatch(r"-?(0|[1-9]\d*)", text)
        else f"({method} {site.operand(span)})"
    )
    return f"Smile converts nothing by itself: write {quoted(converted)}.", (replacement(span, converted),)
