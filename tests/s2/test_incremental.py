import random

import pytest

from tests.s2.sample import SAMPLE
from tests.support.choices import by_profile
from tests.support.edits import check_random_edits, facts
from tests.support.projects import analyse, open_project

SHORT = "const f = proc(a){\n  if(a) g('x', [1]);\n  else { return {k: 1} }\n};\nf(1,\n  2); // c\n"
OBJECT = (
    "const C = {\n  __new: proc(n){ this.n = [n] },\n"
    "  'up': proc(){ return ++this.n.0 },\n  h: {# k: 1}\n};\n"
    "print(new C(1).up(), C.h # 'k');\n"
)
SNIPPETS = [
    *"(){}[];,.:?=\"'\\@#\n x1",
    *("/*", "*/", "//", "<<<", "EOF", "{{", "}}}", "=>", "&&", "++", "\r\n", "\u00a0", "“", "0", "count"),
    *("var x = 1;", "else ", "if(0)", "proc(){", "return ", "break;", "catch ", "using(count)", "unit"),
]


@pytest.mark.parametrize(
    ("text", "rounds"), [(SHORT, 60), (OBJECT, 40), (SAMPLE, 30)], ids=["short", "object", "sample"]
)
def test_edits_give_the_facts_of_a_fresh_parse(text, rounds):
    check_random_edits("s2", text, SNIPPETS, rounds=rounds)


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        ("if(1) print(1);\nprint(2);\n", "print(2)", "else print(2)"),
        ("(/*;\nf([2", "2", "3"),
        ("if(1){}\nprint(2);\n", "\nprint", " print"),
        ("foreach(s2 => k){ k; }\n", " k; ", " "),
        ("foreach(s2 => k){ }\n", "{ }", "{ k }"),
        ("scope { 1; }", "1;", "if(0)"),
        ("for(var i; i < 2; i += by){ print(i) }\n", "print(i)", "var by = 1"),
        ("for(var i; i < 2; i += by){ var by = 1 }\n", "var by", "var other"),
        ("scope { 1 };\n", "{ 1 }", "{{{ 1 }}}"),
        ("scope { 1 };\nprint(2);\n", " 1 ", " // "),
        ("scope {\n  1;\n  a b;\n}\n", "1", "return"),
        ("const o = {a: 1};\no.a.toChar();\n", "a:", "# a:"),
        ("const o = {a: 1, b: 2};\n", "a: 1", ""),
        ("const o = {a: 1, b: 2};\n", " b: 2", ""),
        ("const o = {a: 1, b: 2};\n", ",", "\n"),
        ("const o = {a: 1,};\n", "}", " b: 2}"),
        ("const o = {print(1); 2};\n", "print", "a: 1, print"),
        ("const o = scope { [1]; };\no.push(1);\n", "; }", "; 'a' }"),
    ],
)
def test_an_edit_that_changes_what_lies_around_it(text, old, new):
    project, document = open_project("s2", text)
    start = text.index(old)
    project.edit(document.path, start, start + len(old), new)
    project.settle()
    assert facts(document) == facts(analyse("s2", text.replace(old, new, 1)))


def test_an_edit_inside_a_giant_function_keeps_the_other_statements():
    text = "const main = proc(){\n" + "".join(f"  var v{n} = {n};\n" for n in range(50)) + "};\n"
    project, document = open_project("s2", text)
    before = set(document.model.syntax.root.walk())
    offset = text.index("= 25") + 2
    project.edit(document.path, offset, offset, "1")
    assert len(set(document.model.syntax.root.walk()) - before) == 1


def test_an_edit_of_a_key_keeps_the_other_entries():
    text = "const o = {\n" + ",\n".join(f"  m{n}: proc(){{ return {n} }}" for n in range(50)) + "\n};\n"
    project, document = open_project("s2", text)
    before = set(document.model.syntax.root.walk())
    project.edit(document.path, text.index("m25"), text.index("m25"), "x")
    assert len(set(document.model.syntax.root.walk()) - before) == 1  # the entry; its body is kept


def test_any_run_of_tokens_parses():
    chance = random.Random(5)
    words = SAMPLE.split() + SNIPPETS
    for _ in range(by_profile(quick=100, deep=3000)):
        text = " ".join(chance.choices(words, k=chance.randint(1, 12)))
        assert facts(analyse("s2", text), [len(text)])["tree"].startswith("script")
