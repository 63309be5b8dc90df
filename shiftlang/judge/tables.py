"""Labelled tables, which every view can show without knowing what they hold."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import floor

# Numbers stay numbers, rounded to two decimals, so that `str` of any entry is fit to show.
Entry = str | int | float | Decimal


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


def money(amount: Fraction) -> Decimal:
    """To two decimals, with a half rounded up as on a payslip: 0.125 is 0.13."""
    return Decimal(f"{floor(amount * 100 + Fraction(1, 2))}e-2")
