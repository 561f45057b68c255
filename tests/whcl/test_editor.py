import textwrap

import pytest

from fourfold.ide.editing.formatting import format_text
from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.whcl.semantics.model import WhclModel
from fourfold_dialects.whcl.syntax.command_table import PRAGMAS, QUESTIONS
from fourfold_dialects.whcl.syntax.tokens import CONSTANTS, GLOBALS
from tests.ide.properties import check_formatting
from tests.support.choices import by_profile
from tests.support.facts import token_boundaries
from tests.support.projects import analyse, at_cursor
from tests.support.prose import plain
from tests.whcl.sample import SAMPLE


def test_the_data_file_describes_what_the_parser_knows():
    known = {
        "info": QUESTIONS,
        "pragma": PRAGMAS,
        "values": CONSTANTS,
        "globals": {*GLOBALS, "whcl"},
    }
    for name, words in known.items():
        assert set(WhclModel.builtins.section(name)) == set(words)


def test_token_classes_tell_code_blocks_from_strings():
    text = "# note\nif {$whcl.a > 1} {echo -n {if} b} else {info is-array [whcl.fs.stat 'c']}"
    tokens = analyse("whcl", text).tokens(0, len(text))
    assert " ".join(f"{text[token.start : token.end]}={token.kind}" for token in tokens) == (
        "# note=comment if=keyword $whcl=variable a=property >=operator 1=number echo=keyword -n=label "
        "{if}=string b=string else=keyword info=keyword is-array=macro whcl=variable fs=property "
        "stat=method 'c'=string"
    )


def test_a_name_from_the_call_stack_is_marked():
    document, offset = at_cursor("whcl", "decl n 1\nproc -xsym f {} {echo $$0n}\nf")
    assert "dynamic" in document.tokens(offset, offset)[0].modifiers


def test_regions():
    text = "/* a\n*/\nif {1} {\n  echo {\n  b\n  } <<<E\nE\n}\n"
    found = [
        (text[region.start : region.start + 3], region.kind) for region in analyse("whcl", text).regions()
    ]
    assert found == [
        ("/* ", "comment"),
        ("{1}", "block"),
        ("{\n ", "block"),
        ("{\n ", "block"),
        ("<<<", "text"),
    ]


def test_a_selection_grows_by_precedence():
    document, offset = at_cursor("whcl", "echo (1 + $02 * 3 < 9 && 4 || 5)")
    spans = {document.text.value[start:end] for start, end in document.enclosing(offset)}
    assert {"2 * 3", "1 + 2 * 3", "1 + 2 * 3 < 9"} <= spans
    assert "1 + 2 * 3 < 9 && 4" not in spans


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("fore$0ach a $b {}", "foreach [-props] [key] name items {body}"),
        ("echo -$0n", "final newline"),
        ("if {1} {} el$0se {}", "if {condition}"),
        ("info is-lo$0cal a", "innermost scope"),
        ("echo __F$0LC", "file:line,column"),
        ("whcl.fs.mk$0dir a", "whcl.fs.mkdir [-p] folder"),
        ("whcl install-$0api fs", "whcl.install-api api..."),
        ("decl a array; a pu$0sh 1", "Array.push value..."),
        ("decl b new whcl.Buffer; echo [[b.take-string].to-$0upper]", "String.to-upper"),
        ("const fs [whcl install-api fs]; fs.ch$0dir a", "working folder"),
        ("proc f {a} {a.len$0gth}", "a value that is not known"),
        ("proc f {} {echo $ar$0gv}", "all the arguments"),
        ("echo (1 + 2 $0* 3)", "`2 * 3`"),
        ("lin$0dex a 1", "`items[$index]`"),
        ("# Adds up.\nproc add {a} {}\na$0dd", "Adds up."),
    ],
)
def test_hover(text, said):
    document, offset = at_cursor("whcl", text)
    assert said in plain(document.explain(offset), document)


@pytest.mark.parametrize("text", ["echo {ec$0ho}", "echo pu$0sh", "# ec$0ho", "echo 'whcl.f$0s'"])
def test_no_hover_on_text(text):
    document, offset = at_cursor("whcl", text)
    assert document.explain(offset) is None


