"""Figures, days and bounds in plain words."""

from collections.abc import Collection, Sequence
from datetime import date
from fractions import Fraction
from math import ceil, floor

from shiftlang.model.clock import WEEKDAYS, number_text
from shiftlang.model.rules import Bound
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted, range_text

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def day_name(days: int, day: int, week_start: int | None = 0) -> str:
    """One of so many days, counted from 0, as headings and messages call it.

    It is "Tue" in one week and "Tue 2" in several. It is "day 9" where the days are not whole
    weeks, or have no `week_start` because they fall on other weekdays for other crews.
    """
    if days % 7 or week_start is None:
        return f"day {day + 1}"
    weekday = WEEKDAYS[(week_start + day) % 7]
    return weekday if days == 7 else f"{weekday} {day // 7 + 1}"


def date_text(day: date, *, year: bool = True) -> str:
    """Such as "Sat 13 Feb 2027", in any locale."""
    text = f"{WEEKDAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]}"
    return f"{text} {day.year}" if year else text


def joined(items: Sequence[object]) -> str:
    """Such as "D, A and N"."""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def percent_text(share: Fraction) -> str:
    return f"{number_text(share * 100)}%"


def staffs_text(spec: Spec, names: Collection[str]) -> str:
    """The staffs with these names, in the spec's order."""
    return ", ".join(staff.name for staff in spec.staffs if staff.name and staff.name in names)


def bound_text(bound: Bound) -> str:
    """A bound as a demand table spells it."""
    low, high = ("" if end is None else number_text(end) for end in (bound.low, bound.high))
    return range_text(low, high)


def limit_missed(bound: Bound, value: Fraction | int, unit: str = "") -> str:
    """The end of the bound that the value lies beyond, to close a sentence with."""
    if bound.low is not None and value < bound.low:
        word, limit = "the minimum is", bound.low
    else:
        assert bound.high is not None
        word, limit = "the maximum is", bound.high
    if bound.low == bound.high:
        word = "it must be"
    return f"{word} {number_text(limit)}{unit}"


def missed_by(bound: Bound, value: Fraction | int, unit: str = "") -> str:
    """Such as "2 days too many". With no `unit` it is "2 too many", and in hours "2h too many"."""
    amount = max(round(bound.miss(value), 2), Fraction(1, 100))
    text = number_text(amount) + unit if unit in ("", "h") else counted(amount, unit)
    return f"{text} too {'few' if bound.low is not None and value < bound.low else 'many'}"


def rounded_outside(value: Fraction, bound: Bound) -> Fraction:
    """A value that misses a bound, to two decimals that still miss it."""
    nearest = round(value, 2)
    if bound.miss(nearest):
        return nearest
    outwards = floor if value < nearest else ceil
    return Fraction(outwards(value * 100), 100)
