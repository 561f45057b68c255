"""Folds by whole lines."""

import pytest

from fourfold.ide.presentation.folding import folds
from tests.support.projects import analyse


@pytest.mark.parametrize(
    ("dialect", "text", "lines"),
    [
        ("s2", "if(1){\n}", []),
        ("s2", "if(1){\n  1;\n}else{\n  2;\n}", [(0, 1), (2, 3)]),
        ("s2", "f({\n  a: 1\n}, {\n  b: 2\n});", [(0, 1), (2, 3)]),
        ("s2", "print(<<<X\na\nb\nX);", [(0, 2)]),
        ("s2", "// a\n// b\n\n// c\n1; // d\n// e\n/* f\n*/", [(0, 1), (6, 7)]),
        ("s2", "// a\r\n// b\r\n1;", [(0, 1)]),
        ("s2", "if(1){\n  1;\n  2;\nif(2){\n  3;\n}", [(0, 2), (3, 4)]),
        ("whcl", "# a\n# b\nif {1} {\n  echo 1\n}\n", [(0, 1), (2, 3)]),
        ("smile", "var f = || {\n  1\n}\n", [(0, 1)]),
        ("skripty", 'if "a" is "b":\n  crash\n\ncrash\n', [(0, 1)]),
    ],
)
def test_the_closing_line_stays_visible(dialect, text, lines):
    assert [fold[:2] for fold in folds(analyse(dialect, text))] == lines
