"""Rules on places in the grid: demand down a column, and fixed cells."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from shiftlang.model.rules import Bound, DaySet, Demand
from shiftlang.rota.lowering.draft import Draft, Frame
from shiftlang.rota.problem import OFF_DAY, Term


def demand_drafts(frame: Frame, rule: Demand) -> Iterator[Draft]:
    for column, bound in _columns(frame, rule):
        yield _column_draft(frame, column, rule.day, bound)


def days_off_drafts(frame: Frame) -> Iterator[Draft]:
    """Whoever is not on a shift is off. clingo cannot work this out, and gains much from it."""
    crews, stagger = frame.cycle // frame.spec.stagger, frame.spec.stagger
    staffing = [
        {code: [Fraction(0), Fraction(crews)] for code in frame.spec.work} for _ in range(stagger)
    ]
    for rule in frame.spec.rules:
        if (
            isinstance(rule, Demand)
            and not rule.soft
            and len(rule.day & frame.spec.work) == 1 == len(rule.day)
        ):
            for column, bound in _columns(frame, rule):
                ends = staffing[column][min(rule.day)]
                ends[0] = max(ends[0], bound.low or Fraction(0))
                ends[1] = ends[1] if bound.high is None else min(ends[1], bound.high)
    for column, shifts in enumerate(staffing):
        fewest = sum((low for low, _ in shifts.values()), Fraction(0))
        most = sum((high for _, high in shifts.values()), Fraction(0))
        yield _column_draft(frame, column, OFF_DAY, Bound(crews - most, crews - fewest))


def pinned_drafts(frame: Frame, start: int, days: Sequence[DaySet]) -> Iterator[Draft]:
    if start + len(days) > frame.cycle:
        yield Draft((), low=1, pooled=True, unit=len(days))
        return
    for position, day in enumerate(days, start):
        differs = Term((frame.spec.any_day - day,))
        yield Draft((differs,), high=0, first=position, step=frame.cycle, pooled=True)


def _columns(frame: Frame, rule: Demand) -> Iterator[tuple[int, Bound]]:
    stagger = frame.spec.stagger
    for day in range(stagger if len(set(rule.bounds)) == 1 else math.lcm(stagger, 7)):
        if (bound := rule.bounds[day % 7]) is not None:
            yield day % stagger, bound


def _column_draft(frame: Frame, column: int, day: DaySet, bound: Bound) -> Draft:
    low = bound.low or 0
    return Draft((Term((day,)),), low, bound.high, column, frame.spec.stagger, pooled=True)
