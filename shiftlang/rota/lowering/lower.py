"""Lower a whole spec, rule by rule."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from shiftlang import limits
from shiftlang.diagnostics import Span, input_error
from shiftlang.model.clock import DAY, SATURDAY
from shiftlang.model.measures import MeasureKind, WindowKind
from shiftlang.model.rules import (
    Block,
    Blocks,
    Bound,
    Bounded,
    DaySet,
    Demand,
    Fix,
    Forbid,
    Objective,
    Order,
    RecurringRest,
    Rest,
    Rule,
    WeeklyRest,
    Window,
)
from shiftlang.model.spec import Spec
from shiftlang.rota.lowering import blocks, cells, measures, rest
from shiftlang.rota.lowering.draft import Draft, Frame, banned, finished
from shiftlang.rota.problem import (
    BlockOrder,
    Constraint,
    Counted,
    Goal,
    Problem,
    Requirement,
    Tally,
    Term,
    WeekendGap,
    gross,
    weeks_in,
)
from shiftlang.rota.size import too_large


def lower(spec: Spec, *, overlaps: bool = False) -> Problem:
    """The spec must have a fixed number of crews. `overlaps` lets a crew's shifts overlap."""
    assert spec.crews is not None and spec.crews.fixed and spec.design is None
    lowering = _Lowering(Frame(spec, spec.crews.fewest * spec.stagger))
    requirements = [lowering.requirement(rule) for rule in spec.rules if rule.soft is None]
    if not overlaps:
        for code, shift in enumerate(spec.shifts, 1):
            if shift.times:
                drafts = [rest.overlap_draft(lowering.frame, code)]
                requirements += lowering.unwritten(drafts, shift.span, "shifts never overlap")
    drafts = list(cells.days_off_drafts(lowering.frame))
    requirements += lowering.unwritten(drafts, spec.crews.span, "the days off that demand leaves")
    goals = [lowering.goal(rule) for rule in spec.rules if rule.soft]
    return Problem(
        spec.crews.fewest,
        spec.stagger,
        len(spec.shifts) + 1,
        tuple(requirements),
        tuple(goals),
        spec.crews.span,
    )


