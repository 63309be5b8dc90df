"""Tallies as rules first state them, and their reduction to small whole numbers."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from shiftlang.rota.tally import Part, Tally, Term, Total, merged, reach

Number = Fraction | int


@dataclass(frozen=True)
class Draft:
    """A tally with exact bounds. `unit` is the worth of a weight of 1 in the rule's own measure.

    A `weekly` draft is anchored on a weekday, `first`, which crews may meet on different days.
    The bounds of a `mean` are in proportion to the length of the cycle.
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
    mean: bool = False


def banned(terms: Iterable[Term], *, weekly: bool = False, unit: Number = 1) -> Draft:
    return Draft(tuple(terms), high=0, weekly=weekly, unit=unit)


def unmet(cost: int = 1) -> Draft:
    """What no rota meets: it counts nothing, and asks for one."""
    return Draft((), low=1, pooled=True, unit=cost)


def finished(draft: Draft, cycle: int, monday: int, weight: Fraction | None) -> Tally | None:
    """The draft for a crew with a Monday on that day; None where it can never matter."""
    step = math.gcd(7 if draft.weekly else draft.step, cycle)
    first = (draft.first + (monday if draft.weekly else 0)) % step
    terms, pooled = merged(draft.terms), draft.pooled
    anchors = cycle // step if pooled else 1
    least, most = (end * anchors for end in reach(terms))
    low, high = _binding(draft.low, draft.high, least, most)
    if low is None and high is None and (draft.low, draft.high) != (None, None):
        return None
    if low is None and high == 0 and least == 0 and weight is not None:
        high, pooled = None, True
    elif low is None and high == 0 and least == 0:
        terms = tuple(term._replace(weight=1) for term in terms)
    if pooled:
        terms = merged(terms, step)
    if not terms and low is None and high is None:
        return None
    weights = [1] if draft.multiple_of > 1 else [term.weight for term in terms]
    grain, low, high = _in_grains(weights, low, high, least, most, hard=weight is None)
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


class Share(NamedTuple):
    """What some cycles add to a total: the price of `counted` is the worth of each of its units."""

    counted: Tally | Total
    cycles: tuple[int, ...] = ()
    days: int = 1


def totalled(
    shares: Sequence[Share], low: Number | None, high: Number | None, weight: Fraction | None
) -> Total | None:
    """The sum of the shares, with these bounds or as an objective. None as for `finished`."""
    worths = [share.counted.price or Fraction(0) for share in shares]
    fine = Fraction(1, math.lcm(*(worth.denominator for worth in worths)))

    def total(grain: Fraction) -> Total:
        parts = (
            Part(replace(counted, price=Fraction(1)), int(worth / grain), cycles, days)
            for (counted, cycles, days), worth in zip(shares, worths, strict=True)
        )
        return Total(parts=tuple(part for part in parts if part.weight))

    least, most = (end * fine for end in total(fine).reach())
    bounded = (low, high) != (None, None)
    low, high = _binding(low, high, least, most)
    if low is None and high is None and (bounded or not any(worths)):
        return None
    if low is None and high == 0 == least and weight is not None:
        high = None
    grain, low, high = _in_grains(worths, low, high, least, most, hard=weight is None)
    return replace(
        total(grain), low=low, high=high, price=None if weight is None else weight * grain
    )


def _binding(
    low: Number | None, high: Number | None, least: Number, most: Number
) -> tuple[Number | None, Number | None]:
    """The bounds without those that every sum meets."""
    return (
        None if low is None or low <= least else low,
        None if high is None or high >= most else high,
    )


def _in_grains(
    weights: Sequence[Number],
    low: Number | None,
    high: Number | None,
    least: Number,
    most: Number,
    *,
    hard: bool,
) -> tuple[Fraction, int | None, int | None]:
    """The largest unit that keeps the meaning, and the bounds in it. A soft miss must be exact."""
    amounts = [*weights, *([] if hard else filter(None, (low, high)))]
    denominator = math.lcm(*(amount.denominator for amount in amounts))
    grain = Fraction(math.gcd(*(int(amount * denominator) for amount in amounts)) or 1, denominator)
    if hard:
        # An unreachable bound only needs to stay unreachable.
        low = None if low is None else min(low, most + grain)
        high = None if high is None else max(high, least - grain)
    return (
        grain,
        None if low is None else math.ceil(low / grain),
        None if high is None else math.floor(high / grain),
    )
