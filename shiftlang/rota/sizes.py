"""The numbers of crews that are worth a search, most promising first.

The guide's flow, with the crews as variables, bounds a whole box of numbers at once. A box is split
until its cheapest point is whole; that point is offered, and the rest of the box stays in the queue.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import INFINITY, Sum
from shiftlang.model.measures import Scope
from shiftlang.model.rules import Fix, Objective
from shiftlang.model.spec import Spec
from shiftlang.rota.guide.flows import Flows
from shiftlang.rota.lowering.any_size import in_weeks, lower_for_any_size

# The people and the cost of each priority, in the order in which they count.
Rank = tuple[Fraction | float, ...]
Counts = tuple[int, ...]
_Box = tuple[tuple[int, int], ...]

_ARCS = 2_000
_WHOLE = 1e-6


def objectives_decide(spec: Spec) -> bool:
    """Whether an objective on `cost` or `crews` takes the place of "the fewest people first"."""
    measures = (rule.measure.kind for rule in spec.rules if isinstance(rule, Objective))
    some_open = not all(staff.crews.fixed for staff in spec.staffs)
    return some_open and any(kind.traits.scope is Scope.PEOPLE for kind in measures)


def compares_costs(spec: Spec) -> bool:
    """With the people first and one open staff, no two numbers are ever compared by cost."""
    return objectives_decide(spec) or sum(not staff.crews.fixed for staff in spec.staffs) > 1


def rank_of(spec: Spec, people: Fraction | float, costs: Sequence[Fraction | float]) -> Rank:
    return (*costs, people) if objectives_decide(spec) else (people, *costs)


class Sizes:
    def __init__(self, spec: Spec, budget: Budget, *, overlaps: bool = False) -> None:
        self._spec, self._budget = spec, budget
        ranges = [range(_fewest(spec, at), s.crews.most + 1) for at, s in enumerate(spec.staffs)]
        bounded = spec if compares_costs(spec) else spec.without_wishes()
        problem = lower_for_any_size(bounded, overlaps=overlaps)
        self._flows = Flows(problem, _ARCS, budget, [each or range(1) for each in ranges])
        self._crews = [flow.laps for flow in self._flows.circulations]
        people = dict(zip(self._crews, (staff.crews.size for staff in spec.staffs), strict=True))
        costs = list(zip(self._flows.objectives, problem.scales.values(), strict=True))
        self._people = people
        self._levels = [*costs, (people, 1)] if objectives_decide(spec) else [(people, 1), *costs]
        self._boxes: list[tuple[Rank, _Box, tuple[float, ...]]] = []
        if all(ranges):
            self._boxes.append(((), tuple((each[0], each[-1]) for each in ranges), ()))

    def below(self, rank: Rank | None) -> tuple[Rank, Counts] | None:
        """The next numbers that may beat this rank, with a rank that none of their rotas beats."""
        while self._boxes and (rank is None or self._boxes[0][0] < rank):
            least, box, point = self._boxes[0]
            if not point:
                bounded = self._bounded(box)
                heapq.heappop(self._boxes)
                if bounded is not None:
                    heapq.heappush(self._boxes, (max(least, bounded[0]), box, bounded[1]))
                continue
            heapq.heappop(self._boxes)
            counts = tuple(map(round, point))
            broken = [at for at, n in enumerate(point) if abs(n - counts[at]) > _WHOLE]
            for part in _halves(box, broken[0], point) if broken else _without(box, counts):
                heapq.heappush(self._boxes, (max(least, self._plain_bound(part)), part, ()))
            if not broken:
                return least, counts
        return None

    def _plain_bound(self, box: _Box) -> Rank:
        people = sum(low * size for (low, _), size in zip(box, self._people.values(), strict=True))
        return () if objectives_decide(self._spec) else (people,)

    def _bounded(self, box: _Box) -> tuple[Rank, tuple[float, ...]] | None:
        """The least rank in the box and the crews at which it is reached. None if there is none."""
        mip, rank = self._flows.mip.copy(), list[Fraction | float]()
        point = tuple(float(low) for low, _ in box)
        for variable, ends in zip(self._crews, box, strict=True):
            mip.low[variable], mip.high[variable] = ends
        for terms, scale in self._levels:
            outcome = mip.relax(terms, self._budget)
            if outcome.bound == INFINITY:
                return None
            if outcome.relaxed is None:
                break
            point = tuple(outcome.relaxed[variable] for variable in self._crews)
            if terms is not self._people and not in_weeks(self._spec.staffs):
                # Only a whole flow has a whole cost, so this bound is not rounded up.
                rank.append(_just_below(terms, outcome.relaxed) / scale)
                break
            rank.append(Fraction(int(outcome.bound), scale))
            mip.require(terms, high=outcome.bound)
        return tuple(rank), point


def _fewest(spec: Spec, at: int) -> int:
    """A hard `fix` needs its row to exist."""
    staff = spec.staffs[at]
    fixes = (r for r in spec.rules if isinstance(r, Fix) and not r.soft and r.concerns(staff.name))
    rows = 0 if staff.crews.fixed else max((rule.row + 1 for rule in fixes), default=0)
    return max(staff.crews.fewest, rows)


def _just_below(terms: Sum, values: Sequence[float]) -> float:
    value = sum(weight * values[variable] for variable, weight in terms.items())
    return value - _WHOLE * (1 + abs(value))


def _halves(box: _Box, at: int, point: Sequence[float]) -> Iterator[_Box]:
    below = math.floor(point[at])
    for ends in ((box[at][0], below), (below + 1, box[at][1])):
        yield (*box[:at], ends, *box[at + 1 :])


def _without(box: _Box, counts: Counts) -> Iterator[_Box]:
    """Disjoint boxes that hold all of this one but the point."""
    for at, ((low, high), count) in enumerate(zip(box, counts, strict=True)):
        for ends in ((low, count - 1), (count + 1, high)):
            if ends[0] <= ends[1]:
                yield (*((n, n) for n in counts[:at]), ends, *box[at + 1 :])
