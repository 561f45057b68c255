"""Files that get one notice instead of an error on every line: the vocabulary is plainly not theirs."""

import re
from collections.abc import Collection

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.rules import Example, Rule
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.skripty.semantics.reparse import ParsedScript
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

NO_VOCABULARY = Rule(
    "no-vocabulary",
    "info",
    "A script that does not speak Simpleskript, in a project that defines no other vocabulary.",
    "Hardly a line matches, so the file gets this notice and no other finding. Point `hosts` at the host's "
    "Java, or declare its patterns in fourfold.toml. With `simpleskript = true`, every line is checked.",
    (Example("skripty", 'open the gate\nring "bell"\nwait 5 seconds\n', 'print "bell"\n'),),
)

_MAX_MATCHED_SHARE = 0.25  # of the lines of code
_MIN_FOREIGN_SHARE = 0.4  # of the unmatched lines: those whose first word is not close to Simpleskript's
# Skript's top level holds only these structures, and events, which could as well be a host's titles.
_STRUCTURE = r"(?:discord )?command /?\S.*|(?:local )?function \w+\(.*|options|variables|aliases|import"
_EVENT = r"(?:on|every|at) \S.*"


def notice(script: ParsedScript) -> Diagnostic | None:
    if not script.with_errors:
        return None
    return _minecraft(
        script.vocabulary, script.with_errors, script.code_lines, script.matched_at_top
    ) or _no_vocabulary(script)


def _no_vocabulary(script: ParsedScript) -> Diagnostic | None:
    """A Simpleskript file with many errors still starts its lines with Simpleskript's words."""
    vocabulary = script.vocabulary
    if not vocabulary.is_default:
        return None
    unmatched = [line for line in script.with_errors if line.sentence and not line.sentence.tree]
    matched = script.code_lines - len(unmatched)
    # If no line of the top level is understood, the lines in its blocks count for less.
    if matched > script.code_lines * _MAX_MATCHED_SHARE * (1 if script.matched_at_top else 2):
        return None
    known = {pattern.texts[0].split()[0] for pattern in vocabulary.patterns if pattern.texts[0]}
    first_words = {
        line: line.code.split(" ")[0].rstrip(":") for line in unmatched if line.code[0] not in '"{'
    }
    words = {word for word in set(first_words.values()) if word not in known and not nearest(word, known)}
    foreign = [line for line, word in first_words.items() if word in words]
    top = [line for line in unmatched if not line.indent]
    is_top_foreign = not script.matched_at_top and all(first_words.get(line) in words for line in top)
    if len(unmatched) < (2 if is_top_foreign else 3) or not foreign:
        return None
    if not is_top_foreign and len(foreign) < len(unmatched) * _MIN_FOREIGN_SHARE:
        return None
    first = min(foreign, key=lambda line: line.start)
    message = (
        f"The project defines no vocabulary, and {len(unmatched):,} of this file's {script.code_lines:,} "
        "lines are not Simpleskript, so it is not checked. Name the host's Java with `hosts` under "
        "`[skripty]` in fourfold.toml, or declare its patterns there."
    )
    return NO_VOCABULARY.diagnostic(first.code_start, first.code_start + len(first.code), message)


def _minecraft(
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
