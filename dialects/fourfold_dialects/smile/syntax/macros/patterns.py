"""Reads a `#syntax` rule's class and pattern, and checks them."""

from fourfold_dialects.core.diagnostics import listed, quoted
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.syntax.grammar.state import Reader
from fourfold_dialects.smile.syntax.macros.rule_table import ANY, BUILT_IN, OPERAND_OF, Grammar, Rule, Slot
from fourfold_dialects.smile.syntax.tokens import ENDINGS, NAME, NAMES, SIGN, Token

_MOST_ITEMS = 256
_EXTENSIBLE = sorted(BUILT_IN - {"NAME"})
_TAKEN_OPERATORS = {
    "CMPEXPR": ("<", "<=", ">", ">=", "==", "!=", "===", "!==", "is"),
    "ADDEXPR": ("+", "-"),
    "MULEXPR": ("*", "/"),
}


def read_items(reader: Reader, items: list[str | Slot], names: list[Token]) -> None:
    """The items up to a closer, and the tokens that name the slots."""
    reader.deeper()
    while (token := reader.token).kind not in ENDINGS:
        if token.kind == "[":
            reader.advance()
            if slot := _slot(reader, names):
                items.append(slot)
            reader.close(token)
        elif token.kind in ("(", "{"):
            items.append(reader.advance().kind)
            read_items(reader, items, names)
            items.append(")" if token.kind == "(" else "}")
            reader.close(token)
        elif token.kind in (*NAMES, ",", ";", ":"):
            if token.text == "=>" and reader.peek().kind == "`":
                break
            reader.mark(reader.advance(), "terminal")
            items.append(token.text)
        else:
            reader.expected("a word or a `[CLASS name]` in the pattern")
            if token.first:
                break
            reader.advance()
    reader.depth -= 1


def _word(reader: Reader, what: str) -> Token | None:
    if reader.token.kind == NAME:
        return reader.advance()
    reader.expected(what)
    return None


def _slot(reader: Reader, names: list[Token]) -> Slot | None:
    with_names = []
    if reader.take_word("with"):
        while name := _word(reader, "a name after `with`"):
            reader.mark(name, "symbol")
            with_names.append(name.text)
            if reader.take(":"):
                break
            reader.take(",")
    if not (kind := _word(reader, "a class, such as `EXPR`")):
        return None
    reader.mark(kind, "class")
    repeat = "?" if kind.text.endswith("?") else ""
    if not repeat and reader.token.kind == SIGN:
        if reader.token.text not in ("?", "*", "+"):
            reader.expected("`?`, `*` or `+`")
        repeat = reader.advance().text
    if not (name := _word(reader, f"a name for this {quoted(kind.text)}, which the template can insert")):
        return None
    names.append(name)
    separator = ""
    if reader.token.kind in (",", ";"):
        if not repeat:
            reader.error(reader.token, "Only a slot that repeats takes a separator.", "invalid-syntax-rule")
        separator = reader.advance().kind
    return Slot(kind.text.removesuffix("?"), name.text, repeat, separator, tuple(sorted(with_names)))


def fault_of(kind: str, pattern: list[str | Slot]) -> str | None:
    """Why Smile refuses a pattern."""
    if not pattern or len(pattern) > _MOST_ITEMS:
        return f"A pattern has from 1 to {_MOST_ITEMS} items."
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


def doubt_about(rule: Rule, grammar: Grammar) -> tuple[str, str] | None:
    """Why a rule that Smile accepts cannot work, as a code and a message."""
    head = rule.pattern[0]
    if isinstance(head, Slot) and rule.name in grammar.starters(head.kind):
        message = (
            f"This rule is left-recursive: {quoted(rule.name)} can start with itself, so it never matches."
        )
        return "syntax-rule-conflict", message
    state = grammar.classes.get(rule.name)
    for index, item in enumerate(rule.pattern):
        if state is None:
            break
        if (index or "-" in rule.name) and isinstance(word := grammar.transitions(state), str):
            words = "anything" if word == ANY else quoted(word)
            return (
                "syntax-rule-conflict",
                f"This rule and another can both go on with {words} at item {index + 1}.",
            )
        state = state.after(item)
    if rule.name in ("TERM", "PREFIXEXPR") or (rule.name == "POSTFIXEXPR" and isinstance(head, Slot)):
        return "ineffective-syntax-rule", f"Smile accepts this `{rule.name}` rule, but never applies it."
    if isinstance(head, Slot) and rule.name in OPERAND_OF:
        return "ineffective-syntax-rule", "Smile drops the expansion of a rule that starts with an operand."
    return None
