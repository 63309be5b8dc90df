"""A shift design: the problem, and a plan that answers it."""

from dataclasses import dataclass, field

from shiftlang.diagnostics import Span
from shiftlang.model.rules import Rule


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


@dataclass(frozen=True)
class Design:
    """`demand` holds the workers needed in each slot of the week, from Monday 00:00.

    No two candidates have the same times. `rules` holds the design's objectives too, as written:
    the ones that apply by default are not among them.
    """

    slot: int
    templates: tuple[Template, ...]
    candidates: tuple[Candidate, ...]
    demand: tuple[int, ...]
    rules: tuple[Rule, ...]
    demand_span: Span = field(compare=False)


@dataclass(frozen=True)
class ShiftType:
    """A designed shift, with its workers on each day from Monday. Times are minutes."""

    name: str
    start: int
    minutes: int
    workers: tuple[int, ...]


@dataclass(frozen=True)
class Plan:
    """The shift types in use."""

    shifts: tuple[ShiftType, ...]
