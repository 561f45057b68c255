from fourfold_dialects.registry import DIALECTS
from tests.smile.programs import LIBRARY
from tests.support.projects import MemoryHost, analyse, codes, open_project

MAIN = '#include "lib.sm"\nx = double\nshow 1, limit\n'


def replace(project, path, old, new):
    start = project.documents[path].text.value.index(old)
    project.edit(path, start, start + len(old), new)
    return project.settle()


def test_only_a_change_of_exports_rechecks_the_includer():
    project, main = open_project("smile", MAIN, files={"lib.sm": LIBRARY})
    assert replace(project, "lib.sm", "n * 2", "n * 3") == {"lib.sm"}
    assert replace(project, "lib.sm", "double", "triple") == {"lib.sm", "main.sm"}
    assert codes(main) == ["unresolved-name"]
    replace(project, "lib.sm", "triple", "double")
    replace(project, "lib.sm", "n * 3", "(n")
    assert codes(main) == ["broken-include"]


def test_a_changed_rule_reaches_the_includer():
    project, main = open_project("smile", MAIN, files={"lib.sm": LIBRARY})
    replace(project, "lib.sm", "List.of @@", "List.combine @@")
    assert main.tree().endswith("[[$dot List combine] 1 limit]]")


def test_names_bind_across_files():
    project, main = open_project("smile", MAIN, files={"lib.sm": LIBRARY})
    other = project.open("other.sm", '#include "lib.sm": double as twice\n[twice 1]\n')
    project.settle()
    (declaration,) = main.bindings(main.names(23, 23)[0])
    assert declaration.place == ("lib.sm", LIBRARY.index("double"), LIBRARY.index("double") + 6)
    uses = project.documents["lib.sm"].uses(declaration)
    assert [use.place for use in uses] == [("main.sm", 22, 28), ("other.sm", 19, 25)]
    assert other.definitions(37) == [("other.sm", 29, 34)]
    assert main.imports() == [(9, 17, "lib.sm")]


def test_rules_pass_through_a_file_only_if_it_reexports_them():
    files = {"lib.sm": LIBRARY, "plain.sm": '#include "lib.sm"\n'}
    files["open.sm"] = files["plain.sm"] + "#syntax reexport\n"
    assert codes(analyse("smile", '#include "open.sm"\nshow 1, 2', files=files)) == []
    assert codes(analyse("smile", '#include "plain.sm"\nshow 1, 2', files=files)) == ["syntax-error"]


def test_a_cycle_is_reported_in_each_file_until_it_is_broken():
    files = {"a.sm": '#include "b.sm"\n', "b.sm": "b = 1\n", "main.sm": ""}
    project, _ = open_project("smile", '#include "a.sm"\n', files=files)
    replace(project, "b.sm", "b = 1", '#include "main.sm"')
    assert [codes(document) for document in project.documents.values()] == [["include-cycle"]] * 3
    replace(project, "a.sm", '#include "b.sm"', "a = 1")
    assert [codes(document) for document in project.documents.values()] == [[]] * 3
    assert codes(analyse("smile", '#include "main.sm"', files={"main.sm": ""})) == ["include-cycle"]


def test_files_that_come_and_go():
    project, main = open_project("smile", MAIN)
    assert codes(main) == ["missing-import"]
    project.host.files["lib.sm"] = LIBRARY
    project.files_changed()
    assert "main.sm" in project.settle()
    assert codes(main) == []
    del project.host.files["lib.sm"]
    project.close("lib.sm")
    project.settle()
    assert codes(main) == ["missing-import"]


def test_a_long_chain_of_includes_stops_at_the_limit():
    files = {f"{n}.sm": f'#include "{n + 1}.sm"\n' for n in range(3000)}
    project, _ = open_project("smile", '#include "0.sm"\n', files=files)
    assert [code for document in project.documents.values() for code in codes(document)] == ["limit-exceeded"]


def test_globals_and_fragments():
    assert codes(analyse("smile", "app = app.size", settings={"globals": ["app"]})) == []
    project = DIALECTS["smile"].project(MemoryHost())
    fence = project.open("fence.sm", "x = elsewhere\ny = 1;\n", fragment=True)
    project.settle()
    assert codes(fence) == ["syntax-error"]


def test_each_file_has_the_globals_of_its_own_settings():
    host = MemoryHost({"lib.sm": "b = theirs\n"}, {"globals": ["ours"]})
    other = MemoryHost(settings={"globals": ["theirs"]})
    host.for_file = lambda path: other if path == "lib.sm" else host
    project = DIALECTS["smile"].project(host)
    main = project.open("main.sm", '#include "lib.sm"\na = ours\nc = theirs\n')
    project.settle()
    assert [found.subject for found in main.diagnostics()] == ["theirs"]
    assert codes(project.documents["lib.sm"]) == []
