"""The rules that only Skripty has."""

from fourfold_dialects.core.rules import Example, Rule

_BLOCK = 'if "a" is "b":\n    print "same"\n    crash\n'

_TOML = '[[skripty.expression]]\npattern = "greet {0}"\ninputs = ["text"]\nreturns = "void"\n'
_PATTERN = '@Pattern("greet {0}")\n'
_JAVA = '@Inputs({"text"})\n@Returns("void")\n' + _PATTERN + "class Greet {}\n"


def _toml(bad: str) -> tuple[Example]:
    return (Example("skripty", bad, _TOML, path="fourfold.toml"),)


def _java(bad: str, good: str = _JAVA) -> tuple[Example]:
    return (Example("skripty", bad, good, path="Greet.java"),)


def _second_class(pattern: str) -> str:
    return f"{_JAVA}\n" + _JAVA.replace("greet {0}", pattern).replace("Greet", "Warmly")


RULES = (
    Rule(
        "unmatched-line",
        "error",
        "A line that no pattern of the vocabulary matches.",
        "The message comes from the parse that got furthest: what was understood, and what could come next. "
        "Patterns match to the letter, so capitals and a second space count.",
        (Example("skripty", 'prnt "hello"\n', 'print "hello"\n'),),
    ),
    Rule(
        "type-mismatch",
        "error",
        "A value whose type its place does not accept.",
        "Skripty converts nothing: an input takes only the types that it lists, a statement must return "
        "`void`, and a title `scope_entry`.",
        (Example("skripty", "set {now} to current time\n", "set {now} to runner state\n"),),
    ),
    Rule(
        "missing-colon",
        "error",
        "A block's title without its `:`.",
        "Skripty takes a line for a title only if it ends with a colon.",
        (Example("skripty", _BLOCK.replace(":", ""), _BLOCK),),
    ),
    Rule(
        "empty-block",
        "error",
        "A title with no line under it.",
        "A block needs at least one line of code that is indented deeper than its title. A comment is not "
        "enough.",
        (Example("skripty", 'if "a" is "b":\ncrash\n', 'if "a" is "b":\n    crash\n'),),
    ),
    Rule(
        "mixed-indentation",
        "error",
        "Tabs and spaces are mixed in the indentation.",
        "One line cannot have both, even a blank line or a comment. A block must use the same kind as its "
        "title.",
        (Example("skripty", _BLOCK.replace("    crash", "  \tcrash"), _BLOCK),),
    ),
    Rule(
        "uneven-indentation",
        "error",
        "A line that lines up with no open block.",
        "The first line of a block sets the indentation of all its lines.",
        (Example("skripty", _BLOCK.replace("    crash", "   crash"), _BLOCK),),
    ),
    Rule(
        "ignored-title-text",
        "warning",
        "Text after a complete title.",
        "Skripty loads the script and drops the text, so the block runs on another condition than it seems "
        "to.",
        (Example("skripty", _BLOCK.replace(":", ' or "c":'), _BLOCK),),
    ),
    Rule(
        "unset-variable",
        "info",
        "A Skripty variable that is read, and that no line sets.",
        "A statement or title sets a variable where its input takes `variable` and no other type. List the "
        "variables that the host application sets under `globals`.",
        (Example("skripty", 'set {name} to "Ada"\nprint {nmae}\n', 'set {name} to "Ada"\nprint {name}\n'),),
    ),
    Rule(
        "minecraft-skript",
        "info",
        "A file in Minecraft's Skript, which is another language.",
        "Both languages use the extension `.sk`. A file whose top level holds Skript's events, commands or "
        "options, and nothing that the vocabulary knows, gets this notice and no other finding.",
        (Example("skripty", 'on join:\n    send "Welcome" to player\n', 'print "Welcome"\n'),),
    ),
    Rule(
        "invalid-pattern",
        "error",
        "A definition that Skripty refuses to register.",
        "It is reported in the Java class or in fourfold.toml. `greet {1}` with a single input is out of "
        "range; write `greet {0}`. Each required input stands once in a pattern, optional inputs come "
        "last, and one of the first two parts is literal text. A literal's regular expression must "
        "compile.",
        _toml(_TOML.replace("{0}", "{1}")),
    ),
    Rule(
        "unreachable-pattern",
        "warning",
        "A pattern that no line can match.",
        "It is reported where the pattern is defined. An input takes only types that nothing gives, as in "
        "`wait {0}` for a `number` with no literal for numbers; or the text holds a `#`, or a statement ends "
        "with a space or a colon. A value that no input takes gets a hint.",
        _toml(_TOML.replace("text", "txet")),
    ),
    Rule(
        "duplicate-pattern",
        "warning",
        "A pattern that repeats an earlier one.",
        "It is reported at the later definition, which is never chosen. The same text may be defined again "
        "for other input types or another return type.",
        _toml(f"{_TOML}\n{_TOML}"),
    ),
    Rule(
        "repeated-pattern",
        "hint",
        "A Java class with several `@Pattern` annotations.",
        "Java wraps them in `@Patterns`, which Skripty does not look for, so it drops the expression "
        "unless the host registers the patterns itself. Fourfold reads them all.",
        _java(_JAVA.replace(_PATTERN, _PATTERN + '@Pattern("hail {0}")\n')),
    ),
    Rule(
        "shadowed-pattern",
        "hint",
        "Two Java classes whose patterns have the same first literal.",
        "Of `give {0}` and `give {0} to {1}`, Skripty's look-up finds only the one that is registered "
        "first. Fourfold reads both. Let their first literals differ, or register them in different layers.",
        _java(_second_class("greet {0} warmly"), _second_class("warmly greet {0}")),
    ),
    Rule(
        "incomplete-expression",
        "info",
        "A Java class from which only part of an expression can be read.",
        "It lacks `@Pattern`, `@Inputs` or `@Returns`, or an argument is a constant of another file. An "
        "unknown type lets any value through. An unknown pattern can be declared in fourfold.toml.",
        _java(_JAVA.replace('@Returns("void")\n', "")),
    ),
)
