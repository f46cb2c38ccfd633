"""What a program can be written against: importable names, commands, flags and pages.

Each is a line of text, so that what a later version has lost is the difference of two sets.
"""

import ast
import inspect
import pkgutil
from importlib import import_module

from typer.main import get_command

from mohlat.cli import _app
from tests import ROOT

PACKAGES = sorted({"migrations", *(marker.parent.name for marker in ROOT.glob("*/py.typed"))})
_RUN_WHEN_IMPORTED = ("mohlat.__main__", "migrations.env")


def importable_names():
    """By module: its functions and classes, its `__all__`, and what other packages take from it."""
    taken = _imported_across_packages()
    return {
        name: sorted({*_own_names(import_module(name)), *taken.get(name, ())})
        for name in _module_names()
    }


def calls(module, name):
    """The ways to call a name and its members: each argument, with its place and its need."""
    value = getattr(import_module(module), name)
    found = {name: _arguments(value)}
    if inspect.isclass(value) and _is_ours(value):
        for member in _members(value):
            found[f"{name}.{member}"] = _arguments(getattr(value, member, None))
    return found


def commands(command=None, words="mohlat"):
    command = command or get_command(_app())
    found = [words]
    found += [f"{words} {flag}" for parameter in command.params for flag in parameter.opts]
    for name, below in getattr(command, "commands", {}).items():
        found += commands(below, f"{words} {name}")
    return found


def pages(site):
    paths = site.dashboard.openapi()["paths"]
    return [f"{method} {path}" for path, methods in paths.items() for method in methods]


def broken_calls(old, new):
    """Why a call that fitted the old arguments may not fit the new ones."""
    before = {argument["name"]: argument for argument in old}
    after = {argument["name"]: argument for argument in new}
    faults = [f"lost {name}" for name in before if name not in after]
    for name, argument in after.items():
        was = before.get(name)
        if was and was["place"] not in (None, argument["place"]):
            faults.append(f"moved {name}")
        if argument["required"] and not (was and was["required"]):
            faults.append(f"needs {name}")
    return faults


def _module_names():
    for package in PACKAGES:
        yield package
        for module in pkgutil.walk_packages([str(ROOT / package)], f"{package}."):
            if module.name not in _RUN_WHEN_IMPORTED:
                yield module.name


def _own_names(module):
    yield from getattr(module, "__all__", ())
    for name, value in vars(module).items():
        defined_here = callable(value) and getattr(value, "__module__", None) == module.__name__
        if defined_here and not name.startswith("_"):
            yield name


def _imported_across_packages():
    taken = {}
    for folder in (*PACKAGES, "tests", "benchmarks"):
        for path in (ROOT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.ImportFrom) and node.module.partition(".")[0] != folder:
                    public = [a.name for a in node.names if not a.name.startswith("_")]
                    taken.setdefault(node.module, set()).update(public)
    return taken


def _is_ours(value):
    return str(getattr(value, "__module__", "")).partition(".")[0] in PACKAGES


def _members(cls):
    names = {
        name
        for base in filter(_is_ours, cls.__mro__)
        for name in (*vars(base), *inspect.get_annotations(base))
    }
    return sorted(name for name in names if not name.startswith(("_", "model_")))


def _arguments(value):
    if not (callable(value) and _is_ours(value)):
        return []
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:  # it is built on a class written in C
        return []
    return [
        {
            "name": parameter.name,
            "place": None if parameter.kind is parameter.KEYWORD_ONLY else place,
            "required": parameter.default is parameter.empty,
        }
        for place, parameter in enumerate(parameters)
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    ]
