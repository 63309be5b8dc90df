"""Lines of cells under day headings, continued further down where the terminal is too narrow."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text

from shiftlang.model.clock import SATURDAY, WEEKDAYS
from shiftlang.ui.terminal.text import INDENT, Lines

_ROWS_WITHOUT_FOOTER = 24
_DIVIDER = "│"


class GridLine(NamedTuple):
    """Cells carry their own side margins, and may be fewer than the days."""

    label: Text
    cells: Sequence[Text]
    remark: Text | None = None


class Grid:
    """A line of None is a rule. `weekdays` has one for each column, or None to number them."""

    def __init__(
        self, corner: str, weekdays: Sequence[int | None], lines: Sequence[GridLine | None]
    ) -> None:
        self.weekdays = weekdays
        names = (day + 1 if at is None else WEEKDAYS[at] for day, at in enumerate(weekdays))
        self.header = GridLine(Text(corner, "dim"), [Text(f" {name} ", "dim") for name in names])
        footer = [self.header] if len(lines) > _ROWS_WITHOUT_FOOTER else []
        self.lines = [self.header, *lines, *footer]
        filled = [line for line in self.lines if line]
        self.label_width = max(line.label.cell_len for line in filled)
        self.cell_width = max(cell.cell_len for line in filled for cell in line.cells)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        days, weekly = len(self.weekdays), self.weekdays[0] is not None
        room = options.max_width - len(INDENT) - self.label_width - 1
        dividers = sum(map(self._divides, range(7))) if weekly else 0
        weeks = (room + 1) // (7 * self.cell_width + dividers) if weekly else 0
        step = 7 * weeks or max(1, (room - dividers) // self.cell_width)
        for first in range(0, days, step):
            part = range(first, min(first + step, days))
            if first:
                yield ""
            if step < days and weekly:
                span = f"Days {first + 1} to" if len(part) > 1 else "Day"
                yield Text(f"{INDENT}{span} {part[-1] + 1}", "dim")
            yield Lines(self._line(line, part, options.max_width) for line in self.lines)

    def _divides(self, day: int) -> bool:
        """Whether a week or a weekend begins with this day, or has just ended."""
        weekday = self.weekdays[day]
        return weekday is not None and (day % 7 == 0 or weekday in (0, SATURDAY))

    def _line(self, line: GridLine | None, days: range, room: int) -> Text:
        text = Text(INDENT)
        if line is None:
            width = self._line(self.header, days, room).cell_len - len(INDENT)
            return text.append("─" * width, "dim")
        text.append(line.label).append(" " * (self.label_width + 1 - line.label.cell_len))
        for day in days:
            if day != days[0] and self._divides(day):
                text.append(_DIVIDER, "dim")
            cell = line.cells[day] if day < len(line.cells) else Text()
            before, odd = divmod(self.cell_width - cell.cell_len, 2)
            text.append(" " * before + cell.plain + " " * (before + odd), cell.style)
        if line.remark and days[-1] == len(self.weekdays) - 1:
            remark = Text.assemble(" ", line.remark)
            remark.truncate(max(room - text.cell_len, 1), overflow="ellipsis")
            text.append(remark)
        return text


def align(grids: Sequence[Grid]) -> None:
    """Widen the grids' labels and cells alike, so that their days stand one under another."""
    label_width = max((grid.label_width for grid in grids), default=0)
    cell_width = max((grid.cell_width for grid in grids), default=0)
    for grid in grids:
        grid.label_width, grid.cell_width = label_width, cell_width
