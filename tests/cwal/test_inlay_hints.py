import pytest

from tests.support.projects import analyse


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("s2", "const o = {go: proc(far){}};\no.go(7);"),
        ("whcl", "proc go {-fast far} {}\ngo -fast 7\n"),
        ("whcl", "decl o object -scope {proc go {far} {}}\no go 7\n"),
    ],
)
def test_a_parameter_is_named_at_its_own_argument(dialect, text):
    hints = analyse(dialect, text).hints(0, len(text))
    assert [(hint.offset, hint.label) for hint in hints] == [(text.index("7"), "far:")]
