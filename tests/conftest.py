"""What every test shares: cached bytecode, a quieter garbage collector, and the Hypothesis profiles."""

import gc
import os
import sys

from hypothesis import HealthCheck, Phase, settings
from hypothesis.internal.conjecture import engine

# Where bytecode is not cached, each process that a test starts compiles all of Fourfold again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# Syntax trees are many small objects, which the default threshold has the collector visit over and over.
gc.set_threshold(50_000)

# `max_examples` is a percentage here: `tests.support.choices` scales each property's own count by it.
_COMMON = {
    "deadline": None,
    "database": None,
    "phases": (Phase.explicit, Phase.generate, Phase.shrink),
    "report_multiple_bugs": False,
    "suppress_health_check": list(HealthCheck),
}
settings.register_profile("quick", max_examples=50, derandomize=True, **_COMMON)
settings.register_profile("deep", max_examples=1000, derandomize=False, print_blob=True, **_COMMON)
settings.load_profile("quick")
# The default is five minutes for each failing property, and no setting changes it.
engine.MAX_SHRINKING_SECONDS = 15
