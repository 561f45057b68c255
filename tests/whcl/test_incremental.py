import random

import pytest

from tests.support.choices import by_profile
from tests.support.edits import check_random_edits, facts
from tests.support.projects import analyse, open_project
from tests.whcl.sample import SAMPLE

SHORT = "proc f {a} {\n  if {$a} {g 'x' [array 1]} else {\n    return ($a + 1)\n  }\n}\nf 1 \\\n  2; # c\n"
SNIPPETS = [
    *"(){}[];.$\"'\\@#\n x1-",
    *("/*", "*/", "//", "<<<", "END", "{{", "}}}", "&&", "\r\n", "\\\n", "\u00a0", "0", "total", "\n."),
    *(
        "decl x 1\n",
        "else ",
        "if {0} ",
        "proc f {} {",
        "return ",
        "break",
        "catch ",
        " using {x 1}",
        "eval -> ",
    ),
]


@pytest.mark.parametrize(("text", "rounds"), [(SHORT, 150), (SAMPLE, 40)], ids=["short", "sample"])
def test_edits_give_the_facts_of_a_fresh_parse(text, rounds):
    check_random_edits("whcl", text, SNIPPETS, rounds=rounds)


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        ("echo 1\necho 2\n", "\necho", " \\\necho"),
        ("decl a 1\nif ${a} {echo 1}\n", "{a}", "{ab}"),
        ("decl a 1\nif ${ab} {echo 1}\n", "b}", "}"),
        ("decl a 1\nif ${a b} {echo 1}\n", " b", ""),
        ("decl a 1\neval {a}\n", "eval ", "eval $"),
        ("proc o {args} {}\no o{a} {echo 1}\n", "o o", "o o$"),
        ("echo 1;.x\n", "x", "y"),
        ("(/*;\nf [(2", "2", "3"),
        ("echo 1; # note\necho 2\n", ";", ""),
        ("if {1} {echo 1}\nelse {echo 2}\n", "1}\n", "1} \n\n"),
        ("eval { echo 1 }\n", " echo 1 ", "{{ echo 1 }}"),
        ("eval { echo 1 }\necho 2\n", " 1 ", " // "),
        ("with $whcl {\n  echo 1\n  .x\n}\n", "  .x", ".x"),
        ("if {1x} {\n  echo 1\n} 2y\n", "\n  echo 1\n", "echo 1"),
        ("decl s {1) a}\n", "decl s", "eval"),
        ("decl o object {\n  a 1\n  b 2\n  c 3\n}\necho o.c.x.y\n", "a 1", "a"),
        ("decl o object {\n  a 1\n  b 2\n  c 3\n}\necho o.c.x.y\n", "a 1", "a 1;"),
        ("decl o object {\n  a 1;\n  b 2\n}\no.b x\n", ";", ""),
        ("proc go {b} {eval -> $b}\ngo {echo $x (1 2)}\n", "eval -> ", "echo "),
        ("decl a eval {\n  array\n  object\n}\na push 1\n", "  object\n", ""),
        ("decl a 1\necho $a $b\n", "decl a", "decl b"),
        ("while {1} {\n  break\n}\n", "while {1}", "eval"),
        ("decl o object -scope {\n  proc -xsym f {} {echo $x}\n}\no.f\n", "f {}", "g {}"),
    ],
)
def test_an_edit_that_changes_what_lies_around_it(text, old, new):
    project, document = open_project("whcl", text)
    start = text.index(old)
    project.edit(document.path, start, start + len(old), new)
    project.settle()
    assert facts(document) == facts(analyse("whcl", text.replace(old, new, 1)))


@pytest.mark.parametrize(
    ("head", "entry"), [("object", "m{} [proc {{}} {{}}]"), ("object -scope", "proc m{} {{}} {{}}")]
)
def test_an_edit_of_a_key_keeps_the_other_entries(head, entry):
    text = f"decl o {head} {{\n" + "".join(f"  {entry.format(n)}\n" for n in range(50)) + "}\n"
    project, document = open_project("whcl", text)
    before = set(document.model.syntax.root.walk())
    project.edit(document.path, text.index("m25"), text.index("m25"), "x")
    assert len(set(document.model.syntax.root.walk()) - before) == 1


def test_an_edit_inside_a_giant_proc_keeps_the_other_commands():
    text = "proc main {} {\n" + "".join(f"  decl v{n} {n}\n" for n in range(50)) + "}\n"
    project, document = open_project("whcl", text)
    before = set(document.model.syntax.root.walk())
    offset = text.index(" 25\n") + 1
    project.edit(document.path, offset, offset, "1")
    assert len(set(document.model.syntax.root.walk()) - before) == 1


def test_any_run_of_tokens_parses():
    chance = random.Random(5)
    words = SAMPLE.split() + SNIPPETS
    for _ in range(by_profile(quick=100, deep=3000)):
        text = chance.choice((" ", " ", "")).join(chance.choices(words, k=chance.randint(1, 12)))
        assert ": EOF@ " in facts(analyse("whcl", text), [len(text)])["tree"].splitlines()[-1]
