"""Settle which demand holds on each day."""

from collections.abc import Sequence

from shiftlang.diagnostics import Related, input_error
from shiftlang.files import fold
from shiftlang.language.resolve import values
from shiftlang.language.resolve.design import on_grid
from shiftlang.language.resolve.needs import Need
from shiftlang.language.resolve.problems import Problems, clash
from shiftlang.language.syntax.phrases import quoted
from shiftlang.model.clock import DAY, WEEK, WEEKDAYS, clock_text, weekdays_text
from shiftlang.model.rules import Demand

Subject = tuple[str, bool, frozenset[str]]


def settled(needs: Sequence[Need], problems: Problems) -> list[tuple[Need, Demand]]:
    """A rule for each need on shifts, without the days on which a line with `on` replaces it."""
    holders: dict[tuple[Subject, bool, int], Need] = {}
    for need in needs:
        days = [day for day, bound in enumerate(need.bounds) if bound]
        firsts = {d: holders.setdefault((subject(need), need.replaces, d), need) for d in days}
        if twice := {day: first for day, first in firsts.items() if first is not need}:
            when = weekdays_text(twice)
            problems.damage("demand")
            problems.add(
                f"The demand for {quoted(need.label)} on {when} is given twice.",
                need.span,
                "demand does not add up; keep one value, and put exceptions on a line with `on`",
                Related(next(iter(twice.values())).span, "first given here"),
            )
    rules = []
    for need in needs:
        assert need.day is not None
        bounds = tuple(
            bound if holders.get((subject(need), True, day), need) is need else None
            for day, bound in enumerate(need.bounds)
        )
        if any(bounds):
            rule = Demand(
                span=need.span,
                soft=need.soft,
                label=need.label,
                day=need.day,
                bounds=bounds,
                staffs=need.staffs,
            )
            rules.append((need, rule))
    return rules


def subject(demand: Need | Demand) -> Subject:
    """Two lines with the same subject are about the same thing, so one may replace the other."""
    return "off" if demand.label == "-" else fold(demand.label), demand.soft is None, demand.staffs


def curve(needs: Sequence[Need], slot: int, problems: Problems) -> tuple[int, ...]:
    """The workers that a design needs in each slot of the week."""
    plain: dict[int, tuple[int, Need]] = {}
    replacing: dict[int, tuple[int, Need]] = {}
    for need in needs:
        with problems.guard("demand"):
            _lay(need, slot, replacing if need.replaces else plain)
    workers = {at: count for at, (count, _) in (plain | replacing).items()}
    return tuple(workers.get(at, 0) for at in range(0, WEEK, slot))


def _lay(need: Need, slot: int, layer: dict[int, tuple[int, Need]]) -> None:
    assert need.period is not None
    if need.soft:
        hint = "remove `prefer`, and weigh `minimize shortage` against `minimize excess`"
        raise input_error("A design's demand is a target already.", need.entry.span, hint)
    on_grid(need.period, slot, need.span)
    for day, bound in enumerate(need.bounds):
        if bound is None:
            continue
        if bound.low is None or bound.low != bound.high:
            hint = "give one number; `shortage` and `excess` say how far cover may stray"
            raise input_error("A design's demand cannot be a range.", need.span, hint)
        start = day * DAY + need.period[0]
        for minute in range(start, start + values.period_length(*need.period), slot):
            at = minute % WEEK
            first = layer.setdefault(at, (int(bound.low), need))[1]
            if first is not need:
                message = (
                    f"Two rows of demand overlap on {WEEKDAYS[at // DAY]} at {clock_text(at)}."
                )
                hint = "split them so that each time is listed once"
                raise clash(message, need.span, hint, first.span, "the other row")
