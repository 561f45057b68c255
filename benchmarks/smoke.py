"""Shows that an installed server analyses and explains each dialect: `smoke COMMAND FOLDER`."""

import sys
from pathlib import Path

from benchmarks.client import Client

# Each starts with a builtin, whose hover comes from a data file, and has one mistake.
SCRIPTS = {
    "s2": ("a.s2", "print(1);\nprint(nowhere);\n"),
    "whcl": ("a.whcl", "echo 1\necho $nowhere\n"),
    "skripty": ("a.sk", 'print "a"\nprnt "b"\n'),
    "smile": ("a.sm", "var x = 1\nx = x + nowhere\n"),
}


def main() -> None:
    client = Client(sys.argv[1], Path(sys.argv[2]))
    for dialect, (name, text) in SCRIPTS.items():
        findings = client.open(name, dialect, text)
        if [finding["range"]["start"]["line"] for finding in findings] != [1]:
            sys.exit(f"{dialect}: expected one finding on the second line, but got {findings}")
        if not any(client.ask_at("textDocument/hover", 0, column) for column in (1, 4)):
            sys.exit(f"{dialect}: no hover")
    sys.exit(client.close())


if __name__ == "__main__":
    main()
