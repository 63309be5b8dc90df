"""The least deviation for each number of shift types."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from shiftlang.design.auto import search_to_proof
from shiftlang.design.best import BestDesign
from shiftlang.design.coarse import coarsened
from shiftlang.design.lower import lower
from shiftlang.design.problem import EXCESS, SHORTAGE, TYPES, Problem, Staffing, types_of
from shiftlang.design.search import checked
from shiftlang.design.tabu import flow_then_tabu
from shiftlang.engine import tuning
from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.judge.design import PlanVerdict
from shiftlang.model.design import Design, Plan
from shiftlang.model.measures import MeasureKind
from shiftlang.model.result import Progress
from shiftlang.model.rules import Bound, Bounded, Measure, Objective, Preference, Rule


@dataclass(frozen=True)
class Step:
    """The best design found with at most so many shift types. `bound` is proven, in hours."""

    shift_types: int
    plan: Plan
    verdict: PlanVerdict
    bound: Fraction

    @property
    def deviation(self) -> Fraction:
        return self.verdict.shortage_hours + self.verdict.excess_hours

    @property
    def proven(self) -> bool:
        return self.deviation == self.bound


@dataclass(frozen=True)
class TradeOff:
    """`whole` says that no number is missing, up to the first at which more types gain nothing."""

    steps: tuple[Step, ...]
    whole: bool


def trade_off(
    design: Design, budget: Budget, *, limit: int | None = None, prove: bool = True
) -> TradeOff:
    """The design's hard rules hold; its objectives and soft rules give way to plain deviation.

    Without `prove`, only as much is proven as it takes to know which numbers have a step.
    """
    rules = [rule for rule in design.rules if rule.soft is None]
    rules += [_least(design, SHORTAGE, 2), _least(design, EXCESS, 2)]
    last = BestDesign(_problem(design, [*rules, _least(design, TYPES, 1)]), budget.quiet())
    budget.report(Progress("finding the least deviation"))
    search_to_proof(last, budget.share(tuning.LAST_ROW_SHARE))
    if last.found is None:
        return TradeOff((), last.impossible)

    needed = len(types_of(last.found.answer))
    by_count: dict[int, BestDesign] = {}
    with suppress(OutOfTime):
        for count in range(1, needed):
            if sum(best.found is not None for best in by_count.values()) == limit:
                break
            budget.report(Progress(f"designing with {count} of {needed} shift types", True))
            bound = Bound(high=Fraction(count))
            at_most = Bounded(span=design.demand_span, measure=Measure(TYPES, TYPES), bound=bound)
            best = by_count[count] = BestDesign(_problem(design, [*rules, at_most]), budget.quiet())
            flow_then_tabu(best, budget)
    by_count[needed] = last
    # The second turn gives the hard numbers the time that the easy ones left over.
    for _ in range(2):
        _search_in_turn(by_count, budget, prove)
    return _listed(by_count, limit)


def _least(design: Design, measure: MeasureKind, priority: int) -> Objective:
    soft, named = Preference(priority=priority), Measure(measure, measure)
    return Objective(span=design.demand_span, soft=soft, measure=named, maximize=False)


def _problem(design: Design, rules: Sequence[Rule]) -> Problem:
    return coarsened(lower(replace(design, rules=tuple(rules))))


def _search_in_turn(by_count: dict[int, BestDesign], budget: Budget, prove: bool) -> None:
    """What is left of the time is shared out evenly, the fewest shift types first."""
    last = max(by_count)
    unproven = [
        (count, best)
        for count, best in by_count.items()
        if not best.closed and (prove or best.found is None or count == last)
    ]
    for done, (count, best) in enumerate(unproven):
        budget.report(Progress(f"proving the best with {count} shift types", True))
        search_to_proof(best, budget.share(1 / (len(unproven) - done)))


def _listed(by_count: dict[int, BestDesign], limit: int | None) -> TradeOff:
    last = by_count[max(by_count)]
    designs = [(best.problem, best.found) for best in by_count.values() if best.found]
    least = min(found.tie_break for _, found in designs)
    steps = []
    for count in by_count:
        fitting = [pair for pair in designs if len(types_of(pair[1].answer)) <= count]
        if not fitting:
            continue
        problem, found = min(fitting, key=lambda pair: _merit(pair[1]))
        # What holds with more shift types holds with fewer.
        bound = max(_bound(other) for more, other in by_count.items() if more >= count)
        steps.append(Step(count, *checked(problem, found), bound))
        if found.tie_break == least or len(steps) == limit:
            break
    known = {step.shift_types for step in steps} | {n for n, r in by_count.items() if r.impossible}
    decided = known.issuperset(range(1, steps[-1].shift_types))
    at_end = steps[-1].deviation == _bound(last)
    # The list ends in the right place only if one type fewer is proven to be worse.
    ends_here = last.closed or len(steps) == 1 or steps[-2].bound > steps[-1].deviation
    return TradeOff(tuple(steps), decided and at_end and ends_here)


def _merit(found: Found[Staffing]) -> tuple[int, int]:
    """Its deviation from demand, and then its number of shift types."""
    return found.tie_break, len(types_of(found.answer))


def _bound(best: BestDesign) -> Fraction:
    return Fraction(best.bounds[0]) / next(iter(best.problem.scales.values()))
