"""The members that can follow a receiver."""

from collections import Counter
from collections.abc import Iterable
from functools import cache

from fourfold_dialects.core.facts import Kind, Suggestion
from fourfold_dialects.cwal.ide.completion import MAX_NAMES, best_first
from fourfold_dialects.cwal.ide.members import RowLabel, definition_doc, functions_among, is_open
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.display import parameter_texts
from fourfold_dialects.cwal.semantics.flow.member_index import function_literal, key_of
from fourfold_dialects.cwal.semantics.flow.suspicions import Held, MissingMember
from fourfold_dialects.cwal.semantics.frames import own_nodes, place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import COMPUTED, PROTOTYPE, UNKNOWN, BuiltinObject, Scalar
from fourfold_dialects.cwal.syntax.ir import WRITTEN, Member, Property, Use

# Builtin members take one rank for each type, from the rank that is named here on.
_OWN, _INHERITED, _BUILTIN, _LIKELY, _POSSIBLE, _POSSIBLE_BUILTIN = 0, 1, 2, 40, 41, 42
_COMMONEST_TYPES = ("string", "array", "object")


def member_suggestions(
    model: SemanticModel, receivers: Held, label: RowLabel, prefix: str = "", typed: Member | None = None
) -> list[Suggestion]:
    """A receiver's own members come first. `typed` is the member under the cursor, if there is one."""
    completer = _Completer(model, label, prefix.lower(), typed)
    known = receivers - {UNKNOWN}
    completer.add_known(known)
    if typed is not None:
        completer.add_host_members(typed)
    if is_open(receivers):
        completer.add_possible()
    elif any(model.program.flow.heap.has_own(each, COMPUTED) for each in known):
        completer.add_defined_anywhere()  # keys that are computed are most likely the script's own words
    if typed is not None and typed.usage is WRITTEN:
        completer.add_awaited(known)
    return list(completer.found.values())


