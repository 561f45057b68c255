"""`#syntax` rules: reading them, checking their templates, and putting them in force."""

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Span, quoted
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.smile.syntax.grammar.quasiquote import raw_term
from fourfold_dialects.smile.syntax.grammar.state import LimitExceeded, Reader
from fourfold_dialects.smile.syntax.macros.patterns import doubt_about, fault_of, read_items
from fourfold_dialects.smile.syntax.macros.rule_table import Rule, Slot
from fourfold_dialects.smile.syntax.scopes import RULE, TEMPLATE, VARIABLE
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, Text, call_to, opened, symbol_of
from fourfold_dialects.smile.syntax.tokens import CHAR, ENDINGS, NAME, NAMES, NUMBER, Token

MAX_RULES = 1_000
_MOST_MENTIONS = 10_000


def syntax_rule(reader: Reader, first: Token, mode: int) -> Node:
    if reader.take_word("reexport"):
        reader.grammar = reader.grammar.reexporting()
        return Form([], first.start, reader.end)
    was_muted, reader.muted = reader.muted, False
    kind = reader.name("a class after `#syntax`, such as `STMT`")
    if kind:
        reader.mark(kind, "class")
    if not reader.take(":"):
        reader.expected("`:` after the class", insert=":")
    pattern: list[str | Slot] = []
    names: list[Token] = []
    opener = reader.token
    if reader.take("["):
        read_items(reader, pattern, names)
        reader.close(opener)
    else:
        reader.expected("the `[` that starts the pattern")
    head = Token(NAME, "", first.start, reader.end, False, 0)
    template = read_template(reader, names, head, mode)
    name = kind.text if kind else "STMT"
    fault = fault_of(name, pattern)
    if fault:
        reader.error(kind or first, fault, "invalid-syntax-rule")
    rule = new_rule(reader, head, name, template)._replace(pattern=tuple(pattern))
    if rule.broken and pattern and isinstance(pattern[0], str) and pattern[0] not in ("(", "{"):
        # The rest of the pattern may be wrong, so its first word is enough to pass over a use.
        stand_in = rule._replace(
            name=name if not fault_of(name, pattern[:1]) else "STMT", pattern=(pattern[0],)
        )
        if not reader.grammar.rival_of(stand_in):
            reader.grammar = reader.grammar.extended(stand_in)
    if not fault and define(reader, rule, head) and (doubt := doubt_about(rule, reader.grammar)):
        reader.warn(head, *doubt)
    reader.muted |= was_muted
    return rule


def new_rule(reader: Reader, head: Token, name: str, template: Node) -> Rule:
    source = reader.source[head.start : reader.end]
    return Rule(name, (), template, reader.world.path, source, (), _mentions(template), reader.muted)


def read_template(reader: Reader, names: list[Token], head: Token, mode: int) -> Node:
    """The `=>` and what follows it, as code that builds the expansion."""
    if not reader.take_word("=>"):
        token, what = reader.token, "`=>` and the rule's template"
        if token.text in ("->", "=", ":"):
            fix = Fix("Change to `=>`", (Edit(token.start, token.end, "=>"),))
            reader.error(reader.advance(), f"Expected {what}, but found `{token.text}`.", fix=fix)
        else:
            reader.expected(what, insert=" =>")
        while reader.token.kind not in (*ENDINGS, "`", "[", "(", "{") and not reader.token.first:
            reader.advance()
        if reader.token.first or reader.token.kind in ENDINGS:
            return MISSING
    grammar = reader.enter(TEMPLATE)
    for name in names:
        reader.declare(name, VARIABLE)
    start = reader.token
    kept, reader.keeps_trees = reader.keeps_trees, True
    template, is_code = raw_term(reader, mode)
    reader.keeps_trees = kept
    reader.leave(grammar)
    if not is_code:
        return Form(["$quote", template], start.start, reader.end)
    if fault := _template_fault(template, 0):
        reader.error(Token(NAME, "", start.start, reader.end, False, 0), fault, "invalid-syntax-rule")
    return template


def _template_fault(node: Node, depth: int) -> str | None:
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
    return next(filter(None, (_template_fault(item, depth + 1) for item in node.items[1:])), None)


def _mentions(template: Node) -> frozenset[str]:
    found, pending = set(), [template]
    for _ in range(_MOST_MENTIONS):
        if not pending:
            break
        node = opened(pending.pop())
        if isinstance(node, Form):
            pending += node.items
        elif isinstance(node, Token):
            found.add(node.text)
    return frozenset(found)


def define(reader: Reader, rule: Rule, head: Token) -> bool:
    """Put a rule of this file in force."""
    if not rule.broken and isinstance(template := opened(rule.template), Form) and not template.items:
        reader.error(head, "A rule's template cannot be null.", "invalid-syntax-rule")
    if reader.record is not None:
        reader.record.rules.append((rule, Span(head.start, head.end), Span(head.start, reader.end)))
    if not adopt(reader, rule, head):
        return False
    reader.declare(Token(NAME, rule.key, head.start, reader.end, False, 0), RULE, here=True)
    reader.mark(head, "keyword")
    return True


def adopt(reader: Reader, rule: Rule, token: Token) -> bool:
    """Add a rule to the grammar, unless it clashes with one in force."""
    if len(reader.grammar.rules) >= MAX_RULES:
        message = f"More than {MAX_RULES:,} rules are in force, which is Fourfold's limit."
        message += " The rest of the file is not checked."
        raise LimitExceeded(Diagnostic(token.start, token.end, "limit-exceeded", message, "warning"))
    if not (clash := reader.grammar.rival_of(rule)):
        reader.grammar = reader.grammar.extended(rule)
        return True
    rival, slot = clash
    if slot:
        message = f"{quoted(str(slot))} must repeat as it does in the rule that starts the same way."
    else:
        message = f"A rule for {quoted(rule.label, 60)} is already in force."
    reader.report(reader.problem(token, "syntax-rule-conflict", message)._replace(rule=rival))
    return False
