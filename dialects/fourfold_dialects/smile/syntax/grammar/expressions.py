"""Assignments and operators, through every precedence class."""

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.smile.syntax.grammar import terms
from fourfold_dialects.smile.syntax.grammar.assignments import assign, check_target
from fourfold_dialects.smile.syntax.grammar.state import DECLARING, LINES, MEMBER, Reader
from fourfold_dialects.smile.syntax.grammar.undeclared_names import blame, lacks_operand, suspect_unary
from fourfold_dialects.smile.syntax.macros.expansion import apply_infix, apply_rule, word_of
from fourfold_dialects.smile.syntax.macros.rule_table import (
    ADD,
    AND,
    BINARY,
    CMP,
    COLON,
    HOOKS,
    MUL,
    NOT,
    OR,
    POSTFIX,
    PREFIX,
    RANGE,
)
from fourfold_dialects.smile.syntax.scopes import BLOCK, KEYWORD, VARIABLE, Declaration
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, cons, is_assignable
from fourfold_dialects.smile.syntax.tokens import CONSTANTS, NAME, NAMES, SIGN, Token

LEVELS = {
    "or": OR,
    "and": AND,
    **dict.fromkeys(("is", "===", "!==", "==", "!=", "<", ">", "<=", ">="), CMP),
    **dict.fromkeys(("+", "-"), ADD),
    **dict.fromkeys(("*", "/"), MUL),
    ":": COLON,
    "..": RANGE,
    "new": 0,
}
_PRIMITIVE_OF = {"or": "$or", "and": "$and", "is": "$is", "===": "$eq", "!==": "$ne", ":": "$index"}
_NEVER_UNARY = ("new", "===", "!==")


