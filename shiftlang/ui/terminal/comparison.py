"""Rotas side by side."""

from collections.abc import Sequence

from rich.console import Group, RenderableType
from rich.text import Text

from shiftlang.judge.comparison import compare
from shiftlang.judge.review import Review
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.text import Caption, plain


def comparison_view(names: Sequence[str], reviews: Sequence[Review]) -> RenderableType:
    rows = [
        [
            plain(line.label),
            *(
                Text(f"{text} *", "bold green") if index in line.best else Text(f"{text}  ")
                for index, text in enumerate(line.texts)
            ),
        ]
        for line in compare(reviews)
    ]
    header = ("", *(f"{name}  " for name in names))
    workforces = [review.report.workforce for review in reviews if review.report]
    notes = dict.fromkeys(table.note for each in workforces for table in each.tables)
    return Group(Columns(header, rows), "", *map(Caption, ["* best, where they differ", *notes]))
