"""Keeps a file's IR in step with its units, and binds each name in it to a variable.

Names are bound as Smile's compiler binds them, which is not quite as its parser does: a block's variables
hold in the whole block, and a name that a rule's template inserts means whatever it does at the use.
"""

from collections.abc import Iterable, Mapping

from fourfold_dialects.smile.semantics.ir.literals import predeclared_values
from fourfold_dialects.smile.semantics.ir.lowering import Lowering
from fourfold_dialects.smile.semantics.ir.nodes import BLOCK_VALUE, UnitFlow, Variable
from fourfold_dialects.smile.semantics.reparse import ParsedFile
from fourfold_dialects.smile.semantics.values import ObjectSite
from fourfold_dialects.smile.syntax.scopes import BUILTIN, GLOBAL, Declaration
from fourfold_dialects.smile.syntax.statement_tree import Body, Statement


class BlockFlow:
    """`header` is what the forms between the block and its statement bind, such as parameters.

    A block that is not `reached` is no code: it is quoted, or part of a template, or was lost to an error.
    """

    __slots__ = ("header", "is_reached", "last", "site", "value", "variables")

    def __init__(self, body: Body) -> None:
        self.variables: dict[str, Variable] = {}
        self.header: Mapping[str, Variable] = {}
        self.is_reached = body.owner is None
        self.value = Variable(BLOCK_VALUE)
        self.last: UnitFlow | None = None
        self.site = None if body.context.holds == "statements" else ObjectSite()


