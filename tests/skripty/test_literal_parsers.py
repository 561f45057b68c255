# ruff: noqa: E501 - each sample of Java or of a build file keeps to one line
import pytest

from tests.skripty.java_hosts import Hosted, sources
from tests.skripty.vocabularies import NUMBER
from tests.support.prose import plain

FOUND = "new Result(new AstNode.Literal(Types.NUMBER, 0), end)"
REST = "String rest = new String(in, start, in.length - start, StandardCharsets.UTF_8);"
WORD = "int end = start; while (end < in.length && in[end] != ' ') end++; String word = new String(in, start, end - start);"
OPAQUE = f"int end = Numbers.scan(in, start); return end < 0 ? null : {FOUND};"


def with_parser(body, members="", **settings):
    parser = f"""/** A count. */ class Counts implements LiteralParser {{
        {members} public Result parse(ParserState state, byte[] in, int start) {{ {body} }} }}"""
    wait = '@Inputs("number") @Returns("void") @Pattern("wait {0} ticks") class Wait {}'
    return Hosted(sources(Counts=parser, Wait=wait), **settings)


@pytest.mark.parametrize(
    ("body", "members", "accepted", "refused"),
    [
        (f"int end = start; while (end < in.length && in[end] >= '0' && in[end] <= '9') end++; return end == start ? null : {FOUND};", "", "12", "1 2"),
        (f"{WORD} try {{ Long.parseLong(word); }} catch (Exception e) {{ return null; }} return {FOUND};", "", "-12", "1x"),
        (f"{WORD} if (!NAMES.containsKey(word)) return null; return {FOUND};", 'static final Map<String, Integer> NAMES = Map.of("twö", 2);', "twö", "two"),
        (f"{WORD} Count.valueOf(word.toUpperCase()); return {FOUND};", "enum Count { FEW }", "few", "feww"),
        (f'{REST} int end = start + 7; return rest.startsWith("a dozen") ? {FOUND} : null;', "", "a dozen", "a dozne"),
        (f"{REST} Matcher m = FORM.matcher(rest); if (!m.lookingAt()) return null; int end = start + m.end(); return {FOUND};", r'static final Pattern FORM = Pattern.compile("\\d+( k)?");', "3 k", "3 m"),
        (f'{WORD} return word.equals("mp3") ? {FOUND} : null;', "", "mp3", "mp4"),
    ],
    ids=["digits", "exception", "map", "enum", "words", "regex", "word with a digit"],
)  # fmt: skip
def test_a_parser_is_followed(body, members, accepted, refused):
    hosted = with_parser(body, members)
    assert [hosted.verdict(f"wait {text} ticks") for text in (accepted, refused)] == ["ok", "error"]
    assert not hosted.findings()


def test_an_input_takes_any_text_for_a_parser_that_cannot_be_followed():
    hosted = with_parser(OPAQUE)
    lines = ("wait half a dozen ticks", "say 5", "wiat 5 ticks", "wait 5 tikcs", "stop 5")
    assert [hosted.verdict(line) for line in lines] == ["unchecked", "unchecked", "error", "error", "error"]
    assert hosted.findings() == [("unread-vocabulary", "info", "Counts")]
    assert "[[skripty.literal]]" in hosted.open("say 5").diagnostics()[0].message


def test_a_failure_is_not_blamed_on_such_a_literal():
    [finding] = with_parser(OPAQUE).open("wait 5 tikcs").diagnostics()
    assert finding.message.endswith("Did you mean `wait 5 ticks`?")


def test_a_declared_literal_stands_for_such_a_parser():
    hosted = with_parser(OPAQUE, literal=[NUMBER])
    assert [hosted.verdict(line) for line in ("say 5", "say five")] == ["ok", "error"]
    assert not hosted.findings()


def test_names_that_the_running_application_adds_may_be_any():
    members = (
        'static final Set<String> NAMES = new HashSet<>(List.of("a")); void join(String n) { NAMES.add(n); }'
    )
    hosted = with_parser(f"{WORD} return NAMES.contains(word) ? {FOUND} : null;", members)
    assert [hosted.verdict(line) for line in ("wait ada ticks", "wait ada bo ticks")] == ["ok", "error"]


def test_a_parser_that_never_ends_is_not_followed(monkeypatch):
    monkeypatch.setattr("fourfold.hosts.java.evaluation.evaluator.MAX_CALLBACK_STEPS", 300)
    assert (
        with_parser(f"int end = start; while (in.length > 0) end++; return {FOUND};").verdict("say 5")
        == "unchecked"
    )


def test_a_parser_from_a_jar_may_give_any_type():
    hosted = Hosted(sources("new ExpressionParser(new LiteralParser[] {new FromAJar()}, layer);"))
    assert [hosted.verdict(line) for line in ("say 5", "sya 5")] == ["unchecked", "error"]


def test_hover_and_definition_lead_to_the_parser():
    document = with_parser(f"int end = start + 1; return {FOUND};").open("say 5")
    assert plain(document.explain(4), document).startswith("A literal of type `number`. A count.")
    assert [place.path for place in document.definitions(4)] == ["Counts.java"]
