# ruff: noqa: E501 - each sample of Java or of a build file keeps to one line
"""Patterns that a host registers in code, and what happens where they cannot be read."""

import pytest

from tests.skripty.java_hosts import Hosted, sources
from tests.skripty.vocabularies import expression
from tests.support.prose import plain

RING = "registry.makeCallable(this).inputTypes(new InputType(false, Types.TEXT)).returnType(SkriptType.VOID).create()"
ENV = 'System.getenv("WORD")'
WAYS_TO_SAY_GO_UP = {
    "concatenation": sources('String verb = "go"; verb += \' \'; add(verb + ("u" + "p"));'),
    "constant of another file": sources("add(Words.UP);", Words='interface Words { String UP = "go" + " up"; }'),
    "format": sources('add(String.format("%s %2$s", "go", "up")); add("%s down".formatted("go"));'),
    "builder": sources('add(new StringBuilder("go").append(" ").append("up").toString());'),
    "array": sources('String[] ways = {"up", "down"}; for (int i = 0; i < ways.length; i++) add("go " + ways[i]);'),
    "split": sources('for (String way : "up,down".split(",")) { if (way.isEmpty()) continue; add("go " + way); }'),
    "stream": sources('Stream.of("UP", "").filter(w -> !w.isEmpty()).map(String::toLowerCase).forEach(w -> add("go " + w));'),
    "method reference": sources('List.of("go up").forEach(Host::add);'),
    "map": sources('var m = new HashMap<String, String>(); m.put("go", "up"); for (var e : m.entrySet()) add(e.getKey() + " " + e.getValue());'),
    "enum": sources('for (Way way : Way.values()) add("go " + way.name().toLowerCase());', "enum Way { UP, DOWN }"),
    "record": sources('add(new Move("go", "up").text());', 'record Move(String a, String b) { String text() { return a + " " + b(); } }'),
    "switch": sources('add(switch (2) { case 1 -> "go sideways"; case 2 -> { yield "go up"; } default -> "go"; });'),
    "unknown condition": sources('add(arguments.length > 0 ? "go up" : "go down");'),
    "after an endless loop": sources('while (true) { if (arguments.length > 9) break; } add("go up");'),
    "setter": sources('if (flying) add("go up");', "static boolean flying = false; void fly() { flying = true; }"),
    "overload": sources('go("up"); go(1);', 'static void go(String way) { add("go " + way); } static void go(int steps) {}'),
    "caller without the library": sources(Moves='class Moves { static { Host.add("go up"); } }'),
    "list that another method fills": sources(
        "for (String way : WAYS) add(way);",
        "static final List<String> WAYS = new ArrayList<>();",
        Zone='class Zone { void onLoad() { Host.WAYS.add("go up"); } }',
    ),
    "service": sources(
        "for (Addon addon : ServiceLoader.load(Addon.class)) addon.install(layer);",
        Addon="interface Addon { void install(ExpressionLayer layer); }",
        Up='class Up implements Addon { public void install(ExpressionLayer l) { l.register(Host.nothing(), Pattern.create("go up")); } }',
    ),
    "listener": sources('bus.listen(new Listener() { public void ready() { add("go up"); } });'),
    "stored lambda": sources('later = () -> add("go up");', "static Runnable later;"),
    "own annotation": sources(
        "add(Up.class.getAnnotation(Syntax.class).value());", Up='@Syntax("go up") class Up {}'
    ),
    "iterator": sources('var ways = List.of("go up").iterator(); while (ways.hasNext()) add(ways.next());'),
    "double braces": sources('for (String way : new HashMap<String, Integer>() {{ put("go up", 1); }}.keySet()) add(way);'),
    "toString": sources('EnumSet.allOf(Way.class).forEach(way -> add("go " + way));', "enum Way { up }"),
    "subclass of a layer": sources(
        Moves='class Moves extends ExpressionLayer { Moves() { register(Host.nothing(), Pattern.parse("go up")); } }'
    ),
}  # fmt: skip


@pytest.mark.parametrize("way", WAYS_TO_SAY_GO_UP)
def test_a_pattern_is_read_exactly(way):
    hosted = Hosted(WAYS_TO_SAY_GO_UP[way])
    assert [hosted.verdict(line) for line in ("go up", "go upp", "go sideways")] == ["ok", "error", "error"]
    assert not hosted.findings()


@pytest.mark.parametrize("way", WAYS_TO_SAY_GO_UP)
def test_a_large_application_is_followed_less_far_but_raises_no_alarm(way, monkeypatch):
    monkeypatch.setattr("fourfold.hosts.java.program._MAX_SMALL_PROGRAM", 0)
    monkeypatch.setattr("fourfold.hosts.java.program._MAX_WRITERS", 0)
    assert Hosted(WAYS_TO_SAY_GO_UP[way]).verdict("go up") != "error"


