"""Read a saved rota or design in any format: .rota, JSON, CSV or Excel."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from shiftlang import limits
from shiftlang.diagnostics import InputError, Source, Span, input_error
from shiftlang.files import decode, read_bytes
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.json.read import JsonFile
from shiftlang.formats.names import staff_named
from shiftlang.formats.sheets.columns import find_header
from shiftlang.formats.sheets.crew_days import is_dated
from shiftlang.formats.sheets.read_dated import first_difference, read_dated
from shiftlang.formats.sheets.read_design import dated_shift_types, plan_of, split_shift_types
from shiftlang.formats.sheets.read_grid import read_grid
from shiftlang.formats.sheets.staffs import staff_sheets, without_cover
from shiftlang.formats.tables.dates import any_date
from shiftlang.formats.tables.delimited import read_delimited
from shiftlang.formats.tables.read import is_workbook, pick_sheet, read_sheets
from shiftlang.formats.tables.sheet import Sheet
from shiftlang.formats.text.read import read_text, text_shift_types
from shiftlang.judge.demand import people_on
from shiftlang.judge.walk import worked_cycles
from shiftlang.model.design import Design, Plan, ShiftType
from shiftlang.model.roster import rostered
from shiftlang.model.spec import Rota, Spec

_SHEETS = ("Rota", "Dienstplan", "Schichtplan")
_DELIMITED = re.compile(r"^[^#\n,;]*[,;]", re.MULTILINE)
_WRITTEN_ONLY = re.compile(r"\s*(BEGIN:VCALENDAR|<!doctype html)", re.IGNORECASE)
_HEADER_ROWS = 10

# A file's content: JSON, the text of a .rota file, or the sheets of a spreadsheet.
_Content = JsonFile | Source | list[Sheet]


@dataclass(frozen=True)
class SavedRota:
    """`spec` is settled by the rota and has, after a design, the plan's shifts.

    `notes` say what in the file was left out or had to be interpreted, and must reach the user.
    """

    spec: Spec
    rota: Rota
    plan: Plan | None = None
    notes: tuple[str, ...] = ()


def read_rota(
    path: Path, spec: Spec, *, encoding: str | None = None, any_size: bool = False
) -> SavedRota:
    """The rota in a file. `any_size` allows another number of rows than the spec has crews."""
    spec.require_crews()
    if not spec.staffs:
        hint = "add a line such as `crews auto` to roster the design"
        raise input_error(f"{spec.source.name} has no crews, so it has no rota.", hint=hint)
    content = _open(path, encoding)
    if isinstance(content, list):
        content = list(map(without_cover, content))
    if spec.design is None:
        return _rota_in(content, spec, path, any_size)
    if isinstance(content, list) and (types := _only_dated_types(content, spec.design)) is not None:
        plan = plan_of(spec.design, types)
        saved = _rota_in(content, rostered(spec, plan), path, any_size)
        plan = _as_worked(plan, saved)
        return replace(saved, spec=rostered(spec, plan).settled_by(saved.rota), plan=plan)
    content, plan = _take_shift_types(content, spec.design, path)
    return replace(_rota_in(content, rostered(spec, plan), path, any_size), plan=plan)


def _rota_in(content: _Content, spec: Spec, path: Path, any_size: bool) -> SavedRota:
    reader = RotaReader(str(path), spec, any_size, spec.staffs[0])
    if isinstance(content, list):
        rota = _from_sheets(reader, content, path)
    else:
        rota = content.rota(reader) if isinstance(content, JsonFile) else read_text(reader, content)
    return SavedRota(spec.settled_by(rota), rota, notes=tuple(dict.fromkeys(reader.notes)))


def _only_dated_types(
    sheets: Sequence[Sheet], design: Design
) -> list[tuple[ShiftType, Span]] | None:
    """The shift types in a dated sheet, unless the file has a table that also gives workers."""
    if any(split_shift_types(sheet)[1] is not None for sheet in sheets):
        return None
    found = (dated_shift_types(sheet, design) for sheet in sheets)
    return next((types for types in found if types is not None), None)


def _as_worked(plan: Plan, saved: SavedRota) -> Plan:
    """With the workers of the rota's first week. The judge holds the other weeks to that."""
    cycles, monday = worked_cycles(saved.spec, saved.rota), -saved.spec.week_start % 7
    weeks = (people_on(cycles, frozenset({code}), 7) for code in sorted(saved.spec.work))
    pairs = zip(plan.shifts, weeks, strict=True)
    return Plan(tuple(replace(s, workers=(*week[monday:], *week[:monday])) for s, week in pairs))


