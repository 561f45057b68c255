"""The rules' pages: their examples are true, and what is generated from them is up to date."""

from pathlib import Path

import pytest

from fourfold.cli.generate import generated_files
from fourfold.workspace.config.catalogue import catalogue
from fourfold_dialects.registry import DIALECTS
from tests.workspace.folder import Folder

REPOSITORY = Path(__file__).parents[2]
RULES = [rule for entries in catalogue().values() for _, rule in entries]
EXAMPLES = [pytest.param(rule, example, id=rule.code) for rule in RULES for example in rule.examples]
# No short script can show these. Each has tests of its own.
WITHOUT_EXAMPLE = {
    "internal-error",
    "invalid-setting",
    "limit-exceeded",
    "unreadable-file",
    "unreadable-host",
    "wrong-encoding",
}


def findings_of(folder, example, text):
    name = "main" + DIALECTS[example.dialect].extensions[0]
    workspace = Folder(folder, {**dict(example.files), name: "", example.path or name: text}).workspace
    findings = workspace.findings(str(folder / name))
    return [*findings, *(found for path in workspace.host_paths() for found in workspace.findings(path))]


@pytest.mark.parametrize(("rule", "example"), EXAMPLES)
def test_the_bad_example_is_reported(tmp_path, rule, example):
    assert rule.code in [found.code for found in findings_of(tmp_path, example, example.bad)]


@pytest.mark.parametrize(("rule", "example"), EXAMPLES)
def test_the_good_example_is_not(tmp_path, rule, example):
    findings = findings_of(tmp_path, example, example.good)
    assert [
        found for found in findings if found.code == rule.code or found.severity in ("error", "warning")
    ] == []


def test_every_rule_has_an_example():
    assert {rule.code for rule in RULES if not rule.examples} == WITHOUT_EXAMPLE


@pytest.mark.parametrize("name", generated_files())
def test_generated_files_are_up_to_date(name):
    is_current = (REPOSITORY / name).read_text(encoding="utf-8") == generated_files()[name]
    assert is_current, "Run `python -m fourfold.cli.generate`."


def test_explain_prints_a_page_or_lists_the_rules(shell):
    page = shell.run("explain", "unresolved-name")
    assert (page.status, "    print(totl);" in page.out, "Severity: warning" in page.out) == (0, True, True)
    assert [line.split()[0] for line in shell.run("explain").out.splitlines()] == list(catalogue())
