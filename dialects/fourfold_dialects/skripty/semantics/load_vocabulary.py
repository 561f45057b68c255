"""The vocabulary of a script, from its Java host and its fourfold.toml."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from fourfold_dialects.core.diagnostics import listed, quoted
from fourfold_dialects.core.dialect import Host
from fourfold_dialects.core.host_program import UNREAD, HostProgram
from fourfold_dialects.core.regex.python_syntax import Regex
from fourfold_dialects.skripty.semantics.host.annotated import type_names_in
from fourfold_dialects.skripty.semantics.host.diagnostics import HostDiagnostics
from fourfold_dialects.skripty.semantics.host.expressions import ExpressionReader, unread_expression
from fourfold_dialects.skripty.semantics.host.literals import read_literals
from fourfold_dialects.skripty.semantics.host.rules import INVALID_PATTERN, UNREAD_VOCABULARY
from fourfold_dialects.skripty.semantics.host.types import Types
from fourfold_dialects.skripty.semantics.host.wiring import top_level_scopes, unread_parts
from fourfold_dialects.skripty.syntax.vocabulary.patterns import (
    ANY,
    ANY_TEXT,
    CONFIGURATION,
    HOLE,
    STATEMENT,
    TEXT,
    TITLE,
    VARIABLE,
    WORDS,
    Expression,
    Input,
    LiteralKind,
    LiteralMatch,
    Pattern,
    PatternError,
    SourceString,
    split_pattern,
)
from fourfold_dialects.skripty.syntax.vocabulary.scopes import Scopes
from fourfold_dialects.skripty.syntax.vocabulary.simpleskript import SIMPLESKRIPT

DECLARE_PATTERNS = (
    "Declare the missing patterns under `[[skripty.expression]]` in fourfold.toml, "
    "and set `complete = true` under `[skripty]`."
)
DECLARE_LITERAL = "Declare the literal under `[[skripty.literal]]` in fourfold.toml."


def load_vocabulary(host: Host, program: HostProgram) -> tuple[Scopes, HostDiagnostics]:
    diagnostics = HostDiagnostics(program)
    is_complete = host.settings.get("complete", False)
    annotated = frozenset(name for found in program.classes for name in type_names_in(found))
    types = Types(program, diagnostics, annotated)
    own = [
        *(_from_toml(host, index, table) for index, table in enumerate(host.settings.get("expression", ()))),
        *ExpressionReader(program, types, diagnostics).read(),
        *unread_parts(program),
        *(
            unread_expression(gap.place, gap.reason)._replace(is_checked=not gap.is_reported)
            for gap in program.gaps
        ),
    ]
    literals = list(_literals_from_toml(host, diagnostics))
    literals += _literals_from_java(program, types, literals, is_complete, diagnostics)
    wanted = host.settings.get("simpleskript")
    expressions = [*own, *SIMPLESKRIPT] if wanted or (wanted is None and not own) else own
    names = {
        TEXT,
        VARIABLE,
        *(name for kind in literals for name in kind.types),
        *(one.returns for one in expressions),
    }
    names.update(name for one in expressions for slot in one.inputs or () for name in _input(0, slot).types)
    values = frozenset(names - {ANY, STATEMENT, TITLE})
    patterns = [
        pattern for expression in expressions for pattern in _patterns(expression, values, diagnostics)
    ]
    if is_complete:
        patterns = [pattern for pattern in patterns if not pattern.is_unread]
    _report_unread(patterns, diagnostics)
    return Scopes(patterns, literals, top_level_scopes(program), wanted is None and not own), diagnostics


def _from_toml(host: Host, index: int, table: Mapping[str, Any]) -> Expression:
    def written(key: str, text: str) -> SourceString:
        return SourceString(text, partial(host.setting_place, "expression", index, key))

    pattern = written("pattern", table["pattern"])
    inputs = tuple(written("inputs", text) for text in table.get("inputs", ()))
    returns = table.get("returns", STATEMENT)
    return Expression((pattern,), inputs, returns, table.get("doc", ""), CONFIGURATION, pattern.locate)


def _literals_from_toml(host: Host, diagnostics: HostDiagnostics) -> Iterator[LiteralKind]:
    for index, table in enumerate(host.settings.get("literal", ())):
        locate = partial(host.setting_place, "literal", index, "regex")
        try:
            match = partial(_match_regex, table["type"], Regex(table["regex"]))
        except (re.error, ValueError, OverflowError, RecursionError) as error:
            diagnostics.add_at(locate(), INVALID_PATTERN, f"This is no regular expression: {error}.")
        else:
            yield LiteralKind((table["type"],), match, table.get("doc", ""), locate, CONFIGURATION)


def _match_regex(
    name: str, regex: Regex, code: str, position: int, spend: Callable[[int], None]
) -> Sequence[LiteralMatch]:
    end = regex.end(code, position, spend)
    return (LiteralMatch(name, end),) if end > position else ()


def _literals_from_java(
    program: HostProgram,
    types: Types,
    declared: Sequence[LiteralKind],
    is_complete: bool,
    diagnostics: HostDiagnostics,
) -> list[LiteralKind]:
    """A parser that cannot be followed gives way to the literals of its types in fourfold.toml."""
    supplied = {name for kind in declared for name in kind.types}
    kinds = [
        kind
        for kind in read_literals(program, types)
        if kind.types
        and (kind.is_followed or not (supplied.issuperset(kind.types) or (is_complete and ANY in kind.types)))
    ]
    for kind in kinds:
        if not kind.is_followed:
            literal = (
                "a literal" if ANY in kind.types else f"a {listed([quoted(name) for name in kind.types])}"
            )
            message = f"Fourfold cannot tell what this parser accepts, so any text may be {literal}. "
            message += DECLARE_LITERAL
            if ANY in kind.types:
                message += " Then set `complete = true` under `[skripty]`."
            diagnostics.add_at(kind.locate(), UNREAD_VOCABULARY, message)
    return kinds


def _report_unread(patterns: Sequence[Pattern], diagnostics: HostDiagnostics) -> None:
    by_place = {one.written.locate(): one.expression for one in patterns if one.is_unread}
    for place, expression in by_place.items():
        if place and (expression.is_checked or expression.is_in_code):
            message = (
                f"{expression.unread_reason}, so a line that might need it is not checked. {DECLARE_PATTERNS}"
            )
            diagnostics.add_at(place, UNREAD_VOCABULARY, message)


def _input(number: int, written: SourceString) -> Input:
    types = (name.strip() for name in written.text.removesuffix("?").rstrip("/").split("/"))
    is_optional = written.text.endswith("?") or written.text == ANY
    return Input(number, tuple(dict.fromkeys(name or ANY for name in types)), is_optional)


def _input_problem(inputs: Sequence[SourceString], number: int) -> str | None:
    text = inputs[number].text
    if text == ANY:
        return None
    if not re.fullmatch(r"[^\s/?]+(?:/[^\s/?]+)*/*\??", text):
        return (
            f"Skripty cannot read the types {quoted(text)}. Part them with `/` alone, "
            "and put a `?` only at the end, as in `text/variable?`."
        )
    if number and not text.endswith("?") and inputs[number - 1].text.endswith("?"):
        return f"Input {number} is required, but follows an optional one. Put optional inputs last."
    return None


def _patterns(
    expression: Expression, values: frozenset[str], diagnostics: HostDiagnostics
) -> Iterator[Pattern]:
    """An invalid pattern is kept where its intent is plain, so that its uses are not reported too."""

    def refuse(written: SourceString, message: str | None) -> None:
        if message and expression.is_checked:
            diagnostics.add_at(written.locate(), INVALID_PATTERN, message)

    declared = {number: _input(number, written) for number, written in enumerate(expression.inputs or ())}
    for number, written in enumerate(expression.inputs or ()):
        refuse(written, _input_problem(expression.inputs or (), number))
    for written in expression.patterns:
        try:
            texts, numbers = split_pattern(written)
        except PatternError as error:
            refuse(written, str(error))
            continue
        if expression.inputs is not None and UNREAD not in written.text:
            refuse(written, _misnumbered(numbers, declared))
        # A part that was not read is plain words, unless some input may be hidden in it.
        hides_inputs = expression.inputs is None or not declared.keys() <= set(numbers)
        hole = Input(HOLE, (ANY_TEXT if hides_inputs else WORDS,))
        inputs = tuple(hole if n == HOLE else declared.get(n, Input(n, (ANY,))) for n in numbers)
        results = (STATEMENT, TITLE, *sorted(values)) if expression.returns == ANY else (expression.returns,)
        for returns in results:
            yield Pattern(expression, written, texts, inputs, returns, values)


def _misnumbered(numbers: tuple[int, ...], declared: dict[int, Input]) -> str | None:
    seen: set[int] = set()
    for number in numbers:
        if number not in declared:
            count = len(declared)
            has = {0: "no inputs", 1: "one input, `{0}`"}.get(
                count, f"the inputs `{{0}}` to `{{{count - 1}}}`"
            )
            return f"`{{{number}}}` is out of range: this expression declares {has}."
        if number in seen:
            return f"`{{{number}}}` stands twice in this pattern. Declare another input for the second."
        seen.add(number)
    for number, one in declared.items():
        if number not in seen and not one.optional:
            return f"The pattern leaves out `{{{number}}}`. Add it, or end that input's types with `?`."
    return None
