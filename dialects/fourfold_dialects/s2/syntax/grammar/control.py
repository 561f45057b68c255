"""Branches, loops, jumps, and the keywords that run code: `eval`, `scope` and `catch`."""

import re

from fourfold_dialects.core.rules import JUMP_OUTSIDE_LOOP, SYNTAX_ERROR
from fourfold_dialects.cwal.syntax.constants import (
    NOTHING,
    constant_truth,
    evaluate,
    is_empty_list,
)
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    ANY_KEY,
    ANY_SOLE,
    ANY_VALUE,
    BOOL,
    BRANCH,
    BREAK,
    CATCHES,
    CATCHES_SYNTAX,
    CAUGHT,
    DEAD,
    DEAD_BRANCH,
    FUNCTION,
    ITEM,
    ITEM_KEY,
    ITERATES,
    LOOP,
    NO_FLAGS,
    PROPERTY_KEY,
    THROW,
    TRANSPARENT,
    UNDEFINED,
    YIELDS,
    Declare,
    Either,
    Element,
    Literal,
    Return,
    ScopeFlags,
    Value,
    mark_tested,
    postpone,
)
from fourfold_dialects.s2.syntax.grammar.state import (
    DEAD_EXPRESSION,
    IN_CALL,
    IN_LITERAL,
    IN_LOOP,
    BlockRole,
    ParseFlags,
    ParserState,
    dead_flags,
    guard,
    mark_needed,
    uses_in,
)
from fourfold_dialects.s2.syntax.rules import (
    MISSING_SEMICOLON,
)
from fourfold_dialects.s2.syntax.tokens import END, HEREDOC, NAME, STRING, TERMINATORS, WORDS

_DESTINATIONS = {"return": FUNCTION, "break": BREAK, "throw": THROW}
_BLOCKS = ("{", HEREDOC)
_HOW_TO_LOOP = "Write `foreach(object => key)` or `foreach(@array => item)`."
_NO_OPERAND = TERMINATORS | {":"}


def _condition(p: ParserState, keyword: str) -> bool | None:
    """Read the `(…)` after a keyword, and tell its truth where constants decide it."""
    opener = p.at
    if p.kinds[opener] != "(":
        p.expected(f"`(` and a condition after `{keyword}`")
        p.recover(("{", ";"))
        return None
    if p.partner[opener] == opener + 1:
        p.fail(opener, f"The condition of `{keyword}` is empty.")
    condition = p.parenthesized()
    mark_tested(condition)
    return constant_truth(condition)


def _body(
    p: ParserState,
    flags: ParseFlags,
    dead: bool = False,
    is_else: bool = False,
    role: BlockRole = BlockRole.PLAIN,
) -> bool:
    """Read a block or else an expression, which may be empty. The answer is whether it was a block."""
    is_block = p.kinds[p.at] in _BLOCKS
    flags = dead_flags(flags) if dead else flags
    if is_block:
        p.block(flags, role, checks_grammar=is_else)
    elif p.kinds[p.at] not in TERMINATORS:
        p.read_under(flags, p.expression)
    p.block_end = p.at if is_block else -1
    return is_block


def _if(p: ParserState) -> Value | None:
    """One scope holds all conditions and the branch that runs; each branch gets a copy of it here."""
    kinds, nodes = p.kinds, p.nodes
    start, chain, declared = p.starts[p.at], len(nodes), p.declared
    decided = False
    while True:
        keyword = p.at
        p.at += 1
        truth: bool | None = True
        if kinds[keyword] == "if":
            mark, flags = len(nodes), p.flags
            p.flags = dead_flags(flags) if decided else flags
            truth = _condition(p, "if")
            p.flags = flags
            if decided:
                p.wrap(mark, p.starts[keyword], DEAD_BRANCH)
        if kinds[p.at] in TERMINATORS and kinds[keyword] == "if":
            fix = p.replacement(p.at, "") if kinds[p.at] == ";" and kinds[p.at + 1] == "{" else None
            p.expected("a block or an expression as the body of `if`", fix)
        mark, first, before, dead = len(nodes), p.at, p.declared, decided or truth is False
        is_block = _body(p, p.flags, dead, is_else=kinds[keyword] != "if")
        more = kinds[keyword] == "if" and _else_follows(p, is_block)
        if p.at > first:
            scope_flags = BRANCH if before != declared and not more else NO_FLAGS
            p.wrap(mark, p.starts[first], ScopeFlags(scope_flags | DEAD) if dead else scope_flags)
        p.declared = before
        if not more:
            break
        decided = decided or truth is True
        p.eat(";")
        if kinds[p.at + 1] == "if":
            p.at += 1
    if kinds[keyword : keyword + 3] == ["if", "(", "typeinfo"] and p.starts[keyword] == start:
        p.declared += 1  # what a lone `if(typeinfo(…))` finds out about a name holds only inside it
    p.wrap_declarations(chain, start, declared)
    return BOOL


