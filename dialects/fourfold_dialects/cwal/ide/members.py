"""The members of objects that the script builds, or that the host installs."""

import re
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.facts import Suggestion
from fourfold_dialects.core.hosted import HostName
from fourfold_dialects.core.prose import Code, Explanation, Link, Passage, paragraph
from fourfold_dialects.cwal.semantics.display import doc_comment, parameter_texts
from fourfold_dialects.cwal.semantics.frames import entries_at, latest, scopes_out
from fourfold_dialects.cwal.semantics.value_flow import AbstractValue, without_context
from fourfold_dialects.cwal.syntax.ir import THIS, Call, Function, Member, Object, Store

if TYPE_CHECKING:
    from fourfold_dialects.cwal.document import CwalDocument

_MAX_PATH_LENGTH = 200


def resolve(document: "CwalDocument", offset: int, path: Sequence[str]) -> Collection[AbstractValue]:
    """The functions and objects that a name, and members of it, can hold at an offset."""
    if not path:
        return ()
    flow, here = document.program.flow, document.scope_at(offset)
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


def suggestions(document: "CwalDocument", offset: int, path: Sequence[str]) -> list[Suggestion]:
    flow, found = document.program.flow, {}
    owners = resolve(document, offset, path)
    for name in sorted(
        {name for allocation in flow.prototype_chain(owners) for name in flow.keys(allocation)}
    ):
        if not name[:1].isdigit():
            methods = functions_among(flow.members(owners, name))
            detail = f"({', '.join(parameter_texts(methods[0]))})" if methods else ""
            docs = (doc_comment(node, key.start) for node, key in _origins(document, owners, name))
            found[name] = Suggestion(name, "method" if methods else "property", detail, next(docs, ""))
    for name, installed in document.external.members.items():
        for member in installed:
            if path and member.owner == ".".join(path) and name not in found:
                kind = "method" if member.is_function else "property"
                found[name] = Suggestion(
                    name, "method" if member.is_function else "property", f"host {kind}", member.doc
                )
    return list(found.values())


def _origins(
    document: "CwalDocument", owners: Collection[AbstractValue], name: str
) -> list[tuple[Object | Store, Member]]:
    flow = document.program.flow
    found = {
        origin for allocation in flow.prototype_chain(owners) for origin in flow.origins(allocation, name)
    }
    return sorted((origin for origin in found if origin[1].end > origin[1].start), key=_place)


def _place(origin: tuple[Object | Store, Member]) -> Place:
    node, key = origin
    return Place(node.scope.frame.file.path, *node.unit.span(key.start, key.end))


class MemberAt:
    """The member that is named at an offset."""

    def __init__(self, document: "CwalDocument", offset: int) -> None:
        self.document = document
        self.name = self.owner_name = ""
        self.start = self.end = offset
        self.owners: Collection[AbstractValue] = ()
        low = max(offset - _MAX_PATH_LENGTH, 0)
        for match in re.compile(document.dotted_path).finditer(
            document.text.value, low, offset + _MAX_PATH_LENGTH
        ):
            path = match[0].split(".")[: match[0].count(".", 0, max(offset - match.start(), 0)) + 1]
            if match.start() <= offset <= match.end() and len(path) > 1:
                self.owner_name, self.name = path[-2:]
                self.end = match.start() + len(".".join(path))
                self.start = self.end - len(self.name)
                self.owners = resolve(document, offset, path[:-1])
        for node in document.nodes(offset, offset):
            if type(node) is Object:
                for key in node.properties:
                    start, end = node.unit.span(key.start, key.end)
                    if start <= offset <= end and start < end:
                        self.name, self.start, self.end, self.owners = key.name, start, end, [node]
            member = node.callee if type(node) is Call else None
            if type(node) is Call and type(member) is Member and member.name:
                start, end = node.unit.span(member.start, member.end)
                if start <= offset <= end and start < end:
                    self.name, self.start, self.end = member.name, start, end
                    self.owner_name = getattr(member.base, "name", None) or self.owner_name
                    self.owners = document.program.flow.evaluate(member.base, node.scope.frame)
        if self.name and any(
            t.kind in ("comment", "string") and t.start < self.start < t.end
            for t in document.tokens(offset, offset)
        ):
            self.name = ""

    def origins(self) -> list[tuple[Object | Store, Member]]:
        return _origins(self.document, self.owners, self.name)

    def installed(self) -> list[HostName]:
        members = self.document.external.members.get(self.name, ())
        return [
            member for member in members if (member.owner or "").rpartition(".")[2] in (self.owner_name, "")
        ]

    def functions(self) -> list[Function]:
        return functions_among(self.document.program.flow.members(self.owners, self.name))


def definitions(document: "CwalDocument", offset: int) -> list[Place]:
    member = MemberAt(document, offset)
    return [*map(_place, member.origins())] or [installed.place for installed in member.installed()]


def explain(document: "CwalDocument", offset: int) -> Explanation | None:
    member = MemberAt(document, offset)
    passages: list[Passage] = []
    if origins := member.origins():
        methods = member.functions()
        title = member.name + (f"({', '.join(parameter_texts(methods[0]))})" if methods else "")
        passages.append(
            paragraph("method " if methods else "property ", Code(title), " at ", Link(_place(origins[0])))
        )
        doc = doc_comment(origins[0][0], origins[0][1].start)
    elif installed := member.installed():
        place, doc = installed[0].place, installed[0].doc
        passages.append(
            paragraph(Code(member.name), " is a member that the host program installs at ", Link(place), ".")
        )
    else:
        return None
    return Explanation(member.start, member.end, (*passages, paragraph(doc)) if doc else tuple(passages))
