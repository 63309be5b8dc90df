"""Further good rotas that differ in substance from a first one, and from each other."""

from contextlib import suppress
from dataclasses import replace

from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.model.result import Progress, Result
from shiftlang.model.spec import Rota
from shiftlang.model.words import counted
from shiftlang.rota.evaluate import Evaluation
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.search import CLINGO
from shiftlang.rota.solve import passed
from shiftlang.rota.stages.ranking import Ranking
from shiftlang.rota.stages.sameness import SameInSubstance

_FEWEST_DAYS_APART = 3
_MOST_DAYS_APART = 14


def days_apart(days: int) -> int:
    """The fewest days on which two rotas of so many days differ in substance: 12 of 63."""
    return min(max(days // 5, _FEWEST_DAYS_APART), _MOST_DAYS_APART)


def with_alternatives(result: Result, wanted: int, budget: Budget) -> Result:
    """The result with up to `wanted` rotas in all, and a note if there are fewer."""
    spec = result.rota_spec
    if spec is None or result.rota is None:
        notes = () if result.spec.staffs else ("Only a spec with `crews` has alternatives.",)
        return replace(result, notes=(*result.notes, *notes))
    problem = lower(spec)
    apart, cells = days_apart(problem.days), spec.cells(result.rota)
    first = Found(cells, Evaluation(problem, cells).costs(), result.found_by or CLINGO)
    ranking = Ranking(problem, SameInSubstance(spec, apart), budget)
    others: list[Rota] = []
    note = "The time ran out after {}."
    with suppress(OutOfTime):
        budget.report(Progress("looking for alternatives", found=True))
        for found, _, _ in ranking.after(first):
            passed(spec, problem, found)
            others.append(spec.rota(found.answer))
            if len(others) + 1 == wanted:
                return replace(result, alternatives=tuple(others))
        note = f"After {{}}, no rota is left that differs from each on at least {apart} days."
    note = note.format(counted(len(others) + 1, "rota"))
    return replace(result, alternatives=tuple(others), notes=(*result.notes, note))
