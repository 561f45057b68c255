import pytest

from fourfold.hosts.java.annotations import read_classes
from tests.skripty.test_incremental import TEXT
from tests.skripty.vocabularies import NUMBER, PLUS, SAY, expression, settings
from tests.support.choices import by_profile
from tests.support.projects import analyse, at_cursor, codes


def offered(text, **host):
    document, offset = at_cursor("skripty", text, **host)
    return {suggestion.label: suggestion for suggestion in document.suggestions(offset)}


def test_a_new_line_is_offered_statements_and_titles():
    found = offered("$0")
    assert {label: suggestion.snippet for label, suggestion in found.items()} == {
        "crash": "crash",
        "if <boolean>": "if ${1:boolean}:\n\t$0",
        "print <variable/text/timestamp/boolean>": "print ${1:variable/text/timestamp/boolean}",
        "set <variable> to <text/variable>": "set {${1:variable}} to ${2:text/variable}",
    }
    assert list(offered("$0:\n  crash")) == ["if <boolean>"]


def test_values_are_filtered_by_the_type_of_the_slot():
    assert set(offered("set {x} to $0")) == {"runner state", '"text"', "x"}
    ranks = {label: suggestion.rank for label, suggestion in offered("if $0").items()}
    assert min(ranks, key=ranks.get) == "<text/timestamp/variable> is <text/timestamp/variable>"
    assert "crash" not in ranks


@pytest.mark.parametrize(
    ("text", "label", "result"),
    [
        ("print current t$0", "current time", "print current time"),
        ("set {x} $0", "to <text/variable>", "set {x} to ${1:text/variable}"),
        ("set {x}$0", "to <text/variable>", "set {x} to ${1:text/variable}"),
        ('if "a" i$0', "is <text/timestamp/variable>", 'if "a" is ${1:text/timestamp/variable}'),
        ('set {my x} to ""\nprint {my $0}', "my x", "print {my x}"),
        ('set {my x} to ""\nprint {m$0', "my x", "print {my x\\}"),
        ('set {my x} to ""\nprint $0', "my x", "print {my x\\}"),
    ],
)
def test_what_a_suggestion_replaces(text, label, result):
    suggestion, source = offered(text)[label], text.replace("$0", "")
    start, end = suggestion.replaces
    assert (source[:start] + (suggestion.snippet or label) + source[end:]).splitlines()[-1] == result


@pytest.mark.parametrize("text", ['print "cr$0"', "crash # pr$0", 'if "a" is "b":$0', "print {only$0}"])
def test_nothing_is_offered(text):
    assert not offered(text)


@pytest.mark.parametrize(
    ("text", "label", "active"),
    [
        ("set $0", "set <variable> to <text/variable> → void", "<variable>"),
        ("set {x} to $0", "set <variable> to <text/variable> → void", "<text/variable>"),
        ('set {$0x} to "a"', "set <variable> to <text/variable> → void", "<variable>"),
        ("set {x} to runner$0 state", "set <variable> to <text/variable> → void", "<text/variable>"),
        ("if $0:\n crash", "if <boolean> → scope_entry", "<boolean>"),
    ],
)
def test_signatures(text, label, active):
    document, offset = at_cursor("skripty", text)
    [signature] = document.signatures(offset)
    assert (signature.label, signature.label[slice(*signature.parameters[signature.active])]) == (
        label,
        active,
    )


def test_tokens_tell_literal_parts_from_inputs():
    text = 'if {x} is runner state: # why\n  wait 5 "a"\n  wiat {x} "b"'
    host = settings(expression("wait {0} {1}", "number text"), literal=[NUMBER], simpleskript=True)
    tokens = analyse("skripty", text, **host).tokens(0, len(text))
    assert " ".join(f"{token.kind}({text[token.start : token.end]})" for token in tokens) == (
        "keyword(if) variable({x}) operator(is) function(runner state) operator(:) comment(# why) "
        'keyword(wait) number(5) string("a") variable({x}) string("b")'
    )


def test_the_first_set_declares_a_variable():
    document = analyse("skripty", 'print {x}\nset {x} to "{x}"\nset {x} to {x}')
    names = document.names(0, 100)
    assert [name.role for name in names] == ["read", "declaration", "write", "read"]
    assert all(document.bindings(name) == [names[1]] for name in names)
    assert document.uses(names[1]) == [names[0], *names[2:]]
    assert document.refuse_name("two words") is None
    assert document.refuse_name("a}b")


