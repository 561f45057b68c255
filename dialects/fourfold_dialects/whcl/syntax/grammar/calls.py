"""Words as values, and calls of everything that is not a builtin command."""

from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    THIS,
    Call,
    Declare,
    Import,
    ImportSymbols,
    Member,
    Object,
    Property,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import CALLEE, EXPRESSION
from fourfold_dialects.whcl.syntax.grammar import imports
from fourfold_dialects.whcl.syntax.grammar.state import Cursor
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    BRACKETS,
    CONSTANT,
    EXPANSION,
    FLAG,
    NAME,
    NEWLINE,
    NUMBER,
    OPERATOR,
    PARENS,
    STRING,
    VARIABLE,
    WITH,
    Word,
    constant_text,
    key_name,
    path_of,
)

# Values are followed through this many keys.
_LONGEST_PATH = 20
_SIMPLE = frozenset({NUMBER, STRING, BRACES, FLAG, OPERATOR, NAME})
_ASSIGNS_WITH = {"=": "set", "+=": "incr", "++": "incr", "-=": "decr"}
_NEVER_CALLABLE = frozenset({"true", "false", "null", "undefined"})


def property_name(key: str | None) -> str | None:
    """The solver knows a prototype by the name that s2 gives it."""
    return "prototype" if key == "__prototype" else key


