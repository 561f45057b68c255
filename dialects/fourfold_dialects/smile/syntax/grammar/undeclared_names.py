"""Smile's classic trap: an undeclared name is an operator, so a misspelt variable fails further on."""

from itertools import pairwise

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.smile.syntax.grammar.state import Reader
from fourfold_dialects.smile.syntax.macros.rule_table import POSTFIX
from fourfold_dialects.smile.syntax.scopes import KEYWORD, VARIABLE
from fourfold_dialects.smile.syntax.sexpr import MISSING, Node
from fourfold_dialects.smile.syntax.tokens import ENDINGS, NAME, NAMES, SIGN, Token

_NO_OPERAND = ENDINGS | {"=", ",", ";", ":", ".", "..", "...", "##", "@", "@@"}
_MOST_SUSPECTS = 20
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
    for token in operators:
        reader.mark(token, "unresolved" if token.kind == NAME else "unary")
    last, run = operators[-1], operators[-_MOST_SUSPECTS:]
    if last.kind != NAME or reader.token.kind != "=" or last is reader.suspect:
        _report(reader, run)
        return MISSING
    # As in `vra x = 1`: the mistake lies before the assignment, and later uses of `x` are none.
    suspect = reader.suspect
    if len(run) == 1 and suspect and not reader.source[suspect.end : last.start].strip():
        run = [suspect, last]
    if any(token.kind == NAME for token in run[:-1]):
        _report(reader, run[:-1])
    else:
        message = "An assignment cannot be an operand or a list's item. Put it in parentheses."
        reader.error(last, f"{quoted(last.text)} is not declared. {message}", "unresolved-name")
    reader.declare(last, VARIABLE)
    return MISSING


def _report(reader: Reader, operators: list[Token]) -> None:
    words = [token for token in operators if token.kind == NAME and token.text != "typeof"]
    if not words:
        last = operators[-1]
        reader.error(last, f"The operator {quoted(last.text)} needs an operand after it, on the same line.")
        return
    # In `a + b`, the name before the sign was meant as a variable; in `sqrt b`, the last one was.
    operands = (word for word, sign in pairwise(operators) if sign.kind == SIGN and word in words)
    culprit = next(operands, words[-1])
    if culprit.text == "new":
        reader.error(culprit, "Expected `{` or a base object after `new`.")
    elif culprit.text in ("return", "keyword"):
        reader.error(culprit, f"`{culprit.text}` starts a statement, and cannot stand here.")
    else:
        problem = reader.problem(culprit, "unresolved-name", undeclared_message(culprit.text))
        suspects = (culprit, *(word for word in words if word is not culprit))
        reader.report(problem._replace(suspects=suspects, hidden=reader.grammar.incomplete))


def undeclared_message(name: str) -> str:
    return f"{quoted(name)} is not declared, so Smile reads it as an operator."


def suspect_unary(reader: Reader, operators: list[Token]) -> None:
    """Warn of `cuont + 1`, which parses: both are unary operators on the 1."""
    if operators[-1].kind == NAME:
        reader.suspect = operators[-1]
    if len(operators) == 1 or reader.grammar.incomplete:
        return
    for word, sign in pairwise(operators):
        spaced = sign.text in ("+", "-") and reader.source[sign.end : sign.end + 1].isspace()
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
