"""Figures in columns, continued further down where the terminal is too narrow for them all."""

from collections.abc import Iterator, Sequence

from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text

from shiftlang.ui.terminal.text import INDENT, Lines, plain

_GAP = 2


class Columns:
    """Labels on the left, which each part repeats, and entries set to the right of their columns.

    A label that is very long stands on a line of its own, and so does one of the `remarks`, which
    follow the rows.
    """

    def __init__(
        self, header: Sequence[str], rows: Sequence[Sequence[Text]], remarks: Sequence[str] = ()
    ) -> None:
        self.remarks = dict(enumerate(remarks, 1))
        self.rows = [[plain(title, "dim") for title in header], *rows]

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        room = options.max_width - len(INDENT)
        columns = list(zip(*self.rows, strict=True))
        widths = [max(entry.cell_len for entry in column) + _GAP for column in columns]
        most = max(room - sum(widths[1:]), room // 2)
        label_width = max((n for label in columns[0] if (n := label.cell_len) <= most), default=0)
        for number, part in enumerate(_parts(widths, room - label_width)):
            if number:
                yield ""
            for index, row in enumerate(self.rows):
                label = row[0]
                if label.cell_len > label_width:
                    yield Lines([Text.assemble(INDENT, label)])
                    label = Text()
                line = Text.assemble(INDENT, label, " " * (label_width - label.cell_len))
                for column in part:
                    line.append(" " * (widths[column] - row[column].cell_len)).append(row[column])
                remark = plain(self.remarks.get(index, "") * (part[-1] == len(row) - 1), "dim")
                if remark and line.cell_len + _GAP + remark.cell_len > options.max_width:
                    yield Lines([line, Text.assemble(INDENT * 2, remark)])
                else:
                    yield Lines([line.append(" " * _GAP).append(remark)])


def _parts(widths: list[int], room: int) -> Iterator[list[int]]:
    part: list[int] = []
    used = 0
    for column in range(1, len(widths)):
        if part and used + widths[column] > room:
            yield part
            part, used = [], 0
        part.append(column)
        used += widths[column]
    yield part
