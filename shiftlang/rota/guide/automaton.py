"""An automaton whose closed walks are exactly the cycles that its readers accept."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache

from shiftlang.rota.guide.graphs import strong_components
from shiftlang.rota.guide.readers import Reader

NOWHERE = -1
# The units that an arc counts, as (reader's place in the automaton, units).
Counts = tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class Automaton:
    """For each state: its day modulo `period`, and by kind of day its next state and counts."""

    period: int
    phases: list[int]
    targets: list[list[int]]
    counts: list[list[Counts]]
    readers: int = 0

    @property
    def arcs(self) -> int:
        return sum(len(row) - row.count(NOWHERE) for row in self.targets)


@lru_cache(maxsize=8)
def free_automaton(kinds: int) -> Automaton:
    return Automaton(1, [0], [[0] * kinds], [[()] * kinds])


@lru_cache(maxsize=256)
def extended(automaton: Automaton, reader: Reader, most_work: int) -> Automaton | None:
    """The automaton that also runs this reader, or None if that takes too much work to build."""
    period = math.lcm(automaton.period, reader.period)
    memories: list[Hashable] = reader.starts()
    memory_numbers = {memory: number for number, memory in enumerate(memories)}
    states = [
        (state, phase, memory)
        for state, first in enumerate(automaton.phases)
        for phase in range(first, period, automaton.period)
        for memory in range(len(memories))
    ]
    numbers = {state: number for number, state in enumerate(states)}
    readings: dict[tuple[int, int, int], tuple[int, Counts] | None] = {}
    targets: list[list[int]] = []
    counts: list[list[Counts]] = []
    work = 0
    for state, phase, memory in states:
        work += len(automaton.targets[state]) * reader.weight(memories[memory])
        if work > most_work:
            return None
        row, counted = list(automaton.targets[state]), list(automaton.counts[state])
        for kind, target in enumerate(row):
            if target == NOWHERE:
                continue
            key = memory, phase % reader.period, kind
            if key not in readings:
                readings[key] = None
                if (read := reader.read(memories[memory], key[1], kind)) is not None:
                    if read[0] not in memory_numbers:
                        memory_numbers[read[0]] = len(memories)
                        memories.append(read[0])
                    units = ((automaton.readers, read[1]),) if read[1] else ()
                    readings[key] = memory_numbers[read[0]], units
            if (reading := readings[key]) is None:
                row[kind] = NOWHERE
                continue
            following = target, (phase + 1) % period, reading[0]
            row[kind] = numbers.setdefault(following, len(states))
            if row[kind] == len(states):
                states.append(following)
            counted[kind] += reading[1]
        targets.append(row)
        counts.append(counted)
    phases = [phase for _, phase, _ in states]
    return _minimized(_trimmed(Automaton(period, phases, targets, counts, automaton.readers + 1)))


def _trimmed(automaton: Automaton) -> Automaton:
    """Only arcs that lie on a closed walk can be part of a rota."""
    component = strong_components([[t for t in row if t != NOWHERE] for row in automaton.targets])
    targets = [
        [t if t != NOWHERE and component[t] == component[state] else NOWHERE for t in row]
        for state, row in enumerate(automaton.targets)
    ]
    kept = [state for state, row in enumerate(targets) if max(row) != NOWHERE]
    renumbered = {state: number for number, state in enumerate(kept)} | {NOWHERE: NOWHERE}
    return Automaton(
        automaton.period,
        [automaton.phases[state] for state in kept],
        [[renumbered[target] for target in targets[state]] for state in kept],
        [
            [
                () if t == NOWHERE else c
                for t, c in zip(targets[s], automaton.counts[s], strict=True)
            ]
            for s in kept
        ],
        automaton.readers,
    )


def _minimized(automaton: Automaton) -> Automaton:
    """Merge states with the same future, by Moore's refinement."""
    columns = list(zip(*automaton.targets, strict=True))
    classes = _numbered(list(zip(automaton.phases, map(tuple, automaton.counts), strict=True)))
    while classes:
        padded = [*classes, NOWHERE]
        following = ([padded[target] for target in column] for column in columns)
        finer = _numbered(list(zip(classes, *following, strict=True)))
        if finer == classes:
            break
        classes = finer
    padded = [*classes, NOWHERE]
    samples = list({number: state for state, number in enumerate(classes)}.values())
    return Automaton(
        automaton.period,
        [automaton.phases[state] for state in samples],
        [[padded[target] for target in automaton.targets[state]] for state in samples],
        [automaton.counts[state] for state in samples],
        automaton.readers,
    )


def _numbered(keys: list[Hashable]) -> list[int]:
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    return [numbers[key] for key in keys]
