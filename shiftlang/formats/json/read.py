"""The JSON that `solve` writes."""

import json
import re
from collections.abc import Sequence
from typing import Any

from shiftlang import limits
from shiftlang.diagnostics import InputError, Source, Span, input_error
from shiftlang.formats.json.write import FORMAT
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, row_of
from shiftlang.model.clock import DAY
from shiftlang.model.design import ShiftType

_MOST_VALUES = limits.TABLE_CELLS // 2
_DECODER = json.JSONDecoder()
_BETWEEN = re.compile(r"[\s,:]*")

Path = Sequence[str | int]


class JsonFile:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._places: dict[int, dict[str | int, int]] = {}
        if sum(map(source.text.count, ",[{")) > _MOST_VALUES:
            limit = f"{_MOST_VALUES:,} values"
            raise input_error(f"{source.name} is larger than the limit of {limit}.")
        try:
            self._data = json.loads(source.text)
        except json.JSONDecodeError as error:
            span = Span(source, error.lineno, error.colno, error.colno + 1)
            raise input_error(f"This is not valid JSON: {error.msg}.", span) from None
        except (RecursionError, ValueError):
            message = f"{source.name} is nested too deeply, or holds an endless number."
            raise input_error(message) from None
        if not isinstance(self._data, dict):
            raise self._error((), "This JSON is not a result.", 'write {"rota": [[…], …]}')
        if self._data.get("format", FORMAT) != FORMAT:
            hint = "a newer shiftlang may read it"
            raise self._error(["format"], f"Only format {FORMAT} can be read.", hint)

    def rota(self) -> Sheet:
        rows = self._data.get("rota")
        if not rows or not isinstance(rows, list):
            hint = "a search that found no rota saves none"
            raise self._error(["rota"], 'There is no "rota" with rows in this file.', hint)
        for number, row in enumerate(rows):
            if not (row and isinstance(row, list) and all(isinstance(c, str) for c in row)):
                hint = 'write a row as ["D", "D", "-", …]'
                raise self._error(["rota", number], "This row is not a list of shifts.", hint)

        def span(cell: Cell) -> Span:
            return self._span(["rota", cell.row, cell.column])

        return Sheet([row_of(n, row) for n, row in enumerate(rows)], span, addressed=False)

    def shift_types(self) -> list[tuple[ShiftType, Span]] | None:
        design = self._data.get("design")
        if design is None:
            return None
        shifts = design.get("shifts") if isinstance(design, dict) else None
        if not isinstance(shifts, list) or len(shifts) > limits.DESIGN_CANDIDATES:
            raise self._error(["design", "shifts"], 'The design has no list of "shifts".')
        starts = self._items(self._offset(["design", "shifts"]))
        return [self._shift_type(shift, starts[number]) for number, shift in enumerate(shifts)]

    def _shift_type(self, shift: Any, at: int) -> tuple[ShiftType, Span]:
        match shift:
            case {"name": str(name), "start": str(time), "minutes": minutes, "workers": [*workers]}:
                start = values.clock(time)
                counts = len(workers) == 7 and all(_within(n, 0, limits.NUMBER) for n in workers)
                if start is not None and _within(minutes, 1, DAY) and counts:
                    found = ShiftType(name, start % DAY, minutes, tuple(workers))
                    return found, self._span_at(at)
        hint = 'it needs a "name", a "start" such as "06:00", "minutes" and seven "workers"'
        raise input_error("This is not a shift type.", self._span_at(at), hint)

    def _error(self, path: Path, message: str, hint: str | None = None) -> InputError:
        return input_error(message, self._span(path), hint)

    def _span(self, path: Path) -> Span:
        return self._span_at(self._offset(path))

    def _span_at(self, at: int) -> Span:
        text = self._source.text
        before = text.rfind("\n", 0, at)
        end = text[at : self._end(at)].partition("\n")[0]
        return Span(self._source, text.count("\n", 0, at) + 1, at - before, at - before + len(end))

    def _offset(self, path: Path) -> int:
        """Where the value at `path` begins, or else the nearest one around it."""
        text = self._source.text
        at = len(text) - len(text.lstrip())
        for step in path:
            at = self._items(at).get(step, at)
        return at

    def _items(self, at: int) -> dict[str | int, int]:
        """Where each value of the list or object at `at` begins; json keeps no places."""
        if at not in self._places:
            text, starts = self._source.text, []
            inside = self._skip(at + 1)
            while text[at] in "[{" and text[inside] not in "]}":
                starts.append(inside)
                inside = self._skip(self._end(inside))
            if text[at] == "{":
                keys = (json.loads(text[key : self._end(key)]) for key in starts[::2])
                self._places[at] = dict(zip(keys, starts[1::2], strict=True))
            else:
                self._places[at] = dict(enumerate(starts))
        return self._places[at]

    def _skip(self, at: int) -> int:
        between = _BETWEEN.match(self._source.text, at)
        return between.end() if between else at

    def _end(self, at: int) -> int:
        return _DECODER.raw_decode(self._source.text, at)[1]


def _within(value: object, low: int, high: int) -> bool:
    return type(value) is int and low <= value <= high
