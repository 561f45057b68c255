"""What the formatter changes, and what it must leave."""

import pytest

from tests.ide.properties import check_formatting


@pytest.mark.parametrize(
    ("dialect", "before", "after"),
    [
        ("s2", "if(1){ \nprint(1);\t\n \n   }", "if(1){\n    print(1);\n\n}"),
        (
            "s2",
            "if(1){\n  print(1);\n  print(2);\n     1;\n}\n",
            "if(1){\n  print(1);\n  print(2);\n  1;\n}\n",
        ),
        ("s2", "if(1){\r\n\tif(2){\nprint(1); \r\n}}\r\n", "if(1){\r\n\tif(2){\n\t\tprint(1);\r\n\t}}\r\n"),
        ("s2", "if(1){\nprint('a \n b');\n}", "if(1){\n    print('a \n b');\n}"),
        ("s2", "if(1){\nprint(<<<X \n  a \nX);\n}", "if(1){\n    print(<<<X \n  a \nX);\n}"),
        ("s2", "  print(1 2); \n", "  print(1 2); \n"),
        ("whcl", "if {1} {\ndecl s { \n  a \n}\n}\n", "if {1} {\n    decl s { \n  a \n}\n}\n"),
        ("whcl", "# a \\ \necho 1\n", "# a \\ \necho 1\n"),
        ("smile", "var f = || {\n1 \n  }\n", "var f = || {\n    1\n}\n"),
        ("skripty", 'if "a" is "b":\n crash \n', 'if "a" is "b":\n    crash\n'),
    ],
)
def test_formatting(dialect, before, after):
    assert check_formatting(dialect, before) == after
