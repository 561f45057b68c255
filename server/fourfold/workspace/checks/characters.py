"""Findings about how a file was typed and saved: its encoding, its line ends, and look-alike characters."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from fourfold.workspace.checks.token_lookup import outside
from fourfold.workspace.files.encodings import Encoding
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.document import Document

_SPACE, _DOUBLE, _SINGLE, _HYPHEN = "a plain space", '`"`', "`'`", "`-`"
# What each character is called, what to write in its place, and how to say that.
_CONFUSABLES = {
    "\xa0": ("a no-break space", " ", _SPACE),
    "\u202f": ("a narrow no-break space", " ", _SPACE),
    "\u2009": ("a thin space", " ", _SPACE),
    "\u3000": ("an ideographic space", " ", _SPACE),
    "\u200b": ("a zero-width space", "", ""),
    "\ufeff": ("a stray byte-order mark", "", ""),
    **dict.fromkeys("“”„", ("a curly quote", '"', _DOUBLE)),
    **dict.fromkeys("‘’‚", ("a curly quote", "'", _SINGLE)),
    **dict.fromkeys("–—−", ("a typographic dash", "-", _HYPHEN)),
}
_CONFUSABLE = f"[{''.join(_CONFUSABLES)}]"
_NEAR = 200  # how far along its line from a fault its cause is looked for
_MOST_TOKENS = 200  # how many strings and comments are looked through for a character in code


def encoding_finding(document: Document, dialect: Dialect, encoding: Encoding) -> Diagnostic | None:
    """Where the saved file is not UTF-8 and the implementation would stumble on that."""
    value = document.text.value
    if encoding.is_wide:
        message = (
            f"The file is saved as {encoding.name}, which {dialect.title} cannot read. Save it as UTF-8."
        )
        return Diagnostic(0, min(document.text.line_end(0), 1), "wrong-encoding", message)
    runs = re.finditer("\ufffd+" if encoding.has_stray_bytes else r"[^\x00-\x7f]+", value)
    offsets = (run.start() for run in runs)
    offset = (
        _first_outside(document, offsets, "string", "comment") if dialect.runs_latin1 else next(offsets, None)
    )
    if offset is None:
        return None
    if encoding.has_stray_bytes:
        message = f"This byte is not UTF-8, which {dialect.title} expects. Type the character again."
    else:
        message = (
            f"The file is not UTF-8, which {dialect.title} expects, and was read as {encoding.name}. "
            "Save it as UTF-8."
        )
    return Diagnostic(offset, offset + 1, "wrong-encoding", message)


def lone_return_finding(document: Document, dialect: Dialect, offsets: Iterable[int]) -> Diagnostic | None:
    offset = _first_outside(document, offsets, "string")
    if offset is None:
        return None
    message = (
        f"This line ends in a carriage return (CR) alone, which {dialect.title} does not take for a line "
        "break. Save the file with LF or CRLF line ends."
    )
    return Diagnostic(offset, offset, "lone-carriage-return", message, "warning")


def confusable_findings(
    document: Document, findings: list[Diagnostic], spaces: Iterable[int] = ()
) -> Iterator[Diagnostic]:
    """One finding for each faulty line with a look-alike in its code, unless the dialect has named it.

    One of the no-break `spaces` can also spoil a declaration, so that the fault shows where the name is used.
    """
    text = document.text
    faults: dict[int, list[Diagnostic]] = {}
    for finding in findings:
        if finding.severity in ("error", "warning"):
            faults.setdefault(text.line_of(finding.start), []).append(finding)
    suspects = {line: min(finding.start for finding in found) for line, found in faults.items()}
    if names := {finding.subject for found in faults.values() for finding in found} - {""}:
        for offset in spaces:
            before, after = text.value[max(offset - 80, 0) : offset], text.value[offset + 1 : offset + 81]
            if names & {re.split(r"[^\w-]", before)[-1], re.split(r"[^\w-]", after)[0]}:
                suspects.setdefault(text.line_of(offset), offset)
    look_alikes: dict[int, list[int]] = {}
    for line, near in suspects.items():
        # An editor may leave the file's byte-order mark in the buffer.
        start = max(text.line_start(line), near - _NEAR, int(text.value.startswith("\ufeff")))
        stretch = text.value[start : min(text.line_end(line), near + _NEAR)]
        if not stretch.isascii():
            look_alikes[line] = [start + match.start() for match in re.finditer(_CONFUSABLE, stretch)]
    code = set(outside(document, [*chain.from_iterable(look_alikes.values())], "string", "comment"))
    for line, offsets in look_alikes.items():
        in_code = [offset for offset in offsets if offset in code]
        if not in_code:
            continue
        first = text.value[in_code[0]]
        name, plain, words = _CONFUSABLES[first]
        if words in (_DOUBLE, _SINGLE):  # its partner may end a bare word, which counts as a string
            partners = (at for at in offsets if at > in_code[0] and _CONFUSABLES[text.value[at]][1] == plain)
            in_code = sorted({*in_code, *islice(partners, 1)})
        if any(name[2:] in finding.message.lower() for finding in faults.get(line, ())):
            continue
        advice = f"Write {words} instead." if plain else "Delete it."
        edits = tuple(Edit(offset, offset + 1, _CONFUSABLES[text.value[offset]][1]) for offset in in_code)
        fix = Fix("Replace the look-alike characters on this line", edits)
        message = f"This is {name} (U+{ord(first):04X}). {advice}"
        yield Diagnostic(in_code[0], in_code[0] + 1, "confusable-character", message, "warning", (), (fix,))


def _first_outside(document: Document, offsets: Iterable[int], *kinds: str) -> int | None:
    return next(iter(outside(document, [*islice(offsets, _MOST_TOKENS)], *kinds)), None)
