"""The well-known rotations side by side."""

from collections.abc import Sequence
from fractions import Fraction

from rich.console import RenderableType
from rich.text import Text

from shiftlang.model.clock import duration_text, number_text
from shiftlang.ui.patterns.catalog import KnownRotation
from shiftlang.ui.terminal.columns import Columns
from shiftlang.ui.terminal.text import Caption, Paragraph, section

_HEADER = ("Name", "Crews", "Shift", "Cycle", "Hours", "Longest run", "Weekends off")


def patterns_views(rotations: Sequence[KnownRotation]) -> list[RenderableType]:
    table = Columns(_HEADER, [_row(known) for known in rotations])
    key = Caption("The cycle and the longest run of work are in days. Hours are for a mean week.")
    return [
        section("Well-known rotations, with one crew on each shift", table, "", key),
        Paragraph("To start from one: ", "shiftlang patterns NAME -o my-rota.shift"),
    ]


def _row(known: KnownRotation) -> list[Text]:
    report = known.report()
    figures = {figure.key: figure for figure in report.figures}
    times, weekends = report.spec.shifts[0].times, figures["weekends_off"].share or Fraction(0)
    entries = (
        str(report.crews),
        duration_text(times.length) if times else "",
        str(report.spec.cycles[0].rotation.days),
        number_text(figures["hours_per_week"].value or 0),
        figures["work_days_in_a_row"].text,
        f"{weekends.numerator} in {weekends.denominator:<2}",
    )
    return [Text(known.name, "bold"), *map(Text, entries)]
