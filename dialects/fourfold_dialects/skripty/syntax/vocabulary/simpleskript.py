"""Simpleskript, the vocabulary that applies where a project defines none."""

from fourfold_dialects.skripty.syntax.vocabulary.patterns import STATEMENT, TITLE, Expression, SourceString


def _expression(pattern: str, inputs: tuple[str, ...], returns: str, doc: str) -> Expression:
    return Expression((SourceString(pattern),), tuple(map(SourceString, inputs)), returns, doc)


SIMPLESKRIPT = (
    _expression("crash", (), STATEMENT, "Stops the script with an exception."),
    _expression("{0} is {1}", ("text/timestamp/variable",) * 2, "boolean", "Whether two values are equal."),
    _expression("print {0}", ("variable/text/timestamp/boolean",), STATEMENT, "Writes a value on a line."),
    _expression("runner state", (), "text", "Describes the state of the interpreter."),
    _expression("set {0} to {1}", ("variable", "text/variable"), STATEMENT, "Gives a variable a value."),
    _expression("current time", (), "timestamp", "The time now."),
    _expression("if {0}", ("boolean",), TITLE, "Runs its block once if the condition holds."),
)
