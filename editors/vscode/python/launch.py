"""Runs the copy of Fourfold that the extension carries. Old Pythons must be able to parse this file."""

import os
import runpy
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("It is Python " + sys.version.split()[0] + ", and Fourfold needs 3.11 or later.")

from importlib.machinery import EXTENSION_SUFFIXES

HERE = os.path.dirname(os.path.abspath(__file__))

# This suffix, such as `.cp312-win_amd64.pyd`, tells what this Python was built for. An x64 Python may
# well run on an arm64 machine. Only on macOS does it not name the processor.
suffix = EXTENSION_SUFFIXES[0]
built_for = os.uname().machine if sys.platform == "darwin" else suffix
processor = "arm64" if "arm64" in built_for or "aarch64" in built_for else "x64"
native = os.path.join(HERE, "native", ("alpine" if "musl" in suffix else sys.platform) + "-" + processor)

sys.path.insert(0, os.path.join(HERE, "libs"))
# Where the bundle has nothing for this Python, a tree-sitter that is installed in it is used.
if any(os.path.exists(os.path.join(native, "tree_sitter", "_binding" + end)) for end in EXTENSION_SUFFIXES):
    sys.path.insert(0, native)

if sys.argv[1:] == ["--describe"]:
    import json
    from importlib import import_module

    from fourfold import __version__

    description = {"version": __version__, "python": sys.executable}
    try:
        for name in ("tree_sitter", "tree_sitter_c", "tree_sitter_java", "tree_sitter_markdown"):
            import_module(name)
    except ImportError as error:
        description["missing"] = str(error)
    print(json.dumps(description))
else:
    runpy.run_module("fourfold", run_name="__main__", alter_sys=True)
