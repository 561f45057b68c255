"""Copies the server and its pure-Python dependencies, as installed beside it, into a folder for the .vsix."""

import shutil
import sys
import tomllib
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

from fourfold import __version__

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
# The bundle must hold what the oldest supported Python needs, whichever Python builds it.
OLDEST_PYTHON = {"python_version": "3.11", "python_full_version": "3.11.0", "extra": ""}


def pure_distributions(requirements: Iterable[str]) -> Iterator[Distribution]:
    pending = list(requirements)
    seen: set[str] = set()
    while pending:
        requirement = Requirement(pending.pop())
        if requirement.marker and not requirement.marker.evaluate(OLDEST_PYTHON):
            continue
        found = distribution(requirement.name)
        if found.name not in seen and "-none-any" in (found.read_text("WHEEL") or ""):
            seen.add(found.name)
            pending.extend(found.requires or ())
            yield found


def copy_distribution(source: Distribution, libs: Path) -> None:
    for file in source.files or ():
        if ".." in file.parts or file.suffix == ".pyc" or file.name in ("RECORD", "direct_url.json"):
            continue
        (libs / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file.locate(), libs / file)


def bundle(target: Path) -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    libs = target / "libs"
    for package in project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]:
        shutil.copytree(
            ROOT / package, libs / Path(package).name, ignore=shutil.ignore_patterns("__pycache__")
        )
    for dependency in pure_distributions(project["project"]["dependencies"]):
        copy_distribution(dependency, libs)
    shutil.copyfile(HERE / "launch.py", target / "launch.py")


if __name__ == "__main__":
    bundle(Path(sys.argv[1]))
    print(__version__)
