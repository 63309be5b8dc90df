"""How long a search may take, how it is steered, and who hears of its progress."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from shiftlang.model.result import Progress


class OutOfTime(Exception):
    """The deadline passed, or the search was interrupted, in a step with nothing to show."""


@dataclass
class Pivots:
    """What is left of the work that HiGHS may do: its pivots, each times the program's rows."""

    left: float


@dataclass(frozen=True)
class Budget:
    """The clock only ever ends a search. It must not choose between answers."""

    deadline: float
    engine: str = "auto"
    seed: int = 0
    threads: int = 2
    stops: tuple[threading.Event, ...] = ()
    report: Callable[[Progress], None] = field(default=lambda _: None)
    pivots: Pivots | None = None

    @staticmethod
    def lasting(seconds: float) -> "Budget":
        return Budget(time.monotonic() + seconds)

    @property
    def interrupted(self) -> bool:
        return any(stop.is_set() for stop in self.stops)

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self.deadline - time.monotonic())

    @property
    def spent(self) -> bool:
        return self.seconds_left <= 0

    def check(self) -> None:
        if self.spent:
            raise OutOfTime

    def share(self, part: float) -> "Budget":
        """The same with only a part of the time that is left."""
        return replace(self, deadline=time.monotonic() + self.seconds_left * part)

    def for_at_most(self, seconds: float) -> "Budget":
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def quiet(self) -> "Budget":
        return replace(self, report=lambda _: None)

    @property
    def pivots_left(self) -> float:
        return max(self.pivots.left, 0) if self.pivots else math.inf

    def counting(self, pivots: float) -> "Budget":
        return replace(self, pivots=Pivots(pivots))

    def until(self, stop: threading.Event) -> "Budget":
        return replace(self, stops=(*self.stops, stop))
