"""Faults of a vocabulary as a whole: patterns that repeat another, or that no line can match."""

from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Diagnostic, Place, Related, Severity, quoted
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.skripty.syntax.lexer import BLANKS, comment_start
from fourfold_dialects.skripty.syntax.vocabulary.patterns import (
    ANY,
    CONFIGURATION,
    STATEMENT,
    TEXT,
    TITLE,
    VARIABLE,
    LiteralKind,
    Locator,
    Pattern,
    type_names,
)


class Faults:
    """Findings at definitions, by the path of their file."""

    def __init__(self) -> None:
        self.by_path: dict[str, list[Diagnostic]] = {}

    def add(
        self,
        locate: Locator,
        code: str,
        message: str,
        severity: Severity = "error",
        related: tuple[Related, ...] = (),
    ) -> None:
        path, start, end = locate() or Place(CONFIGURATION, 0, 0)
        self.by_path.setdefault(path, []).append(Diagnostic(start, end, code, message, severity, related))


def _is_checked(pattern: Pattern) -> bool:
    return bool(pattern.expression.source) and pattern.expression.returns != ANY


def check_duplicates(patterns: Sequence[Pattern], faults: Faults) -> list[Pattern]:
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
        elif _is_checked(pattern) and _is_checked(first):
            place = first.written.locate()
            message = (
                f"{quoted(pattern.written.text)} is already defined in {quoted(first.expression.source)} "
                "for the same types, so this one is never chosen."
            )
            related = (Related(place, "It is first defined here"),) if place else ()
            faults.add(pattern.written.locate, "duplicate-pattern", message, "warning", related)
    return kept


def check_shadowed(patterns: Sequence[Pattern], faults: Faults) -> None:
    """Skripty's own radix tree gives one pattern a key. Only annotated classes are sure to share a tree."""
    firsts: dict[tuple[bool, bool, str], Pattern] = {}
    for pattern in filter(_is_checked, patterns):
        if pattern.expression.source == CONFIGURATION or len(pattern.expression.patterns) > 1:
            continue
        literal = pattern.texts[0] or pattern.texts[1]
        first = firsts.setdefault((pattern.returns == TITLE, not pattern.texts[0], literal), pattern)
        if first is not pattern:
            message = (
                f"{quoted(first.written.text)} in {quoted(first.expression.source)} has the same first "
                f"literal, {quoted(literal)}. Skripty then finds only the one that is registered first, "
                "unless they are in different layers. Fourfold reads both."
            )
            faults.add(pattern.written.locate, "shadowed-pattern", message, "hint")


def check_reachable(patterns: Sequence[Pattern], literals: Sequence[LiteralKind], faults: Faults) -> None:
    given = _given_types(patterns, literals)
    taken = {name for pattern in patterns for accepted in pattern.accepted for name in accepted}
    for pattern in filter(_is_checked, patterns):
        shown = quoted(pattern.written.text)
        if reason := _spelling_fault(pattern, STATEMENT in taken) or _input_fault(pattern, given):
            faults.add(
                pattern.written.locate, "unreachable-pattern", f"{shown} can never match: {reason}", "warning"
            )
        elif pattern.returns not in taken and pattern.returns not in (STATEMENT, TITLE):
            message = f"No line can use {shown}: it returns {quoted(pattern.returns)}, which no input takes."
            close = nearest(pattern.returns, {*taken, STATEMENT, TITLE})
            message += f" Did you mean `{close}`?" if close else ""
            faults.add(pattern.written.locate, "unreachable-pattern", message, "hint")


def _given_types(patterns: Sequence[Pattern], literals: Sequence[LiteralKind]) -> set[str]:
    """The types of which a script can write a value."""
    given = {TEXT, VARIABLE, *(kind.type for kind in literals)}
    waiting = {(pattern.returns, pattern.accepted) for pattern in patterns}
    while ready := {one for one in waiting if not any(map(given.isdisjoint, one[1]))}:
        given.update(returns for returns, _ in ready)
        waiting -= ready
    return given


def _spelling_fault(pattern: Pattern, statements_nest: bool) -> str | None:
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


def _input_fault(pattern: Pattern, given: set[str]) -> str | None:
    for one, accepted in zip(pattern.inputs, pattern.accepted, strict=True):
        if not accepted:
            return f"`{{{one.number}}}` takes `{TITLE}`, and a title is never an input."
        if given.isdisjoint(accepted):
            close = nearest(one.types[0], given)
            advice = (
                "If the host has such a literal, declare it under `[[skripty.literal]]` in fourfold.toml."
            )
            advice = f"Did you mean `{close}`?" if close else advice
            return f"nothing gives the {type_names(one.types)} that `{{{one.number}}}` takes. {advice}"
    return None
