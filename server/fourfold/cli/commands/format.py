"""`fourfold format`."""

from functools import partial
from types import SimpleNamespace

from fourfold.cli.batches import Batch, plain_batches
from fourfold.cli.console import CANNOT_RUN, CLEAN, FOUND_SOME, counted, emit, printable, tell
from fourfold.cli.pool import run_batches
from fourfold.cli.rewriting import patch, protected_files, save, show_patch
from fourfold.cli.targets import Targets, find_targets, tell_nothing_found
from fourfold.ide.editing.formatting import format_edits
from fourfold.workspace import Options, Workspace
from fourfold.workspace.config.resolver import is_markdown
from fourfold.workspace.draft import Draft, Rewrite
from fourfold.workspace.internal_error import internal_error
from fourfold_dialects.core.named_tuple import NamedTuple


class Skipped(NamedTuple):
    path: str
    reason: str
    is_failure: bool = True


def run(arguments: SimpleNamespace) -> int:
    targets = find_targets(arguments, Options(use_baseline=False))
    scripts = [path for path in targets.files if targets.workspace.dialect(path)]
    manuals = [path for path in targets.files if is_markdown(path) and not targets.workspace.dialect(path)]
    if manuals and not scripts:
        tell("Fences in Markdown are checked, but not formatted.")
    elif not scripts:
        tell_nothing_found(arguments)
    protected = protected_files(targets, scripts)
    scripts = [path for path in scripts if path not in protected]
    task = partial(format_batch, targets.piped)
    batches = run_batches(targets.workspace, task, plain_batches(scripts), arguments.jobs)
    results = [result for batch in batches for result in batch]
    rewrites = sorted(result for result in results if isinstance(result, Rewrite))
    skipped = sorted(result for result in results if isinstance(result, Skipped))
    skipped += (Skipped(path, reason) for path, reason in targets.unreadable.items())
    for each in skipped:
        tell(f"`{targets.shown(each.path)}` was left as it is. {each.reason}")
    if arguments.check or arguments.diff:
        status = _preview(targets, rewrites, arguments)
    else:
        status = _write(targets, rewrites, len(scripts))
    if unparsed := sum(not each.is_failure for each in skipped):
        done = "checked" if arguments.check or arguments.diff else "formatted"
        tell(
            f"{counted(unparsed, 'file')} could not be {done} because of syntax errors; see `fourfold check`."
        )
    return CANNOT_RUN if any(each.is_failure for each in skipped) else status


def format_batch(piped: bytes | None, workspace: Workspace, batch: Batch) -> list[Rewrite | Skipped]:
    for path in batch.files:
        workspace.load(path)
    return [result for path in batch.files if (result := _format_file(workspace, path, piped))]


def _format_file(workspace: Workspace, path: str, piped: bytes | None) -> Rewrite | Skipped | None:
    document = workspace.document(path)
    if document is None:
        return Skipped(path, workspace.obstacle(path))
    try:
        edits = format_edits(document)
        if not edits:
            return Skipped(path, "It has syntax errors.", False) if document.layout() is None else None
    except Exception as error:
        return Skipped(path, internal_error(error).message)
    draft = Draft.of(workspace, path, piped)
    if draft is None:
        return Skipped(path, "It was changed by something else in the meantime.")
    draft.apply(edits, len(edits))
    return draft.rewrite()


def _preview(targets: Targets, rewrites: list[Rewrite], arguments: SimpleNamespace) -> int:
    for rewrite in rewrites:
        if arguments.diff:
            show_patch(patch(targets.shown(rewrite.path), rewrite), arguments.color)
        else:
            emit(f"Would reformat {printable(targets.shown(rewrite.path))}\n")
    tell(f"{counted(len(rewrites), 'file')} would be reformatted.")
    return FOUND_SOME if rewrites else CLEAN


def _write(targets: Targets, rewrites: list[Rewrite], scripts: int) -> int:
    if targets.piped is not None:
        emit(rewrites[0].after if rewrites else targets.piped)
        return CLEAN
    saved = sum(save(targets, rewrite) for rewrite in rewrites)
    if scripts:
        tell(f"Reformatted {saved:,} of {counted(scripts, 'file')}.")
    return CLEAN if saved == len(rewrites) else CANNOT_RUN
