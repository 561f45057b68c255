"""An operator at the end of a line, which takes the next line for its operand."""

import re
from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Fix, Span, quoted
from fourfold_dialects.core.rules import Example, Rule
from fourfold_dialects.smile.checks.sites import Site, replacement
from fourfold_dialects.smile.semantics.builtins import member_owners
from fourfold_dialects.smile.semantics.ir.nodes import Send, UnitFlow
from fourfold_dialects.smile.semantics.model import SemanticModel

DANGLING_OPERATOR = Rule(
    "dangling-operator",
    "warning",
    "An operator at the end of a line that takes the next statement for its operand.",
    "Smile has no postfix operators. After a value, an operator always takes another one, from the next "
    "line if need be. A method without arguments goes before its value. It is reported where the next line "
    "is not indented further, and the code fails as Smile reads it.",
    (Example("smile", "xs = `[3 1]\nys = xs sort\nxs\n", "xs = `[3 1]\nys = sort xs\nxs\n"),),
)
_LINE_END = re.compile(r"[ \t]*(?://[^\r\n]*)?[\r\n]")


def dangling_operators(model: SemanticModel, unit: UnitFlow) -> Iterator[Site]:
    text = model.text
    for member in unit.members:
        is_candidate = type(member) is Send and (member.name[:1].isalpha() or member.name in ("++", "--"))
        if is_candidate and _LINE_END.match(text.value, unit.statement.span(member.start, member.end).end):
            site = Site(model, unit, member)
            line = text.line_of(site.span.start)
            later = (text.line(each) for each in range(line + 1, text.line_of(site.extent.end) + 1))
            following = next(
                (each for each in later if each.strip() and not each.lstrip().startswith("//")), ""
            )
            continues = following.lstrip().startswith("|") or _indent(following) > _indent(text.line(line))
            if site.is_infix and following and not continues:
                yield site


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def dangling_operator(site: Site) -> Diagnostic:
    advice, fixes = postfix_advice(site)
    message = f"{quoted(site.text)} ends its line, so Smile takes the next line for its operand. {advice}"
    return DANGLING_OPERATOR.diagnostic(*site.span, message.rstrip(), fixes=fixes)


def postfix_advice(site: Site) -> tuple[str, tuple[Fix, ...]]:
    """What to write for an operator that follows its only operand."""
    span = site.span
    if site.source.startswith("=", span.end):
        return "", ()
    if site.text in ("++", "--"):
        span, text = Span(site.left.end, span.end), f" {site.text[0]}= 1"
    elif site.text in member_owners() or site.text in site.program.defined:
        span, text = Span(site.extent.start, span.end), f"{site.text} {site.operand(site.left)}"
        starts_value = (
            site.before(span.start).endswith(("=", "(", "|")) or not _line_head(site, span.start).strip()
        )
        text = text if starts_value else f"({text})"
    else:
        return "", ()
    return f"Write {quoted(text)}.", (replacement(span, text),)


def _line_head(site: Site, offset: int) -> str:
    text = site.model.text
    return text.value[text.line_start(text.line_of(offset)) : offset]
