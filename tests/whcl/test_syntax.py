"""Each script in WORKING runs in whclsh, and each with an error in FAULTY fails there."""

from contextlib import nullcontext

import pytest

from fourfold.ide.edits import apply
from tests.support.projects import analyse, codes
from tests.support.stack import LINKS, stack_shorter_than_the_chain
from tests.whcl.sample import SAMPLE

WORKING = [
    SAMPLE,
    SAMPLE.replace("\n", "\r\n"),
    "\ufeffecho 1",
    "echo 0 -1 +2 0x_f 0o17 0b1_0 1_000 0.5 10.25",
    "echo {puts $nothing; 1 + + [no such command]}",
    "echo {1) first 2] second}",
    "echo <<<:'T' { 'T' {{{ ' }}} \"{\" // {",
    "echo [\n  concat a\n  b\n] (\n1 +\n2)",
    "echo # b",
    "decl x-1 1; echo $x-1 ($x-1 - 1)",
    "decl é😀 1; echo $é😀",
    "decl a array 1 2; echo a.0 a[1] a.(0) $a[[expr 1]] 0[to-string]",
    "decl {a 1 b $a}; echo $b",
    "decl a 1; set 'a' 2; unset a; decl a 3",
    "if {1} [echo 1]",
    "echo (! !1) (- - 1) (1<<2>>1) (~0 & 3 | 4 ^ 1)",
    "echo [expr {a b} == 'a b']",
    "decl a while {1} {break concat a b}",
    "proc f {-x -y a {b $a}} {return $b}; f -x 1",
    "decl f proc g {} {return $g}; f",
    "eval [proc -local f {} {}]; f",
    "decl o object -this {set this.n 1; incr n}",
    "decl o object a 1; with $o {with .a {echo ..a}}",
    "catch -noscope {decl a 1}; echo $a",
    "if {[decl a 1]} {echo $a}",
    "pragma dump-tokens -v $nothing",
]

FAULTY = [
    ("echo 1x", "invalid-token", "is not a number"),
    ("echo 017", "invalid-token", "`0o`"),
    ("echo {a \\ b}", "invalid-token", "backslash"),
    ("echo {`}", "invalid-token", "means nothing"),
    ("echo {$}", "invalid-token", "must be followed"),
    ("echo {$a,}", "invalid-token", "cannot touch"),
    ("echo $a(1)", "invalid-token", "`$a[key]`"),
    ("echo <<< a", "invalid-token", "heredoc needs"),
    ("echo {don't}", "unclosed-text", "string"),
    ("echo <<<END a", "unclosed-text", "heredoc"),
    ("echo 1 /* a", "unclosed-text", "comment"),
    ("echo [concat a\necho 2", "unclosed-block", "`]`"),
    ("echo (1 })", "unmatched-closer", "closes nothing"),
    ("echo {[]}", "syntax-error", "empty"),
    ("echo [concat a; concat b]", "syntax-error", "one command"),
    ("echo {the end.}", "syntax-error", "after the `.`"),
    ("echo (1).a", "syntax-error", "cannot follow"),
    ("echo array.a", "syntax-error", "has no properties"),
    ("echo whcl.1.2", "syntax-error", "no decimal integer"),
    ("echo (!!1)", "syntax-error", "need a space"),
    ("echo whcl[a b]", "syntax-error", "one key"),
    ("echo .a", "syntax-error", "no `with`"),
    ("with $whcl {proc f {} {echo .a}; f}", "syntax-error", "no `with`"),
    ("with $whcl {echo ..a}", "syntax-error", "2 dots"),
    ("echo (1 2)", "syntax-error", "Expected an operator"),
    ("echo (1 +)", "syntax-error", "after it"),
    ("echo (* 1)", "syntax-error", "cannot start"),
    ("echo (1 ? 2 : 3)", "syntax-error", "no `? :`"),
    ("echo (abs(1))", "syntax-error", "`whcl.math`"),
    ("echo (0 || info is-array 1)", "syntax-error", "`[info …]`"),
    ("while {0;} {}", "syntax-error", "no `;`"),
    ("concat @whcl", "syntax-error", "expands only"),
    ("1 + 2", "syntax-error", "Expected a command"),
    ("[echo 1]", "syntax-error", "cannot start with `[`"),
    ("eval {# note}", "syntax-error", "starts a comment only"),
    ("decl array 1", "syntax-error", "builtin command"),
    ("decl a 1; set -const a 2", "syntax-error", "for properties"),
    ("decl a object b", "syntax-error", "in pairs"),
    ("decl a object {b: 1}", "syntax-error", "in pairs"),
    ("proc {} {}", "syntax-error", "needs a name"),
    ("proc f {a, b} {}; f", "syntax-error", "spaces alone"),
    ("proc f {{a 1 2}} {}; f", "syntax-error", "one word"),
    ("proc f {} {echo $a} usng {a 1}; f", "syntax-error", "Only `using`"),
    ("decl f proc -global g {} {}", "syntax-error", "`-global`"),
    ("do {} until {1}", "syntax-error", "Expected `while`"),
    ("for {} (0) {} {}", "syntax-error", "a condition in `{…}`"),
    ("new 1", "syntax-error", "a proc or a class"),
    ("define a 1", "syntax-error", "not implemented"),
    ("while {1} {proc f {} {break}; f}", "jump-outside-loop", "no loop"),
    ("while {0}", "wrong-argument-count", "open on the line"),
    ("decl a 1 + 2", "wrong-argument-count", "`(…)`"),
    ("decl a = 1", "wrong-argument-count", "no `=`"),
    ("decl a 1 # note", "wrong-argument-count", "starts a comment only"),
    ("decl -const a", "wrong-argument-count", "needs a value"),
    ("decl a 1; incr a 1 2", "wrong-argument-count", "too many"),
    ("info is-array", "wrong-argument-count", "needs a value"),
    ("echo" + " 1" * 63, "wrong-argument-count", "63 words"),
    ("decl -global a 1", "unknown-flag", "whcl.client"),
    ("pragma dump-tokens -x", "unknown-flag", "`-eof`"),
    ("info is-enum 1", "unknown-subcommand", "not implemented"),
    ("pragma vacum", "unknown-subcommand", "`vacuum`"),
    ("eval 1 2", "ignored-words", "ignores"),
    ("if {0} {} else {} {}", "ignored-words", "ignores"),
]

