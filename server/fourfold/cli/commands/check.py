"""`fourfold check`."""

import os
import sys
from collections.abc import Callable
from functools import cache, partial
from types import SimpleNamespace
from typing import TYPE_CHECKING

from fourfold.cli import reports
from fourfold.cli.batches import Batch, Partition, linked_batches, merged
from fourfold.cli.console import CANNOT_RUN, CLEAN, FOUND_SOME, CommandError, counted, emit, tell
from fourfold.cli.findings import Finding, Range, locate
from fourfold.cli.pool import run_batches
from fourfold.cli.targets import Targets, find_targets, tell_nothing_found
from fourfold.workspace import CONFIG_NAME, Options, Workspace
from fourfold.workspace.files.identity import Identities
from fourfold.workspace.files.io import UNREADABLE_FILE
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.text import Text

if TYPE_CHECKING:
    from fourfold.workspace.draft import Rewrite


class Outcome(NamedTuple):
    findings: list[Finding]
    rewrites: list["Rewrite"]
    analysed: set[str]


def run(arguments: SimpleNamespace) -> int:
    _refuse_conflicts(arguments)
    identities = Identities()
    targets = find_targets(arguments, _options(arguments, identities), identities)
    _refuse_to_overwrite(targets, arguments.output_file)
    checked = len(_without_settings(targets))
    if not targets.files or (not checked and targets.walked):
        tell_nothing_found(arguments)
    outcomes = _check(targets, arguments.fix or arguments.diff, arguments.jobs)
    rewrites = sorted(rewrite for outcome in outcomes for rewrite in outcome.rewrites)
    if arguments.diff:
        return _show_fixes(targets, rewrites, arguments)
    if arguments.fix and not _save_fixes(targets, rewrites):
        # The findings of the fixed texts are not those of the files.
        return CANNOT_RUN
    findings = {finding for outcome in outcomes for finding in outcome.findings}
    for path, message in targets.unreadable.items():
        findings.add(Finding(path, Range(1, 1, 1, 1), UNREADABLE_FILE.code, message, "error"))
    if arguments.write_baseline:
        from fourfold.cli.baselines import write_baselines

        return write_baselines(targets, sorted(findings), arguments.baseline)
    # Under `--fix`, standard output carries the fixed text of standard input.
    stream = sys.stderr if arguments.fix and targets.piped is not None else sys.stdout
    shown: Callable[[str], str] = cache(targets.shown)
    if arguments.format in reports.FOR_CODE_HOSTS:
        from fourfold.cli.repository_paths import from_the_top

        shown = from_the_top(targets)
    reports.deliver(sorted(finding.with_paths(shown) for finding in findings), checked, arguments, stream)
    return (
        FOUND_SOME if any(finding.is_serious for finding in findings) and not arguments.exit_zero else CLEAN
    )


def check_batch(
    fix: bool, protected: frozenset[str], piped: bytes | None, workspace: Workspace, batch: Batch
) -> Outcome:
    for path in batch.files:
        workspace.load(path)
    for path in batch.context:
        workspace.load(path, is_context=True)
    rewrites = []
    if to_fix := [path for path in batch.files if fix and path not in protected]:
        from fourfold.workspace.fixing import fix_files

        rewrites = fix_files(workspace, to_fix, piped)

    def located(path: str) -> list[Finding]:
        found = workspace.findings(path)
        text = (workspace.text(path) if found else None) or Text("")
        return [locate(workspace, path, text, each) for each in found]

    findings = [finding for path in batch.files for finding in located(path)]
    findings += [finding for path in workspace.host_paths() for finding in located(path)]
    return Outcome(findings, rewrites, workspace.analysed_paths())