@pytest.mark.parametrize(
    ("text", "offered", "withheld"),
    [
        ("decl total 1\n$0", {"total", "foreach", "whcl"}, {"$total", "define"}),
        ("decl total 1\necho $0", {"$total", "-n", "true"}, {"foreach"}),
        ("decl total 1\necho $to$0", {"total"}, {"-n"}),
        ("decl total 1\necho $$0", {"total"}, {"true"}),
        ("decl total 1\necho @$0", {"total"}, {"true"}),
        ("decl total 1\nif {$t$0}", {"total"}, set()),
        ("decl total 1\nset $0", {"total", "-const"}, {"$total"}),
        ("decl total 1\ndecl $0", {"-const"}, {"total", "$total"}),
        ("decl total 1\ndecl other $0", {"$total", "object"}, {"-const"}),
        ("decl total 1\necho [info is-local $0]", {"total"}, {"$total"}),
        ("proc f {amount} {\n  echo $0", {"$amount"}, set()),
        ("decl total 1\nproc f {} {echo $0}", {"$argv"}, {"$total"}),
        ("proc -global -$0", {"-xsym"}, {"-global"}),
        ("decl f proc -$0", {"-xsym"}, {"-const"}),
        ("proc f {} {} $0", {"using"}, set()),
        ("if {1} {} $0", {"else"}, set()),
        ("echo [info $0", {"is-declared"}, {"is-enum"}),
        ("pragma dump-tokens $0", {"-eof"}, set()),
        ("whcl.$0", {"fs", "install-api"}, {"push"}),
        ("whcl[fs].get$0", {"getcwd"}, set()),
        ("echo whcl[$0]", {"fs"}, set()),
        ("whcl install-api $0", {"json"}, set()),
        ("whcl.fs.mkdir $0", {"-p"}, set()),
        ("decl a array\na $0", {"push"}, {"to-upper"}),
        ("decl o object {wide-one 1}\necho o.$0", {"wide-one", "to-json"}, {"push"}),
        ("decl o object -scope {proc go {} {}}\no $0", {"go"}, set()),
        ("proc f {-loud a} {}\nf $0", {"-loud"}, {"call"}),
        ("catch e {}\necho e.$0", {"message"}, set()),
        ("decl o object -scope {decl n 1; proc go {} {}}\no $0", {"go"}, {"n", "$o"}),
        ("decl o object -scope {decl n 1; proc go {} {echo this.$0}}\no go", {"n", "go"}, {"push"}),
        ("decl a array x\necho [[a pop].$0]", {"to-upper"}, {"push"}),
        ("decl n 1\ndecl o object {\n  a 1\n  b $0\n}", {"$n"}, {"foreach"}),
        ("proc -xsym go {b} {eval -> $b}\ndecl a array\ngo {a.$0}", {"push"}, set()),
        ("decl a array\na.$0 $a", {"push"}, {"a"}),
        ("decl a array\necho [a.$0 'x']", {"join"}, set()),
        ("decl o object rows [array]\necho o.$0[0]", {"rows"}, set()),
        ("decl n 1\nproc f {} {}\nf.import-symbols $0", {"n", "-keep"}, {"$n"}),
        ("proc C {} {}\nset C.__prototype object go $C\n[new C].$0", {"go"}, {"apply"}),
        ("whcl.ob $0", {"capture"}, set()),
        ("echo __F$0", {"__FILEDIR"}, set()),
    ],
)
def test_completion(text, offered, withheld):
    document, offset = at_cursor("whcl", text)
    labels = {suggestion.label for suggestion in document.suggestions(offset)}
    assert offered <= labels
    assert not withheld & labels


def test_completion_replaces_a_whole_dashed_word():
    document, offset = at_cursor("whcl", "info is-de$0")
    assert {suggestion.replaces for suggestion in document.suggestions(offset)} == {Span(5, offset)}


@pytest.mark.parametrize(
    "text",
    [
        "# a $0",
        "echo 'a $0'",
        "echo {a $0}",
        "echo 12$0",
        "proc f {$0} {}",
        "decl lang en$0",
        "decl n 1\necho n$0",
        "echo 1.$0",
        "with $whcl {echo 1.$0}",
        "decl o object {\n  a 1\n  b$0\n}",
        "proc f {t} {}\nf {ec$0}",
        "whcl.ob.$0",
    ],
)
def test_no_completion_in_text_or_for_a_new_name(text):
    document, offset = at_cursor("whcl", text)
    assert document.suggestions(offset) == []


