"""Tells which branches an input has reached.

atheris's own instrumentation calls into C++ at each branch, which makes the analysis several times slower.
A probe here only stores its number in a dictionary, and those that most inputs reach are taken out again.
"""

import ast
import gc
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType, FunctionType, ModuleType
from typing import Any

_TABLE = "_reached_probes"  # the dictionary's name in an instrumented module
# libFuzzer prefers inputs that reach rare features, and by default calls one rare up to this many inputs.
_MAX_RARE = 255


class Coverage:
    """In `sys.meta_path`, it puts probes in the modules of some packages as they are imported."""

    def __init__(self, packages: Sequence[str]) -> None:
        self.probe_count = 0
        self.reached: dict[int, None] = {}
        self._prefixes = tuple(f"{package}." for package in packages)
        self._modules: list[tuple[bytes, int, CodeType]] = []  # the source, its first probe, and its code
        self._inputs = Counter[int]()
        self._common: set[int] = set()

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.startswith(self._prefixes) else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.loader.path, self)
        return spec

    def run_module(self, source: bytes, path: str, variables: dict[str, Any]) -> None:
        probes = _Probes(self.probe_count)
        code = probes.compile(source, path)
        self._modules.append((source, self.probe_count, code))
        self.probe_count = probes.number
        variables[_TABLE] = self.reached
        exec(code, variables)

    def take_rare(self) -> set[int]:
        """The probes reached since the last call, less those that many earlier inputs have reached."""
        rare = self.reached.keys() - self._common
        self.reached.clear()
        self._inputs.update(rare)
        self._common.update(probe for probe in rare if self._inputs[probe] > _MAX_RARE)
        return rare

    def remove_common_probes(self) -> None:
        """Gives each function code without them. It works once, and does not reach what `gc.freeze` hides."""
        new_code: dict[int, CodeType] = {}
        for source, first, old in self._modules:
            new = _Probes(first, left_out=self._common).compile(source, old.co_filename)
            new_code.update(zip(map(id, _nested(old)), _nested(new), strict=True))
        for function in gc.get_objects():
            if type(function) is FunctionType and id(function.__code__) in new_code:
                function.__code__ = new_code[id(function.__code__)]


def _nested(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested(constant)


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, coverage: Coverage) -> None:
        super().__init__(name, path)
        self._coverage = coverage

    def exec_module(self, module: ModuleType) -> None:
        self._coverage.run_module(self.get_data(self.path), self.path, vars(module))


class _Probes(ast.NodeTransformer):
    """Numbers the branches of one module, and puts a probe at the start of each."""

    def __init__(self, first: int, left_out: Container[int] = ()) -> None:
        self.number = first
        self._left_out = left_out

    def compile(self, source: bytes, path: str) -> CodeType:
        return compile(self.visit(ast.parse(source, path)), path, "exec", dont_inherit=True)

    def visit(self, node: ast.AST) -> ast.AST:
        self.generic_visit(node)
        match node:
            case ast.FunctionDef():
                first = 0 if ast.get_docstring(node) is None else 1
                node.body[first:first] = self._statement(node)
            case ast.If():
                node.body[:0], node.orelse[:0] = self._statement(node), self._statement(node)
            case ast.For() | ast.While() | ast.ExceptHandler() | ast.match_case():
                node.body[:0] = self._statement(node.body[0])
            case ast.IfExp():
                node.body, node.orelse = self._before(node.body), self._before(node.orelse)
            case ast.BoolOp():
                node.values[1:] = map(self._before, node.values[1:])
        return node

    def _statement(self, place: ast.AST) -> list[ast.stmt]:
        return self._probe(f"{_TABLE}[{self.number}] = None", place)

    def _before(self, value: ast.expr) -> ast.expr:
        match self._probe(f"{_TABLE}.setdefault({self.number})", value):
            case [ast.Expr(call)]:  # which gives None
                return ast.copy_location(ast.BoolOp(ast.Or(), [call, value]), value)
        return value

    def _probe(self, code: str, place: ast.AST) -> list[ast.stmt]:
        probe = ast.parse("" if self.number in self._left_out else code)
        self.number += 1
        for node in ast.walk(probe):
            ast.copy_location(node, place)
        return probe.body
