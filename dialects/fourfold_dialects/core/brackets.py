"""Which brackets are to blame where a file's brackets do not pair up."""

from collections import Counter
from collections.abc import Iterator, Mapping

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix
from fourfold_dialects.core.limits import MAX_NESTING, too_deep
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.text import Text

CLOSER_OF = {"(": ")", "[": "]", "{": "}"}
OPENER_OF = {closer: opener for opener, closer in CLOSER_OF.items()}
# Weighing indentation costs a pass over the group, so a file of nothing but faults gets it for a few.
_WEIGHED_FAULTS = 20
_REPORTED_FAULTS = 100


class Skeleton(NamedTuple):
    """What a quick scan of a whole file finds."""

    brackets: list[int]  # outside strings and comments, in order
    comments: dict[int, int]  # start to end
    texts: dict[int, int]  # start to end, of strings and heredocs that span lines
    # The `unclosed-text` findings. Each such text starts where its finding does, and ends with its line.
    unclosed: list[Diagnostic]
    skipped: Mapping[int, int] = {}  # start to end, of what was not scanned: see `indentation_blocks.py`


class Repairs(NamedTuple):
    """How to read a broken file so that its brackets pair up."""

    ends: dict[int, int]  # an unclosed opener, to where its group ends, with a closer of no width
    strays: frozenset[int]  # brackets to pass over: unmatched closers, and all that nest too deeply
    cuts: frozenset[int]  # starts of strings, heredocs and comments that end with their line
    diagnostics: tuple[Diagnostic, ...]
    hopeless: bool = False  # nested too deeply and never closed again, so not read at all


NO_REPAIRS = Repairs({}, frozenset(), frozenset(), ())


class _Group:
    __slots__ = ("children", "closer", "opener")

    def __init__(self, opener: int) -> None:
        self.opener = opener
        self.closer = -1
        self.children: list[_Group] = []


def repair(text: Text, skeleton: Skeleton) -> Repairs:
    """Brackets that pair up by count are left alone, however they are indented."""
    return _Matcher(text, skeleton).run()


