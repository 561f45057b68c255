"""What spares a long file time or memory changes none of its facts."""

from fourfold_dialects.smile.ide import statement_cache
from fourfold_dialects.smile.syntax import bracket_scan
from tests.smile.programs import LIBRARY, PROGRAM
from tests.support.projects import analyse, codes, open_project


def test_a_file_that_is_read_in_parts_has_the_same_outline_folds_and_colours(monkeypatch):
    def facts():
        document = analyse("smile", PROGRAM, files={"lib.sm": LIBRARY})
        return document.outline(), document.regions(), document.tokens(0, len(PROGRAM))

    whole = facts()
    monkeypatch.setattr(statement_cache, "MAX_VIEW_SIZE", 100)
    monkeypatch.setattr(statement_cache, "PART_SIZE", 60)
    assert facts() == whole


def test_the_first_open_bracket_in_a_prepared_file_scans_little(monkeypatch):
    text = "".join(f"var f{n} = |a| {{\n  [List.of a {n}]\n}}\n" for n in range(100))
    project, document = open_project("smile", text)
    document.prepare_for_edits()
    scanned, scan = [], bracket_scan._scan
    monkeypatch.setattr(
        bracket_scan, "_scan", lambda source, a, b, found: scanned.append(b - a) or scan(source, a, b, found)
    )
    offset = text.index("a 50]")
    project.edit(document.path, offset, offset, "(")
    project.settle()
    assert codes(document) == ["unclosed-block"]
    assert 0 < sum(scanned) < len(text) // 10
