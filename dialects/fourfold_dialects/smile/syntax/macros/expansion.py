"""Matching syntax rules against the tokens."""

from fourfold_dialects.core.diagnostics import Span, listed, quoted
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.syntax.grammar.state import LINES, Reader
from fourfold_dialects.smile.syntax.macros.rule_table import (
    ADD,
    ANY,
    BINARY,
    BUILT_IN,
    CMP,
    HOOKS,
    MUL,
    OPERAND_OF,
    PREFIX,
    Slot,
    State,
)
from fourfold_dialects.smile.syntax.macros.templates import Value, expand
from fourfold_dialects.smile.syntax.parse_trace import Use
from fourfold_dialects.smile.syntax.scopes import KEYWORD
from fourfold_dialects.smile.syntax.sexpr import MISSING, NULL, Form, Node
from fourfold_dialects.smile.syntax.tokens import CLOSER_OF, END, NAMES, OPENER_OF, Token

_LEVEL_OF = {"CMPEXPR": CMP, "ADDEXPR": ADD, "MULEXPR": MUL, "BINARYEXPR": BINARY, "PREFIXEXPR": PREFIX}
_MOST_EXPECTED = 8


def word_of(reader: Reader) -> str:
    """The next token as a pattern's word. A name with an escape in it is no word."""
    token = reader.token
    if token.kind in NAMES and "\\" in reader.source[token.start : token.end]:
        return ANY
    return token.text


def apply_rule(reader: Reader, kind: str, mode: int, by_word: bool = True) -> Node | None:
    """Match a rule of a class, or return None if none starts here."""
    root = reader.grammar.classes.get(kind)
    return _Match(reader, root, mode).run(by_word) if root else None


def apply_infix(reader: Reader, lowest: int, highest: int, mode: int) -> int:
    """Match a rule that starts with the operand just read, and return its precedence or 0.

    Smile reads the rest of such a rule and then drops its expansion.
    """
    for level in reader.grammar.infix:
        if lowest <= level <= highest:
            state = reader.grammar.classes[HOOKS[level]].slots[OPERAND_OF[HOOKS[level]]]
            if _Match(reader, state, mode).run(by_word=False) is not None:
                return level
    return 0


