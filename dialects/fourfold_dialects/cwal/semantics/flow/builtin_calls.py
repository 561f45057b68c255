"""What a call of a builtin does, by its row in the table."""

from collections.abc import Collection
from functools import partial
from typing import TYPE_CHECKING

from fourfold_dialects.cwal.semantics.builtin_table import Callback, Row, Term, Terms
from fourfold_dialects.cwal.semantics.flow.arguments import Arguments, Thunk
from fourfold_dialects.cwal.semantics.flow.member_flow import forbidden_change
from fourfold_dialects.cwal.semantics.flow.suspicions import Suspicion, Watched, WrongCount, WrongKind
from fourfold_dialects.cwal.semantics.values import (
    ITEM_KEYS,
    ITEMS,
    NUMBER_KINDS,
    RECEIVERS,
    UNKNOWN,
    AbstractValue,
    BuiltinObject,
    Made,
    Scalar,
    ValueInContext,
    builtin_object,
    scalar,
    without_context,
)
from fourfold_dialects.cwal.syntax.ir import Call, Function, Literal, Member, Operation, Value

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.flow.calls import Invocation
    from fourfold_dialects.cwal.semantics.value_flow import ValueFlow

Values = set[ValueInContext]
_SLOTS = {"items": ITEMS, "keys": ITEM_KEYS, "item": ITEMS, "key": ITEM_KEYS}


class TermReader:
    """Works out the terms of a row. This class knows those that need no call."""

    def __init__(self, flow: "ValueFlow", row: Row, receivers: Collection[ValueInContext]) -> None:
        self.flow = flow
        self.row = row
        self.receivers = receivers
        self.origin: Call | Operation | Row = row

    def terms(self, terms: Terms) -> Values:
        return {value for term in terms for value in self.term(term)}

    def term(self, term: Term) -> Collection[ValueInContext]:
        word, heap, types = term.word, self.flow.heap, self.flow.builtins.types
        receivers = map(without_context, self.receivers)
        if word == "this":
            return self.receivers
        if word in ("item", "key"):
            return {value for receiver in receivers for value in heap.items(receiver, _SLOTS[word])}
        if word == "property":
            return {value for receiver in receivers for value in heap.properties(receiver, inherited=True)}
        if word.startswith("&"):
            return (builtin_object(word[1:]),)
        if word == "function" or word not in types:
            return (UNKNOWN,)
        if not types[word].container:
            return (scalar(word),)
        made = Made(self.origin, word)
        if term.items is not None:
            heap.store(made, ITEMS, partial(self.term, term.items))
        elif not self.row.is_constructor:
            heap.store(made, ITEMS, lambda: (UNKNOWN,))
            if word in ("object", "hash"):
                heap.set_computed(made, lambda: (UNKNOWN,), lambda: (UNKNOWN,))
        return (made,)


