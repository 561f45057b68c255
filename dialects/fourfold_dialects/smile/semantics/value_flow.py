"""Works out what each expression can be, by running the IR on abstract values up to a fixed point.

The order of statements does not count, and neither does which call a value came through. Each run also
notes the operations that fail for every value that reaches them.
"""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Any

from fourfold_dialects.core.fixpoint import MAX_CELL_WORK, IncrementalFixpoint
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.smile.semantics import builtin_calls, properties
from fourfold_dialects.smile.semantics.builtins import UNKNOWN_KIND, Row, member_owners
from fourfold_dialects.smile.semantics.cells import CALLED, ESCAPED, PRINTED, REFLECTED, Outcome, Reason
from fourfold_dialects.smile.semantics.ir.binder import FileFlow
from fourfold_dialects.smile.semantics.ir.nodes import (
    BLOCK_VALUE,
    Call,
    Choice,
    Code,
    Exported,
    Expression,
    Function,
    Get,
    New,
    NewList,
    Property,
    Put,
    Save,
    Saved,
    Send,
    Store,
    TypeTest,
    UnitFlow,
    Variable,
)
from fourfold_dialects.smile.semantics.values import (
    NOT_FOUND,
    UNCERTAIN,
    UNKNOWN,
    AbstractValue,
    ListSite,
    ObjectSite,
    Scalar,
    Values,
)

_UNKNOWN = (UNKNOWN,)
_NOTHING: Values = ()
_INERT = frozenset((str, tuple, Variable, Function))  # to evaluate these has no effect
_BUILTIN_MEMBERS = member_owners()
# As prefix operators, these are nearly always statements that lack their `#include "stdio"`.
PRINT_WORDS = ("print", "print-line")
# On an unknown value, these may show the names of any object's properties.
_REVEALING = {
    **dict.fromkeys(("property-names", "get-property", "has-property", "set-property"), REFLECTED),
    "string": PRINTED,
}


class Failure(NamedTuple):
    """An operation, with the way it fails for each value. With no `outcomes`, its name is suspect."""

    node: Call | Send | Get | Put
    outcomes: Sequence[Outcome]


