"""The commands that run blocks, and those that leave them."""

from collections.abc import Sequence
from typing import Final

from fourfold_dialects.core.rules import JUMP_OUTSIDE_LOOP, SYNTAX_ERROR
from fourfold_dialects.cwal.syntax import ir
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    ANY_KEY,
    ANY_SOLE,
    ANY_VALUE,
    BRANCH,
    BREAK,
    CATCHES,
    CAUGHT,
    DEAD,
    ITEM,
    ITERATES,
    LOOP,
    NO_FLAGS,
    PROPERTY,
    PROPERTY_KEY,
    THROW,
    TRANSPARENT,
    UNDEFINED,
    YIELDS,
    Call,
    Either,
    Element,
    Member,
    Return,
    Scope,
    ScopeFlags,
    Store,
    Value,
    mark_tested,
    postpone,
)
from fourfold_dialects.whcl.syntax.command_table import CODE, CONDITION, KEYWORD
from fourfold_dialects.whcl.syntax.grammar import imports
from fourfold_dialects.whcl.syntax.grammar.arguments import (
    Invocation,
    Reader,
    check_kinds,
    expect_kind,
    scan_for_uses,
)
from fourfold_dialects.whcl.syntax.grammar.declarations import declare
from fourfold_dialects.whcl.syntax.grammar.expressions import read_condition
from fourfold_dialects.whcl.syntax.grammar.parse_errors import not_else
from fourfold_dialects.whcl.syntax.grammar.pitfalls import as_parentheses, check_items
from fourfold_dialects.whcl.syntax.grammar.state import BlockKind, ParserState
from fourfold_dialects.whcl.syntax.grammar.words import read_value
from fourfold_dialects.whcl.syntax.rules import MISPLACED_ELSE, WRONG_ARGUMENT_COUNT
from fourfold_dialects.whcl.syntax.tokens import BRACES, BRACKETS, BUILTIN, NAME, Word, without_newlines


def _read_if(p: ParserState, call: Invocation) -> None:
    _branches(p, call.head, call.arguments)


def _branches(p: ParserState, head: Word, words: Sequence[Word]) -> None:
    """`{condition} {body}`, and any `else if` and `else` after them. All conditions share a scope."""
    mark, declared, at = len(p.nodes), p.declared, 0
    exist: list[str] = []  # names whose absence an earlier branch has taken care of
    flags = NO_FLAGS
    while _has_branch(p, head, words[at : at + 2]):
        test, block, probed = words[at], words[at + 1], len(p.probes)
        holds = _branch_condition(p, test, flags)
        probes, p.probes[probed:] = p.probes[probed:], []
        known = [*exist, *(name for name, exists in probes if exists)] if probes else exist
        if block.kind is BRACES:
            p.scoped_body(
                block, DEAD if holds is False else flags, p.guards(known, block.start) if known else ()
            )
        else:
            read_value(p, block)
        exist += [name for name, exists in probes if not exists]
        flags = DEAD if holds else flags
        at += 2
        if at == len(words) or not (step := _else(p, words, at, flags, exist)):
            break
        at += step
        head = words[at - 1]
    if declared != p.declared:
        p.enclose(mark, words[0].start, words[-1].end_with_keys)
        p.declared = declared
    if exist:
        p.nodes += p.guards(exist, words[-1].end_with_keys)


def _has_branch(p: ParserState, head: Word, words: Sequence[Word]) -> bool:
    if len(words) < 2:
        p.report(
            head,
            "`if` needs a condition and then a block, both opened on its line.",
            WRONG_ARGUMENT_COUNT,
        )
    elif words[0].kind is words[1].kind is BRACES or (
        expect_kind(p, "if", words[0], CONDITION)
        and (words[1].kind is BRACKETS or expect_kind(p, "if", words[1], CODE))
    ):
        return True
    scan_for_uses(p, words)
    return False


def _branch_condition(p: ParserState, test: Word, flags: ScopeFlags) -> bool | None:
    mark, declared = len(p.nodes), p.declared
    holds = read_condition(p, test)
    if test.kind is BRACKETS and declared != p.declared:
        p.enclose(mark, test.start, test.end_with_keys, flags)
    elif flags:
        p.enclose(mark, test.start, test.end_with_keys, ScopeFlags(flags | TRANSPARENT))
    return holds


