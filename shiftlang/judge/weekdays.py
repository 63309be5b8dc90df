"""Which rules follow weekdays, and so are counted until cycle and week line up again."""

from typing import assert_never

from shiftlang.model.measures import WindowKind
from shiftlang.model.rules import (
    Block,
    BlockEdge,
    Blocks,
    Bounded,
    Closed,
    CyclePattern,
    DaySet,
    Demand,
    Duties,
    Fix,
    Forbid,
    Measure,
    Objective,
    OneOf,
    Order,
    Pattern,
    RecurringRest,
    Relief,
    Rest,
    RestInWindow,
    RestWithin,
    Rule,
    SameShift,
    WeeklyRest,
)
from shiftlang.model.spec import Spec


def follows_weekdays(spec: Spec, rule: Rule) -> bool:
    """Whether it matters on which weekday a day of the cycle falls.

    It does for `forbid N on Fri`, and for `rest at least 11h` if a shift ends later on Fridays.
    """
    times_vary = bool(spec.variants)
    match rule:
        case WeeklyRest() | BlockEdge() | Closed():
            return True
        case Blocks() | Order() | Duties():
            return False
        case SameShift():
            return rule.per_week
        case Demand():
            return len(set(rule.bounds)) > 1 or splits_a_shift(spec, rule.day)
        case Block() | Fix() | CyclePattern():
            return splits_a_shift(spec, *rule.days)
        case Forbid():
            return _pattern_follows(spec, rule.pattern)
        case Rest():
            return times_vary or _pattern_follows(spec, rule.after)
        case RestWithin() | RecurringRest() | Relief():
            return times_vary
        case RestInWindow():
            return times_vary or rule.window.kind is WindowKind.WEEKS
        case Bounded():
            return rule.window.kind is WindowKind.WEEKS or _measure_follows(spec, rule.measure)
        case Objective():
            return _measure_follows(spec, rule.measure)
        case OneOf():
            return any(follows_weekdays(spec, option) for option in rule.options)
    assert_never(rule)


def splits_a_shift(spec: Spec, *day_sets: DaySet) -> bool:
    """Whether one of the sets holds a shift on some weekdays only, as `nights` may."""
    return any(
        (code in day_set) != (variant.shift in day_set)
        for code, variant in enumerate(spec.variants, len(spec.shifts) + 1)
        for day_set in day_sets
    )


def _pattern_follows(spec: Spec, pattern: Pattern | None) -> bool:
    if pattern is None:
        return False
    return pattern.weekdays is not None or splits_a_shift(spec, *pattern.days)


def _measure_follows(spec: Spec, measure: Measure) -> bool:
    traits = measure.kind.traits
    times_vary = traits.needs_times and bool(spec.variants)
    return traits.weekly or times_vary or _pattern_follows(spec, measure.pattern)
