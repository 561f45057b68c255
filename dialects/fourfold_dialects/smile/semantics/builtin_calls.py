"""What a built-in method does with abstract values, as its row in builtins.txt says."""

from collections.abc import Sequence
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING

from fourfold_dialects.smile.semantics.builtins import UNKNOWN_KIND, BuiltinObject, Parameter, Row
from fourfold_dialects.smile.semantics.cells import NAMES_OF, PRINTED, REFLECTED, Outcome, Reason
from fourfold_dialects.smile.semantics.ir.nodes import Call, Function, Send
from fourfold_dialects.smile.semantics.values import (
    INTEGER,
    NOT_FOUND,
    UNCERTAIN,
    UNKNOWN,
    AbstractValue,
    ListSite,
    ObjectSite,
    Scalar,
    Values,
    scalar,
)

if TYPE_CHECKING:
    from fourfold_dialects.smile.semantics.value_flow import ValueFlow

_ITEM_KINDS = {"String": "Char", "ByteArray": "Byte", UNKNOWN_KIND: UNKNOWN_KIND}
# A function that gets its arguments from a list is tried with at most this many.
MAX_APPLIED = 20
_KIND = attrgetter("kind")


def items_of(flow: "ValueFlow", values: Values) -> Values:
    found: set[AbstractValue] = set()
    for value in values:
        if type(value) is ListSite:
            found.update(flow.read(value))
        elif value is UNCERTAIN:
            found.add(value)
        elif value.kind in _ITEM_KINDS or value.kind.endswith("Range"):
            found.update(scalar(_ITEM_KINDS.get(value.kind) or value.kind.removesuffix("Range")))
    return found


def read(flow: "ValueFlow", row: Row, receiver: AbstractValue) -> Values:
    """The value of a built-in property."""
    if row.effect == "source":
        flow.write(PRINTED, receiver)
    if row.result == ("item",):
        return items_of(flow, (receiver,))
    return (receiver,) if row.result == ("self",) else scalar(row.result[0])


@cache
def _fixed_result(row: Row) -> dict[AbstractValue, None] | None:
    """The result of a method that does nothing but give a scalar, as most do."""
    is_plain = not row.effect and not any(parameter.passes for parameter in row.parameters)
    if is_plain and all(term[0].isupper() or term == UNKNOWN_KIND for term in row.result):
        return dict.fromkeys(NOT_FOUND if term == "Null" else scalar(term)[0] for term in row.result)
    return None


def operator_result(
    receiver: AbstractValue, name: str, operand: AbstractValue
) -> dict[AbstractValue, None] | None:
    """The result of a built-in method, if it is given two scalars and succeeds."""
    if type(receiver) is Scalar and type(operand) is Scalar and receiver is not NOT_FOUND:
        return _scalar_result(receiver, name, operand)
    return None


@cache
def _scalar_result(receiver: Scalar, name: str, argument: Scalar) -> dict[AbstractValue, None] | None:
    if receiver.kind == UNKNOWN_KIND:
        return {receiver: None}
    row = receiver.type.rows.get(name)
    if row is None or not row.is_method or not row.min_count <= 2 <= row.max_count:
        return None
    accepted = (
        not kinds or value.kind in kinds
        for value, kinds in ((receiver, row.parameter(0).kinds), (argument, row.parameter(1).kinds))
    )
    return _fixed_result(row) if all(accepted) else None


def call(
    flow: "ValueFlow",
    row: Row,
    arguments: Sequence[Values],
    node: Call | Send,
    result: dict[AbstractValue, None],
) -> Outcome | None:
    given = len(arguments)
    if row.ignores_receiver and given == row.max_count + 1:
        arguments = arguments[1:]
    if not row.min_count <= len(arguments) <= row.max_count:
        return Outcome(Reason.COUNT, row, given)
    outcome, is_reached = None, True
    for index, values in enumerate(arguments):
        kinds = row.parameter(index).kinds
        if kinds and not _has_kind(values, kinds):
            is_reached = False
            if values and outcome is None:
                outcome = Outcome(Reason.KIND, row, index, tuple(values))
    if (fixed := _fixed_result(row)) is not None:
        # A call that must fail gives nothing, so that one error leads to no others.
        result.update(fixed if is_reached else ())
        return outcome
    invocation = _Invocation(flow, row, arguments, node)
    result.update(dict.fromkeys(invocation.run()))
    return outcome or invocation.outcome


def _has_kind(values: Values, kinds: frozenset[str]) -> bool:
    return not kinds.isdisjoint(map(_KIND, values))


