"""Completes the diagnostics that the parser stored, adding what depends on the rest of the file."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Place, Related, Span, quoted
from fourfold_dialects.core.rules import LIMIT_EXCEEDED, MISSING_IMPORT, UNRESOLVED_NAME, UNUSED_NAME
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.checks.cascades import without_cascades
from fourfold_dialects.smile.checks.operators import postfix_advice
from fourfold_dialects.smile.checks.sites import Site
from fourfold_dialects.smile.checks.spelling import (
    MAX_SUGGESTIONS,
    STDIO_ADVICE,
    STDIO_NAMES,
    include_stdio,
    names_near,
    nearest_name,
)
from fourfold_dialects.smile.checks.values import value_diagnostics
from fourfold_dialects.smile.semantics.builtins import member_owners
from fourfold_dialects.smile.semantics.ir.nodes import Send
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.resolution import rule_place
from fourfold_dialects.smile.syntax.foreign_syntax import ADVICE, REPLACEMENTS
from fourfold_dialects.smile.syntax.grammar.state import MAX_RULE_WORK
from fourfold_dialects.smile.syntax.grammar.undeclared_names import undeclared_message
from fourfold_dialects.smile.syntax.rules import UNKNOWN_LOANWORD, VARIABLE_READ_AS_OPERATOR
from fourfold_dialects.smile.syntax.scopes import HEADER, KEYWORD, Declaration, VisibleNames
from fourfold_dialects.smile.syntax.statement_tree import PendingDiagnostic, Statement
from fourfold_dialects.smile.syntax.tokens import CLOSER_OF, Token

_NEARBY_STATEMENTS = 5
_ABOUT_NAMES = (UNRESOLVED_NAME.code, VARIABLE_READ_AS_OPERATOR.code)
_NEEDS_CONTEXT = (
    UNRESOLVED_NAME.code,
    VARIABLE_READ_AS_OPERATOR.code,
    UNKNOWN_LOANWORD.code,
    MISSING_IMPORT.code,
)


def diagnostics(model: SemanticModel) -> list[Diagnostic]:
    units = sorted(model.parsed.with_diagnostics, key=lambda unit: unit.start)
    found: dict[tuple[int, int, str], Diagnostic] = {}
    explained: set[Statement] = set()
    suggestions = 0
    for unit, pending in without_cascades(model.text.value, units):
        diagnostic = _completed(model, unit, pending)
        suggestions += 1 if pending.suspects else 0
        if pending.suspects and suggestions <= MAX_SUGGESTIONS:
            diagnostic = _respelt(model, unit, pending, diagnostic) or diagnostic
        if not pending.guess or diagnostic.subject:
            # A guess gives way to an error about the same name.
            is_about_name = diagnostic.code in _ABOUT_NAMES
            key = (diagnostic.start, diagnostic.end, "" if is_about_name else diagnostic.code)
            if key not in found or (diagnostic.severity == "error" != found[key].severity):
                found[key] = diagnostic
            explained.add(unit)
    of_values = {each[:4]: each for each in reversed(list(value_diagnostics(model, explained)))}
    if model.fragment:
        return [each for each in (*found.values(), *of_values.values()) if each.code not in _NEEDS_CONTEXT]
    return [*found.values(), *of_values.values(), *_too_many_copies(units), *_unused(model)]


def _too_many_copies(units: list[Statement]) -> Iterator[Diagnostic]:
    """Rules that repeat a block multiply the copies that the rules inside it make."""
    repeats = sorted(
        (start, -end, pending.copies)
        for unit in units
        for pending in unit.diagnostics
        if pending.copies
        for start, end in [unit.span(pending.diagnostic.start, pending.diagnostic.end)]
    )
    around: list[tuple[int, int]] = []
    for start, negated_end, copies in repeats:
        while around and around[-1][0] <= start:
            around.pop()
        copies *= around[-1][1] if around else 1
        if copies > MAX_RULE_WORK:
            message = (
                f"Syntax rules copy this code more than {MAX_RULE_WORK:,} times, which is Fourfold's limit."
            )
            yield LIMIT_EXCEEDED.diagnostic(start, start + 1, message)
            return
        around.append((-negated_end, copies))


def _completed(model: SemanticModel, unit: Statement, pending: PendingDiagnostic) -> Diagnostic:
    diagnostic = unit.relocate(pending.diagnostic)
    if pending.closes_at:
        closer = CLOSER_OF[model.text.value[diagnostic.start]]
        edit = _closing(model, diagnostic.start, unit.locate(pending.closes_at), closer)
        return diagnostic._replace(fixes=(Fix(f"Insert the missing `{closer}`", (edit,)),))
    if pending.rule and (place := rule_place(model, pending.rule, pending.scope)):
        if pending.blames_rule and place.path == model.path:
            use = Related(Place("", diagnostic.start, diagnostic.end), "The rule is used here")
            return diagnostic._replace(start=place.start, end=place.end, related=(use,))
        return diagnostic._replace(related=(Related(place, "The rule is defined here"),))
    if pending.previous:
        previous = VisibleNames(pending.scope, diagnostic.start, {})[pending.previous]
        if previous:
            return diagnostic._replace(related=(Related(Place("", *previous.span), "It is declared here"),))
    return diagnostic


def _closing(model: SemanticModel, opener: int, end: int, closer: str) -> Edit:
    text = model.text
    first, last = text.line_of(opener), text.line_of(end)
    if closer != "}" or first == last:
        return Edit(end, end, " }" if closer == "}" else closer)
    line, line_break = text.line(first), text.value[text.line_end(first) : text.line_start(first + 1)]
    end = text.line_end(last)
    return Edit(end, end, line_break + line[: len(line) - len(line.lstrip())] + closer)


def _respelt(
    model: SemanticModel, unit: Statement, pending: PendingDiagnostic, diagnostic: Diagnostic
) -> Diagnostic | None:
    """The diagnostic, moved to the suspect that is most likely misspelt, if any is."""
    is_about_name = diagnostic.code in _ABOUT_NAMES
    for suspect in pending.suspects:
        span = unit.span(suspect.start, suspect.end)
        is_culprit = is_about_name and span.start == diagnostic.start
        advice = _advice(model, unit, pending, suspect, span, is_culprit)
        if advice is None:
            continue
        if (
            (pending.guess or not is_culprit)
            and (suspect.text in member_owners() or suspect.text in model.program.defined)
            and suspect.text not in STDIO_NAMES
        ):
            continue
        sentence, related, fixes = advice
        message = diagnostic.message if span.start == diagnostic.start else undeclared_message(suspect.text)
        if not is_about_name:
            related += (
                Related(Place("", diagnostic.start, diagnostic.end), diagnostic.message),
                *diagnostic.related,
            )
        code = diagnostic.code if is_about_name else UNRESOLVED_NAME.code
        return Diagnostic(
            *span, code, f"{message} {sentence}", diagnostic.severity, related, fixes, suspect.text
        )
    if is_about_name and not pending.guess:
        return diagnostic._replace(subject=pending.suspects[0].text)
    return None


def _advice(
    model: SemanticModel,
    unit: Statement,
    pending: PendingDiagnostic,
    suspect: Token,
    span: Span,
    is_culprit: bool,
) -> tuple[str, tuple[Related, ...], tuple[Fix, ...]] | None:
    word, scope = suspect.text, pending.scope
    if later := next(
        (each.names[word][0] for each in scope.chain() if word in each.names and each.kind != HEADER), None
    ):
        sentence = f"It is declared too late: write {quoted('var ' + word)} before this use."
        return sentence, (Related(Place("", *later.span), "It is declared here"),), ()
    if word in unit.grammar.statements:
        sentence = "Its rule applies only where it starts a statement, outside `[...]`."
        return (sentence, (), ()) if is_culprit else None
    if word in STDIO_NAMES:
        return STDIO_ADVICE, (), (include_stdio(model.text),)
    if is_culprit and not pending.guess:
        if postfix := _postfix(model, unit, span):
            return postfix
        if ended := _in_earlier_block(unit, word, span.start):
            sentence = (
                f"Its declaration ends with an earlier block: write {quoted('var ' + word)} before that."
            )
            return sentence, (Related(Place("", *ended.span), "It is declared here"),), ()
        if word in ADVICE:
            return ADVICE[word], (), ()
    if similar := _similar(model, unit, pending, word, span.start):
        fix = Fix(f"Change to {quoted(similar)}", (Edit(*span, similar),))
        return f"Did you mean {quoted(similar)}?", (), (fix,)
    return None


def _postfix(
    model: SemanticModel, unit: Statement, span: Span
) -> tuple[str, tuple[()], tuple[Fix, ...]] | None:
    """Advice for a method that stands after its value with nothing after it, as in `(items sort)`."""
    flow = model.flow.units[unit]
    sends = (
        each for each in flow.members if isinstance(each, Send) and unit.locate(each.start) == span.start
    )
    site = next((Site(model, flow, send) for send in sends), None)
    advice, fixes = postfix_advice(site) if site and site.is_infix else ("", ())
    return (f"After a value, it needs another operand. {advice}", (), fixes) if advice else None


def _in_earlier_block(unit: Statement, word: str, offset: int) -> Declaration | None:
    """A variable of a branch or loop just above. A function's own variables are unlikely to be meant."""
    index = unit.parent.index_at(offset)
    for earlier in reversed(unit.parent.units[max(index - _NEARBY_STATEMENTS, 0) : index]):
        for block in earlier.bodies[:_NEARBY_STATEMENTS]:
            if word in block.scope.names and block.scope.parent is earlier.parent.scope:
                return block.scope.names[word][0]
    return None


