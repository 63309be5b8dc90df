"""Counts, ranges and lists of names, as messages and written specs spell them."""

from collections.abc import Sequence
from fractions import Fraction

from shiftlang.model.clock import number_text

_NAMES_SHOWN = 12


def counted(number: Fraction | int, noun: str, plural: str | None = None) -> str:
    return f"{number_text(number)} {noun if number == 1 else plural or noun + 's'}"


def range_text(low: str, high: str) -> str:
    return low if low == high else f"{low}..{high}"


def first_names(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMES_SHOWN]) + " …" * (len(names) > _NAMES_SHOWN)
