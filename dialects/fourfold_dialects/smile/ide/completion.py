"""What can be typed: the names in scope, methods, keywords, and the syntax rules in force."""

import re
from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Span, excerpt
from fourfold_dialects.core.facts import Kind, Suggestion
from fourfold_dialects.smile.ide.member_completion import (
    MAX_NAMES,
    Rank,
    operator_suggestions,
    property_suggestions,
)
from fourfold_dialects.smile.semantics import builtins
from fourfold_dialects.smile.semantics.resolution import value_home
from fourfold_dialects.smile.semantics.statement_view import StatementView
from fourfold_dialects.smile.syntax import scopes
from fourfold_dialects.smile.syntax.parse_trace import Step
from fourfold_dialects.smile.syntax.rule_table import BUILT_IN, HOOKS, RuleTable, Slot, SyntaxRule
from fourfold_dialects.smile.syntax.tokens import (
    BAD,
    CHAR,
    REGEX,
    STRINGS,
    Token,
)

_WORD = r"""[\w$][\w'"!?$~-]*"""
_TYPED = re.compile(rf"(?:#?{_WORD}|#)\Z")
_DECLARING = ("var", "const", "auto", "keyword", "till", "as", "#loanword")
_SNIPPETS = {
    "if": "if ${1:condition} then $0",
    "unless": "unless ${1:condition} then $0",
    "while": "while ${1:condition} do {\n\t$0\n}",
    "until": "until ${1:condition} do {\n\t$0\n}",
    "do": "do {\n\t$0\n} while ${1:condition}",
    "till": "till ${1:done} do {\n\t$0\n}",
    "try": "try {\n\t$1\n} catch |${2:error}| $0",
    "new": "new {\n\t${1:name}: $0\n}",
    "#syntax": "#syntax ${1:STMT}: [${2:word} [EXPR ${3:value}]] => `[$0]",
    "#loanword": "#loanword ${1:name}: #/${2:pattern}/ => `[$0]",
    "#include": '#include "${1:stdio}"',
}
_KIND_OF: dict[str, Kind] = {
    scopes.PARAMETER: "parameter",
    scopes.CONSTANT: "constant",
    scopes.AUTO: "constant",
    scopes.KEYWORD: "keyword",
    scopes.PRIMITIVE: "keyword",
    scopes.FLAG: "flag",
    scopes.BUILTIN: "object",
}


def suggestions(view: StatementView, offset: int) -> list[Suggestion]:
    match = _TYPED.search(view.source[max(offset - 80, 0) : offset])
    typed = match[0] if match else ""
    start, index = offset - len(typed), view.index_before(offset)
    if _is_in_text(view, view.steps[index].token if index >= 0 else None, offset):
        return []
    before = view.index_before(start)
    previous = view.steps[before] if before >= 0 else None
    if previous and any(mark in view.source[previous.token.end : start] for mark in "\r\n"):
        previous = None
    step = view.steps[index] if index > before else previous
    scope = step.scope if step else view.body.scope
    grammar = (
        step.grammar
        if step
        else view.body.grammar_before(view.body.index_at(offset) + (1 if index >= 0 else 0))
    )
    if _names_something_new(view, view.steps[index].token if index > before else None, previous):
        return []
    if previous and previous.token.kind == ".":
        found = property_suggestions(view, previous.token, typed)
    elif typed.startswith("#"):
        found = _directives(grammar)
    elif _expects_class(view, previous, start):
        classes = sorted(BUILT_IN | grammar.classes.keys())
        found = (Suggestion(name, "syntax", "syntax class") for name in classes)
    else:
        found = _anything(view, scope, grammar, previous, Span(start, offset))
    unique: dict[tuple[str, str], Suggestion] = {}
    for entry in found:
        unique.setdefault((entry.label, entry.detail if entry.kind == "syntax" else ""), entry)
    replaces = Span(start, offset)
    # `_replace` takes three times as long, and there are hundreds.
    return [Suggestion(*entry[:-1], replaces) for entry in unique.values()]


def _is_in_text(view: StatementView, token: Token | None, offset: int) -> bool:
    if any(
        span.start < offset < span.end + (0 if view.source[span.start + 1] == "*" else 1)
        for span in view.comments
    ):
        return True
    if token and view.source[token.start].isdigit():
        return offset <= token.end  # as in `1.`, where a fraction follows
    if token and token.kind == BAD:
        return offset <= token.end and view.source[token.start] in "\"'/"
    return token is not None and token.kind in (*STRINGS, CHAR, REGEX) and offset < token.end


def _expects_class(view: StatementView, previous: Step | None, start: int) -> bool:
    if previous is None or previous.token.text not in ("#syntax", "["):
        return False
    heads = (head for _, head, _ in view.trace.rules if head.start < start <= head.end)
    opens_slot = any(view.source.count("[", head.start, start) > 1 for head in heads)
    return previous.token.text == "#syntax" or opens_slot


