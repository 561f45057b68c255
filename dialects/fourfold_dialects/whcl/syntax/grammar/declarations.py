"""The commands that make, change and remove variables and procs."""

from collections.abc import Sequence
from typing import Final

from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    ARGUMENTS,
    REMOVED,
    THIS,
    UNDEFINED,
    UPDATED,
    DeclarationKind,
    Declare,
    Either,
    Function,
    Member,
    Mode,
    Node,
    Object,
    Operation,
    Store,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import CODE, DATA, KEYWORD, NEW_NAME, TARGET
from fourfold_dialects.whcl.syntax.grammar.arguments import Invocation, Reader, expect_kind, scan_for_uses
from fourfold_dialects.whcl.syntax.grammar.captures import captures_of
from fourfold_dialects.whcl.syntax.grammar.literals import pairs_in, read_listed_object, report_odd_pairs
from fourfold_dialects.whcl.syntax.grammar.pitfalls import check_prototype
from fourfold_dialects.whcl.syntax.grammar.state import BlockKind, ParserState
from fourfold_dialects.whcl.syntax.grammar.words import read_value
from fourfold_dialects.whcl.syntax.rules import IGNORED_WORDS, WRONG_ARGUMENT_COUNT
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    BUILTIN,
    CONSTANT,
    FLAG,
    NAME,
    STRING,
    VARIABLE,
    WITH,
    Word,
    without_newlines,
)


def declare(
    p: ParserState, name: Word, kind: DeclarationKind, visible_from: int, value: Value | None, head: int
) -> Declare:
    text, start = (name.text, name.start) if name.kind is NAME else (name.bare, name.bare_start)
    declaration = Declare(text, start, name.end, kind, visible_from, value, head)
    p.nodes.append(declaration)
    p.declared += 1
    return declaration


def _read_decl(p: ParserState, call: Invocation) -> Value | None:
    name, rest = call.arguments[0], call.arguments[1:]
    kind: DeclarationKind = "constant" if call.flags or call.name == "const" else "variable"
    if name.kind is BRACES:
        _declare_pairs(p, call, name, kind)
        return None
    if name.keys and name.kind is NAME:
        message = f"`{call.name}` ignores the keys after a name. To make a property, write `set`."
        p.report(name, message, IGNORED_WORDS)
    elif name.kind is not NAME:
        expect_kind(p, call.name, name, NEW_NAME)
        if name.kind is not VARIABLE:
            scan_for_uses(p, call.arguments)
            p.declare_for_recovery([call.head, *call.arguments], call.end)
            return None
    elif not rest and "-const" in call.flags:
        p.report(name, "A constant needs a value.", WRONG_ARGUMENT_COUNT)
    value = p.tail(rest, call.name) if rest else UNDEFINED
    if name.kind is NAME or (name.kind is VARIABLE and not name.keys):
        declare(p, name, kind, call.end, value, call.head.start)
    return value


def _declare_pairs(p: ParserState, call: Invocation, block: Word, kind: DeclarationKind) -> None:
    if len(call.arguments) > 1:
        p.report(call.arguments[1], f"Nothing may follow the block of `{call.name}`.", WRONG_ARGUMENT_COUNT)
    elif kind == "constant":
        p.report(block, "Constants must be declared one at a time.", WRONG_ARGUMENT_COUNT)
    words, is_sound = pairs_in(p, block), True
    for name, word in zip(words[::2], words[1::2], strict=False):
        value = read_value(p, word)
        if name.kind is NAME and not name.keys:
            declare(p, name, kind, word.end_with_keys, value, name.start)
        elif is_sound and name.kind is not BUILTIN and name.kind is not CONSTANT:
            is_sound = expect_kind(p, call.name, name, NEW_NAME)
    if is_sound and len(words) % 2:
        report_odd_pairs(p, words)