def read_design_alone(path: Path, design: Design, *, encoding: str | None = None) -> Plan:
    """The shift types alone, for a design that has no crews."""
    return _take_shift_types(_open(path, encoding), design, path)[1]


def _open(path: Path, encoding: str | None) -> _Content:
    data = read_bytes(path, limit=limits.TABLE_BYTES)
    if is_workbook(data):
        return read_sheets(data, str(path), encoding)
    source, suffix = decode(data, str(path), encoding), path.suffix.lower()
    if _WRITTEN_ONLY.match(source.text):
        hint = "give the rota as .rota, JSON, CSV or Excel"
        raise input_error(f"{path} is a page or a calendar, which is not read back.", hint=hint)
    if suffix == ".json" or (suffix != ".csv" and source.text.lstrip().startswith("{")):
        return JsonFile(source)
    tabbed = suffix != ".rota" and "\t" in source.text
    if suffix in (".csv", ".tsv") or tabbed or _DELIMITED.search(source.text):
        return [read_delimited(source)]
    return source


def _take_shift_types(content: _Content, design: Design, path: Path) -> tuple[_Content, Plan]:
    shifts: Sequence[tuple[ShiftType, Span]] | None = None
    if isinstance(content, JsonFile):
        shifts = content.shift_types()
    elif isinstance(content, list):
        parts = list(map(split_shift_types, content))
        found = [types for _, types in parts if types is not None]
        if len(found) > 1:
            raise input_error(f"{path} has several sheets of shift types.", hint="keep only one")
        content, shifts = [rest for rest, _ in parts], next(iter(found), None)
    else:
        shifts = text_shift_types(content)
    if shifts is None:
        hint = "save the design with `solve -o`; a dated sheet needs the columns Start and End"
        raise input_error(f"The spec is a design, but {path} holds no shift types.", hint=hint)
    return content, plan_of(design, shifts)


def _from_sheets(reader: RotaReader, sheets: Sequence[Sheet], path: Path) -> Rota:
    def fits(sheet: Sheet) -> bool:
        return is_dated(sheet) or find_header(reader, sheet) is not None

    named = {staff.name: s for s in sheets if (staff := staff_named(reader.spec, s.name or ""))}
    if len(named) > 1 and not any(sheet.name in _SHEETS for sheet in sheets):
        empty = replace(sheets[0], rows=[])
        used = {name: sheet for name, sheet in named.items() if any(sheet.cells)}
        return _from_grids(reader, [used.get(staff.name, empty) for staff in reader.spec.staffs])
    sheet = pick_sheet(sheets, str(path), _SHEETS, fits)
    if is_dated(sheet):
        return read_dated(reader, sheet)
    _refuse_dates_across(reader, sheet)
    rota = _from_grids(reader, staff_sheets(reader, sheet))
    for other in filter(is_dated, sheets):
        try:
            cell = first_difference(reader, other, rota)
        except InputError:
            reader.notes.append(f"Sheet {other.name!r} was not read, only {sheet.name!r}.")
            continue
        if cell:
            differs = f"Sheet {other.name!r} differs from the rota, first in cell {cell.address}."
            reader.notes.append(f"{differs} Only sheet {sheet.name!r} was read.")
    return rota


def _from_grids(reader: RotaReader, grids: Sequence[Sheet]) -> Rota:
    """`grids` holds a sheet for each staff."""
    return Rota.of_staffs(list(map(read_grid, reader.for_each_staff(), grids)))


def _refuse_dates_across(reader: RotaReader, sheet: Sheet) -> None:
    days = max(staff.row_days for staff in reader.spec.staffs)
    for row in sheet.rows[:_HEADER_ROWS]:
        dates = [cell for cell in row if any_date(cell.text)]
        if len(dates) > max(days, 7):
            hint = (
                f"keep only the first {days} days, from a week's start, under weekday "
                "names; or write one row for each date, with the columns Crew, Date and Shift"
            )
            raise sheet.error(dates[0], "a calendar with dates across the top is not read", hint)
