"""Find every English sentence in the source."""

import ast
from pathlib import Path

from jinja2 import Environment, nodes

ROOT = Path(__file__).parents[2]


def english_messages():
    packages = sorted(marker.parent for marker in ROOT.glob("*/py.typed"))
    found = [
        sentence
        for package in packages
        for pattern, read in (
            ("*.py", _in_python),
            ("*.html", _in_template),
            ("*.txt", _in_template),
        )
        for path in sorted(package.rglob(pattern))
        for sentence in read(path)
    ]
    return list(dict.fromkeys(found))


def _in_python(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        match node:
            case ast.Call(func=ast.Name("Message"), args=[ast.Constant(sentence)]):
                yield sentence


def _in_template(path):
    for call in Environment().parse(path.read_text(encoding="utf-8")).find_all(nodes.Call):
        if getattr(call.node, "name", None) == "_":
            yield call.args[0].value
