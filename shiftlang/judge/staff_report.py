"""What there is to show of one staff, so that no view needs to know how its crews rotate."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import assert_never

from shiftlang.judge.cover import Cover, DayHeading, cover, day_headings
from shiftlang.judge.figures import Figure
from shiftlang.judge.judge import Violation
from shiftlang.judge.tables import ReportTable, entry
from shiftlang.judge.walk import Cell, WorkedCycle
from shiftlang.judge.words import joined
from shiftlang.model.rotation import FixedRows, Offsets, Staggered
from shiftlang.model.spec import Row, Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted

_WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@dataclass(frozen=True)
class StaffReport:
    """`rows` are the rota's from `first_row` on. The last may be short, and there may be none.

    `marks` are the cells that break a rule, counted over the whole rota like a violation's.
    `cover` is this staff's own, against the demand that counts it alone.
    """

    staff: Staff
    first_row: int
    rows: tuple[Row, ...]
    caption: str
    days: tuple[DayHeading, ...]
    marks: frozenset[Cell]
    figures: tuple[Figure, ...]
    cover: Cover

    @property
    def title(self) -> str:
        """It is empty for the staff of a spec with no `staff` line."""
        return self.staff.label or self.staff.name or ""

    @property
    def row_heading(self) -> str:
        return "Row" if isinstance(self.staff.layout, Offsets) else "Crew"

    @property
    def row_names(self) -> tuple[str, ...]:
        """A row goes by the crew that starts on it, or with offsets by its number."""
        rows = range(len(self.rows))
        if isinstance(self.staff.layout, Offsets):
            return tuple(str(row + 1) for row in rows)
        return tuple(map(self.staff.crews.name, rows))

    @property
    def cover_fits_rows(self) -> bool:
        """Whether the cover's days are the columns of the rows, so that it can stand under them."""
        in_columns = not isinstance(self.staff.layout, Offsets) or self.days[0].weekday is not None
        return in_columns and self.cover.days == self.days

    def titled(self, title: str) -> str:
        return f"{title}: {self.title}" if self.title else title

    @property
    def grid_table(self) -> ReportTable:
        """A short last row is filled up with empty entries."""
        header = (self.row_heading, *(day.text for day in self.days))
        rows = tuple(
            (name, *row, *[""] * (len(self.days) - len(row)))
            for name, row in zip(self.row_names, self.rows, strict=True)
        )
        return ReportTable(self.titled("Rota"), header, rows, self.caption)

    @property
    def figures_table(self) -> ReportTable:
        return figures_table(self.titled("Figures"), self.figures)

    @property
    def rows_table(self) -> ReportTable:
        shown = [figure for figure in self.figures if figure.rows]
        rows = [
            (name, *(entry(figure.rows[row]) for figure in shown))
            for row, name in enumerate(self.row_names)
        ]
        if rows:
            rows.append(("All", *(figure.entry for figure in shown)))
        header = ("Row", *(figure.label for figure in shown))
        return ReportTable(self.titled("Row by row"), header, tuple(rows))


def staff_report(
    spec: Spec,
    staff: Staff,
    cycles: Sequence[WorkedCycle],
    rows: Sequence[Row],
    figures: tuple[Figure, ...],
    violations: Sequence[Violation],
) -> StaffReport:
    """`cycles`, `rows` and `figures` are the staff's own, and `violations` the whole rota's."""
    first = cycles[0].cycle.first_row if cycles else 0
    own_rows = range(first, first + len(rows))
    weeks = all(worked.rows_are_weeks for worked in cycles)
    return StaffReport(
        staff=staff,
        first_row=first,
        rows=tuple(rows),
        caption=caption(staff, spec.week_start),
        days=day_headings(staff.row_days, spec.week_start if weeks else None),
        marks=frozenset(
            cell for fault in violations for cell in fault.cells if cell[0] in own_rows
        ),
        figures=figures,
        cover=cover(spec, [staff], cycles),
    )


def caption(staff: Staff, week_start: int) -> str:
    """How the crews of a settled staff work its rows, in a sentence or two."""
    number, size, layout = staff.crews.fewest, staff.crews.size, staff.layout
    if not number:
        return "This staff has no crews."
    crews = counted(number, "crew") + (f" of {size}" if size > 1 else "")
    start, days = f"on a {_WEEKDAY_NAMES[week_start]}", counted(staff.rotations[0].days, "day")
    if number == 1 and not isinstance(layout, Offsets):
        return f"{crews}, a cycle of {days}. It starts {start}, and repeats its row."
    match layout:
        case Staggered():
            turn = "then moves down; the last row leads to the first"
            return f"{crews}, a cycle of {days}. Each crew starts on its row {start}, {turn}."
        case FixedRows():
            return f"{crews} on fixed rows. Each starts {start}, and repeats its own {days}."
        case Offsets():
            names = joined([staff.crews.name(crew) for crew in range(number)])
            who = f"Crews {names} start" if number > 1 else f"Crew {names} starts"
            into = f"{joined(layout.offsets)} {'day' if layout.offsets == (1,) else 'days'} into it"
            return f"{crews}, a cycle of {days}, read row by row. {who} {into}, {start}."
    assert_never(layout)


def figures_table(title: str, figures: Sequence[Figure]) -> ReportTable:
    rows = tuple(
        (figure.label, figure.entry, "" if figure.value is None else figure.detail)
        for figure in figures
    )
    return ReportTable(title, ("Figure", "Value", "Unit"), rows)
