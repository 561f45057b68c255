"""Comments that silence findings: `fourfold: ignore[CODE]` and `fourfold: ignore-file[CODE]`."""

import re
from collections.abc import Callable, Iterable, Iterator

from fourfold.workspace.checks.token_lookup import tokens_at
from fourfold.workspace.config.catalogue import is_rule, unknown_code
from fourfold.workspace.files.encodings import WRONG_ENCODING
from fourfold.workspace.source_file import SUPPRESSION_MARK, TrustedComments
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Span
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.rules import LIMIT_EXCEEDED, Example, Rule
from fourfold_dialects.core.text import Text

UNUSED_SUPPRESSION = Rule(
    "unused-suppression",
    "hint",
    "A suppression comment that silences nothing.",
    "The finding that it was written for is gone or on another line, or the code is misspelt or "
    "missing. Left in place, the comment would hide the next real finding.",
    (Example("s2", "print(1); // fourfold: ignore[unresolved-name]\n", "print(1);\n"),),
)

_DIRECTIVE = re.compile(
    rf"{SUPPRESSION_MARK}[ \t]*ignore(-file)?(?![\w-])(?:[ \t]*\[([^\]\r\n]{{0,999}})\])?"
)
_CODE = re.compile(r"[^\s,]+")
_COMMENT_MARKS = " \t/*#"
_WHOLE_FILE = -1
_NEAR_LINES = 2  # a finding this close to a comment is probably the one that the comment is for
_MAX_STATEMENT_LINES = 200
_REACH = 1000  # how much of a line is copied for each directive on it


class Directive(NamedTuple):
    span: Span
    comment: Span
    codes: list[tuple[str, Span]]
    whole_file: bool
    alone: bool  # no code shares the comment's lines


def marks_in(text: str) -> list[int]:
    """Where directives may start, for a text whose marks are not kept up to date."""
    return [match.start() for match in re.finditer(SUPPRESSION_MARK, text)]


def suppress_in_script(
    document: Document, marks: Iterable[int], findings: list[Diagnostic], trusted: TrustedComments
) -> list[Diagnostic]:
    """The findings that no comment silences, and one more for each comment that silences nothing.

    Asking the dialect whether a mark is in a comment is slow. So `trusted` keeps the answer, from one
    call to the next, for as long as the comment's line is unchanged and it goes on silencing findings.
    """
    text, earlier = document.text, trusted.copy()
    marks = list(marks)
    lines = {offset: _line_and_column(text, offset) for offset in marks}
    tokens = tokens_at(document, (offset for offset in marks if lines[offset] not in earlier))

    def comment_at(offset: int) -> Span | None:
        if known := earlier.get(lines[offset]):
            return Span(offset + known.start, offset + known.end)
        token = tokens.get(offset)
        return Span(token.start, token.end) if token and token.kind == "comment" else None

    directives = _read(text, marks, comment_at)
    targets = _targets(text, directives)
    kept, used = _silence(text, directives, targets, findings)
    trusted.clear()
    for directive, target in zip(directives, targets, strict=True):
        offset, (start, end) = directive.span.start, directive.comment
        content, column = key = lines[offset]
        if directive.whole_file or not all((target, code) in used for code, _ in directive.codes):
            if key in earlier:
                trusted.clear()
                return suppress_in_script(document, marks, findings, trusted)
        elif directive.codes and offset - column <= start and end <= offset - column + len(content):
            trusted[key] = Span(start - offset, end - offset)
    # A broken or partly checked file may have lost the very finding that a comment is for.
    errors = (each for each in kept if each.severity == "error" and each.code != WRONG_ENCODING.code)
    is_sound = not any(errors) and all(each.code != LIMIT_EXCEEDED.code for each in kept)
    unused = [
        finding
        for directive, target in zip(directives, targets, strict=True)
        for finding in _unused(text, directive, target, used, kept, is_sound and not document.fragment)
    ]
    return kept + _silence(text, directives, targets, unused)[0] if unused else kept


