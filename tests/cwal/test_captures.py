import pytest

from fourfold.ide.editing.rename import rename
from fourfold.ide.edits import apply
from fourfold.ide.script import Script
from fourfold_dialects.registry import DIALECTS
from tests.support.projects import analyse, codes, open_project


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("var n = 0;\nconst f = proc() using(n){ n = 1 };\nf();", ["lost-write"]),
        ("const f = proc() using({n: 0}){ return ++n };\nf();", ["lost-write"]),
        ("const f = proc(){ n += 1 }.importSymbols({n: 0});\nf();", ["lost-write"]),
        ("const f = proc() using({n: 1}){ n = n * 2; return n };\nf();", []),
        ("const f = proc() using({n: 3}){ while(n > 0){ --n } };\nf();", []),
        ("const f = proc() using({n: 3}){ for(; n > 0; --n){ print(n) } };\nf();", []),
        ("const f = proc() using({n: 0}){ ++n; using.n = n };\nf();", []),
        ("const show = proc(){ print(n) };\nconst f = proc() using({n: 0}){ n = 1; show() };\nf();", []),
        ("const f = proc() using({a: 1}){ return a }.importSymbols({b: 2});\nf();", ["cleared-capture"]),
        (
            "const f = proc(){ return a }.importSymbols({a: 1}).importSymbols({b: 2});\nf();",
            ["cleared-capture"],
        ),
        ("const f = proc() using({a: 1}){ return a }.importSymbols(false, {b: 2});\nf();", []),
        ("const f = proc() using({a: 1}){ return a }.importSymbols({a: 2});\nf();", []),
        ("const a = 1;\nconst f = proc() using(a){ return a }.importSymbols({b: 2});\nf();", []),
    ],
)
def test_changes_to_bound_names(text, expected):
    assert codes(analyse("s2", text)) == expected


@pytest.mark.parametrize(
    ("body", "mended"),
    [
        ("return proc(){ return n }", ["return proc() using(n){ return n }"]),
        ("return proc(){ return ++n }", []),
        ("const f = proc(){ return n }; n = 2; return f", []),
        ("return proc(){ return n }.importSymbols({m: 1})", []),
    ],
)
def test_using_is_offered_only_where_a_copy_works(body, mended):
    frame = "const make = proc(n){{ {} }};\nconst g = make(1);\ng();"
    text = frame.format(body)
    (finding,) = [each for each in analyse("s2", text).diagnostics() if each.severity == "warning"]
    assert [apply(text, fix.edits) for fix in finding.fixes] == [frame.format(each) for each in mended]


def test_a_sibling_method_is_reached_through_this():
    text = "const o = {a: proc(){}, b: proc(){ a() }};\no.b();"
    (finding,) = analyse("s2", text).diagnostics()
    assert [apply(text, fix.edits) for fix in finding.fixes] == [text.replace(" a()", " this.a()")]


def test_a_variable_that_two_functions_bind_is_renamed_in_both():
    text = "const old = 1;\n" + "".join(
        f"const {f} = proc() using(old){{ return old }};\n{f}();\n" for f in "fg"
    )
    project, document = open_project("s2", text)
    edits = rename(Script(DIALECTS["s2"], project, document), text.index("old"), "fresh")
    assert apply(text, edits[document.path]) == text.replace("old", "fresh")
