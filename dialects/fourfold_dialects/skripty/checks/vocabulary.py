"""Checks of a vocabulary as a whole: patterns that hide each other, or that no line can match."""

from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Related, quoted
from fourfold_dialects.core.rules import Rule
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.skripty.semantics.host.diagnostics import HostDiagnostics
from fourfold_dialects.skripty.semantics.host.rules import UNKNOWN_TYPE
from fourfold_dialects.skripty.syntax.lexer import BLANKS, comment_start
from fourfold_dialects.skripty.syntax.rule_examples import (
    TOML,
    java_example,
    toml_example,
    with_second_class,
)
from fourfold_dialects.skripty.syntax.vocabulary.patterns import (
    ANY,
    ANY_TEXT,
    CONFIGURATION,
    STATEMENT,
    TEXT,
    TITLE,
    VARIABLE,
    LiteralKind,
    Pattern,
    type_names,
)
from fourfold_dialects.skripty.syntax.vocabulary.scopes import Scopes

UNREACHABLE_PATTERN = Rule(
    "unreachable-pattern",
    "warning",
    "A pattern that no line can match.",
    "It is reported where the pattern is defined. An input takes only types that nothing gives, as in "
    "`wait {0}` for a `number` with no literal for numbers; or the text holds a `#`, or a statement ends "
    "with a space or a colon. A value that no input takes gets a hint.",
    toml_example(TOML.replace("text", "txet")),
)
DUPLICATE_PATTERN = Rule(
    "duplicate-pattern",
    "warning",
    "A pattern that repeats an earlier one.",
    "It is reported at the later definition, which is never chosen. The same text may be defined again "
    "for other input types, another return type or another layer. An entry of fourfold.toml that only "
    "repeats the Java gets a hint.",
    toml_example(f"{TOML}\n{TOML}"),
)
SHADOWED_PATTERN = Rule(
    "shadowed-pattern",
    "hint",
    "Two patterns of a Java host that have the same first literal.",
    "Of `give {0}` and `give {0} to {1}`, Skripty's look-up finds only the one that is registered "
    "first. Fourfold reads both. Let their first literals differ, or register them in different layers.",
    java_example(with_second_class("greet {0} warmly"), with_second_class("warmly greet {0}")),
)


def check_vocabulary(scopes: Scopes, diagnostics: HostDiagnostics) -> None:
    if not scopes.everywhere.is_default:
        _check_shadowed(_check_duplicates(scopes.patterns, diagnostics), diagnostics)
        _check_reachable(scopes.patterns, scopes.everywhere.literals, diagnostics)


def _layer(pattern: Pattern) -> object:
    """Patterns whose layer is not known are taken to share one with those that are compiled with them."""
    return pattern.expression.layer or pattern.expression.source_set


def _check_duplicates(patterns: Sequence[Pattern], diagnostics: HostDiagnostics) -> list[Pattern]:
    """It gives the patterns that repeat no other."""
    kept: list[Pattern] = []
    alike: dict[tuple[tuple[str, ...], str], list[Pattern]] = {}
    for pattern in (one for one in patterns if one.is_checked and one.expression.is_certain):
        earlier = alike.setdefault((pattern.texts, pattern.returns), [])
        covering = [one for one in earlier if pattern.is_covered_by(one)]
        first = next((one for one in covering if _layer(one) == _layer(pattern)), None)
        declared = next((one for one in covering if one.expression.source == CONFIGURATION), None)
        shown = quoted(pattern.written.text)
        if declared and pattern.expression.source != CONFIGURATION:
            message = (
                f"Fourfold reads {shown} from {quoted(pattern.expression.source)}, so this entry can go."
            )
            diagnostics.add_at(declared.written.locate(), DUPLICATE_PATTERN, message, severity="hint")
        elif first is None:
            earlier.append(pattern)
            kept.append(pattern)
        elif (place := first.written.locate()) != pattern.written.locate() or place is None:
            message = (
                f"{shown} is already defined in {quoted(first.expression.source)} "
                "for the same types, so this one is never chosen."
            )
            related = (Related(place, "It is first defined here"),) if place else ()
            diagnostics.add_at(pattern.written.locate(), DUPLICATE_PATTERN, message, related=related)
    return kept


