"""The shape of a rota and of a spec: work blocks, turns of the cycle, and the daily head count."""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from shiftlang.diagnostics import Span
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.judge.walk import cyclic_runs
from shiftlang.model.rules import OFF, Block, Blocks, Bound, DaySet, Demand, Order, Rule
from shiftlang.model.shift import Shift
from shiftlang.model.spec import Spec
from shiftlang.rota.tally import OFF_DAY, Cells, Tally, Term

_ONE_SHIFT = frozenset({1})


def work_blocks(cells: Cells) -> list[Cells]:
    """The shifts of each run of work between days off."""
    runs = cyclic_runs([kind != OFF for kind in cells]) if OFF in cells else []
    twice = cells * 2
    return [twice[first : first + length] for first, length in runs]


def turns(ring: tuple[int, ...], step: int = 1) -> Iterator[tuple[int, ...]]:
    return (ring[at:] + ring[:at] for at in range(0, len(ring), step))


def reshuffled(cells: Cells, stagger: int, chance: random.Random) -> Cells | None:
    """Two stretches of whole blocks trade places. Staffing stays, and often all else does too."""
    starts: dict[int, list[int]] = {}
    for day, kind in enumerate(cells):
        if kind != OFF and cells[day - 1] == OFF:
            starts.setdefault(day % stagger, []).append(day)
    columns = [days for days in starts.values() if len(days) >= 3]
    if not columns:
        return None
    first, middle, last = sorted(chance.sample(chance.choice(columns), 3))
    return cells[:first] + cells[middle:last] + cells[first:middle] + cells[last:]


def block_ends(work: DaySet, low: int) -> Tally:
    """There are at least so many work blocks."""
    return Tally(terms=(Term((work, OFF_DAY)),), low=low, pooled=True)


def hard_only(spec: Spec, *more: Rule) -> Spec:
    return spec.with_rules([*(rule for rule in spec.rules if rule.soft is None), *more])


def crews_of(spec: Spec) -> int:
    assert spec.crews is not None and spec.crews.fixed
    return spec.crews.fewest


def run_lengths(spec: Spec, day: DaySet) -> range:
    """Covers every length that a run of such days can have, unless it is endless."""
    shortest, longest = 1, crews_of(spec) * spec.stagger - 1
    for rule in hard_only(spec).rules:
        if isinstance(rule, Block) and day in rule.days:
            shortest = max(shortest, math.ceil(rule.bound.low or 0))
            if rule.bound.high is not None:
                longest = min(longest, math.floor(rule.bound.high))
        elif isinstance(rule, Blocks | Order) and day == spec.work:
            shortest, longest = max(shortest, min(rule.lengths)), min(longest, max(rule.lengths))
    return range(shortest, longest + 1)


def head_counts(spec: Spec, budget: Budget) -> list[range]:
    """For each weekday, the fewest to the most crews that demand lets work. It may be empty."""
    demands = [rule for rule in hard_only(spec).rules if isinstance(rule, Demand)]
    days = [tuple((rule.day, rule.bounds[weekday]) for rule in demands) for weekday in range(7)]
    counts = {day: _head_count(spec, day, budget) for day in dict.fromkeys(days)}
    return [counts[day] for day in days]


def _head_count(spec: Spec, day: tuple[tuple[DaySet, Bound | None], ...], budget: Budget) -> range:
    from shiftlang.engine.mip import INFINITY, Mip

    mip, crews = Mip(), crews_of(spec)
    mip.require({mip.variable(0, crews): 1 for _ in spec.any_day}, crews, crews)
    for kinds, bound in day:
        if bound is not None:
            high = INFINITY if bound.high is None else math.floor(bound.high)
            mip.require(dict.fromkeys(kinds, 1), math.ceil(bound.low or 0), high)
    fewest_off, most_off = mip.minimize({OFF: 1}, budget), mip.minimize({OFF: -1}, budget)
    if fewest_off.infeasible:
        return range(0)
    if not (fewest_off.optimal and most_off.optimal):
        raise OutOfTime
    return range(crews + int(most_off.bound), crews - int(fewest_off.bound) + 1)


def outline(spec: Spec, heads: list[range]) -> Spec:
    """The spec with one shift, and only the head count and the rules on work and off blocks."""
    span = Span(spec.source)
    bounds = tuple(Bound(Fraction(count.start), Fraction(count.stop - 1)) for count in heads)
    rules: list[Rule] = [Demand(span=span, label="work", day=_ONE_SHIFT, bounds=bounds)]
    merged = {spec.work: _ONE_SHIFT, OFF_DAY: OFF_DAY}
    for rule in hard_only(spec).rules:
        if isinstance(rule, Blocks | Order):
            rules.append(rule)
        elif isinstance(rule, Block):
            rules += [
                replace(rule, labels=(label,), days=(merged[day],))
                for label, day in zip(rule.labels, rule.days, strict=True)
                if day in merged
            ]
    return replace(spec, shifts=(Shift("W", None, None, span),), rules=tuple(rules))
