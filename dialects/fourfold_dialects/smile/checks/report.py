"""Turns stored problems into findings, adding what depends on the rest of the file."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Place, Related, Span, quoted
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.checks.cascades import without_echoes
from fourfold_dialects.smile.syntax.foreign_syntax import ADVICE, REPLACEMENTS
from fourfold_dialects.smile.syntax.grammar.state import BUDGET
from fourfold_dialects.smile.syntax.grammar.undeclared_names import undeclared_message
from fourfold_dialects.smile.syntax.macros.rule_table import Rule
from fourfold_dialects.smile.syntax.scopes import HEADER, KEYWORD, Declaration, Environment, Scope
from fourfold_dialects.smile.syntax.statement_tree import Problem, Statement
from fourfold_dialects.smile.syntax.tokens import CLOSER_OF, Token

if TYPE_CHECKING:
    from fourfold_dialects.smile.document import SmileDocument

# Spelling is looked up anew at each keystroke, so only for this many names.
_MOST_SUGGESTIONS = 50
_LARGE_SCOPE = 200
_NEARBY_STATEMENTS = 5
_LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789-_?"
_FROM_STDIO = ("print", "print-line", "stdin", "stdout", "stderr", "File", "Dir", "Path")
_NEEDS_CONTEXT = ("unresolved-name", "variable-read-as-operator", "unknown-loanword", "missing-import")


def findings(document: "SmileDocument") -> list[Diagnostic]:
    units = sorted(document.analysis.troubled, key=lambda unit: unit.start)
    found: dict[tuple[int, int, str], Diagnostic] = {}
    suggestions = 0
    for unit, problem in without_echoes(document.text.value, units):
        finding = _completed(document, unit, problem)
        suggestions += bool(problem.suspects)
        if problem.suspects and suggestions <= _MOST_SUGGESTIONS:
            finding = _respelt(document, unit, problem, finding) or finding
        if not problem.guess or finding.subject:
            found.setdefault(finding[:3], finding)
    if document.fragment:
        return [finding for finding in found.values() if finding.code not in _NEEDS_CONTEXT]
    return [*found.values(), *_too_many_copies(units), *_unused(document)]


def _too_many_copies(units: list[Statement]) -> Iterator[Diagnostic]:
    """Rules that repeat a block multiply the copies that the rules inside it make."""
    repeats = sorted(
        (start, -end, problem.copies)
        for unit in units
        for problem in unit.problems
        if problem.copies
        for start, end in [unit.span(problem.diagnostic.start, problem.diagnostic.end)]
    )
    around: list[tuple[int, int]] = []
    for start, negated_end, copies in repeats:
        while around and around[-1][0] <= start:
            around.pop()
        copies *= around[-1][1] if around else 1
        if copies > BUDGET:
            message = f"Syntax rules copy this code more than {BUDGET:,} times, which is Fourfold's limit."
            yield Diagnostic(start, start + 1, "limit-exceeded", message, "warning")
            return
        around.append((-negated_end, copies))


def rule_place(document: "SmileDocument", rule: Rule, scope: Scope) -> Place | None:
    """Where a rule that is in force in a scope stands."""
    home = document.project.documents.get(rule.path)
    scopes = scope.chain() if home is document else [home.analysis.root.scope] if home else []
    declared = next((scope.names[rule.key] for scope in scopes if rule.key in scope.names), None)
    return Place(rule.path, *declared[0].span) if declared else None


def _completed(document: "SmileDocument", unit: Statement, problem: Problem) -> Diagnostic:
    finding = unit.relocate(problem.diagnostic)
    if problem.closes_at:
        closer = CLOSER_OF[document.text.value[finding.start]]
        edit = _closing(document, finding.start, unit.locate(problem.closes_at), closer)
        return finding._replace(fixes=(Fix(f"Insert the missing `{closer}`", (edit,)),))
    if problem.rule and (place := rule_place(document, problem.rule, problem.scope)):
        if problem.blames_rule and place.path == document.path:
            use = Related(Place("", finding.start, finding.end), "The rule is used here")
            return finding._replace(start=place.start, end=place.end, related=(use,))
        return finding._replace(related=(Related(place, "The rule is defined here"),))
    if problem.previous:
        previous = Environment(problem.scope, finding.start, {})[problem.previous]
        if previous:
            return finding._replace(related=(Related(Place("", *previous.span), "It is declared here"),))
    return finding


def _closing(document: "SmileDocument", opener: int, end: int, closer: str) -> Edit:
    text = document.text
    first, last = text.line_of(opener), text.line_of(end)
    if closer != "}" or first == last:
        return Edit(end, end, " }" if closer == "}" else closer)
    line, line_break = text.line(first), text.value[text.line_end(first) : text.line_start(first + 1)]
    end = text.line_end(last)
    return Edit(end, end, line_break + line[: len(line) - len(line.lstrip())] + closer)


def _respelt(
    document: "SmileDocument", unit: Statement, problem: Problem, finding: Diagnostic
) -> Diagnostic | None:
    """The finding, moved to the suspect that is most likely a mistake, if any is."""
    is_about_name = finding.code in ("unresolved-name", "variable-read-as-operator")
    for suspect in problem.suspects:
        span = unit.span(suspect.start, suspect.end)
        is_culprit = is_about_name and span.start == finding.start
        advice = _advice(document, unit, problem, suspect, span, is_culprit)
        if advice is None:
            continue
        if problem.guess or not is_culprit:
            from fourfold_dialects.smile.semantics.builtins import methods

            if suspect.text in methods() and suspect.text not in _FROM_STDIO:
                continue
        sentence, related, fixes = advice
        message = finding.message if span.start == finding.start else undeclared_message(suspect.text)
        if not is_about_name:
            related += (Related(Place("", finding.start, finding.end), finding.message), *finding.related)
        code = finding.code if is_about_name else "unresolved-name"
        return Diagnostic(
            *span, code, f"{message} {sentence}", finding.severity, related, fixes, suspect.text
        )
    if is_about_name and not problem.guess:
        return finding._replace(subject=problem.suspects[0].text)
    return None


def _advice(
    document: "SmileDocument", unit: Statement, problem: Problem, suspect: Token, span: Span, is_culprit: bool
) -> tuple[str, tuple[Related, ...], tuple[Fix, ...]] | None:
    word, scope = suspect.text, problem.scope
    if later := next(
        (each.names[word][0] for each in scope.chain() if word in each.names and each.kind != HEADER), None
    ):
        sentence = f"It is declared too late: write {quoted('var ' + word)} before this use."
        return sentence, (Related(Place("", *later.span), "It is declared here"),), ()
    if word in unit.grammar.statements:
        sentence = "Its rule applies only where it starts a statement, outside `[...]`."
        return (sentence, (), ()) if is_culprit else None
    if word in _FROM_STDIO:
        text = document.text
        line = int(text.value.startswith("#!") and text.line_count > 1)
        line_break = text.value[text.line_end(0) : text.line_start(1)] or "\n"
        edit = Edit(text.line_start(line), text.line_start(line), f'#include "stdio"{line_break}')
        return 'It comes with `#include "stdio"`.', (), (Fix('Include "stdio"', (edit,)),)
    if is_culprit and not problem.guess:
        if ended := _in_earlier_block(unit, word, span.start):
            sentence = (
                f"Its declaration ends with an earlier block: write {quoted('var ' + word)} before that."
            )
            return sentence, (Related(Place("", *ended.span), "It is declared here"),), ()
        if word in ADVICE:
            return ADVICE[word], (), ()
    if similar := _similar(document, unit, problem, word, span.start):
        fix = Fix(f"Change to {quoted(similar)}", (Edit(*span, similar),))
        return f"Did you mean {quoted(similar)}?", (), (fix,)
    return None


def _in_earlier_block(unit: Statement, word: str, offset: int) -> Declaration | None:
    """A variable of a branch or loop just above. A function's own variables are no likely mistake."""
    index = unit.parent.index_at(offset)
    for earlier in reversed(unit.parent.units[max(index - _NEARBY_STATEMENTS, 0) : index]):
        for block in earlier.bodies[:_NEARBY_STATEMENTS]:
            if word in block.scope.names and block.scope.parent is earlier.parent.scope:
                return block.scope.names[word][0]
    return None


