"""A file's units, kept up to date under edits by reparsing what each can affect."""

import re
from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from heapq import heappop, heappush

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.smile.syntax.bracket_scan import BracketScan, refuted
from fourfold_dialects.smile.syntax.grammar.blocks import Parser, members_leak
from fourfold_dialects.smile.syntax.grammar.state import LimitExceeded, ParseEnvironment
from fourfold_dialects.smile.syntax.rule_table import RuleTable
from fourfold_dialects.smile.syntax.scopes import (
    BLOCK,
    CONSTANT,
    FILE,
    MEMBERS,
    RULE,
    TEMPLATE,
    VARIABLE,
    Declaration,
    Scope,
)
from fourfold_dialects.smile.syntax.statement_tree import (
    ANY_EDIT,
    Body,
    Context,
    PendingDiagnostic,
    Statement,
)
from fourfold_dialects.smile.syntax.tokens import Token

# Past these, one pass over the file is quicker than following each change.
MAX_CHANGED_NAMES = 100
_CHARACTERS_PER_MENTION = 400
_FEW_MENTIONS = 20
_SMALL_FILE = 1_000


class _StartOver(Exception):
    """The change cannot be followed locally."""


def empty_body(size: int) -> Body:
    return Body(0, size, [], Scope(FILE, None), RuleTable(), Context())


def block_at(body: Body, offset: int) -> Body | None:
    """The closed block, directly in one of a body's units, that opens at an offset."""
    blocks = body.units[body.index_at(offset)].bodies if body.units else ()
    index = bisect_left(blocks, offset, key=lambda block: block.start)
    found = blocks[index] if index < len(blocks) and blocks[index].start == offset else None
    return found if found and found.trail and not found.opened else None


