"""What the editor shows of members and of what values hold."""

import pytest

from tests.support.projects import analyse, at_cursor
from tests.support.prose import plain

STACK = """\
const Base = {describe: proc(){ return 'a stack' }};
const Stack = {
  prototype: Base,
  __new: proc(){ this.items = [] },
  // Puts a word on top.
  add: proc(word, times){ this.items.push(word); return this },
  top: proc(){ return this.items[this.items.# - 1] }
};
const stack = new Stack();
stack.add('a', 1);
"""


def ranked(text):
    document, offset = at_cursor("s2", text)
    return [each.label for each in sorted(document.suggestions(offset), key=lambda s: (s.rank, s.label))]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("print(sta$0ck);", "Holds an instance of `Stack`."),
        ("stack.it$0ems.pop();", "Holds an array of strings."),
        ("stack.add('b').ad$0d('c');", "Puts a word on top."),
        ("stack.top().toUp$0per();", "string.toUpper() -> string"),
        ("const ei$0ther = stack.top() ? 'a' : [1];", "Holds an array of integers or a string."),
        ("const o = {f: proc(){ th$0is }};", "Holds an object with `f`."),
        ("const E = enum {a};\nE.$0a;", "enum entry"),
    ],
)
def test_hover(line, words):
    document, offset = at_cursor("s2", STACK + line)
    assert words.replace("`", "") in plain(document.explain(offset), document).replace("`", "")


def test_own_members_come_first_and_nothing_that_the_value_cannot_have():
    labels = ranked(STACK + "stack.$0")
    assert labels[:5] == ["items", "__new", "add", "describe", "top"]
    assert "propertyKeys" in labels
    assert not {"push", "toUpper"} & set(labels)


@pytest.mark.parametrize("rest", ["", ";", "()", "(1, 2)", ".length()", " = 1;", "[0]", " # 'key';", " + 1"])
def test_members_are_offered_whatever_follows_the_dot(rest):
    assert "items" in ranked(f"{STACK}stack.$0{rest}")


def test_an_unknown_value_is_guessed_from_its_other_members():
    labels = ranked("const f = proc(text){ text.toUpper(); text.$0 };")
    assert labels.index("trim") < labels.index("push")


def test_computed_keys_may_be_the_keys_of_other_objects():
    text = "const levels = {warn: 1}, log = {};\nforeach(levels => name) log[name] = print;\nlog.$0"
    assert "warn" in ranked(text)


def test_only_entries_follow_the_double_colon():
    assert ranked("const E = enum {b, a};\nE::$0") == ["a", "b"]


@pytest.mark.parametrize(
    "text",
    [
        "var x = 1.$0",
        "var a = 1, b$0",
        "const a = f(1), $0",
        "for(var i = 0, n$0",
        "var o = {a$0",
        "var o = {a: 1, b$0};",
    ],
)
def test_nothing_is_offered_for_a_fraction_or_a_further_new_name(text):
    assert ranked(text) == []


@pytest.mark.parametrize(
    ("line", "label", "active"),
    [
        ("stack.add('a').add('b', $0", "add(word, times)", "times"),
        ("stack.top().split($0);", "string.split(separator, [limit])", "separator"),
        ("stack.add('a', {deep: {key: $0}});", "add(word, times)", "times"),
        ("[stack.add].0($0);", "0(word, times)", "word"),
        ("new s2.Hash($0);", "Hash([tableSize])", "[tableSize]"),
    ],
)
def test_signatures_through_chains(line, label, active):
    document, offset = at_cursor("s2", STACK + line)
    (signature,) = document.signatures(offset)
    assert signature.label == label
    assert signature.label[slice(*signature.parameters[signature.active])] == active


def test_definition_through_a_chain_and_a_prototype():
    document, offset = at_cursor("s2", STACK + "stack.add('b').descr$0ibe();")
    assert [place.start for place in document.definitions(offset)] == [STACK.index("describe")]


def test_definition_passes_over_what_is_overridden():
    text = "const A = {f: proc(){}}, B = {prototype: A, f: proc(){}};\nB.$0f();"
    document, offset = at_cursor("s2", text)
    assert [place.start for place in document.definitions(offset)] == [text.rindex("f:")]


def test_references_tell_members_of_one_name_apart():
    text = STACK + "const other = {items: 1};\nprint(other.items, stack.items);"
    document = analyse("s2", text)
    (member,) = document.members(text.rindex("items"), text.rindex("items"))
    found = [(document.text.line_of(n.place.start) + 1, n.role) for n in document.member_references(member)]
    assert found == [(4, "write"), (6, "read"), (7, "read"), (7, "read"), (12, "read")]


def test_the_callers_of_a_method():
    document, offset = at_cursor("s2", STACK + "const fill = proc(s){ s.a$0dd('b') };\nfill(stack);")
    (routine,) = document.routines(offset)
    assert routine.name == "Stack.add"
    assert [edge.routine.name for edge in document.callers(routine)] == ["main.s2", "fill"]


def test_a_top_level_constant_is_not_listed_as_needed():
    text = "const limit = 3;\nvar count = 0;\nconst f = proc(){ return count < limit };\nf();"
    assert [hint.label for hint in analyse("s2", text).hints(0, len(text))] == ["needs count"]
