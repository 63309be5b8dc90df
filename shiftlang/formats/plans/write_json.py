"""What `check` says of a dated plan, as JSON with every key that it gives for a rota."""

from typing import Any

from shiftlang.formats.json.review import review_json, staffing_json, violation_json
from shiftlang.formats.json.write import clock_json, objectives_json, place_json
from shiftlang.judge.dated.report import DatedReport, article
from shiftlang.judge.review import Review


def report_json(report: DatedReport) -> dict[str, Any]:
    judged, plan = report.judged, report.plan
    verdict = judged.verdict
    return review_json(report.spec, Review()) | {
        "violations": [
            violation_json(fault)
            | {
                "rule": fault.span.words,
                "article": article(fault.span) or None,
                "missed_by": fault.missed_by or None,
            }
            for fault in report.violations
        ],
        "stagger": None,
        "people": sum(person.size for person in plan.people),
        "cost": judged.cost,
        "objectives": objectives_json(report.spec, verdict.values),
        "levels": [
            {"priority": priority, "cost": cost} for priority, cost in verdict.costs.items()
        ],
        "rows": [figures._asdict() for figures in judged.figures],
        "staffing": staffing_json(report.cover),
        **clock_json(report.spec, judged.clock),
        "plan": {
            "start": plan.first.isoformat(),
            "end": plan.date(plan.days - 1).isoformat(),
            "people": [
                {"name": each.name, "staff": each.staff, "days": each.days} for each in plan.people
            ],
        },
        "untested": [
            place_json(rule.span) | {"rule": rule.name, "reason": reason}
            for rule, reason in judged.untested
        ],
        "notes": report.notes,
    }
