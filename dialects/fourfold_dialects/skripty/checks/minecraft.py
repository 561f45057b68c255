"""Tells a file of Minecraft's Skript, which ends in .sk too, from a Skripty script with errors."""

import re
from collections.abc import Collection

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.rules import Example, Rule
from fourfold_dialects.skripty.syntax.lines import Line
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import TITLE

MINECRAFT_SKRIPT = Rule(
    "minecraft-skript",
    "info",
    "A file in Minecraft's Skript, which is another language.",
    "Both languages use the extension `.sk`. A file whose top level holds Skript's events, commands or "
    "options, and nothing that the vocabulary knows, gets this notice and no other finding.",
    (Example("skripty", 'on join:\n    send "Welcome" to player\n', 'print "Welcome"\n'),),
)

# Skript's top level holds only these structures, and events, which could as well be a host's titles.
_STRUCTURE = r"(?:discord )?command /?\S.*|(?:local )?function \w+\(.*|options|variables|aliases|import"
_EVENT = r"(?:on|every|at) \S.*"


def notice(
    vocabulary: Vocabulary, with_errors: Collection[Line], code_lines: int, matched_at_top: int
) -> Diagnostic | None:
    """The one diagnostic of a Skript file. `matched_at_top` counts matched lines with no indentation."""
    if matched_at_top:
        return None
    unmatched = [(line, line.sentence) for line in with_errors if line.sentence and not line.sentence.tree]
    signs = f"{_STRUCTURE}|{_EVENT}" if 2 * len(unmatched) > code_lines else _STRUCTURE
    found = [
        (line.code_start, line.code_start + len(sentence.code))
        for line, sentence in unmatched
        if sentence.is_title
        and not line.indent
        and re.fullmatch(signs, sentence.code, re.IGNORECASE)
        and not _has_title(vocabulary, sentence.code.split()[0])
    ]
    if not found:
        return None
    message = (
        "This looks like Minecraft's Skript, another language whose files end in `.sk`, so it is not "
        "checked. If it is Skripty, give Fourfold the host's vocabulary under `[skripty]` in fourfold.toml."
    )
    return MINECRAFT_SKRIPT.diagnostic(*min(found), message)


def _has_title(vocabulary: Vocabulary, first_word: str) -> bool:
    return any(pattern.returns == TITLE for pattern in vocabulary.by_first.starting_with(first_word.lower()))
