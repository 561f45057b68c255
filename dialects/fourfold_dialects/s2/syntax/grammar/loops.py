"""`while`, `do`, `for` and `foreach`."""

from fourfold_dialects.core.rules import SYNTAX_ERROR
from fourfold_dialects.cwal.syntax.constants import (
    NOTHING,
    is_empty_list,
)
from fourfold_dialects.cwal.syntax.ir import (
    ANY_KEY,
    ANY_SOLE,
    ANY_VALUE,
    DEAD,
    DEAD_BRANCH,
    ITEM,
    ITEM_KEY,
    ITERATES,
    LOOP,
    NO_FLAGS,
    PROPERTY_KEY,
    UNDEFINED,
    Declare,
    Either,
    Element,
    ScopeFlags,
    Value,
    mark_tested,
    postpone,
)
from fourfold_dialects.s2.syntax.grammar.control import read_body, read_condition
from fourfold_dialects.s2.syntax.grammar.state import (
    DEAD_EXPRESSION,
    IN_LOOP,
    BlockRole,
    ParseFlags,
    ParserState,
    mark_needed,
)
from fourfold_dialects.s2.syntax.rules import (
    MISSING_SEMICOLON,
)
from fourfold_dialects.s2.syntax.tokens import END, NAME, TERMINATORS, WORDS

_HOW_TO_LOOP = "Write `foreach(object => key)` or `foreach(@array => item)`."


def _end_loop(
    p: ParserState,
    mark: int,
    start: int,
    declared: int,
    flags: ScopeFlags = NO_FLAGS,
    subject: Value | None = None,
) -> Value:
    """Close a loop's scope. Its value is what a `break` gives."""
    p.declared = declared
    return Either((p.wrap(mark, start, ScopeFlags(flags | LOOP), subject), UNDEFINED))


def _while(p: ParserState) -> Value | None:
    start, mark, declared = p.starts[p.at], len(p.nodes), p.declared
    p.at += 1
    dead = read_condition(p, "while") is False
    inner, first = len(p.nodes), p.at
    read_body(p, ParseFlags(p.flags | IN_LOOP), dead)
    if dead and p.at > first:
        p.wrap(inner, p.starts[first], DEAD_BRANCH)
    return _end_loop(p, mark, start, declared)


def _do(p: ParserState) -> Value | None:
    start, mark, declared = p.starts[p.at], len(p.nodes), p.declared
    p.at += 1
    if not read_body(p, ParseFlags(p.flags | IN_LOOP)):
        p.peeked_past = p.at
        if p.kinds[p.at] == ";" and p.kinds[p.at + 1] == "while":
            p.at += 1
        elif p.kinds[p.at] == "while":
            message = "A body without braces needs a `;` before `while`."
            p.fail(p.at, message, p.insertion(";", safe=True), MISSING_SEMICOLON)
    if p.kinds[p.at] == "while":
        p.at += 1
        read_condition(p, "while")
    else:
        p.expected("`while(…)` after the body of `do`")
    return _end_loop(p, mark, start, declared)


def _for(p: ParserState) -> Value | None:
    """The first part has a scope for the whole loop, and the rest has one for each round."""
    kinds, flags = p.kinds, p.flags
    start, mark, declared = p.starts[p.at], len(p.nodes), p.declared
    p.at += 1
    if kinds[p.at] != "(":
        p.expected("`(start; condition; step)` after `for`")
        return None
    closer = p.partner[p.at]
    p.at += 1
    _for_part(p, closer)
    inner, round_start = len(p.nodes), p.ends[p.at - 1]
    _for_part(p, closer)
    p.flags = ParseFlags(p.flags | IN_LOOP)
    step = len(p.nodes)
    if p.at != closer:
        p.expression()
    p.leave(closer, "the `)` after the three parts of `for`")
    p.flags = flags
    body = len(p.nodes)
    read_body(p, ParseFlags(flags | IN_LOOP))
    postpone(p.nodes, step, body, p.ends[p.at - 1])
    p.wrap(inner, round_start)
    return _end_loop(p, mark, start, declared)


