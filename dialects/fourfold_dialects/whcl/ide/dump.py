"""The token tree, as `pragma dump-tokens -eof` prints it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fourfold_dialects.core.brackets import Repairs
from fourfold_dialects.whcl.syntax import tokens as kinds
from fourfold_dialects.whcl.syntax.lexer import Tokens, text_opener
from fourfold_dialects.whcl.syntax.token_tree import relink
from fourfold_dialects.whcl.syntax.tokens import Word

_TYPES = {
    kinds.NEWLINE: "EOL",
    kinds.SEMICOLON: "EOX",
    kinds.NAME: "Identifier",
    kinds.VARIABLE: "IdentifierDeref",
    kinds.FLAG: "WHCLFlag",
    kinds.HEREDOC: "Heredoc",
    kinds.COLON: "Colon",
    kinds.AT: "At",
    kinds.EXPANSION: "AtExpand",
    kinds.BRACES: "SquigglyGroup",
    kinds.BRACKETS: "BraceGroup",
    kinds.PARENS: "ParenGroup",
    kinds.SUBSCRIPT: "PropAccess",
}
_DOTTED = {kinds.DOT: "OpDot", kinds.MEMBER: "PropAccess", kinds.WITH: "PropAccessWith"}
_PUNCTUATION = {
    "!": "OpNot (#1)", "!=": "OpCmpNotEq", "!~": "OpNotContains", "#": "OpHash", "%": "OpModulo",
    "%=": "OpModuloAssign", "&": "OpAndBitwise", "&&": "OpAnd", "&=": "OpAndAssign", "*": "OpMultiply",
    "*=": "OpMultiplyAssign", "+": "OpPlus", "++": "OpIncr", "+=": "OpPlusAssign", ",": "Comma",
    "-": "OpMinus", "--": "OpDecr", "-=": "OpMinusAssign", "->": "OpArrow", "/": "OpDivide",
    "<": "OpCmpLT", "<<": "OpShiftLeft", "<<=": "OpShiftLeftAssign", "<=": "OpCmpLE", "=": "OpAssign",
    "==": "OpCmpEq", "=>": "OpArrow2", "=~": "OpContains", ">": "OpCmpGT", ">=": "OpCmpGE",
    ">>": "OpShiftRight", ">>=": "OpShiftRightAssign", "?": "Question", "?:": "OpElvis", "^": "OpXOr",
    "^=": "OpXOrAssign", "|": "OpOrBitwise", "|=": "OpOrAssign", "||": "OpOr", "|||": "OpOr3",
    "~": "OpNegateBitwise", ")": "ParenClose", "]": "BraceClose", "}": "SquigglyClose",
}  # fmt: skip
_RADIXES = {"0x": "Hex", "0X": "Hex", "0o": "Oct", "0b": "Bin"}


class _Slot(NamedTuple):
    """A token's place in the flat array, and where the interpreter believes it to be."""

    number: int
    line: int
    column: int


def dump(text: str, repairs: Repairs, verbose: bool) -> str:
    tokens = Tokens()
    if repairs.hopeless or not tokens.scan(text, 0, len(text), repairs.cuts):
        return ""
    tokens.words = _without_empty_lines(tokens.words, text)
    slots = _number(tokens, text)
    chain = relink(tokens, len(text), repairs, keep_strays=True)
    return "".join(_Printer(text, slots, verbose).chain(chain or [], len(text), 0, ""))


def _without_empty_lines(words: list[Word], text: str) -> list[Word]:
    """A line end right after another is no token, and a `#!` line includes its own."""
    kept, reached = [], -1
    shebang_end = text.find("\n") if text.startswith("#!") else -1
    for word in words:
        if word.kind is not kinds.NEWLINE or word.start not in (reached, shebang_end):
            kept.append(word)
        reached = word.end if word.kind is kinds.NEWLINE and word.start != shebang_end else -1
    return kept


class _Counter:
    """Counts lines and columns as the interpreter does, which is in bytes except in bare words."""

    def __init__(self) -> None:
        self.line, self.column = 1, 0

    def plain(self, text: str) -> None:
        self.line += text.count("\n")
        _, newline, last = text.rpartition("\n")
        width = _size(last)
        self.column = width if newline else self.column + width

    def comment(self, text: str) -> None:
        self.plain(text)
        if "\n" in text:
            self.column += 1

    def string(self, text: str) -> None:
        self.plain(re.sub(r"\\(.)", lambda pair: "\\" + pair[1].replace("\n", "n"), text, flags=re.DOTALL))

    def heredoc(self, text: str) -> None:
        opener = text_opener(text, 0)
        if opener == "{{{":
            closer, opener = "}}}", text[:4] if text[3:4] == ":" else opener
        else:
            closer = opener[3:].removeprefix(":")
        self.column += 0 if opener == "{{{" else len(opener)
        first = closer.encode(errors="replace")[0]
        for byte in text[len(opener) : -len(closer)].encode(errors="replace"):
            if byte == ord("\n"):
                self.line, self.column = self.line + 1, 0
            elif byte != first:
                self.column += 1
        self.column += _size(closer)


