"""Smile's classic trap: an undeclared name is an operator, so a misspelt variable fails further on."""

from itertools import pairwise

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.smile.forms import MISSING, Node
from fourfold_dialects.smile.grammar import POSTFIX
from fourfold_dialects.smile.reader import Reader
from fourfold_dialects.smile.scopes import KEYWORD, VARIABLE
from fourfold_dialects.smile.tokens import ENDINGS, NAME, NAMES, SIGN, Token

_NO_OPERAND = ENDINGS | {"=", ",", ";", ":", ".", "..", "...", "##", "@", "@@"}
_ONLY_BINARY = frozenset(("*", "/", "==", "!=", "===", "!==", "<", ">", "<=", ">="))


def lacks_operand(reader: Reader) -> bool:
    """Whether the token after an operator cannot start its operand."""
    token = reader.token
    if token.kind in NAMES:
        declaration = reader.visible[token.text]
        lacking = declaration is not None and declaration.kind == KEYWORD and token.text != "typeof"
    else:
        lacking = token.kind in _NO_OPERAND
    return lacking and POSTFIX not in reader.grammar.leading.get(token.text, ())


def blame(reader: Reader, operators: list[Token]) -> Node:
    """Report a run of operators that has no operand, and return what to go on with."""
    words = [token for token in operators[-20:] if token.kind == NAME and token.text != "typeof"]
    for token in operators:
        reader.mark(token, "unresolved" if token.kind == NAME else "unary")
    last = operators[-1]
    if not words or (last.kind == SIGN and len(words) == 1 and words[0].text in ("new", "return")):
        reader.error(last, f"The operator {quoted(last.text)} needs an operand after it, on the same line.")
        return MISSING
    # In `a + b`, the name before the sign was meant as a variable; in `sqrt b`, the last one was.
    operands = [a for a, b in pairwise(operators[-20:]) if b.kind == SIGN]
    culprit = next((token for token in operands if token in words), words[-1])
    if culprit.text == "new":
        message, code = "Expected `{` or a base object after `new`.", "syntax-error"
    elif culprit.text in ("return", "keyword"):
        message, code = f"`{culprit.text}` starts a statement, and cannot stand here.", "syntax-error"
    else:
        message, code = undeclared_message(culprit.text), "unresolved-name"
    problem = reader.problem(culprit, code, message)
    if code == "unresolved-name":
        problem = problem._replace(suspects=(culprit, *(word for word in words if word is not culprit)))
    reader.report(problem._replace(hidden=reader.grammar.incomplete))
    if last.kind == NAME and len(operators) > 1 and reader.token.kind == "=":
        # As in `vra x = 1`: the later uses of `x` are no mistakes.
        reader.declare(last, VARIABLE)
    return MISSING


def undeclared_message(name: str) -> str:
    return f"{quoted(name)} is not declared, so Smile reads it as an operator."


def suspect_unary(reader: Reader, operators: list[Token]) -> None:
    """Warn of `cuont + 1`, which parses: both are unary operators on the 1."""
    if operators[-1].kind == NAME:
        reader.suspect = operators[-1]
    if len(operators) == 1 or reader.grammar.incomplete:
        return
    for word, sign in pairwise(operators):
        spaced = sign.text in ("+", "-") and reader.source.startswith(" ", sign.end)
        if word.kind == NAME and word.text != "typeof" and (spaced or sign.text in _ONLY_BINARY):
            message = (
                f"{undeclared_message(word.text)} That makes the {quoted(sign.text)} after it unary too."
            )
            problem = reader.problem(word, "variable-read-as-operator", message, "warning")
            reader.report(problem._replace(suspects=(word,)))
            return


def suspect_callee(reader: Reader) -> None:
    """Warn of `[pirnt x]`, which parses: it calls the result of the unary operator on `x`."""
    token = reader.token
    if token.kind == NAME and reader.visible[token.text] is None and not reader.grammar.incomplete:
        if token.text in reader.grammar.leading or token.text == "new":
            return
        problem = reader.problem(
            token, "variable-read-as-operator", undeclared_message(token.text), "warning"
        )
        reader.report(problem._replace(suspects=(token,), guess=True))
