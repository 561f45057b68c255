"""Reads a `#syntax` rule's class and pattern, and checks them."""

from fourfold_dialects.core.diagnostics import listed, quoted
from fourfold_dialects.core.rules import Rule
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.syntax.grammar.state import ParserState
from fourfold_dialects.smile.syntax.rule_table import (
    ANY,
    BUILT_IN,
    OPERAND_OF,
    RuleTable,
    Slot,
    SyntaxRule,
)
from fourfold_dialects.smile.syntax.rules import (
    INEFFECTIVE_SYNTAX_RULE,
    INVALID_SYNTAX_RULE,
    SYNTAX_RULE_CONFLICT,
)
from fourfold_dialects.smile.syntax.tokens import ENDINGS, NAME, NAMES, SIGN, Token

MAX_ITEMS = 256
_EXTENSIBLE = sorted(BUILT_IN - {"NAME"})
_TAKEN_OPERATORS = {
    "CMPEXPR": ("<", "<=", ">", ">=", "==", "!=", "===", "!==", "is"),
    "ADDEXPR": ("+", "-"),
    "MULEXPR": ("*", "/"),
}


def read_items(p: ParserState, items: list[str | Slot], names: list[Token]) -> None:
    """The items up to a closer, and the tokens that name the slots."""
    p.deeper()
    while (token := p.token).kind not in ENDINGS:
        if token.kind == "[":
            p.advance()
            if slot := _slot(p, names):
                items.append(slot)
            p.close(token)
        elif token.kind in ("(", "{"):
            items.append(p.advance().kind)
            read_items(p, items, names)
            items.append(")" if token.kind == "(" else "}")
            p.close(token)
        elif token.kind in (*NAMES, ",", ";", ":"):
            if token.text == "=>" and p.peek().kind == "`":
                break
            p.mark(p.advance(), "terminal")
            items.append(token.text)
        else:
            p.expected("a word or a `[CLASS name]` in the pattern")
            if token.first:
                break
            p.advance()
    p.depth -= 1


def _word(p: ParserState, what: str) -> Token | None:
    if p.token.kind == NAME:
        return p.advance()
    p.expected(what)
    return None


def _slot(p: ParserState, names: list[Token]) -> Slot | None:
    with_names = []
    if p.take_word("with"):
        while name := _word(p, "a name after `with`"):
            p.mark(name, "symbol")
            with_names.append(name.text)
            if p.take(":"):
                break
            p.take(",")
    if not (kind := _word(p, "a class, such as `EXPR`")):
        return None
    p.mark(kind, "class")
    repeat = "?" if kind.text.endswith("?") else ""
    if not repeat and p.token.kind == SIGN:
        if p.token.text not in ("?", "*", "+"):
            p.expected("`?`, `*` or `+`")
        repeat = p.advance().text
    if not (name := _word(p, f"a name for this {quoted(kind.text)}, which the template can insert")):
        return None
    names.append(name)
    separator = ""
    if p.token.kind in (",", ";"):
        if not repeat:
            p.error(p.token, "Only a slot that repeats takes a separator.", INVALID_SYNTAX_RULE)
        separator = p.advance().kind
    return Slot(kind.text.removesuffix("?"), name.text, repeat, separator, tuple(sorted(with_names)))


def pattern_error(kind: str, pattern: list[str | Slot]) -> str | None:
    """Why Smile refuses a pattern."""
    if not pattern or len(pattern) > MAX_ITEMS:
        return f"A pattern has from 1 to {MAX_ITEMS} items."
    head = pattern[0]
    if "-" not in kind:
        if kind not in _EXTENSIBLE:
            similar = nearest(kind, _EXTENSIBLE)
            advice = (
                f"Did you mean `{similar}`?" if similar else "A class of your own has a hyphen in its name."
            )
            return f"Rules cannot be added to the class {quoted(kind)}. {advice}"
        if isinstance(head, Slot):
            if kind not in OPERAND_OF:
                return f"A pattern of the class `{kind}` must start with a word."
            taken = _TAKEN_OPERATORS.get(kind, ())
            if head.kind != OPERAND_OF[kind] or not pattern[1:] or isinstance(pattern[1], Slot):
                return f"A `{kind}` pattern starts with a word, or with `{OPERAND_OF[kind]}` and a word."
            if pattern[1] in taken:
                return f"A rule cannot redefine {listed([f'`{sign}`' for sign in taken])}."
    if isinstance(head, Slot) and head.repeat in ("?", "*"):
        return f"The first item of a pattern cannot be optional, so it takes no `{head.repeat}`."
    return None


def rule_warning(rule: SyntaxRule, grammar: RuleTable) -> tuple[Rule, str] | None:
    """Why a rule that Smile accepts cannot work, as a lint rule and a message."""
    head = rule.pattern[0]
    if isinstance(head, Slot) and rule.name in grammar.starters(head.kind):
        message = (
            f"This rule is left-recursive: {quoted(rule.name)} can start with itself, so it never matches."
        )
        return SYNTAX_RULE_CONFLICT, message
    state = grammar.classes.get(rule.name)
    for index, item in enumerate(rule.pattern):
        if state is None:
            break
        if (index or "-" in rule.name) and isinstance(word := grammar.transitions(state), str):
            words = "anything" if word == ANY else quoted(word)
            return (
                SYNTAX_RULE_CONFLICT,
                f"This rule and another can both go on with {words} at item {index + 1}.",
            )
        state = state.after(item)
    if rule.name in ("TERM", "PREFIXEXPR") or (rule.name == "POSTFIXEXPR" and isinstance(head, Slot)):
        return INEFFECTIVE_SYNTAX_RULE, f"Smile accepts this `{rule.name}` rule, but never applies it."
    if isinstance(head, Slot) and rule.name in OPERAND_OF:
        return INEFFECTIVE_SYNTAX_RULE, "Smile drops the expansion of a rule that starts with an operand."
    return None