def _else(p: ParserState, words: Sequence[Word], at: int, flags: ScopeFlags, exist: list[str]) -> int:
    """Read what follows a branch. If another condition comes, tell how many words lead to it."""
    keyword, rest = words[at], words[at + 1 : at + 3]
    if keyword.text != "else":
        message, fixes = not_else(keyword, p.spelling(keyword))
        p.report(keyword, message, SYNTAX_ERROR, *fixes)
        return 1 if fixes else 0
    keyword.role = KEYWORD
    if rest and rest[0].kind is BUILTIN and rest[0].bare == "if":
        rest[0].role = KEYWORD
        return 2
    if not rest or rest[0].kind is not BRACES:
        p.report(
            rest[0] if rest else keyword, "`else` takes a `{…}` block or another `if`, on the same line."
        )
        return 0
    p.scoped_body(rest[0], flags, p.guards(exist, rest[0].start))
    if len(rest) > 1:
        p.report_ignored(rest[1], "the block of `else`")
    return 0


def read_orphan_else(p: ParserState, words: Sequence[Word]) -> None:
    """A line that starts with `else`. What follows is checked as if it had its `if`."""
    head = words[0]
    spelt = "else" if head.text == "else" else "else if"
    message = f"The `if` ended with its line, so this `{head.text}` belongs to nothing."
    p.report(head, f"{message} Write `}} {spelt}` on one line.", MISPLACED_ELSE)
    if head.text != "else":
        _branches(p, head, words[1:])
    elif _else(p, words, 0, NO_FLAGS, []):
        _branches(p, words[1], words[2:])


def _loop_body(p: ParserState, block: Word, is_dead: bool = False) -> None:
    in_loop, p.in_loop = p.in_loop, True
    body = p.body(block)
    p.nodes.append(Scope(block.start, block.end, [body], ScopeFlags(TRANSPARENT | DEAD)) if is_dead else body)
    p.in_loop = in_loop


def _read_while(p: ParserState, call: Invocation) -> Value | None:
    if not check_kinds(p, call):
        return None
    (test, block), mark, probed = call.arguments, len(p.nodes), len(p.probes)
    holds = read_condition(p, test)
    p.nodes += p.guards([name for name, exists in p.probes[probed:] if exists], block.start)
    _loop_body(p, block, holds is False)
    return Either([p.enclose(mark, test.start, call.end, LOOP), UNDEFINED])


def _read_do(p: ParserState, call: Invocation) -> Value | None:
    if not check_kinds(p, call):
        return None
    (block, _, test), mark = call.arguments, len(p.nodes)
    _loop_body(p, block)
    read_condition(p, test)
    return Either([p.enclose(mark, block.start, call.end, LOOP), UNDEFINED])


def _read_for(p: ParserState, call: Invocation) -> Value | None:
    if not check_kinds(p, call):
        return None
    (start, test, step, block), outer = call.arguments, len(p.nodes)
    in_loop, p.in_loop = p.in_loop, True
    p.inline(start)
    inner = len(p.nodes)
    holds = read_condition(p, test)
    first = len(p.nodes)
    p.inline(step)
    p.in_loop, last = in_loop, len(p.nodes)
    _loop_body(p, block, holds is False)
    postpone(p.nodes, first, last, block.end)
    loop = p.enclose(inner, test.start, call.end, LOOP)
    p.enclose(outer, start.start, call.end)
    return Either([loop, UNDEFINED])


def _read_foreach(p: ParserState, call: Invocation) -> Value | None:
    if not check_kinds(p, call):
        return None
    *names, items, block = call.arguments
    check_items(p, items, len(names))
    is_value = items.kind is not BRACES and (items.kind is not NAME or bool(items.keys))
    container = read_value(p, items) if is_value else None
    roles = (
        (PROPERTY_KEY, PROPERTY) if call.flags else (ANY_KEY, ANY_VALUE) if len(names) > 1 else (ANY_SOLE,)
    )
    mark = len(p.nodes)
    for name, role in zip(names, roles, strict=False):
        declaration = declare(p, name, "implicit", name.end, Element(container, role), name.start)
        declaration.replaces = name is names[-1]
    _loop_body(p, block)
    loop = p.enclose(mark, names[0].start, call.end, ScopeFlags(LOOP | ITERATES), container)
    return Either([loop, UNDEFINED])


def _read_catch(p: ParserState, call: Invocation) -> Value | None:
    if not check_kinds(p, call):
        p.nodes += p.guards([word.text for word in call.arguments if word.kind is NAME], call.end)
        return None
    *targets, block = call.arguments
    named = [word for word in targets if word.kind is NAME and not word.keys]
    for word in targets:
        if type(target := read_value(p, word)) is Member:
            p.nodes.append(Store(call.head.start, call.end, target, CAUGHT))
    if call.flags:
        p.scoped_body(block, ScopeFlags(CATCHES | BRANCH))
        p.declared += 1
    else:
        p.scoped_body(block, CATCHES)
    for name in named:
        declare(p, name, "implicit", call.end, CAUGHT, call.head.start)
    return CAUGHT


