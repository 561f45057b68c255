"""The formats of the report."""

import json
import re
from xml.etree import ElementTree

import pytest

from fourfold.cli.arguments import FORMATS
from tests.cli.shell import COMMAND
from tests.workspace.platforms import (
    IS_POSIX,
    needs_terminals,
)

FILES = {"b c.s2": "scope { var n = 1 };\n", "a.s2": 'const total = 1;\n\tprint("😀", totl);\n'}
PATHS = "const show = proc(){ print(x) };\nscope { const x = 1; show() };\nshow();\n"


def report(shell, name, *more):
    return shell.run("check", "--format", name, *more).out


def test_text_shows_the_line_with_carets_under_the_fault(shell):
    lines = report(shell.write(FILES), "text").splitlines()
    assert lines[0].startswith("a.s2:2:13: warning[unresolved-name]: ")
    assert lines[1:3] == [' 2 |     print("😀", totl);', "   |                 ^^^^"]
    assert lines[-1] == "Checked 2 files: 1 warning, 1 hint."


def test_text_shows_related_places(shell):
    assert "= note: a.s2:3:1: " in report(shell.write({"a.s2": PATHS}), "text")


def test_text_cuts_a_long_line_around_the_fault(shell):
    shell.write({"a.s2": "1;" * 500 + "oops;" + "1;" * 500})
    _, line, carets, *_ = report(shell, "text").splitlines()
    assert (len(line) < 220, line.count("…"), line.index("oops")) == (True, 2, carets.index("^^^^"))


@needs_terminals
def test_colour_is_for_terminals(shell):
    shell.write(FILES)
    assert "\x1b[1;33m" in shell.on_terminal(*COMMAND, "check")
    assert "\x1b[1;33m" not in shell.on_terminal(*COMMAND, "check", NO_COLOR="1")
    assert "\x1b[1;33m" not in shell.on_terminal(*COMMAND, "check", "--color", "never")
    assert "\x1b[1;33m" in report(shell, "concise", "--color", "always")


def test_concise(shell):
    lines = report(shell.write(FILES), "concise").splitlines()
    assert [line.partition("]: ")[0] for line in lines] == [
        "a.s2:2:13: warning[unresolved-name",
        "b c.s2:1:13: hint[unused-name",
    ]


def test_json(shell):
    first, _ = shell.write(FILES).findings()
    place = {"line": 2, "column": 13, "end_line": 2, "end_column": 17}
    assert (
        first.items() >= {"path": "a.s2", "code": "unresolved-name", "severity": "warning", **place}.items()
    )
    assert "`total`" in first["message"]
    assert first["fixes"][0]["edits"] == [{"text": "total", **place}]


def test_sarif(shell):
    log = json.loads(report(shell.write({**FILES, "c.s2": PATHS}), "sarif"))
    (run,) = log["runs"]
    assert (log["version"], run["columnKind"]) == ("2.1.0", "unicodeCodePoints")
    results, rules = run["results"], run["tool"]["driver"]["rules"]
    assert [rules[each["ruleIndex"]]["id"] for each in results] == [each["ruleId"] for each in results]
    assert [each["level"] for each in results] == ["warning", "note", "warning"]
    assert results[1]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "b%20c.s2"},
        "region": {"startLine": 1, "startColumn": 13, "endLine": 1, "endColumn": 14},
    }
    assert results[2]["relatedLocations"]


def test_github(shell):
    warning, notice = report(
        shell.write({"a.s2": FILES["a.s2"], "b,%.s2": FILES["b c.s2"]}), "github"
    ).splitlines()
    place = "file=a.s2,line=2,endLine=2,col=13,endColumn=17"
    assert warning.startswith(f"::warning title=Fourfold (unresolved-name),{place}::a.s2:2:13: ")
    assert notice.startswith("::notice title=Fourfold (unused-name),file=b%2C%25.s2,")


def test_gitlab_fingerprints_differ_and_survive_moved_lines(shell):
    before = json.loads(report(shell.write({"a.s2": "print(x);\nprint(x);\n"}), "gitlab"))
    after = json.loads(report(shell.write({"a.s2": "\nprint(x);\nprint(x);\n"}), "gitlab"))
    assert [each["fingerprint"] for each in before] == [each["fingerprint"] for each in after]
    assert len({each["fingerprint"] for each in before}) == 2
    assert (after[0]["check_name"], after[0]["severity"]) == ("unresolved-name", "major")
    assert after[0]["location"] == {"path": "a.s2", "lines": {"begin": 2, "end": 2}}


def test_junit_fails_where_the_command_fails(shell):
    assert ElementTree.fromstring(report(shell.write({"a.s2": ""}), "junit")).get("tests") == "1"
    root = ElementTree.fromstring(report(shell.write(FILES), "junit"))
    assert (root.get("tests"), root.get("failures")) == ("2", "1")
    assert [case.get("file") for case in root.iter("testcase") if case.find("failure") is not None] == [
        "a.s2"
    ]


def test_statistics(shell):
    shell.write({**FILES, "c.s2": FILES["b c.s2"]})
    rows = report(shell, "text", "--statistics").splitlines()
    assert [row.split() for row in rows[:2]] == [
        ["2", "hint", "unused-name"],
        ["1", "warning", "unresolved-name"],
    ]
    assert shell.findings("--statistics")[0] == {"code": "unused-name", "severity": "hint", "count": 2}


def test_output_file(shell):
    result = shell.write(FILES).run("check", "--format", "json", "--output-file", "out/report.json")
    assert (result.status, result.out, len(json.loads(shell.read("out/report.json")))) == (1, "", 2)


@pytest.mark.parametrize("name", FORMATS)
def test_script_text_stays_text_and_runs_agree(shell, name):
    odd = "\x1b[2J\x9b\u202e\uffff ]]><a> ##[error]x"
    files = {"::error::x\n::error::y\x1b.s2": f'import("{odd}");\n', "\udce9.s2": "print(x, y, z);\n"}
    if not IS_POSIX:  # Windows forbids such names
        files = dict(zip(["##[error]\u202e.s2", "é.s2"], files.values(), strict=True))
    shell.write(files)
    output = shell.run("check", "--format", name).out
    assert output == shell.spawn("check", "--format", name, PYTHONHASHSEED="random").out
    assert "missing-import" in output
    assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]|##\\[", output)
    commands = [line for line in output.split("\n") if line.lstrip().startswith("::")]
    assert len(commands) == (4 if name == "github" else 0)
    if name == "junit":
        assert len(list(ElementTree.fromstring(output).iter("failure"))) == 4
    if name == "json":
        assert {each["path"] for each in json.loads(output)} == files.keys()


def test_the_text_report_shows_the_most_serious_thousand_of_a_file(shell):
    shell.write({"a.sk": "print {x}\n" * 1200 + "nonsense\n", "b.sk": "print {x}\n"})
    result = shell.run("check")
    assert result.status == 1
    assert result.out.count("info[unset-variable]") == 999 + 1
    assert "a.sk:1201:1: error[unmatched-line]" in result.out
    assert "a.sk:1000:7: info[limit-exceeded]" in result.out
    assert "has 201 more" in result.out
    assert result.out.endswith("Checked 2 files: 1 error, 1,201 info.\n")
    assert len(shell.findings()) == len(shell.run("check", "--format", "concise").out.splitlines()) == 1202
