import pytest

from tests.s2.sample import SAMPLE
from tests.support.projects import analyse

NAMES = "var a = 1, o = {k: 1}, l = [1]; const f = proc(){}, C = {__new: proc(){}};\n"


def serious(text):
    return [f for f in sorted(analyse("s2", text).diagnostics()) if f.severity in ("error", "warning")]


@pytest.mark.parametrize(
    "code",
    [
        "0x_1F + 0o17 + 0b1_0 + 1_000 + 0.5 + 1.toString() + l.0;",
        "'a\\'b' + \"two\nlines\" + <<<:X ( X + <<<'E F' { 'E F' + {{{: ] }}};",
        "var é = 1, $b; é + \\\n $b;",
        "a = o.k = l[] = -a - -1; o.k := 2; o.'k' += 1; o.(a).if; l.#; l[a; 0];",
        "a !inherits o || a inherits o; a ?: 1 ||| 2; a ? a : a ? 1 : 2;",
        "[#]; [# 1, @l]; {#}; {a, 1: 2, 'b' := 3, [a]: 4, @o, if: 5};",
        "enum E {x, 'y': 1}; exception; exception(1, 'no'); s2out << 1; nameof a;",
        "proc(x, y = x,){}; function g() using(a, {b: 1}){ using }; proc(){} using.{a};",
        "if(a) f(); else if(o) f(); else {}\nif(a){} else;",
        "if(a)<<<X f() X\nwhile(a){}\nfor(;;) break;\nscope {}\neval {}\nf();",
        "do f(); while(a); do ; while(0); do {} while(0);",
        "foreach(@l => v) v; foreach(o => k, v){ continue }\nforeach((a ||| o) => k) k;",
        "typeinfo(is-array l); typeinfo(isnewing); pragma(sweep-interval); pragma(rc CWAL_RC_OOM);",
        "new C(1){ this.x = 1 }.x; unset o.k, l[0]; typename nothing; eval => a + nothing;",
        "eval => { not s2 at all }; eval -> 'var made'; made; ;;",
        "while(a) f(a || break);",
    ],
)
def test_working_code_is_left_alone(code):
    assert serious(NAMES + code) == []


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_mark_and_line_ends_change_nothing(mark, line_end):
    def summary(text):
        document = analyse("s2", text)
        return [(document.text.position(f.start), f.code) for f in sorted(document.diagnostics())]

    assert summary(mark + SAMPLE.replace("\n", line_end)) == summary(SAMPLE)


@pytest.mark.parametrize(
    ("broken", "mended"),
    [
        ("const g = proc(){}\ng();", "const g = proc(){};\ng();"),
        ("f() // why\nf();", "f(); // why\nf();"),
        ("if(a) f() else f();", "if(a) f(); else f();"),
        ("f([1, 2,]);", "f([1, 2]);"),
        ("f(1 2);", "f(1, 2);"),
        ("f({k = 1});", "f({k : 1});"),
        ("f({k: 1; j: 2});", "f({k: 1, j: 2});"),
        ("f(new C);", "f(new C());"),
        ("f(proc {});", "f(proc() {});"),
        ("retrun a;", "return a;"),
        ("f(.5);", "f(0.5);"),
        ("# why\nf();", "// why\nf();"),
        ("f({go(x){ return x }});", "f({go: proc(x){ return x }});"),
        ("function go(){};\ngo();", "const go = function(){};\ngo();"),
        ("typeinfo(is-aray a);", "typeinfo(is-array a);"),
        ('f("hi);\nf("there");', 'f("hi");\nf("there");'),
        ("f('a);\nf(' b');\nf();", "f('a');\nf(' b');\nf();"),
        ("f(“hi”);", 'f("hi");'),
        ("f(1,\u00a02);", "f(1, 2);"),
        ('f("C:\\users");', 'f("C:\\\\users");'),
        ("f(); /* note\nf();", "f(); /* note */\nf();"),
    ],
)
def test_one_mistake_gives_one_finding_whose_fix_mends_it(broken, mended):
    text = NAMES + broken
    (finding,) = serious(text)
    (edit,) = finding.fixes[0].edits
    assert text[: edit.start] + edit.text + text[edit.end :] == NAMES + mended
    assert serious(NAMES + mended) == []


@pytest.mark.parametrize(
    ("function", "bound"),
    [
        ("proc(){ x }", "proc() using(x){ x }"),
        ("proc() using(s2){ x }", "proc() using(s2, x){ x }"),
        ("proc(){ x } using {y: 1}", "proc(){ x } using {y: 1, x}"),
    ],
)
def test_a_name_that_goes_out_of_scope_can_be_bound(function, bound):
    script = "var f;\nscope {{ const x = 1; f = {} }};\nf();\n"
    text = script.format(function)
    (finding,) = serious(text)
    ((edit,),) = [fix.edits for fix in finding.fixes if "using" in fix.title]
    assert text[: edit.start] + edit.text + text[edit.end :] == script.format(bound)


@pytest.mark.parametrize("piece", ["(", "return ", "a = ", "a ? 1 : ", "if(a) ", "new "])
def test_deep_nesting_names_the_limit(piece):
    assert [f.code for f in serious(NAMES + piece * 3000 + "1;")] == ["limit-exceeded"]


@pytest.mark.parametrize("piece", [" + a", " && a", ".k", "()", ", a", "[0]"])
def test_long_chains_have_no_limit(piece):
    assert serious(NAMES + "s2.json.parse('{}')" + piece * 3000 + ";") == []


def test_a_long_else_chain_has_no_limit():
    assert serious(NAMES + "if(a){}" + " else if(a){}" * 1000) == []


def test_nesting_just_within_the_limit_is_checked():
    assert [f.code for f in serious("if(s2){" * 190 + "nope" + "}" * 190)] == ["unresolved-name"]
