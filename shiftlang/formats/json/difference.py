"""What `diff` reports, as JSON. docs/git.md lists the keys."""

from typing import Any

from shiftlang.diff.difference import Change, Difference, OneSided
from shiftlang.formats.json.review import violation_json
from shiftlang.formats.json.write import FORMAT, result_json, whole_rota_json


def difference_json(difference: Difference) -> dict[str, Any]:
    """Every key is always there: null or empty where it does not apply."""
    best = difference.best
    return {
        "format": FORMAT,
        "status": difference.meaning,
        "old": difference.old.source.name,
        "new": difference.new.source.name,
        "relation": difference.relation,
        "same_preferences": difference.same_preferences,
        "changes": [_change(change) for change in difference.changes],
        "only_old": _witness(difference.only_old),
        "only_new": _witness(difference.only_new),
        "best": {"old": result_json(best[0]), "new": result_json(best[1])} if best else None,
        "notes": list(difference.notes),
        "seconds": round(difference.seconds, 3),
    }


def _change(change: Change) -> dict[str, Any]:
    return {
        "kind": change.topic,
        "side": "new" if change.added else "old",
        "file": change.span.file if change.span else None,
        "line": change.span.line if change.span else None,
        "text": change.text,
        "staffs": list(change.staffs),
    }


def _witness(found: OneSided | None) -> dict[str, Any] | None:
    if found is None or found.witness is None:
        return None
    report = found.witness
    return {
        **whole_rota_json(report.spec, report.rota),
        "violations": [violation_json(violation) for violation in report.verdict.violations],
    }
