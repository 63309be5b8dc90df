"""The sums in a tally's windows, on many rotas at once. Arrays go by cycle, day and rota."""

from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from shiftlang.model.rules import DaySet
from shiftlang.rota.problem import Problem
from shiftlang.rota.swaps.counts import Array, Cycles
from shiftlang.rota.tally import OFF_DAY, Counted, Days, Tally, WeekendGap, weeks_in

# Of two equal weekend gaps, the one that occurs less often is nearer to being shortened.
_PER_LONGEST_RUN = 0.02
# The patterns that a tally reads on one day, with their weights.
_Event = tuple[tuple[Days, int], ...]


class Place(NamedTuple):
    """Where something is amiss. `amounts` go by cycle, anchor and rota; `days` from an anchor."""

    cycles: Cycles
    anchors: Array
    days: range
    amounts: Array


def outside(counted: Counted, sums: Array) -> Array:
    """`Limited.units` for an array of sums."""
    if counted.unbounded:
        return sums
    misses: Array = np.abs(sums - np.clip(sums, counted.low, counted.high))
    return misses if counted.per == 1 else np.ceil(misses / counted.per)


class Windows:
    def __init__(self, problem: Problem, cells: Array) -> None:
        self._problem, self._cells = problem, cells
        self._kinds: dict[Cycles, Array] = {}
        self._members: dict[tuple[Cycles, DaySet], Array] = {}
        self._patterns: dict[tuple[Cycles, Days], Array] = {}
        self._events: dict[tuple[Cycles, _Event], Array] = {}
        self._running: dict[tuple[Cycles, _Event], Array] = {}
        self._places: list[Place] = []

    def new_places(self) -> list[Place]:
        """The list that takes the places from now on."""
        self._places = []
        return self._places

    def misses(self, counted: Tally | WeekendGap, cycles: Cycles) -> Array:
        """The units of each window."""
        if isinstance(counted, WeekendGap):
            return self._gap_misses(counted, cycles)
        anchors = np.arange(counted.first, self._problem.length(cycles), counted.step)
        sums = self._at_anchors(counted, anchors, cycles)
        misses = outside(counted, sums.sum(1, keepdims=True) if counted.pooled else sums)
        if not counted.unbounded or (counted.price or 0) > 0:
            days = range(counted.opens, counted.opens + max(counted.span, 1))
            self._places.append(Place(cycles, anchors, days, sums if counted.unbounded else misses))
        return misses

    def _gap_misses(self, gap: WeekendGap, cycles: Cycles) -> Array:
        days = self._problem.length(cycles)
        saturdays = (gap.first + 7 * np.arange(weeks_in(days))) % days
        last = run = worked = ~self._pattern((OFF_DAY, OFF_DAY), cycles)[:, saturdays]
        longest = np.zeros((len(cycles), 1, run.shape[2]))
        for weeks in range(1, len(saturdays) + 1):
            reached = run.any(1, keepdims=True)
            if not reached.any():
                break
            longest, last = longest + reached, np.where(reached, run, last)
            run = run & np.roll(worked, -weeks, 1)
        misses = outside(gap, longest)
        self._places.append(Place(cycles, saturdays, range(14), last * misses))
        graded: Array = misses + _PER_LONGEST_RUN * (misses > 0) * last.sum(1, keepdims=True)
        return graded

    def _at_anchors(self, tally: Tally, anchors: Array, cycles: Cycles) -> Array:
        days = self._problem.length(cycles)
        sums = np.zeros((len(cycles), len(anchors), self._cells.shape[1]), np.int32)
        for event, offsets in _reads(tally):
            if len(offsets) <= 7 * tally.step:
                amounts = self._event(event, cycles)
                for first in ((tally.first + offset) % days for offset in offsets):
                    sums += amounts[:, first : first + days : tally.step]
                continue
            if (cycles, event) not in self._running:
                self._running[cycles, event] = self._event(event, cycles).cumsum(1, np.int32)
            running, (laps, more) = self._running[cycles, event], divmod(len(offsets), days)
            before = (anchors + offsets[0] - 1) % days
            sums += running.take(before + more, 1) - running.take(before, 1)
            sums += laps * running[:, days - 1 : days]
        return sums

    def _event(self, event: _Event, cycles: Cycles) -> Array:
        """Its weight on each day of two turns of the cycle."""
        if (cycles, event) not in self._events:
            single = tuple((days[0], weight) for days, weight in event if len(days) == 1)
            plain = all(weight == 1 for _, weight in event) and len(event) < 128
            table = _table(single, self._problem.kinds).astype(np.int8 if plain else np.int32)
            kinds = self._kinds_of(cycles)
            amounts: Array = table.take(kinds) if single else np.zeros(kinds.shape, table.dtype)
            for days, weight in event:
                if len(days) > 1:
                    found = self._pattern(days, cycles).view(np.int8)
                    amounts += found if weight == 1 else found * np.int32(weight)
            self._events[cycles, event] = np.concatenate([amounts, amounts], 1)
        return self._events[cycles, event]

    def _pattern(self, days: Days, cycles: Cycles) -> Array:
        """True on the days on which it begins."""
        if (cycles, days) not in self._patterns:
            length = self._problem.length(cycles)
            if (cycles, days[-1]) not in self._members:
                table = _table(((days[-1], 1),), self._problem.kinds).astype(bool)
                inside = table.take(self._kinds_of(cycles))
                self._members[cycles, days[-1]] = np.concatenate([inside, inside], 1)
            first = (len(days) - 1) % length
            found = self._members[cycles, days[-1]][:, first : first + length]
            if len(days) > 1:
                found = found & self._pattern(days[:-1], cycles)
            self._patterns[cycles, days] = found
        return self._patterns[cycles, days]

    def _kinds_of(self, cycles: Cycles) -> Array:
        if cycles not in self._kinds:
            starts = self._problem.starts
            self._kinds[cycles] = np.stack([self._cells[starts[c] : starts[c + 1]] for c in cycles])
        return self._kinds[cycles]


@lru_cache(maxsize=4096)
def _reads(tally: Tally) -> list[tuple[_Event, range]]:
    """The tally as events, each with a run of offsets: hours in 4 weeks are one event, 28 times."""
    by_offset: dict[int, list[tuple[Days, int]]] = {}
    for days, offset, weight in tally.terms:
        by_offset.setdefault(offset, []).append((days, weight))
    reads = []
    runs = groupby(enumerate(sorted(by_offset)), lambda at: (at[1] - at[0], by_offset[at[1]]))
    for (_, event), run in runs:
        offsets = [offset for _, offset in run]
        reads.append((tuple(event), range(offsets[0], offsets[-1] + 1)))
    return reads


@lru_cache(maxsize=4096)
def _table(days: tuple[tuple[DaySet, int], ...], kinds: int) -> Array:
    return np.array([sum(w for day, w in days if kind in day) for kind in range(kinds)], np.int32)