class _Match:
    def __init__(self, reader: Reader, state: State, mode: int) -> None:
        self.reader = reader
        self.state = state
        self.mode = mode
        self.first = reader.token
        self.use = Use(reader.token.start, state.origin)
        self.values: list[Value] = []
        self.openers: list[Token] = []

    def run(self, by_word: bool) -> Node | None:
        reader, use = self.reader, self.use
        reader.deeper()
        failed = False
        while not failed:
            table = self.state.words if by_word and not use.steps else reader.grammar.transitions(self.state)
            if isinstance(table, str):
                words = "anything" if table == ANY else quoted(table)
                self._fail(
                    f"The rules are ambiguous here: more than one can go on with {words}.",
                    "syntax-rule-conflict",
                )
                failed = True
            elif state := table.get(word_of(reader)) or table.get(ANY):
                failed = not self._step(state)
            else:
                break
        reader.depth -= 1
        if not use.steps:
            return None
        rule = self.state.rule
        if rule is None and not failed:
            self._fail_incomplete()
        for opener in reversed(self.openers):
            reader.close(opener)
        use.rule, use.end = rule or self.state.origin, reader.end
        if rule and rule.broken:
            reader.muted = True
        elif rule and not failed:
            names = [item.name for item in rule.pattern if isinstance(item, Slot)]
            values = dict(reversed(list(zip(names, self.values, strict=False))))
            slots = (span for span, state in use.steps if state.slot)
            spans = dict(zip(names, slots, strict=False))
            use.expansion = expand(reader, rule, values, self.first, spans)
        if reader.record is not None:
            reader.record.uses.append(use)
        return use.expansion or MISSING

    def _step(self, state: State) -> bool:
        reader = self.reader
        self.state, start = state, reader.token.start
        matched = True
        if state.slot is None:
            self._word()
        else:
            outer, reader.follow = reader.follow, reader.grammar.follow(state)
            matched = self._slot(state.slot)
            reader.follow = outer
        self.use.steps.append((Span(min(start, reader.end), reader.end), state))
        return matched

    def _word(self) -> None:
        reader, token = self.reader, self.reader.token
        self.use.words.append(token)
        if token.kind in OPENER_OF and self.openers:
            reader.close(self.openers.pop())
            return
        reader.advance()
        if token.kind in CLOSER_OF:
            self.openers.append(token)
        elif token.kind in NAMES:
            declaration = reader.visible[token.text]
            reader.mark(
                token, "terminal", declaration if declaration and declaration.kind == KEYWORD else None
            )
            if reader.record is not None and token.first and len(self.use.words) == 1:
                reader.record.starts.add(token.start)

    def _slot(self, slot: Slot) -> bool:
        reader = self.reader
        before, start = reader.expanded, reader.token.start
        items: list[Node] = []
        repeats, matched = slot.repeat in ("*", "+"), 0
        while (not matched and slot.repeat in ("", "+")) or word_of(reader) not in reader.follow:
            position = reader.end
            found, node = self._item(slot.kind)
            if not found:
                if slot.repeat in ("", "+") or (matched and slot.separator):
                    self._fail_expecting([_describe(reader, slot.kind)])
                    return False
                break
            matched += 1
            items += [] if node is None else [node]
            if not repeats or reader.end == position or (slot.separator and not reader.take(slot.separator)):
                break
        if repeats or items or not matched:
            value = Form(items, start, reader.end) if repeats else items[0] if items else NULL
            self.values.append((value, reader.expanded - before))
        return True

    def _item(self, kind: str) -> tuple[bool, Node | None]:
        reader, mode = self.reader, self.mode
        if kind == "STMT":
            return True, reader.statement(mode & ~LINES)
        if kind == "EXPR":
            return True, reader.assignment(mode)
        if kind in _LEVEL_OF:
            return True, reader.expression(_LEVEL_OF[kind], mode)
        if kind == "TERM":
            return True, reader.term(mode)
        if kind != "NAME":
            node = apply_rule(reader, kind, mode, by_word=False)
            return node is not None, node
        if reader.token.kind not in NAMES:
            return False, None
        name = reader.advance()
        if (declaration := reader.visible[name.text]) and declaration.kind != KEYWORD:
            reader.use(name, declaration)
        else:
            reader.mark(name, "symbol")
        return True, name

    def _fail(self, message: str, code: str = "incomplete-syntax", blames_rule: bool = False) -> None:
        reader = self.reader
        token = reader.here()
        if token.first and token.text and self.use.steps and token.indent <= self.first.indent:
            token = Token(END, "", reader.end - 1, reader.end, False, 0)  # the next statement is not to blame
        if token.text or token.kind == END:
            problem = reader.problem(token, code, message)
            suspects = (reader.suspect,) if reader.suspect and not blames_rule else ()
            reader.report(
                problem._replace(rule=self.state.origin, blames_rule=blames_rule, suspects=suspects)
            )
        else:
            reader.error(token, message, code)

    def _fail_expecting(self, choices: list[str]) -> None:
        if len(choices) > _MOST_EXPECTED:
            choices[_MOST_EXPECTED:] = ["another word"]
        rule = quoted(self.state.origin.label, 60)
        self._fail(f"The rule {rule} expects {listed(choices)} next, but found {self.reader.found()}.")

    def _fail_incomplete(self) -> None:
        reader, state = self.reader, self.state
        if reader.grammar.transitions(state):
            self._fail_expecting(
                [*map(quoted, state.words), *(_describe(reader, kind) for kind in state.slots)]
            )
        else:
            classes = listed([quoted(kind) for kind in state.slots])
            message = f"This rule cannot be completed: no rule of the class {classes} is in force."
            known = BUILT_IN | reader.grammar.classes.keys()
            if similar := next(filter(None, (nearest(kind, known) for kind in state.slots)), None):
                message += f" Did you mean {quoted(similar)}?"
            self._fail(message, "invalid-syntax-rule", blames_rule=True)


def _describe(reader: Reader, kind: str) -> str:
    words = sorted(reader.grammar.first(kind) - {ANY})[:_MOST_EXPECTED]
    return f"a {quoted(kind)}" + (f" ({listed([quoted(word) for word in words])})" if words else "")
