"""Renames of members, and the renames that are refused because they could change what a program does."""

import pytest

from fourfold.ide.editing.rename import Refusal, rename
from fourfold.ide.edits import apply
from fourfold.ide.script import Script
from fourfold_dialects.registry import DIALECTS
from tests.support.projects import analyse, open_project


def renamed(marked, new_name="z", files=None):
    project, document = open_project("s2", marked.replace("$0", ""), files=files)
    for path, text in (files or {}).items():
        if path not in project.documents:
            project.open(path, text)
    project.settle()
    edits = rename(Script(DIALECTS["s2"], project, document), marked.index("$0"), new_name)
    return {path: apply(project.documents[path].text.value, changes) for path, changes in edits.items()}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "const a = {$0n: 1}, b = {n: 2};\nprint(a.n, a['n'], b.n);",
            "const a = {z: 1}, b = {n: 2};\nprint(a.z, a['z'], b.n);",
        ),
        (
            "const C = {__new: proc(){ this.n = 0 }, up: proc(){ ++this.n }};\nprint(new C().$0n);",
            "const C = {__new: proc(){ this.z = 0 }, up: proc(){ ++this.z }};\nprint(new C().z);",
        ),
        (
            "const A = {$0f: proc(){}}, B = {prototype: A, f: proc(){}};\nforeach(@[A, B] => x) x.f();",
            "const A = {z: proc(){}}, B = {prototype: A, z: proc(){}};\nforeach(@[A, B] => x) x.z();",
        ),
        ("const n = 1, o = {n};\nprint(o.$0n);", "const n = 1, o = {z: n};\nprint(o.z);"),
        ("define('$0N', 1);\nprint(define('N'), N);", "define('z', 1);\nprint(define('z'), z);"),
        (
            "const $0n = 1, run = proc(code){ return eval -> code };\nprint(n, run('2'));",
            "const z = 1, run = proc(code){ return eval -> code };\nprint(z, run('2'));",
        ),
        ("const $0n = 1;\nprint(n, eval -> '2', '\\n');", "const z = 1;\nprint(z, eval -> '2', '\\n');"),
        ("const E = enum {$0a, b};\nprint(E.a === E.b);", "const E = enum {z, b};\nprint(E.z === E.b);"),
        ("const E = enum {$0a: 1};\nprint(E::a);", "const E = enum {z: 1};\nprint(E::z);"),
        (
            "''.prototype.$0twice = proc(){ return this + this };\nprint('a'.twice());",
            "''.prototype.z = proc(){ return this + this };\nprint('a'.z());",
        ),
        (
            "const $0n = 1, f = proc(){ return using.n } using.(n);\nprint(f());",
            "const z = 1, f = proc(){ return using.n } using.({n: z});\nprint(f());",
        ),
        (
            "const o = {$0n: 1}, list = [o];\nprint(list[0].n, 'n');",
            "const o = {z: 1}, list = [o];\nprint(list[0].z, 'n');",
        ),
    ],
)
def test_a_member_is_renamed_with_all_that_is_tied_to_it(before, after):
    assert renamed(before) == {"main.s2": after}


def test_a_method_is_renamed_across_files():
    files = {"lib.s2": "return {go: proc(){}};\n"}
    assert renamed("import('lib.s2').$0go();\n1;", files=files) == {
        "main.s2": "import('lib.s2').z();\n1;",
        "lib.s2": "return {z: proc(){}};\n",
    }


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("const o = {$0n: 1}, k = 'n';\nprint(o[k]);", "computed key at line 2"),
        ("const o = {$0n: 1};\nforeach(o => k) print(k);", "loop at line 2"),
        ("const o = {$0n: 1};\nprint([{inner: o}]);", "turned into text at line 2"),
        ("const o = {$0n: 1}, p = {@o};\nprint('' + p);", "turned into text at line 2"),
        ("const o = {$0n: 1};\nprint(o.hasOwnProperty('n'));", "`hasOwnProperty` at line 2"),
        ("const o = {$0n: 1};\nprint(o.propertyKeys());", "`propertyKeys` at line 2"),
        ("const o = {$0n: 1};\ns2.loadModule('x').take(o);", "reaches code that Fourfold cannot see"),
        ("const o = {$0n: 1};\nprint(s2.json.parse('{}').n);", "cannot tell which value's member"),
        ("const o = {$0n: 1};\nprint(eval -> 'o.n');", "text at line 2"),
        ("const $0n = 1;\nprint(s2.tmpl('<% n %>').evalContents());", "text at line 2"),
        ("const $0n = 1, code = eval => { n };\nprint(eval -> code);", "text at line 1"),
        ("const $0n = 1;\nimport(s2.getenv('PLUGIN'));", "cannot see runs at line 2"),
        ("const $0no = 1, half = 'n';\nprint(eval -> half + 'o');", "cannot see runs at line 2"),
        ("const $0n = 1;\nprint(s2.ob.capture('print(n)'));", "text at line 2"),
        ("const o = {$0n: 1};\n[o].eachIndex(print);", "turned into text at line 2"),
        ("const o = {$0n: 1}, f = proc(){ n } using {@o};\nf();", "reaches code that Fourfold cannot see"),
        ("const $0n = 1, f = proc(){} using(n);\nprint(using(f));", "read as keys at line 2"),
        ("const E = enum {$0a: 1};\nforeach(#E => k) print(k);", "loop at line 2"),
        ("const $0n = 1;\nprint(nameof n);", "turned into a string at line 2"),
        ("const f = proc($0n){};\nprint(f.sourceCode());", "source text is asked for at line 2"),
        ("const E = enum {$0a};\nprint(E.a.value);", "its value is its name"),
        ("const E = enum {$0a: 1};\nprint(E->'a');", "line 2"),
        ("const C = {$0__new: proc(){}};\nnew C();\n1;", "by this very name"),
        ("print([].$0length());", "is a builtin"),
        ("const o = {$0n: 1, z: 2};\nprint(o.n);", "already has a member `z`"),
    ],
)
def test_a_rename_that_may_miss_a_use_is_refused(text, reason):
    with pytest.raises(Refusal, match=reason):
        renamed(text)


def test_a_builtin_member_is_not_hidden_by_a_rename():
    with pytest.raises(Refusal, match="already has a builtin member `get`"):
        renamed("const o = {$0n: 1};\nprint(o.n);", "get")


def test_a_file_that_may_be_loaded_by_a_computed_name_keeps_its_names():
    files = {"loader.s2": "import(s2.getenv('FILE'));\nprint(LIMIT);\n"}
    with pytest.raises(Refusal, match=r"loader\.s2 line 1 loads a file"):
        renamed("define('$0LIMIT', 1);\nprint(LIMIT);", files=files)


def test_a_keyword_that_lacks_its_value_is_no_key_to_rename():
    text = "const fresh = 1; catch { print({using}) };"
    assert analyse("s2", text).members(0, len(text)) == []
