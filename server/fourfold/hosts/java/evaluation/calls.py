"""Method calls, `new` and method references: into the program, into the JDK, or out to a library."""

import re
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from fourfold.hosts.java.declarations import (
    JavaClass,
    Method,
    children,
    comment_above,
    field_spelling,
    simple_name,
    spelling,
    type_name,
)
from fourfold.hosts.java.evaluation.invocation import (
    allocate,
    best_overloads,
    in_frame,
    initialize,
    instances_of,
    invoke,
    run_lambda,
)
from fourfold.hosts.java.evaluation.names import enclosing_scopes, read_target
from fourfold.hosts.java.evaluation.reflection import Annotation, class_method, enum_method, object_method
from fourfold.hosts.java.evaluation.state import Function, Instance, State
from fourfold.hosts.java.jdk import collections, regexes, texts
from fourfold.hosts.java.values import (
    Builder,
    ClassName,
    Collection,
    Entry,
    Thrown,
    Unmodelled,
    for_each_option,
    unknown,
)
from fourfold_dialects.core.host_program import NEW, UNREAD, HostResult, HostType, options_of
from fourfold_dialects.core.hosted import HostValue

if TYPE_CHECKING:
    from tree_sitter import Node

# Calls that only look at their arguments, or keep them in a collection that is not followed.
_HARMLESS = re.compile(
    r"print(ln|f)?|assert\w+|equals|toString|format|valueOf|contains\w*|hash\w*|isNull|nonNull"
    r"|log|trace|debug|info|warn(ing)?|error|fine|severe|of(Nullable)?|put(IfAbsent)?|add"
)
_BEING_FILLED = "<collection>"
_FUNCTION_METHODS = re.compile(r"andThen|compose|and|or|negate|toString|hashCode|equals|getClass")


def method_call(state: State, node: "Node") -> object:
    name, target = field_spelling(node, "name"), node.child_by_field_name("object")
    receiver = read_target(state, target) if target else None
    arguments = [state.evaluate(one) for one in children(node.child_by_field_name("arguments"))]
    if target is None:
        return _unqualified(state, node, name, arguments)
    if target.type == "super" and state.frame.owner:
        for parent in state.index.parents(state.frame.owner):
            if methods := best_overloads(state, state.index.methods(parent, name), arguments):
                return _invoke_any(state, node, methods, state.frame.this, arguments)
        return _library_call(state, node, name, state.frame.this, arguments)
    return call(state, node, receiver, name, arguments)


def _unqualified(state: State, node: "Node", name: str, arguments: Sequence[object]) -> object:
    if _BEING_FILLED in state.frame.variables and name in ("add", "addAll", "put", "putAll"):
        return call(state, node, state.frame.variables[_BEING_FILLED], name, arguments)
    for owner, this, _ in enclosing_scopes(state):
        if state.index.methods(owner, name) or (this and owner.components and name in owner.fields):
            return call(state, node, this or ClassName(owner.name, owner), name, arguments)
    file = state.frame.file
    for owner in state.index.static_imports(name, file):
        if state.index.methods(owner, name):
            return call(state, node, ClassName(owner.name, owner), name, arguments)
    if name in file.imports:
        return call(state, node, ClassName(file.imports[name].split(".")[-2], None), name, arguments)
    around = state.frame.owner
    if around and around.constants and name in ("values", "valueOf"):
        return call(state, node, ClassName(around.name, around), name, arguments)
    return call(state, node, state.frame.this or unknown(), name, arguments)


def _invoke_any(
    state: State, node: "Node", methods: Sequence[Method], this: Instance | None, arguments: Sequence[object]
) -> object:
    state.call_sites.append((node, methods[0]))
    try:
        return state.either([partial(invoke, state, method, this, arguments) for method in methods])
    finally:
        state.call_sites.pop()


def call(state: State, node: "Node", receiver: object, name: str, arguments: Sequence[object]) -> object:
    options = [one for one in options_of(receiver) if one is not None] or [unknown()]
    return state.either([partial(_call_on, state, node, one, name, arguments) for one in options])


