"""Turn a sheet into a spec: read it by a draft that has only its shifts, and say what it shows."""

from collections.abc import Callable, Sequence
from datetime import date
from itertools import groupby
from math import lcm
from pathlib import Path
from typing import NamedTuple

from shiftlang import limits
from shiftlang.diagnostics import InputError, Source, input_error
from shiftlang.files import read_source
from shiftlang.formats.plans.cycles import Days, find_cycle, folded, own_weeks
from shiftlang.formats.plans.earlier import worked_days
from shiftlang.formats.plans.grid_dates import Undated
from shiftlang.formats.plans.importing.rules import Seen, block_lines, demand_lines, rest_lines
from shiftlang.formats.plans.importing.shifts import Code, codes_of, likely_codes
from shiftlang.formats.plans.read import doubt_notes, open_sheets, read_dated_plan
from shiftlang.formats.plans.timesheet import read_timesheet
from shiftlang.formats.read import read_rota
from shiftlang.formats.spec_lines import title_line
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, filled
from shiftlang.formats.tables.week import HEADER_ROWS
from shiftlang.formats.text.read import text_sheet
from shiftlang.judge.dated.totals import Headcount
from shiftlang.judge.dated.walk import walks_of
from shiftlang.judge.demand import people_on, staffing_days
from shiftlang.judge.rests import overlaps
from shiftlang.judge.walk import Walk, WorkedCycle, worked_cycles
from shiftlang.judge.words import date_text
from shiftlang.language.load import loads
from shiftlang.language.syntax.format import formatted
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.dated import DatedPlan
from shiftlang.model.spec import OFF_NAME, Rota, Spec
from shiftlang.model.words import counted

_LONGEST_PATTERN = 60
_NO_CYCLE = "# The sheet shows no cycle. `solve` finds one, of a week for each person."
_WIDENED = "# The rules below also allow one week of the sheet, with its rows worked in turn."
_NEXT_STEPS = (
    "# To test the law, add `use eu`, `use germany` or `use uk`.",
    "# To seek a better rota, loosen a line above, and add a wish such as `maximize weekends off`.",
)


class Imported(NamedTuple):
    """`notes` say what in the file was left out or had to be interpreted."""

    text: str
    notes: tuple[str, ...]


class _Layout(NamedTuple):
    """The lines that say how crews rotate, and the cells of their cycles where there are any."""

    lines: list[str]
    cells: Sequence[str] = ()


def import_sheet(
    path: Path, encoding: str | None, start: date | None, is_impossible: Callable[[Spec], bool]
) -> Imported:
    """A spec that the sheet meets. `is_impossible` says if a spec is proven to have no rota."""
    if path.suffix.lower() == ".rota":
        return _import_rota(path, encoding, [text_sheet(read_source(path, encoding=encoding))])
    sheets = open_sheets(path, encoding)
    try:
        timesheet = read_timesheet(sheets, str(path), likely_codes(sheets), start)
    except Undated as undated:
        try:
            return _import_rota(path, encoding, sheets)
        except InputError as error:
            raise InputError([*undated.diagnostics, *error.diagnostics[:1]]) from None
    if formula := next((text for text in timesheet.places if text.startswith("=")), None):
        sheet, cell = timesheet.places[formula]
        hint = "open the file and save it again"
        raise sheet.error(cell, "the formula was saved without its result", hint)
    codes = codes_of(list(timesheet.counts()), sheets, leave=True)
    weekday = timesheet.first.weekday()
    one_week = len(timesheet.people[0].texts) == 7
    week = [f"week starts {WEEKDAYS[weekday]}"] if one_week and weekday else []
    spec = _draft(path, codes, week)
    saved = read_dated_plan(sheets, str(path), spec, lambda _: spec, start)
    plan, notes = saved.plan, [*timesheet.notes, *doubt_notes(timesheet)]
    rows = worked_days(spec, plan)
    people = counted(len(plan.people), "person", "people")
    source = f"{people}, {date_text(plan.first)} to {date_text(plan.date(plan.days - 1))}"

    def written(layout: _Layout) -> Imported:
        """The spec admits the plan, and the layout's cycles too."""
        lines, (walks, seen) = [*layout.lines, *week], _shown(spec, plan)
        if layout.cells:
            cyclic = _draft(path, codes, lines)
            numbers = {OFF_NAME: 0} | {s.name: code for code, s in enumerate(spec.shifts, 1)}
            rota = cyclic.rota([numbers[name] for name in layout.cells])
            walks += _add_cycles(worked_cycles(cyclic, rota), seen)
        return _written(path, source, codes, lines, spec, walks, seen, notes)

    if len(rows) > limits.CREWS:
        return written(_Layout([]))
    if layout := _layout(rows):
        return written(layout)
    lines = [_NO_CYCLE, f"crews {len(rows)}"]
    # `check` may read one week of each person as such a cycle.
    if not one_week and not is_impossible(loads((tight := written(_Layout(lines))).text)):
        return tight
    return written(_Layout([*lines, _WIDENED], _fullest_week(rows)))


