"""Matching syntax rules against the tokens."""

from fourfold_dialects.core.diagnostics import Span, listed, quoted
from fourfold_dialects.core.rules import Rule
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.syntax.grammar.macros.templates import Value, expand
from fourfold_dialects.smile.syntax.grammar.state import LINES, Mode, ParserState
from fourfold_dialects.smile.syntax.parse_trace import Use
from fourfold_dialects.smile.syntax.rule_table import (
    ADD,
    ANY,
    BINARY,
    BUILT_IN,
    CMP,
    HOOKS,
    MUL,
    OPERAND_OF,
    PREFIX,
    PatternState,
    Slot,
)
from fourfold_dialects.smile.syntax.rules import INCOMPLETE_SYNTAX, INVALID_SYNTAX_RULE, SYNTAX_RULE_CONFLICT
from fourfold_dialects.smile.syntax.scopes import KEYWORD
from fourfold_dialects.smile.syntax.sexpr import MISSING, NULL, Form, Node
from fourfold_dialects.smile.syntax.tokens import CLOSER_OF, END, NAMES, OPENER_OF, Token, Undeclared

_LEVEL_OF = {"CMPEXPR": CMP, "ADDEXPR": ADD, "MULEXPR": MUL, "BINARYEXPR": BINARY, "PREFIXEXPR": PREFIX}
MAX_EXPECTED = 8


def word_of(p: ParserState) -> str:
    """The next token as a pattern's word. A name with an escape in it is no word."""
    token = p.token
    if token.kind in NAMES and "\\" in p.source[token.start : token.end]:
        return ANY
    return token.text


def apply_rule(p: ParserState, kind: str, mode: Mode, by_word: bool = True) -> Node | None:
    """Match a rule of a class, or return None if none starts here."""
    root = p.grammar.classes.get(kind)
    return _Match(p, root, mode).run(by_word) if root else None


def apply_infix(p: ParserState, lowest: int, highest: int, mode: Mode) -> int:
    """Match a rule that starts with the operand just read, and return its precedence or 0.

    Smile reads the rest of such a rule and then drops its expansion.
    """
    for level in p.grammar.infix:
        if lowest <= level <= highest:
            state = p.grammar.classes[HOOKS[level]].slots[OPERAND_OF[HOOKS[level]]]
            if _Match(p, state, mode).run(by_word=False) is not None:
                return level
    return 0


