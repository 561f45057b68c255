"""What `fourfold parse` prints: statements as s2 sees them, each group being one token."""

from fourfold_dialects.core.brackets import CLOSER_OF
from fourfold_dialects.core.diagnostics import excerpt
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.s2.syntax.grammar.state import holds_entries
from fourfold_dialects.s2.syntax.lexer import slurp
from fourfold_dialects.s2.syntax.tokens import (
    END,
    HEREDOC,
    KEYWORDS,
    MALFORMED,
    NAME,
    NUMBER,
    OPENERS,
    STRING,
)

_LABELS: dict[str, str] = {
    NAME: "name",
    NUMBER: "number",
    STRING: "string",
    HEREDOC: "heredoc",
    MALFORMED: "malformed",
}


def tree(model: SemanticModel, verbose: bool) -> str:
    text, syntax = model.text, model.syntax
    tokens = None if syntax.repairs.hopeless else slurp(text.value, 0, len(text.value), syntax.repairs)
    if tokens is None:
        return "script (nested too deeply)\n"
    blocks = {
        body.start: body
        for statement in syntax.root.walk()
        for body in statement.blocks
        if not holds_entries(body)
    }

    def position(offset: int) -> str:
        line, column = text.position(offset)
        return f"{line + 1}:{column + 1}"

    lines = ["script"]
    # For each open group: how deep its tokens stand, and where its statements still to come start.
    stack = [(2, [statement.start for statement in reversed(syntax.root.units)])]
    for index, (word, kind, start) in enumerate(zip(tokens.words, tokens.kinds, tokens.starts, strict=True)):
        if kind is END:
            stack.pop()
            continue
        depth, upcoming = stack[-1]
        if upcoming and upcoming[-1] <= start:
            upcoming.pop()
            lines.append(f"{'  ' * (depth - 1)}statement {position(start)}")
        end = tokens.ends[tokens.partner.get(index, index)]
        if kind in OPENERS:
            body = blocks.get(start)
            closer = CLOSER_OF[kind] if tokens.words[tokens.partner[index]] else " (unclosed)"
            label = f"{'block' if body else 'group'} {kind}…{closer}"
            starts = [statement.start for statement in reversed(body.units)] if body else []
            stack.append((depth + (2 if body else 1), starts))
        else:
            is_keyword = kind in KEYWORDS and tokens.kinds[index - 1] not in (".", "::")
            other = "keyword" if is_keyword or word == "else" else "name" if kind in KEYWORDS else "symbol"
            label = f"{other if word == 'else' else _LABELS.get(kind, other)} {excerpt(word, 60)}"
        lines.append("  " * depth + label + (f"  @ {position(start)}-{position(end)}" if verbose else ""))
    return "\n".join(lines) + "\n"
