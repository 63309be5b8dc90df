"""A rota as a grid of crews by days, with the staffing under each day."""

from collections.abc import Collection, Iterator, Sequence
from math import lcm
from pathlib import PurePath
from typing import NamedTuple

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.text import Text

from shiftlang.diagnostics import Span
from shiftlang.judge.report import Report, Staffing
from shiftlang.judge.walk import Cell
from shiftlang.judge.words import bound_text
from shiftlang.model.clock import SATURDAY, WEEKDAYS, clock_text, duration_text
from shiftlang.model.rules import Bound
from shiftlang.model.shift import Shift
from shiftlang.model.spec import OFF_NAME, Spec
from shiftlang.model.words import counted
from shiftlang.ui.terminal.text import INDENT, Lines, Paragraph, plain

# Pale backgrounds under black, which read the same on dark and light terminals.
_PALETTE = (222, 151, 111, 217, 183, 116, 215, 187, 218, 147, 186, 152)
_BROKEN = "bold bright_white on red"
_MOST_WEEKS_SHOWN = 16
_ROWS_WITHOUT_FOOTER = 24


class _Line(NamedTuple):
    label: Text
    cells: Sequence[Text]
    remark: str = ""


class _Grid:
    """Lines of cells under day headings; None is a rule. Cells carry their own side margins."""

    def __init__(self, corner: str, days: int, lines: Sequence[_Line | None]) -> None:
        self.weekly = days % 7 == 0
        names = [WEEKDAYS[day % 7] if self.weekly else str(day + 1) for day in range(days)]
        self.header = _Line(Text(corner, "dim"), [Text(f" {name} ", "dim") for name in names])
        footer = [self.header] if len(lines) > _ROWS_WITHOUT_FOOTER else []
        self.lines = [self.header, *lines, *footer]
        filled = [line for line in self.lines if line]
        self.label_width = max(line.label.cell_len for line in filled)
        self.cell_width = max(cell.cell_len for line in filled for cell in line.cells)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        days = len(self.header.cells)
        room = options.max_width - len(INDENT) - self.label_width - 1
        if self.weekly and room >= 7 * self.cell_width + 1:
            step = (room + 1) // (7 * self.cell_width + 2) * 7
        else:
            step = max(1, (room - 2 * self.weekly) // self.cell_width)
        for first in range(0, days, step):
            part = range(first, min(first + step, days))
            if first:
                yield ""
            if step < days and self.weekly:
                span = f"Days {first + 1} to" if len(part) > 1 else "Day"
                yield Text(f"{INDENT}{span} {part[-1] + 1}", "dim")
            yield Lines(self._line(line, part, options.max_width) for line in self.lines)

    def _line(self, line: _Line | None, days: range, room: int) -> Text:
        text = Text(INDENT)
        if line is None:
            width = self._line(self.header, days, room).cell_len - len(INDENT)
            return text.append("─" * width, "dim")
        text.append(line.label).append(" " * (self.label_width + 1 - line.label.cell_len))
        for day in days:
            if self.weekly and day != days[0] and day % 7 in (0, SATURDAY):
                text.append("│", "dim")
            cell = line.cells[day]
            before, odd = divmod(self.cell_width - cell.cell_len, 2)
            text.append(" " * before + cell.plain + " " * (before + odd), cell.style)
        if line.remark and days[-1] == len(line.cells) - 1:
            remark = plain(f" {line.remark}", "red")
            remark.truncate(max(room - text.cell_len, 1), overflow="ellipsis")
            text.append(remark)
        return text


def grid_view(
    report: Report, *, changed: Collection[Cell] = (), staffing: bool = True
) -> RenderableType:
    """Cells that break a rule are marked [D], and changed ones *D*: never by colour alone."""
    styles = _styles(report.spec)
    broken: set[Cell] = set()
    faults: dict[int, list[Span]] = {}
    for violation in report.verdict.violations:
        broken.update(violation.cells)
        for row in {row for row, _ in violation.cells}:
            faults.setdefault(row, []).append(violation.span)
    lines: list[_Line | None] = []
    for row, (name, shifts) in enumerate(zip(report.row_names, report.rota.rows, strict=True)):
        cells = []
        for day, shift in enumerate(shifts):
            if (row, day) in broken:
                cells.append(plain(f"[{shift}]", _BROKEN))
            elif (row, day) in changed:
                cells.append(plain(f"*{shift}*", f"{styles[shift]} bold not dim"))
            else:
                cells.append(plain(f" {shift} ", styles[shift]))
        lines.append(_Line(plain(name, "bold"), cells, _remark(report.spec, faults.get(row, []))))
    if staffing:
        lines.append(None)
        for line in report.staffing:
            lines.extend(_staffing_lines(line))
    return _Grid("Crew", report.spec.stagger, lines)


def _remark(spec: Spec, broken: list[Span]) -> str:
    """Such as "✗ lines 15, 17, eu:9"."""
    own = sorted({span.line for span in broken if span.file == spec.source.name})
    others = (f"{PurePath(s.file).stem}:{s.line}" for s in broken if s.file != spec.source.name)
    places = ", ".join([*map(str, own), *dict.fromkeys(others)])
    noun = "lines " if len(own) > 1 else "line " * len(own)
    return f"✗ {noun}{places}" if broken else ""


def _staffing_lines(line: Staffing) -> Iterator[_Line]:
    """The demand gets a line of its own only where it says more than the staffing does."""
    days = list(zip(line.crews, line.demand, strict=True))
    counts = [
        Text(f" {crews} ", "bold red" if bound and bound.miss(crews) else "")
        for crews, bound in days
    ]
    yield _Line(plain(line.label), counts)
    if any(bound and not bound.low == bound.high == crews for crews, bound in days):
        yield _Line(Text(" needs", "dim"), [_demand_cell(bound) for bound in line.demand])


def _demand_cell(bound: Bound | None) -> Text:
    return Text(f" {bound_text(bound) if bound else ''} ", "dim")


def weeks_view(report: Report) -> RenderableType | None:
    """The first crew's calendar, where rows are not weeks and it is short enough to take in."""
    cycle = [shift for row in report.rota.rows for shift in row]
    weeks = lcm(len(cycle), 7) // 7
    if report.spec.stagger % 7 == 0 or weeks > _MOST_WEEKS_SHOWN:
        return None
    styles = _styles(report.spec)
    cells = [plain(f" {shift} ", styles[shift]) for shift in cycle * (weeks * 7 // len(cycle))]
    lines = [_Line(Text(str(week + 1)), cells[week * 7 : week * 7 + 7]) for week in range(weeks)]
    cycle_days, repeat = counted(len(cycle), "day"), f"{weeks} weeks" if weeks > 1 else "week"
    caption = f"The cycle has {cycle_days}. Crew {report.row_names[0]} works it so, every {repeat}:"
    return Group(Paragraph(INDENT, caption), _Grid("Week", 7, lines))


def legend_view(spec: Spec) -> RenderableType | None:
    styles = _styles(spec)
    described = [shift for shift in spec.shifts if shift.label or shift.times]
    if not described:
        return None
    name_width = max(cell_len(shift.name) for shift in described)
    return Group(
        *(
            Paragraph(
                Text.assemble(
                    INDENT,
                    plain(f" {shift.name} ", styles[shift.name]),
                    " " * (name_width + 1 - cell_len(shift.name)),
                ),
                _description(shift),
            )
            for shift in described
        )
    )


def _description(shift: Shift) -> str:
    parts = [shift.label or ""]
    if times := shift.times:
        parts.insert(0, f"{clock_text(times.start)}-{clock_text(times.end)}")
        if times.unpaid:
            parts.append(f"(break {duration_text(times.unpaid)})")
    return "  ".join(filter(None, parts))


def _styles(spec: Spec) -> dict[str, str]:
    return {OFF_NAME: "dim"} | {
        shift.name: f"color(16) on color({_PALETTE[index % len(_PALETTE)]})"
        for index, shift in enumerate(spec.shifts)
    }
