"""A saved rota or design as a result, which claims only what the judge can tell."""

from shiftlang.judge.review import Review
from shiftlang.model.result import Result, Status
from shiftlang.model.spec import Spec

_MOST_FAULTS = 20


def saved_result(spec: Spec, review: Review) -> Result:
    """The status comes from the judge and not from the file, which may have been edited."""
    report, levels = review.report, review.levels(spec.design)
    if review.violations:
        status = Status.UNKNOWN
    elif levels or not spec.settled:
        status = Status.FEASIBLE
    else:
        status = Status.OPTIMAL
    return Result(
        status,
        spec,
        rota=report.rota if report else None,
        rota_spec=report.spec if report else None,
        design=review.plan,
        objectives=review.values,
        levels=levels,
        notes=tuple(
            f"Breaks {fault.span.file}:{fault.span.line} at {fault.place}: {fault.message}"
            for fault in review.violations[:_MOST_FAULTS]
        ),
    )
