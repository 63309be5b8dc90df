"""The people present at each time of day, beside demand by the clock and its calls."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby, pairwise
from math import gcd, lcm
from typing import NamedTuple

from shiftlang.judge.demand import people_on, staffing_days
from shiftlang.judge.figures import Better, Figure
from shiftlang.judge.tables import Entry, ReportTable
from shiftlang.judge.walk import Miss, WorkedCycle
from shiftlang.judge.words import day_name, limit_missed, missed_by, percent_text, rounded_outside
from shiftlang.model.calls import Forecast
from shiftlang.model.clock import (
    DAY,
    HOUR,
    MINUTE,
    WEEKDAYS,
    clock_text,
    end_text,
    number_text,
    period_text,
)
from shiftlang.model.measures import COVER_MEASURES, MeasureKind
from shiftlang.model.rules import Bounded, DaySet, Objective, Rule
from shiftlang.model.shift import Times
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted

COVER_TITLE = "Cover against demand"
SHORTAGE, EXCESS = COVER_MEASURES
MOST_DAYS_CHARTED = 56


class Stretch(NamedTuple):
    """Minutes of a day in which neither demand nor cover changes."""

    start: int
    end: int
    needed: int
    present: int

    @property
    def met(self) -> int:
        return min(self.needed, self.present)

    def gap(self, kind: MeasureKind) -> int:
        """The people short, or those in excess."""
        return max(0, (self.needed - self.present) * (1 if kind is SHORTAGE else -1))

    @property
    def times(self) -> tuple[str, str]:
        return clock_text(self.start), end_text(self.end)


class ClockDay(NamedTuple):
    """`number` counts from the first day. Times of which nothing is known have no stretch."""

    number: int
    name: str
    stretches: tuple[Stretch, ...]

    def hours(self, kind: MeasureKind) -> Fraction:
        return Fraction(sum(s.gap(kind) * (s.end - s.start) for s in self.stretches), HOUR)

    @property
    def peak(self) -> int:
        return max((max(each.needed, each.present) for each in self.stretches), default=0)

    def at_worst(self, step: int) -> Iterator[Stretch]:
        """The day in even steps, each at its worst. Any shortage is worse than any excess."""
        for start in range(0, DAY, step):
            inside = (s for s in self.stretches if s.start < start + step and s.end > start)
            worst = max(inside, key=_badness, default=Stretch(0, 0, 0, 0))
            yield worst._replace(start=start, end=start + step)


def _badness(stretch: Stretch) -> tuple[int, int, int]:
    return stretch.gap(SHORTAGE), stretch.gap(EXCESS), stretch.present


@dataclass(frozen=True)
class ClockCover:
    """A design's week, a rota's days until its cycles and the week line up, or a plan's dates."""

    days: tuple[ClockDay, ...]

    def hours(self, kind: MeasureKind) -> Fraction:
        """The worker-hours of shortage or of excess in a mean week."""
        return Fraction(7 * sum(day.hours(kind) for day in self.days), len(self.days))

    @cached_property
    def grain(self) -> int:
        """The longest part of an hour within which nothing changes, in minutes."""
        return gcd(HOUR, *(each.start for day in self.days for each in day.stretches))

    def remark(self, most_days: int = MOST_DAYS_CHARTED) -> str:
        """What to say under a chart that has room for so many days."""
        if len(self.days) <= most_days:
            return ""
        return f"The first {most_days} of {len(self.days):,} days. The figures count them all."

    @cached_property
    def figures(self) -> tuple[Figure, ...]:
        return tuple(
            Figure(f"{kind}_hours", kind.title(), self.hours(kind), Better.LESS, "h")
            for kind in COVER_MEASURES
        )

    @property
    def table(self) -> ReportTable:
        rows: tuple[tuple[Entry, ...], ...] = tuple(
            (day.name, *each.times, each.needed, each.present, *map(each.gap, COVER_MEASURES))
            for day in self.days
            for each in day.stretches
        )
        header = ("Day", "From", "To", "Demand", "Cover", "Shortage", "Excess")
        return ReportTable(COVER_TITLE, header, rows)

    def value(self, rule: Rule) -> Fraction:
        """An objective's measure, or the hours by which a soft bound is missed."""
        assert isinstance(rule, Bounded | Objective)
        hours = self.hours(rule.measure.kind)
        return hours if isinstance(rule, Objective) else rule.bound.miss(hours)

    def misses(self, rule: Rule) -> Iterator[tuple[Stretch | None, Miss]]:
        """Where a hard rule allows no gap at all, each gap is a miss of its own, with its day."""
        assert isinstance(rule, Bounded)
        kind, bound = rule.measure.kind, rule.bound
        if bound.high != 0:
            if amount := bound.miss(value := self.hours(kind)):
                found = f"{number_text(rounded_outside(value, bound))}h a week"
                message = f"{kind.title()} comes to {found}; {limit_missed(bound, value, 'h')}."
                yield None, Miss(amount, message, (), by=missed_by(bound, value, "h"))
            return
        for day in self.days:
            for each in filter(lambda stretch: stretch.gap(kind), day.stretches):
                present = counted(each.present, "person is", "people are")
                message = f"{present} at work {'-'.join(each.times)}; the demand is {each.needed}."
                by = f"{each.gap(kind)} too {'few' if kind is SHORTAGE else 'many'}"
                yield each, Miss(each.gap(kind), message, (day.number,), by=by)


