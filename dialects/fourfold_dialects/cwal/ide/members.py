"""The members of objects that the script builds, or that the host installs."""

import re
from collections.abc import Collection, Sequence

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.facts import Suggestion
from fourfold_dialects.core.hosted import HostName
from fourfold_dialects.core.prose import Code, Explanation, Link, Passage, paragraph
from fourfold_dialects.cwal.semantics.display import doc_comment, parameter_texts
from fourfold_dialects.cwal.semantics.members import functions_among, member_origins, origin_place, resolve
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.value_flow import AbstractValue
from fourfold_dialects.cwal.syntax.ir import Call, Function, Member, Object, Store

_MAX_PATH_LENGTH = 200


def known_members(model: SemanticModel, offset: int, path: Sequence[str]) -> list[Suggestion]:
    flow, found = model.program.flow, {}
    owners = resolve(model, offset, path)
    for name in sorted(
        {name for allocation in flow.prototype_chain(owners) for name in flow.keys(allocation)}
    ):
        if not name[:1].isdigit():
            methods = functions_among(flow.members(owners, name))
            detail = f"({', '.join(parameter_texts(methods[0]))})" if methods else ""
            docs = (doc_comment(node, key.start) for node, key in member_origins(model, owners, name))
            found[name] = Suggestion(name, "method" if methods else "property", detail, next(docs, ""))
    for name, installed in model.external.members.items():
        for member in installed:
            if path and member.owner == ".".join(path) and name not in found:
                kind = "method" if member.is_function else "property"
                found[name] = Suggestion(
                    name, "method" if member.is_function else "property", f"host {kind}", member.doc
                )
    return list(found.values())


class MemberAt:
    """The member that is named at an offset."""

    def __init__(self, model: SemanticModel, offset: int) -> None:
        self.model = model
        self.name = self.owner_name = ""
        self.start = self.end = offset
        self.owners: Collection[AbstractValue] = ()
        low = max(offset - _MAX_PATH_LENGTH, 0)
        for match in re.compile(model.dotted_path).finditer(model.text.value, low, offset + _MAX_PATH_LENGTH):
            path = match[0].split(".")[: match[0].count(".", 0, max(offset - match.start(), 0)) + 1]
            if match.start() <= offset <= match.end() and len(path) > 1:
                self.owner_name, self.name = path[-2:]
                self.end = match.start() + len(".".join(path))
                self.start = self.end - len(self.name)
                self.owners = resolve(model, offset, path[:-1])
        for node in model.nodes(offset, offset):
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
                    self.owners = model.program.flow.evaluate(member.base, node.scope.frame)
        if self.name and model.is_in_text(self.start):
            self.name = ""

    def origins(self) -> list[tuple[Object | Store, Member]]:
        return member_origins(self.model, self.owners, self.name)

    def installed(self) -> list[HostName]:
        members = self.model.external.members.get(self.name, ())
        return [
            member for member in members if (member.owner or "").rpartition(".")[2] in (self.owner_name, "")
        ]

    def functions(self) -> list[Function]:
        return functions_among(self.model.program.flow.members(self.owners, self.name))


def definitions(model: SemanticModel, offset: int) -> list[Place]:
    member = MemberAt(model, offset)
    return [*map(origin_place, member.origins())] or [installed.place for installed in member.installed()]


def explain(model: SemanticModel, offset: int) -> Explanation | None:
    member = MemberAt(model, offset)
    passages: list[Passage] = []
    if origins := member.origins():
        methods = member.functions()
        title = member.name + (f"({', '.join(parameter_texts(methods[0]))})" if methods else "")
        passages.append(
            paragraph(
                "method " if methods else "property ", Code(title), " at ", Link(origin_place(origins[0]))
            )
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
