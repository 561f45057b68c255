import pytest

from tests.support.edits import check_random_edits, facts
from tests.support.projects import analyse, codes, open_project

LONG = {
    "s2": "const main = proc(width){\n" + "  print(width);\n" * 300 + "};\nmain(1);\n",
    "whcl": "proc main {width} {\n" + "  echo $width\n" * 300 + "}\nmain 1\n",
}
NESTED = {
    "s2": """const shop = {
  open: proc(a, b = 2){ var c = a; return this.shut(c) } using {d: 1},
  shut: (0 || proc self(e){ if(e){ print(c, d) } else { self(b) } }).importSymbols({f: proc(){ g }})
};
for(var i = 0; i < 2; ++i){ shop.open(i, proc(){ return i }) }
catch { eval { var late = 1 }; late };
""",
    "whcl": """proc -xsym open {a {b 2}} { decl c $a; shut $c } using {d 1}
decl shut [proc -xsym {e} { if {$e} { echo $c $d } else { echo $b } }]
for {decl i 0} {$i < 2} {incr i} { open $i [proc {} { return $i }] }
catch failure { eval { decl late 1 }; echo $late }
""",
}


@pytest.mark.parametrize("dialect", LONG)
def test_an_edited_header_keeps_the_statements_of_its_body(dialect):
    text = LONG[dialect]
    project, document = open_project(dialect, text)
    middle = len(text) // 2
    statement = document.model.syntax.root.units_at(middle)[0]
    project.edit(document.path, text.index("width"), text.index("width"), "x")
    project.settle()
    assert document.model.syntax.root.units_at(middle + 1)[0] is statement
    assert codes(document) == ["unresolved-name"] * 300
    assert facts(document) == facts(analyse(dialect, document.text.value))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("dialect", NESTED)
def test_grafting_every_body_gives_a_fresh_parse(dialect, seed):
    snippets = [*'abcdei ;,(){}\n"', "var ", "proc ", "0 && ", "catch ", "-xsym "]
    check_random_edits(dialect, NESTED[dialect], snippets, seed)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("s2", "if(1) print(1);\n/* a note */\n// another note\nconst f = proc(){ return x };\nf();\n"),
        ("s2", "const o = {\n  a: 1,\n  // a note\n  b: proc(){ return x }\n};\no.b();\n"),
        ("whcl", "echo 1\n/* a note */\n  # another note\nproc f {} {return $x}\nf\n"),
    ],
)
def test_typing_in_a_comment_keeps_every_statement(dialect, text):
    project, document = open_project(dialect, text)
    before = set(document.model.syntax.root.walk())
    for start, end, inserted in [(0, 0, "s too."), (1, 4, "")]:
        at = document.text.value.rindex("note")
        project.edit(document.path, at + start, at + end, inserted)
        project.settle()
        assert set(document.model.syntax.root.walk()) == before
        assert facts(document) == facts(analyse(dialect, document.text.value))
