"""`#syntax` rules: reading them, checking their templates, and putting them in force."""

from fourfold_dialects.core.diagnostics import Edit, Fix, Span, quoted
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.core.rules import LIMIT_EXCEEDED
from fourfold_dialects.smile.syntax.grammar.macros.patterns import pattern_error, read_items, rule_warning
from fourfold_dialects.smile.syntax.grammar.quasiquote import DATA, raw_term
from fourfold_dialects.smile.syntax.grammar.state import LimitExceeded, Mode, ParserState
from fourfold_dialects.smile.syntax.rule_table import Slot, SyntaxRule
from fourfold_dialects.smile.syntax.rules import INVALID_SYNTAX_RULE, SYNTAX_RULE_CONFLICT
from fourfold_dialects.smile.syntax.scopes import RULE, TEMPLATE, VARIABLE
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, Text, call_to, opened, symbol_of
from fourfold_dialects.smile.syntax.sexpr_printer import show
from fourfold_dialects.smile.syntax.tokens import CHAR, ENDINGS, NAME, NAMES, NUMBER, Token

MAX_RULES = 1_000
MAX_TEMPLATE_TEXT = 100_000
MAX_MENTIONS = 10_000


def syntax_rule(p: ParserState, first: Token, mode: Mode) -> Node:
    if p.take_word("reexport"):
        p.grammar = p.grammar.reexporting()
        return Form([], first.start, p.end)
    was_panicking, p.panicking = p.panicking, False
    kind = p.name("a class after `#syntax`, such as `STMT`")
    if kind:
        p.mark(kind, "class")
    if not p.take(":"):
        p.expected("`:` after the class", insert=":")
    pattern: list[str | Slot] = []
    names: list[Token] = []
    opener = p.token
    if p.take("["):
        read_items(p, pattern, names)
        p.close(opener)
    else:
        p.expected("the `[` that starts the pattern")
    head = Token.make(NAME, "", first.start, p.end)
    template = read_template(p, names, head, mode)
    name = kind.text if kind else "STMT"
    error = pattern_error(name, pattern)
    if error:
        p.error(kind or first, error, INVALID_SYNTAX_RULE)
    rule = new_rule(p, head, name, template)._replace(pattern=tuple(pattern))
    if rule.broken and pattern and isinstance(pattern[0], str) and pattern[0] not in ("(", "{"):
        # The rest of the pattern may be wrong, so its first word is enough to pass over a use.
        stand_in = rule._replace(
            name=name if not pattern_error(name, pattern[:1]) else "STMT", pattern=(pattern[0],)
        )
        if not p.grammar.rival_of(stand_in):
            _extend(p, stand_in)
    if not error and define(p, rule, head) and (warning := rule_warning(rule, p.grammar)):
        p.warn(head, *warning)
    p.panicking |= was_panicking
    return rule


def new_rule(p: ParserState, head: Token, name: str, template: Node) -> SyntaxRule:
    source = p.source[head.start : p.end]
    return SyntaxRule(
        name, (), template, p.environment.path, source, (), _mentions(template), p.panicking, head.start
    )


def read_template(p: ParserState, names: list[Token], head: Token, mode: Mode) -> Node:
    """The `=>` and what follows it, as code that builds the expansion."""
    if not p.take_word("=>"):
        token, what = p.token, "`=>` and the rule's template"
        if token.text in ("->", "=", ":"):
            fix = Fix("Change to `=>`", (Edit(token.start, token.end, "=>"),))
            p.error(p.advance(), f"Expected {what}, but found `{token.text}`.", fix=fix)
        else:
            p.expected(what, insert=" =>")
        while p.token.kind not in (*ENDINGS, "`", "[", "(", "{") and not p.token.first:
            p.advance()
        if p.token.first or p.token.kind in ENDINGS:
            return MISSING
    grammar = p.enter(TEMPLATE)
    for name in names:
        p.declare(name, VARIABLE)
    start = p.token
    template, kind = raw_term(p, mode)
    p.leave(grammar)
    if kind is DATA:
        return Form(["$quote", template], start.start, p.end)
    if error := _template_error(template, 0):
        p.error(Token.make(NAME, "", start.start, p.end), error, INVALID_SYNTAX_RULE)
    return template


def _template_error(node: Node, depth: int) -> str | None:
    """A template runs while the file is parsed, so it can do little."""
    node = opened(node)
    if isinstance(node, str) or (isinstance(node, Token) and node.kind in (*NAMES, NUMBER, CHAR)):
        return None
    if isinstance(node, Form) and not node.items:
        return None
    if quote := call_to(node, "$quote"):
        return None if len(quote) == 2 else "`[$quote]` takes exactly one argument."
    method = call_to(node.items[0], "$dot") if isinstance(node, Form) and node.tail is None else []
    name = symbol_of(method[2]) if len(method) == 3 and symbol_of(method[1]) == "List" else None
    if not isinstance(node, Form) or name not in ("of", "combine", "cons") or depth > 2 * MAX_NESTING:
        what = "a string" if isinstance(node, Text | Token) else "code"
        return f"A template cannot evaluate {what}. It can only insert slots, as in `@name`, and build lists."
    if name == "cons" and len(node.items) != 3:
        return "One list of a template cannot both insert and splice, and `List.cons` takes two arguments."
    return next(filter(None, (_template_error(item, depth + 1) for item in node.items[1:])), None)


def _mentions(template: Node) -> frozenset[str]:
    found, pending = set(), [template]
    for _ in range(MAX_MENTIONS):
        if not pending:
            break
        node = opened(pending.pop())
        if isinstance(node, Form):
            pending += node.items
        elif isinstance(node, Token):
            found.add(node.text)
    return frozenset(found)


def define(p: ParserState, rule: SyntaxRule, head: Token) -> bool:
    """Put a rule of this file in force."""
    if not rule.broken and isinstance(template := opened(rule.template), Form) and not template.items:
        p.error(head, "A rule's template cannot be null.", INVALID_SYNTAX_RULE)
    if p.trace is not None:
        p.trace.rules.append((rule, Span(head.start, head.end), Span(head.start, p.end)))
    if not adopt(p, rule, head):
        return False
    p.declare(Token.make(NAME, rule.key, head.start, p.end), RULE, here=True)
    p.mark(head, "keyword")
    return True


def _extend(p: ParserState, rule: SyntaxRule) -> None:
    p.grammar = p.grammar.extended(rule, show(rule.template, MAX_TEMPLATE_TEXT, open_blocks=True))


def adopt(p: ParserState, rule: SyntaxRule, token: Token) -> bool:
    """Add a rule to the grammar, unless it clashes with one in force."""
    if len(p.grammar.rules) >= MAX_RULES:
        message = f"More than {MAX_RULES:,} rules are in force, which is Fourfold's limit."
        message += " The rest of the file is not checked."
        raise LimitExceeded(LIMIT_EXCEEDED.diagnostic(token.start, token.end, message))
    if not (clash := p.grammar.rival_of(rule)):
        _extend(p, rule)
        return True
    rival, slot = clash
    if slot:
        message = f"{quoted(str(slot))} must repeat as it does in the rule that starts the same way."
    else:
        message = f"A rule for {quoted(rule.label, 60)} is already in force."
    p.report(p.diagnostic(token, SYNTAX_RULE_CONFLICT, message)._replace(rule=rival))
    return False
