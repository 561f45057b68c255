"""Rewrites the repository's generated files. Run `python -m fourfold.cli.generate` in its top folder."""

import json
from pathlib import Path

from fourfold.cli.commands.explain import manual
from fourfold.workspace.config.catalogue import SHARED, rules_of
from fourfold.workspace.config.schema import json_schema
from fourfold_dialects.registry import DIALECTS


def generated_files() -> dict[str, str]:
    return {
        "docs/rules.md": manual(),
        "editors/vscode/schemas/fourfold.schema.json": json.dumps(json_schema(), indent=2) + "\n",
        "server/fourfold/workspace/config/rule_index.py": _rule_index(),
    }


def _rule_index() -> str:
    lines = [
        '"""The codes of the shared rules and of each dialect. Made by `python -m fourfold.cli.generate`."""',
        "",
        "CODES: dict[str, set[str]] = {",
    ]
    for owner in (SHARED, *DIALECTS):
        if codes := sorted({rule.code for rule in rules_of(owner)}):
            lines += [f'    "{owner}": {{', *(f'        "{code}",' for code in codes), "    },"]
    return "\n".join([*lines, "}", ""])


if __name__ == "__main__":
    for name, text in generated_files().items():
        Path(name).write_text(text, encoding="utf-8", newline="\n")
