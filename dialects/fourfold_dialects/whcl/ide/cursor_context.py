"""Where the cursor stands in a command that may be half typed."""

from collections.abc import Sequence
from typing import NamedTuple

from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.whcl.semantics.model import reader
from fourfold_dialects.whcl.syntax.command_table import CALLEE, CODE, COMMANDS, KEYWORD, Parameter
from fourfold_dialects.whcl.syntax.statement_view import StatementView, is_inside, is_string_block
from fourfold_dialects.whcl.syntax.tokens import BRACES, BRACKETS, BUILTIN, FLAG, GROUPS, SEPARATORS, Word


class CursorContext(NamedTuple):
    """The cursor's place in one chain of words."""

    group: Word | None  # whose inside the chain is; None for the statement itself
    before: Sequence[Word]  # the whole words of its command, or of the group
    typing: Word | None  # the word that it touches
    length: int  # how many words the command has, those after the cursor included

    @property
    def is_command(self) -> bool:
        return self.group is None or self.group.kind is BRACKETS or self.group.role is CODE

    def arguments(self) -> list[Word]:
        """The whole arguments of a builtin command, without its flags."""
        rest = list(self.before[1:])
        while rest and rest[0].kind is FLAG and COMMANDS[self.before[0].bare].flags:
            del rest[0]
        return rest

    def parameter(self) -> Parameter | None:
        """The parameter of a builtin command that the cursor is at."""
        name, arguments = self.before[0].bare, self.arguments()
        command, index = COMMANDS[name], len(arguments)
        if name == "if":
            index -= max(
                (i + 1 for i, word in enumerate(arguments) if word.text == "if" and word.role is KEYWORD),
                default=0,
            )
        elif name == "proc":
            first = arguments[0] if arguments else self.typing
            if first is not None and first.kind is BRACES:
                index += 1  # the proc has no name
        else:
            aligned = command.align(max(self.length - len(self.before), 1) + index)
            return aligned[index] if index < len(aligned) else None
        return command.parameters[min(index, len(command.parameters) - 1)]


def skip_blanks_back(text: str, offset: int) -> int:
    """An unclosed block ends with its last word, so that is where to look for the cursor's."""
    while offset and text[offset - 1] in " \t":
        offset -= 1
    return offset


def cursor_contexts(model: SemanticModel, offset: int) -> tuple[StatementView, list[CursorContext]]:
    """The cursor's place in its statement, and then in each group around it."""
    anchor = skip_blanks_back(model.text.value, offset)
    view = reader(model).read_at(anchor)
    found = [_position(None, view.words, anchor, offset)]
    while (word := found[-1].typing) is not None:
        inner = (part for key in (word, *word.keys) for part in ([key] if key.kind in GROUPS else key.inner))
        groups = (part for word in inner for part in (word, *word.keys) if part.kind in GROUPS)
        group = next((group for group in groups if is_inside(group, anchor)), None)
        if group is None or is_string_block(group):
            break
        found.append(_position(group, group.inner, anchor, offset))
    return view, found


def _position(group: Word | None, chain: Sequence[Word], anchor: int, offset: int) -> CursorContext:
    before: list[Word] = []
    typing, count = None, 0
    for word in chain:
        if word.kind in SEPARATORS:
            if word.start >= anchor:
                break
            before, count = [], 0
            continue
        if word.start < anchor and (offset <= word.end_with_keys or _is_open(word)):
            typing = word
        elif word.start < anchor:
            # A builtin command may be another's last arguments.
            if word.kind is BUILTIN and word.role is CALLEE:
                before, count = [], 0
            before.append(word)
        count += 1
    return CursorContext(group, before, typing, count)


def _is_open(word: Word) -> bool:
    last = word.keys[-1] if word.keys else word
    return not last.is_closed or (last.kind not in GROUPS and any(map(_is_open, last.inner)))
