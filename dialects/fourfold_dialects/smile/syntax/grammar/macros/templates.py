"""Fills in the template of a syntax rule or loanword."""

from collections.abc import Mapping

from fourfold_dialects.core.diagnostics import Span, quoted
from fourfold_dialects.smile.syntax.grammar.state import MAX_RULE_WORK, ParserState
from fourfold_dialects.smile.syntax.rule_table import SyntaxRule
from fourfold_dialects.smile.syntax.rules import INVALID_SYNTAX_RULE
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, call_to, cons, opened, symbol_of
from fourfold_dialects.smile.syntax.tokens import NAME, Inserted, Token

# The nodes that one use may expand to before it draws on the file's budget.
_FREE_NODES = 1_000
MAX_COPY_DEPTH = 1_000
_OVER_BUDGET = (
    f"Syntax rules expand to more than {MAX_RULE_WORK:,} nodes in this file, which is Fourfold's limit."
)
# A slot's value, and the number of nodes that rules have added to it.
Value = tuple[Node, int]


def expand(
    p: ParserState, rule: SyntaxRule, values: dict[str, Value], first: Token, spans: Mapping[str, Span]
) -> Node:
    """The expansion of the use that starts at `first` and has just been read. `spans` are its slots'."""
    filler = _Filler(p, rule, values, first)
    result = filler.build(rule.template)
    p.expanded += filler.size
    p.spend(filler.size - _FREE_NODES, first, _OVER_BUDGET)
    # What a block expands to can change with no reparse of this use, so its copies are counted later.
    for name, copies in filler.filled.items():
        if copies > 1 and name in spans and p.source.find("{", *spans[name]) >= 0:
            p.diagnostics.append(p.marker(*spans[name])._replace(copies=copies))
    return result


class _Filler:
    def __init__(self, p: ParserState, rule: SyntaxRule, values: dict[str, Value], first: Token) -> None:
        self.p = p
        self.rule = rule
        self.values = values
        self.first = first
        self.size = 0
        self.filled: dict[str, int] = {}

    def build(self, node: Node) -> Node:
        self.size += 1
        node = opened(node)
        if (name := symbol_of(node)) is not None:
            return self._value(name)
        if not isinstance(node, Form) or not node.items:
            return node
        if quote := call_to(node, "$quote"):
            return self._copy(quote[1], 0)
        method = symbol_of(call_to(node.items[0], "$dot")[2])
        parts = [self.build(item) for item in node.items[1:]]
        start, end = self.first.start, self.p.end
        if method == "of":
            return Form(parts, start, end)
        form = (
            cons(parts[:1], parts[1], start, end)
            if method == "cons"
            else Form(self._joined(parts), start, end)
        )
        self.size += len(form.items)
        return form

    def _copy(self, node: Node, depth: int) -> Node:
        """Quoted data of the template, placed at this use."""
        node, first = opened(node), self.first
        if isinstance(node, Form) and node.items and depth < MAX_COPY_DEPTH:
            self.size += len(node.items)
            form = Form([self._copy(item, depth + 1) for item in node.items], first.start, self.p.end)
            form.tail = node.tail
            return form
        name = symbol_of(node)
        if name is None or (isinstance(node, str) and not name[0].isalpha()):
            return node
        token = Inserted.make(NAME, name, first.start, first.end)
        token.rule, token.offset = self.rule, node.start - self.rule.origin if isinstance(node, Token) else -1
        return token

    def _value(self, name: str) -> Node:
        if name not in self.values:
            return self._fail(
                f"The template inserts {quoted(name)}, but this use of the rule gives it no value."
            )
        node, size = self.values[name]
        self.size += size if name in self.filled else 0
        self.filled[name] = self.filled.get(name, 0) + 1
        return node

    def _joined(self, lists: list[Node]) -> list[Node]:
        items: list[Node] = []
        for part in map(opened, lists):
            if isinstance(part, Form) and part.tail is None:
                items += part.items if len(items) <= MAX_RULE_WORK + _FREE_NODES else ()
            elif part != MISSING:
                self._fail("The template splices a value that is not a list. Insert it with `@name` instead.")
        return items

    def _fail(self, message: str) -> Node:
        pending = self.p.diagnostic(self.first, INVALID_SYNTAX_RULE, message)
        self.p.report(pending._replace(rule=self.rule, blames_rule=True))
        return MISSING
