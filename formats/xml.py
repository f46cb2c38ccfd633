"""Read XML from outside within limits: no DTD, no entity, and no great depth."""

import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import XMLParser

from formats.encodings import decode
from language import BadInput, Message, TooLarge

DEEPEST = 32
MOST_ELEMENTS = 10_000

# The bytes say more truly than a declaration does which encoding they are in.
_DECLARATION = re.compile(r"\s*(<\?xml[^>]*>)?")


def read_xml(data: bytes) -> Element:
    """Names come in lower case and without their namespace."""
    text = _DECLARATION.sub("", decode(data).rstrip("\x00\x1a"), count=1)
    parser = XMLParser(target=_Builder(), forbid_dtd=True)
    try:
        parser.feed(text)
        root: Element = parser.close()
    except DefusedXmlException:
        raise BadInput("bad_xml", Message("XML with a DTD or entities is refused.")) from None
    except ParseError as error:
        message = Message("This is not well-formed XML, at line {line}.", line=error.position[0])
        raise BadInput("bad_xml", message) from None
    return root


class _Builder(TreeBuilder):
    _depth = _count = 0

    def start(self, tag: Any, attributes: dict[str, str], /) -> Element:
        self._depth, self._count = self._depth + 1, self._count + 1
        if self._depth > DEEPEST or self._count > MOST_ELEMENTS:
            message = Message(
                "XML may be at most {deepest} levels deep, with {most} elements.",
                deepest=DEEPEST,
                most=MOST_ELEMENTS,
            )
            raise TooLarge("xml_too_large", message)
        return super().start(_local(tag), {_local(k): v for k, v in attributes.items()})

    def end(self, tag: str, /) -> Element:
        self._depth -= 1
        return super().end(_local(tag))


def _local(name: str) -> str:
    return name.rpartition("}")[2].lower()