def _similar(
    model: SemanticModel, unit: Statement, pending: PendingDiagnostic, word: str, offset: int
) -> str | None:
    scope, outside = pending.scope, model.outside
    awaited = [item for item in pending.rule.pattern if isinstance(item, str)] if pending.rule else []
    if similar := nearest(word, (*awaited, *pending.follow)):
        return similar
    visible = VisibleNames(scope, offset, outside)
    words = [name for name in outside if len(name) > 2 and name.startswith("$") == word.startswith("$")]
    if pending.guess:
        words = [name for name in words if outside[name].kind != KEYWORD]
    else:
        words += ("return", "keyword", "new")
    words += unit.grammar.statements
    words += names_near(scope, word)
    while similar := nearest_name(word, words):
        declaration = visible[similar]
        if declaration is None and any(similar in each.names for each in scope.chain()):
            words = [other for other in words if other != similar]
            continue
        return similar
    return None if pending.guess else REPLACEMENTS.get(word)


def _unused(model: SemanticModel) -> Iterator[Diagnostic]:
    for scope, name in model.parsed.unread:
        declaration = scope.names[name][0]
        if not name.startswith("_") and not _named_by_template(declaration):
            yield UNUSED_NAME.diagnostic(*declaration.span, f"{quoted(name)} is never read.")


def _named_by_template(declaration: Declaration) -> bool:
    rules = declaration.unit.grammar.rules if declaration.unit else ()
    return any(declaration.name in rule.mentions for rule in rules)
