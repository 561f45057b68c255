"""What every format is given."""

from fourfold.cli.findings import Finding
from fourfold_dialects.core.named_tuple import NamedTuple


class Report(NamedTuple):
    findings: list[Finding]  # sorted
    files: int  # how many were checked
    color: bool = False
