"""The commands that may load another file. `cwal.semantics.imports.loaders` works out which file, if any."""

from collections.abc import Sequence

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    Builtin,
    Call,
    Either,
    Function,
    Import,
    Literal,
    Member,
    Node,
    Object,
    Scope,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.grammar.captures import captures_of
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
from fourfold_dialects.whcl.syntax.grammar.words import read_value
from fourfold_dialects.whcl.syntax.tokens import BRACKETS, STRING, Word, text_span

_MODULE_FILES = ("{}.whcl", "{}")


class MethodCall(NamedTuple):
    """A call of a method, written `a.b c` or `a b c`, with the words and values of its arguments."""

    call: Call
    member: Member
    words: Sequence[Word]
    values: Sequence[Value | None]


def _add(p: ParserState, site: Import) -> Import:
    p.nodes.append(site)
    return site


def _span(word: Word) -> tuple[int, int]:
    """Of a path. In `[concat folder "/name"]` it is the name's, which is what a move of the file changes."""
    if word.kind is BRACKETS and not word.keys and len(word.inner) == 3 and word.inner[-1].kind is STRING:
        word = word.inner[-1]
    return (word.start, word.end_with_keys) if word.keys or word.end - word.start < 2 else text_span(word)


def script_file(p: ParserState, new: Word, words: Sequence[Word]) -> Object:
    """What `new whcl.Script -f …` makes, given the words after `-f`: a script that holds the file's value."""
    *_, path = [read_value(p, word) for word in words]
    site = _add(p, Import(*_span(words[-1]), path, direct=False))
    script = Object(new.start, new.start, (), "Script", [site])
    p.nodes.append(script)
    return script


def loaded_on_the_spot(script: Value | None) -> Import | None:
    """The import of a script that is made where it is run, so that we know who runs it."""
    site = script.items[0] if type(script) is Object and script.kind == "Script" else None
    return site if type(site) is Import else None


def script_run(p: ParserState, method: MethodCall) -> Value | None:
    if site := loaded_on_the_spot(method.member.base):
        site.direct = True
    return method.call


def _is_named_require(callee: Value | None) -> bool:
    return isinstance(callee, Use | Member) and callee.name in ("require", "R")


def _module(p: ParserState, loader: Value | None, name: Value | None, word: Word) -> Import:
    span = (name.start, name.end) if type(name) is Literal and name.end > name.start else _span(word)
    return _add(p, Import(*span, name, _MODULE_FILES, "module", loader=loader, direct=False, optional=True))


def required_modules(p: ParserState, call: Call, words: Sequence[Word]) -> Sequence[Import]:
    """What a call loads if its callee turns out to be `whcl.require`: `R [array a b] callback`."""
    first, last = call.arguments[0], call.arguments[-1]
    if type(first) is not Object and type(first) is not Literal and type(call.callee) is not Member:
        return ()
    if len(words) > 2 or (len(words) == 2 and type(last) is Literal):
        return ()
    if type(first) is Object and first.kind == "array":
        is_named = _is_named_require(call.callee) or all(
            type(item) is Literal and item.kind == "string" for item in first.items
        )
        return [_module(p, call.callee, item, words[0]) for item in first.items] if is_named else ()
    is_whcl_require = type(call.callee) is Member and type(call.callee.base) is Builtin
    is_string = words[0].kind is STRING
    if (_is_named_require(call.callee) and (is_string or is_whcl_require)) or (
        is_string and type(last) is Function and not last.quoted
    ):
        return [_module(p, call.callee, first, words[0])]
    return ()


def single_module(p: ParserState, method: MethodCall) -> Value | None:
    """`whcl.require.import name`."""
    loader = method.member.base
    if len(method.words) != 1:
        return method.call
    site = _module(p, loader, method.values[0], method.words[0])
    return site if _is_named_require(loader) else Either([method.call, site])


def evaluated_contents(p: ParserState, method: MethodCall) -> Value | None:
    """`eval-contents` of a buffer or a string, which may have been read from a file."""
    start, end = method.member.start, method.call.end
    variables: list[Node] = []
    for value in method.values:
        if type(value) is Object:
            variables += captures_of(value, start)
        elif type(value) is not Literal:
            variables += p.guards([ANY], start)
    site = Import(start, method.member.end, method.member.base, form="contents", direct=False, optional=True)
    p.nodes.append(Scope(start, end, [*variables, site]))
    return site


def search_folders(p: ParserState, method: MethodCall) -> Value | None:
    """`whcl.require.plugins.default.path.push folder`."""
    path = method.member.base
    if (
        type(path) is Member
        and path.name == "path"
        and type(path.base) is Member
        and path.base.name == "default"
    ):
        for word, folder in zip(method.words, method.values, strict=True):
            _add(p, Import(*_span(word), folder, form="folder"))
    return method.call
