"""Rewrites the repository's generated files. Run `python -m fourfold.cli.generate` in its top folder."""

import json
from pathlib import Path

from fourfold.cli.commands.explain import manual
from fourfold.workspace.config.schema import json_schema


def generated_files() -> dict[str, str]:
    return {
        "docs/rules.md": manual(),
        "editors/vscode/schemas/fourfold.schema.json": json.dumps(json_schema(), indent=2) + "\n",
    }


if __name__ == "__main__":
    for name, text in generated_files().items():
        Path(name).write_text(text, encoding="utf-8", newline="\n")
