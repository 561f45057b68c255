"""What can be typed at an offset: commands, subcommands, flags, members or variables."""

from collections.abc import Iterable, Sequence

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Kind, Suggestion
from fourfold_dialects.cwal.ide.completion import visible_names
from fourfold_dialects.cwal.ide.members import known_members
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.whcl.ide.cursor_context import CursorContext, cursor_contexts, skip_blanks_back
from fourfold_dialects.whcl.ide.signature_help import proc_flags
from fourfold_dialects.whcl.semantics.builtins import APIS, Builtin, Types, members, methods_named, table
from fourfold_dialects.whcl.semantics.callees import procs_called
from fourfold_dialects.whcl.semantics.model import reader
from fourfold_dialects.whcl.syntax.command_table import (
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
from fourfold_dialects.whcl.syntax.statement_view import is_inside
from fourfold_dialects.whcl.syntax.tokens import (
    AT,
    BUILTIN,
    CONSTANT,
    DOT,
    EXPANSION,
    FLAG,
    NAME,
    SUBSCRIPT,
    VARIABLE,
    WITH,
    Word,
    path_of,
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
        return _properties_of_with(model, word, offset)
    typed = (keys[-1].inner[0] if keys[-1].inner else None) if keys else word
    if (
        typed is not None
        and typed.kind not in (NAME, VARIABLE, BUILTIN, CONSTANT, FLAG)
        and typed.text not in "$-@"
    ):
        return []
    start = offset
    if typed is not None and typed.start <= offset:
        start = typed.start + 1 if typed.text[0] in "$@" else typed.start
    completer = _Completer(model, offset, text[start:offset])
    if (typed is not None and typed.text[0] == "$") or (
        here.typing and here.typing.kind in (AT, EXPANSION) and not keys
    ):
        found = completer.variables()
    elif word is not None and keys:
        is_in_key = offset < keys[-1].end or typed is not None or not keys[-1].inner
        found = completer.members(word, keys[:-1]) if is_in_key and offset <= keys[-1].end else []
    else:
        found = completer.words(here)
    return [suggestion._replace(replaces=Span(start, offset)) for suggestion in found]


def _is_in_comment(text: str, comment: Span, offset: int) -> bool:
    """The end of a line comment is still inside it."""
    is_block = text.startswith("*/", comment.end - 2)
    return comment.start < offset < comment.end or (offset == comment.end and not is_block)


def _properties_of_with(model: SemanticModel, dots: Word, offset: int) -> list[Suggestion]:
    """Each dot reaches through one `with` block."""
    subjects = [
        words[1]
        for statement in model.syntax.root.units_at(offset)
        for words in reader(model).read(statement).commands
        if len(words) == 3 and words[0].text == "with" and is_inside(words[2], offset)
    ]
    start = dots.start + len(dots.text)
    if len(dots.text) > len(subjects) or offset < start:
        return []
    subject = subjects[len(dots.text) - 1]
    found = _Completer(model, subject.end_with_keys, "").members(subject, subject.keys)
    return [suggestion._replace(replaces=Span(start, offset)) for suggestion in found]


def _suggestion(builtin: Builtin, kind: Kind, rank: int) -> Suggestion:
    return Suggestion(builtin.name, kind, builtin.signature, builtin.meaning, rank=rank)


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
        self.types = Types(model)

    def variables(self) -> list[Suggestion]:
        return visible_names(self.model, self.offset, self.prefix)

    def values(self) -> list[Suggestion]:
        variables = [found._replace(label=f"${found.label}") for found in self.variables()]
        return variables + [
            _suggestion(value, "constant", _BUILTIN_RANK) for value in table("values").values()
        ]

    def members(self, word: Word, keys: Sequence[Word], guess: bool = True) -> list[Suggestion]:
        path = path_of(word, self.model.text.value, keys)
        own = known_members(self.model, self.offset, path) if path else []
        owner = self.types.of(word, keys)
        builtins = members(owner or "Object").values() if owner or own else methods_named() if guess else ()
        found = {suggestion.label: suggestion for suggestion in own if suggestion.label != "prototype"}
        for builtin in builtins:
            kind: Kind = "property" if builtin.parameters is None else "method"
            found.setdefault(
                builtin.name,
                _suggestion(builtin, kind, _BUILTIN_RANK if builtin.owner == owner else _BUILTIN_RANK + 1),
            )
        return list(found.values())

    def words(self, here: CursorContext) -> list[Suggestion]:
        if not here.is_command:
            is_listing = here.group is not None and here.group.role is DATA and here.group.text == "{"
            return [] if is_listing and len(here.before) % 2 == 0 else self.values()
        if not here.before:
            return self._starts()
        return self._for_builtin(here) if here.before[0].kind is BUILTIN else self._for_call(here.before)

    def _starts(self) -> list[Suggestion]:
        objects = (table("values")[name] for name in ("this", "using", "whcl"))
        return [
            *self.variables(),
            *(_suggestion(value, "object", _BUILTIN_RANK) for value in objects),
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
        found = _plain((flag for flag in flags if flag not in written), "flag", f"flag of {name}")
        role = parameter.role if parameter else None
        if name == "info" and arguments and role:
            role = (
                TARGET if QUESTIONS.get(arguments[0].text) is NEW_NAME else QUESTIONS.get(arguments[0].text)
            )
        if role is SUBCOMMAND:
            return [_suggestion(subcommand, "keyword", 0) for subcommand in table(name).values()]
        if role is KEYWORD:
            last = here.before[-1].text
            return _plain({"else": ["if"], "using": ["-scope"]}.get(last, _KEYWORDS.get(name, ())), "keyword")
        if role in (TARGET, CALLEE) and name != "catch":
            return [*found, *self.variables(), _suggestion(table("values")["whcl"], "object", _BUILTIN_RANK)]
        if role in (VALUE, TAIL, EXPRESSION) or (role is DATA and len(arguments) % 2 and name == "object"):
            return found + self.values() + (_commands() if role is TAIL else [])
        return found

    def _for_call(self, words: Sequence[Word]) -> list[Suggestion]:
        head, (builtin, count) = words[0], self.types.callee(words)
        if builtin is not None and builtin.name == "install-api":
            return [_suggestion(members("whcl")[api], "module", 0) for api in APIS]
        procs, named = procs_called(self.model, words)
        flags = [flag for proc in procs for flag in proc_flags(proc)]
        if builtin is not None and builtin.parameters and not procs:
            labels = (label.strip("[]") for label in builtin.parameters.split())
            flags, named = [flag for label in labels for flag in label.split("|") if flag[0] == "-"], count
        found = _plain(flags, "flag") if all(word.kind is FLAG for word in words[named:]) else []
        if len(words) == 1 and not procs and self.types.of(head, head.keys) != "Function":
            found += self.members(head, head.keys, guess=False)
        return found + self.values()
