"""The best design among those that have a rota.

The best design alone is a bound, and often has a rota, which is then a start. One search over
designs and rotas together does the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from shiftlang import limits
from shiftlang.design.best import BestDesign
from shiftlang.design.joint import RAISED_BY, joint_spec, staffing_in
from shiftlang.design.problem import types_of
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.judge.design import judge_plan
from shiftlang.judge.judge import judge
from shiftlang.model.result import Level, Result, Status
from shiftlang.model.roster import rostered
from shiftlang.model.spec import Spec
from shiftlang.rota.explain.explanation import explanation
from shiftlang.rota.explain.notes import notes_on_numbers
from shiftlang.rota.explain.weekends import notes_on_weekends
from shiftlang.rota.settle import Settled, Start, settle


def roster(spec: Spec, alone: BestDesign, budget: Budget, *, explain: bool) -> Result:
    """`alone` is the search for the design without its rota."""
    budget = budget if budget.engine == "clingo" else replace(budget, engine="auto")
    offered = _Offered(spec, _types_to_offer(spec, alone))
    joint = joint_spec(spec, None if offered.all else offered.types)
    floor = _floor(spec, alone)
    start = _start(spec, alone, offered.types, budget.share(tuning.FIRST_ROSTER_SHARE).quiet())
    if not offered.all:
        hear = budget.report
        budget = replace(budget, report=lambda p: hear(replace(p, bounds=(None,) * len(p.costs))))
    settled = settle(joint, budget, floor=floor, start=start)
    notes = tuple(notes_on_numbers(joint, settled, None)) if not spec.settled else ()
    if settled.possible is False and offered.all:
        why = explanation(joint, budget) if explain else None
        proved_by = " and ".join(sorted(settled.ruled_out_by))
        return Result(Status.INFEASIBLE, spec, explanation=why, notes=notes, proved_by=proved_by)
    if not settled.possible:
        return Result(Status.UNKNOWN, spec, notes=notes if offered.all else (offered.note,))
    result = _judged(spec, alone, settled, offered.types)
    assert result.rota_spec and result.rota
    result = replace(result, notes=(*notes, *notes_on_weekends(result.rota_spec, result.rota)))
    return result if offered.all else _among_some(result, floor, offered.note)


@dataclass(frozen=True)
class _Offered:
    spec: Spec
    types: Sequence[int]

    @property
    def all(self) -> bool:
        return len(self.types) == len(self.spec.shifts)

    @property
    def note(self) -> str:
        return (
            f"Rotas were sought for {len(self.types):,} of the {len(self.spec.shifts):,} shift "
            f"types. With a longer `slot` or narrower templates, all are tried."
        )


def _types_to_offer(spec: Spec, alone: BestDesign) -> list[int]:
    """All that there are, or past the limit those of the best design and an even sample."""
    count = len(spec.shifts)
    step = 1 if count <= limits.JOINT_SHIFT_TYPES else -(-2 * count // limits.JOINT_SHIFT_TYPES)
    return sorted({*range(0, count, step), *(types_of(alone.found.answer) if alone.found else ())})


def _floor(spec: Spec, alone: BestDesign) -> list[Fraction]:
    """What is proven of the first levels, down to one at which the rota has a say."""
    assert spec.design is not None
    shared = [rule.soft.priority for rule in spec.design.rota_objectives if rule.soft]
    floor = []
    for bound, (priority, scale) in zip(alone.bounds, alone.problem.scales.items(), strict=True):
        if any(priority <= other for other in shared):
            break
        floor.append(Fraction(int(bound), scale))
        # A lower level's bound rests on caps that only a best design is sure to keep.
        if alone.found is None or alone.found.costs[len(floor) - 1] != bound:
            break
    return floor


def _start(spec: Spec, alone: BestDesign, types: Sequence[int], budget: Budget) -> Start | None:
    if alone.found is None or any(staff.stagger_is_open for staff in spec.staffs):
        return None
    settled = settle(rostered(spec, alone.problem.plan(alone.found.answer)), budget)
    if settled.spec is None or settled.best is None or settled.best.found is None:
        return None
    codes = [0, *(types.index(used) + 1 for used in sorted(types_of(alone.found.answer)))]
    counts = tuple(staff.crews.most for staff in settled.spec.staffs)
    return Start(counts, tuple(codes[cell] for cell in settled.best.found.answer))


def _judged(spec: Spec, alone: BestDesign, settled: Settled, types: Sequence[int]) -> Result:
    """The design and its rota, once both judges accept them at the costs that the search gave."""
    joint, best = settled.spec, settled.best
    assert spec.design and joint and best and best.found
    staffing = staffing_in(joint, best.found.answer, types)
    plan, used = alone.problem.plan(staffing), sorted(types_of(staffing))
    shifts = rostered(spec, plan)
    rota_spec = shifts.with_staffs(
        replace(staff, crews=known.crews, layout=known.layout)
        for staff, known in zip(shifts.staffs, joint.staffs, strict=True)
    )
    rota = rota_spec.rota([cell and used.index(types[cell - 1]) + 1 for cell in best.found.answer])
    of_plan, of_rota = judge_plan(spec.design, plan), judge(rota_spec, rota)
    levels = best.levels(best.found.costs)
    judged = sum(of_plan.costs.values()) + sum(of_rota.costs.values())
    if of_plan.violations or of_rota.violations or judged != sum(level.cost for level in levels):
        raise AssertionError(f"The judges refuse the solver's answer: {of_plan} {of_rota}")
    optimal = settled.proven and best.closed
    return Result(
        Status.OPTIMAL if optimal else Status.FEASIBLE,
        spec,
        rota=rota,
        rota_spec=rota_spec,
        design=plan,
        objectives=of_plan.values + of_rota.values,
        levels=tuple(map(_as_written, settled.levels)),
        found_by=best.found.by,
        proved_by=best.proved_by if optimal else None,
    )


def _as_written(level: Level) -> Level:
    raised = level.priority > limits.PRIORITY
    return replace(level, priority=level.priority - RAISED_BY * raised)


def _among_some(result: Result, floor: Sequence[Fraction], note: str) -> Result:
    """Bounds from some of the shift types prove nothing, but those of the design alone stand."""
    levels, above = [], True
    for at, level in enumerate(result.levels):
        levels.append(replace(level, bound=floor[at] if above and at < len(floor) else None))
        above &= levels[-1].bound == level.cost
    if above and result.spec.settled:
        return replace(result, status=Status.OPTIMAL, levels=tuple(levels))
    return replace(
        result, status=Status.FEASIBLE, levels=tuple(levels), notes=(note,), proved_by=None
    )
