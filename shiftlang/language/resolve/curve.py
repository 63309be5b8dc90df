"""Lay the rows of demand by the clock into one curve for the week."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shiftlang.diagnostics import input_error
from shiftlang.language.resolve import calls
from shiftlang.language.resolve.design import on_grid
from shiftlang.language.resolve.needs import Need
from shiftlang.language.resolve.problems import Problems, clash
from shiftlang.model.calls import Forecast, Load, Service
from shiftlang.model.clock import DAY, HOUR, WEEK, WEEKDAYS, clock_text, period_length
from shiftlang.model.design import Curve


class _Value(NamedTuple):
    """What a row asks from one weekday. `start` counts from Monday 00:00."""

    need: Need
    start: int
    minutes: int
    people: int
    load: Load | None


def curve(
    needs: Sequence[Need], slot: int | None, service: Service | None, problems: Problems
) -> tuple[Curve, Forecast | None]:
    """With no `slot`, the grid is the longest part of an hour that fits every row."""
    grid = slot or math.gcd(HOUR, *(edge for need in needs for edge in need.period or ()))
    plain: dict[int, _Value] = {}
    replacing: dict[int, _Value] = {}
    for need in needs:
        with problems.guard("demand"):
            for value in _values(need, grid, service):
                _lay(value, grid, replacing if need.replaces else plain)
    laid = plain | replacing
    demand = tuple(laid[at].people if at in laid else 0 for at in range(0, WEEK, grid))
    loads = dict.fromkeys(value.load for value in laid.values() if value.load)
    forecast = Forecast(service, tuple(loads)) if service else None
    return Curve(grid, demand, needs[0].entry.span), forecast


def _values(need: Need, slot: int, service: Service | None) -> Iterator[_Value]:
    assert need.period is not None
    if need.soft:
        hint = "remove `prefer`, and weigh `minimize shortage` against `minimize excess`"
        raise input_error("Demand by the clock is a target already.", need.entry.span, hint)
    on_grid(need.period, slot, need.span)
    minutes = period_length(*need.period)
    for day, bound in enumerate(need.bounds):
        if bound is None:
            continue
        if bound.low is None or bound.low != bound.high:
            hint = "give one number; `shortage` and `excess` say how far cover may stray"
            raise input_error("Demand by the clock cannot be a range.", need.span, hint)
        start = (day * DAY + need.period[0]) % WEEK
        if service:
            weekday, time = divmod(start, DAY)
            load = calls.load(service, weekday, time, minutes, bound.low, need.span)
            yield _Value(need, start, minutes, load.agents, load)
        else:
            yield _Value(need, start, minutes, int(bound.low), None)


def _lay(value: _Value, slot: int, layer: dict[int, _Value]) -> None:
    for minute in range(value.start, value.start + value.minutes, slot):
        at = minute % WEEK
        first = layer.setdefault(at, value).need
        if first is not value.need:
            message = f"Two rows of demand overlap on {WEEKDAYS[at // DAY]} at {clock_text(at)}."
            hint = "split them so that each time is listed once"
            raise clash(message, value.need.span, hint, first.span, "the other row")
