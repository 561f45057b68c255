"""Edits that keep a program well-formed, and so reach deep into the solver."""

import re

import pytest

from tests.support.choices import by_profile, for_all
from tests.support.facts import assert_same_facts, facts
from tests.support.projects import open_project

FUNCTIONS = ("f", "g", "h", "cb")
VARIABLES = ("x", "y", "o")
# The names on the lines that open and close blocks.
NAME = re.compile(r"\b(?:[fghxyo]|cb)\b(?=.*[{}])|(?<=using\()\w")


def s2_statement(chance, depth):
    f, g = chance.choices(FUNCTIONS, k=2)
    x, y = chance.choices(VARIABLES, k=2)
    if depth < 2 and chance.random() < 0.35:
        opener, closer = chance.choice(
            (
                (f"const {f} = proc(){{", "};"),
                (f"var {f} = proc(cb){{", "};"),
                (f"var {f} = proc({x}){{", f"}} using({y});"),
                (f"var o = {{{f}: proc(){{", "}};"),
                (f"{f}(proc(){{", "});"),
                ("return proc(){", "};"),
                ("scope {", "};"),
                ("catch {", "};"),
                (f"if(typeinfo(isdeclared {x})){{", "}"),
            )
        )
        body = [line for _ in range(chance.randint(1, 4)) for line in s2_statement(chance, depth + 1)]
        return [opener, *body, closer]
    simple = (
        f"var {x} = 1;", f"const {x} = {y};", f"print({x});", f"{x} = 2;", f"unset {x};", f"{f}();",
        f"{f}();", f"var {f} = {g};", f"return {f};",
        f"{f}({g});", f"{f}()();", f"o.{f}();", f"o.{f} = {g};", f"{f} = {g};",
        f"this.{f}();", f"s2.hook = {f};", f"{f}(var {x} = 3);", f"{f}.importSymbols({{{x}: 1}});",
        f"{y} && (var {x} = 1);", f"eval -> {x};", f"define('{x}', 1);", 'import("lib.s2");', "break;",
    )  # fmt: skip
    return [chance.choice(simple)]


def whcl_statement(chance, depth):
    f, g = chance.choices(FUNCTIONS, k=2)
    x, y = chance.choices(VARIABLES, k=2)
    if depth < 2 and chance.random() < 0.35:
        flags = chance.choice(("", "-xsym ", "-xsym ", "-global ", "-global -xsym "))
        opener, closer = chance.choice(
            (
                (f"proc {flags}{f} {{cb}} {{", "}"),
                (f"proc {flags}{f} {{}} {{", f"}} using {{{x} ${y}}}"),
                (f"{f} [proc -xsym {{}} {{", "}]"),
                (f"if {{[info is-declared {x}]}} {{", "}"),
                ("catch {", "}"),
            )
        )
        body = [line for _ in range(chance.randint(1, 4)) for line in whcl_statement(chance, depth + 1)]
        return [opener, *body, closer]
    simple = (
        f"decl {x} 1", f"const {x} ${y}", f"echo ${x}", f"set {x} 2", f"unset {x}", f, f, f"{f} ${g}",
        f"decl {f} ${g}", f"return ${f}", f"incr {x}", 'eval -> [new whcl.Script -f "lib.whcl"]',
    )  # fmt: skip
    return [chance.choice(simple)]


def script(chance, dialect, size):
    statement = {"s2": s2_statement, "whcl": whcl_statement}[dialect]
    return "".join(f"{line}\n" for _ in range(size) for line in statement(chance, 0))


def well_formed_edit(chance, dialect, project):
    document = project.documents[chance.choice([f"main.{dialect}"] * 2 + list(project.documents))]
    text = document.text
    if chance.random() < 0.35 and (names := list(NAME.finditer(text.value))):
        return document.path, *chance.choice(names).span(), chance.choice(FUNCTIONS + VARIABLES)
    line = chance.randrange(text.line_count)
    start = end = text.line_start(line)
    if not set("{}") & set(text.line(line)) and chance.random() < 0.7:
        end = text.line_start(line + 1)
    return document.path, start, end, script(chance, dialect, chance.choice((0, 1)))


def all_facts(document, offset):
    size = len(document.text.value)
    step = by_profile(quick=3, deep=1)
    hovers = [document.explain(name.place.start) for name in document.names(0, size)[offset % step :: step]]
    return facts(document, [min(offset, size)]) | {"hovers": hovers}


def fresh_copy(dialect, project):
    main, library = f"main.{dialect}", f"lib.{dialect}"
    texts = {path: document.text.value for path, document in project.documents.items()}
    project.host.files[library] = texts.get(library, project.host.files[library])
    fresh, _ = open_project(dialect, texts[main], files=project.host.files)
    if library in texts and library not in fresh.documents:
        fresh.open(library, texts[library])
        fresh.settle()
    return fresh


@pytest.mark.parametrize("dialect", ["s2", "whcl"])
def test_edits_leave_the_solver_as_a_fresh_one(dialect):

    def check(draw):
        text, library = draw(script, dialect, 10), draw(script, dialect, 3)
        project, _ = open_project(dialect, text, files={f"lib.{dialect}": library})
        for _ in range(8):
            reported = {path: sorted(document.diagnostics()) for path, document in project.documents.items()}
            for _ in range(draw(lambda chance: chance.choice((1, 1, 1, 3)))):
                path, offset, end, inserted = draw(well_formed_edit, dialect, project)
                project.edit(path, offset, end, inserted)
            changed = project.settle()
            for path, fresh in fresh_copy(dialect, project).documents.items():
                expected, story = all_facts(fresh, offset), f"of {path}: {fresh.text.value!r}"
                assert_same_facts(all_facts(project.documents[path], offset), expected, story)
                assert path in changed or reported[path] == expected["diagnostics"]

    for_all(check, examples=12)
