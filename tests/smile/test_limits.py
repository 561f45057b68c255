from contextlib import nullcontext

import pytest

from tests.support.choices import by_profile
from tests.support.projects import analyse, codes
from tests.support.stack import LINKS, stack_shorter_than_the_chain

TWICE = "#syntax EXPR: [twice [EXPR x]] => `[{}]\n"
BEYOND = {
    **{opener: opener * by_profile(quick=20_000, deep=1_000_000) for opener in "([{|"},
    "conditions": "if 1 then " * 1000 + "1",
    "raw lists": "`" + "[" * 1000,
    "pattern": "#syntax STMT: [" + "(" * 1000,
    "rule uses": TWICE.format("f @x") + "twice " * 1000 + "1",
    "copies": TWICE.format("f @x @x") + "twice " * 60 + "1",
    "splices": TWICE.format("@@x @@x") + "twice " * 60 + "[1]",
    "rules": "".join(f"#syntax STMT: [w{n}] => 1\n" for n in range(1001)),
    "backtracking": "#loanword a: #/(a+)+b/ => 1\n#a " + "a" * 60,
}
CHAINS = {
    "sum": "1 + " * LINKS + "1",
    "assignments": "".join(f"a{n} = " for n in range(LINKS)) + "1",
    "prefixes": "not " * LINKS + "- " * LINKS + "1",
    "properties": "List" + ".a" * LINKS,
}
LONG = {
    **CHAINS,
    "branches": "if 1 then 1 else " * 2_000 + "1",
    "nesting": "(" * 200 + "1" + ")" * 200,
}


@pytest.mark.parametrize("name", BEYOND)
def test_one_finding_names_the_limit(name):
    (finding,) = analyse("smile", BEYOND[name]).diagnostics()
    assert finding.code == "limit-exceeded"
    assert "Fourfold's limit" in finding.message


@pytest.mark.parametrize("name", LONG)
def test_long_is_not_deep(name):
    with stack_shorter_than_the_chain() if name in CHAINS else nullcontext():
        document = analyse("smile", LONG[name])
        assert codes(document) == []
        assert not document.tree().endswith("...")


def test_many_lists_that_feed_each_other_keep_their_items():
    text = "xs = null\n" + "xs = xs append (new { size: 1 })\n" * 60 + "xs each |each-one| trim each-one.size"
    assert codes(analyse("smile", text)) == ["unknown-member"]


def test_what_stands_before_a_limit_keeps_its_features():
    document = analyse("smile", "size = 1\nsize;\n" + "(" * 500)
    assert codes(document) == ["syntax-error", "limit-exceeded"]
    assert document.definitions(10) == [("main.sm", 0, 4)]


@pytest.mark.parametrize(
    "deep", ["(" * 300 + "1" + ")" * 300, "{\n" * 300 + "}\n" * 300, "if 1 then " * 300 + "1"]
)
def test_what_follows_a_statement_that_is_too_deep_is_still_checked(deep):
    document = analyse("smile", f"var a = ({deep}) b = 2\nc = a + b\nd = gone\n")
    assert codes(document) == ["limit-exceeded", "unresolved-name"]
