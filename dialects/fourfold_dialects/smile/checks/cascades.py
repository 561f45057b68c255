"""Drops cascading errors: those that only follow from an error in another statement."""

import re
from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.rules import (
    SYNTAX_ERROR,
    UNCLOSED_BLOCK,
    UNCLOSED_TEXT,
    UNMATCHED_CLOSER,
    UNRESOLVED_NAME,
)
from fourfold_dialects.smile.syntax.foreign_syntax import STATEMENT_ADVICE
from fourfold_dialects.smile.syntax.rules import VARIABLE_READ_AS_OPERATOR
from fourfold_dialects.smile.syntax.scopes import VisibleNames
from fourfold_dialects.smile.syntax.statement_tree import PendingDiagnostic, Statement
from fourfold_dialects.smile.syntax.tokens import CLOSER_OF, OPENER_OF

Entry = tuple[Statement, PendingDiagnostic]
# Each error is compared with each cause.
MAX_CAUSES = 20
MAX_STATEMENTS_BACK = 200
_NOT_SPACE = re.compile(r"\S")
_FOREIGN = rf"\s*(?://.*\s*)*+({'|'.join(STATEMENT_ADVICE)})(?= *\(| +\w)"


class _SuppressedRange(NamedTuple):
    """In this stretch, these names or else all names are undeclared only because of another error."""

    start: int
    end: int
    names: frozenset[str] | None


def without_cascades(source: str, units: list[Statement]) -> list[Entry]:
    """The diagnostics to report, of units that are in text order."""
    entries: list[Entry] = []
    suppressed: list[_SuppressedRange] = []
    hidden_openers: list[str] = []
    for unit in units:
        for pending in (pending for pending in unit.diagnostics if not pending.hidden):
            code, start = pending.diagnostic.code, unit.locate(pending.diagnostic.start)
            if _is_suppressed(pending, start, suppressed) or _follows_error(unit):
                continue
            if foreign := _foreign_statement(source, unit, pending):
                pending = foreign
                suppressed.append(_SuppressedRange(unit.start, unit.end, None))
            elif code == UNCLOSED_TEXT.code:
                text = source[start : unit.locate(pending.diagnostic.end)]
                hidden_openers += (
                    each for each in CLOSER_OF if text.count(each) > text.count(CLOSER_OF[each])
                )
            elif code == UNMATCHED_CLOSER.code and OPENER_OF[source[start]] in hidden_openers:
                hidden_openers.remove(OPENER_OF[source[start]])
                continue
            elif code == UNCLOSED_BLOCK.code and source[start] == "{":
                suppressed.append(_SuppressedRange(unit.end, unit.parent.inside.end, _lost_names(unit)))
            entries.append((unit, pending))
            del suppressed[:-MAX_CAUSES]
    strays = [entry for entry in entries if entry[1].diagnostic.code == UNMATCHED_CLOSER.code][:MAX_CAUSES]
    if not strays:
        return entries
    suppressed = [stretch for entry in strays for stretch in _unopened_block(source, *entry)]
    return [
        (unit, pending)
        for unit, pending in _with_mistyped_closers(source, units, entries)
        if not _is_suppressed(pending, unit.locate(pending.diagnostic.start), suppressed)
    ]


def _follows_error(unit: Statement) -> bool:
    """Whether these are the members of an object whose statement has an error that explains theirs."""
    body = unit.parent
    while body.context.holds != "statements" and body.owner:
        shown = (pending.diagnostic for pending in body.owner.diagnostics if not pending.hidden)
        errors = [found for found in shown if found.severity == "error" and found.start != body.origin]
        # Braces without `new` may be a block that was misread for an error which is reported after them.
        if any(found.start < body.origin or body.context.holds == "bare members" for found in errors):
            return True
        body = body.owner.parent
    return False


def _is_suppressed(pending: PendingDiagnostic, offset: int, suppressed: list[_SuppressedRange]) -> bool:
    return pending.diagnostic.code in (UNRESOLVED_NAME.code, VARIABLE_READ_AS_OPERATOR.code) and any(
        start <= offset < end and (names is None or any(word.text in names for word in pending.suspects))
        for start, end, names in suppressed
    )


def _lost_names(unit: Statement) -> frozenset[str]:
    """The parameters and variables that would reach further, if the unit's block did."""
    inner = (name for block in unit.bodies if not block.trail for name in block.scope.names)
    return frozenset((*inner, *(entry.name for entry in unit.declarations)))


def _unopened_block(source: str, unit: Statement, pending: PendingDiagnostic) -> Iterator[_SuppressedRange]:
    """A stray `}` that starts a line ends what was meant as a block, back to a line as far left as itself."""
    offset, body = unit.locate(pending.diagnostic.start), unit.parent
    head = source[source.rfind("\n", 0, offset) + 1 : offset]
    if source[offset] != "}" or head.strip():
        return
    index, names = body.index_at(offset), set[str]()
    for earlier in reversed(body.units[max(index - MAX_STATEMENTS_BACK, 0) : index]):
        names.update(entry.name for entry in earlier.declarations)
        line = re.compile(r"(?m)^([ \t]*)(?!//)\S").search(source, earlier.start, earlier.end)
        if not line or len(line[1]) <= len(head):
            yield _SuppressedRange(earlier.start, offset, frozenset(names))
            return


def _foreign_statement(source: str, unit: Statement, pending: PendingDiagnostic) -> PendingDiagnostic | None:
    """The error of a statement such as `for x in y`, moved to its first word."""
    if pending.diagnostic.code not in (SYNTAX_ERROR.code, UNRESOLVED_NAME.code) or unit.grammar.incomplete:
        return None
    match = re.compile(_FOREIGN).match(source, unit.start, unit.end)
    if not match or match[1] in unit.grammar.statements or match[1] in unit.grammar.leading:
        return None
    if VisibleNames(pending.scope, unit.end, {})[match[1]]:
        return None
    start, end = (offset - unit.start + unit.origin for offset in match.span(1))
    message = (
        f"{quoted(match[1])} is not declared, so Smile reads it as an operator. {STATEMENT_ADVICE[match[1]]}"
    )
    return PendingDiagnostic(UNRESOLVED_NAME.diagnostic(start, end, message, severity="error"), pending.scope)


def _with_mistyped_closers(source: str, units: list[Statement], entries: list[Entry]) -> list[Entry]:
    """An unclosed bracket whose group ends at a stray closer of another kind is one error."""
    strays = {
        unit.locate(pending.diagnostic.start): index
        for index, (unit, pending) in enumerate(entries)
        if pending.diagnostic.code == UNMATCHED_CLOSER.code
    }
    explained: set[int] = set()
    unclosed = [(unit, pending) for unit in units for pending in unit.diagnostics if pending.closes_at]
    for unit, pending in unclosed:
        end, opener = unit.locate(pending.closes_at), source[unit.locate(pending.diagnostic.start)]
        following = _NOT_SPACE.search(source, end)
        offset = end - 1 if end - 1 in strays or not following else following.start()
        if offset in strays and source[offset] != (closer := CLOSER_OF[opener]):
            index = strays.pop(offset)
            home, stray = entries[index]
            message = f"Expected `{closer}` to close the `{opener}`, but found `{source[offset]}`."
            fix = Fix(f"Replace it with `{closer}`", (Edit(*stray.diagnostic[:2], closer),))
            diagnostic = stray.diagnostic._replace(message=message, fixes=(fix,))
            entries[index] = home, stray._replace(diagnostic=diagnostic)
            explained.add(id(pending))
    return [entry for entry in entries if id(entry[1]) not in explained]
