"""What Gradle's and Maven's build files say of a module. They are searched as text, and never run."""

import re
from collections.abc import Iterator

from fourfold_dialects.core.named_tuple import NamedTuple

GRADLE_BUILDS = ("build.gradle", "build.gradle.kts")
GRADLE_SETTINGS = ("settings.gradle", "settings.gradle.kts")
POM = "pom.xml"
BUILD_FILES = frozenset((*GRADLE_BUILDS, *GRADLE_SETTINGS, POM))
EVERY_MODULE = "*"

_COMMENT = re.compile(r"""("[^"\n]*"|'[^'\n]*')|//[^\n]*|/\*.*?\*/""", re.DOTALL)
_PROJECT = r"""\bproject\s*\(\s*(?:path\s*[:=]\s*)?["']([^"'\n]*)["'][^)\n]*\)"""
_SECTION = re.compile(
    rf"(?:\b(?:sub|all)projects|\bconfigure\s*\([^{{\n]*\)|^[ \t]*{_PROJECT})\s*\{{", re.MULTILINE
)
_REFERENCE = re.compile(
    rf"""{_PROJECT}|\bprojects\.([\w.]+)|\b(rootProject)\b(?![.\w])|["'][\w.-]+:([\w.-]+)(?::[^"'\n]*)?["']"""
)


class Dependency(NamedTuple):
    name: str  # a Gradle path such as `:app:core`, or the name of an artifact
    is_for_tests: bool
    of: str = ""  # the module below that has it, or `EVERY_MODULE`; empty for the build file's own


def _without_comments(text: str) -> str:
    return _COMMENT.sub(lambda match: match[1] or "", text)


def gradle_dependencies(text: str) -> Iterator[Dependency]:
    text, position = _without_comments(text), 0
    while section := _SECTION.search(text, position):
        yield from _references(text[position : section.start()], "")
        position, depth = len(text), 0
        for brace in re.compile(r"[{}]").finditer(text, section.end() - 1):
            depth += 1 if brace[0] == "{" else -1
            if not depth:
                position = brace.end()
                break
        yield from _references(text[section.end() : position], section[1] or EVERY_MODULE)
    yield from _references(text[position:], "")


def _references(text: str, of: str) -> Iterator[Dependency]:
    for match in _REFERENCE.finditer(text):
        path, accessor, root, artifact = match.groups()
        statement = re.split(r"[\n{;]", text[max(match.start() - 200, 0) : match.start()])[-1]
        name = ":" if root else path or artifact or (accessor and ":" + accessor.replace(".", ":"))
        if name:
            yield Dependency(name, re.match(r"\s*\w*[tT]est", statement) is not None, of)


def gradle_folders(settings: str) -> dict[str, str]:
    """The folders that settings.gradle gives to modules, by their paths."""
    assignments = re.findall(
        rf"""{_PROJECT}\s*\.projectDir\s*=[^"'\n]*["']([^"'\n]+)["']""", _without_comments(settings)
    )
    return {name: re.sub(r"^\$\{?\w+\}?/", "", folder) for name, folder in assignments}


def extra_source_folders(text: str) -> list[str]:
    """The source folders that a build file names, from its own folder."""
    lines = re.findall(r"[sS]rcDirs?\b([^\n}]*)", _without_comments(text))
    named = [folder for line in lines for folder in re.findall(r"""["']([^"'\n]+)["']""", line)]
    named += re.findall(r"<source(?:Directory)?>\s*([^<]*/[^<]*?)\s*</", text)
    return [re.sub(r"^\$\{?(?:project\.)?(?:basedir|projectDir)\}?/", "", folder) for folder in named]


def _without(elements: str, pom: str) -> str:
    return re.sub(rf"<!--.*?-->|<({elements})>.*?</\1>", "", pom, flags=re.DOTALL)


def _artifact(text: str) -> str:
    found = re.search(r"<artifactId>\s*([^<\s]*)", text)
    return found[1] if found else ""


def maven_artifact(pom: str) -> str:
    return _artifact(_without("parent|dependencies|dependencyManagement|build|profiles|reporting", pom))


def maven_dependencies(pom: str) -> Iterator[Dependency]:
    """The modules below inherit them."""
    for text in re.findall(
        r"<dependency>(.*?)</dependency>", _without("dependencyManagement|build", pom), re.DOTALL
    ):
        for of in ("", EVERY_MODULE):
            yield Dependency(_artifact(text), re.search(r"<scope>\s*test\s*<", text) is not None, of)
