"""All the diagnostics of a script, at their places."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.core.rules import LIMIT_EXCEEDED, Example, Rule
from fourfold_dialects.skripty.checks.fix_candidates import mends
from fourfold_dialects.skripty.checks.foreign_file import notice
from fourfold_dialects.skripty.checks.scopes import out_of_scope
from fourfold_dialects.skripty.checks.unmatched_line import UNMATCHED_LINE, explain_failure
from fourfold_dialects.skripty.checks.unread import unread_notice
from fourfold_dialects.skripty.checks.variables import unset_variables
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.semantics.reparse import ParsedScript
from fourfold_dialects.skripty.syntax.blocks import EMPTY_BLOCK
from fourfold_dialects.skripty.syntax.lines import MAX_LINE_LENGTH, Line, Sentence
from fourfold_dialects.skripty.syntax.matcher import MAX_STEPS
from fourfold_dialects.skripty.syntax.rule_examples import (
    BLOCK,
)
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import STATEMENT, TITLE

MISSING_COLON = Rule(
    "missing-colon",
    "error",
    "A block's title without its `:`.",
    "Skripty takes a line for a title only if it ends with a colon.",
    (Example("skripty", BLOCK.replace(":", ""), BLOCK),),
)
IGNORED_TITLE_TEXT = Rule(
    "ignored-title-text",
    "warning",
    "Text after a complete title.",
    "Skripty loads the script and drops the text, so the block runs on another condition than it seems to.",
    (Example("skripty", BLOCK.replace(":", ' or "c":'), BLOCK),),
)

_LIMITS = {
    "too-long": f"This line has more than {MAX_LINE_LENGTH:,} characters of code, which is Fourfold's limit.",
    "too-complex": f"Matching this line takes more than {MAX_STEPS:,} steps, which is Fourfold's limit.",
}


def diagnostics(model: SemanticModel) -> list[Diagnostic]:
    if foreign := notice(model.script):
        return [foreign]
    found = _line_diagnostics(model)
    if unread := unread_notice(model.script):
        found.append(unread)
    if not model.fragment and model.script.vocabulary.sets_variables:
        found += unset_variables(model)
    return found


def has_syntax_errors(model: SemanticModel) -> bool:
    return bool(notice(model.script)) or any(
        one.code != IGNORED_TITLE_TEXT.code for one in _line_diagnostics(model)
    )


def _line_diagnostics(model: SemanticModel) -> list[Diagnostic]:
    script = model.script
    found = [one for line in script.with_errors for one in _of_line(script, line)]
    # An excerpt may well show a title alone.
    if script.lines[-1].state.opens == "must" and not model.fragment:
        found.append(_empty_block(script.code_before(len(script.lines))))
    return found


def _empty_block(title: Line) -> Diagnostic:
    length = len(title.sentence.code) if title.sentence else 0
    return EMPTY_BLOCK.rule.diagnostic(title.code_start, title.code_start + length, EMPTY_BLOCK.message)


def _of_line(script: ParsedScript, line: Line) -> Iterator[Diagnostic]:
    code_start = line.code_start
    start = code_start - len(line.indent)
    if line.problem is EMPTY_BLOCK:
        yield _empty_block(script.code_before(script.index_at(start)))
    elif line.problem:
        rule, message, meant = line.problem
        # Moving a line of code can put it in another block than its author meant.
        edits = (Edit(start, code_start, meant or ""),)
        moves = () if meant is None else (Fix("Correct the indentation", edits, safe=not line.sentence),)
        yield rule.diagnostic(start, max(code_start, start + 1), message, fixes=moves)
    sentence = line.sentence
    if sentence is None or sentence.verdict == "matched":
        return
    if sentence.diagnostic is None:
        found = out_of_scope(script.scopes, sentence) or _of_sentence(sentence.vocabulary, sentence)
        mending = (
            fix for fix in found.fixes if all(mends(sentence.vocabulary, line.code, one) for one in fix.edits)
        )
        sentence.diagnostic = found._replace(fixes=tuple(mending))
    diagnostic = sentence.diagnostic
    fixes = tuple(
        fix._replace(edits=tuple(Edit(code_start + e.start, code_start + e.end, e.text) for e in fix.edits))
        for fix in diagnostic.fixes
    )
    yield diagnostic._replace(
        start=code_start + diagnostic.start, end=code_start + diagnostic.end, fixes=fixes
    )


def _of_sentence(vocabulary: Vocabulary, sentence: Sentence) -> Diagnostic:
    code, end = sentence.code, len(sentence.code)
    if limit := _LIMITS.get(sentence.verdict):
        return LIMIT_EXCEEDED.diagnostic(0, end, f"{limit} It is not checked.")
    if sentence.tree is None or sentence.tree.pattern is None:
        return explain_failure(vocabulary.guessing, code, TITLE if sentence.is_title else STATEMENT)
    pattern = quoted(sentence.tree.pattern.written.text)
    if sentence.verdict == "missing-colon":
        fix = Fix("Insert `:`", (Edit(end, end, ":"),), safe=True)
        message = f"{pattern} is the title of a block, so the line must end with `:`."
        return MISSING_COLON.diagnostic(0, end, message, fixes=(fix,))
    if sentence.verdict == "stray-colon":
        fix = Fix("Remove `:`", (Edit(end, sentence.length, ""),))
        message = f"{pattern} is a statement, which cannot open a block. Remove the `:`."
        return UNMATCHED_LINE.diagnostic(sentence.length - 1, sentence.length, message, fixes=(fix,))
    understood = sentence.tree.end
    start = end - len(code[understood:].lstrip(" "))
    message = (
        f"The title ends before {quoted(code[start:])}. Skripty ignores that text, "
        f"and runs the block as {quoted(code[:understood], 60)}."
    )
    fix = Fix("Remove the ignored text", (Edit(understood, end, ""),))
    return IGNORED_TITLE_TEXT.diagnostic(start, end, message, fixes=(fix,))
