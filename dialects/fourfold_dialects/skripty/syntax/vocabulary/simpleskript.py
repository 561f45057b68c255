"""Simpleskript, the vocabulary that applies where a project defines none."""

from fourfold_dialects.skripty.syntax.vocabulary.patterns import STATEMENT, TITLE, Expression, SourceString


def _expression(pattern: str, inputs: tuple[str, ...], returns: str, doc: str) -> Expression:
    return Expression((SourceString(pattern),), tuple(map(SourceString, inputs)), returns, doc)


# By the name of its class, since a host can take these from Simpleskript's jar.
SIMPLESKRIPT_CLASSES = {
    "ExprCrash": _expression("crash", (), STATEMENT, "Stops the script with an exception."),
    "ExprEquals": _expression(
        "{0} is {1}", ("text/timestamp/variable",) * 2, "boolean", "Whether two values are equal."
    ),
    "ExprPrint": _expression(
        "print {0}", ("variable/text/timestamp/boolean",), STATEMENT, "Writes a value on a line."
    ),
    "ExprRunnerState": _expression("runner state", (), "text", "Describes the state of the interpreter."),
    "ExprSetVariable": _expression(
        "set {0} to {1}", ("variable", "text/variable"), STATEMENT, "Gives a variable a value."
    ),
    "ExprTime": _expression("current time", (), "timestamp", "The time now."),
    "ScopeIf": _expression("if {0}", ("boolean",), TITLE, "Runs its block once if the condition holds."),
}
SIMPLESKRIPT = tuple(SIMPLESKRIPT_CLASSES.values())
SIMPLESKRIPT_LITERAL_PARSERS = ("StringParser", "VariableParser")
SIMPLE_TYPES_CLASS = "SimpleTypes"
SIMPLE_TYPES = ("variable", "boolean", "number", "text", "timestamp")
