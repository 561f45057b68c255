"""Scripts with their expectations written beside the code.

A marker is a comment line that points at a column of the nearest line of code above it:

    print(totl);
    //    ^ warning unresolved-name: Did you mean
    //    ^ binds 1, 4
    //    ^ hover: some words

`<-` in place of `^` points at that line's first character that is not blank. Findings and finding
markers must match one to one. Files in a folder named `lib` are there to be imported.
"""

import re

from fourfold_dialects.registry import DIALECTS
from tests.support.projects import analyse
from tests.support.prose import plain

FINDING = re.compile(r"(error|warning|info|hint) ([\w-]+)(?:: (.*))?")


def markers(text, comment):
    pattern = re.compile(rf"\s*{re.escape(comment)}\s*(\^|<-) (.*)")
    offset = code_start = 0
    code = ""
    for line in text.split("\n"):
        if match := pattern.fullmatch(line):
            column = match.start(1) if match[1] == "^" else len(code) - len(code.lstrip())
            yield code_start + column, match[2]
        else:
            code, code_start = line, offset
        offset += len(line) + 1


def check_case(path, dialect):
    text = path.read_text(encoding="utf-8")
    library = sorted((path.parent / "lib").glob("*"))
    files = {f"lib/{file.name}": file.read_text(encoding="utf-8") for file in library}
    document = analyse(dialect, text, files=files)
    findings = sorted(document.diagnostics())
    for offset, claim in markers(text, DIALECTS[dialect].line_comment):
        where = f"{path.name}:{document.text.line_of(offset) + 1}: {claim}"
        if claim.startswith("binds"):
            places = document.definitions(offset)
            lines = {document.text.line_of(p.start) + 1 for p in places if p.path == document.path}
            assert lines == set(map(int, re.findall(r"\d+", claim))), f"{where}, but found {sorted(lines)}"
        elif claim.startswith("hover: "):
            said = plain(document.explain(offset), document, files)
            assert claim.removeprefix("hover: ") in said, f"{where}, but it says:\n{said}"
        else:
            severity, code, words = FINDING.fullmatch(claim).groups("")
            fitting = [f for f in findings if (f.start, f.severity, f.code) == (offset, severity, code)]
            fitting = [f for f in fitting if words in f.message]
            assert fitting, f"{where}, but the findings are {findings}"
            findings.remove(fitting[0])
    assert not findings, [(document.text.position(f.start), f.severity, f.code, f.message) for f in findings]