class _Lowering:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        crews_differ = frame.cycle % 7 == 0 and frame.spec.stagger % 7 != 0
        self._mondays = range(7 if crews_differ else 1)
        self._pattern_days = 0
        self._distinct_times = len({shift.times for shift in frame.spec.shifts})
        self._longest_runs = [
            (day, math.floor(rule.bound.high))
            for rule in frame.spec.rules
            if isinstance(rule, Block) and rule.soft is None and rule.bound.high is not None
            for day in rule.days
        ]

    def requirement(self, rule: Rule) -> Requirement:
        constraints = (constraint for view in self._views(rule) for constraint in view)
        return Requirement(tuple(dict.fromkeys(constraints)), rule.span, rule)

    def goal(self, rule: Rule) -> Goal:
        assert rule.soft is not None
        views = (
            tuple(counted for counted in view if not isinstance(counted, BlockOrder))
            for view in self._views(rule)
        )
        return Goal(tuple(dict.fromkeys(views)), rule.soft.priority, rule.span)

    def unwritten(self, drafts: Iterable[Draft], span: Span, note: str) -> Iterator[Requirement]:
        tallies = [finished(draft, self.frame.cycle, 0, None) for draft in drafts]
        if any(tallies):
            yield Requirement(tuple(filter(None, tallies)), span, note=note)

    def _views(self, rule: Rule) -> Iterator[tuple[Constraint, ...]]:
        weight = rule.soft.weight if rule.soft else None
        if isinstance(rule, Objective) and rule.maximize and weight is not None:
            weight = -weight
        if isinstance(rule, Bounded | Objective) and rule.measure.kind is MeasureKind.WEEKEND_GAP:
            bound = rule.bound if isinstance(rule, Bounded) else None
            for monday in self._mondays:
                yield tuple(self._weekend_gap(bound, monday, weight))
            return
        if self._distinct_times**2 * _days_by_the_clock(rule) > limits.TIMED_TERMS:
            raise too_large(rule.span)
        drafts = [self._trimmed(draft, rule) for draft in _drafts(self.frame, rule)]
        weekly = any(isinstance(draft, Draft) and draft.weekly for draft in drafts)
        for monday in self._mondays if weekly else [0]:
            view: list[Constraint] = []
            for draft in drafts:
                if isinstance(draft, BlockOrder):
                    view.append(draft)
                elif tally := finished(draft, self.frame.cycle, monday, weight):
                    view.append(self._within_integers(tally, rule.span))
            yield tuple(view)

    def _weekend_gap(
        self, bound: Bound | None, monday: int, weight: Fraction | None
    ) -> Iterator[Counted]:
        gap = WeekendGap(first=monday + SATURDAY, price=weight)
        if bound is None:
            yield gap
            return
        weeks = weeks_in(self.frame.cycle)
        if bound.low:
            yield replace(gap, low=math.ceil(bound.low))
        if bound.high is not None and bound.high < weeks:
            most = math.floor(bound.high)
            yield gap.at_most(most, self.frame.cycle) if weight is None else replace(gap, high=most)

    def _trimmed(self, draft: Draft | BlockOrder, rule: Rule) -> Draft | BlockOrder:
        """Long rests make many patterns, most of which a `block` maximum rules out anyway."""
        if isinstance(draft, BlockOrder):
            return draft
        self._pattern_days += sum(len(term.days) for term in draft.terms)
        if self._pattern_days > limits.LOWERED_PATTERN_DAYS:
            raise too_large(rule.span)
        if not isinstance(rule, Rest | WeeklyRest | RecurringRest):
            return draft
        possible = (
            term
            for term in draft.terms
            if all(_longest_run(term, day) <= most for day, most in self._longest_runs)
        )
        return replace(draft, terms=tuple(possible))

    def _within_integers(self, tally: Tally, span: Span) -> Tally:
        bounds = abs(tally.low or 0) + abs(tally.high or 0)
        if 4 * (gross(tally, self.frame.cycle) + bounds) > limits.CLINGO_INTEGER:
            raise input_error(
                f"This rule needs sums past {limits.CLINGO_INTEGER:,} steps, which is the most "
                "that the solver can count.",
                span,
                "use a smaller or rounder bound, or a shorter cycle",
            )
        return tally


def _days_by_the_clock(rule: Rule) -> int:
    if isinstance(rule, RecurringRest):
        return rule.every_days + rule.minutes // DAY
    if isinstance(rule, Bounded) and rule.window.kind is WindowKind.CLOCK:
        return rule.window.size // DAY
    return 0


def _longest_run(term: Term, day: DaySet) -> int:
    longest = run = 0
    for item in term.days:
        run = run + 1 if item <= day else 0
        longest = max(longest, run)
    return longest


def _drafts(frame: Frame, rule: Rule) -> Iterable[Draft | BlockOrder]:
    match rule:
        case Demand():
            return cells.demand_drafts(frame, rule)
        case Fix():
            return cells.pinned_drafts(frame, rule.row * frame.spec.stagger, rule.days)
        case Block():
            return blocks.block_drafts(frame, rule)
        case Blocks():
            return blocks.blocks_drafts(frame, rule.lengths)
        case Order():
            return blocks.order_drafts(frame, rule.lengths)
        case Forbid():
            weekly = rule.pattern.weekdays is not None
            terms = measures.occurrences(rule.pattern).within(7 if weekly else 1)
            return [banned(terms, weekly=weekly)]
        case Bounded():
            # With no lower end, a bound must still differ from an objective, which has none at all.
            bound = Bound(rule.bound.low or Fraction(0), rule.bound.high)
            return measures.measure_drafts(frame, rule.measure, bound, rule.window)
        case Objective():
            return measures.measure_drafts(frame, rule.measure, Bound(), Window())
        case Rest():
            return rest.rest_drafts(frame, rule)
        case WeeklyRest():
            return rest.weekly_rest_drafts(frame, rule)
        case RecurringRest():
            return rest.recurring_rest_drafts(frame, rule)
    raise AssertionError(f"{rule.name} is not a rota rule")
