"""The rules that the workspace itself checks, and the catalogue of all rules."""

from functools import cache

from fourfold.workspace import host_programs
from fourfold_dialects.core import rules as shared
from fourfold_dialects.core.rules import Example, Rule
from fourfold_dialects.registry import DIALECTS

RULES = (
    Rule(
        "unused-suppression",
        "hint",
        "A suppression comment that silences nothing.",
        "The finding that it was written for is gone or on another line, or the code is misspelt or "
        "missing. Left in place, the comment would hide the next real fault.",
        (Example("s2", "print(1); // fourfold: ignore[unresolved-name]\n", "print(1);\n"),),
    ),
    Rule(
        "wrong-encoding",
        "error",
        "A file is saved in an encoding that the language's implementation does not read.",
        "Fourfold decodes UTF-16 and UTF-32 with a byte-order mark, and Windows-1252, and checks the "
        "text. The implementations read UTF-8, so save the file as that. s2 lets other bytes through "
        "in strings and comments, and is not reported for those. For fourfold.toml it is a warning, given "
        "only where a value may have been misread.",
        (),
    ),
    Rule(
        "lone-carriage-return",
        "warning",
        "Lines end in a carriage return alone.",
        "Editors show a line break there, but the implementation sees none, so a comment or command "
        "runs on into the next line. It is reported once, and the file is checked as it looks. Save "
        "it with LF or CRLF line ends.",
        (Example("s2", "// greet\rprint(1);\r", "// greet\nprint(1);\n"),),
    ),
    Rule(
        "confusable-character",
        "warning",
        "A no-break space, curly quote or the like stands in code.",
        "Word processors and web pages put these in place of plain spaces, quotes and hyphens, and the "
        "language takes them for something else. It is reported beside the fault that it causes, and "
        "never in a string or comment.",
        (Example("whcl", "decl greeting “hello you”\n", 'decl greeting "hello you"\n'),),
    ),
    Rule(
        "unreadable-file",
        "error",
        "A file cannot be read as text.",
        "It holds binary data, has vanished, may not be read, or is a pipe, a device or a broken "
        "symbolic link. The other files are still checked. List it under `exclude` if it is no script.",
        (),
    ),
    *host_programs.RULES,
    Rule(
        "invalid-setting",
        "error",
        "A fault in fourfold.toml or in the baseline that it names.",
        "`fourfold check` stops with exit code 2, since its findings would not be the ones asked for. "
        "The server goes on with the settings that are valid.",
        (),
    ),
    Rule(
        "internal-error",
        "error",
        "Fourfold failed on a file.",
        "This is a bug in Fourfold, not in the script. The other files are still checked. Please "
        "report it with the message and, if you can, the file.",
        (),
    ),
)


@cache
def catalogue() -> dict[str, list[tuple[str, Rule]]]:
    """Every rule by its code, in order, with the title of each dialect that defines it ("" if shared)."""
    owners = [("", (*shared.RULES, *RULES)), *((d.title, d.rules()) for d in DIALECTS.values())]
    found: dict[str, list[tuple[str, Rule]]] = {}
    for owner, rules in owners:
        for rule in rules:
            found.setdefault(rule.code, []).append((owner, rule))
    return dict(sorted(found.items()))


def find_rule(code: str) -> Rule | None:
    """A rule by its code. The dialects' own rules are imported only if it is none of the shared."""
    for rule in (*shared.RULES, *RULES):
        if rule.code == code:
            return rule
    return catalogue()[code][0][1] if code in catalogue() else None


def unknown_code(code: str) -> str:
    """What to say about a word that is no rule's code."""
    from fourfold_dialects.core.diagnostics import quoted
    from fourfold_dialects.core.spelling import nearest

    known = catalogue()
    guess = nearest(code, known) or next((other for other in known if len(code) > 3 and code in other), None)
    advice = f"Did you mean `{guess}`?" if guess else "`fourfold explain` lists the rules."
    return f"There is no rule {quoted(code)}. {advice}"
