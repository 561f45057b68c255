"""Turns a unit's S-expressions into IR, much as Smile's compiler reads them: after rules are expanded."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from fourfold_dialects.smile.semantics.builtins import member_owners
from fourfold_dialects.smile.semantics.ir.literals import included_values, literal_values
from fourfold_dialects.smile.semantics.ir.nodes import (
    ROUTINE,
    Call,
    Expression,
    Function,
    Get,
    Member,
    Property,
    Rarities,
    Save,
    Saved,
    Send,
    Store,
    UnitFlow,
    Variable,
)
from fourfold_dialects.smile.semantics.ir.primitives import PRIMITIVE_FORMS
from fourfold_dialects.smile.semantics.ir.shapes import (
    is_property,
    is_static_receiver,
    name_of,
)
from fourfold_dialects.smile.semantics.values import (
    NULL,
    STRING,
    UNCERTAIN,
    UNKNOWN,
    ListSite,
    ObjectSite,
)
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Nested, Node, Text
from fourfold_dialects.smile.syntax.statement_tree import Body
from fourfold_dialects.smile.syntax.tokens import NAMES, Inserted, Token

if TYPE_CHECKING:
    from fourfold_dialects.smile.semantics.ir.binder import BlockFlow

M = TypeVar("M", bound=Member)
# A long chain such as `1 + 2 + ...` is a deep tree, so it is cut into parts of this depth.
MAX_DEPTH = 150
_UNKNOWN = (UNKNOWN,)
_BUILTIN_MEMBERS = member_owners()
_NULL_TESTS = ("null?", "empty?", "bool")
_ARITHMETIC = frozenset(("-", "*", "/", "<", ">", "<=", ">=", "mod"))


class Lowering:
    """Lowers one `unit` after another. `block` gives what is kept about a `{...}` in one."""

    unit: UnitFlow

    def __init__(self, block: Callable[[Body], "BlockFlow"]) -> None:
        self.block = block
        self.bound: dict[str, Variable] = {}  # a form that binds names makes a copy
        self.members: list[Member] = []
        self.calls: list[tuple[str, str]] = []
        self.functions: list[Function] = []
        self.scopes: list[tuple[int, int, dict[str, Variable]]] = []
        self.depth = 0
        self.deferred: list[tuple[Saved, Form, dict[str, Variable]]] = []

    def lower(self, unit: UnitFlow, site: ObjectSite | None) -> None:
        """`site` is the object whose members the unit holds, if it does."""
        self.unit = unit
        trees = unit.statement.trees
        statements = self.properties(site, trees) if site else self.expressions(trees)
        for declaration in unit.statement.declarations:
            if declaration.origin:
                statements.insert(
                    0, Store(self.variable(declaration.name), included_values(declaration.origin))
                )
        unit.statements = tuple(self.with_deferred(statements) if self.deferred else statements)
        if self.members:
            unit.members, self.members = tuple(self.members), []
        if self.calls:
            unit.calls, self.calls = tuple(self.calls), []
        if self.scopes:
            unit.functions, self.functions = tuple(self.functions), []
            unit.scopes, self.scopes = tuple(self.scopes), []

    def with_deferred(self, statements: list[Expression]) -> list[Expression]:
        outer, saves = (self.bound, self.depth), list[Expression]()
        while self.deferred:
            saved, form, self.bound = self.deferred.pop()
            self.depth = 0
            saves.append(Save(saved, self.expression(form)))
        self.bound, self.depth = outer
        return saves[::-1] + statements

    @property
    def rare(self) -> Rarities:
        self.unit.rare = self.unit.rare or Rarities()
        return self.unit.rare

    def variable(self, name: str) -> str | Variable:
        if name in self.bound:
            return self.bound[name]
        self.unit.variables[name] = None
        return name

    def expression(self, node: Node, name: str = "") -> Expression:
        """`name` is the variable or member that the value is given to."""
        if type(node) is Token:
            return self.variable(node.text) if node.kind in NAMES else literal_values(node)
        if type(node) is not Form or not node.items or node.tail is not None:
            return self._irregular(node)
        depth, head = self.depth, node.items[0]
        if depth > MAX_DEPTH:
            self.deferred.append((Saved(), node, self.bound))
            return self.deferred[-1][0]
        self.depth = depth + 1
        if type(head) is Form:
            lowered = self._method_call(node, head)
        else:
            word = head if type(head) is str else head.text if isinstance(head, Token) else ""
            lowered = PRIMITIVE_FORMS[word](self, node, name) if word in PRIMITIVE_FORMS else self._call(node)
        self.depth = depth
        return lowered

    def _irregular(self, node: Node) -> Expression:
        """Anything but a plain token or a proper list with items."""
        if type(node) is Nested:
            return self.reach(node.body).value
        if type(node) is Form:
            if node.items and isinstance(node.items[0], Token):
                self.rare.pairs.append((node.start, node.end))
            return _UNKNOWN if node.items else NULL
        if isinstance(node, Token):
            self.rare.unchecked.append((node, self.variable(node.text)))
            return self.variable(node.text)
        if isinstance(node, str) and node is not MISSING:
            return self.variable(node)
        # What a syntax error left out calls nothing, so that typing it changes little else.
        return STRING if isinstance(node, Text) else (UNCERTAIN,)

    def expressions(self, nodes: Sequence[Node]) -> list[Expression]:
        # Before Python 3.12, a comprehension is a call of its own, which costs more than a short loop.
        lowered = []
        for node in nodes:
            lowered.append(self.expression(node))
        return lowered

    def reach(self, body: Body) -> "BlockFlow":
        block = self.block(body)
        if not block.is_reached:
            block.is_reached, block.header = True, self.bound
        return block

    def member(self, member: M, receiver: Expression, name: Node, form: Form) -> M:
        """Fill in what all kinds of member have."""
        member.receiver = receiver
        if isinstance(name, Token):
            member.name, member.start, member.end = name.text, name.start, name.end
            member.origin = name if type(name) is Inserted else None
        else:
            # The parser supplied the name, as it does `get-member` for `a:b`.
            member.name, member.start, member.end = name_of(name) or "", form.start, form.end
            member.origin = None
        self.members.append(member)
        return member

    def _note_call(self, callee: str) -> None:
        routine = self.variable(ROUTINE)
        self.calls.append((routine.name if type(routine) is Variable else "", callee))

    def _method_call(self, form: Form, head: Form) -> Expression:
        if not is_property(head):
            return self._call(form)
        _, receiver, name = head.items
        send = self.send(self.expression(receiver), name, self.expressions(form.items[1:]), form)
        send.is_static = is_static_receiver(receiver)
        if type(name) is str and name == "range-to":
            send.start, send.end = max(head.end - len(".."), head.start), head.end
        return send

    def _call(self, form: Form) -> Expression:
        callee = self.expression(form.items[0])
        if isinstance(callee, str):
            self._note_call(callee)
        return Call(callee, tuple(self.expressions(form.items[1:])), form.start, form.end)

    def send(self, receiver: Expression, name: Node, arguments: list[Expression], form: Form) -> Send:
        send = self.member(Send(), receiver, name, form)
        send.arguments, send.first, send.last = tuple(arguments), form.start, form.end
        send.is_static, send.site = False, None
        if type(receiver) is Get:
            receiver.is_tested |= send.name in _NULL_TESTS
            receiver.is_needed = send.name not in ListSite.type.rows
        if send.name not in _BUILTIN_MEMBERS:
            self._note_call(send.name)
        if arguments and type(arguments[0]) is Get and send.name in _ARITHMETIC:
            arguments[0].is_needed = True
        return send

    def get(self, receiver: Expression, name: Node, form: Form) -> Get:
        get = self.member(Get(), receiver, name, form)
        get.is_needed = get.is_tested = False
        return get

    def properties(self, site: ObjectSite, pairs: Sequence[Node]) -> list[Expression]:
        found: list[Expression] = []
        for pair in pairs:
            if isinstance(pair, Form) and len(pair.items) == 2 and (name := name_of(pair.items[0])):
                member = self.member(Property(), (site,), pair.items[0], pair)
                member.site, member.value = site, self.expression(pair.items[1], name)
                found.append(member)
        return found
