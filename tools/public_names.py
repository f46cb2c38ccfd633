"""An import-linter contract: from outside a folder, only what its `__all__` lists is imported.

A module or a folder that is listed there can itself be imported from.
"""

import ast
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from grimp import ImportGraph
from importlinter import Contract, ContractCheck, output


class PublicNames(Contract):
    def check(self, graph: ImportGraph, verbose: bool, **options: object) -> ContractCheck:
        breaches = list(private_imports(Path(), self.session_options["root_packages"]))
        return ContractCheck(kept=not breaches, metadata={"breaches": breaches})

    def render_broken_contract(self, check: ContractCheck) -> None:
        for breach in check.metadata["breaches"]:
            output.print_error(breach)


def private_imports(root: Path, packages: list[str]) -> Iterator[str]:
    """Describe each import of a name that its folder does not list."""
    for package in packages:
        for path in sorted((root / package).rglob("*.py")):
            for line, parts in _imports(path):
                if parts[0] in packages and (fault := _fault(root, path, parts)):
                    yield f"{path.relative_to(root)}:{line}: {fault}"


def _imports(path: Path) -> Iterator[tuple[int, list[str]]]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        match node:
            case ast.Import(names):
                yield from ((node.lineno, name.name.split(".")) for name in names)
            case ast.ImportFrom(str(module), names):
                yield from ((node.lineno, [*module.split("."), name.name]) for name in names)


def _fault(root: Path, importer: Path, parts: list[str]) -> str | None:
    for depth, name in enumerate(parts[1:], 1):
        folder = root.joinpath(*parts[:depth])
        if name.startswith("_"):
            return f"{name} is private"
        if folder.is_dir() and folder not in importer.parents and name not in _listed(folder):
            return f"{'.'.join(parts[:depth])} does not list {name}"
    return None


@cache
def _listed(folder: Path) -> list[str]:
    for node in ast.parse((folder / "__init__.py").read_text(encoding="utf-8")).body:
        match node:
            case ast.Assign([ast.Name("__all__")], names):
                return list(ast.literal_eval(names))
    return []
