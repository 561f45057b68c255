"""Smile's classic trap: an undeclared name is an operator, so a misspelt variable fails further on."""

from itertools import pairwise

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.rules import UNRESOLVED_NAME
from fourfold_dialects.smile.syntax.grammar.state import ParserState
from fourfold_dialects.smile.syntax.rule_table import POSTFIX
from fourfold_dialects.smile.syntax.rules import VARIABLE_READ_AS_OPERATOR
from fourfold_dialects.smile.syntax.scopes import KEYWORD, VARIABLE
from fourfold_dialects.smile.syntax.sexpr import MISSING, Node
from fourfold_dialects.smile.syntax.tokens import ENDINGS, NAME, NAMES, SIGN, Token

_NO_OPERAND = ENDINGS | {"=", ",", ";", ":", ".", "..", "...", "##", "@", "@@"}
MAX_SUSPECTS = 20
_ONLY_BINARY = frozenset(("*", "/", "==", "!=", "===", "!==", "<", ">", "<=", ">="))


def lacks_operand(p: ParserState) -> bool:
    """Whether the token after an operator cannot start its operand."""
    token = p.token
    if token.kind in NAMES:
        declaration = p.visible[token.text]
        lacking = declaration is not None and declaration.kind == KEYWORD and token.text != "typeof"
    else:
        lacking = token.kind in _NO_OPERAND
    return lacking and POSTFIX not in p.grammar.leading.get(token.text, ())


def blame(p: ParserState, operators: list[Token]) -> Node:
    """Report a run of operators that has no operand, and return what to go on with."""
    for token in operators:
        p.mark(token, "unresolved" if token.kind == NAME else "unary")
    last, run = operators[-1], operators[-MAX_SUSPECTS:]
    if last.kind != NAME or p.token.kind != "=" or last is p.suspect:
        _report(p, run)
        return MISSING
    # As in `vra x = 1`: the error lies before the assignment, so `x` is declared for its later uses.
    suspect = p.suspect
    if len(run) == 1 and suspect and not p.source[suspect.end : last.start].strip():
        run = [suspect, last]
    if any(token.kind == NAME for token in run[:-1]):
        _report(p, run[:-1])
    else:
        message = "An assignment cannot be an operand or a list's item. Put it in parentheses."
        p.error(last, f"{quoted(last.text)} is not declared. {message}", UNRESOLVED_NAME)
    p.declare(last, VARIABLE)
    return MISSING


def _report(p: ParserState, operators: list[Token]) -> None:
    words = [token for token in operators if token.kind == NAME and token.text != "typeof"]
    if not words:
        last = operators[-1]
        p.error(last, f"The operator {quoted(last.text)} needs an operand after it, on the same line.")
        return
    # In `a + b`, the name before the sign was meant as a variable; in `sqrt b`, the last one was.
    operands = (word for word, sign in pairwise(operators) if sign.kind == SIGN and word in words)
    culprit = next(operands, words[-1])
    if culprit.text == "new":
        p.error(culprit, "Expected `{` or a base object after `new`.")
    elif culprit.text in ("return", "keyword"):
        p.error(culprit, f"`{culprit.text}` starts a statement, and cannot stand here.")
    else:
        pending = p.diagnostic(culprit, UNRESOLVED_NAME, undeclared_message(culprit.text))
        suspects = (culprit, *(word for word in words if word is not culprit))
        p.report(pending._replace(suspects=suspects, hidden=p.grammar.incomplete))


def undeclared_message(name: str) -> str:
    return f"{quoted(name)} is not declared, so Smile reads it as an operator."


def suspect_unary(p: ParserState, operators: list[Token]) -> None:
    """Warn of `cuont + 1`, which parses: both are unary operators on the 1."""
    if operators[-1].kind == NAME:
        p.suspect = operators[-1]
        if operators[0].first and operators[0].kind == NAME:
            p.first_word = operators[0]
    if len(operators) == 1 or p.grammar.incomplete:
        return
    for word, sign in pairwise(operators):
        spaced = sign.text in ("+", "-") and p.source[sign.end : sign.end + 1].isspace()
        if word.kind == NAME and word.text != "typeof" and (spaced or sign.text in _ONLY_BINARY):
            message = (
                f"{undeclared_message(word.text)} That makes the {quoted(sign.text)} after it unary too."
            )
            pending = p.diagnostic(word, VARIABLE_READ_AS_OPERATOR, message, "warning")
            p.report(pending._replace(suspects=(word,)))
            return


def suspect_callee(p: ParserState) -> None:
    """Warn of `[pirnt x]`, which parses: it calls the result of the unary operator on `x`."""
    token = p.token
    if token.kind == NAME and p.visible[token.text] is None and not p.grammar.incomplete:
        if token.text in p.grammar.leading or token.text == "new":
            return
        pending = p.diagnostic(token, VARIABLE_READ_AS_OPERATOR, undeclared_message(token.text), "warning")
        p.report(pending._replace(suspects=(token,), guess=True))
