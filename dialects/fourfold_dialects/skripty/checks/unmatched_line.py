"""Why a line matches nothing. Positions count from the start of the line's code."""

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, listed, quoted
from fourfold_dialects.core.rules import INVALID_TOKEN, UNCLOSED_TEXT, Example, Rule
from fourfold_dialects.skripty.checks import fix_candidates
from fourfold_dialects.skripty.checks.furthest_failure import (
    MAX_NAMED,
    ExpectedTexts,
    Failure,
    furthest,
    some_of,
)
from fourfold_dialects.skripty.checks.type_mismatch import (
    mismatch_diagnostic,
    mismatches,
    sole_mismatch,
    stray_value,
)
from fourfold_dialects.skripty.syntax.chart import matches_with_backtracking
from fourfold_dialects.skripty.syntax.matcher import Matcher, ParseNode, TooComplexError
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import (
    ANY,
    STATEMENT,
    TEXT,
    TITLE,
    VARIABLE,
    type_names,
)

UNMATCHED_LINE = Rule(
    "unmatched-line",
    "error",
    "A line that no pattern of the vocabulary matches.",
    "The message comes from the parse that got furthest: what was understood, and what could come next. "
    "Patterns match to the letter, so capitals and a second space count. A host can also keep a pattern "
    "to the blocks under some titles.",
    (Example("skripty", 'prnt "hello"\n', 'print "hello"\n'),),
)

_MAX_RETRY_STEPS = 5_000  # a line that cost more is not matched again with changes
_FOREIGN_COMMENTS = ("//", "/*", "--")


def explain_failure(vocabulary: Vocabulary, code: str, goal: str) -> Diagnostic:
    try:
        return _explain(vocabulary, code, goal)
    except TooComplexError:
        return UNMATCHED_LINE.diagnostic(0, len(code), "No pattern matches this line.")


def _explain(vocabulary: Vocabulary, code: str, goal: str) -> Diagnostic:
    if not code:
        return UNMATCHED_LINE.diagnostic(0, 1, "A block needs a title before its `:`.")
    matcher = Matcher(vocabulary, code)
    matcher.parse()
    cheap = matcher.steps <= _MAX_RETRY_STEPS
    if code.startswith(_FOREIGN_COMMENTS) and not matcher.attempts and not matcher.parse():
        mark = next(mark for mark in _FOREIGN_COMMENTS if code.startswith(mark))
        message = f"Skripty's comments start with `#`, not `{mark}`."
        fix = Fix("Change to `#`", (Edit(0, len(mark), "#"),))
        return UNMATCHED_LINE.diagnostic(0, len(mark), message, fixes=(fix,))

    def matches(changed: str) -> bool:
        if not cheap or changed == code:
            return False
        trial = Matcher(vocabulary, changed)
        return bool(trial.whole(goal) or trial.whole(TITLE))

    if mended := next(filter(matches, fix_candidates.retyped(code)), None):
        return _mistyped(code, mended)
    greedy = cheap and matches_with_backtracking(matcher, goal)
    if not greedy and (found := (cheap and sole_mismatch(matcher, goal)) or stray_value(matcher, goal)):
        return found
    # With a space after it, a line that ends in `print` is seen to lack the input.
    failure = furthest(Matcher(vocabulary, code + " "), goal)
    failure = failure._replace(position=min(failure.position, len(code)))
    if unclosed := _unclosed(code, failure):
        return unclosed
    longest = max(matcher.parse(), key=lambda node: node.end, default=None)
    if longest and longest.pattern and failure.position < longest.end < len(code) and longest.type != goal:
        return _overrun(code, longest, goal)
    edit = fix_candidates.respelled(code, failure)
    if edit is None and not failure.position and goal == STATEMENT:
        edit = fix_candidates.respelled(code, furthest(matcher, TITLE))
    if edit is None and not greedy:
        guesses = fix_candidates.guesses(code, failure, goal == TITLE)
        edit = next((guess for guess in guesses if matches(fix_candidates.applied(code, guess))), None)
    if edit is None and not greedy:
        for attempt, node in mismatches(matcher):
            if node.start <= failure.position <= node.end + 1 and not failure.may_end and not failure.texts:
                return mismatch_diagnostic(code, attempt, node)
    message = _stopped(vocabulary, code, failure, goal)
    start = failure.position if failure.position < len(code) else code.rfind(" ") + 1
    end = start + len(fix_candidates.word_at(code, start)) if failure.position < len(code) else len(code)
    if greedy:
        message += (
            " The line fits the patterns if it is grouped another way, but Skripty keeps only the longest "
            "match of each. Put a part of it in a variable first."
        )
    elif edit:
        meant = fix_candidates.applied(code, edit)
        shown = quoted(meant if matches(meant) and len(meant) <= 60 else edit.text, 60)
        fix = Fix(f"Change to {shown}", (edit,))
        return UNMATCHED_LINE.diagnostic(start, end, f"{message} Did you mean {shown}?", fixes=(fix,))
    elif '\\"' in code:
        message += ' Text has no escapes: it ends at the next `"`.'
    elif vocabulary.is_default and not failure.position:
        message += " The vocabulary is Simpleskript, since the project defines none."
    return UNMATCHED_LINE.diagnostic(start, max(end, start + 1), message)


