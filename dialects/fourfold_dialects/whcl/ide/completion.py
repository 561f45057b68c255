"""What can be typed at an offset: commands, subcommands, flags, members or variables."""

from collections.abc import Iterable, Sequence

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Kind, Suggestion
from fourfold_dialects.cwal.ide.completion import visible_names
from fourfold_dialects.cwal.ide.member_completion import member_suggestions
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.flow.suspicions import Held
from fourfold_dialects.cwal.semantics.frames import scopes_out
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import UNKNOWN, builtin_object
from fourfold_dialects.cwal.syntax import ir
from fourfold_dialects.cwal.syntax.ir import Member
from fourfold_dialects.whcl.ide.callees import callees, flags_of, member_at, receivers_of_command
from fourfold_dialects.whcl.ide.cursor_context import CursorContext, cursor_contexts, skip_blanks_back
from fourfold_dialects.whcl.semantics.builtins import signature
from fourfold_dialects.whcl.syntax.command_table import (
    APIS,
    CALLEE,
    COMMANDS,
    DATA,
    EXPRESSION,
    KEYWORD,
    NEW_NAME,
    PRAGMAS,
    QUESTIONS,
    SUBCOMMAND,
    TAIL,
    TARGET,
    VALUE,
    usage,
)
from fourfold_dialects.whcl.syntax.tokens import (
    AT,
    BUILTIN,
    CONSTANT,
    CONSTANTS,
    DOT,
    EXPANSION,
    FLAG,
    NAME,
    SUBSCRIPT,
    VARIABLE,
    WITH,
    Word,
)

_BUILTIN_RANK, _KEYWORD_RANK, _SNIPPET_RANK = 4, 5, 6
_SNIPPETS = (
    ("if", "if {…} {…}", "if {${1:true}} {\n\t$0\n}"),
    ("if else", "if {…} {…} else {…}", "if {${1:true}} {\n\t$2\n} else {\n\t$0\n}"),
    ("for", "count from 0", "for {decl ${1:i} 0} {\\$$1 < ${2:10}} {incr $1} {\n\t$0\n}"),
    ("foreach", "the entries of an array", "foreach ${1:entry} \\$${2:array} {\n\t$0\n}"),
    (
        "foreach property",
        "the properties of an object",
        "foreach ${1:key} ${2:value} \\$${3:object} {\n\t$0\n}",
    ),
    ("while", "while {…} {…}", "while {${1:true}} {\n\t$0\n}"),
    ("do", "do {…} while {…}", "do {\n\t$0\n} while {${1:true}}"),
    ("proc", "a function", "proc ${1:name} {$2} {\n\t$0\n}"),
    ("proc using", "a function with bound names", "proc ${1:name} {$2} {\n\t$0\n} using {${3:helper} \\$$3}"),
    ("catch", "catch an exception", "catch ${1:failure} {\n\t$0\n}"),
    ("with", "with $object {…}", "with \\$${1:object} {\n\t$0\n}"),
    ("eval file", "run another script here", 'eval -> [new whcl.Script -f "${1:path}"]'),
)
_WORDS = (NAME, BUILTIN, CONSTANT)
_KEYWORDS = {"if": ("else", "else if"), "proc": ("using", "-using"), "do": ("while",), "eval": ("->",)}


