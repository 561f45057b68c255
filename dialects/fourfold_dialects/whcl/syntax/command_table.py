"""The signatures of the builtin commands. Checking, hover, signature help and completion all read them."""

from enum import StrEnum
from typing import Final

from fourfold_dialects.core.named_tuple import NamedTuple


class WordRole(StrEnum):
    """What a command takes a word for. Each value is the wording that messages use for the role."""

    CODE = "a `{…}` block of commands"
    TEST = "a condition in `{…}`"
    CONDITION = "a condition in `{…}`, `(…)` or `[…]`"
    EXPRESSION = "an expression"
    DATA = "a list in brackets"
    NEW_NAME = "a plain name"
    TARGET = "a variable's name or a property"
    VALUE = "a value"
    TAIL = "a value, or a builtin command with its arguments"
    KEYWORD = "a keyword"
    SUBCOMMAND = "a subcommand"
    # Further roles of words.
    CALLEE = "a command"
    KEY = "a key"


# Looking a member up on its enum is slow in Python 3.11, so the parser uses these constants.
CODE: Final = WordRole.CODE
TEST: Final = WordRole.TEST
CONDITION: Final = WordRole.CONDITION
EXPRESSION: Final = WordRole.EXPRESSION
DATA: Final = WordRole.DATA
NEW_NAME: Final = WordRole.NEW_NAME
TARGET: Final = WordRole.TARGET
VALUE: Final = WordRole.VALUE
TAIL: Final = WordRole.TAIL
KEYWORD: Final = WordRole.KEYWORD
SUBCOMMAND: Final = WordRole.SUBCOMMAND
CALLEE: Final = WordRole.CALLEE
KEY: Final = WordRole.KEY

# The interpreter collects a command's words in an array of this size.
MAX_WORDS: Final = 63


class Parameter(NamedTuple):
    """A label in `[…]` may be left out, and one with `...` may be repeated."""

    label: str
    role: WordRole

    @property
    def is_optional(self) -> bool:
        return self.label[0] == "["

    @property
    def takes_the_rest(self) -> bool:
        return "..." in self.label or self.role is TAIL


class Command:
    """`ignores_rest`: the interpreter passes over surplus arguments without a word."""

    __slots__ = ("flags", "ignores_rest", "max_count", "meaning", "min_count", "parameters")

    def __init__(
        self, meaning: str, *parameters: tuple[str, WordRole], flags: str = "", ignores_rest: bool = False
    ) -> None:
        self.meaning = meaning
        self.parameters = [Parameter(*parameter) for parameter in parameters]
        self.flags = flags.split()
        self.ignores_rest = ignores_rest
        self.min_count = sum(not parameter.is_optional for parameter in self.parameters)
        is_open = any(parameter.takes_the_rest for parameter in self.parameters)
        self.max_count = None if is_open else len(self.parameters)

    def labels(self) -> list[str]:
        return [*(f"[{flag}]" for flag in self.flags), *(parameter.label for parameter in self.parameters)]

    def align(self, count: int) -> list[Parameter]:
        """The parameter that each of `count` arguments after the flags stands for; none for a surplus one."""
        spare, aligned = count - self.min_count, list[Parameter]()
        for parameter in self.parameters:
            if not parameter.is_optional or spare > 0:
                aligned.append(parameter)
                if parameter.is_optional:
                    spare -= 1
        if aligned and self.max_count is None:
            aligned += aligned[-1:] * (count - len(aligned))
        return aligned[:count]


def usage(name: str) -> str:
    return " ".join([name, *COMMANDS[name].labels()])


_BODY = ("{body}", CODE)
_CONDITION = ("{condition}", CONDITION)
_STEP = (("name", TARGET), ("[amount]", VALUE))

