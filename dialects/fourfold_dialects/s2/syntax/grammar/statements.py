"""Statements and blocks: where a statement ends, and the grammar that the incremental driver calls."""

import re
from bisect import bisect_left
from collections.abc import Sequence

from fourfold_dialects.core.brackets import NO_REPAIRS, Repairs, Skeleton
from fourfold_dialects.core.diagnostics import Diagnostic, Severity, quoted
from fourfold_dialects.core.indentation_blocks import ClosedBlocks
from fourfold_dialects.core.rules import SYNTAX_ERROR
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.cwal.syntax.ir import (
    BLOCK,
    FUNCTION,
    Body,
    Declare,
    Node,
    PendingDiagnostic,
    Return,
    Scope,
    Statement,
    Use,
    Value,
)
from fourfold_dialects.cwal.syntax.reparse import last_break, limit_of
from fourfold_dialects.s2.syntax import bracket_scan
from fourfold_dialects.s2.syntax.grammar.expressions import Expressions
from fourfold_dialects.s2.syntax.grammar.literals import entry
from fourfold_dialects.s2.syntax.grammar.operators import operators
from fourfold_dialects.s2.syntax.grammar.state import (
    DEAD_BLOCK,
    DEAD_EXPRESSION,
    ENTRY_ROLES,
    INLINE,
    BlockRole,
    Context,
    ParseFlags,
    guard,
)
from fourfold_dialects.s2.syntax.grammar.suffixes import suffixes
from fourfold_dialects.s2.syntax.lexer import COMMENT, Tokens, add_lookahead, heredoc_inside, slurp
from fourfold_dialects.s2.syntax.rules import (
    MISSING_SEMICOLON,
)
from fourfold_dialects.s2.syntax.tokens import (
    ASSIGNMENTS,
    BLOCK_KEYWORDS,
    END,
    HEREDOC,
    JUMPS,
    KEYWORDS,
    LOGICAL,
    NAME,
    OPERAND_STARTS,
    TERMINATORS,
)

_FOREIGN = {
    "let": "s2 has no `let`. Write `var` or `const`.",
    "elif": "s2 has no `elif`. Write `else if`.",
    "elseif": "s2 has no `elseif`. Write `else if`.",
    "switch": "s2 has no `switch`. Write `if` and `else if`, or look the case up in an object.",
    "typeof": "s2 has no `typeof`. Write `typeinfo(name value)`.",
    "instanceof": "s2 has no `instanceof`. Write `inherits`.",
    "and": "s2 has no `and`. Write `&&`.",
    "or": "s2 has no `or`. Write `||`.",
    "not": "s2 has no `not`. Write `!`.",
    "=>": "s2 has no arrow functions. Write `proc(x){ return … }`.",
    ":": "This `:` belongs to no `?` and to no object.",
}
_DESTINATIONS = {BlockRole.FILE: FUNCTION, BlockRole.YIELDING: BLOCK}


class Jump(Statement):
    """A statement that always leaves its block."""

    __slots__ = ()


class Broken(Statement):
    """A statement with a syntax error, so that what it does with values is not known."""

    __slots__ = ()


class S2StatementParser:
    root_context = Context(ParseFlags(0), 0, 0, BlockRole.FILE)
    trivia = re.compile(rf"(?:[ \t\r\n,]++|{COMMENT})*+", re.DOTALL)  # an entry starts with its comma

    def read(self, text: str, start: int, end: int, body: Body, repairs: Repairs) -> list[Statement] | None:
        context, limit = body.context, limit_of(body, text)
        assert isinstance(context, Context)
        if start and start == body.inside.start and "{{{" in text[max(start - 3, 0) : start + 2]:
            return None  # the block's opener now starts a heredoc
        tokens = slurp(text, start, end, repairs, context.brackets)
        if tokens is None:
            return None
        count = len(tokens.kinds)
        is_first = start == body.inside.start
        if is_first and not count and context.role is BlockRole.NOT_EMPTY:
            return None
        add_lookahead(tokens, text, end, limit, repairs)
        if is_first and context.role is BlockRole.OBJECT and tokens.kinds[0] == "#":
            return None  # it is now a hash
        parser = Parser(text, tokens, context)
        opener = body.start if is_first else None
        statements = parser.statements(start, count, limit if end == limit else None, context.role, opener)
        reached = statements[-1].origin + statements[-1].length if statements else start
        return statements if parser.at == count and reached == end else None

    def skeleton(self, text: str, known: ClosedBlocks) -> Skeleton:
        return bracket_scan.skeleton(text, known)


