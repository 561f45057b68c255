"""The block parser: a line's code, read as a statement or as a title."""

from typing import Literal

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.facts import Token
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.units import Unit
from fourfold_dialects.skripty.syntax.blocks import BlockState, IndentationProblem, Opens
from fourfold_dialects.skripty.syntax.chart import match_with_unread
from fourfold_dialects.skripty.syntax.lexer import BLANKS, LINE, LITERAL, comment_start
from fourfold_dialects.skripty.syntax.matcher import Matcher, ParseNode, TooComplexError
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import STATEMENT, TITLE, LiteralKind, Pattern

MAX_LINE_LENGTH = 10_000

Verdict = Literal[
    "matched", "trailing-text", "missing-colon", "stray-colon", "unmatched", "too-long", "too-complex"
]


class Mention(NamedTuple):
    """A variable in a line's code. `start` is at its `{`. In a line that fails, its role is `unknown`."""

    start: int
    name: str
    role: Literal["sets", "reads", "unknown"]


class Sentence:
    """What a line's code means. Equal lines in blocks of the same vocabulary share one."""

    __slots__ = (
        "code", "diagnostic", "is_title", "length", "mentions", "opens", "tokens", "tree", "unread",
        "verdict", "vocabulary",
    )  # fmt: skip

    def __init__(self, vocabulary: Vocabulary, code: str) -> None:
        self.vocabulary = vocabulary
        self.is_title = code.endswith(":")
        self.length = len(code)  # with a title's colon, which `self.code` lacks
        self.code = code[:-1].rstrip(BLANKS) if self.is_title else code
        self.verdict, self.tree = _read(vocabulary.quick, self.code, self.is_title)
        if self.verdict != "matched" and vocabulary.quick is not vocabulary:
            self.verdict, self.tree = _read(vocabulary, self.code, self.is_title)
        # The part of the host, if any, that was not read and without which the line does not match.
        self.unread: Pattern | LiteralKind | None = None
        is_refused = self.verdict not in ("matched", "too-long", "too-complex")
        if is_refused and vocabulary.may_be_incomplete and (tree := _read_leniently(vocabulary, self)):
            self.verdict, self.tree = "matched", tree
            self.unread = next(node.unread for node in tree.walk() if node.unread)
        self.mentions = _mentions(self.code, self.tree) if "{" in code else ()
        # These two are in positions of `code`, and are worked out when first asked for.
        self.diagnostic: Diagnostic | None = None
        self.tokens: list[Token] | None = None
        self.opens: Opens = "may"
        if self.verdict in ("matched", "trailing-text"):
            self.opens = "must" if self.is_title else "no"


def _read(vocabulary: Vocabulary, code: str, is_title: bool) -> tuple[Verdict, ParseNode | None]:
    if len(code) > MAX_LINE_LENGTH:
        return "too-long", None
    matcher = Matcher(vocabulary, code)
    try:
        node = matcher.whole(TITLE if is_title else STATEMENT)
    except TooComplexError:
        return "too-complex", None
    if node:
        return "matched", node
    if not is_title:
        node = matcher.whole(TITLE)
        return ("missing-colon" if node else "unmatched"), node
    if titles := [one for one in matcher.parse() if one.type == TITLE]:
        return "trailing-text", max(titles, key=lambda title: title.end)
    node = matcher.whole(STATEMENT)
    return ("stray-colon" if node else "unmatched"), node


def _read_leniently(vocabulary: Vocabulary, sentence: Sentence) -> ParseNode | None:
    goal = TITLE if sentence.is_title else STATEMENT
    try:
        return match_with_unread(vocabulary, sentence.code, goal)
    except (TooComplexError, RecursionError):
        unread: list[Pattern | LiteralKind] = [one for one in vocabulary.literals if not one.is_followed]
        unread += vocabulary.unread_patterns
        return ParseNode(0, len(sentence.code), goal, unread=unread[0]) if unread else None


def _mentions(code: str, whole: ParseNode | None) -> tuple[Mention, ...]:
    found: list[Mention] = []
    waiting = [whole] if whole else []
    unread_spans = [(whole.end if whole else 0, min(len(code), MAX_LINE_LENGTH))]
    for node in waiting:
        if node.unread:
            unread_spans.append((node.start, node.end))
        for index, one in enumerate(node.inputs):
            if one.pattern or one.unread:
                waiting.append(one)
            elif node.pattern and one.is_variable(code):
                name = code[one.start + 1 : one.end - 1]
                found.append(Mention(one.start, name, "sets" if node.pattern.sets[index] else "reads"))
    for start, end in unread_spans:
        unread = LITERAL.finditer(code, start, end) if start < end else ()
        found += (Mention(match.start(), match[0][1:-1], "unknown") for match in unread if match[0][0] == "{")
    found.sort()
    return tuple(found)


class Line(Unit):
    """A line with its line break."""

    __slots__ = ("code", "comment", "content", "indent", "margin", "problem", "scopes", "sentence", "state")

    code: str
    sentence: Sentence | None  # None if there is no code
    indent: str
    # The distances from the line's start to its code, to its comment and to its line break.
    margin: int
    comment: int
    content: int
    state: BlockState  # after this line
    # After this line: the vocabulary of each open block, and of the block that the line would open.
    scopes: tuple[Vocabulary, ...]
    problem: IndentationProblem | None

    @property
    def code_start(self) -> int:
        return self.start + self.margin

    @property
    def depth(self) -> int:
        return len(self.state.blocks) - 1


def read_lines(text: str, start: int, end: int, is_last: bool) -> list[Line]:
    """The lines of a span of whole lines, not yet matched or placed. The last line of a file has no break."""
    lines: list[Line] = []
    skipped = 1 if start == 0 and text.startswith("\ufeff") else 0  # a byte-order mark
    for indent, rest, line_break in LINE.findall(text, start + skipped, end):
        if not (line_break or is_last):
            break
        margin, skipped = skipped + len(indent), 0
        content = margin + len(rest)
        line = Line(start, start := start + content + len(line_break))
        comment = comment_start(rest)
        line.code, line.sentence = rest[:comment].rstrip(BLANKS), None
        line.indent, line.margin, line.comment, line.content = indent, margin, margin + comment, content
        lines.append(line)
        if not line_break:
            break
    return lines