def _target(p: ParserState, name: str, word: Word, mode: Mode) -> Use | Member | None:
    """The variable or property that a command works on."""
    if word.keys or word.kind is WITH:
        member = read_value(p, word)
        return member if type(member) is Member else None
    if word.kind is NAME:
        use = Use(word.text, word.start, word.end, mode)
    elif word.kind is STRING and name == "set" and len(word.text) > 1:
        use = Use(word.text[1:-1], word.start + 1, word.end - 1, mode)
    else:
        expect_kind(p, name, word, TARGET)
        scan_for_uses(p, [word])
        return None
    p.nodes.append(use)
    return use


def _read_set(p: ParserState, call: Invocation) -> Value | None:
    word = call.arguments[0]
    target = _target(p, "set", word, "write")
    if word.keys:
        check_prototype(p, word)
    if "-const" in call.flags and type(target) is Use:
        p.report(word, "`set -const` is for properties. A constant variable is made with `const`.")
    value = p.tail(call.arguments[1:], "set")
    p.nodes.append(Store(call.head.start, call.end, target, value))
    if p.block_kind is BlockKind.THIS_OBJECT and type(target) is Member and target.base is THIS:
        p.nodes += p.guards([target.name or ANY], call.end)
    return value


def _read_step(p: ParserState, call: Invocation) -> Value | None:
    target = _target(p, call.name, call.arguments[0], "update")
    amounts = [read_value(p, amount) for amount in call.arguments[1:]]
    result = Operation(call.head.start, call.end, call.name, amounts, "number", numeric=True)
    p.nodes.append(Store(call.head.start, call.end, target, result))
    if type(target) is Member:
        target.usage = UPDATED
    return result


def _read_unset(p: ParserState, call: Invocation) -> None:
    for word in call.arguments:
        if type(target := _target(p, "unset", word, "unset")) is Member:
            target.usage = REMOVED
    p.declared += 1


def _read_alias(p: ParserState, call: Invocation) -> Value | None:
    original, *rest = call.arguments
    target = _target(p, "alias", original, "read")
    if rest:
        p.escape(rest[0], p.tail(rest, "alias"))
    if "-ro" not in call.flags:
        p.nodes.append(Store(call.head.start, call.end, target, None))  # whoever holds the alias may set it
    return Either([target, None] if rest else [target])


def _read_proc(p: ParserState, call: Invocation) -> Value | None:
    words = list(call.arguments)
    name = words.pop(0) if words[0].kind is not BRACES else None
    is_global, is_anonymous = _placement(p, call, name)
    is_named = name is not None and expect_kind(p, "proc", name, NEW_NAME)
    function = None
    if len(words) < 2:
        message = "`proc` needs a `{…}` of parameters and then a `{…}` of commands, both opened on its line."
        p.report(call.head, message, WRONG_ARGUMENT_COUNT)
        for word in words:
            word.role = DATA
    elif words[0].kind is words[1].kind is BRACES or ((is_named or name is None) and _has_blocks(p, words)):
        function = _function(p, call, name if is_named else None, words)
    if name is not None and not is_named:
        p.declare_for_recovery([call.head, *call.arguments], call.end)
    elif name is not None and not is_anonymous:
        declare(p, name, "variable", call.end, function, call.head.start).is_global = is_global
    return function


def _placement(p: ParserState, call: Invocation, name: Word | None) -> tuple[bool, bool]:
    """Whether a proc is declared in the global scope, and whether it is declared nowhere."""
    is_global, is_anonymous = False, call.is_nested
    for flag in call.flags:
        is_global = flag == "-global" or (is_global and flag != "-local")
        is_anonymous = flag == "-anon" or (is_anonymous and flag != "-local")
    if is_global and is_anonymous:
        reason = "`-anon`" if "-anon" in call.flags else "a proc that is another command's argument"
        p.report(call.head, f"`-global` does not go with {reason}.")
    elif name is None and not is_anonymous:
        p.report(call.head, "A proc that is declared needs a name. Give it one, or write `proc -anon`.")
    return is_global, is_anonymous and not is_global


def _has_blocks(p: ParserState, words: Sequence[Word]) -> bool:
    if words[0].kind is not BRACES:
        message = f"The parameters of a proc stand in `{{…}}`, but found {p.spelling(words[0])}."
        p.report(words[0], message)
        return False
    return expect_kind(p, "proc", words[1], CODE)


