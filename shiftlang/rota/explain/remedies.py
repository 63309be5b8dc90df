"""The smallest single changes that make an impossible spec possible, each shown by a rota."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from shiftlang import limits
from shiftlang.diagnostics import InputError
from shiftlang.engine.budget import Budget
from shiftlang.model.clock import HOUR, WEEKDAYS, duration_text, number_text
from shiftlang.model.measures import MeasureKind
from shiftlang.model.result import Remedy
from shiftlang.model.rules import (
    Block,
    Bound,
    Bounded,
    Demand,
    RecurringRest,
    Rest,
    Rule,
    WeeklyRest,
)
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted
from shiftlang.rota.crews import fewest_crews

_MOST_REMEDIES = 6
_PROBE_SHARE = 0.1
_MOST_CREWS_AWAY = 30
_MOST_STEPS = 1024


@dataclass(frozen=True)
class _Dial:
    """One number of a rule, which only gets looser as it is turned by 1 to `steps` steps."""

    steps: int
    turned: Callable[[int], Rule]
    wording: Callable[[int], str]


def remedies(spec: Spec, conflict: Sequence[Rule], budget: Budget) -> tuple[Remedy, ...]:
    def works(changed: Spec) -> bool:
        try:
            return fewest_crews(changed, budget.share(_PROBE_SHARE)).possible is True
        except InputError:
            return False  # The change would pass a limit.

    def works_with(rule: Rule, changed: Rule) -> bool:
        return works(spec.with_rules([changed if r is rule else r for r in spec.rules]))

    found = list(_other_crews(spec, works))
    removals = []
    for rule in conflict:
        others = [other for other in spec.rules if other is not rule]
        if len(found) >= _MOST_REMEDIES or not works(spec.with_rules(others)):
            continue
        moves = [
            Remedy(dial.wording(steps), rule.span)
            for dial in _dials(rule)
            if (steps := _least_turn(dial, partial(works_with, rule)))
        ]
        found += moves
        if not moves and not isinstance(rule, Demand):
            removals.append(Remedy(f"Remove `{rule.name}`.", rule.span))
    return tuple([*found, *removals][:_MOST_REMEDIES])


def _other_crews(spec: Spec, works: Callable[[Spec], bool]) -> Iterator[Remedy]:
    """More crews are not always easier, so the nearest numbers are tried one by one."""
    crews = spec.crews
    assert crews is not None
    if crews.auto:
        return
    for away in range(1, _MOST_CREWS_AWAY + 1):
        for count in (crews.most + away, crews.fewest - away):
            if 1 <= count <= limits.CREWS and works(spec.with_crews(count)):
                yield Remedy(f"Use {counted(count, 'crew')}.", crews.span)
                return


def _least_turn(dial: _Dial, works: Callable[[Rule], bool]) -> int | None:
    if dial.steps < 1 or not works(dial.turned(dial.steps)):
        return None
    failing, working = 0, dial.steps
    while working - failing > 1:
        steps = min(2 * failing + 1, (failing + working) // 2)
        if works(dial.turned(steps)):
            working = steps
        else:
            failing = steps
    return working


def _dials(rule: Rule) -> Iterator[_Dial]:
    match rule:
        case Block():
            yield from _bound_dials(rule, "", 1, 14)
        case Bounded():
            hours = rule.measure.kind is MeasureKind.HOURS
            yield from _bound_dials(rule, "h" if hours else "", 0, _MOST_STEPS if hours else 64)
        case Rest() | WeeklyRest() | RecurringRest():
            yield from _rest_dials(rule)
        case Demand():
            yield from _demand_dials(rule)


def _bound_dials(rule: Block | Bounded, unit: str, least: int, room: int) -> Iterator[_Dial]:
    low, high = rule.bound.low, rule.bound.high
    if high is not None:
        yield _Dial(
            room,
            lambda n: replace(rule, bound=Bound(low, high + n)),
            lambda n: f"Raise the maximum in `{rule.name}` to {number_text(high + n)}{unit}.",
        )
    if low is not None:
        # Down to nothing is the same as removing the line, unless it has a maximum too.
        steps = int(low - least) - (high is None and low.denominator == 1)
        yield _Dial(
            steps,
            lambda n: replace(rule, bound=Bound(low - n, high)),
            lambda n: f"Lower the minimum in `{rule.name}` to {number_text(low - n)}{unit}.",
        )


def _rest_dials(rule: Rest | WeeklyRest | RecurringRest) -> Iterator[_Dial]:
    hours = -(-rule.minutes // HOUR)
    yield _Dial(
        hours - 1,
        lambda n: replace(rule, minutes=(hours - n) * HOUR),
        lambda n: f"Shorten the rest in `{rule.name}` to {duration_text((hours - n) * HOUR)}.",
    )
    if isinstance(rule, RecurringRest):
        days = rule.every_days
        yield _Dial(
            14,
            lambda n: replace(rule, every_days=days + n),
            lambda n: f"Lengthen the interval in `{rule.name}` to {days + n} days.",
        )


def _demand_dials(rule: Demand) -> Iterator[_Dial]:
    days = [WEEKDAYS[weekday] for weekday, bound in enumerate(rule.bounds) if bound]
    when = "a day" if len(days) == 7 else f"on {', '.join(days)}"

    def widened(fewer: int, more: int) -> Rule:
        def widen(bound: Bound) -> Bound:
            low = max((bound.low or 0) - fewer, Fraction(0))
            return Bound(Fraction(low), None if bound.high is None else bound.high + more)

        return replace(rule, bounds=tuple(bound and widen(bound) for bound in rule.bounds))

    def wording(n: int, direction: str) -> str:
        return f"Allow up to {counted(n, 'crew')} {direction} on {rule.label} {when}."

    most = int(max((bound.low or 0 for bound in rule.bounds if bound), default=0))
    yield _Dial(most, lambda n: widened(n, 0), lambda n: wording(n, "fewer"))
    if any(bound and bound.high is not None for bound in rule.bounds):
        yield _Dial(max(most, 4), lambda n: widened(0, n), lambda n: wording(n, "more"))
