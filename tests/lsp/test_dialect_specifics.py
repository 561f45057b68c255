"""What completion, signature help and colours know of each language's own constructs."""

import pytest

pytestmark = pytest.mark.asyncio(loop_scope="session")

SYNTAX_RULE = "#syntax STMT: [repeat [EXPR body] twice] => `[(body)]\n"


def open_marked(client, dialect, marked):
    return client.open("untitled:specific", marked.replace("$0", ""), dialect), marked.index("$0")


@pytest.mark.parametrize(
    ("dialect", "marked", "offered", "left_out"),
    [
        ("s2", "s2.json.$0", "parse", "while"),
        ("s2", "var jar = {beans: 1};\nprint(jar.$0", "beans", "jar"),
        ("s2", "scope { var gone; }\nvar here;\nprint($0", "here", "gone"),
        ("whcl", "echo [info $0", "is-declared", "while"),
        ("whcl", "proc -$0", "-xsym", "while"),
        ("smile", SYNTAX_RULE + "rep$0", "repeat", None),
        ("smile", "{ " + SYNTAX_RULE + "}\nrep$0", None, "repeat"),
        ("skripty", "print $0", "current time", "crash"),
        ("skripty", "set {a} to $0", "runner state", "current time"),
    ],
)
async def test_completion(client, dialect, marked, offered, left_out):
    items = (await client.ask("completion", *open_marked(client, dialect, marked)))["items"]
    labels = [item["label"] for item in items]
    assert not offered or any(label.startswith(offered) for label in labels)
    assert not left_out or not any(label.startswith(left_out) for label in labels)


@pytest.mark.parametrize(
    ("dialect", "marked", "label"),
    [
        ("s2", "print(1, $0", "print("),
        ("s2", "var f = proc(a, b){};\nf(1, $0", "f(a, b)"),
        ("whcl", "decl a $0", "decl"),
        ("smile", "var f = |a b| a\n[f 1 $0", "[f a b]"),
        ("skripty", "set {a} to $0", "set <variable>"),
    ],
)
async def test_signature_help_in_a_half_typed_call(client, dialect, marked, label):
    answer = await client.ask("signatureHelp", *open_marked(client, dialect, marked))
    signature = answer["signatures"][0]
    assert signature["label"].startswith(label)
    assert answer["activeParameter"] == len(signature["parameters"]) - 1


@pytest.mark.parametrize(
    ("dialect", "marked", "kind"),
    [
        ("whcl", "if {1} {$0while {0} {}}", "keyword"),
        ("whcl", "decl s $0{while {0} {}}", "string"),
        ("smile", "var size = 1\nvar b = $0size", "variable"),
        ("smile", "var b = $0size 1", "operator"),
        ("skripty", "$0print {a}", "keyword"),
        ("skripty", "print $0{a}", "variable"),
    ],
)
async def test_the_same_text_is_coloured_by_what_it_means(client, dialect, marked, kind):
    uri, offset = open_marked(client, dialect, marked)
    data = (await client.ask("semanticTokens/range", uri, range=client.range(uri, offset, offset + 1)))[
        "data"
    ]
    assert client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"][data[3]] == kind