def suggestions(model: SemanticModel, offset: int) -> list[Suggestion]:
    text = model.text.value
    view, places = cursor_contexts(model, offset)
    if any(_is_in_comment(text, comment, offset) for comment in view.comments):
        return []
    here = places[-1]
    is_key = here.group is not None and here.group.kind is SUBSCRIPT
    if is_key and (here.typing is None or (here.typing.kind is NAME and not here.typing.keys)):
        here = places[-2]
    word = here.typing
    if word is not None and word.kind is EXPANSION:
        word = word.inner[0]
    keys = [key for key in word.keys if key.start < offset] if word else []
    if word is not None and word.kind in (DOT, WITH) and not keys:
        return _members_of_with(model, word, offset)
    typed = (keys[-1].inner[0] if keys[-1].inner else None) if keys else word
    if typed is not None and (typed.start > offset or (typed.start == offset and typed.kind not in _WORDS)):
        typed = None  # in `a. b`, whcl takes `b` for the key, but a new one is about to be typed
    if typed is not None and typed.kind not in (*_WORDS, VARIABLE, FLAG) and typed.text not in "$-@":
        return []
    start = offset
    if typed is not None:
        start = typed.start + 1 if typed.text[0] in "$@" else typed.start
    completer = _Completer(model, offset, text[start:offset])
    if (typed is not None and typed.text[0] == "$") or (
        here.typing and here.typing.kind in (AT, EXPANSION) and not keys
    ):
        found = completer.variables()
    elif word is not None and keys:
        is_in_key = offset < keys[-1].end or typed is not None or not keys[-1].inner
        found = completer.members(keys[-1]) if is_in_key and offset <= keys[-1].end else []
    else:
        found = completer.words(here, view.lists_pairs)
    return [suggestion._replace(replaces=Span(start, offset)) for suggestion in found]


def _is_in_comment(text: str, comment: Span, offset: int) -> bool:
    """The end of a line comment is still inside it."""
    is_block = text.startswith("*/", comment.end - 2)
    return comment.start < offset < comment.end or (offset == comment.end and not is_block)


def _members_of_with(model: SemanticModel, dots: Word, offset: int) -> list[Suggestion]:
    """Each dot reaches through one `with` block. One that touches a word, as in `1.`, is no such dot."""
    text, start, member = model.text.value, dots.start + len(dots.text), member_at(model, dots)
    if member is None or offset < start or text[dots.start - 1].isalnum():
        return []
    if sum(bool(scope.flags & ir.WITH) for scope in scopes_out(member.scope)) < len(dots.text):
        return []
    found = _Completer(model, offset, text[start:offset]).members(dots)
    return [suggestion._replace(replaces=Span(start, offset)) for suggestion in found]


def _suggestion(row: Row, kind: Kind, rank: int) -> Suggestion:
    return Suggestion(row.name, kind, signature(row), row.doc, rank=rank)


def _plain(labels: Iterable[str], kind: Kind, detail: str = "") -> list[Suggestion]:
    return [Suggestion(label, kind, detail) for label in labels]


def _commands() -> list[Suggestion]:
    usable = ((name, command) for name, command in COMMANDS.items() if name != "define")
    return [
        Suggestion(name, "keyword", usage(name), command.meaning, rank=_KEYWORD_RANK)
        for name, command in usable
    ]


