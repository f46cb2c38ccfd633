"""Stream the XML parts of an xlsx archive, within limits."""

import posixpath
from collections.abc import Iterator
from functools import partial
from typing import cast
from xml.etree.ElementTree import Element, XMLPullParser
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from language import Message, TooLarge

_MOST_ELEMENTS = 3_000_000
"""A part may have this many of the elements asked for. Each stays in memory, though emptied."""

_MOST_TAGS_BETWEEN = 1_000_000
"""This many tags may lie between two such elements.

The longest stretch in a real workbook is its cell styles.
"""


class Part:
    def __init__(self, archive: ZipFile, name: str) -> None:
        self._archive, self._name = archive, stored_names(archive)[name]
        # defusedxml is too slow for a whole sheet, but a DTD can only come before the root.
        with archive.open(self._name) as xml:
            _, root = next(iterparse(xml, events=["start"], forbid_dtd=True))
        self._namespace: str = root.tag[: root.tag.find("}") + 1]

    def tag(self, name: str) -> str:
        """Excel's "strict" format has the same names in another namespace."""
        return self._namespace + name

    def elements(self, *names: str) -> Iterator[Element]:
        """Yield the elements that are asked for. Each is emptied when the next is taken."""
        parser: XMLPullParser[Element] = XMLPullParser()
        wanted = set(map(self.tag, names))
        emptied = pending = 0
        with self._archive.open(self._name) as xml:
            for chunk in iter(partial(xml.read, 2**13), b""):
                pending += chunk.count(b"<")
                if emptied > _MOST_ELEMENTS or pending > _MOST_TAGS_BETWEEN:
                    raise _too_intricate()
                parser.feed(chunk)
                for _, element in cast(Iterator[tuple[str, Element]], parser.read_events()):
                    if element.tag in wanted:
                        yield element
                        element.clear()
                        emptied, pending = emptied + 1, 0
        parser.close()


def stored_names(archive: ZipFile) -> dict[str, str]:
    """Map each part's name in lower case to its name as stored.

    Excel minds neither case nor the direction of a slash, and other programs rely on that.
    """
    return {name.replace("\\", "/").lower(): name for name in archive.namelist()}


def related(archive: ZipFile, name: str, kind: str) -> dict[str, str]:
    """Map ids to the parts of one kind that a part refers to. The archive itself is named ""."""
    folder, file = posixpath.split(name)
    links = Part(archive, posixpath.join(folder, "_rels", f"{file}.rels")).elements("Relationship")
    return {
        link.attrib["Id"]: _resolved(folder, link.attrib["Target"])
        for link in links
        if link.attrib["Type"].endswith(f"/{kind}")
    }


def _resolved(folder: str, target: str) -> str:
    return posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/").lower()


def _too_intricate() -> TooLarge:
    message = Message("This workbook holds too much besides its rows. Copy them to a new one.")
    return TooLarge("xml_too_large", message, field="file")
