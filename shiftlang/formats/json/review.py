"""What `check` and `compare` report, as JSON."""

from collections.abc import Sequence
from typing import Any

from shiftlang.formats.json.write import (
    FORMAT,
    answer_json,
    clock_json,
    design_json,
    objectives_json,
    place_json,
)
from shiftlang.judge.comparison import compare
from shiftlang.judge.cover import Staffing
from shiftlang.judge.figures import Figure
from shiftlang.judge.judge import Violation
from shiftlang.judge.report import Report
from shiftlang.judge.review import Review
from shiftlang.model.spec import Spec


def review_json(spec: Spec, review: Review) -> dict[str, Any]:
    """Every key is always there: null or empty where it does not apply."""
    report, plan = review.report, review.plan
    return {
        "format": FORMAT,
        "violations": [violation_json(violation) for violation in review.violations],
        **(answer_json(report.spec, report.rota) if report else answer_json(spec, None)),
        "objectives": objectives_json(spec, review.values),
        "levels": [
            {"priority": level.priority, "cost": level.cost} for level in review.levels(spec.design)
        ],
        "figures": _figures(review.figures),
        "rows": _rows(report) if report else [],
        "staffing": staffing_json(report.cover.lines) if report else [],
        "staffs": [
            {
                "name": each.staff.name,
                "people": each.staff.people,
                "figures": _figures(each.figures),
                "staffing": staffing_json(each.cover.lines),
            }
            for each in (report.staffs if report else ())
            if each.staff.name
        ],
        "design": design_json(spec.design, plan) if spec.design and plan else None,
        **clock_json(spec, review.clock),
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
        "staff": violation.staff,
        "crew": violation.crew,
        "date": violation.date.isoformat() if violation.date else None,
        "place": violation.place,
        "message": violation.message,
    }


def _rows(report: Report) -> list[dict[str, Any]]:
    shown = [figure for figure in report.figures if figure.rows]
    return [
        {figure.key: figure.rows[row] for figure in shown} for row in range(len(report.rota.rows))
    ]


def _figures(figures: Sequence[Figure]) -> dict[str, Any]:
    return {figure.key: figure.value for figure in figures}


def staffing_json(lines: Sequence[Staffing]) -> list[dict[str, Any]]:
    return [
        {
            "name": line.label,
            "crews": line.people,
            "at_least": [bound.low if bound else None for bound in line.demand],
            "at_most": [bound.high if bound else None for bound in line.demand],
        }
        for line in lines
    ]
