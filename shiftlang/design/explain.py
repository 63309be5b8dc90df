"""Why a design is impossible, and which demand no shift can meet."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from shiftlang.design.auto import search_to_proof
from shiftlang.design.best import BestDesign
from shiftlang.design.coarse import coarsened
from shiftlang.design.lower import lower, open_cells, spare_workers
from shiftlang.design.problem import (
    EXCESS,
    SHIFTS,
    SHORTAGE,
    TYPES,
    VARIATION,
    first_slot,
)
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.engine.conflict import minimal_conflict
from shiftlang.judge.design import judge_plan
from shiftlang.model.clock import (
    HOUR,
    duration_text,
    marked_times_text,
    number_text,
)
from shiftlang.model.defaults import names
from shiftlang.model.design import Design
from shiftlang.model.result import Explanation, Progress, Remedy
from shiftlang.model.rules import Bound, Bounded, Closed, Duties, Preference, Rule
from shiftlang.model.words import counted


def explanation(design: Design, budget: Budget) -> Explanation:
    budget.report(Progress("finding the lines that clash"))
    hard = [rule for rule in design.rules if rule.soft is None]

    def possible(rules: Sequence[Rule]) -> bool | None:
        return _solved(design, rules, budget).possible

    conflict, minimal = minimal_conflict(hard, possible)
    remedies = (_remedy(design, hard, rule, budget) for rule in conflict)
    return Explanation(
        tuple(rule.span for rule in conflict),
        minimal,
        tuple(_reasons(design, conflict)),
        tuple(remedy for remedy in remedies if remedy),
    )


def unreachable_demand(design: Design, rules: Sequence[Rule]) -> str | None:
    """A sentence on the demand at times that no shift covers, if there is any."""
    week = len(design.demand)
    steps = [0] * (2 * week + 1)
    for cell in open_cells(design, rules):
        first = first_slot(design, cell)
        steps[first] += 1
        steps[first + design.candidates[cell[0]].minutes // design.slot] -= 1
    cover = list(itertools.accumulate(steps))
    missed = [0 if cover[at] or cover[at + week] else n for at, n in enumerate(design.demand)]
    if not any(missed):
        return None
    hours = number_text(Fraction(sum(missed) * design.slot, HOUR))
    closed = " outside the closed hours" if any(isinstance(r, Closed) for r in rules) else ""
    times = marked_times_text([n > 0 for n in missed], design.slot)
    return (
        f"No template has a shift{closed} that reaches the demand at {times}. "
        f"That is {hours}h of shortage in every design."
    )


def _solved(design: Design, rules: Sequence[Rule], budget: Budget) -> BestDesign:
    budget = budget.share(tuning.DESIGN_EXPLANATION_SHARE).quiet()
    best = BestDesign(coarsened(lower(design, rules)), budget)
    search_to_proof(best, budget)
    return best


def _reasons(design: Design, conflict: Sequence[Rule]) -> Iterator[str]:
    if any(names(rule, SHORTAGE) for rule in conflict) and (
        unreachable := unreachable_demand(design, conflict)
    ):
        yield unreachable
    for rule in conflict:
        if isinstance(rule, Duties):
            lengths = [candidate.minutes - candidate.unpaid for candidate in design.candidates]
            fewest, most = (Fraction(rule.weekly_minutes, n) for n in (max(lengths), min(lengths)))
            yield (
                f"The longest shift ({duration_text(max(lengths))}) makes "
                f"{counted(fewest, 'duty', 'duties')} a week, "
                f"and the shortest ({duration_text(min(lengths))}) "
                f"{number_text(most)}. Designs were tried with up to {spare_workers(design)} "
                "workers beyond demand, which is the limit."
            )


def _remedy(design: Design, hard: Sequence[Rule], rule: Rule, budget: Budget) -> Remedy | None:
    """The nearest bound for one rule that a design was found to meet, beside all the others."""
    others = [other for other in hard if other is not rule]
    wish = [replace(rule, soft=Preference())] if isinstance(rule, Bounded | Duties) else []
    best = _solved(design, [*others, *wish], budget)
    if best.found is None:
        return None
    if not isinstance(rule, Bounded | Duties):
        return Remedy(f"Remove `{rule.name}`.", rule.span)
    verdict = judge_plan(design, best.problem.plan(best.found.answer))
    if isinstance(rule, Duties):
        duties = verdict.shifts * rule.weekly_minutes / (verdict.hours * HOUR)
        value = Fraction((math.floor if _is_low(rule.bound, duties) else math.ceil)(duties * 100))
        change = _moved(rule.bound, value / 100, number_text(value / 100))
        return Remedy(f"In `{rule.name}`, {change}.", rule.span)
    hours = {SHORTAGE: verdict.shortage_hours, EXCESS: verdict.excess_hours}
    counts = {TYPES: verdict.shift_types, SHIFTS: verdict.shifts, VARIATION: verdict.variation}
    measure = rule.measure.kind
    value = hours[measure] if measure in hours else Fraction(counts[measure])
    text = duration_text(int(value * HOUR)) if measure in hours else str(value)
    return Remedy(f"In `{rule.name}`, {_moved(rule.bound, value, text)}.", rule.span)


def _is_low(bound: Bound, value: Fraction) -> bool:
    return bound.low is not None and value < bound.low


def _moved(bound: Bound, value: Fraction, text: str) -> str:
    return f"{'lower the minimum' if _is_low(bound, value) else 'raise the maximum'} to {text}"
