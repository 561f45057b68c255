import textwrap

import pytest

from fourfold_dialects.s2.semantics.model import S2Model
from fourfold_dialects.s2.syntax import tokens as words
from tests.ide.properties import check_formatting
from tests.s2.sample import SAMPLE
from tests.support.choices import by_profile
from tests.support.projects import analyse, at_cursor
from tests.support.prose import plain


def labels(text):
    document, offset = at_cursor("s2", text)
    return {suggestion.label for suggestion in document.suggestions(offset)}


def test_a_key_that_is_no_name_is_offered_in_quotes():
    assert {"'top left'", "size"} <= labels("const box = {'top left': 1, size: 2};\nbox.$0")


def test_every_keyword_and_tag_has_its_meaning():
    assert set(S2Model.builtins.section("keywords")) == (words.KEYWORDS - words.RESERVED) | {"else"}
    assert set(S2Model.builtins.section("typeinfo")) == {tag.replace("-", "") for tag in words.TYPEINFO_TAGS}
    assert set(S2Model.builtins.section("pragma")) == words.PRAGMAS
    assert set(S2Model.builtins.section("globals")) - words.KEYWORDS == words.GLOBALS


def test_the_tree_shows_a_group_as_one_token():
    assert analyse("s2", "const f = proc(a){\n  return a.if\n};\nf([1]").tree().splitlines() == [
        "script",
        "  statement 1:1",
        "    keyword const",
        "    name f",
        "    symbol =",
        "    keyword proc",
        "    group (…)",
        "      name a",
        "    block {…}",
        "      statement 2:3",
        "        keyword return",
        "        name a",
        "        symbol .",
        "        name if",
        "    symbol ;",
        "  statement 4:1",
        "    name f",
        "    group (… (unclosed)",
        "      group […]",
        "        number 1",
    ]


def test_token_classes():
    text = "const o = {if: proc(p){ p.if(x) }}; // c\ntypeinfo(is-array 'a') + 1;"
    found = [(text[t.start : t.end], t.kind) for t in analyse("s2", text).tokens(0, len(text))]
    assert found == [
        ("const", "keyword"), ("o", "variable"), ("=", "operator"), ("if", "method"), ("proc", "keyword"),
        ("p", "parameter"), ("p", "parameter"), ("if", "method"), ("x", "variable"), ("// c", "comment"),
        ("typeinfo", "keyword"), ("is-array", "macro"), ("'a'", "string"), ("+", "operator"), ("1", "number"),
    ]  # fmt: skip


def test_a_builtin_that_is_called_is_a_function():
    assert analyse("s2", "print(s2);").tokens(0, 10) == [
        (0, 5, "function", ("defaultLibrary",)),
        (6, 8, "variable", ("defaultLibrary",)),
    ]


def test_the_tokens_of_a_span_are_those_of_the_whole_file():
    document = analyse("s2", SAMPLE)
    whole = document.tokens(0, len(SAMPLE))
    for start in range(0, len(SAMPLE) - 9, 3):
        assert document.tokens(start, start + 9) == [
            t for t in whole if t.start <= start + 9 and start <= t.end
        ]


def test_regions_hide_brackets_in_text():
    text = "f(<<<X ( X, '[' /* { */);"
    assert [(text[r.start : r.end], r.kind) for r in analyse("s2", text).regions()] == [
        (text[1:-1], "block"),
        ("<<<X ( X", "text"),
        ("/* { */", "comment"),
    ]


@pytest.mark.parametrize(
    ("text", "offered", "withheld"),
    [
        ("var total;\nto$0", {"total", "print", "foreach"}, {"argv", "class"}),
        ("proc(){ $0 };", {"argv", "this"}, set()),
        ("s2.$0", {"fs", "Buffer"}, {"print", "if"}),
        ("s2.fs.re$0;", {"realpath"}, {"Buffer"}),
        ("const j = s2.json;\nj.$0", {"parse"}, {"push"}),
        ("const b = new s2.Buffer();\nb.append(1).$0", {"takeString", "propertyKeys"}, {"push"}),
        ("'a'.split(',').$0", {"join"}, {"toUpper"}),
        ("const o = {size: 1};\nprint(o.$0", {"size", "propertyKeys"}, {"push"}),
        ("proc(x){ x.$0 };", {"push", "toUpper"}, {"realpath"}),
        ("typeinfo(is$0", {"isstring"}, {"print"}),
        ("pragma($0);", {"refcount"}, {"isstring"}),
    ],
)
def test_completion(text, offered, withheld):
    assert labels(text) >= offered
    assert not labels(text) & withheld


