"""Random changes to a rota around one day. All but the last kind keep every day's staffing."""

import numpy as np

from shiftlang.rota.problem import Problem
from shiftlang.rota.swaps.counts import Array

# Most changes put two days side by side that never may be, so far more are drawn than scored.
_DRAWN_PER_KEPT = 12
_LONGEST_STRETCH = 16


class Moves:
    def __init__(self, problem: Problem, seed: int) -> None:
        self._problem = problem
        self._chance = np.random.default_rng(seed)
        crews = [(c, at) for c, each in enumerate(problem.rotations) for at in each.offsets]
        self._firsts = np.array([problem.starts[cycle] for cycle, _ in crews])
        self._lengths = np.array([problem.rotations[cycle].days for cycle, _ in crews])
        self._offsets = np.array([offset for _, offset in crews])
        self._follows = np.array(
            [[k in each for k in range(problem.kinds)] for each in problem.follows]
        )

    def around(self, cells: Array, cycle: int, day: int, count: int) -> Array:
        """Up to `count` changed rotas, as columns."""
        parts = [
            self._trades(cells, cycle, day, count * 5 // 8),
            self._reorders(cells, cycle, day, count // 4),
            self._rewrites(cells, cycle, day, count // 8),
        ]
        return np.concatenate(parts, 1)

    def _trades(self, cells: Array, cycle: int, day: int, count: int) -> Array:
        """The crew on that day and another trade the same dates."""
        chance, rotation, drawn = (
            self._chance,
            self._problem.rotations[cycle],
            count * _DRAWN_PER_KEPT,
        )
        short = chance.integers(1, 8, drawn)
        lengths = np.where(
            chance.random(drawn) < 0.6, short, chance.integers(1, _LONGEST_STRETCH, drawn)
        )
        lengths = np.minimum(lengths, rotation.days)
        begins = day - chance.integers(0, lengths + 2) + 1
        dates = begins - chance.choice(rotation.offsets, drawn)
        other = chance.integers(0, len(self._firsts), drawn)
        steps = np.arange(-1, _LONGEST_STRETCH)[:, None]
        ours = self._problem.starts[cycle] + (begins + steps) % rotation.days
        theirs = self._firsts[other] + (self._offsets[other] + dates + steps) % self._lengths[other]
        mine, yours, each = cells[ours], cells[theirs], np.arange(drawn)
        fits = (mine[1] != yours[1]) & (mine[lengths, each] != yours[lengths, each])
        for one, another in ((mine, yours), (yours, mine)):
            fits &= self._follows[one[0], another[1]]
            fits &= self._follows[another[lengths, each], one[lengths + 1, each]]
        _, distinct = np.unique(
            ((theirs[1] * rotation.days + ours[1]) * _LONGEST_STRETCH + lengths)[fits], True
        )
        kept = chance.permutation(each[fits][distinct])[:count]
        changed = np.repeat(cells[:, None], len(kept), 1)
        step, column = np.nonzero((steps >= 0) & (steps < lengths[kept]))
        changed[ours[step, kept[column]], column] = yours[step, kept[column]]
        changed[theirs[step, kept[column]], column] = mine[step, kept[column]]
        return changed

    def _reorders(self, cells: Array, cycle: int, day: int, count: int) -> Array:
        """The cycle is cut three times in one column, and two of the pieces change places."""
        chance, rotation, drawn = (
            self._chance,
            self._problem.rotations[cycle],
            count * _DRAWN_PER_KEPT,
        )
        days, step, first = rotation.days, rotation.staffing_days, self._problem.starts[cycle]
        if days < 3 * step:
            return np.empty((len(cells), 0), cells.dtype)
        own = cells[first : first + days]
        cut = day + chance.integers(-3, 4, drawn)
        middle, last = np.sort(chance.integers(1, days // step, (2, drawn)), 0) * step
        fits = middle < last
        for before, after in ((0, middle), (last, 0), (middle, last)):
            ends = own[(cut + before - 1) % days]
            fits &= self._follows[ends, own[(cut + after) % days]]
            # Pieces that end alike are far likelier to keep the rules on blocks.
            fits &= (ends == 0) == (own[(cut + after - 1) % days] == 0)
        kept = np.flatnonzero(fits)[:count]
        cut, middle, last = cut[kept], middle[kept], last[kept]
        since = (np.arange(days)[:, None] - cut) % days
        source = np.where(since < last, (since + middle) % last, since)
        changed = np.repeat(cells[:, None], len(kept), 1)
        changed[first : first + days] = own[(source + cut) % days]
        return changed

    def _rewrites(self, cells: Array, cycle: int, day: int, count: int) -> Array:
        """A day takes any other kind, or that of a day nearby, or trades with that day."""
        chance, days, first = (
            self._chance,
            self._problem.rotations[cycle].days,
            self._problem.starts[cycle],
        )
        here = first + (day + chance.integers(-1, 2, count)) % days
        there = first + (day + chance.integers(-6, 7, count)) % days
        way, each = chance.integers(0, 3, count), np.arange(count)
        changed = np.repeat(cells[:, None], count, 1)
        changed[here, each] = np.where(
            way == 0, chance.integers(0, self._problem.kinds, count), cells[there]
        )
        changed[there, each] = np.where(way == 1, cells[here], changed[there, each])
        return changed[:, (changed != cells[:, None]).any(0)]
