"""The plain integer model of a shift design, for CP-SAT and for HiGHS, each on both cores.

It takes weighted shortage, excess and shift types, which is all that the benchmarks price.
"""

from dataclasses import dataclass

from shiftlang.model.clock import DAY, HOUR
from shiftlang.model.design import Design, Plan, ShiftType
from shiftlang.model.measures import MeasureKind
from shiftlang.model.rules import Objective

THREADS = 2
Cell = tuple[int, int]


@dataclass(frozen=True)
class Plain:
    """Each shift is capped by the highest demand that it covers. Prices are for a slot."""

    caps: dict[Cell, int]
    covering: list[list[Cell]]
    shortage: float
    excess: float
    shift_type: float


def plain(design: Design) -> Plain:
    week = len(design.demand)
    caps = {}
    covering: list[list[Cell]] = [[] for _ in range(week)]
    for kind, candidate in enumerate(design.candidates):
        for day in range(7):
            first = (day * DAY + candidate.start) // design.slot
            slots = [(first + n) % week for n in range(candidate.minutes // design.slot)]
            caps[kind, day] = max(design.demand[slot] for slot in slots)
            for slot in slots:
                covering[slot].append((kind, day))
    weights = {
        r.measure.kind: r.soft.weight for r in design.rules if isinstance(r, Objective) and r.soft
    }
    shortage, excess = (
        float(weights[kind] * design.slot / HOUR)
        for kind in (MeasureKind.SHORTAGE, MeasureKind.EXCESS)
    )
    return Plain(caps, covering, shortage, excess, float(weights[MeasureKind.SHIFT_TYPES]))


def plan_of(design: Design, workers: dict[Cell, int]) -> Plan:
    shifts = (
        ShiftType(f"S{kind}", c.start, c.minutes, tuple(workers[kind, day] for day in range(7)))
        for kind, c in enumerate(design.candidates)
    )
    return Plan(tuple(shift for shift in shifts if any(shift.workers)))


def solve_with_cpsat(design: Design, seconds: float) -> tuple[Plan | None, bool]:
    """The best plan found, and whether it is proven."""
    from ortools.sat.python import cp_model

    data, model = plain(design), cp_model.CpModel()
    used = [model.new_bool_var("") for _ in design.candidates]
    workers = {cell: model.new_int_var(0, cap, "") for cell, cap in data.caps.items()}
    for cell, cap in data.caps.items():
        model.add(workers[cell] <= cap * used[cell[0]])
    costs = [data.shift_type * each for each in used]
    for demand, cells in zip(design.demand, data.covering, strict=True):
        short = model.new_int_var(0, demand, "")
        over = model.new_int_var(0, 2 * max(design.demand), "")
        model.add(cp_model.LinearExpr.sum([workers[c] for c in cells]) + short - over == demand)
        costs += [data.shortage * short, data.excess * over]
    model.minimize(cp_model.LinearExpr.sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = THREADS
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, False
    found = {cell: solver.value(variable) for cell, variable in workers.items()}
    return plan_of(design, found), status == cp_model.OPTIMAL


def solve_with_highs(design: Design, seconds: float) -> tuple[Plan | None, bool]:
    import highspy

    data, highs = plain(design), highspy.Highs()
    options = {"output_flag": False, "threads": THREADS, "mip_rel_gap": 0.0, "time_limit": seconds}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    used = [highs.addBinary(obj=data.shift_type) for _ in design.candidates]
    workers = {cell: highs.addIntegral(0, cap) for cell, cap in data.caps.items()}
    for cell, cap in data.caps.items():
        highs.addConstr(workers[cell] <= cap * used[cell[0]])
    for demand, cells in zip(design.demand, data.covering, strict=True):
        short = highs.addIntegral(0, demand, obj=data.shortage)
        over = highs.addIntegral(0, 2 * max(design.demand), obj=data.excess)
        highs.addConstr(highs.qsum([short, *(workers[c] for c in cells)]) - over == demand)
    highs.run()
    solution = highs.getSolution()
    if not solution.value_valid:
        return None, False
    values = solution.col_value
    found = {cell: round(values[variable.index]) for cell, variable in workers.items()}
    return plan_of(design, found), highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