def _call_on(state: State, node: "Node", receiver: object, name: str, arguments: Sequence[object]) -> object:
    if isinstance(receiver, Function) and not _FUNCTION_METHODS.fullmatch(name):
        return apply(state, receiver, arguments)
    if isinstance(receiver, Instance | ClassName) and receiver.declared:
        if name == NEW:
            return _instantiate(state, node, receiver.declared, arguments)
        methods = [one for one in state.index.methods(receiver.declared, name) if one.body]
        if methods := best_overloads(state, methods, arguments):
            return _invoke_any(
                state, node, methods, receiver if isinstance(receiver, Instance) else None, arguments
            )
    if isinstance(receiver, HostResult) and (targets := _possible_targets(state, receiver, name, arguments)):
        if name in state.library_names and not receiver.type:
            _library_call(state, node, name, receiver, arguments)
        return state.either([partial(invoke, state, method, this, arguments) for method, this in targets])
    try:
        return _jdk_call(state, node, receiver, name, arguments)
    except Unmodelled:
        return _library_call(state, node, name, receiver, arguments)
    except Thrown:
        return state.throw()


def _possible_targets(
    state: State, receiver: HostResult, name: str, arguments: Sequence[object]
) -> list[tuple[Method, Instance]]:
    """The program's methods that a call on an unknown object may reach, going by its declared type."""
    if state.is_callback or state.detour > 1:
        return []
    # An interface of a large application can have hundreds of classes.
    if state.is_remote and not any(method.name == name for method in state.relevant):
        return []
    if receiver.type:
        owners = list(filter(None, [state.resolve(receiver.type)]))
    elif receiver.name in state.library_names:
        return []
    else:
        named = (one for one in state.relevant if one.name == name and one.takes(len(arguments)))
        owners = sorted({one.owner for one in named}, key=lambda one: (one.file.path, one.node.start_byte))
    return [
        (method, this)
        for owner in owners
        for this in list(instances_of(state, owner))
        for method in best_overloads(state, state.index.methods(this.declared, name), arguments)
        if method.body
    ]


def _jdk_call(state: State, node: "Node", receiver: object, name: str, arguments: Sequence[object]) -> object:
    place, branch = state.place(node), state.branch
    match receiver, name, *arguments:
        case HostValue(text), *_:
            return for_each_option(
                lambda *one: texts.string_method(text, name, one, place, branch), arguments
            )
        case Collection() as collection, *_:
            return collections.collection_method(state, collection, name, arguments)
        case Builder() as builder, *_:
            state.has_widened |= builder.branch < branch and not builder.text.endswith(UNREAD)
            return texts.builder_method(builder, name, arguments, place, branch)
        case regexes.JavaPattern() as pattern, "matcher", HostValue(text):
            return regexes.JavaMatcher(pattern.source, text)
        case regexes.JavaMatcher() as matcher, *_:
            return regexes.matcher_method(matcher, name, arguments, place)
        case Entry(key, value), "getKey" | "getValue":
            return key if name == "getKey" else value
        case Annotation() as annotation, str() if name in annotation.elements:
            return annotation.elements[name]
        case Instance() as instance, *_:
            return object_method(state, instance, name, arguments, place)
        case HostType(declaration=JavaClass() as declared), "newInstance", *_:
            return _instantiate(state, node, declared, arguments)
        case HostType() as literal, *_:
            return class_method(state, literal, name, arguments, place)
        case ClassName("EnumSet"), "allOf", HostType(declaration=JavaClass() as declared):
            return collections.static_method(
                state, "List", "of", [enum_method(state, declared, "values", ())]
            )
        case ClassName(declared=JavaClass() as declared), *_:
            return enum_method(state, declared, name, arguments)
        case ClassName(owner), *_:
            try:
                return collections.static_method(state, owner, name, arguments)
            except Unmodelled:
                return for_each_option(
                    lambda *one: texts.static_method(owner, name, one, place, branch), arguments
                )
    raise Unmodelled


def _library_call(
    state: State, node: "Node", name: str, receiver: object, arguments: Sequence[object]
) -> object:
    owner = receiver.name if isinstance(receiver, ClassName) else ""
    result = HostResult(name, owner, None if owner else receiver, arguments, state.place(node))
    is_known = (owner if name == NEW else name) in state.library_names
    if not is_known:
        _escape(state, name, receiver, arguments)
    if state.is_callback or not (
        is_known or any(isinstance(one, HostResult | Collection | Instance) for one in arguments)
    ):
        return result
    result.is_certain, result.in_unused_helper = state.is_certain, state.in_unused_helper
    # To parse a script is no part of the set-up, and in other code a name like `create` means nothing.
    if is_known and (owner or name != "parse") and not state.detour:
        state.library_calls += 1
        state.step_limit = state.step_ceiling
        result.doc = comment_above(_outermost_call(state, node)) if len(arguments) == 2 and not owner else ""
    if is_known or not _HARMLESS.fullmatch(name):
        state.calls.append(result)
    return result


