"""Puts the server and all its dependencies into a folder for the .vsix. It needs only Python and pip.

Usage: bundle.py TARGET CACHE. It prints Fourfold's version.

Pure Python goes into TARGET/libs, and compiled packages into TARGET/native/PLATFORM. The wheels of one
platform share a folder, because the name of each compiled file says which Python it is for.
"""

import hashlib
import json
import runpy
import shutil
import subprocess
import sys
import tomllib
import zipfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
# Each folder that launch.py may choose, with the wheel tags that fit it. pip also takes older macOS tags.
PLATFORMS = {
    "linux-x64": ("manylinux2014_x86_64", "manylinux_2_28_x86_64"),
    "linux-arm64": ("manylinux2014_aarch64", "manylinux_2_28_aarch64"),
    "alpine-x64": ("musllinux_1_2_x86_64",),
    "darwin-x64": ("macosx_11_0_x86_64",),
    "darwin-arm64": ("macosx_11_0_arm64",),
    "win32-x64": ("win_amd64",),
    "win32-arm64": ("win_arm64",),
}


def download(folder: Path, platform: str, python: str, arguments: Iterable[str]) -> None:
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"]
    command += ["--only-binary=:all:", f"--dest={folder}", f"--python-version={python}"]
    command += [f"--platform={tag}" for tag in PLATFORMS[platform]]
    result = subprocess.run([*command, *arguments], capture_output=True, text=True, check=False)
    if result.returncode:
        sys.exit(f"pip could not get the wheels for Python {python} on {platform}:\n{result.stderr}")


def is_pure(wheel: Path) -> bool:
    return wheel.name.endswith("-none-any.whl")


def pins(wheels: Iterable[Path]) -> list[str]:
    return ["==".join(wheel.name.split("-")[:2]) for wheel in wheels]


def download_compiled(folder: Path, platform: str, packages: list[str]) -> None:
    download(folder, platform, PYTHONS[0], ["--no-deps", *packages])
    # A wheel for the stable ABI serves the later Pythons too.
    per_python = pins(wheel for wheel in folder.glob("*.whl") if "-abi3-" not in wheel.name)
    for python in PYTHONS[1:] if per_python else ():
        download(folder, platform, python, ["--no-deps", *per_python])


def cached_wheels(requirements: list[str], cache: Path) -> Path:
    """A folder with the resolved wheels in `resolved`, and the same compiled ones for each platform."""
    key = hashlib.sha256(json.dumps([requirements, PYTHONS, PLATFORMS]).encode()).hexdigest()[:16]
    folder = cache / key
    if not (folder / "complete").exists():
        print("Downloading the wheels for every platform. This is done once.", file=sys.stderr)
        shutil.rmtree(folder, ignore_errors=True)
        download(folder / "resolved", "linux-x64", PYTHONS[0], requirements)
        compiled = pins(wheel for wheel in (folder / "resolved").glob("*.whl") if not is_pure(wheel))
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda name: download_compiled(folder / name, name, compiled), PLATFORMS))
        (folder / "complete").touch()
    return folder


def unpack(wheels: Iterable[Path], folder: Path) -> None:
    for wheel in sorted(wheels):
        with zipfile.ZipFile(wheel) as archive:
            needed = [name for name in archive.namelist() if not name.endswith((".pyi", ".c", "/RECORD"))]
            archive.extractall(folder, needed)


def bundle(target: Path, cache: Path) -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    libs = target / "libs"
    for package in project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]:
        shutil.copytree(
            ROOT / package, libs / Path(package).name, ignore=shutil.ignore_patterns("__pycache__")
        )
    # A finding's code links to this page.
    shutil.copyfile(ROOT / "docs/rules.md", libs / "fourfold/rules.md")
    shutil.copyfile(HERE / "launch.py", target / "launch.py")

    wheels = cached_wheels(project["project"]["dependencies"], cache)
    unpack(filter(is_pure, (wheels / "resolved").glob("*.whl")), libs)
    for platform in PLATFORMS:
        unpack((wheels / platform).glob("*.whl"), target / "native" / platform)


if __name__ == "__main__":
    bundle(Path(sys.argv[1]), Path(sys.argv[2]))
    print(runpy.run_path(str(ROOT / "server/fourfold/__init__.py"))["__version__"])
