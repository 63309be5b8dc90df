"""What counting alone says about the number of crews, in plain words."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from shiftlang.model.clock import HOUR, SATURDAY, SUNDAY, WEEK, WEEKDAYS, YEAR_DAYS, number_text
from shiftlang.model.measures import MeasureKind, Scope, WindowKind
from shiftlang.model.rotation import Staggered
from shiftlang.model.rules import (
    OFF,
    Block,
    Blocks,
    Bound,
    Bounded,
    DaySet,
    Demand,
    Pattern,
    Rule,
    Window,
)
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted

_ONE = Fraction(1)
_WEEKEND_MEASURES = (
    MeasureKind.WEEKENDS_OFF,
    MeasureKind.FULL_WEEKENDS_OFF,
    MeasureKind.LONG_WEEKENDS,
    MeasureKind.SUNDAYS_OFF,
)


@dataclass(frozen=True)
class _Need:
    """Some work needs at least, or keeps busy at most, so many crews under a condition."""

    work: str
    crews: Fraction
    condition: str
    at_least: bool = True
    # Whether it grows in step with the shifts of a week, on whichever days they lie.
    in_proportion: bool = True

    def __str__(self) -> str:
        when = f" when {self.condition}" if self.condition else ""
        ending = "s" if self.work.startswith("1 ") else ""
        if self.at_least:
            verb, crews = f"need{ending} at least", math.ceil(self.crews)
        else:
            verb, crews = f"give{ending} work to at most", math.floor(self.crews)
        return f"{self.work} {verb} {counted(crews, 'crew')}{when}"


def is_shared(spec: Spec, rule: Rule) -> bool:
    """Whether the rule counts the people of several staffs together."""
    joint = isinstance(rule, Demand) or (
        isinstance(rule, Bounded) and rule.measure.kind.traits.scope is Scope.PEOPLE
    )
    return joint and sum(rule.concerns(staff.name) for staff in spec.staffs) > 1


def reasons(spec: Spec) -> Iterator[str]:
    """The sums that do not work out. All the spec's rules must be hard."""
    if spec.variants:
        return
    for staff in spec.staffs:
        own = (r for r in spec.rules if r.concerns(staff.name) and not is_shared(spec, r))
        alone = spec.with_staffs([staff]).with_rules(_in_crews(r, staff.crews.size) for r in own)
        yield from (f"{staff.name}: {why}" if staff.name else why for why in _staff_reasons(alone))
    if len(spec.staffs) > 1:
        yield from _shared_reasons(spec)


