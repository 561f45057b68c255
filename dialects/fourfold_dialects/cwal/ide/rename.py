"""Why a rename may miss a use, or change what a program does. Where that is not sure, it is refused."""

import os
import re
from collections.abc import Mapping
from functools import cached_property

from fourfold_dialects.core.diagnostics import Place, quoted
from fourfold_dialects.core.facts import Name
from fourfold_dialects.cwal.ide.exposure import JSON_HOOKS, Exposure, Reason
from fourfold_dialects.cwal.ide.members import (
    is_written,
    members,
    name_of,
    occurrence_of,
    receivers_of,
    same_member,
)
from fourfold_dialects.cwal.semantics.flow.member_index import Occurrence
from fourfold_dialects.cwal.semantics.flow.suspicions import Held
from fourfold_dialects.cwal.semantics.frames import (
    OPEN,
    FunctionInfo,
    place_of,
    scopes_out,
)
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import (
    ESCAPES,
    NULLISH,
    PROTOTYPE,
    UNKNOWN,
    AbstractValue,
    BuiltinObject,
    EnumEntry,
)
from fourfold_dialects.cwal.syntax.ir import (
    DOT,
    ENUM_VALUE,
    USING,
    WRITTEN,
    Declare,
    Literal,
    Member,
    Object,
    Use,
)


