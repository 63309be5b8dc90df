"""A rota as a grid for each staff, with the cover against demand and the key to the shifts."""

from collections.abc import Collection, Iterator, Sequence
from math import gcd, lcm
from pathlib import PurePath

from rich.cells import cell_len
from rich.console import Group, RenderableType
from rich.text import Text

from shiftlang.diagnostics import Span
from shiftlang.judge.cover import Cover
from shiftlang.judge.report import Report
from shiftlang.judge.staff_report import StaffReport
from shiftlang.judge.walk import Cell
from shiftlang.judge.words import bound_text
from shiftlang.model.clock import duration_text, period_text, weekdays_text
from shiftlang.model.rotation import Offsets
from shiftlang.model.shift import Times
from shiftlang.model.spec import OFF_NAME, Spec
from shiftlang.model.words import counted, range_text
from shiftlang.ui.terminal.grid import Grid, GridLine, align
from shiftlang.ui.terminal.text import INDENT, Caption, Paragraph, heading, plain

# Pale backgrounds under black, which read the same on dark and light terminals.
_PALETTE = (222, 151, 111, 217, 183, 116, 215, 187, 218, 147, 186, 152)
BROKEN = "bold bright_white on red"
_MOST_WEEKS_SHOWN = 16


def rota_view(
    report: Report, changed: Collection[Cell] = (), *, by_clock: bool = False
) -> RenderableType:
    """The grids with their marks, and all that helps to read them.

    Where demand is `by_clock`, it is the chart that shows cover against it.
    """
    grids = grids_view(report, changed, captions=True, by_clock=by_clock)
    return Group(grids, "", *_key_views(report.spec))


def grids_view(
    report: Report,
    changed: Collection[Cell] = (),
    *,
    cover: bool = True,
    captions: bool = False,
    by_clock: bool = False,
) -> RenderableType:
    """Cells that break a rule are marked [D], and changed ones *D*: never by colour alone."""
    week = [report.spec.weekday(day) for day in range(7)]
    faults = _faults_by_row(report)
    parts: list[list[RenderableType]] = []
    for staff in report.staffs:
        part: list[RenderableType] = []
        if staff.title:  # Without captions, the grids stand under a heading of the caller's.
            part.append(Paragraph("" if captions else INDENT, plain(_staff_title(staff), "bold")))
        lines: list[GridLine | None] = [*_row_lines(report.spec, staff, changed, faults)]
        days = [day.weekday for day in staff.days]
        if cover and len(report.staffs) == 1 and (staff.cover_fits_rows or days == week):
            lines += [None, *_cover_lines(report.cover, len(days))]
            cover = False
        if staff.rows:
            part.append(Grid(staff.row_heading, days, lines))
        if captions or not staff.rows:
            part.append(Caption(staff.caption))
        parts.append(part)
        if captions and (weeks := _weeks_views(report.spec, staff)):
            parts.append(weeks)
    if cover:
        grid = Grid("Shift", week, list(_cover_lines(report.cover, 7)))
        parts.append([heading("Staffing" if by_clock else "Cover against demand"), grid])
    views = [view for part in parts for view in ("", *part)][1:]
    align([view for view in views if isinstance(view, Grid) and view.weekdays[0] is not None])
    return Group(*views)


def _staff_title(staff: StaffReport) -> str:
    """The label and, since messages and options use it, the name."""
    name, label = staff.staff.name, staff.staff.label
    return f"{label} ({name})" if label else f"Staff {name}"


def _faults_by_row(report: Report) -> dict[int, list[Span]]:
    faults: dict[int, list[Span]] = {}
    for violation in report.verdict.violations:
        for row in {row for row, _ in violation.cells}:
            faults.setdefault(row, []).append(violation.span)
    return faults


def _row_lines(
    spec: Spec, staff: StaffReport, changed: Collection[Cell], faults: dict[int, list[Span]]
) -> Iterator[GridLine]:
    styles, names = shift_styles(spec), staff.row_names
    for row, shifts in enumerate(staff.rows, staff.first_row):
        cells = []
        for day, shift in enumerate(shifts):
            if (row, day) in staff.marks:
                cells.append(plain(f"[{shift}]", BROKEN))
            elif (row, day) in changed:
                cells.append(plain(f"*{shift}*", f"{styles[shift]} bold not dim"))
            else:
                cells.append(plain(f" {shift} ", styles[shift]))
        own_row = row - staff.first_row
        remark = _broken_lines(spec, faults[row]) if row in faults else _starts(staff, own_row)
        yield GridLine(plain(names[own_row], "bold"), cells, remark)


