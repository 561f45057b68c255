"""The findings of a script's lines, at their places."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.skripty.checks.minecraft import notice
from fourfold_dialects.skripty.checks.unmatched_line import explain_failure
from fourfold_dialects.skripty.semantics.reparse import Script
from fourfold_dialects.skripty.syntax.blocks import EMPTY_BLOCK
from fourfold_dialects.skripty.syntax.lines import MAX_LINE_LENGTH, Line, Sentence
from fourfold_dialects.skripty.syntax.matcher import MAX_STEPS
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import STATEMENT, TITLE

_LIMITS = {
    "too-long": f"This line has more than {MAX_LINE_LENGTH:,} characters of code, which is Fourfold's limit.",
    "too-complex": f"Matching this line takes more than {MAX_STEPS:,} steps, which is Fourfold's limit.",
}


def line_findings(script: Script, fragment: bool) -> list[Diagnostic]:
    if foreign := notice(script.vocabulary, script.troubled, script.code_lines, script.understood_at_top):
        return [foreign]
    found = [finding for line in script.troubled for finding in _of_line(script, line)]
    # An excerpt may well show a title alone.
    if script.lines[-1].state.opens == "must" and not fragment:
        found.append(_empty_block(script.code_before(len(script.lines))))
    return found


def _empty_block(title: Line) -> Diagnostic:
    length = len(title.sentence.code) if title.sentence else 0
    return Diagnostic(title.code_start, title.code_start + length, EMPTY_BLOCK.code, EMPTY_BLOCK.message)


def _of_line(script: Script, line: Line) -> Iterator[Diagnostic]:
    code_start = line.code_start
    start = code_start - len(line.indent)
    if line.fault is EMPTY_BLOCK:
        yield _empty_block(script.code_before(script.index_at(start)))
    elif line.fault:
        code, message, meant = line.fault
        # Moving a line of code can put it in another block than its author meant.
        edits = (Edit(start, code_start, meant or ""),)
        moves = () if meant is None else (Fix("Correct the indentation", edits, safe=not line.sentence),)
        yield Diagnostic(start, max(code_start, start + 1), code, message, fixes=moves)
    sentence = line.sentence
    if sentence is None or sentence.verdict == "matched":
        return
    if sentence.finding is None:
        sentence.finding = _of_sentence(script.vocabulary, sentence)
    finding = sentence.finding
    fixes = tuple(
        fix._replace(edits=tuple(Edit(code_start + e.start, code_start + e.end, e.text) for e in fix.edits))
        for fix in finding.fixes
    )
    yield finding._replace(start=code_start + finding.start, end=code_start + finding.end, fixes=fixes)


def _of_sentence(vocabulary: Vocabulary, sentence: Sentence) -> Diagnostic:
    code, end = sentence.code, len(sentence.code)
    if limit := _LIMITS.get(sentence.verdict):
        return Diagnostic(0, end, "limit-exceeded", f"{limit} It is not checked.", "warning")
    if sentence.reading is None or sentence.reading.pattern is None:
        return explain_failure(vocabulary, code, TITLE if sentence.is_title else STATEMENT)
    pattern = quoted(sentence.reading.pattern.written.text)
    if sentence.verdict == "missing-colon":
        fix = Fix("Insert `:`", (Edit(end, end, ":"),), safe=True)
        message = f"{pattern} is the title of a block, so the line must end with `:`."
        return Diagnostic(0, end, "missing-colon", message, fixes=(fix,))
    if sentence.verdict == "stray-colon":
        fix = Fix("Remove `:`", (Edit(end, sentence.length, ""),))
        message = f"{pattern} is a statement, which cannot open a block. Remove the `:`."
        return Diagnostic(sentence.length - 1, sentence.length, "unmatched-line", message, fixes=(fix,))
    understood = sentence.reading.end
    start = end - len(code[understood:].lstrip(" "))
    message = (
        f"The title ends before {quoted(code[start:])}. Skripty ignores that text, "
        f"and runs the block as {quoted(code[:understood], 60)}."
    )
    fix = Fix("Remove the ignored text", (Edit(understood, end, ""),))
    return Diagnostic(start, end, "ignored-title-text", message, "warning", fixes=(fix,))
