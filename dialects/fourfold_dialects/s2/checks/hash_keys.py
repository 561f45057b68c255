"""`hash # key()`, where the call applies to the lookup and not to the key."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.core.rules import Example, Rule
from fourfold_dialects.cwal.checks.reporting import diagnostic_at
from fourfold_dialects.cwal.semantics.flow.suspicions import Watched
from fourfold_dialects.cwal.semantics.frames import source_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import Scalar
from fourfold_dialects.cwal.syntax.ir import ITEM_KEY, Deferred, Element, Use

HASH_KEY_PRECEDENCE = Rule(
    "hash-key-precedence",
    "warning",
    "A call or a member after `#` applies to the entry, not to the key.",
    "`#` binds as tightly as `.` does, so `h # key()` means `(h # key)()`, and `h # o.id` means "
    "`(h # o).id`. Put the key in parentheses.",
    (
        Example(
            "s2",
            "const h = {# a: 1}, key = proc(){ return 'a' };\nprint(h # key());\n",
            "const h = {# a: 1}, key = proc(){ return 'a' };\nprint(h # (key()));\n",
        ),
    ),
)


def check_hash_key(model: SemanticModel, watched: Watched) -> Iterator[Diagnostic]:
    """A function or an object may well be a key, but not of a hash that is never given it as one."""
    node, values = watched.node, model.values
    assert type(node) is Deferred
    container, key = node.values
    held = values.of(key, node.scope)
    if not held or any(type(value) is Scalar or value.kind == "entry" for value in held):
        return
    keys = values.of(Element(container, ITEM_KEY), node.scope)
    is_called = node.data == "(" and all(value.kind == "function" for value in held)
    if not held.isdisjoint(keys) or not (is_called or (keys and all(k.kind != "unknown" for k in keys))):
        return
    name, whole = key.name if type(key) is Use else "this", source_of(node, node.start, node.end)
    message = f"`#` takes only {quoted(name)} as the key. Write {quoted(f'# ({whole})', 60)}."
    diagnostic = diagnostic_at(node, HASH_KEY_PRECEDENCE, message)
    edits = Edit(diagnostic.start, diagnostic.start, "("), Edit(diagnostic.end, diagnostic.end, ")")
    yield diagnostic._replace(fixes=(Fix("Put the key in parentheses", edits),))
