"""What fails only when it runs is found beforehand, and what works is left alone."""

import pytest

from fourfold.ide.edits import apply
from fourfold_dialects.smile.semantics.builtins import builtin_object, member_owners
from tests.support.projects import analyse, at_cursor, codes, open_project
from tests.support.prose import plain

STDIO = '#include "stdio"\n'
NAMED = "#syntax STMT: [show [NAME v]] => `[List.of @v]\n"
SAY = STDIO + "#syntax STMT: [say [EXPR x]] => `[stdout.{}]\n"


def serious(text, **host):
    return [found for found in analyse("smile", text, **host).diagnostics() if found.severity != "hint"]


@pytest.mark.parametrize(
    ("broken", "code", "mended"),
    [
        ("1..3 eahc |i| i", "unknown-member", "1..3 each |i| i"),
        ("f = |xs| xs eahc |i| i", "unknown-member", "f = |xs| xs each |i| i"),
        ("x = 5\ny = x%2", "unknown-member", "x = 5\ny = x mod 2"),
        ("f = |a b| a && b", "unknown-member", "f = |a b| a and b"),
        ("x = !true", "unknown-member", "x = not true"),
        ("x = `[1]\ny = x == null", "unknown-member", "x = `[1]\ny = x === null"),
        ("x = `[1] push 2", "unknown-member", "x = `[1] append! 2"),
        ("P = new { greet: || 1 }\n[P.gret]", "unknown-member", "P = new { greet: || 1 }\n[P.greet]"),
        ("p = new { name: 1 }\nx = p.nmae", "unknown-member", "p = new { name: 1 }\nx = p.name"),
        ('print "a"', "unresolved-name", STDIO + 'print "a"'),
        ("f = |x| print-line x", "unresolved-name", STDIO + "f = |x| print-line x"),
        (STDIO + "prnit-line 1", "unresolved-name", STDIO + "print-line 1"),
        (STDIO + "Stderr print-line 1", "unresolved-name", STDIO + "stderr print-line 1"),
        ("start = 1\nx = strt mod 2", "unresolved-name", "start = 1\nx = start mod 2"),
        (STDIO + "prnit (1 max 2), 3", "unresolved-name", STDIO + "print (1 max 2), 3"),
        ('[Integer.pase "1"]', "unknown-member", '[Integer.parse "1"]'),
        ("xs = [1 2 3]", "not-callable", "xs = [List.of 1 2 3]"),
        ("xs = `[1]\ny = xs[0]", "not-callable", "xs = `[1]\ny = xs:0"),
        ("x = [sqrt 4]", "not-callable", "x = (sqrt 4)"),
        ('s = "a"\nn = length s', "not-callable", 's = "a"\nn = s.length'),
        ("f = |a b| a\n[f 1 -2]", "wrong-arguments", "f = |a b| a\n[f 1 (-2)]"),
        ("x = 1 + 2.5", "invalid-operand", "x = 1.0 + 2.5"),
        ("n = 1\nx = 2.5f * n", "invalid-operand", "n = 1\nx = 2.5f * (float n)"),
        ("n = 1\nn = n + 2.5", "invalid-operand", "n = 1\nn = (real n) + 2.5"),
        ('x = "n=" + 1', "invalid-operand", 'x = "n=" + (string 1)'),
        ("xs = `[2]\nys = xs sort\nxs", "dangling-operator", "xs = `[2]\nys = sort xs\nxs"),
        (
            "o = new {\n  n: |s| s.a length\n  a: 1\n}",
            "unresolved-name",
            "o = new {\n  n: |s| length s.a\n  a: 1\n}",
        ),
        ("f = |s| {\n  s trim\n}", "unresolved-name", "f = |s| {\n  trim s\n}"),
        ("f = |s| if s then s trim\nelse s", "unresolved-name", "f = |s| if s then (trim s)\nelse s"),
        ("s = 1\ns abs\nvar t = 1", "unresolved-name", "s = 1\nabs s\nvar t = 1"),
        ("s = 1\ns abs\nt = 1", "unresolved-name", "s = 1\nabs s\nt = 1"),
        ("f = |s| {\n  s abs\n  return s\n}", "dangling-operator", "f = |s| {\n  abs s\n  return s\n}"),
        (NAMED + "size = 1\nshow szie", "unresolved-name", NAMED + "size = 1\nshow size"),
        ("x = 1\nx++\nx", "dangling-operator", "x = 1\nx += 1\nx"),
        ("x = 1\nx++\ny = 2", "syntax-error", "x = 1\nx += 1\ny = 2"),
        ("xs = `[2]\nys = (xs sort)", "unresolved-name", "xs = `[2]\nys = (sort xs)"),
        (SAY.format("print x") + "say 1", "unresolved-name", SAY.format("print @x") + "say 1"),
        (SAY.format("pirnt @x") + "say 1\nsay 2", "unknown-member", SAY.format("print @x") + "say 1\nsay 2"),
        ("size = 1\nx = `[a @szie]", "unresolved-name", "size = 1\nx = `[a @size]"),
        ('x = "a{[List.of "b"]}"', "invalid-token", 'x = """a{[List.of "b"]}"""'),
    ],
)
def test_one_finding_whose_fix_mends_the_script(broken, code, mended):
    (finding,) = serious(broken)
    assert finding.code == code
    assert apply(broken, finding.fixes[0].edits) == mended
    assert serious(mended) == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[helper 1]", "`helper` is not declared"),
        ("[Math.sqrt 4]", "`Math` is not declared"),
        ("add = |a b| a\n[add 1]", "takes 2 arguments, but gets 1"),
        ("o = new { f: || 1 }\nf o", "Write `|self|`"),
        ("O = new { f: |self a| a }\n[O.f 1]", "does not pass its object"),
        ("`[1] sort |a| a", "calls its function with 2 arguments"),
        ('"a" substr "b"', "takes a range or an integer as its `start`, but gets a string"),
        ("xs = `[1]\nn = 2 * xs.length", "to call it, write `length xs`"),
        ("x = floor 1", "convert the integer with `real`"),
        ("x = 1\ny = x:0", "An integer cannot be indexed"),
        ("x = 1\nx.size = 2", "takes no property"),
        ('s = "a"\nx = `[a @@s]', "is given a string"),
        ("s = null\nx = `[@s @@s]", "both inserts and splices"),
        (STDIO + "x = 1  print x", "give it a line of its own"),
        (STDIO + "do 1 until true\nprint 2", "goes on with the value above"),
        ("a = 1\nx = a ## a", "List.cons"),
        ("xs = `[1]\nn = xs.size", "Write `length value`"),
        ('throw "no"', "cannot throw"),
        ("if false then { try 1 catch |e| 2 }", "cannot compile"),
        ("id = |x| x\ny = trim [id 1]", "An integer has no method `trim`"),
        ('("a b" split " ") each |word| word + 1', "`+` on a string"),
        ("A = new { n: 1 }\nb = new A { f: |self| trim self.n }\nf b", "An integer has no"),
        ("#syntax EXPR: [half-of [TERM x]] => `[(x).* 0.5]\ny = half-of 3", "takes an integer"),
        ('x = "{[List.of \\"b\\"]}"', "does not escape a quote"),
    ],
)
def test_one_finding_says_what_is_wrong(text, words):
    (finding,) = serious(text)
    assert words in finding.message


