"""Figures, days and bounds in plain words."""

from fractions import Fraction
from math import ceil, floor

from shiftlang.model.clock import WEEKDAYS, number_text
from shiftlang.model.rules import Bound
from shiftlang.model.words import range_text


def day_name(stagger: int, day: int) -> str:
    """A day of a row, counted from 0, as headings and messages call it."""
    if stagger == 7:
        return WEEKDAYS[day]
    return f"day {day + 1}" if stagger % 7 else f"{WEEKDAYS[day % 7]} {day // 7 + 1}"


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


def rounded_outside(value: Fraction, bound: Bound) -> Fraction:
    """A value that misses a bound, to two decimals that still miss it."""
    nearest = round(value, 2)
    if bound.miss(nearest):
        return nearest
    outwards = floor if value < nearest else ceil
    return Fraction(outwards(value * 100), 100)
