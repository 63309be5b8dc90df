"""A saved rota or design as a result, which claims only what the judge can tell."""

from fractions import Fraction

from shiftlang.check.review import Review
from shiftlang.model.result import Level, ObjectiveValue, Result, Status
from shiftlang.model.spec import Spec

_MOST_FAULTS = 20


def saved_result(spec: Spec, review: Review) -> Result:
    """Whatever the file said of itself is not believed: it, or the spec, may have changed since."""
    report = review.report
    values: list[ObjectiveValue] = []
    costs: list[tuple[int, Fraction]] = []
    for verdict in filter(None, (review.plan_verdict, report.verdict if report else None)):
        values += verdict.values
        costs += verdict.costs.items()
    if review.violations:
        status = Status.UNKNOWN
    elif costs or (spec.crews and not spec.crews.fixed):
        status = Status.FEASIBLE
    else:
        status = Status.OPTIMAL
    return Result(
        status,
        spec,
        rota=report.rota if report else None,
        rota_spec=report.spec if report else None,
        design=review.plan,
        objectives=tuple(values),
        levels=tuple(Level(priority, cost) for priority, cost in costs),
        notes=tuple(
            f"Breaks {fault.span.file}:{fault.span.line} at {fault.place}: {fault.message}"
            for fault in review.violations[:_MOST_FAULTS]
        ),
    )
