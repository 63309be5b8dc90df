"""The whole integer program: a circulation for each set of like cycles, and their totals."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import Mip
from shiftlang.rota.evaluate import Evaluation
from shiftlang.rota.guide.circulation import Alike, Circulation, bound_sum
from shiftlang.rota.guide.coverage import Detail
from shiftlang.rota.problem import Goal, Problem
from shiftlang.rota.swaps.counts import only_counts
from shiftlang.rota.tally import Cells, Constraint, Counted, Total

_Placed = tuple[Counted, tuple[int, ...]]


class Flows:
    """`objectives` has one sum for each level, without the weekend gaps that are left to cases.

    `switches` are the variables that say whether something is used at all, such as a shift type.
    `open_crews` gives each cycle a range of crews in place of its own number.
    """

    def __init__(
        self,
        problem: Problem,
        detail: Detail,
        budget: Budget,
        open_crews: Sequence[range] = (),
    ) -> None:
        self.problem = problem
        self.mip = Mip()
        self.circulations = [
            Circulation(alike, problem.kinds, self.mip, detail, budget)
            for alike in alike_cycles(problem, open_crews)
        ]
        self.left_out: set[Constraint] = set().union(*(c.left_out for c in self.circulations))
        self.switches: list[int] = []
        self._known_units: dict[_Placed, dict[int, int]] = {}
        self._named_sums: dict[frozenset[tuple[int, int]], int] = {}
        for total in problem.constraints():
            if isinstance(total, Total):
                bound_sum(self.mip, self._sum(total), total, {})
        levels: dict[int, Counter[int]] = {priority: Counter() for priority in problem.scales}
        for goal in problem.goals:
            levels[goal.priority].update(self._cost(goal))
        self.objectives = [{v: w for v, w in level.items() if w} for level in levels.values()]
        for total in problem.implied if self.switches else ():
            bound_sum(self.mip, self._terms(total), total, {})

    def cells(self, values: Sequence[int]) -> Cells:
        """The rota of a solution in which each flow that must be connected is."""
        cycles: dict[int, Cells] = {}
        for flow in self.circulations:
            cells, days = flow.cells(values, self.problem.follows), flow.alike.rotation.days
            for row, cycle in enumerate(flow.alike.cycles):
                cycles[cycle] = cells[row * days : (row + 1) * days]
        return tuple(cell for cycle in sorted(cycles) for cell in cycles[cycle])

    def missed_by(self, cells: Cells) -> set[Constraint]:
        """What is left out and matters to this rota: it breaks it, or has units of it."""
        evaluation = Evaluation(self.problem, cells)
        return {
            constraint
            for flow in self.circulations
            for constraint in flow.left_out
            if not all(evaluation.holds(constraint, cycle) for cycle in flow.alike.cycles)
        }

    def _terms(self, total: Total) -> Counter[int]:
        terms: Counter[int] = Counter()
        for part in total.parts:
            units = self._units(part.counted, part.cycles)
            terms.update({variable: part.weight * n for variable, n in units.items()})
        return terms

    def _sum(self, total: Total) -> Counter[int]:
        terms = self._terms(total)
        for part in total.parts:
            units = self._units(part.counted, part.cycles)
            if part.counted in self.left_out:
                self.left_out.add(total)
            # A miss is only kept from being too small, which will not do where more is better.
            limit = total.low if part.weight > 0 else total.high
            wants_more = limit is not None or (total.price or 0) * part.weight < 0
            if (
                wants_more
                and not part.counted.unbounded
                and not self._made_exact(part.counted, units)
            ):
                self.left_out.add(total)
        long = len(terms) > tuning.SHORT_SUM_TERMS and not total.unbounded and only_counts(total)
        return Counter([self._named(terms, total)]) if long else terms

    def _named(self, terms: Counter[int], total: Total) -> int:
        """A variable for a long sum. The cover in a period is that before it, and a few shifts."""
        key = frozenset(terms.items())
        if key not in self._named_sums:
            change = terms.copy()
            if self._named_sums:
                last, variable = next(reversed(self._named_sums.items()))
                change.subtract({**dict(last), variable: -1})
            row = min({v: weight for v, weight in change.items() if weight}, terms, key=len)
            self._named_sums[key] = self.mip.variable(*total.reach())
            self.mip.require({**row, self._named_sums[key]: -1}, 0, 0)
        return self._named_sums[key]

    def _made_exact(self, counted: Counted, miss: dict[int, int]) -> bool:
        """For "at least one", as in whether a shift type is used: with a miss, each part is 0."""
        if not (isinstance(counted, Total) and counted.low == 1 and counted.high is None):
            return False
        if not all(
            part.counted.unbounded and part.counted.reach(part.days)[0] == 0 < part.weight
            for part in counted.parts
        ):
            return False
        if not set(miss).isdisjoint(self.switches):
            return True
        self.switches += miss
        for part in counted.parts:
            most = part.copies * part.counted.reach(part.days)[1]
            self.mip.require(
                self._units(part.counted, part.cycles) | dict.fromkeys(miss, most), high=most
            )
        return True

    def _units(self, counted: Counted, cycles: tuple[int, ...]) -> dict[int, int]:
        if (counted, cycles) not in self._known_units:
            units: Counter[int] = Counter()
            if not isinstance(counted, Total):
                for flow in self.circulations:
                    if flow.alike.cycles[0] in cycles:
                        units.update(flow.units(counted))
            elif counted.unbounded:
                units = self._sum(counted)
            else:
                miss = self.mip.variable(0, counted.unit_range(1)[1])
                bound_sum(self.mip, self._sum(counted), counted, {}, miss)
                units[miss] = 1
            self._known_units[counted, cycles] = units
        return self._known_units[counted, cycles]

    def _cost(self, goal: Goal) -> dict[int, int]:
        views: list[Counter[int]] = [Counter() for _ in goal.views]
        for cost, view in zip(views, goal.views, strict=True):
            for counted in view:
                price = self.problem.whole_price(goal, counted)
                cost.update({v: price * n for v, n in self._units(counted, goal.cycles).items()})
        if len(views) == 1 or not any(views):
            return views[0]
        ranges = [self.problem.cost_range(goal, view) for view in goal.views]
        dearest = self.mip.variable(min(low for low, _ in ranges), max(high for _, high in ranges))
        for cost in views:
            self.mip.require({**cost, dearest: -1}, high=0)
        return {dearest: 1}


def alike_cycles(problem: Problem, open_crews: Sequence[range] = ()) -> Iterator[Alike]:
    required: dict[tuple[int, ...], dict[Constraint, None]] = {}
    counted: dict[tuple[int, ...], dict[Counted, None]] = {}
    for requirement in problem.requirements:
        own = (each for each in requirement.constraints if not isinstance(each, Total))
        required.setdefault(requirement.cycles, {}).update(dict.fromkeys(own))
    priced = [(c, goal.cycles) for goal in problem.goals for view in goal.views for c in view]
    totals = [(each, ()) for each in problem.constraints() if isinstance(each, Total)]
    for tally, cycles in _innermost([*priced, *totals]):
        counted.setdefault(cycles, {})[tally] = None

    scopes: list[list[tuple[int, ...]]] = [[] for _ in problem.rotations]
    numbers: list[list[int]] = [[] for _ in problem.rotations]
    for number, scope in enumerate(required | counted):
        for cycle in scope:
            scopes[cycle].append(scope)
            numbers[cycle].append(number)
    groups: dict[object, list[int]] = {}
    for cycle, rotation in enumerate(problem.rotations):
        shares_rows = len(rotation.offsets) == 1 and rotation.days % 7 == 0
        groups.setdefault((rotation, *numbers[cycle]) if shares_rows else cycle, []).append(cycle)
    for group in groups.values():
        first = group[0]
        yield Alike(
            tuple(group),
            problem.rotations[first],
            tuple({c: None for scope in scopes[first] for c in required.get(scope, ())}),
            tuple({c: None for scope in scopes[first] for c in counted.get(scope, ())}),
            open_crews[first] if open_crews else None,
        )


def _innermost(placed: Iterable[_Placed]) -> Iterator[_Placed]:
    for counted, cycles in placed:
        if isinstance(counted, Total):
            yield from _innermost((part.counted, part.cycles) for part in counted.parts)
        else:
            yield counted, cycles
