"""Findings about how a file was typed and saved: its encoding, its line ends, and look-alike characters."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from fourfold.workspace.checks.token_lookup import outside
from fourfold.workspace.files.encodings import WRONG_ENCODING, Encoding
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.rules import Example, Rule

LONE_CARRIAGE_RETURN = Rule(
    "lone-carriage-return",
    "warning",
    "Lines end in a carriage return alone.",
    "Editors show a line break there, but the implementation sees none, so a comment or command "
    "runs on into the next line. It is reported once, and the file is checked as it looks. Save "
    "it with LF or CRLF line ends.",
    (Example("s2", "// greet\rprint(1);\r", "// greet\nprint(1);\n"),),
)
CONFUSABLE_CHARACTER = Rule(
    "confusable-character",
    "warning",
    "A no-break space, curly quote or the like stands in code.",
    "Word processors and web pages put these in place of plain spaces, quotes and hyphens, and the "
    "language takes them for something else. It is reported beside the error that it causes, and "
    "never in a string or comment.",
    (Example("whcl", "decl greeting “hello you”\n", 'decl greeting "hello you"\n'),),
)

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
_NEAR = 200  # how far along its line from an error its cause is looked for
_MAX_TOKENS = 200  # how many strings and comments are looked through for a character in code


def encoding_finding(document: Document, dialect: Dialect, encoding: Encoding) -> Diagnostic | None:
    """Where the saved file is not UTF-8 and the implementation would stumble on that."""
    value = document.text.value
    if encoding.is_wide:
        message = (
            f"The file is saved as {encoding.name}, which {dialect.title} cannot read. Save it as UTF-8."
        )
        return WRONG_ENCODING.diagnostic(0, min(document.text.line_end(0), 1), message)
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
    return WRONG_ENCODING.diagnostic(offset, offset + 1, message)


def lone_return_finding(document: Document, dialect: Dialect, offsets: Iterable[int]) -> Diagnostic | None:
    offset = _first_outside(document, offsets, "string")
    if offset is None:
        return None
    message = (
        f"This line ends in a carriage return (CR) alone, which {dialect.title} does not take for a line "
        "break. Save the file with LF or CRLF line ends."
    )
    return LONE_CARRIAGE_RETURN.diagnostic(offset, offset, message)


def confusable_findings(
    document: Document, findings: list[Diagnostic], spaces: Iterable[int] = ()
) -> Iterator[Diagnostic]:
    """A finding for each line that has both an error and a look-alike character in its code.

    It is left out if the dialect's own message names the character. A no-break space, at one of the offsets
    in `spaces`, can also spoil a declaration. The error then stands on another line, where the name is used.
    """
    text = document.text
    errors: dict[int, list[Diagnostic]] = {}
    for finding in findings:
        if finding.severity in ("error", "warning"):
            errors.setdefault(text.line_of(finding.start), []).append(finding)
    suspects = {line: min(finding.start for finding in found) for line, found in errors.items()}
    if names := {finding.subject for found in errors.values() for finding in found} - {""}:
        for offset in spaces:
            before, after = text.value[max(offset - 80, 0) : offset], text.value[offset + 1 : offset + 81]
            if names & {re.split(r"[^\w-]", before)[-1], re.split(r"[^\w-]", after)[0]}:
                suspects.setdefault(text.line_of(offset), offset)
    look_alikes: dict[int, list[int]] = {}
    for line, near in suspects.items():
        # An editor may leave the file's byte-order mark in the buffer.
        start = max(text.line_start(line), near - _NEAR, 1 if text.value.startswith("\ufeff") else 0)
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
        if any(name[2:] in finding.message.lower() for finding in errors.get(line, ())):
            continue
        advice = f"Write {words} instead." if plain else "Delete it."
        edits = tuple(Edit(offset, offset + 1, _CONFUSABLES[text.value[offset]][1]) for offset in in_code)
        fix = Fix("Replace the look-alike characters on this line", edits)
        message = f"This is {name} (U+{ord(first):04X}). {advice}"
        yield CONFUSABLE_CHARACTER.diagnostic(in_code[0], in_code[0] + 1, message, fixes=(fix,))


def _first_outside(document: Document, offsets: Iterable[int], *kinds: str) -> int | None:
    return next(iter(outside(document, [*islice(offsets, _MAX_TOKENS)], *kinds)), None)
