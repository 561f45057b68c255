"""`#include`: the names and rules that it brings into a scope."""

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.smile.syntax.grammar.state import Module, Reader
from fourfold_dialects.smile.syntax.macros.define_syntax import adopt
from fourfold_dialects.smile.syntax.macros.rule_table import Rule, Slot
from fourfold_dialects.smile.syntax.scopes import INCLUDED, OUTSIDE, Declaration, Origin
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Node, list_method
from fourfold_dialects.smile.syntax.sexpr_printer import string_value
from fourfold_dialects.smile.syntax.statement_tree import Include
from fourfold_dialects.smile.syntax.tokens import NAME, NUMBER, STRINGS, Token

STDIO = "stdio"


def _print_rule(word: str) -> Rule:
    method = Form(["$quote", Form([Form(["$dot", "stdout", word], 0, 0)], 0, 0)], 0, 0)
    template = Form([list_method("combine", 0, 0), method, "values"], 0, 0)
    source = f"#syntax STMT: [{word} [EXPR+ values ,]] => `[stdout.{word} @@values]"
    return Rule("STMT", (word, Slot("EXPR", "values", "+", ",")), template, STDIO, source)


STDIO_MODULE = Module(
    STDIO,
    ("stdin", "stdout", "stderr", "Dir", "Path", "File"),
    (_print_rule("print"), _print_rule("print-line")),
    complete=True,
)


def _find(reader: Reader, wanted: str) -> Module:
    if wanted == STDIO:
        return STDIO_MODULE
    _, dot, extension = wanted.rpartition(".")
    if wanted.startswith(".") or (dot and extension.isascii() and (extension.isalpha() or not extension)):
        return reader.world.load(wanted, reader.depth)
    advice = 'Its only package is `"stdio"`; a file\'s name starts with `.` or has an extension.'
    return Module(None, fault=("missing-import", f"Smile has no package {quoted(wanted)}. {advice}", "error"))


def include(reader: Reader, first: Token) -> Node:
    literal = reader.token
    if literal.kind not in STRINGS:
        reader.expected("a file or package name in quotes")
        return MISSING
    reader.advance()
    module = _find(reader, string_value(literal))
    if module is not STDIO_MODULE:
        reader.includes.append(Include(literal.start, literal.end, module.path))
    if module.fault:
        code, message, severity = module.fault
        reader.report(reader.problem(literal, code, message, severity))
    pairs: list[tuple[Token, Token]] = []
    if not reader.take(":"):
        for name in module.names:
            token = Token(NAME, name, literal.start, literal.end, False, 0)
            pairs.append(_expose(reader, module, token, token))
        if reader.record is not None:
            reader.record.marks.pop(literal.start, None)
        _adopt_rules(reader, module, literal)
    else:
        while True:
            if reader.token.text == "#syntax":
                reader.mark(reader.token, "keyword")
                _adopt_rules(reader, module, reader.advance())
            elif original := reader.name("a name to include, or `#syntax`"):
                alias = reader.name("a name after `as`") if reader.take_word("as") else None
                pairs.append(_expose(reader, module, original, alias or original))
            if not reader.take(","):
                break
    start, end = first.start, reader.end
    number = Token(NUMBER, "1" if module is STDIO_MODULE else "2", start, end, False, 0)
    forms = [
        Form(["$include", number, old, *([new] * (old.text != new.text))], start, end) for old, new in pairs
    ]
    names = Form(["$quote", Form([new for _, new in pairs], start, end)], start, end)
    return reader.made(first, ["$progn", *forms, names], start)


def _expose(reader: Reader, module: Module, original: Token, alias: Token) -> tuple[Token, Token]:
    origin = Origin(module.path or "", original.text)
    is_listed = reader.source[original.start] not in "\"'"
    if is_listed and module.complete and original.text not in module.names:
        similar = nearest(original.text, module.names)
        advice = f" Did you mean {quoted(similar)}?" if similar else ""
        reader.warn(original, "unresolved-name", f"This module exports no {quoted(original.text)}.{advice}")
    if declaration := reader.declare(alias, INCLUDED):
        declaration.origin = origin
        declaration.implicit = alias is original
    if is_listed:
        exported = Declaration(original.text, INCLUDED, OUTSIDE, original.start, original.end, 0)
        exported.origin, exported.implicit = origin, True
        reader.mark(original, "read", declaration if alias is original else exported)
    return original, alias


def _adopt_rules(reader: Reader, module: Module, token: Token) -> None:
    for rule in module.rules:
        adopt(reader, rule, token)
    if not module.complete:
        reader.grammar = reader.grammar.without_knowledge()