def _directives(grammar: RuleTable) -> Iterator[Suggestion]:
    for name, rule in grammar.loanwords.items():
        yield Suggestion(f"#{name}", "syntax", excerpt(f"#/{rule.regex[0]}/", 60))
    for word in ("#include", "#syntax", "#loanword", "#brk"):
        yield Suggestion(word, "keyword", "", builtins.meaning(word), _SNIPPETS.get(word, ""), Rank.KEYWORD)


def _anything(
    view: StatementView, scope: scopes.Scope, grammar: RuleTable, previous: Step | None, word: Span
) -> Iterator[Suggestion]:
    typed = view.source[word.start : word.end]
    letter = typed[:1].lower()  # what lacks it cannot match, however loosely
    has_rest = re.compile(r"[ \t]*[^\s)\]}/]").match(view.source, word.end) is not None
    yield from _continuations(view, grammar, word.start)
    for each in scope.chain():
        is_small = len(each.names) <= MAX_NAMES
        names = (
            [name for name in each.names if letter in name.lower()]
            if is_small
            else each.starting_with(typed, MAX_NAMES)
        )
        for name in names:
            declaration = each.names[name][0]
            if declaration.kind != scopes.RULE and declaration.holds_from() <= word.start:
                yield _variable(view, declaration, Rank.OUTER if each.kind == scopes.FILE else Rank.LOCAL)
    for rule in grammar.rules:
        if (rule.name == "STMT" or rule.name in HOOKS.values()) and not rule.regex:
            yield from _rule(rule, has_rest)
    for keyword in (*scopes.KEYWORDS, "new", "return", "keyword"):
        if letter in keyword:
            doc, snippet = builtins.meaning(keyword), _SNIPPETS.get(keyword, "")
            yield Suggestion(keyword, "keyword", "", doc, snippet, Rank.KEYWORD)
    initials = (letter, letter.upper())
    for name, declaration in view.model.outside.items():
        if name.startswith(initials) and declaration.kind != scopes.KEYWORD:
            yield _variable(view, declaration, Rank.LIBRARY)
    operators = operator_suggestions(view, previous, word)
    yield from (each for each in operators if previous or each.label not in grammar.statements)


def _variable(view: StatementView, declaration: scopes.Declaration, rank: int) -> Suggestion:
    home = value_home(view.model, declaration) if declaration.origin else None
    parameters = (home.declaration if home else declaration).parameters
    if parameters is not None:
        return Suggestion(declaration.name, "function", f"|{' '.join(parameters)}|", rank=rank)
    doc = (
        builtins.meaning(declaration.name)
        if rank == Rank.LIBRARY or (declaration.origin and not home)
        else ""
    )
    detail = declaration.kind.partition(" ")[2].replace("`", "")
    return Suggestion(declaration.name, _KIND_OF.get(declaration.kind, "variable"), detail, doc, rank=rank)


def _rule(rule: SyntaxRule, has_rest: bool) -> Iterator[Suggestion]:
    """Where the line goes on after the cursor, only the rule's first word is inserted."""
    if rule.broken or not isinstance(rule.pattern[0], str):
        return
    snippet, count = [], 0
    for item in rule.pattern:
        text = re.sub(r"([$}\\])", r"\\\1", item.name if isinstance(item, Slot) else item)
        count += 1 if isinstance(item, Slot) else 0
        snippet.append(f"${{{count}:{text}}}" if isinstance(item, Slot) else text)
    yield Suggestion(
        rule.pattern[0],
        "syntax",
        f"{rule.name}: {rule.label}",
        "",
        "" if has_rest else " ".join(snippet),
        Rank.RULE,
    )


def _continuations(view: StatementView, grammar: RuleTable, start: int) -> Iterator[Suggestion]:
    """The words that can come next in a rule that is being matched."""
    for use in view.trace.uses:
        # The word being typed may have been taken into the last slot, as an operator.
        states = [state for span, state in use.steps if span.start < start]
        if states and not view.source[use.end : start].strip():
            slot = states[-1].slot
            for word in sorted(
                grammar.follow(states[-1]).union(
                    grammar.first(slot.kind) if slot and "-" in slot.kind else ()
                )
            ):
                if word[0].isalpha() and " " not in word:
                    yield Suggestion(word, "keyword", states[-1].origin.label, rank=Rank.EXPECTED)


def _names_something_new(view: StatementView, token: Token | None, previous: Step | None) -> bool:
    """Whether the word at the cursor, which is `token` if any of it is typed, is being declared."""
    mark = view.mark_of(token) if token else None
    if token and mark and mark.role == "declaration":
        return not (mark.declaration and mark.declaration.implicit)
    if token and mark and mark.role == "terminal":
        return view.use_with(token) is None
    if token and mark and mark.role == "member":
        return previous is None or previous.token.kind != "."
    if previous is None:
        return False
    mark = view.mark_of(previous.token)
    if mark and mark.role == "keyword":
        return previous.token.text in _DECLARING
    declared = mark.declaration if mark and mark.role == "declaration" else None
    opens_parameters = previous.token.kind == "|" and previous.token.start in view.trace.forms
    return opens_parameters or (declared is not None and declared.kind == scopes.PARAMETER)
