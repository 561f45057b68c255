import copy
import gc
import pickle
import types
import typing
from functools import partial

import pytest

from fourfold_dialects.core.named_tuple import NamedTuple


class Ours(NamedTuple):
    """A point."""

    x: int
    y: int = 2

    @property
    def total(self):
        return self.x + self.y


class Standard(typing.NamedTuple):
    """A point."""

    x: int
    y: int = 2

    @property
    def total(self):
        return self.x + self.y


def matched(point):
    kind = type(point)
    match point:
        case kind(x, y):
            return x, y


@pytest.mark.parametrize(
    "observe",
    [
        lambda kind: (kind(1), kind(y=4, x=3), kind._make([5, 6]), hash(kind(1))),
        lambda kind: (kind(1).x, kind(1).y, kind(1).total, kind.__doc__, kind.__module__),
        lambda kind: (kind._fields, kind._field_defaults, typing.get_type_hints(kind), kind(1)._asdict()),
        lambda kind: (kind(1)._replace(y=7), type(kind(1)._replace(y=7)) is kind),
        lambda kind: repr(kind(1)).removeprefix(kind.__name__),
        lambda kind: (pickle.loads(pickle.dumps(kind(1))).y, copy.deepcopy(kind(1)).x),
        lambda kind: (matched(kind(1)), hasattr(kind(1), "__dict__")),
    ],
)
def test_it_behaves_as_the_standard_class_does(observe):
    assert observe(Ours) == observe(Standard)


def test_it_refuses_what_the_standard_class_refuses():
    with pytest.raises(TypeError, match="'x'"):
        Ours()
    with pytest.raises((ValueError, TypeError), match="z"):
        Ours(1)._replace(z=1)
    with pytest.raises(AttributeError):
        Ours(1).x = 3
    with pytest.raises(TypeError, match="default"):

        class Misordered(NamedTuple):
            x: int = 1
            y: int


def test_a_class_can_be_made_whenever_the_collector_runs():
    def fill(size, body):
        body.update(__module__=__name__, __annotations__={f"x{index}": int for index in range(size)})

    thresholds = gc.get_threshold()
    gc.set_threshold(1, 1, 1_000_000)
    try:
        for size in range(20, 30):
            wide = types.new_class("Wide", (NamedTuple,), exec_body=partial(fill, size))
            assert wide(*range(size)).x19 == 19
    finally:
        gc.set_threshold(*thresholds)
