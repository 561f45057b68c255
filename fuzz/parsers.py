"""An atheris target for one dialect: `python -m fuzz.parsers DIALECT CORPUS_FOLDER [libFuzzer flags]`.

An input is a script, a NUL byte, and the script after an edit. A broken property or any exception is a
find. The shortest input for each kind of find is kept beside the corpus, and the run goes on.
"""

import gc
import importlib
import itertools
import pkgutil
import random
import sys
import traceback
from pathlib import Path

import atheris

from fuzz.coverage import Coverage

DIALECT, CORPUS = sys.argv.pop(1), Path(sys.argv[1])
FINDS = CORPUS.with_name(f"{CORPUS.name}-finds")

PACKAGES = ["fourfold.ide", *(f"fourfold_dialects.{name}" for name in ("core", "cwal", DIALECT))]

COVERAGE = Coverage(PACKAGES)
sys.meta_path.insert(0, COVERAGE)
# The dialects import lazily, but libFuzzer needs a counter for each probe before it starts.
for package in map(importlib.import_module, PACKAGES):
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        importlib.import_module(module.name)
sys.meta_path.remove(COVERAGE)
COUNTERS = [atheris._reserve_counter() for _ in range(COVERAGE.probe_count)]

from fourfold_dialects.core.host_program import HostProgram  # noqa: E402
from fuzz.mutator import Mutator  # noqa: E402
from fuzz.properties import check_edit  # noqa: E402
from fuzz.seeds import MAX_LENGTH, seeds  # noqa: E402
from tests.support.projects import MemoryHost  # noqa: E402

SEEDS = seeds(DIALECT)
MUTATOR = Mutator(SEEDS)
INPUTS_WITH_ALL_PROBES = 1500
input_numbers = itertools.count()
shortest_finds: dict[str, int] = {}


def texts_of(data: bytes) -> tuple[str, str]:
    old, _, new = data.decode("utf-8", "replace").partition("\0")
    return old, new


def mutate(data: bytes, max_size: int, seed: int) -> bytes:
    chance, (old, new) = random.Random(seed), texts_of(data)
    old = chance.choice((old, new))
    if chance.random() < 0.05:  # bytes, for the lexer's sake
        new = atheris.Mutate(old.encode(), MAX_LENGTH).decode("utf-8", "replace")
    else:
        new = MUTATOR.mutated(old, chance)
    # Repairing a script is as likely as breaking it.
    texts = chance.choice(((old, new), (new, old)))
    return "\0".join(text[:MAX_LENGTH] for text in texts).encode()[:max_size]


def keep_find(error: Exception, old: str, new: str) -> None:
    place = traceback.extract_tb(error.__traceback__)[-1]
    kind = f"{Path(place.filename).stem}-{place.lineno}-{type(error).__name__}"
    if place.name == "assert_same_facts":
        kind = f"differs-{str(error).split()[0]}"
    if kind not in shortest_finds:
        print(f"FIND {kind}", flush=True)
    if len(old + new) < shortest_finds.get(kind, sys.maxsize):
        shortest_finds[kind] = len(old + new)
        report = f"check_edit({DIALECT!r}, {old!r}, {new!r})\n\n{''.join(traceback.format_exception(error))}"
        (FINDS / f"{kind}.txt").write_text(report, encoding="utf-8", errors="replace")


def try_input(data: bytes) -> None:
    old, new = texts_of(data)
    try:
        check_edit(DIALECT, old, new)
    except Exception as error:
        keep_find(error, old, new)
    for probe in COVERAGE.take_rare():
        atheris._trace_branch(COUNTERS[probe])
    if next(input_numbers) == INPUTS_WITH_ALL_PROBES:
        gc.unfreeze()
        COVERAGE.remove_common_probes()
        gc.collect()
        gc.freeze()


def share_vocabulary() -> None:
    """Each Skripty project would build the same vocabulary, which costs as much as its short script does."""
    project = importlib.import_module("fourfold_dialects.skripty.project")
    loaded = project.load_vocabulary(MemoryHost(), HostProgram())
    project.load_vocabulary = lambda host, program: loaded


if __name__ == "__main__":
    if DIALECT == "skripty":
        share_vocabulary()
    for folder in (CORPUS, FINDS):
        folder.mkdir(parents=True, exist_ok=True)
    for number, text in enumerate(SEEDS):
        (CORPUS / f"seed-{number}").write_bytes(f"{text}\0{text} ".encode())
    limits = [f"-max_len={4 * MAX_LENGTH}", "-timeout=60"]
    # Of the inputs that are equally promising, the quick ones are mutated more often.
    sys.argv[2:2] = [*limits, f"-artifact_prefix={FINDS}/", "-entropic_scale_per_exec_time=1"]
    COVERAGE.reached.clear()
    gc.freeze()
    gc.set_threshold(50_000)
    atheris.Setup(sys.argv, try_input, custom_mutator=mutate)
    atheris.Fuzz()
