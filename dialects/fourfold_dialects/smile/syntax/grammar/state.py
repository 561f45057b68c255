"""The parser's state: its place in the tokens, its scopes, and how it reports and recovers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NewType

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Severity, quoted
from fourfold_dialects.core.facts import Region
from fourfold_dialects.core.limits import MAX_NESTING, too_deep
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.rules import (
    LIMIT_EXCEEDED,
    REDECLARED_NAME,
    SYNTAX_ERROR,
    UNCLOSED_BLOCK,
    UNMATCHED_CLOSER,
    UNRESOLVED_NAME,
    Rule,
)
from fourfold_dialects.smile.syntax.bracket_scan import mark_unmatched_closers, stray_message
from fourfold_dialects.smile.syntax.lexer import Lexer
from fourfold_dialects.smile.syntax.parse_trace import Mark, ParseTrace, Role, Step
from fourfold_dialects.smile.syntax.rule_table import RuleTable, SyntaxRule
from fourfold_dialects.smile.syntax.scopes import (
    BLOCK,
    HEADER,
    LISTED,
    MEMBERS,
    PARAMETER,
    RULE,
    VARIABLE,
    Declaration,
    DeclarationKind,
    Scope,
    ScopeKind,
    VisibleNames,
)
from fourfold_dialects.smile.syntax.sexpr import Form, Node
from fourfold_dialects.smile.syntax.statement_tree import (
    ANY_EDIT,
    Body,
    Content,
    Context,
    Include,
    PendingDiagnostic,
)
from fourfold_dialects.smile.syntax.tokens import CLOSER_OF, END, ENDINGS, NAMES, BadToken, Token

# Flags that tell how far an expression reaches. They are plain numbers, since `IntFlag` is slow.
Mode = NewType("Mode", int)
PLAIN = Mode(0)
LINES = Mode(1)  # an operator may start a line
DECLARING = Mode(2)  # a comma starts the next declaration
MEMBER = Mode(4)  # a colon follows the name of the next member

# Work that syntax rules and loanwords may do in one file, beyond a fair share for each use.
MAX_RULE_WORK = 1_000_000
# Most blocks of a file stand in one of a few contexts.
_shared_context = lru_cache(maxsize=256)(Context)


class IncludeError(NamedTuple):
    rule: Rule
    message: str
    severity: Severity


class Module(NamedTuple):
    """What an `#include` finds."""

    path: str | None
    names: tuple[str, ...] = ()
    rules: tuple[SyntaxRule, ...] = ()
    complete: bool = False
    error: IncludeError | None = None


class ParseEnvironment(NamedTuple):
    """What a parse knows besides the text. `load` takes an included name and the depth of nesting."""

    path: str
    outside: Mapping[str, Declaration]
    load: Callable[[str, int], Module]
    unpaired: frozenset[int] = frozenset()  # see `bracket_scan.py`


class LimitExceeded(Exception):
    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic


class TooDeep(LimitExceeded):
    """Only the statement that is nested too deep is lost."""


class ParserState(ABC):
    """After an error the parser is `panicking`: it reports nothing more until a statement starts a line.

    The grammar's modules call each other through the abstract methods, so that their imports form no cycle.
    """

    def __init__(
        self, source: str, environment: ParseEnvironment, body: Body, index: int, start: int
    ) -> None:
        self.source = source
        self.environment = environment
        self.visible = VisibleNames(body.scope, start, environment.outside)
        self.grammar = body.grammar_before(index)
        self.depth, indent, self.margin, self.follow, _, _ = body.context
        self.trace: ParseTrace | None = None
        self.panicking = False
        self.spent = self.expanded = 0
        self.suspect: Token | None = None
        self.first_word: Token | None = None  # an undeclared name that starts the line
        self.declared: list[Declaration] = []
        self.reads: list[Declaration] = []
        self.diagnostics: list[PendingDiagnostic] = []
        self.includes: list[Include] = []
        self.lexer = Lexer(source, len(source), [])
        self.end = start  # of the last token read
        self.ahead: Token | None = None
        self._read_from(start, start == 0, indent)

    def _read_from(self, position: int, first: bool, indent: int) -> None:
        tokens, unpaired = self.lexer.tokens(position, first, indent), self.environment.unpaired
        self.tokens = mark_unmatched_closers(tokens, unpaired) if unpaired else tokens
        self.token: Token = next(self.tokens)

    @abstractmethod
    def statement(self, mode: Mode) -> Node | None:
        """None for a statement that only declares."""

    @abstractmethod
    def assignment(self, mode: Mode) -> Node: ...

    @abstractmethod
    def expression(self, level: int, mode: Mode) -> Node: ...

    @abstractmethod
    def term(self, mode: Mode) -> Node: ...

    @abstractmethod
    def block(self, holds: Content = "statements") -> Node: ...

    def advance(self) -> Token:
        token = self.token
        self.end = token.end
        if self.trace is not None:
            self.trace.steps.append(Step(token, self.visible.scope, self.grammar))
        if self.ahead is None:
            self.token = next(self.tokens)
        else:
            self.token, self.ahead = self.ahead, None
        return token

    def peek(self) -> Token:
        if self.ahead is None:
            self.ahead = next(self.tokens)
        return self.ahead

    def resume(self, position: int, indent: int) -> None:
        """Go on at another position, after text that was not read as tokens."""
        self.end, self.ahead = position, None
        self._read_from(position, False, indent)

    def take(self, kind: str) -> bool:
        if self.token.kind != kind:
            return False
        self.advance()
        return True

    def take_word(self, word: str) -> bool:
        if self.token.text != word:
            return False
        self.mark(self.advance(), "keyword")
        return True

    def name(self, what: str) -> Token | None:
        if self.token.kind in NAMES:
            return self.advance()
        self.expected(what)
        return None

    def mark(self, token: Token, role: Role, declaration: Declaration | None = None, level: int = 0) -> None:
        if self.trace is not None:
            self.trace.marks[token.start] = Mark(role, declaration, level)

    def made(self, token: Token, items: list[Node], start: int) -> Form:
        """A form that ends here, and that hover shows for `token`."""
        form = Form(items, start, self.end)
        if self.trace is not None:
            self.trace.forms[token.start] = form
        return form

    def deeper(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise TooDeep(too_deep(self.token.start, self.token.end))

    def inner_statement(self, mode: Mode) -> Node:
        """A statement inside another; a bracket counts its own level."""
        depth, start = self.depth, self.end
        if self.token.kind not in CLOSER_OF:
            self.deeper()
        node = self.statement(mode)
        self.depth = depth
        return Form([], start, self.end) if node is None else node

    def spend(self, work: int, token: Token, message: str) -> None:
        if work > 0:
            self.spent += work
            self.depends_on_all(token)
            if self.spent > MAX_RULE_WORK:
                message += " The rest of the file is not checked."
                raise LimitExceeded(LIMIT_EXCEEDED.diagnostic(token.start, token.end, message))

    def enter(self, kind: ScopeKind) -> RuleTable:
        """Open a scope, and return the grammar for `leave` to go back to."""
        self.visible.scope = Scope(kind, self.visible.scope)
        return self.grammar

    def leave(self, grammar: RuleTable) -> None:
        self.visible.leave()
        self.grammar = grammar

    def declare(self, token: Token, kind: DeclarationKind, here: bool = False) -> Declaration | None:
        visible, name = self.visible, token.text
        scope = visible.scope
        while (
            (scope.kind is HEADER and not here) or (scope.kind is MEMBERS and scope is not visible.home)
        ) and scope.parent:
            scope = scope.parent
        previous = visible.declared_in(scope, name)
        if previous and (previous.kind != kind or kind not in (VARIABLE, PARAMETER, RULE)):
            message = f"{quoted(name)} is already declared in this scope, as {previous.kind}."
            self.report(self.diagnostic(token, REDECLARED_NAME, message)._replace(previous=name))
            self.mark(token, "write", previous)
            return None
        if scope.kind is LISTED and kind != RULE:
            message = f"{quoted(name)} cannot be declared here. Add it to the names that `[$scope]` lists."
            self.error(token, message, UNRESOLVED_NAME)
        declaration = Declaration(name, kind, scope, token.start, token.end, self.end)
        visible.add(declaration)
        self.declared.append(declaration)
        if self.trace is not None:
            self.trace.declarations.append(declaration)
            self.mark(token, "declaration", declaration)
        return declaration

    def use(self, token: Token, declaration: Declaration) -> None:
        if declaration.scope.kind is BLOCK:
            self.reads.append(declaration)
        if self.trace is not None:
            self.mark(token, "read", declaration)

    def diagnostic(
        self, token: Token, rule: Rule, message: str, severity: Severity = "error", fix: Fix | None = None
    ) -> PendingDiagnostic:
        fixes = (fix,) if fix else ()
        diagnostic = rule.diagnostic(token.start, token.end, message, severity=severity, fixes=fixes)
        return PendingDiagnostic(diagnostic, self.visible.scope)

    def marker(self, start: int, end: int) -> PendingDiagnostic:
        """A diagnostic that is never shown, and only carries facts about a place."""
        return PendingDiagnostic(Diagnostic(start, end, "", "", "hint"), self.visible.scope, hidden=True)

    def report(self, pending: PendingDiagnostic) -> None:
        if not self.panicking:
            self.diagnostics.append(pending)
            self.panicking = pending.diagnostic.severity == "error"
        elif pending.bracket:
            self.diagnostics.append(pending._replace(hidden=True))

    def error(self, token: Token, message: str, rule: Rule = SYNTAX_ERROR, fix: Fix | None = None) -> None:
        if self.panicking:
            return
        if isinstance(token, BadToken):
            fix = self.removal(token) if token.rule is UNMATCHED_CLOSER else None
            pending = self.diagnostic(token, token.rule, token.message, fix=fix)
        else:
            pending = self.diagnostic(token, rule, message, fix=fix)
            if rule is SYNTAX_ERROR and self.suspect:
                suspects = (self.first_word, self.suspect) if self.first_word else (self.suspect,)
                pending = pending._replace(suspects=suspects, follow=self.follow)
            # A rule of the file that could not be included may explain it.
            if rule in (SYNTAX_ERROR, UNRESOLVED_NAME) and self.grammar.incomplete:
                pending = pending._replace(hidden=True)
        self.report(pending)

    def warn(self, token: Token, rule: Rule, message: str) -> None:
        self.report(self.diagnostic(token, rule, message, "warning"))

    def panic(self, token: Token) -> None:
        """Give up on a statement for an error that is reported elsewhere, as in the rule that it uses."""
        self.diagnostics.append(self.diagnostic(token, SYNTAX_ERROR, "")._replace(hidden=True))
        self.panicking = True

    def depends_on_all(self, token: Token) -> None:
        """What was just parsed rests on text in a way that reparsing does not track."""
        self.diagnostics.append(self.marker(token.start, token.end)._replace(invalidated_by=ANY_EDIT))

    def found(self) -> str:
        token = self.token
        if token.kind == END:
            return "the end of the file" if token.start == len(self.source) else "the closing `}`"
        return "a backtick" if token.kind == "`" else quoted(token.text)

    def here(self) -> Token:
        """Where to report that something is missing."""
        token = self.token
        return Token.make(END, "", max(self.end - 1, 0), self.end) if token.kind == END else token

    def expected(self, what: str, insert: str = "") -> None:
        fix = Fix(f"Insert `{insert.strip()}`", (Edit(self.end, self.end, insert),)) if insert else None
        self.error(self.here(), f"Expected {what}, but found {self.found()}.", fix=fix)

    def removal(self, token: Token) -> Fix:
        return Fix(f"Remove the `{self.source[token.start]}`", (Edit(token.start, token.end, ""),))

    def stray(self) -> None:
        closer = self.advance()
        pending = self.diagnostic(
            closer, UNMATCHED_CLOSER, stray_message(closer.kind), fix=self.removal(closer)
        )
        self.report(pending._replace(bracket=closer.kind))

    def margin_for(self, opener: Token) -> int:
        return opener.indent if opener.indent < self.margin else self.margin

    def is_cut(self, opener: Token, margin: int) -> bool:
        """Whether a bracket that lacks its closer ends before this token, which starts a line."""
        return opener.start in self.environment.unpaired and self.is_outside(margin, CLOSER_OF[opener.kind])

    def is_outside(self, margin: int, closer: str) -> bool:
        token = self.token
        return token.kind != END and (
            token.indent < margin or (token.indent == margin and token.kind != closer)
        )

    def close(self, opener: Token, cut: bool = False) -> bool:
        """Read an opener's partner, passing quietly over what stands in the way."""
        closer = CLOSER_OF[opener.kind]
        if self.token.kind != closer and not cut:
            self._pass_over(opener, closer)
        if closed := self.token.kind == closer and not cut:
            self.advance()
        else:
            message = f"This `{opener.kind}` is never closed: its `{closer}` is missing."
            pending = self.diagnostic(opener, UNCLOSED_BLOCK, message)
            self.report(pending._replace(bracket=opener.kind, closes_at=self.end))
        if self.trace is not None:
            self.trace.regions.append(Region(opener.start, self.end, "block", closed))
        return closed

    def _pass_over(self, opener: Token, closer: str) -> None:
        obstacle, found, panicking = self.token, self.found(), self.panicking
        margin, suspect = self.margin_for(opener), self.suspect
        self.panicking = True
        self.deeper()
        while self.token.kind not in ENDINGS and not (self.token.first and self.token.indent <= margin):
            before = self.end
            self.statement(PLAIN)
            if self.end == before:
                self.advance()
        self.depth -= 1
        self.panicking, self.suspect = panicking, suspect
        if isinstance(obstacle, BadToken):
            self.error(obstacle, "")
        elif self.token.kind == closer == ")":
            message = f"This `(` holds one expression, so its `)` belongs before {found}."
            if obstacle.kind == ",":
                message = (
                    "This `(` holds one expression, not a list. A call is written `[name first second]`."
                )
            self.error(opener, message)
        elif self.token.kind == closer:
            self.error(obstacle, f"Expected `{closer}`, but found {found}.")

    def context(self, opener: Token, holds: Content) -> Context:
        unpaired = opener.start in self.environment.unpaired
        return _shared_context(
            self.depth, opener.indent, self.margin_for(opener), self.follow, unpaired, holds
        )
