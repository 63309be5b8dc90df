"""A looser problem that holds for every number of crews and every stagger at once.

However crews rotate, each lives a sequence of weeks that meets the local rules and the means. So
their weeks together are a flow like that of so many crews a week apart, though perhaps fractional.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from shiftlang import limits
from shiftlang.diagnostics import InputError
from shiftlang.engine import tuning
from shiftlang.model.clock import HOUR
from shiftlang.model.measures import MeasureKind, Unit
from shiftlang.model.rotation import FixedRows, Offsets, Staggered
from shiftlang.model.rules import (
    Bound,
    Bounded,
    CyclePattern,
    Demand,
    Fix,
    Objective,
    OneOf,
    Relief,
    Rule,
)
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.lowering.crew import CrewLowering, View
from shiftlang.rota.lowering.draft import Draft, Share, totalled
from shiftlang.rota.lowering.lower import Lowering, Placed, totals
from shiftlang.rota.lowering.people import Team, relief_shares
from shiftlang.rota.lowering.weekdays import follows_variants
from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import BlockOrder, Term, Total

# So long a cycle that no window or pattern reaches round it.
_WEEKS = limits.WINDOW_DAYS // 7 + 2


class AnySize(NamedTuple):
    """`owners` gives the number of each cycle's staff. A staff's cycles share out its crews."""

    problem: Problem
    owners: list[int]


class _Group(NamedTuple):
    """The crews of a staff that meet these options of its `one of` lines."""

    written: Staff
    options: dict[Rule, Rule]


def lower_for_any_size(spec: Spec, *, overlaps: bool = False, by_option: bool = False) -> AnySize:
    """With `by_option`, a staff has a cycle for each way to meet its `one of` lines."""
    groups = [
        _Group(staff, options)
        for staff in spec.staffs
        for options in (_options(spec, staff) if by_option and not _on_rows(staff) else [{}])
    ]
    problem = _AnySize(spec, groups).problem(overlaps=overlaps)
    owners = [spec.staffs.index(g.written) for g in groups for _ in _widened(g.written).rotations]
    return AnySize(problem, owners)


def in_weeks(staffs: Sequence[Staff]) -> bool:
    """Whether each crew has a row of one week, so that the flow is whole."""
    return all(staff.layout == Staggered(7) or _on_rows(staff) for staff in staffs)


def _on_rows(staff: Staff) -> bool:
    """Fixed rows of a week need no loosening, since their number changes nothing for a crew."""
    return isinstance(staff.layout, FixedRows) and staff.row_days == 7


def _widened(staff: Staff) -> Staff:
    if _on_rows(staff):
        return staff.with_crews(max(staff.crews.most, 2))
    return staff.with_crews(max(staff.crews.most, _WEEKS)).with_stagger(7)


def _options(spec: Spec, staff: Staff) -> list[dict[Rule, Rule]]:
    ways: list[dict[Rule, Rule]] = [{}]
    for rule in dict.fromkeys(spec.rules):
        if isinstance(rule, OneOf) and rule.concerns(staff.name):
            more = [way | {rule: option} for way in ways for option in rule.options]
            ways = more if len(more) <= tuning.SIZING_OPTIONS else ways
    return ways


class _AnySize(Lowering):
    def __init__(self, written: Spec, groups: Sequence[_Group]) -> None:
        self._whole, self._groups = in_weeks(written.staffs), iter(groups)
        super().__init__(written.with_staffs(_widened(group.written) for group in groups))

    def crew_lowering(self, team: Team) -> CrewLowering:
        group = next(self._groups)
        return CrewLowering(team) if _on_rows(group.written) else _AnySizeCrew(team, group)

    def placed(self, rule: Rule) -> Iterator[Placed]:
        # Over other rows than weeks, a missed demand is counted on another number of days.
        if isinstance(rule, Demand) and rule.soft and not self._whole:
            return
        crews = [crew for crew in self.crews if rule.concerns(crew.frame.staff.name)]
        if isinstance(rule, Fix):
            flowing = (crew for crew in crews if isinstance(crew, _AnySizeCrew))
            yield from ((crew.team.cycles, crew.views(rule)) for crew in flowing)
        elif isinstance(rule, Relief):
            by_staff: dict[str | None, list[Share]] = {}
            for crew in crews:
                by_staff.setdefault(crew.frame.staff.name, []).extend(
                    relief_shares(crew.team, rule)
                )
            yield totals(totalled(shares, 0, None, None) for shares in by_staff.values())
        else:
            yield from super().placed(rule)

    def bounded(
        self, shares: Iterable[Share], bound: Bound, weight: Fraction | None
    ) -> Total | None:
        """A mean week may hold part of a shift, so a hard bound is not rounded to whole ones."""
        if self._whole or weight is not None:
            return super().bounded(shares, bound, weight)
        exact = super().bounded(shares, bound, Fraction(1))
        return exact and replace(exact, price=None, high=0 if exact.unbounded else exact.high)


class _AnySizeCrew(CrewLowering):
    """It leaves out what depends on the cycle's length. That makes no rota dearer."""

    def __init__(self, team: Team, group: _Group) -> None:
        super().__init__(team)
        self._written, self._options = group

    def views(self, rule: Rule) -> list[View]:
        if rule in self._options:
            return self.views(self._options[rule])
        measure = rule.measure.kind if isinstance(rule, Bounded | Objective) else None
        whole_cycle = measure in (MeasureKind.WEEKEND_GAP, MeasureKind.ADJUSTED_HOURS)
        if isinstance(rule, Objective) and rule.soft and self._grows_with_rows(rule):
            weight = rule.soft.weight * self._written.row_days / 7
            return super().views(replace(rule, soft=replace(rule.soft, weight=weight)))
        if isinstance(rule, Objective) and (whole_cycle or not in_weeks([self._written])):
            assert rule.soft is not None
            gain = self._most_gain(rule)
            return [self.view([gain], 0, -rule.soft.weight, by_weekday=False)]
        if isinstance(rule, OneOf) or measure is MeasureKind.WEEKEND_GAP:
            return [()]
        try:
            return super().views(rule) if not rule.soft or in_weeks([self._written]) else [()]
        except InputError:
            return [()]  # It is too long for a cycle of this length, but may not be for a real one.

    def drafts(self, rule: Rule) -> Iterator[Draft | BlockOrder]:
        if isinstance(rule, CyclePattern):
            if not follows_variants(self.frame.spec, rule):
                yield from self._anywhere_in(rule)
            return
        if isinstance(rule, Fix):
            if not (rule.soft or self._options or follows_variants(self.frame.spec, rule)):
                yield self._somewhere(rule)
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
                yield from self._on_whole_cycle(draft)

    def _on_whole_cycle(self, draft: Draft) -> Iterator[Draft]:
        """An empty staff meets every minimum, and so must a cycle that no crew need work."""
        if self._written.crews.fewest and not self._options:
            yield draft
        elif draft.high is not None:
            yield replace(draft, low=None)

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

    def _anywhere_in(self, rule: CyclePattern) -> Iterator[Draft]:
        """From any day on, `work*4 off*4` follows from one of its 8 days.

        That may be too long for a flow to read, but it can always count: half of all days are work.
        """
        if len(rule.days) <= tuning.SIZING_WINDOW_DAYS:
            turns = (rule.days[at:] + rule.days[:at] for at in range(len(rule.days)))
            yield Draft(tuple(map(Term, turns)), low=1)
        for day in dict.fromkeys(rule.days):
            asked = sum(other <= day for other in rule.days)
            terms = Term((day,), 0, len(rule.days)), Term((self.frame.spec.any_day,), 0, -asked)
            yield Draft(terms, low=0, pooled=True)

    def _somewhere(self, rule: Fix) -> Draft:
        """Its days occur at least once in all the days that the staff's rows can hold."""
        days = self._written.crews.most * self._most_days_per_crew
        terms = Term(rule.days, 0, days), Term((self.frame.spec.any_day,), 0, -1)
        return Draft(terms, low=0, pooled=True)

    @property
    def _most_days_per_crew(self) -> int:
        staff = self._written
        return limits.AUTO_STAGGER_DAYS if staff.stagger_is_open else staff.layout.days

    def _most_gain(self, rule: Objective) -> Draft:
        """The most that one crew can take off the cost: each of its days adds a week at most."""
        staff, kind, weeks = self._written, rule.measure.kind, self._most_days_per_crew
        paid = (Fraction(times.paid, HOUR) for times in self.frame.spec.times if times)
        each_day = max([Fraction(24), *paid]) if kind.traits.unit is Unit.HOURS else 1
        each_week = 1 if kind.traits.weekly else 7 * each_day
        gains = rule.maximize or kind is MeasureKind.ADJUSTED_HOURS
        most = gains * weeks * each_week / (1 - staff.absent_share)
        return Draft((Term((self.frame.spec.any_day,)),), weekly=True, pooled=True, unit=most)
