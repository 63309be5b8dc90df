"""Demand by the clock, and the measures of a design, as totals of the people on each shift."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from shiftlang.model.clock import DAY, FRIDAY, HOUR
from shiftlang.model.design import Curve
from shiftlang.model.measures import MeasureKind
from shiftlang.model.rules import DaySet, Duties
from shiftlang.model.spec import Spec
from shiftlang.rota.lowering.draft import Share, totalled
from shiftlang.rota.lowering.people import Team
from shiftlang.rota.tally import IMPOSSIBLE, Total

_ONE = Fraction(1)


class _Period(NamedTuple):
    """A stretch of a day in which no shift starts or ends, and the demand is level."""

    day: int
    start: int
    minutes: int
    needed: int


class CurveLowering:
    """A design's staffing is the same in every week, so only the first is counted."""

    def __init__(self, spec: Spec, curve: Curve, teams: Sequence[Team]) -> None:
        self._spec, self._curve, self._teams = spec, curve, teams
        self._repeat = math.lcm(7, *(team.rotation.staffing_days for team in teams))
        self.days = 7 if curve.designed else self._repeat
        self._periods = [period for day in range(self.days) for period in self._periods_of(day)]

    def gaps(self, kind: MeasureKind, *, hard: bool = False) -> Iterator[Total]:
        """The shortage or the excess in each period, priced in worker-hours of a mean week."""
        for period in self._periods:
            hours = None if hard else Fraction(period.minutes * 7, HOUR * self.days)
            if total := self._gap(period, kind, hours):
                yield total

    def steps(self) -> Iterator[Total]:
        """Where demand rises, a shift type that starts then is in use, or the cover is off by as
        much. Where it falls, one that ends then. This says much about the number of types."""
        timed = [(code, times) for code, times in enumerate(self._spec.times) if times]
        for before, after in pairwise([self._periods[-1], *self._periods]):
            step = abs(after.needed - before.needed)
            rises = after.needed > before.needed
            high, low = (after, before) if rises else (before, after)
            codes = [c for c, t in timed if (t.start if rises else t.end % DAY) == after.start]
            gaps = (
                self._gap(high, MeasureKind.SHORTAGE, _ONE),
                self._gap(low, MeasureKind.EXCESS, _ONE),
            )
            shares = [Share(gap) for gap in gaps if gap]
            shares += [Share(self._unused(code, range(7), -step * _ONE)) for code in codes]
            if step and (total := totalled(shares, step * (1 - len(codes)), None, None)):
                yield total

    def shifts(self) -> list[Share]:
        return [share for day in range(7) for share in self._on(day, self._spec.work)]

    def shift_types(self) -> Iterator[Share]:
        """Each type counts 1, less 1 if nobody works it."""
        for code in sorted(self._spec.work):
            yield Share(replace(IMPOSSIBLE, price=_ONE))
            yield Share(self._unused(code, range(7), -_ONE))

    def variation(self) -> Iterator[Share]:
        for code in sorted(self._spec.work):
            for weekday in range(FRIDAY):
                day = weekday - self._spec.week_start
                pair = self._unused(code, [day], _ONE), self._unused(code, [day + 1], -_ONE)
                if differs := totalled([*map(Share, pair)], 0, 0, _ONE):
                    yield Share(differs)

    def duties(self, rule: Duties, weight: Fraction | None) -> Iterator[Total]:
        """The shifts, less those due for their hours. A part of a shift is missed as a whole."""
        by_paid: dict[int, DaySet] = {}
        for code, times in enumerate(self._spec.times):
            if times:
                by_paid[times.paid] = by_paid.get(times.paid, frozenset()) | {code}
        for side, duties in ((-1, rule.bound.low), (1, rule.bound.high)):
            if duties is None:
                continue
            due = duties / rule.weekly_minutes
            shares = [
                share
                for paid, shifts in by_paid.items()
                for day in range(7)
                for share in self._on(day, shifts, side * (1 - due * paid))
            ]
            if (total := totalled(shares, None, None, _ONE)) and (grain := total.price):
                parts = tuple(p._replace(weight=p.weight * grain.numerator) for p in total.parts)
                yield Total(parts=parts, high=0, per=grain.denominator, price=weight)

    def same_each_week(self) -> Iterator[Total]:
        for day in range(7, self._repeat):
            for code in sorted(self._spec.work):
                both = self._on(day, frozenset({code})) + self._on(
                    day - 7, frozenset({code}), -_ONE
                )
                if total := totalled(both, 0, 0, None):
                    yield total

    def _gap(self, period: _Period, kind: MeasureKind, price: Fraction | None) -> Total | None:
        present = self._on(period.day, self._covering(period.start))
        present += self._on(period.day - 1, self._covering(period.start + DAY))
        if kind is MeasureKind.SHORTAGE:
            return totalled(present, period.needed, None, price)
        return totalled(present, None, period.needed, price)

    def _on(self, day: int, codes: DaySet, worth: Fraction = _ONE) -> list[Share]:
        return [s for team in self._teams for s in team.shares(team.present(day, codes), 0, worth)]

    def _unused(self, code: int, days: Sequence[int], price: Fraction) -> Total:
        people = [share for day in days for share in self._on(day, frozenset({code}))]
        parts = total.parts if (total := totalled(people, None, None, _ONE)) else ()
        return Total(parts=parts, low=1, price=price)

    def _covering(self, minute: int) -> DaySet:
        """The shifts that are under way so long after midnight of the day on which they start."""
        timed = ((code, times) for code, times in enumerate(self._spec.times) if times)
        return frozenset(c for c, t in timed if t.start <= minute < t.end and not t.standby)

    def _periods_of(self, day: int) -> Iterator[_Period]:
        slot = self._curve.slot
        demand = self._curve.demand[self._spec.weekday(day) * DAY // slot :][: DAY // slot]
        edges = {
            edge % DAY for times in self._spec.times if times for edge in (times.start, times.end)
        }
        edges |= {at * slot for at in range(1, len(demand)) if demand[at] != demand[at - 1]}
        for start, end in pairwise(sorted({0, DAY, *edges})):
            yield _Period(day, start, end - start, demand[start // slot])