class _Completer:
    def __init__(self, model: SemanticModel, offset: int, prefix: str) -> None:
        self.model = model
        self.offset = skip_blanks_back(model.text.value, offset)
        self.prefix = prefix

    def variables(self) -> list[Suggestion]:
        return visible_names(self.model, self.offset, self.prefix)

    def values(self) -> list[Suggestion]:
        """A bare word is a string, so one that is being typed is left alone: Enter must not change it."""
        if self.prefix and not self.prefix.startswith("__"):
            return []
        variables = [found._replace(label=f"${found.label}") for found in self.variables()]
        return variables + [self._constant(name, "constant") for name in CONSTANTS]

    def _flags(self, flags: Iterable[str], detail: str = "") -> list[Suggestion]:
        return _plain(flags, "flag", detail) if self.prefix[:1] in ("", "-") else []

    def _constant(self, name: str, kind: Kind) -> Suggestion:
        return _suggestion(self.model.builtins.section("values")[name], kind, _BUILTIN_RANK)

    def members(self, key: Word) -> list[Suggestion]:
        """The members that a `.key` or a `[key]` can name."""
        member = member_at(self.model, key)
        if member is None:
            return []
        receivers = self.model.values.of(member.base, member.scope)
        if receivers == {builtin_object("whcl.ob")}:
            return []  # it has only subcommands
        return self._members_of(receivers, member)

    def _members_of(self, receivers: Held, typed: Member | None) -> list[Suggestion]:
        found = member_suggestions(self.model, receivers, signature, self.prefix, typed)
        if not receivers or any(value is UNKNOWN or value.kind == "function" for value in receivers):
            return found
        # What a proc constructs starts with the prototype of procs, whose methods fail on anything else.
        of_procs = {signature(row) for row in self.model.builtins.own_members("function").values()}
        return [suggestion for suggestion in found if suggestion.detail not in of_procs]

    def words(self, here: CursorContext, lists_pairs: bool) -> list[Suggestion]:
        group = here.group
        if lists_pairs if group is None else (group.role is DATA and group.text == "{"):
            return self.values() if len(here.before) % 2 else []
        if not here.is_command:
            return self.values()
        if not here.before:
            return self._starts()
        return self._for_builtin(here) if here.before[0].kind is BUILTIN else self._for_call(here.before)

    def _starts(self) -> list[Suggestion]:
        return [
            *self.variables(),
            *(self._constant(name, "object") for name in ("this", "using", "whcl")),
            *_commands(),
            *(
                Suggestion(label, "snippet", detail, "", body, _SNIPPET_RANK)
                for label, detail, body in _SNIPPETS
            ),
        ]

    def _for_builtin(self, here: CursorContext) -> list[Suggestion]:
        name, arguments, parameter = here.before[0].bare, here.arguments(), here.parameter()
        written = {word.text for word in here.before}
        flags = [] if arguments else COMMANDS[name].flags
        if name == "pragma" and arguments:
            flags = PRAGMAS.get(arguments[0].text, ([], 0))[0]
        found = self._flags((flag for flag in flags if flag not in written), f"flag of {name}")
        role = parameter.role if parameter else None
        if name == "info" and arguments and role:
            role = (
                TARGET if QUESTIONS.get(arguments[0].text) is NEW_NAME else QUESTIONS.get(arguments[0].text)
            )
        if role is SUBCOMMAND:
            return [
                _suggestion(subcommand, "keyword", 0)
                for subcommand in self.model.builtins.section(name).values()
            ]
        if role is KEYWORD:
            last = here.before[-1].text
            return _plain({"else": ["if"], "using": ["-scope"]}.get(last, _KEYWORDS.get(name, ())), "keyword")
        if role in (TARGET, CALLEE) and name != "catch":
            return [*found, *self.variables(), self._constant("whcl", "object")]
        if role in (VALUE, TAIL, EXPRESSION) or (role is DATA and len(arguments) % 2 and name == "object"):
            return found + self.values() + (_commands() if role is TAIL and not self.prefix else [])
        return found

    def _for_call(self, words: Sequence[Word]) -> list[Suggestion]:
        model, called = self.model, callees(self.model, words)
        if any(type(function) is Row and function.name == "install-api" for function, _ in called):
            return [_suggestion(model.builtins.own_members("whcl")[api], "module", 0) for api in APIS]
        flags = [
            flag
            for function, count in called
            if all(word.kind is FLAG for word in words[count:])
            for flag in flags_of(function)
        ]
        found = self._flags(dict.fromkeys(flags))
        if any(type(function) is Row and function.name == "import-symbols" for function, _ in called):
            return found + self.variables()
        receivers = receivers_of_command(model, words[0]) if len(words) == 1 else frozenset()
        # After a value that is not known, a word that is being typed may as well be a plain argument.
        is_object = bool(receivers - {UNKNOWN}) or (bool(receivers) and not self.prefix)
        if is_object and not any(type(function) is Row for function, _ in called):
            members = self._members_of(receivers, None)
            found += [member for member in members if member.kind == "method"]
            if not called and UNKNOWN not in receivers:
                return found
        return found + self.values()
