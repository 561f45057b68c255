"""Runs the program's own methods, constructors and initializers."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from fourfold.hosts.java.declarations import (
    Field,
    JavaClass,
    Method,
    Parameter,
    children,
    read_parameters,
    simple_name,
    spelling,
)
from fourfold.hosts.java.evaluation.state import Fields, Frame, Function, Instance, OutOfSteps, State
from fourfold.hosts.java.operators import converted
from fourfold.hosts.java.values import Collection, for_each_option, join, unknown
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.host_program import NEW, HostResult, options_of
from fourfold_dialects.core.hosted import HostClass, HostValue

if TYPE_CHECKING:
    from tree_sitter import Node

MAX_RECURSION = 8
MAX_CALL_DEPTH = 60
# A method that has nothing to do with the library is followed only so far.
MAX_DETOUR_DEPTH = 8
MAX_DETOUR_STEPS = 4_000
# In the rest of a large application, little more than a getter is.
_MAX_REMOTE_DEPTH = 1
_MAX_REMOTE_STEPS = 40
_NUMBERS = frozenset(
    ("int", "long", "short", "byte", "char", "double", "float", "Integer", "Long", "Character")
)
_SCALARS = _NUMBERS | {"String", "CharSequence", "boolean", "Boolean"}


def typed(value: object, declared_type: str, name: str = "") -> object:
    """A value as a variable holds it. A value from outside learns its type and a name from the variable."""
    if isinstance(value, HostResult):
        if not value.type and declared_type not in ("var", "Object"):
            value.type = declared_type
        value.variable = value.variable or name
    elif declared_type in _NUMBERS:
        return for_each_option(converted, (declared_type, value))
    return value


def declare(state: State, name: str, declared_type: str, value: object) -> None:
    state.frame.variables[name] = typed(value, declared_type, name)
    state.frame.types[name] = declared_type


def unknown_arguments(parameters: Sequence[Parameter]) -> list[object]:
    return [
        unknown(one.type + "[]" if one.node.type == "spread_parameter" else one.type) for one in parameters
    ]


def best_overloads(state: State, methods: Sequence[Method], arguments: Sequence[object]) -> list[Method]:
    """The overloads that fit the arguments best. There are several where too little is known of them."""
    fitting = [method for method in methods if method.takes(len(arguments))]
    if len(fitting) < 2:
        return fitting

    def score(method: Method) -> tuple[bool, bool, int]:
        types = [one.type for one in method.parameters]
        if method.is_variadic:
            types[-1:] = (
                [types[-1] + "[]"] if _passes_array(method, arguments) else types[-1:] * len(arguments)
            )
        fits = [_fit(state, *pair) for pair in zip(types, arguments, strict=False)]
        return -1 not in fits, not method.is_variadic, sum(fits)

    best = max(map(score, fitting))
    return [method for method in fitting if score(method) == best]


def _fit(state: State, declared_type: str, value: object) -> int:
    """1 if a value has a type, -1 if it cannot have it, and 0 if that is not known."""
    name, value = simple_name(declared_type), options_of(value)[0]
    if name == "Object" or len(name) == 1 or value is None:
        return 0
    if isinstance(value, HostValue | int):
        wanted = ("String", "CharSequence") if isinstance(value, HostValue) else _NUMBERS
        return 1 if name in (("boolean", "Boolean") if isinstance(value, bool) else wanted) else -1
    if isinstance(value, Collection):
        return -1 if name in _SCALARS or name.endswith("[]") != (value.kind == "array") else 1
    if isinstance(value, Instance):
        return 1 if name == value.declared.name or name in value.supertypes else -1
    if isinstance(value, HostResult):
        known = simple_name(value.type or value.owner)
        if known == name or (known and name in state.library_names and known.endswith(name)):
            return 1
        is_library_object = known in state.library_names or value.name in state.library_names
        is_other = known in state.library_names and name in state.library_names
        return -1 if is_other or (is_library_object and (name in _SCALARS or name.endswith("[]"))) else 0
    return -1 if name in _SCALARS else 0


def _passes_array(method: Method, arguments: Sequence[object]) -> bool:
    """Whether the last argument is the array of a variable number, and not its only item."""
    last = options_of(arguments[-1])[0] if len(arguments) == len(method.parameters) else None
    if isinstance(last, HostResult):
        return last.type.endswith("[]") or last.name in ("toArray", "split")
    return (
        isinstance(last, Collection) and last.kind == "array" and not method.parameters[-1].type.endswith("]")
    )


def _run(state: State, callee: Method | Function, frame: Frame, body: Callable[[], None]) -> object:
    """Run some code in a frame of its own, and give what it returns."""
    if len(state.stack) > MAX_CALL_DEPTH or state.stack.count(callee) > MAX_RECURSION:
        return unknown()
    outer = state.frame, state.branch, state.is_certain, state.detour, state.is_remote
    state.detour = 0 if frame.method in state.relevant else state.detour + 1
    if state.core_files is not None and not state.detour:
        state.is_remote = frame.file not in state.core_files
    state.frame = frame
    state.stack.append(callee)
    try:
        body()
    finally:
        state.stack.pop()
        state.frame, state.branch, state.is_certain, state.detour, state.is_remote = outer
    returned = [*frame.returned, None] if frame.is_live else frame.returned
    return join(returned) if returned else state.throw()


def invoke(state: State, method: Method, this: Instance | None, arguments: Sequence[object]) -> object:
    frame = Frame(method.owner.file, method.owner, None if method.is_static else this, method)
    values = list(arguments)
    if method.is_variadic and not _passes_array(method, arguments):
        fixed = len(method.parameters) - 1
        values[fixed:] = [Collection(values[fixed:], "array", state.branch)]
    if state.stack.count(method) == MAX_RECURSION:
        values = unknown_arguments(method.parameters)  # this call stands for all the deeper ones

    def body() -> None:
        for parameter, value in zip(method.parameters, values, strict=False):
            is_array = parameter.node.type == "spread_parameter"
            declare(state, parameter.name, parameter.type + "[]" if is_array else parameter.type, value)
        if method.name == NEW and this:
            _construct(state, method, this)
        else:
            state.execute(method.body)

    state.has_run.add(method)
    if method in state.relevant or state.is_callback:
        return typed(_run(state, method, frame, body), method.returns)
    return typed(_detour(state, lambda: _run(state, method, frame, body), values), method.returns)


def _detour(state: State, run: Callable[[], object], arguments: Sequence[object]) -> object:
    limit, library_calls = state.step_limit, state.library_calls
    depth, steps = (
        (_MAX_REMOTE_DEPTH, _MAX_REMOTE_STEPS) if state.is_remote else (MAX_DETOUR_DEPTH, MAX_DETOUR_STEPS)
    )
    if state.detour < depth:
        state.step_limit = min(limit, state.steps + steps)
        try:
            return run()
        except OutOfSteps:
            if state.steps > limit or state.library_calls > library_calls:
                raise
        finally:
            state.step_limit = limit if state.library_calls == library_calls else state.step_ceiling
    for argument in arguments:
        if isinstance(argument, Collection):
            argument.forget()
    return unknown()


def run_lambda(state: State, function: Function, arguments: Sequence[object]) -> object:
    parameters = read_parameters(function.node.child_by_field_name("parameters"))
    frame, code = function.creator.snapshot(), function.node.child_by_field_name("body")

    def body() -> None:
        for index, parameter in enumerate(parameters):
            declare(
                state,
                parameter.name,
                parameter.type,
                arguments[index] if index < len(arguments) else unknown(),
            )
        if code and code.type == "block":
            state.execute(code)
        else:
            frame.returned.append(state.evaluate(code))
            frame.is_live = False

    return _run(state, function, frame, body)


def in_frame(state: State, frame: Frame, action: Callable[[], object]) -> object:
    outer, state.frame = state.frame, frame
    try:
        return action()
    finally:
        state.frame = outer


def allocate(state: State, declared: JavaClass, place: Place) -> Instance:
    source = declared.file.source
    named = declared.node.child_by_field_name("name")
    host_class = HostClass(declared.name, source.place(named) if named else place, declared.doc, ())
    lineage = state.index.lineage(declared)
    is_enum = any(one.node.type == "enum_declaration" for one in lineage)
    supertypes = state.index.supertype_names(declared) | ({"Enum"} if is_enum else set())
    instance = Instance(place, host_class, supertypes, declared, state.branch)
    if declared.outer:
        instance.creator = state.frame.snapshot()
    if not state.is_callback:
        for one in lineage:
            state.instances.setdefault(one, []).append(instance)
    return instance


def initialize(state: State, instance: Instance, declared: JavaClass, arguments: Sequence[object]) -> None:
    """Run the constructor that the arguments choose. An anonymous class passes them on to its parent."""
    load_class(state, declared)
    if not declared.name:
        for parent in state.index.parents(declared):
            initialize(state, instance, parent, arguments)
        arguments = ()
    for constructor in best_overloads(state, declared.methods[NEW], arguments)[:1]:
        invoke(state, constructor, instance, arguments)


def _construct(state: State, constructor: Method, this: Instance) -> None:
    owner, statements = constructor.owner, children(constructor.body)
    chained = (
        statements.pop(0) if statements and statements[0].type == "explicit_constructor_invocation" else None
    )
    arguments = [
        state.evaluate(one) for one in children(chained and chained.child_by_field_name("arguments"))
    ]
    if chained and spelling(chained.child_by_field_name("constructor")) == "this":
        initialize(state, this, owner, arguments)
    else:
        for parent in state.index.parents(owner) if owner.name else ():
            if parent.node.type == "class_declaration":
                initialize(state, this, parent, arguments)
        frame = Frame(owner.file, owner, this, constructor)
        in_frame(state, frame, lambda: _run_initializers(state, owner.initializers, this.fields))
    for statement in statements:
        state.execute(statement)
    for component in owner.components:
        if component.name in state.frame.variables:
            this.fields.values.setdefault(component.name, state.frame.variables[component.name])


def _run_initializers(state: State, initializers: Sequence["Field | Node"], fields: Fields) -> None:
    for initializer in initializers:
        state.frame.is_live = True
        if not isinstance(initializer, Field):
            state.execute(initializer)
        elif initializer.initializer and initializer.initializer.type == "enum_constant":
            _make_constant(state, initializer, initializer.initializer, fields)
        else:
            value = state.evaluate(initializer.initializer)
            fields.values[initializer.name] = typed(value, initializer.type, initializer.name)


def _make_constant(state: State, field: Field, node: "Node", fields: Fields) -> None:
    body = node.child_by_field_name("body")
    declared = field.owner.file.class_of(body) if body else field.owner
    instance = fields.values[field.name] = allocate(state, declared, state.place(field.node))
    instance.constant = field.name, field.owner.constants.index(node)
    arguments = [state.evaluate(one) for one in children(node.child_by_field_name("arguments"))]
    initialize(state, instance, declared, arguments)


def load_class(state: State, declared: JavaClass) -> Fields:
    """A class's static fields. Its static initializers run when they are first asked for."""
    if declared not in state.statics:
        outer = state.branch, state.is_certain, state.in_unused_helper
        state.enter_branch(is_certain=True)
        state.in_unused_helper = False
        fields = state.statics[declared] = Fields(state.branch)
        initializer = declared.static_initializer
        state.has_run.add(initializer)
        frame = Frame(declared.file, declared, None, initializer)
        try:
            _run(
                state,
                initializer,
                frame,
                lambda: _run_initializers(state, declared.static_initializers, fields),
            )
        except OutOfSteps:
            del state.statics[declared]
            raise
        finally:
            state.branch, state.is_certain, state.in_unused_helper = outer
    return state.statics[declared]


def instances_of(state: State, declared: JavaClass) -> list[Instance]:
    """The objects on which a method of a class may be called. If there is none yet, some are made up."""
    for one in state.index.subclasses(declared):
        load_class(state, one)
        is_made = any(instance.declared is one for instance in state.instances.get(one, ()))
        if not (is_made or one.is_abstract or one.constants):
            _make_up(state, one)
    return state.instances.get(declared, [])


def _make_up(state: State, declared: JavaClass) -> None:
    instance = allocate(state, declared, declared.file.source.place(declared.node))
    constructor = max(declared.methods[NEW], key=lambda one: len(one.parameters))
    invoke(state, constructor, instance, unknown_arguments(constructor.parameters))
