"""Failed lookups, in the words that someone who comes from Tcl needs, and their fixes."""

import re

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.core.rules import UNRESOLVED_NAME, Example, Rule
from fourfold_dialects.cwal.semantics.frames import effective_offset, scopes_out
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Body, Declare, Function, Scope, Use
from fourfold_dialects.whcl.syntax import foreign_syntax
from fourfold_dialects.whcl.syntax.command_table import COMMANDS
from fourfold_dialects.whcl.syntax.lex_errors import replacing

TCL_COMMAND = Rule(
    "tcl-command",
    "warning",
    "A command of Tcl that whcl lacks.",
    "The message says how to do the same in whcl. If the embedding program supplies the command, list "
    "it under `globals`.",
    (Example("whcl", "puts hello\n", "echo hello\n"),),
)

_SET_MAKES_NONE = "Unlike in Tcl, `set` makes no variable"


def reword(text: str, diagnostic: Diagnostic, use: Use, hidden: Declare | None) -> Diagnostic:
    if diagnostic.code != UNRESOLVED_NAME.code:
        return diagnostic
    start, end, function = diagnostic.start, diagnostic.end, use.scope.frame.function
    if hidden is not None:
        return (
            _behind_boundary(text, diagnostic, use, hidden, function)
            if function and function.sealed
            else diagnostic
        )
    has_dollar = text[start - 1 : start] == "$"
    guess = diagnostic.fixes[0].edits[0].text if diagnostic.fixes else ""
    is_subtraction = has_dollar and re.search(r"-\d*$", use.name) is not None
    if is_subtraction or (guess in COMMANDS and (has_dollar or use.mode != "read")):
        diagnostic = diagnostic._replace(
            message=diagnostic.message.removesuffix(f" Did you mean {quoted(guess)}?"), fixes=()
        )
    if use.mode == "write":
        return _undeclared_set(text, diagnostic, use)
    if (
        use.name in foreign_syntax.ADVICE
        and use.mode == "read"
        and not has_dollar
        and text[end : end + 1] not in (".", "[")
    ):
        renamed = foreign_syntax.RENAMED.get(use.name)
        return diagnostic._replace(
            code=TCL_COMMAND.code,
            message=f"whcl has no `{use.name}`. {foreign_syntax.ADVICE[use.name]}",
            fixes=(replacing(start, end, f"Change to `{renamed}`", renamed),) if renamed else (),
        )
    if use.name in foreign_syntax.FOREIGN and not has_dollar and text[end : end + 1] in (" ", "\t"):
        command = foreign_syntax.FOREIGN[use.name]
        fix = replacing(start, end, f"Change to `{command}`", command)
        return diagnostic._replace(message=f"whcl has no `{use.name}`. Write `{command}`.", fixes=(fix,))
    if use.name in foreign_syntax.VARIABLES:
        return diagnostic._replace(
            message=f"`{use.name}` is not declared. {foreign_syntax.VARIABLES[use.name]}", fixes=()
        )
    if is_subtraction:
        return _adding(diagnostic, "A dash is part of a name: to subtract, put spaces around the `-`.")
    if use.name == "args" and function is not None:
        return _adding(diagnostic, "All of a proc's arguments are in `argv`.")
    return diagnostic


def _adding(diagnostic: Diagnostic, advice: str, *fixes: Fix) -> Diagnostic:
    return diagnostic._replace(message=f"{diagnostic.message} {advice}", fixes=(*diagnostic.fixes, *fixes))


def _undeclared_set(text: str, diagnostic: Diagnostic, use: Use) -> Diagnostic:
    command = re.compile(r"(set)[ \t]+\Z").search(text, max(diagnostic.start - 40, 0), diagnostic.start)
    fixes = [replacing(*command.span(1), "Change `set` to `decl`", "decl")] if command else []
    advice = f"{_SET_MAKES_NONE}: write {quoted(f'decl {use.name}')} the first time."
    return _adding(diagnostic, advice, *fixes)


def _behind_boundary(
    text: str, diagnostic: Diagnostic, use: Use, hidden: Declare, function: Function
) -> Diagnostic:
    name, fixes = use.name, list[Fix]()
    pair = f"{name} ${name}" if use.mode == "read" else f"{name} [alias {name}]"
    start, end = function.unit.span(function.start, function.end)
    # `using` reads the variable at once, so that must exist where the proc is made.
    if hidden.scope.frame is function.scope.frame and effective_offset(hidden) <= start:
        fixes += _binding(text, function, end, name, pair)
    binding = quoted(f"using {{{pair}}}", 80)
    head = hidden.unit.locate(hidden.head)
    if type(hidden.value) is Function and re.compile(r"proc[ \t]+[^-]").match(text, head):
        fixes.append(
            replacing(head + len("proc"), head + len("proc"), f"Make {quoted(name)} global", " -global")
        )
        advice = f"Declare it with `proc -global`, or bind it with {binding}."
    else:
        advice = f"Bind it with {binding}, or give the proc `-xsym`."
    if text.startswith("proc", start):
        after = start + len("proc")
        fixes.append(replacing(after, after, "Let the proc see its callers' names with `-xsym`", " -xsym"))
    is_top_level = hidden.scope.frame.enclosing_scope is None
    reason = (
        "A file's top level is not the global scope."
        if is_top_level
        else "A proc captures nothing by itself."
    )
    return _adding(diagnostic, f"{reason} {advice}", *fixes)


def _binding(text: str, function: Function, end: int, name: str, pair: str) -> list[Fix]:
    body = function.nodes[-1]
    assert isinstance(body, Body)
    body_end, title = body.start + body.length, f"Bind {quoted(name)} with `using`"
    if body_end == end:
        return [Fix(title, (Edit(end, end, f" using {{{pair}}}"),))]
    if block := re.compile(r"[\s\\]*using[\s\\]*\{").match(text, body_end):
        space = "" if text[block.end() : block.end() + 1] in "}\r\n " else " "
        return [replacing(block.end(), block.end(), title, pair + space)]
    return []


def without_repeats(model: SemanticModel, found: list[Diagnostic]) -> list[Diagnostic]:
    """Report a `set` in place of `decl` once, however often its scope then uses the name."""
    meant: set[tuple[str, Scope]] = set()
    kept = []
    for diagnostic in sorted(found):
        if diagnostic.code == UNRESOLVED_NAME.code and diagnostic.subject:
            scope = model.scope_at(diagnostic.start + 1)
            if any((diagnostic.subject, around) in meant for around in scopes_out(scope)):
                continue
            if diagnostic.severity == "warning" and _SET_MAKES_NONE in diagnostic.message:
                meant.add((diagnostic.subject, scope))
        kept.append(diagnostic)
    return kept


def join_else(text: str, diagnostic: Diagnostic) -> Diagnostic:
    """Add the fix that moves a misplaced `else` up to the `}` before it."""
    start = diagnostic.start
    while start and text[start - 1] in " \t\r\n":
        start -= 1
    line = text[text.rfind("\n", 0, start) + 1 : start]
    if not line.endswith("}") or "#" in line or "//" in line:
        return diagnostic
    spelt = "else" if diagnostic.end - diagnostic.start == len("else") else "else if"
    return diagnostic._replace(
        fixes=(replacing(start, diagnostic.end, "Move it up to the `}`", f" {spelt}"),)
    )
