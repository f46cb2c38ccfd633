"""Read a posted form as it arrives, passing its one file on without holding it in memory."""

import json
from collections import defaultdict
from typing import Any, Protocol
from urllib.parse import parse_qsl

from python_multipart import MultipartParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header

from language import BadInput, Message, TooLarge

BODY_LIMIT = 1024 * 1024
"""A request may have this many bytes, apart from its file."""
_MOST_FIELDS = 1000


class Sink(Protocol):
    name: str

    def write(self, chunk: bytes, /) -> object: ...


class FormReader:
    """This reads multipart, URL-encoded or JSON forms.

    Only the first can carry a file, in its field `file`.
    """

    def __init__(self, content_type: str, sink: Sink | None = None) -> None:
        self.has_file = False
        self._sink = sink
        self._media_type, options = parse_options_header(content_type)
        self._size = 0
        self._text = bytearray()
        self._fields: list[tuple[str, Any]] = []
        self._header = [b"", b""]
        self._disposition: dict[bytes, bytes] = {}
        self._ended = False
        self._parser: MultipartParser | None = None
        if self._media_type.lower() == b"multipart/form-data":
            self._parser = self._multipart(options.get(b"boundary"))

    def feed(self, chunk: bytes) -> None:
        if self._parser is None:
            self._text += self._counted(chunk)
            return
        try:
            self._parser.write(chunk)
        except FormParserError:
            raise _malformed() from None

    def fields(self) -> dict[str, list[Any]]:
        """Return each name's values in order. Call this once the whole body has been fed."""
        try:
            pairs = self._fields if self._parser else self._simple_fields()
        except (ValueError, AttributeError, RecursionError):
            raise _malformed() from None
        if self._parser and not self._ended:
            raise BadInput("bad_form", Message("The upload was cut off before its end."))
        if len(pairs) > _MOST_FIELDS:
            raise _malformed()
        fields = defaultdict(list)
        for name, value in pairs:
            fields[name].append(value)
        return dict(fields)

    def _simple_fields(self) -> list[tuple[str, Any]]:
        text = self._text.decode("utf-8-sig")
        if self._media_type.lower() == b"application/json":
            return list(json.loads(text).items())
        return parse_qsl(text, True, errors="strict", max_num_fields=_MOST_FIELDS)

    def _multipart(self, boundary: bytes | None) -> MultipartParser:
        try:
            return MultipartParser(
                boundary or b"-",
                {
                    "on_header_field": lambda data, start, end: self._add(0, data[start:end]),
                    "on_header_value": lambda data, start, end: self._add(1, data[start:end]),
                    "on_header_end": self._end_header,
                    "on_headers_finished": self._begin_part,
                    "on_part_data": lambda data, start, end: self._take(data[start:end]),
                    "on_part_end": self._end_part,
                    "on_end": self._end,
                },
            )
        except FormParserError:
            raise _malformed() from None

    def _add(self, index: int, data: bytes) -> None:
        self._header[index] += self._counted(data)

    def _end_header(self) -> None:
        (name, value), self._header = self._header, [b"", b""]
        if name.lower() == b"content-disposition":
            self._disposition = parse_options_header(value)[1]

    @property
    def _in_file(self) -> bool:
        # A browser sends an unused file field as a part with an empty file name.
        return self._disposition.get(b"name") == b"file" and bool(
            self._disposition.get(b"filename")
        )

    def _begin_part(self) -> None:
        if self._in_file:
            if self.has_file or self._sink is None:
                raise BadInput("bad_form", Message("Send one file at a time."), field="file")
            self.has_file = True
            self._sink.name = self._disposition[b"filename"].decode(errors="replace")

    def _take(self, data: bytes) -> None:
        if self._in_file and self._sink:
            self._sink.write(data)
        else:
            self._text += self._counted(data)

    def _end_part(self) -> None:
        name = self._disposition.get(b"name", b"").decode(errors="replace")
        if name == "file" and self._text:
            raise BadInput("bad_form", Message("The file has no file name."), field="file")
        if name != "file":
            try:
                self._fields.append((name, self._text.decode()))
            except UnicodeDecodeError:
                raise _malformed() from None
        self._text, self._disposition = bytearray(), {}

    def _end(self) -> None:
        self._ended = True

    def _counted(self, data: bytes) -> bytes:
        self._size += len(data)
        if self._size > BODY_LIMIT:
            raise body_too_large()
        return data


def body_too_large(limit_mb: int = 1) -> TooLarge:
    message = Message("This request may be at most {limit} MB, apart from a file.", limit=limit_mb)
    return TooLarge("body_too_large", message)


def _malformed() -> BadInput:
    return BadInput("bad_form", Message("The body is not a well-formed form in UTF-8."))
