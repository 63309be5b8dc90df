"""The groups that every spec has, drawn from its shifts' clock times."""

from collections.abc import Callable
from typing import NamedTuple

from shiftlang.model.clock import HOUR
from shiftlang.model.shift import Times, is_afternoon, is_morning, is_night, night_minutes


class BuiltinGroup(NamedTuple):
    meaning: str
    holds: Callable[[Times], bool]


def _has_short_break(times: Times) -> bool:
    """A shift with no `break` may have a paid one, so nothing is known against it."""
    needed = 45 if times.paid > 9 * HOUR else 30 if times.paid > 6 * HOUR else 0
    return 0 < times.unpaid < needed


BUILTIN_GROUPS = {
    "nights": BuiltinGroup("Shifts with at least 3 hours within 23:00-06:00.", is_night),
    "afternoons": BuiltinGroup("Other shifts that start at 12:00 or later.", is_afternoon),
    "mornings": BuiltinGroup("Shifts that are neither nights nor afternoons.", is_morning),
    "german_nights": BuiltinGroup(
        "Shifts with more than 2 hours within 23:00-06:00.",
        lambda times: night_minutes(times) > 2 * HOUR,
    ),
    "german_short_breaks": BuiltinGroup(
        "Shifts with a `break` under 30min above 6 paid hours, or under 45min above 9.",
        _has_short_break,
    ),
}
