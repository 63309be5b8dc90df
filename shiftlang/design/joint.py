"""A design and its rota as one rota spec, in which each shift type that may be used is a shift."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from shiftlang import limits
from shiftlang.design.problem import Staffing
from shiftlang.model.clock import DAY, WEEK
from shiftlang.model.defaults import default_objectives
from shiftlang.model.design import Curve
from shiftlang.model.roster import narrowed
from shiftlang.model.rules import OFF, Bounded, Closed, Forbid, Objective, Pattern, Rule
from shiftlang.model.spec import Spec

# A design's priorities are raised by this, which puts even its default ones above all the rota's.
RAISED_BY = 2 * limits.PRIORITY


def joint_spec(spec: Spec, types: Sequence[int] | None = None) -> Spec:
    """`types` are the shift types to offer, counted from 0; all of them unless given."""
    design = spec.design
    assert design is not None
    own = [
        each for rule in (*default_objectives(design), *design.rules) for each in _own(spec, rule)
    ]
    shared = (_raised(rule) if rule in design.rota_objectives else rule for rule in spec.rules)
    curve = Curve(design.slot, design.demand, design.demand_span, designed_from=RAISED_BY - 1)
    joint = replace(spec, design=None, curve=curve, rules=(*own, *shared))
    return joint if types is None else narrowed(joint, [type_id + 1 for type_id in types])


def staffing_in(settled: Spec, cells: Sequence[int], types: Sequence[int]) -> Staffing:
    """The people on each shift type and weekday in a rota of a joint spec."""
    staffing: Counter[tuple[int, int]] = Counter()
    for cycle in settled.cycles:
        for crew in range(len(cycle.rotation.offsets)):
            for day in range(7):
                if (cell := cells[cycle.first_cell + cycle.rotation.cycle_day(crew, day)]) != OFF:
                    staffing[types[cell - 1], settled.weekday(day)] += cycle.staff.crews.size
    return dict(sorted(staffing.items()))


def _own(spec: Spec, rule: Rule) -> Iterator[Rule]:
    if isinstance(rule, Closed):
        yield from _closed(spec, rule)
    elif isinstance(rule, Bounded | Objective):
        yield _raised(replace(rule, measure=replace(rule.measure, of_design=True)))
    else:
        yield _raised(rule)


def _raised(rule: Rule) -> Rule:
    soft = rule.soft and replace(rule.soft, priority=rule.soft.priority + RAISED_BY)
    return replace(rule, soft=soft)


def _closed(spec: Spec, rule: Closed) -> Iterator[Rule]:
    """For each weekday, the shift types that would reach into the closed hours."""
    closings = [weekday * DAY + rule.start for weekday in rule.weekdays]
    for weekday in range(7):
        starts = {c: (weekday * DAY + t.start, t.length) for c, t in enumerate(spec.times) if t}
        barred = frozenset(
            code
            for code, (start, length) in starts.items()
            for closing in closings
            if (closing - start) % WEEK < length or (start - closing) % WEEK < rule.minutes
        )
        yield Forbid(span=rule.span, pattern=Pattern((barred,), frozenset({weekday})))
