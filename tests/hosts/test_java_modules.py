# ruff: noqa: E501 - each sample of Java or of a build file keeps to one line
"""Which Java a script's vocabulary comes from."""

import pytest

from fourfold.workspace import Workspace

WORDS = ("app", "core", "other", "probe", "stale")
SCRIPT = "\n".join(WORDS)


def word(name):
    return f'@Inputs({{}}) @Returns("void") @Pattern("{name}") class Word_{name} {{}}'


def pom(name, *needs):
    listed = "".join(f"<dependency><artifactId>{one}</artifactId></dependency>" for one in needs)
    return f"<project><parent><artifactId>top</artifactId></parent><artifactId>{name}</artifactId><dependencies>{listed}</dependencies></project>"


MODULES = {
    "app/src/main/java/A.java": word("app") + " class Main { BlockParser parser; }",
    "app/src/test/java/P.java": word("probe"),
    "app/build/generated/S.java": word("stale"),
    "app/target/S.java": word("stale"),
    "core/src/main/java/build/C.java": word("core"),
    "other/src/main/java/O.java": word("other"),
}
GRADLE = {**MODULES, "settings.gradle": "", "app/build.gradle": "dependencies { api project(':core') }"}


def write(top, files):
    for name, text in files.items():
        (top / name).parent.mkdir(parents=True, exist_ok=True)
        (top / name).write_text(text, newline="")


def known(workspace, script):
    refused = {SCRIPT[one.start : one.end] for one in workspace.findings(str(script))}
    return " ".join(one for one in WORDS if one not in refused)


def vocabulary(top, files, script, folder=""):
    write(top, {**files, script: SCRIPT})
    return known(Workspace([str(top / folder)]), top / script)


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("app/src/main/resources/a.sk", "app core"),
        ("app/scripts/a.sk", "app core"),
        ("app/src/test/resources/a.sk", "app core probe"),
        ("other/a.sk", "other"),
        ("core/src/main/resources/a.sk", "app core"),
        ("scripts/a.sk", "app core other"),
    ],
)
@pytest.mark.parametrize("from_its_folder", [False, True])
def test_a_script_belongs_to_its_module(tmp_path, script, words, from_its_folder):
    assert (
        vocabulary(tmp_path, GRADLE, script, script.removesuffix("a.sk") if from_its_folder else "") == words
    )


@pytest.mark.parametrize(
    ("builds", "words"),
    [
        ({"app/build.gradle.kts": 'dependencies { implementation(projects.core) }'}, "app core"),
        ({"app/build.gradle": "// api project(':core')\ntestImplementation project(':other')"}, "app"),
        ({"build.gradle": "project(':app') { dependencies { api project(':core') } }\nproject(':other') {}"}, "app core"),
        ({"build.gradle": "subprojects { dependencies { api project(path: ':core') } }"}, "app core"),
        ({"settings.gradle": "project(':lib').projectDir = file('core')", "app/build.gradle": "api project(':lib')"}, "app core"),
        ({"app/build.gradle": "sourceSets.main.java.srcDirs += '../other/src/main/java'"}, "app other"),
        ({"pom.xml": pom("top"), "app/pom.xml": pom("a", "c", "junit"), "core/pom.xml": pom("c", "o"), "other/pom.xml": pom("o")}, "app core other"),
        ({"app/build.gradle": "api project(':core')", "app/fourfold.toml": ""}, "app core"),
    ],
)  # fmt: skip
def test_dependencies(tmp_path, builds, words):
    assert vocabulary(tmp_path, {**MODULES, "settings.gradle": "", **builds}, "app/a.sk") == words


def test_java_under_another_fourfold_toml_is_not_read(tmp_path):
    files = {"A.java": word("app"), "other/fourfold.toml": "", "other/O.java": word("other")}
    assert vocabulary(tmp_path, files, "a.sk") == "app"


@pytest.mark.parametrize(("entries", "words"), [('"app"', "app"), ('"app/src/test", "other"', "other probe")])
def test_hosts_names_the_sources(tmp_path, entries, words):
    assert (
        vocabulary(tmp_path, {**GRADLE, "fourfold.toml": f"[skripty]\nhosts = [{entries}]"}, "a.sk") == words
    )


def test_a_changed_build_file_is_followed(tmp_path):
    write(tmp_path, {**GRADLE, "app/a.sk": SCRIPT})
    workspace = Workspace([str(tmp_path)])
    assert known(workspace, tmp_path / "app" / "a.sk") == "app core"
    write(tmp_path, {"app/build.gradle": "api project(':other')"})
    workspace.changed_on_disk(str(tmp_path / "app" / "build.gradle"))
    assert known(workspace, tmp_path / "app" / "a.sk") == "app other"


def test_kotlin_that_uses_skripty_is_an_unread_part(tmp_path):
    write(tmp_path, {"A.java": word("app"), "K.kt": "import io.github.bensku.skripty.core.*", "a.sk": SCRIPT})
    assert [one.code for one in Workspace([str(tmp_path)]).findings(str(tmp_path / "a.sk"))] == [
        "unread-vocabulary"
    ]
