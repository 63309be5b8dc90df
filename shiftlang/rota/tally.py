"""Tallies: the few forms that every rule is restated in. The encoding and the guide know no rule.

`cycle` is the length in days of the cycle that a form is read on.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from shiftlang.model.rules import OFF, DaySet

Cells = tuple[int, ...]
Days = tuple[DaySet, ...]
OFF_DAY: DaySet = frozenset({OFF})


class Term(NamedTuple):
    """Adds `weight` where `days` occur, beginning `offset` days after the tally's anchor."""

    days: Days
    offset: int = 0
    weight: int = 1


@dataclass(frozen=True, kw_only=True)
class Limited:
    """A whole number with bounds. It is hard unless it has a price.

    The price is for each unit of a number with no bounds. Otherwise it is for each `per`, or part
    of that, by which they are missed.
    """

    low: int | None = None
    high: int | None = None
    price: Fraction | None = None
    per: int = 1

    @property
    def unbounded(self) -> bool:
        return self.low is None and self.high is None

    def units(self, value: int) -> int:
        """How many times the price is due for this value."""
        if self.unbounded:
            return value
        under = 0 if self.low is None else self.low - value
        over = 0 if self.high is None else value - self.high
        return -(-max(under, over, 0) // self.per)

    def windows(self, cycle: int) -> int:
        """How many sums it has on one cycle."""
        return 1

    def reach(self, cycle: int) -> tuple[int, int]:
        """Bounds on one sum that hold for every rota."""
        raise TypeError("each form has a reach of its own")

    def unit_range(self, cycle: int) -> tuple[int, int]:
        """Bounds on the units of all its sums together."""
        least, most = map(self.units, self.reach(cycle))
        if not self.unbounded:
            least, most = 0, max(least, most)
        return least * self.windows(cycle), most * self.windows(cycle)


@dataclass(frozen=True, kw_only=True)
class Tally(Limited):
    """A weighted count of patterns at every `step`th day from `first`; `step` divides the cycle.

    Each such anchor has a sum of its own, unless the tally is `pooled` into one.
    """

    terms: tuple[Term, ...]
    first: int = 0
    step: int = 1
    pooled: bool = False
    multiple_of: int = 1

    @property
    def ban(self) -> bool:
        """Whether it simply says that none of its patterns occurs."""
        forbids = self.price is None and self.high == 0 and self.low is None
        return forbids and all(term.weight > 0 for term in self.terms)

    @cached_property
    def opens(self) -> int:
        """The first day that an anchor reads, counted from it."""
        return min((term.offset for term in self.terms), default=0)

    @cached_property
    def span(self) -> int:
        """The days from the first that one anchor reads to the last."""
        last = max((term.offset + len(term.days) for term in self.terms), default=0)
        return last - self.opens

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Tallies are long, and are looked up often."""
        return hash((self.terms, self.first, self.step, self.low, self.high))

    def windows(self, cycle: int) -> int:
        return 1 if self.pooled else cycle // self.step

    def reach(self, cycle: int) -> tuple[int, int]:
        least, most = self._reach_at_one_anchor
        anchors = cycle // self.step if self.pooled else 1
        return least * anchors, most * anchors

    @cached_property
    def _reach_at_one_anchor(self) -> tuple[int, int]:
        return reach(self.terms)

    def pool(self, cycle: int) -> "Tally":
        """The sum of all its windows: weaker, but it needs no memory of any."""
        count = self.windows(cycle)
        return replace(
            self,
            terms=merged(self.terms, self.step),
            pooled=True,
            low=None if self.low is None else self.low * count,
            high=None if self.high is None else self.high * count,
        )


@dataclass(frozen=True, kw_only=True)
class WeekendGap(Limited):
    """The longest run of weeks with no weekend off, for a crew with a Saturday on day `first`."""

    first: int

    def reach(self, cycle: int) -> tuple[int, int]:
        return 0, weeks_in(cycle)

    def at_most(self, weeks: int, cycle: int) -> Tally:
        """The same bound as a tally, for fewer weeks than the period has."""
        step = math.gcd(7, cycle)
        terms = tuple(Term((OFF_DAY, OFF_DAY), 7 * week) for week in range(weeks + 1))
        return Tally(terms=terms, first=self.first % step, step=step, low=1)

    def value(self, cells: Sequence[int]) -> int:
        cycle = len(cells)
        longest = run = 0
        for week in range(2 * weeks_in(cycle)):
            saturday = self.first + 7 * week
            worked = cells[saturday % cycle] != OFF or cells[(saturday + 1) % cycle] != OFF
            run = run + 1 if worked else 0
            longest = max(longest, run)
        return min(longest, weeks_in(cycle))


class Part(NamedTuple):
    """Adds `weight` for each unit of `counted` on each of `cycles`, which last `days`."""

    counted: "Tally | Total"
    weight: int
    cycles: tuple[int, ...] = ()
    days: int = 1

    @property
    def copies(self) -> int:
        return len(self.cycles) or 1


@dataclass(frozen=True, kw_only=True)
class Total(Limited):
    """One sum over several cycles, such as the people of all staffs on a Monday's night shift."""

    parts: tuple[Part, ...]

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.parts, self.low, self.high))

    def reach(self, cycle: int = 1) -> tuple[int, int]:
        ends = [
            sorted(part.weight * part.copies * end for end in part.counted.unit_range(part.days))
            for part in self.parts
        ]
        return sum(least for least, _ in ends), sum(most for _, most in ends)


