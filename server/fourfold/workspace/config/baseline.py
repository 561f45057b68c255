"""Known findings, recognised by their file, their code and the text of their line, wherever it has moved."""

import os
from collections import Counter
from contextlib import suppress

from fourfold.workspace.files.identity import Identities
from fourfold.workspace.files.io import FileError, is_inside, read_bytes
from fourfold.workspace.files.locales import readable
from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.text import Text

VERSION = 1
_MAX_BYTES = 1 << 28
# Part of the format: on a longer line, only this much to either side of the finding's start counts.
_CONTEXT = 200

Known = Counter[tuple[str, str]]  # how often each (code, source) occurs in a file


class BaselineError(Exception):
    """The file is no baseline that this release can read."""


def source_of(text: Text, offset: int) -> str:
    """The text by which a finding is known: its line, with white space folded."""
    line = text.line_of(offset)
    start, end = max(text.line_start(line), offset - _CONTEXT), min(text.line_end(line), offset + _CONTEXT)
    return " ".join(text.value[start:end].split())


class Baseline:
    """Paths are identities here, and relative to the baseline's folder in its file."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.files: dict[str, Known] = {}

    @classmethod
    def read(cls, path: str, identities: Identities) -> "Baseline":
        import json

        baseline, name = cls(path), os.path.basename(path)
        try:
            stored = json.loads(read_bytes(path, _MAX_BYTES))
            if stored["version"] > VERSION:
                raise BaselineError(
                    f"The baseline `{name}` has format version {stored['version']}, and this Fourfold "
                    f"reads up to version {VERSION}. Upgrade Fourfold."
                )
            by_name: dict[str, Known] = {}
            for entry in stored["findings"]:
                by_name.setdefault(entry["path"], Counter())[entry["code"], entry["source"]] += entry["count"]
            folder = identities.identify(os.path.dirname(path))
            for stored_name, known in by_name.items():
                # A file that is listed under two of its names has each finding once.
                file = identities.identify(os.path.join(folder, stored_name))
                if not os.path.lexists(file):  # the path may count from a link to the baseline's folder
                    file = identities.identify(os.path.join(os.path.dirname(path), stored_name))
                baseline.files[file] = baseline.files.get(file, Counter()) | known
        except FileError as error:
            advice = " Make it with `fourfold check --write-baseline`." if error.missing else ""
            raise BaselineError(f"The baseline `{name}` cannot be read. {error}{advice}") from None
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
            raise BaselineError(
                f"`{name}` is not a baseline, or is damaged{where}. Mend it, or delete it and run "
                "`fourfold check --write-baseline`."
            ) from None
        return baseline

    def new_findings(self, path: str, text: Text, findings: list[Diagnostic]) -> list[Diagnostic]:
        """The findings beyond the known ones. Of several alike, the first in the file count as known."""
        if path not in self.files:
            return findings
        left, new = self.files[path].copy(), []
        for finding in findings:
            key = finding.code, source_of(text, finding.start)
            if left[key] > 0:
                left[key] -= 1
            else:
                new.append(finding)
        return new

    def dump(self, identities: Identities) -> bytes:
        """Sorted, one finding a line, so that it diffs and merges well."""
        import json

        folder = identities.identify(os.path.dirname(self.path))
        entries = sorted(
            (_stored_name(identities.names(path), folder), code, source, count)
            for path, known in self.files.items()
            for (code, source), count in known.items()
        )
        fields = ("path", "code", "source", "count")
        rows = ",".join(f"\n    {json.dumps(dict(zip(fields, entry, strict=True)))}" for entry in entries)
        return f'{{\n  "version": {VERSION},\n  "findings": [{rows}\n  ]\n}}\n'.encode()


def _stored_name(names: list[str], folder: str) -> str:
    """A name inside the folder is preferred, since it holds on every machine."""
    name = next((name for name in names if is_inside(name, folder)), names[0])
    with suppress(ValueError):  # on Windows, no relative path leads to another drive
        name = os.path.relpath(name, folder)
    return readable(name).replace(os.sep, "/")
