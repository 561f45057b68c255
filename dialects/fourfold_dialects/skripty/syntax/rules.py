"""The rules that the section parser raises."""

from fourfold_dialects.core.rules import Example, Rule
from fourfold_dialects.skripty.syntax.rule_examples import BLOCK

EMPTY_BLOCK = Rule(
    "empty-block",
    "error",
    "A title with no line under it.",
    "A block needs at least one line of code that is indented deeper than its title. A comment is not "
    "enough.",
    (Example("skripty", 'if "a" is "b":\ncrash\n', 'if "a" is "b":\n    crash\n'),),
)
MIXED_INDENTATION = Rule(
    "mixed-indentation",
    "error",
    "Tabs and spaces are mixed in the indentation.",
    "One line cannot have both, even a blank line or a comment. A block must use the same kind as its title.",
    (Example("skripty", BLOCK.replace("    crash", "  \tcrash"), BLOCK),),
)
UNEVEN_INDENTATION = Rule(
    "uneven-indentation",
    "error",
    "A line that lines up with no open block.",
    "The first line of a block sets the indentation of all its lines.",
    (Example("skripty", BLOCK.replace("    crash", "   crash"), BLOCK),),
)
