import pytest

from fourfold.ide.edits import apply
from tests.support.projects import analyse


def fixed(text):
    """What each fix of the only error or warning makes of a text."""
    (finding,) = [each for each in analyse("whcl", text).diagnostics() if each.severity != "hint"]
    return [apply(text, fix.edits) for fix in finding.fixes]


@pytest.mark.parametrize(
    ("text", "results"),
    [
        (
            "decl n 1\nproc f {} {echo $n}\nf",
            [
                "decl n 1\nproc f {} {echo $n} using {n $n}\nf",
                "decl n 1\nproc -xsym f {} {echo $n}\nf",
            ],
        ),
        # A copy would miss the later assignment.
        (
            "decl n 1\nproc f {} {echo $n}\nset n 2\nf",
            [
                "decl n 1\nproc f {} {echo $n} using {n [alias n]}\nset n 2\nf",
                "decl n 1\nproc -xsym f {} {echo $n}\nset n 2\nf",
            ],
        ),
        # A builtin hides the caller's names.
        (
            "decl n 1\n[array 1].filter [proc {} {return $n}]",
            ["decl n 1\n[array 1].filter [proc {} {return $n} using {n $n}]"],
        ),
        # The variable is gone by the time of the call.
        (
            "proc make {n} {return proc {} {echo $n}}\ndecl f [make 1]\nf",
            ["proc make {n} {return proc {} {echo $n} using {n $n}}\ndecl f [make 1]\nf"],
        ),
        # The import would drop what `using` binds.
        (
            "decl n 1\nproc f {} {echo $n}\nf.import-symbols [object m 1]\nf",
            ["decl n 1\nproc -xsym f {} {echo $n}\nf.import-symbols [object m 1]\nf"],
        ),
        # A second call of `outer` would declare a global proc again.
        (
            "proc outer {} {proc a {} {}; proc b {} {a}; return $b}\nouter",
            ["proc outer {} {proc a {} {}; proc b {} {a} using {a $a}; return $b}\nouter"],
        ),
        (
            "decl o object -scope {decl n 1; proc f {} {echo $n}}\no f",
            ["decl o object -scope {decl n 1; proc f {} {echo this.n}}\no f"],
        ),
        (
            "decl o object {a [proc {} {}] b [proc {} {a}]}\no b",
            ["decl o object {a [proc {} {}] b [proc {} {this.a}]}\no b"],
        ),
        (
            "proc f {} {echo $a} using {a 1}\nf.import-symbols [object b 2]\nf",
            ["proc f {} {echo $a} using {a 1}\nf.import-symbols -keep [object b 2]\nf"],
        ),
        ("decl a array\necho (1 < a.length)", ["decl a array\necho (1 < [a.length])"]),
        ("decl a array\na push 1 # one", ["decl a array\na push 1 ;# one"]),
        ("echo [concat __FILEDIR data]", ['echo [concat __FILEDIR "/data"]']),
        ("whcl install-api ob\nwhcl.ob.push", ["whcl install-api ob\nwhcl.ob push"]),
        (
            "#!/bin/whclsh\n# Note.\necho whcl.math.PI",
            ["#!/bin/whclsh\n# Note.\nwhcl.install-api math\necho whcl.math.PI"],
        ),
    ],
)
def test_only_fixes_that_work_are_offered(text, results):
    assert fixed(text) == results