def _check_shadowed(patterns: Sequence[Pattern], diagnostics: HostDiagnostics) -> None:
    """Skripty's own radix tree gives one pattern a key in each layer."""
    firsts: dict[tuple[object, bool, bool, str], Pattern] = {}
    for pattern in patterns:
        if pattern.expression.source == CONFIGURATION or len(pattern.expression.patterns) > 1:
            continue
        literal = pattern.texts[0] or pattern.texts[1]
        first = firsts.setdefault(
            (_layer(pattern), pattern.returns == TITLE, not pattern.texts[0], literal), pattern
        )
        if first is not pattern:
            message = (
                f"{quoted(first.written.text)} in {quoted(first.expression.source)} has the same first "
                f"literal, {quoted(literal)}. Skripty then finds only the one that is registered first, "
                "unless they are in different layers. Fourfold reads both."
            )
            diagnostics.add_at(pattern.written.locate(), SHADOWED_PATTERN, message)


def _check_reachable(
    patterns: Sequence[Pattern], literals: Sequence[LiteralKind], diagnostics: HostDiagnostics
) -> None:
    given = _given_types(patterns, literals)
    taken = {name for pattern in patterns for accepted in pattern.accepted for name in accepted}
    # What is hidden in an unread pattern may take any type that the host has.
    if any(ANY_TEXT in one.types for pattern in patterns for one in pattern.inputs):
        taken |= diagnostics.known_types
    for pattern in (one for one in patterns if one.is_checked):
        shown = quoted(pattern.written.text)
        if reason := _text_obstacle(pattern, STATEMENT in taken) or _input_obstacle(pattern, given):
            diagnostics.add_at(
                pattern.written.locate(), UNREACHABLE_PATTERN, f"{shown} can never match: {reason}"
            )
        elif pattern.returns not in taken and pattern.returns not in (STATEMENT, TITLE):
            message = f"No line can use {shown}: it returns {quoted(pattern.returns)}, which no input takes."
            close = nearest(pattern.returns, {*taken, STATEMENT, TITLE})
            message += f" Did you mean `{close}`?" if close else ""
            if (
                close
                and pattern.expression.source != CONFIGURATION
                and pattern.returns not in diagnostics.known_types
            ):
                message += " Skripty throws at start-up for a type that is not registered."
                diagnostics.add_at(pattern.written.locate(), UNKNOWN_TYPE, message, severity="warning")
            else:
                diagnostics.add_at(pattern.written.locate(), UNREACHABLE_PATTERN, message, severity="hint")


def _given_types(patterns: Sequence[Pattern], literals: Sequence[LiteralKind]) -> set[str]:
    """The types of which a script can write a value."""
    given = {TEXT, VARIABLE, *(name for kind in literals for name in kind.types)}
    given.update(pattern.returns for pattern in patterns if pattern.is_unread)
    waiting = {(pattern.returns, pattern.accepted) for pattern in patterns}
    while ready := {one for one in waiting if not any(map(given.isdisjoint, one[1]))}:
        given.update(returns for returns, _ in ready)
        waiting -= ready
    return given


def _text_obstacle(pattern: Pattern, statements_nest: bool) -> str | None:
    text = pattern.written.text
    if "\n" in text or "\r" in text:
        return "it holds a line break."
    if comment_start(text) < len(text):
        return "its `#` starts a comment."
    whole_line = pattern.returns == STATEMENT and not statements_nest
    if (whole_line or pattern.returns == TITLE) and text[0] in " \t":
        return "the space that it starts with counts as indentation."
    if whole_line and text[-1] in BLANKS:
        return "it ends with a space, and Skripty strips those from a line."
    if whole_line and text.endswith(":"):
        return "a line that ends with `:` is a title. Drop the colon, and return `scope_entry`."
    return None


def _input_obstacle(pattern: Pattern, given: set[str]) -> str | None:
    for one, accepted in zip(pattern.inputs, pattern.accepted, strict=True):
        if not accepted:
            return f"`{{{one.number}}}` takes `{TITLE}`, and a title is never an input."
        if given.isdisjoint(accepted) and ANY not in given:
            close = nearest(one.types[0], given)
            advice = (
                "If the host has such a literal, declare it under `[[skripty.literal]]` in fourfold.toml."
            )
            advice = f"Did you mean `{close}`?" if close else advice
            return f"nothing gives the {type_names(one.types)} that `{{{one.number}}}` takes. {advice}"
    return None
