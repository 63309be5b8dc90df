"""Solve a rota spec, and let the judge pass what comes of it."""

from dataclasses import replace
from fractions import Fraction

from shiftlang.engine.budget import Budget
from shiftlang.judge.judge import Verdict, judge
from shiftlang.model.result import Result, Status
from shiftlang.model.spec import Rota, Spec
from shiftlang.rota.crews import fewest_crews
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.nearest import changed_cells, search_near
from shiftlang.rota.problem import Cells, Problem
from shiftlang.rota.search import search
from shiftlang.rota.standing import Found, Standing


def solve_rota(
    spec: Spec, budget: Budget, *, earlier: Rota | None = None, explain: bool = True
) -> Result:
    assert spec.crews is not None
    if spec.crews.fixed:
        result = _with_fixed_crews(spec, budget, earlier, [])
    else:
        result = _with_fewest_crews(spec, budget, earlier)
    if result.status is Status.INFEASIBLE and explain:
        from shiftlang.rota.explain.explanation import explanation

        result = replace(result, explanation=explanation(spec, budget))
    return replace(result, spec=spec)


def passed(spec: Spec, problem: Problem, found: Found) -> Verdict:
    """The judge's verdict on an answer set. Any disagreement is a fault of ours, never a result."""
    verdict = judge(spec, spec.rota(found.cells))
    scales = problem.scales.items()
    costs = {
        p: Fraction(cost, scale) for (p, scale), cost in zip(scales, found.costs, strict=False)
    }
    if verdict.violations or verdict.costs != costs:
        raise AssertionError(f"The judge refuses the solver's rota at costs {costs}: {verdict}")
    return verdict


def _with_fixed_crews(
    spec: Spec, budget: Budget, earlier: Rota | None, starts: list[Cells]
) -> Result:
    problem = lower(spec)
    if earlier is None:
        return _result(spec, problem, search(problem, budget, starts=starts))
    standing, nearest = search_near(spec, problem, earlier, budget, starts)
    result = _result(spec, problem, standing)
    if result.rota is not None:
        result = replace(result, changed=changed_cells(earlier, result.rota))
        if not nearest:
            result = _unproven(result, "A rota that is as good may change fewer cells.")
    return result


def _result(spec: Spec, problem: Problem, standing: Standing) -> Result:
    best = standing.best
    proved_by = standing.bounded_by if standing.closed else None
    if best is None:
        return Result(standing.status, spec, proved_by=proved_by)
    return Result(
        standing.status,
        spec,
        rota=spec.rota(best.cells),
        rota_spec=spec,
        objectives=passed(spec, problem, best).values,
        levels=standing.levels(problem),
        found_by=best.by,
        proved_by=proved_by,
    )


def _with_fewest_crews(spec: Spec, budget: Budget, earlier: Rota | None) -> Result:
    assert spec.crews is not None
    fewest = fewest_crews(spec, budget)
    if fewest.crews is None or fewest.found is None:
        if fewest.undecided:
            note = f"The time ran out before {fewest.undecided[0]} crews were decided."
            return Result(Status.UNKNOWN, spec, notes=(note,))
        tried = f"{spec.crews.fewest} to {spec.crews.most} crews"
        if spec.crews.auto:
            tried = f"up to {spec.crews.most} crews, the limit of `crews auto`"
        proved_by = " and ".join(sorted(fewest.ruled_out_by)) or "counting"
        return Result(
            Status.INFEASIBLE, spec, notes=(f"No rota exists for {tried}.",), proved_by=proved_by
        )

    result = _with_fixed_crews(spec.with_crews(fewest.crews), budget, earlier, [fewest.found.cells])
    if fewest.undecided:
        counts = ", ".join(map(str, fewest.undecided))
        return _unproven(result, f"Fewer crews may do: the time ran out on {counts}.")
    note = f"{fewest.crews} is the fewest crews for which a rota exists."
    if not spec.crews.auto:
        note = f"{fewest.crews} is the fewest crews in the range for which a rota exists."
    return replace(result, notes=(*result.notes, note))


def _unproven(result: Result, note: str) -> Result:
    status = Status.FEASIBLE if result.rota else result.status
    return replace(result, status=status, proved_by=None, notes=(*result.notes, note))
