"""Which brackets lack a partner, told by a quick scan and by indentation.

The scan does not know what a loanword reads, so the parse that follows it has the last word.
"""

import re
from collections.abc import Iterable, Iterator

from fourfold_dialects.core.brackets import Skeleton, repair
from fourfold_dialects.core.rules import UNMATCHED_CLOSER
from fourfold_dialects.core.text import Text
from fourfold_dialects.smile.syntax.tokens import BAD, CLOSER_OF, OPENER_OF, BadToken, Token

# Each choice starts with a plain character, which lets the search skip all others quickly.
_TEXTS = r"""
    //[^\r\n]*+ | /\*.*?(?:\*/|\Z) | \#![^\r\n]*+ | \#/(?!/)(?:[^/\\]++|\\.)*+/?
    | "(?<![\w']") (?: ""++ (?:[^"\\]++|\\.|"(?!""))*+ "*+ | (?:[^"\\\r\n]++|\\.)*+ "? )
    | '(?<![\w']') (?: ''++ (?:[^']++|'(?!''))*+ '*+ | ' (?:[^'\r\n]++|'(?!'))*+ '*+
                     | (?:[^'\\\r\n]++|\\.)*+ '? )"""
_TEXT = re.compile(_TEXTS, re.VERBOSE | re.DOTALL)
_TEXT_MARKS = frozenset("\"'/*#\\")
_MARKS = _TEXT_MARKS | {*CLOSER_OF, *OPENER_OF}


def unpaired(source: str) -> frozenset[int]:
    """Where the openers that are never closed stand, and the closers that close nothing."""
    # A comment that never ends is read to the end of its line.
    last = source.rfind("*/") + 1
    source = source[:last] + source[last:].replace("/*", "//")
    code = _TEXT.sub("", source)
    blamed: set[int] = set()
    for opener in CLOSER_OF:
        if surplus := code.count(opener) - code.count(CLOSER_OF[opener]):
            blamed.update(_blame(source, opener, surplus))
    return frozenset(blamed)


def _blame(source: str, opener: str, surplus: int) -> Iterable[int]:
    skeleton = Skeleton([], {}, {}, [])
    pattern = re.compile(rf"\{opener} | \{CLOSER_OF[opener]} | {_TEXTS}", _TEXT.flags)
    for match in pattern.finditer(source):
        start, found = match.start(), match[0]
        if found[0] not in _TEXT_MARKS:
            skeleton.brackets.append(start)
        elif found[0] == "/":
            skeleton.comments[start] = match.end()
        elif "\n" in found:
            skeleton.texts[start] = match.end()
    repairs = repair(Text(source), skeleton)
    return repairs.ends if surplus > 0 else repairs.strays


def keeps_balance(old: str, new: str, start: int, end: int, indentation_counts: bool) -> bool:
    """Whether a change to the old span from `start` to `end` is sure to leave the same brackets unpaired."""
    new_end = end + len(new) - len(old)
    changed, before, after = old[start:end] + new[start:new_end], old[start - 1 : start], old[end : end + 1]
    if not start or not _MARKS.isdisjoint(changed) or before in "/*#\\":
        return False
    # After a letter, a quote is part of the name.
    if after in ('"', "'") and not (old[end - 1] + new[new_end - 1]).isalnum():
        return False
    breaks_line = "\n" in changed or "\r" in changed
    if not (breaks_line or indentation_counts):
        return True
    line_start = old.rfind("\n", 0, start) + 1
    head = old[line_start:start]
    if "\\" in old[max(line_start - 3, 0) : line_start]:  # a string may go on from the line before
        return False
    if indentation_counts:
        return not breaks_line and re.match(r"\s*\w", head) is not None
    ends_line = start == end and changed.isspace() and after in "\r\n" and "\\" not in head
    return ends_line or re.search(r"[\"'#]|/[/*]", head) is None


def refuted(source: str, blamed: frozenset[int], left_over: set[str]) -> bool:
    """Whether a parse that believed the scan has the partner of a blamed bracket `left_over`."""
    partner_of = CLOSER_OF | OPENER_OF
    return any(partner_of[source[offset]] in left_over for offset in blamed)


def stray_message(closer: str) -> str:
    return f"This `{closer}` closes nothing: no `{OPENER_OF[closer]}` is open here."


def mark_unmatched_closers(tokens: Iterator[Token], blamed: frozenset[int]) -> Iterator[Token]:
    """The tokens, with each blamed closer as a bad one that ends nothing."""
    for token in tokens:
        if token.kind in OPENER_OF and token.start in blamed:
            bad = BadToken(BAD, "", token.start, token.end, token.first, token.indent)
            bad.rule, bad.message = UNMATCHED_CLOSER, stray_message(token.kind)
            yield bad
        else:
            yield token