class _Matcher:
    def __init__(self, text: Text, skeleton: Skeleton) -> None:
        self.text = text
        self.source = text.value
        self.skeleton = skeleton
        self.comment_starts: dict[int, int] = {}
        self.opener_at: dict[int, int] = {}
        self.ends: dict[int, int] = {}
        self.strays: set[int] = set()
        self.too_deep: list[int] = []

    def run(self) -> Repairs:
        source, opener_at = self.source, self.opener_at
        counts = Counter(map(source.__getitem__, self.skeleton.brackets))
        surplus = {opener: counts[opener] - counts[closer] for opener, closer in CLOSER_OF.items()}
        top = _Group(-1)
        stack: list[_Group] = []
        excess = 0  # how many levels past the nesting limit are open
        for offset in self.skeleton.brackets:
            bracket = source[offset]
            if excess or (len(stack) == MAX_NESTING and bracket in CLOSER_OF):
                self.too_deep.append(offset)
                excess += 1 if bracket in CLOSER_OF else -1
                continue
            if bracket in CLOSER_OF:
                stack.append(top)
                top = _Group(offset)
                stack[-1].children.append(top)
                continue
            kind = OPENER_OF[bracket]
            while stack and source[top.opener] != kind and self._gives_way(top, stack, kind, surplus):
                surplus[source[top.opener]] -= 1
                self._leave_unclosed(top, stack[-1], offset)
                top = stack.pop()
            if stack and source[top.opener] == kind:
                top.closer = offset
                opener_at[offset] = top.opener
                top = stack.pop()
            else:
                surplus[kind] += 1
                self._pass_over(offset, top)
        limit = tuple(too_deep(offset, offset + 1) for offset in self.too_deep[:1])
        if excess:
            return NO_REPAIRS._replace(diagnostics=limit, hopeless=True)
        while stack:
            self._leave_unclosed(top, stack[-1], len(source))
            top = stack.pop()
        cuts = frozenset(fault.start for fault in self.skeleton.unclosed)
        if not (self.ends or self.strays or cuts or limit):
            return NO_REPAIRS
        return Repairs(
            self.ends, frozenset(self.strays.union(self.too_deep)), cuts, (*self._diagnostics(), *limit)
        )

    def _gives_way(self, top: _Group, stack: list[_Group], kind: str, surplus: dict[str, int]) -> bool:
        """Whether a closer of another kind shows that `top` is unclosed, rather than being a stray."""
        if surplus[kind] < 0 or not any(self.source[group.opener] == kind for group in stack[1:]):
            return False
        return surplus[self.source[top.opener]] >= 0

    @property
    def _may_weigh(self) -> bool:
        return len(self.ends) + len(self.strays) < _WEIGHED_FAULTS

    def _leave_unclosed(self, group: _Group, parent: _Group, limit: int) -> None:
        """`group` found no closer before `limit`; a group inside it may have taken it."""
        while self._may_weigh and (thief := self._thief_in(group, limit)):
            index = group.children.index(thief) + 1
            parent.children += group.children[index:]
            del group.children[index:]
            group.closer = limit = thief.closer
            self.opener_at[limit] = group.opener
            parent, group = group, thief
        group.closer = -1
        end = self._natural_end(group, limit) if self._may_weigh else limit
        self.ends[group.opener] = end
        parent.children += [child for child in group.children if child.opener >= end]
        group.children = [child for child in group.children if child.opener < end]

    def _thief_in(self, group: _Group, limit: int) -> _Group | None:
        depth, kind = self._depth(group.opener), self.source[group.opener]
        end = self._dedent(group, limit)
        for child in group.children:
            if child.opener > end:
                break
            if child.closer < 0 or self.source[child.opener] != kind:
                continue
            inner = self._depth(child.opener)
            if inner <= depth or self.text.line_of(child.opener) == self.text.line_of(child.closer):
                continue
            if self._starts_line(child.closer):
                if self._indent(child.closer) < inner:
                    return child
            elif self._dedent(child, child.closer) < child.closer:
                return child
        return None

    def _dedent(self, group: _Group, limit: int) -> int:
        """The first line in a group that is indented no further than its opener."""
        depth = self._depth(group.opener)
        return next((line for line in self._own_lines(group, limit) if self._indent(line) <= depth), limit)

    def _natural_end(self, group: _Group, limit: int) -> int:
        """After the last code that is indented under the opener."""
        end, source = self._dedent(group, limit), self.source
        self.comment_starts = self.comment_starts or self._comments_by_end()
        while end > group.opener + 1:
            if end in self.comment_starts:
                end = self.comment_starts[end]
            elif source[end - 1] in " \t\r\n\\":
                end -= 1
            else:
                break
        if source[end - 1] == ";" and source[group.opener] != "{":
            end -= 1
        inner_ends = (self.ends.get(child.opener, 0) for child in group.children if child.opener < end)
        return max(end, group.opener + 1, *inner_ends)

    def _comments_by_end(self) -> dict[int, int]:
        """Where each comment starts. One that is never closed ends with its line."""
        starts = {end: start for start, end in self.skeleton.comments.items()}
        for unclosed in self.skeleton.unclosed:
            if self.source.startswith("/*", unclosed.start):
                starts[self.text.line_end(self.text.line_of(unclosed.start))] = unclosed.start
        return starts

    def _own_lines(self, group: _Group, limit: int) -> Iterator[int]:
        """Where the lines of code start that lie directly in a group."""
        hidden = [
            (child.opener, max(child.closer + 1, self.ends.get(child.opener, 0))) for child in group.children
        ]
        for spans in (self.skeleton.comments, self.skeleton.texts):
            hidden += [(start, end) for start, end in spans.items() if group.opener < start < limit]
        hidden.sort(reverse=True)
        line, covered = self.text.line_of(group.opener) + 1, 0
        while (start := self.text.line_start(line)) < limit:
            while hidden and hidden[-1][0] < start:
                covered = max(covered, hidden.pop()[1])
            content = self.text.line(line)
            first = start + len(content) - len(content.lstrip())
            if covered <= start and content.strip() and first < limit and first not in self.skeleton.comments:
                yield start
            line = max(line + 1, self.text.line_of(covered))

    def _pass_over(self, closer: int, parent: _Group) -> None:
        """`closer` found no opener; an earlier closer may have taken it."""
        while self._may_weigh and (robbed := self._robbed_by(closer, parent)):
            index = parent.children.index(robbed) + 1
            later = parent.children[index:]
            del parent.children[index:]
            self.opener_at[closer] = self.opener_at.pop(robbed.closer)
            robbed.closer, closer = closer, robbed.closer
            robbed.children += later
            parent = robbed
        self.strays.add(closer)

    def _robbed_by(self, closer: int, parent: _Group) -> _Group | None:
        if not self._starts_line(closer):
            return None
        depth, kind = self._indent(closer), OPENER_OF[self.source[closer]]
        for group in reversed(parent.children):
            if group.opener > closer:
                continue
            if group.closer < 0 or group.closer > closer or self._depth(group.opener) < depth:
                break
            if self._depth(group.opener) == depth and self.source[group.opener] == kind:
                aligned = self._starts_line(group.closer) and self._indent(group.closer) == depth
                between = _Group(group.closer)
                between.children = [later for later in parent.children if later.opener > group.closer]
                lines = self._own_lines(between, self.text.line_start(self.text.line_of(closer)))
                return None if aligned or any(self._indent(line) <= depth for line in lines) else group
        return None

    def _before(self, offset: int) -> str:
        return self.source[self.text.line_start(self.text.line_of(offset)) : offset]

    def _starts_line(self, offset: int) -> bool:
        return not self._before(offset).strip(" \t)]}")

    def _indent(self, offset: int) -> int:
        start = self.text.line_start(self.text.line_of(offset))
        head = self.source[start : start + 400]
        return len(head[: len(head) - len(head.lstrip(" \t"))].expandtabs())

    def _depth(self, opener: int) -> int:
        """An opener's indentation: that of its statement's first line, if its own continues a group."""
        while True:
            start = self.text.line_start(self.text.line_of(opener))
            closers = range(max(start, opener - 400), opener)
            earlier = min((self.opener_at.get(offset, opener) for offset in closers), default=opener)
            if earlier >= start or self._before(opener).lstrip()[:1] in OPENER_OF:
                return self._indent(opener)
            opener = earlier

    def _diagnostics(self) -> list[Diagnostic]:
        found = list(self.skeleton.unclosed)
        # The rest of a cut line is hidden, and that line's closers with it.
        explained = {self.text.line_of(fault.start) for fault in found}
        strays = {self.text.line_of(offset): offset for offset in sorted(self.strays)}
        mistaken = set()
        for opener, end in sorted(self.ends.items())[:_REPORTED_FAULTS]:
            bracket, last_line = self.source[opener], self.text.line_of(end)
            closer = CLOSER_OF[bracket]
            if self.text.line_of(opener) in explained or last_line in explained:
                continue
            stray = strays.get(last_line, -1)
            if stray > opener and stray not in mistaken and self.source[stray] != closer:
                mistaken.add(stray)
                message = f"Expected `{closer}` to close the `{bracket}`, but found `{self.source[stray]}`."
                fix = Fix(f"Replace it with `{closer}`", (Edit(stray, stray + 1, closer),))
                found.append(Diagnostic(stray, stray + 1, "unmatched-closer", message, fixes=(fix,)))
                continue
            fix = Fix(f"Insert the missing `{closer}`", (self._closing_edit(opener, end),))
            message = f"This `{bracket}` is never closed: its `{closer}` is missing."
            found.append(Diagnostic(opener, opener + 1, "unclosed-block", message, fixes=(fix,)))
        for stray in sorted(self.strays - mistaken)[:_REPORTED_FAULTS]:
            if self.text.line_of(stray) not in explained:
                closer = self.source[stray]
                message = f"This `{closer}` closes nothing: no `{OPENER_OF[closer]}` is open here."
                fix = Fix(f"Remove the `{closer}`", (Edit(stray, stray + 1, ""),))
                found.append(Diagnostic(stray, stray + 1, "unmatched-closer", message, fixes=(fix,)))
        return found

    def _closing_edit(self, opener: int, end: int) -> Edit:
        closer = CLOSER_OF[self.source[opener]]
        first, last = self.text.line_of(opener), self.text.line_of(end)
        if closer != "}" or first == last:
            return Edit(end, end, closer)
        line = self.text.line(first)
        line_break = self.source[self.text.line_end(first) : self.text.line_start(first + 1)]
        end = self.text.line_end(last)
        return Edit(end, end, line_break + line[: len(line) - len(line.lstrip())] + closer)
