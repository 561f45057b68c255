"""`object`, `array` and `new`, and the objects that `using` takes."""

from collections.abc import Sequence
from typing import Final

from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    THIS,
    Call,
    Declare,
    Either,
    Member,
    Object,
    Property,
    Store,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import CALLEE, DATA, KEY
from fourfold_dialects.whcl.syntax.grammar import imports
from fourfold_dialects.whcl.syntax.grammar.arguments import Invocation, Reader, scan_for_uses
from fourfold_dialects.whcl.syntax.grammar.calls import (
    property_name,
    read_arguments,
    read_expansion,
    read_path,
    read_value,
)
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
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
_CONSTANT_KEYS = frozenset({NAME, CONSTANT, BUILTIN, NUMBER, STRING, BRACES})


def _read_object(p: ParserState, call: Invocation) -> Value | None:
    arguments, mark, declared = call.arguments, len(p.nodes), p.declared
    if arguments and arguments[0].kind is BRACES:
        if len(arguments) > 1:
            p.report_ignored(arguments[1], "the block of `object`")
        properties = block_properties(p, arguments[0], bool(call.flags))
    elif call.flags:
        p.report(call.head, "With `-scope` or `-this`, `object` takes a `{…}` block of commands.")
        scan_for_uses(p, arguments)
        return None
    else:
        properties = _properties(p, arguments)
    return _finish_literal(p, call, properties, mark, declared)


def _read_array(p: ParserState, call: Invocation) -> Value | None:
    entries, mark, declared = call.arguments, len(p.nodes), p.declared
    if entries and entries[0].kind is PARENS:
        if len(entries) > 1:
            message = "If `array` starts with `(…)`, all its entries must stand in there."
            p.report(entries[1], message, WRONG_ARGUMENT_COUNT)
            scan_for_uses(p, entries[1:])
        entries[0].role, entries = DATA, entries[0].inner
    return _finish_literal(p, call, _entries(p, entries), mark, declared)


def _finish_literal(
    p: ParserState, call: Invocation, properties: list[Property], mark: int, declared: int
) -> Object:
    if declared != p.declared:
        p.enclose(mark, call.head.end, call.end)
        p.declared = declared
    made = Object(call.head.start, call.end, properties)
    p.nodes.append(made)
    return made


def block_properties(p: ParserState, block: Word, is_code: bool) -> list[Property]:
    """The properties that a block lists or, if it is code, declares."""
    if not is_code:
        return _properties(p, pairs_in(p, block))
    mark, declared, end = len(p.nodes), p.declared, block.inner_end
    p.inline(block)
    properties: dict[str, Property] = {}
    inside, p.nodes[mark:] = p.nodes[mark:], []
    readers: list[Use] = []
    for node in inside:
        p.nodes.append(node)
        if type(node) is Store and type(node.target) is Member and node.target.base is THIS:
            # With `-this`, a property of `this` is a variable too.
            p.nodes += p.guards([node.target.name or ANY], node.end)
        elif type(node) is Declare and node.kind != "guard" and not node.is_global:
            kept = Use(node.name, end, end, suppressed=True)
            readers.append(kept)
            name = property_name(node.name) or node.name
            properties[name] = Property(name, node.start, node.end, kept)
        elif type(node) is Use and node.mode == "unset":
            properties.pop(node.name, None)
    p.nodes += readers
    p.enclose(mark, block.start, block.end)
    p.declared = declared
    return list(properties.values())


def pairs_in(p: ParserState, block: Word) -> list[Word]:
    """The keys and values in a block. The interpreter stops reading at a `;`."""
    block.role = DATA
    words = without_newlines(block.inner)
    for index, word in enumerate(words):
        if word.kind is SEMICOLON:
            if rest := [later for later in words[index:] if later.kind is not SEMICOLON]:
                p.report_ignored(rest[0], "a `;` among keys and values")
            return words[:index]
    return words


def report_odd_pairs(p: ParserState, words: Sequence[Word]) -> None:
    message = f"Keys and values must come in pairs, which leaves {p.spelling(words[-1])} without a value."
    if any(word.kind is BUILTIN for word in words[1::2]):
        message += " A command among the values needs `[…]`."
    p.report(words[-1], message)


def _properties(p: ParserState, words: Sequence[Word]) -> list[Property]:
    properties, is_sound = [], True
    for index in range(0, len(words), 2):
        key, name = words[index], None
        if key.kind in _COMPUTED_KEYS:
            read_value(p, key)
        elif key.kind in _CONSTANT_KEYS and not (key.keys and key.kind in (NAME, CONSTANT)):
            key.role = KEY
            name = key.text if key.kind is CONSTANT else property_name(constant_text(key, p.text))
        elif is_sound:
            is_sound = False
            advice = " Keys and values stand side by side, with nothing between them."
            p.report(key, f"{p.spelling(key)} cannot be a key.{advice if key.text in ':,=' else ''}")
        value = _entry(p, words[index + 1]) if index + 1 < len(words) else None
        if name is None:
            p.escape(key, value)
        else:
            properties.append(Property(name, *text_span(key), value))
    if is_sound and len(words) % 2:
        report_odd_pairs(p, words)
    return properties


def _entries(p: ParserState, words: Sequence[Word]) -> list[Property]:
    entries = []
    for index, word in enumerate(words):
        if word.kind is EXPANSION:
            read_expansion(p, word)
        elif (value := _entry(p, word)) is not None:
            entries.append(Property(str(index), word.start, word.start, value))
    return entries


def _entry(p: ParserState, word: Word) -> Value | None:
    """In an object or an array, `{…}` is another object and `(…)` another array."""
    if word.kind is BRACES:
        properties = block_properties(p, word, False)
    elif word.kind is PARENS:
        word.role = DATA
        properties = _entries(p, word.inner)
    else:
        return read_value(p, word)
    made = Object(word.start, word.end, properties)
    p.nodes.append(made)
    return made


def _read_new(p: ParserState, call: Invocation) -> Value | None:
    head, *rest = call.arguments
    after = rest.pop() if "-post" in call.flags and rest and rest[-1].kind is BRACES else None
    if head.kind not in _CONSTRUCTORS and not head.keys:
        p.report(head, f"`new` takes a proc or a class, but found {p.spelling(head)}.")
    head.role = CALLEE
    maker = read_path(p, head, head.keys)
    values, starts = read_arguments(p, rest)
    end = (rest[-1] if rest else head).end_with_keys
    script = imports.script_file(call.arguments, p.text)
    if script is not None:
        p.nodes.append(script)
    made = None if maker is None else _construct(p, maker, call.head.start, end, values, starts)
    for word, value in zip(rest, values if maker is None else (), strict=False):
        p.escape(word, value)
    if after is not None:
        p.scoped_body(after)
    return made


def _construct(
    p: ParserState, maker: Value, start: int, end: int, values: list[Value | None], starts: list[int]
) -> Value:
    """A proc lends its prototype to what it constructs; an object with `__new` is the prototype."""
    constructor = Either([maker, Member(maker, "__new", start, start)])
    call = Call(start, end, constructor, values, starts)
    prototype = Either([maker, Member(maker, "prototype", start, start)])
    instance = Object(start, end, [Property("prototype", start, start, prototype)])
    p.nodes += (call, instance)
    return Either([call, instance])


READERS: Final[dict[str, Reader]] = {
    "array": _read_array,
    "new": _read_new,
    "object": _read_object,
}
