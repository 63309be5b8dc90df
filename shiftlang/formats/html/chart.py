"""The shapes of a day's chart of cover against demand, as SVG paths."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, groupby
from operator import attrgetter

from shiftlang.judge.curve import EXCESS, MOST_DAYS_CHARTED, SHORTAGE, ClockCover, ClockDay, Stretch
from shiftlang.model.clock import DAY

WIDTH, HEIGHT = 336, 84
_MOST_LINES = 4

_Level = Callable[[Stretch], int]


@dataclass(frozen=True)
class Chart:
    """`levels` are the grid lines, as workers and height. Heights count down from the top."""

    day: str
    levels: tuple[tuple[int, float], ...]
    demand: str
    cover: str
    shortage: str
    excess: str
    shortage_hours: Fraction
    excess_hours: Fraction


def charts(clock: ClockCover) -> list[Chart]:
    """One for each day, all to one scale."""
    days = clock.days[:MOST_DAYS_CHARTED]
    peak = max(1, *(day.peak for day in days))
    steps = (first * 10**power for power in count() for first in (1, 2, 5))
    step = next(step for step in steps if peak <= step * _MOST_LINES)
    return [_chart(day, step, -(-peak // step) * step) for day in days]


def _chart(day: ClockDay, step: int, top: int) -> Chart:
    def height(workers: int) -> float:
        return round(HEIGHT * (1 - workers / top), 1)

    def outline(level: _Level, *, backwards: bool = False) -> str:
        corners = []
        for workers, run in groupby(day.stretches, level):
            stretches = list(run)
            edges = stretches[0].start, stretches[-1].end
            corners += [f"{edge * WIDTH / DAY:.1f},{height(workers)}" for edge in edges]
        return " ".join(corners[:: -1 if backwards else 1])

    def between(upper: _Level, lower: _Level) -> str:
        return f"M{outline(upper)} {outline(lower, backwards=True)}Z"

    needed, present, met = map(attrgetter, ("needed", "present", "met"))
    return Chart(
        day.name,
        tuple((workers, height(workers)) for workers in range(0, top + 1, step)),
        f"M{outline(needed)}",
        between(met, lambda _: 0),
        between(needed, met),
        between(present, met),
        day.hours(SHORTAGE),
        day.hours(EXCESS),
    )
