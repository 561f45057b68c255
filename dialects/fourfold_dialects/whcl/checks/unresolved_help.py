"""Failed lookups, in the words that someone who comes from Tcl needs, and their fixes."""

import re

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.core.rules import UNRESOLVED_NAME, Example, Rule
from fourfold_dialects.cwal.checks.captures import all_callers_supply, can_bind, is_copy_enough
from fourfold_dialects.cwal.checks.reporting import capitalised
from fourfold_dialects.cwal.semantics.frames import scopes_out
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


def reword(model: SemanticModel, diagnostic: Diagnostic, use: Use, hidden: Declare | None) -> Diagnostic:
    text = model.text.value
    if diagnostic.code != UNRESOLVED_NAME.code:
        return diagnostic
    start, end, function = diagnostic.start, diagnostic.end, use.scope.frame.function
    if hidden is not None:
        return _behind_boundary(model, diagnostic, hidden, function) if function else diagnostic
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
    model: SemanticModel, diagnostic: Diagnostic, hidden: Declare, function: Function
) -> Diagnostic:
    """A name that is in sight in the text, but not from the proc. Only the remedies that work are named."""
    text, name, frame = model.text.value, hidden.name, function.frame
    if function.quoted:
        advice = "A block sees the names of the proc that evaluates it. Give that proc `-xsym`."
        return _adding(
            diagnostic._replace(message=f"{quoted(name)} is not found where this block runs."), advice
        )
    remedies, fixes = list[str](), list[Fix]()
    start, end = function.unit.span(function.start, function.end)
    if _can_be_global(text, hidden):
        remedies.append("declare it with `proc -global`")
        after = hidden.unit.locate(hidden.head) + len("proc")
        fixes.append(replacing(after, after, f"Make {quoted(name)} global", " -global"))
    if any(imported.clears for imported in frame.imported_symbols):
        remedies.append("add it to the proc's `import-symbols`")
    elif can_bind(function, hidden):
        is_copy = is_copy_enough(model, function, hidden)
        pair = f"{name} ${name}" if is_copy else f"{name} [alias {name}]"
        is_adjacent = hidden.scope.frame is function.scope.frame
        where = "" if is_adjacent else " here and in each proc around this one"
        remedies.append(f"bind it with {quoted(f'using {{{pair}}}', 80)}{where}")
        if is_adjacent:
            fixes[:0] = _binding(text, function, end, name, pair)
    if function.sealed and all_callers_supply(model, frame, name):
        remedies.append("give the proc `-xsym`")
        after = start + len("$proc" if text[start] == "$" else "proc")
        fixes.append(replacing(after, after, "Let the proc see its callers' names with `-xsym`", " -xsym"))
    advice = capitalised(", or ".join(remedies or ["pass it as an argument"]))
    return _adding(diagnostic, f"{_reason(function, hidden)}{advice}.", *fixes)


def _reason(function: Function, hidden: Declare) -> str:
    if any(edge.sealed for edge in function.frame.callers) and not function.sealed:
        return "`-xsym` does not reach through the builtin that calls it. "
    if not function.sealed:
        return ""
    if hidden.scope.frame.enclosing_scope is None:
        return "A file's top level is not the global scope. "
    return "A proc captures nothing by itself. "


def _can_be_global(text: str, hidden: Declare) -> bool:
    """Only a proc can be global, and only once: so it must be declared at a file's top level."""
    is_top_level = hidden.scope.declaration_scope is hidden.scope.frame.file.frame.scope
    is_plain_proc = re.compile(r"proc[ \t]+(?:-xsym[ \t]+)?[^-\s]").match(
        text, hidden.unit.locate(hidden.head)
    )
    return is_top_level and type(hidden.value) is Function and is_plain_proc is not None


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
        fixes=(replacing(start, diagnostic.end, "Move it up to the `}`", f" {spelt}", safe=True),)
    )
