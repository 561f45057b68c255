"""Words that start with `#`: `#syntax`, `#loanword`, and the loanwords that it defines."""

import re

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.facts import Region
from fourfold_dialects.core.regex.engine import Captures, Matcher, Unsupported
from fourfold_dialects.core.rules import LIMIT_EXCEEDED
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.syntax.grammar.macros.define_syntax import (
    define,
    new_rule,
    read_template,
    syntax_rule,
)
from fourfold_dialects.smile.syntax.grammar.macros.templates import Value, expand
from fourfold_dialects.smile.syntax.grammar.state import (
    MAX_RULE_WORK,
    LimitExceeded,
    Mode,
    ParserState,
)
from fourfold_dialects.smile.syntax.parse_trace import Use
from fourfold_dialects.smile.syntax.regex_parser import read_regex, split_literal
from fourfold_dialects.smile.syntax.rule_table import SyntaxRule
from fourfold_dialects.smile.syntax.rules import (
    INCOMPLETE_SYNTAX,
    INVALID_SYNTAX_RULE,
    NOT_IMPLEMENTED,
    UNKNOWN_LOANWORD,
)
from fourfold_dialects.smile.syntax.sexpr import MISSING, Node, Text
from fourfold_dialects.smile.syntax.tokens import NAME, RAW_STRING, REGEX, Token

DIRECTIVES = ("#syntax", "#loanword", "#include", "#brk")
RESERVED = frozenset(
    """brk include loanword syntax html json xml error line warning declare define else export if import
    macro pragma""".split()  # noqa: SIM905
)
# The steps that one match may take, and then for each character matched, before it draws on the budget.
_FREE_STEPS = 1_000
_FREE_STEPS_PER_CHARACTER = 30


class _OutOfSteps(Exception):
    pass


class _StepCounter:
    def __init__(self, max_steps: int) -> None:
        self.max_steps = max_steps
        self.steps = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > self.max_steps:
            raise _OutOfSteps


def loanword(p: ParserState, mode: Mode) -> Node:
    token = p.token
    if token.text in DIRECTIVES:
        p.mark(p.advance(), "keyword")
        p.deeper()
        node = syntax_rule(p, token, mode) if token.text == "#syntax" else _definition(p, token, mode)
        p.depth -= 1
        return node
    rule = p.grammar.loanwords.get(token.text[1:])
    if rule and not rule.broken:
        return _application(p, rule)
    if token.text == "#macro":
        p.error(token, "`#macro` is not implemented by Smile.", NOT_IMPLEMENTED)
    elif not rule:
        similar = nearest(token.text, (*DIRECTIVES, *(f"#{name}" for name in p.grammar.loanwords)))
        advice = f" Did you mean {quoted(similar)}?" if similar else ""
        p.error(token, f"No loanword {quoted(token.text)} is defined here.{advice}", UNKNOWN_LOANWORD)
    p.panic(token)
    p.advance()
    return MISSING


def _definition(p: ParserState, first: Token, mode: Mode) -> Node:
    name = p.token
    if not p.take(NAME):
        p.expected("a name after `#loanword`")
        return MISSING
    p.mark(name, "terminal")
    was_panicking, p.panicking = p.panicking, False
    if name.text in RESERVED:
        p.error(name, f"The loanword `#{name.text}` is reserved.", INVALID_SYNTAX_RULE)
    if not p.take(":"):
        p.expected("`:` after the loanword's name", insert=":")
    literal = p.token
    if not p.take(REGEX):
        p.expected("a regular expression, such as `#/[a-z]+/`")
    pattern, flags = split_literal(literal.text) if literal.kind == REGEX else ("", "")
    regex = read_regex(pattern, flags)
    # Smile declares one numbered capture too few; `@$1` needs no declaration, but `($1)` does.
    captures = (*(f"${number}" for number in range(regex.captures)), *regex.names)
    names = [Token.make(NAME, capture, literal.start, literal.start) for capture in captures]
    head = Token.make(NAME, "", first.start, p.end)
    template = read_template(p, names, head, mode)
    if p.trace is not None:
        p.trace.marks.pop(literal.start, None)
    rule = new_rule(p, head, name.text, template)._replace(regex=(pattern, flags))
    define(p, rule, head)
    p.panicking |= was_panicking
    return rule


def _application(p: ParserState, rule: SyntaxRule) -> Node:
    source, token = p.source, p.advance()
    blank = re.compile(r"[\x00-\x20]*").match(source, token.end, p.lexer.stop)
    start = blank.end() if blank else token.end
    captures = _match(p, rule, token, start)
    use = Use(token.start, rule)
    use.words.append(token)
    if captures is None:
        message = f"The text after {quoted(token.text)} does not match {quoted('#/' + rule.regex[0] + '/')}."
        p.report(p.diagnostic(token, INCOMPLETE_SYNTAX, message)._replace(rule=rule))
    else:
        end = captures[0][1]
        text = Token.make(RAW_STRING, source[start:end], start, end, False, token.indent)
        # The lookahead was lexed from text that is no code.
        remarks = p.lexer.remarks
        remarks[:] = [remark for remark in remarks if remark[0] < start]
        p.token, p.ahead = text, text
        p.mark(p.advance(), "text")
        p.resume(end, token.indent)
        regex = read_regex(*rule.regex)
        numbers = {**regex.names, **{f"${number}": number for number in range(regex.captures + 1)}}
        spans = {name: captures.get(number, (end, end)) for name, number in numbers.items()}
        values: dict[str, Value] = {name: (Text(source[a:b], a, b), 0) for name, (a, b) in spans.items()}
        use.expansion = expand(p, rule, values, token, {})
    use.end = p.end
    if p.trace is not None:
        p.trace.uses.append(use)
        p.trace.regions.append(Region(token.start, p.end, "text", closed=False))
    return use.expansion or MISSING


def _match(p: ParserState, rule: SyntaxRule, token: Token, start: int) -> Captures | None:
    source = p.source
    message = (
        f"Matching loanwords takes more than {MAX_RULE_WORK:,} steps in this file, which is Fourfold's limit."
    )
    counter = _StepCounter(MAX_RULE_WORK - p.spent + _FREE_STEPS)
    matcher = Matcher(read_regex(*rule.regex), source, p.lexer.stop, counter.spend)
    try:
        captures = matcher.match(start)
    except _OutOfSteps:
        captures = None
    except Unsupported:
        message = "Fourfold cannot match absent or conditional groups. The rest of the file is not checked."
        raise LimitExceeded(LIMIT_EXCEEDED.diagnostic(token.start, token.end, message)) from None
    end = captures[0][1] if captures else start
    p.spend(counter.steps - _FREE_STEPS - _FREE_STEPS_PER_CHARACTER * (end - start), token, message)
    splits_word = source[end - 1].isalnum() and source[end : end + 1].isalnum()
    looked_afar = matcher.nearest < start or re.search(r"[\r\n]", source[end : matcher.furthest - 1])
    if splits_word or looked_afar or captures is None or "{" in source[end : matcher.furthest]:
        p.depends_on_all(token)
    return captures
