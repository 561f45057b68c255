"""Values of the wrong type: in an input, or as a whole line."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, quoted
from fourfold_dialects.core.rules import Example, Rule
from fourfold_dialects.skripty.syntax.matcher import Attempt, Matcher, ParseNode
from fourfold_dialects.skripty.syntax.vocabulary.patterns import ANY, STATEMENT, TITLE, type_names

TYPE_MISMATCH = Rule(
    "type-mismatch",
    "error",
    "A value whose type its place does not accept.",
    "Skripty converts nothing: an input takes only the types that it lists, a statement must return "
    "`void`, and a title `scope_entry`.",
    (Example("skripty", "set {now} to current time\n", "set {now} to runner state\n"),),
)

_MAX_TRIALS = 12
_Mismatch = tuple[Attempt, ParseNode]


def mismatches(matcher: Matcher) -> list[_Mismatch]:
    """The nodes that an input refused for their type alone, those that reach furthest first."""
    return sorted(_mismatches(matcher), key=_reach, reverse=True)


def _reach(mismatch: _Mismatch) -> tuple[int, int]:
    (pattern, index, _), node = mismatch
    return node.end + len(pattern.texts[index + 1]), node.start


def _mismatches(matcher: Matcher) -> Iterator[_Mismatch]:
    code = matcher.code
    for attempt in matcher.attempts:
        pattern, index, position = attempt
        for node in matcher.nodes[position]:
            if node.type not in pattern.accepted[index] and code.startswith(
                pattern.texts[index + 1], node.end
            ):
                yield attempt, node
    for position, nodes in matcher.nodes.items():
        for node in nodes:
            for pattern in matcher.vocabulary.by_second.at(code, node.end):
                if node.type not in pattern.accepted[0]:
                    yield (pattern, 0, position), node


def sole_mismatch(matcher: Matcher, goal: str) -> Diagnostic | None:
    """The one input that is in the way: the line matches once that input takes what it got."""
    for attempt, node in mismatches(matcher)[:_MAX_TRIALS]:
        pattern, index, _ = attempt
        whole = Matcher(matcher.vocabulary, matcher.code, (attempt, node.type)).whole(goal)
        for parent in whole.walk() if whole else ():
            if parent.pattern is pattern and parent.inputs[index].type not in pattern.accepted[index]:
                return mismatch_diagnostic(matcher.code, attempt, parent.inputs[index])
    return None


def mismatch_diagnostic(code: str, attempt: Attempt, node: ParseNode) -> Diagnostic:
    pattern, index, _ = attempt
    wanted = pattern.inputs[index]
    message = (
        f"Input `{{{wanted.number}}}` of {quoted(pattern.written.text, 60)} "
        f"takes {'any value' if ANY in wanted.types else type_names(wanted.types)}, "
        f"but {quoted(code[node.start : node.end])} is {_kind(node.type)}."
    )
    return TYPE_MISMATCH.diagnostic(node.start, node.end, message)


def stray_value(matcher: Matcher, goal: str) -> Diagnostic | None:
    """A line that is all one value."""
    for node in matcher.parse():
        if node.end == len(matcher.code):
            needed = (
                "A title must return `scope_entry`" if goal == TITLE else "A statement must return `void`"
            )
            message = f"{needed}, but {quoted(matcher.code)} is {_kind(node.type)}."
            return TYPE_MISMATCH.diagnostic(0, node.end, f"{message} Use it as an input of one.")
    return None


def _kind(name: str) -> str:
    special = {STATEMENT: "a statement, of type `void`", TITLE: "a block's title, which is never an input"}
    return special.get(name, f"of type `{name}`")
