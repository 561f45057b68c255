"""One mistake gives one message: drops the problems that only echo a mistake in another statement."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.smile.syntax.foreign_syntax import STATEMENT_ADVICE
from fourfold_dialects.smile.syntax.scopes import Environment
from fourfold_dialects.smile.syntax.statement_tree import Problem, Statement
from fourfold_dialects.smile.syntax.tokens import CLOSER_OF, OPENER_OF

Entry = tuple[Statement, Problem]
# Each echo is compared with each cause.
_MOST_CAUSES = 20
_MOST_STATEMENTS_BACK = 200
_NOT_SPACE = re.compile(r"\S")
_FOREIGN = rf"\s*(?://.*\s*)*+({'|'.join(STATEMENT_ADVICE)})(?= *\(| +\w)"


class _Shadow(NamedTuple):
    """In this stretch, these names or else all names are undeclared only because of another mistake."""

    start: int
    end: int
    names: frozenset[str] | None


def without_echoes(source: str, units: list[Statement]) -> list[Entry]:
    """The problems to report, of units that are in text order."""
    entries: list[Entry] = []
    shadows: list[_Shadow] = []
    hidden_openers: list[str] = []
    for unit in units:
        for problem in (problem for problem in unit.problems if not problem.hidden):
            code, start = problem.diagnostic.code, unit.locate(problem.diagnostic.start)
            if _is_shadowed(problem, start, shadows):
                continue
            if foreign := _foreign_statement(source, unit, problem):
                problem = foreign
                shadows.append(_Shadow(unit.start, unit.end, None))
            elif code == "unclosed-text":
                text = source[start : unit.locate(problem.diagnostic.end)]
                hidden_openers += (
                    each for each in CLOSER_OF if text.count(each) > text.count(CLOSER_OF[each])
                )
            elif code == "unmatched-closer" and OPENER_OF[source[start]] in hidden_openers:
                hidden_openers.remove(OPENER_OF[source[start]])
                continue
            elif code == "unclosed-block" and source[start] == "{":
                shadows.append(_Shadow(unit.end, unit.parent.inside.end, _lost_names(unit)))
            entries.append((unit, problem))
            del shadows[:-_MOST_CAUSES]
    strays = [entry for entry in entries if entry[1].diagnostic.code == "unmatched-closer"][:_MOST_CAUSES]
    if not strays:
        return entries
    shadows = [shadow for entry in strays for shadow in _unopened_block(source, *entry)]
    return [
        (unit, problem)
        for unit, problem in _with_mistyped_closers(source, units, entries)
        if not _is_shadowed(problem, unit.locate(problem.diagnostic.start), shadows)
    ]


def _is_shadowed(problem: Problem, offset: int, shadows: list[_Shadow]) -> bool:
    return problem.diagnostic.code in ("unresolved-name", "variable-read-as-operator") and any(
        start <= offset < end and (names is None or any(word.text in names for word in problem.suspects))
        for start, end, names in shadows
    )


def _lost_names(unit: Statement) -> frozenset[str]:
    """The parameters and variables that would reach further, if the unit's block did."""
    inner = (name for block in unit.bodies if not block.trail for name in block.scope.names)
    return frozenset((*inner, *(entry.name for entry in unit.declarations)))


def _unopened_block(source: str, unit: Statement, problem: Problem) -> Iterator[_Shadow]:
    """A stray `}` that starts a line ends what was meant as a block, back to a line as far left as itself."""
    offset, body = unit.locate(problem.diagnostic.start), unit.parent
    head = source[source.rfind("\n", 0, offset) + 1 : offset]
    if source[offset] != "}" or head.strip():
        return
    index, names = body.index_at(offset), set[str]()
    for earlier in reversed(body.units[max(index - _MOST_STATEMENTS_BACK, 0) : index]):
        names.update(entry.name for entry in earlier.declarations)
        line = re.compile(r"(?m)^([ \t]*)(?!//)\S").search(source, earlier.start, earlier.end)
        if not line or len(line[1]) <= len(head):
            yield _Shadow(earlier.start, offset, frozenset(names))
            return


def _foreign_statement(source: str, unit: Statement, problem: Problem) -> Problem | None:
    """The error of a statement such as `for x in y`, moved to its first word."""
    if problem.diagnostic.code not in ("syntax-error", "unresolved-name") or unit.grammar.incomplete:
        return None
    match = re.compile(_FOREIGN).match(source, unit.start, unit.end)
    if not match or match[1] in unit.grammar.statements or match[1] in unit.grammar.leading:
        return None
    if Environment(problem.scope, unit.end, {})[match[1]]:
        return None
    start, end = (offset - unit.start + unit.origin for offset in match.span(1))
    message = (
        f"{quoted(match[1])} is not declared, so Smile reads it as an operator. {STATEMENT_ADVICE[match[1]]}"
    )
    return Problem(Diagnostic(start, end, "unresolved-name", message), problem.scope)


def _with_mistyped_closers(source: str, units: list[Statement], entries: list[Entry]) -> list[Entry]:
    """An unclosed bracket whose group ends at a stray closer of another kind is one mistake."""
    strays = {
        unit.locate(problem.diagnostic.start): index
        for index, (unit, problem) in enumerate(entries)
        if problem.diagnostic.code == "unmatched-closer"
    }
    explained: set[int] = set()
    unclosed = [(unit, problem) for unit in units for problem in unit.problems if problem.closes_at]
    for unit, problem in unclosed:
        end, opener = unit.locate(problem.closes_at), source[unit.locate(problem.diagnostic.start)]
        following = _NOT_SPACE.search(source, end)
        offset = end - 1 if end - 1 in strays or not following else following.start()
        if offset in strays and source[offset] != (closer := CLOSER_OF[opener]):
            index = strays.pop(offset)
            home, stray = entries[index]
            message = f"Expected `{closer}` to close the `{opener}`, but found `{source[offset]}`."
            fix = Fix(f"Replace it with `{closer}`", (Edit(*stray.diagnostic[:2], closer),))
            finding = stray.diagnostic._replace(message=message, fixes=(fix,))
            entries[index] = home, stray._replace(diagnostic=finding)
            explained.add(id(problem))
    return [entry for entry in entries if id(entry[1]) not in explained]