class Parser(Expressions):
    __slots__ = ()

    def statements(
        self, start: int, last: int, limit: int | None, role: BlockRole, opener: int | None
    ) -> list[Statement]:
        """Read up to the token `last`. Whatever is left before `limit` becomes an empty statement.

        `opener`: the offset of the block's `{`, if the first of these statements is the block's first.
        """
        has_entries, destination = role in ENTRY_ROLES, _DESTINATIONS.get(role)
        kinds, ends, lex_errors = self.kinds, self.ends, self.tokens.lex_errors
        statements: list[Statement] = []
        while self.at < last:
            first = self.at
            nodes: list[Node] = []
            bodies: list[Body] = []
            self.nodes, self.bodies = nodes, bodies
            self.broken = self.panicking = False
            if has_entries:
                value = None
                entry(self, role is BlockRole.HASH, None if statements else opener)
            else:
                value = self._statement()
            at = self.at
            end, reach = ends[at - 1], 0
            if kinds[at - 1] != ";" or self.peeked_past == at - 1 or self.broken:
                reach = ends[at] + 1 - end
            if destination is not None and kinds[first] != ";":
                # A file that ends with a declaration is seldom meant to give its value away.
                is_kept = role is BlockRole.FILE and kinds[first] in ("var", "const")
                nodes.append(Return(self.starts[first], end, None if is_kept else value, True, destination))
            if self.broken or lex_errors:
                self._finish_errors(first, start, end)
            unit = Broken if self.broken else Jump if kinds[first] in JUMPS and not has_entries else Statement
            statements.append(unit(start, end, nodes, bodies or (), reach))
            start = end
        if limit is not None and start < limit:
            self.nodes, self.bodies, self.broken = [], [], False
            if lex_errors:
                self._finish_errors(self.at, start, limit)
            statements.append(Statement(start, limit, self.nodes))
        return statements

    def _statement(self) -> Value | None:
        kinds, first = self.kinds, self.at
        value = None
        if kinds[first] in BLOCK_KEYWORDS:
            value = self.keyword()
            if self.block_end == self.at and kinds[self.at] is not END and self.starts_line(self.at):
                return value
            value = self.comma_expression(operators(self, suffixes(self, value, first), first))
        elif kinds[first] != ";":
            declared = self.declared
            value = self.expression()
            if kinds[first] == "typeinfo" and self._is_lone_conjunction(first):
                self.confine_guard(first, declared)
        if kinds[self.at] not in TERMINATORS:
            self._end_badly(first)
            return None
        self.eat(";")
        return value

    def _is_lone_conjunction(self, first: int) -> bool:
        """Whether a statement is `a && b`, as against a condition or a test that exits early."""
        is_statement = not first or self.kinds[first - 1] != "("
        return is_statement and LOGICAL.intersection(self._own_kinds(first)) == {"&&"}

    def _end_badly(self, first: int) -> None:
        """A statement is followed by neither `;` nor the end of its block."""
        kinds = self.kinds
        while kinds[self.at] not in TERMINATORS:
            at = self.at
            starts_statement = at > first and kinds[at] in OPERAND_STARTS and kinds[at] != "!"
            if starts_statement and self.words[at] != "else" and kinds[at] != "{" and self._is_boundary(at):
                self._miss_semicolon(first)
                return
            self._refuse_follower(first)
            if kinds[at] == "{":
                self.recover_block()
                if kinds[self.at] is not END and self.starts_line(self.at):
                    return
            elif kinds[at] in OPERAND_STARTS:
                self.let_escape(self.expression())
            else:
                self.at += 1
        self.eat(";")

    def _is_boundary(self, at: int) -> bool:
        return self.starts_line(at) or at == self.block_end or self.kinds[at] in JUMPS

    def _miss_semicolon(self, first: int) -> None:
        at, kinds = self.at, self.kinds
        severity: Severity = "error"
        if kinds[at] in JUMPS and kinds[first] not in JUMPS:
            # The jump is taken before s2 can notice, and operators that were waiting are dropped.
            loses_work = any(kind in ASSIGNMENTS or kind in ("++", "--") for kind in self._own_kinds(first))
            severity = "error" if loses_work else "info"
            message = f"Without a `;` here, `{kinds[at]}` runs before the statement ahead of it is complete."
        elif at == self.function_end:
            message = "A function literal does not end a statement. Write `;` after it."
        elif at == self.block_end and kinds[first] in BLOCK_KEYWORDS:
            message = "A block ends its statement only at the end of a line. Write `;` after it."
        elif self.words[at - 1] == "}" and kinds[first] in BLOCK_KEYWORDS:
            message = (
                f"Only its own block can end `{kinds[first]}`, and this one is deeper. Write `;` after it."
            )
        elif self.words[at - 1] == "}":
            message = (
                "This `}` does not end the statement. Write `;` after it: only a statement that starts "
                "with `if`, `for`, `foreach`, `while`, `scope` or `eval` ends with its block."
            )
        else:
            message = "A `;` is missing here: the end of a line does not end a statement."
        fix = self.insertion(";", safe=severity == "error")
        self.report(at - 1, at - 1, MISSING_SEMICOLON, message, self.grammar_downgrade, fix, severity)

    def _own_kinds(self, first: int) -> list[str]:
        """The kinds of the tokens from `first` up to here, a group counting as one."""
        found = []
        while first < self.at:
            found.append(self.kinds[first])
            first = self.partner.get(first, first) + 1
        return found

    def _refuse_follower(self, first: int) -> None:
        at, words = self.at, self.words
        if self.panicking:
            return
        for index in (at, at - 1, first):
            if words[index] in _FOREIGN and (index == at or self.kinds[index] is NAME):
                self.fail(index, _FOREIGN[words[index]])
                return
        for index in (at - 1, self._callee_before(first)):
            if (
                self.kinds[index] is NAME
                and len(words[index]) > 2
                and (near := nearest(words[index], KEYWORDS))
            ):
                message = f"{quoted(words[index])} is no keyword. Did you mean `{near}`?"
                self.fail(index, message, self.replacement(index, near))
        self.expected(f"an operator or `;` after {quoted(words[at - 1])}")

    def _callee_before(self, first: int) -> int:
        """In `name(…) {` or `name(…) word`, the name; otherwise the latest token."""
        while first < self.at - 1 and self.partner.get(first + 1) != self.at - 1:
            first = self.partner.get(first, first) + 1
        return min(first, self.at - 1)

    def parenthesized(self) -> Value | None:
        closer, value = self.partner[self.at], None
        self.at += 1
        while self.at < closer:
            value = self._statement()
        self.at = closer + 1
        return value

    def block(
        self, flags: ParseFlags, role: BlockRole = BlockRole.PLAIN, checks_grammar: bool = False
    ) -> None:
        if flags & DEAD_EXPRESSION and not checks_grammar:
            flags = ParseFlags(flags & ~DEAD_EXPRESSION | DEAD_BLOCK)
        if self.kinds[self.at] is HEREDOC:
            self._heredoc_block(ParseFlags(flags | INLINE))
        elif flags & INLINE:
            value = self.read_under(flags, self.parenthesized)
            if role is BlockRole.YIELDING:
                end = self.ends[self.at - 1]
                self.nodes.append(Return(end, end, value, to=BLOCK))
        else:
            self._body(flags, role)

    def _body(self, flags: ParseFlags, role: BlockRole) -> None:
        opener, closer = self.at, self.partner[self.at]
        context = Context(flags, self.depth, self.tokens.depths[opener], role)
        outer = self.flags, self.nodes, self.bodies, self.declared, self.broken, self.panicking
        self.flags = flags
        self.at += 2 if role is BlockRole.HASH else 1
        start, inside, limit, end = (
            self.starts[opener],
            self.ends[self.at - 1],
            self.starts[closer],
            self.ends[closer],
        )
        statements = self.statements(inside, closer, limit, role, start)
        self.flags, self.nodes, self.bodies, self.declared, self.broken, self.panicking = outer
        body = Body(start, end, statements, context, inside - start, end - limit)
        self.nodes.append(body)
        self.bodies.append(body)
        self.at = closer + 1

    def _heredoc_block(self, flags: ParseFlags) -> None:
        """A heredoc in place of a block is code, which s2 tokenizes only when it runs."""
        offset = self.starts[self.at]
        start, end = heredoc_inside(self.words[self.at])
        source = self.text[: offset + end]
        tokens = slurp(source, offset + start, offset + end, NO_REPAIRS, self.depth)
        if tokens is None or tokens.lex_errors:
            message = "This heredoc is run as code, but its tokens or brackets are malformed."
            self.report(self.at, self.at, SYNTAX_ERROR, message, self.syntax_downgrade)
        else:
            tokens.append("", END, offset + end)
            inner = Parser(self.text, tokens, Context(flags, self.depth, 0))
            inner.nodes = self.nodes
            while inner.kinds[inner.at] is not END:
                inner._statement()
            self.broken |= inner.broken
        self.at += 1

    def _finish_errors(self, first: int, start: int, end: int) -> None:
        """Report the statement's malformed tokens, and keep one error from causing more."""
        lex_errors = _take_lex_errors(self.tokens, start, end)
        if not (lex_errors or self.broken):
            return
        # Where a `{` was lost, the first error shows the place better than the `}` that is left over.
        lost_opener = lex_errors and all(self.text[offset] == "}" for offset, _ in lex_errors)
        kept_before = (
            last_break(self.text, self.bodies, start, lex_errors[0][0])
            if lost_opener
            else -1
            if lex_errors
            else len(self.text)
        )
        self.broken = True
        _suppress_cascade(self.nodes, kept_before)
        self.nodes += [PendingDiagnostic(error) for _, error in lex_errors if error]
        self.nodes += [guard(name, end) for name in self._meant_to_declare(first)]

    def _meant_to_declare(self, first: int) -> list[str]:
        """The names that a broken statement may have been meant to declare."""
        kinds, names = self.kinds, []
        blocks = {body.origin for body in self.bodies}
        declares, index = False, first
        while index < self.at:
            declares = declares or kinds[index] in ("var", "const")
            if self.starts[index] in blocks and kinds[index] == "{":
                index = self.partner[index]
            elif kinds[index] is NAME and (declares or kinds[index + 1] == "="):
                names.append(self.words[index])
            index += 1
        return list(dict.fromkeys(names))


def _take_lex_errors(tokens: Tokens, start: int, end: int) -> list[tuple[int, Diagnostic | None]]:
    """Inner statements end first, so the errors still left in a span are its statement's own."""
    lex_errors = tokens.lex_errors
    low, high = (bisect_left(lex_errors, offset, key=lambda error: error[0]) for offset in (start, end))
    taken = lex_errors[low:high]
    del lex_errors[low:high]
    return taken


def _suppress_cascade(nodes: Sequence[Node], kept_before: int) -> None:
    """Keep a statement's names from being reported, and drop its diagnostics after an offset."""
    assert isinstance(nodes, list)
    nodes[:] = [node for node in nodes if type(node) is not PendingDiagnostic or node.start <= kept_before]
    for node in nodes:
        if type(node) is Use:
            node.suppressed = True
        elif type(node) is Declare:
            node.replaces = True
        elif isinstance(node, Scope):
            _suppress_cascade(node.nodes, kept_before)