@pytest.mark.parametrize(
    "text",
    [
        'x = 1\nx = "a"\ny = trim x',
        "f = |x| if x is String then trim x else x\n[f 1]",
        "o = new { }\nif o.hook then [o.hook]",
        "o = new { hook: null }\nhook = o.hook\nif hook then [hook 1]",
        "o = new { }\nif o has-property `hook then hook o",
        'o = new { }\no set-property (symbol "f"), |self| 1\nf o',
        "Base = new { show: |self| area self }",
        "Base = new { n: 1 }\nBase.twice = |self| self.n * 2\ntwice (new Base { })",
        "Number.% = |a b| a mod b\nx = 5 % 2",
        "o = new { $fn: |a| a }\n[o 1]",
        "f = |a b=1 rest...| a\n[f 1]\n[f 1 2 3 4]\nf apply `[1]\n[f.call 1]",
        "`[1] each\n|x| x",
        "total = 1 +\n2",
        "xs = null\nxs = xs + 1\nn = length xs",
        "describe = |shape| area shape",
        "#syntax STMT: [go] => `[List.of later]\nf = || go\nlater = 1",
        "#syntax STMT: [with-t [EXPR e]] => `[$scope [t] [$set t @e] t]\nwith-t 1",
        "x = `(1 frobnicate 2)",
        "f = |a b| a return b",
        'x = "a".kind',
        'x = 1\n{\n  f = || x\n  var x = "a"\n  [f] + x\n}',
    ],
)
def test_working_code_is_left_alone(text):
    assert serious(text) == []


