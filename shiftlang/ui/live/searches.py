"""The searches that a worker runs. Only a worker loads the solvers."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING

from shiftlang import api
from shiftlang.engine.budget import Budget
from shiftlang.model.design import Plan
from shiftlang.model.result import Progress, Result
from shiftlang.model.spec import Rota, Spec
from shiftlang.rota.stages.choices import Choice, Listing, Stage

if TYPE_CHECKING:
    from shiftlang.design.problem import Problem

Tell = Callable[[object], None]

_SLOW_IMPORTS = ("rota.solve", "rota.guide.advice", "engine.highs", "rota.explain.explanation")


@dataclass(frozen=True)
class Solving:
    """It tells of each `Progress`, whose `answer` is a Rota, a Plan or None."""

    spec: Spec
    seconds: float
    earlier: Rota | None = None

    def __call__(self, tell: Tell, stop: threading.Event) -> Result:
        report = _Reporter(self.spec, tell)
        return api.solve(
            self.spec, time_limit=self.seconds, earlier=self.earlier, progress=report, stop=stop
        )


class _Reporter:
    """Passes progress on, with the engine's answer in the spec's terms where those are known."""

    def __init__(self, spec: Spec, tell: Tell) -> None:
        self._spec, self._tell = spec, tell

    def __call__(self, progress: Progress) -> None:
        answer = self._meaning(progress.answer, progress.sized or self._spec)
        self._tell(replace(progress, answer=answer, sized=None))

    def _meaning(self, answer: object, spec: Spec) -> Rota | Plan | None:
        if self._spec.design:
            return self._design.plan(answer) if isinstance(answer, dict) else None
        if not (spec.settled and isinstance(answer, tuple)):
            return None
        days = sum(cycle.rotation.days for cycle in spec.cycles)
        return spec.rota(answer) if len(answer) == days else None

    @cached_property
    def _design(self) -> "Problem":
        from shiftlang.design.lower import lower

        assert self._spec.design is not None
        return lower(self._spec.design)


@dataclass(frozen=True)
class Choosing:
    """It tells of the list so far, as a `Listing`, each time that it grows."""

    spec: Spec
    seconds: float
    stage: Stage
    staff: str | None
    limit: int

    def __call__(self, tell: Tell, stop: threading.Event) -> Listing:
        from shiftlang.rota.stages.listing import list_choices

        found = Listing(self.stage, self.spec, None)

        def each(count: int, spec: Spec, choice: Choice) -> None:
            nonlocal found
            found = replace(found, spec=spec, choices=(*found.choices, choice), count=count)
            tell(found)

        budget = Budget.lasting(self.seconds).until(stop)
        return list_choices(
            self.stage, self.spec, budget, staff=self.staff, limit=self.limit, each=each
        )


def warm_up() -> None:
    """Load now what the first search would wait for."""
    for name in _SLOW_IMPORTS:
        import_module(f"shiftlang.{name}")
