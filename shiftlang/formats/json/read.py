"""The JSON that `solve` writes."""

import json
import re
from collections.abc import Sequence
from typing import Any

from shiftlang import limits
from shiftlang.diagnostics import InputError, Source, Span, input_error
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.json.write import FORMAT
from shiftlang.formats.names import staff_named, staffs_hint
from shiftlang.formats.owners import by_numbers
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, row_of
from shiftlang.model.clock import DAY
from shiftlang.model.design import ShiftType
from shiftlang.model.rotation import Staggered
from shiftlang.model.spec import Rota, Spec
from shiftlang.model.staff import Staff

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
        if self._data.get("format", FORMAT) not in (FORMAT, str(FORMAT)):
            hint = "a newer shiftlang may read it"
            raise self._error(["format"], f"Only format {FORMAT} can be read.", hint)

    def rota(self, reader: RotaReader) -> Rota:
        """From "rota" where the file has one and the spec one staff, and else from "cycles"."""
        if self._data.get("cycles") and (len(reader.spec.staffs) > 1 or not self._data.get("rota")):
            return self._from_cycles(reader)
        rows = self._data.get("rota")
        if not rows or not isinstance(rows, list):
            hint = "a search that found no rota saves none"
            raise self._error(["rota"], 'There is no "rota" with rows in this file.', hint)
        sheet = self._sheet([self._days(["rota", n], row) for n, row in enumerate(rows)], "rota")
        parts = by_numbers(reader, sheet, sheet.rows, 'write "cycles", each with its "staff"')
        readers = zip(reader.for_each_staff(), parts, strict=True)
        rota = Rota.of_staffs([each.rows(sheet, own) for each, own in readers])
        match self._data.get("cycles"):
            case [{"days": days}] if days != [cell for row in rows for cell in row]:
                reader.notes.append('"cycles" differs from "rota", and only "rota" was read.')
        return rota

    def _from_cycles(self, reader: RotaReader) -> Rota:
        spec, cycles = reader.spec, self._data["cycles"]
        if not isinstance(cycles, list) or not all(isinstance(cycle, dict) for cycle in cycles):
            hint = 'write [{"staff": "seniors", "days": ["D", "D", "-", …]}, …]'
            raise self._error(["cycles"], "This is not a list of cycles.", hint)
        days = [self._days(["cycles", n, "days"], c.get("days")) for n, c in enumerate(cycles)]
        sheet = self._sheet(days, "cycles", "days")
        rows: dict[str | None, list[SheetRow]] = {staff.name: [] for staff in spec.staffs}
        offsets: dict[str | None, list[object]] = {staff.name: [] for staff in spec.staffs}
        for number, (cycle, cells) in enumerate(zip(cycles, sheet.rows, strict=True)):
            staff = self._staff(spec, number, cycle.get("staff"))
            crews = cycle["crews"] if isinstance(cycle.get("crews"), list) else []
            width = _row_days(staff, len(cells), len(crews))
            rows[staff.name] += (cells[at : at + width] for at in range(0, len(cells), width))
            offsets[staff.name] += (c["offset"] for c in crews if type(c) is dict and "offset" in c)
        rota = Rota.of_staffs([r.rows(sheet, rows[r.staff.name]) for r in reader.for_each_staff()])
        for staff in spec.settled_by(rota).staffs:
            if offsets[staff.name] not in ([], [at for r in staff.rotations for at in r.offsets]):
                whose = f"crews of {staff.name}" if staff.name else "crews"
                reader.notes.append(f"The file gives the {whose} other offsets; the spec's apply.")
        return rota

    def _staff(self, spec: Spec, cycle: int, name: object) -> Staff:
        if name is None and len(spec.staffs) == 1:
            return spec.staff
        if isinstance(name, str) and (staff := staff_named(spec, name)):
            return staff
        message = "This cycle names no staff of the spec."
        raise self._error(["cycles", cycle, "staff"], message, staffs_hint(spec))

    def _days(self, path: Path, days: object) -> list[str]:
        if days and isinstance(days, list) and all(isinstance(day, str) for day in days):
            return days
        noun = "row" if path[0] == "rota" else "cycle"
        hint = f'write {"a row" if noun == "row" else "its days"} as ["D", "D", "-", …]'
        raise self._error(path, f"This {noun} is not a list of shifts.", hint)

    def _sheet(self, rows: Sequence[list[str]], key: str, *inner: str) -> Sheet:
        def span(cell: Cell) -> Span:
            return self._span([key, cell.row, *inner, cell.column])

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


def _row_days(staff: Staff, days: int, crews: int) -> int:
    """The length of the rows of a saved cycle, which lists so many crews or none."""
    if not isinstance(staff.layout, Staggered):
        return days
    if staff.stagger_is_open and not crews and staff.crews.fixed:
        crews = staff.crews.most
    return days // crews if crews and days % crews == 0 else staff.row_days


def _within(value: object, low: int, high: int) -> bool:
    return type(value) is int and low <= value <= high
