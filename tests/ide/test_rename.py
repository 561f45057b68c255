"""Renames that dynamic lookup makes hard."""

import pytest

from fourfold.ide.editing.rename import Refusal, rename
from fourfold.ide.edits import apply
from tests.ide.properties import script_of


def renamed(dialect, marked, new_name):
    text = marked.replace("$0", "")
    script = script_of(dialect, text)
    return apply(text, rename(script, marked.index("$0"), new_name).get(script.document.path, ()))


@pytest.mark.parametrize(
    ("dialect", "before", "after"),
    [
        (
            "s2",
            "var f = proc(){x};\nscope { var $0x = 1; f() }\nscope { var x = 2; f() }\nscope { var x }",
            "var f = proc(){y};\nscope { var y = 1; f() }\nscope { var y = 2; f() }\nscope { var x }",
        ),
        (
            "s2",
            "var x = 1;\nvar f = proc(){ return $0x } using(x);\nf();",
            "var y = 1;\nvar f = proc(){ return y } using(y);\nf();",
        ),
        ("s2", "var $0x = 1;\nprint({x}.x);", "var y = 1;\nprint({x: y}.x);"),
        ("s2", "var $0x = 1; // x\nprint('x', x);", "var y = 1; // x\nprint('x', y);"),
        ("s2", "var $0x = 1;\nprint(x, (;", "var y = 1;\nprint(y, (;"),
        (
            "whcl",
            "decl $0x 1\nproc -xsym f {} {incr x; echo $x x}\nf\n",
            "decl y 1\nproc -xsym f {} {incr y; echo $y x}\nf\n",
        ),
        ("smile", "var $0x = 1\nvar f = |x| x\n[f x]\n", "var y = 1\nvar f = |x| x\n[f y]\n"),
        ("skripty", 'set {$0x} to "{x}"\nprint {x}\n', 'set {y} to "{x}"\nprint {y}\n'),
    ],
)
def test_the_whole_group_is_renamed(dialect, before, after):
    assert renamed(dialect, before, "y") == after


@pytest.mark.parametrize(
    ("dialect", "text", "new_name", "reason"),
    [
        (
            "s2",
            "var $0x = 1, f = proc(){ return x };\nvar g = proc(y){ return f() };\ng(1);",
            "y",
            "the use at line 1 would be captured by another `y`",
        ),
        (
            "s2",
            "var y = 1, f = proc(){ return y };\nvar g = proc($0x){ return f() };\ng(1);",
            "y",
            "it would capture the `y` that is used at line 1",
        ),
        ("s2", "var $0x = 1;\nprint(x);", "print", "capture the `print` that is used at line 2"),
        ("s2", "var $0x = 1;\nvar y = 2;", "y", "line 2 would get a new error"),
        ("s2", "print(catch { var x = 1; var $0x = 2 });", "y", "line 1 would behave differently"),
        ("s2", "$0print(1);", "y", "not declared in a script"),
        ("s2", "print($01);", "y", "no name"),
        ("whcl", "decl $0x 1\nproc -xsym f {y} {echo $x}\nf 1\n", "y", "captured by another `y`"),
        ("whcl", "proc f {} {echo $$0argv}\nf\n", "y", "not declared in a script"),
        ("smile", "var $0x = 1\nvar z = 5 mod 2\n", "mod", "line 2"),
    ],
)
def test_a_rename_that_would_change_a_meaning_is_refused(dialect, text, new_name, reason):
    with pytest.raises(Refusal, match=reason):
        renamed(dialect, text, new_name)