class _Completer:
    def __init__(self, model: SemanticModel, label: RowLabel, prefix: str, typed: Member | None) -> None:
        self.model = model
        self.label = label
        self.prefix = prefix
        self.typed = typed
        self.index = model.program.flow.members
        self.is_long = False
        self.found: dict[str, Suggestion] = {}

    def add_known(self, receivers: Held) -> None:
        values, builtins = self.model.values, self.model.builtins
        depths = values.names(receivers)
        # The type of most receivers comes first, and each type before those that it inherits from.
        counts = Counter(receiver.kind for receiver in receivers)
        kinds = [each.kind for each in values.chain(receivers) if type(each) is BuiltinObject]
        kinds.sort(key=lambda kind: (-counts[kind], -len(builtins.lineage(kind)), kind))
        for name in self._fitting(depths):
            owner = next((kind for kind in kinds if kind in builtins.owners.get(name, ())), None)
            if name in self.index.definitions and not (owner and self._is_builtin(receivers, name)):
                self._add_defined(name, _INHERITED if depths[name] else _OWN, receivers)
            elif owner:
                self._add_builtin(builtins.own_members(owner)[name], _BUILTIN + kinds.index(owner))
            else:
                self.found[name] = Suggestion(name, "property")
        if any(type(each) is not Scalar and each.kind != "entry" for each in receivers):
            key = builtins.language.prototype_key
            self.found.setdefault(key, Suggestion(key, "property", rank=_BUILTIN + len(kinds)))

    def _fitting(self, names: Iterable[str]) -> list[str]:
        """The client asks again as the word grows, so a long list may be cut short and go without details."""
        fitting, owners = best_first(names, self.prefix), self.model.builtins.owners
        defined = [name for name in fitting if name not in owners]
        self.is_long = len(defined) > MAX_NAMES
        return [*defined[:MAX_NAMES], *(name for name in fitting if name in owners)]

    def _is_builtin(self, receivers: Held, name: str) -> bool:
        info = self.model.values.member(receivers, name)
        return info is None or not info.definitions

    def add_host_members(self, typed: Member) -> None:
        owner = getattr(typed.base, "name", None)
        for name, installed in self.model.external.members.items():
            for member in installed:
                if owner and (member.owner or "").rpartition(".")[2] == owner:
                    kind: Kind = "method" if member.is_function else "property"
                    self.found.setdefault(name, Suggestion(name, kind, f"host {kind}", member.doc))

    def add_possible(self) -> None:
        """An unknown value may have anything. What the script does with it elsewhere tells what is likely."""
        builtins, used = self.model.builtins, self.add_defined_anywhere()
        kinds = [kind for kind, builtin in builtins.types.items() if not builtin.noun.startswith("`")]
        likely = [kind for kind in kinds if used and used <= builtins.members(kind).keys()]
        for position, kind in enumerate(dict.fromkeys((*likely, *_COMMONEST_TYPES, *kinds))):
            for row in builtins.own_members(kind).values():
                self._add_builtin(row, _LIKELY if kind in likely else _POSSIBLE_BUILTIN + position)

    def add_defined_anywhere(self) -> set[str]:
        """The answer is the members that the same variable is asked for elsewhere."""
        used = self._used_on_same_variable()
        for name in used:
            self.found.setdefault(name, Suggestion(name, "property", rank=_LIKELY))
        for name in self._fitting(self.index.definitions):
            owners = (each.owner for each in self.index.definitions[name] if type(each) is Property)
            is_likely = bool(used) and any(not used.isdisjoint(owner.properties) for owner in owners)
            self._add_defined(name, _LIKELY if is_likely else _POSSIBLE, None)
        return used

    def _used_on_same_variable(self) -> set[str]:
        base = self.typed.base if self.typed else None
        if type(base) is not Use:
            return set()
        uses = {use for use in base.scope.frame.uses.get(base.name, ()) if use.binding is base.binding}
        nodes = (node for unit in {use.unit for use in uses} for node in own_nodes(unit))
        members = (node for node in nodes if type(node) is Member and node is not self.typed)
        return {name for member in members if member.base in uses and (name := key_of(member))}

    def add_awaited(self, receivers: Held) -> None:
        """An assignment may well be to a member that is read elsewhere, and that nothing sets yet."""
        for file in self.model.program.index.files.values():
            for node, suspicion in file.suspects.items():
                is_missing = type(suspicion) is MissingMember and not receivers.isdisjoint(
                    suspicion.receivers
                )
                if is_missing and type(node) is Member and node.name and node is not self.typed:
                    self.found.setdefault(node.name, Suggestion(node.name, "property", "not set yet"))

    def _add_defined(self, name: str, rank: int, receivers: Held | None) -> None:
        definitions = self.index.definitions[name]
        if name in self.found or name == PROTOTYPE or (len(definitions) == 1 and self.typed in definitions):
            return
        kind: Kind = "method" if self.index.is_method(name) else "property"
        suggestion = self.found[name] = Suggestion(name, kind, rank=rank)
        if self.is_long or receivers is None:
            return
        if len(definitions) > 1 and (info := self.model.values.member(receivers, name)):
            definitions = set(info.definitions) or definitions
        first = min(definitions, key=place_of)
        literal = function_literal(first.value) if type(first) is Property else None
        held = frozenset({literal}) if literal else self.model.values.read(receivers, name)
        methods = functions_among(held)
        detail = (
            f"({', '.join(parameter_texts(methods[0]))})" if methods else self.model.values.describe(held)
        )
        kind = "method" if methods else "property"
        self.found[name] = suggestion._replace(
            kind=kind, detail=detail.replace("`", ""), doc=definition_doc(first)
        )

    def _add_builtin(self, row: Row, rank: int) -> None:
        if row.name not in self.found and not row.name.startswith(("operator", "__")):
            self.found[row.name] = _builtin_suggestion(row, self.label, rank)


@cache
def _builtin_suggestion(row: Row, label: RowLabel, rank: int) -> Suggestion:
    return Suggestion(row.name, "method" if row.is_function else "property", label(row), row.doc, rank=rank)
