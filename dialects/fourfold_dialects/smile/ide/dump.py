"""What `fourfold parse` prints: the S-expression that Smile would build."""

from contextlib import suppress

from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.reparse import empty_body
from fourfold_dialects.smile.syntax.grammar.blocks import block_value
from fourfold_dialects.smile.syntax.grammar.state import LimitExceeded
from fourfold_dialects.smile.syntax.sexpr_printer import show, show_indented

# Rules can repeat what they match, so a tree may be far larger than its source.
MAX_TREE_SIZE = 1_000_000


def printed_tree(model: SemanticModel, indented: bool) -> str:
    size = len(model.text.value)
    body = empty_body(size)
    parser = model.parsed.parser(body, 0, 0)
    units = []
    with suppress(LimitExceeded):
        for unit in parser.units(body.context):
            units.append(unit)
    tree = block_value(units, [tree for unit in units for tree in unit.trees], body.scope, 0, parser.end)
    return (show_indented if indented else show)(tree, MAX_TREE_SIZE + 100 * size)
