"""A warning where `weekend gap` is met by a cycle that has no weekend off at all."""

from collections.abc import Iterator

from shiftlang.model.clock import SATURDAY
from shiftlang.model.measures import MeasureKind
from shiftlang.model.rotation import FixedRows
from shiftlang.model.rules import Bounded
from shiftlang.model.spec import Cycle, Rota, Spec
from shiftlang.model.words import counted
from shiftlang.rota.tally import Cells, WeekendGap, weeks_in


def notes_on_weekends(spec: Spec, rota: Rota) -> Iterator[str]:
    """The gap is at most the cycle's weeks, so a short cycle meets a maximum whatever it holds."""
    for rule in spec.rules:
        if not isinstance(rule, Bounded) or rule.measure.kind is not MeasureKind.WEEKEND_GAP:
            continue
        if (most := rule.bound.high) is None:
            continue
        cells = spec.cells(rota)
        for staff in (staff for staff in spec.staffs if rule.concerns(staff.name)):
            own = [cycle for cycle in spec.cycles if cycle.staff is staff]
            never = sum(_crews_without(spec, cycle, cells[cycle.cells]) for cycle in own)
            if never and (weeks := weeks_in(own[0].rotation.days)) <= most:
                whose = f" of {staff.name}" if staff.name else ""
                what = "each row" if isinstance(staff.layout, FixedRows) else "the cycle"
                yield (
                    f"{counted(never, 'crew')}{whose} will never have a weekend off. "
                    f"`{rule.name}` allows that, because {what} repeats after "
                    f"{counted(weeks, 'week')}. To rule it out, add `weekends off at least 1`."
                )


def _crews_without(spec: Spec, cycle: Cycle, cells: Cells) -> int:
    saturdays = (offset + (SATURDAY - spec.week_start) % 7 for offset in cycle.rotation.offsets)
    return sum(WeekendGap(first=day).value(cells) == weeks_in(len(cells)) for day in saturdays)
