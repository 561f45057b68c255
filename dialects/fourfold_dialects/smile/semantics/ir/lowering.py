"""Turns a unit's S-expressions into IR, much as Smile's compiler reads them: after rules are expanded."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from fourfold_dialects.smile.semantics.builtins import MANY, member_owners
from fourfold_dialects.smile.semantics.ir.literals import included_values, literal_values, quoted_values
from fourfold_dialects.smile.semantics.ir.nodes import (
    RETURN,
    ROUTINE,
    Call,
    Choice,
    Expression,
    Function,
    Get,
    Member,
    New,
    NewList,
    Property,
    Put,
    Rarities,
    Save,
    Saved,
    Send,
    Store,
    TypeTest,
    UnitFlow,
    Variable,
)
from fourfold_dialects.smile.semantics.ir.shapes import (
    constant_condition,
    is_property,
    is_static_receiver,
    items_of,
    name_of,
)
from fourfold_dialects.smile.semantics.values import (
    BOOL,
    NULL,
    STRING,
    SYMBOL,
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
        statements = self.properties(site, trees) if site else self._all(trees)
        for declaration in unit.statement.declarations:
            if declaration.origin:
                statements.insert(
                    0, Store(self.variable(declaration.name), included_values(declaration.origin))
                )
        unit.statements = tuple(self._with_deferred(statements) if self.deferred else statements)
        if self.members:
            unit.members, self.members = tuple(self.members), []
        if self.calls:
            unit.calls, self.calls = tuple(self.calls), []
        if self.scopes:
            unit.functions, self.functions = tuple(self.functions), []
            unit.scopes, self.scopes = tuple(self.scopes), []

    def _with_deferred(self, statements: list[Expression]) -> list[Expression]:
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
            lowered = _SPECIAL_FORMS[word](self, node, name) if word in _SPECIAL_FORMS else self._call(node)
        self.depth = depth
        return lowered

    def _irregular(self, node: Node) -> Expression:
        """Anything but a plain token or a proper list with items."""
        if type(node) is Nested:
            return self._reach(node.body).value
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

    def _all(self, nodes: Sequence[Node]) -> list[Expression]:
        # Before Python 3.12, a comprehension is a call of its own, which costs more than a short loop.
        lowered = []
        for node in nodes:
            lowered.append(self.expression(node))
        return lowered

    def _reach(self, body: Body) -> "BlockFlow":
        block = self.block(body)
        if not block.is_reached:
            block.is_reached, block.header = True, self.bound
        return block

    def _member(self, member: M, receiver: Expression, name: Node, form: Form) -> M:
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
        send = self._send(self.expression(receiver), name, self._all(form.items[1:]), form)
        send.is_static = is_static_receiver(receiver)
        if type(name) is str and name == "range-to":
            send.start, send.end = max(head.end - len(".."), head.start), head.end
        return send

    def _call(self, form: Form) -> Expression:
        callee = self.expression(form.items[0])
        if isinstance(callee, str):
            self._note_call(callee)
        return Call(callee, tuple(self._all(form.items[1:])), form.start, form.end)

    def _send(self, receiver: Expression, name: Node, arguments: list[Expression], form: Form) -> Send:
        send = self._member(Send(), receiver, name, form)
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

    def _get(self, receiver: Expression, name: Node, form: Form) -> Get:
        get = self._member(Get(), receiver, name, form)
        get.is_needed = get.is_tested = False
        return get

    def _dot(self, form: Form, _: str) -> Expression:
        if not is_property(form):
            return self._other(form)
        return self._get(self.expression(form.items[1]), form.items[2], form)

    def _index(self, form: Form, _: str) -> Expression:
        if len(form.items) != 3:
            return self._other(form)
        return self._send(self.expression(form.items[1]), "get-member", self._all(form.items[2:]), form)

    def _other(self, form: Form, _: str = "") -> Expression:
        return Choice(self._all(form.items[1:]), (_UNKNOWN,))

    def _set(self, form: Form, _: str) -> Expression:
        if len(form.items) != 3:
            return self._other(form)
        target, value = form.items[1], form.items[2]
        if name := name_of(target):
            return Store(self._target(target, name), self.expression(value, name))
        if (dot := items_of(target, "$dot", 3)) and (name := name_of(dot[2])):
            put = self._member(Put(), self.expression(dot[1]), dot[2], form)
            put.value, put.updates = self.expression(value, name), False
            return put
        if index := items_of(target, "$index", 3):
            return self._send(self.expression(index[1]), "set-member", self._all((index[2], value)), form)
        return self._other(form)

    def _target(self, node: Node, name: str) -> str | Variable:
        variable = self.variable(name)
        if type(node) is Inserted:
            self.rare.assigned.append((node, variable))
        return variable

    def _opset(self, form: Form, _: str) -> Expression:
        if len(form.items) != 4 or not name_of(form.items[1]):
            return _UNKNOWN
        operator, target, operands = form.items[1], form.items[2], self._all(form.items[3:])
        if name := name_of(target):
            return Store(self.variable(name), self._send(self.expression(target), operator, operands, form))
        parts = items_of(target, "$dot", 3) or items_of(target, "$index", 3)
        if not parts:
            return Choice(operands, (_UNKNOWN,))
        receiver, key = Saved(), Saved()
        saves = [Save(receiver, self.expression(parts[1]))]
        if name_of(parts[0]) == "$index":
            saves.append(Save(key, self.expression(parts[2])))
            value = self._send(self._send(receiver, "get-member", [key], form), operator, operands, form)
            return Choice(saves, (self._send(receiver, "set-member", [key, value], form),))
        get = self._get(receiver, parts[2], form)
        put = self._member(Put(), receiver, parts[2], form)
        put.value, put.updates = self._send(get, operator, operands, form), True
        return Choice(saves, (put,))

    def _condition(self, node: Node) -> Expression:
        lowered = self.expression(node)
        if type(lowered) is Get:
            lowered.is_tested = True
        return lowered

    def _if(self, form: Form, _: str) -> Expression:
        items = form.items
        if len(items) < 3:
            return self._other(form)
        truth = constant_condition(items[1])
        for branch in items[3:] if truth else items[2:3] if truth is False else ():
            self._note_dead(branch)
        condition, branches = self._condition(items[1]), self._all(items[2:])
        return Choice((condition,), (*branches, NULL) if len(branches) == 1 else branches)

    def _note_dead(self, branch: Node) -> None:
        if isinstance(branch, Nested):
            self.rare.dead.append((branch.body.origin, branch.body.origin + 1))
        elif isinstance(branch, Form):
            self.rare.dead.append((branch.start, branch.end))

    def _while(self, form: Form, _: str) -> Expression:
        *before, condition, body = form.items[1:] if len(form.items) > 2 else (MISSING, MISSING)
        if constant_condition(condition) is False:
            self._note_dead(body)
        return Choice((self._condition(condition),), (*self._all((*before, body)), NULL))

    def _logical(self, form: Form, _: str) -> Expression:
        return Choice([self._condition(node) for node in form.items[1:]], (BOOL,))

    def _type_test(self, form: Form, _: str) -> Expression:
        """Code that asks for a value's type may guard what it does with it, so nothing there is certain."""
        effects = [self._condition(node) for node in form.items[1:]]
        if effects and isinstance(effects[0], str | Variable):
            effects[0] = Store(effects[0], (UNCERTAIN,))
        elif effects and isinstance(effects[0], Get):
            effects[0] = TypeTest(effects[0])
        return Choice(effects, (BOOL if name_of(form.items[0]) == "$is" else SYMBOL,))

    def _sequence(self, form: Form, _: str) -> Expression:
        items = form.items[1:]
        if items and type(items[0]) is Form and items[0].items and items[0].items[0] == "$include":
            return _UNKNOWN
        if len(items) == 1:
            return self.expression(items[0])
        lowered = self._all(items)
        if name_of(form.items[0]) == "$prog1":
            return Choice(lowered[1:], lowered[:1])
        return Choice(lowered[:-1], lowered[-1:])

    def _bind(self, form: Form, listed: Node) -> list[Variable]:
        """Bind the names that a form lists. The caller puts `bound` back."""
        variables, self.bound = [], self.bound.copy()
        for entry in listed.items if type(listed) is Form else ():
            variable = Variable(
                name_of(entry.items[0] if type(entry) is Form and entry.items else entry) or "?"
            )
            self.bound[variable.name] = variable
            variables.append(variable)
        self.scopes.append((form.start, form.end, self.bound))
        return variables

    def _scope(self, form: Form, _: str) -> Expression:
        outer = self.bound
        self._bind(form, form.items[1] if len(form.items) > 1 else MISSING)
        lowered = self._all(form.items[2:])
        self.bound = outer
        return Choice(lowered[:-1], lowered[-1:])

    def _till(self, form: Form, _: str) -> Expression:
        loop = self._scope(Form(form.items[:3], form.start, form.end), "")
        clauses = (clause for listed in form.items[3:] if isinstance(listed, Form) for clause in listed.items)
        handlers = [node for clause in clauses if isinstance(clause, Form) for node in clause.items[1:]]
        return Choice((loop,), (*self._all(handlers), (UNCERTAIN,)))

    def _return(self, form: Form, _: str) -> Expression:
        return Choice([Store(self.variable(RETURN), value) for value in self._all(form.items[1:])], ())

    def _catch(self, form: Form, _: str) -> Expression:
        self.rare.catches.append(form.start)
        return self._other(form)

    def _quote(self, form: Form, _: str) -> Expression:
        if len(form.items) != 2:
            return _UNKNOWN
        return self._quoted(form.items[1])

    def _quoted(self, node: Node) -> Expression:
        site = ListSite()
        values, items = quoted_values(node, site, self.rare.symbols)
        return NewList(site, items) if site in values else values

    def _function(self, form: Form, name: str) -> Expression:
        if len(form.items) != 3 or not isinstance(listed := form.items[1], Form):
            return _UNKNOWN
        function, outer, body = Function(self.unit, name, form.start), self.bound, form.items[2]
        defaults = self._parameters(function, listed, self._bind(form, listed))
        self.functions.append(function)
        if name:
            self.bound[ROUTINE] = Variable(name)
        if isinstance(body, Nested) and not self.block(body.body).is_reached:
            function.result = self.bound[RETURN] = self._reach(body.body).value
        else:
            function.result = self.bound[RETURN] = Variable(RETURN)
            waiting, self.deferred = self.deferred, []
            function.statements = self._with_deferred([Store(function.result, self.expression(body))])
            self.deferred = waiting
        self.bound = outer
        return Choice(defaults, (function,)) if defaults else function

    def _parameters(self, function: Function, listed: Form, variables: list[Variable]) -> list[Expression]:
        """Give a function its parameters, and return the stores of their default values."""
        defaults: list[Expression] = []
        for index, variable in enumerate(variables):
            entry = listed.items[index]
            words = entry.items[1:] if type(entry) is Form else ()
            variable.function, suffix = function, ""
            if words and name_of(words[-1]) == "rest" and name_of(words[0]) != "default":
                function.rest, suffix = ListSite(), "..."
                defaults.append(Store(variable, (function.rest,)))
            else:
                function.parameters.append(variable)
                if len(words) > 1 and name_of(words[0]) == "default":
                    defaults.append(Store(variable, self._quoted(words[1])))
                    suffix = "="
            function.labels.append(variable.name + suffix)
        function.min_count = len(variables) - len(defaults)
        function.max_count = MANY if function.rest else len(variables)
        function.takes_self = bool(variables) and function.labels[0] in ("self", "this")
        return defaults

    def _new(self, form: Form, name: str) -> Expression:
        if len(form.items) != 3:
            return _UNKNOWN
        base, members = form.items[1:]
        is_first = not (isinstance(members, Nested) and self.block(members.body).is_reached)
        site = (self._reach(members.body).site if isinstance(members, Nested) else None) or ObjectSite()
        if is_first:
            site.name, site.base_name = name, name_of(base) or ""
        new = New(site, self.expression(base))
        return Choice(self.properties(site, members.items), (new,)) if isinstance(members, Form) else new

    def properties(self, site: ObjectSite, pairs: Sequence[Node]) -> list[Expression]:
        found: list[Expression] = []
        for pair in pairs:
            if isinstance(pair, Form) and len(pair.items) == 2 and (name := name_of(pair.items[0])):
                member = self._member(Property(), (site,), pair.items[0], pair)
                member.site, member.value = site, self.expression(pair.items[1], name)
                found.append(member)
        return found


_SPECIAL_FORMS: dict[str, Callable[[Lowering, Form, str], Expression]] = {
    "$set": Lowering._set,
    "$opset": Lowering._opset,
    "$dot": Lowering._dot,
    "$index": Lowering._index,
    "$if": Lowering._if,
    "$while": Lowering._while,
    "$till": Lowering._till,
    "$fn": Lowering._function,
    "$new": Lowering._new,
    "$quote": Lowering._quote,
    "$scope": Lowering._scope,
    "$return": Lowering._return,
    "$catch": Lowering._catch,
    "$brk": Lowering._other,
    **dict.fromkeys(("$progn", "$prog1"), Lowering._sequence),
    **dict.fromkeys(("$and", "$or", "$not", "$eq", "$ne"), Lowering._logical),
    **dict.fromkeys(("$is", "$typeof"), Lowering._type_test),
}
