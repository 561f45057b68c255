"""The solver's special cells, and the ways in which an operation can fail."""

from enum import Enum, auto

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.smile.semantics.values import AbstractValue

# `(ANY_HOLDER, name)` holds what members of that name hold, whatever object has them.
ANY_HOLDER = "any holder"
# Only checks and features read the rest, so they never make a constraint run again.
NAMES_OF = "names of"  # with an object: the names of the members that scripts give it
CALLED = "called"  # with a method: it is not empty if something calls the method
ESCAPED = "escaped"  # the objects and lists that are handed to something unknown
REFLECTED = "reflected"  # the values whose property names are listed or computed
PRINTED = "printed"  # the lists and functions that are turned into text with all that is in them


class Reason(Enum):
    MISSING = auto()
    READ_ONLY = auto()
    NOT_CALLABLE = auto()
    COUNT = auto()  # `number` is how many arguments were given
    KIND = auto()  # `number` is the index of the argument, and `given` its values
    CALLBACK = auto()  # `number` is the index of the argument, whose functions take other arguments


class Outcome(NamedTuple):
    """How an operation fails for one value: the `subject` is what lacks the member, or what is called."""

    reason: Reason
    subject: AbstractValue
    number: int = 0
    given: tuple[AbstractValue, ...] = ()
    receiver: AbstractValue | None = None
