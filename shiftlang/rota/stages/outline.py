"""The outline of a staff's rota: which days are worked, whatever the shifts."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from shiftlang.diagnostics import Span
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.judge.walk import cyclic_runs
from shiftlang.model.rules import OFF, Block, Blocks, Bound, DaySet, Demand, Order, Rule
from shiftlang.model.shift import Shift
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.tally import OFF_DAY, Cells

_ONE_SHIFT = frozenset({1})


def cycles_of(spec: Spec, staff: Staff) -> tuple[int, ...]:
    return tuple(at for at, cycle in enumerate(spec.cycles) if cycle.staff.name == staff.name)


def work_blocks(cycle: Cells) -> list[Cells]:
    """The shifts between days off, round the wrap: (1, 0, 2, 0, 2) has (2,) and (2, 1)."""
    runs = cyclic_runs([kind != OFF for kind in cycle]) if OFF in cycle else []
    return [(cycle * 2)[first : first + length] for first, length in runs]


def turns(ring: tuple[int, ...], step: int = 1) -> Iterator[tuple[int, ...]]:
    return (ring[at:] + ring[:at] for at in range(0, len(ring), step))


def block_lengths(spec: Spec, staff: Staff, day: DaySet) -> range:
    """The lengths that `block`, `blocks` and `order` leave for a block of such days that ends."""
    shortest, longest = 1, staff.rotations[0].days - 1
    for rule in _hard_rules(spec, staff):
        if isinstance(rule, Block) and day in rule.days:
            shortest = max(shortest, math.ceil(rule.bound.low or 0))
            if rule.bound.high is not None:
                longest = min(longest, math.floor(rule.bound.high))
        elif isinstance(rule, Blocks | Order) and day == spec.work:
            shortest, longest = max(shortest, min(rule.lengths)), min(longest, max(rule.lengths))
    return range(shortest, longest + 1)


def head_count(spec: Spec, staff: Staff, weekday: int, budget: Budget) -> range:
    """The fewest to the most of a staff's crews that demand lets work. It may be empty."""
    from shiftlang.engine.mip import INFINITY, Mip

    mip, codes, crews = Mip(), spec.codes_by_weekday[weekday], staff.crews.most
    on = {each: {code: mip.variable(0, each.crews.most) for code in codes} for each in spec.staffs}
    for each in spec.staffs:
        mip.require(dict.fromkeys(on[each].values(), 1), each.crews.most, each.crews.most)
    for rule in spec.without_wishes().rules:
        if isinstance(rule, Demand) and (bound := rule.bounds[weekday]):
            asked = (each for each in spec.staffs if rule.concerns(each.name))
            people = {
                on[s][code]: s.crews.size for s in asked for code in codes if code in rule.day
            }
            high = INFINITY if bound.high is None else math.floor(bound.high)
            mip.require(people, math.ceil(bound.low or 0), high)
    fewest_off, most_off = (mip.minimize({on[staff][OFF]: sign}, budget) for sign in (1, -1))
    if fewest_off.infeasible:
        return range(0)
    if not (fewest_off.optimal and most_off.optimal):
        raise OutOfTime
    return range(crews + int(most_off.bound), crews - int(fewest_off.bound) + 1)


def outline(spec: Spec, staff: Staff, budget: Budget) -> Spec:
    """The staff alone, with one shift, its head counts, and its rules on work and off blocks."""
    span, size = Span(spec.source), Fraction(staff.crews.size)
    heads = (head_count(spec, staff, weekday, budget) for weekday in range(7))
    bounds = tuple(Bound(size * count.start, size * (count.stop - 1)) for count in heads)
    rules: list[Rule] = [Demand(span=span, label="work", day=_ONE_SHIFT, bounds=bounds)]
    merged = {spec.work: _ONE_SHIFT, OFF_DAY: OFF_DAY}
    for rule in _hard_rules(spec, staff):
        if isinstance(rule, Blocks | Order):
            rules.append(rule)
        elif isinstance(rule, Block):
            days = (merged[day] for day in rule.days if day in merged)
            rules += [replace(rule, labels=("",), days=(day,)) for day in days]
    shifts = (Shift("W", None, None, span),)
    return replace(spec, staffs=(staff,), shifts=shifts, variants=(), rules=tuple(rules))


def _hard_rules(spec: Spec, staff: Staff) -> list[Rule]:
    return [rule for rule in spec.without_wishes().rules if rule.concerns(staff.name)]
