"""The rules that s2's parser raises."""

from fourfold_dialects.core.rules import Example, Rule

MISSING_SEMICOLON = Rule(
    "missing-semicolon",
    "error",
    "A statement is not ended by `;`.",
    "In s2 the end of a line ends no statement, and neither does the `}` of a function, an object "
    "or a `catch`. Only a statement that starts with `if`, `for`, `foreach`, `while`, `scope` or "
    "`eval` may end with its own block, at the end of a line. Before `return`, `throw` and the "
    "other jumps s2 does not notice, so there the finding is info unless an assignment is lost.",
    (Example("s2", "const f = proc(){}\nf();\n", "const f = proc(){};\nf();\n"),),
)
TRAILING_COMMA = Rule(
    "trailing-comma",
    "error",
    "A list ends in a comma.",
    "s2 allows one only in a list of parameters.",
    (Example("s2", "print([1, 2,]);\n", "print([1, 2]);\n"),),
)
INVALID_ASSIGNMENT = Rule(
    "invalid-assignment",
    "error",
    "Something that is neither a variable nor a property is assigned to or stepped.",
    "An assignment takes everything on its left as its target, so after `&&` or any other "
    "operator it needs parentheses of its own. A target may not stand in parentheses.",
    (Example("s2", "var a = 1;\na && a = 2;\n", "var a = 1;\na && (a = 2);\n"),),
)
RESERVED_WORD = Rule(
    "reserved-word",
    "error",
    "A keyword is declared as a name, or a word that s2 only reserves is used.",
    "Words such as `class`, `delete` and `try` are reserved and do nothing. A name becomes a keyword "
    "once `define` has made it. Any keyword may still be the name of a property.",
    (Example("s2", "const o = {a: 1};\ndelete o.a;\n", "const o = {a: 1};\nunset o.a;\n"),),
)
UNKNOWN_TAG = Rule(
    "unknown-tag",
    "error",
    "`typeinfo` or `pragma` is given a tag that it does not have.",
    "The message names the nearest tag, and completion lists them all.",
    (Example("s2", "print(typeinfo(isstrng 1));\n", "print(typeinfo(isstring 1));\n"),),
)
MIXED_LOGIC = Rule(
    "mixed-logic",
    "hint",
    "`&&` follows `||` without parentheses.",
    "In s2 the two bind equally tightly and group from the left, so `1 || 0 && 0` is false. In C "
    "and JavaScript it is true.",
    (Example("s2", "print(1 || 0 && 0);\n", "print(1 || (0 && 0));\n"),),
)

RULES = (MISSING_SEMICOLON, TRAILING_COMMA, INVALID_ASSIGNMENT, RESERVED_WORD, UNKNOWN_TAG, MIXED_LOGIC)
