"""Members that a value lacks, and uses of a member that it does not allow."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Related, quoted
from fourfold_dialects.core.rules import ASSIGN_TO_CONST, UNKNOWN_MEMBER, Example, Rule
from fourfold_dialects.cwal.checks.certainty import is_optional, is_sure
from fourfold_dialects.cwal.checks.did_you_mean import (
    has_same_words,
    is_likely_typo,
    is_no_word,
    mistyped,
    nearest_of,
    with_spelling,
)
from fourfold_dialects.cwal.checks.reporting import capitalised, diagnostic_at
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.flow.member_index import Occurrence
from fourfold_dialects.cwal.semantics.flow.near_names import is_typing_error
from fourfold_dialects.cwal.semantics.flow.suspicions import ChangedInLoop, EnumChanged, Held, MissingMember
from fourfold_dialects.cwal.semantics.frames import place_of, scopes_out
from fourfold_dialects.cwal.semantics.members import label_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import NULLISH, UNKNOWN, Instance
from fourfold_dialects.cwal.syntax.ir import (
    BASE,
    CALLED,
    SUBCOMMAND,
    THIS,
    WRITTEN,
    Call,
    Function,
    Located,
    Member,
    Object,
    Property,
    Store,
    Use,
)

CALLBACK_THIS = Rule(
    "callback-this",
    "warning",
    "`this` in a builtin's callback is not the object of the method around it.",
    "A builtin such as `eachIndex` or `sort` gives its callback a `this` of its own, often the array. "
    "Keep the outer `this` in a variable, and use that in the callback.",
    (
        Example(
            "s2",
            "const o = {log: [], add: proc(list){\n  list.eachIndex(proc(v){ this.log.push(v) });\n}};\n"
            "o.add([1]);\n",
            "const o = {log: [], add: proc(list){\n  const self = this;\n"
            "  list.eachIndex(proc(v){ self.log.push(v) });\n}};\no.add([1]);\n",
        ),
    ),
)
UNCALLED_METHOD = Rule(
    "uncalled-method",
    "warning",
    "A method is used as a number without being called.",
    "`length` is a method, not a property as in JavaScript. Without the call, the operator gets the "
    "function itself, so a comparison gives the same answer whatever the length is.",
    (
        Example("s2", "const a = [1];\nprint(0 < a.length);\n", "const a = [1];\nprint(0 < a.length());\n"),
        Example("whcl", "decl a array 1\necho (0 < a.length)\n", "decl a array 1\necho (0 < [a.length])\n"),
    ),
)
CHANGED_DURING_LOOP = Rule(
    "changed-during-loop",
    "error",
    "An object is changed while a `foreach` visits its properties.",
    "The interpreter refuses to set or remove any property until the loop ends, even one that exists. "
    "Loop over a list of the keys instead.",
    (
        Example(
            "s2",
            "const o = {a: 1};\nforeach(o => k, v){ o[k] = v + 1 }\n",
            "const o = {a: 1};\nforeach(@o.propertyKeys() => k){ o[k] = o[k] + 1 }\n",
        ),
    ),
)
RULES = (CALLBACK_THIS, UNCALLED_METHOD, CHANGED_DURING_LOOP)

_COMMENT_LINE = r"(?m)^[ \t]*(?:#|//).*"


class MemberChecks:
    def __init__(self, model: SemanticModel) -> None:
        self.model = model
        self.values = model.values
        self._index = model.program.flow.members
        self._names: dict[Held, set[str]] = {}

    def missing(self, member: Member, suspicion: MissingMember) -> Diagnostic | None:
        name, (receivers, is_closed) = member.name or "", suspicion
        if name in self.model.external.members or not (name[0].isalpha() or name[0] == "_"):
            return None
        if any(member in readers for readers in self._misspelt.values()):
            return None  # the definition is blamed
        known = receivers - {UNKNOWN}
        if is_closed and (diagnostic := self._in_callback(member, known)):
            return diagnostic
        if known and known <= NULLISH:
            return self._on_nothing(member, known) if is_closed else None
        known -= NULLISH
        is_defined = name in self._index.definitions or name in self.model.builtins.owners
        is_enum = is_closed and all(value.kind == "enum" for value in known)
        fails = is_enum or member.usage is CALLED or member.usage is BASE
        is_certain = is_closed and fails and is_sure(self.model, member.base, member.scope, known)
        is_certain = is_certain and (is_enum or not is_optional(self.model, member))
        if is_defined and not is_certain:
            return None
        habit = self._habit(member, known)
        if not (is_certain or habit or self._resembles(name)[1]):
            return None
        spelling = None if habit else self._spelling(name, known)
        is_typo = not is_defined and self._is_typo(member, spelling, is_closed)
        if not (is_certain or habit or is_typo):
            return self._on_unknown(member, known) if not is_closed or not known else None
        if is_typo and spelling and len(known) > 1:
            # The other values that the receiver may hold would only lengthen the message.
            known = frozenset(each for each in known if self.values.member({each}, spelling)) or known
        diagnostic = diagnostic_at(
            member,
            UNKNOWN_MEMBER,
            f"{self._subject(known)} has no {self._what(member, is_enum)} {quoted(name)}.",
            *self._made_here(known),
            severity="error" if is_enum and is_certain else None,
            is_typo=is_typo and is_typing_error(name, spelling or ""),
        )
        if habit and " " in habit:
            return diagnostic._replace(message=f"{diagnostic.message} {habit}")
        return with_spelling(diagnostic, habit or spelling)

    def misspelt_definitions(self) -> Iterator[Diagnostic]:
        for definition, readers in self._misspelt.items():
            if definition.scope.frame.file is self.model.file:
                meant = readers[0].name or ""
                message = (
                    f"Nothing reads {quoted(definition.name or '')}, but {quoted(meant)} is read from the "
                    "same value, which lacks it."
                )
                note = Related(place_of(readers[0]), f"{quoted(meant)} is read here")
                yield with_spelling(
                    diagnostic_at(definition, UNKNOWN_MEMBER, message, note, is_typo=True), meant
                )

    def misspelt_special_keys(self) -> Iterator[Diagnostic]:
        """The interpreter reads a key such as `__new` by itself, so no read in the script shows the typo."""
        for name, key in self.model.program.flow.mistyped_special_keys():
            definitions = self._index.definitions.get(name, ())
            # `_new` may well be a private name of the script's own.
            if has_same_words(name, key) or not is_likely_typo(name, key):
                continue
            for definition in definitions if self._count(name) == len(definitions) else ():
                is_blamed = definition in self._misspelt or self.model.is_text(definition.scope)
                if definition.scope.frame.file is self.model.file and not is_blamed:
                    message = f"Nothing reads {quoted(name)}."
                    yield with_spelling(diagnostic_at(definition, UNKNOWN_MEMBER, message, is_typo=True), key)

    @cached_property
    def _misspelt(self) -> dict[Occurrence, list[Member]]:
        """The definitions whose name stands nowhere else, each with the reads of what it was meant to be."""
        found: dict[Occurrence, list[Member]] = {}
        for name, meant in sorted(self._index.near.pairs):
            if len(self._index.occurrences[name]) > 1 or name not in self._index.definitions:
                continue
            (definition,) = self._index.definitions[name]
            if not (is_typing_error(name, meant) and is_likely_typo(name, meant)) or self.model.is_text(
                definition.scope
            ):
                continue
            # Where each of the two is written once, the read is as likely the typo, and it is what fails.
            if self._count(name) == 1 < self._count(meant) and (readers := self._lacking(definition, meant)):
                found.setdefault(definition, readers)
        return found

    def _lacking(self, definition: Occurrence, name: str) -> list[Member]:
        """The reads of a name from a value that has the definition's member in its place."""
        values = self.values
        owners = (
            {definition.owner}
            if isinstance(definition, Property)
            else values.receivers(definition) - {UNKNOWN}
        )
        heirs = {heir for owner in owners for heir in values.family(owner)}
        lacking = {heir for heir in heirs if values.member({heir}, name) is None}
        reads = (
            each
            for each in self._index.occurrences[name]
            if type(each) is Member and each.usage is not WRITTEN
        )
        return (
            sorted((each for each in reads if lacking & values.receivers(each)), key=place_of)
            if lacking
            else []
        )

    def _subject(self, receivers: Held) -> str:
        labels = {label_of(value) for value in receivers}
        makers = {label_of(value.maker if type(value) is Instance else value) for value in receivers}
        has_own_members = all(value.kind in ("object", "enum", "function") for value in receivers)
        if has_own_members and len(makers) == 1 and (label := max(labels)):
            return quoted(label)
        return capitalised(self.values.describe(receivers, with_items=False))

    def _what(self, member: Member, is_enum: bool) -> str:
        return "method" if member.usage is CALLED else "entry" if is_enum else "property"

    def _made_here(self, receivers: Held) -> list[Related]:
        makers = {value.maker if type(value) is Instance else value for value in receivers}
        if len(makers) != 1 or not isinstance(maker := makers.pop(), Function | Object) or not maker.named_by:
            return []
        return [Related(place_of(maker.named_by), f"{quoted(maker.named_by.label)} is made here")]

    def _habit(self, member: Member, receivers: Held) -> str | None:
        if member.usage is not CALLED or is_optional(self.model, member):
            return None
        kinds = sorted({value.kind for value in receivers})
        return next(
            filter(None, (self.model.builtins.habit(kind, member.name or "") for kind in kinds)), None
        )

    def _spelling(self, name: str, receivers: Held) -> str | None:
        if receivers not in self._names:
            names = self._names[receivers] = {self.model.builtins.language.prototype_key}
            for holder in self.values.chain(receivers):
                names.update(self.values.own_names(holder))
        return nearest_of(name, self._names[receivers]) if receivers else None

    def _is_typo(self, member: Member, spelling: str | None, is_closed: bool) -> bool:
        """A name that the script also writes in a string, or as a variable, may come from there."""
        name = member.name or ""
        if spelling is None:
            return False
        if not (
            is_likely_typo(name, spelling)
            or (is_closed and len(name) == 2 and len(spelling) == 3 and is_typing_error(name, spelling))
        ):
            return False
        # A comment may tell of an optional property, but hardly of one that has the words of another.
        count = self._count(name, in_comments=not has_same_words(name, spelling))
        return count <= len(self._index.occurrences[name]) and (count == 1 or is_typing_error(name, spelling))

    def _on_unknown(self, member: Member, known: Held) -> Diagnostic | None:
        """What we cannot see may have any member, but hardly a typing error for one that we know."""
        name = member.name or ""
        if len(self._index.occurrences[name]) > 1 or self.model.fragment:
            return None
        spelling = self._resembles(name)[0]
        if not (spelling and is_likely_typo(name, spelling)):
            return None
        # An object of the script, whose keys are computed, most likely has the script's own words as keys.
        is_own_word = known and spelling in self._index.definitions
        if not (is_typing_error if is_own_word else is_no_word)(name, spelling):
            return None
        is_method = spelling in self.model.builtins.owners or self._index.is_method(spelling)
        if self._count(name) > 1 or (member.access is SUBCOMMAND and not is_method):
            return None
        message = f"Nothing defines a {self._what(member, False)} {quoted(name)}."
        return with_spelling(diagnostic_at(member, UNKNOWN_MEMBER, message, is_typo=True), spelling)

    def _resembles(self, name: str) -> tuple[str | None, bool]:
        """The member for which a name is a typing error, and whether it is close to any at all."""
        key, known = (name, self.model.external), self._index.spellings
        if key not in known:
            tables = self._index.definitions, self._outside_names
            spelling = mistyped(name, tables[0]) or mistyped(name, tables[1])
            known[key] = spelling, bool(spelling or any(nearest_of(name, table) for table in tables))
        return known[key]

    @cached_property
    def _outside_names(self) -> Collection[str]:
        builtins = self.model.builtins
        return {*builtins.owners, *self.model.external.members, builtins.language.prototype_key, "value"}

    def _count(self, name: str, in_comments: bool = True) -> int:
        """How often a word stands in the program, also in its strings."""
        word = re.compile(rf"{re.escape(name)}(?!\w)")
        texts = (file.text.value for file in self.model.program.index.files.values())
        return sum(
            not text[max(hit.start() - 1, 0) : hit.start()].isalnum()
            for text in (each if in_comments else re.sub(_COMMENT_LINE, "", each) for each in texts)
            for hit in word.finditer(text)
        )

    def _on_nothing(self, member: Member, receivers: Held) -> Diagnostic | None:
        if not is_sure(self.model, member.base, member.scope, receivers):
            return None
        held, what = self.values.describe(receivers), self._what(member, False)
        message = f"The value here is always {held}, so it has no {what} {quoted(member.name or '')}."
        return diagnostic_at(member, UNKNOWN_MEMBER, message)

    def _in_callback(self, member: Member, receivers: Held) -> Diagnostic | None:
        frame = member.scope.frame
        if member.base is not THIS or frame.enclosing_scope is None or not frame.callers:
            return None
        builtins: list[Row] = []
        for edge in frame.callers:
            site = edge.sites[0]
            callees = self.values.callees(site) if type(site) is Call else []
            if not callees or not all(type(callee) is Row and callee.calls for callee in callees):
                return None
            builtins += [callee for callee in callees if type(callee) is Row]
        outer = self.values.of(THIS, frame.enclosing_scope)
        if self.values.member(outer, member.name or "") is None:
            return None
        is_itself = receivers == {frame.scope}
        held = "the callback itself" if is_itself else self.values.describe(receivers, with_items=False)
        message = (
            f"In a callback of {quoted(min(row.name for row in builtins))}, `this` is {held}, which has no "
            f"{quoted(member.name or '')}. Keep the outer `this` in a variable, and use that here."
        )
        return diagnostic_at(member, CALLBACK_THIS, message)

    def uncalled(self, member: Member, methods: Held) -> Diagnostic | None:
        name = quoted(member.name or "")
        diagnostic = diagnostic_at(member, UNCALLED_METHOD, f"{name} is a method, not a number. Call it.")
        takes_nothing = all(
            all(each.is_optional for each in method.positional) if type(method) is Row
            else type(method) is Function and not method.parameters
            for method in methods
        )  # fmt: skip
        if takes_nothing and not self.model.builtins.language.command_key:
            fix = Fix(f"Call {name}", (Edit(diagnostic.end, diagnostic.end, "()"),))
            return diagnostic._replace(fixes=(fix,)) if self._ends_in_name(diagnostic) else diagnostic
        return diagnostic

    def _ends_in_name(self, diagnostic: Diagnostic) -> bool:
        return self.model.text.value[diagnostic.end : diagnostic.end + 1] not in ("'", '"', "]")

    def enum_changed(self, node: Located, suspicion: EnumChanged) -> Diagnostic | None:
        target = _changed_member(node)
        if type(target) is Member and not is_sure(self.model, target.base, node.scope, suspicion.enums):
            return None
        message = f"{self._subject(suspicion.enums)} is an enum, so its entries cannot be changed."
        if not any(map(label_of, suspicion.enums)):
            message = "The entries of an enum cannot be changed."
        return diagnostic_at(target, ASSIGN_TO_CONST, message, *self._made_here(suspicion.enums))

    def changed_in_loop(self, node: Located, suspicion: ChangedInLoop) -> Diagnostic | None:
        subject, loop = suspicion.loop.subject, suspicion.loop
        uses = loop.frame.uses.get(subject.name, ()) if type(subject) is Use else ()
        if any(use.mode == "write" and loop in scopes_out(use.scope) for use in uses):
            return None  # by then it may hold another object
        start = place_of(suspicion.loop)
        message = (
            "This changes the object whose properties the `foreach` around it is visiting. "
            "Loop over a list of its keys instead."
        )
        note = Related(start._replace(end=start.start + 1), "The loop is here")
        return diagnostic_at(node, CHANGED_DURING_LOOP, message, note)


def _changed_member(node: Located) -> Located:
    target = node.target if type(node) is Store else None
    return target if type(target) is Member and target.end > target.start else node
