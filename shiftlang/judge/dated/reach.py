"""Which rules a person's dates can test."""

from typing import NamedTuple, assert_never

from shiftlang.judge.walk import Walk
from shiftlang.judge.windows import calendar_windows
from shiftlang.model import rules
from shiftlang.model.clock import DAY, WEEKDAYS
from shiftlang.model.measures import COVER_MEASURES, MeasureKind, WindowKind
from shiftlang.model.rules import Rule, Window
from shiftlang.model.words import counted

_WEEK = Window(WindowKind.WEEKS, 1)
# A year of whole weeks will do.
_YEAR = 364


class Obstacle(NamedTuple):
    """Why a rule cannot be tested in full. What the days do show of it is tested `anyway`."""

    reason: str
    anyway: bool = True


_NO_CYCLE = Obstacle("It is about a cycle, and a dated plan has none.", anyway=False)


def obstacle(walk: Walk, days: int, rule: Rule) -> Obstacle | None:
    """What keeps a person's dates from testing a rule, if anything does.

    `walk` is their longest stretch of dates, and `days` counts all that are shown.
    """
    match rule:
        case (
            rules.Fix()
            | rules.CyclePattern()
            | rules.Blocks()
            | rules.Order()
            | rules.Duties()
            | rules.Closed()
        ):
            return _NO_CYCLE
        case rules.Demand() | rules.Objective() | rules.Relief():
            return None
        case rules.Block():
            return _needs(walk, 3 if rule.bound.high is None else int(rule.bound.high) + 1)
        case rules.BlockEdge():
            return _needs(walk, 2)
        case rules.SameShift():
            return _needs_window(walk, _WEEK) if rule.per_week else _needs(walk, 2)
        case rules.Forbid():
            return _needs(walk, len(rule.pattern.days))
        case rules.Bounded():
            return _for_bound(walk, days, rule)
        case rules.Rest():
            return _needs(walk, len(rule.after.days) + 1 if rule.after else 2)
        case rules.RestWithin():
            return _needs(walk, rule.within // DAY + 1)
        case rules.RestInWindow():
            return _needs_window(walk, rule.window)
        case rules.WeeklyRest():
            return _needs_window(walk, _WEEK)
        case rules.RecurringRest():
            return _needs(walk, rule.every_days + 1)
        case rules.OneOf():
            found = [each for option in rule.options if (each := obstacle(walk, days, option))]
            return min(found, key=lambda each: each.anyway, default=None)
    assert_never(rule)


def _for_bound(walk: Walk, days: int, rule: rules.Bounded) -> Obstacle | None:
    if rule.measure.kind is MeasureKind.WEEKEND_GAP:
        if rule.bound.high is None:
            return Obstacle("The longest gap may lie outside the plan.")
        return _needs(walk, 7 * int(rule.bound.high) + 2)
    if rule.measure.kind in COVER_MEASURES and rule.bound.high == 0:
        return None
    if rule.measure.kind in (MeasureKind.COST, *COVER_MEASURES):
        return _needs_mean(days, 7, "a week")
    match rule.window.kind:
        case WindowKind.DAYS | WindowKind.WEEKS:
            return _needs_window(walk, rule.window)
        case WindowKind.CLOCK:
            return _needs(walk, -(-rule.window.size // DAY))
        case WindowKind.AVERAGE:
            return _needs_mean(days, 7, "a week")
        case WindowKind.YEAR:
            return _needs_mean(days, _YEAR, "a year")
        case WindowKind.CYCLE:
            # A spec with no crews has no cycle to count over, so it can only mean the plan.
            return _NO_CYCLE if walk.spec.has_crews else None
    assert_never(rule.window.kind)


def _needs(walk: Walk, days: int) -> Obstacle | None:
    return _too_short(f"{counted(days, 'day')} in a row") if walk.days < days else None


def _needs_window(walk: Walk, window: Window) -> Obstacle | None:
    if window.kind is WindowKind.DAYS:
        return _needs(walk, window.size)
    weeks = f"{counted(window.size, 'whole week')} from a {WEEKDAYS[walk.spec.week_start]}"
    return None if calendar_windows(walk, window) else _too_short(weeks)


def _needs_mean(days: int, least: int, period: str) -> Obstacle | None:
    return _too_short(period)._replace(anyway=False) if days < least else None


def _too_short(needed: str) -> Obstacle:
    return Obstacle(f"The plan is too short: it takes {needed}.")
