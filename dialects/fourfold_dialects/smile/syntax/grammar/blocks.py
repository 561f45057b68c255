"""Statements and blocks, grouped into the units that a document keeps."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.rules import INVALID_TOKEN
from fourfold_dialects.smile.syntax.grammar import expressions, terms
from fourfold_dialects.smile.syntax.grammar.macros.expansion import apply_rule, word_of
from fourfold_dialects.smile.syntax.grammar.skipping import skip_statement
from fourfold_dialects.smile.syntax.grammar.state import (
    DECLARING,
    PLAIN,
    Mode,
    ParseEnvironment,
    ParserState,
    TooDeep,
)
from fourfold_dialects.smile.syntax.grammar.statements import STATEMENTS
from fourfold_dialects.smile.syntax.lexer import DROPPED, ESCAPED, LOOSE_COMPARISON
from fourfold_dialects.smile.syntax.rule_table import RuleTable
from fourfold_dialects.smile.syntax.rules import NOT_IMPLEMENTED
from fourfold_dialects.smile.syntax.scopes import (
    AUTO,
    BLOCK,
    CONSTANT,
    INCLUDED,
    MEMBERS,
    VARIABLE,
    Declaration,
    Scope,
)
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Nested, Node
from fourfold_dialects.smile.syntax.statement_tree import (
    ANY_EDIT,
    Body,
    Content,
    Context,
    PendingDiagnostic,
    Statement,
)
from fourfold_dialects.smile.syntax.tokens import BAD, END, ENDINGS, NAMES, OPENER_OF, Token

_MODIFIER_OF = {VARIABLE: "", AUTO: "auto", CONSTANT: "set-once", INCLUDED: "set-once"}


class Parser(ParserState):
    """Parses a body from one of its units on.

    `known` may offer the block that was parsed before at an offset, to be stepped over. Such blocks
    are listed in `reused`, with their unit, their offset and the scope that is now around them.
    """

    assignment = expressions.assignment
    expression = expressions.expression
    term = expressions.term

    def __init__(
        self, source: str, environment: ParseEnvironment, body: Body, index: int, start: int
    ) -> None:
        super().__init__(source, environment, body, index, start)
        self.known: Callable[[int, Scope], Body | None] | None = None
        self.reused: list[tuple[Statement, Body, int, Scope]] = []
        self.was_cut = False
        self._bodies: list[Body] = []
        self._stepped_over: list[tuple[Body, int, Scope]] = []

    def statement(self, mode: Mode) -> Node | None:
        token = self.token
        if token.text in STATEMENTS:
            self.mark(self.advance(), "keyword")
            node = STATEMENTS[token.text](self, token, mode)
        elif token.kind == "{":
            node = self.block()
        elif token.text in self.grammar.statements and word_of(self) == token.text:
            node = apply_rule(self, "STMT", mode)
        else:
            inner = Mode(mode & ~DECLARING) if mode & DECLARING else mode
            node = expressions.compound_assignment(self, inner)
        if self.trace is not None and self.end > token.start:
            self.trace.spans.append(Span(token.start, self.end))
        return node

    def units(self, context: Context) -> Iterator[Statement]:
        """The units up to the end of a block or, with a negative margin, of the file."""
        margin, unpaired = context.margin, context.unpaired
        last = END if margin < 0 else "}"
        while True:
            token = self.token
            self.was_cut = unpaired and token.first and self.is_outside(margin, last)
            if self.was_cut or token.kind == last or token.kind is END:
                return
            self.panicking, self.margin, self.expanded = False, token.indent, 0
            self.suspect = self.first_word = None
            if self.trace is not None:
                self.trace.starts.add(token.start)
            if last is END:
                yield self._top_level_statements(context)
            elif context.holds == "statements":
                yield self._statements(last)
            elif token.kind in ENDINGS:
                return
            else:
                yield self._members(context)

    def _statements(self, last: str) -> Statement:
        start, token, trees = self.end, self.token, []
        while True:
            if token.kind in OPENER_OF:
                self.stray()
            elif (node := self.statement(PLAIN)) is not None:
                trees.append(node)
            if self.token is token:
                self.advance()
            token = self.token
            if token.first or token.kind == last or token.kind is END:
                return self.finish_unit(start, self.end, trees)

    def _members(self, context: Context) -> Statement:
        """The members up to the next one that starts a line."""
        start, token, trees = self.end, self.token, []
        while True:
            if (node := terms.member(self, context.holds == "bare members")) is not None:
                trees.append(node)
            if self.token is token:
                self.advance()
            token = self.token
            if token.kind in ENDINGS or (token.first and self._ends_members(context)):
                return self.finish_unit(start, self.end, trees)

    def _ends_members(self, context: Context) -> bool:
        is_cut = context.unpaired and self.is_outside(context.margin, "}")
        return is_cut or (self.token.kind in NAMES and self.peek().kind == ":")

    def _top_level_statements(self, context: Context) -> Statement:
        start, first, lexer, grammar = self.end, self.token, self.lexer, self.grammar
        try:
            return self._statements(END)
        except TooDeep as excess:
            self.lexer, self.grammar, self.depth, self.follow = lexer, grammar, context.depth, context.follow
            self._bodies, self._stepped_over, self.reads, self.includes = [], [], [], []
            self.declared = self.visible.unwind(start)
            self.diagnostics = [
                PendingDiagnostic(excess.diagnostic, self.visible.scope, invalidated_by=ANY_EDIT)
            ]
            skip_statement(self, first, excess.diagnostic.start)
            return self.finish_unit(start, self.end, [MISSING])

    def finish_unit(self, start: int, end: int, trees: list[Node]) -> Statement:
        if self.lexer.remarks:
            self._take_remarks(start, end)
        unit = Statement(start, end)
        unit.grammar, unit.cached_facts, unit.trees = self.grammar, None, trees
        unit.reach = (self.ahead or self.token).end
        unit.declarations = unit.reads = unit.diagnostics = unit.includes = ()
        if self._bodies:
            unit.blocks, self._bodies = tuple(self._bodies), []
            for body in unit.blocks:
                body.owner = unit
        if self.declared:
            unit.declarations, self.declared = tuple(self.declared), []
        if self.reads:
            unit.reads, self.reads = tuple(self.reads), []
        if self.diagnostics:
            unit.diagnostics, self.diagnostics = self.diagnostics, []
        if self.includes:
            unit.includes, self.includes = self.includes, []
        if self._stepped_over:
            for body, offset, scope in self._stepped_over:
                self.reused.append((unit, body, offset, scope))
            self._stepped_over = []
        return unit

    def _take_remarks(self, start: int, end: int) -> None:
        remarks = self.lexer.remarks
        index = len(remarks)
        while index and remarks[index - 1][0] >= start:
            index -= 1
        for position, remark in remarks[index:]:
            if position >= end:
                continue
            token = Token.make(BAD, "", position, position + 1)
            if remark == DROPPED:
                message = (
                    f"Smile drops this U+{ord(self.source[position]):04X}, which touches the name before it."
                )
                self.diagnostics.append(
                    self.diagnostic(token, INVALID_TOKEN, f"{message} Put a space there.", "warning")
                )
            elif remark == LOOSE_COMPARISON:
                message = "The `~==` family of comparisons is not implemented by Smile. Strings have `==~`."
                self.diagnostics.append(self.diagnostic(token, NOT_IMPLEMENTED, message, "warning"))
            else:
                invalidated_by = ANY_EDIT if remark == ESCAPED else remark
                self.diagnostics.append(
                    self.marker(token.start, token.end)._replace(invalidated_by=invalidated_by)
                )
        remarks[index:] = [entry for entry in remarks[index:] if entry[0] >= end]

    def block(self, holds: Content = "statements") -> Node:
        self.deeper()
        opener = self.token
        context = self.context(opener, holds)
        old = self.known(opener.start, self.visible.scope) if self.known else None
        if old and old.context == context and old.grammar.fingerprint == self.grammar.fingerprint:
            return self._step_over(old)
        outer = (self.panicking, self.suspect, self.first_word, self.margin, self.expanded)
        facts = (self._bodies, self._stepped_over, self.declared, self.reads, self.diagnostics, self.includes)
        self._bodies, self.declared, self.reads, self.diagnostics, self.includes = [], [], [], [], []
        self._stepped_over = []
        grammar = self.enter(BLOCK if holds == "statements" else MEMBERS)
        scope = self.visible.scope
        self.advance()
        units: list[Statement] = []
        trees: list[Node] = []
        for unit in self.units(context):
            units.append(unit)
            trees += unit.trees
        if holds == "statements":
            build: Callable[[], Node] = partial(
                block_value, tuple(units), trees, scope, opener.start, self.end
            )
            self.leave(grammar)
        else:
            build = partial(Form, trees, opener.start, self.end)
            self.leave(self.grammar)
        self.panicking, self.suspect, self.first_word, self.margin, self.expanded = outer
        self._bodies, self._stepped_over, self.declared, self.reads, self.diagnostics, self.includes = facts
        closer = self.token
        closed = self.close(opener, self.was_cut)
        body = Body(opener.start, self.end, units, scope, grammar, context)
        body.lead, body.trail, body.closer_indent = 1, 1 if closed else 0, closer.indent
        if holds != "statements":
            body.opened = body.leaks = members_leak(units, scope, grammar)
        self._bodies.append(body)
        self.depth -= 1
        return Nested(body, build)

    def _step_over(self, body: Body) -> Node:
        opener = self.advance()
        inside = Span(opener.end, opener.start + body.length - 1)
        self.lexer.remarks[:] = [entry for entry in self.lexer.remarks if entry[0] < opener.end]
        self._stepped_over.append((body, opener.start, self.visible.scope))
        if self.trace is not None:
            self.trace.skipped.append(inside)
        self.resume(inside.end, body.closer_indent)
        self.close(opener)
        self.depth -= 1
        return Nested(body, None)


def block_value(units: Sequence[Statement], trees: list[Node], scope: Scope, start: int, end: int) -> Node:
    """The S-expression of a body, from the trees of its statements."""
    declared = (entry for unit in units for entry in unit.declared_in(scope))
    if names := [_listed(entry) for entry in declared if entry.kind in _MODIFIER_OF]:
        return Form(["$scope", Form(names, start, start), *trees], start, end)
    return trees[0] if len(trees) == 1 else Form(["$progn", *trees] if trees else [], start, end)


def members_leak(units: list[Statement], scope: Scope, grammar: RuleTable) -> bool:
    """Whether members declare something that holds after their object, as `a: |x| y = x` does."""
    around = set(scope.chain())
    for unit in units:
        if unit.grammar is not grammar:
            return True
        for entry in unit.declarations:
            if entry.scope in around:
                return True
        for body in unit.bodies:
            if body.leaks:
                return True
    return False


def _listed(declaration: Declaration) -> Node:
    modifier = _MODIFIER_OF[declaration.kind]
    return (
        Form([declaration.name, modifier], declaration.start, declaration.end)
        if modifier
        else declaration.name
    )
