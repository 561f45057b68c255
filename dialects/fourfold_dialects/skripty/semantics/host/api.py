"""Skripty's Java API, and how to tell its objects among the values of a host program."""

import re
from collections.abc import Iterable, Iterator

from fourfold_dialects.core.host_program import (
    NEW,
    HostList,
    HostObject,
    HostResult,
    JavaLibrary,
    options_of,
)
from fourfold_dialects.core.hosted import HostValue

LAYER, REGISTRY, TYPE_SYSTEM = "ExpressionLayer", "ExpressionRegistry", "TypeSystem"
PARSER, SCOPE, SCOPE_REGISTRY, BLOCK_PARSER = "ExpressionParser", "Scope", "ScopeRegistry", "BlockParser"
PATTERN, EXPRESSION, TYPE, LITERAL_PARSER = "Pattern", "Expression", "SkriptType", "LiteralParser"
SIMPLE_PARSER = "SimpleParser"
BUILDER_STEPS = ("inputTypes", "returnType", "callTargets")

_CLASSES = (
    LAYER, REGISTRY, TYPE_SYSTEM, PARSER, SCOPE, SCOPE_REGISTRY, BLOCK_PARSER, PATTERN, EXPRESSION, TYPE,
    LITERAL_PARSER, SIMPLE_PARSER, "InputType", "CallableExpression", "ConstantExpression",
    "Literal", "Result",
)  # fmt: skip
_METHODS = (
    "register", "registerType", "registerTypes", "makeCallable", "makeConstant", "forAnnotatedRegistry",
    "create", "parse", "resolve", "listOf", "withFlags", *BUILDER_STEPS,
)  # fmt: skip
_RESULT_KINDS = {"forAnnotatedRegistry": LAYER, "makeConstant": EXPRESSION, "withFlags": PARSER}
_SUBCLASSES = {"CallableExpression": EXPRESSION, "ConstantExpression": EXPRESSION}

SKRIPTY = JavaLibrary(
    marks=(
        "bensku.skripty",
        "@Returns",
        "@Inputs",
        ".Returns(",
        '@Pattern("',
        LAYER,
        REGISTRY,
        TYPE,
        LITERAL_PARSER,
    ),
    set_up=re.compile(
        r"\b(?:register(?:Types?)?|makeCallable|makeConstant|forAnnotatedRegistry)\b(?=\s*[(),;])"
        rf"|\bnew\s+(?:[\w.]+\.)?(?:{PARSER}|{SCOPE}|{BLOCK_PARSER}|{SIMPLE_PARSER})\b"
        rf"|\b(?:{LAYER}|{REGISTRY}|{TYPE_SYSTEM})\b|\bPattern\s*(?:\.|::)\s*(?:create|parse)\b"
    ),
    callback=re.compile(r"\bnew\s+(?:[\w.]+\.)?Literal\b|\bResult\s+parse\s*\("),
    callback_arity=3,
    own_package=re.compile(r"io\.github\.bensku\.skripty\.(?:core|parser|runtime)\b(?!.*\.test)"),
    entry=BLOCK_PARSER,
    names=frozenset((*_CLASSES, *_METHODS)),
)


def kind_of(value: object) -> str:
    """The class of Skripty that a value has, as far as that is known."""
    if isinstance(value, HostObject):
        return next((name for name in _CLASSES if name in value.supertypes), "")
    if not isinstance(value, HostResult):
        return ""
    if value.name in ("create", "parse") and value.owner in (PATTERN, TYPE):
        return value.owner
    if value.name == "makeCallable" and len(value.arguments) == 2:
        return EXPRESSION
    if value.name == "create" and isinstance(value.receiver, HostResult) and builder_of(value.receiver):
        return EXPRESSION
    declared = value.type.rpartition(".")[2]
    return _RESULT_KINDS.get(value.name) or _SUBCLASSES.get(declared, declared)


def builder_of(value: object) -> HostResult | None:
    """The call of `makeCallable` that a chain of a builder's steps starts with."""
    while isinstance(value, HostResult) and value.name in BUILDER_STEPS:
        value = value.receiver
    return value if isinstance(value, HostResult) and value.name == "makeCallable" else None


def made(value: object, kind: str) -> HostResult | None:
    """The value, if it is known to come from `new` of a class."""
    return value if isinstance(value, HostResult) and (value.name, value.owner) == (NEW, kind) else None


def flattened(values: Iterable[object]) -> Iterator[object]:
    """All that some arguments may be or hold, with an unknown value for what an array may hold besides."""
    seen: set[int] = set()
    waiting = list(values)[::-1]
    while waiting:
        for option in options_of(waiting.pop()):
            if not isinstance(option, HostList):
                yield from [] if option is None else [option]
            elif id(option) not in seen:
                seen.add(id(option))
                waiting += [*([HostResult()] if option.is_open else []), *option.items[::-1]]


def spread(arguments: Iterable[object]) -> list[object] | None:
    """The arguments of a method that takes any number. None if their number or order is not known."""
    match list(arguments):
        case [HostList() as array]:
            return None if array.is_vague or array.is_open else array.items
        case [HostResult() as value] if value.type.endswith("[]") or value.name != NEW:
            return None
        case [value] if any(isinstance(option, HostList) for option in options_of(value)):
            return None
        case values:
            return values


def is_foreign(value: object) -> bool:
    """Whether a value comes from a class whose source is not at hand."""
    while isinstance(value, HostResult):
        if value.owner:
            return value.owner not in SKRIPTY.names
        value = value.receiver
    return False


def text_of(value: object) -> str | None:
    return value.text if isinstance(value, HostValue) else None
