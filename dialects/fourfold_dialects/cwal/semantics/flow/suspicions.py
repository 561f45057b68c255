"""What the flow notes for the checks, which have the last word on each."""

from collections.abc import Sequence
from typing import TypeAlias

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.values import AbstractValue
from fourfold_dialects.cwal.syntax.ir import Call, Deferred, Member, Scope, Value

Held: TypeAlias = frozenset[AbstractValue]


class MissingMember(NamedTuple):
    """No receiver is known to have the member. `is_closed`: we know all the members of all of them."""

    receivers: Held
    is_closed: bool


class MethodAsNumber(NamedTuple):
    methods: Held


class EnumChanged(NamedTuple):
    enums: Held


class ChangedInLoop(NamedTuple):
    loop: Scope


class NotCallable(NamedTuple):
    callees: Held


class NoConstructor(NamedTuple):
    """`is_inherited`: there is one, but the language wants the class to have its own."""

    classes: Held
    is_inherited: bool


class WrongCount(NamedTuple):
    row: Row
    given: int


class WrongKind(NamedTuple):
    row: Row
    position: int
    argument: Value | None
    held: Held


Suspicion: TypeAlias = (
    MissingMember | MethodAsNumber | EnumChanged | ChangedInLoop
    | NotCallable | NoConstructor | WrongCount | WrongKind
)  # fmt: skip


class Watched(NamedTuple):
    """A `Deferred`, or a use of a builtin whose row names a check. `arguments` go by `row.positional`."""

    check: str
    node: Call | Member | Deferred
    row: Row | None
    receiver: Value | None
    arguments: Sequence[Value | None]