def _in_crews(rule: Rule, size: int) -> Rule:
    """Demand for 6 people is demand for 2 crews of 3."""
    if not isinstance(rule, Demand) or size == 1:
        return rule

    def divided(bound: Bound) -> Bound:
        high = None if bound.high is None else Fraction(bound.high // size)
        return Bound(Fraction(math.ceil((bound.low or 0) / size)), high)

    return replace(rule, bounds=tuple(bound and divided(bound) for bound in rule.bounds))


def _staff_reasons(spec: Spec) -> Iterator[str]:
    crews = spec.staff.crews
    have = f"you have {crews.most}" if crews.fixed else f"you allow {crews.fewest} to {crews.most}"
    needs = list(_needs(spec))
    unmet = [n for n in needs if (n.crews > crews.most if n.at_least else n.crews < crews.fewest)]
    yield from (f"{need}; {have}." for need in unmet)
    floor = max((need for need in needs if need.at_least), key=lambda need: need.crews)
    ceiling = min((n for n in needs if not n.at_least), key=lambda need: need.crews, default=None)
    if not unmet and ceiling and math.ceil(floor.crews) > ceiling.crews:
        yield f"{floor}, but {ceiling}."
    if spec.one_staggered_cycle and not spec.staff.stagger_is_open:
        yield from _block_totals(spec)


def _shared_reasons(spec: Spec) -> Iterator[str]:
    """What all staffs must work in a week, against the most that their own rules let each work."""
    shifts = _weekly(spec.with_rules(r for r in spec.rules if not r.staffs), spec.work).low or 0
    most = {}
    for staff in spec.staffs:
        rules = [r for r in spec.rules if r.concerns(staff.name) and not isinstance(r, Demand)]
        # The crews that one shift a day needs tell how many shifts a week one crew can work.
        daily = Demand(
            span=staff.crews.span, label="work", day=spec.work, bounds=(Bound(_ONE),) * 7
        )
        needs = _needs(spec.with_staffs([staff]).with_rules([daily, *rules]))
        crews = max(need.crews for need in needs if need.at_least and need.in_proportion)
        most[staff.name] = staff.crews.most * staff.crews.size * 7 / crews
    if shifts > sum(most.values()):
        parts = ", ".join(f"{name} {number_text(amount)}" for name, amount in most.items())
        yield (
            f"Demand comes to {shifts} shifts a week, but the staffs can work at most "
            f"{number_text(sum(most.values()))}: {parts}."
        )


def _needs(spec: Spec) -> Iterator[_Need]:
    daily = [_on_duty(spec, spec.work, weekday).low or 0 for weekday in range(7)]
    busiest = daily.index(max(daily))
    yield _Need(
        f"{counted(daily[busiest], 'shift')} on {WEEKDAYS[busiest]}", Fraction(max(daily)), ""
    )
    yield from _block_needs(spec)
    for rule in spec.rules:
        if isinstance(rule, Bounded) and (weeks := _weeks(rule.window)):
            yield from _rate_needs(spec, rule, weeks)
        elif isinstance(rule, Bounded) and rule.window.kind is WindowKind.CYCLE:
            yield from _weekend_totals(spec, rule)


def _on_duty(spec: Spec, day: DaySet, weekday: int) -> Bound:
    """Bounds on the crews that work any of these shifts, from demand on disjoint sets of them."""
    lines = [(r.day, b) for r in spec.rules if isinstance(r, Demand) and (b := r.bounds[weekday])]
    lows, highs = [Fraction(0)], []
    for largest_first in (False, True):
        low = high = Fraction(0)
        used, capped = frozenset[int](), frozenset[int]()
        for shifts, bound in sorted(lines, key=lambda line: len(line[0]), reverse=largest_first):
            if shifts <= day - used and bound.low:
                low, used = low + bound.low, used | shifts
            if shifts & (day - capped) and bound.high is not None:
                high, capped = high + bound.high, capped | shifts
        lows.append(low)
        if day <= capped:
            highs.append(high)
    return Bound(max(lows), min(highs, default=None))


def _weekly(spec: Spec, day: DaySet) -> Bound:
    days = [_on_duty(spec, day, weekday) for weekday in range(7)]
    highs = [bound.high for bound in days if bound.high is not None]
    low = sum((bound.low for bound in days if bound.low), Fraction(0))
    return Bound(low, sum(highs, Fraction(0)) if len(highs) == 7 else None)


def _run_bounds(spec: Spec, day: DaySet) -> tuple[Fraction, Fraction | None]:
    bounds = [r.bound for r in spec.rules if isinstance(r, Block) and day in r.days]
    lows = (bound.low for bound in bounds if bound.low)
    highs = (bound.high for bound in bounds if bound.high is not None)
    return max([_ONE, *lows]), min(highs, default=None)


def _block_needs(spec: Spec) -> Iterator[_Need]:
    shifts = _weekly(spec, spec.work)
    shortest, longest = _run_bounds(spec, spec.work)
    shortest_off, longest_off = _run_bounds(spec, frozenset({OFF}))
    if shifts.low and longest:
        crews = shifts.low / 7 * (longest + shortest_off) / longest
        condition = (
            f"blocks are at most {counted(longest, 'day')} and breaks at least {shortest_off}"
        )
        yield _Need(f"{shifts.low} shifts a week", crews, condition)
    if shifts.high is not None and longest_off:
        crews = shifts.high / 7 * (shortest + longest_off) / shortest
        condition = (
            f"blocks are at least {counted(shortest, 'day')} and breaks at most {longest_off}"
        )
        yield _Need(f"{shifts.high} shifts a week", crews, condition, at_least=False)


def _weeks(window: Window) -> Fraction | None:
    return {
        WindowKind.DAYS: Fraction(window.size, 7),
        WindowKind.WEEKS: Fraction(window.size),
        WindowKind.CLOCK: Fraction(window.size, WEEK),
        WindowKind.AVERAGE: Fraction(1),
        WindowKind.YEAR: YEAR_DAYS / 7,
    }.get(window.kind)


def _rate_needs(spec: Spec, rule: Bounded, weeks: Fraction) -> Iterator[_Need]:
    """What all crews must do in a week, against what the rule lets one crew do."""
    kind, pattern, condition = rule.measure.kind, rule.measure.pattern, f"`{rule.name}` holds"
    if kind is MeasureKind.SUNDAYS_OFF and any(times and times.standby for times in spec.times):
        return
    if kind in _WEEKEND_MEASURES:
        work, crews = _weekend_staff(spec, kind)
        if rule.bound.low and rule.bound.low < weeks:
            yield _Need(work, crews / (1 - rule.bound.low / weeks), condition, in_proportion=False)
        return
    if kind is MeasureKind.HOURS:
        total, noun = _weekly_hours(spec), "hours"
    elif kind is MeasureKind.SHIFTS:
        total, noun = _weekly(spec, spec.work), "shifts"
    elif pattern and len(pattern.days) == 1 and pattern.weekdays is not None:
        yield from _weekday_needs(spec, rule, pattern, weeks)
        return
    elif pattern and len(pattern.days) == 1:
        if pattern.days[0] == {OFF} and rule.bound.low and rule.bound.low < 7 * weeks:
            shifts = _weekly(spec, spec.work).low or Fraction(0)
            yield _Need(f"{shifts} shifts a week", shifts / (7 - rule.bound.low / weeks), condition)
        if OFF in pattern.days[0]:
            return
        total, noun = _weekly(spec, pattern.days[0]), "such shifts"
    else:
        return
    if total.low and rule.bound.high:
        work = f"{number_text(total.low)} {noun} a week"
        yield _Need(work, total.low * weeks / rule.bound.high, condition)
    if total.high is not None and rule.bound.low:
        work = f"{number_text(total.high)} {noun} a week"
        yield _Need(work, total.high * weeks / rule.bound.low, condition, at_least=False)


def _weekday_needs(spec: Spec, rule: Bounded, day: Pattern, weeks: Fraction) -> Iterator[_Need]:
    """For a limit such as `count work on Sat at most 3 in any 4 weeks`."""
    (shifts,), weekdays = day.days, sorted(day.weekdays or ())
    total = sum(_on_duty(spec, shifts, weekday).low or 0 for weekday in weekdays)
    if total and rule.bound.high and OFF not in shifts:
        work = f"{counted(total, 'shift')} a week on {', '.join(WEEKDAYS[d] for d in weekdays)}"
        crews = total * weeks / rule.bound.high
        yield _Need(work, crews, f"`{rule.name}` holds", in_proportion=False)


def _weekly_hours(spec: Spec) -> Bound:
    low, high, capped = Fraction(0), Fraction(0), True
    for code, shift in enumerate(spec.shifts, 1):
        assert shift.times is not None
        shifts, hours = _weekly(spec, frozenset({code})), Fraction(shift.times.paid, HOUR)
        low += (shifts.low or 0) * hours
        high += (shifts.high or 0) * hours
        capped &= shifts.high is not None
    return Bound(low, high if capped else None)


def _weekend_staff(spec: Spec, kind: MeasureKind) -> tuple[str, Fraction]:
    weekdays = [SUNDAY] if kind is MeasureKind.SUNDAYS_OFF else [SATURDAY, SUNDAY]
    crews, weekday = max((_on_duty(spec, spec.work, d).low or Fraction(0), d) for d in weekdays)
    return f"{counted(crews, 'shift')} each {WEEKDAYS[weekday]}", crews


def _weekend_totals(spec: Spec, rule: Bounded) -> Iterator[_Need]:
    if (
        rule.measure.kind in _WEEKEND_MEASURES
        and rule.bound.low
        and spec.staff.layout == Staggered()
    ):
        work, crews = _weekend_staff(spec, rule.measure.kind)
        yield _Need(work, crews + rule.bound.low, f"`{rule.name}` holds", in_proportion=False)


def _block_totals(spec: Spec) -> Iterator[str]:
    """The cycle holds as many shifts as all crews work while one row lasts."""
    weekly = _weekly(spec, spec.work)
    for rule in spec.rules:
        if isinstance(rule, Blocks):
            per_week = Fraction(sum(rule.lengths) * 7, spec.staff.row_days)
            if miss := weekly.miss(per_week):
                demand = (
                    per_week + miss if weekly.low and per_week < weekly.low else per_week - miss
                )
                yield (
                    f"The blocks add up to {number_text(per_week)} shifts a week, "
                    f"but demand comes to {demand}."
                )
