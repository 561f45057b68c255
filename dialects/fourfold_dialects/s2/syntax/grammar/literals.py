"""Array, tuple, object, hash and enum literals."""

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.rules import SYNTAX_ERROR
from fourfold_dialects.cwal.syntax.ir import (
    ARGUMENTS,
    ITEM,
    RUN_TIME,
    SPREAD,
    THIS,
    Element,
    Literal,
    PendingDiagnostic,
    Property,
    Use,
    Value,
)
from fourfold_dialects.s2.syntax.grammar.state import (
    DEAD_EXPRESSION,
    HAS_THIS,
    IN_FUNCTION,
    IN_LITERAL,
    IN_LOOP,
    INLINE,
    SEPARATORS,
    BlockRole,
    ParseFlags,
    ParserState,
)
from fourfold_dialects.s2.syntax.lexer import literal_of
from fourfold_dialects.s2.syntax.tokens import END, KEYWORDS, MALFORMED, NUMBER, OPERAND_STARTS, STRING, WORDS

_KEYS = WORDS | {STRING, NUMBER, MALFORMED}


class Items(NamedTuple):
    """A list of values, each with its first token and the one after its last."""

    values: list[Value | None]
    firsts: list[int]
    lasts: list[int]
    spread: int  # the position of the first `@`, or -1


def items(p: ParserState, closer: int, what: str) -> Items:
    """Read values with commas between them, and step out of their group."""
    values: list[Value | None] = []
    firsts, lasts, spread = [], [], -1
    more = p.at != closer
    while more:
        firsts.append(p.at)
        if p.kinds[p.at] == "@":
            p.at += 1
            spread = len(values) if spread < 0 else spread
            values.append(Element(p.assignment_expression(), ITEM))
        else:
            values.append(p.assignment_expression())
        lasts.append(p.at)
        more = p.at != closer and p.next_item(closer, what)
    p.at = closer + 1
    return Items(values, firsts, lasts, spread)


def _enter(p: ParserState) -> ParseFlags:
    """Step into a literal, which no jump may leave. The answer is the flags to go back to."""
    flags = p.flags
    p.flags = _inside_literal(flags)
    p.at += 1
    return flags


def _inside_literal(flags: ParseFlags) -> ParseFlags:
    return ParseFlags(flags & ~(IN_LOOP | DEAD_EXPRESSION) | IN_LITERAL)


def _array(p: ParserState) -> Value | None:
    start, closer, mark, declared = p.starts[p.at], p.partner[p.at], len(p.nodes), p.declared
    flags = _enter(p)
    is_tuple = p.eat("#")
    values = items(p, closer, "a tuple" if is_tuple else "an array").values
    p.flags = flags
    p.declared = declared
    return p.wrap_object(mark, start, "tuple" if is_tuple else "array", values)


def _object(p: ParserState) -> Value | None:
    """Each entry is a unit, so that an edit of one method leaves the others alone."""
    start, mark, is_hash = p.starts[p.at], len(p.nodes), p.kinds[p.at + 1] == "#"
    if p.flags & INLINE or p.partner[p.at] == p.at + 1:
        inline_entries(p)
    else:
        p.block(_inside_literal(p.flags), BlockRole.HASH if is_hash else BlockRole.OBJECT)
    return p.wrap_object(mark, start, "hash" if is_hash else "object")


def inline_entries(p: ParserState) -> list[Property | None]:
    """Read the entries in `{…}` as a part of the current statement. None stands for a malformed one."""
    opener, declared = p.at, p.declared
    closer, flags = p.partner[opener], _enter(p)
    is_hash, found = p.eat("#"), list[Property | None]()
    while p.at != closer:
        found += entry(p, is_hash, None if found else p.starts[opener])
    p.at, p.flags, p.declared = closer + 1, flags, declared
    return found


