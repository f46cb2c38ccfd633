"""Put each released name back in its old place, as an alias of today's.

The aliases exist only at run time. So mypy does not know them, and refuses them in Mohlat's code.
"""

import inspect
import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from operator import attrgetter
from types import FunctionType, ModuleType
from typing import Any

from compatibility.moved_names import MOVED


def keep_old_names(package: str) -> None:
    """Install the aliases of a package or a module. Call this on its last line."""
    paths = [path for path in MOVED if f"{path}.".startswith(f"{package}.")]
    for path in sorted(paths, reverse=True):  # a package comes after its modules
        module = import_module(path)
        for old, new in MOVED[path].names.items():
            if "(" in old:
                name, argument = old.removesuffix(")").split("(")
                _keep_argument(module, name, argument, new)
        for old, new in MOVED[path].names.items():
            if "(" in old:
                continue
            if "." in old:
                class_name, member = old.split(".")
                _keep_member(getattr(module, class_name), member, new)
            else:
                _keep_name(module, old, new)
        if old_path := MOVED[path].was:
            _keep_path(old_path, module)


def _keep_name(module: ModuleType, old: str, new: str) -> None:
    elsewhere, _, name = new.rpartition(".")
    setattr(module, old, getattr(import_module(elsewhere) if elsewhere else module, name))


def _keep_member(owner: type, old: str, new: str) -> None:
    member = vars(owner).get(new)
    if not isinstance(member, FunctionType):
        member = property(attrgetter(new), lambda instance, value: setattr(instance, new, value))
    setattr(owner, old, member)


def _keep_argument(module: ModuleType, name: str, old: str, new: str) -> None:
    name, _, method = name.partition(".")
    target = getattr(module, name)
    if inspect.isclass(target):
        method = method or "__init__"
        setattr(target, method, _also_taking(old, new, getattr(target, method)))
        return
    package = sys.modules[module.__name__.rpartition(".")[0]]
    both = _also_taking(old, new, target)
    for holder in (module, package):
        if getattr(holder, name, None) is target:
            setattr(holder, name, both)


def _also_taking(old: str, new: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a function so that it takes either keyword, and still shows its released signature."""

    @wraps(function)
    def wrapper(*arguments: Any, **keywords: Any) -> Any:
        if old in keywords:
            keywords[new] = keywords.pop(old)
        return function(*arguments, **keywords)

    signature = inspect.signature(function)
    released = [p.replace(name=old) if p.name == new else p for p in signature.parameters.values()]
    wrapper.__signature__ = signature.replace(parameters=released)  # type: ignore[attr-defined]
    return wrapper


def _keep_path(old: str, module: ModuleType) -> None:
    if folder := sys.modules.get(old):
        # A folder has taken the old module's path, so the folder answers for that module's names.
        for name, value in vars(module).items():
            vars(folder).setdefault(name, value)
    else:
        sys.modules[old] = module
        package, _, name = old.rpartition(".")
        vars(sys.modules[package]).setdefault(name, module)
