"""The types of a host, and the names under which it registers them."""

from fourfold_dialects.core.diagnostics import Place, Related, quoted
from fourfold_dialects.core.host_program import UNREAD, HostProgram, HostResult, HostType, options_of
from fourfold_dialects.core.hosted import HostValue
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.skripty.semantics.host import api
from fourfold_dialects.skripty.semantics.host.diagnostics import HostDiagnostics
from fourfold_dialects.skripty.semantics.host.rules import INVALID_REGISTRATION, UNKNOWN_TYPE
from fourfold_dialects.skripty.syntax.vocabulary.patterns import ANY, STATEMENT, TITLE
from fourfold_dialects.skripty.syntax.vocabulary.simpleskript import SIMPLE_TYPES, SIMPLE_TYPES_CLASS

_BUILT_IN = {(api.TYPE, "VOID"): STATEMENT, ("ScopeEntry", "TYPE"): TITLE, ("", "VOID"): STATEMENT}


class Types:
    """Skripty tells types apart by identity. Here each has a name, and two of the same name are one."""

    def __init__(self, program: HostProgram, diagnostics: HostDiagnostics, annotated: frozenset[str]) -> None:
        self._diagnostics = diagnostics
        self._annotated = annotated  # the names that annotations use
        self._names: dict[object, str] = {}
        self._registered = {STATEMENT: STATEMENT, TITLE: TITLE}  # each name, and the first name of its type
        self._sure: dict[tuple[object, str], Place | None] = {}
        self._near_misses: dict[str, str] = {}  # fields that `registerTypes` passes over, with their types
        self.java_classes = {STATEMENT: "void", TITLE: "ScopeEntry"}
        # Whether every registration of a type has been seen.
        self.is_complete = not program.gaps and any(api.made(one, api.TYPE_SYSTEM) for one in program.calls)
        for call in program.calls:
            if call.name == "registerType" and len(call.arguments) == 2:
                self._register_one(call, *call.arguments)
            elif call.name == "registerTypes" and len(call.arguments) == 1:
                for literal in options_of(call.arguments[0]):
                    self._register_fields(call, literal)
            elif call.name not in api.SKRIPTY.names and call.owner not in api.SKRIPTY.names:
                kinds = map(api.kind_of, api.flattened(call.arguments))
                self.is_complete &= api.TYPE_SYSTEM not in kinds

        diagnostics.known_types.update(self._registered)

    def _register_one(self, call: HostResult, names: object, value: object) -> None:
        for name in options_of(names):
            if not isinstance(name, HostValue) or UNREAD in name.text:
                self.is_complete = False
            elif name is names:
                self._register(call, name.text, value, name.place)
            else:
                self._registered.setdefault(name.text, name.text)

    def _register_fields(self, call: HostResult, literal: object) -> None:
        if isinstance(literal, HostType) and literal.static_fields:
            for field in literal.static_fields():
                if field.type.rpartition(".")[2] == api.TYPE:
                    self._register(call, field.name.lower(), field.value, field.place)
                else:
                    self._near_misses[field.name.lower()] = field.type
        elif isinstance(literal, HostType) and literal.name == SIMPLE_TYPES_CLASS:
            self._registered.update({name: name for name in SIMPLE_TYPES})
        else:
            self.is_complete = False
        self._check_access(call, literal)

    def _check_access(self, call: HostResult, literal: object) -> None:
        fields = literal.static_fields() if isinstance(literal, HostType) and literal.static_fields else ()
        for field in fields:
            if field.type == api.TYPE and not field.is_public and self._diagnostics.applies_to(call):
                message = f"`registerTypes` throws, because {quoted(field.name)} is not public."
                self._diagnostics.add_at(field.place, INVALID_REGISTRATION, message)

    def _register(self, call: HostResult, name: str, value: object, place: Place) -> None:
        key = call.receiver, name
        is_repeated = key in self._sure or name in (STATEMENT, TITLE)
        if (
            call.is_certain
            and api.made(call.receiver, api.TYPE_SYSTEM)
            and self._diagnostics.applies_to(call)
        ):
            first = self._sure.setdefault(key, place)
            if is_repeated and (first != place or name in (STATEMENT, TITLE)):
                message = f"The type {quoted(name)} is registered already, so this throws."
                related = (Related(first, "It is first registered here"),) if first and first != place else ()
                self._diagnostics.add_at(place, INVALID_REGISTRATION, message, related=related)
        if not isinstance(value, HostResult):
            self._registered.setdefault(name, name)
            return
        first_name = self._names.setdefault(value, self._derived_name(value) or name)
        self._registered.setdefault(name, first_name)
        if value.name == "create" and len(value.arguments) == 1 and isinstance(value.arguments[0], HostType):
            # Two types of one name leave their class unknown.
            backing = value.arguments[0].name
            self.java_classes[first_name] = (
                backing if self.java_classes.get(first_name, backing) == backing else ""
            )

    def _derived_name(self, value: HostResult) -> str | None:
        """The name of a type that the host did not create itself."""
        if (value.owner, value.name) in _BUILT_IN:
            return _BUILT_IN[value.owner, value.name]
        if value.owner == SIMPLE_TYPES_CLASS:
            return value.name.lower()
        if value.name == "listOf":
            item = self.name_of(value.receiver)
            return ANY if item == ANY else f"list<{item}>"
        if value.name in ("resolve", "parse") and len(value.arguments) == 1:
            text = api.text_of(value.arguments[0])
            return ANY if text is None or UNREAD in text else self.canonical(text)
        return None

    def name_of(self, value: object) -> str:
        """The name of a `SkriptType`, or `ANY`."""
        if not isinstance(value, HostResult):
            return ANY
        if name := self._names.get(value) or self._derived_name(value):
            return name
        if value.name == "create":
            backing = next((one.name for one in value.arguments if isinstance(one, HostType)), "")
            name = (value.variable or backing or "value").lower()
        elif value.name.isupper():
            name = value.name.lower()
        else:
            return ANY
        self._diagnostics.known_types.add(name)
        # An annotation may know this type by a name whose registration was not seen.
        unseen = self._annotated - self._registered.keys()
        return name if self.is_complete or not unseen or name in self._annotated else ANY

    def names_of(self, value: object) -> list[str]:
        return list(dict.fromkeys(map(self.name_of, api.flattened([value])))) or [ANY]

    def canonical(self, name: str) -> str:
        if name.startswith("list<") and name.endswith(">"):
            return f"list<{self.canonical(name[5:-1])}>"
        return self._registered.get(name, name)

    def checked(self, name: str, place: Place, is_used: bool, may_be_list: bool) -> str:
        """The name of an annotation's type. One that is reported gives way to what was likely meant."""
        is_list = may_be_list and name.startswith("list<") and name.endswith(">")
        item = name[5:-1] if is_list else name
        if item in self._registered or not self.is_complete:
            return self.canonical(name)
        close = nearest(item, self._registered)
        if not (is_used or close):
            return name
        when = "starts" if is_used else "registers this class"
        message = f"No type {quoted(item)} is registered, so the host throws when it {when}."
        if declared := self._near_misses.get(item):
            message += f" `registerTypes` takes only fields of the type `SkriptType`, not `{declared}`."
        elif item.startswith("list<"):
            message += " Only `@Inputs` can name a list. Register the list as a type of its own."
        elif close:
            message += f" Did you mean `{close}`?"
        self._diagnostics.add_at(place, UNKNOWN_TYPE, message, severity=None if is_used else "warning")
        return self.canonical(close) if close and not is_list else ANY
