"""`#include`: the names and rules that it brings into a scope."""

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.rules import MISSING_IMPORT, UNRESOLVED_NAME
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.syntax.grammar.macros.define_syntax import adopt
from fourfold_dialects.smile.syntax.grammar.state import IncludeError, Module, ParserState
from fourfold_dialects.smile.syntax.rule_table import Slot, SyntaxRule
from fourfold_dialects.smile.syntax.scopes import INCLUDED, OUTSIDE, Declaration, Origin
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, list_method
from fourfold_dialects.smile.syntax.sexpr_printer import string_value
from fourfold_dialects.smile.syntax.statement_tree import Include
from fourfold_dialects.smile.syntax.tokens import NAME, NUMBER, STRINGS, Token

STDIO = "stdio"


def _print_rule(word: str) -> SyntaxRule:
    method = Form(["$quote", Form([Form(["$dot", "stdout", word], 0, 0)], 0, 0)], 0, 0)
    template = Form([list_method("combine", 0, 0), method, "values"], 0, 0)
    source = f"#syntax STMT: [{word} [EXPR+ values ,]] => `[stdout.{word} @@values]"
    return SyntaxRule("STMT", (word, Slot("EXPR", "values", "+", ",")), template, STDIO, source)


STDIO_MODULE = Module(
    STDIO,
    ("stdin", "stdout", "stderr", "Dir", "Path", "File"),
    (_print_rule("print"), _print_rule("print-line")),
    complete=True,
)


def _find(p: ParserState, wanted: str) -> Module:
    if wanted == STDIO:
        return STDIO_MODULE
    _, dot, extension = wanted.rpartition(".")
    if wanted.startswith(".") or (dot and extension.isascii() and (extension.isalpha() or not extension)):
        return p.environment.load(wanted, p.depth)
    advice = 'Its only package is `"stdio"`; a file\'s name starts with `.` or has an extension.'
    return Module(
        None, error=IncludeError(MISSING_IMPORT, f"Smile has no package {quoted(wanted)}. {advice}", "error")
    )


def include(p: ParserState, first: Token) -> Node:
    literal = p.token
    if literal.kind not in STRINGS:
        p.expected("a file or package name in quotes")
        return MISSING
    p.advance()
    module = _find(p, string_value(literal))
    if module is not STDIO_MODULE:
        p.includes.append(Include(literal.start, literal.end, module.path))
    if module.error:
        p.report(p.diagnostic(literal, *module.error))
    pairs: list[tuple[Token, Token]] = []
    if not p.take(":"):
        for name in module.names:
            token = Token.make(NAME, name, literal.start, literal.end)
            pairs.append(_expose(p, module, token, token))
        if p.trace is not None:
            p.trace.marks.pop(literal.start, None)
        _adopt_rules(p, module, literal)
    else:
        while True:
            if p.token.text == "#syntax":
                p.mark(p.token, "keyword")
                _adopt_rules(p, module, p.advance())
            elif original := p.name("a name to include, or `#syntax`"):
                alias = p.name("a name after `as`") if p.take_word("as") else None
                pairs.append(_expose(p, module, original, alias or original))
            if not p.take(","):
                break
    start, end = first.start, p.end
    number = Token.make(NUMBER, "1" if module is STDIO_MODULE else "2", start, end)
    forms = [
        Form(["$include", number, old, *([] if old.text == new.text else [new])], start, end)
        for old, new in pairs
    ]
    names = Form(["$quote", Form([new for _, new in pairs], start, end)], start, end)
    return p.made(first, ["$progn", *forms, names], start)


def _expose(p: ParserState, module: Module, original: Token, alias: Token) -> tuple[Token, Token]:
    origin = Origin(module.path or "", original.text)
    is_listed = p.source[original.start] not in "\"'"
    if is_listed and module.complete and original.text not in module.names:
        similar = nearest(original.text, module.names)
        advice = f" Did you mean {quoted(similar)}?" if similar else ""
        p.warn(original, UNRESOLVED_NAME, f"This module exports no {quoted(original.text)}.{advice}")
    if declaration := p.declare(alias, INCLUDED):
        declaration.origin = origin
        declaration.implicit = alias is original
    if is_listed:
        exported = Declaration(original.text, INCLUDED, OUTSIDE, original.start, original.end, 0)
        exported.origin, exported.implicit = origin, True
        p.mark(original, "read", declaration if alias is original else exported)
    return original, alias


def _adopt_rules(p: ParserState, module: Module, token: Token) -> None:
    for rule in module.rules:
        adopt(p, rule, token)
    if not module.complete:
        p.grammar = p.grammar.without_knowledge()
