"""Array, tuple, object, hash and enum literals."""

from typing import NamedTuple

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.rules import SYNTAX_ERROR
from fourfold_dialects.cwal.syntax.ir import (
    RUN_TIME,
    Member,
    Object,
    Property,
    Store,
    Use,
    Value,
)
from fourfold_dialects.s2.syntax.grammar.state import (
    DEAD_EXPRESSION,
    HAS_THIS,
    IN_FUNCTION,
    IN_LITERAL,
    IN_LOOP,
    SEPARATORS,
    ParseFlags,
    ParserState,
)
from fourfold_dialects.s2.syntax.tokens import KEYWORDS, MALFORMED, NUMBER, OPERAND_STARTS, STRING, WORDS

_KEYS = WORDS | {STRING, NUMBER, MALFORMED}


class Items(NamedTuple):
    """A list of values, each with its first token and the one after its last."""

    values: list[Value | None]
    firsts: list[int]
    lasts: list[int]
    spread: bool


class Entries(NamedTuple):
    """An object literal. `shorthands`: the uses in `{x}`. `complete`: every key is known."""

    value: Object
    shorthands: list[Use]
    complete: bool


def items(p: ParserState, closer: int, what: str) -> Items:
    """Read values with commas between them, and step out of their group."""
    values: list[Value | None] = []
    firsts, lasts, spread = [], [], False
    more = p.at != closer
    while more:
        firsts.append(p.at)
        if p.kinds[p.at] == "@":
            p.at += 1
            spread = True
            whole = p.assignment_expression()
            values.append(whole and Member(whole, None, p.ends[p.at - 1], p.ends[p.at - 1]))
        else:
            values.append(p.assignment_expression())
        lasts.append(p.at)
        more = p.at != closer and p.next_item(closer, what)
    p.at = closer + 1
    return Items(values, firsts, lasts, spread)


def _enter(p: ParserState) -> ParseFlags:
    """Step into a literal, which no jump may leave. The answer is the flags to go back to."""
    flags = p.flags
    p.flags = ParseFlags(flags & ~(IN_LOOP | DEAD_EXPRESSION) | IN_LITERAL)
    p.at += 1
    return flags


def array(p: ParserState) -> Value | None:
    start, closer, mark, declared = p.starts[p.at], p.partner[p.at], len(p.nodes), p.declared
    flags = _enter(p)
    is_tuple = p.eat("#")
    values = items(p, closer, "a tuple" if is_tuple else "an array").values
    p.flags = flags
    p.wrap_declarations(mark, start, declared)
    return listing(p, values, start) if any(values) else None


def listing(p: ParserState, values: list[Value | None], start: int) -> Object:
    properties = [Property(str(index), start, start, value) for index, value in enumerate(values) if value]
    made = Object(start, p.ends[p.at - 1], properties)
    p.nodes.append(made)
    return made


def entries(p: ParserState) -> Entries:
    kinds, opener = p.kinds, p.at
    closer, mark, declared = p.partner[opener], len(p.nodes), p.declared
    flags = _enter(p)
    is_hash = p.eat("#")
    properties: list[Property] = []
    shorthands: list[Use] = []
    complete = True
    more = p.at != closer
    while more:
        key = p.at
        kind = kinds[key]
        if kind in _KEYS and kinds[key + 1] in (":", ":="):
            if p.panicking and key > opener + 1 and kinds[key - 1] == "," and p.starts_line(key):
                p.panicking = False
            p.at += 2
            properties.append(_property(p, key, p.assignment_expression()))
        elif kind in WORDS and kinds[key + 1] in SEPARATORS:
            use = _shorthand(p)
            shorthands += [use] if use else []
            properties.append(_property(p, key, use))
        elif kind in ("[", "@"):
            complete = False
            _computed_entry(p, is_hash)
        else:
            complete = False
            _refuse_entry(p, opener)
            p.recover(SEPARATORS)
        more = p.next_item(closer, "a hash" if is_hash else "an object")
    p.at, p.flags = closer + 1, flags
    p.wrap_declarations(mark, p.starts[opener], declared)
    made = Object(p.starts[opener], p.ends[closer], properties)
    p.nodes.append(made)
    return Entries(made, shorthands, complete)


