"""What to write in Smile for the operators and methods that people bring from other languages."""

_ACCUMULATE = "Keep the result in a variable, and update it in an `each`."
_NO_EXCEPTIONS = "Smile's implementation cannot throw or catch. Return a value that tells of the error."

# These hold whatever the receiver is, even if it is not known.
OPERATORS = {
    "%": "mod",
    "&&": "and",
    "!": "not",
    "**": "^",
    "&": "band",
    "<>": "!=",
    **dict.fromkeys(("println", "printLine", "puts", "echo", "writeln"), "print-line"),
}
OPERATOR_ADVICE = {
    **dict.fromkeys(("throw", "raise"), _NO_EXCEPTIONS),
    **dict.fromkeys(("++", "--"), "To count, write `x += 1` or `x -= 1`."),
    "?": "To choose a value, write `(if condition then a else b)`.",
    "->": "A member is written `object.name`, and a function `|x| ...`.",
    "=>": "A function is written `|x| ...`.",
}
# The first of these that the receiver has is offered.
METHODS = {
    "==": ("===",),
    "!=": ("!==",),
    **dict.fromkeys(("len", "size"), ("length",)),
    **dict.fromkeys(("push", "add"), ("append!",)),
    **dict.fromkeys(("forEach", "foreach", "for-each"), ("each",)),
    **dict.fromkeys(("toString", "to-string", "to_s", "str"), ("string",)),
    **dict.fromkeys(("parseInt", "to-int", "to_i", "integer"), ("int",)),
    **dict.fromkeys(("upper", "upcase", "toUpperCase", "to-upper"), ("uppercase",)),
    **dict.fromkeys(("lower", "downcase", "toLowerCase", "to-lower"), ("lowercase",)),
    **dict.fromkeys(("includes", "include?", "has?", "member?"), ("contains?",)),
    **dict.fromkeys(("concat", "extend"), ("append-list",)),
    "strip": ("trim",),
    "find": ("first", "index-of"),
    "some": ("any?",),
    "every": ("all?",),
    "head": ("car",),
    "drop": ("skip",),
    "slice": ("substr",),
    "sorted": ("sort",),
    "reversed": ("reverse",),
    "pow": ("^",),
    "keys": ("property-names",),
    "startsWith": ("starts-with?",),
    "endsWith": ("ends-with?",),
    "isEmpty": ("empty?",),
}
# By the receiver's kind and the method.
METHOD_ADVICE = {
    **{("List", name): _ACCUMULATE for name in ("reduce", "fold", "inject", "sum", "min", "max")},
    ("List", "last"): "Write `items nth-reverse 0`.",
    ("List", "pop"): "Take `car items`, and go on with `cdr items`.",
    ("List", "set-member"): "Write `(items nth-cell index).a = value`.",
    ("Object", "get-member"): "Write `object get-property symbol`.",
    ("Object", "set-member"): "Write `object set-property symbol, value`.",
    ("Integer64", "times"): "Write `1..n each |i| ...`.",
    ("String", "join"): "The list comes first: `items join separator`.",
}
