"""`--baseline` and `--write-baseline`."""

import os
from collections import Counter

from fourfold.cli.console import CLEAN, FOUND_SOME, CommandError, counted, tell
from fourfold.cli.findings import Finding
from fourfold.cli.targets import Targets
from fourfold.workspace import CONFIG_NAME
from fourfold.workspace.config.baseline import Baseline, BaselineError
from fourfold.workspace.files.identity import Identities
from fourfold.workspace.files.io import describe
from fourfold.workspace.files.writing import write_safely
from fourfold.workspace.internal_error import INTERNAL_ERROR

DEFAULT_NAME = "fourfold-baseline.json"


def read_baseline(path: str, identities: Identities) -> Baseline:
    try:
        return Baseline.read(path, identities)
    except BaselineError as error:
        raise CommandError(str(error)) from None


def write_baselines(targets: Targets, findings: list[Finding], named: str | None) -> int:
    """Replace the entries of the checked files. Other files keep theirs while they exist."""
    baselines: dict[str, Baseline] = {}
    identities = targets.workspace.configuration.identities

    def baseline_of(file: str) -> Baseline:
        path = os.path.abspath(named or targets.workspace.settings(file).baseline_path or DEFAULT_NAME)
        path = identities.entry(path)
        if path not in baselines:
            baselines[path] = (
                read_baseline(path, identities)
                if os.path.exists(path) and os.path.getsize(path)
                else Baseline(path)
            )
        return baselines[path]

    bugs = [finding for finding in findings if finding.code == INTERNAL_ERROR.code]
    known = [(each.path, each) for each in findings if each.code != INTERNAL_ERROR.code]
    for file in (*targets.files, *(file for file, _ in known)):
        baseline_of(file).files.pop(file, None)
    for file, finding in known:
        baseline_of(file).files.setdefault(file, Counter())[finding.code, finding.source] += 1
    loaded = targets.workspace.configuration.loaded.values()
    in_use = {identities.entry(each.baseline_path) for each in loaded if each.baseline_path}
    for path, baseline in sorted(baselines.items()):
        _save(targets, baseline)
        if path not in in_use:
            name = targets.shown(path)
            tell(f'To use it, pass `--baseline {name}`, or put `baseline = "{name}"` in {CONFIG_NAME}.')
    for bug in bugs:
        tell(f"{targets.shown(bug.path)}: {bug.message}")
    return FOUND_SOME if bugs else CLEAN


def _save(targets: Targets, baseline: Baseline) -> None:
    baseline.files = {file: known for file, known in baseline.files.items() if os.path.lexists(file)}
    name = targets.shown(baseline.path)
    try:
        os.makedirs(os.path.dirname(baseline.path), exist_ok=True)
        write_safely(baseline.path, baseline.dump(targets.workspace.configuration.identities))
    except OSError as error:
        raise CommandError(f"`{name}` cannot be written: {describe(error)}.") from None
    tell(f"`{name}` now lists {counted(sum(known.total() for known in baseline.files.values()), 'finding')}.")
