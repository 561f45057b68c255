"""Edits that keep a program well-formed, and so reach deep into the solver."""

import random
import re

import pytest

from fourfold_dialects.cwal.syntax import subtree_reuse
from tests.support.edits import facts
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


def all_facts(project):
    found = {}
    for path, document in project.documents.items():
        names = document.names(0, len(document.text.value))
        found[path] = facts(document) | {"hovers": [document.explain(name.place.start) for name in names]}
    return found


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("dialect", ["s2", "whcl"])
def test_edits_leave_the_solver_as_a_fresh_one(dialect, seed, monkeypatch):
    monkeypatch.setattr(subtree_reuse, "MIN_REUSED_LENGTH", 0)
    chance = random.Random(seed)
    statement = {"s2": s2_statement, "whcl": whcl_statement}[dialect]

    def script(size):
        return "".join(f"{line}\n" for _ in range(size) for line in statement(chance, 0))

    main, library = f"main.{dialect}", f"lib.{dialect}"
    project, _ = open_project(dialect, script(10), files={library: script(3)})
    for _ in range(25):
        reported = {path: sorted(document.diagnostics()) for path, document in project.documents.items()}
        for _ in range(chance.choice((1, 1, 1, 3))):
            document = project.documents[chance.choice([main, main, *project.documents])]
            line = chance.randrange(document.text.line_count)
            start = end = document.text.line_start(line)
            if chance.random() < 0.35 and (names := list(NAME.finditer(document.text.value))):
                project.edit(
                    document.path, *chance.choice(names).span(), chance.choice(FUNCTIONS + VARIABLES)
                )
                continue
            if (
                "{" not in (content := document.text.line(line))
                and "}" not in content
                and chance.random() < 0.7
            ):
                end = document.text.line_start(line + 1)
            project.edit(document.path, start, end, script(chance.choice((0, 1))))
        changed = project.settle()
        texts = {path: document.text.value for path, document in project.documents.items()}
        project.host.files[library] = texts.get(library, project.host.files[library])
        fresh, _ = open_project(dialect, texts[main], files=project.host.files)
        if library in texts and library not in fresh.documents:
            fresh.open(library, texts[library])
            fresh.settle()
        ours, theirs = all_facts(project), all_facts(fresh)
        for path, expected in theirs.items():
            for kind in expected:
                assert ours[path][kind] == expected[kind], (path, kind, texts)
            assert path in changed or reported[path] == expected["diagnostics"]
