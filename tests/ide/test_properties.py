"""Rename and formatting keep their promises on every script of the examples and the cases."""

import random
import re
from pathlib import Path

import pytest

from fourfold_dialects.registry import DIALECTS
from tests.ide.properties import check_formatting, check_rename, script_of
from tests.lsp.samples import SAMPLES
from tests.support.choices import by_profile, is_deep

ROOT = Path(__file__).parents[2]


def scripts(dialect):
    folders = ROOT / "examples" / dialect, ROOT / "tests" / "cases" / dialect
    paths = [
        path for folder in folders for path in sorted(folder.glob(f"*{DIALECTS[dialect].extensions[0]}"))
    ]
    return [SAMPLES[dialect].main, *(path.read_text(encoding="utf-8") for path in paths)]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_after_a_rename_every_use_resolves_as_before(dialect):
    chance, made, refused = random.Random(6), 0, 0
    for text in scripts(dialect):
        per_script = by_profile(quick=1 if made >= 6 else 4, deep=8)
        script = script_of(dialect, text)
        names = [name for name in script.document.names(0, len(text)) if script.document.bindings(name)]
        for name in chance.sample(names, min(len(names), per_script)):
            made += check_rename(script, name.place.start, "fresh")
            refused += not check_rename(script, name.place.start, chance.choice(names).text)
    assert made >= 8
    assert refused


@pytest.mark.parametrize("dialect", DIALECTS)
def test_formatting_keeps_the_tokens(dialect):
    chance, changed = random.Random(6), 0
    for number, text in enumerate(scripts(dialect)):
        widened = re.sub(r"(?m)^ +", lambda spaces: spaces[0] * 3, text)
        padded = re.sub(r"(?m)$", lambda _: chance.choice(("", "", " ", " \t")), widened)
        ragged = re.sub(r"(?m)^ *", lambda _: chance.choice(("", " ", "\t", "     ")), text)
        variants = (text, padded, padded.replace("\n", "\r\n"), ragged)
        # In a quick run the first script gets every variant, and the others take turns.
        for untidy in variants if is_deep() or number == 0 else [variants[number % len(variants)]]:
            changed += check_formatting(dialect, untidy, chance.choice((None, "\t", "  "))) != untidy
            first = chance.randrange(text.count("\n"))
            check_formatting(dialect, untidy, "    ", (first, first + 3))
    assert changed
