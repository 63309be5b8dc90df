"""The shapes of a day's chart of cover against demand, as SVG paths."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, groupby

from shiftlang.model.clock import WEEKDAYS

WIDTH, HEIGHT = 336, 84
_MOST_LINES = 4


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


def charts(demand: Sequence[int], cover: Sequence[int]) -> list[Chart]:
    """One for each weekday, all to one scale."""
    peak, slots = max(1, *demand, *cover), len(demand) // 7
    steps = (first * 10**power for power in count() for first in (1, 2, 5))
    step = next(step for step in steps if peak <= step * _MOST_LINES)
    top: int = -(-peak // step) * step

    def height(workers: int) -> float:
        return round(HEIGHT * (1 - workers / top), 1)

    def outline(heights: Sequence[int], *, backwards: bool = False) -> str:
        corners, at = [], 0
        for workers, run in groupby(heights):
            end = at + len(list(run))
            corners += [f"{edge * WIDTH / slots:.1f},{height(workers)}" for edge in (at, end)]
            at = end
        return " ".join(corners[:: -1 if backwards else 1])

    def between(upper: Sequence[int], lower: Sequence[int]) -> str:
        return f"M{outline(upper)} {outline(lower, backwards=True)}Z"

    def chart(day: int) -> Chart:
        needed, present = (curve[day * slots : (day + 1) * slots] for curve in (demand, cover))
        met = list(map(min, needed, present))
        return Chart(
            WEEKDAYS[day],
            tuple((workers, height(workers)) for workers in range(0, top + 1, step)),
            f"M{outline(needed)}",
            between(met, [0] * slots),
            between(needed, met),
            between(present, met),
            Fraction((sum(needed) - sum(met)) * 24, slots),
            Fraction((sum(present) - sum(met)) * 24, slots),
        )

    return [chart(day) for day in range(7)]
