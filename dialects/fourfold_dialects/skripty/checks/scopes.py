"""Patterns that are used outside the blocks that they belong to."""

from fourfold_dialects.core.diagnostics import Diagnostic, Related, listed, quoted
from fourfold_dialects.skripty.checks.unmatched_line import UNMATCHED_LINE
from fourfold_dialects.skripty.syntax.lines import Sentence
from fourfold_dialects.skripty.syntax.vocabulary.scopes import Scopes

_MAX_NAMED_TITLES = 4


def out_of_scope(scopes: Scopes, sentence: Sentence) -> Diagnostic | None:
    """The diagnostic of a line that would match in another block."""
    if sentence.vocabulary is scopes.everywhere or sentence.verdict != "unmatched":
        return None
    elsewhere = Sentence(scopes.everywhere, sentence.code + (":" if sentence.is_title else ""))
    here = {(pattern.texts, pattern.returns) for pattern in sentence.vocabulary.patterns}
    for node in elsewhere.tree.walk() if elsewhere.tree and elsewhere.verdict == "matched" else ():
        if node.pattern and (node.pattern.texts, node.pattern.returns) not in here:
            titles = list(dict.fromkeys(quoted(one.written.text) for one in scopes.titles_with(node.pattern)))
            message = f"The host does not allow {quoted(node.pattern.written.text, 60)} here."
            if 0 < len(titles) <= _MAX_NAMED_TITLES:
                message += f" It belongs directly under {listed(titles)}."
            elif node.pattern in scopes.top.patterns:
                message += " It belongs at the top level."
            place = node.pattern.written.locate()
            related = (Related(place, "It is defined here"),) if place else ()
            return UNMATCHED_LINE.diagnostic(node.start, node.end, message, related=related)
    return None
