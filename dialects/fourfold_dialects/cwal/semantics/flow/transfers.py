"""Arguments that go into a function, and results that come back.

Each is a small constraint of its own, so that a change of one value need not resolve the call again.
"""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Final

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.semantics.frames import FunctionInfo
from fourfold_dialects.cwal.semantics.values import Loaded, Passed, ValueInContext, drop_call_string
from fourfold_dialects.cwal.syntax.ir import Call, Declare, Function, Operation, Value

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.value_flow import ValueFlow

_MAX_CALL_STRING: Final = 2


class ArgumentTransfer(NamedTuple):
    site: Call | Operation
    argument: Value | None
    parameter: Declare

    def run(self, flow: "ValueFlow") -> None:
        site, argument, parameter = self
        scope = site.scope
        for value in flow.due(parameter, flow.evaluate, argument, scope):
            flow.write(parameter, passed_on(value, site, scope.frame, parameter.scope.frame))


class ResultTransfer(NamedTuple):
    site: Call | Operation
    function: Function

    def run(self, flow: "ValueFlow") -> None:
        site, function = self
        flow.add_all(site, handed_back(flow.due(site, flow.read_node, function), site, function.frame))


def passed_on(
    value: ValueInContext, site: Call | Operation, caller: FunctionInfo, callee: FunctionInfo
) -> ValueInContext:
    if type(value) is Function:
        return Passed(value, (site,), callee)
    if type(value) is Passed and value.holder is caller and len(value.call_string) < _MAX_CALL_STRING:
        return Passed(value.value, (site, *value.call_string), callee)
    return drop_call_string(value)


def handed_back(
    values: Iterable[ValueInContext], site: Call | Operation, callee: FunctionInfo
) -> Iterator[ValueInContext]:
    """A function that is passed in and returned goes back only to the call that passed it."""
    for value in values:
        if type(value) is Loaded:
            if value.call is site:
                yield value.value
            elif all(call is not site for _, call in value.site.targets):
                yield value
        elif type(value) is not Passed or value.holder is not callee:
            yield drop_call_string(value)
        elif value.call_string[0] is site:
            earlier = value.call_string[1:]
            yield Passed(value.value, earlier, site.scope.frame) if earlier else value.value
