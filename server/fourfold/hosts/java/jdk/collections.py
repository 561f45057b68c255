"""Arrays, lists, sets, maps, streams and `Optional`."""

from collections.abc import Callable, Sequence
from typing import Protocol

from fourfold.hosts.java.operators import is_equal
from fourfold.hosts.java.values import (
    MAX_ITEMS,
    Collection,
    Entry,
    Unmodelled,
    as_text,
    join,
    string,
    truth,
    unknown,
)
from fourfold_dialects.core.host_program import NEW, HostResult, options_of

_KINDS = {
    **dict.fromkeys(("List", "ArrayList", "LinkedList", "ArrayDeque", "CopyOnWriteArrayList"), "list"),
    **dict.fromkeys(("Set", "HashSet", "LinkedHashSet", "TreeSet"), "set"),
    **dict.fromkeys(("Map", "HashMap", "LinkedHashMap", "TreeMap", "EnumMap", "ConcurrentHashMap"), "map"),
    "Stream": "stream",
    "Optional": "optional",
}
_ORDERED = ("list", "array", "stream", "optional", "iterator")


class Caller(Protocol):
    """What these methods need of the evaluator."""

    @property
    def branch(self) -> int: ...

    def apply(self, function: object, arguments: Sequence[object], is_certain: bool) -> object: ...

    def changing(self, collection: Collection) -> None: ...

    def items(self, collection: Collection) -> list[object]:
        """Its items, and an unknown one for any others."""


def is_collection(class_name: str) -> bool:
    return class_name in _KINDS


def _copy(caller: Caller, source: object, kind: str, is_frozen: bool = False) -> Collection:
    if not isinstance(source, Collection):
        copy = Collection((), kind, caller.branch, is_frozen)
        copy.is_vague = copy.is_open = True
        return copy
    caller.items(source)
    copy = Collection(source.items, kind, caller.branch, is_frozen)
    copy.is_open = source.is_open
    # The order of a set or a map is not followed.
    copy.is_vague = source.is_vague or source.is_open or (kind in _ORDERED and source.kind not in _ORDERED)
    return copy


def static_method(caller: Caller, owner: str, name: str, arguments: Sequence[object]) -> object:
    kind, branch = _KINDS.get(owner, "list"), caller.branch
    match owner, name, *arguments:
        case str(), str(), *initial if name == NEW and owner in _KINDS:
            sources = [one for one in initial if not isinstance(one, int) and owner != "EnumMap"]
            return _copy(caller, sources[0], kind) if sources else Collection((), kind, branch)
        case "Map", "of", *flat:
            return Collection(map(Entry, flat[::2], flat[1::2]), kind, branch, is_frozen=True)
        case "Map", "entry", key, value:
            return Entry(key, value)
        case "List" | "Set" | "Stream" | "Arrays" | "Map", "of" | "asList" | "ofEntries", *items:
            match items:
                case [Collection(kind="array") as array]:
                    return _copy(caller, array, kind, is_frozen=True)
            return Collection(items, kind, branch, is_frozen=True)
        case "List" | "Set" | "Map", "copyOf", source:
            return _copy(caller, source, kind, is_frozen=True)
        case "Optional", "of" | "empty", *items:
            return Collection(items, kind, branch, is_frozen=True)
        case "Arrays", "stream", source:
            return _copy(caller, source, "stream")
        case "Arrays", "copyOfRange", Collection(is_vague=False) as array, int(start), int(end):
            if 0 <= start <= end <= len(array.items):
                return Collection(array.items[start:end], "array", branch)
        case "Arrays", "equals", *compared:
            return _arrays_equal(compared)
        case "IntStream", "range" | "rangeClosed", int(start), int(end) if end - start < MAX_ITEMS:
            return Collection(range(start, end if name == "range" else end + 1), "stream", branch)
        case "Collections", "addAll", Collection() as target, *items:
            for item in items:
                is_array = isinstance(item, Collection) and item.kind == "array"
                collection_method(caller, target, "addAll" if is_array else "add", [item])
            return unknown()
        case "Collections", "emptyList" | "singletonList", *items:
            return Collection(items, "list", branch, is_frozen=True)
        case "Collections", str(), wrapped if name.startswith(("unmodifiable", "synchronized")):
            return wrapped
        case "Objects", "requireNonNull", value, *_:
            return value
    raise Unmodelled


def _arrays_equal(arguments: Sequence[object]) -> object:
    def part(array: object, start: object = 0, end: object = None) -> list[object]:
        if isinstance(array, Collection) and not array.is_vague and isinstance(start, int):
            if end is None and not array.is_open:
                return array.items
            if isinstance(end, int) and 0 <= start <= end <= len(array.items):
                return array.items[start:end]
        raise Unmodelled

    if len(arguments) not in (2, 6):
        raise Unmodelled
    half = len(arguments) // 2
    left, right = part(*arguments[:half]), part(*arguments[half:])
    verdicts = set(map(is_equal, left, right))
    return False if len(left) != len(right) or False in verdicts else unknown() if None in verdicts else True


def collection_method(caller: Caller, target: Collection, name: str, arguments: Sequence[object]) -> object:
    if target.kind == "map":
        return _map_method(caller, target, name, arguments)
    match name, *arguments:
        case "add" | "addLast", item:
            _add(caller, target, [item])
            return unknown()
        case ("add", _, item) | ("addFirst" | "push", item):
            _add(caller, target, [item])
            target.is_vague = True
            return unknown()
        case "addAll", source:
            added = _copy(caller, source, target.kind)
            _add(caller, target, added.items)
            target.is_vague |= added.is_vague
            target.is_open |= added.is_open
            return unknown()
        case ("hasNext",) if target.kind == "iterator":
            return bool(target.items) if target.is_exact else unknown()
        case ("next",) if target.kind == "iterator":
            caller.changing(target)
            return target.items.pop(0) if target.is_exact and target.items else join(caller.items(target))
        case "sort" | "remove" | "removeIf" | "clear", *_:
            target.is_vague = True
            return unknown()
    return _query(caller, target, name, arguments)


