"""The tokens of a part of a document, scanned again when an editor feature asks for them."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from heapq import merge

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.cwal.syntax.ir import Body
from fourfold_dialects.cwal.syntax.reparse import Tree
from fourfold_dialects.s2.syntax.grammar.state import holds_entries
from fourfold_dialects.s2.syntax.lexer import Tokens, line_end, preamble_end, scan, tag_end
from fourfold_dialects.s2.syntax.tokens import END, OPENERS, WORDS

_COMMENT_START = re.compile(r"/[/*]")


class StatementView:
    """The whole statements, of the innermost block, that cover a span. An `END` follows their tokens.

    The statements inside them that do not touch the span are left out, so a long function costs nothing.
    """

    def __init__(self, tree: Tree, start: int, end: int) -> None:
        self.text = tree.text.value
        self.repairs = tree.repairs
        body = tree.root.block_around(start, end)
        self.start, self.end = body.inside
        if body.units:
            self.start = body.units[body.index_at(start)].start
            self.end = body.units[body.index_at(max(start, end - 1))].end
        self.in_entries = holds_entries(body)
        self._follows_opener = self.in_entries and self.start == body.inside.start
        self._holes = _holes(body, start, end)
        tokens = self._scan()
        if tokens is None:
            tokens, self.end = Tokens(), self.start
        self.count = len(tokens.words)
        tokens.append("", END, self.end)
        self.words, self.kinds, self.starts, self.ends = (
            tokens.words,
            tokens.kinds,
            tokens.starts,
            tokens.ends,
        )
        self._partner: dict[int, int] | None = None

    def _scan(self) -> Tokens | None:
        if self.repairs.hopeless:
            return None
        tokens, reached = Tokens(), self.start
        for start, end in (*self._holes, (self.end, self.end)):
            if (part := scan(self.text, reached, start, self.repairs)) is None:
                return None
            tokens.words += part.words
            tokens.kinds += part.kinds
            tokens.starts += part.starts
            tokens.ends += part.ends
            reached = end
        return tokens

    @classmethod
    def whole(cls, tree: Tree) -> "StatementView":
        return cls(tree, 0, len(tree.text.value))

    @classmethod
    def before(cls, tree: Tree, offset: int) -> "StatementView":
        """The statement that is being typed at an offset."""
        text, last = tree.text.value, offset
        while last and text[last - 1].isspace():
            last -= 1
        return cls(tree, max(last - 1, 0), last)

    @property
    def partner(self) -> dict[int, int]:
        """The closer of each opener and the opener of each closer, where both are written."""
        if self._partner is None:
            self._partner, stack = {}, []
            for index, kind in enumerate(self.kinds[: self.count]):
                if kind in OPENERS and self.starts[index] not in self.repairs.ends:
                    stack.append(index)
                elif kind is END and stack and self.starts[index] not in self.repairs.strays:
                    opener = self._partner[index] = stack.pop()
                    self._partner[opener] = index
        return self._partner

    def index_before(self, offset: int) -> int:
        """The last token that starts before an offset, or -1."""
        return bisect_right(self.starts, offset - 1, 0, self.count) - 1

    def open_groups(self, offset: int) -> list[int]:
        """The openers of the groups around an offset, innermost first."""
        found, index = [], self.index_before(offset)
        while index >= 0:
            if self.kinds[index] in OPENERS:
                found.append(index)
            elif self.kinds[index] is END:
                index = self.partner.get(index, index)
            index -= 1
        return found

    def is_key(self, index: int) -> bool:
        """Whether a word is the key of an object's entry."""
        return self.kinds[index + 1] in (":", ":=") and self.starts_entry(index)

    def starts_entry(self, index: int) -> bool:
        return self.kinds[index - 1] in ("{", ",", "#") if index else self._follows_opener

    def is_member(self, index: int) -> bool:
        return self.kinds[index - 1] in (".", "::")

    def tag_at(self, index: int) -> tuple[str, int, int] | None:
        """The keyword, first token and end of the `typeinfo` or `pragma` tag that a token is part of."""
        first = index
        while (
            first > 0
            and self.starts[first] == self.ends[first - 1]
            and self.kinds[first - 1] in {"-", *WORDS}
        ):
            first -= 1
        if first < 2 or self.kinds[first - 1] != "(" or self.kinds[first - 2] not in ("typeinfo", "pragma"):
            return None
        if self.kinds[first] not in WORDS or self.is_member(first - 2):
            return None
        last = tag_end(self.kinds, self.starts, self.ends, first)
        return (self.words[first - 2], first, last) if index < last else None

    def comments(self) -> Iterator[Span]:
        text, offset = self.text, self.start
        if offset == 0 and self.end and (offset := preamble_end(text)) > 1:
            yield Span(text.index("#"), offset)
        for start, end in merge(zip(self.starts, self.ends, strict=True), self._holes):
            while start - offset > 1 and (match := _COMMENT_START.search(text, offset, start)):
                if match[0] == "//" or match.start() in self.repairs.cuts:
                    offset = line_end(text, match.start())
                else:
                    offset = text.index("*/", match.end()) + 2
                yield Span(match.start(), offset)
            offset = end


def _holes(body: Body, start: int, end: int) -> list[tuple[int, int]]:
    """Within the statements of a body that cover a span, the runs of statements that do not touch it."""
    holes: list[tuple[int, int]] = []
    pending = [body]
    while pending:
        outer = pending.pop()
        if not outer.units:
            continue
        first, last = outer.units[outer.index_at(start)], outer.units[outer.index_at(max(start, end - 1))]
        if outer is not body:
            holes += (outer.inside.start, first.start), (last.end, outer.inside.end)
        for inner in (block for statement in {first, last} for block in statement.blocks):
            low, high = inner.inside
            if high < start or end < low:
                holes.append((low, high))
            elif low < start or end < high:
                pending.append(inner)
    return sorted(hole for hole in holes if hole[0] < hole[1])
