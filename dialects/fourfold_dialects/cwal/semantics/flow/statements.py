"""The constraints of declarations, assignments, results and imports, and of a value that escapes."""

from typing import TYPE_CHECKING

from fourfold_dialects.cwal.semantics.call_graph import Edge
from fourfold_dialects.cwal.semantics.flow.member_flow import write_member
from fourfold_dialects.cwal.semantics.frames import last_statement, scopes_out
from fourfold_dialects.cwal.semantics.values import (
    ESCAPES,
    ITEMS,
    RECEIVERS,
    THROWN,
    UNKNOWN,
    AbstractValue,
    Loaded,
    Made,
    drop_call_string,
    without_context,
)
from fourfold_dialects.cwal.syntax.ir import (
    BLOCK,
    FUNCTION,
    LOOP,
    THROW,
    YIELDS,
    Call,
    Declare,
    Function,
    Import,
    Member,
    Return,
    Scope,
    Store,
    Use,
)

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.value_flow import ValueFlow


def initialise(flow: "ValueFlow", declaration: Declare) -> None:
    if declaration not in flow.wanted:
        return
    if declaration.value is not None or declaration.kind != "parameter":
        flow.add_all(declaration, flow.due(declaration, flow.evaluate, declaration.value, declaration.scope))
    function = declaration.scope
    if declaration.kind == "capture" and type(function) is Function and function.using:
        flow.add_all(declaration, flow.read((function.using, declaration.name)))


def assign(flow: "ValueFlow", store: Store) -> None:
    target, scope = store.target, store.scope
    if type(target) is Member:
        write_member(flow, store, target)
        return
    for variable in flow.variables(target) if type(target) is Use else (None,):
        if variable is None:
            flow.escape(flow.containers(flow.evaluate, store.value, scope))
        elif flow.is_wanted(variable):
            values = flow.due(variable, flow.evaluate, store.value, scope)
            flow.add_all(
                variable, values if variable.scope.frame is scope.frame else map(drop_call_string, values)
            )


def give_result(flow: "ValueFlow", result: Return) -> None:
    target, scope, is_exported = result.target, result.scope, leaves_program(result)
    if result.to is THROW:
        for value in flow.held(result.value, scope):
            if value.kind == "exception" or value is UNKNOWN:
                flow.write(THROWN, value)
            else:
                flow.escape([value])  # it becomes the message of an exception
    elif target is not None and not is_passed_over(result) and (is_exported or flow.is_wanted(target)):
        values = list(flow.due(target, flow.evaluate, result.value, scope))
        flow.add_all(target, values)
        if is_exported:
            flow.escape(values)


def load(flow: "ValueFlow", site: Import) -> None:
    files = [(flow.index.files[path], call) for path, call in site.targets if path in flow.index.files]
    frames = dict.fromkeys(file.frame for file, _ in files)
    flow.graph.replace(site, [Edge(frame, (site,), site.direct) for frame in frames])
    if site in flow.wanted and not (files and site.is_complete):
        flow.write(site, UNKNOWN)
    for file, call in files if site in flow.wanted else ():
        for value in flow.read_node(file.frame.scope):
            flow.write(site, Loaded(without_context(value), call, site) if call else drop_call_string(value))


def propagate_escape(flow: "ValueFlow", value: AbstractValue) -> None:
    """What a container holds escapes where it is stored. This does the rest."""
    if (value, ESCAPES) not in flow.values:
        flow.remove((value, ESCAPES))
        return
    flow.read((value, ESCAPES))
    if type(value) is Function:
        for parameter in value.parameters:
            flow.write(parameter, UNKNOWN)
        flow.write((value, RECEIVERS), UNKNOWN)
        flow.write((Made(value, "array"), ITEMS), UNKNOWN)
        flow.escape(flow.containers(flow.read_node, value))
    else:
        flow.escape(flow.heap.prototypes(value))


def destination(result: Return) -> Scope | None:
    if result.to is FUNCTION:
        return result.scope.frame.scope
    flag = YIELDS if result.to is BLOCK else LOOP
    return None if result.to is THROW else next((s for s in scopes_out(result.scope) if s.flags & flag), None)


def is_passed_over(result: Return) -> bool:
    """Whether it counts only at the end of its block, and does not stand there."""
    target, unit = result.target, result.unit
    is_inline = target is not None and target.outer is not None and target.unit is unit
    return result.if_last and not is_inline and unit is not last_statement(unit.parent)


def leaves_program(result: Return) -> bool:
    """Whether it is the result of a file that we do not see imported, and may be meant as a module's."""
    frame, value = result.scope.frame, result.value
    if frame.enclosing_scope is not None or result.to is not FUNCTION or not frame.file.is_entry:
        return False
    # A script that ends in `main()` exports nothing.
    return not (
        result.if_last and type(value) is Call and type(value.callee) is not Function and not value.constructs
    )
