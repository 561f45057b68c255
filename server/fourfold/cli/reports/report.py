"""What every format is given."""

from typing import NamedTuple

from fourfold.cli.findings import Finding


class Report(NamedTuple):
    findings: list[Finding]  # sorted
    files: int  # how many were checked
    color: bool = False
