"""A file parsed by tree-sitter, with its byte offsets turned into code points."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from fourfold.hosts import MissingGrammarError
from fourfold_dialects.core.diagnostics import Place

if TYPE_CHECKING:
    from tree_sitter import Node, Parser


@cache
def _parser(language: str) -> "Parser":
    grammar = f"tree_sitter_{language.lower()}"
    try:
        library = import_module("tree_sitter")
        parser: Parser = library.Parser(library.Language(import_module(grammar).language()))
    except (ImportError, ValueError) as error:
        raise MissingGrammarError(
            f"Reading {language} needs the Python packages `tree-sitter` and `{grammar.replace('_', '-')}`, "
            f"which could not be loaded ({error}). Install Fourfold with pip, which brings them, "
            "and run that `fourfold` command."
        ) from error
    return parser


class HostSource:
    def __init__(self, language: str, path: str, text: str) -> None:
        self.path = path
        self.text = text
        # A lone surrogate becomes one `?`, and a lone CR a line feed, so that offsets are kept.
        encoded = re.sub(rb"\r(?!\n)", b"\n", text.encode("utf-8", "replace"))
        self._trailing_bytes = [match.end() for match in re.finditer(rb"[\x80-\xbf]", encoded)]
        self.root = _parser(language).parse(encoded).root_node

    def start(self, node: "Node") -> int:
        return node.start_byte - bisect_right(self._trailing_bytes, node.start_byte)

    def end(self, node: "Node") -> int:
        return node.end_byte - bisect_right(self._trailing_bytes, node.end_byte)

    def byte_offset(self, offset: int) -> int:
        return len(self.text[:offset].encode("utf-8", "replace")) if self._trailing_bytes else offset

    def of(self, node: "Node | None") -> str:
        return "" if node is None else self.text[self.start(node) : self.end(node)]

    def place(self, node: "Node", quotes: int = 0) -> Place:
        start = self.start(node) + quotes
        return Place(self.path, start, max(start, self.end(node) - quotes))


def walk(root: "Node", children: Callable[["Node"], list["Node"]]) -> Iterator["Node"]:
    """The nodes in text order, going only where `children` leads."""
    waiting = [root]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += reversed(children(node))


def comment_text(comment: str) -> str:
    """A comment of C or Java without its marks and its margin."""
    if comment.startswith("/*"):
        lines = re.split(r"\r\n?|\n", comment.removesuffix("*/")[2:].strip("*!<"))
        return "\n".join(re.sub(r"^\s*\*+(?=\s|$)", "", line).strip() for line in lines).strip()
    return comment.lstrip("/!<").strip()