def suppress_in_host(text: Text, findings: list[Diagnostic]) -> list[Diagnostic]:
    """The same for Java, C and TOML, where a line comment is known by its mark alone."""

    def comment_at(offset: int) -> Span | None:
        line = text.line_of(offset)
        opener = re.compile(r"(//|/\*|#)\s*$").search(text.value, text.line_start(line), offset)
        return Span(opener.start(), text.line_end(line)) if opener else None

    directives = _read(text, marks_in(text.value), comment_at)
    return _silence(text, directives, _targets(text, directives), findings)[0]


def suppression_edit(document: Document, dialect: Dialect, finding: Diagnostic) -> Edit | None:
    """An edit that silences a finding, or None where a comment above it would change the code."""
    text = document.text
    line = text.line_of(finding.start)
    start, content = text.line_start(line), text.line(line)
    if line == 0 and content.startswith("#!"):
        return None
    if any(token.start < start < token.end for token in document.tokens(start, start + 1)):
        return None
    above = text.line(line - 1) if line else ""
    if above.endswith("\\"):
        return None
    directive = _DIRECTIVE.search(above)
    if (
        directive
        and directive[2]
        and not directive[1]
        and not above[: directive.start()].strip(_COMMENT_MARKS)
    ):
        end = text.line_start(line - 1) + directive.end(2)
        return Edit(end, end, f", {finding.code}")
    margin = content[: len(content) - len(content.lstrip(" \t"))]
    line_break = text.value[text.line_end(0) : text.line_start(1)] or "\n"
    return Edit(start, start, f"{margin}{dialect.line_comment} fourfold: ignore[{finding.code}]{line_break}")


def _read(text: Text, marks: Iterable[int], comment_at: Callable[[int], Span | None]) -> list[Directive]:
    directives = []
    for offset in marks:
        match = _DIRECTIVE.match(text.value, offset)
        comment = comment_at(offset) if match else None
        if match is None or comment is None:
            continue
        while text.value[comment.end - 1] in "\r\n":
            comment = Span(comment.start, comment.end - 1)
        before, after = _margins(text, comment)
        words = _CODE.finditer(text.value, *match.span(2)) if match[2] else ()
        codes = [(word[0], Span(*word.span())) for word in words]
        alone = not before.strip() and not after.strip()
        directives.append(Directive(Span(*match.span()), comment, codes, bool(match[1]), alone))
    return directives


def _line_and_column(text: Text, offset: int) -> tuple[str, int]:
    """A very long line is given as empty, so that no comment fits in it and none is trusted."""
    line = text.line_of(offset)
    start, end = text.line_start(line), text.line_end(line)
    return text.value[start:end] if end - start <= _REACH else "", offset - start


def _margins(text: Text, span: Span) -> tuple[str, str]:
    """What stands before and after a span on its lines, cut with `…` where that is very long."""
    first, last = text.line_start(text.line_of(span.start)), text.line_end(text.line_of(span.end))
    start, end = max(first, span.start - _REACH), min(last, span.end + _REACH)
    before, after = text.value[start : span.start], text.value[span.end : end]
    return f"…{before}" if start > first else before, f"{after}…" if end < last else after


def _targets(text: Text, directives: list[Directive]) -> list[int]:
    """The line that each directive is for. Several that stand alone in a row share the line below."""
    passed_on: dict[int, int] = {}
    targets = []
    for directive in reversed(directives):
        if directive.whole_file:
            targets.append(_WHOLE_FILE)
        elif directive.alone:
            below = text.line_of(directive.comment.end) + 1
            targets.append(passed_on.get(below, below))
            passed_on[text.line_of(directive.comment.start)] = targets[-1]
        else:
            targets.append(text.line_of(directive.span.start))
    return targets[::-1]