def _else_follows(p: ParserState, after_block: bool) -> bool:
    if p.words[p.at] == "else":
        if not after_block:
            message = "A branch without braces needs a `;` before `else`."
            p.fail(p.at, message, p.insertion(";", safe=True), MISSING_SEMICOLON)
        return True
    if not after_block:
        p.peeked_past = p.at
    return not after_block and p.kinds[p.at] == ";" and p.words[p.at + 1] == "else"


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
    dead = _condition(p, "while") is False
    inner, first = len(p.nodes), p.at
    _body(p, ParseFlags(p.flags | IN_LOOP), dead)
    if dead and p.at > first:
        p.wrap(inner, p.starts[first], DEAD_BRANCH)
    return _end_loop(p, mark, start, declared)


def _do(p: ParserState) -> Value | None:
    start, mark, declared = p.starts[p.at], len(p.nodes), p.declared
    p.at += 1
    if not _body(p, ParseFlags(p.flags | IN_LOOP)):
        p.peeked_past = p.at
        if p.kinds[p.at] == ";" and p.kinds[p.at + 1] == "while":
            p.at += 1
        elif p.kinds[p.at] == "while":
            message = "A body without braces needs a `;` before `while`."
            p.fail(p.at, message, p.insertion(";", safe=True), MISSING_SEMICOLON)
    if p.kinds[p.at] == "while":
        p.at += 1
        _condition(p, "while")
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
    _body(p, ParseFlags(flags | IN_LOOP))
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
        _body(p, ParseFlags(flags | IN_LOOP), dead, role=BlockRole.NOT_EMPTY)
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


def _modifier(p: ParserState, keyword: str) -> str:
    """Step over a keyword and its `->` or `=>`."""
    p.at += 1
    modifier = p.kinds[p.at]
    if modifier not in ("->", "=>"):
        return ""
    if modifier == "=>" and keyword in ("catch", "scope", "throw"):
        p.fail(p.at, f"`=>` cannot follow `{keyword}`; only `eval`, `return`, `break`, `exit` and `fatal`.")
    p.at += 1
    return modifier


def _source_text(p: ParserState) -> None:
    """The operand of `=>`, which becomes a string that may be run anywhere."""
    start = p.starts[p.at]
    if p.kinds[p.at] == "{":
        p.skip()
        p.block_end = p.at
        p.let_escape(Literal("string", None, start, p.ends[p.at - 1]))
    else:
        mark, first = len(p.nodes), p.at
        p.read_under(ParseFlags(dead_flags(p.flags) & ~IN_LITERAL | IN_LOOP), p.expression)
        for use in uses_in(p.nodes[mark:]):
            use.suppressed = True
        if p.at > first:
            p.wrap(mark, p.starts[first], DEAD)
    p.run_unknown_code()


def _run_result(p: ParserState, first: int) -> None:
    """After `->`, the operand's value is run as code. Only a literal shows that it declares nothing."""
    word = p.words[first]
    if p.at == first + 1 and p.kinds[first] in (STRING, HEREDOC) and not re.search(r"var|const|eval", word):
        p.run_unknown_code()
    else:
        p.nodes.append(guard(ANY, p.ends[p.at - 1]))


