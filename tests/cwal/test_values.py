"""What the variable `it` is found to hold."""

import pytest

from tests.support.projects import analyse

POINT = "const P = {__new: proc(x){ this.x = x }, me: proc(){ return this }};"


def held(dialect, text, **host):
    # The last value of a file may be a module's, and so would escape.
    model = analyse(dialect, text + ("0;" if dialect == "s2" else "\necho"), **host).model
    (declaration,) = model.program.index.declarations["it"]
    return model.values.describe(model.values.of(declaration, declaration.scope)).replace(
        "`undefined`", "undefined"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("const it = 'a';", "a string"),
        ("var it; it = [1, 2.5];", "an array of numbers or undefined"),
        ("const f = proc(it){}; f('a'); f([]);", "an array or a string"),
        ("const f = proc(){ return 'a' }; const it = f() + 1;", "a string"),
        ("const it = 'a,b'.split(',').slice(1)[0].trim();", "a string"),
        ("const a = []; a.push('x'); foreach(@a => it) print(it);", "a string"),
        ("const a = []; a[] = 'x'; a.eachIndex(proc(it){});", "a string"),
        ("const h = new s2.Hash(3); h.insert('k', [true]); const it = h # 'k';", "an array of booleans"),
        ("const t = [# 'a']; const it = t.0;", "a string"),
        ("const o = {}; foreach(@['k'] => k) o[k] = 'v'; const it = o['' + 1];", "a string"),
        ("const o = {a: 'v'}; foreach(o => k, it) print(it);", "a string"),
        (POINT + "const it = new P('a');", "an instance of `P`"),
        (POINT + "const it = new P('a').x;", "a string"),
        ("const B = {a: 'v'}; const it = {prototype: B}.a;", "a string"),
        ("const B = {a: 'v'}; const it = {prototype: B, a: true}.a;", "a boolean"),
        ("[].prototype.last = proc(){ return 'a' }; const it = [1].last();", "a string"),
        ("const E = enum {A: 'v'}; const it = E.A;", "an entry of `E`"),
        ("const E = enum {A: 'v'}; const it = E::A;", "a string"),
        ("const E = enum {A: 'v'}; const it = E.A.value;", "a string"),
        ("const it = scope { const s = 'a'; s };", "a string"),
        ("const it = foreach(@['a'] => s){ break s };", "a string or undefined"),
        ("const it = catch { throw 1 };", "an exception or undefined"),
        ("const V = {'operator*': proc(k){ return 'a' }}; const it = V * 2;", "a string"),
        ("const V = {'operator*': proc(it){}}; V * 'a';", "a string"),
        ("const f = proc(){ const it = argv[0] }; f('a');", "a string"),
        ("const f = proc(a, it){}; f(@['a', 'b']);", "a string"),
        ("const f = proc(){ const it = this }; f.call('a');", "a string"),
        ("const f = proc(it){}; f.apply(0, ['a']);", "a string"),
        ("const k = {call: proc(it){}}; k.call('a');", "a string"),
        ("const s = 'a'; const f = proc(){ const it = s } using(s);", "a string"),
        ("const f = proc(){ const it = s }; scope { const s = 'a'; f() }; scope { const s = []; f() };",
         "an array or a string"),
        ("const M = {a: 'v'}, o = {}; M.copyPropertiesTo(o); const it = o.a;", "a string"),
        ("const it = {@{a: 'v'}}.a;", "a string"),
        ("const it = host();", ""),
        ("const it = host() ? 'a' : host();", "a string or something else"),
        ("const f = proc(it){}; f('a'); host(f);", "a string or something else"),
        ("const o = {a: 'v'}; host(o); const it = o.a;", "a string or something else"),
    ],
)  # fmt: skip
def test_s2(text, expected):
    assert held("s2", text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("decl it array a b", "an array of strings"),
        ("decl a array\na push x\ndecl it [a pop]", "a string"),
        ("decl it [[\"a b\".split \" \"].shift]", "a string"),
        ("decl o object -scope {decl a x}\ndecl it o.a", "a string"),
        ("decl o object -this {set this.a x}\ndecl it o.a", "a string"),
        ("decl o object a x\nwith $o {decl it (.a)}", "a string"),
        ("decl o object a [array]\nforeach it $o {echo $it}", "a string"),
        ("decl o object a [array]\nforeach k it $o {echo $it}", "an array"),
        ("proc P {x} {set this.x $x}\ndecl it [new P a].x", "a string"),
        ("proc P {} {}\nset P.__prototype object a x\ndecl it [new P].a", "a string"),
        ("decl P object -scope {proc __new {} {}}\ndecl it new P", "an instance of `P`"),
        ("decl K object -scope {proc __command {it} {}}\nK go", "a string"),
        ("proc f {-v it} {}\nf -v [array]", "an array"),
        ("set whcl.prototypes.String.wrap proc {} {return [array]}\ndecl s x\ndecl it [s wrap]", "an array"),
        ("decl it eval -scope {decl a array; eval $a}", "an array"),
        ("proc f {} {decl it using.n} using {n x}", "a string"),
    ],
)  # fmt: skip
def test_whcl(text, expected):
    assert held("whcl", text) == expected


def test_a_module_gives_what_it_returns():
    files = {"m.s2": "return {name: proc(){ return 'm' }};"}
    assert held("s2", "const it = import('m.s2').name();", files=files) == "a string"


def test_instances_stay_apart_from_their_class():
    model = analyse("s2", POINT + "const it = new P(1);").model
    (maker,), (instance,) = (model.program.index.declarations[name] for name in ("P", "it"))
    assert "x" not in model.values.names(model.values.of(maker, maker.scope))
    assert list(model.values.names(model.values.of(instance, instance.scope)))[:3] == ["x", "__new", "me"]


def test_scalars_follow_an_escaping_argument_only_when_asked_for():
    model = analyse("s2", "const f = proc(p){ host(p) };\nf('a'); f([]); 0;\n").model
    (parameter,) = model.program.index.declarations["p"]
    assert [value.kind for value in model.program.flow.values[parameter]] == ["array"]
    assert model.values.describe(model.values.of(parameter, parameter.scope)) == "an array or a string"


def test_what_nothing_reads_is_not_worked_out():
    model = analyse("s2", "const f = proc(n){ var m = n * 2; return m };\nprint(f(1));\n").model
    (local,) = model.program.index.declarations["m"]
    assert local not in model.program.flow.values
    assert model.values.describe(model.values.of(local, local.scope)) == "a number"
