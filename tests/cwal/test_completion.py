from fourfold_dialects.cwal.ide.completion import visible_names
from tests.support.projects import at_cursor


def test_the_typed_letters_may_be_spread_over_a_name():
    document, offset = at_cursor("s2", "const subTotal = 1, total = 2, other = 3;\nprint(sTl$0);\n")
    assert [found.label for found in visible_names(document.model, offset, "sTl")] == ["subTotal"]


def test_a_callers_name_is_marked_and_ranks_below_a_local():
    text = "const f = proc(width){ wi$0 };\nconst g = proc(){ const wide = 1; f(wide) };\ng();\n"
    document, offset = at_cursor("s2", text)
    local, supplied = visible_names(document.model, offset, "wi")
    assert (local.label, supplied.label) == ("width", "wide")
    assert local.rank < supplied.rank
    assert supplied.detail.endswith("(from the caller g)")
