"""Find every English sentence in the source."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[2]


def english_messages():
    packages = sorted(marker.parent for marker in ROOT.glob("*/py.typed"))
    found = [
        sentence
        for package in packages
        for path in sorted(package.rglob("*.py"))
        for sentence in _in_python(path)
    ]
    return list(dict.fromkeys(found))


def _in_python(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        match node:
            case ast.Call(func=ast.Name("Message"), args=[ast.Constant(sentence)]):
                yield sentence