def _outermost_call(state: State, node: "Node") -> "Node":
    """For a call in a helper, the call of the helper."""
    for site, callee in reversed(state.call_sites):
        if not any(simple_name(one.type) in ("String", "Pattern") for one in callee.parameters):
            break
        node = site
    return node


def _escape(state: State, name: str, receiver: object, arguments: Sequence[object]) -> None:
    """Code that is not followed may change what it gets, and call the lambdas."""
    for value in (receiver, *arguments):
        for option in options_of(value):
            if isinstance(option, Collection) and not _HARMLESS.fullmatch(name) and name != NEW:
                option.forget()
            elif isinstance(option, Builder) and not _HARMLESS.fullmatch(name):
                option.text = UNREAD
            elif isinstance(option, Instance) and option is not receiver and not _HARMLESS.fullmatch(name):
                _forget_settings(state, option)
            elif isinstance(option, Function) and option is not receiver:
                state.apply(option, [HostResult(receiver=receiver)], False)


def _forget_settings(state: State, instance: Instance) -> None:
    """A library can fill an object's fields by reflection, as from a file of settings."""
    for name, value in instance.fields.values.items():
        field = state.index.field(instance.declared, name)
        if field and not field.is_final and isinstance(value, HostValue | int):
            instance.fields.values[name] = unknown(field.type)


def creation(state: State, node: "Node") -> object:
    arguments = [state.evaluate(one) for one in children(node.child_by_field_name("arguments"))]
    name, last = type_name(node.child_by_field_name("type")), children(node)[-1]
    if last.type == "class_body" and collections.is_collection(simple_name(name)) and not state.resolve(name):
        return _filled(state, _call_on(state, node, ClassName(simple_name(name), None), NEW, arguments), last)
    declared = state.frame.file.class_of(last) if last.type == "class_body" else state.resolve(name)
    return _call_on(state, node, ClassName(simple_name(name), declared), NEW, arguments)


def _filled(state: State, collection: object, body: "Node") -> object:
    """A collection that is written as `new HashMap<>() {{ put(…); }}`."""
    frame = state.frame.snapshot()
    frame.variables[_BEING_FILLED] = collection
    for block in children(body):
        in_frame(state, frame, partial(state.execute, block if block.type == "block" else None))
    return collection


def _instantiate(state: State, node: "Node", declared: JavaClass, arguments: Sequence[object]) -> Instance:
    instance = allocate(state, declared, state.place(node))
    initialize(state, instance, declared, arguments)
    if not declared.name and not state.is_callback and not state.detour:
        state.closures.append(instance)
    return instance


def function(state: State, node: "Node") -> object:
    target = read_target(state, children(node)[0]) if node.type == "method_reference" else None
    made = Function(state.place(node), node, state.frame.snapshot(), target)
    if not state.is_callback and not state.detour:
        state.closures.append(made)
    return made


def apply(state: State, callee: object, arguments: Sequence[object]) -> object:
    """Call a lambda, a method reference, or an object with one method."""
    if isinstance(callee, Instance):
        methods = [one for name, own in callee.declared.methods.items() for one in own if name != NEW]
        fitting = best_overloads(state, methods, arguments)
        return invoke(state, fitting[0], callee, arguments) if len(fitting) == 1 else unknown()
    if not isinstance(callee, Function):
        return unknown()
    callee.has_run = True
    if callee.node.type == "lambda_expression":
        return run_lambda(state, callee, arguments)
    name = spelling(callee.node.children[-1])
    name, receiver = NEW if name == "new" else name, callee.target
    if isinstance(receiver, ClassName) and name != NEW and arguments and _is_unbound(state, receiver, name):
        receiver, *arguments = arguments
    return in_frame(
        state, callee.creator.snapshot(), lambda: call(state, callee.node, receiver, name, arguments)
    )


def _is_unbound(state: State, owner: ClassName, name: str) -> bool:
    """Whether `Owner::name` takes its receiver as the first argument."""
    if owner.declared:
        return not any(method.is_static for method in state.index.methods(owner.declared, name))
    return (
        not re.fullmatch(r"valueOf|of|create|parse\w*|for\w+|is[A-Z]\w+|format|join", name)
        or name == "isEmpty"
    )
