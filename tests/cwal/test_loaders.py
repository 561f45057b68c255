import pytest

from fourfold_dialects.registry import DIALECTS
from tests.support.projects import MemoryHost, analyse, codes, open_project

SCRIPT = "whcl.install-api Script\n"
LOAD = (
    SCRIPT
    + 'proc -global load {n} {return eval -> [new whcl.Script -f [concat __FILEDIR "/lib/" $n ".whcl"]]}\n'
)
FILES = {
    "lib/list.whcl": "return array 1\n",
    "lib/text.whcl": 'return "a"\n',
    "lib/both.whcl": "return [load text]\n",
    "lib/hello.whcl": "proc -global hello {} {}\n",
    "lib/uses.whcl": "echo $given\nreturn array\n",
    "lib/list.s2": "return [1];\n",
    "lib/uses.s2": "return import('deep');\n",
    "vendor/deep.s2": "return [1];\n",
    "require.s2": "return proc(){};\n",
}


def targets(document):
    return [site.target for site in document.imports()]


@pytest.mark.parametrize(
    "text",
    [
        LOAD + "decl m [load list]",
        SCRIPT
        + 'const home [concat __FILEDIR "/lib"]\n'
        + 'decl m eval -> [new whcl.Script -f [home.concat "/list.whcl"]]',
        SCRIPT
        + 'proc load {f} {decl s new whcl.Script -f $f; return [s run]}\ndecl m [load "lib/list.whcl"]',
        'decl b [whcl.Buffer.read-file "lib/list.whcl"]\ndecl m [b eval-contents]',
        'decl m [[whcl.Buffer.read-file "lib/uses.whcl"].eval-contents [object given 1]]',
        'const need [whcl.install-api require]\ndecl m [need [array "lib/list"]].0',
        "const need [whcl.install-api require]\nneed.plugins.default.path.push lib\n"
        "decl m [need [array list]].0",
        'whcl.install-api require\ndecl m [whcl.require.import "nocache!lib/list"]',
    ],
)
def test_a_whcl_module_gives_its_value(text):
    project, document = open_project("whcl", text + "\nm psuh 1\n", files=FILES)
    assert [finding.message for finding in document.diagnostics()] == [
        "An array has no method `psuh`. Did you mean `push`?"
    ]
    assert all(not other.diagnostics() for other in project.documents.values() if other is not document)


@pytest.mark.parametrize(
    "text",
    [
        "const dir = __FILEDIR + 'lib/';\nconst m = import(dir + 'list');",
        "const load = proc(name){ return import('lib/' + name + '.s2') };\nconst m = load('list');",
        "import.path.prefix = [__FILEDIR + 'lib'];\nconst m = import('list');",
        "import.path.prefix = ['lib', 'vendor'];\nconst m = import('uses');",
        "const m = s2.Buffer.readFile('lib/list.s2').evalContents();",
        "const need = import('require.s2');\nconst m = need(['lib/list']).0;",
    ],
)
def test_an_s2_module_gives_its_value(text):
    document = analyse("s2", text + "\nm.psuh(1);\n", files=FILES)
    assert [finding.message for finding in document.diagnostics()] == [
        "An array has no method `psuh`. Did you mean `push`?"
    ]


def test_each_call_of_a_loader_gets_its_own_module():
    text = LOAD + "decl a [load list]\ndecl b [load text]\na push 1\nb trim\nb push 1\n"
    document = analyse("whcl", text, files=FILES)
    assert [finding.message for finding in document.diagnostics()] == ["A string has no method `push`."]


def test_a_loaded_file_can_call_the_loader():
    project, document = open_project("whcl", LOAD + "load both\n", files=FILES)
    assert targets(document) == ["lib/both.whcl"]
    assert targets(project.documents["lib/both.whcl"]) == ["lib/text.whcl"]


def test_a_loop_over_names_loads_each():
    document = analyse("whcl", LOAD + "foreach name [array list hello] {load $name}\nhello\n", files=FILES)
    assert (targets(document), codes(document)) == (["lib/hello.whcl", "lib/list.whcl"], [])


def test_a_missing_file_is_reported_where_the_loader_is_called():
    text = LOAD + "load lsit\n"
    (finding,) = analyse("whcl", text, files=FILES).diagnostics()
    assert (text[finding.start : finding.end], finding.code) == ("lsit", "missing-import")


def test_a_folder_without_its_slash_is_explained():
    text = SCRIPT + 'const home __FILEDIR\neval -> [new whcl.Script -f [concat $home "lib/list.whcl"]]\n'
    (finding,) = analyse("whcl", text, files=FILES).diagnostics()
    assert "`__FILEDIR` does not end with a `/`" in finding.message


@pytest.mark.parametrize(
    "text",
    [
        'proc need {names} {}\nneed [array "lib/list"]\n',
        SCRIPT + 'decl f "lib/list.whcl"\nset f other\nnew whcl.Script -f $f\n',
        'decl b "lib/list.whcl"\nb eval-contents\n',
    ],
)
def test_what_is_not_sure_to_name_a_file_loads_none(text):
    assert targets(analyse("whcl", text, files=FILES)) == []


@pytest.mark.parametrize(
    ("old", "new"), [("load both", "load list"), ("load both", ""), ("/lib/", "/"), ("-global ", "")]
)
def test_an_edit_loads_what_a_fresh_project_would(old, new):
    text = LOAD + "load both\n"
    project, document = open_project("whcl", text, files=FILES)
    project.edit(document.path, text.index(old), text.index(old) + len(old), new)
    project.settle()
    fresh = DIALECTS["whcl"].project(MemoryHost(FILES))
    fresh.open(document.path, text.replace(old, new, 1))
    fresh.settle()
    assert project.documents.keys() == fresh.documents.keys()
    for path, other in fresh.documents.items():
        assert project.documents[path].imports() == other.imports()
        assert sorted(project.documents[path].diagnostics()) == sorted(other.diagnostics())
