"""Results as JSON. Keys may be added, never changed; docs/commands.md lists them."""

import json
import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from shiftlang.diagnostics import Span
from shiftlang.judge.report import exact
from shiftlang.model.clock import clock_text
from shiftlang.model.design import Design, Plan
from shiftlang.model.result import Explanation, ObjectiveValue, Result
from shiftlang.model.spec import Rota

FORMAT = 1

# What json leaves raw although a terminal would obey it, or UTF-8 cannot hold it.
_UNSAFE = re.compile("[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def place_json(span: Span) -> dict[str, Any]:
    return {"file": span.file, "line": span.line}


def rota_json(rota: Rota) -> list[list[str]]:
    return [list(row) for row in rota.rows]


def objectives_json(values: Iterable[ObjectiveValue]) -> list[dict[str, Any]]:
    return [{"name": value.name, "value": exact(value.value)} for value in values]


def design_json(design: Design, plan: Plan) -> dict[str, Any]:
    from shiftlang.judge.design import judge_plan

    verdict = judge_plan(design, plan)
    return {
        "shifts": [
            {
                "name": shift.name,
                "start": clock_text(shift.start),
                "minutes": shift.minutes,
                "workers": list(shift.workers),
            }
            for shift in plan.shifts
        ],
        "shortage_hours": exact(verdict.shortage_hours),
        "excess_hours": exact(verdict.excess_hours),
    }


def result_json(result: Result) -> dict[str, Any]:
    """Every key is always there: null or empty where it does not apply."""
    spec, rota, plan = result.spec, result.rota, result.design
    why = result.explanation or Explanation((), minimal=False)
    lines = {(span.file, span.line): span for span in why.conflict}
    return {
        "format": FORMAT,
        "status": result.status.value,
        "title": spec.title,
        "crews": len(rota.rows) if rota else None,
        "stagger": spec.stagger if spec.crews else None,
        "rota": rota_json(rota) if rota else None,
        "objectives": objectives_json(result.objectives),
        "levels": [
            {
                "priority": level.priority,
                "cost": exact(level.cost),
                "bound": None if level.bound is None else exact(level.bound),
            }
            for level in result.levels
        ],
        "design": design_json(spec.design, plan) if spec.design and plan else None,
        "conflict": [place_json(span) for span in lines.values()],
        "conflict_minimal": why.minimal if lines else None,
        "reasons": list(why.reasons),
        "remedies": [place_json(fix.span) | {"message": fix.message} for fix in why.remedies],
        "alternatives": [rota_json(other) for other in result.alternatives],
        "changed": None
        if result.changed is None
        else [{"row": row + 1, "day": day + 1} for row, day in sorted(result.changed)],
        "notes": list(result.notes),
        "found_by": result.found_by,
        "proved_by": result.proved_by,
        "seconds": round(result.seconds, 3),
    }


def dumps(value: object) -> str:
    """JSON that ends in a line end, with each row of a rota and each small record on one line."""
    return _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", _laid_out(value, "")) + "\n"


def _laid_out(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and (not indent or not all(map(_is_flat, value.values()))):
        items = [f"{_line(str(key))}: {_laid_out(item, inner)}" for key, item in value.items()]
        opening, closing = "{", "}"
    elif isinstance(value, list | tuple) and not _is_flat(value):
        items = [_laid_out(item, inner) for item in value]
        opening, closing = "[", "]"
    else:
        return _line(value)
    return f"{opening}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{closing}"


def _is_flat(value: object) -> bool:
    if isinstance(value, list | tuple):
        return not any(isinstance(item, dict | list | tuple) for item in value)
    return not isinstance(value, dict)


def _line(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, default=_fraction)


def _fraction(value: object) -> int | float:
    if not isinstance(value, Fraction):
        raise TypeError(f"{type(value).__name__} has no JSON form")
    return exact(value)
