"""Branches, jumps, and the keywords that run code: `eval`, `scope` and `catch`."""

import re

from fourfold_dialects.core.rules import JUMP_OUTSIDE_LOOP, SYNTAX_ERROR
from fourfold_dialects.cwal.syntax.constants import (
    NOTHING,
    constant_truth,
    evaluate,
)
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    BOOL,
    BRANCH,
    BREAK,
    CATCHES,
    CATCHES_SYNTAX,
    CAUGHT,
    DEAD,
    DEAD_BRANCH,
    FUNCTION,
    NO_FLAGS,
    THROW,
    TRANSPARENT,
    UNDEFINED,
    YIELDS,
    Declare,
    Literal,
    Return,
    ScopeFlags,
    Value,
    mark_tested,
)
from fourfold_dialects.s2.syntax.grammar.state import (
    IN_CALL,
    IN_LITERAL,
    IN_LOOP,
    BlockRole,
    ParseFlags,
    ParserState,
    dead_flags,
    guard,
    uses_in,
)
from fourfold_dialects.s2.syntax.rules import (
    MISSING_SEMICOLON,
)
from fourfold_dialects.s2.syntax.tokens import HEREDOC, STRING, TERMINATORS

_DESTINATIONS = {"return": FUNCTION, "break": BREAK, "throw": THROW}
_BLOCKS = ("{", HEREDOC)
_NO_OPERAND = TERMINATORS | {":"}


def read_condition(p: ParserState, keyword: str) -> bool | None:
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


def read_body(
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
            truth = read_condition(p, "if")
            p.flags = flags
            if decided:
                p.wrap(mark, p.starts[keyword], DEAD_BRANCH)
        if kinds[p.at] in TERMINATORS and kinds[keyword] == "if":
            fix = p.replacement(p.at, "") if kinds[p.at] == ";" and kinds[p.at + 1] == "{" else None
            p.expected("a block or an expression as the body of `if`", fix)
        mark, first, before, dead = len(nodes), p.at, p.declared, decided or truth is False
        is_block = read_body(p, p.flags, dead, is_else=kinds[keyword] != "if")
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
    {"if": _if}
    | dict.fromkeys(("eval", "scope", "catch"), _run)
    | dict.fromkeys(("break", "continue", "exit", "fatal", "return", "throw"), _jump)
    | dict.fromkeys(("affirm", "assert"), _assert)
)
