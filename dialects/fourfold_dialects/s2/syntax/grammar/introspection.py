"""Keywords that ask about a value or a name, and the words that s2 reserves."""

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.core.rules import SYNTAX_ERROR
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.cwal.syntax.ir import (
    BOOL,
    FALSE,
    INTEGER,
    TRANSPARENT,
    USING,
    Builtin,
    Deferred,
    Literal,
    Use,
    Value,
    mark_tested,
)
from fourfold_dialects.cwal.syntax.ir.expressions import READS_BOUND_NAMES, SPELLS_NAME
from fourfold_dialects.s2.syntax.grammar.literals import items
from fourfold_dialects.s2.syntax.grammar.state import (
    DEAD_EXPRESSION,
    IN_FUNCTION,
    ParseFlags,
    ParserState,
    guard,
    uses_in,
)
from fourfold_dialects.s2.syntax.lexer import tag_end
from fourfold_dialects.s2.syntax.rules import RESERVED_WORD, UNKNOWN_TAG
from fourfold_dialects.s2.syntax.tokens import (
    NAME,
    OPERAND_STARTS,
    PRAGMAS,
    RESERVED,
    TERMINATORS,
    TYPEINFO_TAGS,
    WORDS,
)

_TYPEINFO_TAGS = TYPEINFO_TAGS | {tag.replace("-", "") for tag in TYPEINFO_TAGS}
_INSTEAD = {
    "class": "A class is an object with a `__new` function, which `new` calls.",
    "defined": "Write `typeinfo(isdeclared name)`.",
    "delete": "Write `unset`.",
    "echo": "Write `print(…)`.",
    "include": "Write `import(path)`.",
    "is": "Write `===`, or `inherits`.",
    "isa": "Write `inherits`.",
    "refcount": "Write `pragma(refcount value)`.",
    "try": "Write `var error = catch {…};`.",
}


def _tag(p: ParserState, keyword: str, known: frozenset[str]) -> str | None:
    """Read the first word in the parentheses."""
    first = p.at
    if p.kinds[first] not in WORDS:
        example = "isstring" if keyword == "typeinfo" else "refcount"
        p.expected(f"a tag, as in `{keyword}({example} value)`")
        return None
    p.at = tag_end(p.kinds, p.starts, p.ends, first)
    tag = "".join(p.words[first : p.at])
    if tag in known:
        return tag
    message, fix = f"`{keyword}` has no tag {quoted(tag)}.", None
    if near := nearest(tag, known):
        message += f" Did you mean `{near}`?"
        fix = Fix(f"Write `{near}`", (Edit(p.starts[first], p.ends[p.at - 1], near),))
    p.report(first, p.at - 1, UNKNOWN_TAG, message, p.syntax_downgrade, fix)
    p.broken = p.panicking = True
    return None


def _tagged(p: ParserState) -> Value | None:
    first, keyword = p.at, p.words[p.at]
    p.at += 1
    if p.kinds[p.at] != "(":
        p.expected(f"`(` after `{keyword}`")
        return None
    closer, flags = p.partner[p.at], p.flags
    p.at += 1
    p.flags = ParseFlags(p.flags & ~DEAD_EXPRESSION)
    tag = _tag(p, keyword, _TYPEINFO_TAGS if keyword == "typeinfo" else PRAGMAS)
    question = (tag or "").replace("-", "")
    value: Value | None = INTEGER if question == "refcount" else BOOL if keyword == "typeinfo" else None
    if tag is None:
        p.recover(())
    elif question in ("isdeclared", "islocal", "rc", "buildopt"):
        if p.kinds[p.at] not in WORDS:
            p.expected(f"a name after `{tag}`")
        elif keyword == "typeinfo":
            value = _probe(p, FALSE, guards=True)
        p.at = closer  # s2 ignores the rest
    elif question == "name":
        value = _type_name(p, first, closer + 1)
    elif p.at != closer or question == "refcount" or (keyword == "typeinfo" and question != "isnewing"):
        mark_tested(p.expression())
    if p.kinds[p.at] == ";":
        p.at = closer
    p.leave(closer, f"an operator or the end of `{keyword}(…)`")
    p.flags = flags
    return value