class FileFlow:
    """`added`, `removed` and `rebound` are the changes that the solver has yet to hear of."""

    def __init__(self, path: str, outside: Mapping[str, Declaration]) -> None:
        self.path = path
        self.outside = outside
        self.units: dict[Statement, UnitFlow] = {}
        self.blocks: dict[Body, BlockFlow] = {}
        # Includers hold on to these, so they outlive their declarations.
        self.exports: dict[str, Variable] = {}
        self.free: dict[str, Variable] = {}  # the names that no script declares
        self.uncompilable: set[UnitFlow] = set()  # with a form that Smile cannot compile
        self.added: dict[UnitFlow, None] = {}
        self.removed: list[UnitFlow] = []
        self.rebound: set[UnitFlow] = set()
        self._root: Body | None = None

    def block(self, body: Body) -> BlockFlow:
        block = self.blocks.get(body)
        if block is None:
            block = self.blocks[body] = BlockFlow(body)
        return block

    def resolve(self, body: Body, name: str) -> Variable:
        while True:
            block = self.blocks[body]
            if name in body.scope.names:
                if name in block.variables:
                    return block.variables[name]
                exported = self.exports.get(name) if body.owner is None else None
                variable = block.variables[name] = exported or Variable(name)
                variable.scope = body.scope
                return variable
            if name in block.header:
                return block.header[name]
            if body.owner is None:
                break
            body = body.owner.parent
        if name not in self.free:
            self.free[name] = Variable(name)
            self.free[name].constant = predeclared_values(self.outside.get(name))
        return self.free[name]

    def is_supplied(self, name: str) -> bool:
        """Whether Smile or the host gives a name its value."""
        return name in self.outside and self.outside[name].kind in (BUILTIN, GLOBAL)

    def doubtful_units(self) -> set[UnitFlow]:
        """The units that may hold something that Smile cannot compile."""
        unbound = (each for name, each in self.free.items() if name[0] != " " and not self.is_supplied(name))
        return self.uncompilable.union(*(variable.users for variable in unbound))

    def export(self, name: str) -> Variable:
        if name not in self.exports:
            declared = self.blocks[self._root].variables.get(name) if self._root else None
            self.exports[name] = declared or Variable(name)
        return self.exports[name]

    def update(self, parsed: ParsedFile) -> None:
        gone, come, parsed.gone, parsed.come = parsed.gone, parsed.come, [], []
        if parsed.root is self._root:
            self._follow(gone, come)
        else:
            self._start_over(parsed.root, come)
        self.free = {name: variable for name, variable in self.free.items() if variable.users}

    def _start_over(self, root: Body, statements: list[Statement]) -> None:
        for statement in list(self.units):
            self._drop(statement)
        self._root, self.blocks = root, {root: BlockFlow(root)}
        lowering = Lowering(self.block)
        for statement in statements:
            unit = self._lower(statement, lowering)
            self._bind(unit, unit.variables)
        for body in self.blocks:
            self._find_last(body)

    def _follow(self, gone: list[Statement], come: list[Statement]) -> None:
        dead = set(gone)
        for statement in gone:
            self._drop(statement)
        come = [statement for statement in come if statement not in dead]
        bodies = {statement.parent for statement in come} | {
            s.parent for s in gone if s.parent in self.blocks
        }
        # The variables whose users may now mean another, and the names that may now hide an outer variable.
        invalidated: list[Variable] = []
        hiding: list[tuple[Body, str]] = []
        kept = [(body, self.blocks[body]) for s in come for body in s.bodies if body in self.blocks]
        for _, block in kept:
            invalidated += block.header.values()
            block.header, block.is_reached = {}, False
        for statement in (*gone, *come):
            if statement.parent in self.blocks and (statement.declarations or statement.blocks):
                invalidated += self._undeclare(statement)
                hiding += self._newly_declared(statement)
        lowering = Lowering(self.block)
        units = [self._lower(statement, lowering) for statement in come]
        hiding += [(body, name) for body, block in kept for name in block.header]
        for body, name in hiding:
            invalidated.append(self._outer_variable(body, name))
        for unit in units:
            self._bind(unit, unit.variables)
        for variable in invalidated:
            for unit in tuple(variable.users):
                self._rebind(unit, variable)
        for body in bodies:
            self._find_last(body)

    def _drop(self, statement: Statement) -> None:
        for body in statement.bodies:
            if body.owner is statement:
                self.blocks.pop(body, None)
        if unit := self.units.pop(statement, None):
            for variable in unit.variables.values():
                variable.users.remove(unit)
            self.uncompilable.discard(unit)
            self.rebound.discard(unit)
            if unit in self.added:
                del self.added[unit]
            else:
                self.removed.append(unit)

    def _undeclare(self, statement: Statement) -> list[Variable]:
        """Forget the variables that a statement declared and its block has no more."""
        scope, variables = statement.parent.scope, self.blocks[statement.parent].variables
        names = {entry.name for entry in statement.declared_in(scope) if entry.name not in scope.names}
        return [variables.pop(name) for name in names if name in variables]

    def _newly_declared(self, statement: Statement) -> list[tuple[Body, str]]:
        body = statement.parent
        known = self.blocks[body].variables
        return [(body, entry.name) for entry in statement.declared_in(body.scope) if entry.name not in known]

    def _outer_variable(self, body: Body, name: str) -> Variable:
        """What a name meant in a block before the block or its header came to declare it."""
        header = self.blocks[body].header
        if name in header and header[name].users:
            return header[name]
        if body.owner is None:
            return self.free.get(name) or Variable(name)
        return self.resolve(body.owner.parent, name)

    def _lower(self, statement: Statement, lowering: Lowering) -> UnitFlow:
        unit = self.units[statement] = UnitFlow(self, statement)
        if statement.blocks:
            for body in statement.bodies:
                self.block(body)
        lowering.lower(unit, self.block(statement.parent).site)
        statement.trees = ()
        self.added[unit] = None
        if unit.rare and (unit.rare.catches or unit.rare.pairs):
            self.uncompilable.add(unit)
        return unit

    def _bind(self, unit: UnitFlow, names: Iterable[str]) -> None:
        body = unit.statement.parent
        for name in names:
            variable = unit.variables[name] = self.resolve(body, name)
            variable.users.append(unit)

    def _rebind(self, unit: UnitFlow, variable: Variable) -> None:
        body = unit.statement.parent
        for name, bound in unit.variables.items():
            if bound is variable and name != BLOCK_VALUE and self.resolve(body, name) is not variable:
                variable.users.remove(unit)
                self._bind(unit, (name,))
                self.rebound.add(unit)

    def _find_last(self, body: Body) -> None:
        """A block has the value of its last statement."""
        block = self.blocks[body]
        last = self.units[body.units[-1]] if body.units and body.owner and not block.site else None
        if last is block.last:
            return
        if block.last and block.last.statement in self.units:
            del block.last.variables[BLOCK_VALUE]
            block.value.users.remove(block.last)
            self.rebound.add(block.last)
        block.last = last
        if last:
            last.variables[BLOCK_VALUE] = block.value
            block.value.users.append(last)
            if last not in self.added:
                self.rebound.add(last)
