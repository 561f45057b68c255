"""The names that a C program installs into the language that it embeds."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from fourfold.hosts.c_index import Call, Function, Index, operands
from fourfold_dialects.core.hosted import HostName, HostValue, Installer, Installers

if TYPE_CHECKING:
    from tree_sitter import Node

_MAX_OWNERS = 16  # the depth of objects inside objects, which may hold each other in a cycle
_DISABLED_CODE = re.compile(r"(?:\w+ = )?\w+\(.*\)[,;]$", re.MULTILINE)


class _Installation(NamedTuple):
    name: HostValue
    node: "Node"
    within: Function | None
    target: str | None  # the C expression for the object; None for a scope
    value: str = ""  # the C expression for what is installed
    callback: str | None = None  # the C function behind it


def read_names(path: str, text: str, installers: Installers) -> list[HostName]:
    """In the order of the file. The `owner` of a member of a member is dotted, as in `whcl.example`."""
    if not any(word in text for word in (*installers.calls, *installers.table_entries)):
        return []
    return _Reader(Index(path, text), installers).names()


class _Reader:
    def __init__(self, index: Index, installers: Installers) -> None:
        self.index = index
        self.source = index.source
        self.installers = installers
        self.calls = dict(installers.calls)
        # The object that a wrapper names in its own body, where its callers do not pass one.
        self.fixed_targets: dict[str, str] = {}
        self.installed_tables: set[int] = set()
        self.holders: dict[tuple[str, str], _Installation] = {}

    def names(self) -> list[HostName]:
        self.find_wrappers()
        found = [one for call in self.index.calls for one in self.installations(call)]
        for values in self.index.assigned.values():
            for table in values:
                if table.type == "initializer_list" and table.id not in self.installed_tables:
                    found += self.entries(table, None, "", macros_only=True)
        for one in found:
            if one.value:
                self.holders.setdefault((one.within.name if one.within else "", one.value), one)
        names = (
            HostName(one.name.text, one.name.place, self.doc(one), one.callback is not None, self.owner(one))
            for one in found
            if one.name.text
        )
        return sorted(dict.fromkeys(names), key=lambda name: name.place.start)

    def find_wrappers(self) -> None:
        """A function or macro that passes a parameter on as the name installs names too."""
        for macro in self.index.macros:
            body = re.sub(r"\\\r?\n", " ", self.source.of(macro.node.child_by_field_name("value")))
            if any(word in body for word in self.calls):
                inner = Index("", f"void macro(){{ {body};\n}}")
                for call in inner.calls:
                    self.add_wrapper(macro, call, inner)
        for call in self.index.calls:
            if call.within:
                self.add_wrapper(call.within, call, self.index)

    def add_wrapper(self, wrapper: Function, call: Call, index: Index) -> None:
        def parameter(position: int | None) -> int | None:
            argument = call.argument(position)
            text = index.source.of(index.bare(argument)) if argument else None
            return wrapper.parameters.index(text) if text in wrapper.parameters else None

        inner = self.calls.get(call.name)
        if inner is None or wrapper.name in self.calls or (name := parameter(inner.name)) is None:
            return
        target = call.argument(inner.target)
        if target and parameter(inner.target) is None and not self.is_scope(index, target, call.within):
            self.fixed_targets[wrapper.name] = index.source.of(index.bare(target))
        elif call.name in self.fixed_targets:
            self.fixed_targets[wrapper.name] = self.fixed_targets[call.name]
        self.calls[wrapper.name] = Installer(
            name, parameter(inner.target), parameter(inner.value), inner.kind
        )

    def is_scope(self, index: Index, target: "Node", within: Function | None) -> bool:
        return index.is_null(target) or index.callee(index.value_of(target, within)) in self.installers.scopes

    def installations(self, call: Call) -> Iterator[_Installation]:
        index = self.index
        installer = self.calls.get(call.name)
        if installer is None or (named := call.argument(installer.name)) is None:
            return
        target = self.fixed_targets.get(call.name)
        if (into := call.argument(installer.target)) and not self.is_scope(index, into, call.within):
            target = self.source.of(index.bare(into))
        if installer.kind == "table":
            table = index.value_of(named, call.within)
            self.installed_tables.add(table.id)
            yield from self.entries(table, call.within, target)
        elif name := index.string(named, call.within, self.installers.string_makers):
            value = call.argument(installer.value)
            if value and index.is_null(value):
                return  # this unsets the name
            written = self.source.of(value and index.bare(value))
            callback = written if installer.kind == "callback" else self.callback(value, call.within)
            yield _Installation(name, call.node, call.within, target, written, callback)

    def callback(self, value: "Node | None", within: Function | None) -> str | None:
        made = value and self.index.value_of(value, within)
        if made is None or self.index.callee(made) not in self.installers.function_makers:
            return None
        return "".join(map(self.source.of, operands(made.child_by_field_name("arguments"))[1:2]))

    def entries(
        self, table: "Node", within: Function | None, target: str | None, macros_only: bool = False
    ) -> Iterator[_Installation]:
        for entry in operands(table) if table.type == "initializer_list" else ():
            if self.index.callee(entry) in self.installers.table_entries:
                fields = operands(entry.child_by_field_name("arguments"))
            elif entry.type == "initializer_list" and not macros_only:
                fields = [field.child_by_field_name("value") or field for field in operands(entry)]
            else:
                continue
            if len(fields) > 1 and (name := self.index.string(fields[0], within, {})):
                yield _Installation(name, entry, within, target, callback=self.source.of(fields[1]))

    def owner(self, member: _Installation) -> str | None:
        """What scripts call the object that gets a name, found from where that object is itself installed."""
        path: list[str] = []
        while member.target is not None and len(path) < _MAX_OWNERS:
            function = member.within
            position, known = self.installers.entry_points.get(function.name if function else "", (0, ""))
            if function and known and function.parameters[position : position + 1] == [member.target]:
                return ".".join([known, *path])
            holder = self.holders.get((function.name if function else "", member.target))
            if holder is None:
                return ".".join(path)
            path.insert(0, holder.name.text)
            member = holder
        return ".".join(path) or None

    def doc(self, one: _Installation) -> str:
        function = self.index.functions.get(one.callback or "")
        comments = (
            self.index.comment_above(one.node) or self.index.comment_beside(one.node),
            self.index.comment_above(function.node) if function else "",
        )
        return "\n\n".join(comment for comment in comments if comment and not _DISABLED_CODE.match(comment))
