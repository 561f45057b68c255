"""Runs a task on each batch: in this process, or in a pool where there is enough work to pay for one."""

import gc
import os
import sys
from collections.abc import Callable, Iterator
from typing import TypeVar

from fourfold.cli.batches import Batch
from fourfold.cli.console import CommandError
from fourfold.cli.progress import Progress
from fourfold.workspace import Options, Workspace

_Result = TypeVar("_Result")
Task = Callable[[Workspace, Batch], _Result]

_POOL_BYTES = 150_000  # the work besides the largest batch that pays for starting processes
_BYTES_BETWEEN_COLLECTIONS = 500_000
_MAX_WINDOWS_PROCESSES = 61  # Windows cannot wait for more at once


class _Runner:
    """One workspace serves all batches of a process, so that settings and host programs are read once."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._uncollected = 0

    def run(self, task: Task[_Result], batch: Batch) -> _Result:
        # The batch before is let go only now, so that the last one never has to be.
        if self._uncollected:
            self._workspace.release()
        if self._uncollected > _BYTES_BETWEEN_COLLECTIONS:
            gc.collect()
            self._uncollected = 0
        self._uncollected += batch.size
        return task(self._workspace, batch)


_worker: _Runner  # set in each process of the pool


def run_batches(
    workspace: Workspace, task: Task[_Result], batches: list[Batch], jobs: int | None
) -> list[_Result]:
    """The results, in the order of the batches."""
    sizes = [batch.size for batch in batches]
    processes = min(
        jobs or _cores(), len(batches), _MAX_WINDOWS_PROCESSES if sys.platform == "win32" else sys.maxsize
    )
    results: dict[int, _Result] = {}
    gc.freeze()  # later collections skip what start-up made
    with Progress(sum(sizes), sum(len(batch.files) for batch in batches)) as progress:
        if processes > 1 and sum(sizes) - max(sizes) >= _POOL_BYTES:
            for index, result in _in_pool(workspace, task, batches, processes):
                results[index] = result
                progress.advance(sizes[index], len(batches[index].files))
        runner = _Runner(workspace)
        for index, batch in enumerate(batches):
            if index not in results:
                results[index] = runner.run(task, batch)
                progress.advance(batch.size, len(batch.files))
    return [results[index] for index in range(len(batches))]


def _in_pool(
    workspace: Workspace, task: Task[_Result], batches: list[Batch], processes: int
) -> Iterator[tuple[int, _Result]]:
    """Yields nothing where the system allows no pool."""
    import multiprocessing
    from concurrent.futures import as_completed
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    configuration = workspace.configuration
    borrowers = [settings.root for settings in configuration.far_reaching]
    # Kept small: on Windows, sending a large state to a worker that fails to start never returns.
    links = [
        path for link in configuration.identities.links() for path in (configuration.identify(link), link)
    ]
    state = configuration.roots, configuration.options, links, borrowers
    try:
        pool = ProcessPoolExecutor(processes, context, _start, state)
        futures = {pool.submit(_work, task, batch): index for index, batch in enumerate(batches)}
    except (OSError, NotImplementedError):
        return
    try:
        for future in as_completed(futures):
            yield futures[future], future.result()
    except BrokenProcessPool:
        raise CommandError(
            "A worker process was killed, perhaps for lack of memory. Try `--jobs 1`."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(roots: list[str], options: Options, links: list[str], borrowers: list[str]) -> None:
    """Give a worker what the walks have found out: links, and projects with far-reaching search paths."""
    import signal
    import threading

    global _worker
    # Ctrl-C reaches every process, and only the main one should speak of it.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.disable()
    workspace = Workspace(roots, options)
    for path in links:
        workspace.identify(path)
    for root in borrowers:
        workspace.configuration.of_folder(root)
    _worker = _Runner(workspace)


def _end_with_parent() -> None:
    """A worker whose parent was killed would otherwise wait for work forever."""
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(task: Task[_Result], batch: Batch) -> _Result:
    return _worker.run(task, batch)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
