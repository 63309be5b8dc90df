"""Results as JSON. Keys may be added, never changed; docs/commands.md lists them."""

import json
import re
from bisect import bisect_right
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate
from typing import Any

from shiftlang.diagnostics import Span
from shiftlang.judge.curve import ClockCover, rota_cover
from shiftlang.judge.design import judge_plan
from shiftlang.judge.tables import exact
from shiftlang.judge.walk import settled, worked_cycles
from shiftlang.judge.workforce import workforce
from shiftlang.model.clock import WEEKDAYS, clock_text
from shiftlang.model.design import Design, Plan
from shiftlang.model.result import Explanation, ObjectiveValue, Result
from shiftlang.model.spec import Rota, Spec

FORMAT = 1

# What json leaves raw although a terminal would obey it, or UTF-8 cannot hold it.
_UNSAFE = re.compile("[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def place_json(span: Span) -> dict[str, Any]:
    return {"file": span.file, "line": span.line}


def rota_json(rota: Rota) -> list[list[str]]:
    """The rows of every staff in turn."""
    return [list(row) for row in rota.rows]


def cycles_json(spec: Spec, rota: Rota) -> list[dict[str, Any]]:
    """A crew works `days[(offset + d) % len(days)]` on day d from the start."""
    cells = [cell for row in rota.rows for cell in row]
    return [
        {
            "staff": cycle.staff.name,
            "days": cells[cycle.cells],
            "crews": [
                {"name": name, "offset": offset, "people": cycle.staff.crews.size}
                for name, offset in zip(cycle.crew_names, cycle.rotation.offsets, strict=True)
            ],
        }
        for cycle in spec.settled_by(rota).cycles
    ]


def whole_rota_json(spec: Spec, rota: Rota | None) -> dict[str, Any]:
    """The keys from which a rota is read back."""
    return {
        "rota": rota_json(rota) if rota and spec.one_staggered_cycle else None,
        "cycles": cycles_json(spec, rota) if rota else [],
    }


def answer_json(spec: Spec, rota: Rota | None) -> dict[str, Any]:
    """The rota with its crews, people and cost, as both `solve` and `check` give them."""

    spec = spec.settled_by(rota) if rota else spec
    staggered = spec.one_staggered_cycle and not spec.staff.stagger_is_open
    found = workforce(spec, rota) if rota else None
    figures = {
        "people": found and found.people,
        "people_to_employ": found and found.people_to_employ,
        "adjusted_hours": found and found.adjusted_hours,
        "cost": found and found.cost,
    }
    return {
        "crews": sum(staff.crews.fewest for staff in spec.staffs) if rota else None,
        "stagger": spec.staff.row_days if staggered else None,
        **whole_rota_json(spec, rota),
        **{key: exact(n) if isinstance(n, Fraction) else n for key, n in figures.items()},
    }


def objectives_json(spec: Spec, values: Iterable[ObjectiveValue]) -> list[dict[str, Any]]:
    return [
        {"name": value.name, "value": exact(value.value)}
        | _staff_json(spec, min(value.staffs) if len(value.staffs) == 1 else None)
        for value in values
    ]


def _staff_json(spec: Spec, name: str | None) -> dict[str, Any]:
    """Empty for a spec with no `staff` line, whose small records programs may compare whole."""
    return {"staff": name} if any(staff.name for staff in spec.staffs) else {}


def design_json(design: Design, plan: Plan) -> dict[str, Any]:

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


def clock_json(spec: Spec, clock: ClockCover | None) -> dict[str, Any]:
    """The keys on demand by the clock. Days count from 1."""
    cover = clock and {
        **{figure.key: figure.value for figure in clock.figures},
        "periods": [
            {"day": day.number + 1, "start": each.times[0], "end": each.times[1]}
            | {"demand": each.needed, "cover": each.present}
            for day in clock.days
            for each in day.stretches
        ],
    }
    agents = [
        {"weekday": WEEKDAYS[load.weekday], "start": clock_text(load.start)}
        | {"minutes": load.minutes, "calls": exact(load.calls)}
        | {"on_calls": load.on_calls, "agents": load.agents}
        for load in (spec.forecast.loads if spec.forecast else ())
    ]
    return {"cover": cover, "agents": agents}


def _cover_of(result: Result) -> ClockCover | None:

    if result.spec.design and result.design:
        return judge_plan(result.spec.design, result.design).clock
    if result.spec.curve and result.rota:
        spec = settled(result.spec, result.rota)
        return rota_cover(spec, worked_cycles(spec, result.rota))
    return None


def result_json(result: Result) -> dict[str, Any]:
    """Every key is always there: null or empty where it does not apply."""
    spec, rota, plan = result.spec, result.rota, result.design
    rota_spec = result.rota_spec or spec
    why = result.explanation or Explanation((), minimal=False)
    lines = {(span.file, span.line): span for span in why.conflict}
    return {
        "format": FORMAT,
        "status": result.status.value,
        "title": spec.title,
        **answer_json(rota_spec, rota),
        "objectives": objectives_json(spec, result.objectives),
        "levels": [
            {
                "priority": level.priority,
                "cost": exact(level.cost),
                "bound": None if level.bound is None else exact(level.bound),
            }
            for level in result.levels
        ],
        "design": design_json(spec.design, plan) if spec.design and plan else None,
        **clock_json(spec, _cover_of(result)),
        "conflict": [place_json(span) for span in lines.values()],
        "conflict_minimal": why.minimal if lines else None,
        "reasons": list(why.reasons),
        "remedies": [place_json(fix.span) | {"message": fix.message} for fix in why.remedies],
        "alternatives": [rota_json(other) for other in result.alternatives],
        "alternative_cycles": [cycles_json(rota_spec, other) for other in result.alternatives],
        "changed": None if result.changed is None else _cells_json(rota_spec, rota, result.changed),
        "notes": list(result.notes),
        "found_by": result.found_by,
        "proved_by": result.proved_by,
        "seconds": round(result.seconds, 3),
    }


def _cells_json(
    spec: Spec, rota: Rota | None, cells: Iterable[tuple[int, int]]
) -> list[dict[str, Any]]:
    """Rows and days count from 1, and rows within their staff."""
    tops = list(accumulate(map(len, rota.by_staff[:-1] if rota else ()), initial=0))
    places = ((bisect_right(tops, row) - 1, row, day) for row, day in sorted(cells))
    return [
        {"row": row - tops[staff] + 1, "day": day + 1} | _staff_json(spec, spec.staffs[staff].name)
        for staff, row, day in places
    ]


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
