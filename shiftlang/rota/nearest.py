"""Among the best rotas, the one that changes the fewest cells of an earlier rota."""

import math
from collections.abc import Sequence
from fractions import Fraction

from shiftlang.diagnostics import Span
from shiftlang.engine.budget import Budget
from shiftlang.model.rules import OFF
from shiftlang.model.spec import OFF_NAME, Rota, Spec
from shiftlang.rota.problem import Cells, Goal, Problem, Tally, Term
from shiftlang.rota.search import search
from shiftlang.rota.standing import Found, Standing


def changed_cells(earlier: Rota, rota: Rota) -> frozenset[tuple[int, int]]:
    """Rows that the earlier rota does not have are all new."""
    old = {(r, d): name for r, row in enumerate(earlier.rows) for d, name in enumerate(row)}
    cells = ((r, d, name) for r, row in enumerate(rota.rows) for d, name in enumerate(row))
    return frozenset((r, d) for r, d, name in cells if old.get((r, d)) != name)


def search_near(
    spec: Spec, problem: Problem, earlier: Rota, budget: Budget, starts: list[Cells]
) -> tuple[Standing, bool]:
    """The standing on the problem's own levels, and whether no such rota changes fewer cells."""
    codes = {OFF_NAME: OFF} | {shift.name: code for code, shift in enumerate(spec.shifts, 1)}
    old = [codes.get(name) for row in earlier.rows for name in row][: problem.cycle]
    first = search(problem, budget.share(0.6), starts=[*_as_start(old, problem), *starts])
    if first.closed and (first.best is None or list(first.best.cells) == old):
        return first, True

    levels = len(problem.scales)
    near = problem.with_goals([*problem.goals, _changes(problem, old, Span(spec.source))])
    known = Standing(None, (*first.bounds[:levels], -math.inf), first.bounded_by)
    starts = (
        [first.best.cells, _turned_to_match(first.best.cells, old, problem)] if first.best else []
    )
    second = search(near, budget, starts=starts, known=known)
    standing = first.with_bounds(second.bounds[:levels] or (first.bounds[0],), second.bounded_by)
    if second.best is None:
        return (second, True) if second.closed else (first, False)
    found = Found(second.best.cells, second.best.costs[:levels] or (0,), second.best.by)
    return Standing(found, standing.bounds, standing.bounded_by), second.closed


def _as_start(old: list[int | None], problem: Problem) -> list[Cells]:
    cells = tuple(kind for kind in old if kind is not None)
    return [cells] if len(cells) == problem.cycle else []


def _changes(problem: Problem, old: list[int | None], span: Span) -> Goal:
    every = frozenset(range(problem.kinds))
    pins = tuple(
        Tally(
            terms=(Term((every - {kind},)),),
            first=day,
            step=problem.cycle,
            pooled=True,
            price=Fraction(1),
        )
        for day, kind in enumerate(old)
        if kind is not None and problem.kinds > 1
    )
    return Goal((pins,), min(problem.scales, default=1) - 1, span, "cells that change")


def _turned_to_match(cells: Cells, old: list[int | None], problem: Problem) -> Cells:
    """Days are bits, one number for each kind, so that each turn is compared at once."""

    def bits(days: Sequence[int | None], kind: int) -> int:
        return int("".join("01"[day == kind] for day in reversed(days)) or "0", 2)

    masks = [(bits(cells * 2, kind), bits(old, kind)) for kind in set(cells)]
    at = max(
        range(0, problem.cycle, problem.stagger),
        key=lambda turn: sum((new >> turn & before).bit_count() for new, before in masks),
    )
    return cells[at:] + cells[:at]