@pytest.mark.parametrize(
    ("text", "label", "active"),
    [
        ("incr a $0", "incr name [amount]", "[amount]"),
        ("for {} {$0", "for {start} {condition} {step} {body}", "{condition}"),
        ("catch -noscope$0", "catch [-noscope] [name] {body}", "[-noscope]"),
        ("foreach k v$0 $o {}", "foreach [-props] [key] name items {body}", "name"),
        ("if {1} {} else if $0", "if {condition} {body} [else ...]", "{condition}"),
        ("decl a concat $0", "concat value...", "value..."),
        ("info is-local $0", "info is-local name", "name"),
        ("proc f {-x a {b 2}} {}\necho [f -x 1 $0", "f [-x] a {b 2}", "{b 2}"),
        ("proc Car {name} {}\nnew Car $0", "Car name", "name"),
        ("decl o object -scope {proc go {far} {}}\no go $0", "o go far", "far"),
        ("decl o object -scope {proc __command {verb} {}}\no $0", "o verb", "verb"),
        ("decl a array x\n[a pop].split $0", "String.split separator [limit]", "separator"),
        ("new whcl.Buffer $0", "new whcl.Buffer [capacity]", "[capacity]"),
        ("decl s 'a'\ns.replace a $0", "String.replace needle replacement [limit]", "replacement"),
    ],
)
def test_signatures(text, label, active):
    document, offset = at_cursor("whcl", text)
    (signature,) = document.signatures(offset)
    assert (signature.label, label[slice(*signature.parameters[signature.active])]) == (label, active)


def test_formatting_indents_code_and_leaves_strings():
    text = "if {1 &&\n2} {\n# note\necho a \\\nb  \necho {\n kept  \n} [concat\nc\n]\n} else {\n  echo\n  }\n"
    assert format_text(analyse("whcl", text), "  ") == (
        "if {1 &&\n  2} {\n  # note\n  echo a \\\n    b\n  echo {\n kept  \n} [concat\n    c\n  ]\n"
        "} else {\n  echo\n}\n"
    )


def test_a_block_is_coloured_as_code_only_if_it_is_evaluated():
    text = "proc run {b} {eval -> $b}\nproc show {b} {}\nrun {echo 1}\nshow {echo 2}"
    tokens = analyse("whcl", text).tokens(text.index("run {e"), len(text))
    classes = {text[token.start : token.end]: token.kind for token in tokens}
    assert (classes["echo"], classes["{echo 2}"]) == ("keyword", "string")


def test_formatting_leaves_an_evaluated_block_alone():
    text = "proc run {b} {eval -> $b}\nrun {\necho 1\n}\n"
    assert format_text(analyse("whcl", text)) == text


def test_formatting_leaves_tidy_and_broken_files_alone():
    for text in (SAMPLE, "if {1} {\necho (1 2)\n}\n"):
        assert format_text(analyse("whcl", text)) == text


@pytest.mark.parametrize(("name", "is_refused"), [("a-b", False), ("é", False), ("1a", True), ("set", True)])
def test_names_for_a_rename(name, is_refused):
    assert (analyse("whcl", "").refuse_name(name) is not None) == is_refused


def test_every_feature_answers_everywhere():
    for text in (SAMPLE[:420], SAMPLE[-330:-9]):
        document = analyse("whcl", text)
        for offset in by_profile(quick=token_boundaries(text), deep=range(len(text) + 1)):
            spans = [*document.enclosing(offset), *(found.replaces for found in document.suggestions(offset))]
            assert all(0 <= start <= offset <= end <= len(text) for start, end in spans)
            document.explain(offset)
            document.signatures(offset)


def test_tokens_are_the_same_whatever_span_is_asked_for():
    text = SAMPLE * 3 + "eval {\n" + SAMPLE * 8 + "}\n"
    document = analyse("whcl", text)
    whole = document.tokens(0, len(text))
    for start in range(0, len(text), 397):
        end = start + 150
        assert document.tokens(start, end) == [t for t in whole if t.start <= end and start <= t.end]


def test_formatting_keeps_lines_aligned_with_their_command():
    aligned = (
        "decl a 1; # why\n"
        "          # and more\n"
        "echo ($a\n"
        "      + 2) \\\n"
        "           [eval {\n"
        "\techo 3\n"
        "           }]\n"
    )
    assert check_formatting("whcl", f"eval {{\n{aligned}}}\n", "  ") == (
        "eval {\n" + textwrap.indent(aligned.replace("\t", " " * 13), "  ") + "}\n"
    )


def test_formatting_leaves_a_file_with_a_lone_cr_alone():
    text = "eval {\necho 'a \r b'\n}\n"
    assert format_text(analyse("whcl", text)) == text


@pytest.mark.parametrize(("typed", "wanted"), [(".$0", "height"), (".he$0", "height"), ("..$0", "width")])
def test_a_dot_offers_the_properties_of_its_with(typed, wanted):
    text = (
        f"decl a object width 1\ndecl b object height 2\nwith $a {{\n with $b {{\n  echo {typed}\n }}\n}}\n"
    )
    document, offset = at_cursor("whcl", text)
    assert {found.label for found in document.suggestions(offset)} & {"width", "height"} == {wanted}
