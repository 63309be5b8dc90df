"""What a search returns, and what it reports on the way."""

from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

from shiftlang.diagnostics import Span
from shiftlang.model.design import Plan
from shiftlang.model.spec import Rota, Spec


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Level:
    """One priority's cost, which is minimized.

    `bound` is proven: no answer that is at least as good on the higher priorities costs less here.
    """

    priority: int
    cost: Fraction
    bound: Fraction | None = None


@dataclass(frozen=True)
class ObjectiveValue:
    """An objective's measure, or the amount by which a soft rule is missed, before its weight."""

    name: str
    value: Fraction
    span: Span | None = None
    staffs: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Edit:
    """`text` takes the place of the span. It may be empty, or hold several lines."""

    span: Span
    text: str


@dataclass(frozen=True)
class Remedy:
    """A change that makes an impossible spec possible, as found by solving it.

    `edit` makes the change, unless it lies in a spreadsheet or is more than a line can say.
    """

    message: str
    span: Span
    edit: Edit | None = None


@dataclass(frozen=True)
class Explanation:
    """Why there is no answer. `conflict` is empty only if the time ran out before any was known."""

    conflict: tuple[Span, ...]
    minimal: bool
    reasons: tuple[str, ...] = ()
    remedies: tuple[Remedy, ...] = ()


@dataclass(frozen=True)
class Progress:
    """`costs` and `bounds` go by falling priority, and are empty while there are none.

    `answer` is the best so far in the engine's own terms, which may change in any release. `sized`
    is the spec that it answers, with crews and stagger settled, if it is a rota.
    """

    stage: str
    found: bool = False
    costs: tuple[Fraction, ...] = ()
    bounds: tuple[Fraction | None, ...] = ()
    answer: object = field(default=None, compare=False, repr=False)
    sized: Spec | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Result:
    """The outcome of `solve`.

    `spec` is what was asked. `rota_spec` is what `rota` answers: the same with crews and stagger
    settled and, after a design, its shifts. `levels` go by falling priority, a design's first.
    `changed` holds (row, day), counted from 0, for each cell that differs from the earlier rota.
    """

    status: Status
    spec: Spec
    rota: Rota | None = None
    rota_spec: Spec | None = None
    design: Plan | None = None
    objectives: tuple[ObjectiveValue, ...] = ()
    levels: tuple[Level, ...] = ()
    explanation: Explanation | None = None
    alternatives: tuple[Rota, ...] = ()
    changed: frozenset[tuple[int, int]] | None = None
    notes: tuple[str, ...] = ()
    found_by: str | None = None
    proved_by: str | None = None
    interrupted: bool = False
    seconds: float = 0.0
