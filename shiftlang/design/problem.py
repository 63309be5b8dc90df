"""A design in whole numbers, as every engine sees it."""

import itertools
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from shiftlang.engine.best import Costs
from shiftlang.files import fold
from shiftlang.model.clock import DAY, FRIDAY
from shiftlang.model.design import Design, Plan, ShiftType
from shiftlang.model.measures import MeasureKind
from shiftlang.model.rules import Rule

SHORTAGE, EXCESS = MeasureKind.SHORTAGE, MeasureKind.EXCESS
TYPES, SHIFTS, VARIATION = MeasureKind.SHIFT_TYPES, MeasureKind.SHIFTS, MeasureKind.VARIATION
# These measures ask whether a shift type is used at all, which a flow cannot see.
USE_MEASURES = frozenset({TYPES, VARIATION})
DAYS = range(7)

# A cell of the plan's table: a shift type and a weekday. A `type_id` is a candidate's index.
# A staffing gives the workers of each cell that has any.
Cell = tuple[int, int]
Staffing = Mapping[Cell, int]


@dataclass(frozen=True)
class Period:
    """Slots in a row in which demand is level and no shift starts or ends."""

    first: int
    slots: int
    demand: int
    most_short: int
    most_over: int


@dataclass(frozen=True)
class Totals:
    """Shortage and excess count worker-slots, and `paid` the design's units of paid time."""

    measures: Mapping[MeasureKind, int]
    paid: int

    @property
    def deviation(self) -> int:
        return self.measures[SHORTAGE] + self.measures[EXCESS]


@dataclass(frozen=True)
class Goal:
    """Each unit of the measure costs `price`."""

    rule: Rule
    measure: MeasureKind
    priority: int
    price: int


