"""The arguments of a call, which are worked out only where the callee needs them."""

from collections.abc import Callable, Collection, Container, Sequence
from typing import TypeAlias

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.semantics.values import ValueInContext
from fourfold_dialects.cwal.syntax.ir import Literal, Value


class Thunk(NamedTuple):
    """An argument that a builtin passes, and that has no expression in the script."""

    compute: Callable[[], Collection[ValueInContext]]


Argument: TypeAlias = Value | Thunk | None


class Arguments(NamedTuple):
    """`spread`: the position from which on they no longer line up with the parameters, or -1."""

    values: Sequence[Argument]
    spread: int

    def at(self, position: int) -> Sequence[Argument]:
        """Those that may stand at a position. A negative one counts from the end."""
        if position < 0:
            return self.values[position:][:1]
        return (
            self.values[self.spread :]
            if 0 <= self.spread <= position
            else self.values[position : position + 1]
        )

    def without_options(self, options: Container[str]) -> "Arguments":
        """Those after the leading flags that the callee knows."""
        count = 0
        for argument in self.values:
            if type(argument) is not Literal or argument.value not in options:
                break
            count += 1
        return self.after(count)

    def after(self, count: int) -> "Arguments":
        if 0 <= self.spread <= count:
            return Arguments(self.values[self.spread :], 0)
        return Arguments(self.values[count:], max(self.spread - count, -1))
