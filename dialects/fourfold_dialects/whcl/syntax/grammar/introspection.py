"""The commands that only read their arguments: `info`, `pragma`, `expr`, `echo` and their kin."""

import re
from collections.abc import Collection

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.cwal.syntax.ir import Use, Value
from fourfold_dialects.whcl.syntax.command_table import NEW_NAME, PRAGMAS, QUESTIONS, SUBCOMMAND, VALUE
from fourfold_dialects.whcl.syntax.grammar.arguments import Invocation
from fourfold_dialects.whcl.syntax.grammar.control import Control
from fourfold_dialects.whcl.syntax.lexer import IDENTIFIER
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    BRACKETS,
    EXPANSION,
    NAME,
    OPERATOR,
    STRING,
    VARIABLE,
    Word,
)


class Queries(Control):
    __slots__ = ()

    def _is_subcommand(self, name: str, word: Word, known: Collection[str]) -> bool:
        if word.text in known and not word.keys:
            word.role = SUBCOMMAND
            return True
        from fourfold_dialects.whcl.syntax.grammar.parse_errors import unknown_subcommand

        message, fixes = unknown_subcommand(name, word, self.spelling(word), known)
        self.fault(word, message, "unknown-subcommand", *fixes)
        return False

    def read_info(self, call: Invocation) -> None:
        question, *subjects = call.arguments
        takes = QUESTIONS[question.text] if self._is_subcommand("info", question, QUESTIONS) else None
        if takes is None and subjects and subjects[0].kind is NAME:
            self.probes.append((subjects[0].text, True))  # `info exists x` was meant as a guard
        if takes is None or takes is VALUE:
            for subject in subjects:
                self.value(subject)
        elif subjects and self.expect(f"info {question.text}", subjects[0], NEW_NAME):
            name = subjects[0]
            self.nodes.append(Use(name.text, name.start, name.end, "probe"))
            self.probes.append((name.text, True))
        if takes is not None and not subjects:
            self.fault(question, f"`info {question.text}` needs {takes} after it.", "wrong-argument-count")

    def read_pragma(self, call: Invocation) -> None:
        subcommand, *rest = call.arguments
        if not self._is_subcommand("pragma", subcommand, PRAGMAS):
            return
        name, (flags, most) = f"pragma {subcommand.text}", PRAGMAS[subcommand.text]
        rest = rest[len(self.take_flags(name, rest, flags)) :]
        if len(rest) > most:
            self.fault(rest[most], f"`{name}` has too many arguments.", "wrong-argument-count")
        if subcommand.text == "__debug":
            self.skim(rest)

    def read_expr(self, call: Invocation) -> Value | None:
        block, *rest = call.arguments
        looks_like_one = any(word.kind in (OPERATOR, VARIABLE, BRACKETS) for word in block.inner)
        if not rest and block.kind is BRACES and looks_like_one:
            message = "Unlike in Tcl, `expr {…}` gives the text between the braces, as a string. Write `(…)`."
            self.fault(block, message, "braces-make-a-string", self.as_parentheses(block), severity="warning")
            self._mention_variables(block)
        return self.expression(call.arguments)

    def _mention_variables(self, group: Word) -> None:
        for word in group.inner:
            if word.kind is VARIABLE:
                self.nodes.append(Use(word.bare, word.start + 1, word.end, suppressed=True))
            self._mention_variables(word)

    def read_echo(self, call: Invocation) -> None:
        for word in call.arguments:
            if word.kind is EXPANSION:
                self.expand(word)
                continue
            self.value(word)
            if word.kind is STRING and "$" in word.text and word.text[0] == '"' and not word.keys:
                self._check_substitution(word)

    def _check_substitution(self, string: Word) -> None:
        if variable := re.search(rf"(?<![0-9\\])\${IDENTIFIER}", string.text):
            message = (
                f"whcl substitutes nothing in a string, so this prints {quoted(variable[0])} as it stands. "
                "Make the variable an argument of its own."
            )
            self.fault(string, message, "no-substitution", severity="hint")

    def read_values(self, call: Invocation) -> None:
        for word in call.arguments:
            self.value(word)

    def read_exception(self, call: Invocation) -> None:
        words = call.arguments
        if len(words) > 1:
            self.value(words[0])
        self.escape(call.head, self.tail(words[len(words) > 1 :], "exception"))

    def read_define(self, call: Invocation) -> None:
        self.fault(call.head, "`define` is reserved, but not implemented by whcl. Write `const`.")
        self.skim(call.arguments)
