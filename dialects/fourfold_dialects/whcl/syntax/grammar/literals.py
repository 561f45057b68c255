"""`object`, `array` and `new`, and the objects that `using` takes."""

from collections.abc import Sequence

from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    THIS,
    Call,
    Declare,
    Either,
    Member,
    Object,
    Property,
    Store,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import CALLEE, DATA, KEY
from fourfold_dialects.whcl.syntax.grammar import imports
from fourfold_dialects.whcl.syntax.grammar.arguments import Arguments, Invocation
from fourfold_dialects.whcl.syntax.grammar.calls import property_name
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    BRACKETS,
    BUILTIN,
    CONSTANT,
    EXPANSION,
    NAME,
    NUMBER,
    PARENS,
    SEMICOLON,
    STRING,
    VARIABLE,
    WITH,
    Word,
    constant_text,
    without_newlines,
)

_CONSTRUCTORS = frozenset({NAME, VARIABLE, CONSTANT, BRACKETS, PARENS, WITH})
_COMPUTED_KEYS = frozenset({BRACKETS, VARIABLE, PARENS})
_CONSTANT_KEYS = frozenset({NAME, CONSTANT, BUILTIN, NUMBER, STRING, BRACES})


class Containers(Arguments):
    __slots__ = ()

    def read_object(self, call: Invocation) -> Value | None:
        arguments, mark, declared = call.arguments, len(self.nodes), self.declared
        if arguments and arguments[0].kind is BRACES:
            if len(arguments) > 1:
                self.ignored(arguments[1], "the block of `object`")
            properties = self.block_properties(arguments[0], bool(call.flags))
        elif call.flags:
            self.fault(call.head, "With `-scope` or `-this`, `object` takes a `{…}` block of commands.")
            self.skim(arguments)
            return None
        else:
            properties = self._properties(arguments)
        return self._made(call, properties, mark, declared)

    def read_array(self, call: Invocation) -> Value | None:
        entries, mark, declared = call.arguments, len(self.nodes), self.declared
        if entries and entries[0].kind is PARENS:
            if len(entries) > 1:
                message = "If `array` starts with `(…)`, all its entries must stand in there."
                self.fault(entries[1], message, "wrong-argument-count")
                self.skim(entries[1:])
            entries[0].role, entries = DATA, entries[0].inner
        return self._made(call, self._entries(entries), mark, declared)

    def _made(self, call: Invocation, properties: list[Property], mark: int, declared: int) -> Object:
        if declared != self.declared:
            self.enclose(mark, call.head.end, call.end)
            self.declared = declared
        made = Object(call.head.start, call.end, properties)
        self.nodes.append(made)
        return made

    def block_properties(self, block: Word, is_code: bool) -> list[Property]:
        """The properties that a block lists or, if it is code, declares."""
        if not is_code:
            return self._properties(self.pairs_in(block))
        mark, declared, end = len(self.nodes), self.declared, block.inner_end
        self.inline(block)
        properties: dict[str, Property] = {}
        inside, self.nodes[mark:] = self.nodes[mark:], []
        readers: list[Use] = []
        for node in inside:
            self.nodes.append(node)
            if type(node) is Store and type(node.target) is Member and node.target.base is THIS:
                # With `-this`, a property of `this` is a variable too.
                self.nodes += self.guards([node.target.name or ANY], node.end)
            elif type(node) is Declare and node.kind != "guard" and not node.is_global:
                kept = Use(node.name, end, end, suppressed=True)
                readers.append(kept)
                name = property_name(node.name) or node.name
                properties[name] = Property(name, node.start, node.end, kept)
            elif type(node) is Use and node.mode == "unset":
                properties.pop(node.name, None)
        self.nodes += readers
        self.enclose(mark, block.start, block.end)
        self.declared = declared
        return list(properties.values())

    def pairs_in(self, block: Word) -> list[Word]:
        """The keys and values in a block. The interpreter stops reading at a `;`."""
        block.role = DATA
        words = without_newlines(block.inner)
        for index, word in enumerate(words):
            if word.kind is SEMICOLON:
                if rest := [later for later in words[index:] if later.kind is not SEMICOLON]:
                    self.ignored(rest[0], "a `;` among keys and values")
                return words[:index]
        return words

    def lacks_value(self, words: Sequence[Word]) -> None:
        message = (
            f"Keys and values must come in pairs, which leaves {self.spelling(words[-1])} without a value."
        )
        if any(word.kind is BUILTIN for word in words[1::2]):
            message += " A command among the values needs `[…]`."
        self.fault(words[-1], message)

    def _properties(self, words: Sequence[Word]) -> list[Property]:
        properties, is_sound = [], True
        for index in range(0, len(words), 2):
            key, name = words[index], None
            if key.kind in _COMPUTED_KEYS:
                self.value(key)
            elif key.kind in _CONSTANT_KEYS and not (key.keys and key.kind in (NAME, CONSTANT)):
                key.role = KEY
                name = key.text if key.kind is CONSTANT else property_name(constant_text(key, self.text))
            elif is_sound:
                is_sound = False
                advice = " Keys and values stand side by side, with nothing between them."
                self.fault(key, f"{self.spelling(key)} cannot be a key.{advice if key.text in ':,=' else ''}")
            value = self._entry(words[index + 1]) if index + 1 < len(words) else None
            if name is None:
                self.escape(key, value)
            else:
                quote = key.kind is STRING or key.kind is BRACES
                properties.append(
                    Property(name, key.start + quote, max(key.end - quote, key.start + quote), value)
                )
        if is_sound and len(words) % 2:
            self.lacks_value(words)
        return properties

    def _entries(self, words: Sequence[Word]) -> list[Property]:
        entries = []
        for index, word in enumerate(words):
            if word.kind is EXPANSION:
                self.expand(word)
            elif (value := self._entry(word)) is not None:
                entries.append(Property(str(index), word.start, word.start, value))
        return entries

    def _entry(self, word: Word) -> Value | None:
        """In an object or an array, `{…}` is another object and `(…)` another array."""
        if word.kind is BRACES:
            properties = self.block_properties(word, False)
        elif word.kind is PARENS:
            word.role = DATA
            properties = self._entries(word.inner)
        else:
            return self.value(word)
        made = Object(word.start, word.end, properties)
        self.nodes.append(made)
        return made

    def read_new(self, call: Invocation) -> Value | None:
        head, *rest = call.arguments
        after = rest.pop() if "-post" in call.flags and rest and rest[-1].kind is BRACES else None
        if head.kind not in _CONSTRUCTORS and not head.keys:
            self.fault(head, f"`new` takes a proc or a class, but found {self.spelling(head)}.")
        head.role = CALLEE
        maker = self.members(head, head.keys)
        values, starts = self.arguments(rest)
        end = (rest[-1] if rest else head).stop
        script = imports.script_file(call.arguments, self.text)
        if script is not None:
            self.nodes.append(script)
        made = None if maker is None else self._construct(maker, call.head.start, end, values, starts)
        for word, value in zip(rest, values if maker is None else (), strict=False):
            self.escape(word, value)
        if after is not None:
            self.scoped_body(after)
        return made

    def _construct(
        self, maker: Value, start: int, end: int, values: list[Value | None], starts: list[int]
    ) -> Value:
        """A proc lends its prototype to what it constructs; an object with `__new` is the prototype."""
        constructor = Either([maker, Member(maker, "__new", start, start)])
        call = Call(start, end, constructor, values, starts)
        prototype = Either([maker, Member(maker, "prototype", start, start)])
        instance = Object(start, end, [Property("prototype", start, start, prototype)])
        self.nodes += (call, instance)
        return Either([call, instance])
