"""Files as people save them."""

import codecs
import os

import pytest

from fourfold.workspace.limits import MAX_FILE_BYTES
from fourfold_dialects.registry import DIALECTS
from tests.workspace.platforms import (
    HAS_SYMLINKS,
    IS_POSIX,
)

SAMPLES = {
    "s2": '// note\nconst a = "TEXT";\nif(a){\n    print("TEXT", oops);\n}\n',
    "whcl": '# note\ndecl a "TEXT"\nif {$a} {\n    echo "TEXT" $oops\n}\n',
    "sk": '# note\nset {a} to "TEXT"\nif {a} is "b":\n    print "TEXT" oops\nprint {a}\n',
    "sm": '// note\nvar a = "TEXT"\nif a then {\n    a = "TEXT" + oops\n}\n',
}
SAME = {
    "mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "mixed": lambda text: text.replace("\n", "\r\n", 2),
    "unended": lambda text: text.rstrip("\n"),
    "tabs": lambda text: text.replace("    ", "\t\t\t\t"),
    "shebang": lambda text: "#!/usr/bin/env x" + text[text.index("\n") :],
    "odd characters 100% é": lambda text: text.replace("TEXT", "😀\u0301\f\u2028").replace(
        "note", "\u2028\f“”"
    ),
}
NAMED = {
    "utf-16-le": (lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"), "wrong-encoding"),
    "utf-16-be": (lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"), "wrong-encoding"),
    "ansi": (lambda text: text.replace("TEXT", "€éé”").encode("cp1252"), "wrong-encoding"),
    "mac": (lambda text: text.replace("\n", "\r"), "lone-carriage-return"),
}


@pytest.mark.parametrize("extension", SAMPLES)
def test_every_way_of_saving_gives_the_same_findings(shell, extension):
    text = SAMPLES[extension]
    dialect = next(each for each in DIALECTS.values() if f".{extension}" in each.extensions)
    shell.write({f"plain.{extension}": text, f"UPPER.{extension.upper()}": text})
    shell.write({f"{name}.{extension}": save(text) for name, save in SAME.items()})
    shell.write({f"{name}.{extension}": save(text) for name, (save, _) in NAMED.items()})
    found = {}
    for each in shell.findings(LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0"):
        name = os.fsencode(each["path"]).decode().rpartition(".")[0]
        found.setdefault(name, []).append((each["code"], each["line"], each["column"]))
    expected = found.pop("plain")
    assert [line for _, line, _ in expected] == [4]
    runs = {"ansi": dialect.runs_latin1, "mac": dialect.runs_lone_cr}
    for name, (_, code) in NAMED.items():
        assert [each[0] for each in found[name] if each not in expected] == ([] if runs.get(name) else [code])
        found[name] = [each for each in found[name] if each[0] != code]
    assert found == dict.fromkeys([*SAME, *NAMED, "UPPER"], expected)


def test_s2_minds_other_bytes_only_in_code(shell):
    shell.write(
        {"a.s2": "const café = 1;\n".encode("cp1252"), "b.s2": "// é".encode() + b"\xe9\nprint(1);\n"}
    )
    (finding,) = shell.findings()
    assert (finding["path"], finding["column"], "Windows-1252" in finding["message"]) == ("a.s2", 10, True)


@pytest.mark.parametrize("extension", SAMPLES)
def test_a_look_alike_in_code_is_named(shell, extension):
    text = SAMPLES[extension].replace("oops", "a")
    shell.write({f"space.{extension}": text.replace(' "TEXT"', '\xa0"TEXT"', 1)})
    shell.write({f"quote.{extension}": text.replace('"TEXT"', "“TEXT more”", 1)})
    findings = shell.findings()
    for name, words in (("space", "no-break space"), ("quote", "curly quote")):
        naming = [
            each for each in findings if each["path"].startswith(name) and words in each["message"].lower()
        ]
        assert {each["line"] for each in naming} == {2}, findings


def test_a_file_that_cannot_be_read_costs_one_message(shell):
    shell.write({"binary.s2": bytes(range(256)), "unmarked.s2": "print(1);".encode("utf-16-le")})
    shell.write({"cut.s2": "1;".encode("utf-16")[:-1], "ok.s2": "print(x);\n"})
    with (shell.folder / "huge.s2").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    expected = {
        "binary.s2": "binary data",
        "cut.s2": "is not UTF-16",
        "huge.s2": "limit of 16 MiB",
        "ok.s2": "`x`",
        "unmarked.s2": "UTF-16 without a byte-order mark",
    }
    if HAS_SYMLINKS:
        (shell.folder / "dangling.s2").symlink_to("nowhere")
        expected["dangling.s2"] = "does not exist"
    if IS_POSIX:
        os.mkfifo(shell.folder / "pipe.s2")
        os.mkfifo(shell.folder / "fifo")
        (shell.folder / "loop.s2").symlink_to("loop.s2")
        expected |= {"loop.s2": "loop of symbolic links", "pipe.s2": "named pipe"}
    for arguments in ([], expected):
        findings = shell.findings(*arguments)
        assert [each["path"] for each in findings] == sorted(expected)
        assert [each for each in findings if expected[each["path"]] not in each["message"]] == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_are_decoded_like_scripts(shell, encoding):
    shell.write(
        {"a.s2": "print(café);\n", "fourfold.toml": '[s2]\r\nglobals = ["café"]\r\n'.encode(encoding)}
    )
    assert shell.codes() == ([("fourfold.toml", "wrong-encoding")] if encoding == "cp1252" else [])
