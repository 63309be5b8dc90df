"""Turn a design's rules into goals and limits, and bound the workers so that no best is lost."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from shiftlang import limits
from shiftlang.design.problem import (
    DAYS,
    EXCESS,
    SHIFTS,
    SHORTAGE,
    TYPES,
    VARIATION,
    Cell,
    Goal,
    Limit,
    Problem,
    first_slot,
    periods_of,
    types_of,
)
from shiftlang.diagnostics import input_error
from shiftlang.engine.levels import Price, level_scales
from shiftlang.model.clock import DAY, HOUR
from shiftlang.model.defaults import default_objectives
from shiftlang.model.design import Design
from shiftlang.model.measures import MeasureKind
from shiftlang.model.rules import Bound, Bounded, Closed, Duties, Objective, Rule


def lower(design: Design, rules: Sequence[Rule] | None = None) -> Problem:
    """`rules` stand in for the design's own and its default objectives."""
    if rules is None:
        rules = (*default_objectives(design), *design.rules)
    objectives = [rule for rule in rules if isinstance(rule, Objective)]
    sides = [side for rule in rules for side in _sides(design, rule)]
    peaks = open_cells(design, rules)
    caps, most_over = _caps(design, peaks, objectives, [limit for limit, _ in sides])
    bare = Problem(design, periods_of(design, caps, most_over), caps, (), (), {})

    def price(rule: Rule, unit: Fraction, most_units: int) -> Price:
        assert rule.soft is not None
        return Price(rule.soft.priority, rule.soft.weight * unit, most_units, rule.span)

    goal_prices = [
        price(
            rule,
            _unit(design, rule.measure.kind) * (-1 if rule.maximize else 1),
            bare.greatest.measures[rule.measure.kind],
        )
        for rule in objectives
    ]
    soft = [(limit, unit) for limit, unit in sides if limit.rule.soft]
    limit_prices = [price(limit.rule, unit, bare.most_missed(limit)) for limit, unit in soft]
    scales = level_scales([*goal_prices, *limit_prices])
    # A soft rule that nothing can miss still has its level.
    scales |= {r.soft.priority: 1 for r in rules if r.soft and r.soft.priority not in scales}

    def whole(price: Price) -> int:
        return int(price.amount * scales[price.priority])

    goals = [
        Goal(rule, rule.measure.kind, price.priority, whole(price))
        for rule, price in zip(objectives, goal_prices, strict=True)
    ]
    all_limits = [limit for limit, _ in sides if not limit.rule.soft] + [
        replace(limit, priority=price.priority, price=whole(price))
        for (limit, _), price in zip(soft, limit_prices, strict=True)
    ]
    problem = replace(
        bare,
        goals=tuple(goal for goal in goals if goal.price),
        limits=tuple(limit for limit in all_limits if limit.priority is None or limit.price),
        scales=dict(sorted(scales.items(), reverse=True)),
    )
    _refuse_endless(problem)
    return replace(problem, equal_days=tuple(_equal_days(problem)))