def _similar(
    document: "SmileDocument", unit: Statement, problem: Problem, word: str, offset: int
) -> str | None:
    scope, outside = problem.scope, document.project.outside
    awaited = [item for item in problem.rule.pattern if isinstance(item, str)] if problem.rule else []
    if similar := nearest(word, (*awaited, *problem.follow)):
        return similar
    visible = Environment(scope, offset, outside)
    words = [name for name in outside if len(name) > 2 and name.startswith("$") == word.startswith("$")]
    if problem.guess:
        words = [name for name in words if outside[name].kind != KEYWORD]
    else:
        words += ("return", "keyword", "new")
    words += unit.grammar.statements
    for each in scope.chain():
        names = each.names.keys() if len(each.names) < _LARGE_SCOPE else each.names.keys() & _variants(word)
        words += [name for name in names if abs(len(name) - len(word)) <= 2]
    while similar := nearest(word, words):
        declaration = visible[similar]
        if declaration is None and any(similar in each.names for each in scope.chain()):
            words = [other for other in words if other != similar]
            continue
        return similar
    return None if problem.guess else REPLACEMENTS.get(word)


def _variants(word: str) -> Iterable[str]:
    """The words that one slip would turn into this one."""
    yield from (word.lower(), word.capitalize())
    for index in range(min(len(word), 40) + 1):
        head, tail = word[:index], word[index:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[:1] + tail[2:]
        yield from [head + letter + rest for letter in _LETTERS for rest in (tail, tail[1:])]


def _unused(document: "SmileDocument") -> Iterator[Diagnostic]:
    for scope, name in document.analysis.unread:
        declaration = scope.names[name][0]
        if not name.startswith("_") and not _named_by_template(declaration):
            yield Diagnostic(*declaration.span, "unused-name", f"{quoted(name)} is never read.", "hint")


def _named_by_template(declaration: Declaration) -> bool:
    rules = declaration.unit.grammar.rules if declaration.unit else ()
    return any(declaration.name in rule.mentions for rule in rules)
