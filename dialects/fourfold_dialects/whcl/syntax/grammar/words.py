"""Single words as values: literals, variables, and the keys that follow them."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Final

from fourfold_dialects.cwal.syntax import ir
from fourfold_dialects.cwal.syntax.ir import (
    BOOL,
    FALSE,
    FILE_FOLDER,
    ITEM,
    NULL,
    THIS,
    TRUE,
    UNDEFINED,
    USING,
    Builtin,
    Element,
    Literal,
    Member,
    Subject,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import EXPRESSION
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    BRACKETS,
    BUILTIN,
    COLON,
    CONSTANT,
    DOT,
    EXPANSION,
    FLAG,
    HEREDOC,
    IDENTIFIER,
    NAME,
    NEWLINE,
    NUMBER,
    OPERATOR,
    PARENS,
    STRING,
    VARIABLE,
    WITH,
    Word,
    constant_text,
    key_name,
    text_span,
)

_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_TEMPLATE_CODE = r"(?s)<[%?](.*?)(?:[%?]>|\Z)"
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "\\": "\\", '"': '"', "'": "'"}
_SPELT_AS_THEY_ARE = frozenset({NAME, FLAG, OPERATOR, BUILTIN, COLON})
_CONSTANTS: Final[dict[str, Value]] = {
    "true": TRUE, "false": FALSE, "null": NULL, "undefined": UNDEFINED, "this": THIS, "using": USING,
    "whcl": Builtin("whcl"), "__FILEDIR": FILE_FOLDER,
}  # fmt: skip


def property_name(key: str | None) -> str | None:
    """The solver knows a prototype by the name that s2 gives it."""
    return "prototype" if key == "__prototype" else key


def read_value(p: ParserState, word: Word) -> Value | None:
    if word.keys:
        return read_path(p, word, word.keys)
    kind = word.kind
    if kind is VARIABLE:
        use = Use(word.text[1:], word.start + 1, word.end)
        p.nodes.append(use)
        return use
    if kind is NUMBER:
        return _number(word.text)
    if kind in _SPELT_AS_THEY_ARE:
        return Literal("string", word.text, word.start, word.end)
    return _base(p, word)


def read_argument(p: ParserState, word: Word) -> Value | None:
    """A value that is kept or handed on, so that a `{…}` may be evaluated later."""
    return p.quoted_block(word) if word.kind is BRACES else read_value(p, word)


def _base(p: ParserState, word: Word) -> Value | None:
    """A word without its keys, where a bare name means a variable."""
    kind = word.kind
    if kind is NAME or kind is VARIABLE:
        return p.use(word)
    if kind is NUMBER:
        return _number(word.text)
    if kind is BRACKETS:
        return p.command(word.inner, True) if word.inner else None
    if kind is PARENS:
        word.role = EXPRESSION
        return p.expression(word.inner)
    if kind is CONSTANT:
        return _CONSTANTS.get(word.bare, ir.STRING)
    if kind is STRING:
        return Literal("string", _unescaped(word.text[1:-1]), *text_span(word))
    if kind is BRACES or kind is HEREDOC:
        if kind is HEREDOC and ("<%" in word.text or "<?" in word.text):
            _mention_template_names(p, word)
        return Literal("string", constant_text(word, p.text), *text_span(word))
    if kind is WITH:
        _check_with(p, word)
        return _member(p, Subject(len(word.text)), word)
    if kind is DOT:
        return _member(p, Subject(len(word.text)), word)  # its name is yet to be typed
    if kind is EXPANSION:
        p.report(word, "`@` expands only among the arguments of a proc, `echo`, `array` or `new`.")
        read_expansion(p, word)
    return None


def _mention_template_names(p: ParserState, heredoc: Word) -> None:
    """The code in a template of `whcl.tmpl` may read variables, which are then not unused."""
    code = " ".join(tag[1] for tag in re.compile(_TEMPLATE_CODE).finditer(heredoc.text))
    names = dict.fromkeys(re.findall(IDENTIFIER, code))
    p.nodes += [Use(name, heredoc.start, heredoc.start, suppressed=True) for name in names]


@lru_cache(maxsize=1024)
def _number(spelling: str) -> Literal:
    """Numbers have no span, so those that are spelt alike share a node."""
    try:
        return Literal("double", float(spelling)) if "." in spelling else Literal("integer", int(spelling, 0))
    except ValueError:
        return ir.NUMBER


def _unescaped(text: str) -> str | None:
    """What a quoted string holds. None if it has one of the rarer escapes."""
    if "\\" not in text:
        return text
    if not _ESCAPED.keys() >= set(_ESCAPE.findall(text)):
        return None
    return _ESCAPE.sub(lambda escape: _ESCAPED[escape[1]], text)


def read_path(p: ParserState, word: Word, keys: Sequence[Word]) -> Value | None:
    found = _base(p, word)
    if type(found) is Use and found.name == "argv" and keys and (key_name(keys[0], p.text) or "")[:1] == "-":
        return BOOL  # whether the proc was given a flag
    for key in keys:
        found = _member(p, found, key)
    return found


def _member(p: ParserState, owner: Value | None, key: Word) -> Member:
    """A member without a name has an empty span, just after its `.` or `[`."""
    inner = key.inner
    if len(inner) > 1:
        _report_surplus_key(p, key)
    name, opened = key_name(key, p.text), key.start + len(key.text)
    if name is not None and inner[0].kind is not NUMBER:
        member = Member(owner, property_name(name), *text_span(inner[0]))
    elif inner:
        values = [read_value(p, word) for word in inner]
        member = Member(owner, None, opened, opened, values[0])
    else:
        member = Member(owner, "", opened, opened)
    p.nodes.append(member)
    return member


def _report_surplus_key(p: ParserState, key: Word) -> None:
    surplus = key.inner[0] if key.inner[0].kind is NEWLINE else key.inner[1]
    if surplus.kind is NEWLINE:
        p.report(key, "A key in `[…]` must stand on one line with its brackets.")
    else:
        p.report(
            surplus, "A `[…]` that touches a word holds one key. For a call, put a space before the `[`."
        )


def _check_with(p: ParserState, word: Word) -> None:
    if not p.with_depth:
        message = "With nothing before it, `.` means a property of `with`, but no `with` is around it here."
        p.report(word, message + " A key must touch what it belongs to.")
    elif len(word.text) > p.with_depth:
        count = len(word.text)
        p.report(word, f"{count} dots reach through {count} `with` blocks, but here there are fewer.")


def read_expansion(p: ParserState, word: Word) -> Value | None:
    """Any one of the values that an `@` spreads."""
    inner = word.inner[0]
    if inner.kind is not BRACES:
        return Element(read_path(p, inner, inner.keys), ITEM)
    in_loop, p.in_loop = p.in_loop, False
    p.scoped_body(inner)
    p.in_loop = in_loop
    return None
