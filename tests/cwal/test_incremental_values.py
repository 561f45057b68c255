"""After any edits, and whatever was asked in between, every expression holds what a fresh analysis finds."""

import re

import pytest

from fourfold_dialects.cwal.semantics.frames import place_of
from fourfold_dialects.cwal.semantics.values import EnumEntry, Instance, Made
from fourfold_dialects.cwal.syntax.ir import Call, Declare, Located, Member
from tests.support.choices import for_all
from tests.support.projects import open_project

VARIABLES = ("a", "b", "c", "K")
MEMBERS = ("m", "n", "size", "szie", "push")
WORD = re.compile(rf"\b(?:{'|'.join(VARIABLES + MEMBERS)})\b")

# `X` and `Y` stand for variables, `M` and `N` for members, and `V` for any value.
VALUES = {
    "s2": (
        "1", "'s'", "[X]", "[]", "{}", "{M: X}", "{prototype: X}", "X", "X", "X.M", "X.M()", "X(Y)", "X[Y]",
        "new X(Y)", "this", "this.M", "argv", "enum {M, N: X}", "X + Y", "X ||| Y", "proc(a){ return a }",
        "proc(){ return X }", "proc(){ this.M = X } using(Y)", "catch X()", "X.slice()", "host",
    ),
    "whcl": (
        "1", "s", "[array $X]", "[object]", "[object M $X]", "$X", "$X", "X.M", "[X M]", "[X $Y]", "X[$Y]",
        "[new X $Y]", "this", "this.M", "$argv", "($X || $Y)", "[proc {a} {return $a}]",
        "[proc -xsym {} {return $X}]", "[proc {} {set this.M $X} using {X $Y}]", "[X slice]", "$host",
    ),
}  # fmt: skip
STATEMENTS = {
    "s2": (
        "var X = V;", "var X = V;", "X = V;", "X.M = V;", "X[Y] = V;", "X.push(V);", "X.M(V);", "X(V);",
        "X.M.N();", "return V;", "this.M = V;", "host(X);", "X.prototype = Y;", "X.copyPropertiesTo(Y);",
        "X.call(Y, V);", "throw X;", "break X;",
        "X.'operator+' = Y;", "X.__new = Y;", "var X = import('lib.s2');",
    ),
    "whcl": (
        "decl X V", "decl X V", "set X V", "set X.M V", "set X[$Y] V", "X push V", "X M V", "X V", "X.M.N",
        "return V", "set this.M V", "host $X", "set X.__prototype $Y", "X.call $Y V", "set X.__command $Y",
        'decl X eval -> [new whcl.Script -f "lib.whcl"]', "eval -> $X",
    ),
}  # fmt: skip
BLOCKS = {
    "s2": (
        ("var X = proc(Y){", "};"), ("var X = {M: proc(Y){", "}, N: V};"),
        ("var X = {__new: proc(Y){", "}};"),
        ("X.M = proc(Y){", "};"), ("foreach(@X => Y){", "}"), ("foreach(X => k, Y){", "}"),
        ("X.eachIndex(proc(Y){", "});"), ("var X = scope {", "};"), ("new X(){", "};"),
    ),
    "whcl": (
        ("proc -xsym X {Y} {", "}"), ("proc M {Y} {", "}"), ("decl X object -scope {", "}"),
        ("decl X object -this {", "}"), ("set X.M proc -xsym {Y} {", "}"), ("foreach Y $X {", "}"),
        ("with $X {", "}"), ("X sort [proc {Y} {", "}]"), ("X 1 {", "}"),
    ),
}  # fmt: skip


def filled(chance, dialect, template):
    template = re.sub(r"\bV\b", lambda _: chance.choice(VALUES[dialect]), template)
    return re.sub(
        r"\b[XYMN]\b", lambda hit: chance.choice(VARIABLES if hit[0] in "XY" else MEMBERS), template
    )


def script(chance, dialect, size, depth=0):
    lines = []
    for _ in range(size):
        if depth < 2 and chance.random() < 0.3:
            opener, closer = (filled(chance, dialect, part) for part in chance.choice(BLOCKS[dialect]))
            lines.append(f"{opener}\n{script(chance, dialect, chance.randint(1, 3), depth + 1)}{closer}\n")
        else:
            lines.append(filled(chance, dialect, chance.choice(STATEMENTS[dialect])) + "\n")
    return "".join(lines)


def random_edit(chance, dialect, project):
    path = chance.choice(sorted(project.documents))
    text = project.documents[path].text
    if chance.random() < 0.4 and (words := list(WORD.finditer(text.value))):
        word = chance.choice(words)
        return path, *word.span(), chance.choice(VARIABLES if word[0] in VARIABLES else MEMBERS)
    line = chance.randrange(text.line_count)
    is_whole = text.line(line).count("{") == text.line(line).count("}") and not text.line(line).startswith(
        "}"
    )
    end = text.line_start(line + (is_whole and chance.random() < 0.7))
    return path, text.line_start(line), end, script(chance, dialect, chance.choice((0, 1)))


def identity(value):
    if isinstance(value, Instance | Made | EnumEntry):
        return f"{value.kind} of {identity(value[0])}"
    return f"{type(value).__name__} {place_of(value)}" if isinstance(value, Located) else repr(value)


def held(document):
    model = document.model
    nodes = [
        node for node in model.nodes(0, len(model.text.value)) if isinstance(node, Declare | Member | Call)
    ]
    return [(identity(node), sorted(map(identity, model.values.of(node, node.scope)))) for node in nodes]


def check_edits(dialect, draw):
    main, library = f"main.{dialect}", f"lib.{dialect}"
    project, _ = open_project(dialect, draw(script, dialect, 12), files={library: draw(script, dialect, 3)})
    for _ in range(8):
        reported = {path: sorted(document.diagnostics()) for path, document in project.documents.items()}
        project.edit(*draw(random_edit, dialect, project))
        changed = project.settle()
        texts = {path: document.text.value for path, document in project.documents.items()}
        project.host.files[library] = texts.get(library, project.host.files[library])
        fresh, _ = open_project(dialect, texts[main], files=project.host.files)
        asks = draw(lambda chance: chance.random() < 0.3)
        for path, expected in fresh.documents.items():
            ours, findings = project.documents[path], sorted(expected.diagnostics())
            assert sorted(ours.diagnostics()) == findings, texts
            assert path in changed or reported[path] == findings, texts
            if asks:
                assert held(ours) == held(expected), texts
                assert sorted(expected.diagnostics()) == findings, texts


@pytest.mark.parametrize("dialect", ["s2", "whcl"])
def test_edits_leave_the_values_as_a_fresh_analysis_finds_them(dialect):
    for_all(lambda draw: check_edits(dialect, draw), examples=20)