def _check(targets: Targets, fix: bool, jobs: int | None) -> list[Outcome]:
    protected: frozenset[str] = frozenset()
    if fix:
        from fourfold.cli.rewriting import protected_files

        protected = protected_files(targets, _without_settings(targets))
    task = partial(check_batch, fix, protected, targets.piped)
    batches = linked_batches(targets)
    outcomes = run_batches(targets.workspace, task, batches, jobs)
    # Batches that met in a file that no walk finds, such as an excluded library, are redone as one.
    partition = Partition(range(len(batches)))
    first_with: dict[str, int] = {}
    for index, outcome in enumerate(outcomes):
        for path in outcome.analysed:
            partition.join(index, first_with.setdefault(path, index))
    groups = partition.groups()
    if again := [merged(batches[index] for index in group) for group in groups if len(group) > 1]:
        targets.workspace.release()
        outcomes = [outcomes[group[0]] for group in groups if len(group) == 1]
        outcomes += run_batches(targets.workspace, task, again, jobs)
    return outcomes


def _without_settings(targets: Targets) -> list[str]:
    return [path for path in targets.files if path != targets.workspace.settings(path).path]


def _refuse_conflicts(arguments: SimpleNamespace) -> None:
    pairs = (
        ("baseline", "no_baseline"),
        ("write_baseline", "no_baseline"),
        ("write_baseline", "diff"),
        ("write_baseline", "select"),
        ("write_baseline", "ignore"),
        ("write_baseline", "output_file"),
        ("diff", "statistics"),
    )
    for pair in pairs:
        if all(getattr(arguments, name) for name in pair):
            one, other = (name.replace("_", "-") for name in pair)
            raise CommandError(f"`--{one}` and `--{other}` cannot be used together.")
    if arguments.statistics and arguments.format not in ("text", "concise", "json"):
        raise CommandError(f"`--statistics` can be printed as text or json, but not as {arguments.format}.")


def _refuse_to_overwrite(targets: Targets, output_file: str | None) -> None:
    if output_file and os.path.isfile(output_file):
        workspace = targets.workspace
        path = workspace.identify(os.path.abspath(output_file))
        if workspace.dialect(path) or path in targets.files or os.path.basename(path) == CONFIG_NAME:
            raise CommandError(
                f"The report would overwrite `{output_file}`. Give `--output-file` another name."
            )


def _options(arguments: SimpleNamespace, identities: Identities) -> Options:
    baseline = None
    if arguments.baseline and not arguments.write_baseline:
        from fourfold.cli.baselines import read_baseline

        baseline = read_baseline(os.path.abspath(arguments.baseline), identities)
    return Options(
        select=_codes(arguments.select) if arguments.select else None,
        ignore=_codes(arguments.ignore or []),
        baseline=baseline,
        use_baseline=not (arguments.no_baseline or arguments.write_baseline),
        asks_about_context=False,
    )


def _codes(lists: list[str]) -> frozenset[str]:
    codes = [code for each in lists for code in each.replace(",", " ").split()]
    if lists:
        from fourfold.workspace.config.catalogue import is_rule, unknown_code

        for code in codes or [""]:
            if not is_rule(code):
                raise CommandError(unknown_code(code))
    return frozenset(codes)


def _save_fixes(targets: Targets, rewrites: list["Rewrite"]) -> bool:
    from fourfold.cli.rewriting import save

    if targets.piped is not None:
        emit(rewrites[0].after if rewrites else targets.piped)
        return True
    saved = [rewrite for rewrite in rewrites if save(targets, rewrite)]
    if saved:
        tell(f"Made {_fixes_in(saved)}.")
    return len(saved) == len(rewrites)


def _show_fixes(targets: Targets, rewrites: list["Rewrite"], arguments: SimpleNamespace) -> int:
    from fourfold.cli.rewriting import patch, show_patch

    data = b"".join(patch(targets.shown(rewrite.path), rewrite) for rewrite in rewrites)
    if arguments.output_file:
        reports.write_file(arguments.output_file, data)
    else:
        show_patch(data, arguments.color)
    tell(f"Would make {_fixes_in(rewrites)}." if rewrites else "There is nothing that `--fix` would change.")
    return FOUND_SOME if rewrites and not arguments.exit_zero else CLEAN


def _fixes_in(rewrites: list["Rewrite"]) -> str:
    fixes = sum(rewrite.changes for rewrite in rewrites)
    return f"{counted(fixes, 'fix', 'fixes')} in {counted(len(rewrites), 'file')}"
