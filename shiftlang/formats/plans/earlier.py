"""The rota that comes nearest to a dated plan, for a new one to start from."""

from collections import Counter
from collections.abc import Sequence

from shiftlang.diagnostics import input_error
from shiftlang.formats.plans.cycles import Days, find_cycle
from shiftlang.formats.plans.staffs import staff_hint
from shiftlang.formats.schedule import staff_day
from shiftlang.model.dated import DatedPlan
from shiftlang.model.spec import OFF_NAME, Rota, Row, Spec
from shiftlang.model.staff import Staff

# People are matched to crews by so many of their days, among so many crews.
_DAYS_COMPARED = 56
_CREWS_COMPARED = 60


def worked_days(spec: Spec, plan: DatedPlan) -> list[Days]:
    """Each person's shifts and days off, from the start of the first week. All else is None."""
    names = {OFF_NAME, *(shift.name for shift in spec.shifts)}
    lead = [None] * ((plan.first.weekday() - spec.week_start) % 7)
    return [lead + [day if day in names else None for day in each.days] for each in plan.people]


def rota_of(spec: Spec, plan: DatedPlan) -> tuple[Rota, str]:
    """The rota, and a note on how well it fits the plan."""
    if len(spec.staffs) > 1 and (others := [p.name for p in plan.people if p.staff is None]):
        raise input_error(f"Nothing names the staff of {others[0]}.", hint=staff_hint(spec))
    people = list(zip(plan.people, worked_days(spec, plan), strict=True))
    parts, differing = [], 0
    for staff in spec.staffs:
        own = [days for person, days in people if person.staff == staff.name]
        size = max((person.size for person, _ in people if person.staff == staff.name), default=1)
        rows, others_differ = _rows(staff, own, size) if own else ((), 0)
        parts.append(rows)
        differing += others_differ
    note = "The plan was read as a rota of the spec's crews."
    if differing:
        note = (
            "The plan does not repeat as the spec's cycle does. Each day of the cycle was taken "
            f"as it is worked most often, which leaves out {differing} of the plan's cells."
        )
    return Rota.of_staffs(parts), note


def _rows(staff: Staff, people: Sequence[Days], size: int) -> tuple[tuple[Row, ...], int]:
    """The staff's rows, and how many of the people's days differ from them."""
    found = find_cycle(people)
    if not staff.crews.fixed:
        staff = staff.with_crews(max(len(people) * size // staff.crews.size, 1))
    crews = staff.crews.fewest
    if staff.stagger_is_open:
        even = found and len(found.days) % crews == 0
        staff = staff.with_stagger(len(found.days) // crews if found and even else 7)
    length = sum(rotation.days for rotation in staff.rotations)
    if found and len(found.days) == length and len(staff.rotations) == 1:
        cells, differing = found.days, 0
    else:
        votes = [Counter[str]() for _ in range(length)]
        places = [number * crews // len(people) for number in range(len(people))]
        for days in people:
            shown = [(day, name) for day, name in enumerate(days) if name]
            places.remove(crew := _best_fit(staff, votes, shown, places))
            for day, name in shown:
                votes[staff_day(staff, crew, day)][name] += 1
        cells = tuple(max(each, key=each.__getitem__, default=OFF_NAME) for each in votes)
        differing = sum(each.total() - each[name] for each, name in zip(votes, cells, strict=True))
    width = staff.row_days
    return tuple(cells[at : at + width] for at in range(0, length, width)), differing


def _best_fit(
    staff: Staff, votes: Sequence[Counter[str]], days: Sequence[tuple[int, str]], crews: list[int]
) -> int:
    """The crew whose days so far are most like these. A sheet may list people in any order."""

    def fit(crew: int) -> int:
        cells = ((votes[staff_day(staff, crew, day)], name) for day, name in days[:_DAYS_COMPARED])
        return sum(1 if cell[name] else -1 for cell, name in cells if cell)

    return max(list(dict.fromkeys(crews))[:_CREWS_COMPARED], key=fit)
