"""An atheris target for one dialect: `python -m fuzz.parsers DIALECT CORPUS_FOLDER [libFuzzer flags]`.

An input is a script. A second half after a NUL byte is typed into it, and the result must equal a
fresh analysis. Any exception, or a fact outside the text, is a find.
"""

import importlib
import pkgutil
import sys
import zlib
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["fourfold_dialects"]):
    import fourfold_dialects
    from fourfold_dialects.cwal.syntax import subtree_reuse
    from fourfold_dialects.registry import DIALECTS
    from tests.support.edits import facts
    from tests.support.projects import analyse, open_project

    DIALECT = sys.argv.pop(1)
    # The dialects import lazily, and only what is imported here is instrumented.
    for module in pkgutil.walk_packages(fourfold_dialects.__path__, "fourfold_dialects."):
        if module.name.split(".")[1] in ("core", "cwal", DIALECT):
            importlib.import_module(module.name)

subtree_reuse.MIN_REUSED_LENGTH = 0  # or no input would be long enough to reach that code


def try_input(data: bytes) -> None:
    text, _, typed = data.decode("utf-8", "replace").partition("\0")
    project, document = open_project(DIALECT, text)
    document.diagnostics()
    choice = zlib.crc32(data)
    start = choice % (len(text) + 1)
    end = min(start + (choice >> 24) % 4, len(text))
    project.edit(document.path, start, end, typed)
    project.settle()
    fresh = analyse(DIALECT, text[:start] + typed + text[end:])
    assert sorted(document.diagnostics()) == sorted(fresh.diagnostics())
    # The editor's facts cost ten times the parse, so only some inputs get them.
    if (choice >> 16) % 8:
        return
    assert facts(document) == facts(fresh)
    for ask in (document.explain, document.definitions, document.suggestions, document.signatures):
        ask(start)
    document.hints(0, len(document.text.value))
    document.layout()


def plant_seeds(corpus: Path) -> None:
    """The project's own scripts, cut into pieces that are quick to run."""
    root = Path(__file__).parent.parent
    corpus.mkdir(parents=True, exist_ok=True)
    for folder in ("examples", "tests/cases"):
        for script in (root / folder).rglob(f"*{DIALECTS[DIALECT].extensions[0]}"):
            for number, piece in enumerate(script.read_bytes().split(b"\n\n")):
                (corpus / f"{script.stem}-{number}").write_bytes(piece + b"\n\0x")


if __name__ == "__main__":
    plant_seeds(Path(sys.argv[1]))
    atheris.Setup(sys.argv, try_input)
    atheris.Fuzz()