def _function(p: ParserState, call: Invocation, name: Word | None, words: Sequence[Word]) -> Function:
    start, listed, block = call.head.start, words[0], words[1]
    using, captures = _using(p, words[2:], start) if len(words) > 2 else (None, [])
    outside = p.nodes, p.declared, p.in_loop, p.with_depth
    nodes: list[Node] = []
    if name is not None:
        nodes.append(own_name := Declare(name.text, name.start, name.end, "self", start, head=start))
    nodes += captures
    nodes.append(Declare("argv", listed.start, listed.start, "implicit", start, ARGUMENTS, replaces=True))
    if call.is_nested:
        nodes += p.guards(["_"], start)  # the regex module hands its callbacks the match in `_`
    p.nodes, p.in_loop, p.with_depth = nodes, False, 0
    listed.role = DATA
    parameters = _parameters(p, listed) if listed.inner else []
    nodes.append(p.body(block))
    p.nodes, p.declared, p.in_loop, p.with_depth = outside
    function = Function(start, call.end, nodes, parameters, listed.end, "-xsym" not in call.flags, using)
    if listed.inner:
        function.options = tuple(word.text for word in listed.inner if word.kind is FLAG)
    if name is not None:
        own_name.value = function
    p.nodes.append(function)
    return function


def _parameters(p: ParserState, listed: Word) -> list[Declare]:
    parameters: list[Declare] = []
    for word in without_newlines(listed.inner):
        if word.kind is FLAG and not parameters:
            continue
        name, default = word, None
        if word.kind is BRACES:
            word.role = DATA
            parts = without_newlines(word.inner)
            if not parts:
                p.report(word, "A parameter in `{…}` needs a name, and may have a default after it.")
                continue
            if len(parts) > 2:
                p.report(
                    parts[2],
                    "A parameter's default is one word. Put a call in `[…]`, and a sum in `(…)`.",
                )
            name, default = parts[0], (read_value(p, parts[1]) or Either([None])) if len(parts) > 1 else None
        if name.kind is NAME:
            parameters.append(
                declare(p, name, "parameter", word.end, default, name.start if name is word else word.start)
            )
        else:
            _report_parameter(p, name)
    return parameters


def _report_parameter(p: ParserState, word: Word) -> None:
    if word.kind is FLAG:
        p.report(word, "A proc's flags must come before its other parameters.")
    elif word.text in ",;":
        p.report(word, "Parameters are set apart by spaces alone.")
    else:
        expect_kind(p, "proc", word, NEW_NAME)


def _using(p: ParserState, words: Sequence[Word], start: int) -> tuple[Object | None, list[Declare]]:
    """The object of `using [-scope] {…}`, and the names that it binds. `-using` binds none."""
    keyword, *rest = words
    if keyword.bare not in ("using", "-using"):
        p.report(keyword, f"Only `using` may follow a proc's body, but found {p.spelling(keyword)}.")
        if words[-1].kind is not BRACES:
            return None, []
        # It was likely meant, and the body should not be blamed for the names that it binds.
        using = read_listed_object(p, words[-1], any(word.text == "-scope" for word in words))
        return using, captures_of(using, start)
    keyword.role = KEYWORD
    is_code = bool(rest) and rest[0].text == "-scope"
    rest = rest[1:] if is_code else rest
    if not rest or rest[0].kind is not BRACES:
        message = "`using` takes names and values in `{…}`, as in `using {x $x}`."
        p.report(rest[0] if rest else keyword, message)
        return None, []
    if len(rest) > 1:
        p.report(rest[1], "Nothing may follow the block of `using`.", WRONG_ARGUMENT_COUNT)
    using = read_listed_object(p, rest[0], is_code)
    return using, [] if keyword.kind is FLAG else captures_of(using, start)


READERS: Final[dict[str, Reader]] = {
    "alias": _read_alias,
    "const": _read_decl,
    "decl": _read_decl,
    "decr": _read_step,
    "incr": _read_step,
    "proc": _read_proc,
    "set": _read_set,
    "unset": _read_unset,
}
