"""Identities by which a code host follows a finding from commit to commit."""

from collections import Counter
from hashlib import sha256

from fourfold.cli.findings import Finding


def fingerprints(findings: list[Finding]) -> list[str]:
    """One for each finding, all different, and unchanged when lines move."""
    seen: Counter[tuple[str, str, str]] = Counter()
    prints = []
    for finding in findings:
        key = finding.path, finding.code, finding.source
        seen[key] += 1
        prints.append(
            sha256("\0".join((*key, str(seen[key]))).encode("utf-8", "surrogatepass")).hexdigest()[:32]
        )
    return prints
