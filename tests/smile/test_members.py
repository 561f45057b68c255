"""Completion, signatures, references and rename for methods, properties and the words of rules."""

import pytest

from fourfold.ide.editing.completion import completions
from fourfold.ide.editing.formatting import format_text
from fourfold.ide.editing.rename import Refusal, rename
from fourfold.ide.edits import apply
from fourfold.ide.script import Script
from fourfold_dialects.registry import DIALECTS
from tests.support.projects import analyse, at_cursor, open_project
from tests.support.prose import plain

REPEAT = "#syntax STMT: [repeat [TERM n] times [STMT body]] => `[List.of @n @body]\n"


def offered(text):
    return [each.suggestion.label for each in completions(*at_cursor("smile", text))]


def renamed(text, new_name, **host):
    project, document = open_project("smile", text.replace("$0", ""), **host)
    edits = rename(Script(DIALECTS["smile"], project, document), text.index("$0"), new_name)
    return [apply(project.documents[path].text.value, edits[path]) for path in sorted(edits, reverse=True)]


@pytest.mark.parametrize(
    ("text", "first", "absent"),
    [
        ("xs = `[1]\nxs m$0", "map", "max"),
        ('("a" split " ") each |word| word.$0', "length", "car"),
        ("p = new { size: 1 grow: |self by| 2 }\np $0", "grow", "size"),
        ("xs = `[1]\nif xs $0", "all?", "trim"),
        ("[List.$0", "cons", "trim"),
        ("#syntax STMT: [go] => `[List.$0", "cons", "trim"),
        (
            "#syntax MY-ITEM: [item] => 1\n#syntax STMT: [a ( [MY-ITEM+ x ;] )] => 1\na (item; i$0)",
            "item",
            "x",
        ),
        ("p = new { size: 1 }\np.$0", "size", "trim"),
        ('s = "a"\nx = tr$0 s', "trim", "trunc"),
        ("f = |n| n gc$0\n[f 1]", "gcd", "each"),
        ('x = (first ("a b" split " ")) sta$0', "starts-with?", "stepping"),
    ],
)
def test_completion_lists_the_receivers_own_members_first(text, first, absent):
    labels = offered(text)
    assert labels[0] == first
    assert absent not in labels


@pytest.mark.parametrize(
    "text",
    [
        "var s$0",
        "var $0",
        "var a = 1, s$0",
        "f = |s$0",
        "f = |a $0| 1",
        "`[1] each |$0",
        "x = 1.$0",
        "x = 1$0",
        "o = new { s$0",
        "till d$0",
    ],
)
def test_nothing_is_offered_for_a_new_name_or_a_number(text):
    assert offered('#include "stdio"\n' + text) == []


@pytest.mark.parametrize(
    ("text", "active"),
    [
        ("M = new { add: |a b| a }\n[M.add $01 2]", "a"),
        ("m = new { add: |self b| b }\n[m.add $01]", "b"),
        ("M = new { add: |a b| a }\nM add 1, $02", "b"),
        ("f = |a b| a\ng = f\n[g 1 $0]", "b"),
        ('"a" substr 1, $0', "length=…"),
        ('[String.substr $0"a" 1]', "self"),
    ],
)
def test_signature_help_knows_whether_the_receiver_is_passed(text, active):
    document, offset = at_cursor("smile", text)
    (found,) = document.signatures(offset)
    assert found.label[slice(*found.parameters[found.active])] == active


def test_a_comment_documents_only_what_its_line_starts_with():
    text = "A = new {\n  // Makes one.\n  make: |n| new A { size: n }\n}\nx = [A.make 1].size\n"
    document = analyse("smile", text)
    assert "Makes one." in plain(document.explain(text.rindex("make")), document)
    assert "Makes one." not in plain(document.explain(text.rindex("size")), document)


@pytest.mark.parametrize("body", ['print-line "a"', "repeat 2 times\n    print 1"])
def test_a_body_that_starts_with_a_rule_stays_indented(body):
    text = f'#include "stdio"\n{REPEAT}f = |x|\n  {body}\nif true then\n  {body}\n'
    assert format_text(analyse("smile", text), "  ") == text


