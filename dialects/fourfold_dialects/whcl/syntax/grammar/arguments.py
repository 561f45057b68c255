"""Holds the arguments of a builtin command to its signature."""

from collections.abc import Collection, Sequence

from fourfold_dialects.whcl.syntax.command_table import (
    CODE,
    CONDITION,
    DATA,
    EXPRESSION,
    KEYWORD,
    NEW_NAME,
    TARGET,
    TEST,
    Command,
)
from fourfold_dialects.whcl.syntax.grammar.expressions import Expressions
from fourfold_dialects.whcl.syntax.tokens import BRACES, BRACKETS, EXPANSION, FLAG, NAME, PARENS, WITH, Word

_KINDS = {CODE: (BRACES,), TEST: (BRACES,), CONDITION: (BRACES, PARENS, BRACKETS), NEW_NAME: (NAME,)}


class Invocation:
    """A builtin command as it is written, with its flags set apart."""

    __slots__ = ("arguments", "command", "end", "flags", "head", "is_nested", "name")

    def __init__(self, name: str, command: Command, words: Sequence[Word], is_nested: bool) -> None:
        self.name = name
        self.command = command
        self.head = words[0]
        self.end = words[-1].stop
        self.arguments = words[1:]
        self.flags: Collection[str] = ()
        self.is_nested = is_nested


class Arguments(Expressions):
    __slots__ = ()

    def take_flags(self, name: str, words: Sequence[Word], known: Collection[str]) -> list[str]:
        """The flags that some arguments start with."""
        flags = []
        for word in words:
            if word.kind is not FLAG:
                break
            flags.append(word.text)
            if word.text not in known:
                from fourfold_dialects.whcl.syntax.grammar.parse_errors import unknown_flag

                message, fixes = unknown_flag(name, word, known)
                self.fault(word, message, "unknown-flag", *fixes)
        return flags

    def miscounted(self, call: Invocation) -> bool:
        """Report a wrong number of arguments. True if there are enough to go on with, after a trim."""
        from fourfold_dialects.whcl.syntax.grammar.parse_errors import wrong_count

        arguments, most = call.arguments, call.command.most
        if most is None or len(arguments) < most:
            self.fault(call.head, wrong_count(call.name, arguments, True), "wrong-argument-count")
            # The command may be half typed, and the editor should know what its blocks will be.
            for word, (_, role) in zip(arguments, call.command.align(len(arguments)), strict=True):
                word.role = EXPRESSION if role in (TEST, CONDITION) else role if role in (CODE, DATA) else ""
            return False
        if call.command.ignores_rest:
            return True
        self.fault(arguments[most], wrong_count(call.name, arguments, False), "wrong-argument-count")
        return False

    def fits(self, call: Invocation) -> bool:
        """Whether each argument is of a kind that its parameter allows. Reports the first that is not."""
        for word, parameter in zip(call.arguments, call.command.align(len(call.arguments)), strict=False):
            if parameter.role is KEYWORD:
                if word.text != parameter.label:
                    self.fault(word, f"Expected `{parameter.label}`, but found {self.spelling(word)}.")
                    break
                word.role = KEYWORD
            elif not self.expect(call.name, word, parameter.role):
                break
        else:
            return True
        self.skim(call.arguments)
        return False

    def expect(self, name: str, word: Word, role: str) -> bool:
        if role is TARGET:
            is_right = word.kind is NAME or word.kind is WITH or bool(word.keys)
        else:
            is_right = role not in _KINDS or (
                word.kind in _KINDS[role] and not (role is NEW_NAME and word.keys)
            )
        if not is_right:
            from fourfold_dialects.whcl.syntax.grammar.parse_errors import wrong_kind

            message, fixes = wrong_kind(name, word, self.spelling(word), role)
            self.fault(word, message, "syntax-error", *fixes)
        return is_right

    def skim(self, words: Sequence[Word]) -> None:
        """Keep the names in words whose part in their command is not known."""
        for word in words:
            if word.text == "#":
                break
            if word.kind is EXPANSION:
                self.expand(word)
            else:
                self.escape(word, self.value(word))