def _mistyped(code: str, mended: str) -> Diagnostic:
    edit = fix_candidates.difference(code, mended)
    start = min(edit.start, len(code) - 1)
    odd = code[start]
    fixes = (Fix(f"Change to {quoted(mended, 60)}", (edit,), safe=True),)
    if odd.isascii() or (odd.isalnum() and mended[start : start + 1] == " "):
        problem = "there is more than one here" if odd == " " else "there is none here"
        problem = "this is another kind of blank" if odd.isspace() and odd != " " else problem
        message = f"The pattern has exactly one space, and {problem}. Did you mean {quoted(mended, 60)}?"
        return UNMATCHED_LINE.diagnostic(start, start + 1, message, fixes=fixes)
    from unicodedata import name

    if odd in "“”„‘":
        called, advice = "curly quote", 'Write a straight `"`.'
    else:
        called = name(odd, "character").lower()
        advice = "Write a plain space." if mended[start : start + 1] == " " else "Delete it."
    message = f"Skripty does not read this {called} (U+{ord(odd):04X}). {advice}"
    return INVALID_TOKEN.diagnostic(start, start + 1, message, fixes=fixes)


def _overrun(code: str, understood: ParseNode, goal: str) -> Diagnostic:
    """The line starts with something whole that is not what the line should be, and goes on after it."""
    start = len(code) - len(code[understood.end :].lstrip())
    head, word = quoted(code[: understood.end], 60), fix_candidates.word_at(code, start)
    if understood.type != TITLE:
        found = (
            "a statement" if understood.type == STATEMENT else f"a value of type {quoted(understood.type)}"
        )
        wanted = "statement" if goal == STATEMENT else "title"
        message = f"{head} is {found}, and no {wanted} goes on from it with {quoted(word)}."
    elif word.startswith(":"):
        message = "A title's `:` must end its line. Put what follows on the next line, indented."
    else:
        message = f"{head} is the title of a block, so Skripty expects `:` after it, not {quoted(word)}."
    return UNMATCHED_LINE.diagnostic(start, start + max(len(word), 1), message)


def _unclosed(code: str, failure: Failure) -> Diagnostic | None:
    start, end = failure.position, len(code)
    closer, kind = {'"': ('"', TEXT), "{": ("}", VARIABLE)}.get(code[start : start + 1], ("", ""))
    if not closer or closer in code[start + 1 :] or not failure.values:
        return None
    at = end if kind == TEXT else start + 1 + len(fix_candidates.word_at(code, start + 1))
    fix = Fix(f"Insert `{closer}`", (Edit(at, at, closer),))
    message = f"This {kind} is never closed. End it with `{closer}` on the same line."
    return UNCLOSED_TEXT.diagnostic(start, end, message, fixes=(fix,))


def _stopped(vocabulary: Vocabulary, code: str, failure: Failure, goal: str) -> str:
    found = quoted(fix_candidates.word_at(code, failure.position) or code[failure.position :])
    if not failure.position:
        kind = "statement" if goal == STATEMENT else "title"
        if goal not in vocabulary.returned_types:
            return f"The vocabulary has no {kind}: no expression returns `{goal}`."
        starts = listed(_named(failure.starts))
        return f"No {kind} starts with {found}." + (f" One can start with {starts}." if starts else "")
    types = dict.fromkeys(name for slot in failure.values if slot.input for name in slot.input.types)
    wanted = _named(failure.texts)
    if types:
        wanted.append("a value" if ANY in types else f"a value of type {type_names(tuple(types))}")
    wanted += ["`:`" if goal == TITLE else "the end of the line"] if failure.may_end else []
    understood = code[: failure.position].rstrip()
    understood = quoted(understood if len(understood) <= 60 else "…" + understood[-58:], 60)
    ending = f"not {found}" if failure.position < len(code) else "but the line ends"
    return f"After {understood}, Skripty expects {listed(wanted) or 'something else'}, {ending}."


def _named(expected: list[ExpectedTexts]) -> list[str]:
    names = list(dict.fromkeys(map(quoted, some_of(expected))))
    return names if len(names) <= MAX_NAMED else [*names[: MAX_NAMED - 1], "other words"]