def _property(p: ParserState, key: int, value: Value | None) -> Property:
    word, start, end = p.words[key], p.starts[key], p.ends[key]
    if p.kinds[key] is STRING and len(word) > 1:
        return Property(word[1:-1], start + 1, end - 1, value)
    return Property(word, start, end, value)


def _shorthand(p: ParserState) -> Use | None:
    key, name = p.at, p.words[p.at]
    p.at += 1
    if name in KEYWORDS:
        p.report(key, key, SYNTAX_ERROR, f"Expected `:` and a value after the key `{name}`.", RUN_TIME)
        return None
    if (name == "this" and p.flags & HAS_THIS) or (name == "argv" and p.flags & IN_FUNCTION):
        return None
    use = Use(name, p.starts[key], p.ends[key], before=f"{name}: ")
    p.nodes.append(use)
    return use


def _computed_entry(p: ParserState, is_hash: bool) -> None:
    first = p.at
    if p.kinds[first] == "@":
        if is_hash:
            p.report(first, first, SYNTAX_ERROR, "`@` cannot spread a value into a hash.", RUN_TIME)
    else:
        if p.partner[first] == first + 1:
            p.fail(first, "A computed key needs an expression between `[` and `]`.")
        p.parenthesized()
        if p.kinds[p.at] not in (":", ":="):
            p.expected("`:` after the computed key")
            return
    p.at += 1
    if value := p.assignment_expression():
        p.nodes.append(Store(p.starts[first], p.ends[p.at - 1], None, value))


def _refuse_entry(p: ParserState, opener: int) -> None:
    key, kinds = p.at, p.kinds
    if key == opener + 1 and _looks_like_code(p, opener):
        p.fail(opener, "A `{` in this place starts an object, not a block. For a block, write `scope {…}`.")
    elif kinds[key] not in _KEYS:
        p.expected("a key", p.replacement(key, "") if kinds[key] == "," else None)
    elif kinds[key + 1] == "(" and kinds[p.partner[key + 1] + 1] == "{":
        p.at += 1
        message = f"A method needs `: proc` after its key, as in {quoted(p.words[key] + ': proc(…){…}', 80)}."
        p.fail(p.at, message, p.insertion(": proc"))
    else:
        p.at += 1
        follower = kinds[p.at]
        fix = p.replacement(p.at, ":") if follower in ("=", "=>") else None
        fix = p.insertion(":") if follower in OPERAND_STARTS and follower != "(" else fix
        p.expected(f"`:` after the key {quoted(p.words[key])}", fix)


def _looks_like_code(p: ParserState, opener: int) -> bool:
    """Whether a `;` comes before any `:` or `,` directly in a group."""
    index = opener + 1
    while p.kinds[index] not in (":", ";", *SEPARATORS):
        index = p.partner.get(index, index) + 1
    return p.kinds[index] == ";" and index > opener + 1


def _enum(p: ParserState) -> Value | None:
    kinds, keyword = p.kinds, p.at
    p.at += 2 if kinds[p.at + 1] in WORDS else 1
    if kinds[p.at] != "{":
        p.expected("`{` and the entries of the enum")
        return None
    opener, closer, flags = p.at, p.partner[p.at], p.flags
    p.at += 1
    p.flags = ParseFlags(p.flags & ~DEAD_EXPRESSION)
    properties = []
    more = p.at != closer
    while more:
        key = p.at
        if kinds[key] in WORDS or kinds[key] is STRING:
            p.at += 1
            value = None
            if kinds[p.at] == ":":
                p.at += 1
                value = None if kinds[p.at] in SEPARATORS else p.assignment_expression()
            properties.append(_property(p, key, value))
        else:
            p.expected("the name of an entry")
            p.recover(SEPARATORS)
        more = p.next_item(closer, "an enum")
    if all(entry.name == "prototype" for entry in properties):
        p.fail(opener, "An enum needs at least one entry.")
    p.at, p.flags = closer + 1, flags
    made = Object(p.starts[keyword], p.ends[closer], properties)
    p.nodes.append(made)
    return made


def _object(p: ParserState) -> Value | None:
    return entries(p).value


READERS = {"[": array, "{": _object, "enum": _enum}
