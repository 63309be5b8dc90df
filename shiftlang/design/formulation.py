"""A design as an integer program."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto

from shiftlang.design.problem import (
    DAYS,
    EXCESS,
    SHIFTS,
    SHORTAGE,
    TYPES,
    USE_MEASURES,
    VARIATION,
    Cell,
    Limit,
    Problem,
    Staffing,
)
from shiftlang.engine.best import Costs
from shiftlang.engine.mip import Mip, Sum, total
from shiftlang.model.clock import FRIDAY
from shiftlang.model.measures import MeasureKind

Values = list[int]


class Detail(Enum):
    """How much a program knows of the shift types in use. All but the last are relaxations."""

    FLOW = auto()  # nothing; `offsets` stand for the least that they can cost
    STEPS = auto()  # only that steps in demand call for them
    EXACT = auto()


class Formulation:
    def __init__(self, problem: Problem, detail: Detail) -> None:
        flow = detail is Detail.FLOW
        self.problem = problem
        self.mip = mip = Mip()
        self.workers = {cell: mip.variable(0, cap) for cell, cap in problem.caps.items()}
        self.short = [mip.variable(0, period.most_short) for period in problem.periods]
        self.over = [mip.variable(0, period.most_over) for period in problem.periods]
        # How each further variable follows from those before it, to start a search from a design.
        self._derived: list[tuple[int, Callable[[Values], int]]] = []
        self.used: dict[int, int] = {}
        # What must be on for a cell to have workers: its type's use, or its own where that counts.
        self._switches: dict[Cell, int] = {}
        slots = [period.slots for period in problem.periods]
        self.measures: dict[MeasureKind, Sum] = {
            SHORTAGE: dict(zip(self.short, slots, strict=True)),
            EXCESS: dict(zip(self.over, slots, strict=True)),
            SHIFTS: dict.fromkeys(self.workers.values(), 1),
        }
        self._balance()
        if problem.rewarded & {SHORTAGE, EXCESS}:
            self._never_short_and_over()
        if not flow and problem.counted & USE_MEASURES:
            self._count_use()
            self._pay_for_steps()
            if detail is Detail.EXACT:
                self._link()
        self._costs: dict[int, Counter[int]] = {p: Counter() for p in problem.priorities}
        for goal in problem.goals:
            for variable, weight in self.measures.get(goal.measure, {}).items():
                self._costs[goal.priority][variable] += goal.price * weight
        for limit in problem.limits:
            if limit.measure in self.measures:
                self._limit(limit)
        for day, earlier in problem.equal_days:
            self._staff_alike(day, earlier)
        self.offsets = [problem.floor(p, USE_MEASURES) if flow else 0 for p in problem.priorities]

    def cost(self, level: int) -> Sum:
        """A level's cost, less its offset."""
        return self._costs[self.problem.priorities[level]]

    @property
    def deviation(self) -> Sum:
        return {**self.measures[SHORTAGE], **self.measures[EXCESS]}

    def hold(self, costs: Costs) -> None:
        """Allow nothing worse than these costs on the first levels."""
        for level, cost in enumerate(costs):
            self.mip.require(self.cost(level), high=cost - self.offsets[level])

    def staffing(self, values: Sequence[float]) -> Staffing:
        return {cell: n for cell, at in self.workers.items() if (n := round(values[at]))}

    def values(self, staffing: Staffing | None) -> Values | None:
        """All variables for a design, if it lies within their bounds."""
        if staffing is None or not self.problem.allows(staffing):
            return None
        values = [0] * len(self.mip.low)
        for cell, workers in staffing.items():
            values[self.workers[cell]] = workers
        for at, gap in enumerate(self.problem.gaps(staffing)):
            values[self.over[at] if gap > 0 else self.short[at]] = abs(gap)
        for variable, derive in self._derived:
            values[variable] = derive(values)
        return values

    def _derive(self, derive: Callable[[Values], int], most: int = 1) -> int:
        variable = self.mip.variable(0, most)
        self._derived.append((variable, derive))
        return variable

    def _any(self, variables: Sequence[int]) -> int:
        return self._derive(lambda values: int(any(values[each] for each in variables)))

    def _balance(self) -> None:
        """Require in each period that cover + short - over = demand.

        Each row is written less the one before, so a shift is only in the rows where it starts and
        ends. That is a flow. The first period keeps its whole row, to tie Sunday to Monday.
        """
        periods = self.problem.periods
        count = len(periods)
        rows: list[Counter[int]] = [Counter() for _ in periods]
        for cell, variable in self.workers.items():
            reach = self.problem.reach(cell)
            rows[reach.start][variable] += 1
            if reach.stop != count:
                rows[reach.stop % count][variable] -= 1
            if reach.stop > count:
                rows[0][variable] += 1
        for at, row in enumerate(rows):
            row.update({self.short[at]: 1, self.over[at]: -1})
            if at:
                row.update({self.short[at - 1]: -1, self.over[at - 1]: 1})
            step = periods[at].demand - (periods[at - 1].demand if at else 0)
            self.mip.require(row, step, step)

    def _never_short_and_over(self) -> None:
        for short, over, period in zip(self.short, self.over, self.problem.periods, strict=True):
            if period.most_short and period.most_over:
                lacking = self._any([short])
                self.mip.require({short: 1, lacking: -period.most_short}, high=0)
                self.mip.require({over: 1, lacking: period.most_over}, high=period.most_over)

    def _count_use(self) -> None:
        problem, mip = self.problem, self.mip
        used, switches = self.used, self._switches
        for type_id in problem.types:
            cells = [(type_id, day) for day in DAYS if (type_id, day) in self.workers]
            used[type_id] = self._any([self.workers[cell] for cell in cells])
            if TYPES in problem.rewarded:
                mip.require({used[type_id]: -1} | {self.workers[cell]: 1 for cell in cells}, low=0)
            for cell in cells:
                switches[cell] = used[type_id]
                if VARIATION in problem.counted and cell[1] <= FRIDAY:
                    switches[cell] = self._any([self.workers[cell]])
                    mip.require({switches[cell]: 1, self.workers[cell]: -1}, high=0)
                    mip.require({switches[cell]: 1, used[type_id]: -1}, high=0)
        self.measures[TYPES] = dict.fromkeys(used.values(), 1)
        if VARIATION in problem.counted:
            self.measures[VARIATION] = Counter(
                self._differ(pair) if len(pair) == 2 else pair[0]
                for t in problem.types
                for day in range(FRIDAY)
                if (pair := [switches[t, d] for d in (day, day + 1) if (t, d) in switches])
            )

    def _differ(self, pair: list[int]) -> int:
        one, other = pair
        differ = self._derive(lambda values: values[one] ^ values[other])
        self.mip.require({differ: 1, one: -1, other: 1}, low=0)
        self.mip.require({differ: 1, one: 1, other: -1}, low=0)
        if VARIATION in self.problem.rewarded:
            self.mip.require({differ: 1, one: -1, other: -1}, high=0)
            self.mip.require({differ: 1, one: 1, other: 1}, high=2)
        return differ

    def _link(self) -> None:
        for cell, switch in self._switches.items():
            self.mip.require({self.workers[cell]: 1, switch: -self.problem.caps[cell]}, high=0)

    def _pay_for_steps(self) -> None:
        """Where demand rises, a shift starts or there is deviation. Where it falls, one ends.

        These rows cut off no design, but tell the relaxation much about the number of types.
        """
        periods, switches = self.problem.periods, self._switches
        starting: defaultdict[int, list[Cell]] = defaultdict(list)
        ending: defaultdict[int, list[Cell]] = defaultdict(list)
        for cell in switches:
            reach = self.problem.reach(cell)
            starting[reach.start].append(cell)
            ending[reach.stop % len(periods)].append(cell)
        for at, period in enumerate(periods):
            step = period.demand - periods[at - 1].demand
            if step:
                high, low = (at, at - 1) if step > 0 else (at - 1, at)
                cells = (starting if step > 0 else ending)[at]
                terms = {switches[cell]: min(abs(step), self.problem.caps[cell]) for cell in cells}
                self.mip.require(terms | {self.short[high]: 1, self.over[low]: 1}, low=abs(step))

    def _limit(self, limit: Limit) -> None:
        terms = {v: limit.weight * weight for v, weight in self.measures[limit.measure].items()}
        if limit.per_paid:
            for (type_id, _), variable in self.workers.items():
                terms[variable] += limit.per_paid * self.problem.paid(type_id)
        if limit.priority is None:
            self.mip.require(terms, high=limit.most)
            return
        missed = self._derive(
            lambda values: limit.steps_beyond(total(terms, values)),
            self.problem.most_missed(limit),
        )
        self.mip.require(terms | {missed: -limit.step}, high=limit.most)
        self._costs[limit.priority][missed] += limit.price

    def _staff_alike(self, day: int, other: int) -> None:
        for type_id in self.problem.types:
            if terms := self._sum([(type_id, day)]) | self._sum([(type_id, other)], -1):
                self.mip.require(terms, 0, 0)

    def _sum(self, cells: Iterable[Cell], weight: int = 1) -> dict[int, int]:
        return {self.workers[cell]: weight for cell in cells if cell in self.workers}
