import pytest

from tests.support.projects import analyse, codes


def tree(source):
    document = analyse("smile", source)
    assert [found for found in document.diagnostics() if found.severity == "error"] == []
    return document.tree()


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("0x1F 017 1_000 1'000", "[$progn 31 15 1000 1000]"),
        ("255x 0x 65535s 7t 0xFFFFFFFFFFFFFFFF", "[$progn 255x 0x -1s 7t -1]"),
        ("2.50 .5 3. 1.23456789t 1.1f 0.5tf", "[$progn 2.5 0.5 3.0 1.234568t 1.1000000000000001f 0.5tf]"),
        (r"'a' '\n' '\65' 'é' '\u3b1;'", r"""[$progn 'a' '\x0A' 'A' '\u00E9' '\u03B1']"""),
        (r'''"a\t{{b}}" ''c\n'' """d"e"""''', r"""[$progn "a\x09{b}" "c\\n" "d\"e"]"""),
        ('"a{1}b"', '[[$dot [[$dot List of] "a" 1 "b"] join]]'),
        ("#/a+/i", '[[$dot Regex of] "a+" "i"]'),
        (r"`[a-b? x' größe <=> a\ b]", r"[$quote [a-b? x' |gr\xC3\xB6\xC3\x9Fe| <=> |a b|]]"),
        ("#!/bin/smile\n\ufeff1 // a\n/* b */ ------ ===== 2", "[$progn 1 2]"),
        ("", "[]"),
    ],
)
def test_literals(source, expected):
    assert tree(source) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("1 + 2 * 3", "[[$dot 1 +] [[$dot 2 *] 3]]"),
        ("1 * 2 mod 3, 4", "[[$dot 1 *] [[$dot 2 mod] 3 4]]"),
        ("1 - 2 - 3", "[[$dot [[$dot 1 -] 2] -] 3]"),
        ("not 1 < 2 and 3 or 4", "[$or [$and [$not [[$dot 1 <] 2]] 3] 4]"),
        ("1 or 2 or 3", "[$or 1 2 3]"),
        ("(1 or 2) or 3", "[$or [$or 1 2] 3]"),
        ("1 === 2 is 3", "[$is [$eq 1 2] 3]"),
        ("List:1..- 2", "[$index List [[$dot 1 range-to] [[$dot 2 -]]]]"),
        ("typeof abs List.a", "[$typeof [[$dot [$dot List a] abs]]]"),
        ("1 ## 2 ## 3", "[1 2 ## 3]"),
        ("1 ## [2]", "[1 2]"),
        ("1\n- 2", "[$progn 1 [[$dot 2 -]]]"),
        ("(1\n- 2)", "[[$dot 1 -] 2]"),
        ("1 /* a\n */ - 2", "[[$dot 1 -] 2]"),
        ("new { a: 1 b: 2 max 3 }", "[$new Object [[a 1] [b [[$dot 2 max] 3]]]]"),
        ("|a, b=1 c...| a", "[$fn [a [b default 1] [c rest]] a]"),
    ],
)
def test_precedence(source, expected):
    assert tree(source) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("a = b = 1", "[$scope [a b] [$set a [$set b 1]]]"),
        ("var a\na *= 2", "[$scope [a] [$opset * a 2]]"),
        ("const a = 1, b = a", "[$scope [[a set-once] [b set-once]] [$progn [$set a 1] [$set b a]]]"),
        ("auto a = 1", "[$scope [[a auto]] [$progn [$set a 1]]]"),
        ("|x| y = x", "[$scope [y] [$fn [x] [$set y x]]]"),
        ("{ var f } f 1", "[$progn [$scope [f]] [[$dot 1 f]]]"),
        ("unless 1 then 2 else if 3 then 4", "[$if [$not 1] 2 [$if 3 4]]"),
        ("do 1 until 2", "[$while 1 [$not 2] []]"),
        ("till a, b do a when b 1", "[$till [a b] a [[b 1]]]"),
        ("try 1 catch |e| return e", "[$catch 1 [$fn [e] [$return e]]]"),
        ("[$scope [a [b auto]] a]", "[$scope [a [b auto]] a]"),
        ("[$new List [[a 1]]] 2", "[$progn [$new List [[a 1]]] 2]"),
        ("`[a (1) b.c]", "[[$dot List of] [$quote a] 1 [$quote [$dot b c]]]"),
        ("`[a @@List]", "[[$dot List combine] [$quote [a]] List]"),
        ("`(1 + 2)", "[$quote [[$dot 1 +] 2]]"),
    ],
)
def test_statements_and_quoting(source, expected):
    assert tree(source) == expected


@pytest.mark.parametrize(
    ("rules", "use", "expansion"),
    [
        (["STMT: [a [EXPR x] b [EXPR y]] => `[f @y @x]"], "a 1 c 2 b 3", "[f 3 [[$dot 1 c] 2]]"),
        (["STMT: [a [EXPR x]] => 1", "STMT: [a [EXPR x] b] => 2"], "a 0 b", "2"),
        (["EXPR: [a ( [EXPR* xs ,] )] => `[f @@xs]"], "a (1, 2)", "[f 1 2]"),
        (["EXPR: [a ( [EXPR* xs ,] )] => `[f @@xs]"], "a ()", "[f]"),
        (["STMT: [a [EXPR? x] ;] => `[f @x]"], "a ;", "[f []]"),
        (["STMT: [a { [B-C+ xs] }] => (xs)", "B-C: [b [NAME n]] => (n)"], "a { b p b q }", "[p q]"),
        (["MULEXPR: [two] => 2"], "1 + two + 3", "[[$dot [[$dot 1 +] 2] +] 3]"),
        (["STMT: [a [with it: EXPR x]] => (x)"], "a 1", "1"),
    ],
)
def test_rules(rules, use, expansion):
    assert tree("".join(f"#syntax {rule}\n" for rule in rules) + use).endswith(f"] {expansion}]")


def test_a_rule_of_an_inner_scope_does_not_reach_the_outer_one():
    source = "#syntax STMT: [a] => 1\n{ #syntax STMT: [b] => 2\n  a b }\n"
    assert codes(analyse("smile", source + "a")) == []
    assert codes(analyse("smile", source + "b")) == ["unresolved-name"]


def test_a_rule_prints_with_its_slots():
    expected = "#syntax[A-B [a #nt[EXPR x + , [p q]]] [[$dot List combine] [$quote [f]] x]]"
    assert tree("#syntax A-B: [a [with q, p: EXPR+ x ,]] => `[f @@x]") == expected


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_any_line_end_ends_a_statement(line_end):
    assert tree(f"1{line_end}- 2") == tree("1\n- 2")


def test_the_verbose_tree_is_the_same_over_indented_lines():
    document = analyse("smile", "total = |first second| {\n  var sum = first + second * 2\n  sum max 0\n}")
    lines = document.tree(verbose=True).splitlines()
    assert lines[:4] == ["[$scope", "  [total]", "  [$set", "    total"]
    assert " ".join(line.strip() for line in lines) == document.tree()
