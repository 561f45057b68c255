"""A radix tree that finds the keys standing at a position of a text, whatever the number of keys."""

from __future__ import annotations

from typing import Generic, TypeVar

Value = TypeVar("Value")


class RadixTree(Generic[Value]):
    """A node, and the tree below it. `label` is the text on the edge that leads to it."""

    __slots__ = ("children", "label", "values")

    def __init__(self, label: str = "") -> None:
        self.label = label
        self.children: dict[str, RadixTree[Value]] = {}
        self.values: list[Value] = []

    def add(self, key: str, value: Value) -> None:
        node = self
        while key:
            child = node.children.get(key[0])
            if child is None:
                child = node.children[key[0]] = RadixTree(key)
            shared = shared_length(child.label, key)
            if shared < len(child.label):
                fork: RadixTree[Value] = RadixTree(key[:shared])
                child.label = child.label[shared:]
                fork.children[child.label[0]] = child
                child = node.children[key[0]] = fork
            node, key = child, key[shared:]
        node.values.append(value)

    def at(self, text: str, position: int) -> list[Value]:
        """The values whose keys stand in `text` at `position`, shortest key first."""
        found: list[Value] = []
        node = self.children.get(text[position : position + 1])
        while node is not None and text.startswith(node.label, position):
            found += node.values
            position += len(node.label)
            node = node.children.get(text[position : position + 1])
        return found

    def reach(self, text: str, position: int) -> int:
        """How far `text` agrees, from `position` on, with the start of some key."""
        node = self.children.get(text[position : position + 1])
        while node is not None:
            shared = shared_length(node.label, text[position : position + len(node.label)])
            position += shared
            node = node.children.get(text[position : position + 1]) if shared == len(node.label) else None
        return position

    def starting_with(self, prefix: str) -> list[Value]:
        """The values whose keys start with `prefix`, in the order of their keys."""
        node = self
        while prefix:
            child = node.children.get(prefix[0])
            if child is None or not prefix.startswith(child.label[: len(prefix)]):
                return []
            node, prefix = child, prefix[len(child.label) :]
        found: list[Value] = []
        waiting = [node]
        while waiting:
            node = waiting.pop()
            found += node.values
            waiting += (node.children[key] for key in sorted(node.children, reverse=True))
        return found


def shared_length(first: str, second: str) -> int:
    """How many characters the two strings have in common at their start."""
    for index, (one, other) in enumerate(zip(first, second, strict=False)):
        if one != other:
            return index
    return min(len(first), len(second))
