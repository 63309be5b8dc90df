"""The least deviation for each number of shift types."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from shiftlang.design.auto import opening, settle
from shiftlang.design.coarse import coarsened
from shiftlang.design.lower import lower
from shiftlang.design.problem import EXCESS, SHORTAGE, TYPES, Problem, types_of
from shiftlang.design.record import Found, Record
from shiftlang.design.search import checked
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.judge.design import PlanVerdict
from shiftlang.model.design import Design, Plan
from shiftlang.model.measures import MeasureKind
from shiftlang.model.result import Progress
from shiftlang.model.rules import Bound, Bounded, Measure, Objective, Preference, Rule

_SHARE_OF_LAST = 0.3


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
    last = Record(_problem(design, [*rules, _least(design, TYPES, 1)]), budget.quiet())
    budget.report(Progress("finding the least deviation"))
    settle(last, budget.share(_SHARE_OF_LAST))
    if last.best is None:
        return TradeOff((), last.impossible)

    needed = len(types_of(last.best.staffing))
    records: dict[int, Record] = {}
    with suppress(OutOfTime):
        for count in range(1, needed):
            if sum(record.best is not None for record in records.values()) == limit:
                break
            budget.report(Progress(f"designing with {count} of {needed} shift types", True))
            at_most = Bounded(
                span=design.demand_span, measure=_measure(TYPES), bound=Bound(high=Fraction(count))
            )
            record = records[count] = Record(_problem(design, [*rules, at_most]), budget.quiet())
            opening(record, budget)
    records[needed] = last
    # The second turn gives the hard numbers the time that the easy ones left over.
    for _ in range(2):
        _settle_in_turn(records, budget, prove)
    return _listed(records, limit)


def _measure(kind: MeasureKind) -> Measure:
    return Measure(kind, kind.value)


def _least(design: Design, kind: MeasureKind, priority: int) -> Objective:
    soft = Preference(priority=priority)
    return Objective(span=design.demand_span, soft=soft, measure=_measure(kind), maximize=False)


def _problem(design: Design, rules: Sequence[Rule]) -> Problem:
    return coarsened(lower(replace(design, rules=tuple(rules))))


def _settle_in_turn(records: dict[int, Record], budget: Budget, prove: bool) -> None:
    """What is left of the time is shared out evenly, the fewest shift types first."""
    last = max(records)
    unsettled = [
        (count, record)
        for count, record in records.items()
        if not record.finished and (prove or record.best is None or count == last)
    ]
    for done, (count, record) in enumerate(unsettled):
        budget.report(Progress(f"proving the best with {count} shift types", True))
        settle(record, budget.share(1 / (len(unsettled) - done)))


def _listed(records: dict[int, Record], limit: int | None) -> TradeOff:
    last = records[max(records)]
    found = [(record, record.best) for record in records.values() if record.best]
    least = min(best.deviation for _, best in found)
    steps = []
    for count in records:
        fitting = [pair for pair in found if len(types_of(pair[1].staffing)) <= count]
        if not fitting:
            continue
        record, best = min(fitting, key=lambda pair: _merit(pair[1]))
        # What holds with more shift types holds with fewer.
        bound = max(_bound(other) for more, other in records.items() if more >= count)
        steps.append(Step(count, *checked(record.problem, best), bound))
        if best.deviation == least or len(steps) == limit:
            break
    known = {step.shift_types for step in steps} | {n for n, r in records.items() if r.impossible}
    decided = known.issuperset(range(1, steps[-1].shift_types))
    at_end = steps[-1].deviation == _bound(last)
    # The list ends in the right place only if one type fewer is proven to be worse.
    ends_here = last.finished or len(steps) == 1 or steps[-2].bound > steps[-1].deviation
    return TradeOff(tuple(steps), decided and at_end and ends_here)


def _merit(found: Found) -> tuple[int, int]:
    return found.deviation, len(types_of(found.staffing))


def _bound(record: Record) -> Fraction:
    return Fraction(record.bounds()[0], next(iter(record.problem.scales.values())))