COMMANDS: Final = {
    "__debug": Command("Runs the block in a new scope, but only while debugging is switched on.", _BODY),
    "affirm": Command(
        "Throws an exception unless the expression is true. A lone `{…}` is run as commands.",
        ("expression...", EXPRESSION),
    ),
    "alias": Command(
        "Makes a reference: reading or setting whatever holds it reads or sets the original.",
        ("name", TARGET),
        ("[interceptor]", TAIL),
        flags="-ro -weak",
    ),
    "array": Command(
        "Makes an array. Among its entries `(…)` is another array, and `{…}` an object.",
        ("[entry...]", VALUE),
    ),
    "assert": Command(
        "Ends the script unless the expression is true; no `catch` stops that. "
        "A lone `{…}` is run as commands.",
        ("expression...", EXPRESSION),
    ),
    "break": Command("Leaves the innermost loop, whose result becomes the value.", ("[value]", TAIL)),
    "catch": Command(
        "Runs the block, and gives the exception that it threw, or `undefined`. "
        "The name is declared with that.",
        ("[name]", TARGET),
        _BODY,
        flags="-noscope",
    ),
    "concat": Command("Joins the values into one string, with nothing between them.", ("value...", VALUE)),
    "const": Command("Declares a constant in the current scope.", ("name", NEW_NAME), ("value", TAIL)),
    "continue": Command("Starts the next round of the innermost loop."),
    "decl": Command(
        "Declares a variable in the current scope. `decl {name value ...}` declares several.",
        ("name", NEW_NAME),
        ("[value]", TAIL),
        flags="-const",
    ),
    "decr": Command("Subtracts 1, or the amount, from a variable or property, and gives the result.", *_STEP),
    "define": Command("Reserved, but not implemented by whcl.", ("name", NEW_NAME), ("value", VALUE)),
    "do": Command(
        "Runs the body, and again for as long as the condition is true.",
        _BODY,
        ("while", KEYWORD),
        _CONDITION,
    ),
    "echo": Command(
        "Prints the values. `-n` leaves out the final newline, and `-s` the spaces between them.",
        ("[value...]", VALUE),
        flags="-n -s",
    ),
    "eval": Command(
        "Runs a block in the current scope, or gives a value. After `->`, a string or a script is run too.",
        ("[->]", KEYWORD),
        ("value", VALUE),
        flags="-scope",
        ignores_rest=True,
    ),
    "exception": Command("Makes an exception without throwing it.", ("[code]", VALUE), ("message", TAIL)),
    "exit": Command("Ends the interpreter with the value as its result.", ("[value]", VALUE)),
    "expr": Command(
        "Works out an expression. Unlike in Tcl, `{…}` in it is a string.", ("expression...", EXPRESSION)
    ),
    "for": Command(
        "Loops as in C. What the first block declares lasts for the whole loop.",
        ("{start}", CODE),
        ("{condition}", TEST),
        ("{step}", CODE),
        _BODY,
    ),
    "foreach": Command(
        "Loops over an array's entries, a string's characters or an object's properties. "
        "With one name, an object gives its keys.",
        ("[key]", NEW_NAME),
        ("name", NEW_NAME),
        ("items", VALUE),
        _BODY,
        flags="-props",
    ),
    "if": Command(
        "Runs the first block whose condition is true, in a new scope. Gives whether any was.",
        _CONDITION,
        _BODY,
        ("[else ...]", KEYWORD),
    ),
    "incr": Command("Adds 1, or the amount, to a variable or property, and gives the result.", *_STEP),
    "info": Command(
        "Answers a question about a value or a name.", ("question", SUBCOMMAND), ("[subject]", VALUE)
    ),
    "new": Command(
        "Constructs an object with a proc, or with a class's `__new`. "
        "With `-post`, a final block then runs with the object as `this`.",
        ("class", CALLEE),
        ("[argument...]", VALUE),
        flags="-post",
    ),
    "object": Command(
        "Makes an object from keys and values, which may stand in one `{…}`. "
        "With `-scope` or `-this` that block is run, and what it declares becomes the properties.",
        ("[key value...]", DATA),
        flags="-scope -this",
    ),
    "pragma": Command(
        "Inspects or tunes the interpreter.", ("subcommand", SUBCOMMAND), ("[argument...]", VALUE)
    ),
    "proc": Command(
        "Makes a function. It sees its own names and the global scope; `using` binds more, "
        "and `-xsym` lets it see its callers' names.",
        ("[name]", NEW_NAME),
        ("{parameters}", DATA),
        _BODY,
        ("[using {name value ...}]", KEYWORD),
        flags="-global -local -anon -xsym",
    ),
    "return": Command("Leaves the proc or the script, with the value as its result.", ("[value]", TAIL)),
    "set": Command(
        "Assigns to a declared variable, or to a property. `-const` makes a property constant.",
        ("name", TARGET),
        ("value", TAIL),
        flags="-const",
    ),
    "throw": Command("Throws the value, wrapped in an exception unless it is one.", ("value", TAIL)),
    "unset": Command("Removes properties, or variables of the current scope.", ("name...", TARGET)),
    "while": Command("Runs the body for as long as the condition is true.", _CONDITION, _BODY),
    "with": Command(
        "Runs the block in a new scope, in which `.name` means a property of the value.",
        ("value", VALUE),
        _BODY,
    ),
}

# What `whcl.install-api` offers in every build, and the compiled modules that a build may add.
APIS: Final = ("fs", "json", "math", "ob", "os", "PathFinder", "require", "Script", "time", "tmpl")
MODULES: Final = ("cgi", "popen2", "regex-posix", "sample", "sample_script", "sqlite3")

_TYPES = ("array", "buffer", "exception", "function", "hash", "native", "object")
# The questions of `info`, and what each takes; None is nothing.
QUESTIONS: Final[dict[str, WordRole | None]] = {
    **dict.fromkeys([f"{verb}-{name}" for verb in ("is", "has") for name in _TYPES], VALUE),
    **dict.fromkeys(["is-bool", "is-container", "is-double", "is-integer", "is-list", "is-number"], VALUE),
    **dict.fromkeys(["is-numeric", "is-string", "is-tuple", "is-unique", "has-prototype"], VALUE),
    **dict.fromkeys(["is-iterating", "is-iterating-list", "is-iterating-props", "ref-count"], VALUE),
    **dict.fromkeys(["may-iterate", "may-iterate-list", "may-iterate-props", "type-name"], VALUE),
    "is-declared": NEW_NAME,
    "is-local": NEW_NAME,
    "is-newing": None,
}
UNIMPLEMENTED_QUESTIONS: Final = frozenset({"can-new", "has-enum", "is-derefable", "is-enum"})

# The subcommands of `pragma`: their flags, and how many other arguments they take at most.
PRAGMAS: Final[dict[str, tuple[list[str], int]]] = {
    "__debug": ([], 1),
    "dump-tokens": (["-v", "-eof", "-m", "-f"], MAX_WORDS),
    "memory-metrics": ([], MAX_WORDS),
    "trace-assert": ([], 1),
    "vacuum": (["-r"], 0),
}