class RenameGuard:
    """It holds for one state of a program. `neighbours` are all files of the project, by their paths."""

    def __init__(self, model: SemanticModel, neighbours: Mapping[str, SemanticModel]) -> None:
        self.model = model
        self.neighbours = neighbours
        self.values = model.values
        self._by_spelling: dict[str, Reason | None] = {}

    @cached_property
    def exposure(self) -> Exposure:
        return Exposure(self.model)

    def refuse(self, name: Name) -> str | None:
        model = self.model
        member = occurrence_of(model, name)
        if name in model.names(*name.place[1:]):
            reasons = (self._variable(node, member) for node in model.nodes_of(name))
            reason = next(filter(None, reasons), None)
        elif member is not None and _is_variable_too(model, member):
            reason = Reason("it is also the variable that is declared at {}", name.place)
        else:
            reason = self._member(member) if member else None
        if reason is None:
            return None
        return f"Cannot rename {quoted(name.text)}: {reason.text.replace('{}', self._where(reason.place))}."

    def _where(self, place: Place) -> str:
        line = f"line {self.neighbours[place.path].text.line_of(place.start) + 1}"
        return line if place.path == self.model.path else f"{os.path.basename(place.path)} {line}"

    def _variable(self, node: Use | Declare, member: Occurrence | None) -> Reason | None:
        place = place_of(node)
        if place in self.exposure.spelt:
            return Reason("its name is turned into a string at {}", place)
        if isinstance(node, Use):
            return self._in_shown_source(place)
        if member is not None and (reason := self._as_member_too(member)):
            return reason
        if node.kind == "capture" and self.exposure.bound_names_read:
            return Reason(
                "the names bound to a function are read as keys at {}", self.exposure.bound_names_read[0]
            )
        is_shared = node.is_global or node.scope.declaration_scope is node.scope.frame.file.frame.scope
        return (
            self._in_shown_source(place)
            or self._in_evaluated_text(node.name)
            or self._seen_by_unseen_code(node)
            or self._untied_use(node.name)
            or (self._unfollowed_importer(node.name) if is_shared else None)
        )

    def _as_member_too(self, member: Occurrence) -> Reason | None:
        """A name that `using` binds, or that `object -scope` declares, is also the key of a property.

        The two are renamed together. That cannot be done for a shorthand, as in `using(x)`.
        """
        for other in same_member(self.model, member) if name_of(member).after else ():
            if other is not member:
                return Reason("it is also a member, which is used at {}", place_of(other))
        return self._member(member)

    def _seen_by_unseen_code(self, declaration: Declare) -> Reason | None:
        home = declaration.scope.declaration_scope
        for site in self.exposure.unseen_code:
            if (
                declaration.is_global
                or home in scopes_out(site.scope)
                or home.frame in _under(site.scope.frame)
            ):
                return Reason("code that Fourfold cannot see runs at {}, and may use it", place_of(site))
        return None

    def _untied_use(self, name: str) -> Reason | None:
        """A function whose callers we do not know may find any variable of this name."""
        program = self.model.program
        frames = () if name in self.model.external else program.index.free_in.get(name, ())
        places = [
            place_of(use)
            for frame in frames
            if not frame.sealed
            and frame.enclosing_scope
            and (frame.reaching.flags & OPEN or not frame.reaching.flags)
            for use in frame.free[name]
            if not program.search.bindings(use) and not self.model.is_text(use.scope)
        ]
        text = "the function at {} may find it on the call stack, and its callers are not known"
        return Reason(text, min(places)) if places else None

    def _member(self, member: Occurrence) -> Reason | None:
        name, place = member.name or "", place_of(member)
        if is_special(name):
            return Reason("the interpreter looks for the member at {} by this very name", place)
        if name not in self._by_spelling:
            self._by_spelling[name] = self._unsure_spelling(name)
        holders = self.values.holders(member) - {UNKNOWN}
        if not holders and isinstance(member, Member):
            return self._by_spelling[name]
        return (
            self._as_builtin(member, holders)
            or self._by_spelling[name]
            or self._exposed(holders, name, place)
            or self._as_entry(member)
            or self._in_shown_source(place)
        )

    def _as_builtin(self, member: Occurrence, holders: Held) -> Reason | None:
        """Only a key of a literal is sure to hide a builtin from the start."""
        name = member.name or ""
        for holder in holders:
            is_own = type(holder) is Object and name in holder.properties
            if not is_own and any(
                self.model.builtins.row(each.kind, name) for each in self.values.chain([holder])
            ):
                verb = "is" if all(type(each) is BuiltinObject for each in holders) else "may be"
                return Reason(f"the member at {{}} {verb} a builtin", place_of(member))
        return None

    def _unsure_spelling(self, name: str) -> Reason | None:
        """What holds for every member of a name."""
        for other in sorted(self.values.occurrences(name), key=place_of):
            is_unsure = UNKNOWN in self.values.holders(other) or not receivers_of(self.model, other) - NULLISH
            if is_unsure and is_written(self.model, other):
                return Reason("Fourfold cannot tell which value's member is meant at {}", place_of(other))
        if name in self.model.program.index.free_in:
            for other in sorted(self.values.occurrences(name), key=place_of):
                if isinstance(other, Member) and other.base is USING and other.usage is WRITTEN:
                    return Reason("what is set at {} is a variable in later calls", place_of(other))
        for site in self.exposure.unseen_code:
            return Reason("code that Fourfold cannot see runs at {}, and may use it", place_of(site))
        return self._in_evaluated_text(name) or self._unfollowed_importer(name)

    def _exposed(self, holders: Held, name: str, place: Place) -> Reason | None:
        heap = self.model.program.flow.heap
        reasons = [
            reason
            for (value, key), reason in self.exposure.keys.items()
            if key in (None, name)
            and (value in holders or not holders.isdisjoint(heap.copied_from(value, name)))
        ]
        if reasons:
            return min(reasons, key=lambda reason: (reason.place, reason.text))
        copies = (value for value in self._escaped if not holders.isdisjoint(heap.copied_from(value, name)))
        if any(map(self.values.escapes, holders)) or any(copies):
            return Reason("the value that has it at {} reaches code that Fourfold cannot see", place)
        return None

    @cached_property
    def _escaped(self) -> list[AbstractValue]:
        keys = self.model.program.flow.values
        return [key[0] for key in keys if type(key) is tuple and key[-1] is ESCAPES]

    def _as_entry(self, member: Occurrence) -> Reason | None:
        """An enum's entry that is given no value wraps its own name."""
        if isinstance(member, Member):
            return None
        if member.owner.kind != "enum" or type(member.value) is not Literal or member.value.value is not None:
            return None
        entry = EnumEntry(member)
        reads = [each for each in self.values.occurrences("value") if entry in receivers_of(self.model, each)]
        reads += [
            each for each in same_member(self.model, member) if getattr(each, "access", DOT) is ENUM_VALUE
        ]
        return (
            Reason("its value is its name, which is read at {}", min(map(place_of, reads))) if reads else None
        )

    def _in_shown_source(self, place: Place) -> Reason | None:
        for function, site in self.exposure.shown_sources:
            if function.path == place.path and function.start <= place.start < function.end:
                return Reason("it stands in a function whose source text is asked for at {}", site)
        return None

    def _in_evaluated_text(self, name: str) -> Reason | None:
        word = _word(name)
        for place in self.exposure.texts if self.exposure.evaluations else ():
            text = self.neighbours[place.path].text.value
            match = word.search(text, place.start, place.end)
            # A string that is itself an occurrence, such as the key in `o['name']`, is renamed with the rest.
            if match and not self._is_occurrence(place._replace(start=match.start(), end=match.end()), name):
                reason = "the text at {} holds the word, and this program runs text as code"
                return Reason(reason, place._replace(start=match.start()))
        return None

    def _is_occurrence(self, place: Place, name: str) -> bool:
        model = self.neighbours[place.path]
        found = (*model.names(place.start, place.end), *members(model, place.start, place.end))
        return any(each.place == place for each in found)

    def _unfollowed_importer(self, name: str) -> Reason | None:
        """A file that loads one that we cannot name may be loading this one."""
        for _, other in sorted(self.neighbours.items()):
            sites = [site for site in other.file.imports if site.loads and not site.is_complete]
            if sites and other.program is not self.model.program and _word(name).search(other.text.value):
                text = "{} loads a file that Fourfold cannot tell, and uses a name like this one"
                return Reason(text, min(map(place_of, sites)))
        return None


