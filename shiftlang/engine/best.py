"""The best answer that a search has found so far, and the bounds that it has proven."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, TypeVar

from shiftlang.model.result import Level, Progress, Status

T = TypeVar("T")
# One whole cost for each level, by falling priority. Tuples compare as priorities do.
Costs = tuple[int, ...]


@dataclass(frozen=True)
class Found(Generic[T]):
    """An answer and who found it. Among equal costs, the lower `tie_break` is the better."""

    answer: T
    costs: Costs
    by: str
    tie_break: int = 0

    @property
    def rank(self) -> tuple[int, ...]:
        return (*self.costs, self.tie_break)


class Best(Generic[T]):
    """Safe to share between threads. An answer that beats a proven bound raises AssertionError.

    `scales` says, by falling priority, how many times its true cost a level's whole cost is.
    `floors` are the least costs that are known without a search. `over` is set once it is `closed`.

    All that it is told goes on to its `parent`, and nothing comes back. So the main line of a
    search can have one of its own, and repeat exactly, whatever a second thread offers the parent.
    """

    def __init__(
        self,
        scales: Mapping[int, int],
        floors: Sequence[int],
        report: Callable[[Progress], None] = lambda _: None,
        parent: "Best[T] | None" = None,
    ) -> None:
        self.found: Found[T] | None = parent.found if parent else None
        self.proved_by: str | None = None
        self.over = threading.Event()
        self._scales, self._floors = scales, tuple(floors)
        self._report, self._parent = report, parent
        # A bound on the next level, among the answers that have these costs on the levels above.
        self._proven: dict[tuple[float, ...], float] = {}
        self._stage = "searching"
        self._lock = threading.RLock()

    def offer(self, found: Found[T]) -> bool:
        """Keep an answer if it is better than the best. The first of equals stays."""
        with self._lock:
            if self.found and self.found.rank <= found.rank:
                return False
            self.found = found
        if self._parent:
            self._parent.offer(found)
        self._changed()
        return True

    def prove(self, bounds: Sequence[float], by: str) -> None:
        """Note that no answer comes before `bounds`. `[math.inf]` says that there is none at all.

        `[3, 5]` says that each costs at least 3 on the first level, and if just 3 then at least 5.
        """
        for level, bound in enumerate(bounds):
            self.prove_level(bounds[:level], bound, by)

    def prove_level(self, above: Sequence[float], bound: float, by: str) -> None:
        """Note a bound on the next level, among the answers whose first levels cost `above`."""
        with self._lock:
            if bound <= self._proven.get(tuple(above), -math.inf):
                return
            before = self.bounds
            self._proven[tuple(above)] = bound
            if self.proved_by is None or self.bounds > before:
                self.proved_by = by
        if self._parent:
            self._parent.prove_level(above, bound, by)
        self._changed()

    def adopt(self, main_line: "Best[T]") -> None:
        """Take the main line's answer if it is proven best, so that a finished search repeats."""
        if main_line.closed:
            self.found = main_line.found

    def enter(self, stage: str) -> None:
        """Name the stage in progress reports from now on."""
        self._stage = stage
        if self._parent:
            self._parent.enter(stage)
        self._changed()

    @property
    def bounds(self) -> tuple[float, ...]:
        """All that is proven, as `prove` takes it."""
        if self.impossible:
            return (math.inf,)
        bounds: tuple[float, ...] = ()
        for floor in self._floors:
            bounds += (max(floor, self._proven.get(bounds, floor)),)
        return bounds

    @property
    def impossible(self) -> bool:
        return self._proven.get(()) == math.inf

    @property
    def open_level(self) -> int | None:
        """The first level on which the best answer is not proven best; 0 without an answer."""
        if (found := self.found) is None:
            return 0
        pairs = enumerate(zip(found.costs, self.bounds, strict=False))
        return next((level for level, (cost, bound) in pairs if cost != bound), None)

    @property
    def status(self) -> Status:
        if self.found is None:
            return Status.INFEASIBLE if self.impossible else Status.UNKNOWN
        return Status.OPTIMAL if self.open_level is None else Status.FEASIBLE

    @property
    def closed(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)

    @property
    def possible(self) -> bool | None:
        return None if self.status is Status.UNKNOWN else self.found is not None

    def levels(self, costs: Costs) -> tuple[Level, ...]:
        """An answer's true costs and their bounds. Below a gap, only the floors are known."""
        bounds, levels = self.bounds, []
        for level, (priority, scale) in enumerate(self._scales.items()):
            bound = bounds[level] if costs[:level] == bounds[:level] else self._floors[level]
            levels.append(Level(priority, Fraction(costs[level], scale), Fraction(bound) / scale))
        return tuple(levels)

    def _changed(self) -> None:
        with self._lock:
            found = self.found
            if found and found.costs < self.bounds:
                raise AssertionError(f"{found.by} found an answer that {self.proved_by} rules out")
            if self.closed:
                self.over.set()
            levels = self.levels(found.costs) if found else ()
        costs, bounds = tuple(x.cost for x in levels), tuple(x.bound for x in levels)
        answer = found.answer if found else None
        self._report(Progress(self._stage, found is not None, costs, bounds, answer))
