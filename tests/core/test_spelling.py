import pytest

from fourfold_dialects.core.spelling import nearest


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("totl", "total"),
        ("ttoal", "total"),
        ("Total", "total"),
        ("totals", "total"),
        ("subtotla", "subtotal"),
        ("sbtotla", "subtotal"),
        ("tl", None),
        ("y", None),
        ("total", None),
    ],
)
def test_nearest(word, expected):
    assert nearest(word, ["total", "subtotal", "x"]) == expected


def test_ties_do_not_depend_on_order():
    assert nearest("cat", ["hat", "bat"]) == nearest("cat", ["bat", "hat"]) == "bat"