def _silence(
    text: Text, directives: list[Directive], targets: list[int], findings: list[Diagnostic]
) -> tuple[list[Diagnostic], set[tuple[int, str]]]:
    silenced = {
        (line, code) for each, line in zip(directives, targets, strict=True) for code, _ in each.codes
    }
    kept, used = [], set()
    for finding in findings:
        keys = silenced & {(text.line_of(finding.start), finding.code), (_WHOLE_FILE, finding.code)}
        used |= keys
        if not keys:
            kept.append(finding)
    return kept, used


def _unused(
    text: Text,
    directive: Directive,
    target: int,
    used: set[tuple[int, str]],
    shown: list[Diagnostic],
    safe: bool,
) -> list[Diagnostic]:
    if not directive.codes:
        message = "This comment silences nothing. Name the rule in brackets, as in `ignore[unused-name]`."
        return [UNUSED_SUPPRESSION.diagnostic(*directive.span, message)]
    idle = [
        (code, span)
        for code, span in directive.codes
        if (target, code) not in used and code != UNUSED_SUPPRESSION.code
    ]
    if not idle:
        return []
    where = (
        "in this file" if directive.whole_file else "on the next line" if directive.alone else "on this line"
    )
    findings = []
    for code, span in idle:
        if not is_rule(code):
            findings.append(UNUSED_SUPPRESSION.diagnostic(*span, unknown_code(code)))
            continue
        message = f"There is no `{code}` finding {where} to silence."
        missed = _missed_line(
            text, directive, target, {text.line_of(f.start) for f in shown if f.code == code}
        )
        if missed is not None:
            message += f" If it is meant for the one on line {missed + 1}, move it directly above that line."
        fixes = _removal(text, directive, span, safe and missed is None)
        findings.append(UNUSED_SUPPRESSION.diagnostic(*span, message, fixes=fixes))
    return findings


def _missed_line(text: Text, directive: Directive, target: int, lines: set[int]) -> int | None:
    """The line with a finding that the comment is probably for: a near one, or one of its statement."""
    if not lines or directive.whole_file:
        return None
    own = text.line_of(directive.span.start)
    near = {
        own,
        *_code_lines(text, range(own - 1, -1, -1), own),
        *_code_lines(text, range(target, text.line_count), target),
    }
    return min(lines & near, key=lambda line: (abs(line - target), -line), default=None)


def _code_lines(text: Text, lines: range, anchor: int) -> Iterator[int]:
    """The first few lines that are not blank, and then those that are indented further than the anchor."""

    def margin(line: int) -> int:
        content = text.line(line)
        return len(content) - len(content.lstrip())

    filled = (line for line in lines[:_MAX_STATEMENT_LINES] if text.line(line).strip())
    is_in_statement = True
    for count, line in enumerate(filled):
        if line != anchor and margin(line) <= margin(anchor):
            is_in_statement = False
        if count > _NEAR_LINES and not is_in_statement:
            return
        yield line


def _removal(text: Text, directive: Directive, code: Span, safe: bool) -> tuple[Fix, ...]:
    spans = [span for _, span in directive.codes]
    if len(spans) > 1:
        index = spans.index(code)
        start, end = (spans[index - 1].end, code.end) if index else (code.start, spans[1].start)
        return (Fix("Remove the code from the comment", (Edit(start, end, ""),), safe),)
    comment, value = directive.comment, text.value
    is_bare = comment.end - comment.start <= _REACH and not (
        value[comment.start : directive.span.start] + value[directive.span.end : comment.end]
    ).strip(_COMMENT_MARKS)
    before, after = _margins(text, comment)
    if not is_bare or after.strip() or before.rstrip().endswith("\\"):
        return (Fix("Remove the suppression", (Edit(*directive.span, ""),)),)
    if directive.alone:
        edit = Edit(comment.start - len(before), text.line_start(text.line_of(comment.end) + 1), "")
    else:
        edit = Edit(comment.start - len(before) + len(before.rstrip(" \t")), comment.end + len(after), "")
    return (Fix("Remove the comment", (edit,), safe),)
