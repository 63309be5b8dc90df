"""Solve a rota spec, and let the judge pass what comes of it."""

from dataclasses import replace
from fractions import Fraction

from shiftlang.engine import tuning
from shiftlang.engine.best import Best, Found
from shiftlang.engine.budget import Budget
from shiftlang.judge.judge import Verdict, judge
from shiftlang.model.result import Result, Status
from shiftlang.model.spec import Rota, Spec
from shiftlang.rota.explain.weekends import notes_on_weekends
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.nearest import changed_cells, search_near
from shiftlang.rota.problem import Problem
from shiftlang.rota.settle import Settled, settle
from shiftlang.rota.tally import Cells


def solve_rota(
    spec: Spec, budget: Budget, *, earlier: Rota | None = None, explain: bool = True
) -> Result:
    """`explain` also asks what else the user might have written: another stagger, or fixed rows."""
    first = budget if earlier is None else budget.share(tuning.BEFORE_NEAREST_SHARE)
    settled = settle(spec, first)
    result = _result(spec, settled, budget, earlier)
    if not spec.settled:
        from shiftlang.rota.explain.notes import notes_on_numbers

        notes = tuple(notes_on_numbers(spec, settled, budget if explain else None))
        result = replace(result, notes=(*result.notes, *notes))
        result = result if settled.proven else _unproven(result)
    if result.rota_spec and result.rota:
        warnings = notes_on_weekends(result.rota_spec, result.rota)
        result = replace(result, notes=(*result.notes, *warnings))
    if spec.curve:
        from shiftlang.rota.explain.curve import notes_on_curve

        said = notes_on_curve(spec, answered=result.rota is not None)
        result = replace(result, notes=(*said, *result.notes))
    if result.status is Status.INFEASIBLE and explain:
        from shiftlang.rota.explain.explanation import explanation

        result = replace(result, explanation=explanation(spec, budget))
    return result


def passed(spec: Spec, problem: Problem, found: Found[Cells]) -> Verdict:
    costs = map(Fraction, found.costs, problem.scales.values())
    return _passed_at(spec, found.answer, dict(zip(problem.scales, costs, strict=True)))


def _passed_at(spec: Spec, cells: Cells, costs: dict[int, Fraction]) -> Verdict:
    """The judge's verdict on an answer set. Any disagreement is a fault of ours, never a result."""
    verdict = judge(spec, spec.rota(cells))
    if verdict.violations or verdict.costs != costs:
        raise AssertionError(f"The judge refuses the solver's rota at costs {costs}: {verdict}")
    return verdict


def _result(spec: Spec, settled: Settled, budget: Budget, earlier: Rota | None) -> Result:
    if settled.possible is False:
        return Result(Status.INFEASIBLE, spec, proved_by=" and ".join(sorted(settled.ruled_out_by)))
    rota_spec = settled.spec or (spec if spec.settled and earlier else None)
    if rota_spec is None:
        return Result(Status.UNKNOWN, spec)
    best, nearest = settled.best, True
    if earlier is not None:
        best, nearest = search_near(rota_spec, lower(rota_spec), earlier, budget, best)
    assert best is not None
    result = _answered(spec, rota_spec, best)
    if earlier is None:
        result = replace(result, levels=settled.levels)
    elif result.rota is not None:
        result = replace(result, changed=changed_cells(earlier, result.rota))
        if not settled.proven:
            # The second search knows only these numbers of crews, so its bounds hold for no others.
            pairs = zip(result.levels, settled.levels, strict=False)
            levels = tuple(replace(now, bound=before.bound) for now, before in pairs)
            result = replace(result, levels=levels or result.levels)
        if not nearest:
            note = "A rota that is as good may change fewer cells."
            result = replace(_unproven(result), notes=(note,))
    return result


def _answered(spec: Spec, rota_spec: Spec, best: Best[Cells]) -> Result:
    found, proved_by = best.found, best.proved_by if best.closed else None
    if found is None:
        return Result(best.status, spec, proved_by=proved_by)
    levels = best.levels(found.costs)
    costs = {level.priority: level.cost for level in levels}
    return Result(
        best.status,
        spec,
        rota=rota_spec.rota(found.answer),
        rota_spec=rota_spec,
        objectives=_passed_at(rota_spec, found.answer, costs).values,
        levels=levels,
        found_by=found.by,
        proved_by=proved_by,
    )


def _unproven(result: Result) -> Result:
    return replace(result, status=Status.FEASIBLE if result.rota else result.status, proved_by=None)
