"""A looser problem that holds for every number of crews and every stagger at once.

However crews rotate, each lives a sequence of weeks that meets the local rules and the means. So
their weeks together are a flow like that of so many crews a week apart, though perhaps fractional.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from shiftlang import limits
from shiftlang.diagnostics import InputError
from shiftlang.model.measures import MeasureKind, Unit
from shiftlang.model.rotation import FixedRows, Offsets, Staggered
from shiftlang.model.rules import Bounded, CyclePattern, Demand, Fix, Objective, OneOf, Rule
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.lowering.crew import CrewLowering, View
from shiftlang.rota.lowering.draft import Draft
from shiftlang.rota.lowering.lower import Lowering
from shiftlang.rota.lowering.people import Team
from shiftlang.rota.lowering.weekdays import follows_variants
from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import BlockOrder, Term

# So long a cycle that no window or pattern reaches round it.
_WEEKS = limits.WINDOW_DAYS // 7 + 2


def lower_for_any_size(spec: Spec, *, overlaps: bool = False) -> Problem:
    """One cycle for each staff. It stands for any crews up to its own number."""
    widened = (s.with_crews(max(s.crews.most, _WEEKS)).with_stagger(7) for s in spec.staffs)
    # Over other rows than weeks, a missed demand is counted on another number of days.
    rules = (
        replace(rule, bounds=(None,) * 7)
        if isinstance(rule, Demand) and rule.soft and not in_weeks(spec.staffs)
        else rule
        for rule in spec.rules
        if not isinstance(rule, Fix) or rule.soft
    )
    return _AnySize(spec.with_staffs(widened).with_rules(rules), spec).problem(overlaps=overlaps)


def in_weeks(staffs: Sequence[Staff]) -> bool:
    """Whether each crew has a row of one week, so that the flow is whole."""
    return all(each.layout in (Staggered(7), FixedRows(7, each.crews.span)) for each in staffs)


class _AnySize(Lowering):
    def __init__(self, widened: Spec, written: Spec) -> None:
        self._written = {staff.name: staff for staff in written.staffs}
        super().__init__(widened)

    def crew_lowering(self, team: Team) -> CrewLowering:
        return _AnySizeCrew(team, self._written[team.frame.staff.name])


class _AnySizeCrew(CrewLowering):
    """It leaves out what depends on the cycle's length. That makes no rota dearer."""

    def __init__(self, team: Team, written: Staff) -> None:
        super().__init__(team)
        self._written = written

    def views(self, rule: Rule) -> list[View]:
        measure = rule.measure.kind if isinstance(rule, Bounded | Objective) else None
        whole_cycle = measure in (MeasureKind.WEEKEND_GAP, MeasureKind.ADJUSTED_HOURS)
        if isinstance(rule, Objective) and rule.soft and self._grows_with_rows(rule):
            weight = rule.soft.weight * self._written.row_days / 7
            return super().views(replace(rule, soft=replace(rule.soft, weight=weight)))
        if isinstance(rule, Objective) and (whole_cycle or not in_weeks([self._written])):
            assert rule.soft is not None
            gain = self._most_gain(rule)
            return [self.view([gain], 0, -rule.soft.weight, by_weekday=False)]
        if isinstance(rule, OneOf | Fix) or measure is MeasureKind.WEEKEND_GAP:
            return [()]
        try:
            return super().views(rule) if not rule.soft or in_weeks([self._written]) else [()]
        except InputError:
            return [()]  # It is too long for a cycle of this length, but may not be for a real one.

    def drafts(self, rule: Rule) -> Iterator[Draft | BlockOrder]:
        if isinstance(rule, CyclePattern):
            if not follows_variants(self.frame.spec, rule):
                yield from self._shares_of(rule)
            return
        one_cycle_of_weeks = self._written.layout == Staggered(7)
        for draft in super().drafts(rule):
            if isinstance(draft, BlockOrder) or draft.step > 1:
                continue
            if not draft.pooled or isinstance(rule, Objective):
                yield draft
            elif draft.mean and not rule.soft:
                yield from self._without_length(draft)
            elif one_cycle_of_weeks and isinstance(rule, Bounded) and not draft.mean:
                yield draft

    def _grows_with_rows(self, rule: Objective) -> bool:
        """Whether it counts over known rows: those of 14 days hold twice a week's work."""
        staff, measure = self._written, rule.measure
        known = not staff.stagger_is_open and not isinstance(staff.layout, Offsets)
        plain = measure.kind in (MeasureKind.SHIFTS, MeasureKind.HOURS, MeasureKind.COUNT)
        weekly = self.frame.spec.variants or (measure.pattern and measure.pattern.weekdays)
        return known and plain and not weekly

    def _without_length(self, mean: Draft) -> Iterator[Draft]:
        """At most 5 a week is the same as: the sum, less 5 for each week, is at most 0."""
        anchors = self.frame.cycle // (7 if mean.weekly else 1)
        for side, bound in ((1, mean.low), (-1, mean.high)):
            if bound is not None:
                each = Fraction(bound, anchors)
                terms = [t._replace(weight=side * t.weight * each.denominator) for t in mean.terms]
                terms.append(Term((self.frame.spec.any_day,), 0, -side * each.numerator))
                yield replace(mean, terms=tuple(terms), low=0, high=None)

    def _shares_of(self, rule: CyclePattern) -> Iterator[Draft]:
        """`work*4 off*4` asks for work on at least half of all days, and the same for days off."""
        for day in dict.fromkeys(rule.days):
            asked = sum(other <= day for other in rule.days)
            terms = Term((day,), 0, len(rule.days)), Term((self.frame.spec.any_day,), 0, -asked)
            yield Draft(terms, low=0, pooled=True)

    def _most_gain(self, rule: Objective) -> Draft:
        """The most that one crew can take off the cost: it adds so many days to the cycle."""
        staff, layout, kind = self._written, self._written.layout, rule.measure.kind
        days = layout.days if isinstance(layout, Offsets) else staff.row_days
        weeks = limits.AUTO_STAGGER_DAYS if staff.stagger_is_open else days
        each_week = 1 if kind.traits.weekly else 7 * (24 if kind.traits.unit is Unit.HOURS else 1)
        gains = rule.maximize or kind is MeasureKind.ADJUSTED_HOURS
        most = gains * weeks * each_week / (1 - staff.absent_share)
        return Draft((Term((self.frame.spec.any_day,)),), weekly=True, pooled=True, unit=most)
