"""Which rules follow weekdays, and so are counted until cycle and week line up again."""

from typing import assert_never

from shiftlang.model import rules
from shiftlang.model.measures import WindowKind
from shiftlang.model.rules import Measure, Pattern, Rule
from shiftlang.model.spec import Spec


def follows_weekdays(spec: Spec, rule: Rule) -> bool:
    """Whether it matters on which weekday a day of the cycle falls.

    It does for `forbid N on Fri`, and for `rest at least 11h` if a shift ends later on Fridays.
    """
    times_vary = bool(spec.variants)
    match rule:
        case rules.WeeklyRest() | rules.BlockEdge() | rules.Closed():
            return True
        case rules.Blocks() | rules.Order() | rules.Duties():
            return False
        case rules.SameShift():
            return rule.per_week
        case rules.Demand():
            return len(set(rule.bounds)) > 1 or spec.splits_a_shift(rule.day)
        case rules.Block() | rules.Fix() | rules.CyclePattern():
            return spec.splits_a_shift(*rule.days)
        case rules.Forbid():
            return _pattern_follows(spec, rule.pattern)
        case rules.Rest():
            return times_vary or _pattern_follows(spec, rule.after)
        case rules.RestWithin() | rules.RecurringRest() | rules.Relief():
            return times_vary
        case rules.RestInWindow():
            return times_vary or rule.window.kind is WindowKind.WEEKS
        case rules.Bounded():
            return rule.window.kind is WindowKind.WEEKS or _measure_follows(spec, rule.measure)
        case rules.Objective():
            return _measure_follows(spec, rule.measure)
        case rules.OneOf():
            return any(follows_weekdays(spec, option) for option in rule.options)
    assert_never(rule)


def _pattern_follows(spec: Spec, pattern: Pattern | None) -> bool:
    if pattern is None:
        return False
    return pattern.weekdays is not None or spec.splits_a_shift(*pattern.days)


def _measure_follows(spec: Spec, measure: Measure) -> bool:
    traits = measure.kind.traits
    times_vary = traits.needs_times and bool(spec.variants)
    return traits.weekly or times_vary or _pattern_follows(spec, measure.pattern)
