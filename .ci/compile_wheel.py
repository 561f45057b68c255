"""Turns the plain wheel into one whose s2 and whcl analysis is compiled by mypyc: `compile_wheel WHEEL`.

The new wheel is written beside the plain one. It fits only this platform and this version of Python.
"""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from contextlib import chdir
from pathlib import Path

from mypyc.build import mypycify
from setuptools import setup

PACKAGE = Path("fourfold_dialects")
LAYERS = [
    f"{family}/{layer}" for family in ("cwal", "s2", "whcl") for layer in ("syntax", "semantics", "checks")
]
# The other dialects stay interpreted, and subclass these.
OPEN_CLASSES = {"core/units.py": ("Unit", "Block"), "core/fixpoint.py": ("IncrementalFixpoint",)}
# Compiled code takes annotations at their word: it would turn the constant evaluator's integers into
# floats, and refuse the operands of any type that subtree reuse passes around.
INTERPRETED = {PACKAGE / "cwal/syntax/constants.py", PACKAGE / "cwal/syntax/subtree_reuse.py"}


def modules() -> list[Path]:
    found = [path for layer in LAYERS for path in sorted((PACKAGE / layer).rglob("[!_]*.py"))]
    found = [path for path in found if path not in INTERPRETED]
    # A compiled class has no `__dict__` in which to keep a cached property.
    found = [path for path in found if "cached_property" not in path.read_text(encoding="utf-8")]
    return [*found, *(PACKAGE / name for name in OPEN_CLASSES)]


def allow_subclasses(path: Path, names: tuple[str, ...]) -> None:
    """The source cannot say this itself, because the dialects import no library."""
    text = re.sub(
        rf"(?m)^(?=class (?:{'|'.join(names)})\b)",
        "from mypy_extensions import mypyc_attr\n@mypyc_attr(allow_interpreted_subclasses=True)\n",
        path.read_text(encoding="utf-8"),
    )
    path.write_text(text, encoding="utf-8")


def spell_out_containers(path: Path, generators: set[str]) -> None:
    """mypyc fails on `x in (*a, b)` and on `x in generator()`, but takes both inside `list(…)`."""

    def is_refused(node: ast.expr) -> bool:
        if isinstance(node, ast.Call):
            return ast.unparse(node.func).rpartition(".")[2] in generators
        return isinstance(node, ast.Tuple | ast.List) and any(type(part) is ast.Starred for part in node.elts)

    source, insertions = path.read_bytes(), []
    for node in ast.walk(ast.parse(source)):
        is_membership = isinstance(node, ast.Compare) and isinstance(node.ops[-1], ast.In | ast.NotIn)
        if is_membership and is_refused(container := node.comparators[-1]):
            insertions.append((container.lineno, container.col_offset, b"list("))
            insertions.append((container.end_lineno, container.end_col_offset, b")"))
    lines = source.split(b"\n")
    for number, column, text in sorted(insertions, reverse=True):
        lines[number - 1] = lines[number - 1][:column] + text + lines[number - 1][column:]
    path.write_bytes(b"\n".join(lines))


def compile_in_place() -> None:
    sources = {path: path.read_text(encoding="utf-8") for path in modules()}
    generators = set(re.findall(r"def (\w+)\([^()]*\) -> \"?Iterator", "".join(sources.values())))
    for path in sources:
        spell_out_containers(path, generators)
    for name, classes in OPEN_CLASSES.items():
        allow_subclasses(PACKAGE / name, classes)
    extensions = mypycify(
        ["--cache-dir", os.devnull, *map(str, sources)],
        opt_level="1",
        debug_level="0",
        group_name="fourfold_compiled",
    )
    for extension in extensions:
        extension.extra_compile_args.append("-Wno-all")  # one of these warnings takes minutes on a long file
    setup(name="fourfold", packages=[], ext_modules=extensions, script_args=["-q", "build_ext", "--inplace"])
    shutil.rmtree("build")
    for path, text in sources.items():
        path.write_text(text, encoding="utf-8")


def retag() -> None:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    metadata = next(Path().glob("*.dist-info/WHEEL"))
    text = metadata.read_text().replace("Purelib: true", "Purelib: false").replace("py3-none-any", tag)
    metadata.write_text(text)
    # The compiled modules still run the import that `allow_subclasses` gave them.
    metadata = metadata.with_name("METADATA")
    text = metadata.read_text(encoding="utf-8")
    needed = "Requires-Dist: mypy-extensions\nRequires-Dist:"
    metadata.write_text(text.replace("Requires-Dist:", needed, 1), encoding="utf-8")


def main() -> None:
    plain = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        shutil.unpack_archive(plain, folder, "zip")
        with chdir(folder):
            compile_in_place()
            retag()
        subprocess.run(
            [sys.executable, "-m", "wheel", "pack", folder, "--dest-dir", plain.parent], check=True
        )


if __name__ == "__main__":
    main()