class ParsedFile:
    """The statements of one file. `unread` are the variables of blocks that nothing reads.

    `environment.unpaired` holds the brackets that the scan blames, unless the parse has shown it wrong.
    """

    def __init__(
        self, source: str, environment: ParseEnvironment, earlier: "ParsedFile | None" = None
    ) -> None:
        self.source = source
        self._scan: BracketScan = (
            earlier._scan if earlier and earlier._scan.is_of(source) else BracketScan(source)
        )
        self.environment: ParseEnvironment = environment._replace(unpaired=self._scan.unpaired)
        self.exports_changed = True
        self.functions_version = object()
        self._mentions: list[int] = []
        # The units that went and came, owners first, since the value analysis last looked.
        self.gone: list[Statement] = []
        self.come: list[Statement] = []
        self._parse_all()
        self._scan_was_wrong: bool = self._refutes_scan()
        if self._scan_was_wrong:
            self.environment = environment
            self._parse_all()

    def _refutes_scan(self) -> bool:
        blamed = self.environment.unpaired
        return bool(blamed) and refuted(
            self.source, blamed, {pending.bracket for pending in self.diagnostics()}
        )

    def _parse_all(self) -> None:
        self.root = empty_body(len(self.source))
        self.come = []
        self.with_diagnostics: set[Statement] = set()
        self.unread: set[tuple[Scope, str]] = set()
        parser = self.parser(self.root, 0, 0)
        units: list[Statement] = []
        try:
            for unit in parser.units(self.root.context):
                units.append(unit)
        except LimitExceeded as excess:
            start = units[-1].origin + units[-1].length if units else 0
            rest = Statement(start, len(self.source))
            rest.declarations = rest.reads = rest.includes = rest.trees = ()
            rest.grammar = (units[-1].grammar if units else self.root.grammar).without_knowledge()
            rest.reach, rest.cached_facts = len(self.source), None
            rest.diagnostics = [
                PendingDiagnostic(excess.diagnostic, self.root.scope, invalidated_by=ANY_EDIT)
            ]
            units.append(rest)
        self.root.splice(0, 0, units, 0)
        self._commit(self.root.scope, [], _walk(units, set()))

    def prepare_for_edits(self) -> None:
        self._scan.learn_closed_blocks()

    def parser(self, body: Body, index: int, start: int) -> Parser:
        return Parser(self.source, self.environment, body, index, start)

    def diagnostics(self) -> Iterator[PendingDiagnostic]:
        return (pending for unit in self.with_diagnostics for pending in unit.diagnostics)

    def update(self, source: str, start: int, end: int) -> bool:
        """Follow a change to the old span from `start` to `end`. False if only a new analysis can."""
        delta = len(source) - len(self.source)
        self._scan.update(source, start, end)
        nearby = source[max(start - 1, 0) : end + delta + 1] + self.source[start:end]
        for awaited in {pending.invalidated_by for pending in self.diagnostics()} - {""}:
            if awaited == ANY_EDIT or awaited in nearby or "\\" in nearby:
                return False
        if self._scan_was_wrong:
            return False
        start, end = self._rebalance(source, start, end)
        self.source = source
        try:
            self._reparse(start, end, delta)
            allowance, done = _FEW_MENTIONS + len(source) // _CHARACTERS_PER_MENTION, Span(0, 0)
            while self._mentions:
                if len(self._mentions) > allowance:
                    return False
                allowance -= 1
                mention = heappop(self._mentions)
                if not done.start <= mention < done.end:
                    done = self._reparse(mention, mention + 1, 0)
        except (_StartOver, LimitExceeded):
            return False
        return not (
            self._refutes_scan() or any(pending.invalidated_by == ANY_EDIT for pending in self.diagnostics())
        )

    def _rebalance(self, source: str, start: int, end: int) -> Span:
        """Widen a change so that it covers the brackets whose standing differs."""
        old, delta = self.environment.unpaired, len(source) - len(self.source)
        kept = frozenset(at if at < start else at + delta for at in old if not start <= at < end)
        now = self._scan.unpaired
        if now != old:
            self.environment = self.environment._replace(unpaired=now)
        for offset in now ^ kept:
            start, end = min(start, offset), max(end, offset + 1 - delta)
        return Span(start, end)

    def _give_up_if_most(self, length: int) -> None:
        """To read most of the file and undo its old units costs more than to start anew."""
        if 2 * length > len(self.source) > _SMALL_FILE:
            raise _StartOver

    def _reparse(self, start: int, end: int, delta: int) -> Span:
        """Reparse the innermost block that can take a change, and tell which text was read."""
        body: Body | None = self.root.block_around(start, end)
        while body is not None:
            if 2 * body.length > len(self.source):
                self._give_up_if_most(_touched_length(body, start, end))
            is_open_to_edits = body.owner is None or (body.trail and not body.opened)
            if is_open_to_edits and (read := self._reparse_in(body, start, end, delta)):
                return read
            body = body.outer
        raise _StartOver

    def _reparse_in(self, body: Body, start: int, end: int, delta: int) -> Span | None:
        old, source = body.units, self.source
        first, line_start = body.index_at(start), max(source.rfind("\n", 0, start), 0)
        while first and old[first - 1].locate(old[first - 1].reach) >= line_start:
            first -= 1
        inside = body.inside
        origin = old[first].start if old else inside.start
        parser = self.parser(body, first, origin)
        parser.known = partial(_untouched_block, body, Span(start, end), delta)
        units: list[Statement] = []
        last = first
        for unit in parser.units(body.context):
            units.append(unit)
            position = parser.end - delta
            if position > inside.end:
                return None
            while last < len(old) and old[last].start < position:
                last += 1
            in_step = last < len(old) and old[last].start == position >= end and parser.token.first
            if in_step:
                if body.grammar_before(last).fingerprint == unit.grammar.fingerprint:
                    break
                self._give_up_if_most(inside.end - origin)
        else:
            closer, last = parser.token, len(old)
            if body.owner is None:
                self.exports_changed |= _grammar_differs(body, first, units)
            elif parser.was_cut or not _is_closer(closer, body, inside.end + delta):
                return None
        if body.scope.kind == MEMBERS and members_leak(units, body.scope, body.grammar_before(first)):
            return None
        self._replace(body, first, last, units, parser, Span(start, end), delta)
        return Span(origin, min((offset for _, _, offset, _ in parser.reused), default=parser.end))

    def _replace(
        self,
        body: Body,
        first: int,
        last: int,
        units: list[Statement],
        parser: Parser,
        edit: Span,
        delta: int,
    ) -> None:
        kept = {block for _, block, _, _ in parser.reused}
        gone, come = _walk(body.units[first:last], kept), _walk(units, kept)
        if any(block.opened for block in kept) or _targets(gone) != _targets(come):
            raise _StartOver
        before = {
            (entry.name, entry.kind, since if (since := entry.holds_from()) <= edit.start else since + delta)
            for entry in _declared(body.units[first:last], body.scope)
        }
        after = {(entry.name, entry.kind, entry.since) for entry in _declared(units, body.scope)}
        moved = {name for name, _, _ in before ^ after}
        changed = {name for name, _ in {entry[:2] for entry in before} ^ {entry[:2] for entry in after}}
        adopted: dict[Statement, list[Body]] = {}
        for unit, block, offset, around in parser.reused:
            headers = _header_names(block.scope.parent, body.scope) ^ _header_names(around, body.scope)
            self._seek(moved | {name for name, _ in headers}, offset, offset + block.length)
            block.origin, block.parsed_length, block.owner = offset, block.length, unit
            block.scope.parent = around
            adopted.setdefault(unit, []).append(block)
        for unit, blocks in adopted.items():
            unit.blocks = sorted((*unit.blocks, *blocks), key=lambda block: block.origin)
        body.splice(first, last, units, delta)
        self._commit(body.scope, gone, come)
        self._note_functions(gone, come)
        owner = body.owner
        while owner is not None:
            owner.cached_facts, owner = None, owner.parent.owner
        self._seek(changed, parser.end, body.inside.end)
        self.exports_changed |= body.owner is None and bool(changed)

    def _note_functions(self, gone: Sequence[Statement], come: Sequence[Statement]) -> None:
        """A variable that holds a function has another colour, also where nothing is reparsed."""

        def functions(units: Sequence[Statement]) -> list[tuple[str, bool]]:
            entries = (entry for unit in units for entry in unit.declarations)
            return [
                (entry.name, entry.parameters is not None)
                for entry in entries
                if entry.parameters is not None or len(entry.scope.names.get(entry.name, ())) > 1
            ]

        lost = {entry.name for unit in gone for entry in unit.declarations if entry.name in entry.scope.names}
        lost -= {entry.name for unit in come for entry in unit.declarations}
        if lost or functions(gone) != functions(come):
            self.functions_version = object()

    def _seek(self, names: set[str], start: int, end: int) -> None:
        """Queue the places that mention names whose meaning has changed."""
        if not names or start >= end:
            return
        if len(names) > MAX_CHANGED_NAMES:
            raise _StartOver
        # An include declares names without spelling them.
        for name in (*names, "#include"):
            if (first := self.source.find(name, start, end)) < 0:
                continue
            pattern = re.escape(name)
            if name[0].isalpha():
                pattern = f"{pattern}(?![A-Za-z0-9])(?<![A-Za-z]{pattern})"
            for match in re.compile(pattern).finditer(self.source, first, end):
                heappush(self._mentions, match.start())

    def _commit(self, home: Scope, gone: Sequence[Statement], come: Sequence[Statement]) -> None:
        self.gone += gone
        self.come += come
        touched: set[tuple[Scope, str]] = set()
        for unit in gone:
            self.with_diagnostics.discard(unit)
            for entry in unit.declarations:
                entry.scope.names[entry.name].remove(entry)
                if not entry.scope.names[entry.name]:
                    del entry.scope.names[entry.name]
                touched.add((entry.scope, entry.name))
            for entry in unit.reads:
                entry.scope.reads[entry.name] -= 1
                touched.add((entry.scope, entry.name))
        for unit in come:
            if unit.diagnostics:
                self.with_diagnostics.add(unit)
            for entry in unit.declarations:
                entry.unit = unit
                if entry.scope is home:
                    _enter(home.names.setdefault(entry.name, []), entry)
                if entry.scope.kind is BLOCK:
                    touched.add((entry.scope, entry.name))
            for entry in unit.reads:
                reads = entry.scope.reads
                count = reads[entry.name] = reads.get(entry.name, 0) + 1
                if count == 1 and self.unread:
                    touched.add((entry.scope, entry.name))
        home.reindex(entry.name for unit in (*gone, *come) for entry in unit.declarations)
        for key in touched:
            scope, name = key
            if scope.reads.get(name):
                self.unread.discard(key)
                continue
            scope.reads.pop(name, None)
            if (
                scope.kind == BLOCK
                and name in scope.names
                and scope.names[name][0].kind in (VARIABLE, CONSTANT)
            ):
                self.unread.add(key)
            else:
                self.unread.discard(key)