@pytest.mark.parametrize(
    "text", ["// a$0", "/* $0 */", "'a$0';", "var n$0", "proc(a, $0){};", "foreach(s2 => $0){ 1 }", "1$0"]
)
def test_nothing_is_offered_in_text_or_for_a_new_name(text):
    assert labels(text) == set()


@pytest.mark.parametrize(
    ("text", "label", "active"),
    [
        ("const f = proc(a, b){};\nf([1, 2], $0", "f(a, b)", "b"),
        ("const C = {__new: proc(size){}};\nnew C($0);", "(size)", "size"),
        ("s2.json.stringify({a: 1, b: 2}, $0);", "stringify(", "[indentation]"),
        ("print(1, 2, ($0));", "print(", "values..."),
        ("'a'.substr($0", "string.substr(", "offset"),
        ("import(false, $0", "import(", "file"),
    ],
)
def test_signatures(text, label, active):
    document, offset = at_cursor("s2", text)
    (signature,) = document.signatures(offset)
    assert label in signature.label
    assert signature.label[slice(*signature.parameters[signature.active])] == active


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("pr$0int(1);", "print(values...)"),
        ("s2.fs.getc$0wd();", "The working folder."),
        ("cat$0ch 1;", "Only the form with braces"),
        ("typeinfo(is-arr$0ay 1);", "Whether the value is an array."),
        ("1 |$0|| 2;", "first of the two values"),
        ("const e = catch 1;\ne.mess$0age;", "The value that was thrown."),
        ("proc(x){ x.jo$0in(',') };", "tuple.join(separator)"),
        ("proc(){ ar$0gv };", "arguments of this call"),
        ("const print = 1;\npr$0int;", "const print = 1"),
    ],
)
def test_hover(text, words):
    document, offset = at_cursor("s2", text)
    assert words in plain(document.explain(offset), document)


def test_layout():
    lines = [
        (0, "const f = proc(a,"),
        (1, "b){"),
        (1, "// why"),
        (1, "if(a &&"),
        (2, "b){"),
        (2, "g(proc(){"),
        (3, "return a"),
        (4, "+ b;"),
        (2, "});"),
        (1, "}"),
        (1, "else"),
        (2, "g({"),
        (3, "k: <<<X"),
        (None, "text"),
        (None, "X,"),
        (3, "j: 1"),
        (2, "});"),
        (1, "eval => {"),
        (None, "text"),
        (None, "};"),
        (0, "};"),
    ]
    depths = analyse("s2", "\n".join(line for _, line in lines)).layout().depths
    assert [(depths.get(number), line) for number, (_, line) in enumerate(lines)] == lines


def test_a_broken_file_has_no_layout():
    assert analyse("s2", "f(1 2);").layout() is None


def test_no_position_of_a_half_typed_file_fails():
    for size in range(0, len(SAMPLE) + 1, by_profile(quick=7, deep=1)):
        document = analyse("s2", SAMPLE[:size])
        for offset in {size, max(size - 3, 0)}:
            explanation = document.explain(offset)
            assert explanation is None or explanation.start <= offset <= explanation.end
            assert all(suggestion.label for suggestion in document.suggestions(offset))
            assert all(signature.label for signature in document.signatures(offset))
            assert all(span.start <= offset <= span.end for span in document.enclosing(offset))


def test_formatting_keeps_lines_aligned_with_their_statement():
    aligned = (
        "var a = 1, // why\n"
        "           // and more\n"
        "    b = a\n"
        "        ? 2\n"
        "        : 3;\n"
        "print(a,\n"
        "      proc(){\n"
        "\treturn b;\n"
        "      }\n"
        "     );\n"
    )
    assert check_formatting("s2", f"scope {{\n{aligned}}}\n", "  ") == (
        "scope {\n" + textwrap.indent(aligned.replace("\t", " " * 8), "  ") + "}\n"
    )
