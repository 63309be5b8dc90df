"""What counts the people of several cycles together: demand, relief, `crews` and `cost`."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import assert_never

from shiftlang.model.clock import DAY, HOUR
from shiftlang.model.pay import Extra, HourlyPay, Overtime, Pay, ShiftPay, WeeklyPay
from shiftlang.model.rotation import Rotation
from shiftlang.model.rules import Bound, DaySet, Demand, Relief
from shiftlang.model.shift import Times
from shiftlang.rota.lowering.draft import Draft, Share, finished
from shiftlang.rota.lowering.frame import Frame
from shiftlang.rota.lowering.measures import paid_hours
from shiftlang.rota.lowering.weekdays import kinds_on, on_cells
from shiftlang.rota.tally import Term, weeks_in


@dataclass(frozen=True)
class Team:
    """A staff's cycles, which are alike: one, or on fixed rows one for each crew."""

    frame: Frame
    rotation: Rotation
    cycles: tuple[int, ...]

    @property
    def mondays(self) -> Counter[int]:
        """The crews, by the day of the cycle's first week that they work on a Monday."""
        week = 7 if self.rotation.days % 7 == 0 else 1
        return Counter((at - self.frame.spec.week_start) % week for at in self.rotation.offsets)

    def present(self, day: int, codes: DaySet) -> Draft:
        """The people of one cycle who are on such a day, so many days after the start."""
        spec, step = self.frame.spec, self.rotation.staffing_days
        kinds, size = kinds_on(spec, codes, spec.weekday(day)), self.frame.staff.crews.size
        crews = Counter(offset for offset in self.rotation.offsets if offset < step)
        terms = tuple(Term((kinds,), offset, n * size) for offset, n in crews.items())
        return Draft(terms, first=day % step, step=step, pooled=True)

    def shares(self, draft: Draft, monday: int = 0, worth: Fraction = Fraction(1)) -> list[Share]:
        tally = finished(draft, self.rotation.days, monday, worth)
        return [Share(tally, self.cycles, self.rotation.days)] if tally else []

    def mean_week(self, draft: Draft) -> list[Share]:
        """What a weekly draft comes to for all the people in a mean week."""
        (on_week,) = on_cells(self.frame.spec, draft, by_weekday=True)
        weeks, size = weeks_in(self.rotation.days), self.frame.staff.crews.size
        return [
            share
            for monday, crews in sorted(self.mondays.items())
            for share in self.shares(on_week, monday, Fraction(crews * size, weeks))
        ]


def demand_days(rule: Demand, teams: Sequence[Team], *, by_weekday: bool) -> range:
    """The days until the staffing and the demand repeat."""
    weekly = by_weekday or len(set(rule.bounds)) > 1 or not teams
    return range(math.lcm(7 if weekly else 1, *(team.rotation.staffing_days for team in teams)))


def bounded(draft: Draft, bound: Bound) -> Draft:
    return replace(draft, low=bound.low or 0, high=bound.high)


def relief_shares(team: Team, rule: Relief) -> list[Share]:
    """The paid time of relief shifts, less the absent share of all paid time."""
    frame = team.frame

    def surplus(code: int, _: int) -> Fraction:
        return frame.times(code).paid * ((code in rule.shifts) - frame.staff.absent_share)

    return team.mean_week(_each_day(frame.spec.work, surplus))


def cost_shares(team: Team) -> Iterator[Share]:
    frame, lines = team.frame, team.frame.staff.pay
    earned = _each_day(frame.spec.any_day, lambda *day: sum(_earns(frame, p, *day) for p in lines))
    yield from team.mean_week(earned)
    for pay in lines:
        if isinstance(pay, Overtime):
            first, rate = frame.spec.week_start, pay.amount * frame.staff.hourly_rate / HOUR
            week = paid_hours(frame).within(7)
            yield from team.mean_week(
                Draft(week, high=pay.weekly_minutes, first=first, weekly=True, unit=rate)
            )


def _each_day(codes: DaySet, worth: Callable[[int, int], Fraction | int]) -> Draft:
    """The sum over all days of `worth`, which gets a day's code and its weekday."""
    days: dict[tuple[int, Fraction], DaySet] = {}
    for weekday in range(7):
        for code in sorted(codes):
            key = weekday, Fraction(worth(code, weekday))
            days[key] = days.get(key, frozenset()) | {code}
    parts = math.lcm(*(amount.denominator for _, amount in days))
    terms = (Term((day,), weekday, int(amount * parts)) for (weekday, amount), day in days.items())
    return Draft(tuple(terms), weekly=True, pooled=True, unit=Fraction(1, parts))


def _earns(frame: Frame, pay: Pay, code: int, weekday: int) -> Fraction | int:
    """What one line of pay gives for one day. Overtime depends on the whole week instead."""
    times = frame.spec.times[code]
    match pay:
        case WeeklyPay():
            return pay.amount * (weekday == 0)
        case ShiftPay():
            return pay.amount * (code in pay.shifts)
        case HourlyPay():
            return pay.amount * times.paid / HOUR if times else 0
        case Extra():
            minutes = _minutes_in(pay, times, weekday) if times else 0
            return pay.amount * frame.staff.hourly_rate * minutes / HOUR
        case Overtime():
            return 0
    assert_never(pay)


def _minutes_in(extra: Extra, times: Times, weekday: int) -> int:
    """A shift meets its own day and the next, and the periods that begin from the day before."""
    minutes = 0
    for day in (day for day in (0, 1) if (weekday + day) % 7 in extra.weekdays):
        for opens in ((day - 1) * DAY + extra.start, day * DAY + extra.start):
            first = max(times.start, opens, day * DAY)
            last = min(times.start + times.paid_on_clock, opens + extra.minutes, (day + 1) * DAY)
            minutes += max(last - first, 0)
    return minutes
