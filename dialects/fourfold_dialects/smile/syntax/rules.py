"""The lint rules that Smile's parser raises, besides the shared ones."""

from fourfold_dialects.core.rules import Example, Rule

_REPEAT = "#syntax STMT: [repeat [EXPR n] times [STMT body]] => `[[(1).range-to @n].each [$fn [] @body]]\n"
_GREET = "#syntax STMT: [greet [EXPR who]] => `[List.of @who]\n"
_HEX = "#loanword hex: #/[0-9a-f]+/ => `[Integer.parse @$0]\n"

VARIABLE_READ_AS_OPERATOR = Rule(
    "variable-read-as-operator",
    "warning",
    "An undeclared name that parses as an operator, but looks like a variable.",
    "Smile reads any undeclared name as an operator. `cuont + 1` therefore parses, as two unary "
    "operators on the 1, and fails only when it runs. So does a call to a function declared later.",
    (Example("smile", "count = 1\ntotal = cuont + 1\n", "count = 1\ntotal = count + 1\n"),),
)
INCOMPLETE_SYNTAX = Rule(
    "incomplete-syntax",
    "error",
    "Code that matches only the start of a syntax rule, or does not match a loanword.",
    "Rules are LL(1): once its first word matches, Smile follows a rule and does not go back. The "
    "message says what the rule expected next, and the finding links to the rule.",
    (Example("smile", _REPEAT + "repeat 3 { 1 }\n", _REPEAT + "repeat 3 times { 1 }\n"),),
)
INVALID_SYNTAX_RULE = Rule(
    "invalid-syntax-rule",
    "error",
    "A `#syntax` or `#loanword` rule that is ill-formed.",
    "A class of your own needs a hyphen in its name, most patterns must start with a word, and a "
    "template can only insert slots and build lists. Smile finds some errors of a template only when the "
    "rule is used; the finding then stands at the rule and links to the use.",
    (Example("smile", _GREET.replace("STMT", "STATEMENT"), _GREET),),
)
SYNTAX_RULE_CONFLICT = Rule(
    "syntax-rule-conflict",
    "error",
    "Syntax rules that one token cannot tell apart.",
    "Smile refuses a repeated pattern at once. It accepts rules that are ambiguous or left-recursive, "
    "and fails where they are used, so there the rule itself gets a warning and the use an error.",
    (Example("smile", _GREET + _GREET, _GREET),),
)
INEFFECTIVE_SYNTAX_RULE = Rule(
    "ineffective-syntax-rule",
    "warning",
    "A syntax rule that Smile accepts, but whose expansion never reaches the program.",
    "Smile never applies a rule of the class `TERM` or `PREFIXEXPR`. It drops the expansion of an infix "
    "rule, one that starts with an operand. Start the pattern with a word, in a class such as `EXPR`.",
    (Example("smile", "#syntax TERM: [pi] => 3.14\n", "#syntax EXPR: [pi] => 3.14\n"),),
)
UNKNOWN_LOANWORD = Rule(
    "unknown-loanword",
    "error",
    "A `#word` that no `#loanword` rule defines.",
    "A loanword holds from its definition to the end of its scope. `#include` brings in no loanwords.",
    (Example("smile", _HEX + "n = #hexa ff\n", _HEX + "n = #hex ff\n"),),
)
INVALID_REGEX = Rule(
    "invalid-regex",
    "error",
    "A regular expression that does not compile.",
    "Smile compiles each `#/pattern/flags` while it reads the file.",
    (Example("smile", "digits = #/[0-9+/\n", "digits = #/[0-9]+/\n"),),
)
NOT_IMPLEMENTED = Rule(
    "not-implemented",
    "error",
    "Something that Smile's documents name, but that its implementation refuses.",
    "These are `#json`, `#xml`, `#html` and `#macro`, typed parameters, Real128 literals, and the `when` "
    "clauses of `[$till]`. The `~==` family of comparisons parses as other operators, so it gets a "
    "warning. So do `try ... catch` and an unquoted `a ## b`, which Smile parses but cannot compile.",
    (Example("smile", "twice = |Integer: n| n * 2\n", "twice = |n| n * 2\n"),),
)
INCLUDE_CYCLE = Rule(
    "include-cycle",
    "error",
    "A file that includes itself, directly or through others.",
    "Smile reads an included file before it goes on, so it would never finish. Move what both files need "
    "into a third.",
    (
        Example(
            "smile",
            '#include "a.sm"\n',
            '#include "b.sm"\n',
            (("a.sm", '#include "main.sm"\n'), ("b.sm", "b = 1\n")),
        ),
    ),
)
BROKEN_INCLUDE = Rule(
    "broken-include",
    "error",
    "An included file that has errors.",
    "Smile refuses to load such a file. The errors themselves are reported in that file.",
    (
        Example(
            "smile", '#include "a.sm"\n', '#include "b.sm"\n', (("a.sm", "a = (1\n"), ("b.sm", "b = 1\n"))
        ),
    ),
)
