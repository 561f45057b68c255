"""For tests that a long chain, such as `1 + 1 + ...`, is not followed by recursion."""

import sys
from contextlib import contextmanager, nullcontext
from unittest import mock

from tests.support.choices import by_profile

# A deep run goes beyond the stack that Fourfold reserves. A quick one shortens the stack instead.
LINKS = by_profile(quick=3_000, deep=20_000)


@contextmanager
def stack_shorter_than_the_chain():
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(by_profile(quick=LINKS - 500, deep=limit))
    try:
        with by_profile(quick=mock.patch.object(sys, "setrecursionlimit"), deep=nullcontext()):
            yield
    finally:
        sys.setrecursionlimit(max(limit, sys.getrecursionlimit()))
