"""One cycle as part of an integer program: a flow on each arc, conserved at each node."""

import math
from collections import Counter
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import Mip
from shiftlang.model.rotation import Rotation
from shiftlang.rota.guide.coverage import Coverage, Detail, readable
from shiftlang.rota.guide.network import network, stretch_over
from shiftlang.rota.guide.rows import within_row
from shiftlang.rota.guide.walks import arcs_along, closed_walks
from shiftlang.rota.tally import (
    BlockOrder,
    Cells,
    Constraint,
    Counted,
    Either,
    Limited,
    Tally,
    Term,
    WeekendGap,
)

# One crew's cycle up to this length is read as a row, which is exact and needs no connecting.
_LONGEST_SINGLE_ROW = 28
# A phase, the day if it is pinned, and a class.
_Slot = tuple[int, int | None, int]


@dataclass(frozen=True)
class Alike:
    """Cycles under the same rules. `counted` is all that is paid for, or that a total adds up.

    With `open_crews`, the flow is that of any number of crews in this range, a week apart.
    """

    cycles: tuple[int, ...]
    rotation: Rotation
    required: tuple[Constraint, ...]
    counted: tuple[Counted, ...]
    open_crews: range | None = None

    @property
    def as_rows(self) -> bool:
        """Whether each loop of the flow is a cycle of its own, so that none needs connecting."""
        short = len(self.rotation.offsets) == 1 and self.rotation.days <= _LONGEST_SINGLE_ROW
        return short or len(self.cycles) > 1