def test_a_failure_in_a_dead_branch_is_only_information():
    assert [found.severity for found in serious("if false then { 1 + 2.5 }")] == ["info"]


def test_what_is_not_shown_may_define_any_method():
    assert [found.code for found in serious('#include "gone.sm"\n1 eahc 2')] == ["missing-import"]
    assert serious("app launch 1\n[app 1 2] + 2.5", settings={"globals": ["app"]}) == []


def test_values_cross_includes_in_both_directions_and_follow_edits():
    files = {"lib.sm": "double = |n| n * 2\nList.total = |xs| 0\n"}
    project, main = open_project("smile", '#include "lib.sm"\nx = [double 2] + total null\n', files=files)
    offset = main.text.value.index("2]")
    project.edit(main.path, offset, offset + 1, "2.5")
    assert "lib.sm" in project.settle()
    assert (codes(main), codes(project.documents["lib.sm"])) == ([], ["invalid-operand"])
    project.close(main.path)
    assert "lib.sm" in project.settle()
    assert codes(project.documents["lib.sm"]) == []


def test_files_that_no_include_ties_together_do_not_share_methods():
    project, main = open_project("smile", "x = total null\n")
    project.open("other.sm", "List.total = |xs| 0\n")
    project.settle()
    assert codes(main) == ["unknown-member"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('x = 1\nx = "a"\n$0x', "Holds a string or an integer."),
        ('$0words = "a b" split " "', "Holds a list of strings."),
        ("1..3 each |$0i| i", "Holds an integer."),
        ("P = new { }\n$0p = new P { }", "Holds an object based on `P`."),
        ("p = new { size: 1.5 }\np.$0size", "Holds a real."),
        ("f = |n| half n\n$0y = [f 2x]", "Holds a byte."),
        ('$0n = [Integer.parse "1"] + 1', "Holds an integer."),
        ('x = $0trim " a"', "Called on a string, it gives a string."),
        ("$0try 1 catch |e| 2", "cannot compile"),
    ],
)
def test_hover(text, said):
    document, offset = at_cursor("smile", text)
    assert said in plain(document.explain(offset), document)


def test_every_row_of_the_builtin_table_can_be_read():
    types = {owner for owners in member_owners().values() for owner in owners}
    terms = {"unknown", "self", "item", "rest", "all", "items", "callback", *types, "Null"}
    for row in (row for name in types for row in builtin_object(name).own_rows.values()):
        inner = [term for each in row.result for term in each.removeprefix("list<").rstrip(">").split("|")]
        assert row.doc.endswith(".")
        assert terms.issuperset(inner), row.name
        assert all(terms.issuperset(parameter.kinds) for parameter in row.parameters), row.name
