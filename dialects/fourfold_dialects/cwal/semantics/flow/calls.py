"""The constraint of a call or an overloaded operator: what it runs, with what, and what it gives."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Final

from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.call_graph import Edge
from fourfold_dialects.cwal.semantics.flow.arguments import Argument, Arguments, Thunk
from fourfold_dialects.cwal.semantics.flow.builtin_calls import BuiltinCall
from fourfold_dialects.cwal.semantics.flow.heap import FOUND, MISSING
from fourfold_dialects.cwal.semantics.flow.member_flow import instance_of, missing
from fourfold_dialects.cwal.semantics.flow.member_index import NOWHERE
from fourfold_dialects.cwal.semantics.flow.suspicions import NoConstructor, NotCallable, Suspicion
from fourfold_dialects.cwal.semantics.flow.transfers import (
    ArgumentTransfer,
    ResultTransfer,
    handed_back,
    passed_on,
)
from fourfold_dialects.cwal.semantics.frames import FunctionInfo
from fourfold_dialects.cwal.semantics.values import (
    CONSTRUCTOR,
    ITEMS,
    NULLISH,
    PROTOTYPE,
    RECEIVERS,
    UNKNOWN,
    AbstractValue,
    Made,
    Passed,
    Scalar,
    ValueInContext,
    scalar,
    without_context,
)
from fourfold_dialects.cwal.syntax.ir import DOT, Call, Function, Member, Operation, Use

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.value_flow import ValueFlow

# A builtin such as `apply` may be handed itself.
_MAX_INDIRECTION: Final = 4

# What may be called, each with the values that are then `this`; None in a plain call.
Callees = Mapping[ValueInContext, Collection[ValueInContext] | None]
Values = set[ValueInContext]


class Invocation:
    """One run of the constraint. `is_wanted`: something reads the result."""

    __slots__ = (
        "callees", "depth", "edges", "flow", "frame", "is_accepted", "is_wanted", "scope", "site",
        "suspicions",
    )  # fmt: skip

    def __init__(self, flow: "ValueFlow", site: Call | Operation) -> None:
        self.flow = flow
        self.site = site
        self.scope = site.scope
        self.frame = site.scope.frame
        self.is_wanted = site in flow.wanted
        self.edges: list[Edge] = []
        self.callees: list[AbstractValue] = []  # the functions that it names, or UNKNOWN
        self.suspicions: list[Suspicion] = []
        self.is_accepted = False  # some callee may well run
        self.depth = 0

    def run(self) -> None:
        flow, site = self.flow, self.site
        if isinstance(site, Operation):
            result = self._operate(site)
        else:
            result = self._call(site, Arguments(site.arguments, site.spread))
            is_blind = type(site.callee) is Use and (not self.callees or UNKNOWN in self.callees)
            if (
                is_blind
                and type(site.callee) is Use
                and not site.evaluates
                and not flow.is_external(site.callee)
            ):
                self.frame.unresolved_calls.add(site)
            elif self.frame.unresolved_calls:
                self.frame.unresolved_calls.discard(site)
            is_refused = self.suspicions and not self.is_accepted
            flow.suspect(site, min(self.suspicions, key=_order) if is_refused else None)
        flow.graph.replace(site, self.edges)
        if self.is_wanted:
            flow.add_all(site, result)

    def _call(self, call: Call, arguments: Arguments) -> Values:
        flow, callee = self.flow, call.callee
        if call.modules and any(module and module.targets for module in call.modules):
            return self._require(call)
        if call.evaluates:
            return self._evaluate(flow.evaluate(callee, self.scope))
        if call.constructs:
            return self._construct(flow.held(callee, self.scope), arguments)
        callees: Callees
        if type(callee) is not Member:
            callees = dict.fromkeys(flow.evaluate(callee, self.scope))
        elif callee.name and callee.access is DOT:
            callees = self._methods(callee, flow.held(callee.base, self.scope), arguments)
        else:
            callees = dict.fromkeys(flow.evaluate(callee, self.scope), flow.held(callee.base, self.scope))
        if not callees and not call.subcommand:
            self._lend_stack(arguments, certain=False)
        result = self.invoke(callees, arguments)
        if len(self.callees) == len(callees) and call.subcommand is None:
            return result  # all of them are functions
        others = [value for value in map(without_context, callees) if not _is_callable(value)]
        if flow.builtins.language.command_key:
            if others and flow.defined(PROTOTYPE) is not NOWHERE:
                inherited: Callees = {
                    value: others for value in flow.heap.chain(others) if _is_function(value)
                }
                result |= self.invoke(inherited, arguments)
            return result | self._dispatch(call, others, arguments)
        return result | self._call_inherited(others, callees, arguments) if others else result

    def _methods(self, member: Member, receivers: Collection[AbstractValue], arguments: Arguments) -> Callees:
        flow, name = self.flow, member.name or ""
        callees: dict[ValueInContext, list[ValueInContext]] = {}
        flow.watch_reads(member)
        presences = []
        for receiver in receivers:
            found: Values = set()
            presences.append(flow.heap.lookup((receiver,), name, found))
            for callee in found:
                callees.setdefault(callee, []).append(receiver)
        flow.suspect(member, missing(flow, member, receivers, presences))
        # On a receiver that we do not know, a name that only builtins have is taken to mean those.
        if (
            (UNKNOWN in receivers or not receivers)
            and flow.builtins.only_calls_back(name)
            and flow.defined(name) is NOWHERE
        ):
            rows = flow.builtins.rows_named(name)
            if not receivers:
                self._lend_stack(arguments, certain=all(r.calls and r.calls.stack == "caller" for r in rows))
                return callees
            callees[UNKNOWN].remove(UNKNOWN)
            if not callees[UNKNOWN]:
                del callees[UNKNOWN]
            for row in rows:
                callees.setdefault(row, []).append(UNKNOWN)
            self.is_accepted = True
        return callees

    def invoke(self, callees: Callees, arguments: Arguments, sealed: bool = False) -> Values:
        """Run those that are functions. `sealed`: they do not see the names of this call's frame."""
        result: Values = set()
        functions = []
        if self.depth >= _MAX_INDIRECTION:
            callees = {UNKNOWN: list(callees)}
        is_direct = not self.depth
        self.depth += 1
        for callee, receivers in callees.items():
            value = without_context(callee)
            if type(value) is Function and not value.quoted:
                functions.append(callee)
                self._enter(value, receivers, arguments, result)
            elif type(value) is Row and value.is_inert and not self.is_wanted:
                self.is_accepted = True
            elif type(value) is Row:
                result |= BuiltinCall(self, value, receivers or (), arguments).run(is_direct)
            elif value is UNKNOWN:
                self._call_unknown(receivers, arguments)
                result.add(UNKNOWN)
            else:
                continue
            if is_direct:
                self.callees.append(value)
                self.is_accepted = self.is_accepted or type(value) is not Row
        self.depth -= 1
        if functions:
            self.edges += _edges(self.site, self.frame, functions, True, sealed)
        return result

    def _enter(
        self,
        function: Function,
        receivers: Collection[ValueInContext] | None,
        arguments: Arguments,
        result: Values,
    ) -> None:
        flow, site, callee = self.flow, self.site, function.frame
        if callee.reads_this:
            if receivers is None:
                is_callee = flow.builtins.language.plain_call_this == "callee"
                receivers = (function if is_callee else scalar("undefined"),)
            flow.add_all((function, RECEIVERS), map(without_context, receivers))
        positional = arguments.without_options(function.options) if function.options else arguments
        for position, parameter in enumerate(function.parameters):
            for argument in positional.at(position) if parameter in flow.wanted else ():
                if isinstance(argument, Thunk) or positional.spread >= 0:
                    for value in flow.evaluate(argument, self.scope):
                        flow.write(parameter, passed_on(value, site, self.frame, callee))
                else:
                    flow.start(ArgumentTransfer(site, argument, parameter))
        if callee.reads_arguments:
            flow.heap.store(Made(function, "array"), ITEMS, partial(self.values, arguments.values))
        if not self.is_wanted:
            return
        if self.depth == 1 and not (type(site) is Call and site.constructs):
            flow.start(ResultTransfer(site, function))
        else:
            result.update(handed_back(flow.read_node(function), site, callee))

    def values(self, arguments: Iterable[Argument]) -> Values:
        found: Values = set()
        for argument in arguments:
            found.update(self.flow.evaluate(argument, self.scope))
        return found

    def _containers(self, argument: Argument) -> Iterable[ValueInContext]:
        if type(argument) is Thunk:
            return argument.compute()
        return self.flow.containers(self.flow.evaluate, argument, self.scope)

    def _call_unknown(self, receivers: Collection[ValueInContext] | None, arguments: Arguments) -> None:
        self._lend_stack(arguments, certain=False)
        for argument in arguments.values:
            self.flow.escape(self._containers(argument))

    def _lend_stack(self, arguments: Arguments, certain: bool) -> None:
        """A callee that we do not know may well run its function arguments before it returns."""
        for argument in arguments.values:
            functions = [
                value for value in self._containers(argument) if _is_function(without_context(value))
            ]
            if functions:
                self.edges += _edges(self.site, self.frame, functions, certain)

    def _call_inherited(self, others: list[AbstractValue], callees: Callees, arguments: Arguments) -> Values:
        """In s2, a container can be called if it inherits from a function."""
        chain = self.flow.heap.chain(others)
        self.suspicions.append(NotCallable(frozenset(others)))
        return self.invoke({value: others for value in chain if _is_callable(value)}, arguments)

    def _dispatch(self, call: Call, receivers: list[AbstractValue], arguments: Arguments) -> Values:
        """In whcl, a value that is no function runs its `__command`, which by default calls a method."""
        flow, key, word = self.flow, self.flow.builtins.language.command_key, call.subcommand
        has_function, is_unknown = any(each is not UNKNOWN for each in self.callees), UNKNOWN in self.callees
        commands: dict[ValueInContext, list[ValueInContext]] = {}
        for receiver in receivers:
            if flow.defined(key) is NOWHERE and not _has_builtin_command(flow, receiver):
                continue
            found: Values = set()
            flow.heap.lookup((receiver,), key, found)
            for command in found:
                if _is_function(without_context(command)) or (
                    type(command) is Row and _has_builtin_command(flow, receiver)
                ):
                    commands.setdefault(command, []).append(receiver)
        # A builtin that has a command of its own takes no subcommand.
        receivers = [each for each in receivers if not _has_builtin_command(flow, each)]
        result = self.invoke(commands, arguments) if commands else set()
        if word is None:
            if receivers and not arguments.values:
                self.suspicions.append(NotCallable(frozenset(receivers)))
            elif receivers and flow.defined(key) is NOWHERE:
                # The method's name is computed.
                found = {value for each in receivers for value in flow.heap.properties(each, inherited=True)}
                result |= self.invoke(dict.fromkeys([UNKNOWN, *found], receivers), arguments.after(1))
        elif receivers or is_unknown or not has_function:
            methods = dict(
                self._methods(word, [*receivers, UNKNOWN] if is_unknown else receivers, arguments.after(1))
            )
            result |= self.invoke(methods, arguments.after(1))
            others = [value for value in map(without_context, methods) if not _is_callable(value)]
            if others:
                self.suspicions.append(NotCallable(frozenset(others)))
        if word is not None and (has_function or commands):
            flow.suspect(word, None)
        return result

    def _construct(self, classes: Collection[AbstractValue], arguments: Arguments) -> Values:
        heap, language = self.flow.heap, self.flow.builtins.language
        result, lacking, is_inherited = Values(), [], False
        constructors: dict[ValueInContext, list[ValueInContext]] = {}
        for maker in classes:
            found, instance = Values(), instance_of(maker)
            if _is_function(maker) and language.function_is_class:
                found.add(maker)
            elif (presence := heap.lookup((maker,), CONSTRUCTOR, found)) is MISSING:
                lacking.append(maker)
                continue
            elif presence is FOUND and not language.inherits_constructor and self._only_inherits(maker):
                lacking.append(maker)
                is_inherited = True
            for constructor in found:
                constructors.setdefault(constructor, []).append(instance)
                if _is_function(without_context(constructor)):
                    result.add(instance)
                    for prototype in heap.prototypes(instance):
                        heap.inherit(instance, prototype)
        # A constructor may return something else in place of the new object.
        result |= self.invoke(constructors, arguments) - NULLISH
        if lacking and len(lacking) == len(classes):
            self.suspicions, self.is_accepted = [NoConstructor(frozenset(lacking), is_inherited)], False
        return result

    def _only_inherits(self, maker: AbstractValue) -> bool:
        heap = self.flow.heap
        is_builtin = maker.kind in self.flow.builtins.owners.get(CONSTRUCTOR, ())
        return not (is_builtin or heap.has_own(maker, CONSTRUCTOR) or heap.is_open(maker))

    def _evaluate(self, texts: Collection[ValueInContext]) -> Values:
        blocks = [text for text in texts if type(block := without_context(text)) is Function and block.quoted]
        self.edges += _edges(self.site, self.frame, blocks, True) if blocks else ()
        return {UNKNOWN}

    def _require(self, call: Call) -> Values:
        modules = Arguments(call.modules, -1)
        self.is_accepted = True
        if len(call.arguments) > (2 if call.subcommand else 1):
            return self.invoke(dict.fromkeys(self.values(call.arguments[-1:])), modules)
        self.callees.append(Made(call, "array"))
        self.flow.heap.store(Made(call, "array"), ITEMS, partial(self.values, call.modules))
        return {Made(call, "array")}

    def _operate(self, operation: Operation) -> Values:
        flow, method, plain = self.flow, operation.method or "", scalar(operation.kind)
        result: Values = set()
        overloads: dict[ValueInContext, list[ValueInContext]] = {}
        keys = flow.overloads(operation)
        if not (self.is_wanted or keys):
            return result
        for operand in flow.held(operation.operands[0], self.scope):
            found: Values = set()
            for key in {*keys, method} if method in flow.builtins.owners else keys:
                flow.heap.lookup((operand,), key, found)
            for overload in found:
                overloads.setdefault(overload, []).append(operand)
            is_plain = type(operand) is Scalar and not flow.builtins.row(operand.kind, method)
            if (is_plain and operand is not UNKNOWN) or operation.kind == "bool":
                result.add(plain)
        if overloads.pop(UNKNOWN, None) and operation.kind != "bool":
            result.add(UNKNOWN)
        return result | self.invoke(overloads, Arguments(operation.operands[1:], -1))


