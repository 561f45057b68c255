"""The findings that rest on values, and the working code near them that must stay silent."""

import pytest

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.hosted import HostName
from tests.support.projects import analyse


def serious(dialect, text, **host):
    document = analyse(dialect, text, **host)
    return [each for each in sorted(document.diagnostics()) if each.severity in ("error", "warning")]


@pytest.mark.parametrize(
    ("text", "code", "place", "message"),
    [
        ("[1].pusj(2);", "unknown-member", "pusj", "An array has no method `pusj`. Did you mean `push`?"),
        ("[1].forEach(print);", "unknown-member", "forEach", "Did you mean `eachIndex`?"),
        ("'a'.push(1);", "unknown-member", "push", "A string has no method `push`."),
        ("const o = {size: 1}; print(o.szie);", "unknown-member", "szie", "`o` has no property `szie`."),
        ("const o = {a: {}}; o.nothing.b = 1;", "unknown-member", "nothing", "no property `nothing`"),
        ("const f = proc(x){ x.lenght() };", "unknown-member", "lenght", "Nothing defines a method"),
        ("const o = {ndes: []}; o.nodes.push(1); o.nodes.pop();", "unknown-member", "ndes", "mean `nodes`?"),
        ("const a = [{route: 1}, {roue: 2}]; print(a[0].route);", "unknown-member", "roue", "Nothing reads"),
        ("var x; x.go();", "unknown-member", "go", "is always"),
        ("const E = enum {Red}, F = enum {Big}; print(E.Big);", "unknown-member", "Big", "no entry `Big`"),
        ("const E = enum {Red}; E.Red = 1;", "assign-to-const", "Red", "`E` is an enum"),
        ("const n = 1; n();", "not-callable", "n", "`n` holds an integer, which cannot be called."),
        ("const o = {n: 1}; o.n();", "not-callable", "n", "leave the call out"),
        ("const C = {}; new C();", "not-callable", "C", "`C` has no `__new`"),
        ("const B = {__new: proc(){}}, C = {prototype: B}; new C(); 0;", "not-callable", "C", "inherits"),
        ("[1].eachIndex();", "wrong-arguments", "eachIndex", "needs 1 argument, but gets none"),
        ("const f = 1; [1].eachIndex(f);", "wrong-arguments", "f", "needs a function"),
        ("const a = [1]; for(var i = 0; i < a.length; ++i) print(i);", "uncalled-method", "length", "Call"),
        ("const o = {a: 1}; foreach(o => k) o[k] = 2;", "changed-during-loop", "o[k] = 2", "its keys"),
        ("const o = {a: 1}; foreach(o => k) o.set(k, 2);", "changed-during-loop", "o.set(k, 2)", "its keys"),
        ("const o = {n: 1, go: proc(){ [1].eachIndex(proc(){ print(this.n) }) }}; o.go();",
         "callback-this", "n", "In a callback of `eachIndex`, `this` is an array"),
    ],
)  # fmt: skip
def test_a_failure_in_s2(text, code, place, message):
    (finding,) = serious("s2", text)
    assert (finding.code, text[finding.start : finding.end]) == (code, place)
    assert message in finding.message


@pytest.mark.parametrize(
    ("text", "code", "place"),
    [
        ("decl a array\na pusj 1", "unknown-member", "pusj"),
        ("decl a array\na.pusj 1", "unknown-member", "pusj"),
        ("decl o object -scope {proc add {} {}}\no remove", "unknown-member", "remove"),
        ("decl o object n 1\no n", "not-callable", "n"),
        ("decl a array 1\necho (1 < a.length)", "uncalled-method", "length"),
        ("decl C object\nnew C", "not-callable", "C"),
    ],
)
def test_a_failure_in_whcl(text, code, place):
    (finding,) = serious("whcl", text)
    assert (finding.code, text[finding.start : finding.end]) == (code, place)


@pytest.mark.parametrize(
    "text",
    [
        "const o = {a: 1}; print(o.verbose);",
        "const o = {row: 1}; print(o.rows);",
        "const o = {}; o.hook && o.hook();",
        "const o = {}; if(o.hasOwnProperty('hook')) o.hook();",
        "const o = {hook: null, go: proc(){ this.hook() }};",
        "const f = proc(x){ if(typeinfo(isstring x)) x.trim() }; f([]);",
        "const f = proc(x){ x.trim() }; f([]); f('a');",
        "const f = proc(x = 0){ x.trim() };",
        "const f = proc(done){ done && done() }; f(false);",
        "const Mixin = {twice: proc(){ this.once(); this.once() }};",
        "const o = {}; s2.loadModule('m', o); o.start();",
        "const o = {}; foreach(@['go'] => k) o[k] = print; o.go();",
        "const f = proc(db){ db.step(); db.stop() }; const o = {stop: 1};",
        "[].prototype.last = proc(){}; [1].last();",
        "const o = {prototype: proc(){}}; o();",
        "var x; const f = proc(){ x = [] }; f(); x.push(1);",
        "const o = {a: 1}, p = {}; foreach(o => k) p[k] = 2;",
        "const f = proc(a, b){ foreach(a => k, v) b[k] = v }, o = proc(){ return {} }; f(o(), o());",
        "catch { [1].noSuchMethod() };",
        "var o = {a: 1}; foreach(o => k){ o = {}; o.b = 1 }",
        "const o = {}; eval -> 'o.go = proc(){}'; o.go();",
        "const a = {form: 1}, b = {from: 2}; print(b.from, b.from);",
        "const o = {length: 2}; print(1 < o.length);",
    ],
)
def test_working_s2_is_left_alone(text):
    assert serious("s2", text) == []