@dataclass(frozen=True)
class Limit:
    """weight × measure + per_paid × paid time ≤ most. Only shifts go with `per_paid`.

    It is hard without a priority. With one, each `step` or part of one beyond it costs `price`.
    """

    rule: Rule
    measure: MeasureKind
    weight: int
    most: int
    per_paid: int = 0
    step: int = 1
    priority: int | None = None
    price: int = 0

    def missed(self, totals: Totals) -> int:
        value = self.weight * totals.measures[self.measure] + self.per_paid * totals.paid
        return self.steps_beyond(value)

    def steps_beyond(self, value: int) -> int:
        return max(0, -((self.most - value) // self.step))


@dataclass(frozen=True)
class Problem:
    """`caps` holds the most workers of every cell that may have any. `scales` go by level.

    `equal_days` pairs a day with an earlier one that some best design staffs in the same way.
    """

    design: Design
    periods: tuple[Period, ...]
    caps: Mapping[Cell, int]
    goals: tuple[Goal, ...]
    limits: tuple[Limit, ...]
    scales: Mapping[int, int]
    equal_days: tuple[tuple[int, int], ...] = ()

    @cached_property
    def priorities(self) -> tuple[int, ...]:
        return tuple(self.scales)

    @cached_property
    def types(self) -> tuple[int, ...]:
        return tuple(sorted(types_of(self.caps)))

    @cached_property
    def rewarded(self) -> frozenset[MeasureKind]:
        """The measures of which more can be better."""
        return frozenset(
            [goal.measure for goal in self.goals if goal.price < 0]
            + [limit.measure for limit in self.limits if limit.weight < 0]
        )

    @cached_property
    def counted(self) -> frozenset[MeasureKind]:
        return frozenset([g.measure for g in self.goals] + [each.measure for each in self.limits])

    @property
    def prices_deviation(self) -> bool:
        return {goal.measure for goal in self.goals} >= {SHORTAGE, EXCESS}

    def length(self, type_id: int) -> int:
        """In slots."""
        return self.design.candidates[type_id].minutes // self.design.slot

    def paid(self, type_id: int) -> int:
        """In the design's units of paid time."""
        candidate = self.design.candidates[type_id]
        return (candidate.minutes - candidate.unpaid) // self.design.paid_unit

    def reach(self, cell: Cell) -> range:
        """The periods that a cell covers. Those past the week's end count on from the last."""
        first = first_slot(self.design, cell)
        return range(self._period_at[first], self._period_at[first + self.length(cell[0])])

    @cached_property
    def _period_at(self) -> dict[int, int]:
        week, count = len(self.design.demand), len(self.periods)
        return {
            period.first + turn * week: index + turn * count
            for turn in (0, 1)
            for index, period in enumerate(self.periods)
        }

    def within(self, pool: Collection[int]) -> "Problem":
        """The same with only a pool, which is a set of shift types."""
        return replace(self, caps={cell: n for cell, n in self.caps.items() if cell[0] in pool})

    def gaps(self, staffing: Staffing) -> list[int]:
        """Cover less demand, in each period."""
        count = len(self.periods)
        steps = [0] * (2 * count + 1)
        for cell, workers in staffing.items():
            reach = self.reach(cell)
            steps[reach.start] += workers
            steps[reach.stop] -= workers
        cover = list(itertools.accumulate(steps))
        return [cover[at] + cover[at + count] - p.demand for at, p in enumerate(self.periods)]

    def totals(self, staffing: Staffing) -> Totals:
        gaps = [g * p.slots for g, p in zip(self.gaps(staffing), self.periods, strict=True)]
        measures = {
            SHORTAGE: -sum(gap for gap in gaps if gap < 0),
            EXCESS: sum(gap for gap in gaps if gap > 0),
            TYPES: len(types_of(staffing)),
            SHIFTS: sum(staffing.values()),
            VARIATION: variation_of(staffing),
        }
        return Totals(measures, sum(self.paid(kind) * n for (kind, _), n in staffing.items()))

    def costs(self, totals: Totals) -> Costs:
        costs = dict.fromkeys(self.priorities, 0)
        for goal in self.goals:
            costs[goal.priority] += goal.price * totals.measures[goal.measure]
        for limit in self.limits:
            if limit.priority is not None:
                costs[limit.priority] += limit.price * limit.missed(totals)
        return tuple(costs.values())

    def true_costs(self, costs: Costs) -> tuple[Fraction, ...]:
        return tuple(map(Fraction, costs, self.scales.values()))

    def broken(self, totals: Totals) -> list[Limit]:
        return [each for each in self.limits if each.priority is None and each.missed(totals)]

    def allows(self, staffing: Staffing) -> bool:
        if any(workers > self.caps.get(cell, 0) for cell, workers in staffing.items()):
            return False
        gaps = zip(self.gaps(staffing), self.periods, strict=True)
        within = all(-period.most_short <= gap <= period.most_over for gap, period in gaps)
        return within and not self.broken(self.totals(staffing))

    @cached_property
    def greatest(self) -> Totals:
        """No staffing has more of anything."""
        excess = sum(period.most_over * period.slots for period in self.periods)
        worked = sum(self.design.demand) + excess
        shortest = min(map(self.length, self.types), default=1)
        measures = {
            SHORTAGE: sum(self.design.demand),
            EXCESS: excess,
            TYPES: len(self.types),
            SHIFTS: min(sum(self.caps.values()), worked // shortest),
            VARIATION: len(self.types) * FRIDAY,
        }
        return Totals(measures, worked * self.design.slot // self.design.paid_unit)

    def most_missed(self, limit: Limit) -> int:
        weights = [limit.weight + limit.per_paid * self.paid(type_id) for type_id in self.types]
        value = max([0, *weights] if limit.per_paid else [0, limit.weight])
        return limit.steps_beyond(value * self.greatest.measures[limit.measure])

    def floor(self, priority: int, of: Collection[MeasureKind] = tuple(MeasureKind)) -> int:
        """The least that these measures can add to a level's cost."""
        return sum(
            goal.price * self.greatest.measures[goal.measure]
            for goal in self.goals
            if goal.priority == priority and goal.price < 0 and goal.measure in of
        )

    def plan(self, staffing: Staffing) -> Plan:
        """Shift types are numbered within their template, in the order of the candidates."""
        shifts = []
        numbers: Counter[str] = Counter()
        taken = {fold(template.name) for template in self.design.templates}
        for type_id in sorted(types_of(staffing)):
            candidate = self.design.candidates[type_id]
            name = candidate.template
            # Templates M and M1 would both have a type M11.
            while fold(name) in taken:
                numbers[candidate.template] += 1
                name = f"{candidate.template}{numbers[candidate.template]}"
            taken.add(fold(name))
            workers = tuple(staffing.get((type_id, day), 0) for day in DAYS)
            shifts.append(ShiftType(name, candidate.start, candidate.minutes, workers))
        return Plan(tuple(shifts))


def first_slot(design: Design, cell: Cell) -> int:
    type_id, day = cell
    return (day * DAY + design.candidates[type_id].start) // design.slot


def types_of(cells: Iterable[Cell]) -> frozenset[int]:
    return frozenset(type_id for type_id, _ in cells)


def variation_of(cells: Collection[Cell]) -> int:
    return sum(
        ((type_id, day) in cells) != ((type_id, day + 1) in cells)
        for type_id in types_of(cells)
        for day in range(FRIDAY)
    )


def periods_of(design: Design, cells: Iterable[Cell], most_over: int) -> tuple[Period, ...]:
    demand, week = design.demand, len(design.demand)
    cuts = {0, week, *(slot for slot in range(week) if demand[slot] != demand[slot - 1])}
    for cell in cells:
        first = first_slot(design, cell)
        cuts |= {first, (first + design.candidates[cell[0]].minutes // design.slot) % week}
    return tuple(
        Period(first, end - first, demand[first], demand[first], most_over)
        for first, end in itertools.pairwise(sorted(cuts))
    )
