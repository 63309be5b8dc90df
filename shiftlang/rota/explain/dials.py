"""The numbers in a rule that can be loosened in steps, and how each change is said and written."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from shiftlang.language.edits import with_bounds, with_length
from shiftlang.model.clock import HOUR, WEEKDAYS, duration_text, number_text
from shiftlang.model.measures import Unit
from shiftlang.model.result import Edit
from shiftlang.model.rules import AnyRest, Block, Bound, Bounded, Demand, RecurringRest, Rule
from shiftlang.model.words import counted

# How far a maximum is raised at most.
_ROOM = {Unit.NUMBER: 64, Unit.HOURS: 1024, Unit.MONEY: 2**20}
_MORE_DAYS = 14


@dataclass(frozen=True)
class Dial:
    """One number of a rule, which only gets looser as it is turned by 1 to `steps` steps."""

    steps: int
    turned: Callable[[int], Rule]
    wording: Callable[[int], str]
    edit: Callable[[int], Edit | None]


def dials(rule: Rule, *, in_people: bool) -> Iterator[Dial]:
    """A rule that has none can only be removed. With `in_people`, a crew is several people."""
    if isinstance(rule, Block):
        yield from _bound_dials(rule, "", 1, _MORE_DAYS)
    elif isinstance(rule, Bounded):
        unit = rule.measure.kind.traits.unit
        yield from _bound_dials(rule, "h" if unit is Unit.HOURS else "", 0, _ROOM[unit])
    elif isinstance(rule, AnyRest):
        yield from _rest_dials(rule)
    elif isinstance(rule, Demand):
        yield from _demand_dials(rule, ("person", "people") if in_people else ("crew", "crews"))


def _bound_dials(rule: Block | Bounded, unit: str, least: int, room: int) -> Iterator[Dial]:
    low, high = rule.bound.low, rule.bound.high

    def dial(steps: int, moved: Callable[[int], Bound], wording: Callable[[int], str]) -> Dial:
        return Dial(
            steps,
            lambda n: replace(rule, bound=moved(n)),
            wording,
            lambda n: with_bounds(rule.span, lambda _: moved(n), unit),
        )

    if high is not None:
        yield dial(
            room,
            lambda n: Bound(low, high + n),
            lambda n: f"Raise the maximum in `{rule.name}` to {number_text(high + n)}{unit}",
        )
    if low is not None:
        # Down to nothing is the same as removing the line, unless it has a maximum too.
        yield dial(
            int(low - least) - (high is None and low.denominator == 1),
            lambda n: Bound(low - n, high),
            lambda n: f"Lower the minimum in `{rule.name}` to {number_text(low - n)}{unit}",
        )


def _rest_dials(rule: AnyRest) -> Iterator[Dial]:
    hours = math.ceil(rule.minutes / HOUR)
    yield Dial(
        hours - 1,
        lambda n: replace(rule, minutes=(hours - n) * HOUR),
        lambda n: f"Shorten the rest in `{rule.name}` to {duration_text((hours - n) * HOUR)}",
        lambda n: with_bounds(rule.span, lambda _: Bound(Fraction(hours - n)), "h"),
    )
    if isinstance(rule, RecurringRest):
        days = rule.every_days
        yield Dial(
            _MORE_DAYS,
            lambda n: replace(rule, every_days=days + n),
            lambda n: f"Lengthen the interval in `{rule.name}` to {days + n} days",
            lambda n: with_length(rule.span, days + n),
        )


def _demand_dials(rule: Demand, nouns: tuple[str, str]) -> Iterator[Dial]:
    days = [WEEKDAYS[weekday] for weekday, bound in enumerate(rule.bounds) if bound]
    when = "a day" if len(days) == 7 else f"on {', '.join(days)}"

    def dial(steps: int, direction: str) -> Dial:
        def widened(bound: Bound, n: int) -> Bound:
            fewer, more = (n, 0) if direction == "fewer" else (0, n)
            low = max((bound.low or Fraction(0)) - fewer, Fraction(0))
            return Bound(low, None if bound.high is None else bound.high + more)

        return Dial(
            steps,
            lambda n: replace(rule, bounds=tuple(b and widened(b, n) for b in rule.bounds)),
            lambda n: f"Allow up to {counted(n, *nouns)} {direction} on {rule.label} {when}",
            lambda n: with_bounds(rule.span, lambda bound: widened(bound, n), ""),
        )

    most = int(max((bound.low or 0 for bound in rule.bounds if bound), default=0))
    yield dial(most, "fewer")
    if any(bound and bound.high is not None for bound in rule.bounds):
        yield dial(max(most, 4), "more")