def _fullest_week(rows: Sequence[Days]) -> list[str]:
    """Everybody's days in the week that has the least leave. Leave is a day off in it."""
    weeks = (
        [row[day] if day < len(row) else None for row in rows for day in range(first, first + 7)]
        for first in range(0, len(rows[0]), 7)
    )
    return [name or OFF_NAME for name in min(weeks, key=lambda week: week.count(None))]


def _import_rota(path: Path, encoding: str | None, sheets: Sequence[Sheet]) -> Imported:
    """A rota with no dates. Every likely code is declared, and those that it uses are kept."""
    knows, is_text = likely_codes(sheets), not sheets[0].addressed
    rows = [filled(row) for sheet in sheets for row in sheet.rows]
    for cell in (row[0] for row in rows if is_text and len(row) == 1):
        if cell.text.startswith("["):
            hint = "import the rows of one staff at a time, without its heading"
            raise sheets[0].error(cell, "a rota of several staffs cannot be imported", hint)
    texts = dict.fromkeys(c.text for row in rows for c in row[not is_text :] if knows(c.text))
    texts |= dict.fromkeys(c.text for row in rows for c in row if is_text and c.text)
    texts = {text: None for text in texts if values.weekday(text) is None}
    codes = codes_of(texts, sheets, leave=False)
    week = _week_start(rows)
    open_lines = ["crews auto", "stagger auto", *week]
    first = read_rota(path, _draft(path, codes, open_lines), encoding=encoding)
    rota = Rota(first.rota.rows)
    codes = [code for code in codes if any(code.name in row for row in rota.rows)]
    days = len(rota.rows[0])
    lines = [f"crews {len(rota.rows)}", *[f"stagger {counted(days, 'day')}"] * (days != 7), *week]
    spec = _draft(path, codes, lines)
    seen: Seen = {shift.name: [set() for _ in range(7)] for shift in spec.shifts}
    walks = _add_cycles(worked_cycles(spec, rota), seen)
    source = f"{counted(len(rota.rows), 'row')} of {counted(days, 'day')}, worked in turn"
    return _written(path, source, codes, lines, spec, walks, seen, first.notes)


def _week_start(rows: Sequence[Sequence[Cell]]) -> list[str]:
    """Under a header from Sunday, each row's Saturday leads to the next row's Sunday."""
    for row in rows[:HEADER_ROWS]:
        weekdays = [day for cell in row if (day := values.weekday(cell.text)) is not None]
        if len(set(weekdays)) == 7:
            return [f"week starts {WEEKDAYS[weekdays[0]]}"] if weekdays[0] else []
    return []


def _draft(path: Path, codes: Sequence[Code], lines: Sequence[str] = ()) -> Spec:
    if all(code.is_leave for code in codes):
        raise input_error(f"No shifts were found in {path}.")
    return loads("\n".join([*lines, *(code.line for code in codes)]), f"{path} as a spec")


