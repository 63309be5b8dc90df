"""Bounds for whole ranges of crews at once: the guide's flow, with the crews as variables."""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import INFINITY, Mip, Sum
from shiftlang.model.rotation import Staggered
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.guide.circulation import Circulation
from shiftlang.rota.guide.coverage import Detail
from shiftlang.rota.guide.flows import Flows
from shiftlang.rota.lowering.any_size import in_weeks, lower_for_any_size
from shiftlang.rota.problem import Problem
from shiftlang.rota.ranks import Rank, Ranking
from shiftlang.rota.tally import Tally

# The fewest and the most crews of each staff.
Box = tuple[tuple[int, int], ...]
NOISE = 1e-6
_EXACT = 1e-9
# Presolve can take seconds on a large flow, and no count of pivots stops it.
_LP_OPTIONS = {"presolve": "off"}


class Least(NamedTuple):
    """No rota in a box has a lower `rank`. The flow reaches it with so many `crews`."""

    rank: Rank
    crews: tuple[float, ...]


class SizeBounds:
    """`floor` is a bound on the levels before the people that holds for all numbers.

    With a `sharpness` above 0 the flow reads long rules and `one of` too, and is split into cases.
    """

    def __init__(
        self, spec: Spec, budget: Budget, overlaps: bool, floor: Sequence[Fraction], sharpness: int
    ) -> None:
        budget = budget.counting(tuning.SIZING_PIVOTS[sharpness])
        self._budget, self._floor, self._whole = budget, tuple(floor), in_weeks(spec.staffs)
        ranking = Ranking(spec)
        spec = spec if ranking.compares_costs else spec.without_wishes()
        problem, owners = lower_for_any_size(spec, overlaps=overlaps, by_option=sharpness > 0)
        ranges = [range(spec.staffs[owner].crews.most + 1) for owner in owners]
        flows = Flows(problem, _detail(problem, sharpness), budget, ranges)
        by_staff = [
            [flow for flow in flows.circulations if owners[flow.alike.cycles[0]] == at]
            for at in range(len(spec.staffs))
        ]
        self._crews = [flows.mip.variable(s.crews.fewest, s.crews.most) for s in spec.staffs]
        for crews, own in zip(self._crews, by_staff, strict=True):
            flows.mip.require({flow.laps: 1 for flow in own} | {crews: -1}, 0, 0)
        self._people = dict(zip(self._crews, (s.crews.size for s in spec.staffs), strict=True))
        costs = list(zip(flows.objectives, problem.scales.values(), strict=True))
        self._levels = [*costs[: ranking.leading], (self._people, 1), *costs[ranking.leading :]]
        self._cases = [flows.mip]
        if sharpness:
            self._cases = list(self._split(flows.mip, spec.staffs, by_staff))

    @property
    def spent(self) -> bool:
        """Whether it has done all the work that it may, so that its bounds say nothing more."""
        return any(self._budget.pivots_left < len(case.rows) for case in self._cases)

    def least_in(self, box: Box) -> Least | None:
        """None if no numbers in the box have a rota."""
        return min(filter(None, (self._least(case, box) for case in self._cases)), default=None)

    def _split(
        self, mip: Mip, staffs: Sequence[Staff], by_staff: Sequence[Sequence[Circulation]]
    ) -> Iterator[Mip]:
        """Crews whole weeks apart on one cycle all meet the same options, in one loop of states."""
        choices: list[list[set[int]]] = []
        for staff, own in zip(staffs, by_staff, strict=True):
            alike = staff.layout == Staggered(staff.row_days) and staff.row_days % 7 == 0
            if alike and (unused := list(_outside_each_part(own))):
                fits = math.prod(map(len, choices)) * len(unused) <= tuning.SIZING_CASES
                choices += [unused] * fits
        for chosen in itertools.product(*choices):
            case = mip.copy()
            for variable in itertools.chain(*chosen):
                case.high[variable] = 0
            if (people := self._fewest_people(case)) < INFINITY:
                case.require(self._people, low=people)
                yield case

    def _fewest_people(self, case: Mip) -> float:
        """Only whole flows show that blocks of two days cannot staff one shift on seven."""
        branches = self._whole and len(case.rows) <= tuning.SIZING_WHOLE_STATES
        dive = tuning.DIVE_SOLVES * branches
        relaxed = case.relax(self._people, self._budget, _LP_OPTIONS, dive=dive)
        if relaxed.infeasible or relaxed.optimal or not branches or self.spent:
            return relaxed.bound
        whole = case.minimize(self._people, self._budget, nodes=tuning.SIZING_NODES)
        return max(relaxed.bound, whole.bound)

    def _least(self, case: Mip, box: Box) -> Least | None:
        mip, rank = case.copy(), list[Fraction | float]()
        crews = tuple(float(low) for low, _ in box)
        for variable, ends in zip(self._crews, box, strict=True):
            mip.low[variable], mip.high[variable] = ends
        for level, (terms, scale) in enumerate(self._levels):
            outcome = mip.relax(terms, self._budget, _LP_OPTIONS)
            if outcome.infeasible:
                return None
            if outcome.relaxed is None:
                break
            crews = tuple(outcome.relaxed[variable] for variable in self._crews)
            # Only a whole flow has a whole cost, so that its bound may be rounded up.
            least = (
                Fraction(int(outcome.bound), scale)
                if self._whole or terms is self._people
                else _just_below(terms, outcome.relaxed) / scale
            )
            if level < len(self._floor) and tuple(rank) == self._floor[:level]:
                least = max(least, self._floor[level])
            rank.append(least)
            mip.require(terms, high=max(outcome.bound, math.ceil(least * scale)))
        return Least(tuple(rank), crews)


def _detail(problem: Problem, sharpness: int) -> Detail:
    heeded = frozenset(
        each
        for each in (problem.constraints() if sharpness else ())
        if isinstance(each, Tally) and each.span <= tuning.SIZING_WINDOW_DAYS
    )
    return Detail(tuning.SIZING_ARCS[sharpness], tuning.GUIDE_CLASSES[sharpness], heeded)


def _outside_each_part(flows: Sequence[Circulation]) -> Iterator[set[int]]:
    """For each part of these networks that a walk may stay in, the variables of all other arcs."""
    every = {variable for flow in flows for variable in range(flow.arcs.start, flow.arcs.stop)}
    for flow in flows:
        for part in flow.network.parts(range(len(flow.network.arcs))):
            yield every - {flow.first + arc for arc in part}


def _just_below(terms: Sum, values: Sequence[float]) -> Fraction | float:
    """A whole value, such as no shortage, stays as it is, so that a rota can tie with it."""
    value = sum(weight * values[variable] for variable, weight in terms.items())
    if abs(value - round(value)) < _EXACT:
        return Fraction(round(value))
    return value - NOISE * (1 + abs(value))
