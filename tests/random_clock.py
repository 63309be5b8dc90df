"""Tiny specs with demand by the clock, and the best of all their rotas by brute force."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import product

from shiftlang.judge.design import judge_plan
from shiftlang.judge.judge import cost_of, judge
from shiftlang.language.load import loads
from shiftlang.model.clock import DAY, HOUR, WEEK, WEEKDAYS
from shiftlang.model.measures import COVER_MEASURES, MeasureKind
from shiftlang.model.roster import rostered
from shiftlang.model.rules import Objective
from tests.random_designs import plan_of

MOST_ROTAS = 400
SHORT_CYCLES = (
    "crews 2\nstagger 1 day",
    "crews 1..2\nstagger 2 days",
    "crews 2 of 2\ncycle 3 days offsets 0 1",
    "crews 1\nstagger 3 days",
)
WEEKLY = ("crews 1", "crews 2", "crews 1..2", "crews 1..3", "crews 2 of 2", "crews 2\nfixed rows")
WEEKLY += ("crews 1\nstagger 2 weeks", "crews 2\ncycle 14 days offsets 0 0")
CREW_RULES = (
    "rest at least 11h",
    "rest at least 20h",
    "block work at most 1",
    "count work 1 per week",
    "count work at least 1 per week",
    "hours at most 12h per week",
    "hours at least 8h on average",
    "forbid A B",
    "forbid B on Mon",
    "avoid A A weight 3",
    "prefer block work 2 priority 2",
    "maximize weekends off",
    "minimize count A weight 2",
    "maximize count B priority 0",
    "minimize hours weight 0.5",
    "minimize count work priority 3",
)
COVER_RULES = (
    "shortage 0h",
    "excess 0h",
    "shortage at most 8h",
    "excess 4..12h",
    "shortage at least 4h",
    "minimize shortage weight 3",
    "minimize excess",
    "minimize excess priority 2",
    "prefer shortage at most 2.5h weight 2",
    "prefer excess 0h",
    "prefer excess at least 6h priority 2",
    "minimize cost",
    "minimize cost priority 2",
    "cost at most 200",
)
DESIGN_RULES = (
    "shift types at most 1",
    "shift types at least 2",
    "minimize shift types weight 5",
    "maximize shift types priority 2",
    "minimize shifts",
    "shifts 2..3",
    "prefer shifts at least 4",
    "variation 0",
    "minimize variation priority 2",
    "duties 5..6 per week at 40h",
    "prefer duties at most 4.5 per week at 40h weight 2",
    "closed 12:00-16:00 on Mon, Fri",
    "closed 00:00-04:00",
)
SHIFTS = (
    "shift A 08:00-16:00\nshift B 12:00-20:00",
    "shift A 07:30-12:00 break 30min\nshift B 20:00-06:00",
    "shift A 08:00-16:00\nshift A 10:00-02:00 on Mon, Fri\nshift B 12:00-24:00",
    "shift A 08:00-20:00\nshift B 16:00-08:00 standby",
    "shift A 08:00-08:00\nshift B 00:00-12:00 paid 4h",
)
TEMPLATES = (
    "template A start 08:00 length 8h\ntemplate B start 12:00 length 4h",
    "template A start 08:00 length 4h, 8h break 1h over 4h\ntemplate B start 20:00 length 8h",
    "template A start 08:00, 12:00 length 8h\ntemplate B start 12:00 length 8h",
    "template A start 08:00 length 12h\ntemplate B start 20:00 length 12h",
)
PAY = ("pay 10 per hour", "pay 30 per week\npay 25 per shift for A")
PAY += ("pay 8 per hour\npay 50% extra 16:00-08:00",)


def clock_spec(seed, *, designed):
    """A spec with few enough rotas to try, and the weekdays on which its weekly staffs may work."""
    rng = random.Random(seed)
    while True:
        first = rng.choice((0, 3, 4, 6))
        days = {(first + step) % 7 for step in range(rng.choice((1, 2, 2, 3)))}
        spec = loads(_text(rng, days, designed))
        if sum(math.prod(map(len, _choices(each, days))) for each in _sized(spec)) <= MOST_ROTAS:
            return spec, days


def _text(rng, days, designed):
    lines = ["slot 4h", rng.choice(TEMPLATES)] if designed else [rng.choice(SHIFTS)]
    lines += [rng.choice(PAY), f"week starts {rng.choice(('Mon', 'Mon', 'Sun', 'Fri'))}"]
    for period in rng.sample(("08:00-12:00", "12:00-16:00", "16:00-20:00", "20:00-04:00"), 3):
        lines += [f"demand {period} {rng.randint(0, 2)} on {WEEKDAYS[day]}" for day in sorted(days)]
    lines += rng.sample(COVER_RULES, rng.randint(0, 2))
    lines += rng.sample(DESIGN_RULES, rng.randint(0, 2) * designed)
    closed = ", ".join(name for day, name in enumerate(WEEKDAYS) if day not in days)

    def staff(*layouts):
        weekly = rng.random() < 0.8
        own = [rng.choice(layouts), f"forbid work on {closed}"] if weekly else []
        return [*(own or [rng.choice(SHORT_CYCLES)]), *rng.sample(CREW_RULES, rng.randint(0, 2))]

    if rng.random() < 0.6:
        return "\n".join([*lines, *staff(*WEEKLY)])
    for name in ("a", "b"):
        own = rng.choice(("", "works A", "works B", "pay 12 per hour"))
        lines += [f"staff {name} {{", *staff("crews 1", "crews 0..1", "crews 0..2 of 2"), own, "}"]
    return "\n".join(lines)


def _sized(spec):
    for counts in product(*(range(s.crews.fewest, s.crews.most + 1) for s in spec.staffs)):
        yield spec.with_staffs(s.with_crews(n) for s, n in zip(spec.staffs, counts, strict=True))


def _choices(spec, days):
    """What each cell may hold. Only the weekly staffs are kept to the open `days`."""
    return [
        range(len(spec.shifts) + 1) if cycle.rotation.days % 7 or spec.weekday(day) in days else [0]
        for cycle in spec.cycles
        for day in range(cycle.rotation.days)
    ]


def worked_shifts(spec, cells):
    """(day, cell, people) for each shift until all cycles and the week line up, and those days."""
    days = math.lcm(7, *(cycle.rotation.days for cycle in spec.cycles))
    shifts = [
        (day, cell, cycle.staff.crews.size)
        for cycle in spec.cycles
        for offset in cycle.rotation.offsets
        for day in range(days)
        if (cell := cells[cycle.first_cell + (offset + day) % cycle.rotation.days])
    ]
    return shifts, days


def simulated_gaps(spec, cells):
    """Shortage and excess in a mean week, counted half hour by half hour."""
    (shifts, days), present = worked_shifts(spec, cells), Counter()
    for day, cell, people in shifts:
        times = spec.times[spec.codes_by_weekday[spec.weekday(day)][cell]]
        for minute in range(times.start, times.end, 30):
            present[(day * DAY + minute) % (days * DAY)] += people * (not times.standby)
    curve = spec.curve
    gaps = [
        present[minute] - curve.demand[(spec.week_start * DAY + minute) % WEEK // curve.slot]
        for minute in range(0, days * DAY, 30)
    ]
    worth = Fraction(30 * 7, HOUR * days)
    return -worth * sum(gap for gap in gaps if gap < 0), worth * sum(gap for gap in gaps if gap > 0)


def ranked_rotas(spec, days):
    """Each valid rota as (crews of each staff, cells), with its people and its levels' costs."""
    rank = _joint_costs if spec.design else _costs
    return {
        (tuple(staff.crews.most for staff in sized.staffs), cells): (
            sum(staff.people for staff in sized.staffs),
            *costs,
        )
        for sized in _sized(spec)
        for cells in product(*_choices(sized, days))
        if (costs := rank(sized, cells))
    }