def entry(p: ParserState, is_hash: bool, opener: int | None) -> list[Property | None]:
    """Read an entry with the comma before it. `opener`: for the first entry, the offset of the `{`."""
    kinds, what = p.kinds, "a hash" if is_hash else "an object"
    if opener is not None and kinds[p.at] == ",":
        p.expected("a key", p.replacement(p.at, ""))
    if p.eat(",") and kinds[p.at] is END:
        p.refuse_trailing_comma(what)
        return []
    key, made = p.at, None
    kind = kinds[key]
    if kind in _KEYS and kinds[key + 1] in (":", ":="):
        p.at += 2
        made = _property(p, key, p.assignment_expression())
    elif kind in WORDS and kinds[key + 1] in SEPARATORS and p.words[key] in KEYWORDS:
        p.at += 1
        p.report(
            key, key, SYNTAX_ERROR, f"Expected `:` and a value after the key `{p.words[key]}`.", RUN_TIME
        )
    elif kind in WORDS and kinds[key + 1] in SEPARATORS:
        made = _property(p, key, _shorthand(p))
    elif kind in ("[", "@"):
        made = _computed_entry(p, is_hash)
    else:
        _refuse_entry(p, None if is_hash else opener)
        p.recover(SEPARATORS)
    if made is not None:
        p.nodes.append(made)
    if kinds[p.at] not in SEPARATORS:
        p.miss_comma(what)
    return [made]


def _property(p: ParserState, key: int, value: Value | None) -> Property:
    kind, word, start, end = p.kinds[key], p.words[key], p.starts[key], p.ends[key]
    if kind in WORDS:
        return Property(word, start, end, value)
    if name := p.plain_string(key, key + 1):
        return Property(name, start + 1, end - 1, value)
    return Property(None, start, end, value, literal_of(kind, word, start))


def _shorthand(p: ParserState) -> Value | None:
    key, name = p.at, p.words[p.at]
    p.at += 1
    if name == "this" and p.flags & HAS_THIS:
        return THIS
    if name == "argv" and p.flags & IN_FUNCTION:
        return ARGUMENTS
    use = Use(name, p.starts[key], p.ends[key], before=f"{name}: ")
    p.nodes.append(use)
    return use


def _computed_entry(p: ParserState, is_hash: bool) -> Property | None:
    first = p.at
    key: Value | None = SPREAD
    if p.kinds[first] == "@":
        if is_hash:
            p.report(first, first, SYNTAX_ERROR, "`@` cannot spread a value into a hash.", RUN_TIME)
    else:
        if p.partner[first] == first + 1:
            p.fail(first, "A computed key needs an expression between `[` and `]`.")
        key = p.parenthesized()
        if p.kinds[p.at] not in (":", ":="):
            p.expected("`:` after the computed key")
            return None
    p.at += 1
    end = p.ends[p.at - 2] if key is not SPREAD else p.ends[first]
    return Property(None, p.starts[first], end, p.assignment_expression(), key)


def _refuse_entry(p: ParserState, opener: int | None) -> None:
    key, kinds = p.at, p.kinds
    if opener is not None and _looks_like_code(p):
        message = "A `{` in this place starts an object, not a block. For a block, write `scope {…}`."
        if not p.panicking:
            diagnostic = SYNTAX_ERROR.diagnostic(opener, opener + 1, message)
            p.nodes.append(PendingDiagnostic(diagnostic, p.grammar_downgrade))
        p.broken = p.panicking = True
        p.recover(())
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


def _looks_like_code(p: ParserState) -> bool:
    """Whether a `;` comes before any `:` or `,` directly in the current group."""
    index = p.at
    while p.kinds[index] not in (":", ";", *SEPARATORS):
        index = p.partner.get(index, index) + 1
    return p.kinds[index] == ";" and index > p.at


def _enum(p: ParserState) -> Value | None:
    kinds, keyword = p.kinds, p.at
    p.at += 2 if kinds[p.at + 1] in WORDS else 1
    if kinds[p.at] != "{":
        p.expected("`{` and the entries of the enum")
        return None
    opener, closer, flags = p.at, p.partner[p.at], p.flags
    p.at += 1
    p.flags = ParseFlags(p.flags & ~DEAD_EXPRESSION)
    mark, declared, has_entries = len(p.nodes), p.declared, False
    more = p.at != closer
    while more:
        key = p.at
        if kinds[key] in WORDS or kinds[key] is STRING:
            p.at += 1
            value: Value | None = Literal("string")  # an entry wraps its own name by default
            if kinds[p.at] == ":":
                p.at += 1
                value = value if kinds[p.at] in SEPARATORS else p.assignment_expression()
            made = _property(p, key, value)
            p.nodes.append(made)
            has_entries = has_entries or made.name != "prototype"
        else:
            p.expected("the name of an entry")
            p.recover(SEPARATORS)
        more = p.next_item(closer, "an enum")
    if not has_entries:
        p.fail(opener, "An enum needs at least one entry.")
    p.at, p.flags, p.declared = closer + 1, flags, declared
    return p.wrap_object(mark, p.starts[keyword], "enum")


READERS = {"[": _array, "{": _object, "enum": _enum}