def _is_foreign_loop(p: ParserState, first: int, closer: int) -> bool:
    """Whether a loop's parentheses hold `x in y` or `var x of y`."""
    second_and_third = p.words[first + 1 : min(first + 3, closer - 1)]
    return any(word in ("in", "of") for word in second_and_third) and {";", "=>"}.isdisjoint(
        p.kinds[first:closer]
    )


def _for_part(p: ParserState, closer: int) -> None:
    if _is_foreign_loop(p, p.at, closer):
        p.fail(p.at, f"s2 has no such `for`. {_HOW_TO_LOOP}")
    if p.kinds[p.at] not in TERMINATORS:
        mark_tested(p.expression())
    if p.kinds[p.at] != ";":
        p.expected("a `;` of `for(start; condition; step)`")
        p.recover(TERMINATORS)
    p.eat(";")


def _foreach(p: ParserState) -> Value | None:
    kinds, flags, keyword = p.kinds, p.flags, p.at
    p.at += 1
    if kinds[p.at] != "(":
        p.expected("`(container => name)` after `foreach`")
        return None
    closer = p.partner[p.at]
    if _is_foreign_loop(p, p.at + 1, closer):
        p.fail(p.at + 1, f"s2 has no such `foreach`. {_HOW_TO_LOOP}")
    p.at += 2 if kinds[p.at + 1] in ("@", "#") else 1
    p.flags = ParseFlags(flags & ~DEAD_EXPRESSION | IN_LOOP)
    first = p.at
    container = p.operand()
    marker = kinds[first - 1]
    mark_needed(container)
    dead = container is NOTHING or (marker == "@" and is_empty_list(container))
    if kinds[p.at] != "=>":
        has_arrow = "=>" in kinds[p.at : closer]
        p.expected("`=>` (a container with operators needs parentheses)" if has_arrow else "`=>` and a name")
        p.recover(("=>",) if has_arrow else (NAME,))
    p.flags = flags
    mark, start, declared = len(p.nodes), p.starts[p.at], p.declared
    names = _loop_names(p, closer)
    for name, value in zip(names, _loop_values(container, marker, len(names)), strict=False):
        name.value = value
    p.nodes += names
    p.at = closer + 1
    if kinds[p.at] in TERMINATORS or (kinds[p.at] == "{" and kinds[p.at + 1] is END):
        p.report(
            keyword, keyword, SYNTAX_ERROR, "The body of `foreach` may not be empty.", p.syntax_downgrade
        )
        if kinds[p.at] == "{":
            p.skip()
            p.block_end = p.at
    else:
        read_body(p, ParseFlags(flags | IN_LOOP), dead, role=BlockRole.NOT_EMPTY)
    if marker in ("@", "#"):
        return _end_loop(p, mark, start, declared, DEAD if dead else NO_FLAGS)
    return _end_loop(p, mark, start, declared, ScopeFlags(ITERATES | DEAD) if dead else ITERATES, container)


def _loop_values(container: Value | None, marker: str, count: int) -> list[Value]:
    """What the names of a `foreach` hold. With no marker it visits properties, or the items of a tuple."""
    if marker == "@" and count == 1:
        return [Element(container, ITEM)]
    if marker in ("@", "#"):
        return [Element(container, ITEM_KEY), Element(container, ITEM)]
    first = Element(container, ANY_SOLE if count == 1 else ANY_KEY)
    return [Either((first, Element(container, PROPERTY_KEY))), Element(container, ANY_VALUE)]


def _loop_names(p: ParserState, closer: int) -> list[Declare]:
    kinds, first = p.kinds, p.at
    p.eat("=>")
    if kinds[p.at] not in WORDS:
        p.expected("a name after `=>`")
    elif kinds[p.at + 1] == ",":
        p.at += 2
        if kinds[p.at] not in WORDS:
            p.expected("a name for the value after `,`")
    elif kinds[p.at + 1] not in TERMINATORS:
        p.at += 1
        p.expected("`,` or `)` after the name", p.insertion(",") if kinds[p.at] is NAME else None)
    return [
        Declare(p.words[index], p.starts[index], p.ends[index], "implicit", p.ends[index])
        for index in range(first, closer)
        if kinds[index] is NAME
    ]


READERS = {"while": _while, "do": _do, "for": _for, "foreach": _foreach}
