"""Text to tokens, on demand: one regular expression for the common ones, and code for the rest."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from sys import intern

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.rules import UNCLOSED_TEXT
from fourfold_dialects.smile.syntax.characters import INNER, LETTER, PUNCTUATION, classify, unescape
from fourfold_dialects.smile.syntax.numbers import read_number
from fourfold_dialects.smile.syntax.regex_parser import regex_error
from fourfold_dialects.smile.syntax.rules import INVALID_REGEX, NOT_IMPLEMENTED
from fourfold_dialects.smile.syntax.tokens import (
    BAD,
    CHAR,
    END,
    LOANWORD,
    NAME,
    NUMBER,
    PLAIN_STRING,
    RAW_STRING,
    REGEX,
    SIGN,
    STRING,
    BadToken,
    Malformed,
    Token,
)

COMMENT = r"//[^\r\n]*+|\#![^\r\n]*+|-{5,}+|={5,}+"
_PUNCTUATION = "~!?@%^&*=+<>/-"
_EXOTIC = r"[^\x00-\x5b\x5d-\x7f]"  # a backslash, or beyond ASCII
_WORD = r"""[A-Za-z0-9_'"!?$~]*+"""
_SIGN_END = rf"(?![{_PUNCTUATION}]|{_EXOTIC})"
# It cuts the text into pieces, each with the blank space before it. A rare token ends it, as an empty one.
_SCANNER = re.compile(
    rf"""( [\x00-\x20]*+ (?:
        [A-Za-z_$] {_WORD} (?: -[A-Za-z_$] {_WORD} )*+ (?! -?{_EXOTIC} )  # a name
      | [][(){{}}|:`,;] | \. (?: \.\.? | (?![0-9]) ) | \#\#
      | (?: [1-9][0-9]{{0,17}}+ | 0 ) (?: (?=\.\.) | (?: \.[0-9]++ )?+ (?! [\w.'"!?$] | {_EXOTIC} ) )
      | {COMMENT} | \ufeff [\x00-\x20\ufeff]*+
      | (?! /\* | ~ ) (?: [{_PUNCTUATION}]++ (?<!=) | = | [=!]==? | [<>]= ) {_SIGN_END}
      | [-+*/] (?= ={_SIGN_END} )
      | " [^"\\{{}}\r\n]++ "
    ) | [\x00-\x20]++ ) | .+""",
    re.VERBOSE | re.ASCII | re.DOTALL,
)
_MARKS = frozenset((*"[](){}|:`,;=@.", "@@", "..", "...", "##"))
_BLANKS = "".join(map(chr, range(0x21)))
_COMMENT_STARTS = ("//", "#!", "-----", "=====", "\ufeff")
# The scanner reads whole lines: few at first, since the parse of an edit soon stops, and then ever more.
_MIN_BATCH = 40
_MAX_BATCH = 2_000
_LONG_LINE = 1_000
_FEW_PIECES = 50  # what it reads of a long line, and near the end
_BLANK = re.compile(r"[\x00-\x20]*+")
_COMPARISONS = ("==", "===", "====", "!=", "!==", "<=", ">=")
_UNIMPLEMENTED = ("json", "xml", "html")
_LOOKALIKES = {
    "\u00a0": "a no-break space. Write a plain space",
    "\u201c": 'a curly quote. Write `"`',
    "\u201d": 'a curly quote. Write `"`',
    "\u2018": "a curly quote. Write `'`",
    "\u2019": "a curly quote. Write `'`",
}

# A remark is a note from the lexer to the parser about a place in a token.
ESCAPED = "escaped"  # a name that a search of the text for it would miss
DROPPED = "dropped"  # a character that Smile swallows with the name before it
LOOSE_COMPARISON = "loose"  # one of the `~==` family
# Any other remark is the closing character that an unclosed string or comment did not find.


# A piece's kind and text, where in it the text starts, its length, and its indentation if it starts a line.
# Comments and blank space have no kind.
_Piece = tuple[str | None, str, int, int, int | None]


def _describe(piece: str) -> _Piece:
    text = piece.lstrip(_BLANKS)
    offset = len(piece) - len(text)
    blank = piece[:offset]
    indent = None
    if "\n" in blank or "\r" in blank:
        indent = offset - 1 - max(blank.rfind("\n"), blank.rfind("\r"))
    if not text or text.startswith(_COMMENT_STARTS):
        return None, "", offset, len(piece), indent
    if text in _MARKS:
        kind = text
    elif text[0] in _PUNCTUATION:
        kind = SIGN
    else:
        kind = NUMBER if text[0].isdigit() else PLAIN_STRING if text[0] == '"' else NAME
    return kind, intern(text) if kind is NAME else text, offset, len(piece), indent


class _Pieces(dict[str, _Piece]):
    """What each piece is, worked out once: a script uses the same few words again and again."""

    def __missing__(self, piece: str) -> _Piece:
        description = self[piece] = _describe(piece)
        return description


class Lexer:
    __slots__ = ("_known", "_no_comment_end", "remarks", "source", "stop")

    def __init__(self, source: str, stop: int, remarks: list[tuple[int, str]]) -> None:
        self.source = source
        self.stop = stop
        self.remarks = remarks
        self._no_comment_end = stop
        self._known = _Pieces()

    def tokens(self, position: int, first: bool, indent: int) -> Iterator[Token]:
        """The tokens from a position on, and then END for ever."""
        return chain.from_iterable(self._batches(position, first, indent))

    def _batches(self, position: int, first: bool, indent: int) -> Iterator[list[Token]]:
        """A rare token is a batch of its own, so that it makes its remarks only once it is asked for."""
        source, stop, describe = self.source, self.stop, self._known.__getitem__
        size = _MIN_BATCH
        while position < stop:
            pieces, batch = self._pieces(position, size), []
            size = min(2 * size, _MAX_BATCH)
            is_at_rare = not pieces[-1]
            for kind, text, offset, length, new_indent in map(
                describe, pieces[:-1] if is_at_rare else pieces
            ):
                if new_indent is not None:
                    first, indent = True, new_indent
                if kind is not None:
                    token = Token()
                    token.kind = kind
                    token.text = text
                    token.first = first
                    token.indent = indent
                    token.start = position + offset
                    token.end = position = position + length
                    batch.append(token)
                    first = False
                else:
                    position += length
            yield batch
            if not is_at_rare:
                continue
            if source.startswith("/*", position, stop) and (end := self._comment_end(position)):
                position = end
            else:
                token = self._rare_token(position, first, indent)
                position, first = token.end, False
                yield [token]
        while True:
            yield [Token.make(END, "", stop, stop, first, indent)]

    def _pieces(self, start: int, size: int) -> list[str]:
        """The next pieces, for about `size` characters."""
        source, stop = self.source, self.stop
        line_end = source.find("\n", start + size, min(start + size + _LONG_LINE, stop))
        if line_end >= 0 and (blank := _BLANK.match(source, line_end, stop)):
            return _SCANNER.findall(source, start, blank.end())
        return [match[1] or "" for match in islice(_SCANNER.finditer(source, start, stop), _FEW_PIECES)]

    def _comment_end(self, start: int) -> int:
        end = self.source.find("*/", start + 2, self.stop) if start < self._no_comment_end else -1
        if end < 0:
            self._no_comment_end = min(start, self._no_comment_end)
        return end + 2 if end >= 0 else 0

    def _rare_token(self, start: int, first: bool, indent: int) -> Token:
        try:
            kind, end, text = self._read(start)
        except Malformed as error:
            end = self._run(r"[A-Za-z0-9]*+", max(error.end, start + 1))
            bad = BadToken.make(BAD, "", start, end, first, indent)
            bad.rule, bad.message = error.rule, error.message
            return bad
        return Token.make(kind, self.source[start:end] if text is None else text, start, end, first, indent)

    def _read(self, start: int) -> tuple[str, int, str | None]:
        character = self.source[start]
        if character in "0123456789.":
            return NUMBER, read_number(self.source, start, self.stop).end, None
        if character in "\"'":
            return *self._quoted(start, character), None
        if character == "#":
            return self._hashed(start)
        if self.source.startswith("/*", start, self.stop):
            raise self._unclosed(start, "*", "This comment never ends: its `*/` is missing.")
        if self._starts_name(start):
            return NAME, *self._name(start)
        if character in _PUNCTUATION or classify(character)[0] & PUNCTUATION:
            return self._sign(start)
        if character in _LOOKALIKES:
            raise Malformed(start + 1, f"This is {_LOOKALIKES[character]} instead.")
        raise Malformed(start + 1, f"The character U+{ord(character):04X} means nothing in Smile code.")

    def _at(self, position: int) -> str:
        return self.source[position] if position < self.stop else ""

    def _run(self, pattern: str, position: int) -> int:
        match = re.compile(pattern, re.DOTALL).match(self.source, position, self.stop)
        return match.end() if match else position

    def _unclosed(self, start: int, awaited: str, message: str) -> Malformed:
        if awaited:
            self.remarks.append((start, awaited))
        return Malformed(self._run(r"[^\r\n]*+", start), message, UNCLOSED_TEXT)

    def _starts_name(self, position: int) -> bool:
        character = self._at(position)
        if character > "\x7f":
            return bool(classify(character)[0] & LETTER)
        return character.isalpha() or character in ("_", "$", "\\")

    def _name(self, start: int) -> tuple[int, str]:
        position, parts, alphabets = start, [], set()
        while True:
            end = self._run(_WORD, position)
            parts.append(self.source[position:end])
            if parts[-1].lower() != parts[-1].upper():
                alphabets.add("Latin")
            position, character = end + 1, self._at(end)
            if character == "\\":
                character, position = self._escape(end)
            elif character > "\x7f":
                kind, alphabet = classify(character)
                if not kind & (LETTER | INNER):
                    self.remarks.append((end, DROPPED))
                    break
                alphabets.add(alphabet)
            elif character != "-" or not self._starts_name(position):
                position = end
                break
            parts.append(character)
        text = "".join(parts)
        if len(mixed := sorted(alphabets - {""})) > 1:
            raise Malformed(position, f"{quoted(text)} mixes {mixed[0]} and {mixed[1]} letters in one name.")
        return position, text

    def _escape(self, backslash: int) -> tuple[str, int]:
        self.remarks.append((backslash, ESCAPED))
        character, end = unescape(self.source, backslash + 1, self.stop, lenient=True)
        return character or "\ufffd", end

    def _sign(self, start: int) -> tuple[str, int, str]:
        position, parts = start, []
        if self._run(r"~[=!<>]=(?=\s)", start) > start:
            self.remarks.append((start, LOOSE_COMPARISON))
        while True:
            end = self._run(f"[{_PUNCTUATION}]*+", position)
            last = self.source[position:end]
            parts.append(last)
            position, character = end + 1, self._at(end)
            if character == "\\":
                character, position = self._escape(end)
            elif character <= "\x7f":
                position = end
                break
            elif not classify(character)[0] & (INNER | PUNCTUATION):
                self.remarks.append((end, DROPPED))
                break
            parts.append(character)
        text = "".join(parts)
        if text in ("=", "@", "@@"):
            return text, position, text
        # Trailing equals signs are tokens of their own, which is what makes `+=` an assignment.
        trailing = 0 if text in _COMPARISONS else len(last) - len(last.rstrip("="))
        if trailing in (0, len(text)):
            return SIGN, position, text
        return SIGN, end - trailing, text[:-trailing]

    def _quoted(self, start: int, quote: str) -> tuple[str, int]:
        inside = self._run(f"{quote}++", start)
        count = inside - start
        if quote == "'" and count == 1:
            return CHAR, self._character_end(inside)
        if quote == '"' and count == 2:
            return STRING, inside
        breaks = "" if count > 2 else r"\r\n"
        ordinary = rf"[^'{breaks}]++" if quote == "'" else rf'[^"\\{breaks}]++|\\.'
        end = self._run(rf"(?:{ordinary}|(?!{quote}{{{count}}}){quote}++)*+", inside)
        if self._at(end) == quote:
            return STRING if quote == '"' else RAW_STRING, end + count
        if count > 2 or self._run(r"[^\r\n]*+", start) < end:
            raise self._unclosed(start, quote, f"This string never ends: {quoted(quote * count)} is missing.")
        advice = f"A string of several lines stands between `{quote * 3}`."
        raise self._unclosed(start, "", f"This string does not end on its line. {advice}")

    def _character_end(self, position: int) -> int:
        character: str | None = self._at(position)
        if character == "\\":
            character, end = unescape(self.source, position + 1, self.stop)
        else:
            character, end = (character if character and character >= " " else None), position + 1
        if character and self._at(end) == "'":
            return end + 1
        advice = "Write a string as `\"text\"`, or raw as `''text''`."
        end = self._run(r"[^'\r\n]{0,80}'", position)
        raise Malformed(end, f"Single quotes hold one character or one escape. {advice}")

    def _hashed(self, start: int) -> tuple[str, int, str | None]:
        following = self._at(start + 1)
        if following == "/" and self._at(start + 2) != "/":
            return REGEX, self._regex_end(start), None
        if following > "\x7f" or following == "\\" or not self._starts_name(start + 1):
            raise Malformed(start + 1, "`#` starts a loanword or a regex. A comment starts with `//`.")
        end, name = self._name(start + 1)
        if self._at(end) > " ":
            raise Malformed(end, f"The loanword {quoted('#' + name)} needs white space after it.")
        if name in _UNIMPLEMENTED:
            raise Malformed(end, f"`#{name}` is not implemented by Smile.", NOT_IMPLEMENTED)
        return LOANWORD, end, "#" + name

    def _regex_end(self, start: int) -> int:
        slash = self._run(r"(?:[^/\\]++|\\.)*+", start + 2)
        if self._at(slash) != "/":
            raise self._unclosed(start, "/", "This regular expression never ends: its `/` is missing.")
        end = self._run(r"""(?:[\w'"!?$~]|\\.|[^\x00-\x7f]|-(?=[A-Za-z_$]))*+""", slash + 1)
        if error := regex_error(self.source[start + 2 : slash], self.source[slash + 1 : end]):
            raise Malformed(end, error, INVALID_REGEX)
        return end
