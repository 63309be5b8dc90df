"""Among the best rotas, the one that changes the fewest cells of an earlier rota."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, islice, repeat

from shiftlang.diagnostics import Span
from shiftlang.engine.best import Best
from shiftlang.engine.budget import Budget
from shiftlang.model.rules import OFF
from shiftlang.model.spec import OFF_NAME, Rota, Spec
from shiftlang.rota.problem import Goal, Problem
from shiftlang.rota.search import CLINGO, search
from shiftlang.rota.tally import Cells, Tally, Term

# The earlier rota's kind in each cell, or None where it has no such cell or shift.
_Old = Sequence[int | None]


def changed_cells(earlier: Rota, rota: Rota) -> frozenset[tuple[int, int]]:
    """Rows that the earlier rota does not have are all new."""
    cells = ((r, d, name) for r, row in enumerate(rota.rows) for d, name in enumerate(row))
    old = _laid_over(earlier, rota)
    return frozenset((r, d) for (r, d, name), was in zip(cells, old, strict=True) if name != was)


def search_near(
    spec: Spec, problem: Problem, earlier: Rota, budget: Budget, first: Best[Cells] | None
) -> tuple[Best[Cells], bool]:
    """The best on the problem's own levels, and whether no such rota changes fewer cells.

    `first` is a search that paid no heed to the earlier rota. The clock may have ended it, so its
    bounds are used, but its rota only if this search does not finish either.
    """
    codes = {OFF_NAME: OFF} | {shift.name: code for code, shift in enumerate(spec.shifts, 1)}
    old = [codes.get(name or "") for name in _laid_over(earlier, spec.rota([OFF] * problem.days))]
    levels = len(problem.scales)
    near = problem.with_goals([*problem.goals, *_changes(problem, old, Span(spec.source))])
    whole = tuple(kind for kind in old if kind is not None)
    starts = [whole] if len(whole) == problem.days else []
    second = search(near, budget, starts=starts, known=first, turn=partial(_turned, old, problem))
    best = Best[Cells](problem.scales, problem.least_costs())
    best.prove(second.bounds[: levels or second.impossible] or [0], second.proved_by or CLINGO)
    for found in filter(None, (second.found, first.found if first else None)):
        best.offer(replace(found, costs=found.costs[:levels]))
    return best, second.closed


def _laid_over(earlier: Rota, rota: Rota) -> Iterator[str | None]:
    """For each cell of the rota, the earlier one's at that place of the same staff."""
    for old, new in zip(earlier.by_staff, rota.by_staff, strict=True):
        yield from islice(chain(*old, repeat(None)), sum(map(len, new)))


def _changes(problem: Problem, old: _Old, span: Span) -> Iterator[Goal]:
    every, priority = frozenset(range(problem.kinds)), min(problem.scales, default=1) - 1
    yield Goal(((),), priority, span, ())
    for cycle, rotation in enumerate(problem.rotations):
        pins = tuple(
            Tally(
                terms=(Term((every - {kind},)),),
                first=day,
                step=rotation.days,
                pooled=True,
                price=Fraction(1),
            )
            for day, kind in enumerate(old[problem.starts[cycle] : problem.starts[cycle + 1]])
            if kind is not None
        )
        yield Goal((pins,), priority, span, (cycle,), "cells that change")


def _turned(old: _Old, problem: Problem, cells: Cells) -> Cells:
    """Each cycle begun at the row from which it matches best. Days are bits, to compare at once."""

    def bits(days: _Old, kind: int) -> int:
        return int("".join("01"[day == kind] for day in reversed(days)) or "0", 2)

    turned: list[int] = []
    for cycle, rotation in enumerate(problem.rotations):
        own, before = problem.cycle_of(cells, cycle), old[len(turned) :][: rotation.days]
        masks = [(bits(own * 2, kind), bits(before, kind)) for kind in set(own)]
        matches = {
            turn: sum((new >> turn & was).bit_count() for new, was in masks)
            for turn in range(0, rotation.days, rotation.staffing_days)
        }
        at = max(matches, key=matches.__getitem__)
        turned += own[at:] + own[:at]
    return tuple(turned)
