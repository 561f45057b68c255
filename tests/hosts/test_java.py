import pytest

from fourfold.hosts.java.annotations import read_classes


def shape(source):
    return [
        (found.name, {mark.name: [value.text for value in mark.values] for mark in found.annotations})
        for found in read_classes("A.java", source)
    ]


def test_annotations_with_their_places_after_wide_characters():
    source = '// größe 😀\n@Inputs({"a/b", "c?"}) public @x.y.Pattern(value = "é {0}") final class Né {}'
    assert shape(source) == [("Né", {"Inputs": ["a/b", "c?"], "Pattern": ["é {0}"]})]
    [found] = read_classes("A.java", source)
    places = found.place, found.annotations[1].place, found.annotations[1].values[0].place
    assert [source[start:end] for _, start, end in places] == ["Né", "@x.y.Pattern", "é {0}"]


def test_only_classes_count_and_nested_ones_too():
    source = """
    class Outer {
        // @Pattern("comment") class No {}
        String text = "@Pattern(\\"text\\") class No {}";
        @Pattern(regexp = "field") String field;
        @Override public void run() { @Pattern("local") class Local {} }
        @Type(String.class) @Pattern("inner") static class Inner {}
        @Pattern("record") record Point(int x) {}
    }
    @Repeatable(Patterns.class) @interface Pattern {}
    """
    assert [(name, marks["Pattern"]) for name, marks in shape(source)] == [
        ("Local", ["local"]),
        ("Inner", ["inner"]),
        ("Point", ["record"]),
    ]


@pytest.mark.parametrize(
    ("argument", "text"),
    [
        (r'"say \"\u00e9\" \\ \101 \ud83d\ude00"', 'say "é" \\ A 😀'),
        ('"a" + /* gap */ "b"', "ab"),
        ('A.VERB + " {0}"', "say it {0}"),
        ('"""\n    say {0}"""', "say {0}"),
        ("Other.VERB", ""),
    ],
)
def test_arguments(argument, text):
    source = f'@Pattern({argument}) class A {{ static final String VERB = "say" + " it"; }}'
    assert shape(source) == [("A", {"Pattern": [text]})]


def test_javadoc_becomes_plain_text():
    source = """/**
     * Uses {@code a<b{0}} and
     * {@link Other the other} &amp; <b>more</b>.
     * <p>Second.
     * @author someone
     */
    @Pattern("a") class A {}"""
    assert read_classes("A.java", source)[0].doc == "Uses a<b{0} and the other & more.\n\nSecond."


@pytest.mark.parametrize(
    "broken",
    [
        '@Inputs({"text"}) @Pattern("a") public class A { void f( { int x = ; ',
        '@Inputs({"text", \n@Pattern("a") public class A {}',
        '@Inputs({"text"}) @Pattern("a" public class A {}',
        '@Inputs({"text"}) @Returns("vo\n@Pattern("a") class A {}',
        'import a.b\n@Inputs({"text"}) @ @Pattern("a") class A { String s = "open; }',
    ],
)
def test_half_written_code_yields_what_it_can(broken):
    found = dict(shape(broken + '\n@Pattern("b") class B {}'))
    assert (found["A"]["Inputs"], found["A"]["Pattern"], found["B"]) == (["text"], ["a"], {"Pattern": ["b"]})


def test_every_cut_of_a_file_is_read():
    source = '/** D */ @Patterns({@Pattern("a" + K), @a.Pattern("""\nb""")}) class A { String K = "k"; }'
    for size in range(len(source)):
        for found in read_classes("A.java", source[:size]):
            assert 0 <= found.place.start <= found.place.end <= size
    assert shape('@Pattern("a")\npublic cla') == [("", {"Pattern": ["a"]})]
