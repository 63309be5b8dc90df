"""The numbers of crews that are worth a search, most promising first.

A box of numbers is split until its cheapest point is whole. That point is offered, and the rest
stays in the queue.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.model.rules import Fix
from shiftlang.model.spec import Spec
from shiftlang.rota.ranks import Rank, Ranking
from shiftlang.rota.size_bounds import NOISE, Box, Least, SizeBounds

Counts = tuple[int, ...]


class Sizes:
    def __init__(
        self, spec: Spec, budget: Budget, *, overlaps: bool = False, floor: Sequence[Fraction] = ()
    ) -> None:
        """`floor` is a bound on the first levels that holds for all numbers."""
        self._spec, self._leading = spec, Ranking(spec).leading
        self._floor = tuple(floor[: self._leading])
        self._bounds_at = partial(SizeBounds, spec, budget, overlaps, self._floor)
        self._bounds: dict[int, SizeBounds] = {}
        self._sharpness = 0
        box = tuple((_fewest(spec, at), staff.crews.most) for at, staff in enumerate(spec.staffs))
        # A rank that nothing in the box beats, the box, and its cheapest point once that is known.
        self._boxes: list[tuple[Rank, Box, tuple[float, ...]]] = []
        if all(low <= high for low, high in box):
            self._boxes.append(((), box, ()))

    @property
    def least(self) -> Rank | None:
        """A rank that no numbers beat which are still to come. None if there are none."""
        return self._boxes[0][0] if self._boxes else None

    def sharpen_after(self, failures: int) -> None:
        """Where so many offers had no rota, the flow misses a rule that may rule out all others."""
        sharpness = sum(failures >= enough for enough in tuning.SIZING_FAILURES)
        if sharpness > self._sharpness:
            self._sharpness = sharpness
            self._boxes = sorted((least, box, ()) for least, box, _ in self._boxes)

    def below(self, rank: Rank | None, *, roomy: bool = False) -> tuple[Rank, Counts] | None:
        """The next numbers that may beat this rank, with a rank that none of their rotas beats."""
        while self._boxes and (rank is None or self._boxes[0][0] < rank):
            least, box, point = self._boxes[0]
            if not point:
                found = self._least_in(box)
                heapq.heappop(self._boxes)
                if found is not None:
                    heapq.heappush(self._boxes, (max(least, found.rank), box, found.crews))
                continue
            counts = tuple(map(round, point))
            broken = [at for at, n in enumerate(point) if abs(n - counts[at]) > NOISE]
            if roomy and not broken:
                counts = self._with_room(counts, box)
            heapq.heappop(self._boxes)
            for part in _halves(box, broken[0], point) if broken else _without(box, counts):
                heapq.heappush(self._boxes, (max(least, self._plain_bound(part)), part, ()))
            if not broken:
                return least, counts
        return None

    def _with_room(self, counts: Counts, box: Box) -> Counts:
        wanted = (int(count * tuning.ROOMY_CREWS) for count in counts)
        more = tuple(min(count, most) for count, (_, most) in zip(wanted, box, strict=True))
        return more if more != counts and self._least_in(tuple((n, n) for n in more)) else counts

    def _least_in(self, box: Box) -> Least | None:
        for sharpness in range(self._sharpness, -1, -1):
            if sharpness not in self._bounds:
                self._bounds[sharpness] = self._bounds_at(sharpness)
            if not (bounds := self._bounds[sharpness]).spent:
                found = bounds.least_in(box)
                if found is None or not bounds.spent:
                    return found
        raise AssertionError("the smallest flow has no limit on its work")

    def _plain_bound(self, box: Box) -> Rank:
        staffs = self._spec.staffs
        people = sum(low * staff.crews.size for (low, _), staff in zip(box, staffs, strict=True))
        return (*self._floor, people) if len(self._floor) == self._leading else self._floor


def _fewest(spec: Spec, at: int) -> int:
    """A hard `fix` needs its row to exist."""
    staff = spec.staffs[at]
    fixes = (r for r in spec.rules if isinstance(r, Fix) and not r.soft and r.concerns(staff.name))
    rows = 0 if staff.crews.fixed else max((rule.row + 1 for rule in fixes), default=0)
    return max(staff.crews.fewest, rows)


def _halves(box: Box, at: int, point: Sequence[float]) -> Iterator[Box]:
    below = math.floor(point[at])
    for ends in ((box[at][0], below), (below + 1, box[at][1])):
        yield (*box[:at], ends, *box[at + 1 :])


def _without(box: Box, counts: Counts) -> Iterator[Box]:
    """Disjoint boxes that hold all of this one but the point."""
    for at, ((low, high), count) in enumerate(zip(box, counts, strict=True)):
        for ends in ((low, count - 1), (count + 1, high)):
            if ends[0] <= ends[1]:
                yield (*((n, n) for n in counts[:at]), ends, *box[at + 1 :])