def _untouched_block(body: Body, edit: Span, delta: int, offset: int, scope: Scope) -> Body | None:
    """The old block that now opens at an offset, unless it is edited, in a new block or in a template."""
    around = next(each for each in scope.chain() if each.kind in (BLOCK, FILE, TEMPLATE, MEMBERS))
    if around is not body.scope or edit.start <= offset < edit.end + delta:
        return None
    block = block_at(body, offset if offset < edit.start else offset - delta)
    return None if block is None or offset < edit.start < offset + block.length else block


def _touched_length(body: Body, start: int, end: int) -> int:
    """The length of a change together with the blocks that it reaches into, which are read again whole."""
    for edge in (start, end) if body.units else ():
        blocks = body.units[body.index_at(edge)].bodies
        if index := bisect_left(
            blocks, edge + 1 if edge == start < end else edge, key=lambda block: block.start
        ):
            first, last = blocks[index - 1].start, blocks[index - 1].start + blocks[index - 1].length
            if last > start:
                start, end = min(start, first), max(end, last)
    return end - start


def _is_closer(token: Token, body: Body, offset: int) -> bool:
    return (token.kind, token.start, token.indent) == ("}", offset, body.closer_indent)


def _enter(declarations: list[Declaration], entry: Declaration) -> None:
    if declarations:
        insort(declarations, entry, key=Declaration.holds_from)
    else:
        declarations.append(entry)


