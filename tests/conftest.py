"""What every test shares: cached bytecode, a quieter garbage collector, and the Hypothesis profiles."""

import gc
import os
import sys

from hypothesis import HealthCheck, Phase, settings
from hypothesis.internal.conjecture import engine, providers

# Where bytecode is not cached, each process that a test starts compiles all of Fourfold again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# Syntax trees are many small objects, which the default threshold has the collector visit over and over.
# The hooks below collect between tests, when most of those objects are garbage.
gc.set_threshold(400_000)
_YOUNG_TO_COLLECT = 20_000

# `max_examples` is a percentage here: `tests.support.choices` scales each property's own count by it.
_COMMON = {
    "deadline": None,
    "database": None,
    "phases": (Phase.explicit, Phase.generate, Phase.shrink),
    "report_multiple_bugs": False,
    "suppress_health_check": list(HealthCheck),
}
settings.register_profile("quick", max_examples=20, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=100, derandomize=True, **_COMMON)
settings.register_profile("deep", max_examples=1000, derandomize=False, print_blob=True, **_COMMON)
settings.load_profile("quick")
# The default is five minutes for each failing property, and no setting changes it.
engine.MAX_SHRINKING_SECONDS = 15
# Hypothesis would parse every loaded module for constants to draw. That takes seconds, and would make an
# example depend on which tests ran before.
providers.is_local_module_file = lambda path: False


def pytest_collection_finish():
    gc.freeze()


def pytest_runtest_logfinish():
    if gc.get_count()[0] > _YOUNG_TO_COLLECT:
        gc.collect(0)


def pytest_sessionfinish():
    """Spares the full collections that pytest and Python run at exit."""
    gc.collect(0)
    gc.freeze()
