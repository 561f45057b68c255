"""The Markdown table of `make bench`: a row for each measure, and a column for each dialect."""

DIALECTS = {"s2": "s2", "whcl": "whcl", "smile": "Smile", "skripty": "Skripty"}


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.{0 if seconds >= 0.1 else 1}f} ms"


def markdown(heading: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (heading, *rows)]
    return "\n".join([lines[0], "|---" * len(heading) + "|", *lines[1:]])


class Table:
    """A figure that misses its target is printed in bold."""

    def __init__(self) -> None:
        self._rows: dict[tuple[str, str], dict[str, str]] = {}

    def put(self, measure: str, target: str, dialect: str, figure: str, holds: bool) -> None:
        self._rows.setdefault((measure, target), {})[dialect] = figure if holds else f"**{figure}**"

    def at_most(self, measure: str, limit: float, dialect: str, ours: float, yardstick: float) -> None:
        figure = f"{ours / yardstick:.2f}× ({milliseconds(ours)})"
        self.put(measure, f"≤ {limit:g}×", dialect, figure, ours <= limit * yardstick)

    def faster(self, measure: str, least: float, dialect: str, ours: float, yardstick: float) -> None:
        figure = f"{yardstick / ours:.2f}× ({milliseconds(ours)})"
        self.put(measure, f"≥ {least:g}×", dialect, figure, yardstick >= least * ours)

    def __str__(self) -> str:
        rows = [[*key, *(cells.get(name, "–") for name in DIALECTS)] for key, cells in self._rows.items()]
        return markdown(["measure", "target", *DIALECTS.values()], rows)