def _broken_lines(spec: Spec, broken: list[Span]) -> Text:
    """Such as "✗ lines 15, 17, eu:9"."""
    own = sorted({span.line for span in broken if span.file == spec.source.name})
    others = (f"{PurePath(s.file).stem}:{s.line}" for s in broken if s.file != spec.source.name)
    places = ", ".join([*map(str, own), *dict.fromkeys(others)])
    noun = "lines " if len(own) > 1 else "line " * len(own)
    return plain(f"✗ {noun}{places}", "red")


def _starts(staff: StaffReport, row: int) -> Text:
    """With offsets, who starts in this row: "crew 2 starts", or "crew 2 starts on day 4"."""
    layout, width = staff.staff.layout, len(staff.days)
    starts = [
        f"crew {staff.staff.crews.name(crew)} starts"
        + (f" on day {offset % width + 1}" if staff.days[0].weekday is None else "")
        for crew, offset in enumerate(layout.offsets if isinstance(layout, Offsets) else ())
        if offset // width == row
    ]
    return plain(", ".join(starts), "dim")


def _cover_lines(cover: Cover, columns: int) -> Iterator[GridLine]:
    """The people in each column, as "2..4" where they differ between the days that fall in it.

    The demand gets a line of its own only where it says more than the cover does.
    """
    step = gcd(len(cover.days), columns)
    for line in cover.lines:
        counts, needs = [], []
        for column in range(columns):
            people, need = line.people[column % step :: step], line.demand[column % step]
            missed = need and any(map(need.miss, people))
            text = range_text(str(min(people)), str(max(people)))
            counts.append(Text(f" {text} ", "bold red" if missed else ""))
            needs.append(Text(f" {bound_text(need) if need else ''} ", "dim"))
        yield GridLine(plain(line.label), counts)
        if any(
            b and not b.low == b.high == n for n, b in zip(line.people, line.demand, strict=True)
        ):
            yield GridLine(Text(" needs", "dim"), needs)


def _weeks_views(spec: Spec, staff: StaffReport) -> list[RenderableType]:
    """The first crew's calendar, where rows are not weeks and it is short enough to take in."""
    cycle = [shift for row in staff.rows for shift in row]
    weeks = lcm(len(cycle), 7) // 7
    if staff.days[0].weekday is not None or not 0 < weeks <= _MOST_WEEKS_SHOWN:
        return []
    (rotation,), styles = staff.staff.rotations, shift_styles(spec)
    worked = (cycle[rotation.cycle_day(0, day)] for day in range(7 * weeks))
    cells = [plain(f" {shift} ", styles[shift]) for shift in worked]
    lines = [GridLine(Text(str(w + 1)), cells[7 * w : 7 * w + 7]) for w in range(weeks)]
    repeat = counted(weeks, "week") if weeks > 1 else "week"
    return [
        Grid("Week", [spec.weekday(day) for day in range(7)], lines),
        Caption(f"The calendar of crew {staff.staff.crews.name(0)}, which repeats every {repeat}."),
    ]


def _key_views(spec: Spec) -> Sequence[RenderableType]:
    """A line for each shift with times or a label, and one for its times on other weekdays."""
    styles, views = shift_styles(spec), []
    width = max((cell_len(shift.name) for shift in spec.shifts), default=0) + 3
    for code, shift in enumerate(spec.shifts, 1):
        if shift.label or shift.times:
            name = plain(f" {shift.name} ", styles[shift.name])
            lead = Text.assemble(INDENT, name, " " * (width - name.cell_len))
            views.append(Paragraph(lead, _description(shift.times, shift.label or "")))
        views += (
            Paragraph(
                INDENT + " " * width, _description(v.times, f"on {weekdays_text(v.weekdays)}")
            )
            for v in spec.variants
            if v.shift == code
        )
    return [*views, ""] if views else []


def _description(times: Times | None, label: str) -> str:
    """Such as "06:00-14:00  Early  (break 30min)"."""
    if times is None:
        return label
    terms = [f"break {duration_text(times.unpaid)}"] * bool(times.unpaid)
    terms += ["standby"] * times.standby
    terms += [f"paid {duration_text(times.paid)}"] * (times.paid_as is not None)
    period = period_text(times.start, times.end)
    return "  ".join(filter(None, [period, label, f"({', '.join(terms)})" * bool(terms)]))


def shift_styles(spec: Spec) -> dict[str, str]:
    return {OFF_NAME: "dim"} | {
        shift.name: f"color(16) on color({_PALETTE[index % len(_PALETTE)]})"
        for index, shift in enumerate(spec.shifts)
    }
