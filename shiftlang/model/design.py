"""A shift design: the problem, and a plan that answers it."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from shiftlang.diagnostics import Span
from shiftlang.model.clock import clock_text, duration_text, period_text
from shiftlang.model.rules import Objective, Rule


@dataclass(frozen=True)
class Curve:
    """The people needed in each slot of the week, from Monday 00:00, where shifts are declared.

    The solver also states a design so. Then `designed_from` is the design's lowest priority.
    """

    slot: int
    demand: tuple[int, ...]
    span: Span = field(compare=False)
    designed_from: int | None = None

    @property
    def designed(self) -> bool:
        return self.designed_from is not None


@dataclass(frozen=True)
class Template:
    name: str
    label: str | None
    span: Span = field(compare=False)


@dataclass(frozen=True)
class Candidate:
    """A shift type that may be used. It starts before 24:00, and is named after `template`."""

    template: str
    start: int
    minutes: int
    unpaid: int = 0


@dataclass(frozen=True)
class Design:
    """`demand` holds the workers needed in each slot of the week, from Monday 00:00.

    No two candidates have the same times. `rules` holds the design's objectives too, as written:
    the ones that apply by default are not among them. `rota_objectives` are those of the
    spec's own rules that only add up shifts, and so count at the design's priorities.
    """

    slot: int
    templates: tuple[Template, ...]
    candidates: tuple[Candidate, ...]
    demand: tuple[int, ...]
    rules: tuple[Rule, ...]
    demand_span: Span = field(compare=False)
    rota_objectives: tuple[Objective, ...] = ()

    @cached_property
    def paid_unit(self) -> int:
        """Each shift type is paid for a whole number of so many minutes."""
        return math.gcd(self.slot, *(candidate.unpaid for candidate in self.candidates))


@dataclass(frozen=True)
class ShiftType:
    """A designed shift, with its workers on each day from Monday. Times are minutes."""

    name: str
    start: int
    minutes: int
    workers: tuple[int, ...]

    @property
    def period(self) -> str:
        return period_text(self.start, self.start + self.minutes)

    @property
    def described(self) -> str:
        """Such as "E1 (8h from 06:00)"."""
        return f"{self.name} ({duration_text(self.minutes)} from {clock_text(self.start)})"


@dataclass(frozen=True)
class Plan:
    """The shift types in use."""

    shifts: tuple[ShiftType, ...]