def _costs(spec, cells):
    """The levels that count before the people, and those that count after."""
    verdict = judge(spec, spec.rota(cells))
    if verdict.violations:
        return None
    kinds = [
        (r.soft.priority, r.measure.kind) for r in spec.rules if r.soft and hasattr(r, "measure")
    ]
    lowest = min((priority for priority, kind in kinds if kind in COVER_MEASURES), default=math.inf)
    if any(kind is MeasureKind.COST and priority < lowest for priority, kind in kinds):
        lowest = 0
    ahead = sum(priority >= lowest for priority in verdict.costs)
    costs = tuple(verdict.costs.values())
    return costs[:ahead], costs[ahead:]


def _joint_costs(spec, cells):
    """The design is what the rota staffs, which must be the same in each week."""
    worked, days = worked_shifts(spec, cells)
    staffing, *later = weeks = [Counter() for _ in range(days // 7)]
    for day, cell, people in worked:
        weeks[day // 7][cell - 1, spec.weekday(day)] += people
    if any(week != staffing for week in later):
        return None
    plan, used = plan_of(spec.design, staffing), sorted({kind for kind, _ in staffing})
    of_plan = judge_plan(spec.design, plan)
    if of_plan.violations:
        return None
    shifts = rostered(spec, plan)
    verdict = judge(shifts, shifts.rota([cell and used.index(cell - 1) + 1 for cell in cells]))
    if verdict.violations:
        return None
    first, then = Counter(of_plan.costs), Counter()
    for rule, value in zip((r for r in shifts.rules if r.soft), verdict.values, strict=True):
        sums = isinstance(rule, Objective) and rule.name.startswith(("count", "hours", "cost"))
        (first if sums else then)[rule.soft.priority] += cost_of(rule, value.value)
    return tuple(tuple(c[p] for p in sorted(c, reverse=True)) for c in (first, then))
