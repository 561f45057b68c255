import copy
import pickle
import typing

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
