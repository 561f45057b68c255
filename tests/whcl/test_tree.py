"""The expected dumps were checked against `pragma dump-tokens` of whclsh."""

import pytest

from tests.support.projects import analyse


def dump(text, verbose=False):
    return analyse("whcl", text).tree(verbose).splitlines()


def test_a_block_is_the_parent_of_its_words_and_ends_in_a_virtual_eof():
    assert dump("if {$n} {}\n", verbose=True) == [
        "#1: BIC (#BIC_if)@ 1, 0: len 2 ==> #2 if",
        "#2: SquigglyGroup@ 1, 3: len 4 ==> #5 {$n}",
        "  i#3: IdentifierDeref@ 1, 4: len 2 ==> #4 $n",
        "  i#4: EOF@ 1, 6: len 1 ==> #0",
        "#5: SquigglyGroup@ 1, 8: len 2 ==> #7 {}",
        "  i#6: EOF@ 1, 9: len 1 ==> #0",
        "#7: EOL@ 1, 10: len 1 ==> #8",
        "#8: EOF@ 2, 0: len 0 ==> #0",
    ]


def test_a_chain_of_keys_hangs_on_its_first_word():
    assert dump("a.set[0] 1") == [
        "#1: Identifier@ 1, 0: len 1 ==> #7",
        "  s#2: PropAccess (#1)@ 1, 1: len 4 ==> #4",
        "    i#3: Identifier@ 1, 2: len 3 ==> #8",
        "    i#8: EOF@ 1, 10: len 0 ==> #0",
        "  s#4: PropAccess@ 1, 5: len 3 ==> #8",
        "    i#5: LiteralNumber (#LiteralIntDec)@ 1, 6: len 1 ==> #6",
        "    i#6: EOF@ 1, 7: len 1 ==> #0",
        "  s#8: EOF@ 1, 10: len 0 ==> #0",
        "#7: LiteralNumber (#LiteralIntDec)@ 1, 9: len 1 ==> #8",
        "#8: EOF@ 1, 10: len 0 ==> #0",
    ]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("é x", "#2: Identifier@ 1, 2: len 1 ==> #3"),
        ("'é' x", "#2: Identifier@ 1, 5: len 1 ==> #3"),
        ("/*\n*/ x", "#1: Identifier@ 2, 4: len 1 ==> #2"),
        ("{{{a}}} x", "#2: Identifier@ 1, 5: len 1 ==> #3"),
        ("a\n\n\nx", "#3: Identifier@ 4, 0: len 1 ==> #4"),
        ("#!whclsh\nx", "#1: Identifier@ 2, 0: len 1 ==> #2"),
        ("a \\\r\n--x", "#2: WHCLFlag@ 2, 0: len 3 ==> #4"),
        ("a #", "#2: OpHash@ 1, 2: len 1 ==> #3"),
        ("a -0b1", "#2: LiteralNumber (#LiteralIntBin)@ 1, 2: len 4 ==> #3"),
        ("a $this", "#2: BIV (#BIV_this)@ 1, 2: len 5 ==> #3"),
    ],
)
def test_types_and_places_are_those_of_the_interpreter(text, last):
    assert dump(text)[-2] == last
