"""Tiny random designs, and every plan that they have."""

import itertools

from shiftlang.judge.design import judge_plan
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.design import Plan, ShiftType

SLOT_HOURS = 6
MOST_WORKERS = 3


def clock(slot):
    return f"{slot * SLOT_HOURS % 24:02d}:00"


def random_design_spec(rng):
    """A few shift types, open on so few days that every staffing can be tried."""
    start, kinds = rng.randrange(4), rng.choice([1, 2, 2, 2, 3])
    starts = f"{clock(start)}..{clock(start + 1)}"
    templates = {
        1: [f"A start {clock(start)} length {rng.choice([6, 12, 24])}h"],
        2: rng.choice(
            [[f"A start {starts} length 12h"], [f"A start {clock(start)} length 6h..12h"]]
        ),
        3: [f"A start {starts} length 6h", f"B start {clock(start)} length 12h"],
    }[kinds]
    if start == 1:
        templates = [f"{text} break 45min over 6h" for text in templates]
    first = rng.choice([0, 3, 4, 6])
    days = [(first + n) % 7 for n in range({1: 4, 2: 2, 3: 2}[kinds])]
    shut = [WEEKDAYS[day] for day in range(7) if day not in days]
    lines = [f"slot {SLOT_HOURS}h", *(f"template {text}" for text in templates), "demand {"]
    lines.append(" ".join(WEEKDAYS))
    alike = rng.random() < 0.3
    for slot in range(4):
        needs = [rng.choice([0, 1, 1, 2])] * 7 if alike else rng.choices([0, 0, 1, 1, 2], k=7)
        row = " ".join(str(need * (day in days)) for day, need in enumerate(needs))
        lines.append(f"{clock(slot)}-{clock(slot + 1)} {row}")
    lines += ["}", f"closed 00:00-24:00 on {', '.join(shut)}"]
    lines += [random_rule(rng) for _ in range(rng.randrange(5))]
    return "\n".join(lines) + "\n"


def random_rule(rng):
    tail = f" weight {rng.choice([1, 1, 2, 7, 0.5, 1.25, 0])} priority {rng.choice([1, 1, 2, 3])}"
    measure = rng.choice(["shortage", "excess", "shift types", "shifts", "variation"])
    form = rng.random()
    if form < 0.4:
        return f"{rng.choice(['minimize', 'minimize', 'maximize'])} {measure}{tail}"
    if form < 0.55:
        rule = f"duties {rng.choice(['4..5', '..4.5', '5..', '4', '3.5..6.25'])} per week at 40h"
    else:
        hours = measure in ("shortage", "excess")
        ends = ["0h", "6h", "10h30", "18h", "36h"] if hours else ["0", "1", "2", "3"]
        low, high = sorted(rng.choices(range(len(ends)), k=2))
        bound = rng.choice(
            [ends[low], f"..{ends[high]}", f"{ends[low]}..", f"{ends[low]}..{ends[high]}"]
        )
        rule = f"{measure} {bound}"
    return f"prefer {rule}{tail}" if rng.random() < 0.5 else rule


def plan_of(design, staffing):
    shifts = (
        ShiftType(
            f"S{kind}", c.start, c.minutes, tuple(staffing.get((kind, d), 0) for d in range(7))
        )
        for kind, c in enumerate(design.candidates)
    )
    return Plan(tuple(shift for shift in shifts if any(shift.workers)))


def valid_staffings(design):
    """The judge's costs for each valid staffing with a few workers a shift, by brute force."""

    def is_open(cell):
        violations = judge_plan(design, plan_of(design, {cell: 1})).violations
        return not any(violation.span.text.startswith("closed") for violation in violations)

    cells = list(filter(is_open, itertools.product(range(len(design.candidates)), range(7))))
    most = MOST_WORKERS if len(cells) <= 4 else MOST_WORKERS - 1
    valid = {}
    for workers in itertools.product(range(most + 1), repeat=len(cells)):
        staffing = {cell: n for cell, n in zip(cells, workers, strict=True) if n}
        verdict = judge_plan(design, plan_of(design, staffing))
        if not verdict.violations:
            valid[frozenset(staffing.items())] = tuple(verdict.costs.values())
    return valid
