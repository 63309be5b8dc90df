"""Rules on places in the grid: `fix`, `pattern`, and the days off that demand leaves."""

from collections.abc import Iterable, Iterator, Sequence

from shiftlang.model.rotation import Rotation
from shiftlang.model.rules import DaySet
from shiftlang.rota.lowering.draft import Draft, unmet
from shiftlang.rota.lowering.frame import Frame
from shiftlang.rota.tally import OFF_DAY, Constraint, Tally, Term


def pinned_drafts(frame: Frame, row: int, days: Sequence[DaySet]) -> Iterator[Draft]:
    """A day past the end of the row, or of the cycle, is missed."""
    start = row * frame.staff.row_days
    end = min(start + frame.staff.row_days, frame.cycle)
    for position, day in enumerate(days, start):
        differs = Term((frame.spec.any_day - day,))
        pinned = Draft((differs,), high=0, first=position, step=frame.cycle, pooled=True)
        yield pinned if position < end else unmet()


def pattern_drafts(frame: Frame, days: Sequence[DaySet]) -> Iterator[Draft]:
    differs = tuple(Term((frame.spec.any_day - day,), at) for at, day in enumerate(days))
    yield unmet() if frame.cycle % len(days) else Draft(differs, high=0, step=len(days))


def days_off_drafts(
    rotation: Rotation, kinds: int, constraints: Iterable[Constraint]
) -> Iterator[Draft]:
    """Whoever is not on a shift is off. clingo cannot work this out, and gains much from it.

    Only what is asked of this one cycle counts, since another staff may meet shared demand.
    """
    step = rotation.staffing_days
    cells = rotation.days // step
    fewest = [[0] * kinds for _ in range(step)]
    most = [[0] + [cells] * (kinds - 1) for _ in range(step)]
    for tally in constraints:
        match tally:
            case Tally(pooled=True, terms=[Term([day], offset, 1)]) if tally.step == step:
                if len(day) == 1 and day != OFF_DAY:
                    column, kind = (tally.first + offset) % step, min(day)
                    fewest[column][kind] = max(fewest[column][kind], tally.low or 0)
                    if tally.high is not None:
                        most[column][kind] = min(most[column][kind], tally.high)
    for column in range(step):
        low, high = cells - sum(most[column]), cells - sum(fewest[column])
        yield Draft((Term((OFF_DAY,)),), low, high, column, step, pooled=True)
