"""Bring `language/fa.po` in step with the English sentences in the source: `make messages`."""

import ast
from collections.abc import Iterable, Iterator
from pathlib import Path

from babel.messages.pofile import escape, read_po
from jinja2 import Environment, nodes

ROOT = Path(__file__).parents[1]
CATALOGUE = ROOT / "language" / "fa.po"


def english_messages() -> set[str]:
    """Find each `Message("…")` in Python, and each `_("…")` in a template."""
    sentences: set[str] = set()
    for marker in ROOT.glob("*/py.typed"):
        for path in marker.parent.rglob("*"):
            if path.suffix == ".py":
                sentences.update(_in_python(path))
            elif path.suffix in (".html", ".txt"):
                sentences.update(_in_template(path))
    return sentences


def translations(catalogue: Path) -> dict[str, str]:
    with catalogue.open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id}


def update(catalogue: Path, sentences: Iterable[str]) -> list[str]:
    """Rewrite the catalogue to hold just these sentences. Return those that have no Persian."""
    known = translations(catalogue)
    persian = {english: known.get(english, "") for english in sorted(sentences)}
    header = catalogue.read_text(encoding="utf-8").partition("\n\n")[0]
    entries = [f"msgid {escape(en)}\nmsgstr {escape(fa)}" for en, fa in persian.items()]
    catalogue.write_text("\n\n".join([header, *entries]) + "\n", encoding="utf-8")
    return [english for english, translation in persian.items() if not translation]


def _in_python(path: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        match node:
            case ast.Call(func=ast.Name("Message"), args=[ast.Constant(str(sentence))]):
                yield sentence


def _in_template(path: Path) -> Iterator[str]:
    for call in Environment().parse(path.read_text(encoding="utf-8")).find_all(nodes.Call):
        match call:
            case nodes.Call(node=nodes.Name(name="_"), args=[nodes.Const(value=sentence)]):
                yield sentence


if __name__ == "__main__":
    for sentence in update(CATALOGUE, english_messages()):
        print(f"Translate in language/fa.po: {sentence}")
