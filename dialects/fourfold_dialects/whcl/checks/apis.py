"""The optional APIs of `whcl`: those that are unknown, not installed, or called in a way that they lack."""

import re
from collections.abc import Iterable, Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, listed, quoted
from fourfold_dialects.core.rules import UNKNOWN_MEMBER, Example, Rule
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.cwal.checks.did_you_mean import with_spelling
from fourfold_dialects.cwal.checks.reporting import diagnostic_at
from fourfold_dialects.cwal.semantics.flow.suspicions import Watched
from fourfold_dialects.cwal.semantics.frames import own_nodes, place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import TESTED, WRITTEN, Call, Literal, Member
from fourfold_dialects.whcl.syntax.command_table import APIS, MODULES

UNKNOWN_API = Rule(
    "unknown-api",
    "warning",
    "`whcl.install-api` is given a name that it does not know.",
    "It throws an exception for any name but those of the standard APIs and of the modules that are "
    "compiled into the interpreter. If your build has a module of that name, list it under `globals`.",
    (Example("whcl", "whcl.install-api jsno\n", "whcl.install-api json\n"),),
)
API_NOT_INSTALLED = Rule(
    "api-not-installed",
    "warning",
    "An optional API is used, but no script installs it.",
    "`whcl.json`, `whcl.fs` and their kin exist only after `whcl.install-api` has named them. Fourfold "
    "looks in this file and in those that imports tie to it. If the embedding program installs the API, "
    "list it under `globals`, as in `whcl.json`.",
    (
        Example(
            "whcl",
            "echo [whcl.json.stringify 1]\n",
            "whcl.install-api json\necho [whcl.json.stringify 1]\n",
        ),
    ),
)

_INSTALLED_WITH = {"require": ("os", "fs", "PathFinder", "Script")}
_CODE_LINE = r"(?m)^\ufeff?(?=[ \t]*[^#\s\ufeff])"


def installed_apis(model: SemanticModel) -> set[str] | None:
    """What any file of the program installs. None if that may be anything."""
    names = set[str]()
    for member in model.values.occurrences("install-api"):
        calls = (node for node in own_nodes(member.unit) if type(node) is Call)
        call = next((call for call in calls if member in (call.callee, call.subcommand)), None)
        if call is None:
            return None
        for argument in call.arguments[1:] if member is call.subcommand else call.arguments:
            if not (type(argument) is Literal and isinstance(argument.value, str)):
                return None
            names.update((argument.value, *_INSTALLED_WITH.get(argument.value, ())))
    return names


def _is_supplied(model: SemanticModel, name: str) -> bool:
    """Whether the settings list an API, or name a host program, which can install any from C."""
    external = model.external
    return bool(external.host.settings.get("hosts")) or not {name, f"whcl.{name}"}.isdisjoint(
        external.configured
    )


def check_names(model: SemanticModel, watched: Watched) -> Iterator[Diagnostic]:
    for argument in watched.arguments:
        if type(argument) is not Literal or not isinstance(name := argument.value, str):
            continue
        if name in APIS or name in MODULES or _is_supplied(model, name):
            continue
        spelling = next((api for api in APIS if api.lower() == name.lower()), None) or nearest(name, APIS)
        message = f"whcl has no API {quoted(name)}."
        if spelling is None:
            message += f" The standard ones are {listed([f'`{api}`' for api in APIS], 'and')}."
        start, end = watched.node.unit.span(argument.start, argument.end)
        diagnostic = diagnostic_at(watched.node, UNKNOWN_API, message)._replace(start=start, end=end)
        yield with_spelling(diagnostic, spelling)


def check_installed(model: SemanticModel, uses: Iterable[Watched]) -> Iterator[Diagnostic]:
    """One diagnostic for each API that is missing, at its first use."""
    first: dict[str, Member] = {}
    tested = set[str]()
    for use in uses:
        member = use.node
        if type(member) is Member and member.name and not model.is_text(member.scope):
            if member.usage in (TESTED, WRITTEN):
                tested.add(member.name)
            first[member.name] = min(first.get(member.name, member), member, key=place_of)
    installed = installed_apis(model) if first else None
    has_unseen_files = any(site.loads and not site.is_complete for site in model.program.index.imports)
    if installed is None or model.fragment:
        return
    misspelt = {nearest(name, APIS) or name.lower() for name in installed - set(APIS)}
    for name, member in first.items():
        is_meant = name in installed or name in misspelt or name.lower() in misspelt
        if is_meant or name in tested or _is_supplied(model, name) or (has_unseen_files and installed):
            continue
        message = f"`whcl.{name}` is not installed. Write `whcl.install-api {name}` before this."
        diagnostic = diagnostic_at(member, API_NOT_INSTALLED, message)
        yield diagnostic._replace(fixes=(_installing(model, name),), subject=f"whcl.{name}")


def _installing(model: SemanticModel, name: str) -> Fix:
    """The new line goes after any `#!` line and the `#` comments that the file starts with."""
    text = model.text.value
    code = re.compile(_CODE_LINE).search(text)
    offset, line_end = code.end() if code else 0, "\r\n" if "\r\n" in text else "\n"
    return Fix(f"Install `{name}` at the top", (Edit(offset, offset, f"whcl.install-api {name}{line_end}"),))


def check_subcommand(model: SemanticModel, watched: Watched) -> Iterator[Diagnostic]:
    """`whcl.ob` has subcommands, but no members of those names."""
    member = watched.node.callee if type(watched.node) is Call else None
    if type(member) is not Member or watched.row is None or member.name != watched.row.name:
        return
    message = f"`whcl.ob` has no method `{member.name}`, only a subcommand. Write `whcl.ob {member.name}`."
    diagnostic = diagnostic_at(member, UNKNOWN_MEMBER, message)
    if model.text.value[diagnostic.start - 1] == ".":
        fix = Fix("Write a space in place of the `.`", (Edit(diagnostic.start - 1, diagnostic.start, " "),))
        diagnostic = diagnostic._replace(fixes=(fix,))
    yield diagnostic