class ValueFlow(IncrementalFixpoint):
    """The cells are variables, the items of lists, the bases of objects, and `(holder, name)` for a property.

    `(holder, None)` holds what `set-property` stored. `defined` counts the places that define each member
    name, and `declared` the members in the braces of each object.
    """

    widened = _UNKNOWN

    def __init__(self) -> None:
        super().__init__()
        self.files: dict[str, FileFlow] = {}
        self.failures: dict[FileFlow, dict[Code, list[Failure]]] = {}
        self.defined: Counter[str] = Counter()
        self.declared: Counter[tuple[ObjectSite, str]] = Counter()
        self.computed_stores = 0
        self.has_run = False
        self._variables: dict[str, Variable] = {}
        self._failed: list[Failure] = []
        self._retired: list[Code] = []

    def retire(self, code: Code) -> None:
        """Remove a constraint just before solving, when nothing can queue it again."""
        self._retired.append(code)

    def solve(self) -> None:
        for code in self._retired:
            self.remove(code)
        self._retired = []
        super().solve()

    def run(self, constraint: Code) -> None:
        unit = constraint.unit
        self._variables = unit.variables
        if constraint is unit and BLOCK_VALUE in unit.variables:
            values = _NOTHING
            for statement in constraint.statements:
                values = self.evaluate(statement)
            self.assign(unit.variables[BLOCK_VALUE], values)
        else:
            for statement in constraint.statements:
                self._execute(statement)
        if self._failed:
            self.failures[unit.file][constraint], self._failed = self._failed, []
        else:
            self.failures[unit.file].pop(constraint, None)

    def changed(self, key: Hashable) -> None:
        pass

    def is_obsolete(self, value: Any) -> bool:
        return type(value) in (Function, ObjectSite, ListSite)

    def widen(self, values: Collection[Any]) -> None:
        self.escape([value for value in values if not isinstance(value, str | None)])

    def values_of(self, unit: UnitFlow, expression: Expression) -> list[AbstractValue]:
        """For checks and features, once the solver has finished."""
        self._variables = unit.variables
        values = self.evaluate(expression)
        self.discard_effects()
        return list(dict.fromkeys(values))

    def discard_effects(self) -> None:
        self._failed, self._written = [], []

    def evaluate(self, expression: Expression) -> Values:
        if type(expression) is str:
            return self._variable(self._variables[expression])
        if type(expression) is tuple:
            return expression  # type: ignore[return-value]
        return _EVALUATORS[type(expression)](self, expression)

    def _execute(self, expression: Expression) -> None:
        """Run an expression whose value nothing takes. An `if` then does not depend on its blocks' values."""
        if type(expression) is Choice:
            for part in (*expression.effects, *expression.options):
                self._execute(part)
        elif type(expression) not in _INERT:
            _EVALUATORS[type(expression)](self, expression)

    def _evaluate_all(self, expressions: Sequence[Expression]) -> list[Values]:
        found = []
        for expression in expressions:
            found.append(self.evaluate(expression))
        return found

    def _variable(self, variable: Variable) -> Values:
        values = variable.constant or self.read(variable)
        if variable.is_widened:
            return (*values, UNKNOWN) if values else _UNKNOWN
        return values

    def assign(self, variable: Variable, values: Values) -> None:
        if variable.constant:
            self.escape(values)
        elif not variable.is_widened:
            self.add_all(variable, values)
        else:
            for value in values:
                if type(value) is not Scalar:
                    self.write(variable, value)

    def _assignment(self, store: Store) -> Values:
        values, target = self.evaluate(store.value), store.target
        self.assign(self._variables[target] if isinstance(target, str) else target, values)
        return values

    def _choice(self, choice: Choice) -> Values:
        for effect in choice.effects:
            self._execute(effect)
        found: dict[AbstractValue, None] = {}
        for option in choice.options:
            for value in self.evaluate(option):
                found[value] = None
        return found

    def _new(self, new: New) -> Values:
        self.add_all(new.site, self.evaluate(new.base))
        return (new.site,)

    def _new_list(self, new: NewList) -> Values:
        self.add_all(new.site, new.items)
        return (new.site,)

    def _exported(self, exported: Exported) -> Values:
        file = self.files.get(exported.path)
        return self.read(file.export(exported.name)) if file else _UNKNOWN

    def _save(self, save: Save) -> Values:
        save.saved.values = tuple(self.evaluate(save.value))
        return ()

    def _type_test(self, test: TypeTest) -> Values:
        for receiver in self.evaluate(test.read.receiver):
            if type(receiver) is ObjectSite:
                self.write((receiver, test.read.name), UNCERTAIN)
        return ()

    def _is_undefined(self, name: str) -> bool:
        return name not in _BUILTIN_MEMBERS and name not in self.defined

    def _get(self, get: Get) -> Values:
        receivers, name = self.evaluate(get.receiver), get.name
        found: dict[AbstractValue, None] = {}
        for receiver in receivers:
            for value in properties.member(self, receiver, name):
                found[value] = None
        if receivers and not found:
            self._failed.append(Failure(get, [Outcome(Reason.MISSING, each) for each in receivers]))
        elif self._is_undefined(name):
            self._failed.append(Failure(get, ()))
        return found

    def _put(self, put: Put) -> Values:
        receivers, values = self.evaluate(put.receiver), self.evaluate(put.value)
        stored = values
        if len(receivers) * len(values) > MAX_CELL_WORK:
            # It is cheaper to let every object have them.
            properties.put(self, UNKNOWN, put, values)
            stored = ()
        refusals = [
            Outcome(Reason.READ_ONLY, each)
            for each in receivers
            if not properties.put(self, each, put, stored)
        ]
        if refusals and len(refusals) == len(receivers):
            self._failed.append(Failure(put, refusals))
        return values

    def _property(self, member: Property) -> Values:
        properties.put(self, member.site, member, self.evaluate(member.value))
        return ()

    def _send(self, send: Send) -> Values:
        receivers, name = self.evaluate(send.receiver), send.name
        if len(send.arguments) != 1:
            return self._dispatch(send, receivers, self._evaluate_all(send.arguments), False)
        operands = self.evaluate(send.arguments[0])
        # Most calls are arithmetic and the like, which needs no lookup.
        is_builtin = name in _BUILTIN_MEMBERS and name not in self.defined and not self.computed_stores
        is_operator = is_builtin and len(operands) == 1 and not send.is_static
        if is_operator and len(receivers) == 1:
            (receiver,), (operand,) = receivers, operands
            if plain := builtin_calls.operator_result(receiver, name, operand):
                return plain
        return self._dispatch(send, receivers, [operands], is_operator)

    def _dispatch(self, send: Send, receivers: Values, arguments: list[Values], is_operator: bool) -> Values:
        name = send.name
        result: dict[AbstractValue, None] = {}
        outcomes: list[Outcome] = []
        succeeds = not receivers
        # Each method is called once, with all the receivers that have it.
        owners: dict[AbstractValue, list[AbstractValue]] = {}
        for receiver in receivers:
            if receiver is NOT_FOUND:
                continue
            if is_operator and (plain := builtin_calls.operator_result(receiver, name, *arguments[0])):
                result.update(plain)
                succeeds = True
                continue
            if receiver is UNKNOWN and name in _REVEALING:
                self.write(_REVEALING[name], UNKNOWN)
            methods = properties.member(self, receiver, name)
            if not methods:
                outcomes.append(Outcome(Reason.MISSING, receiver))
            for method in methods:
                owners.setdefault(method, []).append(receiver)
        for method, group in owners.items():
            # Unlike a plain call, a method call takes no object in place of a function.
            if type(method) is ObjectSite and not send.is_static:
                outcome: Outcome | None = Outcome(Reason.NOT_CALLABLE, method)
            else:
                outcome = self.call(
                    method, arguments if send.is_static else [group, *arguments], send, result
                )
            if outcome is None:
                succeeds = True
            else:
                outcomes += [outcome._replace(receiver=receiver) for receiver in group]
        if not succeeds:
            self._failed.append(Failure(send, outcomes))
        elif self._is_undefined(name) or (name in PRINT_WORDS and not arguments):
            self._failed.append(Failure(send, ()))
        return result

    def _call(self, call: Call) -> Values:
        callees, arguments = self.evaluate(call.callee), self._evaluate_all(call.arguments)
        result: dict[AbstractValue, None] = {}
        outcomes = []
        for callee in callees:
            if outcome := self.call(callee, arguments, call, result):
                outcomes.append(outcome)
        if outcomes and len(outcomes) == len(callees):
            self._failed.append(Failure(call, outcomes))
        return result

    def call(
        self,
        callee: AbstractValue,
        arguments: Sequence[Values],
        node: Call | Send,
        result: dict[AbstractValue, None],
    ) -> Outcome | None:
        """Add what a call returns to `result`, and tell how it fails if it must."""
        if type(callee) is Row:
            return builtin_calls.call(self, callee, arguments, node, result)
        if type(callee) is Function:
            for value in self._variable(callee.result):
                result[value] = None
            if not callee.min_count <= len(arguments) <= callee.max_count:
                return Outcome(Reason.COUNT, callee, len(arguments))
            for index, values in enumerate(arguments):
                if index < len(callee.parameters):
                    self.assign(callee.parameters[index], values)
                else:
                    self.add_all(callee.rest, values)
            if callee.takes_self:
                self.write((CALLED, callee), True)
            return None
        if callee.kind == UNKNOWN_KIND:
            result[callee] = None
            for values in arguments if callee is UNKNOWN else ():
                self.escape(values)
            return None
        # An object can be called if it has a function named `$fn`.
        functions = [
            each for each in properties.lookup(self, callee, "$fn") if each.kind in ("Fn", UNKNOWN_KIND)
        ]
        outcomes = [self.call(function, arguments, node, result) for function in functions]
        return (
            (outcomes[0] if len(outcomes) == 1 else None)
            if outcomes
            else Outcome(Reason.NOT_CALLABLE, callee)
        )

    def escape(self, values: Values) -> None:
        """Values go out of sight, where anything may call them or add to them."""
        pending = [value for value in values if not value.is_scalar]
        seen = set(pending)
        while pending:
            value, inner = pending.pop(), _NOTHING
            if type(value) is Function:
                for parameter in value.parameters:
                    self.assign(parameter, _UNKNOWN)
                if value.rest:
                    self.write(value.rest, UNKNOWN)
                inner = self.read(value.result)
            elif type(value) is ListSite:
                self.write(value, UNKNOWN)
                self.write(ESCAPED, value)
                inner = self.read(value)
            elif type(value) is ObjectSite:
                self.write(ESCAPED, value)
            pending += [each for each in inner if not each.is_scalar and each not in seen]
            seen.update(inner)


_EVALUATORS: dict[type, Callable[[ValueFlow, Any], Values]] = {
    Variable: ValueFlow._variable,
    Store: ValueFlow._assignment,
    Choice: ValueFlow._choice,
    Send: ValueFlow._send,
    Call: ValueFlow._call,
    Get: ValueFlow._get,
    Put: ValueFlow._put,
    Property: ValueFlow._property,
    New: ValueFlow._new,
    NewList: ValueFlow._new_list,
    Exported: ValueFlow._exported,
    Save: ValueFlow._save,
    TypeTest: ValueFlow._type_test,
    Saved: lambda _, saved: saved.values,
    Function: lambda _, function: (function,),
}
