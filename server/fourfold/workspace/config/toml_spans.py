"""Where the keys and values of a valid TOML text stand, which tomllib does not tell."""

import re
import tomllib

from fourfold_dialects.core.diagnostics import Span

KeyPath = tuple[str | int, ...]

_TOKEN = re.compile(
    r'''(?:\s|\#[^\r\n]*)*+
    ( """(?:[^\\"]|\\.|"(?!""))*+"{3,5} | \'\'\'.*?\'{3,5} | "(?:[^\\"]|\\.)*+" | '[^']*'
    | [^\s\#\[\]{}=,."']+ | . | )''',
    re.VERBOSE | re.DOTALL,
)
_SCALAR_REST = re.compile(r"(?:[ \t]*[^\s,\]}#])*")


class TomlSpans:
    """`keys` and `values` map a path such as `("overrides", 0, "paths")` to a span."""

    def __init__(self, text: str) -> None:
        self.keys: dict[KeyPath, Span] = {}
        self.values: dict[KeyPath, Span] = {}
        self._text = text
        self._word = ""
        self._span = Span(0, 0)
        self._lengths: dict[KeyPath, int] = {}
        self._advance()
        table: KeyPath = ()
        while self._word:
            if self._word == "[":
                table = self._header()
            else:
                self._pair(table)

    def _advance(self, offset: int | None = None) -> None:
        match = _TOKEN.match(self._text, self._span.end if offset is None else offset)
        assert match is not None
        self._word, self._span = match[1], Span(*match.span(1))

    def _header(self) -> KeyPath:
        self._advance()
        is_array = self._word == "["
        if is_array:
            self._advance()
        path = self._key(())
        span = self.keys[path]
        if is_array:
            index = self._lengths.get(path, 0)
            self._lengths[path] = index + 1
            path = (*path, index)
            self._advance()
        self.values[path] = span
        self._advance()
        return path

    def _key(self, path: KeyPath) -> KeyPath:
        while True:
            name = tomllib.loads(f"k = {self._word}")["k"] if self._word[0] in "'\"" else self._word
            path = (*path, name)
            self.keys[path] = self._span
            self._advance()
            if self._word != ".":
                return path
            if path in self._lengths:
                path = (*path, self._lengths[path] - 1)
            self._advance()

    def _pair(self, table: KeyPath) -> None:
        path = self._key(table)
        self._advance()
        self._value(path)

    def _value(self, path: KeyPath) -> None:
        word, (start, end) = self._word, self._span
        if word in ("[", "{"):
            self._advance()
            index = 0
            while self._word not in ("]", "}"):
                if word == "[":
                    self._value((*path, index))
                    index += 1
                else:
                    self._pair(path)
                if self._word == ",":
                    self._advance()
            end = self._span.end
            self.values[path] = Span(start, end)
        elif word[0] in "'\"":
            quotes = 3 if word.startswith(('"""', "'''")) else 1
            self.values[path] = Span(start + quotes, end - quotes)
        else:
            rest = _SCALAR_REST.match(self._text, end)
            end = rest.end() if rest else end
            self.values[path] = Span(start, end)
        self._advance(end)