def _layout(rows: Sequence[Days]) -> _Layout | None:
    """People who follow each other in the sheet and work alike are one crew."""
    people = len(rows)
    if found := find_cycle(rows):
        crews = [(offset, len(list(run))) for offset, run in groupby(found.offsets)]
        size = crews[0][1] if len({size for _, size in crews}) == 1 else 1
        offsets = " ".join(map(str, found.offsets[::size]))
        lines = [f"crews {people // size}" + f" of {size}" * (size > 1)]
        lines.append(f"cycle {counted(len(found.days), 'day')} offsets {offsets}")
        runs = [(name, len(list(run))) for name, run in groupby(found.days)]
        if len(runs) <= _LONGEST_PATTERN and len(found.days) <= limits.PATTERN_DAYS:
            items = (f"{'off' if n == OFF_NAME else n}{f'*{k}' * (k > 1)}" for n, k in runs)
            lines += ["# To keep the sheet's cycle as it is, add:", f"# pattern {' '.join(items)}"]
        return _Layout(lines, found.days)
    if (weeks := own_weeks(rows)) and weeks * 7 <= limits.STAGGER_DAYS:
        cells = [name or OFF_NAME for row in rows for name in folded(row, 7 * weeks) or ()]
        fixed = "fixed rows" + f" of {weeks} weeks" * (weeks > 1)
        return _Layout([f"crews {people}", fixed], cells)
    return None


def _shown(spec: Spec, plan: DatedPlan) -> tuple[list[Walk], Seen]:
    walks: list[Walk] = []
    headcount = Headcount(plan.days)
    for person in plan.people:
        headcount.add(person, own := walks_of(spec, plan, person))
        walks += own
    seen: Seen = {shift.name: [set() for _ in range(7)] for shift in spec.shifts}
    shown = headcount.shown(headcount.staffs)
    for code, shift in enumerate(spec.shifts, 1):
        for day, people in enumerate(headcount.on({code}, headcount.staffs)):
            if shown[day]:
                seen[shift.name][plan.date(day).weekday()].add(people)
    return walks, seen


def _add_cycles(cycles: Sequence[WorkedCycle], seen: Seen) -> list[Walk]:
    """Add the staffing of these cycles to what was seen, and return their walks."""
    days = lcm(staffing_days(cycles), 7)
    for code, weekdays in enumerate(seen.values(), 1):
        for day, people in enumerate(people_on(cycles, frozenset({code}), days)):
            weekdays[cycles[0].spec.weekday(day)].add(people)
    return [worked.once_round for worked in cycles]


def _written(
    path: Path,
    source: str,
    codes: Sequence[Code],
    layout: Sequence[str],
    spec: Spec,
    walks: Sequence[Walk],
    seen: Seen,
    notes: Sequence[str],
) -> Imported:
    shifts = [code for code in codes if not code.is_leave]
    declared = [code.line for code in shifts]
    if untimed := [code for code in shifts if not code.period]:
        example = f"{untimed[0].line} 06:00-14:00"
        declared.insert(0, f"# Add the times that the sheet does not give, as in `{example}`.")
        if any(not code.label for code in untimed):
            declared.insert(1, "# If a code is time off, write `leave` in place of `shift`.")
    leave = [code.line for code in codes if code.is_leave]
    parts = [
        [f"# What the sheet shows: {source}.", title_line(str(path))],
        layout,
        declared,
        ["# Add what a day of leave counts for, as in `paid 7.5h`.", *leave] if leave else [],
        ["# The fewest and the most people on each shift.", *demand_lines(seen)],
        [*block_lines(spec, walks), *rest_lines(spec, walks)],
        _NEXT_STEPS,
    ]
    if any(next(overlaps(walk), None) for walk in walks):
        notes = [*notes, "Some shifts of one person overlap, which no spec allows; see `check`."]
    text = "\n\n".join("\n".join(part) for part in parts if part)
    return Imported(formatted(Source(f"{path} as a spec", text)), tuple(notes))
