"""Demand that is given in calls, and the agents that it comes to."""

from dataclasses import dataclass, field
from fractions import Fraction

from shiftlang.diagnostics import Span


@dataclass(frozen=True)
class Service:
    """A call takes `handling` seconds, and the `share` of calls waits at most `within` seconds."""

    handling: Fraction
    share: Fraction
    within: Fraction
    shrinkage: Fraction
    span: Span = field(compare=False)


@dataclass(frozen=True)
class Load:
    """The calls of a period, the agents who must be taking them, and those to roster for that."""

    weekday: int
    start: int
    minutes: int
    calls: Fraction
    on_calls: int
    agents: int


@dataclass(frozen=True)
class Forecast:
    """`loads` has each value of the demand that holds at some time, in the order written."""

    service: Service
    loads: tuple[Load, ...]
