"""Labelled tables, which every view can show without knowing what they hold."""

from dataclasses import dataclass
from fractions import Fraction

# Numbers stay numbers, rounded to two decimals, so that `str` of any entry is fit to show.
Entry = str | int | float


@dataclass(frozen=True)
class ReportTable:
    """The first entry of each row is its label. A `note` goes under the table.

    Any of the texts may hold users' words.
    """

    title: str
    header: tuple[str, ...]
    rows: tuple[tuple[Entry, ...], ...]
    note: str = ""


def exact(value: Fraction | int) -> int | float:
    return int(value) if value.denominator == 1 else float(value)


def entry(value: Fraction | int | None) -> Entry:
    return "-" if value is None else exact(round(Fraction(value), 2))
