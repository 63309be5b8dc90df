"""Fixed rows as one flow: each rule is restated on the days of one row, which then needs no wrap.

On a row of a week, `N D` from Sunday becomes `D any*5 N` from Monday. A reader of such tallies
forgets all at the end of each row, so every loop of a flow is one crew's row.
"""

from dataclasses import replace
from itertools import combinations
from typing import assert_never

from shiftlang.model.rules import DaySet
from shiftlang.rota.tally import (
    OFF_DAY,
    BlockOrder,
    Constraint,
    Either,
    Tally,
    Term,
    Total,
    WeekendGap,
    merged,
    weeks_in,
)

# A gap takes a term for each set of the row's weekends.
_MOST_WEEKENDS = 6


def within_row(constraint: Constraint, days: int, kinds: int) -> list[Tally | Either] | None:
    """Constraints that say the same, each with one window of a row. None where there are none."""
    every = frozenset(range(kinds))
    match constraint:
        case Tally(multiple_of=1):
            anchors = range(constraint.first, days, constraint.step)
            windows = [anchors] if constraint.pooled or constraint.ban else [[a] for a in anchors]
            return [_window(constraint, list(window), days, every) for window in windows]
        case WeekendGap() if weeks_in(days) <= _MOST_WEEKENDS:
            return within_row(_gap_as_tally(constraint, days, every), days, kinds)
        case Either():
            options = [[within_row(c, days, kinds) for c in each] for each in constraint.options]
            if any(pieces is None for option in options for pieces in option):
                return None
            flat = (tuple(c for pieces in option for c in pieces or ()) for option in options)
            return [Either(tuple(flat))]
        case Tally() | WeekendGap() | BlockOrder() | Total():
            return None
    assert_never(constraint)


def _window(tally: Tally, anchors: list[int], days: int, every: DaySet) -> Tally:
    terms = merged(_folded(term, at, days, every) for at in anchors for term in tally.terms)
    plain = tally.unbounded and all(len(term.days) == 1 for term in terms)
    return replace(tally, terms=terms, first=0, step=days, pooled=plain)


def _folded(term: Term, anchor: int, days: int, every: DaySet) -> Term:
    row: dict[int, DaySet] = {}
    for at, day in enumerate(term.days, anchor + term.offset):
        row[at % days] = row.get(at % days, every) & day
    span = range(min(row), max(row) + 1)
    return Term(tuple(row.get(at, every) for at in span), span.start, term.weight)


def _gap_as_tally(gap: WeekendGap, days: int, every: DaySet) -> Tally:
    """Each set of free weekends gets the weight that its subsets leave of its gap."""
    weeks = weeks_in(days)
    weights: dict[frozenset[int], int] = {}
    for count in range(weeks + 1):
        for free in combinations(range(weeks), count):
            runs = ((week - free[at - 1] - 1) % weeks for at, week in enumerate(free))
            counted = sum(weight for other, weight in weights.items() if other.issubset(free))
            weights[frozenset(free)] = max(runs, default=weeks) - counted
    terms = (
        Term(
            tuple(OFF_DAY if d % 7 < 2 and d // 7 in free else every for d in range(7 * weeks)),
            gap.first,
            weight,
        )
        for free, weight in weights.items()
    )
    return Tally(terms=tuple(terms), step=days, low=gap.low, high=gap.high, price=gap.price)
