from tests.support.projects import codes, open_project
from tests.support.prose import plain

LIBRARY = "print(title);\nreturn {run: proc(){ return size }};\n"
MAIN = 'const title = "t";\nconst lib = import("lib.s2");\nscope { const size = 1; lib.run() };\n'


def test_an_imported_script_sees_its_importers_names():
    project, main = open_project("s2", MAIN, files={"lib.s2": LIBRARY})
    library = project.documents["lib.s2"]
    assert codes(main) == codes(library) == []
    (place,) = library.definitions(LIBRARY.index("size"))
    assert place == ("main.s2", MAIN.index("size"), MAIN.index("size") + 4)
    said = plain(library.explain(LIBRARY.index("size")), library, {"main.s2": MAIN})
    assert "through `lib.run()` main.s2 line 3" in said


def test_an_edit_in_the_importer_rechecks_the_import_and_no_other_file():
    project, _ = open_project("s2", MAIN, files={"lib.s2": LIBRARY})
    project.open("other.s2", "print(title);\n")
    project.settle()
    project.edit("main.s2", MAIN.index("title"), MAIN.index("title"), "sub")
    assert project.settle() == {"main.s2", "lib.s2"}
    assert codes(project.documents["lib.s2"]) == ["unresolved-name"]


def test_files_in_one_folder_do_not_see_each_other():
    project, _ = open_project("s2", "const title = 1;\n")
    other = project.open("other.s2", "print(title);\n")
    project.settle()
    assert codes(other) == ["unresolved-name"]


def test_a_file_that_is_no_longer_imported_is_dropped():
    project, _ = open_project("s2", MAIN, files={"lib.s2": LIBRARY})
    project.edit("main.s2", MAIN.index("import"), MAIN.index(";\nscope"), "0")
    project.settle()
    assert set(project.documents) == {"main.s2"}


def test_a_closed_import_is_read_again_and_a_deleted_one_is_missing():
    project, main = open_project("s2", MAIN, files={"lib.s2": LIBRARY})
    project.open("lib.s2", "print(1);\n")
    project.settle()
    project.close("lib.s2")
    project.settle()
    assert project.documents["lib.s2"].text.value == LIBRARY
    del project.host.files["lib.s2"]
    project.close("lib.s2")
    assert "main.s2" in project.settle()
    assert "missing-import" in codes(main)
    project.host.files["lib.s2"] = LIBRARY
    project.files_changed()
    project.settle()
    assert codes(main) == []


def test_files_may_import_each_other():
    files = {"main.s2": 'import("b.s2");\nprint(nowhere);\n', "b.s2": 'import("main.s2");\n'}
    _, main = open_project("s2", files["main.s2"], files=files)
    assert codes(main) == ["unresolved-name"]


def test_a_whcl_script_declares_into_the_scope_that_evaluates_it():
    main = 'whcl.install-api Script\neval -> [new whcl.Script -f "lib.whcl"]\necho $shared $absent\n'
    _, document = open_project("whcl", main, files={"lib.whcl": "decl shared 1\n"})
    assert [finding.subject for finding in document.diagnostics()] == ["absent"]
    assert document.definitions(main.index("shared")) == [("lib.whcl", 5, 11)]


def test_a_closed_file_that_only_imports_itself_stays_closed():
    project, main = open_project("s2", "print(title);\n", files={"b.s2": "", "main.s2": ""})
    project.host.files["b.s2"] = 'const title = 1;\nimport("b.s2");\nimport("main.s2");\n'
    project.open("b.s2", project.host.files["b.s2"])
    project.settle()
    assert codes(main) == []
    project.close("b.s2")
    project.settle()
    assert set(project.documents) == {"main.s2"}
    assert codes(main) == ["unresolved-name"]


def test_a_file_yields_the_value_of_its_last_statement_alone():
    library = "var o = {};\no.first = proc(){ return a };\nproc(){ return b };\n"
    project, _ = open_project("s2", 'import("lib.s2")();\n', files={"lib.s2": library})
    document = project.documents["lib.s2"]
    assert [finding.subject for finding in document.diagnostics()] == ["b"]
    project.edit("lib.s2", len(library), len(library), "o.first;\n")
    project.settle()
    assert [finding.subject for finding in document.diagnostics()] == ["a"]


def test_an_import_from_outside_the_project_says_why_it_is_not_read():
    (finding,) = open_project("s2", 'import("../lib.s2");\n')[1].diagnostics()
    assert "outside the project" in finding.message