def measures_cover(rule: Rule) -> bool:
    return isinstance(rule, Bounded | Objective) and rule.measure.kind in COVER_MEASURES


def rota_cover(spec: Spec, cycles: Sequence[WorkedCycle]) -> ClockCover:
    """A rota's cover against the spec's curve. Where all weeks are alike, one stands for all."""
    days = lcm(7, staffing_days(cycles))
    on_duty = {code: people_on(cycles, frozenset({code}), days) for code in covering(spec)}
    if all(people[7:] == people[:-7] for people in on_duty.values()):
        days = 7
    found = []
    for day in range(days):
        before, today = ({c: people[d] for c, people in on_duty.items()} for d in (day - 1, day))
        name = day_name(days, day, spec.week_start)
        found.append(ClockDay(day, name, day_cover(spec, spec.weekday(day), before, today)))
    return ClockCover(tuple(found))


def covering(spec: Spec) -> dict[int, Times]:
    """By code, the times of each shift but those of standby."""
    return {code: times for code, times in enumerate(spec.times) if times and not times.standby}


def under_way(spec: Spec, minute: int) -> DaySet:
    """The shifts that give cover so long after midnight of the day on which they start."""
    return frozenset(code for code, t in covering(spec).items() if t.start <= minute < t.end)


def day_cover(
    spec: Spec, weekday: int, before: Mapping[int, int], today: Mapping[int, int]
) -> tuple[Stretch, ...]:
    """`today` has the people who start each shift on this day, and `before` on the day before."""
    assert spec.curve is not None
    slot, demand = spec.curve.slot, spec.curve.demand
    changes: Counter[int] = Counter()
    for code, times in covering(spec).items():
        for people, midnight in ((before[code], DAY), (today[code], 0)):
            changes[max(0, times.start - midnight)] += people
            changes[max(0, times.end - midnight)] -= people
    edges = sorted(edge for edge in {*range(0, DAY + 1, slot), *changes} if edge <= DAY)
    pieces, present = [], 0
    for start, end in pairwise(edges):
        present += changes[start]
        pieces.append(Stretch(start, end, demand[(weekday * DAY + start) // slot], present))
    return joined_up(pieces)


def joined_up(pieces: Iterable[Stretch]) -> tuple[Stretch, ...]:
    runs = (list(run) for _, run in groupby(pieces, lambda each: (each.needed, each.present)))
    return tuple(run[0]._replace(end=run[-1].end) for run in runs)


def agents_table(forecast: Forecast) -> ReportTable:
    service = forecast.service
    rows: dict[str, list[Entry]] = {}
    for load in sorted(forecast.loads, key=lambda each: (each.start, -each.minutes)):
        row = rows.setdefault(period_text(load.start, load.start + load.minutes), ["-"] * 7)
        both = f"{load.agents} ({load.on_calls})"
        row[load.weekday] = both if load.agents > load.on_calls else load.agents
    note = (
        f"By Erlang C, the least who answer {percent_text(service.share)} of calls within "
        f"{_time_text(service.within)}, at {_time_text(service.handling)} a call."
    )
    if service.shrinkage:
        note += f" In brackets: before {percent_text(service.shrinkage)} shrinkage."
    table = tuple((period, *agents) for period, agents in rows.items())
    return ReportTable("Agents needed", ("Period", *WEEKDAYS), table, note)


def _time_text(seconds: Fraction) -> str:
    minutes, rest = divmod(seconds, MINUTE)
    return f"{minutes}min" * bool(minutes) + f"{number_text(rest)}s" * bool(rest or not minutes)
