"""The commands that make, change and remove variables and procs."""

from collections.abc import Sequence

from fourfold_dialects.cwal.syntax.ir import (
    DeclarationKind,
    Declare,
    Function,
    Member,
    Mode,
    Node,
    Store,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import CODE, DATA, KEYWORD, NEW_NAME, TARGET
from fourfold_dialects.whcl.syntax.grammar.arguments import Invocation
from fourfold_dialects.whcl.syntax.grammar.literals import Containers
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    BUILTIN,
    CONSTANT,
    FLAG,
    NAME,
    STRING,
    VARIABLE,
    WITH,
    Word,
    without_newlines,
)


class Declarations(Containers):
    __slots__ = ()

    def declare(
        self, name: Word, kind: DeclarationKind, visible_from: int, value: Value | None, head: int
    ) -> Declare:
        dollar = name.text[0] == "$"
        declaration = Declare(
            name.text[dollar:], name.start + dollar, name.end, kind, visible_from, value, head
        )
        self.nodes.append(declaration)
        self.declared += 1
        return declaration

    def read_decl(self, call: Invocation) -> Value | None:
        name, rest = call.arguments[0], call.arguments[1:]
        kind: DeclarationKind = "constant" if call.flags or call.name == "const" else "variable"
        if name.kind is BRACES:
            self._declare_pairs(call, name, kind)
            return None
        if name.keys and name.kind is NAME:
            message = f"`{call.name}` ignores the keys after a name. To make a property, write `set`."
            self.fault(name, message, "ignored-words", severity="warning")
        elif name.kind is not NAME:
            self.expect(call.name, name, NEW_NAME)
            if name.kind is not VARIABLE:
                self.skim(call.arguments)
                self.excuse([call.head, *call.arguments], call.end)
                return None
        elif not rest and "-const" in call.flags:
            self.fault(name, "A constant needs a value.", "wrong-argument-count")
        value = self.tail(rest, call.name) if rest else None
        if name.kind is NAME or (name.kind is VARIABLE and not name.keys):
            self.declare(name, kind, call.end, value, call.head.start)
        return value

    def _declare_pairs(self, call: Invocation, block: Word, kind: DeclarationKind) -> None:
        if len(call.arguments) > 1:
            self.fault(
                call.arguments[1], f"Nothing may follow the block of `{call.name}`.", "wrong-argument-count"
            )
        elif kind == "constant":
            self.fault(block, "Constants must be declared one at a time.", "wrong-argument-count")
        words, is_sound = self.pairs_in(block), True
        for name, word in zip(words[::2], words[1::2], strict=False):
            value = self.value(word)
            if name.kind is NAME and not name.keys:
                self.declare(name, kind, word.stop, value, name.start)
            elif is_sound and name.kind is not BUILTIN and name.kind is not CONSTANT:
                is_sound = self.expect(call.name, name, NEW_NAME)
        if is_sound and len(words) % 2:
            self.lacks_value(words)

    def target(self, name: str, word: Word, mode: Mode) -> Use | Member | None:
        """The variable or property that a command works on."""
        if word.keys or word.kind is WITH:
            member = self.value(word)
            return member if type(member) is Member else None
        if word.kind is NAME:
            use = Use(word.text, word.start, word.end, mode)
        elif word.kind is STRING and name == "set" and len(word.text) > 1:
            use = Use(word.text[1:-1], word.start + 1, word.end - 1, mode)
        else:
            self.expect(name, word, TARGET)
            self.skim([word])
            return None
        self.nodes.append(use)
        return use

    def read_set(self, call: Invocation) -> Value | None:
        word = call.arguments[0]
        target = self.target("set", word, "write")
        if "-const" in call.flags and type(target) is Use:
            self.fault(word, "`set -const` is for properties. A constant variable is made with `const`.")
        value = self.tail(call.arguments[1:], "set")
        if value is not None or type(target) is Member:
            self.nodes.append(Store(call.head.start, call.end, target, value))
        return value

    def read_step(self, call: Invocation) -> None:
        self.target(call.name, call.arguments[0], "update")
        for amount in call.arguments[1:]:
            self.value(amount)

    def read_unset(self, call: Invocation) -> None:
        for word in call.arguments:
            self.target("unset", word, "unset")
        self.declared += 1

    def read_alias(self, call: Invocation) -> Value | None:
        original, *rest = call.arguments
        target = self.target("alias", original, "read")
        if rest:
            self.escape(rest[0], self.tail(rest, "alias"))
        return target

    def read_proc(self, call: Invocation) -> Value | None:
        words = list(call.arguments)
        name = words.pop(0) if words[0].kind is not BRACES else None
        is_global, is_anonymous = self._placement(call, name)
        is_named = name is not None and self.expect("proc", name, NEW_NAME)
        function = None
        if len(words) < 2:
            message = (
                "`proc` needs a `{…}` of parameters and then a `{…}` of commands, both opened on its line."
            )
            self.fault(call.head, message, "wrong-argument-count")
            for word in words:
                word.role = DATA
        elif words[0].kind is words[1].kind is BRACES or (
            (is_named or name is None) and self._has_blocks(words)
        ):
            function = self._function(call, name if is_named else None, words)
        if name is not None and not is_named:
            self.excuse([call.head, *call.arguments], call.end)
        elif name is not None and not is_anonymous:
            self.declare(name, "variable", call.end, function, call.head.start).is_global = is_global
        return function

    def _placement(self, call: Invocation, name: Word | None) -> tuple[bool, bool]:
        """Whether a proc is declared in the global scope, and whether it is declared nowhere."""
        is_global, is_anonymous = False, call.is_nested
        for flag in call.flags:
            is_global = flag == "-global" or (is_global and flag != "-local")
            is_anonymous = flag == "-anon" or (is_anonymous and flag != "-local")
        if is_global and is_anonymous:
            reason = "`-anon`" if "-anon" in call.flags else "a proc that is another command's argument"
            self.fault(call.head, f"`-global` does not go with {reason}.")
        elif name is None and not is_anonymous:
            self.fault(call.head, "A proc that is declared needs a name. Give it one, or write `proc -anon`.")
        return is_global, is_anonymous and not is_global

    def _has_blocks(self, words: Sequence[Word]) -> bool:
        if words[0].kind is not BRACES:
            message = f"The parameters of a proc stand in `{{…}}`, but found {self.spelling(words[0])}."
            self.fault(words[0], message)
            return False
        return self.expect("proc", words[1], CODE)

    def _function(self, call: Invocation, name: Word | None, words: Sequence[Word]) -> Function:
        start, listed, block = call.head.start, words[0], words[1]
        captures = self._using(words[2:], start) if len(words) > 2 else []
        outside = self.nodes, self.declared, self.in_loop, self.withs
        nodes: list[Node] = []
        if name is not None:
            nodes.append(own_name := Declare(name.text, name.start, name.end, "self", start, head=start))
        nodes += captures
        nodes.append(Declare("argv", listed.start, listed.start, "implicit", start, replaces=True))
        if call.is_nested:
            nodes += self.guards(["_"], start)  # the regex module hands its callbacks the match in `_`
        self.nodes, self.in_loop, self.withs = nodes, False, 0
        listed.role = DATA
        parameters = self._parameters(listed) if listed.inner else []
        nodes.append(self.body(block))
        self.nodes, self.declared, self.in_loop, self.withs = outside
        function = Function(start, call.end, nodes, parameters, listed.end, "-xsym" not in call.flags)
        if name is not None:
            own_name.value = function
        self.nodes.append(function)
        return function

    def _parameters(self, listed: Word) -> list[Declare]:
        parameters: list[Declare] = []
        for word in without_newlines(listed.inner):
            if word.kind is FLAG and not parameters:
                continue
            name, default = word, None
            if word.kind is BRACES:
                word.role = DATA
                parts = without_newlines(word.inner)
                if not parts:
                    self.fault(word, "A parameter in `{…}` needs a name, and may have a default after it.")
                    continue
                if len(parts) > 2:
                    self.fault(
                        parts[2],
                        "A parameter's default is one word. Put a call in `[…]`, and a sum in `(…)`.",
                    )
                name, default = parts[0], self.value(parts[1]) if len(parts) > 1 else None
            if name.kind is NAME:
                parameters.append(
                    self.declare(
                        name, "parameter", word.end, default, name.start if name is word else word.start
                    )
                )
            else:
                self._bad_parameter(name)
        return parameters

    def _bad_parameter(self, word: Word) -> None:
        if word.kind is FLAG:
            self.fault(word, "A proc's flags must come before its other parameters.")
        elif word.text in ",;":
            self.fault(word, "Parameters are set apart by spaces alone.")
        else:
            self.expect("proc", word, NEW_NAME)

    def _using(self, words: Sequence[Word], start: int) -> list[Declare]:
        """The names that `using [-scope] {…}` binds. After `-using` they are only properties of `using`."""
        keyword, *rest = words
        if keyword.bare not in ("using", "-using"):
            self.fault(keyword, f"Only `using` may follow a proc's body, but found {self.spelling(keyword)}.")
            # It was likely meant, and the body should not be blamed for the names that it binds.
            is_code = any(word.text == "-scope" for word in words)
            return (
                self.captures(self.block_properties(words[-1], is_code), start)
                if words[-1].kind is BRACES
                else []
            )
        keyword.role = KEYWORD
        is_code = bool(rest) and rest[0].text == "-scope"
        rest = rest[is_code:]
        if not rest or rest[0].kind is not BRACES:
            self.fault(
                rest[0] if rest else keyword, "`using` takes names and values in `{…}`, as in `using {x $x}`."
            )
            return []
        if len(rest) > 1:
            self.fault(rest[1], "Nothing may follow the block of `using`.", "wrong-argument-count")
        properties = self.block_properties(rest[0], is_code)
        if keyword.kind is not FLAG:
            return self.captures(properties, start)
        for key in properties:
            self.escape(rest[0], key.value)
        return []
