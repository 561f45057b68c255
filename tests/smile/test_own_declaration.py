"""A variable is null while the assignment that declares it works out its value."""

import pytest

from tests.support.projects import analyse, codes


@pytest.mark.parametrize(
    "text",
    [
        "depth = { size: depth + depth }",
        "depth = {\n  a: 1\n  size: depth + 1\n}",
        "[$set depth new { size: depth + 1 }]",
        "f = || {\n  node = { next: node + 1 }\n  node\n}",
    ],
)
def test_a_method_of_null_is_accepted_there(text):
    assert codes(analyse("smile", text)) == []


@pytest.mark.parametrize(
    "text",
    [
        "depth = { size: depth * 2 }",
        "depth = { size: || depth + 1 }",
        "depth = {\n  size: || {\n    depth + 1\n  }\n}",
        "depth = { size: 1 }\ndepth = { size: depth + 1 }",
        "depth = { size: 1 } var more = depth + 1",
    ],
)
def test_a_method_that_null_lacks_or_a_later_read_is_reported(text):
    assert codes(analyse("smile", text)) == ["unknown-member"]
