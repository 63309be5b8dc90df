"""The searches that a worker runs. Only a worker loads the solvers."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING

from shiftlang import api
from shiftlang.engine.budget import Budget
from shiftlang.model.result import Progress, Result
from shiftlang.model.spec import Rota, Spec
from shiftlang.rota.stages.choices import Choice, Listing, Stage
from shiftlang.ui.live.answers import Answer

if TYPE_CHECKING:
    from shiftlang.design.problem import Problem

Tell = Callable[[object], None]

_SLOW_IMPORTS = ("rota.solve", "rota.guide.advice", "engine.highs", "rota.explain.explanation")


@dataclass(frozen=True)
class Solving:
    """It tells of each `Progress`, whose `answer` is an `Answer` or None."""

    spec: Spec
    seconds: float
    earlier: Rota | None = None

    def __call__(self, tell: Tell, stop: threading.Event) -> Result:
        report = _Reporter(self.spec, tell)
        return api.solve(
            self.spec, time_limit=self.seconds, earlier=self.earlier, progress=report, stop=stop
        )


class _Reporter:
    """Passes progress on, with the engine's answer in the spec's terms."""

    def __init__(self, spec: Spec, tell: Tell) -> None:
        self._spec, self._tell = spec, tell

    def __call__(self, progress: Progress) -> None:
        self._tell(replace(progress, answer=self._meaning(progress), sized=None))

    def _meaning(self, progress: Progress) -> Answer | None:
        found, sized = progress.answer, progress.sized
        if isinstance(found, dict):
            return Answer(None, self._design.plan(found))
        if not (sized and isinstance(found, tuple)):
            return None
        if self._spec.design:
            return self._designed(sized, found)
        return Answer(sized.rota(found), None)

    def _designed(self, joint: Spec, cells: tuple[int, ...]) -> Answer:
        """`joint` has a shift for each type on offer, and the plan names those that are used."""
        from shiftlang.design.joint import staffing_in
        from shiftlang.design.problem import types_of

        type_of = {shift.times: at for at, shift in enumerate(self._spec.shifts)}
        types = [type_of[shift.times] for shift in joint.shifts]
        staffing = staffing_in(joint, cells, types)
        plan, used = self._design.plan(staffing), sorted(types_of(staffing))
        names = {at: shift.name for at, shift in zip(used, plan.shifts, strict=True)}
        shifts = (replace(s, name=names.get(type_of[s.times], s.name)) for s in joint.shifts)
        return Answer(replace(joint, shifts=tuple(shifts)).rota(cells), plan)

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
