"""Resolve `fix` and `pattern`, which must fit the rows of each staff that they are about."""

from collections.abc import Sequence
from math import gcd

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.language.resolve import values
from shiftlang.language.resolve.gather import Entry
from shiftlang.language.resolve.names import Names
from shiftlang.language.resolve.problems import clash
from shiftlang.language.resolve.staffs import of_staff
from shiftlang.model.rotation import Offsets, Staggered
from shiftlang.model.rules import CyclePattern, Fix
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted


def fix(entry: Entry, names: Names, staffs: Sequence[Staff]) -> Fix:
    token = entry.body.get("NUMBER")
    row = values.whole(token, "A row's number")
    days = names.sequence(entry.body, entry)
    for staff in staffs:
        layout, whose = staff.layout, of_staff(staff.name)
        if isinstance(layout, Offsets):
            rows, each, place = len(staff.rotations[0].row_starts), "week", layout.span
            width = min(7, layout.days - 7 * (row - 1))
        else:
            rows, each, place = staff.crews.most, "crew", staff.crews.span
            width = limits.AUTO_STAGGER_DAYS if staff.stagger_is_open else layout.days
        if row > rows:
            hint = f"the rota has {counted(rows, 'row')}, one for each {each}, counted from 1"
            message = f"There is no row {row}{whose}."
            raise clash(message, token.span, hint, place, f"the {each}s are set here")
        if len(days) > width:
            has = "at most " * staff.stagger_is_open + counted(width, "day")
            message = f"This pins {len(days)} days, but row {row}{whose} has {has}."
            raise input_error(message, entry.span, "pin the others with a `fix` for the next row")
    return Fix(span=entry.span, row=row - 1, days=days)


def cycle_pattern(entry: Entry, names: Names, staffs: Sequence[Staff]) -> CyclePattern:
    days = names.sequence(entry.body, entry)
    for staff in staffs:
        _check_fills(len(days), staff, entry)
    return CyclePattern(span=entry.span, days=days)


def _check_fills(length: int, staff: Staff, entry: Entry) -> None:
    """Raises unless some cycle that the staff may have is a multiple of `length` days."""
    layout, crews = staff.layout, staff.crews
    counts = range(max(crews.fewest, 1), crews.most + 1)
    if isinstance(layout, Staggered):
        # So many crews fill the pattern with each stagger that is a multiple of this one.
        shortest = [length // gcd(length, count) for count in counts]
        if not counts or any(
            days <= limits.AUTO_STAGGER_DAYS if layout.auto else layout.days % days == 0
            for days in shortest
        ):
            return
        row = counted(limits.AUTO_STAGGER_DAYS if layout.auto else layout.days, "day")
        rows = counted(crews.most, "row") if crews.fixed else f"{counts[0]} to {counts[-1]} rows"
        cycle = f"{rows} of {'at most ' * layout.auto}{row}"
        hint = f"write `stagger {counted(min(shortest), 'day')}`, or change the pattern"
    elif layout.days % length:
        cycle = counted(layout.days, "day")
        weeks = counted(length // gcd(length, 7), "week")
        hint = f"write `fixed rows of {weeks}`, or change the pattern"
        if isinstance(layout, Offsets):
            hint = f"make the cycle a multiple of {length} days, or change the pattern"
    else:
        return
    message = f"A pattern of {length} days cannot fill the cycle{of_staff(staff.name)}: {cycle}."
    raise clash(message, entry.span, hint, layout.span or crews.span, "the cycle is set here")
