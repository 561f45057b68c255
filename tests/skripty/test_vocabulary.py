import pytest

from fourfold.hosts.java.annotations import read_classes
from tests.skripty.vocabularies import NUMBER, SAY, expression, settings
from tests.support.projects import analyse, codes, open_project
from tests.support.prose import plain

GREET = '/** Says hello. */ @Inputs({"text/variable"}) @Returns("void") @Pattern("greet {0}") class Greet {}'


def faults(**host):
    project, _ = open_project("skripty", "", **host)
    return [finding for findings in project.host_diagnostics().values() for finding in findings]


def java(source):
    return {"classes": read_classes("Host.java", source)}


def test_a_vocabulary_replaces_simpleskript_unless_both_are_asked_for():
    text = 'say "a"\ncrash\n'
    assert [finding.start for finding in analyse("skripty", text, **settings(SAY)).diagnostics()] == [8]
    assert not codes(analyse("skripty", text, **settings(SAY, simpleskript=True)))
    assert codes(analyse("skripty", "crash", **settings(simpleskript=False))) == ["unmatched-line"]
    assert not codes(analyse("skripty", "crash", **settings(literal=[NUMBER])))


def test_hover_and_definition_lead_to_the_class():
    document = analyse("skripty", "greet {you}", **java(GREET))
    assert not codes(document)
    assert "Says hello.\nDefined in Greet." in plain(document.explain(2), document)
    [place] = document.definitions(2)
    assert (place.path, GREET[place.start : place.end]) == ("Host.java", "Greet")


@pytest.mark.parametrize(
    "marks", ['@Pattern("hi") @Pattern("hello")', '@Patterns({@Pattern("hi"), @Pattern("hello")})']
)
def test_repeated_patterns_are_all_read_and_get_a_hint(marks):
    source = f'@Inputs({{}}) @Returns("void") {marks} class Hi {{}}'
    assert not codes(analyse("skripty", "hi\nhello", **java(source)))
    [hint] = faults(**java(source))
    assert (hint.code, hint.severity, hint.start) == ("repeated-pattern", "hint", source.rindex("@Pattern"))


def test_classes_with_the_same_first_literal_get_a_hint():
    source = GREET + GREET.replace("greet {0}", "greet {0} twice")
    assert [(fault.code, fault.severity) for fault in faults(**java(source))] == [
        ("shadowed-pattern", "hint")
    ]


@pytest.mark.parametrize(
    "marks", ['@Returns("void")', '@Inputs({"text"})', "@Inputs({Types.TEXT}) @Returns(Types.VOID)"]
)
def test_unknown_types_raise_no_alarm(marks):
    host = java(f'{marks} @Pattern("greet {{0}}") class Greet {{}}')
    assert not codes(analyse("skripty", 'greet "a"', **host))
    assert {(fault.code, fault.severity) for fault in faults(**host)} == {("incomplete-expression", "info")}


def test_a_fault_stands_at_its_pattern_and_scripts_still_use_the_pattern():
    source = GREET.replace("{0}", "{1}")
    [fault] = faults(**java(source))
    assert (fault.code, source[fault.start : fault.end]) == ("invalid-pattern", "greet {1}")
    assert not codes(analyse("skripty", 'greet "a"', **java(source)))


@pytest.mark.parametrize(
    ("faulty", "code", "words"),
    [
        (expression("go {1}", "text"), "invalid-pattern", "out of range"),
        (expression("go {-1}", "text"), "invalid-pattern", "out of range"),
        (expression("go {0} {0}", "text"), "invalid-pattern", "twice"),
        (expression("go", "text"), "invalid-pattern", "leaves out `{0}`"),
        (expression("go {0", "text"), "invalid-pattern", "never closed"),
        (expression("go {text}", "text"), "invalid-pattern", "number"),
        (expression("{0}", "text"), "invalid-pattern", "literal text"),
        (expression(""), "invalid-pattern", "literal text"),
        (expression("{0}{1} go", "text text"), "invalid-pattern", "two inputs"),
        (expression("go {0} {1}", "text? text"), "invalid-pattern", "optional inputs last"),
        (expression("go {0}", "text?/variable"), "invalid-pattern", "cannot read the types"),
        (expression("go {0}", "number"), "unreachable-pattern", "[[skripty.literal]]"),
        (expression("go {0}", "txet"), "unreachable-pattern", "Did you mean `text`?"),
        (expression("go {0}", "scope_entry"), "unreachable-pattern", "never an input"),
        (expression("more {0}", "heap", "heap"), "unreachable-pattern", "nothing gives"),
        (expression("go #1"), "unreachable-pattern", "comment"),
        (expression("go "), "unreachable-pattern", "ends with a space"),
        (expression(" go"), "unreachable-pattern", "indentation"),
        (expression("go:"), "unreachable-pattern", "is a title"),
        (expression("go", returns="viod"), "unreachable-pattern", "Did you mean `void`?"),
        (SAY, "duplicate-pattern", "never chosen"),
    ],
)
def test_faults(faulty, code, words):
    [fault] = faults(**settings(SAY, faulty))
    assert fault.code == code
    assert words in fault.message


def test_the_same_text_for_other_types_is_no_duplicate():
    assert not faults(**settings(SAY, expression("say {0}", "number"), literal=[NUMBER]))
    assert not faults(**settings(expression("crash"), simpleskript=True))


def test_a_literal_needs_a_regular_expression():
    [fault] = faults(**settings(literal=[{"type": "number", "regex": "("}]))
    assert fault.code == "invalid-pattern"


def test_variables_of_the_host_are_not_unset():
    assert codes(analyse("skripty", "print {who}")) == ["unset-variable"]
    assert not codes(analyse("skripty", "print {who}", **settings(globals=["who"])))
