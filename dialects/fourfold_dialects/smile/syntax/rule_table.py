"""The syntax rules in force: an LL(1) tree for each class, shared between scopes and copied on write."""

from typing import TYPE_CHECKING

from fourfold_dialects.core.named_tuple import NamedTuple

if TYPE_CHECKING:
    from fourfold_dialects.smile.syntax.sexpr import Node

# Precedence, from the loosest to the tightest.
OR, AND, NOT, CMP, ADD, MUL, BINARY, COLON, RANGE, PREFIX, POSTFIX = range(1, 12)
# The classes at which the expression parser looks for a rule.
HOOKS = {
    OR: "EXPR",
    CMP: "CMPEXPR",
    ADD: "ADDEXPR",
    MUL: "MULEXPR",
    BINARY: "BINARYEXPR",
    POSTFIX: "POSTFIXEXPR",
}
# A rule of one of these classes may start with an operand of the next.
OPERAND_OF = {
    "CMPEXPR": "ADDEXPR",
    "ADDEXPR": "MULEXPR",
    "MULEXPR": "BINARYEXPR",
    "BINARYEXPR": "COLONEXPR",
    "POSTFIXEXPR": "CONSEXPR",
}
# The classes that Smile's own grammar can fill, and which may therefore start with any token.
BUILT_IN = frozenset((*HOOKS.values(), "STMT", "PREFIXEXPR", "TERM", "NAME"))
ANY = "any token"


class Slot(NamedTuple):
    """A nonterminal of a pattern, such as `[EXPR+ items ,]`."""

    kind: str
    name: str
    repeat: str = ""
    separator: str = ""
    with_names: tuple[str, ...] = ()

    def __str__(self) -> str:
        prefix = f"with {', '.join(self.with_names)}: " if self.with_names else ""
        return f"[{prefix}{self.kind}{self.repeat} {self.name} {self.separator}".rstrip() + "]"


class SyntaxRule(NamedTuple):
    """A `#syntax` rule of the class `name` or, with a `regex` and its flags, a `#loanword`.

    It does not know where it is now: its scope holds a declaration of its `key`. A rule that is `broken` was
    reported where it stands, and is kept so that its uses are not reported too.
    """

    name: str
    pattern: tuple[str | Slot, ...]
    template: "Node"
    path: str
    source: str = ""
    regex: tuple[str, ...] = ()
    mentions: frozenset[str] = frozenset()  # the symbols of the template
    broken: bool = False
    origin: int = 0  # where it started when the tokens of its template were read

    @property
    def label(self) -> str:
        return f"#{self.name}" if self.regex else " ".join(map(str, self.pattern))

    @property
    def key(self) -> str:
        return f"# {self.name}: {self.label}"


class PatternState:
    """A node of a class's tree. `origin` first led here, and `rule` ends here."""

    __slots__ = ("origin", "rule", "slot", "slots", "words")

    def __init__(self, origin: SyntaxRule, slot: Slot | None = None) -> None:
        self.origin = origin
        self.slot = slot
        self.rule: SyntaxRule | None = None
        self.words: dict[str, PatternState] = {}
        self.slots: dict[str, PatternState] = {}

    def copy(self) -> "PatternState":
        twin = PatternState(self.origin, self.slot)
        twin.rule, twin.words, twin.slots = self.rule, self.words, self.slots
        return twin

    def after(self, item: str | Slot) -> "PatternState | None":
        return self.slots.get(item.kind) if isinstance(item, Slot) else self.words.get(item)


