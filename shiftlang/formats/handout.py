"""What the page, the workbook, the CSV and the calendar say about a result."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import cycle, groupby
from pathlib import Path

from shiftlang.formats.schedule import Dates, Schedule, schedule
from shiftlang.judge.design import judge_plan
from shiftlang.judge.report import Entry, Table, entry, report, row_names
from shiftlang.judge.review import Review
from shiftlang.judge.words import day_name
from shiftlang.model.clock import DAY, HOUR, WEEKDAYS, clock_text, duration_text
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


def clean(text: str) -> str:
    """Users' text without the characters that a file format forbids or a program would obey."""
    return re.sub("[\ufffe\uffff]", "\ufffd", printable(text))


def times_text(times: Times) -> str:
    return f"{clock_text(times.start)}–{clock_text(times.end)}"


def details(shift: Shift) -> str:
    """All that a key says after a shift's name."""
    parts = [shift.label or ""]
    if times := shift.times:
        parts.append(times_text(times))
        parts.append(f"(break {duration_text(times.unpaid)})" if times.unpaid else "")
    return " ".join(filter(None, parts))


@dataclass(frozen=True)
class Handout:
    """The result holds a rota, a design or both."""

    result: Result
    dates: Dates

    @property
    def spec(self) -> Spec:
        return self.result.rota_spec or self.result.spec

    @property
    def title(self) -> str:
        return self.spec.title or Path(self.spec.source.name).stem

    @cached_property
    def shifts(self) -> dict[str, Shift]:
        return {shift.name: shift for shift in self.spec.shifts}

    @cached_property
    def colours(self) -> dict[str, str]:
        plan = self.result.design
        names = [shift.name for shift in plan.shifts] if plan else self.shifts
        return {OFF_NAME: _OFF_COLOUR} | dict(zip(names, cycle(_COLOURS)))

    @cached_property
    def schedule(self) -> Schedule | None:
        return schedule(self.spec, self.result.rota, self.dates) if self.result.rota else None

    @cached_property
    def review(self) -> Review:
        design, plan, rota = self.result.spec.design, self.result.design, self.result.rota
        verdict = judge_plan(design, plan) if design and plan else None
        return Review(plan, verdict, report(self.spec, rota) if rota else None)

    @property
    def validity(self) -> str:
        """A sentence on the judge's verdict, such as: This rota meets every rule."""
        noun = "rota" if self.result.rota else "design"
        if self.review.violations:
            places = counted(len(self.review.violations), "place")
            return f"NOT VALID: this {noun} breaks the rules in {places}."
        if self.result.spec.crews and not self.result.rota:
            return "This design meets its own rules, but no rota was found for it."
        if not (self.result.levels and self.result.found_by):
            return f"This {noun} meets every rule."
        proof = "and is proven" if self.result.status is Status.OPTIMAL else "but is not proven"
        return f"This {noun} meets every rule {proof} best."

    @property
    def notes(self) -> tuple[str, ...]:
        """None for a broken rota, whose notes would repeat the table of broken rules."""
        return () if self.review.violations else self.result.notes

    @property
    def grid(self) -> Table | None:
        rota, stagger = self.result.rota, self.spec.stagger
        if rota is None:
            return None
        days = (day_name(stagger, day).capitalize() for day in range(stagger))
        rows = zip(row_names(self.spec, rota), rota.rows, strict=True)
        return Table("Rota", ("Crew", *days), tuple((name, *row) for name, row in rows))

    @property
    def shift_types(self) -> Table | None:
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
        return Table("Shift types", ("Shift", "Start", "End", "Hours", *WEEKDAYS), rows)

    @property
    def cover(self) -> Table | None:
        """One row for each stretch of a day in which neither demand nor cover changes."""
        design = self.result.spec.design
        if design is None or self.review.plan_verdict is None:
            return None
        slots = enumerate(zip(design.demand, self.review.plan_verdict.cover, strict=True))
        rows: list[tuple[Entry, ...]] = []
        for (day, (needed, present)), run in groupby(
            slots, lambda slot: (slot[0] * design.slot // DAY, slot[1])
        ):
            starts = [number * design.slot for number, _ in run]
            end = starts[-1] + design.slot
            times = clock_text(starts[0]), clock_text(end) if end % DAY else "24:00"
            gaps = max(needed - present, 0), max(present - needed, 0)
            rows.append((WEEKDAYS[day], *times, needed, present, *gaps))
        header = ("Day", "From", "To", "Demand", "Cover", "Shortage", "Excess")
        return Table("Cover against demand", header, tuple(rows))

    @property
    def tables(self) -> list[Table]:
        """The report, in reading order."""
        faults = tuple(
            (f.span.text, f"{Path(f.span.file).name}:{f.span.line}", f.place, f.message)
            for f in self.review.violations
        )
        tables = [Table("Broken rules", ("Rule", "Line", "Where", "What"), faults)]
        if verdict := self.review.plan_verdict:
            values = tuple((value.name, entry(value.value)) for value in verdict.values)
            figures = tuple(
                (figure.label, entry(figure.value), figure.detail)
                for figure in replace(self.review, report=None).figures
            )
            tables += [
                Table("Figures of the design", ("Figure", "Value", "Unit"), figures),
                Table("Objectives of the design", ("Objective or soft rule", "Value"), values),
            ]
        if self.review.report:
            tables += [self.review.report.terms_table, self.review.report.figures_table]
        return [table for table in tables if table.rows]
