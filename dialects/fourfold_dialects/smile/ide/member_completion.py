"""The methods and properties that can be typed: after a `.`, after a value, or before one."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from enum import IntEnum
from functools import cache

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Suggestion
from fourfold_dialects.smile.semantics import builtins
from fourfold_dialects.smile.semantics.builtins import BuiltinObject, Row
from fourfold_dialects.smile.semantics.ir.nodes import Function
from fourfold_dialects.smile.semantics.ir.shapes import is_static_receiver
from fourfold_dialects.smile.semantics.members import (
    builtin_and_scripted,
    describe,
    has_own,
    is_known,
    member_values,
    values_at,
)
from fourfold_dialects.smile.semantics.program import Program
from fourfold_dialects.smile.semantics.statement_view import StatementView
from fourfold_dialects.smile.semantics.values import UNCERTAIN, Values
from fourfold_dialects.smile.syntax.parse_trace import Step
from fourfold_dialects.smile.syntax.sexpr import NULL, Node
from fourfold_dialects.smile.syntax.tokens import (
    CONSTANTS,
    NAME,
    OPENER_OF,
    REGEX,
    STRING,
    Token,
)


class Rank(IntEnum):
    """The order of all suggestions, the likeliest first."""

    EXPECTED = 0
    OWN = 1
    BUILTIN = 2
    LOCAL = 3
    OUTER = 4
    RULE = 5
    INHERITED = 6
    KEYWORD = 7
    LIBRARY = 8


# From a scope with more names than this, only those that start with the typed text, and no more.
MAX_NAMES = 100
_RARE_ACCESSOR = re.compile("c[ad]{3,}r")
_Fits = Callable[[Function | Row], bool]
_COMMON_TYPES = ("List", "String", "Integer64", "Real64")
# Where the receiver is not known, these are offered before the hundreds of other built-in members.
_FREQUENT = ("each", "map", "where", "first", "count", "length", "join", "string", "range-to", "contains?")


def property_suggestions(view: StatementView, dot: Token, typed: str) -> Iterator[Suggestion]:
    """At the head of a list a method is called. Anywhere else, a property is likelier."""
    owner = view.trace.receivers.get(dot.start)
    is_called = owner is not None and view.source[max(owner[1] - 80, 0) : owner[1]].rstrip().endswith("[")
    receivers = values_at(view.model, *owner) if owner else ()
    return _methods(view, receivers, typed, None, Rank.BUILTIN if is_called else Rank.OWN)


def _methods(
    view: StatementView, receivers: Values, typed: str, fits: _Fits | None, property_rank: Rank = Rank.BUILTIN
) -> Iterator[Suggestion]:
    """The members of some values, or of any if they are unknown. An operator is a method that `fits`."""
    program, letter = view.model.program, typed[:1].lower()
    rows, scripted = builtin_and_scripted(program, receivers)
    names = [name for name in scripted if letter in name.lower()] if letter else scripted
    yield from _scripted(program, receivers, names, typed, fits)
    is_type = any(isinstance(value, BuiltinObject) for value in receivers)
    for name, row in rows.items():
        if name not in scripted and name[0].isalpha() and letter in name.lower() and _is_fit(row, fits):
            usual_rank = Rank.BUILTIN if row.is_method else property_rank
            yield _builtin(row, usual_rank if _is_usual(row, is_type) else Rank.INHERITED)
    if (
        not is_known(receivers)
        or UNCERTAIN in receivers
        or any(has_own(program, each, None) for each in receivers)
    ):
        for name in _first_names(program.defined, typed[:1]):
            yield Suggestion(name, "property" if fits is None else "method", rank=Rank.RULE)
        for row, suggestion in _any_builtin(typed[:1]):
            if row.name not in rows and row.name not in scripted and _is_fit(row, fits):
                yield suggestion


def _first_names(names: Iterable[str], prefix: str) -> list[str]:
    return sorted([name for name in names if name.startswith(prefix)] if prefix else names)[:MAX_NAMES]


def _scripted(
    program: Program, receivers: Values, names: Collection[str], typed: str, fits: _Fits | None
) -> Iterator[Suggestion]:
    if len(names) > MAX_NAMES:
        # Too many to look into each.
        for name in _first_names(names, typed):
            yield Suggestion(name, "method" if name in program.functions else "property", rank=Rank.OWN)
        return
    for name in names:
        held = member_values(program, receivers, name)
        functions = [value for value in held if isinstance(value, Function)]
        if labels := [" ".join(each.labels) for each in functions if fits is None or fits(each)]:
            yield Suggestion(name, "method", f"|{min(labels)}|", rank=Rank.OWN)
        elif fits is None or not is_known(held):
            yield Suggestion(name, "property", describe(program, held), rank=Rank.OWN)


def _is_fit(row: Row, fits: _Fits | None) -> bool:
    return fits is None or (row.is_method and fits(row))


@cache
def _any_builtin(initial: str) -> list[tuple[Row, Suggestion]]:
    """The built-in members that are offered for an unknown receiver."""
    found = []
    for name, owners in builtins.member_owners().items():
        if name[0].isalpha() and name.startswith(initial):
            owner = next((each for each in _COMMON_TYPES if each in owners), owners[0])
            row, is_common = builtins.builtin_object(owner).own_rows[name], owner in _COMMON_TYPES[:2]
            rank = Rank.RULE if name in _FREQUENT else Rank.KEYWORD if is_common else Rank.LIBRARY
            found.append((row, _builtin(row, rank)))
    return found


@cache
def _is_usual(row: Row, is_on_type: bool) -> bool:
    """Whether a member is one that is mostly written on a type, as `List.of` is, or else on a value."""
    if row.owner == "Object" or _RARE_ACCESSOR.fullmatch(row.name):
        return False
    belongs_to_type = not row.takes_receiver if row.is_method else row.result == (row.owner,)
    return belongs_to_type == is_on_type


@cache
def _builtin(row: Row, rank: int) -> Suggestion:
    labels = [each.label for each in row.parameters[1 if row.takes_receiver else 0 :]]
    detail = " ".join((f"{row.owner}.{row.name}", *labels))
    return Suggestion(row.name, "method" if row.is_method else "property", detail, row.doc, rank=rank)


def _infix(receiver: Node) -> _Fits:
    return lambda method: method.max_count >= (1 if is_static_receiver(receiver) else 2)


def _prefix(receiver: Node) -> _Fits:
    return lambda method: method.min_count <= (0 if is_static_receiver(receiver) else 1)


def operator_suggestions(view: StatementView, previous: Step | None, word: Span) -> Iterator[Suggestion]:
    """The methods of the operand before the word or, if there is none, of the one after it."""
    model, trace, typed = view.model, view.trace, view.source[word.start : word.end]
    index = view.index_before(word.end) + 1
    following = (
        view.steps[index].token if index < len(view.steps) and not view.steps[index].token.first else None
    )
    after = trace.operands_after.get(following.start) if following else None
    before = trace.operands_before.get(previous.token.end) if previous else None
    if before and previous and _ends_operand(view, previous.token):
        is_item = any(span.end == previous.token.end for call in trace.calls for span in call.spans)
        is_head = any(call.spans and call.spans[0].start == before[1] for call in trace.calls)
        receivers = values_at(model, *before)
        # In a list, another argument is as likely as an operator. After what it calls, it is far likelier.
        demotion = Rank.LIBRARY if is_head or (is_item and not typed) else 0
        yield from (
            each._replace(rank=each.rank + demotion)
            for each in _methods(view, receivers, typed, _infix(before[0]))
        )
        for each in (
            _methods(view, receivers, typed, _prefix(before[0])) if typed and is_known(receivers) else ()
        ):
            yield each._replace(
                detail=f"goes before its value: {each.label} value", rank=Rank.LIBRARY + demotion
            )
    elif following and after is not None:
        yield from _methods(view, values_at(model, after, following.start), typed, _prefix(after))
    elif typed:
        yield from (
            each._replace(rank=each.rank + Rank.LIBRARY) for each in _methods(view, (), typed, _prefix(NULL))
        )


def _ends_operand(view: StatementView, token: Token) -> bool:
    mark = view.mark_of(token)
    is_value = token.kind == NAME and mark is not None and mark.role in ("read", "property")
    return is_value or token.kind in (*CONSTANTS, STRING, REGEX, *OPENER_OF)
