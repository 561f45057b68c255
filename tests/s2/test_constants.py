import pytest

from tests.support.projects import analyse


def severity_under(condition):
    (found,) = analyse("s2", f"var n = 1;\nif({condition}){{ missing }}\nprint(n);").diagnostics()
    return found.severity


@pytest.mark.parametrize(
    "condition",
    [
        "-1 === 0",
        "2 * 3 < 1 + 4",
        "'a' == 'b'",
        "1 === 1.0",
        "!(1 | 2)",
        "n && 0",
        "0x0",
        "''",
        "7 / 8",
        "!{}",
    ],
)
def test_a_false_constant_makes_a_block_dead(condition):
    assert severity_under(condition) == "info"


@pytest.mark.parametrize(
    "condition",
    ["n", "1 + 2 * 3 === 7", "n || 0", "1 == 1.0", "-7 / 8 === 0", "'1' == 1", "1 / n", "0 ||| n"],
)
def test_any_other_condition_leaves_it_alive(condition):
    assert severity_under(condition) == "warning"
