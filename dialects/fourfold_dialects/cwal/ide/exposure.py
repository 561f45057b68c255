"""The places where a program treats names as data, which a rename would not reach.

Each is found by one walk over the whole program, so this is only for rename.
"""

from collections.abc import Iterable, Sequence
from typing import Final, NamedTuple

from fourfold_dialects.core.diagnostics import Place, quoted
from fourfold_dialects.cwal.ide.members import functions_among
from fourfold_dialects.cwal.semantics.builtin_table import Row, parse_terms
from fourfold_dialects.cwal.semantics.flow.member_index import key_of
from fourfold_dialects.cwal.semantics.frames import own_nodes, place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import (
    LIST_KINDS,
    UNKNOWN,
    AbstractValue,
    EnumEntry,
    Scalar,
    without_context,
)
from fourfold_dialects.cwal.syntax.constants import constant_text
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    ENUM_VALUE,
    HASH,
    ITEM,
    ITEM_KEY,
    Body,
    Call,
    Declare,
    Deferred,
    Either,
    Element,
    Function,
    Import,
    Literal,
    Located,
    Member,
    Node,
    Object,
    Operation,
    Scope,
    Statement,
    Use,
    Value,
)
from fourfold_dialects.cwal.syntax.ir.expressions import READS_BOUND_NAMES, RUNS_TEXT, SPELLS_NAME
from fourfold_dialects.cwal.syntax.subtree_reuse import expressions_of

# Builtins, as s2 and whcl spell them.
_RUN_TEXT: Final = frozenset({"evalContents", "eval-contents", "tmpl"})
_READ_FILE: Final = frozenset({"readFile", "read-file"})
_SHOW_SOURCE: Final = frozenset({"sourceCode", "source-code"})
_JOIN_AS_TEXT: Final = frozenset({"+", "+=", "<<", "concat"})
JSON_HOOKS: Final = ("to-jsonable",)  # whcl shows the result of such a method in place of its object
_MAX_DEPTH: Final = 6  # of the variables and calls that a text is followed through
_SHOWN_WITH_KEYS: Final = frozenset({"object", "exception", "enum"})


class Reason(NamedTuple):
    """`text` has a `{}` for the place."""

    text: str
    place: Place


