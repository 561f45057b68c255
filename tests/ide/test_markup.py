"""Script text in a hover stays text."""

import pytest

from fourfold.ide.presentation.markup import doc_markdown, markdown, plain
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.prose import Break, Bullets, Code, Link, Listing, Marked, Strong, paragraph

LINK = Link(Place("a.s2", 0, 0))


def linker(_):
    return "a[1].s2 line 1", "file:///a.s2#L1"


@pytest.mark.parametrize(
    ("passage", "expected"),
    [
        (paragraph("<b>*a* [b](c) &amp; $(bug)"), r"\<b\>\*a\* \[b\](c) \&amp; \$(bug)"),
        (paragraph("see http://a.example, www.a"), r"see http\://a.example, www\.a"),
        (paragraph("_a_ snake_case"), r"\_a\_ snake_case"),
        (paragraph("# title\n\n    - item"), r"\# title - item"),
        (paragraph("- item"), r"\- item"),
        (paragraph("12. item"), r"12\. item"),
        (paragraph("a\x1b[31mb"), r"a \[31mb"),
        (paragraph(Code("a`b``c")), "``` a`b``c ```"),
        (paragraph(Code("a\n\n<b>"), Code("c")), "`a <b>` `c`"),
        (paragraph("look!", LINK), r"look\![a\[1\].s2 line 1](file:///a.s2#L1)"),
        (paragraph(Strong("a*"), Marked(" `x<y` <i>")), r"**a\*** `x<y` \<i\>"),
        (Bullets((("a",), ("+ b",))), "- a\n- \\+ b"),
        (Listing("```\n<b>", "s2"), "````s2\n```\n<b>\n````"),
    ],
)
def test_markdown(passage, expected):
    assert markdown([passage], linker) == expected


def test_plain_text_has_no_escapes():
    passages = [paragraph(Code("a*"), " <b> at ", LINK), Bullets(((Strong("x"),),))]
    assert plain(passages, linker) == "`a*` <b> at a[1].s2 line 1\n\n- x"


def test_a_doc_comment_can_mark_code_and_nothing_else():
    assert doc_markdown("`a<b` <img>\n\none ` <i>") == "`a<b` \\<img\\>\n\none \\` \\<i\\>"


def test_a_break_starts_a_line_only_in_a_narrow_window():
    passages = [Bullets((("found", Break(), "→ f()"),))]
    for render in (markdown, plain):
        assert render(passages, None) == "- found → f()"
        assert render(passages, None, narrow=True) == "- found\n  → f()"
