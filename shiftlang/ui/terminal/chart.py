"""The chart of cover against demand: a panel for each day, and a column for each hour."""

import math
from collections.abc import Iterator, Sequence

from rich.console import RenderableType
from rich.text import Text

from shiftlang.judge.curve import COVER_TITLE, EXCESS, SHORTAGE, ClockCover, ClockDay, Stretch
from shiftlang.model.clock import DAY, HOUR, number_text
from shiftlang.ui.terminal.text import INDENT, Lines, Paragraph, section

_MET, _SHORT, _OVER = Text("█", "cyan"), Text("▼", "bold red"), Text("▲", "bold yellow")
_HOURS = DAY // HOUR
_MOST_HEIGHT = 8
_MOST_DAYS = 14
_GAP = " "


def chart_view(clock: ClockCover, width: int, *notes: str) -> RenderableType:
    days = clock.days[:_MOST_DAYS]
    worst = "   each hour at its worst" if clock.grain % HOUR else ""
    key = Text.assemble(_MET, " covered   ", _SHORT, " shortage   ", _OVER, " excess", worst)
    remarks = [Paragraph(INDENT, text) for text in (*notes, clock.remark(_MOST_DAYS)) if text]
    return section(COVER_TITLE, Lines(_chart(days, width)), Paragraph(INDENT, key), *remarks)


def _chart(days: Sequence[ClockDay], width: int) -> Iterator[Text]:
    """As many days abreast as fit."""
    peak = max(1, *(day.peak for day in days))
    step = math.ceil(peak / _MOST_HEIGHT)
    height = math.ceil(peak / step)
    margin = len(INDENT) + len(str(height * step))
    abreast = max(1, (width - margin) // (_HOURS + len(_GAP)))
    panels = [_panel(day, step, height) for day in days]
    labels = ["", *(str(row * step) for row in range(height, 0, -1)), ""]
    for first in range(0, len(panels), abreast):
        for label, *lines in zip(labels, *panels[first : first + abreast], strict=True):
            yield Text(_GAP).join([Text(f"{label:>{margin}}", "dim"), *lines])
        yield Text()


def _panel(day: ClockDay, step: int, height: int) -> list[Text]:
    title = Text.assemble((day.name, "bold"))
    for mark, kind in ((_SHORT, SHORTAGE), (_OVER, EXCESS)):
        if hours := day.hours(kind):
            title = Text.assemble(title, " ", mark, f"{number_text(hours)}h")
    title.truncate(_HOURS, overflow="ellipsis", pad=True)
    columns = [_column(hour, step, height) for hour in day.at_worst(HOUR)]
    rows = [Text().join(column[row] for column in columns) for row in reversed(range(height))]
    return [title, *rows, Text("".join(f"{hour:<6}" for hour in range(0, _HOURS, 6)), "dim")]


def _column(hour: Stretch, step: int, height: int) -> list[Text]:
    """One hour's bar, bottom first, with `step` workers to a mark. Any deviation gets a mark."""
    present, needed = hour.present, hour.needed
    top = math.ceil(max(present, needed) / step)
    met = top if present == needed else min(math.ceil(min(present, needed) / step), top - 1)
    mark = _SHORT if present < needed else _OVER
    return [_MET] * met + [mark] * (top - met) + [Text(" ")] * (height - top)
