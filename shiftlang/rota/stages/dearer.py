"""Starts from the guide that cost more than a given rota, cheapest first."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from shiftlang.engine.budget import Budget
from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import Cells, Tally

_ARCS = 16_000
_NODES = 200


def dearer_starts(problem: Problem, costs: Sequence[float], budget: Budget) -> Iterator[Cells]:
    """One for each cost in turn. There are none unless each level is a single plain sum."""
    sums = _plain_sums(problem)
    while sums and (step := _next_dearer(problem, sums, costs, budget)):
        cells, costs = step
        yield cells


def _plain_sums(problem: Problem) -> list[tuple[Tally, int]]:
    sums = []
    for goal in sorted(problem.goals, key=lambda goal: -goal.priority):
        match goal.views:
            case [[Tally(pooled=True, unbounded=True) as tally]] if tally.price:
                sums.append((replace(tally, price=None), problem.whole_price(goal, tally)))
    return sums if len(sums) == len(problem.goals) == len(problem.scales) else []


def _next_dearer(
    problem: Problem, sums: list[tuple[Tally, int]], costs: Sequence[float], budget: Budget
) -> tuple[Cells, Sequence[float]] | None:
    from shiftlang.rota.guide.advice import Guide

    values = [int(cost) // price for cost, (_, price) in zip(costs, sums, strict=True)]
    same = [replace(tally, low=n, high=n) for n, (tally, _) in zip(values, sums, strict=True)]
    for level, (tally, price) in reversed(list(enumerate(sums))):
        value = values[level]
        worse = replace(tally, low=value + 1) if price > 0 else replace(tally, high=value - 1)
        narrowed = problem.requiring([*same[:level], worse], problem.goals[0].span)
        advice = Guide(_ARCS, _NODES, budget).advise(narrowed)
        if advice.starts and advice.complete:
            return advice.starts[-1], advice.bounds
    return None
