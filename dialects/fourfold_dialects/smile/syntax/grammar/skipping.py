"""Passes over a top-level statement that is nested too deep to parse, so that the rest is still checked."""

from fourfold_dialects.smile.syntax.grammar.state import ParserState
from fourfold_dialects.smile.syntax.scopes import VARIABLE
from fourfold_dialects.smile.syntax.tokens import CLOSER_OF, END, NAME, OPENER_OF, Token

_DECLARING = ("var", "const", "auto")
_CONTINUING = ("else", "then", "when", "catch")


def skip_statement(p: ParserState, first: Token, too_deep: int) -> None:
    """Skip from `first` to the next statement after the offset `too_deep`, declaring what it assigns."""
    p.panicking, depth, previous = True, 0, first
    is_last_line = p.source.find("\n", too_deep) < 0
    for token in p.lexer.tokens(first.start, False, first.indent):
        is_outside = depth <= 0 or (p.environment.unpaired and token.kind not in OPENER_OF)
        starts_line = token.first and token.indent <= first.indent and token.text not in _CONTINUING
        if token.kind == END or (token.start > too_deep and (is_last_line or (starts_line and is_outside))):
            break
        name = previous if token.kind == "=" else token if previous.text in _DECLARING else None
        if depth == 0 and name and name.kind == NAME and p.visible[name.text] is None:
            p.declare(name, VARIABLE)
        if token.kind in CLOSER_OF:
            depth += 1
        elif token.kind in OPENER_OF:
            depth -= 1
        elif token.text in ("#syntax", "#loanword", "#include") and not p.grammar.incomplete:
            p.grammar = p.grammar.without_knowledge()
        previous = token
    p.resume(len(p.source) if is_last_line else previous.end, previous.indent)
