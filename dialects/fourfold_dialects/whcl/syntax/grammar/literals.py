"""`object`, `array` and `new`, and the objects that `using` takes."""

from collections.abc import Sequence
from typing import Final

from fourfold_dialects.cwal.syntax.ir import (
    BASE,
    EXPORTS,
    IS_THIS,
    NO_FLAGS,
    Call,
    Member,
    Object,
    Property,
    Scope,
    ScopeFlags,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import CALLEE, DATA, KEY
from fourfold_dialects.whcl.syntax.grammar import imports
from fourfold_dialects.whcl.syntax.grammar.arguments import Invocation, Reader, scan_for_uses
from fourfold_dialects.whcl.syntax.grammar.calls import read_arguments
from fourfold_dialects.whcl.syntax.grammar.parse_errors import not_a_key
from fourfold_dialects.whcl.syntax.grammar.state import BlockKind, ParserState
from fourfold_dialects.whcl.syntax.grammar.words import property_name, read_expansion, read_path, read_value
from fourfold_dialects.whcl.syntax.rules import WRONG_ARGUMENT_COUNT
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    BRACKETS,
    BUILTIN,
    CONSTANT,
    EXPANSION,
    NAME,
    NUMBER,
    PARENS,
    SEMICOLON,
    STRING,
    VARIABLE,
    WITH,
    Word,
    constant_text,
    text_span,
    without_newlines,
)

_CONSTRUCTORS = frozenset({NAME, VARIABLE, CONSTANT, BRACKETS, PARENS, WITH})
_COMPUTED_KEYS = frozenset({BRACKETS, VARIABLE, PARENS})
_CONSTANT_KEYS = frozenset({NAME, CONSTANT, BUILTIN, STRING, BRACES})


def _read_object(p: ParserState, call: Invocation) -> Value | None:
    arguments, mark, declared = call.arguments, len(p.nodes), p.declared
    flags = ScopeFlags(EXPORTS | IS_THIS) if "-this" in call.flags else EXPORTS if call.flags else NO_FLAGS
    if arguments and arguments[0].kind is BRACES:
        if len(arguments) > 1:
            p.report_ignored(arguments[1], "the block of `object`")
        _read_block(p, arguments[0], flags)
    elif call.flags:
        p.report(call.head, "With `-scope` or `-this`, `object` takes a `{…}` block of commands.")
        scan_for_uses(p, arguments)
        return None
    else:
        read_pairs(p, arguments)
    p.declared = declared
    return _wrap(p, Object(call.head.start, call.end, p.nodes[mark:], flags=flags), mark)


def _wrap(p: ParserState, literal: Object, mark: int) -> Object:
    """Put a literal in place of the nodes from `mark` on, which it holds."""
    p.nodes[mark:] = [literal]
    return literal


def _read_block(p: ParserState, block: Word, flags: ScopeFlags) -> None:
    """The block of an object holds commands if the object EXPORTS its variables, and else pairs."""
    if not p.lists_entries:
        kind = BlockKind.THIS_OBJECT if flags & IS_THIS else BlockKind.COMMANDS if flags else BlockKind.PAIRS
        p.nodes.append(p.body(block, kind))
        return
    p.lists_entries = False
    if flags:
        p.inline(block)
    else:
        read_pairs(p, pairs_in(p, block))
    p.lists_entries = True


def read_listed_object(p: ParserState, block: Word, is_code: bool) -> Object:
    """The block of `using`. Its entries are nodes of the current statement, which binds them as names."""
    mark, declared, flags = len(p.nodes), p.declared, EXPORTS if is_code else NO_FLAGS
    lists_entries, p.lists_entries = p.lists_entries, True
    _read_block(p, block, flags)
    p.declared, p.lists_entries = declared, lists_entries
    return _wrap(p, Object(block.start, block.end, p.nodes[mark:], flags=flags), mark)


def _read_array(p: ParserState, call: Invocation) -> Value | None:
    entries = call.arguments
    if entries and entries[0].kind is PARENS:
        if len(entries) > 1:
            message = "If `array` starts with `(…)`, all its entries must stand in there."
            p.report(entries[1], message, WRONG_ARGUMENT_COUNT)
            scan_for_uses(p, entries[1:])
        entries[0].role, entries = DATA, entries[0].inner
    return _array(p, call.head.start, call.end, entries)