def test_a_member_that_the_host_installs_is_known():
    name = HostName("reboot", Place("host.c", 0, 1), is_function=True, owner="s2")
    assert [each.code for each in serious("s2", "s2.reboot();")] == ["unknown-member"]
    assert serious("s2", "s2.reboot();", names=[name]) == []


def test_the_fixes_write_what_was_meant():
    for text, fixed in [
        ("[1].pusj(2);", "[1].push(2);"),
        ("[1].forEach(print);", "[1].eachIndex(print);"),
        ("print(0 < [1].length);", "print(0 < [1].length());"),
    ]:
        (finding,) = serious("s2", text)
        ((start, end, inserted),) = finding.fixes[0].edits
        assert text[:start] + inserted + text[end:] == fixed


@pytest.mark.parametrize(
    "keep",
    [
        "const all = []; const add = proc(who){ all.push(CLOSURE, proc(){}) }; add(1); all.0();",
        "const all = {}; const add = proc(who){ all[who] = CLOSURE }; add('a'); all.a();",
        "const all = new s2.Hash(3); const add = proc(who){ all.insert(1, CLOSURE) }; add(1); (all # 1)();",
        "const B = {__new: proc(f){ this.f = f }}; const m = proc(who){ return new B(CLOSURE) }; m(1).f();",
        "const add = proc(who){ return [# CLOSURE] }; add(1).0();",
    ],
)  # fmt: skip
def test_a_closure_that_outlives_its_name_is_found_however_it_is_kept(keep):
    (finding,) = serious("s2", keep.replace("CLOSURE", "proc(){ print(who) }"))
    assert (finding.code, finding.subject) == ("unresolved-name", "who")
    assert finding.related[0].message.startswith("Failing path")
    assert serious("s2", keep.replace("CLOSURE", "proc(){ print(who) } using(who)")) == []


def test_one_of_several_closures_may_run_while_its_name_is_alive():
    text = "const all = [proc(){}]; const run = proc(){ foreach(@all => f) f() };\nrun();\n"
    assert serious("s2", text + "scope { const who = 1; all.push(proc(){ print(who) }); run() };") == []


def test_a_catch_hides_neither_a_typo_nor_what_it_throws_again():
    assert [each.code for each in serious("s2", "catch { [1].pussh(2) };")] == ["unknown-member"]
    text = "const f = proc(){ return missing };\nconst e = catch f();\n"
    assert serious("s2", text + "print(e);") == []
    assert [each.subject for each in serious("s2", text + "if(e.code !== 1) throw e;")] == ["missing"]


def test_a_property_set_on_using_is_a_name_in_later_calls():
    assert (
        serious("whcl", "proc f {} {\n if {!using.n} {set using.n 5; return}\n echo $n\n} using {}\nf\nf")
        == []
    )


def test_a_comment_excuses_a_near_name_but_not_the_same_words_in_another_style():
    script = "# {0} is optional\ndecl o object is-opened true\nif {{o.is-opened}} {{ echo o.{0} }}\n"
    assert serious("whcl", script.format("is-opener")) == []
    (finding,) = serious("whcl", script.format("isOpened"))
    assert finding.message == "`o` has no property `isOpened`. Did you mean `is-opened`?"


def test_a_typo_is_told_of_the_values_that_have_the_member():
    text = "const f = proc(x){ print(x.wdith) }; f({width: 1}); f(1); f('a');"
    (finding,) = serious("s2", text)
    assert finding.message == "An object has no property `wdith`. Did you mean `width`?"


@pytest.mark.parametrize(
    ("dialect", "text", "meant"),
    [
        ("s2", "const a = {}, b = {protoype: a}; print(b);", "prototype"),
        ("s2", "const C = {__nwe: proc(){}}; print(C);", "__new"),
        ("whcl", "decl a object\ndecl b object\nset b.__prototye $a\n", "__prototype"),
        ("whcl", "decl o object -scope {\n  proc __comand {} {}\n}\necho $o\n", "__command"),
    ],
)
def test_a_typo_in_a_key_that_the_interpreter_reads(dialect, text, meant):
    (finding,) = serious(dialect, text)
    assert finding.message.endswith(f"Did you mean `{meant}`?")
    ((edit,),) = [fix.edits for fix in finding.fixes]
    assert serious(dialect, text[: edit.start] + edit.text + text[edit.end :]) == []


@pytest.mark.parametrize("rest", ["{protoype: 1}; print(o.protoype)", "{prototypes: []}", "{_new: 1}"])
def test_a_key_of_the_scripts_own_may_resemble_one_of_the_interpreters(rest):
    assert serious("s2", f"const o = {rest}; print(o);") == []
