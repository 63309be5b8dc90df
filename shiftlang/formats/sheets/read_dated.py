"""Fold the dates of a dated sheet back into the cycles of a rota."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, InputError, Related
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.names import crew_key, crews_hint, staff_and_crew, staff_named, staffs_hint
from shiftlang.formats.owners import crew_rows, own_key
from shiftlang.formats.schedule import staff_day, start_of_week
from shiftlang.formats.sheets.crew_days import CrewDay, crew_days
from shiftlang.formats.tables.sheet import Cell, Sheet, raise_any
from shiftlang.model.spec import OFF_NAME, Rota, Row, Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted

# The days of each crew of a staff, by the crew's number from 0.
_Crews = dict[int, list[CrewDay]]


def read_dated(reader: RotaReader, sheet: Sheet) -> Rota:
    """The rota that a dated sheet repeats. Every crew starts in the week of the first date."""
    entries = crew_days(sheet)
    raise_any(reader.unknown_shifts(sheet, (entry.shift for entry in entries)))
    staffs = _by_staff_and_crew(reader, sheet, entries)
    crews = [own for staff in staffs for own in staff]
    first, last = min(e.day for e in entries), max(e.day for e in entries)
    raise_any(problem for own in crews for problem in _gaps(sheet, own, first, last))
    if len(crews) == 1 and not all(staff.crews.fixed for staff in reader.spec.staffs):
        message = "the dates of one crew do not tell how many crews there are"
        hint = "export all crews, or fix their number in the spec"
        raise sheet.error(entries[0].crew, message, hint)
    origin = _origin(reader, sheet, entries)
    return Rota.of_staffs(
        [
            _staff_rows(each, sheet, own, origin) if own else each.no_rows()
            for each, own in zip(reader.for_each_staff(), staffs, strict=True)
        ]
    )


def first_difference(reader: RotaReader, sheet: Sheet, rota: Rota) -> Cell | None:
    """A cell of a dated sheet that does not follow `rota`: the one nearest the top."""
    entries = crew_days(sheet)
    origin, differing = _origin(reader, sheet, entries), []
    settled = reader.spec.settled_by(rota).staffs
    staffs = _by_staff_and_crew(reader, sheet, entries)
    for each, staff, rows, crews in zip(
        reader.for_each_staff(), settled, rota.by_staff, staffs, strict=True
    ):
        cells, numbers = [name for row in rows for name in row], _crew_numbers(staff)
        for own in crews:
            if (number := numbers.get(own_key(each, own[0].crew))) is not None:
                places = (staff_day(staff, number, (entry.day - origin).days) for entry in own)
                pairs = zip(own, places, strict=True)
                differing += [e.shift for e, at in pairs if cells[at] != reader.shift(e.shift.text)]
    return min(differing, key=lambda cell: (cell.row, cell.column), default=None)


def _origin(reader: RotaReader, sheet: Sheet, entries: Sequence[CrewDay]) -> date:
    first = min(entries, key=lambda entry: entry.day)
    if first.day.year == date.min.year:
        raise sheet.error(first.shift, f"{first.day} is too long ago", "check the year")
    return start_of_week(reader.spec, first.day)


def _by_staff_and_crew(
    reader: RotaReader, sheet: Sheet, entries: Sequence[CrewDay]
) -> list[list[list[CrewDay]]]:
    """For each of the spec's staffs, the days of each of its crews."""
    spec, readers = reader.spec, {each.staff.name: each for each in reader.for_each_staff()}
    found: dict[str | None, dict[str, list[CrewDay]]] = {name: {} for name in readers}
    known: dict[tuple[str, str], list[CrewDay]] = {}
    for entry in entries:
        labels = entry.staff.text if entry.staff else "", entry.crew.text
        if labels not in known:
            staff = spec.staff if len(spec.staffs) == 1 else _staff_of(spec, sheet, entry)
            key = own_key(readers[staff.name], entry.crew)
            known[labels] = found[staff.name].setdefault(key, [])
        known[labels].append(entry)
    return [list(crews.values()) for crews in found.values()]


def _staff_of(spec: Spec, sheet: Sheet, entry: CrewDay) -> Staff:
    if entry.staff and entry.staff.text:
        if staff := staff_named(spec, entry.staff.text):
            return staff
        raise sheet.error(entry.staff, f"{entry.staff.quoted} is not a staff", staffs_hint(spec))
    if staff := staff_and_crew(spec, entry.crew.text)[0]:
        return staff
    message = f"nothing says to which staff {entry.crew.quoted} belongs"
    raise sheet.error(entry.crew, message, f"add a column Staff; {crews_hint(spec)}")


