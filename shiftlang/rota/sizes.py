"""The numbers of crews that are worth a search, most promising first.

The guide's flow, with the crews as variables, bounds a whole box of numbers at once. A box is split
until its cheapest point is whole; that point is offered, and the rest stays in the queue.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import INFINITY, Sum
from shiftlang.model.rules import Fix
from shiftlang.model.spec import Spec
from shiftlang.rota.guide.coverage import Detail
from shiftlang.rota.guide.flows import Flows
from shiftlang.rota.lowering.any_size import in_weeks, lower_for_any_size
from shiftlang.rota.ranks import Rank, Ranking

Counts = tuple[int, ...]
_Box = tuple[tuple[int, int], ...]

_WHOLE = 1e-6


class Sizes:
    def __init__(
        self, spec: Spec, budget: Budget, *, overlaps: bool = False, floor: Sequence[Fraction] = ()
    ) -> None:
        """`floor` is a bound on the first levels that holds for all numbers."""
        self._spec, self._budget, self._floor = spec, budget, tuple(floor)
        self._ranking = ranking = Ranking(spec)
        ranges = [range(_fewest(spec, at), s.crews.most + 1) for at, s in enumerate(spec.staffs)]
        bounded = spec if ranking.compares_costs else spec.without_wishes()
        problem = lower_for_any_size(bounded, overlaps=overlaps)
        self._flows = Flows(
            problem,
            Detail(tuning.SIZING_ARCS, tuning.GUIDE_CLASSES[0], frozenset()),
            budget,
            [each or range(1) for each in ranges],
        )
        self._crews = [flow.laps for flow in self._flows.circulations]
        people = dict(zip(self._crews, (staff.crews.size for staff in spec.staffs), strict=True))
        costs = list(zip(self._flows.objectives, problem.scales.values(), strict=True))
        self._people = people
        self._levels = [*costs[: ranking.leading], (people, 1), *costs[ranking.leading :]]
        self._boxes: list[tuple[Rank, _Box, tuple[float, ...]]] = []
        if all(ranges):
            self._boxes.append(((), tuple((each[0], each[-1]) for each in ranges), ()))

    @property
    def least(self) -> Rank | None:
        """A rank that no numbers beat which are still to come. None if there are none."""
        return self._boxes[0][0] if self._boxes else None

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
        floor = self._floor[: self._ranking.leading]
        return (*floor, people) if len(floor) == self._ranking.leading else floor

    def _bounded(self, box: _Box) -> tuple[Rank, tuple[float, ...]] | None:
        """The least rank in the box and the crews at which it is reached. None if there is none."""
        mip, rank = self._flows.mip.copy(), list[Fraction | float]()
        point = tuple(float(low) for low, _ in box)
        for variable, ends in zip(self._crews, box, strict=True):
            mip.low[variable], mip.high[variable] = ends
        for level, (terms, scale) in enumerate(self._levels):
            outcome = mip.relax(terms, self._budget)
            if outcome.bound == INFINITY:
                return None
            if outcome.relaxed is None:
                break
            point = tuple(outcome.relaxed[variable] for variable in self._crews)
            whole = terms is self._people or in_weeks(self._spec.staffs)
            # Only a whole flow has a whole cost, so that its bound may be rounded up.
            least = (
                Fraction(int(outcome.bound), scale)
                if whole
                else _just_below(terms, outcome.relaxed) / scale
            )
            floor = self._floor[: self._ranking.leading]
            if level < len(floor) and tuple(rank) == floor[:level]:
                least = max(least, floor[level])
            rank.append(least)
            mip.require(terms, high=max(outcome.bound, math.ceil(least * scale)))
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
