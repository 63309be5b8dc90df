"""Counts, ranges and lists of names, as messages and written specs spell them."""

import re
from collections.abc import Sequence
from fractions import Fraction

from shiftlang.model.clock import number_text

_NAMES_SHOWN = 12
# Control characters, line separators, marks that reorder text, and undecodable bytes of file names.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def counted(number: Fraction | int, noun: str, plural: str | None = None) -> str:
    return f"{number_text(number)} {noun if number == 1 else plural or noun + 's'}"


def range_text(low: str, high: str) -> str:
    return low if low == high else f"{low}..{high}"


def first_names(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMES_SHOWN]) + " …" * (len(names) > _NAMES_SHOWN)


def printable(text: str) -> str:
    """The text with nothing in it that a terminal would obey."""
    return _UNSAFE.sub(lambda found: " " if found[0] == "\t" else "\ufffd", text)
