"""When two rotas are the same choice, and how clingo is told so."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Sequence
from operator import ne

from shiftlang.model.rotation import FixedRows
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.stages.choices import Lengths
from shiftlang.rota.stages.outline import cycles_of, turns, work_blocks
from shiftlang.rota.stages.solver import StageSolver
from shiftlang.rota.tally import Cells


class Sameness(ABC):
    """It remembers the choices listed so far. Only the cycles of `staffs` play a part."""

    def __init__(self, spec: Spec, staffs: Sequence[Staff]) -> None:
        self.spec, self.staffs = spec, staffs
        self._listed: dict[Hashable, Cells] = {}
        self.cycles = [cycle for staff in staffs for cycle in cycles_of(spec, staff)]
        self._slices = [[spec.cycles[at].cells for at in cycles_of(spec, s)] for s in staffs]
        self._days = [day for own in self._slices for c in own for day in range(c.start, c.stop)]

    def remember(self, cells: Cells) -> None:
        self._listed[self.key(cells)] = cells

    def repeated(self, cells: Cells) -> Cells | None:
        """If the rota's choice is listed, a rota of that choice whose `literals` hold for it."""
        return cells if self.key(cells) in self._listed else None

    @abstractmethod
    def key(self, cells: Cells) -> Hashable: ...

    @abstractmethod
    def literals(self, cells: Cells, solver: StageSolver) -> Sequence[int | None]:
        """These all hold for this rota, and only for rotas that are the same choice."""


class SameClass(Sameness):
    """The one cycle has the same work blocks, in any order."""

    def key(self, cells: Cells) -> Lengths:
        return tuple(sorted(self._lengths(cells), reverse=True))

    def literals(self, cells: Cells, solver: StageSolver) -> Sequence[int | None]:
        return [solver.same_class(self.key(cells))]

    def _lengths(self, cells: Cells) -> Lengths:
        return tuple(map(len, work_blocks(cells[self._slices[0][0]])))


class SameOrder(SameClass):
    def key(self, cells: Cells) -> Lengths:
        return max(turns(self._lengths(cells)))

    def literals(self, cells: Cells, solver: StageSolver) -> Sequence[int | None]:
        return [solver.same_order(self.key(cells), range(self._days[0], self._days[-1] + 1))]


class SameRota(Sameness):
    """Crews have only traded places: a cycle begins on another crew's row, or fixed rows swap."""

    def key(self, cells: Cells) -> Hashable:
        return tuple(
            tuple(sorted(min(turns(cells[c], staff.rotations[0].staffing_days)) for c in cycles))
            for staff, cycles in zip(self.staffs, self._slices, strict=True)
        )

    def literals(self, cells: Cells, solver: StageSolver) -> Sequence[int | None]:
        return [solver.cells[day, cells[day]] for day in self._days]


class SameInSubstance(SameRota):
    """Fewer than `apart` days differ, once cycles are turned and fixed rows swapped to match.

    A fixed row is turned by whole weeks only, since its weekdays are what its crew cares about.
    """

    def __init__(self, spec: Spec, apart: int) -> None:
        super().__init__(spec, [staff for staff in spec.staffs if staff.people])
        self._apart = apart

    def repeated(self, cells: Cells) -> Cells | None:
        for listed in self._listed.values():
            matched: Cells = ()
            for staff, cycles in zip(self.staffs, self._slices, strict=True):
                step = 7 if isinstance(staff.layout, FixedRows) else 1
                old, new = ([each[cycle] for cycle in cycles] for each in (listed, cells))
                matched += _matched(old, new, step, self._apart)
            if _distance(matched, cells) < self._apart:
                return matched
        return None

    def literals(self, cells: Cells, solver: StageSolver) -> Sequence[int | None]:
        return [solver.same_but_for(enumerate(cells), self._apart)]


def _matched(old: list[Cells], new: list[Cells], step: int, apart: int) -> Cells:
    """The old cycles, turned and reordered to be nearest the new. Any order, if none is near."""
    spare = Counter(min(turns(cycle, step)) for cycle in old)
    changed = []
    for at, cycle in enumerate(new):
        if spare[least := min(turns(cycle, step))]:
            spare[least] -= 1
        else:
            changed.append(at)
    # For each set of the spare cycles, the nearest way to lay them over the first changed ones.
    ways: dict[frozenset[int], tuple[int, tuple[Cells, ...]]] = {frozenset(): (0, ())}
    for done, at in enumerate(changed, 1):
        nearest = [
            min((_distance(t, new[at]), t) for t in turns(c, step)) for c in spare.elements()
        ]
        longer = [
            (days + more, used | {number}, (*laid, turned))
            for used, (days, laid) in ways.items()
            for number, (more, turned) in enumerate(nearest)
            if number not in used and days + more + len(changed) - done < apart
        ]
        longer.sort(key=lambda way: -way[0])
        ways = {used: (days, laid) for days, used, laid in longer}
        if not ways:
            return sum(old, ())
    over = dict(zip(changed, min(ways.values())[1], strict=True))
    return sum((over.get(at, cycle) for at, cycle in enumerate(new)), ())


def _distance(one: Cells, other: Cells) -> int:
    return sum(map(ne, one, other))