def _array(p: ParserState, start: int, end: int, words: Sequence[Word]) -> Object:
    mark, declared = len(p.nodes), p.declared
    items = [read_expansion(p, word) if word.kind is EXPANSION else _entry(p, word) for word in words]
    p.declared = declared
    return _wrap(p, Object(start, end, p.nodes[mark:], "array", items), mark)


def pairs_in(p: ParserState, block: Word) -> Sequence[Word]:
    """The keys and values in a block."""
    block.role = DATA
    return until_semicolon(p, without_newlines(block.inner))


def until_semicolon(p: ParserState, words: Sequence[Word]) -> Sequence[Word]:
    """The interpreter stops reading keys and values at a `;`."""
    for index, word in enumerate(words):
        if word.kind is SEMICOLON:
            if rest := [later for later in words[index:] if later.kind is not SEMICOLON]:
                p.report_ignored(rest[0], "a `;` among keys and values")
            return words[:index]
    return words


def report_odd_pairs(p: ParserState, words: Sequence[Word]) -> None:
    """Pairs mostly keep to their lines, so the first line that ends in a key is to blame."""
    ends_line = (
        key
        for key, after in zip(words[::2], words[1::2], strict=False)
        if "\n" in p.text[key.end_with_keys : after.start]
    )
    key = next(ends_line, words[-1])
    message = f"Keys and values must come in pairs, which leaves {p.spelling(key)} without a value."
    if any(word.kind is BUILTIN for word in words[1::2]):
        message += " A command among the values needs `[…]`."
    p.report(key, message)


def read_pairs(p: ParserState, words: Sequence[Word]) -> None:
    is_sound = True
    for index in range(0, len(words), 2):
        key, name = words[index], None
        computed: Value | None = None
        if key.kind in _COMPUTED_KEYS or key.kind is NUMBER:
            computed = read_value(p, key)
        elif key.kind in _CONSTANT_KEYS and not (key.keys and key.kind in (NAME, CONSTANT)):
            key.role = KEY
            name = key.text if key.kind is CONSTANT else property_name(constant_text(key, p.text))
        elif is_sound:
            is_sound = False
            p.report(key, not_a_key(key, p.spelling(key)))
        value = _entry(p, words[index + 1]) if index + 1 < len(words) else None
        start, end = (key.start, key.start) if name is None else text_span(key)
        p.nodes.append(Property(name, start, end, value, computed))
    if is_sound and len(words) % 2:
        report_odd_pairs(p, words)


def _entry(p: ParserState, word: Word) -> Value | None:
    """In an object or an array, `{…}` is another object and `(…)` another array."""
    if word.kind is PARENS:
        word.role = DATA
        return _array(p, word.start, word.end, word.inner)
    if word.kind is not BRACES:
        return read_value(p, word)
    mark = len(p.nodes)
    _read_block(p, word, NO_FLAGS)
    return _wrap(p, Object(word.start, word.end, p.nodes[mark:]), mark)


def _read_new(p: ParserState, call: Invocation) -> Value | None:
    head, *rest = call.arguments
    after = rest.pop() if "-post" in call.flags and rest and rest[-1].kind is BRACES else None
    if head.kind not in _CONSTRUCTORS and not head.keys:
        p.report(head, f"`new` takes a proc or a class, but found {p.spelling(head)}.")
    head.role = CALLEE
    maker = read_path(p, head, head.keys) if head.kind in _CONSTRUCTORS or head.keys else None
    made: Value
    if isinstance(maker, Use | Member) and maker.name == "Script" and len(rest) > 1 and rest[0].text == "-f":
        if type(maker) is Member:
            maker.usage = BASE
        made = imports.script_file(p, call.head, rest[1:])
    else:
        values, starts, spread = read_arguments(p, rest)
        end = (rest[-1] if rest else head).end_with_keys
        made = Call(call.head.start, end, maker, values, starts, spread=spread, constructs=True)
        p.nodes.append(made)
    if after is not None:
        p.nodes.append(Scope(after.start, after.end, [p.body(after)], IS_THIS, made))
    return made


READERS: Final[dict[str, Reader]] = {
    "array": _read_array,
    "new": _read_new,
    "object": _read_object,
}
