"""What the page, the workbook, the CSV and the calendar say about a result."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import cycle
from pathlib import Path

from shiftlang.formats.schedule import Dates, Schedule, schedule
from shiftlang.judge.cover import MOST_DAYS_SHOWN
from shiftlang.judge.curve import agents_table
from shiftlang.judge.report import report
from shiftlang.judge.review import Review
from shiftlang.judge.staff_report import StaffReport, figures_table
from shiftlang.judge.tables import ReportTable, entry
from shiftlang.judge.words import bound_text
from shiftlang.model.clock import HOUR, WEEKDAYS, clock_text, duration_text, weekdays_text
from shiftlang.model.result import Result, Status
from shiftlang.model.shift import Shift, Times
from shiftlang.model.spec import OFF_NAME, Spec
from shiftlang.model.words import counted, printable

# Light enough for black text, and the first three differ in grey too.
_COLOURS = (
    *("#FFE9A0", "#A9DDB8", "#9DB8EE", "#F8C1A4", "#D9C2F0", "#A6E3E6"),
    *("#F6BDD6", "#D3E59A", "#D9C7A8", "#C6CFDB", "#F2D06B", "#C9E4FF"),
)
_OFF_COLOUR = "#FFFFFF"
# The headings of the report's columns that hold words, and not figures.
PROSE_COLUMNS = ("Unit", "Line", "Where", "What", "Working", "Date", "Rule", "Why")


def clean(text: str) -> str:
    """Users' text without the characters that a file format forbids or a program would obey."""
    return re.sub("[\ufffe\uffff]", "\ufffd", printable(text))


def times_text(times: Times) -> str:
    """Such as "06:00–14:00 (break 30min)"."""
    remarks = ["standby"] * times.standby
    remarks += [f"break {duration_text(times.unpaid)}"] * bool(times.unpaid)
    remarks += [f"paid {duration_text(times.paid)}"] * (times.paid_as is not None)
    clock = f"{clock_text(times.start)}–{clock_text(times.end)}"
    return f"{clock} ({', '.join(remarks)})" if remarks else clock


def details(shift: Shift) -> str:
    """A shift's label and times, as far as it has them."""
    return " ".join(filter(None, (shift.label, times_text(shift.times) if shift.times else "")))


def shift_key(spec: Spec) -> dict[str, str]:
    """What a key says of each shift, such as "Early 06:00–14:00; Sat, Sun 08:00–14:00"."""
    parts = {shift.name: [details(shift)] for shift in spec.shifts}
    for variant in spec.variants:
        text = f"{weekdays_text(variant.weekdays)} {times_text(variant.times)}"
        parts[spec.shifts[variant.shift - 1].name].append(text)
    return {name: "; ".join(filter(None, texts)) for name, texts in parts.items()}


def shift_colours(names: Iterable[str]) -> dict[str, str]:
    return {OFF_NAME: _OFF_COLOUR} | dict(zip(names, cycle(_COLOURS)))