class _Match:
    def __init__(self, p: ParserState, state: PatternState, mode: Mode) -> None:
        self.p = p
        self.state = state
        self.mode = mode
        self.first = p.token
        self.use = Use(p.token.start, state.origin)
        self.values: list[Value] = []
        self.openers: list[Token] = []

    def run(self, by_word: bool) -> Node | None:
        p, use = self.p, self.use
        p.deeper()
        failed = False
        while not failed:
            table = self.state.words if by_word and not use.steps else p.grammar.transitions(self.state)
            if isinstance(table, str):
                words = "anything" if table == ANY else quoted(table)
                self._fail(
                    f"The rules are ambiguous here: more than one can go on with {words}.",
                    SYNTAX_RULE_CONFLICT,
                )
                failed = True
            elif state := table.get(word_of(p)) or table.get(ANY):
                failed = not self._step(state)
            else:
                break
        p.depth -= 1
        if not use.steps:
            return None
        rule = self.state.rule
        if rule is None and not failed:
            self._fail_incomplete()
        for opener in reversed(self.openers):
            p.close(opener)
        use.rule, use.end = rule or self.state.origin, p.end
        if rule and rule.broken:
            p.panic(self.first)
        elif rule and not failed:
            names = [item.name for item in rule.pattern if isinstance(item, Slot)]
            values = dict(reversed(list(zip(names, self.values, strict=False))))
            slots = (span for span, state in use.steps if state.slot)
            spans = dict(zip(names, slots, strict=False))
            use.expansion = expand(p, rule, values, self.first, spans)
        if p.trace is not None:
            p.trace.uses.append(use)
            p.trace.open_ends.update([p.end] if self.state.slot else [])
        return use.expansion or MISSING

    def _step(self, state: PatternState) -> bool:
        p = self.p
        self.state, start = state, p.token.start
        matched = True
        if state.slot is None:
            self._word()
        else:
            outer, p.follow = p.follow, p.grammar.follow(state)
            matched = self._slot(state.slot)
            p.follow = outer
        self.use.steps.append((Span(min(start, p.end), p.end), state))
        return matched

    def _word(self) -> None:
        p, token = self.p, self.p.token
        self.use.words.append(token)
        if token.kind in OPENER_OF and self.openers:
            p.close(self.openers.pop())
            return
        p.advance()
        if token.kind in CLOSER_OF:
            self.openers.append(token)
        elif token.kind in NAMES:
            declaration = p.visible[token.text]
            p.mark(token, "terminal", declaration if declaration and declaration.kind == KEYWORD else None)

    def _slot(self, slot: Slot) -> bool:
        p = self.p
        before, start = p.expanded, p.token.start
        items: list[Node] = []
        repeats, matched = slot.repeat in ("*", "+"), 0
        while (not matched and slot.repeat in ("", "+")) or word_of(p) not in p.follow:
            position = p.end
            # Between a rule's own brackets, the items of a list line up as statements do.
            if p.trace is not None and repeats and self.openers:
                p.trace.starts.add(p.token.start)
            found, node = self._item(slot.kind)
            if not found:
                if slot.repeat in ("", "+") or (matched and slot.separator):
                    self._fail_expecting([_describe(p, slot.kind)])
                    return False
                break
            matched += 1
            items += [] if node is None else [node]
            if not repeats or p.end == position or (slot.separator and not p.take(slot.separator)):
                break
        if repeats or items or not matched:
            value = Form(items, start, p.end) if repeats else items[0] if items else NULL
            self.values.append((value, p.expanded - before))
        return True

    def _item(self, kind: str) -> tuple[bool, Node | None]:
        p, mode = self.p, self.mode
        if kind == "STMT":
            return True, p.statement(Mode(mode & ~LINES))
        if kind == "EXPR":
            return True, p.assignment(mode)
        if kind in _LEVEL_OF:
            return True, p.expression(_LEVEL_OF[kind], mode)
        if kind == "TERM":
            return True, p.term(mode)
        if kind != "NAME":
            node = apply_rule(p, kind, mode, by_word=False)
            return node is not None, node
        if p.token.kind not in NAMES:
            return False, None
        name = p.advance()
        if (declaration := p.visible[name.text]) and declaration.kind != KEYWORD:
            p.use(name, declaration)
        else:
            p.mark(name, "symbol")
            name = Undeclared.of(name)
        return True, name

    def _fail(self, message: str, lint_rule: Rule = INCOMPLETE_SYNTAX, blames_rule: bool = False) -> None:
        p = self.p
        token = p.here()
        if token.first and token.text and self.use.steps and token.indent <= self.first.indent:
            token = Token.make(END, "", p.end - 1, p.end)  # the next statement is not to blame
        if token.text or token.kind == END:
            pending = p.diagnostic(token, lint_rule, message)
            suspects = (p.suspect,) if p.suspect and not blames_rule else ()
            p.report(pending._replace(rule=self.state.origin, blames_rule=blames_rule, suspects=suspects))
        else:
            p.error(token, message, lint_rule)

    def _fail_expecting(self, choices: list[str]) -> None:
        if len(choices) > MAX_EXPECTED:
            choices[MAX_EXPECTED:] = ["another word"]
        rule = quoted(self.state.origin.label, 60)
        self._fail(f"The rule {rule} expects {listed(choices)} next, but found {self.p.found()}.")

    def _fail_incomplete(self) -> None:
        p, state = self.p, self.state
        if p.grammar.transitions(state):
            self._fail_expecting([*map(quoted, state.words), *(_describe(p, kind) for kind in state.slots)])
        else:
            classes = listed([quoted(kind) for kind in state.slots])
            message = f"This rule cannot be completed: no rule of the class {classes} is in force."
            known = BUILT_IN | p.grammar.classes.keys()
            if similar := next(filter(None, (nearest(kind, known) for kind in state.slots)), None):
                message += f" Did you mean {quoted(similar)}?"
            self._fail(message, INVALID_SYNTAX_RULE, blames_rule=True)


def _describe(p: ParserState, kind: str) -> str:
    words = sorted(p.grammar.first(kind) - {ANY})[:MAX_EXPECTED]
    return f"a {quoted(kind)}" + (f" ({listed([quoted(word) for word in words])})" if words else "")
