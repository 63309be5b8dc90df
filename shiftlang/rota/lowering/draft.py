"""Tallies as rules first state them, and their reduction to small whole numbers."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from shiftlang.model.clock import DAY
from shiftlang.model.rules import DaySet
from shiftlang.model.shift import Times
from shiftlang.model.spec import Spec
from shiftlang.rota.problem import Tally, Term, merged, reach

Key = TypeVar("Key", bound=Hashable)
Number = Fraction | int


@dataclass(frozen=True)
class Frame:
    """What every lowering needs to know of the spec."""

    spec: Spec
    cycle: int

    def times(self, code: int) -> Times:
        times = self.spec.shifts[code - 1].times
        assert times is not None
        return times

    def grouped(self, shifts: DaySet, key: Callable[[Times], Key]) -> dict[Key, DaySet]:
        """Shifts that a rule cannot tell apart share their patterns."""
        groups: dict[Key, set[int]] = {}
        for code in sorted(shifts):
            groups.setdefault(key(self.times(code)), set()).add(code)
        return {value: frozenset(codes) for value, codes in groups.items()}

    def where(self, shifts: DaySet, test: Callable[[Times], bool]) -> DaySet:
        return self.grouped(shifts, test).get(True, frozenset())

    @property
    def over_by_midnight(self) -> DaySet:
        return self.spec.any_day - self.where(self.spec.work, lambda times: times.end > DAY)


@dataclass(frozen=True)
class Draft:
    """A tally with exact bounds. `unit` is the worth of a weight of 1 in the rule's own measure.

    A `weekly` draft is anchored on a weekday, `first`, which crews may meet on different days.
    """

    terms: tuple[Term, ...]
    low: Number | None = None
    high: Number | None = None
    first: int = 0
    step: int = 1
    weekly: bool = False
    pooled: bool = False
    unit: Number = 1
    multiple_of: int = 1


def banned(terms: Iterable[Term], *, weekly: bool = False, unit: Number = 1) -> Draft:
    return Draft(tuple(terms), high=0, weekly=weekly, unit=unit)


def finished(draft: Draft, cycle: int, monday: int, weight: Fraction | None) -> Tally | None:
    """The draft for a crew with a Monday on that day; None where it can never matter."""
    step = math.gcd(7 if draft.weekly else draft.step, cycle)
    first = (draft.first + (monday if draft.weekly else 0)) % step
    terms, pooled = merged(draft.terms), draft.pooled
    low, high = draft.low, draft.high
    anchors = cycle // step if pooled else 1
    least, most = (end * anchors for end in reach(terms))
    if low is not None or high is not None:
        low = None if low is None or low <= least else low
        high = None if high is None or high >= most else high
        if low is None and high is None:
            return None
    if weight is not None and low is None and high == 0 and least == 0:
        high, pooled = None, True
    if pooled:
        terms = merged(Term(term.days, term.offset % step, term.weight) for term in terms)
    if not terms and low is None and high is None:
        return None

    bounds = [Fraction(bound) for bound in (low, high) if bound is not None]
    grain = Fraction(math.gcd(*(term.weight for term in terms)) or 1)
    if draft.multiple_of > 1:
        grain = Fraction(1)
    if weight is None:
        # An unreachable bound only needs to stay unreachable.
        low = None if low is None else math.ceil(min(low, most + 1) / grain)
        high = None if high is None else math.floor(max(high, least - 1) / grain)
    else:
        grain = _common_grain([grain, *bounds])
        low = None if low is None else int(low / grain)
        high = None if high is None else int(high / grain)
    return Tally(
        terms=tuple(Term(term.days, term.offset, int(term.weight / grain)) for term in terms),
        first=first,
        step=step,
        pooled=pooled,
        low=low,
        high=high,
        price=None if weight is None else weight * draft.unit * grain,
        multiple_of=draft.multiple_of,
    )


def _common_grain(values: list[Fraction]) -> Fraction:
    denominator = math.lcm(*(value.denominator for value in values))
    return Fraction(math.gcd(*(int(value * denominator) for value in values)), denominator)