class _Invocation:
    def __init__(self, flow: "ValueFlow", row: Row, arguments: Sequence[Values], node: Call | Send) -> None:
        self.flow = flow
        self.row = row
        self.arguments = arguments
        self.node = node
        self.first: Values = arguments[0] if arguments else ()
        self.returned: dict[AbstractValue, None] = {}  # by the functions that it calls
        self.outcome: Outcome | None = None

    def run(self) -> list[AbstractValue]:
        for index, values in enumerate(self.arguments):
            if (parameter := self.row.parameter(index)).passes:
                self._call_back(index, parameter, values)
        special = self._effect() if self.row.effect else None
        return (
            [value for term in self.row.result for value in self._term(term)] if special is None else special
        )

    def _term(self, term: str) -> Values:
        if term.startswith("list<"):
            return self._new_list([value for inner in term[5:-1].split("|") for value in self._term(inner)])
        if term == "self":
            return self.first
        if term in ("item", "items"):
            lists = self.arguments[:1] if term == "item" else self.arguments
            return [item for values in lists for item in items_of(self.flow, values)]
        if term in ("all", "rest"):
            return [value for values in self.arguments[0 if term == "all" else 1 :] for value in values]
        if term == "callback":
            return self.returned
        return INTEGER if term == "index" else (NOT_FOUND,) if term == "Null" else scalar(term)

    def _new_list(self, items: Values) -> list[AbstractValue]:
        site = self.node.site = self.node.site or ListSite()
        self.flow.add_all(site, items)
        return [site]

    def _call_back(self, index: int, parameter: Parameter, values: Values) -> None:
        offered = [self._term(term.removesuffix("?")) for term in parameter.passes]
        required = sum(1 for term in parameter.passes if not term.endswith("?"))
        refused = []
        for value in values:
            if isinstance(value, Function | Row):
                count = max(required, min(value.max_count, len(offered)))
                outcome = self.flow.call(value, offered[:count], self.node, self.returned)
                refused += [value] if outcome and outcome.reason is Reason.COUNT else []
            elif value.kind == UNKNOWN_KIND:
                self.flow.call(value, offered, self.node, self.returned)
        if refused and len(refused) == len(values):
            self.outcome = Outcome(Reason.CALLBACK, self.row, index, tuple(refused))

    def _effect(self) -> list[AbstractValue] | None:
        """Do what the row's effect says. The result is None where the row's own result holds."""
        flow, effect, first, last = self.flow, self.row.effect, self.first, self.arguments[-1]
        if effect in ("names", "get", "has", "set"):
            flow.add_all(REFLECTED, first)
        if effect in ("deep-names", "source"):
            flow.add_all(PRINTED, first)
        elif effect == "escape":
            flow.escape(first)
        elif effect in ("append", "append-list"):
            added = self._term("rest")
            for site in (value for value in first if type(value) is ListSite):
                flow.add_all(site, added if effect == "append" else items_of(flow, added))
        elif effect == "base":
            sites = [value for value in first if type(value) is ObjectSite]
            others = [UNKNOWN] if len(sites) < len(first) else []
            return [*(base for site in sites for base in flow.read(site)), *others]
        elif effect == "get":
            return self._any_property()
        elif effect == "set":
            for holder in first:
                if type(holder) in (ObjectSite, BuiltinObject) or holder is UNKNOWN:
                    flow.add_all((holder, None), last)
                    flow.write((NAMES_OF, holder), None)
            flow.escape([value for value in last if type(value) is Function])
            return list(last)
        elif effect == "cons":
            improper = [value for value in last if value.kind not in ("List", "Null", UNKNOWN_KIND)]
            flow.escape(improper)
            return self._new_list([*first, *items_of(flow, last)]) + ([UNKNOWN] if improper else [])
        elif effect == "index":
            kinds = {value.kind for value in last}
            part = first if kinds & {"Integer64Range", UNKNOWN_KIND} else ()
            return [*part, *(items_of(flow, first) if kinds - {"Integer64Range"} else ())]
        elif effect in ("call", "apply"):
            return self._forward()
        return None

    def _any_property(self) -> list[AbstractValue]:
        """What `get-property` gives: it is unknown, but the functions that it may give can be called."""
        flow = self.flow
        holders = list(self.first)
        seen = set(holders)
        for holder in holders:
            if type(holder) is ObjectSite:
                holders += [base for base in flow.read(holder) if base not in seen]
                seen.update(flow.read(holder))
                flow.escape(flow.read((holder, None)))
                for name in flow.read((NAMES_OF, holder)):
                    flow.escape(flow.read((holder, name)))
        return [UNKNOWN]

    def _forward(self) -> list[AbstractValue]:
        arguments, is_strict = self.arguments[1:], self.row.name == "call"
        items = items_of(self.flow, arguments[0]) if self.row.effect == "apply" else None
        outcomes = []
        for callee in self.first:
            if not isinstance(callee, Function):
                # A built-in method could be `call` itself, so it is not followed.
                outcomes.append(self.flow.call(UNKNOWN, self.arguments[1:], self.node, self.returned))
                continue
            passed = arguments if items is None else [items] * min(len(callee.labels), MAX_APPLIED)
            if not is_strict:
                passed = [*passed, *[(UNCERTAIN,)] * (callee.min_count - len(passed))][: callee.max_count]
            outcomes.append(self.flow.call(callee, passed, self.node, self.returned))
        if len(outcomes) == 1:
            self.outcome = outcomes[0]
        return list(self.returned)