class Exposure:
    def __init__(self, model: SemanticModel) -> None:
        self._model = model
        self._values = model.values
        # Values whose keys the program sees: all of them (None), or one that it writes as a string.
        self.keys: dict[tuple[AbstractValue, str | None], Reason] = {}
        self.evaluations: list[Located] = []  # where text is run as code
        self.texts: list[Place] = []  # the strings, any of which may be that text
        self.unseen_code: list[Located] = []  # where a file or a text runs that we do not have
        self.bound_names_read: list[Place] = []
        self.spelt: set[Place] = set()  # names that are turned into strings
        self.shown_sources: list[tuple[Place, Place]] = []  # a function, and where its text is asked for
        self._run_blocks: set[Statement] = set()  # they evaluate nothing but quoted blocks, which we see
        self._shown: set[AbstractValue] = set()
        self._file_reads = 0  # without those of a script that we have
        for path in sorted(files := model.program.index.files):
            for statement in files[path].root.walk():
                for node in own_nodes(statement):
                    if not isinstance(node, Body):
                        self._visit(node)
        if self._file_reads > 0:
            self.unseen_code += self.evaluations

    def _visit(self, node: Node) -> None:
        assert isinstance(node, Located)
        if type(node) is Function and node.quoted and not node.frame.callers:
            self.texts.append(place_of(node))
        if self._model.is_text(node.scope):
            return
        for part in expressions_of(node):
            if type(part) is Literal and part.kind == "string" and part.end > part.start:
                self.texts.append(Place(node.scope.frame.file.path, *node.unit.span(part.start, part.end)))
            elif type(part) is Element and part.role is not ITEM:
                held = self._values.of(part.container, node.scope)
                visited = (each for each in held if part.role is not ITEM_KEY or each.kind == "enum")
                self._expose(visited, Reason("the loop at {} visits the keys of its object", place_of(node)))
            elif type(part) is Operation and part.operator in _JOIN_AS_TEXT:
                self._join(part, node)
            elif type(part) is Declare and part.name == ANY and node.unit not in self._run_blocks:
                self.evaluations.append(node)
        if type(node) is Member:
            self._member(node)
        elif type(node) is Call:
            self._call(node)
        elif type(node) is Import:
            self._import(node)
        elif type(node) is Deferred:
            self._marked(node)

    def _marked(self, node: Deferred) -> None:
        if node.check == SPELLS_NAME:
            self.spelt.add(place_of(node))
        elif node.check == READS_BOUND_NAMES:
            self.bound_names_read.append(place_of(node))
        elif node.check == RUNS_TEXT:
            self._run_text(node.values[0], node)

    def _run_text(self, text: Value | None, site: Located) -> None:
        held = self._values.of(text, site.scope)
        if any(type(each) is not Function and each.kind in ("string", "buffer", "unknown") for each in held):
            self.evaluations.append(site)
            if not self._is_written_out(text, 0):
                self.unseen_code.append(site)

    def _is_written_out(self, text: Value | None, depth: int) -> bool:
        """Whether a text stands whole in a literal, where we can search it, and is not put together."""
        parts: Sequence[Value | None] = (None,)
        if type(text) is Literal or type(text) is Function:
            return True
        if type(text) is Use:
            parts = list(self._model.program.search.bindings(text)) or parts
        elif type(text) is Declare and text.kind == "parameter":
            parts = _arguments_for(text)
        elif type(text) is Declare and (text.kind != "variable" or not self._is_assigned(text)):
            parts = (text.value,)
        elif type(text) is Either:
            parts = text.options
        elif type(text) is Element and type(text.container) is Object:
            parts = text.container.items
        elif type(text) is Call and type(text.callee) is Member:
            if text.callee.name in _READ_FILE:
                return True  # `_file_reads` tells whether we have the file
            parts = text.arguments[:1] if text.callee.name == "tmpl" else parts
        return depth < _MAX_DEPTH and all(part and self._is_written_out(part, depth + 1) for part in parts)

    def _is_assigned(self, variable: Declare) -> bool:
        files, uses = self._model.program.index.files.values(), variable.scope.frame.uses
        is_written = any(use.mode in ("write", "update") for use in uses.get(variable.name, ()))
        return is_written or any(variable.name in file.outward_writes for file in files)

    def _member(self, member: Member) -> None:
        if member.name in _RUN_TEXT:
            self.evaluations.append(member)
        elif member.name in _READ_FILE:
            self._file_reads += 1
        elif member.access is ENUM_VALUE and member.name:
            others = (each for each in self._values.receivers(member) if each.kind != "enum")
            reason = Reason("the operator at {} gets its name as a string", place_of(member))
            self._expose(self._values.chain(others), reason, member.name)
        elif key_of(member) is None and member.access is not HASH:
            keys = self._values.of(member.key, member.scope)
            receivers = self._values.receivers(member)
            may_be_name = not keys or any(key.kind in ("string", "unknown", "entry") for key in keys)
            if member.name or may_be_name:
                reason = Reason("the computed key at {} may name it", place_of(member))
                self._expose(self._values.chain(receivers), reason, member.name)

    def _import(self, site: Import) -> None:
        if site.form == "contents" and site.is_complete:
            self._file_reads -= 1
        elif site.loads and not site.is_complete and site.form in ("file", "contents"):
            self.unseen_code.append(site)

    def _call(self, call: Call) -> None:
        values, place = self._values, place_of(call)
        callees = values.callees(call)
        if call.evaluates:
            texts = values.of(call.callee, call.scope)
            if texts and all(type(text) is Function for text in texts):
                self._run_blocks.add(call.unit)
            elif type(call.callee) is not Import:
                self._run_text(call.callee, call)
        key = self._model.builtins.language.command_key
        if call.subcommand is None and call.arguments and key:
            # In whcl, `object $word` calls the method that the word names.
            objects = [each for each in values.of(call.callee, call.scope) if each.kind != "function"]
            objects = [each for each in objects if not functions_among(values.read([each], key))]
            if not call.constructs:
                self._expose(values.chain(objects), Reason("the computed word at {} may name it", place))
        for row in callees:
            if type(row) is Row:
                self._builtin_call(call, row, place)
            if type(row) is Row and row.effect in ("call", "apply") and len(callees) == 1:
                self._show_all(call.arguments, call.scope, place)  # it may run a builtin that prints them

    def _builtin_call(self, call: Call, row: Row, place: Place) -> None:
        values, this = self._values, parse_terms("this")
        arguments = (
            call.arguments[1:] if call.subcommand and call.subcommand.name == row.name else call.arguments
        )
        is_keyed = bool(row.positional) and row.positional[0].name == "key"
        if row.owner == "whcl.Script":
            self.evaluations.append(call)
        for callback in arguments[row.calls.position :][:1] if row.calls else ():
            held = values.of(callback, call.scope)
            if any(type(each) is Row and each.reflects for each in held):
                self._show(values.term(call, row, parse_terms("this|item|key")), place)
            if any(each.kind == "string" for each in held):
                self._run_text(callback, call)
        if row.name in _SHOW_SOURCE:
            functions = (each for each in values.term(call, row, this) if type(each) is Function)
            self.shown_sources += [(place_of(function), place) for function in functions]
        elif is_keyed and (row.reflects or row.effect):
            reason = Reason(f"{quoted(row.name)} at {{}} takes its name as a string", place)
            for key in arguments if row.positional[-1].is_repeated else arguments[:1]:
                self._expose(values.chain(values.term(call, row, this)), reason, constant_text(key))
                self._expose(values.of(key, call.scope), reason)
        elif row.effect == "copy-to" and UNKNOWN in values.term(call, row, parse_terms("args")):
            reason = Reason("it is copied at {} to a value that Fourfold cannot follow", place)
            self._expose(values.term(call, row, this), reason)
        elif row.reflects == this and row.result != parse_terms("string"):
            self._expose(
                values.term(call, row, this), Reason(f"{quoted(row.name)} at {{}} lists it by name", place)
            )
        elif row.reflects:
            self._show(values.term(call, row, row.reflects), place)

    def _join(self, operation: Operation, node: Located) -> None:
        left = self._values.of(operation.operands[0], node.scope) if operation.operands else ()
        place = Place(node.scope.frame.file.path, *node.unit.span(operation.start, operation.end))
        if operation.operator == "concat":
            self._show_all(operation.operands, node.scope, place)
        elif any(each.kind in ("string", "buffer", "function", "unknown") for each in left) or not left:
            self._show_all(operation.operands[1:], node.scope, place)

    def _show_all(self, operands: Sequence[Value | None], scope: Scope, place: Place) -> None:
        for operand in operands:
            self._show(self._values.of(operand, scope), place)

    def _show(self, held: Iterable[AbstractValue], place: Place) -> None:
        """Values become text, as JSON does: with their keys, and with all that they hold."""
        values, pending = self._values, list(held)
        reason = Reason("its object may be turned into text at {}, keys and all", place)
        while pending:
            value = pending.pop()
            if value in self._shown or type(value) is Scalar:
                continue
            self._shown.add(value)
            if value.kind in LIST_KINDS:
                pending += values.items([value])
            elif type(value) is EnumEntry:
                self._expose([value.definition.owner], reason, value.definition.name)
            elif value.kind in _SHOWN_WITH_KEYS:
                self._expose([value], reason)
                pending += values.properties(value)
                pending += self._json_forms(value)

    def _json_forms(self, value: AbstractValue) -> list[AbstractValue]:
        program = self._model.program
        hooks = [hook for name in JSON_HOOKS for hook in functions_among(self._values.read([value], name))]
        return program.query(
            lambda: [without_context(each) for hook in hooks for each in program.flow.read(hook)]
        )

    def _expose(self, held: Iterable[AbstractValue], reason: Reason, key: str | None = None) -> None:
        for value in held:
            if type(value) is not Scalar:
                self.keys.setdefault((value, key), reason)


def _arguments_for(parameter: Declare) -> list[Value | None]:
    """What the calls of a function pass for one of its parameters. None is something that we cannot tell."""
    frame = parameter.scope.frame
    if frame.function is None or frame.escapes:
        return [None]
    position = frame.function.parameters.index(parameter)
    found: list[Value | None] = [parameter.value] if parameter.value else []
    for site in (edge.sites[0] for edge in frame.callers):
        is_plain = type(site) is Call and type(site.callee) is Use and site.spread < 0 and not site.subcommand
        found += site.arguments[position : position + 1] if is_plain and type(site) is Call else [None]
    return found
