"""Bring the catalogues in step with the English sentences in the source: `make messages`."""

import ast
from collections.abc import Iterable, Iterator
from pathlib import Path

from babel.messages.pofile import escape, read_po
from jinja2 import Environment, nodes

ROOT = Path(__file__).parents[1]
CATALOGUE = ROOT / "language" / "fa.po"
PORTUGUESE = ROOT / "language" / "pt.po"
_ONLY_FOR_IRAN = ("calendars/provinces.py", "mohlat/demo/")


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


def english_labels() -> set[str]:
    """Find each `Label("…", "…")` that holds its Persian and its English, but no Portuguese."""
    labels = set()
    for marker in ROOT.glob("*/py.typed"):
        for path in marker.parent.rglob("*.py"):
            if not path.relative_to(ROOT).as_posix().startswith(_ONLY_FOR_IRAN):
                for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                    match node:
                        case ast.Call(ast.Name("Label" | "Term"), [_, ast.Constant(str(english))]):
                            labels.add(english)
    return labels


def translations(catalogue: Path) -> dict[str, str]:
    with catalogue.open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id}


def update(catalogue: Path, sentences: Iterable[str]) -> list[str]:
    """Rewrite the catalogue to hold just these sentences. Return the untranslated ones."""
    known = translations(catalogue)
    translated = {english: known.get(english, "") for english in sorted(sentences)}
    header = catalogue.read_text(encoding="utf-8").partition("\n\n")[0]
    entries = [f"msgid {escape(en)}\nmsgstr {escape(text)}" for en, text in translated.items()]
    catalogue.write_text("\n\n".join([header, *entries]) + "\n", encoding="utf-8")
    return [english for english, translation in translated.items() if not translation]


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
    messages = english_messages()
    for file, wanted in ((CATALOGUE, messages), (PORTUGUESE, messages | english_labels())):
        for sentence in update(file, wanted):
            print(f"Translate in language/{file.name}: {sentence}")
