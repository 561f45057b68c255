"""A file that the workspace keeps: an open buffer, or a script read from disk."""

import re
from typing import TYPE_CHECKING

from fourfold.workspace.config.settings import Settings
from fourfold.workspace.files.encodings import UTF8, Encoding
from fourfold.workspace.files.match_index import MatchIndex
from fourfold_dialects.core.diagnostics import Diagnostic, Span
from fourfold_dialects.core.dialect import Dialect
from fourfold_dialects.core.text import Text

if TYPE_CHECKING:
    from fourfold.workspace.project_session import ProjectSession

SUPPRESSION_MARK = "fourfold:"
_SUPPRESSION_MARK = re.compile(SUPPRESSION_MARK)
_NO_BREAK_SPACE = re.compile("\xa0")
_LONE_CR = re.compile(r"\r(?!\n)")

# The span of a comment, counted from a suppression mark in it, by the mark's line and column.
TrustedComments = dict[tuple[str, int], Span]


class SourceFile:
    """While a project holds the file, `text` is its document's own, so that an edit is made once."""

    def __init__(self, path: str, text: str, encoding: Encoding = UTF8) -> None:
        self.path = path
        self.text = Text(text)
        self.encoding = encoding  # of the saved file, also for a buffer
        self.is_buffer = False
        # Kept only because it may import a file of the workspace. Its own findings are not shown.
        self.is_context = False
        self.language_id = ""
        self.settings: Settings | None = None
        self.dialect: Dialect | None = None
        self.session: ProjectSession | None = None
        # Why the file is not analysed: it is unreadable or too large, or Fourfold failed on it.
        self.obstacle: Diagnostic | None = None
        self.suppression_marks = MatchIndex(_SUPPRESSION_MARK, len(SUPPRESSION_MARK), text)
        self.trusted_comments: TrustedComments = {}
        self.no_break_spaces = MatchIndex(_NO_BREAK_SPACE, 1, text)
        self.lone_returns = MatchIndex(_LONE_CR, 2, text)
        # For a Markdown file: the findings in each fence's text, by the host that judged it and that text.
        self.fence_findings: dict[tuple[object, str], list[Diagnostic]] = {}

    def edited(self, start: int, end: int) -> None:
        """Call once `text` holds the result of replacing this span."""
        for index in (self.suppression_marks, self.no_break_spaces, self.lone_returns):
            index.edited(start, end, self.text.value)
