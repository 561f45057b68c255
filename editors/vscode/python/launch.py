"""Runs the copy of Fourfold that the extension carries. Old Pythons must be able to parse this file."""

import os
import runpy
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("It is Python " + sys.version.split()[0] + ", and Fourfold needs 3.11 or later.")

sys.path[0:0] = [os.path.join(os.path.dirname(os.path.abspath(__file__)), "libs")]

if sys.argv[1:] == ["--describe"]:
    import importlib.util
    import json

    from fourfold import __version__

    readers = ("tree_sitter", "tree_sitter_c", "tree_sitter_java", "tree_sitter_markdown")
    complete = all(importlib.util.find_spec(name) for name in readers)
    print(json.dumps({"version": __version__, "complete": complete, "python": sys.executable}))
else:
    runpy.run_module("fourfold", run_name="__main__", alter_sys=True)
