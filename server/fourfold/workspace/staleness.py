"""Keeps track of the files whose findings may have changed."""

from collections.abc import Callable


class StaleFiles:
    def __init__(self) -> None:
        self.paths: set[str] = set()
        self._with_findings: set[str] = set()
        self._taken: set[str] = set()  # the caller of `take` must hear when these go

    def note_findings(self, path: str) -> None:
        """The file's findings were shown, so they must be cleared when it goes."""
        self._with_findings.add(path)

    def take(self, is_kept: Callable[[str], bool], hosts: set[str]) -> dict[str, bool]:
        """The stale files, each with whether it is still looked at. `hosts` are host files with findings."""
        self.paths |= hosts - self._with_findings
        self._with_findings |= hosts
        stale = {}
        for path in sorted(self.paths):
            if is_kept(path) or path in hosts:
                stale[path] = True
                self._taken.add(path)
            elif path in self._with_findings or path in self._taken:
                stale[path] = False
                self._with_findings.discard(path)
                self._taken.discard(path)
        self.paths.clear()
        return stale
