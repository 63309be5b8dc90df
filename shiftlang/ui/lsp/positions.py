"""Between our spans and the protocol's positions."""

import unicodedata
from bisect import bisect_left

from lsprotocol import types
from pygls.workspace import PositionCodec

from shiftlang.diagnostics import Span


class Positions:
    """`lines` are the editor's own, which may have a mark or accents that we store otherwise."""

    def __init__(self, lines: list[str], codec: PositionCodec) -> None:
        self._lines = lines
        self._codec = codec

    def range(self, span: Span) -> types.Range:
        end = span.end_column or len(span.line_text) + 1
        return types.Range(self._position(span.line, span.column), self._position(span.line, end))

    def whole(self) -> types.Range:
        last = types.Position(len(self._lines) - 1, self._codec.client_num_units(self._lines[-1]))
        return types.Range(types.Position(0, 0), last)

    def column(self, position: types.Position) -> int:
        text = self._line(position.line + 1)
        offset = bisect_left(
            range(len(text)),
            position.character,
            key=lambda end: self._codec.client_num_units(text[:end]),
        )
        return _our_length(text[:offset]) + 1

    def _position(self, line: int, column: int) -> types.Position:
        text = self._line(line)
        offset = bisect_left(range(len(text)), column, key=lambda end: _our_length(text[: end + 1]))
        return types.Position(line - 1, self._codec.client_num_units(text[:offset]))

    def _line(self, number: int) -> str:
        return self._lines[number - 1] if number <= len(self._lines) else ""


def _our_length(text: str) -> int:
    return len(unicodedata.normalize("NFC", text.lstrip("\ufeff")))