FIXED = [
    ("decl n 0; n = 5", "decl n 0; set n 5"),
    ("decl n 0; $n += 5", "decl n 0; incr n 5"),
    ("decl n 0; n++", "decl n 0; incr n"),
    ("print hello", "echo hello"),
    ("echo (1 or 0)", "echo (1 || 0)"),
    ("set n 1", "decl n 1"),
    ("puts 1", "echo 1"),
    ("decl n 1; set $n 2", "decl n 1; set n 2"),
    ("decl n 1; echo ${n}", "decl n 1; echo $n"),
    ("echo [expr {1 + 2}]", "echo [expr (1 + 2)]"),
    ("assert {1 == 1}", "assert (1 == 1)"),
    ("echo (1+2)", "echo (1+ 2)"),
    ("echo (1 === 1)", "echo (1 == 1)"),
    ("echo (a eq b)", "echo (a == b)"),
    ("decl a array {b 1}; echo a.0.b", "decl a array {b 1}; echo a[0].b"),
    ("echo -nonewline a", "echo -n a"),
    ("if {1} {\n}\n  else {}", "if {1} {\n} else {}"),
    ("if {0} {}\nelseif {1} {}", "if {0} {} else if {1} {}"),
    ("if {0} {} elseif {1} {}", "if {0} {} else if {1} {}"),
    ("foreach n {1 2} {echo $n}", "foreach n [array 1 2] {echo $n}"),
    ("decl a array; foreach n a {echo $n}", "decl a array; foreach n $a {echo $n}"),
    ("proc f {} {}; proc g {} {f}; g", "proc f {} {}; proc g {} {f} using {f $f}; g"),
    ("proc g {} {f}; proc f {} {}; g", "proc g {} {f}; proc -global f {} {}; g"),
    (
        "decl n 1; proc g {} {incr n} using {a 1}; g",
        "decl n 1; proc g {} {incr n} using {n [alias n] a 1}; g",
    ),
    ("proc g {} {echo $n}; decl n 1; g", "proc -xsym g {} {echo $n}; decl n 1; g"),
]


def serious(text):
    return [finding for finding in analyse("whcl", text).diagnostics() if finding.severity != "hint"]


@pytest.mark.parametrize("text", WORKING)
def test_working_code_is_left_alone(text):
    assert serious(text) == []


@pytest.mark.parametrize(("text", "code", "words"), FAULTY)
def test_one_mistake_gives_one_message(text, code, words):
    (finding,) = serious(text)
    assert finding.code == code
    assert words in finding.message


@pytest.mark.parametrize(("text", "mended"), FIXED)
def test_the_first_fix_mends_the_mistake(text, mended):
    (finding,) = serious(text)
    assert apply(text, list(finding.fixes[0].edits)) == mended
    assert serious(mended) == []


def test_a_lost_quote_is_blamed_and_not_the_last_one():
    text = 'echo "one\necho "two"\necho "three"\n'
    (finding,) = serious(text)
    assert (finding.code, finding.start) == ("unclosed-text", text.index('"'))


def test_a_faulty_declaration_is_not_followed_by_findings_on_its_uses():
    assert codes(analyse("whcl", "decl , total 1\necho $total $other\n")) == [
        "syntax-error",
        "unresolved-name",
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[" * 5000, ["limit-exceeded"]),
        ("eval {" * 200 + "}" * 200, []),
        ("echo " + ("[" + "return " * 12) * 200 + "1" + "]" * 200, ["limit-exceeded"]),
        ("echo " + ("[" + "decl _ " * 9) * 199 + "1" + "]" * 199, {"redeclared-name"}),
        ("echo (" + "1 + " * LINKS + "1)", []),
        ("decl a 1; echo a" + ".b" * 5000, ["unknown-member"]),
    ],
    ids=["brackets", "blocks", "tails", "nested tails", "terms", "keys"],
)
def test_extreme_input_gets_an_answer(text, expected):
    with stack_shorter_than_the_chain() if "1 + 1" in text else nullcontext():
        document = analyse("whcl", text)
        assert set(codes(document)) == set(expected)
        assert document.tokens(0, 10) is not None
        assert isinstance(document.tree(), str)