class BuiltinCall(TermReader):
    def __init__(
        self, invocation: "Invocation", row: Row, receivers: Collection[ValueInContext], arguments: Arguments
    ) -> None:
        super().__init__(invocation.flow, row, receivers)
        self.invocation = invocation
        self.arguments = arguments.without_options(row.options) if row.options else arguments
        self.origin = invocation.site
        self.callback_result: Values = set()

    def term(self, term: Term) -> Collection[ValueInContext]:
        word = term.word
        if word == "args":
            return self.invocation.values(self.arguments.values)
        if word == "callback":
            return self.callback_result
        if word[:-1] == "arg" and word[-1].isdigit():
            return self._argument(int(word[-1]))
        if word[:-1] == "items" and word[-1].isdigit():
            return self._items(int(word[-1]))
        return super().term(term)

    def _argument(self, position: int) -> Values:
        return self.invocation.values(self.arguments.at(position))

    def _items(self, position: int) -> Values:
        return {
            item for each in self._argument(position) for item in self.flow.heap.items(without_context(each))
        }

    def run(self, is_direct: bool) -> Values:
        """Give the result. `is_direct`: the script names this builtin, so its arguments are as written."""
        row, flow, invocation = self.row, self.flow, self.invocation
        if is_direct and type(invocation.site) is Call:
            self._judge(invocation.site)
        if row.calls:
            self._call_back(row.calls)
        if row.escapes:
            flow.escape(self.terms(row.escapes))
        for part, terms in row.stores.items():
            for owner in self.terms(row.result) if row.is_constructor else self.receivers:
                flow.heap.store(without_context(owner), _SLOTS[part], partial(self.terms, terms))
        if row.effect and (result := self._apply_effect()) is not None:
            return result
        if not invocation.is_wanted:
            return set()
        return self.terms(row.setter_result if self.arguments.values else row.result)

    def _call_back(self, callback: Callback) -> None:
        functions = self._argument(callback.position)
        if callback.stack == "later":
            self.flow.escape(functions)
            return
        this = None if callback.this == (Term("callee"),) else self.terms(callback.this)
        arguments = Arguments([Thunk(partial(self.terms, terms)) for terms in callback.arguments], -1)
        callees = {function: (function,) if this is None else this for function in functions}
        self.callback_result = self.invocation.invoke(callees, arguments, callback.stack == "sealed")

    def _apply_effect(self) -> Values | None:
        """The result, where the effect decides it."""
        flow, heap, effect = self.flow, self.flow.heap, self.row.effect
        receivers = [without_context(receiver) for receiver in self.receivers]
        if effect in ("call", "apply"):
            spread = Arguments([Thunk(partial(self._items, 1))], 0)
            arguments = self.arguments.after(1) if effect == "call" else spread
            callees = dict.fromkeys(self.receivers, self._argument(0))
            return self.invocation.invoke(callees, arguments, flow.builtins.language.call_seals_stack)
        if effect == "bind":
            for function in receivers:
                flow.add_all((function, RECEIVERS), map(without_context, self._argument(0)))
            if UNKNOWN in receivers or len(self.arguments.values) > 1:
                flow.escape([*receivers, *self.terms((Term("args"),))])  # its parameters no longer line up
            return set(self.receivers)
        if effect == "get":
            return self._get(receivers) if self.invocation.is_wanted else None
        for receiver in receivers:
            if effect == "set":
                heap.set_computed(receiver, partial(self._argument, 0), partial(self._argument, 1))
                continue
            for other in map(without_context, self.invocation.values(self.arguments.values)):
                heap.copy(*((receiver, other) if effect == "copy-to" else (other, receiver)))
        return None

    def _get(self, receivers: list[AbstractValue]) -> Values:
        key = next(iter(self.arguments.at(0)), None)
        if not (type(key) is Literal and type(key.value) is str):
            return self.terms((Term("property"),))
        found: Values = set()
        self.flow.heap.lookup(receivers, key.value, found)
        return found

    def _judge(self, call: Call) -> None:
        invocation, row = self.invocation, self.row
        is_subcommand = call.subcommand is not None and call.subcommand.name == row.name
        receiver = call.callee if is_subcommand else call.callee.base if type(call.callee) is Member else None
        if row.check:
            self.flow.watch(Watched(row.check, call, row, receiver, self._written()))
        suspicion = self._refusal()
        if suspicion is None and row.mutates:
            owners = list(map(without_context, self.receivers))
            suspicion = forbidden_change(self.flow, receiver, call.scope, owners)
        if suspicion is None:
            invocation.is_accepted = True
        else:
            invocation.suspicions.append(suspicion)

    def _written(self) -> list[Value | None]:
        return [None if isinstance(argument, Thunk) else argument for argument in self.arguments.values]

    def _refusal(self) -> Suspicion | None:
        row, (values, spread) = self.row, self.arguments
        parameters = row.positional
        if spread < 0:
            is_short = len(values) < sum(not parameter.is_optional for parameter in parameters)
            is_bounded = row.strict and not any(parameter.is_repeated for parameter in parameters)
            if is_short or (is_bounded and len(values) > len(parameters)):
                return WrongCount(row, len(values))
        # An optional parameter before a required one may be left out, which moves the others.
        for position, parameter in enumerate(parameters[: len(values) if spread < 0 else spread]):
            if parameter.is_optional and not all(later.is_optional for later in parameters[position:]):
                break
            if parameter.kinds:
                held = frozenset(map(without_context, self._argument(position)))
                if held and not any(self._may_be(value, parameter.kinds) for value in held):
                    return WrongKind(row, position, self._written()[position], held)
        return None

    def _may_be(self, value: AbstractValue, kinds: tuple[str, ...]) -> bool:
        if value.kind in NUMBER_KINDS:
            return (
                value.kind in kinds
                or "number" in kinds
                or (value.kind == "number" and not NUMBER_KINDS.isdisjoint(kinds))
            )
        if type(value) is Scalar or (type(value) is Function and value.quoted):
            return value is UNKNOWN or value.kind in kinds
        # Most builtins also take what inherits from the kind that they ask for.
        return type(value) is BuiltinObject or any(
            each is UNKNOWN or each.kind in kinds for each in self.flow.heap.chain([value])
        )