class RuleTable:
    """Never changed once made. Two tables with one `fingerprint` parse alike."""

    def __init__(self, parent: "RuleTable | None" = None, change: str = "") -> None:
        self.fingerprint: int = hash((parent.fingerprint, change)) if parent else 0
        self.rules: tuple[SyntaxRule, ...] = parent.rules if parent else ()
        self.classes: dict[str, PatternState] = parent.classes if parent else {}
        self.loanwords: dict[str, SyntaxRule] = parent.loanwords if parent else {}
        self.statements: dict[str, PatternState] = parent.statements if parent else {}
        # For each word that starts a rule of an expression class, the precedence of those classes.
        self.leading: dict[str, tuple[int, ...]] = parent.leading if parent else {}
        self.infix: tuple[int, ...] = parent.infix if parent else ()
        # An include failed, so any name may be declared and any rule in force.
        self.incomplete: bool = parent.incomplete if parent else False
        self.reexports: bool = parent.reexports if parent else False
        self._firsts: dict[str, frozenset[str]] = {}
        self._transitions: dict[PatternState, dict[str, PatternState] | str] = {}

    def without_knowledge(self) -> "RuleTable":
        grammar = RuleTable(self, "incomplete")
        grammar.incomplete = True
        return grammar

    def reexporting(self) -> "RuleTable":
        grammar = RuleTable(self, "reexport")
        grammar.reexports = True
        return grammar

    def rival_of(self, rule: SyntaxRule) -> tuple[SyntaxRule, Slot | None] | None:
        """The rule that has this one's pattern, or one of its slots with another repeat."""
        if rule.regex:
            return (self.loanwords[rule.name], None) if rule.name in self.loanwords else None
        state = self.classes.get(rule.name)
        for item in rule.pattern:
            state = state.after(item) if state else None
            if state and state.slot and isinstance(item, Slot) and state.slot[2:4] != item[2:4]:
                return state.origin, item
        return (state.rule, None) if state and state.rule and not state.rule.broken else None

    def extended(self, rule: SyntaxRule, meaning: str) -> "RuleTable":
        """This table with one more rule. `meaning` is its template as text, for the fingerprint."""
        grammar = RuleTable(self, f"{rule.path}\0{rule.key}\0{rule.source}\0{rule.broken}\0{meaning}")
        grammar.rules += (rule,)
        if rule.regex:
            grammar.loanwords = {**self.loanwords, rule.name: rule}
            return grammar
        root = state = self.classes[rule.name].copy() if rule.name in self.classes else PatternState(rule)
        for item in rule.pattern:
            old = state.after(item)
            following = old.copy() if old else PatternState(rule, item if isinstance(item, Slot) else None)
            if isinstance(item, Slot):
                state.slots = {**state.slots, item.kind: following}
            else:
                state.words = {**state.words, item: following}
            state = following
        state.rule = rule
        grammar.classes = {**self.classes, rule.name: root}
        if rule.name == "STMT":
            grammar.statements = root.words
        level, head = next((key for key in HOOKS if HOOKS[key] == rule.name), 0), rule.pattern[0]
        if level and isinstance(head, str):
            grammar.leading = {**self.leading, head: tuple(sorted({level, *self.leading.get(head, ())}))}
        elif level and level != POSTFIX:
            grammar.infix = tuple(sorted({level, *self.infix}, reverse=True))
        return grammar

    def starters(self, kind: str) -> set[str]:
        """A class, and every class that it can start with."""
        seen, pending = {kind}, [kind]
        while pending:
            if root := self.classes.get(pending.pop()):
                pending += root.slots.keys() - seen
                seen |= root.slots.keys()
        return seen

    def first(self, kind: str) -> frozenset[str]:
        """The words that a class can start with."""
        if kind not in self._firsts:
            kinds = self.starters(kind)
            words = (word for name in kinds & self.classes.keys() for word in self.classes[name].words)
            self._firsts[kind] = frozenset((*words, *(() if kinds.isdisjoint(BUILT_IN) else (ANY,))))
        return self._firsts[kind]

    def follow(self, state: PatternState) -> frozenset[str]:
        return frozenset(state.words).union(*map(self.first, state.slots))

    def transitions(self, state: PatternState) -> dict[str, PatternState] | str:
        """Where each word leads from a state or, if one leads two ways, that word."""
        if not state.slots:
            return state.words
        if state not in self._transitions:
            table, clashes = dict(state.words), set[str]()
            for kind, following in state.slots.items():
                clashes |= table.keys() & self.first(kind)
                table.update(dict.fromkeys(self.first(kind), following))
            self._transitions[state] = min(clashes) if clashes else table
        return self._transitions[state]