def _crew_numbers(staff: Staff) -> dict[str, int]:
    return {crew_key(staff.crews.name(number)): number for number in range(staff.crews.most)}


def _staff_rows(
    reader: RotaReader, sheet: Sheet, days: Sequence[list[CrewDay]], origin: date
) -> tuple[Row, ...]:
    count, numbers = _numbered(reader, sheet, [own[0].crew for own in days])
    staff, crews = reader.staff.with_crews(count), dict(zip(numbers, days, strict=True))
    if not staff.stagger_is_open:
        return _folded(reader, sheet, staff, crews, origin)
    # The dates do not state the stagger. One whose cycle they show a whole number of times is
    # likeliest, and then a week, as for the solver.
    shown = len({entry.day for entry in days[0]})
    staggers = range(1, min(limits.AUTO_STAGGER_DAYS, max(shown, 7)) + 1)
    for stagger in sorted(staggers, key=lambda n: (shown % (n * count) > 0, n != 7)):
        with suppress(InputError):
            rows = _folded(reader, sheet, staff.with_stagger(stagger), crews, origin)
            whose = f" of {staff.name}" if staff.name else ""
            reader.notes.append(f"The dates{whose} were read as rows of {counted(stagger, 'day')}.")
            return rows
    message = "whatever the stagger, the crews do not work one cycle in turn"
    raise sheet.error(days[0][0].crew, message, "write the `stagger` in the spec to see where")


def _folded(
    reader: RotaReader, sheet: Sheet, staff: Staff, crews: _Crews, origin: date
) -> tuple[Row, ...]:
    """The rows of a settled staff. Dates on the same day of a cycle must agree."""
    found: dict[int, CrewDay] = {}
    for number, own in crews.items():
        for entry in own:
            earlier = found.setdefault(staff_day(staff, number, (entry.day - origin).days), entry)
            if reader.shift(earlier.shift.text) != reader.shift(entry.shift.text):
                raise _clash(sheet, earlier, entry)
    days, width = sum(rotation.days for rotation in staff.rotations), staff.row_days
    if len(found) < days:
        message = f"the dates cover only {len(found)} of the cycle's {days} days"
        raise sheet.error(own[-1].shift, message, "export all crews, or more --weeks")
    names = [reader.shift(found[place].shift.text) or OFF_NAME for place in range(days)]
    return tuple(tuple(names[at : at + width]) for at in range(0, days, width))


def _numbered(
    reader: RotaReader, sheet: Sheet, labels: Sequence[Cell]
) -> tuple[int, Sequence[int]]:
    """How many crews the staff has, and the number from 0 of each labelled one."""
    crews = reader.staff.crews
    if crews.fixed and len(labels) < crews.most and (len(labels) == 1 or not reader.any_size):
        known, keys = _crew_numbers(reader.staff), [own_key(reader, label) for label in labels]
        if all(key in known for key in keys):
            return crews.most, [known[key] for key in keys]
    raise_any(reader.count_problems(sheet, labels))
    return len(labels), crew_rows(reader, sheet, labels) or range(len(labels))


def _gaps(sheet: Sheet, own: Sequence[CrewDay], first: date, last: date) -> Iterator[Diagnostic]:
    """The first date that a crew lacks. It is an error, as it may or may not be a day off."""
    days = {entry.day for entry in own}
    if len(days) <= (last - first).days:
        missing = next(
            day for n in range(len(days) + 1) if (day := first + timedelta(n)) not in days
        )
        near = min(own, key=lambda entry: abs(entry.day - missing))
        message = f"crew {near.crew.quoted} has no row for {missing}"
        yield sheet.problem(near.shift, message, "list every date, with - for a day off")


def _clash(sheet: Sheet, earlier: CrewDay, entry: CrewDay) -> InputError:
    def described(one: CrewDay) -> str:
        return f"crew {one.crew.quoted} has {one.shift.text or OFF_NAME} on {one.day}"

    message = f"{described(entry)}, but on the same day of the cycle {described(earlier)}"
    hint = "a rota repeats, so change every such date alike, or edit the grid instead"
    related = Related(sheet.span(earlier.shift), "the same day of the cycle")
    return InputError([replace(sheet.problem(entry.shift, message, hint), related=(related,))])
