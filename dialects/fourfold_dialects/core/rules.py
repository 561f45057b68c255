"""What a rule's page holds, and the rules that several dialects share."""

from fourfold_dialects.core.diagnostics import Diagnostic, Fix, Related, Severity
from fourfold_dialects.core.named_tuple import NamedTuple


class Example(NamedTuple):
    """`bad` gets the rule's finding, and `good` gets neither it nor any error or warning.

    `files` are further files of the project, such as fourfold.toml, as (path, text).
    """

    dialect: str
    bad: str
    good: str
    files: tuple[tuple[str, str], ...] = ()
    path: str = ""  # the file that `bad` and `good` are, where that is no script


class Rule(NamedTuple):
    code: str
    severity: Severity  # the usual one; a failure that the script survives is lowered to info
    summary: str
    explanation: str
    examples: tuple[Example, ...]

    def diagnostic(
        self,
        start: int,
        end: int,
        message: str,
        *,
        severity: Severity | None = None,
        related: tuple[Related, ...] = (),
        fixes: tuple[Fix, ...] = (),
        subject: str = "",
    ) -> Diagnostic:
        """A finding of this rule, by default at the rule's own severity."""
        return Diagnostic(start, end, self.code, message, severity or self.severity, related, fixes, subject)


SYNTAX_ERROR = Rule(
    "syntax-error",
    "error",
    "Code that the language's grammar does not allow.",
    "The message says what was expected. Every block is checked, also one that the interpreter "
    "would read only when it runs it.",
    (Example("s2", "print(1 2);\n", "print(1, 2);\n"),),
)
INVALID_TOKEN = Rule(
    "invalid-token",
    "error",
    "Characters that form no token.",
    "A malformed number, or a character that means nothing here, such as a no-break space or a "
    "curly quote pasted from a word processor.",
    (Example("s2", "print(1x);\n", "print(1);\n"),),
)
UNCLOSED_BLOCK = Rule(
    "unclosed-block",
    "error",
    "An opening bracket with no partner.",
    "It is reported at the opener. Where several could have lost their partner, indentation "
    "tells which one did.",
    (Example("s2", "if(true){\n  print(1);\n", "if(true){\n  print(1);\n}\n"),),
)
UNMATCHED_CLOSER = Rule(
    "unmatched-closer",
    "error",
    "A closing bracket that closes nothing.",
    "Either it is one too many, or its opener is missing or of another kind.",
    (Example("s2", "print(1));\n", "print(1);\n"),),
)
UNCLOSED_TEXT = Rule(
    "unclosed-text",
    "error",
    "A string, heredoc or comment that never ends.",
    "It is reported where it starts, and the lines after it are checked as code.",
    (Example("s2", 'print("hi);\n', 'print("hi");\n'),),
)
UNRESOLVED_NAME = Rule(
    "unresolved-name",
    "warning",
    "A name that nothing declares.",
    "In s2 and whcl, no call path supplies the name, so the lookup fails unless the embedding "
    "program supplies it: list such names under `globals`, or point `hosts` at the program's "
    "source. In Smile the parser refuses the name, so there it is an error.",
    (Example("s2", "const total = 1;\nprint(totl);\n", "const total = 1;\nprint(total);\n"),),
)
SOMETIMES_UNRESOLVED = Rule(
    "sometimes-unresolved",
    "warning",
    "A name that only some call paths supply.",
    "The function finds the name on the call stack when some callers run it, and fails under "
    "others. The finding shows a failing path. Pass the value as an argument, bind it with "
    "`using`, or declare it on that path too.",
    (
        Example(
            "s2",
            "const show = proc(){ print(x) };\nscope { const x = 1; show() };\nshow();\n",
            "const show = proc(x){ print(x) };\nshow(1);\nshow(2);\n",
        ),
    ),
)
ASSIGN_TO_CONST = Rule(
    "assign-to-const",
    "error",
    "A constant is assigned to or unset.",
    "The constant may be a caller's, reached through the call stack. Where only some call paths "
    "reach a constant, the finding is a warning.",
    (Example("s2", "const n = 1;\nn = 2;\n", "var n = 1;\nn = 2;\n"),),
)
REDECLARED_NAME = Rule(
    "redeclared-name",
    "error",
    "A name is declared twice in one scope.",
    "Assign to the variable instead, or give the second one a name or a scope of its own.",
    (Example("s2", "var n = 1;\nvar n = 2;\n", "var n = 1;\nn = 2;\n"),),
)
UNSET_OUTSIDE_SCOPE = Rule(
    "unset-outside-scope",
    "error",
    "A variable is unset outside the scope that declares it.",
    "Unlike reading and assigning, `unset` looks in the current scope alone.",
    (Example("s2", "var n = 1;\nscope { unset n };\n", "var n = 1;\nunset n;\n"),),
)
JUMP_OUTSIDE_LOOP = Rule(
    "jump-outside-loop",
    "error",
    "`break` or `continue` with no loop around it.",
    "Neither reaches a loop in a calling function.",
    (Example("s2", "if(true){ break };\n", "while(true){ break };\n"),),
)
UNKNOWN_MEMBER = Rule(
    "unknown-member",
    "warning",
    "A method or property that the value does not have.",
    "It is reported where none of the values that can reach the place has the member, and the script "
    "fails without it. If the value is not known, it is reported only where nothing in the program, "
    "the builtins or the host defines the name, and it is a likely typo of a name that they do define.",
    (
        Example("s2", "const a = [1];\na.pusj(2);\n", "const a = [1];\na.push(2);\n"),
        Example("whcl", "decl a array\na pusj 2\n", "decl a array\na push 2\n"),
        Example("smile", "1..3 eahc |i| i\n", "1..3 each |i| i\n"),
    ),
)
NOT_CALLABLE = Rule(
    "not-callable",
    "error",
    "A call of something that is not a function.",
    "It is reported where none of the values that can reach the call is a function. In Smile it is a "
    "warning, since errors there are what the parser refuses.",
    (
        Example("s2", "const n = 1;\nprint(n());\n", "const n = 1;\nprint(n);\n"),
        Example("s2", "const C = {};\nnew C();\n", "const C = {__new: proc(){}};\nnew C();\n"),
        Example("smile", "xs = [1 2 3]\n", "xs = [List.of 1 2 3]\n"),
    ),
)
WRONG_ARGUMENTS = Rule(
    "wrong-arguments",
    "error",
    "A call with arguments that the function refuses.",
    "There are too few or too many of them, or one is of a kind that the function does not take. In "
    "Smile it is a warning.",
    (
        Example("s2", "[1].eachIndex(1);\n", "[1].eachIndex(print);\n"),
        Example("smile", "add = |a b| a + b\n[add 1]\n", "add = |a b| a + b\n[add 1 2]\n"),
    ),
)
INVALID_OPERAND = Rule(
    "invalid-operand",
    "error",
    "An operator is given a value that it does not take.",
    "It is reported where the operation fails for all of the values that can reach it. In Smile it is a "
    "warning.",
    (Example("smile", 'x = "n=" + 1\n', 'x = "n={1}"\n'),),
)
AMBIGUOUS_ASSIGNMENT = Rule(
    "ambiguous-assignment",
    "hint",
    "A function assigns to different callers' variables on different call paths.",
    "The function does not declare the name, so it changes whichever variable of that name is "
    "nearest on the call stack. That is legal, and often a forgotten declaration.",
    (
        Example(
            "s2",
            "const reset = proc(){ n = 0 };\nvar n = 1;\nreset();\nscope { var n = 2; reset() };\n",
            "const reset = proc(){ n = 0 };\nvar n = 1;\nreset();\n",
        ),
    ),
)
UNUSED_NAME = Rule(
    "unused-name",
    "hint",
    "A local variable that nothing reads.",
    "A variable that a called function reads through the call stack is used. Parameters, a "
    "file's top-level names and names that start with `_` are never reported.",
    (Example("s2", "scope { var n = 1 };\n", "scope { var n = 1; print(n) };\n"),),
)
MISSING_IMPORT = Rule(
    "missing-import",
    "warning",
    "An imported file cannot be found.",
    "Files are looked for beside the importer, at the project's root and in the folders under "
    "`search-paths`, and never outside the project and those folders.",
    (Example("s2", 'import("lbi.s2");\n', 'import("lib.s2");\n', (("lib.s2", "return 1;\n"),)),),
)
LIMIT_EXCEEDED = Rule(
    "limit-exceeded",
    "warning",
    "The input is beyond one of Fourfold's limits.",
    "The message names the limit. What lies beyond it is not checked.",
    (),
)

RULES = (
    SYNTAX_ERROR,
    INVALID_TOKEN,
    UNCLOSED_BLOCK,
    UNMATCHED_CLOSER,
    UNCLOSED_TEXT,
    UNRESOLVED_NAME,
    SOMETIMES_UNRESOLVED,
    ASSIGN_TO_CONST,
    REDECLARED_NAME,
    UNSET_OUTSIDE_SCOPE,
    JUMP_OUTSIDE_LOOP,
    UNKNOWN_MEMBER,
    NOT_CALLABLE,
    WRONG_ARGUMENTS,
    INVALID_OPERAND,
    AMBIGUOUS_ASSIGNMENT,
    UNUSED_NAME,
    MISSING_IMPORT,
    LIMIT_EXCEEDED,
)
