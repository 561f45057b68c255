"""The one notice of a script whose lines may use a part of the host that was not read."""

from fourfold_dialects.core.diagnostics import Diagnostic, Related, quoted
from fourfold_dialects.skripty.semantics.host.rules import UNREAD_VOCABULARY
from fourfold_dialects.skripty.semantics.load_vocabulary import DECLARE_LITERAL, DECLARE_PATTERNS
from fourfold_dialects.skripty.semantics.reparse import ParsedScript
from fourfold_dialects.skripty.syntax.vocabulary.patterns import LiteralKind, Pattern


def unread_explanation(part: Pattern | LiteralKind) -> str:
    if isinstance(part, LiteralKind):
        return (
            f"It may hold a literal of {quoted(part.source)}, which Fourfold cannot follow. {DECLARE_LITERAL}"
        )
    source = quoted(part.expression.source)
    return f"It may use a pattern of {source} that Fourfold could not read. {DECLARE_PATTERNS}"


def unread_notice(script: ParsedScript) -> Diagnostic | None:
    line = (
        next((line for line in script.lines if line in script.unchecked), None) if script.unchecked else None
    )
    if line is None or line.sentence is None or (part := line.sentence.unread) is None:
        return None
    others = len(script.unchecked) - 1
    more = {0: "", 1: ", nor is one more below"}.get(others, f", nor are {others:,} more below")
    place = part.locate() if isinstance(part, LiteralKind) else part.written.locate()
    return UNREAD_VOCABULARY.diagnostic(
        line.code_start,
        line.code_start + len(line.sentence.code),
        f"This line is not fully checked{more}. {unread_explanation(part)}",
        related=(Related(place, "This is what could not be read"),) if place else (),
    )
