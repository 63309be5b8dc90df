"""Sums that only count people on shifts, such as demand, as rows of one matrix.

There may be hundreds of them, and one product gives them all for a whole batch of rotas.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import Constraint, Counted, Tally, Total

Array = NDArray[Any]
Cycles = tuple[int, ...]


def only_counts(constraint: Constraint) -> bool:
    if isinstance(constraint, Total):
        return all(
            part.counted.unbounded and only_counts(part.counted) for part in constraint.parts
        )
    return (
        isinstance(constraint, Tally)
        and constraint.pooled
        and all(len(term.days) == 1 for term in constraint.terms)
    )


class Counts:
    """A column of the matrix is a kind on every `step`th day from some day, in some cycles."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._first_columns: dict[tuple[Cycles, int], int] = {}
        self._width = 0
        self._rows: dict[tuple[Counted, Cycles], int] = {}
        self._weights: list[dict[int, int]] = []
        self._matrix: Array | None = None

    def row(self, counted: Counted, cycles: Cycles) -> int:
        """Its place among the `units`. All rows must be asked for before those are."""
        if (counted, cycles) not in self._rows:
            self._rows[counted, cycles] = len(self._weights)
            self._weights.append({})
            self._add(counted, cycles, 1)
        return self._rows[counted, cycles]

    def units(self, cells: Array) -> Array:
        """By row and rota."""
        if self._matrix is None:
            self._prepare()
        kinds, rotas, starts = self._problem.kinds, cells.shape[1], self._problem.starts
        counts = np.zeros(self._width * rotas)
        for (cycles, step), first in self._first_columns.items():
            own = np.concatenate([cells[starts[cycle] : starts[cycle + 1]] for cycle in cycles])
            columns = (np.arange(len(own)) % step * kinds)[:, None] + own
            found = np.bincount((columns * rotas + np.arange(rotas)).ravel())
            counts[first * rotas :][: len(found)] += found
        sums = self._matrix @ counts.reshape(self._width, rotas)
        misses = np.maximum(np.maximum(self._low - sums, sums - self._high), 0)
        return np.where(self._plain, sums, np.ceil(misses / self._per))

    def _add(self, counted: Counted, cycles: Cycles, weight: int) -> None:
        if isinstance(counted, Total):
            for part in counted.parts:
                self._add(part.counted, part.cycles, weight * part.weight)
            return
        assert isinstance(counted, Tally)
        kinds, row = self._problem.kinds, self._weights[-1]
        if (cycles, counted.step) not in self._first_columns:
            self._first_columns[cycles, counted.step] = self._width
            self._width += counted.step * kinds
        for (day,), offset, own in counted.terms:
            first = self._first_columns[cycles, counted.step]
            first += (counted.first + offset) % counted.step * kinds
            for kind in day:
                row[first + kind] = row.get(first + kind, 0) + weight * own

    def _prepare(self) -> None:
        self._matrix = np.zeros((len(self._weights), self._width))
        for row, weights in zip(self._matrix, self._weights, strict=True):
            row[list(weights)] = list(weights.values())
        ends = [
            (-np.inf if c.low is None else c.low, np.inf if c.high is None else c.high, c.per)
            for c, _ in self._rows
        ]
        self._low, self._high, self._per = np.array(ends, float).reshape(-1, 3).T[:, :, None]
        self._plain = np.isinf(self._low) & np.isinf(self._high)
