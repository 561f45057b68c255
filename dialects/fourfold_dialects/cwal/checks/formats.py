"""Literal format strings that the interpreter will refuse. s2 and whcl share the formatter."""

import re
from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.core.rules import Example, Rule
from fourfold_dialects.cwal.checks.reporting import diagnostic_at
from fourfold_dialects.cwal.semantics.flow.suspicions import Watched
from fourfold_dialects.cwal.semantics.frames import source_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.constants import constant_text
from fourfold_dialects.cwal.syntax.ir import Call, Literal, Use, Value

INVALID_FORMAT = Rule(
    "invalid-format",
    "error",
    "A format string that the formatter refuses.",
    "Unlike in C, each placeholder names its argument: `%1$s` is the first as text, and `%2$-8d` is the "
    "second as an integer, padded to eight characters. Write `%%` for a percent sign.",
    (Example("s2", 'print("%s".applyFormat("a"));\n', 'print("%1$s".applyFormat("a"));\n'),),
)

_CONVERSIONS = "bBcdfJNopqQsyUxXrR"
_SPECIFIER = r"\+?-?(?P<width>\d*)(?:\.(?P<precision>\d*))?(?P<conversion>.?)"
_PLACEHOLDER = rf"(?s)%(?:%|(?P<position>\d+)\${_SPECIFIER}|[-+]?[\d.]*[A-Za-z]?)"
_C_PLACEHOLDER = rf"%(?:%|(?=[-+]?[\d.]*[{_CONVERSIONS}]))"


def check_format(model: SemanticModel, watched: Watched) -> Iterator[Diagnostic]:
    """The format is the parameter `format` or, if the builtin has none, its receiver."""
    call, row, values = watched.node, watched.row, watched.arguments
    if type(call) is not Call or row is None:
        return
    template = watched.receiver
    if row.positional and row.positional[0].name == "format":
        template, values = values[0] if values else None, values[1:]
    text = _constant(model, template)
    if text is not None and (problem := _problem(text, len(values) if call.spread < 0 else None)):
        diagnostic = _diagnostic(call, template, problem)
        yield diagnostic._replace(fixes=_numbering(call, template, len(values)))


def check_specifier(model: SemanticModel, watched: Watched) -> Iterator[Diagnostic]:
    """A number formats itself by what follows the `%1$` of a placeholder, such as `.2f`."""
    call, template = watched.node, watched.arguments[0] if watched.arguments else None
    if type(call) is Call and (text := _constant(model, template)):
        problem = _problem(f"%1${text}", 1)
        if problem and text.startswith("%"):
            problem = "This method adds the `%1$` itself. Write only what follows it, as in `.2f`."
        if problem:
            yield _diagnostic(call, template, problem)


def _constant(model: SemanticModel, value: Value | None) -> str | None:
    if type(value) is Use:
        bindings = list(model.program.search.bindings(value))
        value = bindings[0].value if len(bindings) == 1 and bindings[0].kind == "constant" else None
    return constant_text(value)


def _problem(text: str, count: int | None) -> str | None:
    """Why the formatter refuses a text when it gets `count` values."""
    for match in re.finditer(_PLACEHOLDER, text):
        shown, conversion = quoted(match[0]), match["conversion"]
        if match[0] == "%%":
            continue
        if match["position"] is None:
            if not match[0][-1].isalpha():
                return "A `%` starts a placeholder, such as `%1$s`. For a percent sign, write `%%`."
            return f"{shown} does not say which argument it shows. Write {quoted('%1$' + match[0][1:])}."
        if not (position := int(match["position"][:9])):
            return f"{shown} names no argument, because they count from 1."
        if match["precision"] == "":
            return f"{shown} needs digits after its `.`."
        if not conversion or conversion not in _CONVERSIONS:
            return f"{shown} does not end in a type, such as `s` (text), `d` (integer) or `f` (fraction)."
        if conversion in "dxXrR" and (match["precision"] or "").strip("0"):
            return f"{shown} has a precision, which `{conversion}` does not take. For a fraction, write `f`."
        if conversion in "rR" and match["width"].strip("0"):
            return f"{shown} has a width, which `{conversion}` does not take."
        if count is not None and position > count:
            given = "no values" if not count else "only 1 value" if count == 1 else f"only {count} values"
            return f"{shown} shows value {position}, but the call gives {given}."
    return None


def _diagnostic(call: Call, template: Value | None, message: str) -> Diagnostic:
    diagnostic = diagnostic_at(template if type(template) is Use else call, INVALID_FORMAT, message)
    if type(template) is not Literal or template.end <= template.start:
        return diagnostic
    start, end = call.unit.span(template.start, template.end)
    return diagnostic._replace(start=start, end=end)


def _numbering(call: Call, template: Value | None, count: int) -> tuple[Fix, ...]:
    """Turns C's placeholders into numbered ones, where that leaves nothing wrong."""
    if type(template) is not Literal or call.spread >= 0:
        return ()
    source = source_of(call, template.start, template.end, template.end - template.start)
    offsets = [match.end() for match in re.finditer(_C_PLACEHOLDER, source) if match[0] == "%"]
    insertions = [(offset, f"{number}$") for number, offset in enumerate(offsets, 1)]
    for offset, text in reversed(insertions):
        source = source[:offset] + text + source[offset:]
    if not insertions or len(insertions) != count or _problem(source, count):
        return ()
    start = call.unit.locate(template.start)
    edits = tuple(Edit(start + offset, start + offset, text) for offset, text in insertions)
    return (Fix("Number the placeholders", edits),)
