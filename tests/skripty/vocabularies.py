"""Vocabularies for tests."""


def expression(pattern, inputs="", returns="void"):
    return {"pattern": pattern, "inputs": inputs.split(), "returns": returns}


def settings(*expressions, **others):
    return {"settings": {"expression": list(expressions), **others}}


SAY = expression("say {0}", "text")
PLUS = expression("{0} plus {1}", "text/variable text/variable", "text")
NUMBER = {"type": "number", "regex": r"-?\d+"}