@dataclass(frozen=True)
class BlockOrder:
    """Work blocks follow these lengths round and round. They repeat no shorter list."""

    lengths: tuple[int, ...]


@dataclass(frozen=True)
class Either:
    """All the constraints of at least one option hold."""

    options: tuple[tuple["Constraint", ...], ...]


Counted = Tally | WeekendGap | Total
Constraint = Counted | BlockOrder | Either
# No rota counts the one that this asks for.
IMPOSSIBLE = Total(parts=(), low=1)


def weeks_in(cycle: int) -> int:
    """Weeks until the cycle and the week line up again."""
    return cycle // math.gcd(7, cycle)


def merged(terms: Iterable[Term], repeat: int | None = None) -> tuple[Term, ...]:
    """Equal terms as one, without those that never count. Offsets `repeat` days apart are equal."""
    weights: dict[tuple[Days, int], int] = {}
    for days, offset, weight in terms:
        if all(days):
            key = days, offset % repeat if repeat else offset
            weights[key] = weights.get(key, 0) + weight
    return tuple(Term(days, offset, weight) for (days, offset), weight in weights.items() if weight)


def reach(terms: Sequence[Term]) -> tuple[int, int]:
    """Bounds on a sum of terms, knowing only that a day is of one kind."""
    sums: dict[tuple[int, bool], dict[int, int]] = {}
    for term in terms:
        by_kind = sums.setdefault((term.offset, term.weight > 0), {})
        for kind in term.days[0]:
            by_kind[kind] = by_kind.get(kind, 0) + term.weight
    least = sum(min(by_kind.values()) for (_, gain), by_kind in sums.items() if not gain)
    most = sum(max(by_kind.values()) for (_, gain), by_kind in sums.items() if gain)
    return least, most


def gross(counted: Counted, cycle: int) -> int:
    """The size of one sum if every term counted at once, which is what clingo must hold."""
    match counted:
        case WeekendGap():
            return weeks_in(cycle)
        case Total():
            parts = counted.parts
            return sum(abs(p.weight) * p.copies * most_units(p.counted, p.days) for p in parts)
    anchors = cycle // counted.step if counted.pooled else 1
    return anchors * sum(abs(term.weight) for term in counted.terms)


def most_units(counted: Counted, cycle: int) -> int:
    """The most priced units that the encoding could add up. Its binary digits can double a miss."""
    if counted.unbounded:
        return gross(counted, cycle) * counted.windows(cycle)
    misses = sum(counted.units(end) for end in counted.reach(cycle))
    return 2 * misses * counted.windows(cycle)


def most_units_at_once(counted: Counted, cycle: int) -> int:
    """The most priced units that hang on one atom of the encoding."""
    if isinstance(counted, WeekendGap) or not counted.unbounded:
        return most_units(counted, cycle) // counted.windows(cycle)
    if isinstance(counted, Total):
        return sum(abs(p.weight) * most_units_at_once(p.counted, p.days) for p in counted.parts)
    return sum(abs(term.weight) for term in counted.terms)
