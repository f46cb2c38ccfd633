"""List the small changes to a source file that a test should notice."""

import ast
import copy
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import CodeType

_COMPARISONS: dict[type[ast.cmpop], type[ast.cmpop]] = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
}
_OPPOSITES = {"min": "max", "max": "min", "any": "all", "all": "any"}


@dataclass(frozen=True)
class Mutant:
    """A function with one expression replaced."""

    path: Path
    function: ast.FunctionDef
    original: ast.expr
    replacement: ast.expr

    @property
    def lines(self) -> range:
        return range(self.original.lineno, (self.original.end_lineno or 0) + 1)

    @property
    def first_line(self) -> int:
        """Python counts a function's lines from its first decorator."""
        decorators = self.function.decorator_list
        return decorators[0].lineno if decorators else self.function.lineno

    def __str__(self) -> str:
        before, after = ast.unparse(self.original), ast.unparse(self.replacement)
        return f"{self.path}:{self.original.lineno} {self.function.name}: {before}  =>  {after}"

    def compiled(self) -> CodeType:
        """Compile the changed function."""
        function = copy.deepcopy(self.function, {id(self.original): self.replacement})
        module = ast.fix_missing_locations(ast.Module([function], []))
        constants = compile(module, self.path, "exec").co_consts
        return [constant for constant in constants if isinstance(constant, CodeType)][-1]


def mutants_of(path: Path) -> Iterator[Mutant]:
    """Yield the mutants of each function and method. Tables and constants are left alone."""
    for function in _functions(ast.parse(path.read_text(encoding="utf-8"))):
        for statement in function.body:
            for node in ast.walk(statement):
                for original, replacement in _changes(node):
                    yield Mutant(path, function, original, replacement)


def _functions(scope: ast.Module | ast.ClassDef) -> Iterator[ast.FunctionDef]:
    for node in scope.body:
        if isinstance(node, ast.FunctionDef):
            yield node
        elif isinstance(node, ast.ClassDef):
            yield from _functions(node)


def _changes(node: ast.AST) -> Iterator[tuple[ast.expr, ast.expr]]:
    """Move a boundary, drop one condition of several, skip a branch, or do the opposite."""
    match node:
        case ast.Compare(left, operators, operands):
            for index, operator in enumerate(operators):
                if other := _COMPARISONS.get(type(operator)):
                    changed = [*operators[:index], other(), *operators[index + 1 :]]
                    yield node, ast.Compare(left, changed, operands)
        case ast.BoolOp(connective, conditions):
            for dropped in conditions:
                rest = [condition for condition in conditions if condition is not dropped]
                yield node, ast.BoolOp(connective, rest) if len(rest) > 1 else rest[0]
        case ast.BinOp(left, ast.Add() | ast.Sub(), ast.Constant(1) | ast.Name("ONE_DAY")):
            yield node, left
        case ast.Call(ast.Name(name), arguments, keywords) if name in _OPPOSITES:
            yield node, ast.Call(ast.Name(_OPPOSITES[name], ast.Load()), arguments, keywords)
        case ast.Expr(ast.Call(ast.Name(name)) as check) if "require" in name or "check" in name:
            yield check, ast.Constant(None)
        case ast.If(test) | ast.IfExp(test) if _is_one_plain_condition(test):
            yield test, ast.Constant(False)


def _is_one_plain_condition(test: ast.expr) -> bool:
    """Several conditions have mutants of their own, and a name that `:=` binds must stay bound."""
    binds = any(isinstance(part, ast.NamedExpr) for part in ast.walk(test))
    return not binds and not isinstance(test, ast.BoolOp)
