"""What `check` and `compare` report, as JSON."""

from collections.abc import Sequence
from typing import Any

from shiftlang.formats.json.write import FORMAT, design_json, objectives_json, place_json
from shiftlang.judge.comparison import compare
from shiftlang.judge.judge import Violation
from shiftlang.judge.report import Report, Staffing
from shiftlang.judge.review import Review
from shiftlang.model.spec import Spec


def review_json(spec: Spec, review: Review) -> dict[str, Any]:
    """Every key is always there: null or empty where it does not apply."""
    report, plan = review.report, review.plan
    verdicts = [v for v in (review.plan_verdict, report.verdict if report else None) if v]
    return {
        "format": FORMAT,
        "violations": [violation_json(violation) for violation in review.violations],
        "objectives": objectives_json(value for verdict in verdicts for value in verdict.values),
        "levels": [
            {"priority": priority, "cost": cost}
            for verdict in verdicts
            for priority, cost in verdict.costs.items()
        ],
        "figures": {figure.key: figure.value for figure in review.figures},
        "rows": _rows(report) if report else [],
        "staffing": [_staffing(line) for line in report.staffing] if report else [],
        "design": design_json(spec.design, plan) if spec.design and plan else None,
    }


def comparison_json(names: Sequence[str], reviews: Sequence[Review]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "rotas": list(names),
        "figures": [
            {"name": line.key, "values": line.values, "best": [index + 1 for index in line.best]}
            for line in compare(reviews)
        ],
    }


def violation_json(violation: Violation) -> dict[str, Any]:
    return place_json(violation.span) | {
        "row": violation.row,
        "day": violation.day,
        "place": violation.place,
        "message": violation.message,
    }


def _rows(report: Report) -> list[dict[str, Any]]:
    shown = [figure for figure in report.figures if figure.rows]
    return [
        {figure.key: figure.rows[row] for figure in shown} for row in range(len(report.rota.rows))
    ]


def _staffing(line: Staffing) -> dict[str, Any]:
    return {
        "name": line.label,
        "crews": line.crews,
        "at_least": [bound.low if bound else None for bound in line.demand],
        "at_most": [bound.high if bound else None for bound in line.demand],
    }
