"""Whole rotas, best first, and their number. Those where crews only trade places count once."""

from collections.abc import Iterator
from contextlib import suppress

from shiftlang.engine.budget import OutOfTime
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.program import cells_of
from shiftlang.rota.solve import passed
from shiftlang.rota.stages.census import Census
from shiftlang.rota.stages.choices import RotaChoice
from shiftlang.rota.stages.outline import cycles_of
from shiftlang.rota.stages.ranking import Ranking, first_rota
from shiftlang.rota.stages.sameness import SameRota
from shiftlang.rota.stages.solver import EXHAUSTIVE, StageSolver, pinned_rows
from shiftlang.rota.stages.stage_search import StageSearch
from shiftlang.rota.stages.streaks import NoCensus


def rotas(stage: StageSearch) -> Iterator[RotaChoice]:
    spec, problem = stage.spec, lower(stage.spec)
    for found, in_order, _ in Ranking(problem, SameRota(spec, stage.staffs), stage.budget).all():
        stage.ranked &= in_order
        values = passed(spec, problem, found).values
        yield RotaChoice(rota=spec.rota(found.answer), objectives=values)


def count_rotas(stage: StageSearch) -> int:
    spec, budget = stage.spec.without_wishes(), stage.budget
    problem = lower(spec)
    with suppress(NoCensus):
        return Census(problem, budget).count()
    if first_rota(problem, budget).found is None:
        return 0
    count, exhausted = 0, False
    with suppress(OutOfTime):
        some = len(stage.staffs) < sum(staff.people > 0 for staff in spec.staffs)
        options = [*EXHAUSTIVE, f"--parallel-mode={budget.threads},split", *["--project"] * some]
        solver = StageSolver(spec, problem, budget, options)
        for cycle in cycles_of(spec, stage.staff) if some else ():
            solver.add("count_by", cycle)
        arranged = solver.one_arrangement(problem.kinds - 1)
        for literal in arranged:
            solver.forbid([-literal])
        if arranged and not any(pinned_rows(spec, staff) for staff in stage.staffs):
            count = solver.count(budget)
        else:
            key = SameRota(spec, stage.staffs).key
            count = len({key(cells_of(answer)) for answer in solver.enumerate(budget)})
        exhausted = solver.exhausted
    stage.complete &= exhausted
    return max(count, 1)
