"""What `format` and `--fix` must leave alone."""

import pytest

from tests.workspace.platforms import needs_symlinks

UNTIDY = "if(1){\nprint(1); // fourfold: ignore[unused-name]\n}\n"
COMMANDS = pytest.mark.parametrize("command", [["format"], ["check", "--fix"]], ids=["format", "fix"])
IGNORE = "// fourfold: ignore[unresolved-name]\n"


@pytest.fixture(params=["vendor", "vendor/**", "/vendor/"])
def project(request, shell):
    return shell.write({"fourfold.toml": f'exclude = ["{request.param}"]', "vendor/pkg/v.s2": UNTIDY})


def is_untouched(shell):
    return shell.read("vendor/pkg/v.s2") == UNTIDY.encode()


@COMMANDS
@pytest.mark.parametrize("own_settings", [{}, {"vendor/pkg/fourfold.toml": ""}])
def test_an_excluded_file_is_not_rewritten_from_inside_its_folder(project, command, own_settings):
    project.write(own_settings)
    for cwd, arguments in (("vendor", []), ("vendor/pkg", []), ("vendor/pkg", ["v.s2"])):
        result = project.run(*command, *arguments, cwd=cwd)
        assert (result.status, "fourfold.toml excludes it" in result.err, is_untouched(project)) == (
            0,
            True,
            True,
        )


@COMMANDS
@needs_symlinks
def test_nor_through_a_symbolic_link(project, command):
    (project.folder / "link.s2").symlink_to("vendor/pkg/v.s2")
    (project.folder / "alias").symlink_to("vendor")
    for arguments in ([], ["link.s2"], ["alias"], ["alias/pkg/v.s2"], ["--force-exclude", "link.s2"]):
        assert (project.run(*command, *arguments).status, is_untouched(project)) == (0, True)


@COMMANDS
def test_nor_through_a_hard_link(project, command):
    (project.folder / "link.s2").hardlink_to(project.folder / "vendor/pkg/v.s2")
    assert ("excludes it" in project.run(*command).err, is_untouched(project)) == (True, True)


@COMMANDS
def test_nor_as_standard_input(project, command):
    result = project.run(*command, "--stdin-filename", "vendor/pkg/v.s2", "-", stdin=UNTIDY.encode())
    assert result.out == UNTIDY


@COMMANDS
@pytest.mark.parametrize("name", ["vendor", "vendor/pkg/v.s2"])
def test_naming_it_from_outside_is_a_request(project, command, name):
    project.run(*command, name)
    assert not is_untouched(project)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (f"{IGNORE}print(1,\n    app);\n", 3),
        (f"{IGNORE}print(1,\n" + "    2,\n" * 9 + "    app);\n", 12),
        (f"{IGNORE}\n\n\n\nprint(app);\n", 6),
        (f"{IGNORE}// the launcher has it\nprint(app);\n", 3),
        (f"print(app);\n{IGNORE}", 1),
        (f"print(app,\n    1); {IGNORE}", 1),
        (f"print(1, {IGNORE}    app);\n", 2),
    ],
)
def test_fix_keeps_a_suppression_that_just_misses_its_finding(shell, text, line):
    found = shell.write({"a.s2": text}).findings("--fix")
    assert shell.read("a.s2") == text.encode()
    assert any(f"meant for the one on line {line}," in each["message"] for each in found)


def test_fix_removes_a_suppression_that_is_far_from_any_finding(shell):
    rest = "print(1);\n" * 4 + "print(app);\n"
    shell.write({"a.s2": IGNORE + rest}).run("check", "--fix")
    assert shell.read("a.s2") == rest.encode()


@pytest.mark.parametrize("name", ["a.s2", "tool", "fourfold.toml"])
def test_a_report_never_overwrites_a_script_or_the_settings(shell, name):
    files = {"a.s2": "1;", "tool": "#!/bin/s2sh\n", "fourfold.toml": "", "b.s2": "x;"}
    result = shell.write(files).run("check", "-o", name, "b.s2")
    assert (result.status, "would overwrite" in result.err, shell.read(name)) == (
        2,
        True,
        files[name].encode(),
    )


def test_format_counts_the_files_that_it_could_not_parse(shell):
    result = shell.write({"a.s2": "print(1 2);\n"}).run("format", "--check")
    assert result.err.splitlines()[-1].startswith("1 file could not be checked because of syntax errors")
