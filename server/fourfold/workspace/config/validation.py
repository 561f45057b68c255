"""Reads fourfold.toml, keeps what is valid, and says where the rest is wrong."""

import re
import tomllib
from collections.abc import Collection
from typing import Any

from fourfold.workspace.config.catalogue import is_rule, unknown_code
from fourfold.workspace.config.schema import KEYS, LEVELS, Key
from fourfold.workspace.config.setting_rules import INVALID_SETTING
from fourfold.workspace.files.globs import is_valid
from fourfold_dialects.core.diagnostics import Diagnostic, Span, listed, quoted
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.core.text import Text
from fourfold_dialects.registry import DIALECTS

KeyPath = tuple[str | int, ...]

_EXPECTED: dict[str, tuple[type, str]] = {
    "string": (str, "a string in quotes"),
    "strings": (list, 'a list of strings, as in `["a", "b"]`'),
    "patterns": (list, 'a list of patterns, as in `["vendor/**"]`'),
    "boolean": (bool, "`true` or `false`"),
    "table": (dict, "a table, headed `[{}]`"),
    "tables": (list, "a list of tables, each headed `[[{}]]`"),
    "rules": (dict, 'a table of rules, as in `{ unused-name = "off" }`'),
    "dialects": (dict, 'a table of patterns, as in `{ "*.inc" = "s2" }`'),
}


def read_settings(text: str) -> tuple[dict[str, Any], list[Diagnostic]]:
    """The valid settings, and a finding for each invalid one."""
    try:
        values = tomllib.loads(re.sub(r"\r(?!\n)", "\n", text))
    except (ValueError, RecursionError) as error:
        return {}, [_syntax_error(text, error)]
    checker = _Checker(text)
    return checker.table(values, KEYS, ()) or {}, checker.diagnostics


def _syntax_error(text: str, error: Exception) -> Diagnostic:
    cause, _, where = str(error).partition(" (at ")
    if isinstance(error, RecursionError):
        cause = "it is nested too deeply"
    lines = Text(text)
    position = re.match(r"line (\d+), column (\d+)", where)
    start = lines.offset(int(position[1]) - 1, int(position[2]) - 1) if position else len(text.rstrip())
    line = lines.line_of(start)
    message = f"This is not valid TOML: {cause[:1].lower()}{cause[1:]}."
    if re.search("[“”‘’]", lines.line(line)):
        message += " Write straight quotes in place of the curly ones."
    elif "\xa0" in lines.line(line):
        message += " Write plain spaces in place of the no-break spaces."
    elif "\\" in lines.line(line):
        message += " Write `/` in paths, and put a regular expression in single quotes."
    return INVALID_SETTING.diagnostic(start, max(start, lines.line_end(line)), message)


class _Checker:
    """Each method gives back the valid part of a value, or None."""

    def __init__(self, text: str) -> None:
        self.diagnostics: list[Diagnostic] = []
        self._text = text
        self._spans: tuple[dict[KeyPath, Span], dict[KeyPath, Span]] | None = None

    def table(self, values: dict[str, Any], keys: tuple[Key, ...], path: KeyPath) -> dict[str, Any] | None:
        known = {key.name: key for key in keys}
        valid = {}
        for name, value in values.items():
            if name not in known:
                self._report((*path, name), _unknown_key(name, known, path), on_key=True)
            elif (checked := self._value(value, known[name], (*path, name))) is not None:
                valid[name] = checked
        missing = [key.name for key in keys if key.required and key.name not in valid]
        for name in missing:
            if name not in values and not nearest(name, values.keys() - known.keys()):
                self._report(path, f"This `[[{_dotted(path)}]]` entry needs a `{name}` key.")
        return None if missing else valid

    def _value(self, value: Any, key: Key, path: KeyPath) -> Any:
        kind, words = _EXPECTED[key.shape]
        item_kind = dict if key.shape == "tables" else str
        if not isinstance(value, kind) or (
            isinstance(value, list) and not all(isinstance(item, item_kind) for item in value)
        ):
            self._report(path, f"`{_dotted(path)}` must be {words.replace('{}', _dotted(path))}.")
            return None
        checked: Any = value
        match key.shape:
            case "table":
                return self.table(checked, key.fields, path)
            case "tables":
                entries = [self.table(item, key.fields, (*path, index)) for index, item in enumerate(checked)]
                return [entry for entry in entries if entry is not None]
            case "patterns":
                return [item for index, item in enumerate(checked) if self._pattern(item, (*path, index))]
            case "rules":
                return {code: level for code, level in checked.items() if self._rule(code, level, path)}
            case "dialects":
                return {
                    pattern: name
                    for pattern, name in checked.items()
                    if self._pattern(pattern, (*path, pattern))
                    and self._choice(name, DIALECTS, (*path, pattern))
                }
        return value

    def _pattern(self, pattern: str, path: KeyPath) -> bool:
        if re.search(r"\\(?![\[\]?#! ])", pattern):
            self._report(path, f"Write `/` between folders, not `\\`, in {quoted(pattern)}.", on_key=True)
        elif not is_valid(pattern):
            self._report(path, f"{quoted(pattern)} is not a valid .gitignore pattern.", on_key=True)
        else:
            return True
        return False

    def _rule(self, code: str, level: Any, path: KeyPath) -> bool:
        if not is_rule(code):
            self._report((*path, code), unknown_code(code), on_key=True)
            return False
        return self._choice(level, LEVELS, (*path, code))

    def _choice(self, value: Any, choices: Collection[str], path: KeyPath) -> bool:
        if isinstance(value, str) and value in choices:
            return True
        words = listed([f'`"{choice}"`' for choice in choices])
        self._report(path, f"{quoted(str(path[-1]))} must be {words}.")
        return False

    def _report(self, path: KeyPath, message: str, on_key: bool = False) -> None:
        if self._spans is None:
            from fourfold.workspace.config.toml_spans import TomlSpans

            places = TomlSpans(self._text)
            self._spans = places.keys, places.values
        first, second = self._spans if on_key else reversed(self._spans)
        start, end = first.get(path) or second.get(path) or Span(0, 0)
        self.diagnostics.append(INVALID_SETTING.diagnostic(start, end, message))


def _unknown_key(name: str, known: Collection[str], path: KeyPath) -> str:
    from difflib import get_close_matches

    opening = f"There is no setting {quoted(name)}" + (f" in `[{_dotted(path)}]`." if path else ".")
    if guess := nearest(name, known):
        return f"{opening} Did you mean `{guess}`?"
    if path and any(key.name == name for key in KEYS):
        return f"{opening} It belongs at the top of the file, before any table."
    homes = [
        f"`[{key.name}]`" for key in KEYS if key.shape == "table" and name in (f.name for f in key.fields)
    ]
    if homes:
        return f"{opening} It belongs under {listed(homes)}."
    closest = get_close_matches(name[:80].lower(), known, n=1, cutoff=0)
    return f"{opening} The nearest known one is `{closest[0]}`." if closest else opening


def _dotted(path: KeyPath) -> str:
    return ".".join(part for part in path if isinstance(part, str))
