"""What follows an operand: members, indexes, calls and steps."""

from typing import Final

from fourfold_dialects.core.rules import SYNTAX_ERROR
from fourfold_dialects.cwal.syntax.ir import (
    DOT,
    ENUM_SEARCH,
    ENUM_VALUE,
    HASH,
    INTEGER,
    RUN_TIME,
    Deferred,
    Either,
    Literal,
    Member,
    Operation,
    Value,
)
from fourfold_dialects.s2.syntax.grammar.calls import call
from fourfold_dialects.s2.syntax.grammar.operators import step
from fourfold_dialects.s2.syntax.grammar.state import (
    ParserState,
    mark_needed,
)
from fourfold_dialects.s2.syntax.tokens import (
    ACCESSORS,
    NAME,
    NUMBER,
    OPERAND_STARTS,
    PREFIXES,
    STRING,
    WORDS,
)

SUFFIXES: Final = ACCESSORS | {"(", "[", "++", "--", ".."}
# The name of the check that judges `hash # key(…)`.
HASH_KEY_CHECK: Final = "hash-key"
_ACCESSES: Final = {".": DOT, "#": HASH, "::": ENUM_VALUE, "->": ENUM_SEARCH}


def suffixes(p: ParserState, value: Value | None, first: int, with_calls: bool = True) -> Value | None:
    kinds = p.kinds
    while (kind := kinds[p.at]) in SUFFIXES:
        if kind == "(":
            if not with_calls:
                break
            if p.at == first + 1 and kinds[first] in (NUMBER, STRING):
                message = f"This calls {kinds[first]}. Is an operator, a `,` or a `;` missing before `(`?"
                p.report(p.at, p.at, SYNTAX_ERROR, message, RUN_TIME)
                value = None
            value = call(p, value, first)
        elif kind == "[":
            value = _index(p, value)
        elif kind in ACCESSORS:
            value = _access(p, value, kind, first)
        elif kind == "..":
            # While a member is being typed between two dots, completion needs its receiver.
            p.fail(p.at, "`..` is no operator of s2. Strings are joined with `+`.")
            value = _access(p, _untyped_member(p, value, p.starts[p.at] + 1), ".", first)
        else:
            value = step(p, value, first, p.at)
            p.at += 1
            _end_suffixes(p, "")
    return value


def _end_suffixes(p: ParserState, dot: str) -> None:
    """After `++`, `--` or `.#`, s2 takes neither a call, an index nor another step."""
    if p.kinds[p.at] in SUFFIXES and p.kinds[p.at] not in ACCESSORS:
        p.expected(f"an operator or `;` after `{dot}{p.words[p.at - 1]}`")


def _untyped_member(p: ParserState, base: Value | None, offset: int) -> Member:
    member = Member(base, "", offset, offset)
    p.nodes.append(member)
    return member


def _access(p: ParserState, base: Value | None, operator: str, first: int) -> Value | None:
    p.at = index = p.at + 1
    kind, access = p.kinds[index], _ACCESSES[operator]
    key: Value | None = None
    if kind in WORDS and operator in (".", "::"):
        p.at += 1
        member = Member(base, p.words[index], p.starts[index], p.ends[index], None, access)
    elif kind == "#" and operator == ".":
        if p.starts[index] > p.ends[index - 1]:
            _untyped_member(p, base, p.ends[index - 1])  # as in `this. # key`, while the name is being typed
        mark_needed(base)
        p.at += 1
        _end_suffixes(p, ".")
        return INTEGER
    elif kind in OPERAND_STARTS and kind not in PREFIXES:
        mark, declared = len(p.nodes), p.declared
        key = p.primary()
        if operator == ".":
            p.wrap_declarations(mark, p.starts[index], declared)
        member = _keyed_member(p, base, key, index, p.at)
        member.access = access
    else:
        wanted = "a property name" if operator in (".", "::") else "a key"
        p.fail(index - 1, f"Expected {wanted} after `{operator}`, but found {p.describe(index)}.")
        return _untyped_member(p, base, p.ends[index - 1])
    p.nodes.append(member)
    if access is DOT:
        p.place_end = p.at
    elif access is not HASH:
        span, operands = (p.starts[first], p.ends[p.at - 1]), (base, key or Literal("string"))
        overload = Operation(*span, operator, operands, "unknown", f"operator{operator}")
        p.nodes.append(overload)
        return Either((member, overload))
    elif kind is NAME and p.kinds[p.at] in ("(", ".", "["):
        p.nodes.append(
            Deferred(p.starts[index], p.ends[_chain_end(p)], HASH_KEY_CHECK, (base, key), p.kinds[p.at])
        )
    return member


def _chain_end(p: ParserState) -> int:
    """The last token of the call, index or member that comes next."""
    if p.kinds[p.at] != ".":
        return p.partner[p.at]
    name = p.at + 1
    if p.kinds[name] not in WORDS and p.kinds[name] is not NUMBER:
        return p.at
    return p.partner[name + 1] if p.kinds[name + 1] == "(" else name


def _keyed_member(p: ParserState, base: Value | None, key: Value | None, first: int, last: int) -> Member:
    """The member that the tokens from `first` up to `last` name. One plain string is as good as a word."""
    start, end = p.starts[first], max(p.starts[first], p.ends[last - 1])
    if name := p.plain_string(first, last):
        return Member(base, name, start + 1, end - 1, key)
    return Member(base, None, start, end, key)


def _index(p: ParserState, base: Value | None) -> Member:
    opener = p.at
    closer, mark, declared = p.partner[opener], len(p.nodes), p.declared
    key = p.parenthesized()
    p.wrap_declarations(mark, p.starts[opener], declared)
    if closer == opener + 1:
        key = INTEGER
        if p.kinds[p.at] != "=":
            p.fail(opener, "An empty `[]` appends, so `=` must follow it, as in `list[] = item`.")
    p.place_end = p.at
    member = _keyed_member(p, base, key, opener + 1, closer)
    p.nodes.append(member)
    return member