def _walk(units: Sequence[Statement], kept: set[Body]) -> list[Statement]:
    """Some units and those inside them, in text order, but for the insides of the `kept` blocks."""
    found, pending = [], list(reversed(units))
    while pending:
        unit = pending.pop()
        found.append(unit)
        for block in unit.blocks:
            if block not in kept:
                pending += block.units[::-1]
    return found


def _declared(units: Iterable[Statement], scope: Scope) -> Iterator[Declaration]:
    return (entry for unit in units for entry in unit.declared_in(scope) if entry.kind != RULE)


def _targets(units: Iterable[Statement]) -> list[str | None]:
    return [include.target for unit in units for include in unit.includes]


def _header_names(scope: Scope | None, home: Scope) -> set[tuple[str, str]]:
    """The parameters, flags and listed names between a block and the body that it stands in."""
    kinds: dict[str, str] = {}
    while scope is not None and scope is not home:
        kinds = {name: entries[0].kind for name, entries in scope.names.items()} | kinds
        scope = scope.parent
    return {(name, kind) for name, kind in kinds.items() if kind != RULE}


def _grammar_differs(body: Body, first: int, units: list[Statement]) -> bool:
    now = units[-1].grammar if units else body.grammar_before(first)
    return now.fingerprint != body.grammar_before(len(body.units)).fingerprint
