"""The call hierarchy: who calls a function, and whom it calls."""

from fourfold_dialects.core.diagnostics import Place, Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import CallEdge, Kind, Routine


def routine_at(document: Document, selection: Span, kind: Kind) -> Routine:
    """The routine that an item from an earlier answer stands for."""
    return Routine("", kind, selection, Place(document.path, *selection))


def incoming(document: Document, routine: Routine) -> list[CallEdge]:
    return _merged(document.callers(routine))


def outgoing(document: Document, routine: Routine) -> list[CallEdge]:
    return _merged(document.callees(routine))


def _merged(edges: list[CallEdge]) -> list[CallEdge]:
    """One edge for each routine, in the order of their places."""
    sites: dict[Routine, set[Span]] = {}
    for edge in edges:
        sites.setdefault(edge.routine, set()).update(edge.sites)
    ordered = sorted(sites, key=lambda routine: routine.selection)
    return [CallEdge(routine, tuple(sorted(sites[routine]))) for routine in ordered]