class Circulation:
    """Variable `first + i` is the flow on arc i. Nothing here says that the flow is connected.

    `laps` is the variable for how often the flow goes through the network's period.
    """

    def __init__(self, alike: Alike, kinds: int, mip: Mip, detail: Detail, budget: Budget) -> None:
        self.alike, self._mip, self._days = alike, mip, alike.rotation.days
        self._pieces = {c: self._restated(c, kinds) for c in (*alike.required, *alike.counted)}
        pieces = {
            piece: alike.as_rows or detail.heeds(rule)
            for rule, each in self._pieces.items()
            for piece in each or ()
        }
        self._coverage = Coverage(pieces.items(), kinds, self._days, detail, budget)
        self.classes = self._coverage.classes
        self._weakened = set(self._coverage.left_out)
        self._lay_out([piece for piece in pieces if isinstance(piece, Tally)], detail)
        self._conserve()
        for constraint in alike.required:
            for piece in self._pieces[constraint] or ():
                if isinstance(piece, Tally):
                    self._require(piece)

    @property
    def arcs(self) -> slice:
        return slice(self.first, self.first + len(self.network.arcs))

    @property
    def left_out(self) -> set[Constraint]:
        """What neither the flow nor the guide's cases wholly heed."""
        return {
            constraint
            for constraint, pieces in self._pieces.items()
            if not self._weakened.isdisjoint(pieces or ())
            or (pieces is None and (self.alike.as_rows or not is_case(constraint)))
        }

    def cells(self, values: Sequence[int], follows: Sequence[Set[int]]) -> Cells:
        """All these cycles in turn. `follows` holds, by kind, those that may come the next day.

        Within a class, each day takes the kind that may follow the fewest, of those that fit.
        """
        (walk,) = closed_walks(self.network, values[self.arcs])
        left = {
            slot: {kind: values[variable] for kind, variable in shares.items() if values[variable]}
            for slot, shares in self._shares.items()
        }
        ease = Counter(kind for allowed in follows for kind in allowed)
        cells = [0]
        for arc in arcs_along(self.network, walk):
            kinds = left.get((arc.phase, arc.day, arc.kind))
            kinds = kinds or {min(self.classes.members[arc.kind]): 1}
            cells.append(min(kinds, key=lambda kind: (kind not in follows[cells[-1]], ease[kind])))
            kinds[cells[-1]] -= 1
            if not kinds[cells[-1]]:
                del kinds[cells[-1]]
        return tuple(cells[1:])

    def units(self, counted: Tally | WeekendGap) -> Counter[int]:
        """The units on all these cycles together. A gap that is left to cases has none."""
        units: Counter[int] = Counter()
        pieces = self._pieces[counted]
        if pieces is None and self.alike.as_rows:
            copies = len(self.alike.cycles)
            units[self._mip.variable(*(copies * n for n in counted.unit_range(self._days)))] = 1
        for piece in pieces or ():
            assert isinstance(piece, Tally)
            units.update(self._units(piece))
        return units

    def _restated(
        self, rule: Constraint, kinds: int
    ) -> Sequence[Tally | BlockOrder | Either] | None:
        if self.alike.as_rows:
            return within_row(rule, self._days, kinds)
        return [rule] if isinstance(rule, Tally | BlockOrder) else None

    def _lay_out(self, tallies: list[Tally], detail: Detail) -> None:
        automaton, cycle, alike = self._coverage.automaton, self._days, self.alike
        # A tally with one anchor in the cycle pins single days, unless all days repeat so anyway.
        usual = (
            cycle if alike.as_rows else math.gcd(cycle, math.lcm(alike.rotation.staffing_days, 7))
        )
        pins = [tally for tally in tallies if tally.step == cycle != usual]
        steps = (tally.step for tally in tallies if not tally.step == cycle != usual)
        period = math.lcm(
            automaton.period, usual if alike.as_rows or alike.open_crews else 1, *steps
        )
        days = [(pin.first + term.offset) % cycle for pin in pins for term in pin.terms]
        stretch = stretch_over(days, period, cycle) if period < cycle else []
        if (
            len(stretch) * automaton.arcs
            > automaton.period * detail.arcs * tuning.PINNED_ARCS_PER_ARC
        ):
            self._weakened.update(pins)
            stretch = []
        self.network = network(automaton, period, cycle, stretch)
        laps = cycle // period * len(alike.cycles)
        crews = alike.open_crews or range(laps, laps + 1)
        self.laps = self._mip.variable(crews[0], crews[-1])
        self.first = len(self._mip.low)
        self._counts: dict[int, dict[int, int]] = {}
        slots: dict[_Slot, list[int]] = {}
        for arc in self.network.arcs:
            most = laps - len(stretch) // period if arc.day is None else 1
            variable = self._mip.variable(0, most)
            slots.setdefault((arc.phase, arc.day, arc.kind), []).append(variable)
            for place, units in arc.counts:
                self._counts.setdefault(place, {})[variable] = units
        self._count_kinds(slots, laps, detail.merges)

    def _count_kinds(self, slots: dict[_Slot, list[int]], laps: int, merges: bool) -> None:
        """A variable for each kind shares out its class's flow.

        Even for a class of one, it keeps the rows short and gives HiGHS a count to branch on.
        """
        self._by_phase: dict[tuple[int, int], list[int]] = {}
        self._by_day: dict[tuple[int, int], list[int]] = {}
        self._shares: dict[_Slot, dict[int, int]] = {}
        for slot, arcs in slots.items():
            phase, day, number = slot
            kinds = sorted(self.classes.members[number])
            counts = {kinds[0]: arcs}
            if len(kinds) > 1 or (merges and day is None):
                shares = self._shares[slot] = {kind: self._mip.variable(0, laps) for kind in kinds}
                self._mip.require(dict.fromkeys(arcs, 1) | dict.fromkeys(shares.values(), -1), 0, 0)
                counts = {kind: [variable] for kind, variable in shares.items()}
            for kind, variables in counts.items():
                self._by_phase.setdefault((phase, kind), []).extend(variables)
                if day is not None:
                    self._by_day[day, kind] = variables

    def _conserve(self) -> None:
        net = self.network
        arcs = list(enumerate(net.arcs, self.first))
        balance: list[dict[int, int]] = [{} for _ in range(net.nodes)]
        for variable, arc in arcs:
            if arc.source != arc.target:
                balance[arc.source][variable] = -1
                balance[arc.target][variable] = 1
        for row in balance:
            self._mip.require(row, 0, 0)
        self._mip.require({v: 1 for v, arc in arcs if arc.phase == 0} | {self.laps: -1}, 0, 0)
        if net.origin is not None:
            self._mip.require({v: 1 for v, arc in arcs if arc.day == net.origin}, 1, 1)

    def _read(self, tally: Tally) -> dict[int, int] | None:
        part = readable(tally)
        place = None if part is None else self._coverage.places.get(part)
        return None if place is None else self._counts.get(place, {})

    def _sum(self, tally: Tally) -> Counter[int]:
        """The sum at all anchors. A part that the network does not track may be anything."""
        tally = tally.pool(self._days)
        terms: Counter[int] = Counter()
        period = self.network.period
        pinned = period % tally.step != 0
        untracked: list[Term] = []
        for term in tally.terms:
            first = (tally.first + term.offset) % tally.step
            if len(term.days) > 1 or (pinned and self.network.origin is None):
                untracked.append(term)
                continue
            slots = [first] if pinned else range(first, period, tally.step)
            arcs = self._by_day if pinned else self._by_phase
            for key in ((slot, kind) for slot in slots for kind in term.days[0]):
                for variable in arcs.get(key, ()):
                    terms[variable] += term.weight
        if untracked:
            rest = replace(tally, terms=tuple(untracked), low=None, high=None)
            read = self._read(rest)
            ends = (len(self.alike.cycles) * end for end in rest.reach(self._days))
            terms.update({self._mip.variable(*ends): 1} if read is None else read)
        return terms

    def _bounds(self, tally: Tally) -> tuple[Limited, dict[int, int]]:
        """Bounds on the sum at all anchors, and the variable to multiply them by, if any."""
        period = self.network.period
        if tally.pooled or period % tally.step:
            return tally.pool(self._days), {}
        return tally.pool(period), {self.laps: 1}

    def _require(self, tally: Tally) -> None:
        part = readable(tally)
        if part is not None and not part.unbounded and part in self._coverage.places:
            return
        terms = self._sum(tally)
        bound_sum(self._mip, terms, *self._bounds(tally))
        if tally.multiple_of > 1:
            times = self._mip.variable(0, self._days)
            self._mip.require({**terms, times: -tally.multiple_of}, 0, 0)

    def _units(self, tally: Tally) -> dict[int, int]:
        if not tally.pooled and (read := self._read(tally)) is not None:
            return read
        if tally.unbounded:
            return self._sum(tally)
        miss = self._mip.variable(0, len(self.alike.cycles) * tally.unit_range(self._days)[1])
        bound_sum(self._mip, self._sum(tally), *self._bounds(tally), miss=miss)
        return {miss: 1}


def is_case(constraint: Constraint) -> bool:
    """Whether the guide heeds it by trying cases: the options of a choice, the lengths of a gap."""
    is_priced_gap = isinstance(constraint, WeekendGap) and constraint.price is not None
    return is_priced_gap or isinstance(constraint, Either)


def bound_sum(
    mip: Mip, terms: dict[int, int], bounds: Limited, per: dict[int, int], miss: int | None = None
) -> None:
    """Keep a sum within bounds, or within them times the variable in `per`, but for a `miss`."""
    if not per and miss is None:
        low, high = bounds.low, bounds.high
        mip.require(terms, -math.inf if low is None else low, math.inf if high is None else high)
        return
    for side, bound in ((-1, bounds.low), (1, bounds.high)):
        if bound is not None:
            row = {variable: side * weight for variable, weight in terms.items()}
            row |= dict.fromkeys(per, -side * bound) | ({} if miss is None else {miss: -bounds.per})
            mip.require(row, high=0 if per else side * bound)
