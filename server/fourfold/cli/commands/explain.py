"""`fourfold explain`, and the same pages as Markdown for docs/rules.md."""

import textwrap
from collections.abc import Iterator
from types import SimpleNamespace

from fourfold.cli.console import CLEAN, CommandError, emit, printable_lines
from fourfold.workspace.config.catalogue import catalogue, unknown_code
from fourfold_dialects.core.rules import Example
from fourfold_dialects.registry import DIALECTS


def run(arguments: SimpleNamespace) -> int:
    rules = catalogue()
    if arguments.code is None:
        width = max(map(len, rules))
        for code, ((_, rule), *_) in rules.items():
            emit(f"{code:{width}}  {rule.severity:7}  {rule.summary}\n")
    elif arguments.code in rules:
        emit("\n\n".join(_page(arguments.code, markdown=False)) + "\n")
    else:
        raise CommandError(unknown_code(arguments.code))
    return CLEAN


def manual() -> str:
    """The text of docs/rules.md."""
    rows = [
        f"| [`{code}`](#{code}) | {entries[0][1].severity} "
        f"| {', '.join(owner for owner, _ in entries) if entries[0][0] else ''} "
        f"| {entries[0][1].summary.replace('|', '&#124;')} |"
        for code, entries in catalogue().items()
    ]
    parts = [
        "# Rules",
        "<!-- Made from the rules.py files by `python -m fourfold.cli.generate`. Edit those. -->",
        "`fourfold explain CODE` prints a rule's section. Errors and warnings make `fourfold check` exit 1.\n"
        "[Configuration](configuration.md) tells how to change a severity or silence a finding.",
        "\n".join(["| code | severity | specific to | reports |", "|---|---|---|---|", *rows]),
        *(part for code in catalogue() for part in _page(code, markdown=True)),
    ]
    return "\n\n".join(parts) + "\n"


def _page(code: str, markdown: bool) -> Iterator[str]:
    yield f"## {code}" if markdown else code
    for owner, rule in catalogue()[code]:
        width = 110 if markdown else 80
        yield _wrap(f"{rule.summary} Severity{f' in {owner}' if owner else ''}: {rule.severity}.", width)
        yield from (_wrap(paragraph, width) for paragraph in rule.explanation.split("\n\n"))
        for example in rule.examples:
            yield from _example(example, markdown)


def _example(example: Example, markdown: bool) -> Iterator[str]:
    listings = [(f"With `{path}`:", path.rpartition(".")[2], text) for path, text in example.files]
    where = f"`{example.path}`" if example.path else DIALECTS[example.dialect].title
    language = example.path.rpartition(".")[2] or example.dialect
    listings.append((f"Reported, in {where}:", language, example.bad))
    listings.append(("Instead:", language, example.good))
    for caption, tag, text in listings:
        code = printable_lines(text.rstrip("\n"))
        yield caption
        yield f"```{tag}\n{code}\n```" if markdown else textwrap.indent(code, "    ")


def _wrap(text: str, width: int) -> str:
    return textwrap.fill(text, width, break_on_hyphens=False, break_long_words=False)