def _probe(p: ParserState, if_undeclared: Literal, guards: bool) -> Literal:
    """A script that asks whether a name exists is taken to use it only where it does."""
    name, end, answer = p.words[p.at], p.ends[p.at], Literal(if_undeclared.kind)
    if p.kinds[p.at] is NAME and name not in ("this", "argv"):
        use = Use(name, p.starts[p.at], end, "probe")
        mark_tested(use)
        p.nodes.append(use)
        if guards:
            p.nodes.append(guard(name, end))
            p.if_undeclared[answer] = if_undeclared
    p.at += 1
    return answer


def _type_name(p: ParserState, keyword: int, after: int) -> Literal:
    """The operand of `typeinfo(name …)` or `typename`, in which one name may be undeclared."""
    if p.kinds[p.at] is NAME and p.kinds[p.at + 1] in (*TERMINATORS, ",", ":"):
        compared = [p.words[keyword - 2] if keyword > 1 else "", *p.words[after + 1 : after + 2]]
        return _probe(p, Literal("string", "undefined"), any(word[1:-1] == "undefined" for word in compared))
    first, mark = p.at, len(p.nodes)
    mark_tested(p.assignment_expression() if p.kinds[keyword] == "typename" else p.expression())
    if not {".", "(", "[", "{"}.intersection(p.kinds[first : p.at]):
        for use in uses_in(p.nodes[mark:]):
            use.suppressed = use.suppressed or use.mode == "read"
    return Literal("string")


def _typename(p: ParserState) -> Value | None:
    p.at += 1
    return _type_name(p, p.at - 1, len(p.words))


def _nameof(p: ParserState) -> Value | None:
    p.at += 1
    if p.kinds[p.at] is not NAME:
        p.expected("the name of a variable after `nameof`")
        return None
    if p.words[p.at] not in ("this", "argv"):
        span = p.starts[p.at], p.ends[p.at]
        p.nodes += Use(p.words[p.at], *span), Deferred(*span, SPELLS_NAME)
    p.at += 1
    return Literal("string")


def _exception(p: ParserState) -> Value | None:
    keyword, mark, declared = p.at, len(p.nodes), p.declared
    p.at += 1
    if p.kinds[p.at] != "(":
        return Builtin("exception")
    closer, flags = p.partner[p.at], p.flags
    p.at += 1
    p.flags = ParseFlags(flags & ~DEAD_EXPRESSION)
    values = items(p, closer, "the arguments").values
    p.flags = flags
    if len(values) not in (1, 2):
        message = "`exception` takes a message, or a code and a message."
        p.report(keyword, keyword, SYNTAX_ERROR, message, p.syntax_downgrade)
    made = p.wrap_object(mark, p.starts[keyword], "exception", values)
    if p.declared != declared:
        made.flags = TRANSPARENT
    return made


def _using(p: ParserState) -> Value | None:
    """`using` as a value: the names bound to this function or, in `using(f)`, to another."""
    keyword = p.at
    p.at += 1
    names_function = p.kinds[p.at] == "(" and p.partner[p.at] > p.at + 1
    if p.kinds[p.at] == "(":
        p.parenthesized()
    if not names_function and not p.flags & IN_FUNCTION:
        message = "`using` must directly follow a function's parameters or body, or stand inside a function."
        p.fail(keyword, message)
    if names_function or p.kinds[p.at] != ".":
        p.nodes.append(Deferred(p.starts[keyword], p.ends[keyword], READS_BOUND_NAMES))
    return None if names_function else USING


def _reserved(p: ParserState) -> Value | None:
    word = p.words[p.at]
    message = f"`{word}` is a reserved word that does nothing in s2. {_INSTEAD.get(word, '')}".rstrip()
    p.report(p.at, p.at, RESERVED_WORD, message, p.syntax_downgrade)
    p.at += 1
    if p.kinds[p.at] in OPERAND_STARTS:
        p.broken = p.panicking = True
        p.recover(TERMINATORS | {",", ":"})
    return None


READERS = dict.fromkeys(RESERVED, _reserved) | {
    "exception": _exception,
    "nameof": _nameof,
    "pragma": _tagged,
    "typeinfo": _tagged,
    "typename": _typename,
    "using": _using,
}
