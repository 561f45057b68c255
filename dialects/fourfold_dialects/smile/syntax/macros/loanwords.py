"""Words that start with `#`: `#syntax`, `#loanword`, and the loanwords that it defines."""

import re

from fourfold_dialects.core.diagnostics import Diagnostic, quoted
from fourfold_dialects.core.facts import Region
from fourfold_dialects.core.regex_engine import Captures, Matcher, Unsupported
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.syntax.grammar.state import BUDGET, LimitExceeded, Reader
from fourfold_dialects.smile.syntax.macros.define_syntax import define, new_rule, read_template, syntax_rule
from fourfold_dialects.smile.syntax.macros.rule_table import Rule
from fourfold_dialects.smile.syntax.macros.templates import Value, expand
from fourfold_dialects.smile.syntax.parse_trace import Use
from fourfold_dialects.smile.syntax.regex_parser import read_regex, split_literal
from fourfold_dialects.smile.syntax.sexpr import MISSING, Node, Text
from fourfold_dialects.smile.syntax.tokens import NAME, RAW_STRING, REGEX, Token

DIRECTIVES = ("#syntax", "#loanword", "#include", "#brk")
_RESERVED = frozenset(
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


def loanword(reader: Reader, mode: int) -> Node:
    token = reader.token
    if token.text in DIRECTIVES:
        reader.mark(reader.advance(), "keyword")
        reader.deeper()
        node = (
            syntax_rule(reader, token, mode) if token.text == "#syntax" else _definition(reader, token, mode)
        )
        reader.depth -= 1
        return node
    rule = reader.grammar.loanwords.get(token.text[1:])
    if rule and not rule.broken:
        return _application(reader, rule)
    if token.text == "#macro":
        reader.error(token, "`#macro` is not implemented by Smile.", "not-implemented")
    elif not rule:
        similar = nearest(token.text, (*DIRECTIVES, *(f"#{name}" for name in reader.grammar.loanwords)))
        advice = f" Did you mean {quoted(similar)}?" if similar else ""
        reader.error(token, f"No loanword {quoted(token.text)} is defined here.{advice}", "unknown-loanword")
    reader.muted = True
    reader.advance()
    return MISSING


def _definition(reader: Reader, first: Token, mode: int) -> Node:
    name = reader.token
    if not reader.take(NAME):
        reader.expected("a name after `#loanword`")
        return MISSING
    reader.mark(name, "terminal")
    was_muted, reader.muted = reader.muted, False
    if name.text in _RESERVED:
        reader.error(name, f"The loanword `#{name.text}` is reserved.", "invalid-syntax-rule")
    if not reader.take(":"):
        reader.expected("`:` after the loanword's name", insert=":")
    literal = reader.token
    if not reader.take(REGEX):
        reader.expected("a regular expression, such as `#/[a-z]+/`")
    pattern, flags = split_literal(literal.text) if literal.kind == REGEX else ("", "")
    regex = read_regex(pattern, flags)
    # Smile declares one numbered capture too few; `@$1` needs no declaration, but `($1)` does.
    captures = (*(f"${number}" for number in range(regex.captures)), *regex.names)
    names = [Token(NAME, capture, literal.start, literal.start, False, 0) for capture in captures]
    head = Token(NAME, "", first.start, reader.end, False, 0)
    template = read_template(reader, names, head, mode)
    if reader.record is not None:
        reader.record.marks.pop(literal.start, None)
    rule = new_rule(reader, head, name.text, template)._replace(regex=(pattern, flags))
    define(reader, rule, head)
    reader.muted |= was_muted
    return rule


def _application(reader: Reader, rule: Rule) -> Node:
    source, token = reader.source, reader.advance()
    blank = re.compile(r"[\x00-\x20]*").match(source, token.end, reader.lexer.stop)
    start = blank.end() if blank else token.end
    captures = _match(reader, rule, token, start)
    use = Use(token.start, rule)
    use.words.append(token)
    if captures is None:
        message = f"The text after {quoted(token.text)} does not match {quoted('#/' + rule.regex[0] + '/')}."
        reader.report(reader.problem(token, "incomplete-syntax", message)._replace(rule=rule))
    else:
        end = captures[0][1]
        text = Token(RAW_STRING, source[start:end], start, end, False, token.indent)
        # The lookahead was lexed from text that is no code.
        remarks = reader.lexer.remarks
        remarks[:] = [remark for remark in remarks if remark[0] < start]
        reader.token, reader.ahead = text, text
        reader.mark(reader.advance(), "text")
        reader.resume(end, token.indent)
        regex = read_regex(*rule.regex)
        numbers = {**regex.names, **{f"${number}": number for number in range(regex.captures + 1)}}
        spans = {name: captures.get(number, (end, end)) for name, number in numbers.items()}
        values: dict[str, Value] = {name: (Text(source[a:b], a, b), 0) for name, (a, b) in spans.items()}
        use.expansion = expand(reader, rule, values, token, {})
    use.end = reader.end
    if reader.record is not None:
        reader.record.uses.append(use)
        reader.record.regions.append(Region(token.start, reader.end, "text", closed=False))
    return use.expansion or MISSING


def _match(reader: Reader, rule: Rule, token: Token, start: int) -> Captures | None:
    source = reader.source
    message = f"Matching loanwords takes more than {BUDGET:,} steps in this file, which is Fourfold's limit."
    counter = _StepCounter(BUDGET - reader.spent + _FREE_STEPS)
    matcher = Matcher(read_regex(*rule.regex), source, reader.lexer.stop, counter.spend)
    try:
        captures = matcher.match(start)
    except _OutOfSteps:
        captures = None
    except Unsupported:
        message = "Fourfold cannot match absent or conditional groups. The rest of the file is not checked."
        raise LimitExceeded(
            Diagnostic(token.start, token.end, "limit-exceeded", message, "warning")
        ) from None
    end = captures[0][1] if captures else start
    reader.spend(counter.steps - _FREE_STEPS - _FREE_STEPS_PER_CHARACTER * (end - start), token, message)
    splits_word = source[end - 1].isalnum() and source[end : end + 1].isalnum()
    looked_afar = matcher.nearest < start or re.search(r"[\r\n]", source[end : matcher.furthest - 1])
    if splits_word or looked_afar or captures is None or "{" in source[end : matcher.furthest]:
        reader.depends_on_all(token)
    return captures
