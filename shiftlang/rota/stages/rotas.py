"""Whole rotas, best first, and how many there are. Turns of one cycle by whole rows count once."""

from collections.abc import Iterator
from contextlib import suppress

from shiftlang.engine.asp import Solver
from shiftlang.engine.budget import OutOfTime
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.program import program
from shiftlang.rota.solve import passed
from shiftlang.rota.stages.census import Census
from shiftlang.rota.stages.choices import RotaChoice
from shiftlang.rota.stages.inquiry import Inquiry
from shiftlang.rota.stages.ranking import Ranking, first_rota
from shiftlang.rota.stages.runs import TooMany
from shiftlang.rota.stages.sameness import SameCycle
from shiftlang.rota.stages.shape import hard_only
from shiftlang.rota.stages.symmetry import PROVING, least_turn_rules


def rotas(inquiry: Inquiry) -> Iterator[RotaChoice]:
    spec, budget = inquiry.spec, inquiry.budget
    problem = lower(spec)
    ranking = Ranking(spec, problem, SameCycle(spec.stagger), budget)
    for found, in_order, _ in ranking.beginning_with(first_rota(problem, budget)):
        inquiry.ranked &= in_order
        values = passed(spec, problem, found).values
        yield RotaChoice(rota=spec.rota(found.answer), objectives=values)


def count_rotas(inquiry: Inquiry) -> int:
    spec, budget = hard_only(inquiry.spec), inquiry.budget
    problem = lower(spec)
    with suppress(TooMany):
        return Census(problem, budget).count()
    if first_rota(problem, budget).found is None:
        return 0
    count, exact = 0, False
    if rules := least_turn_rules(spec):
        with suppress(OutOfTime):
            options = [*PROVING, f"--parallel-mode={budget.threads},split"]
            solver = Solver(program(problem, f"{rules} least_turn(1)."), budget, options)
            count, exact = solver.count(budget), solver.exhausted
    inquiry.complete &= exact
    return max(count, 1)
