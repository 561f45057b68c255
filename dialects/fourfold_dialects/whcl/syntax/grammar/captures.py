"""The names that `using`, `import-symbols` and `eval-contents` bind to the entries of an object."""

from fourfold_dialects.cwal.syntax.ir import EXPORTS, Declare, Object, Property, Use, Value


def captures_of(source: Object, visible_from: int) -> list[Declare]:
    """A bound name for each entry of an object that was read with `lists_entries`."""
    entries: dict[str, tuple[Property | Declare, Value | None]] = {}
    for node in source.nodes:
        if type(node) is Property and node.name not in (None, "prototype"):
            entries[str(node.name)] = node, node.value
        elif type(node) is Declare and source.flags & EXPORTS and node.kind != "guard" and not node.is_global:
            entries[node.name] = node, node
        elif type(node) is Use and node.mode == "unset":
            entries.pop(node.name, None)
    return [
        Declare(name, entry.start, entry.end, "capture", visible_from, value, replaces=True)
        for name, (entry, value) in entries.items()
    ]
