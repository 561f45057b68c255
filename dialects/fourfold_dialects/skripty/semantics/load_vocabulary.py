"""A project's vocabulary, from its Java classes and its fourfold.toml."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from fourfold_dialects.core.diagnostics import Related, quoted
from fourfold_dialects.core.dialect import Host
from fourfold_dialects.core.hosted import HostClass, HostValue
from fourfold_dialects.core.rules import Rule
from fourfold_dialects.skripty.semantics.host_diagnostics import HostDiagnostics
from fourfold_dialects.skripty.syntax.rule_examples import (
    JAVA,
    PATTERN,
    TOML,
    java_example,
    toml_example,
)
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import (
    ANY,
    CONFIGURATION,
    STATEMENT,
    TEXT,
    TITLE,
    VARIABLE,
    Expression,
    Input,
    LiteralKind,
    Pattern,
    PatternError,
    SourceString,
    split_pattern,
)
from fourfold_dialects.skripty.syntax.vocabulary.regex_engine import Regex
from fourfold_dialects.skripty.syntax.vocabulary.simpleskript import SIMPLESKRIPT

INVALID_PATTERN = Rule(
    "invalid-pattern",
    "error",
    "A definition that Skripty refuses to register.",
    "It is reported in the Java class or in fourfold.toml. `greet {1}` with a single input is out of "
    "range; write `greet {0}`. Each required input stands once in a pattern, optional inputs come "
    "last, and one of the first two parts is literal text. A literal's regular expression must "
    "compile.",
    toml_example(TOML.replace("{0}", "{1}")),
)
DUPLICATE_PATTERN = Rule(
    "duplicate-pattern",
    "warning",
    "A pattern that repeats an earlier one.",
    "It is reported at the later definition, which is never chosen. The same text may be defined again "
    "for other input types or another return type.",
    toml_example(f"{TOML}\n{TOML}"),
)
REPEATED_PATTERN = Rule(
    "repeated-pattern",
    "hint",
    "A Java class with several `@Pattern` annotations.",
    "Java wraps them in `@Patterns`, which Skripty does not look for, so it drops the expression "
    "unless the host registers the patterns itself. Fourfold reads them all.",
    java_example(JAVA.replace(PATTERN, PATTERN + '@Pattern("hail {0}")\n')),
)
INCOMPLETE_EXPRESSION = Rule(
    "incomplete-expression",
    "info",
    "A Java class from which only part of an expression can be read.",
    "It lacks `@Pattern`, `@Inputs` or `@Returns`, or an argument is a constant of another file. An "
    "unknown type lets any value through. An unknown pattern can be declared in fourfold.toml.",
    java_example(JAVA.replace('@Returns("void")\n', "")),
)


def load_vocabulary(host: Host) -> tuple[Vocabulary, HostDiagnostics]:
    diagnostics = HostDiagnostics()
    own = [
        *(_from_toml(host, index, table) for index, table in enumerate(host.settings.get("expression", ()))),
        *filter(None, (_from_java(found, diagnostics) for found in host.host_classes())),
    ]
    literals = list(_literals(host, diagnostics))
    wanted = host.settings.get("simpleskript")
    expressions = [*own, *SIMPLESKRIPT] if wanted or (wanted is None and not own) else own
    types = {TEXT, VARIABLE, *(kind.type for kind in literals), *(one.returns for one in expressions)}
    types.update(name for one in expressions for slot in one.inputs or () for name in _input(0, slot).types)
    values = frozenset(types - {ANY, STATEMENT, TITLE})
    patterns = [
        pattern for expression in expressions for pattern in _patterns(expression, values, diagnostics)
    ]
    patterns = _without_duplicates(patterns, diagnostics)
    return Vocabulary(patterns, literals, is_default=wanted is None and not own), diagnostics


def _from_toml(host: Host, index: int, table: Mapping[str, Any]) -> Expression:
    def written(key: str, text: str) -> SourceString:
        return SourceString(text, partial(host.setting_place, "expression", index, key))

    pattern = written("pattern", table["pattern"])
    inputs = tuple(written("inputs", text) for text in table.get("inputs", ()))
    returns = table.get("returns", STATEMENT)
    return Expression((pattern,), inputs, returns, table.get("doc", ""), CONFIGURATION, pattern.locate)


def _literals(host: Host, diagnostics: HostDiagnostics) -> Iterator[LiteralKind]:
    for index, table in enumerate(host.settings.get("literal", ())):
        locate = partial(host.setting_place, "literal", index, "regex")
        try:
            yield LiteralKind(table["type"], Regex(table["regex"]), table.get("doc", ""), locate)
        except (re.error, ValueError, OverflowError, RecursionError) as error:
            diagnostics.add(locate, INVALID_PATTERN, f"This is no regular expression: {error}.")


def _from_java(found: HostClass, diagnostics: HostDiagnostics) -> Expression | None:
    def written(value: HostValue) -> SourceString:
        if value.text or value.place.start == value.place.end:
            return SourceString(value.text, lambda: value.place)
        message = "Fourfold reads string literals, and string constants of the same file. This is neither."
        diagnostics.add(lambda: value.place, INCOMPLETE_EXPRESSION, message)
        return SourceString(ANY)

    by_name = {annotation.name: annotation for annotation in found.annotations}
    marks = [one for outer in found.annotations for one in (outer, *outer.nested) if one.name == "Pattern"]
    marks = [mark for mark in marks if mark.values]
    missing = [f"`@{name}`" for name in ("Inputs", "Returns") if name not in by_name]
    name = quoted(found.name) if found.name else "This class"
    if not marks:
        if not missing:
            message = f"{name} has no `@Pattern`, so scripts are checked without it."
            diagnostics.add(lambda: found.place, INCOMPLETE_EXPRESSION, message)
        return None
    if missing:
        message = f"{name} has no {' and no '.join(missing)}, so any type is let through there."
        diagnostics.add(lambda: found.place, INCOMPLETE_EXPRESSION, message)
    if len(marks) > 1 or "Pattern" not in by_name:
        message = (
            "Skripty ignores a class whose `@Pattern` is repeated or inside `@Patterns`, unless the host "
            "registers its patterns itself. Fourfold reads them all. Give each pattern a class of its own."
        )
        diagnostics.add(lambda: marks[min(1, len(marks) - 1)].place, REPEATED_PATTERN, message)
    patterns = tuple(one for mark in marks if (one := written(mark.values[0])).text != ANY)
    inputs = tuple(map(written, by_name["Inputs"].values)) if "Inputs" in by_name else None
    returns = [written(value).text for value in by_name["Returns"].values] if "Returns" in by_name else []
    source = found.name or "a Java class"
    return Expression(
        patterns, inputs, returns[0] if returns else ANY, found.doc, source, lambda: found.place
    )


def _input(number: int, written: SourceString) -> Input:
    types = (name.strip() for name in written.text.removesuffix("?").rstrip("/").split("/"))
    return Input(number, tuple(dict.fromkeys(name or ANY for name in types)), written.text.endswith("?"))


def _declared_inputs(expression: Expression, diagnostics: HostDiagnostics) -> dict[int, Input]:
    inputs: dict[int, Input] = {}
    for number, written in enumerate(expression.inputs or ()):
        inputs[number] = _input(number, written)
        if written.text == ANY:
            inputs[number] = inputs[number]._replace(optional=True)
        elif not re.fullmatch(r"[^\s/?]+(?:/[^\s/?]+)*/*\??", written.text):
            message = (
                f"Skripty cannot read the types {quoted(written.text)}. Part them with `/` alone, "
                "and put a `?` only at the end, as in `text/variable?`."
            )
            diagnostics.add(written.locate, INVALID_PATTERN, message)
        elif (
            number and not inputs[number].optional and (expression.inputs or ())[number - 1].text[-1:] == "?"
        ):
            message = f"Input {number} is required, but follows an optional one. Put optional inputs last."
            diagnostics.add(written.locate, INVALID_PATTERN, message)
    return inputs


def _patterns(
    expression: Expression, values: frozenset[str], diagnostics: HostDiagnostics
) -> Iterator[Pattern]:
    """An invalid pattern is kept where its intent is plain, so that its uses are not reported too."""
    declared = _declared_inputs(expression, diagnostics)
    for written in expression.patterns:
        try:
            texts, numbers = split_pattern(written.text)
        except PatternError as error:
            diagnostics.add(written.locate, INVALID_PATTERN, str(error))
            continue
        if expression.inputs is not None and (message := _misnumbered(numbers, declared)):
            diagnostics.add(written.locate, INVALID_PATTERN, message)
        inputs = tuple(declared.get(number, Input(number, (ANY,))) for number in numbers)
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


def _without_duplicates(patterns: Sequence[Pattern], diagnostics: HostDiagnostics) -> list[Pattern]:
    """The patterns, without those whose every match an earlier one takes."""
    kept: list[Pattern] = []
    alike: dict[tuple[tuple[str, ...], str], list[Pattern]] = {}
    for pattern in patterns:
        earlier = alike.setdefault((pattern.texts, pattern.returns), [])
        covering = (one for one in earlier if all(map(frozenset.issubset, pattern.accepted, one.accepted)))
        first = next(covering, None)
        if first is None:
            earlier.append(pattern)
            kept.append(pattern)
        elif pattern.is_checked and first.is_checked:
            place = first.written.locate()
            message = (
                f"{quoted(pattern.written.text)} is already defined in {quoted(first.expression.source)} "
                "for the same types, so this one is never chosen."
            )
            related = (Related(place, "It is first defined here"),) if place else ()
            diagnostics.add(pattern.written.locate, DUPLICATE_PATTERN, message, related=related)
    return kept