def _read_with(p: ParserState, call: Invocation) -> Value | None:
    if not check_kinds(p, call):
        return None
    (subject, block), mark, declared = call.arguments, len(p.nodes), p.declared
    value = read_value(p, subject)
    p.with_depth += 1
    p.nodes.append(Scope(block.start, block.end, [p.body(block)], ir.WITH, value))
    p.with_depth -= 1
    if declared != p.declared:
        p.enclose(mark, subject.start, call.end)
    return value


def _read_debug(p: ParserState, call: Invocation) -> None:
    if check_kinds(p, call):
        p.scoped_body(call.arguments[0])


def _read_eval(p: ParserState, call: Invocation) -> Value | None:
    arrow, words = call.arguments[0], call.arguments
    runs_result = arrow.text == "->"
    if runs_result and len(words) == 1:
        p.report(arrow, "`eval ->` needs a value to run.", WRONG_ARGUMENT_COUNT)
        return None
    word, *rest = words[1:] if runs_result else words
    if rest:
        p.report_ignored(rest[0], "the first value of `eval`")
    mark = len(p.nodes)
    value: Value | None
    if word.kind is BRACES:
        p.nodes.append(p.body(word, BlockKind.RESULT))
        value = p.enclose(mark, word.start, word.end, ScopeFlags(TRANSPARENT | YIELDS))
    else:
        value = read_value(p, word)
    if runs_result:
        value = _run(p, call, word, value)
    if call.flags:
        p.enclose(mark, word.start, call.end)
    else:
        p.declared += 1
    scan_for_uses(p, rest)
    return value


def _run(p: ParserState, call: Invocation, word: Word, text: Value | None) -> Value | None:
    """`eval ->` of a script that is loaded on the spot, or else of a block or of code that we cannot see."""
    if script := imports.loaded_on_the_spot(text):
        script.shares_scope = script.direct = True
        return script
    evaluation = Call(call.head.start, word.end_with_keys, text, (), evaluates=True)
    p.nodes += [evaluation, *p.guards([ANY], word.end_with_keys)]
    return Either([Element(text, ITEM), evaluation])


def _read_assert(p: ParserState, call: Invocation) -> None:
    words, probed = call.arguments, len(p.probes)
    if len(words) == 1 and words[0].kind is BRACES:
        _check_asserted_block(p, call, words[0])
        return
    mark_tested(p.expression(words))
    if len(p.probes) > probed:
        p.nodes += p.guards([name for name, exists in p.probes[probed:] if exists], call.end)


def _check_asserted_block(p: ParserState, call: Invocation, block: Word) -> None:
    words = without_newlines(block.inner)
    if len(words) > 2 and words[1].text in ("==", "!=", "<", "<=", ">", ">=", "&&", "||"):
        message = (
            f"`{call.name}` runs a lone `{{…}}` as commands, not as an expression. Leave the braces out."
        )
        p.report(block, message, SYNTAX_ERROR, as_parentheses(block))
        read_condition(p, block)
    else:
        mark, in_loop, p.in_loop = len(p.nodes), p.in_loop, False
        p.inline(block)
        p.in_loop = in_loop
        p.enclose(mark, block.start, block.end)


def _read_jump(p: ParserState, call: Invocation) -> None:
    if not p.in_loop:
        p.report(call.head, f"`{call.name}` has no loop around it here.", JUMP_OUTSIDE_LOOP)
    if call.arguments:
        p.nodes.append(Return(call.head.start, call.end, p.tail(call.arguments, call.name), to=BREAK))


def _read_throw(p: ParserState, call: Invocation) -> None:
    if call.arguments:
        p.nodes.append(Return(call.head.start, call.end, p.tail(call.arguments, call.name), to=THROW))


def _read_return(p: ParserState, call: Invocation) -> Value | None:
    value = p.tail(call.arguments, "return") if call.arguments else UNDEFINED
    p.nodes.append(Return(call.head.start, call.end, value))
    return Either(())  # the command itself gives nothing, since it never ends


READERS: Final[dict[str, Reader]] = {
    "__debug": _read_debug,
    "affirm": _read_assert,
    "assert": _read_assert,
    "break": _read_jump,
    "catch": _read_catch,
    "continue": _read_jump,
    "do": _read_do,
    "eval": _read_eval,
    "exit": _read_throw,
    "for": _read_for,
    "foreach": _read_foreach,
    "if": _read_if,
    "return": _read_return,
    "throw": _read_throw,
    "while": _read_while,
    "with": _read_with,
}
