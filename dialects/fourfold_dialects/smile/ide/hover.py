"""What a word is at this place: a variable, an operator, or part of a syntax rule."""

from fourfold_dialects.core.diagnostics import excerpt
from fourfold_dialects.core.prose import (
    Bullets,
    Code,
    Explanation,
    Inline,
    Link,
    Listing,
    Marked,
    Passage,
    paragraph,
)
from fourfold_dialects.smile.ide.members import is_member, meanings, receivers_at
from fourfold_dialects.smile.semantics import builtins
from fourfold_dialects.smile.semantics.ir.nodes import Function, Send
from fourfold_dialects.smile.semantics.members import (
    describe,
    is_known,
    member_values,
    occurrences_at,
    unit_at,
    variable_at,
)
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.resolution import (
    Home,
    home_of,
    rule_place,
    rules_at,
    value_home,
)
from fourfold_dialects.smile.semantics.statement_view import StatementView, doc_comment
from fourfold_dialects.smile.semantics.values import Values
from fourfold_dialects.smile.syntax import scopes
from fourfold_dialects.smile.syntax.numbers import read_number
from fourfold_dialects.smile.syntax.parse_trace import Mark, Step
from fourfold_dialects.smile.syntax.rule_table import BINARY, BUILT_IN, PREFIX, SyntaxRule
from fourfold_dialects.smile.syntax.sexpr_printer import show
from fourfold_dialects.smile.syntax.tokens import NUMBER, Token

_CLASS_OF_LEVEL = ("ASSIGN", "OR", "AND", "NOT", "CMP", "ADD", "MUL", "BINARY", "COLON", "RANGE", "PREFIX")
MAX_LISTING = 600
MAX_LISTED = 5


def explain(view: StatementView, offset: int) -> Explanation | None:
    step = view.step_at(offset)
    passages = _passages(view, step) if step else []
    return Explanation(step.token.start, step.token.end, tuple(passages)) if step and passages else None


def _passages(view: StatementView, step: Step) -> list[Passage]:
    token, mark = step.token, view.mark_of(step.token)
    if use := view.use_with(token):
        passages = _rule(view, step, use.rule)
        if use.expansion is None:
            return [*passages, paragraph("This use does not match the whole rule.")]
        return [*passages, paragraph("This use expands to:"), Listing(show(use.expansion, MAX_LISTING))]
    if token.kind == NUMBER:
        return [
            paragraph(
                Code(show(token, 80)), f", of the type {read_number(token.text, 0, len(token.text)).type}."
            )
        ]
    if mark is None:
        return _produced(view, step)
    word = Code(excerpt(token.text, 80))
    if mark.role in ("unary", "binary"):
        return _operator(view, step, mark)
    if mark.role == "keyword":
        return [*_meaning(token.text), *_produced(view, step)]
    if mark.role in ("property", "member"):
        return _member(view, token)
    if mark.role == "unresolved":
        is_inserted = view.source.endswith("@", 0, token.start)
        effect = "." if is_inserted else ", so Smile reads it as an operator."
        return [paragraph(word, f" is not declared here{effect}")]
    if mark.role == "symbol":
        return [paragraph(word, " is a symbol here: neither a variable nor an operator.")]
    if mark.role == "class":
        whose = "one of Smile's own classes" if token.text.removesuffix("?") in BUILT_IN else "a syntax class"
        rules = [(Code(excerpt(rule.label, 80)), *_where(view, step, rule)) for rule in rules_at(view, step)]
        return [paragraph(word, f" is {whose}."), *([Bullets(tuple(rules[:20]))] if rules else [])]
    if mark.role == "terminal":
        return [paragraph(word, " is a word that this rule matches to the letter.")]
    return _variable(view, token, mark.declaration) if mark.declaration else []


def _meaning(word: str) -> list[Passage]:
    return [paragraph(Marked(doc))] if (doc := builtins.meaning(word)) else []


def _produced(view: StatementView, step: Step) -> list[Passage]:
    form = view.trace.forms.get(step.token.start)
    return [paragraph("It produces:"), Listing(show(form, MAX_LISTING))] if form else []


def _documented(model: SemanticModel, offset: int) -> list[Passage]:
    return [paragraph(comment)] if (comment := doc_comment(model, offset)) else []


def _where(view: StatementView, step: Step, rule: SyntaxRule) -> tuple[Inline, ...]:
    place = rule_place(view.model, rule, step.scope)
    return (" at ", Link(place)) if place else (" of ", Code('"stdio"')) if not rule.broken else ()


def _rule(view: StatementView, step: Step, rule: SyntaxRule) -> list[Passage]:
    source = rule.source if len(rule.source) <= MAX_LISTING else rule.source[:MAX_LISTING] + "…"
    what = "The loanword" if rule.regex else "The syntax rule"
    passages: list[Passage] = [paragraph(what, *_where(view, step, rule), ":"), Listing(source, "smile")]
    if place := rule_place(view.model, rule, step.scope):
        passages += _documented(view.model.files.models[place.path], place.start)
    return passages


