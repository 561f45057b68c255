"""One project of one dialect, guarded so that a bug in the dialect affects only one file."""

from collections.abc import Callable, Mapping, Sequence

from fourfold.workspace.config.settings import Settings
from fourfold.workspace.internal_error import internal_error
from fourfold.workspace.project_host import HostGroup
from fourfold.workspace.source_file import SourceFile
from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.dialect import Project
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.text import Text

BugHandler = Callable[[str, Exception], None]


class ProjectSession:
    """Members are opened in the project only when it settles. It may hold more files, by import.

    A project that has raised is not trusted again: a new one is made from the members' texts.
    """

    def __init__(self, hosts: HostGroup, stale: set[str], on_bug: BugHandler) -> None:
        self.hosts = hosts
        self.dialect = hosts.dialect
        self.project: Project | None = None
        self.members: dict[str, SourceFile] = {}
        self.host_findings: dict[Settings, dict[str, list[Diagnostic]]] = {}
        self._stale = stale
        self._on_bug = on_bug
        self._unopened: dict[str, SourceFile] = {}
        self._is_settled = False
        self._invalidated_hosts: set[Settings] = set()
        self._known_links = hosts.configuration.identities.link_count
        self._known_borrowers = len(hosts.configuration.far_reaching)
        self._spare_project: Project | None = None
        # The project does not know what these files import, so any change makes them stale.
        self._checked_in_isolation: set[str] = set()

    def add(self, source: SourceFile) -> None:
        self.members[source.path] = self._unopened[source.path] = source
        self._is_settled = False

    def add_settings(self, settings: Settings) -> None:
        """Have the host program of these settings checked, even if no member follows them."""
        if settings not in self.hosts.by_settings:
            self.hosts.of_settings(settings)
            self._is_settled = False

    def remove(self, path: str) -> None:
        """Forget a member, or what the project read of an imported file."""
        self.members.pop(path, None)
        self._unopened.pop(path, None)
        if self.holds(path):
            self._change(path, lambda project: project.close(path))

    def holds(self, path: str) -> bool:
        return self.project is not None and path in self.project.documents

    def shares_text(self, source: SourceFile) -> bool:
        """Whether the project's edits reach the member's text."""
        document = self.project.documents.get(source.path) if self.project else None
        return document is not None and document.text is source.text and source.path not in self._unopened

    def edit(self, path: str, start: int, end: int, inserted: str) -> None:
        if self.holds(path) and path not in self._unopened:
            self._change(path, lambda project: project.edit(path, start, end, inserted))

    def files_changed(self) -> None:
        self._change("", lambda project: project.files_changed())

    def invalidate_hosts(self, path: str, is_folder: bool) -> bool:
        """Whether a change at a path may alter a host program. Each is compared once, on settling."""
        invalidated = {
            each for each, programs in self.hosts.programs() if programs.may_depend_on(path, is_folder)
        }
        if invalidated:
            self._invalidated_hosts |= invalidated
            self._is_settled = False
        return bool(invalidated)

    def restart(self) -> None:
        self.project = self._spare_project = None
        self._unopened = dict(self.members)
        self._is_settled = False

    def settle(self) -> None:
        # Following an import can itself bring up a link or a fourfold.toml, hence the loop.
        self._follow_discoveries()
        while not self._is_settled:
            if self.hosts.renew(self._invalidated_hosts):
                self.restart()
            self._invalidated_hosts.clear()
            try:
                self._settle()
            except Exception as error:
                self._on_bug(next(iter(self._unopened or self.members), ""), error)
                self._leave_out_failing_members()
            self._is_settled = True
            self._follow_discoveries()

    def document(self, path: str) -> Document | None:
        self.settle()
        return self.project.documents.get(path) if self.project else None

    def check_in_isolation(
        self, path: str, text: str, fragment: bool, check: Callable[[Document], list[Diagnostic]]
    ) -> list[Diagnostic]:
        """Analyse a text that no other file may see, such as a Markdown fence."""
        project, self._spare_project = self._spare_project or self.dialect.project(self.hosts.first), None
        project.open(path, text, fragment)
        project.settle()
        findings = check(project.documents[path])
        if not fragment:
            self._checked_in_isolation.add(path)
        # Making a project can be slow, so one that has read no other file serves the next text too.
        if len(project.documents) == 1:
            project.close(path)
            self._spare_project = project
        return findings

    def _change(self, path: str, change: Callable[[Project], None]) -> None:
        self._is_settled = False
        if self.project is not None:
            try:
                change(self.project)
            except Exception as error:
                self._on_bug(path, error)
                self.restart()

    def _settle(self) -> None:
        if self.project is None:
            self.project = self.dialect.project(self.hosts.first)
        for path, source in self._unopened.items():
            if source.obstacle is None:
                source.text = self.project.open(path, source.text.value).text
            self._stale.add(path)
        if not self.hosts.configuration.options.asks_about_context:
            self.project.unasked = frozenset(path for path, each in self.members.items() if each.is_context)
        self._stale.update(self.project.settle(), self._checked_in_isolation)
        self._checked_in_isolation.clear()
        self._unopened.clear()
        self._note_host_findings(self.project.host_diagnostics())

    def _follow_discoveries(self) -> None:
        """Redo what was analysed before a link or a search path to it was known."""
        configuration = self.hosts.configuration
        if self._known_links != configuration.identities.link_count:
            self._known_links = configuration.identities.link_count
            if self.hosts.imports.take_new_names():
                self.files_changed()
        if new := configuration.far_reaching[self._known_borrowers :]:
            self._known_borrowers += len(new)
            held = self.project.documents if self.project else ()
            if any(each in new for path in held for each in configuration.borrowers(path, self.dialect)):
                self.restart()

    def _note_host_findings(self, of_project: Mapping[str, Sequence[Diagnostic]]) -> None:
        for settings, host in self.hosts.by_settings.items():
            findings = {path: [*found] for path, found in of_project.items()}
            for path, found in host.programs.diagnostics().items() if host.programs else ():
                findings.setdefault(path, []).extend(found)
            before = self.host_findings.get(settings, {})
            if findings != before:
                self._stale.update(findings, before)
                self.host_findings[settings] = findings

    def _leave_out_failing_members(self) -> None:
        """Try each member alone to find those that trigger the bug, and go on without them."""
        for path, source in self.members.items():
            source.text = Text(source.text.value)
            if source.obstacle is None:
                try:
                    self.check_in_isolation(path, source.text.value, False, lambda _: [])
                except Exception as error:
                    source.obstacle = internal_error(error)
        self._stale.update(self.members)
        self.restart()
        try:
            self._settle()
        except Exception as error:
            # The bug needs several files together, and there is no telling which.
            self.restart()
            for source in self.members.values():
                source.obstacle = source.obstacle or internal_error(error)