@dataclass(frozen=True)
class Handout:
    """The result holds a rota, a design or both."""

    result: Result
    dates: Dates

    @cached_property
    def spec(self) -> Spec:
        """Settled, where there is a rota."""
        spec = self.result.rota_spec or self.result.spec
        return spec.settled_by(self.result.rota) if self.result.rota else spec

    @property
    def title(self) -> str:
        return self.spec.title or Path(self.spec.source.name).stem

    @cached_property
    def shifts(self) -> dict[str, Shift]:
        return {shift.name: shift for shift in self.spec.shifts}

    @cached_property
    def key(self) -> dict[str, str]:
        return shift_key(self.spec)

    @cached_property
    def shifts_by_weekday(self) -> list[dict[str, Shift]]:
        """Each shift with the times that it has on that weekday."""
        spec = self.spec
        return [
            {s.name: replace(s, times=spec.times[codes[n]]) for n, s in enumerate(spec.shifts, 1)}
            for codes in spec.codes_by_weekday
        ]

    def cover_on(self, day: date, shift: str) -> tuple[int, str] | None:
        """The people of all staffs on a shift, and its demand as a spec spells it or "".

        None for a day off, and where a single staff's rows show the same at a glance.
        """
        if len(self.staffs) < 2 or shift == OFF_NAME:
            return None
        assert self.review.report and self.schedule
        cover, at = self.review.report.cover, (day - self.schedule.origin).days
        if at >= len(cover.days) == MOST_DAYS_SHOWN:
            return None
        line, at = next(each for each in cover.lines if each.label == shift), at % len(cover.days)
        demand = line.demand[at]
        return line.people[at], bound_text(demand) if demand else ""

    @cached_property
    def colours(self) -> dict[str, str]:
        plan = self.result.design
        names = [shift.name for shift in plan.shifts] if plan else self.shifts
        return shift_colours(names)

    @cached_property
    def schedule(self) -> Schedule | None:
        return schedule(self.spec, self.result.rota, self.dates) if self.result.rota else None

    @cached_property
    def review(self) -> Review:
        design, plan, rota = self.result.spec.design, self.result.design, self.result.rota
        return Review.of(design, plan, report(self.spec, rota) if rota else None)

    @property
    def validity(self) -> str:
        """A sentence on the judge's verdict, such as: This rota meets every rule."""
        noun = "rota" if self.result.rota else "design"
        if self.review.violations:
            places = counted(len(self.review.violations), "place")
            return f"NOT VALID: this {noun} breaks the rules in {places}."
        if self.result.spec.staffs and not self.result.rota:
            return "This design meets its own rules, but no rota was found for it."
        if not (self.result.levels and self.result.found_by):
            return f"This {noun} meets every rule."
        proof = "and is proven" if self.result.status is Status.OPTIMAL else "but is not proven"
        return f"This {noun} meets every rule {proof} best."

    @property
    def notes(self) -> tuple[str, ...]:
        """Empty for a broken rota, whose notes would repeat the table of broken rules."""
        return () if self.review.violations else self.result.notes

    @property
    def staffs(self) -> tuple[StaffReport, ...]:
        """Empty for a design with no rota."""
        return self.review.report.staffs if self.review.report else ()

    @property
    def grids(self) -> list[ReportTable]:
        """One for each staff that has crews. Where staffs have names, they fill a first column."""
        grids = [(each.staff.name, each.grid_table) for each in self.staffs if each.rows]
        return [
            replace(grid, header=("Staff", *grid.header), rows=tuple((name, *r) for r in grid.rows))
            if name
            else grid
            for name, grid in grids
        ]

    @property
    def shift_types(self) -> ReportTable | None:
        if self.result.design is None:
            return None
        rows = tuple(
            (
                shift.name,
                clock_text(shift.start),
                clock_text(shift.start + shift.minutes),
                entry(Fraction(shift.minutes, HOUR)),
                *shift.workers,
            )
            for shift in self.result.design.shifts
        )
        return ReportTable("Shift types", ("Shift", "Start", "End", "Hours", *WEEKDAYS), rows)

    @property
    def tables(self) -> list[ReportTable]:
        """The report in reading order, less the staffing and the figures of each row."""
        faults = tuple(
            (f.span.text, f"{Path(f.span.file).name}:{f.span.line}", f.place, f.message)
            for f in self.review.violations
        )
        tables = [ReportTable("Broken rules", ("Rule", "Line", "Where", "What"), faults)]
        tables += [agents_table(self.spec.forecast)] if self.spec.forecast else []
        if verdict := self.review.plan_verdict:
            values = tuple((value.name, entry(value.value)) for value in verdict.values)
            tables += [
                figures_table("Figures of the design", replace(self.review, report=None).figures),
                ReportTable(
                    "Objectives of the design", ("Objective or soft rule", "Value"), values
                ),
            ]
        if of_rota := self.review.report:
            tables += [*of_rota.workforce.tables, of_rota.terms_table, of_rota.figures_table]
            tables += [_side_by_side(self.staffs)] if len(self.staffs) > 1 else []
        return [table for table in tables if table.rows]


def _side_by_side(staffs: Sequence[StaffReport]) -> ReportTable:
    """The figures, with a column for each staff that has crews."""
    shown = [staff for staff in staffs if staff.rows]
    columns = [{figure.label: figure.text for figure in staff.figures} for staff in shown]
    labels = dict.fromkeys(label for column in columns for label in column)
    rows = tuple((label, *(column.get(label, "-") for column in columns)) for label in labels)
    return ReportTable("Figures of each staff", ("Figure", *(s.title for s in shown)), rows)