def _run(p: ParserState) -> Value | None:
    """`eval`, `scope` or `catch`."""
    keyword, start, mark, declared = p.words[p.at], p.starts[p.at], len(p.nodes), p.declared
    modifier = _modifier(p, keyword)
    first, flags, value = p.at, p.flags, None
    is_block = p.kinds[first] == "{"
    inner = ParseFlags(flags & ~IN_CALL) if keyword == "catch" else flags
    if modifier == "=>":
        _source_text(p)
    elif is_block:
        p.block(inner, BlockRole.PLAIN if keyword == "catch" else BlockRole.YIELDING)
    elif p.kinds[first] in _NO_OPERAND:
        p.expected(f"an expression or a block after `{keyword}`")
    else:
        value = p.read_under(inner, p.expression)
    p.block_end = p.at if is_block else -1
    if keyword == "catch":
        flags_of_scope = ScopeFlags(CATCHES | CATCHES_SYNTAX) if is_block else CATCHES
    else:
        flags_of_scope = YIELDS if is_block and modifier != "=>" else NO_FLAGS
    if keyword == "eval" and flags_of_scope:
        value = p.wrap(mark, start, ScopeFlags(YIELDS | TRANSPARENT))
        p.declared += 1  # the block is reparsed alone, so we must assume that it declares
    if modifier == "->":
        p.run_text(value, first)
        _run_result(p, first)
    if keyword != "eval":
        scope = p.wrap(mark, start, flags_of_scope)
        value = CAUGHT if keyword == "catch" else scope if is_block else value
        p.declared = declared
    return Literal("string") if modifier == "=>" else None if modifier and keyword != "catch" else value


def _jump(p: ParserState) -> Value | None:
    index, keyword = p.at, p.words[p.at]
    _check_target(p, keyword)
    if keyword == "continue":
        p.at += 1
        return NOTHING
    modifier = _modifier(p, keyword)
    value: Value | None = UNDEFINED
    if modifier == "=>":
        _source_text(p)
        value = Literal("string")
    elif p.kinds[p.at] not in _NO_OPERAND:
        value = p.expression()
    elif keyword == "throw":
        p.expected("a value to throw")
    if modifier == "->":
        p.run_text(value, index)
        p.run_unknown_code()
        value = None
    if keyword in _DESTINATIONS:
        p.nodes.append(Return(p.starts[index], p.ends[p.at - 1], value, to=_DESTINATIONS[keyword]))
    else:
        p.let_escape(value)
    return NOTHING


def _check_target(p: ParserState, keyword: str) -> None:
    if keyword in ("break", "continue") and not p.flags & IN_LOOP:
        where = "an array, an object or the block of `new`" if p.flags & IN_LITERAL else "a function"
        message = f"`{keyword}` has no loop around it. It cannot reach one outside {where}."
        p.report(p.at, p.at, JUMP_OUTSIDE_LOOP, message, p.syntax_downgrade)
    elif keyword == "return" and p.flags & IN_LITERAL:
        message = "`return` cannot leave an array, an object or the block of `new`."
        p.report(p.at, p.at, SYNTAX_ERROR, message, p.syntax_downgrade)


def _assert(p: ParserState) -> Value | None:
    """An assertion guards a name for the rest of its scope, unless it also holds without the name."""
    start, mark, declared = p.starts[p.at], len(p.nodes), p.declared
    p.at += 1
    condition = p.expression()
    mark_tested(condition)
    has_guards = p.if_undeclared and any(type(n) is Declare and n.kind == "guard" for n in p.nodes[mark:])
    if has_guards and p.declared == declared and constant_truth(evaluate(condition, p.if_undeclared)):
        p.wrap(mark, start)
    return BOOL


READERS = (
    {"if": _if, "while": _while, "do": _do, "for": _for, "foreach": _foreach}
    | dict.fromkeys(("eval", "scope", "catch"), _run)
    | dict.fromkeys(("break", "continue", "exit", "fatal", "return", "throw"), _jump)
    | dict.fromkeys(("affirm", "assert"), _assert)
)
