"""A project's vocabulary, from its Java classes and its fourfold.toml."""

import re
from collections.abc import Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.dialect import Host
from fourfold_dialects.skripty.semantics.vocabulary_checks import (
    Faults,
    check_duplicates,
    check_reachable,
    check_shadowed,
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
    Written,
    split_pattern,
)
from fourfold_dialects.skripty.syntax.vocabulary.simpleskript import SIMPLESKRIPT

if TYPE_CHECKING:
    from fourfold_dialects.core.hosted import HostClass, HostValue


def learn(host: Host) -> tuple[Vocabulary, Faults]:
    faults = Faults()
    own = [
        *(_from_toml(host, index, table) for index, table in enumerate(host.settings.get("expression", ()))),
        *filter(None, (_from_java(found, faults) for found in host.host_classes())),
    ]
    literals = list(_literals(host, faults))
    wanted = host.settings.get("simpleskript")
    expressions = [*own, *SIMPLESKRIPT] if wanted or (wanted is None and not own) else own
    types = {TEXT, VARIABLE, *(kind.type for kind in literals), *(one.returns for one in expressions)}
    types.update(name for one in expressions for slot in one.inputs or () for name in _input(0, slot).types)
    values = frozenset(types - {ANY, STATEMENT, TITLE})
    patterns = [pattern for expression in expressions for pattern in _patterns(expression, values, faults)]
    if own:
        patterns = check_duplicates(patterns, faults)
        check_shadowed(patterns, faults)
        check_reachable(patterns, literals, faults)
    return Vocabulary(patterns, literals, is_default=wanted is None and not own), faults


def _from_toml(host: Host, index: int, table: Mapping[str, Any]) -> Expression:
    def written(key: str, text: str) -> Written:
        return Written(text, partial(host.setting_place, "expression", index, key))

    pattern = written("pattern", table["pattern"])
    inputs = tuple(written("inputs", text) for text in table.get("inputs", ()))
    returns = table.get("returns", STATEMENT)
    return Expression((pattern,), inputs, returns, table.get("doc", ""), CONFIGURATION, pattern.locate)


def _literals(host: Host, faults: Faults) -> Iterator[LiteralKind]:
    for index, table in enumerate(host.settings.get("literal", ())):
        from fourfold_dialects.skripty.syntax.vocabulary.regex_engine import Regex

        locate = partial(host.setting_place, "literal", index, "regex")
        try:
            yield LiteralKind(table["type"], Regex(table["regex"]), table.get("doc", ""), locate)
        except (re.error, ValueError, OverflowError, RecursionError) as error:
            faults.add(locate, "invalid-pattern", f"This is no regular expression: {error}.")


def _from_java(found: "HostClass", faults: Faults) -> Expression | None:
    def written(value: "HostValue") -> Written:
        if value.text or value.place.start == value.place.end:
            return Written(value.text, lambda: value.place)
        message = "Fourfold reads string literals, and string constants of the same file. This is neither."
        faults.add(lambda: value.place, "incomplete-expression", message, "info")
        return Written(ANY)

    by_name = {annotation.name: annotation for annotation in found.annotations}
    marks = [one for outer in found.annotations for one in (outer, *outer.nested) if one.name == "Pattern"]
    marks = [mark for mark in marks if mark.values]
    missing = [f"`@{name}`" for name in ("Inputs", "Returns") if name not in by_name]
    name = quoted(found.name) if found.name else "This class"
    if not marks:
        if not missing:
            message = f"{name} has no `@Pattern`, so scripts are checked without it."
            faults.add(lambda: found.place, "incomplete-expression", message, "info")
        return None
    if missing:
        message = f"{name} has no {' and no '.join(missing)}, so any type is let through there."
        faults.add(lambda: found.place, "incomplete-expression", message, "info")
    if len(marks) > 1 or "Pattern" not in by_name:
        message = (
            "Skripty ignores a class whose `@Pattern` is repeated or inside `@Patterns`, unless the host "
            "registers its patterns itself. Fourfold reads them all. Give each pattern a class of its own."
        )
        faults.add(lambda: marks[min(1, len(marks) - 1)].place, "repeated-pattern", message, "hint")
    patterns = tuple(one for mark in marks if (one := written(mark.values[0])).text != ANY)
    inputs = tuple(map(written, by_name["Inputs"].values)) if "Inputs" in by_name else None
    returns = [written(value).text for value in by_name["Returns"].values] if "Returns" in by_name else []
    source = found.name or "a Java class"
    return Expression(
        patterns, inputs, returns[0] if returns else ANY, found.doc, source, lambda: found.place
    )


def _input(number: int, written: Written) -> Input:
    types = (name.strip() for name in written.text.removesuffix("?").rstrip("/").split("/"))
    return Input(number, tuple(dict.fromkeys(name or ANY for name in types)), written.text.endswith("?"))


def _declared_inputs(expression: Expression, faults: Faults) -> dict[int, Input]:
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
            faults.add(written.locate, "invalid-pattern", message)
        elif (
            number and not inputs[number].optional and (expression.inputs or ())[number - 1].text[-1:] == "?"
        ):
            message = f"Input {number} is required, but follows an optional one. Put optional inputs last."
            faults.add(written.locate, "invalid-pattern", message)
    return inputs


def _patterns(expression: Expression, values: frozenset[str], faults: Faults) -> Iterator[Pattern]:
    """A faulty pattern is kept where its intent is plain, so that its uses get no findings of their own."""
    declared = _declared_inputs(expression, faults)
    for written in expression.patterns:
        try:
            texts, numbers = split_pattern(written.text)
        except PatternError as error:
            faults.add(written.locate, "invalid-pattern", str(error))
            continue
        if expression.inputs is not None and (message := _misnumbered(numbers, declared)):
            faults.add(written.locate, "invalid-pattern", message)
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