def open_cells(design: Design, rules: Sequence[Rule]) -> dict[Cell, int]:
    """Each shift that keeps out of closed hours, with the highest demand that it covers."""
    week = len(design.demand)
    closed = [False] * week
    for rule in rules:
        if isinstance(rule, Closed):
            for weekday in rule.weekdays:
                start = weekday * DAY + rule.start
                for slot in range(start // design.slot, -(-(start + rule.minutes) // design.slot)):
                    closed[slot % week] = True
    closed_before = [0, *itertools.accumulate(closed * 2)]
    demand = design.demand * 2
    peaks = {}
    for type_id, candidate in enumerate(design.candidates):
        for day in DAYS:
            first = first_slot(design, (type_id, day))
            end = first + candidate.minutes // design.slot
            if closed_before[first] == closed_before[end]:
                peaks[type_id, day] = max(demand[first:end])
    return peaks


def spare_workers(design: Design) -> int:
    """How far beyond all demand a `duties` rule may push the workers."""
    return max(limits.DESIGN_SPARE_WORKERS, *design.demand)


def without_duties(problem: Problem) -> Problem | None:
    """A relaxation on the same levels, where there is a `duties` rule to leave out."""
    kept = tuple(limit for limit in problem.limits if not isinstance(limit.rule, Duties))
    if len(kept) == len(problem.limits):
        return None
    spare = spare_workers(problem.design)
    caps = {cell: max(cap - spare, 1) for cell, cap in problem.caps.items()}
    return replace(problem, limits=kept, caps=caps)


def _unit(design: Design, measure: MeasureKind) -> Fraction:
    """One unit of `Totals` as a rule counts it: a 15-minute slot short is 1/4 of an hour."""
    return Fraction(design.slot, HOUR) if measure in (SHORTAGE, EXCESS) else Fraction(1)


def _ends(bound: Bound) -> Iterator[tuple[int, Fraction]]:
    """Each end with the sign that turns it into an upper one."""
    if bound.low:
        yield -1, bound.low
    if bound.high is not None:
        yield 1, bound.high


def _sides(design: Design, rule: Rule) -> Iterator[tuple[Limit, Fraction]]:
    """A limit for each end of a rule's bound, with what one step of it is in the rule's units."""
    if isinstance(rule, Bounded):
        measure = rule.measure.kind
        unit = _unit(design, measure)
        for sign, end in _ends(rule.bound):
            most = sign * end / unit
            if rule.soft:
                parts = most.denominator
                yield Limit(rule, measure, sign * parts, most.numerator), unit / parts
            else:
                yield Limit(rule, measure, sign, math.floor(most)), unit
    elif isinstance(rule, Duties):
        for sign, end in _ends(rule.bound):
            due = end * design.paid_unit / rule.weekly_minutes
            step = due.denominator
            yield Limit(rule, SHIFTS, sign * step, 0, -sign * due.numerator, step), Fraction(1)


def _caps(
    design: Design, peaks: dict[Cell, int], objectives: list[Objective], sides: list[Limit]
) -> tuple[dict[Cell, int], int]:
    """The most workers on each shift, and the most above demand at any time.

    Take a best design with as few workers as can be. Each worker stays for one of three reasons:
    being needed in some slot, keeping a shift type in use on that day, or holding `shifts` or
    `excess` at a bound. Those needed in a slot before a given time are all present in the last such
    slot, and likewise after it, so they are at most twice the peak. Only `duties` escapes this.
    """
    wanted = {rule.measure.kind for rule in objectives if rule.maximize}
    named = {rule.measure.kind for rule in objectives} | {side.measure for side in sides}
    wanted_types = TYPES in wanted or any(s.measure is TYPES and s.weight < 0 for s in sides)
    token = int(wanted_types or VARIATION in named)
    lengths = [design.candidates[each].minutes // design.slot for each in types_of(peaks)] or [1]
    spare = over = 0
    for side in sides:
        holds_up = side.weight < 0 or wanted & {SHIFTS, EXCESS}
        if side.measure in (SHIFTS, EXCESS) and holds_up and not isinstance(side.rule, Duties):
            end = -(-abs(side.most) // abs(side.weight))
            spare = max(spare, end if side.measure is SHIFTS else -(-end // min(lengths)))
            over = max(over, end if side.measure is SHIFTS else end + max(lengths))
    if any(isinstance(side.rule, Duties) for side in sides):
        spare += spare_workers(design)
        over += spare_workers(design)
    caps = {cell: max(peak + spare, token) for cell, peak in peaks.items()}
    # A shift lasts a day at most, so a type is present only once at a time.
    over += 2 * max(design.demand) + token * len(lengths)
    return {cell: cap for cell, cap in caps.items() if cap}, over


def _equal_days(problem: Problem) -> Iterator[tuple[int, int]]:
    """Each day with an earlier one of the same demand, where some best design staffs both alike.

    That is so where days share nothing but the shift types: each can copy the cheapest of them.
    """
    design = problem.design
    slots = DAY // design.slot
    candidates = [design.candidates[type_id] for type_id in problem.types]
    if (
        any(candidate.start + candidate.minutes > DAY for candidate in candidates)
        or any(limit.measure is not TYPES for limit in problem.limits)
        or TYPES in problem.rewarded
        or VARIATION in problem.counted
    ):
        return
    first_of: dict[object, int] = {}
    for day in DAYS:
        caps = tuple(problem.caps.get((type_id, day)) for type_id in problem.types)
        first = first_of.setdefault((design.demand[day * slots : (day + 1) * slots], caps), day)
        if first != day:
            yield day, first


def _refuse_endless(problem: Problem) -> None:
    """Refuse a design that one more idle worker always improves."""
    growing = (SHIFTS, EXCESS)
    goals = [goal for goal in problem.goals if goal.measure in growing]
    ceilings = [
        limit
        for limit in problem.limits
        if limit.measure in growing and limit.weight > 0 and not isinstance(limit.rule, Duties)
    ]
    if all(goal.price > 0 for goal in goals) or any(each.priority is None for each in ceilings):
        return
    rates = [(goal.priority, goal.measure, goal.price) for goal in goals]
    rates += [(each.priority or 0, each.measure, each.price * each.weight) for each in ceilings]
    design = problem.design
    usable = types_of(open_cells(design, design.rules))
    for length in sorted({problem.length(type_id) for type_id in usable}):
        for priority in problem.priorities:
            change = sum(
                rate * (length if measure is EXCESS else 1)
                for at, measure, rate in rates
                if at == priority
            )
            if change > 0:
                break
            if change < 0:
                goal = next(g for g in goals if g.priority == priority and g.price < 0)
                raise input_error(
                    f"No design is best: more workers always give more {goal.measure}.",
                    goal.rule.span,
                    "add a limit such as `excess at most 40h`, "
                    "or `minimize excess` at a higher priority",
                )
