"""Tabu search over the set of shift types, with each set staffed by the flow."""

import heapq
import itertools
import random
from collections.abc import Iterator

from shiftlang.design.best import BestDesign
from shiftlang.design.branching import branch
from shiftlang.design.flow import least_flow
from shiftlang.design.pools import Priced, Pricer
from shiftlang.design.problem import TYPES, VARIATION, types_of
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.model.clock import DAY

NAME = "tabu"

# The shift types that leave the pool, and those that enter.
Move = tuple[tuple[int, ...], tuple[int, ...]]


def tabu_engine(best: BestDesign, budget: Budget) -> None:
    least_flow(best, best.problem, budget, tuning.FLOW_NODES)
    if not best.closed:
        best.enter("tabu search")
        search = Tabu(best, budget)
        search.run(search.thinned(), min(len(best.problem.types), tuning.TABU_PATIENCE))


class Tabu:
    def __init__(self, best: BestDesign, budget: Budget) -> None:
        self._best, self._budget = best, budget
        self._problem = problem = best.problem
        self._pricer = Pricer(problem, budget)
        self._random = random.Random(budget.seed)
        self._slots_a_day = DAY // problem.design.slot
        self._times = {
            kind: (
                problem.design.candidates[kind].start // problem.design.slot,
                problem.length(kind),
            )
            for kind in problem.types
        }
        self._kinds = {times: kind for kind, times in self._times.items()}

    def thinned(self) -> frozenset[int]:
        """A pool to start from: the flow, with ever higher fees on its little-used shift types."""
        pricer, every = self._pricer, self._problem.types
        fee = max(pricer.type_price, 0.1)
        priced = least = pricer.price(every)
        for _ in range(tuning.THINNING_ROUNDS if TYPES in self._problem.counted else 0):
            if priced is None or least is None:
                break
            pricer.charge(fee / (pricer.workers(priced) + 1))
            earlier, priced = priced, pricer.price(every)
            if priced is None or priced.pool == earlier.pool:
                break
            if priced.score < least.score:
                least = priced
                self._best.consider(pricer.staffing(least), NAME)
        pricer.charge(None)
        return least.pool if least else frozenset()

    def run(self, pool: frozenset[int], patience: int, *, ties: bool = False) -> None:
        """Search from a pool until so many moves in a row bring no better one.

        With `ties`, go on past a proven best, for one that is as good and closer to demand.
        """
        current = self._pricer.price(pool)
        if current is None:
            return
        least = current = self._pruned(current)
        self._keep(least)
        # The last move at which each shift type may not change sides again.
        frozen: dict[int, int] = {}
        improved_at = 0
        for now in itertools.count(1):
            if now - improved_at > patience or (self._best.closed and not ties):
                return
            chosen = None
            for leaving, entering in self._moves(current.pool):
                priced = self._pricer.price(current.pool.difference(leaving).union(entering))
                if priced is None or priced.pool == current.pool:
                    continue
                barred = any(frozen.get(kind, 0) >= now for kind in priced.pool ^ current.pool)
                if barred and priced.score >= least.score:
                    continue
                if chosen is None or priced.score < chosen.score:
                    chosen = priced
                if priced.score < current.score:
                    break
            if chosen is None:
                continue
            for kind in sorted(chosen.pool ^ current.pool):
                frozen[kind] = now + self._random.randint(*tuning.TABU_TENURE_STEPS)
            current = chosen
            if current.score < least.score:
                least, improved_at = current, now
                self._keep(least)

    def _pruned(self, current: Priced) -> Priced:
        """Drop the shift types that are not worth their place, the least missed first."""
        # A type is seldom missed less for another's going, so an old loss is a fair first guess.
        queue: list[tuple[tuple[float, ...], int]] = [((), kind) for kind in sorted(current.pool)]
        while queue:
            _, kind = heapq.heappop(queue)
            priced = self._pricer.price(current.pool - {kind}) if kind in current.pool else None
            if priced is None or priced.score >= current.score:
                continue
            loss = tuple(new - old for new, old in zip(priced.score, current.score, strict=True))
            if queue and loss > queue[0][0]:
                heapq.heappush(queue, (loss, kind))
            else:
                current = priced
                self._best.consider(self._pricer.staffing(current), NAME)
        return current

    def _keep(self, priced: Priced) -> None:
        """Offer a pool's staffing, or the exact one where the flow's is rounded or blind."""
        problem, best = self._problem, self._best
        staffing = self._pricer.staffing(priced)
        best.consider(staffing, NAME)
        totals = problem.totals(staffing)
        exact = problem.allows(staffing) and problem.costs(totals) == priced.score[1:-1]
        if VARIATION in problem.counted or not (exact or priced.score[0]):
            pool = problem.within(priced.pool | types_of(staffing))
            branch(best, pool, self._budget, tuning.TABU_POOL_NODES, NAME)

    def _moves(self, pool: frozenset[int]) -> list[Move]:
        """A sample of the neighbourhood, with as fair a share for each kind of move as can be."""
        kinds = sorted(pool)
        groups: list[list[Move]] = [
            [((kind,), ()) for kind in kinds],
            [((kind,), (near,)) for kind in kinds for near in self._near(kind)],
            [((), (kind,)) for kind in self._pricer.promising(pool, tuning.TABU_ADDING_MOVES)],
            list(self._exchanges(kinds)),
            list(self._merges(kinds)),
            [((k,), pair) for k in kinds for pair in itertools.combinations(self._near(k), 2)],
        ]
        for group in groups:
            self._random.shuffle(group)
        mixed = (move for moves in itertools.zip_longest(*groups) for move in moves if move)
        return list(itertools.islice(mixed, tuning.TABU_MOVES))

    def _kind(self, start: int, end: int) -> int | None:
        day = self._slots_a_day
        return self._kinds.get((start % day, (end - start - 1) % day + 1))

    def _near(self, kind: int) -> list[int]:
        """The same shift with its start, its end or both moved by a slot."""
        start, length = self._times[kind]
        steps = (-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, 1)
        near = (self._kind(start + a, start + length + b) for a, b in steps)
        return [other for other in near if other is not None]

    def _crossings(self, kinds: list[int]) -> Iterator[tuple[int, int, int]]:
        """Two shift types, and a third that starts with the first and ends with the second."""
        for one, other in itertools.permutations(kinds, 2):
            crossed = self._kind(self._times[one][0], sum(self._times[other]))
            if crossed is not None and crossed not in kinds:
                yield one, other, crossed

    def _merges(self, kinds: list[int]) -> Iterator[Move]:
        return (((one, other), (crossed,)) for one, other, crossed in self._crossings(kinds))

    def _exchanges(self, kinds: list[int]) -> Iterator[Move]:
        """Two shift types trade their ends, and one of them may stay."""
        for one, other, crossed in self._crossings(kinds):
            back = self._kind(self._times[other][0], sum(self._times[one]))
            yield (one,), (crossed,) if back is None else (crossed, back)
