"""`typing.NamedTuple` for the modules that `check` loads, at a tenth of the cost for each class.

The standard one compiles a constructor and inspects the annotations of every class, which came to a fifth of
the time that `check` takes for a small file. Here all classes with as many fields share one compiled
constructor. Type checkers see the standard class.
"""

import sys
from collections import namedtuple
from functools import cache
from types import FunctionType
from typing import TYPE_CHECKING, Any

__all__ = ["NamedTuple"]


@cache
def _template(size: int) -> Any:
    return namedtuple("Template", [f"field{index}" for index in range(size)])


class _Methods(tuple[Any, ...]):
    __slots__ = ()
    if TYPE_CHECKING:
        _fields: tuple[str, ...]

    @classmethod
    def _make(cls, values: Any) -> Any:
        return cls(*values)

    def _replace(self, /, **changes: Any) -> Any:
        changed = tuple.__new__(type(self), map(changes.pop, self._fields, self))
        if changes:
            raise ValueError(f"Got unexpected field names: {list(changes)!r}")
        return changed

    __replace__ = _replace

    def _asdict(self) -> dict[str, Any]:
        return dict(zip(self._fields, self, strict=True))

    def __getnewargs__(self) -> tuple[Any, ...]:
        return tuple(self)

    def __repr__(self) -> str:
        fields = ", ".join(f"{field}={value!r}" for field, value in self._asdict().items())
        return f"{type(self).__name__}({fields})"


class _NamedTupleType(type):
    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> Any:
        fields = tuple(body.get("__annotations__", ()))
        defaults = {field: body[field] for field in fields if field in body}
        if tuple(defaults) != fields[len(fields) - len(defaults) :]:
            raise TypeError(f"In {name}, a field without a default follows one with a default.")
        template = _template(len(fields))
        shared = template.__new__
        code = shared.__code__.replace(co_varnames=("_cls", *fields), co_qualname=f"{name}.__new__")
        body |= {field: getattr(template, f"field{index}") for index, field in enumerate(fields)}
        body["__new__"] = FunctionType(code, shared.__globals__, "__new__", tuple(defaults.values()))
        body |= {"__slots__": (), "__match_args__": fields, "_fields": fields, "_field_defaults": defaults}
        return type(name, (_Methods,), body)


# From Python 3.14 on, the body of a class no longer holds its annotations.
if TYPE_CHECKING or sys.version_info >= (3, 14):
    from typing import NamedTuple
else:
    NamedTuple = type.__new__(_NamedTupleType, "NamedTuple", (), {})