def _operator(view: StatementView, step: Step, mark: Mark) -> list[Passage]:
    token = step.token
    word = Code(excerpt(token.text, 80))
    summary = f" is a {mark.role} operator here, of the precedence class {_CLASS_OF_LEVEL[mark.level]}."
    if mark.level in (BINARY, PREFIX) and token.text not in scopes.KEYWORDS:
        summary += " No variable of that name is declared, so it calls a method."
    meaning = _meaning(token.text) if token.text in (*scopes.KEYWORDS, "===", "!==") else []
    passages = [paragraph(word, summary), *meaning, *_produced(view, step)]
    if not is_member(view, token):
        return passages
    model = view.model
    receivers = receivers_at(model, token)
    sends = [each for each in occurrences_at(model, token.text, token.start) if isinstance(each.member, Send)]
    results = [value for each in sends for value in model.program.values_of(each.unit, each.member)]
    if is_known(receivers) and is_known(results):
        owner, result = describe(model.program, receivers), describe(model.program, results)
        passages.append(paragraph(Marked(f"Called on {owner}, it gives {result}.")))
    methods = member_values(model.program, receivers, token.text)
    return [*_signatures(token.text, methods), *passages, *_meanings(view, token)]


def _holds(model: SemanticModel, values: Values) -> list[Passage]:
    described = describe(model.program, values)
    return [paragraph(Marked(f"Holds {described}."))] if described else []


def _member(view: StatementView, token: Token) -> list[Passage]:
    model, word = view.model, Code(excerpt(token.text, 80))
    receivers = receivers_at(model, token)
    held, owner = (
        member_values(model.program, receivers, token.text),
        describe(model.program, receivers, False),
    )
    if not held or not is_known(receivers):
        summary = paragraph(word, " is a property, which is looked up when the code runs.")
        return [summary, *_meanings(view, token)]
    if all(value.kind == "Fn" for value in held):
        return [
            *_signatures(token.text, held),
            paragraph(word, Marked(f" is a method of {owner}.")),
            *_meanings(view, token),
        ]
    return [
        paragraph(word, Marked(f" is a property of {owner}.")),
        *_holds(model, held),
        *_meanings(view, token),
    ]


def _signatures(name: str, values: Values) -> list[Passage]:
    lines = sorted({f"{name}: |{' '.join(value.labels)}|" for value in values if isinstance(value, Function)})
    return [Listing("\n".join(lines[:MAX_LISTED]), "smile")] if lines else []


def _meanings(view: StatementView, token: Token) -> list[Passage]:
    places, rows = meanings(view.model, token)
    items: list[tuple[Inline, ...]] = []
    for place in places[:MAX_LISTED]:
        comment = doc_comment(view.model.files.models[place.path], place.start)
        items.append(("Defined at ", Link(place), f": {comment}" if comment else ""))
    for row in rows:
        labels = [each.label for each in row.parameters[1 if row.takes_receiver else 0 :]]
        items.append((Code(" ".join((f"{row.owner}.{row.name}", *labels))), ": ", Marked(row.doc)))
    return [Bullets(tuple(items[:MAX_LISTED]))] if items else []


def _variable(view: StatementView, token: Token, declaration: scopes.Declaration) -> list[Passage]:
    word = Code(excerpt(token.text, 80))
    model, kind = view.model, Marked(declaration.kind)
    home, valued = home_of(model, declaration), value_home(model, declaration)
    passages: list[Passage] = []
    if valued and (parameters := valued.declaration.parameters) is not None:
        passages.append(Listing(f"{word.text} = |{' '.join(parameters)}|", "smile"))
    if declaration.origin:
        source: tuple[Inline, ...] = (Link(valued.name.place),) if valued else (Code('"stdio"'),)
        known = valued or declaration.origin.path == "stdio"
        passages.append(
            paragraph(word, " is a variable, included", *((" from ", *source) if known else ()), ".")
        )
        passages += _meaning(declaration.origin.name) if not valued else []
    elif home is None and declaration.scope.kind == scopes.TEMPLATE:
        passages.append(paragraph(word, " is a capture of the loanword's regular expression."))
    elif home is None:
        where = ", listed in fourfold.toml." if declaration.kind == scopes.GLOBAL else "."
        passages += [paragraph(word, " is ", kind, where), *_meaning(declaration.name)]
    else:
        passages.append(paragraph(word, *_how_declared(home), Link(home.name.place), "."))
    unit, variable = unit_at(model, token.start), variable_at(model, token.text, token.start)
    has_signature = valued is not None and valued.declaration.parameters is not None
    if unit and variable and home and declaration.scope.kind != scopes.TEMPLATE:
        held = model.program.values_of(unit, variable)
        passages += [] if has_signature and all(value.kind == "Fn" for value in held) else _holds(model, held)
    if valued and valued.declaration.scope.kind in (scopes.FILE, scopes.BLOCK):
        passages += _documented(valued.model, valued.name.place.start)
    return passages


def _how_declared(home: Home) -> tuple[Inline, ...]:
    declaration = home.declaration
    if declaration.scope.kind == scopes.TEMPLATE:
        return (" is a slot of the rule's pattern, at ",)
    if declaration.implicit:
        return (" is a variable, declared implicitly by the assignment at ",)
    return " is ", Marked(declaration.kind), ", declared explicitly at "