def test_outline():
    def shape(symbols):
        return [(symbol.name, *shape(symbol.children)) for symbol in symbols]

    assert shape(analyse("skripty", TEXT).outline()) == [
        ("who",),
        ("if {who} is runner state", ('if "a" is {other}', ("other",))),
    ]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ('say "a" plus "b" plus "c"', 'say "a" plus ("b" plus "c")'),
        ('say loud "a" plus "b"', 'say loud ("a" plus "b")'),
        ('say "a" plus loud "b"', 'say "a" plus loud "b"'),
        ('say size of "a" times 2 dots', 'say size of "a" times 2 dots'),
    ],
)
def test_hints_show_only_a_grouping_that_could_be_another(text, shown):
    others = (
        expression("loud {0}", "text", "text"),
        expression("size of {0}", "text", "number"),
        expression("{0} times {1} dots", "number number", "text"),
    )
    document = analyse("skripty", text, **settings(SAY, PLUS, *others, literal=[NUMBER]))
    assert not codes(document)
    for hint in reversed(document.hints(0, len(text))):
        text = text[: hint.offset] + hint.label + text[hint.offset :]
    assert text == shown


def test_selection_follows_the_grouping():
    text = 'print "a" is current time'
    document = analyse("skripty", text)
    assert [text[start:end] for start, end in document.enclosing(15)][:3] == [text[13:], text[6:], text]


def test_layout():
    text = 'if "a" is "b":\n # first\n   crash\n# aside\n   # last\n\ncrash'
    assert analyse("skripty", text).layout().depths == {0: 0, 1: 1, 2: 1, 3: 0, 4: 1, 6: 0}
    assert analyse("skripty", text + "\n  crash").layout() is None


def test_tree():
    assert analyse("skripty", 'if "a" is runner state:\n  print {x}\n  oops').tree().splitlines() == [
        "block `if {0}`",
        "  {0} boolean `{0} is {1}`",
        '    {0} text "a"',
        "    {1} text `runner state`",
        "  statement `print {0}`",
        "    {0} variable {x}",
        "  statement (unmatched) oops",
    ]


@pytest.mark.parametrize(
    "text",
    [
        'prnt "a"',
        'set {x} "a"',
        'print  "a" is\t"b"',
        "print\xa0“a”",
        'print "a',
        'set {x to "a"',
        "crash :",
        'if "a" is "b" # why\n crash',
        'if "a" is "b" too:\n crash',
        'if "a" is "b":\n  crash\n crash',
        'set {name} to "a"\nprint {nmae}',
    ],
)
def test_a_fix_leaves_no_finding(text):
    [finding] = analyse("skripty", text).diagnostics()
    [edit] = finding.fixes[0].edits
    assert not codes(analyse("skripty", text[: edit.start] + edit.text + text[edit.end :]))


@pytest.mark.parametrize(
    "text", ['prnt "a" now', "set {x} ot", 'set "a', 'prnt "a', "if {x is:\n crash", 'if "a" si:\n crash']
)
def test_no_fix_leaves_the_line_unmatched(text):
    [finding] = analyse("skripty", text).diagnostics()
    assert not finding.fixes


def test_an_input_of_unknown_type_is_just_a_value():
    [finding] = analyse(
        "skripty",
        "greet",
        classes=read_classes("A.java", '@Returns("void") @Pattern("greet {0}") class A {}'),
    ).diagnostics()
    assert finding.message == "After `greet`, Skripty expects a value, but the line ends."


@pytest.mark.parametrize("host", [{}, settings(SAY, expression("{0}!", "text", "text"))])
def test_every_question_has_an_answer_in_half_typed_code(host):
    source = TEXT + 'say "a"!!\n'
    for size in range(0, len(source) + 1, by_profile(quick=7, deep=1)):
        document = analyse("skripty", source[:size], **host)
        for offset in range(max(size - 30, 0), size + 1):
            spans = [*document.enclosing(offset), *document.tokens(offset, offset), *document.diagnostics()]
            spans += [suggestion.replaces for suggestion in document.suggestions(offset)]
            spans += [*filter(None, [document.explain(offset)]), *document.definitions(offset)]
            assert all(0 <= span.start <= span.end <= size for span in spans)
            assert all(one.active < len(one.parameters) for one in document.signatures(offset))