class Values(Cursor):
    __slots__ = ()

    def value(self, word: Word) -> Value | None:
        if word.keys:
            return self.members(word, word.keys)
        kind = word.kind
        if kind is VARIABLE:
            use = Use(word.text[1:], word.start + 1, word.end)
            self.nodes.append(use)
            return use
        return None if kind in _SIMPLE else self._base(word)

    def _base(self, word: Word) -> Value | None:
        """A word without its keys, where a bare name means a variable."""
        kind = word.kind
        if kind is BRACKETS:
            return self.command(word.inner, True) if word.inner else None
        if kind is PARENS:
            word.role = EXPRESSION
            return self.expression(word.inner)
        if kind is NAME or kind is VARIABLE:
            return self.use(word)
        if kind is CONSTANT:
            return THIS if word.bare == "this" else None
        if kind is WITH:
            self._check_with(word)
            return self._member(None, word)
        if kind is EXPANSION:
            message = "`@` expands only among the arguments of a proc, `echo`, `array` or `new`."
            self.fault(word, message)
            self.expand(word)
        return None

    def members(self, word: Word, keys: Sequence[Word]) -> Value | None:
        found = self._base(word)
        for count, key in enumerate(keys):
            found = self._member(found if count < _LONGEST_PATH else None, key)
        return found

    def _member(self, owner: Value | None, key: Word) -> Member:
        inner = key.inner
        if len(inner) > 1:
            surplus = inner[0] if inner[0].kind is NEWLINE else inner[1]
            if surplus.kind is NEWLINE:
                self.fault(key, "A key in `[…]` must stand on one line with its brackets.")
            else:
                message = "A `[…]` that touches a word holds one key. For a call, put a space before the `[`."
                self.fault(surplus, message)
        for word in inner:
            self.value(word)
        name = key_name(key, self.text)
        if name is None:
            return Member(owner, None, key.start, key.start)
        quote = inner[0].kind is STRING or inner[0].kind is BRACES
        return Member(owner, property_name(name), inner[0].start + quote, inner[0].end - quote)

    def _check_with(self, word: Word) -> None:
        if not self.withs:
            message = (
                "With nothing before it, `.` means a property of `with`, but no `with` is around it here."
            )
            self.fault(word, message + " A key must touch what it belongs to.")
        elif len(word.text) > self.withs:
            count = len(word.text)
            self.fault(word, f"{count} dots reach through {count} `with` blocks, but here there are fewer.")

    def expand(self, word: Word) -> None:
        inner = word.inner[0]
        if inner.kind is BRACES:
            in_loop, self.in_loop = self.in_loop, False
            self.scoped_body(inner)
            self.in_loop = in_loop
        else:
            self.escape(word, self.members(inner, inner.keys))

    def arguments(self, words: Sequence[Word]) -> tuple[list[Value | None], list[int]]:
        """The values that line up with a proc's parameters, and where each starts."""
        values: list[Value | None] = []
        starts: list[int] = []
        is_aligned = True
        for word in words:
            if word.kind is EXPANSION:
                self.expand(word)
                is_aligned = False
            elif not is_aligned:
                self.escape(word, self.value(word))
            elif starts or word.kind is not FLAG:
                values.append(self.value(word))
                starts.append(word.start)
        return values, starts

    def call(self, words: Sequence[Word]) -> Value | None:
        head, rest = words[0], words[1:]
        kind, keys = head.kind, head.keys
        method = key_name(keys[-1], self.text) if keys else None
        if method in ("call", "apply", "import-symbols"):
            return self._call_on_function(head, method, rest)
        if not keys and kind is not NAME and kind is not VARIABLE and not self._is_callable(head):
            self.excuse(words, words[-1].stop)
            return None
        head.role = CALLEE
        if rest and rest[0].kind is OPERATOR:
            self._check_assignment(head, rest)
        callee = self.members(head, keys)
        mark, declared = len(self.nodes), self.declared
        values, starts = self.arguments(rest)
        end = words[-1].stop
        if kind is CONSTANT and (loaded := self._require(head, rest, values)):
            return loaded
        call = Call(head.start, end, callee, values, starts)
        self.nodes.append(call)
        if rest and rest[0].kind is NAME and not rest[0].keys and callee is not None:
            # `table get key` calls a method unless `table` is a proc, so both calls stand.
            member = Member(callee, rest[0].text, rest[0].start, rest[0].end)
            self.nodes.append(Call(head.start, end, member, values[1:], starts[1:]))
        if declared != self.declared:
            self.enclose(mark, head.stop, end)
        return call

    def _check_assignment(self, head: Word, rest: Sequence[Word]) -> None:
        """`x = 1` and `x++` are calls. The document drops the finding where `x` can be called."""
        operator = rest[0].text
        is_step = len(rest) == 1 and rest[0].start == head.stop
        if operator in _ASSIGNS_WITH and (is_step if operator == "++" else len(rest) > 1):
            command, target = _ASSIGNS_WITH[operator], self.text[head.start : head.stop].removeprefix("$")
            if "{" in target:
                return  # the block may change
            message = (
                f"This calls {quoted(target)}, since whcl has no `{operator}`. "
                f"Write {quoted(f'{command} {target}' + ' …' * (len(rest) > 1), 80)}."
            )
            fix = Fix(f"Write `{command}`", (Edit(head.start, rest[0].end, f"{command} {target}"),))
            fixes = (fix,) if len(rest) <= 2 else ()
            self.fault(head, message, "assignment-operator", *fixes, severity="warning")

    def _is_callable(self, head: Word) -> bool:
        if head.kind is WITH or (head.kind is CONSTANT and head.bare not in _NEVER_CALLABLE):
            return True
        from fourfold_dialects.whcl.syntax.grammar.parse_errors import no_command

        self.fault(head, no_command(head, self.spelling(head)))
        self.value(head)
        return False

    def _call_on_function(self, head: Word, method: str, rest: Sequence[Word]) -> Value | None:
        head.role = CALLEE
        function = self.members(head, head.keys[:-1])
        end = (rest[-1] if rest else head).stop
        if method == "import-symbols":
            captures = [capture for word in rest if word.kind is not FLAG for capture in self._imported(word)]
            self.nodes.append(ImportSymbols(head.start, end, function, captures))
            return function
        values, starts = self.arguments(rest)
        if method == "call" and values:
            self.escape(rest[0], values[0])
            call = Call(head.start, end, function, values[1:], starts[1:])
        else:
            for value in values:
                self.escape(head, value)
            call = Call(head.start, end, function, ())
        self.nodes.append(call)
        return call

    def _imported(self, word: Word) -> list[Declare]:
        """What one argument of `import-symbols` binds: a name in scope, or an object's properties."""
        name = constant_text(word, self.text)
        if name is not None and word.kind in (NAME, STRING):
            start = word.start + (word.kind is STRING)
            use = Use(name, start, start + len(name))
            self.nodes.append(use)
            return [Declare(name, use.start, use.end, "capture", use.end, use, replaces=True)]
        source = self.value(word)
        if type(source) is Object:
            return self.captures(source.properties, word.end)
        self.escape(word, source)
        return [Declare(ANY, word.start, word.start, "capture", word.start, replaces=True)]

    def captures(self, properties: Sequence[Property], visible_from: int) -> list[Declare]:
        return [
            Declare(key.name, key.start, key.end, "capture", visible_from, key.value, replaces=True)
            for key in properties
            if key.name != "prototype"
        ]

    def _require(self, head: Word, rest: Sequence[Word], values: Sequence[Value | None]) -> Value | None:
        """`whcl.require modules callback`, and `whcl.require.import module`."""
        path = path_of(head, self.text)
        if path == ["whcl"] and rest and rest[0].text == "require":
            path, rest, values = [*path, "require"], rest[1:], values[1:]
        is_single = path == ["whcl", "require", "import"]
        if not (rest and (is_single or path == ["whcl", "require"])):
            return None
        modules: list[Import | None] = imports.modules(rest[0], self.text)
        self.nodes += filter(None, modules)
        if is_single:
            return modules[0] if modules else None
        call = Call(head.start, rest[-1].stop, values[1] if len(values) > 1 else None, modules)
        self.nodes.append(call)
        return call
