# ruff: noqa: E501 - each sample of Java or of a build file keeps to one line
"""Blocks that the host gives patterns of their own."""

import pytest

from tests.skripty.java_hosts import Hosted, sources

SET_UP = """
    ExpressionLayer oven = new ExpressionLayer();
    oven.register(nothing(), Pattern.parse("bake"));
    oven.register(nothing(), Pattern.parse("stop"));
    Expression cooking = registry.makeConstant(ScopeEntry.TYPE, 0), twice = registry.makeConstant(ScopeEntry.TYPE, 0);
    layer.register(cooking, Pattern.parse("cooking"));
    layer.register(twice, Pattern.parse("twice"));
    LiteralParser[] none = {};
    ExpressionParser plain = new ExpressionParser(none, layer);
    ScopeRegistry scopes = new ScopeRegistry(registry);
    Scope top = new Scope(plain, scopes, plain);
    scopes.register(cooking, new Scope(plain, scopes, new ExpressionParser(none, layer, oven)));
    scopes.register(twice, top);
    new BlockParser(top);
"""  # fmt: skip


@pytest.fixture(scope="module")
def hosted():
    return Hosted(sources(SET_UP))


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ('cooking:\n  bake\n  stop\n  say "a"', "ok"),
        ("twice:\n  cooking:\n    bake", "ok"),
        ("bake", "error"),
        ("cooking:\n  stop\nbake", "error"),
        ("cooking:\n  twice:\n    bake", "error"),
    ],
)
def test_a_pattern_holds_only_in_its_blocks(hosted, text, verdict):
    assert hosted.verdict(text) == verdict
    assert not hosted.findings()


def test_the_message_names_the_block(hosted):
    [finding] = hosted.open("bake").diagnostics()
    assert finding.message == "The host does not allow `bake` here. It belongs directly under `cooking`."


def test_a_wrong_title_is_the_only_finding_of_its_block(hosted):
    assert [finding.start for finding in hosted.open("cookign:\n  bake").diagnostics()] == [0]


@pytest.mark.parametrize(("text", "is_offered"), [("cooking:\n  ", True), ("cooking:\n  stop\n", False)])
def test_completion_follows_the_block(hosted, text, is_offered):
    assert ("bake" in [one.label for one in hosted.open(text).suggestions(len(text))]) is is_offered


@pytest.mark.parametrize(
    "change", [("new BlockParser(top);", ""), ("BlockParser(top)", "BlockParser(chosen)")]
)
def test_where_the_wiring_is_not_known_every_pattern_holds(change):
    assert Hosted(sources(SET_UP.replace(*change))).verdict("bake") == "ok"


def test_edits_of_a_title_reach_its_block(hosted):
    text = "cooking:\n  bake\n  twice:\n    bake\n  say {a}\nbake\n"
    document = hosted.open(text, "edited.sk")
    for old, new in [
        ("cooking", "twice"),
        ("  twice", "  cooking"),
        ("twice:\n", ""),
        ("\nbake", "\n    bake"),
        ("  ", "cooking:\n  "),
    ]:
        start = document.text.value.index(old)
        hosted.project.edit("edited.sk", start, start + len(old), new)
        fresh = Hosted(sources(SET_UP)).open(document.text.value, "edited.sk")
        assert sorted(document.diagnostics()) == sorted(fresh.diagnostics())
        assert document.tree() == fresh.tree()
