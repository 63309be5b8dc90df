"""Settle which demand holds on each day."""

from collections.abc import Sequence

from shiftlang.diagnostics import Related
from shiftlang.files import fold
from shiftlang.language.resolve.needs import Need
from shiftlang.language.resolve.problems import Problems
from shiftlang.language.syntax.phrases import quoted
from shiftlang.model.clock import weekdays_text
from shiftlang.model.rules import Demand

Subject = tuple[str, bool, frozenset[str]]


def demand_rules(needs: Sequence[Need], problems: Problems) -> list[tuple[Need, Demand]]:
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
