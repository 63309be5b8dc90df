"""The question behind "Repair": the hard rules, and a `fix` for each pinned cell."""

from collections.abc import Sequence

from shiftlang.diagnostics import Source, Span
from shiftlang.judge.report import Report
from shiftlang.model.rules import OFF, Fix
from shiftlang.model.spec import Spec
from shiftlang.ui.live.request import BadRequest

# The name of the file in which pins seem to stand, when they are part of a clash.
PINS = "<pins>"


def pinned_spec(report: Report, pins: Sequence[tuple[int, ...]]) -> Spec:
    """The report's settled spec with no wishes, since those would come before nearness.

    A pin is a row over the whole rota and a day, both from 0.
    """
    spec = report.spec
    named = {shift.name: spec.named_by(code) for code, shift in enumerate(spec.shifts, 1)}
    rows = [(staff, at) for staff in report.staffs for at in range(len(staff.rows))]
    cells = {(row, day) for row, days in enumerate(report.rota.rows) for day in range(len(days))}
    if not cells.issuperset(pins):
        raise BadRequest("A pin lies outside the rota.")
    fixes = []
    for row, day in sorted(set(pins)):
        (staff, at), name = rows[row], report.rota.rows[row][day]
        where = staff.titled(f"{staff.row_heading} {staff.row_names[at]}, {staff.days[day].text}")
        fixes.append(
            Fix(
                span=Span(Source(PINS, f"{name if name in named else 'Day off'} at {where}")),
                staffs=frozenset(filter(None, [staff.staff.name])),
                row=at,
                days=(*[spec.any_day] * day, named.get(name, frozenset({OFF}))),
            )
        )
    return spec.with_rules([*spec.without_wishes().rules, *fixes])
