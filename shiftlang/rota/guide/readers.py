"""Readers go through a rota day by day with a finite memory, and check one constraint each."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Protocol

from shiftlang.model.rules import OFF
from shiftlang.rota.tally import BlockOrder, Either, Tally

_LONGEST_WINDOW = 130
_MOST_WINDOW_STATES = 20_000
_DONE = 0

# The next state and the units to count, or None where the day breaks the constraint.
Edge = tuple[int, int] | None


class Reader(Hashable, Protocol):
    """Once it has read enough of a cycle, its state must depend on that cycle alone."""

    @property
    def period(self) -> int: ...

    @property
    def size(self) -> int: ...

    def starts(self) -> list[Hashable]: ...

    def read(self, state: Any, phase: int, kind: int) -> tuple[Hashable, int] | None: ...

    def weight(self, state: Any) -> int: ...


@dataclass(frozen=True)
class OrderReader:
    """Its state is the block that is due or under way, and the days worked in it."""

    order: BlockOrder
    period = 1

    @property
    def size(self) -> int:
        return sum(self.order.lengths)

    def starts(self) -> list[Hashable]:
        return [(index, 0) for index in range(len(self.order.lengths))]

    def read(self, state: tuple[int, int], phase: int, kind: int) -> tuple[Hashable, int] | None:
        index, worked = state
        length = self.order.lengths[index]
        if kind != OFF:
            return ((index, worked + 1), 0) if worked < length else None
        if worked == length:
            return ((index + 1) % len(self.order.lengths), 0), 0
        return None if worked else (state, 0)

    def weight(self, state: tuple[int, int]) -> int:
        return 1


class TallyReader:
    """Its state is the open windows, each a node of one reduced decision diagram.

    A hard tally rejects a day. Any other counts the units missed or, with no bounds, the sum.
    """

    def __init__(self, tally: Tally, edges: list[tuple[Edge, ...]], root: Edge) -> None:
        self.period = tally.step
        self.size = len(edges)
        self._opens = (tally.first + tally.opens) % tally.step
        self._edges = edges
        self._root = root
        self._counts = tally.price is not None or tally.unbounded
        self._implied: dict[tuple[int, int], bool] = {}

    def starts(self) -> list[Hashable]:
        return [()]

    def weight(self, state: tuple[int, ...]) -> int:
        return 1 + len(state) // 3

    def read(self, state: tuple[int, ...], phase: int, kind: int) -> tuple[Hashable, int] | None:
        units = 0
        if phase == self._opens:
            if self._root is None:
                return None
            state, units = (*state, self._root[0]), self._root[1]
        nodes = []
        for node in state:
            edge = self._edges[node][kind]
            if edge is None:
                return None
            units += edge[1]
            if edge[0] != _DONE:
                nodes.append(edge[0])
        if not self._counts and len(nodes) > 1:
            nodes = [
                n for n in set(nodes) if not any(m != n and self._implies(m, n) for m in nodes)
            ]
        return tuple(sorted(nodes)), units

    def _implies(self, strict: int, loose: int) -> bool:
        """Whether every way to go on that one window allows, the other allows too."""
        if loose in (_DONE, strict):
            return True
        known = self._implied.get((strict, loose))
        if known is None:
            known = self._implied[strict, loose] = all(
                ours is None or (theirs is not None and self._implies(ours[0], theirs[0]))
                for ours, theirs in zip(self._edges[strict], self._edges[loose], strict=True)
            )
        return known


@dataclass(frozen=True)
class EitherReader:
    """Its state has the states of each option's readers, or None once the option is broken.

    Each window lies within a row of `period` days, after which all options begin afresh.
    """

    options: tuple[tuple[TallyReader, ...], ...]
    period: int

    @staticmethod
    def of(either: Either, kinds: int, period: int) -> "EitherReader | None":
        options = [
            [tally_reader(each, kinds) if isinstance(each, Tally) else None for each in option]
            for option in either.options
        ]
        if not all(map(all, options)):
            return None
        return EitherReader(tuple(tuple(filter(None, option)) for option in options), period)

    @property
    def size(self) -> int:
        return sum(reader.size for option in self.options for reader in option)

    def starts(self) -> list[Hashable]:
        return [tuple(((),) * len(option) for option in self.options)]

    def read(self, state: tuple[Any, ...], phase: int, kind: int) -> tuple[Hashable, int] | None:
        following = []
        for option, states in zip(self.options, state, strict=True):
            read = [r.read(own, phase, kind) for r, own in zip(option, states or (), strict=False)]
            alive = states is not None and all(read)
            following.append(tuple(each[0] for each in read if each) if alive else None)
        if all(states is None for states in following):
            return None
        return self.starts()[0] if phase == self.period - 1 else tuple(following), 0

    def weight(self, state: tuple[Any, ...]) -> int:
        return 1 + len(self.options)


@lru_cache(maxsize=512)
def tally_reader(tally: Tally, kinds: int) -> TallyReader | None:
    """None where even one window needs too much memory."""
    layers = _window_layers(tally, kinds)
    if layers is None:
        return None
    steps, sums = layers
    edges: list[tuple[Edge, ...]] = [((_DONE, 0),) * kinds]
    nodes = {edges[_DONE]: _DONE}
    later: list[Edge] = []
    for value in sums:
        units = tally.units(value)
        later.append(None if units and tally.price is None else (_DONE, units))
    for layer in reversed(steps):
        earlier: list[Edge] = []
        for row in layer:
            ways = [(later[target], units) for target, units in row]
            costs = [way[1] + units for way, units in ways if way]
            if not costs:
                earlier.append(None)
                continue
            # What is due whatever comes next is counted early, so that more nodes are alike.
            due = min(costs)
            node = tuple(way and (way[0], way[1] + units - due) for way, units in ways)
            if node not in nodes:
                nodes[node] = len(edges)
                edges.append(node)
            earlier.append((nodes[node], due))
        later = earlier
    return TallyReader(tally, edges, later[0])


def _window_layers(
    tally: Tally, kinds: int
) -> tuple[list[list[list[tuple[int, int]]]], list[int]] | None:
    """Unfold one window by day: each state's (target, units) by kind, and the final sums."""
    terms, opens, length = tally.terms, tally.opens, tally.span
    if length > _LONGEST_WINDOW:
        return None
    fails = [[0] * kinds for _ in range(length)]
    ending: list[list[tuple[int, int]]] = [[] for _ in range(length)]
    for index, term in enumerate(terms):
        for age, day in enumerate(term.days, term.offset - opens):
            for kind in range(kinds):
                if kind not in day:
                    fails[age][kind] |= 1 << index
        ending[term.offset - opens + len(term.days) - 1].append((1 << index, term.weight))

    # Where sums only grow, all that have passed the last bound that matters are alike.
    rising = all(term.weight > 0 for term in terms) and not tally.unbounded
    ceiling = None
    if rising and tally.high is None:
        ceiling = tally.low
    elif rising and tally.high is not None and tally.price is None:
        ceiling = tally.high + 1

    steps = []
    states = {((1 << len(terms)) - 1, 0): 0}
    seen = 0
    for age in range(length):
        ended = sum(bit for bit, _ in ending[age])
        following: dict[tuple[int, int], int] = {}
        layer = []
        for alive, value in states:
            row = []
            for failing in fails[age]:
                still = alive & ~failing
                gain = sum(weight for bit, weight in ending[age] if still & bit)
                state = (still & ~ended, 0 if tally.unbounded else value + gain)
                if ceiling is not None and state[1] >= ceiling:
                    state = (0, ceiling)
                target = following.setdefault(state, len(following))
                row.append((target, gain if tally.unbounded else 0))
            layer.append(row)
        steps.append(layer)
        states = following
        seen += len(states)
        if seen * kinds > 4 * _MOST_WINDOW_STATES:
            return None
    return steps, [value for _, value in states]