@pytest.mark.parametrize(
    "text",
    [
        "a = new { $0@: 1 }\nb = new { old: 2 }\na.@ += b.old",
        "A = new { @: |self| 1 }\nB = new A { @: |self| 2 }\nb = new B { }\nx = $0@ b",
        "a = new { @: 1 }\nb = new { @: 2 }\nf = |o| o.$0@\n[f a]\n[f b]",
        "a = new { $0@: 1 }\nunused = |o| o.@",
        "List.$0@ = |xs n| n\nx = `[1] @ 2",
        "o = new { $0@: |self| 1 }\n#syntax STMT: [go [TERM x]] => `[(x).@]\ngo o",
        "#syntax STMT: [$0@ [TERM n] times] => 2\n#syntax STMT: [@ [TERM n] more] => 1\n@ 1 times\n@ 2 more",
        "keyword @\n#syntax STMT: [a [EXPR n] $0@] => 1\n#syntax STMT: [b [EXPR n] @] => 2\nb 1 @",
        "#loanword @: #/x/ => 1\ny = #$0@ x",
    ],
)
def test_rename_changes_the_places_that_mean_the_same_and_no_others(text):
    assert renamed(text.replace("@", "old"), "fresh") == [text.replace("$0", "").replace("@", "fresh")]


def test_rename_follows_includes_and_classes():
    files = {"lib.sm": "Box = new { size: 1 }\n#syntax MY-ITEM: [item] => 1\n"}
    assert renamed('#include "lib.sm"\nx = Box.$0size', "width", files=files)[1].startswith(
        "Box = new { width"
    )
    text = '#include "lib.sm"\n#syntax STMT: [all [$0MY-ITEM? x] end] => 1'
    main, library = renamed(text, "AN-ITEM", files=files)
    assert "[AN-ITEM? x]" in main
    assert "#syntax AN-ITEM:" in library


@pytest.mark.parametrize(
    ("text", "new_name", "reason"),
    [
        ("o = new { $0string: |self| 1 }", "text", "in Smile itself"),
        ("o = new { $0+: |a b| 1 }", "plus", "in Smile itself"),
        ("o = new { $0size: 1 }\no get-property `size", "width", "symbol"),
        ("o = new { $0size: 1 }\nx = property-names o", "width", "listed"),
        ("o = new { $0size: 1 }\nx = string [List.of o]", "width", "turned into text"),
        ("o = new { a: new { $0size: 1 } }\nproperty-names (o get-property `a)", "width", "listed"),
        ("o = new { $0size: 1 width: 2 }", "width", "already"),
        ("o = new { $0size: 1 }\nif o.width then 1", "width", "already"),
        ("o = new { $0size: 1 }\napp take o", "width", "embedding program"),
        ("o = new { $0size: 1 }\nx = (", "width", "has errors"),
        ("o = new { $0grow: |self| 1 }\nlimit = 1\nx = grow o", "limit", "Cannot rename"),
        ("$0m = new { f: |all...| all }\n[m.f 1]", "M", "capital"),
        ("$0m = new { f: |all...| all }\n#syntax STMT: [go] => `[m.f 1]\ngo", "M", "capital"),
        ("y = 1\n{\n  z = y\n  var $0x = 2\n}", "y", "hold in all of it"),
        ("$0x = 1\ncode = `(x + 1)", "y", "quoted"),
        ("f = |$0x| x\ntext = string f", "y", "into text"),
        ("$0x = 1\n#syntax STMT: [show] => `[List.of x]\nf = |x| show", "y", "another variable"),
        ("#syntax STMT: [show] => `[List.of x]\nf = |$0x| show", "y", "before its declaration"),
        ("#syntax STMT: [keep [EXPR e]] => `[$scope [t] @e]\n$0x = 1\nkeep x", "t", "syntax rule"),
        ("$0x = 1\n{\n  y = x\n  var x = 2\n}", "z", "declares later"),
        (REPEAT.replace("times", "$0times") + "count = 1", "count", "in use"),
        ("$0new = new =", "fresh", "also a keyword"),
    ],
)
def test_rename_is_refused_where_it_could_change_what_runs(text, new_name, reason):
    with pytest.raises(Refusal, match=reason):
        renamed(text, new_name, settings={"globals": ["app"]})
