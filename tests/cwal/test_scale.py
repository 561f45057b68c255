"""Shapes that would take forever, or overflow the stack, if paths were enumerated or followed recursively."""

import pytest

from tests.support.choices import by_profile
from tests.support.projects import analyse, codes
from tests.support.prose import plain


def chain(length, calls):
    steps = (f"const f{n} = proc(){{ {f'f{n - 1}(); ' * calls}}};\n" for n in range(1, length + 1))
    return "const f0 = proc(){ return x };\n" + "".join(steps)


def test_a_name_is_found_five_thousand_calls_away():
    text = chain(5000, 1) + "scope { const x = 1; f5000() };\n"
    document = analyse("s2", text)
    assert codes(document) == []
    assert [place.start for place in document.definitions(text.index("x }"))] == [text.index("x = 1")]
    assert "4997 calls" in plain(document.explain(text.index("x }")), document)


def test_two_to_the_forty_paths_give_one_witness_for_each_answer():
    text = chain(40, 2) + "scope { const x = 1; f40() };\nf40();\n"
    document = analyse("s2", text)
    assert codes(document) == ["sometimes-unresolved"]
    assert plain(document.explain(text.index("x }")), document).count("\n- ") == 2


def test_a_variable_with_thousands_of_functions_and_calls_is_given_up_on_without_alarm():
    count = by_profile(quick=500, deep=3000)
    text = "var f;\n" + "scope { const x = 1; f = proc(){ return x }; f() };\n" * count
    document = analyse("s2", text)
    assert codes(document) == []
    assert "cannot see" in plain(document.explain(text.index("x }")), document)


def test_a_helper_with_a_thousand_callbacks_still_tells_them_apart():
    text = "const run = proc(f){ f() };\n" + "scope { const x = 1; run(proc(){ x }) };\n" * 1000
    assert codes(analyse("s2", text + "run(proc(){ x });\n")) == ["unresolved-name"]


@pytest.mark.parametrize(("count", "codes"), [(12, ["unknown-member"]), (13, [])])
def test_many_values_under_computed_keys_count_as_unknown(count, codes):
    stores = "".join(f"table[key] = {{run: proc(){{ return {n} }}}};\n" for n in range(count))
    text = f"const table = {{}}, key = 'a' + 1;\n{stores}table[key].start();\n"
    assert [finding.code for finding in analyse("s2", text).diagnostics()] == codes
