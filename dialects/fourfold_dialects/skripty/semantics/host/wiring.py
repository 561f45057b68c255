"""How a host puts its layers together: which hold in a script's top level, and in each kind of block."""

from collections.abc import Iterable, Iterator

from fourfold_dialects.core.host_program import HostProgram, HostResult, options_of
from fourfold_dialects.skripty.semantics.host import api
from fourfold_dialects.skripty.semantics.host.expressions import unread_expression
from fourfold_dialects.skripty.syntax.vocabulary.patterns import Expression
from fourfold_dialects.skripty.syntax.vocabulary.scopes import HostScope

_FOREIGN = "A part of this parser comes from code whose source is not at hand"


def top_level_scopes(program: HostProgram) -> frozenset[HostScope] | None:
    """The scopes in which a script may start. None if they are not known."""
    scopes = {call: HostScope(_layers(call)) for call in program.calls if _is_scope(call)}

    def known(value: object) -> list[HostScope | None]:
        return [scopes.get(one) if isinstance(one, HostResult) else None for one in api.flattened([value])]

    for call in program.calls:
        if call.name == "register" and len(call.arguments) == 2 and _is_scope_registration(call):
            titles = [one if _is_known_expression(one) else None for one in options_of(call.arguments[0])]
            for made, outer in scopes.items():
                if _may_be_same(made.arguments[1], call.receiver):
                    outer.inner += [(title, inner) for title in titles for inner in known(call.arguments[1])]
    parsers = [call for call in program.calls if api.made(call, api.BLOCK_PARSER)]
    roots = [scope for call in parsers for argument in call.arguments for scope in known(argument)]
    return frozenset(filter(None, roots)) if roots and all(roots) else None


def unread_parts(program: HostProgram) -> Iterator[Expression]:
    for call in program.calls:
        arguments = call.arguments[1:] if api.made(call, api.PARSER) else call.arguments
        is_assembly = any(api.made(call, kind) for kind in (api.PARSER, api.SCOPE, api.BLOCK_PARSER))
        if is_assembly and any(map(api.is_foreign, api.flattened(arguments))):
            yield unread_expression(call.place, _FOREIGN)


def _is_scope(call: HostResult) -> bool:
    return api.made(call, api.SCOPE) is not None and len(call.arguments) == 3


def _is_scope_registration(call: HostResult) -> bool:
    kinds = {*map(api.kind_of, api.flattened((call.receiver, call.arguments[1])))}
    return bool(kinds & {api.SCOPE_REGISTRY, api.SCOPE})


def _is_known_expression(value: object) -> bool:
    return isinstance(value, HostResult) and value.name in ("makeCallable", "makeConstant", "create")


def _may_be_same(first: object, second: object) -> bool:
    return first is second or not (
        api.made(first, api.SCOPE_REGISTRY) and api.made(second, api.SCOPE_REGISTRY)
    )


def _layers(scope: HostResult) -> frozenset[object] | None:
    layers: list[object] = []
    for parser in api.flattened((scope.arguments[0], scope.arguments[2])):
        made = api.made(parser, api.PARSER)
        if made is None:
            return None
        layers += api.flattened(made.arguments[1:])
    return frozenset(layers) if _are_layers(layers) else None


def _are_layers(values: Iterable[object]) -> bool:
    return all(
        api.kind_of(one) == api.LAYER
        and (not isinstance(one, HostResult) or one.name in api.SKRIPTY.names or api.made(one, api.LAYER))
        for one in values
    )
