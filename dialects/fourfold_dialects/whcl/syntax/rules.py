"""The rules that whcl's parser reports."""

from fourfold_dialects.core.rules import Example, Rule

WRONG_ARGUMENT_COUNT = Rule(
    "wrong-argument-count",
    "error",
    "A builtin command has too few arguments, or too many.",
    "The message shows what the command takes. A command ends with its line, so a block must open on "
    "that line; and `decl`, `set` and `return` take one value, so a call needs `[…]` and a sum `(…)`.",
    (Example("whcl", "decl total 1 + 2\n", "decl total (1 + 2)\n"),),
)
UNKNOWN_FLAG = Rule(
    "unknown-flag",
    "error",
    "A builtin command is given a flag that it does not have.",
    "The message lists the command's flags. To pass a word that starts with a dash as a value, quote it.",
    (Example("whcl", "echo -nonewline hello\n", "echo -n hello\n"),),
)
UNKNOWN_SUBCOMMAND = Rule(
    "unknown-subcommand",
    "error",
    "`info` or `pragma` is given a subcommand that it does not have.",
    "A few are reserved but not implemented, such as `info is-enum`; they fail too.",
    (Example("whcl", "echo [info exists total]\n", "echo [info is-declared total]\n"),),
)
MISPLACED_ELSE = Rule(
    "misplaced-else",
    "error",
    "A line starts with `else`.",
    "`else` is an argument of `if`, and a command ends with its line. On a line of its own, whcl looks "
    "for a command named `else`.",
    (
        Example(
            "whcl",
            "if {true} {\n  echo yes\n}\nelse {\n  echo no\n}\n",
            "if {true} {\n  echo yes\n} else {\n  echo no\n}\n",
        ),
    ),
)
BRACES_MAKE_A_STRING = Rule(
    "braces-make-a-string",
    "warning",
    "`{…}` is a plain string where Tcl would take it for an expression or a list.",
    "`[expr {1 + 2}]` is the string `1 + 2`, and `foreach x {a b}` loops over three characters. "
    "whcl runs both without complaint.",
    (
        Example("whcl", "echo [expr {1 + 2}]\n", "echo (1 + 2)\n"),
        Example("whcl", "foreach n {1 2} {echo $n}\n", "foreach n [array 1 2] {echo $n}\n"),
    ),
)
MISSING_DOLLAR = Rule(
    "missing-dollar",
    "warning",
    "A bare word is tested or looped over, where a variable must have been meant.",
    "Without `$`, a word is a string, and so always true. Only before a key, as in `table.size`, can "
    "the `$` be left out.",
    (
        Example(
            "whcl",
            "decl done false\nif {done} {echo over}\n",
            "decl done false\nif {$done} {echo over}\n",
        ),
    ),
)
ASSIGNMENT_OPERATOR = Rule(
    "assignment-operator",
    "warning",
    "`=`, `+=`, `-=` or `++` follows a name at the start of a command.",
    "whcl has no operators that assign. It takes the name for a command and the operator for its first "
    "argument, which fails unless the name is a proc's.",
    (Example("whcl", "decl total 0\ntotal = 5\n", "decl total 0\nset total 5\n"),),
)
IGNORED_WORDS = Rule(
    "ignored-words",
    "warning",
    "Words that whcl passes over in silence.",
    "`eval` takes one value, an object's keys and values end at a `;`, `decl` drops the keys after a "
    "name, and nothing after the block of `else` or `object` is looked at.",
    (Example("whcl", "decl size object {w 1; h 2}\n", "decl size object {w 1 h 2}\n"),),
)
NO_SUBSTITUTION = Rule(
    "no-substitution",
    "hint",
    "`echo` is given a string with a `$name` in it.",
    "Unlike Tcl, whcl substitutes nothing in a string. Pass the variable as an argument of its own, or "
    "use single quotes to show that the text is meant as it stands.",
    (Example("whcl", 'decl who you\necho "Hello $who"\n', 'decl who you\necho "Hello" $who\n'),),
)
AND_BEFORE_OR = Rule(
    "and-before-or",
    "hint",
    "`||` follows `&&` with no parentheses to group them.",
    "When `&&` finds its left side false, whcl skips the whole rest of the expression. So "
    "`a && b || c` means `a && (b || c)`, unlike in Tcl and C.",
    (Example("whcl", "decl n 0\necho ($n && 1 || 2)\n", "decl n 0\necho (($n && 1) || 2)\n"),),
)
COMMENT_AS_ARGUMENTS = Rule(
    "comment-as-arguments",
    "warning",
    "A `#` follows a command on its line, where it starts no comment.",
    "As in Tcl, `#` starts a comment only where a command could start. Anywhere else, it and the words "
    "after it are passed as arguments, and most procs and methods take them without complaint. To pass a "
    "`#` on purpose, quote it.",
    (Example("whcl", "decl a array\na push 1 # the first\n", "decl a array\na push 1 ;# the first\n"),),
)
MISSING_SEPARATOR = Rule(
    "missing-separator",
    "warning",
    "A file's name is joined to `__FILEDIR` without a `/`.",
    "whcl's `__FILEDIR` has no slash at its end, unlike that of s2. For `./main.whcl` it is `.`, so "
    "joining `data.txt` to it gives `.data.txt`.",
    (Example("whcl", 'echo [concat __FILEDIR "data.txt"]\n', 'echo [concat __FILEDIR "/data.txt"]\n'),),
)
