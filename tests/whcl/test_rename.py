import pytest

from fourfold.ide.editing.rename import Refusal, rename
from fourfold.ide.edits import apply
from fourfold.ide.script import Script
from fourfold_dialects.registry import DIALECTS
from tests.support.projects import open_project

TWICE = "proc -xsym twice {body} {eval -> $body; eval -> $body}\n"


def renamed(text, new_name="fresh"):
    plain = text.replace("$0", "")
    project, document = open_project("whcl", plain)
    edits = rename(Script(DIALECTS["whcl"], project, document), text.index("$0"), new_name)
    return apply(plain, edits[document.path])


@pytest.mark.parametrize(
    "text",
    [
        "decl o object -scope {proc $0old {} {}}\no old\no.old\no[old]\nwith $o {.old}",
        "decl o object -scope {proc old {n} {if {$n} {old 0}}; old 1}\no $0old 1",
        "decl o object -scope {decl $0old 1; proc show {} {echo this.old}}\no show",
        "decl A object -scope {proc old {} {}; proc go {} {this old}}\n"
        "decl B object -this {set this.__prototype $A; proc $0old {} {}}\nA go\nB go",
        "proc f {} {incr using.old; echo $old} using {$0old 0}\nf",
        TWICE + "decl $0old array\ntwice {old push 1}",
        "decl o object {$0old 1}\nincr o.old",
    ],
)
def test_a_rename_reaches_every_use(text):
    assert renamed(text) == text.replace("$0", "").replace("old", "fresh")


def test_a_word_in_a_block_that_is_only_text_stays():
    assert renamed("proc show {t} {echo $t}\ndecl $0old 1\nshow {$old}").endswith("decl fresh 1\nshow {$old}")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("decl o object -scope {proc $0old {} {}}\ndecl verb [concat o ld]\no $verb", "computed word"),
        ("decl o object -scope {decl $0old 1}\necho $o", "turned into text"),
        ("decl o object -scope {proc $0__new {} {}}\nnew o", "by this very name"),
        (
            "decl o object -scope {proc to-jsonable {} {return object $0old 1}}\necho [o to-json]",
            "turned into text",
        ),
        (
            "whcl install-api tmpl\ndecl $0old 1\ndecl t [whcl.tmpl {{{<% $old %>}}}]\nt run",
            "runs text as code",
        ),
        (
            "whcl install-api Script\ndecl $0old 1\ndecl s new whcl.Script {echo $old}\ns run",
            "runs text as code",
        ),
        ('decl $0old 1\neval -> "echo $old"', "runs text as code"),
    ],
)
def test_a_rename_that_may_miss_a_use_is_refused(text, reason):
    with pytest.raises(Refusal, match=reason):
        renamed(text)


def test_a_method_cannot_take_the_name_of_another():
    with pytest.raises(Refusal, match="already has a builtin member"):
        renamed("decl o object -scope {proc $0old {} {}}\no old", "to-json")
