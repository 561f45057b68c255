"""The values of literals, of quoted data, and of the names that a script does not declare."""

from fourfold_dialects.smile.semantics.builtins import builtin_object
from fourfold_dialects.smile.semantics.ir.nodes import Exported, Expression
from fourfold_dialects.smile.semantics.values import (
    BOOL,
    INTEGER,
    NULL,
    STRING,
    SYMBOL,
    UNKNOWN,
    AbstractValue,
    ListSite,
    scalar,
)
from fourfold_dialects.smile.syntax.grammar.includes import STDIO, STDIO_MODULE
from fourfold_dialects.smile.syntax.numbers import read_number
from fourfold_dialects.smile.syntax.scopes import BUILTIN, Declaration, Origin
from fourfold_dialects.smile.syntax.sexpr import Form, Node, Text
from fourfold_dialects.smile.syntax.tokens import CHAR, NAMES, NUMBER, REGEX, Token

Constant = tuple[AbstractValue, ...]


def literal_values(token: Token) -> Constant:
    text = token.text
    if token.kind is NUMBER:
        return INTEGER if text.isdecimal() else scalar(read_number(text, 0, len(text)).type)
    if token.kind is CHAR:
        return scalar("Uni" if text[1] > "\x7f" or text[1:3] in ("\\u", "\\U") else "Char")
    return (UNKNOWN,) if token.kind is REGEX else STRING


def quoted_values(root: Node, site: ListSite, symbols: dict[str, list[int]]) -> tuple[Constant, Constant]:
    """What quoted data is, and what its items are. `site` stands for all the lists in it.

    The names in it are added to `symbols`, with their positions.
    """
    found: list[Constant] = []
    pending = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, Form):
            found.append((site,) if node.items and node.tail is None else (UNKNOWN,) if node.items else NULL)
            pending += node.items
            pending += () if node.tail is None else (node.tail,)
        elif isinstance(node, Token) and node.kind in NAMES:
            symbols.setdefault(node.text, []).append(node.start)
            found.append(SYMBOL)
        elif isinstance(node, Token):
            found.append(literal_values(node))
        else:
            found.append(
                STRING if isinstance(node, Text) else SYMBOL if isinstance(node, str) else (UNKNOWN,)
            )
    return found[0], tuple({value: None for values in found[1:] for value in values})


def included_values(origin: Origin) -> Expression:
    if origin.path != STDIO:
        return Exported(*origin)
    if origin.name not in STDIO_MODULE.names:
        return (UNKNOWN,)
    return (builtin_object(origin.name),) if origin.name[0].isupper() else scalar("File")


def predeclared_values(declaration: Declaration | None) -> Constant:
    if declaration is None or declaration.kind != BUILTIN:
        return (UNKNOWN,)
    name = declaration.name
    return NULL if name == "null" else BOOL if name in ("true", "false") else (builtin_object(name),)
