"""The automaton laid out as a network, in which a rota is a closed walk of one cycle's length."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from shiftlang.rota.guide.automaton import NOWHERE, Automaton, Counts
from shiftlang.rota.guide.graphs import strong_components


class Arc(NamedTuple):
    """`day` is set on the arcs of a day that is pinned, or that lies between two such."""

    source: int
    target: int
    kind: int
    phase: int
    counts: Counts
    day: int | None = None


@dataclass(frozen=True)
class Network:
    """Most days of one phase share their arcs. A stretch from `origin` has arcs for each day."""

    arcs: list[Arc]
    nodes: int
    period: int
    cycle: int
    origin: int | None

    @cached_property
    def shared_arcs(self) -> dict[tuple[int, int], int]:
        return {(a.source, a.kind): i for i, a in enumerate(self.arcs) if a.day is None}

    def parts(self, arcs: Sequence[int]) -> list[list[int]]:
        """These arcs by strongly connected part, largest first. A walk stays in one part."""
        successors: list[list[int]] = [[] for _ in range(self.nodes)]
        for index in arcs:
            successors[self.arcs[index].source].append(self.arcs[index].target)
        component = strong_components(successors)
        parts: dict[int, list[int]] = {}
        for index in arcs:
            arc = self.arcs[index]
            if component[arc.source] == component[arc.target]:
                parts.setdefault(component[arc.source], []).append(index)
        return sorted(parts.values(), key=len, reverse=True)


def stretch_over(days: Sequence[int], period: int, cycle: int) -> list[int]:
    """The shortest run of whole periods, round the wrap, that holds all these days."""
    starts = sorted({day - day % period for day in days})
    if not starts:
        return []
    gaps = [(starts[i] - starts[i - 1]) % cycle or cycle for i in range(len(starts))]
    widest = gaps.index(max(gaps))
    return [(starts[widest] + n) % cycle for n in range(cycle - gaps[widest] + period)]


def network(automaton: Automaton, period: int, cycle: int, stretch: Sequence[int]) -> Network:
    assert math.gcd(period, automaton.period) == automaton.period
    by_phase: dict[int, list[int]] = {}
    for state, phase in enumerate(automaton.phases):
        by_phase.setdefault(phase, []).append(state)
    nodes: dict[tuple[int, int], int] = {}
    arcs: list[Arc] = []

    def lay(phase: int, here: int, there: int, day: int | None) -> None:
        for state in by_phase.get(phase % automaton.period, []):
            source = nodes.setdefault((here, state), len(nodes))
            for kind, following in enumerate(automaton.targets[state]):
                if following != NOWHERE:
                    target = nodes.setdefault((there, following), len(nodes))
                    arcs.append(
                        Arc(source, target, kind, phase, automaton.counts[state][kind], day)
                    )

    if len(stretch) < cycle:
        for phase in range(period):
            lay(phase, phase, (phase + 1) % period, None)
    # The stretch leaves the shared nodes of phase 0, and returns to them.
    layers = [0, *range(period, period + len(stretch) - 1), 0]
    for step, day in enumerate(stretch):
        lay(step % period, layers[step], layers[step + 1], day)
    return Network(arcs, len(nodes), period, cycle, stretch[0] if stretch else None)
