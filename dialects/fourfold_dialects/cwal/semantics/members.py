"""What a path such as `a.b.c` holds, and where its members are set."""

from collections.abc import Collection, Sequence

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.cwal.semantics.frames import entries_at, latest, scopes_out
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.value_flow import AbstractValue, without_context
from fourfold_dialects.cwal.syntax.ir import THIS, Function, Member, Object, Store


def resolve(model: SemanticModel, offset: int, path: Sequence[str]) -> Collection[AbstractValue]:
    """The functions and objects that a name, and members of it, can hold at an offset."""
    if not path:
        return ()
    flow, here = model.program.flow, model.scope_at(offset)
    if path[0] == "this":
        found = flow.evaluate(THIS, here.frame)
    else:
        local = next(filter(None, (latest(entries_at(s, path[0], offset)) for s in scopes_out(here))), None)
        variables = [local] if local else flow.assumed(here.frame, path[0])
        found = {value for variable in variables for value in flow.read(variable)}
    for name in path[1:]:
        found = flow.members(found, name)
    return found


def functions_among(values: Collection[AbstractValue]) -> list[Function]:
    functions = {allocation for allocation in map(without_context, values) if type(allocation) is Function}
    return sorted(functions, key=lambda f: (f.frame.file.path, f.unit.locate(f.start)))


def member_origins(
    model: SemanticModel, owners: Collection[AbstractValue], name: str
) -> list[tuple[Object | Store, Member]]:
    flow = model.program.flow
    found = {
        origin for allocation in flow.prototype_chain(owners) for origin in flow.origins(allocation, name)
    }
    return sorted((origin for origin in found if origin[1].end > origin[1].start), key=origin_place)


def origin_place(origin: tuple[Object | Store, Member]) -> Place:
    node, key = origin
    return Place(node.scope.frame.file.path, *node.unit.span(key.start, key.end))
