"""The fuzzer's parts keep working between its runs. None of them needs atheris."""

from random import Random

import pytest

from fourfold_dialects.registry import DIALECTS
from fuzz.mutator import Mutator, tokens_of
from fuzz.properties import check_edit, difference
from fuzz.seeds import seeds
from tests.lsp.samples import SAMPLES


@pytest.mark.parametrize(("old", "new"), [("aa", "aaa"), ("abc", "axc"), ("ab", ""), ("", "a"), ("a", "a")])
def test_the_difference_turns_one_text_into_the_other(old, new):
    start, end, inserted = difference(old, new)
    assert old[:start] + inserted + old[end:] == new
    assert len(inserted) <= 1


@pytest.mark.parametrize("dialect", DIALECTS)
def test_mutated_scripts_keep_the_properties(dialect):
    text, chance = SAMPLES[dialect].main, Random(19)
    mutator = Mutator([text])
    mutants = {mutator.mutated(text, chance) for _ in range(16)}
    assert "".join(tokens_of(text)) == text
    assert len(mutants) > 10
    assert len(seeds(dialect)) > 20
    for mutant in mutants:
        check_edit(dialect, text, mutant)