def test_imports_choose_between_constants_of_one_name():
    ring = '@Inputs({}) @Returns("void") @Pattern(WORD) class Ring {}'
    java = {
        "a/Words": 'package a; public class Words { public static final String WORD = "ring"; }',
        "b/Words": 'package b; public class Words { public static final String WORD = "knock"; }',
    }
    for imported, word in (("a.Words.WORD", "ring"), ("b.Words.*", "knock")):
        hosted = Hosted({**java, "Ring": f"import static {imported}; {ring}"})
        assert [line for line in ("ring", "knock") if hosted.verdict(line) == "ok"] == [word]


def test_a_builder_gives_the_types():
    hosted = Hosted(
        sources(
            f'layer.register({RING}, Pattern.create("ring ", 0));'
            'layer.register(registry.makeConstant(Types.TEXT, "a"), Pattern.create("the bell"));'
            'layer.register(registry.makeConstant(Types.NUMBER, 1), Pattern.parse("one"));'
        )
    )
    assert [hosted.verdict(line) for line in ("ring the bell", "say one", "ring one")] == [
        "ok",
        "ok",
        "error",
    ]


def test_a_type_goes_by_the_name_that_it_is_registered_under():
    hosted = Hosted(
        sources(
            'SkriptType hue = SkriptType.create(Object.class); types.registerType("colour", hue);'
            'types.registerType("shade", hue); layer.register(registry.makeConstant(hue, 1), Pattern.parse("red"));',
            Paint='@Inputs("shade") @Returns("void") @Pattern("paint {0}") class Paint {}',
        )
    )
    assert [hosted.verdict(line) for line in ("paint red", "say red")] == ["ok", "error"]


def test_a_brace_is_plain_text_in_a_created_pattern():
    assert (
        Hosted(sources('layer.register(nothing(), Pattern.create("mark {0}"));')).verdict("mark {0}") == "ok"
    )


def test_simpleskript_classes_can_come_from_its_jar():
    hosted = Hosted(
        sources(
            "registry.makeCallable(types, new ExprCrash()); ExpressionLayer.forAnnotatedRegistry(registry);"
        )
    )
    assert [hosted.verdict(line) for line in ("crash", 'print "a"')] == ["ok", "error"]


def test_hover_shows_the_comment_above_the_call_of_a_helper():
    document = Hosted(sources('// Climbs.\n add("go up");')).open("go up")
    assert "Climbs.\nDefined in Host.java." in plain(document.explain(1), document)


@pytest.mark.parametrize(
    ("set_up", "unchecked", "refused"),
    [
        (f'add("go " + {ENV});', "go far up", "goo up"),
        (f'add({ENV} + " now");', "go up now", "go up"),
        (f"add({ENV});", "go up", 'sya "a"'),
        (f'layer.register({RING}, Pattern.create({ENV}, 0, " twice"));', 'ring "a" twice', "ring a twice"),
        (f'layer.register({RING}, Pattern.parse("ring " + {ENV}));', 'ring "a" twice', 'rang "a"'),
        (f"layer.register(registry.makeConstant(Types.TEXT, 1), Pattern.create({ENV}));", "say my name", "sya my name"),
        ('var text = new StringBuilder("go"); Jar.extend(text); add("do " + text);', "do go up", "go up"),
        ('var text = new StringBuilder("go"); for (var one : arguments) { add(text.toString()); text.append(" up"); }', "go up up", "og up"),
        ('for (String line : Files.readAllLines(path)) add("go " + line);', "go up", "og up"),
    ],
)  # fmt: skip
def test_only_lines_that_might_match_an_unread_pattern_are_let_through(set_up, unchecked, refused):
    hosted = Hosted(sources(set_up))
    assert [hosted.verdict(line) for line in ("stop", unchecked, refused)] == ["ok", "unchecked", "error"]
    assert [finding[:2] for finding in hosted.findings()] == [("unread-vocabulary", "info")]