class ExpressionReader(Reader):
    def compound_assignment(self, mode: int) -> Node:
        """`a += b`, for any operator."""
        start, node = self.token.start, self.assignment(mode)
        if self.token.kind not in NAMES:
            return node
        pending: list[tuple[int, Node, Token]] = []
        while self._at_compound() and is_assignable(node):
            check_target(self, node, start, compound=True)
            pending.append((start, node, self.advance()))
            self.mark(pending[-1][2], "binary")
            self.advance()
            start, node = self.token.start, self.assignment(mode)
        for start, target, operator in reversed(pending):
            node = self.made(operator, ["$opset", operator, target, node], start)
        return node

    def _at_compound(self) -> bool:
        token = self.token
        return (
            self.source.startswith("=", token.end)
            and token.kind in NAMES
            and self.visible[token.text] is None
            and self.peek().kind == "="
        )

    def assignment(self, mode: int) -> Node:
        pending: list[tuple[int, Node, Token, Declaration | None]] = []
        while True:
            token, declaration = self.token, None
            node: Node
            if token.kind in NAMES and self.visible[token.text] is None and self.peek().kind == "=":
                node = self.advance()
                if declaration := self.declare(token, VARIABLE):
                    declaration.implicit = True
            else:
                node = self.expression(OR, mode)
                if self.token.kind != "=" or not is_assignable(node):
                    break
                check_target(self, node, token.start)
            pending.append((token.start, node, self.advance(), declaration))
        while pending:
            start, target, equals, declaration = pending.pop()
            node = assign(self, equals, start, target, node, declaration)
        return node

    def expression(self, level: int, mode: int) -> Node:
        """Operands joined by operators of at least the precedence `level`."""
        token, grammar = self.token, self.grammar
        start = token.start
        # No operator above `ceiling` can follow: its class has had its turn.
        if grammar.leading and (hook := self._hook(level)):
            node, ceiling = apply_rule(self, HOOKS[hook], mode) or MISSING, hook - 1
        elif token.text == "not" and level <= NOT:
            node, ceiling = self._negation(mode), AND
        else:
            node, ceiling = self._prefixed(mode), RANGE
        chain: Form | None = None
        while True:
            token = self.token
            if token.first and not mode & LINES:
                rank = 0
            elif (rank := LEVELS.get(token.text, -1)) < 0:
                rank = BINARY if token.kind in NAMES and self._is_operator(token, mode) else 0
            if token.kind == SIGN and self._at_compound():
                return node
            if self.grammar.infix and (
                hook := apply_infix(self, max(level, rank * (rank <= ceiling)), ceiling, mode)
            ):
                ceiling = hook
                continue
            if rank < level or rank > ceiling or (rank == COLON and mode & MEMBER):
                return node
            self.advance()
            if rank == BINARY:
                node = self._binary_call(node, token, start, mode)
            else:
                right = self.expression(rank + 1, mode)
                if token.text not in _PRIMITIVE_OF:
                    method = Form(["$dot", node, "range-to" if rank == RANGE else token], start, token.end)
                    node = Form([method, right], start, self.end)
                elif chain is node and rank == ceiling <= AND:
                    chain.items.append(right)
                    chain.end = self.end
                else:
                    node = chain = Form([_PRIMITIVE_OF[token.text], node, right], start, self.end)
            if self.record is not None and isinstance(node, Form):
                self.mark(token, "binary", level=rank)
                self.record.forms[token.start] = node
            ceiling = COLON if rank == RANGE else rank

    def _hook(self, level: int) -> int:
        for hook in self.grammar.leading.get(self.token.text, ()):
            negation_comes_first = self.token.text == "not" and level <= NOT < hook
            if level <= hook < POSTFIX and not negation_comes_first and word_of(self) == self.token.text:
                return hook
        return 0

    def _is_operator(self, token: Token, mode: int) -> bool:
        if self.visible[token.text] is not None or token.text in self.follow:
            return False
        return not (mode & MEMBER and self.peek().kind == ":")

    def _binary_call(self, left: Node, operator: Token, start: int, mode: int) -> Form:
        items: list[Node] = [Form(["$dot", left, operator], start, operator.end)]
        if operator.kind == NAME:
            self.suspect = operator
            if lacks_operand(self):
                blame(self, [operator])
        elif operator.text in ("++", "--") and lacks_operand(self):
            assignment = f" {operator.text[0]}= 1"
            fix = Fix(f"Change to `{assignment.strip()}`", (Edit(operator.start, operator.end, assignment),))
            self.error(
                operator, f"Smile has no postfix `{operator.text}`. Write `{assignment.strip()}`.", fix=fix
            )
        items.append(self.expression(COLON, mode))
        while not mode & DECLARING and self.take(","):
            items.append(self.expression(COLON, mode))
        return Form(items, start, self.end)

    def _negation(self, mode: int) -> Node:
        operators = []
        while self.token.text == "not":
            operators.append(self.advance())
        node = self.expression(CMP, mode)
        for operator in reversed(operators):
            self.mark(operator, "unary", level=NOT)
            node = self.made(operator, ["$not", node], operator.start)
        return node

    def _prefixed(self, mode: int) -> Node:
        token = self.token
        if token.kind in NAMES:
            declaration = self.visible[token.text]
            if declaration is None or token.text == "typeof":
                return self._operand(mode) if token.text in _NEVER_UNARY else self._unary(mode)
            if declaration.kind == KEYWORD or token.text == "new" or token.text in self.grammar.leading:
                return self._operand(mode)
            if declaration.scope.kind == BLOCK:
                self.reads.append(declaration)
            if self.record is not None:
                self.mark(token, "read", declaration)
        elif token.kind not in CONSTANTS:
            return self._operand(mode)
        self.advance()
        return self._suffixed(token, token.start, mode) if self.token.kind in (".", "##") else token

    def _unary(self, mode: int) -> Node:
        operators = [self.advance()]
        while (token := self.token).kind in NAMES and (mode & LINES or not token.first):
            if self.visible[token.text] is not None and token.text != "typeof":
                break
            operators.append(self.advance())
        if (token.first and not mode & LINES) or lacks_operand(self):
            node = blame(self, operators)
            return self._suffixed(node, operators[0].start, mode)
        suspect_unary(self, operators)
        node = self._operand(mode)
        for operator in reversed(operators):
            self.mark(operator, "unary", level=PREFIX)
            if operator.text == "typeof":
                node = self.made(operator, ["$typeof", node], operator.start)
            else:
                node = self.made(
                    operator, [Form(["$dot", node, operator], operator.start, self.end)], operator.start
                )
        return node

    def _operand(self, mode: int) -> Node:
        token = self.token
        if token.kind == "{":
            return terms.members(self, token, "Object")
        if token.text == "new":
            self.mark(self.advance(), "keyword")
            self.deeper()
            base = "Object" if self.token.kind == "{" else self._dotted(self.token.start, self.term(mode))
            self.depth -= 1
            return terms.members(self, token, base)
        if POSTFIX in self.grammar.leading.get(token.text, ()) and word_of(self) == token.text:
            return apply_rule(self, HOOKS[POSTFIX], mode) or MISSING
        return self._suffixed(self.term(mode), token.start, mode)

    def _suffixed(self, node: Node, start: int, mode: int) -> Node:
        node = self._dotted(start, node)
        if self.token.kind != "##":
            return node
        items, operator = [node], self.token
        while self.take("##"):
            items.append(self._dotted(self.token.start, self.term(mode)))
        form = cons(items[:-1], items[-1], start, self.end)
        if self.record is not None:
            self.record.forms[operator.start] = form
        return form

    def _dotted(self, start: int, node: Node) -> Node:
        while self.take("."):
            if name := self.name("a property name after `.`"):
                self.mark(name, "property")
                node = self.made(name, ["$dot", node, name], start)
        return node

    def term(self, mode: int) -> Node:
        token = self.token
        if token.kind not in NAMES:
            return terms.term(self, mode)
        declaration = self.visible[token.text]
        if declaration is None:
            return blame(self, [self.advance()])
        if declaration.kind != KEYWORD:
            self.use(self.advance(), declaration)
            return token
        if token.text in ("if", "unless", "while", "until", "do", "till", "try"):
            self.error(token, f"`{token.text}` starts a statement. To use its value, put it in parentheses.")
            return self.inner_statement(mode)
        self.error(token, f"Expected a value, but found the keyword {quoted(token.text)}.")
        self.mark(token, "read", declaration)
        return MISSING
