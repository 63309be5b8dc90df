"""Lower a rule that holds for each crew, on one staff's cycles."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import assert_never

from shiftlang import limits
from shiftlang.model.clock import DAY, SATURDAY
from shiftlang.model.measures import MeasureKind, WindowKind
from shiftlang.model.rules import (
    AnyRest,
    Block,
    BlockEdge,
    Blocks,
    Bound,
    Bounded,
    Closed,
    CyclePattern,
    DaySet,
    Demand,
    Duties,
    Fix,
    Forbid,
    Objective,
    OneOf,
    Order,
    RecurringRest,
    Relief,
    Rest,
    RestInWindow,
    RestWithin,
    Rule,
    SameShift,
    WeeklyRest,
    Window,
)
from shiftlang.rota.lowering import blocks, cells, measures, rest
from shiftlang.rota.lowering.draft import Draft, banned, finished
from shiftlang.rota.lowering.frame import Frame
from shiftlang.rota.lowering.people import Team
from shiftlang.rota.lowering.weekdays import follows_variants, on_cells, pinned_on_cells
from shiftlang.rota.size import too_large
from shiftlang.rota.tally import BlockOrder, Constraint, Either, Term, WeekendGap, weeks_in

View = tuple[Constraint, ...]


def weight_of(rule: Rule) -> Fraction | None:
    """What one unit of the rule costs; None for a hard one."""
    if rule.soft is None:
        return None
    return -rule.soft.weight if isinstance(rule, Objective) and rule.maximize else rule.soft.weight


class CrewLowering:
    def __init__(self, team: Team) -> None:
        self.team, self.frame = team, team.frame
        self._pattern_days = 0
        self._longest_runs = [
            (day, math.floor(rule.bound.high))
            for rule in self.frame.spec.rules
            if isinstance(rule, Block) and rule.concerns(self.frame.staff.name) and not rule.soft
            if rule.bound.high is not None
            for day in rule.days
        ]

    def views(self, rule: Rule) -> list[View]:
        """The rule's constraints for each crew that meets the cycle on other weekdays."""
        if isinstance(rule, OneOf):
            options = zip(*map(self.views, rule.options), strict=True)
            return [() if not all(each) else (Either(each),) for each in options]
        weight, mondays = weight_of(rule), sorted(self.team.mondays)
        if isinstance(rule, Bounded | Objective) and rule.measure.kind is MeasureKind.WEEKEND_GAP:
            bound = rule.bound if isinstance(rule, Bounded) else None
            return [tuple(self._weekend_gap(bound, monday, weight)) for monday in mondays]
        drafts = list(self.drafts(rule))
        by_weekday = follows_variants(self.frame.spec, rule)
        if not by_weekday and not any(isinstance(d, Draft) and d.weekly for d in drafts):
            return [self.view(drafts, 0, weight, by_weekday=False)] * len(mondays)
        return [self.view(drafts, monday, weight, by_weekday=by_weekday) for monday in mondays]

    def view(
        self,
        drafts: Iterable[Draft | BlockOrder],
        monday: int,
        weight: Fraction | None,
        *,
        by_weekday: bool,
    ) -> View:
        spec, cycle = self.frame.spec, self.frame.cycle
        view: list[Constraint | None] = []
        for draft in drafts:
            if isinstance(draft, BlockOrder):
                view.append(draft)
                continue
            placed = on_cells(spec, draft, by_weekday=by_weekday)
            if by_weekday and draft.step > 1:
                placed = pinned_on_cells(spec, draft, cycle, monday)
            view += (finished(each, cycle, monday, weight) for each in placed)
        return tuple(filter(None, view))

    def drafts(self, rule: Rule) -> Iterator[Draft | BlockOrder]:
        """Long rests make many patterns, most of which a `block` maximum rules out anyway."""
        frame = self.frame
        if len(set(frame.spec.times)) ** 2 * _days_by_the_clock(rule) > limits.TIMED_TERMS:
            raise too_large(rule.span)
        if follows_variants(frame.spec, rule) and not isinstance(rule, Fix | CyclePattern):
            frame = replace(frame, cycle=math.lcm(frame.cycle, 7))
        for draft in self._drafts(frame, rule):
            if isinstance(draft, Draft):
                self._pattern_days += sum(len(term.days) for term in draft.terms)
                if self._pattern_days > limits.LOWERED_PATTERN_DAYS:
                    raise too_large(rule.span)
                if isinstance(rule, AnyRest):
                    draft = replace(draft, terms=tuple(filter(self._may_occur, draft.terms)))
            yield draft

    def _drafts(self, frame: Frame, rule: Rule) -> Iterable[Draft | BlockOrder]:
        match rule:
            case Fix():
                return cells.pinned_drafts(frame, rule.row, rule.days)
            case CyclePattern():
                return cells.pattern_drafts(frame, rule.days)
            case Block():
                return blocks.block_drafts(frame, rule)
            case BlockEdge():
                return blocks.edge_drafts(frame, rule)
            case SameShift():
                longest = (most for day, most in self._longest_runs if day == frame.spec.work)
                return blocks.same_shift_drafts(frame, rule, min(longest, default=frame.cycle))
            case Blocks():
                return blocks.blocks_drafts(frame, rule.lengths)
            case Order():
                return blocks.order_drafts(frame, rule.lengths)
            case Forbid():
                weekly = rule.pattern.weekdays is not None
                terms = measures.occurrences(rule.pattern).within(7 if weekly else 1)
                return [banned(terms, weekly=weekly)]
            case Bounded():
                return measures.measure_drafts(frame, rule.measure, rule.bound, rule.window)
            case Objective():
                return measures.measure_drafts(frame, rule.measure, Bound(), Window())
            case Rest():
                return rest.rest_drafts(frame, rule)
            case RestWithin():
                return rest.rest_within_drafts(frame, rule)
            case RestInWindow():
                return rest.rest_in_window_drafts(frame, rule)
            case WeeklyRest():
                return rest.weekly_rest_drafts(frame, rule)
            case RecurringRest():
                return rest.recurring_rest_drafts(frame, rule)
            case OneOf() | Demand() | Relief() | Duties() | Closed():
                raise AssertionError(f"`{rule.name}` is no tally of one crew")
        assert_never(rule)

    def _weekend_gap(
        self, bound: Bound | None, monday: int, weight: Fraction | None
    ) -> Iterator[Constraint]:
        gap, cycle = WeekendGap(first=monday + SATURDAY, price=weight), self.frame.cycle
        if bound is None:
            yield gap
            return
        if bound.low:
            yield replace(gap, low=math.ceil(bound.low))
        if bound.high is not None and bound.high < weeks_in(cycle):
            most = math.floor(bound.high)
            yield gap.at_most(most, cycle) if weight is None else replace(gap, high=most)

    def _may_occur(self, term: Term) -> bool:
        return all(_longest_run(term, day) <= most for day, most in self._longest_runs)


def _days_by_the_clock(rule: Rule) -> int:
    if isinstance(rule, RestWithin):
        return (rule.within - 1) // DAY
    if isinstance(rule, Bounded) and rule.window.kind is WindowKind.CLOCK:
        return rule.window.size // DAY if rule.window.size > DAY else 0
    return 0


def _longest_run(term: Term, day: DaySet) -> int:
    longest = run = 0
    for item in term.days:
        run = run + 1 if item <= day else 0
        longest = max(longest, run)
    return longest
