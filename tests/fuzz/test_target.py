"""The fuzzer's parts keep working between its runs. None of them needs atheris."""

from random import Random

import pytest

from fourfold_dialects.registry import DIALECTS
from fuzz.coverage import Coverage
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


BRANCHES = b"""
def sort(value):
    "A docstring."
    if value == 0:
        return "zero"
    for _ in range(value):
        try:
            return 1 // (value - 1) and "two"
        except ZeroDivisionError:
            return "one"
    return "minus one" if value == -1 else "less"
"""


def test_probes_tell_the_branches_apart_and_change_no_result():
    coverage, module = Coverage([]), {}
    coverage.run_module(BRANCHES, "branches.py", module)
    runs = [(module["sort"](value), frozenset(coverage.take_rare())) for value in range(-2, 4)]
    assert [result for result, _ in runs] == ["less", "minus one", "zero", "one", "two", 0]
    assert len({probes for _, probes in runs}) == len(runs)
    assert module["sort"].__doc__ == "A docstring."

    for _ in range(300):
        module["sort"](0)
        rare = coverage.take_rare()
    assert not rare
    coverage.remove_common_probes()
    assert module["sort"](0) == "zero"
    assert not coverage.reached
    assert module["sort"](1) == "one"
    assert coverage.take_rare() == runs[3][1] - runs[2][1]