def _is_variable_too(model: SemanticModel, member: Occurrence) -> bool:
    place = place_of(member)
    return any(name.place == place and name.role == "declaration" for name in model.names(*place[1:]))


def is_special(name: str) -> bool:
    return (
        name in (PROTOTYPE, *JSON_HOOKS)
        or name.startswith("__")
        or re.search(r"^operator\W|\Woperator$", name) is not None
    )


def refuse_member_name(model: SemanticModel, name: Name, text: str) -> str | None:
    """Why no value that has the member, or that it is looked up on, can have it under another name."""
    member, values = occurrence_of(model, name), model.values
    if is_special(text):
        return f"{quoted(text)} has a meaning of its own to the interpreter."
    receivers = (
        {each for other in same_member(model, member) for each in receivers_of(model, other)}
        if member
        else set()
    )
    family = {heir for receiver in receivers - {UNKNOWN} for heir in values.family(receiver)}
    if info := values.member(family, text):
        what = "a member" if info.definitions else "a builtin member"
        return f"Cannot rename {quoted(name.text)}: a value that has it already has {what} {quoted(text)}."
    return None


def _under(start: FunctionInfo) -> set[FunctionInfo]:
    """The functions whose names a lookup from this one may find."""
    found, pending = set[FunctionInfo](), [start]
    while pending:
        frame = pending.pop()
        around = [frame.enclosing_scope.frame] if frame.escapes and frame.enclosing_scope else []
        callers = [site.scope.frame for edge in frame.callers for site in edge.sites]
        fresh = set() if frame.sealed else {*around, *callers} - found
        found |= fresh
        pending += fresh
    return found


def _word(name: str) -> re.Pattern[str]:
    """In a string, a word may follow an escape such as `\\n`, whose letter is no word."""
    return re.compile(rf"(?:(?<![\w\\])|(?<=\\\w)){re.escape(name)}(?!\w)")
