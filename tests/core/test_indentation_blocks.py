"""Brackets are repaired by indentation block: the work stays local, and the result that of a fresh scan."""

import random

import pytest

from fourfold_dialects.core import indentation_blocks
from fourfold_dialects.core.brackets import repair
from fourfold_dialects.core.indentation_blocks import ClosedBlocks
from fourfold_dialects.core.text import Text
from fourfold_dialects.s2.syntax import bracket_scan as s2_scan
from fourfold_dialects.smile.syntax.bracket_scan import BracketScan
from fourfold_dialects.whcl.syntax import bracket_scan as whcl_scan
from tests.support.choices import by_profile
from tests.support.edits import random_edit
from tests.support.projects import analyse, codes, open_project

BLOCKS = """\
a(1);
f {
  g("x", [1]); // (
  if(a) {
    b;
    c(2,
      3);
  } else {
    d;
  }
# aside
  /* two {
  lines */
  e;

  h {{{ here
  document }}};
  i;
}
j 'y';
k;
"""
SNIPPETS = [
    *"(){}[]\"'\\#\r\fx",
    "\n",
    "\n  ",
    "  ",
    "\t",
    "/*",
    "*/",
    "//",
    "<<<e ",
    '"""',
    "{{{",
    "}}}",
    "\r\n",
]
FUNCTIONS = {
    "s2": 'const f@ = proc(a){\n  if(a){\n    print("a", [a]);\n  }\n  return a;\n};\n',
    "whcl": 'proc f@ {a} {\n  if {$a} {\n    echo "a" ($a)\n  }\n  return $a\n}\n',
    "smile": 'var f@ = |a| {\n  if a then {\n    [List.of "a" (a)]\n  }\n  return a\n}\n',
}


def random_walks():
    """Each walk is a text and some edits, as the texts before and after them."""
    chance = random.Random(19)
    for _ in range(by_profile(quick=10, deep=300)):
        text, edits = BLOCKS * 2, []
        for _ in range(8):
            start, end, inserted = random_edit(chance, text, SNIPPETS)
            edited = text[:start] + inserted + text[end:]
            edits.append((text, start, end, edited))
            if chance.random() < 0.6:
                edits.append((edited, start, start + len(inserted), text))
            else:
                text = edited
        yield edits


@pytest.mark.parametrize("large", [0, 2000])
@pytest.mark.parametrize("skeleton", [s2_scan.skeleton, whcl_scan.skeleton], ids=["s2", "whcl"])
def test_known_blocks_never_change_a_repair(skeleton, large, monkeypatch):
    monkeypatch.setattr(indentation_blocks, "MIN_LARGE_BLOCK", large)
    for edits in random_walks():
        known = ClosedBlocks()
        for before, start, end, after in edits:
            known.edit(before, start, end, len(after) - len(before))
            ours, fresh = (each.residue(after, skeleton) for each in (known, ClosedBlocks()))
            assert repair(Text(after), ours) == repair(Text(after), fresh), (before, after)


def test_known_blocks_never_change_what_smile_blames():
    for edits in random_walks():
        scan = BracketScan(edits[0][0])
        for before, start, end, after in edits:
            scan.update(after, start, end)
            assert scan.unpaired == BracketScan(after).unpaired, (before, after)


@pytest.mark.parametrize("is_prepared", [False, True])
@pytest.mark.parametrize("typed", ["(", "[", "{", '"', "}"])
@pytest.mark.parametrize("dialect", FUNCTIONS)
def test_a_key_in_a_broken_file_scans_only_the_blocks_around_it(dialect, typed, is_prepared, monkeypatch):
    text = "".join(FUNCTIONS[dialect].replace("@", str(number)) for number in range(40))
    project, document = open_project(dialect, text)
    if is_prepared:
        document.prepare_for_edits()
    scanned, scan = [], ClosedBlocks.scan

    def counting(*arguments):
        skeleton = scan(*arguments)
        scanned.append(len(skeleton.brackets))
        return skeleton

    def type_at(offset, key):
        project.edit(document.path, offset, offset, key)
        project.settle()

    monkeypatch.setattr(ClosedBlocks, "scan", counting)
    offset = text.index("\n  return", len(text) // 2)
    for index, key in enumerate([" " + typed, "a(", "a["]):
        type_at(offset + 2 * index, key)
        assert max(scanned) > 200 if index == 0 and not is_prepared else max(scanned) < 50
        scanned.clear()


@pytest.mark.parametrize("dialect", FUNCTIONS)
def test_a_ragged_block_that_pairs_up_is_not_blamed(dialect):
    header, ragged = FUNCTIONS[dialect].split("\n")[:2]
    text = f"{header}\n{ragged}\n  {ragged}\n      a\n  }}}}\n  return a\n".replace("@", "")
    unclosed = [each.start for each in analyse(dialect, text).diagnostics() if each.code == "unclosed-block"]
    assert unclosed == [text.index("{\n")]


@pytest.mark.parametrize(
    ("dialect", "line", "opener", "core", "closer"),
    [
        ("s2", "print({});\n", "(", "1", ")"),
        ("s2", "print({});\n", "[1, ", "1", "]"),
        ("s2", "print({});\n", "scope { ", "1", " }"),
        ("s2", "print({});\n", "{a: ", "1", " }"),
        ("whcl", "echo {}\n", "(", "1", ")"),
        ("whcl", "echo {}\n", "[concat ", "1", "]"),
        ("whcl", "eval {}\n", "{ eval ", "{echo 1}", " }"),
    ],
)
def test_only_what_nests_too_deeply_goes_unchecked(dialect, line, opener, core, closer):
    unresolved = {"s2": "print(nowhere);\n", "whcl": "echo $nowhere\n"}[dialect]
    deep = line.format(opener * 205 + core + closer * 205)
    document = analyse(dialect, unresolved + deep + unresolved)
    assert codes(document) == ["unresolved-name", "limit-exceeded", "unresolved-name"]