def _number(tokens: Tokens, text: str) -> dict[int, _Slot]:
    """The slot of each token by its offset, and of the final EOF."""
    slots, counter = dict[int, _Slot](), _Counter()
    reached = 1 if text.startswith("\ufeff") else 0
    counter.column = 3 * reached
    comments = tokens.comments[::-1]
    for word in [*tokens.words, Word(kinds.CLOSER, len(text), len(text), "")]:
        while comments and comments[-1].start < word.start:
            start, end = comments.pop()
            counter.plain(text[reached:start])
            counter.comment(text[start:end])
            reached = end
        counter.plain(text[reached : word.start])
        slots[word.start] = _Slot(len(slots) + 1, counter.line, counter.column)
        if word.kind is kinds.HEREDOC:
            counter.heredoc(word.text)
        elif word.kind is kinds.NAME or word.kind is kinds.FLAG:
            counter.column += len(word.text)
        else:
            counter.string(word.text)
        reached = word.end
    return slots


class _Printer:
    def __init__(self, text: str, slots: dict[int, _Slot], verbose: bool) -> None:
        self.text = text
        self.slots = slots
        self.verbose = verbose

    def chain(
        self, words: Sequence[Word], eof: int, level: int, mark: str, expands: bool = False
    ) -> Iterator[str]:
        """Words that link to one another, and last to the EOF at the offset `eof`."""
        shown = _without_unlinked(words)
        for word, following in zip(shown, [*(word.start for word in shown[1:]), eof], strict=False):
            name = "IdentifierDeref" if expands and word.kind is kinds.NAME else _type(word)
            source = "@" if word.kind is kinds.EXPANSION else self.text[word.start : word.end]
            content = f" {source}" if self.verbose and word.kind is not kinds.NEWLINE else ""
            yield self._line(
                word.start, level, mark, name, _size(source), self.slots[following].number, content
            )
            if word.kind in kinds.GROUPS or word.inner:
                inner_eof = self._eof(word) if word.kind in kinds.GROUPS else len(self.text)
                yield from self.chain(word.inner, inner_eof, level + 1, "i", word.kind is kinds.EXPANSION)
            if word.keys:
                is_lone = (
                    len(word.keys) == 1
                    and word.keys[0].kind is kinds.SUBSCRIPT
                    and word.kind is not kinds.WITH
                )
                yield from self.chain(
                    word.keys, self._eof(word.keys[0]) if is_lone else len(self.text), level + 1, "s"
                )
        yield self._line(eof, level, mark, "EOF", 1 if eof < len(self.text) else 0, 0, "")

    def _eof(self, group: Word) -> int:
        return group.inner_end if group.is_closed else len(self.text)

    def _line(self, offset: int, level: int, mark: str, name: str, size: int, link: int, content: str) -> str:
        number, line, column = self.slots[offset]
        return f"{'  ' * level}{mark}#{number}: {name}@ {line}, {column}: len {size} ==> #{link}{content}\n"


def _without_unlinked(words: Sequence[Word]) -> list[Word]:
    """In a run of line ends, relinking skips every second one."""
    shown, run = [], 0
    for word in words:
        run = run + 1 if word.kind is kinds.NEWLINE else 0
        if run == 0 or run % 2:
            shown.append(word)
    return shown


def _size(text: str) -> int:
    return len(text.encode(errors="replace"))


def _type(word: Word) -> str:
    kind, text = word.kind, word.text
    if kind is kinds.BUILTIN:
        return f"BIC (#BIC_{word.bare})"
    if kind is kinds.CONSTANT:
        return f"BIV (#BIV_{word.bare})"
    if kind is kinds.NUMBER:
        form = "Double" if "." in text else "Int" + _RADIXES.get(text.lstrip("+-")[:2], "Dec")
        return f"LiteralNumber (#Literal{form})"
    if kind is kinds.STRING:
        return "QuotedString (#QuotedStringDQ)" if text[0] == '"' else "QuotedString (#QuotedStringSQ)"
    if kind in _DOTTED:
        return f"{_DOTTED[kind]} (#{len(text)})"
    return _TYPES.get(kind) or _PUNCTUATION.get(text, "TokErr")