def _add(caller: Caller, target: Collection, items: Sequence[object]) -> None:
    caller.changing(target)
    if len(target.items) + len(items) > MAX_ITEMS:
        target.forget()
    else:
        target.items += items
    target.is_vague |= target.kind == "set"  # which drops what it holds already


def _query(caller: Caller, target: Collection, name: str, arguments: Sequence[object]) -> object:
    items, is_exact = caller.items(target), target.is_exact
    match name, *arguments:
        case ("size",) if is_exact:
            return len(items)
        case ("isEmpty" | "isPresent",) if is_exact:
            return bool(items) == (name == "isPresent")
        case "get", int(index) if is_exact and 0 <= index < len(items):
            return items[index]
        case "get" | "orElseThrow" | "getFirst" | "getLast", *_:
            return join(items)
        case "orElse", fallback:
            return (items[0] if items else fallback) if is_exact else join([*items, fallback])
        case "contains", wanted:
            return _any([is_equal(item, wanted) for item in items], is_exact)
        case "anyMatch", function:
            return _any([truth(caller.apply(function, [item], False)) for item in items], is_exact)
        case "allMatch", function:
            verdicts = [truth(caller.apply(function, [item], False)) for item in items]
            refuted = _any([None if verdict is None else not verdict for verdict in verdicts], is_exact)
            return not refuted if isinstance(refuted, bool) else refuted
        case "forEach" | "forEachOrdered" | "ifPresent", function:
            for item in items:
                caller.apply(function, [item], is_exact)
            return None
        case "map" | "mapToObj" | "flatMap" | "filter", function:
            return _transformed(caller, target, name, lambda item: caller.apply(function, [item], is_exact))
        case "collect", HostResult(name="joining", arguments=[] | [_] as separator) if is_exact:
            return string("".join(map(as_text, separator)).join(map(as_text, items)))
        case ("iterator",):
            return _copy(caller, target, "iterator")
        case "stream" | "boxed" | "toList" | "clone" | "toArray", *_:
            kinds = {"toList": "list", "toArray": "array", "clone": target.kind}
            return _copy(caller, target, kinds.get(name, "stream"))
        case "collect", HostResult(name="toList" | "toUnmodifiableList"):
            return _copy(caller, target, "list")
        case "sorted" | "distinct" | "findFirst" | "findAny" | "limit" | "skip" | "max" | "min", *_:
            copy = _copy(caller, target, "optional" if name.startswith(("find", "m")) else "stream")
            copy.is_vague = copy.is_vague or len(items) > 1 or name in ("limit", "skip")
            return copy
        case "size" | "isEmpty" | "isPresent" | "indexOf" | "toString", *_:
            return unknown()
    raise Unmodelled


def _any(verdicts: Sequence[bool | None], is_exact: bool) -> object:
    if True in verdicts and is_exact:
        return True
    return False if all(verdict is False for verdict in verdicts) else unknown()


def _transformed(
    caller: Caller, source: Collection, name: str, function: Callable[[object], object]
) -> Collection:
    result = Collection((), source.kind, caller.branch)
    result.is_vague = not source.is_exact
    for item in caller.items(source):
        value = function(item)
        if name == "flatMap":
            collection_method(caller, result, "addAll", [value])
        elif name != "filter":
            result.items.append(value)
        elif value is not False:
            result.items.append(item)
            result.is_vague |= value is not True
    return result


def _map_method(caller: Caller, target: Collection, name: str, arguments: Sequence[object]) -> object:
    match name, *arguments:
        case "put" | "putIfAbsent", key, value:
            target.is_vague |= any(is_equal(one.key, key) is not False for one in _entries(target.items))
            _add(caller, target, [Entry(key, value)])
            return unknown()
        case "putAll", Collection() as source:
            for entry in _entries(caller.items(source)):
                _map_method(caller, target, "put", entry)
            target.is_vague |= not source.is_exact
            return None
        case "computeIfAbsent", key, function:
            found = _map_method(caller, target, "get", [key])
            if None not in options_of(found):
                return found
            made = caller.apply(function, [key], found is None)
            _map_method(caller, target, "put", [key, made])
            return join([made, *(one for one in options_of(found) if one is not None)])
    entries = _entries(caller.items(target))
    match name, *arguments:
        case "get" | "getOrDefault" | "containsKey", key, *fallback:
            verdicts = [
                is_equal(entry.key, option) if len(options_of(key)) == 1 else None
                for entry in entries
                for option in options_of(key)[:1]
            ]
            is_present = _any(verdicts, target.is_exact)
            if name == "containsKey":
                return is_present
            values = [
                one.value for one, verdict in zip(entries, verdicts, strict=True) if verdict is not False
            ]
            return join(values if is_present is True else [*values, *(fallback or [None])])
        case "forEach", function:
            for entry in entries:
                caller.apply(function, entry, target.is_exact)
            return None
        case ("entrySet" | "keySet" | "values",):
            parts: dict[str, Sequence[object]] = {
                "entrySet": entries,
                "keySet": [entry.key for entry in entries],
                "values": [entry.value for entry in entries],
            }
            view = Collection(parts[name], "set", caller.branch, is_frozen=True)
            view.is_vague = not target.is_exact
            return view
        case ("size" | "isEmpty",):
            return unknown()
    raise Unmodelled


def _entries(items: Sequence[object]) -> list[Entry]:
    return [item if isinstance(item, Entry) else Entry(unknown(), unknown()) for item in items]
