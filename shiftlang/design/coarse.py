"""Search a coarser grid where that is proven to hold a best design.

Say that demand changes only on the hour. Pick one slot of the hour, and let each shift cover just
the hours in which it covered that slot. Over all picks, shortage and excess average to what they
were, the shifts worked stay the same, and types can only merge. So some pick is no worse.
"""

import math
from dataclasses import replace

from shiftlang.design.problem import SHIFTS, USE_MEASURES, VARIATION, Limit, Problem, periods_of
from shiftlang.model.clock import DAY
from shiftlang.model.rules import Closed


def coarsened(problem: Problem) -> Problem:
    """The whole problem, as lowered, with only the shift types on the coarsest such grid."""
    if problem.rewarded & USE_MEASURES or not all(map(_survives_rounding, problem.limits)):
        return problem
    design = problem.design
    demand = design.demand
    edges = [at * design.slot for at in range(len(demand)) if demand[at] != demand[at - 1]]
    edges += [n for r in design.rules if isinstance(r, Closed) for n in (r.start, r.minutes)]
    widest = math.gcd(DAY, *edges)
    for grid in range(widest, design.slot, -design.slot):
        if widest % grid == 0 and _rounds_within_templates(problem, grid):
            times = enumerate((each.start, each.minutes) for each in design.candidates)
            part = problem.within({each for each, pair in times if math.gcd(grid, *pair) == grid})
            most_over = max(period.most_over for period in problem.periods)
            return replace(part, periods=periods_of(design, part.caps, most_over))
    return problem


def _survives_rounding(limit: Limit) -> bool:
    """Shortage and excess are kept only on average, unless there is none at all."""
    if limit.measure in USE_MEASURES or limit.measure is SHIFTS:
        return not limit.per_paid
    return limit.weight > 0 and limit.most == 0


def _rounds_within_templates(problem: Problem, grid: int) -> bool:
    allowed = {(each.start, each.minutes) for each in problem.design.candidates}
    for start, minutes in allowed:
        # Other picks round the start and the end as one of these does.
        for pick in (0, start % grid, (start + minutes) % grid):
            first, end = (-((pick - edge) // grid) * grid for edge in (start, start + minutes))
            if (first % DAY, end - first) not in allowed:
                return False
            # A shift that moves to the next day is in other pairs of weekdays.
            if first == DAY and VARIATION in problem.counted:
                return False
    return True