def _has_builtin_command(flow: "ValueFlow", value: AbstractValue) -> bool:
    """A class such as `whcl.Buffer` is called as a proc is, but its instances take subcommands."""
    owners = flow.builtins.owners.get(flow.builtins.language.command_key, ())
    return value.kind in owners


def _order(suspicion: Suspicion) -> tuple[str, str]:
    return type(suspicion).__name__, repr(suspicion[0]) if type(suspicion[0]) is Row else ""


def _is_function(value: AbstractValue) -> bool:
    return type(value) is Function and not value.quoted


def _is_callable(value: AbstractValue) -> bool:
    return _is_function(value) or type(value) is Row or value is UNKNOWN


def _edges(
    site: Call | Operation,
    frame: FunctionInfo,
    callees: list[ValueInContext],
    certain: bool,
    sealed: bool = False,
) -> list[Edge]:
    """A call is certain to run a function only if, on that way, it can run no other."""
    if len(callees) == 1 and type(callees[0]) is Function:
        return [Edge(callees[0].frame, (site,), certain, sealed)]
    ways: set[tuple[Function, tuple[Call | Operation, ...], bool]] = set()
    for value in callees:
        if type(value) is Passed:
            is_known = value.holder is frame
            ways.add((value.value, value.call_string if is_known else (), is_known))
        elif type(function := without_context(value)) is Function:
            ways.add((function, (), True))
    rivals = Counter(call_string for _, call_string, _ in ways)
    return [
        Edge(
            function.frame,
            (site, *call_string),
            certain and is_known and rivals[call_string] == 1 and (bool(call_string) or len(rivals) == 1),
            sealed,
        )
        for function, call_string, is_known in ways
    ]
