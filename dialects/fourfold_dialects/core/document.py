"""The facts that a dialect gives about one file."""

from abc import ABC, abstractmethod

from fourfold_dialects.core.diagnostics import Diagnostic, Place, Span
from fourfold_dialects.core.facts import (
    CallEdge,
    Hint,
    Import,
    Layout,
    Name,
    Region,
    Routine,
    Signature,
    Suggestion,
    Symbol,
    Token,
)
from fourfold_dialects.core.prose import Explanation
from fourfold_dialects.core.text import Text


class Document(ABC):
    """One script. Its answers hold once its project has settled.

    No method raises, whatever the text, for any offset from 0 to the text's length. A method that
    has no meaning in a dialect keeps its empty default.
    """

    def __init__(self, path: str, text: str, fragment: bool = False) -> None:
        self.path = path
        self.text = Text(text)
        # An excerpt, such as a Markdown fence: names may be declared in what is not shown.
        self.fragment = fragment

    def prepare_for_edits(self) -> None:  # noqa: B027 (only some dialects have such work)
        """Do now what an edit would otherwise do once for the whole file. It changes no fact."""

    @abstractmethod
    def diagnostics(self) -> list[Diagnostic]:
        """Every finding, in any order, at a cost that grows with their number and not the file's size."""

    @abstractmethod
    def tree(self, verbose: bool = False) -> str:
        """What `fourfold parse` prints."""

    @abstractmethod
    def tokens(self, start: int, end: int) -> list[Token]:
        """The tokens that touch a span, comments included: in order, and never overlapping."""

    @abstractmethod
    def regions(self) -> list[Region]:
        """Blocks, multi-line text and single comments. The folding feature joins runs of comments."""

    def enclosing(self, offset: int) -> list[Span]:
        """Spans around an offset that a selection can grow through, besides tokens and regions."""
        return []

    @abstractmethod
    def outline(self) -> list[Symbol]: ...

    def imports(self) -> list[Import]:
        return []

    @abstractmethod
    def names(self, start: int, end: int) -> list[Name]:
        """The declarations and uses that touch a span, its ends included, in order."""

    @abstractmethod
    def bindings(self, name: Name) -> list[Name]:
        """Every declaration, in any file, that one of `names` can mean. A declaration means itself."""

    @abstractmethod
    def uses(self, declaration: Name) -> list[Name]:
        """Every use, in any file, that has one of this file's declarations among its bindings."""

    @abstractmethod
    def refuse_name(self, text: str) -> str | None:
        """Why `text` cannot be a variable's name, if it cannot."""

    def refuse_new_name(self, name: Name, text: str) -> str | None:
        """Why one occurrence of a variable would behave differently if it were spelt `text`."""
        return None

    def members(self, start: int, end: int) -> list[Name]:
        """The names that touch a span and are not variables: properties, methods, enum entries, syntax rules.

        A place may be among both `names` and `members`, as the `x` of the shorthand `{x}` is.
        """
        return []

    def member_references(self, member: Name) -> list[Name]:
        """Every occurrence, in any file, that must be spelt as one of `members` is. It is among them."""
        return [member]

    def refuse_member_name(self, member: Name, text: str) -> str | None:
        """Why a member cannot be given the name `text`: it is malformed, or a value has it already."""
        return None

    def refuse_rename(self, name: Name) -> str | None:
        """Why some use of one of `names` or `members` may be out of sight, so that a rename would miss it."""
        return None

    def definitions(self, offset: int) -> list[Place]:
        """Where the thing at an offset is defined. Dialects add rules, patterns and host programs."""
        names = self.names(offset, offset)
        uses = [name for name in names if name.role != "declaration"]
        return list(dict.fromkeys(found.place for name in uses or names for found in self.bindings(name)))

    @abstractmethod
    def explain(self, offset: int) -> Explanation | None:
        """What a hover says."""

    @abstractmethod
    def suggestions(self, offset: int) -> list[Suggestion]:
        """What can be typed here. Those that cannot match the word being typed may be left out."""

    def signatures(self, offset: int) -> list[Signature]:
        """The signatures of the call around an offset, the likeliest first."""
        return []

    def hints(self, start: int, end: int) -> list[Hint]:
        return []

    def routines(self, offset: int) -> list[Routine]:
        """The functions that are defined or named at an offset."""
        return []

    def callers(self, routine: Routine) -> list[CallEdge]:
        """Who calls one of this file's routines, which is known by its `selection` and `kind`."""
        return []

    def callees(self, routine: Routine) -> list[CallEdge]:
        return []

    @abstractmethod
    def layout(self) -> Layout | None:
        """How the file should be indented, or None where it has syntax errors."""