@pytest.mark.parametrize(
    "java",
    [
        sources("Extras.install(layer);"),
        sources("new ExpressionParser(new LiteralParser[0], layer, Extras.layer());"),
        sources("registry.makeCallable(types, new FromAJar()); ExpressionLayer.forAnnotatedRegistry(registry);"),
        sources(More="class More { void f(ExpressionLayer layer) { layer.register(x, Pattern.parse(; } }"),
        sources(Ring='@Inputs("text") @Returns("void") @Pattern(Jar.RING) class Ring {}'),
    ],
    ids=["layer given away", "layer from a jar", "class from a jar", "broken file", "constant of a jar"],
)  # fmt: skip
def test_what_is_beyond_the_reader_is_said_once_in_each_place(java):
    hosted = Hosted(java)
    [notice] = hosted.open('stop\nring "a"\nring "b"\n').diagnostics()
    assert (notice.code, notice.severity, notice.start) == ("unread-vocabulary", "info", 5)
    assert "[[skripty.expression]]" in notice.message
    assert notice.related[0].place.path.endswith(".java")
    assert [finding[0] for finding in hosted.findings()] == ["unread-vocabulary"]


def test_a_host_that_takes_too_long_is_unread(monkeypatch):
    monkeypatch.setattr("fourfold.hosts.java.program.MAX_STEPS", 5)
    assert Hosted(sources('add("go up");')).verdict("go up") == "unchecked"


def test_complete_makes_the_settings_stand_for_what_was_not_read():
    hosted = Hosted(sources(f"add({ENV});"), expression=[expression("go up")], complete=True)
    assert [hosted.verdict(line) for line in ("go up", "go upp")] == ["ok", "error"]
    assert not hosted.findings()


def test_settings_that_repeat_the_java_get_only_a_hint():
    findings = Hosted(sources(), expression=[expression("stop")]).findings()
    assert [finding[:2] for finding in findings] == [("duplicate-pattern", "hint")]


def test_a_variable_in_an_unchecked_line_may_be_set_there():
    hosted = Hosted(sources("Extras.install(layer);"), simpleskript=True)
    assert [one.code for one in hosted.open("fill {cup}\nprint {cup}").diagnostics()] == ["unread-vocabulary"]


def used(annotations, body=""):
    return sources(
        "registry.makeCallable(types, new Go());",
        Go=f'{annotations} @Pattern("go") public class Go {{ {body} }}',
    )


PLAIN = '@Inputs({}) @Returns("void")'


@pytest.mark.parametrize(
    ("java", "code", "marked"),
    [
        (used('@Inputs({}) @Returns("viod")'), "unknown-type", "viod"),
        (used('@Inputs("text/colour?") @Returns("void")'), "unknown-type", "text/colour?"),
        (used('@Returns("void")'), "invalid-registration", "Go"),
        (used(PLAIN, "@CallTarget void run() {}"), "invalid-registration", "run"),
        (used(PLAIN, "@CallTarget public String run() {}"), "invalid-registration", "run"),
        (used(PLAIN, "@CallTarget public void run(String a) {}"), "invalid-registration", "run"),
        (used('@Inputs("text?") @Returns("void")', "@CallTarget public void run(int a) {}"), "invalid-registration", "int a"),
        (used('@Inputs("text?") @Returns("void")', '@CallTarget public void run(@Type("txet") String a) {}'), "unknown-type", "txet"),
        (sources('types.registerType("text", Types.NUMBER);'), "invalid-registration", "text"),
        (sources("types.registerTypes(Host.class);", 'private static SkriptType HUE = SkriptType.create("a");'), "invalid-registration", "HUE"),
        (sources("registry.makeCallable(this).callTargets().create();"), "invalid-registration", "registry.makeCallable(this).callTargets()"),
        (sources('add("go {0}");'), "invalid-pattern", "go {0}"),
        (sources('layer.register(nothing(), Pattern.create("a", "b"));'), "invalid-pattern", 'Pattern.create("a", "b")'),
    ],
)  # fmt: skip
def test_what_throws_at_start_up_is_an_error(java, code, marked):
    assert [finding for finding in Hosted(java).findings() if finding[1] != "hint"] == [
        (code, "error", marked)
    ]


def test_a_sound_call_target_is_left_alone():
    target = '@CallTarget public void run(State state, @Type("number") double a) {}'
    assert not Hosted(used('@Inputs("text/number?") @Returns("void")', target)).findings()


def test_a_misspelt_type_is_a_warning_without_any_set_up_code():
    hosted = Hosted({"Go": '@Inputs({}) @Returns("viod") @Pattern("go") class Go {}'})
    assert [finding[:2] for finding in hosted.findings()] == [("unknown-type", "warning")]


def test_scripts_get_no_second_finding_for_a_misspelt_type():
    assert Hosted(used('@Inputs({}) @Returns("viod")')).verdict("go") == "ok"


def test_types_that_a_jar_may_register_raise_no_alarm():
    java = used('@Inputs("text/colour?") @Returns("void")')
    java["Host"] = java["Host"].replace("types.registerTypes(Types.class);", "Extras.addTypes(types);")
    assert not Hosted(java).findings()
