"""Tabu search over the set of shift types, with each set staffed by the flow."""

import heapq
import itertools
import random
from collections.abc import Iterator

from shiftlang.design.best import BestDesign
from shiftlang.design.branching import branch
from shiftlang.design.flow import least_flow
from shiftlang.design.pools import PoolFlow, StaffedPool
from shiftlang.design.problem import TYPES, VARIATION, types_of
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.model.clock import DAY

NAME = "tabu"

# The shift types that leave the pool, and those that enter.
Move = tuple[tuple[int, ...], tuple[int, ...]]


def tabu_engine(best: BestDesign, budget: Budget) -> None:
    flow_then_tabu(best, budget, min(len(best.problem.types), tuning.TABU_PATIENCE))


def flow_then_tabu(best: BestDesign, budget: Budget, patience: int = 0) -> None:
    """Find a good design and the flow's bounds. With no `patience`, that is quick."""
    least_flow(best, best.problem, budget, tuning.FLOW_NODES)
    if not best.closed:
        best.enter("choosing shift types")
        tabu = Tabu(best, budget)
        tabu.run(tabu.starting_pool(), patience)


class Tabu:
    def __init__(self, best: BestDesign, budget: Budget) -> None:
        self._best, self._budget = best, budget
        self._problem = problem = best.problem
        self._flow = PoolFlow(problem, budget)
        self._random = random.Random(budget.seed)
        self._slots_a_day = DAY // problem.design.slot
        # Each shift type's start and length, in slots.
        starts = [each.start // problem.design.slot for each in problem.design.candidates]
        self._times = {each: (starts[each], problem.length(each)) for each in problem.types}
        self._type_by_times = {times: type_id for type_id, times in self._times.items()}

    def starting_pool(self) -> frozenset[int]:
        """A small pool to start from.

        The flow over all shift types uses many. So it is solved again and again, each time with a
        fee on each worker that is highest for the types that had the fewest.
        """
        flow, every = self._flow, self._problem.types
        fee = max(flow.type_price, 0.1)
        staffed = least = flow.staff(every)
        for _ in range(tuning.THINNING_ROUNDS if TYPES in self._problem.counted else 0):
            if staffed is None or least is None:
                break
            flow.charge(fee / (flow.workers(staffed) + 1))
            earlier, staffed = staffed, flow.staff(every)
            if staffed is None or staffed.pool == earlier.pool:
                break
            if staffed.score < least.score:
                least = staffed
                self._best.consider(flow.staffing(least), NAME)
        flow.charge(None)
        return least.pool if least else frozenset()

    def run(self, pool: frozenset[int], patience: int, *, ties: bool = False) -> None:
        """Search from a pool until so many moves in a row bring no better one.

        With `ties`, go on past a proven best, for one that is as good and closer to demand.
        """
        current = self._flow.staff(pool)
        if current is None:
            return
        least = current = self._pruned(current)
        self._keep(least)
        # The step until which each shift type must stay in the pool, or out of it.
        barred_until: dict[int, int] = {}
        improved_at = 0
        for now in itertools.count(1):
            if now - improved_at > patience or (self._best.closed and not ties):
                return
            chosen = None
            for leaving, entering in self._moves(current.pool):
                staffed = self._flow.staff(current.pool.difference(leaving).union(entering))
                if staffed is None or staffed.pool == current.pool:
                    continue
                barred = any(barred_until.get(t, 0) >= now for t in staffed.pool ^ current.pool)
                if barred and staffed.score >= least.score:
                    continue
                if chosen is None or staffed.score < chosen.score:
                    chosen = staffed
                if staffed.score < current.score:
                    break
            if chosen is None:
                continue
            for type_id in sorted(chosen.pool ^ current.pool):
                barred_until[type_id] = now + self._random.randint(*tuning.TABU_TENURE_STEPS)
            current = chosen
            if current.score < least.score:
                least, improved_at = current, now
                self._keep(least)

    def _pruned(self, current: StaffedPool) -> StaffedPool:
        """The pool without each shift type that it is cheaper without, the most saving first."""
        # Dropping one type seldom makes dropping another save more. So the queue keeps each type's
        # last change in score, and only the type at its head is staffed anew.
        queue: list[tuple[tuple[float, ...], int]] = [((), each) for each in sorted(current.pool)]
        while queue:
            _, type_id = heapq.heappop(queue)
            if type_id not in current.pool:
                continue
            staffed = self._flow.staff(current.pool - {type_id})
            if staffed is None or staffed.score >= current.score:
                continue
            change = tuple(new - old for new, old in zip(staffed.score, current.score, strict=True))
            if queue and change > queue[0][0]:
                heapq.heappush(queue, (change, type_id))
            else:
                current = staffed
                self._best.consider(self._flow.staffing(current), NAME)
        return current

    def _keep(self, staffed: StaffedPool) -> None:
        """Offer a pool's staffing to `best`.

        The flow may have split workers, and cannot see `variation`. In either case the pool is
        also staffed by branch and bound.
        """
        problem, best = self._problem, self._best
        staffing = self._flow.staffing(staffed)
        best.consider(staffing, NAME)
        totals = problem.totals(staffing)
        exact = problem.allows(staffing) and problem.costs(totals) == staffed.score[1:-1]
        if VARIATION in problem.counted or not (exact or staffed.score[0]):
            pool = problem.within(staffed.pool | types_of(staffing))
            branch(best, pool, self._budget, tuning.TABU_POOL_NODES, NAME)

    def _moves(self, pool: frozenset[int]) -> list[Move]:
        """Some moves, evenly drawn from those that drop, nudge, add, swap, merge or split types."""
        type_ids = sorted(pool)
        groups: list[list[Move]] = [
            [((type_id,), ()) for type_id in type_ids],
            [((type_id,), (near,)) for type_id in type_ids for near in self._near(type_id)],
            [((), (type_id,)) for type_id in self._flow.promising(pool, tuning.TABU_ADDING_MOVES)],
            list(self._exchanges(type_ids)),
            list(self._merges(type_ids)),
            [((k,), pair) for k in type_ids for pair in itertools.combinations(self._near(k), 2)],
        ]
        for group in groups:
            self._random.shuffle(group)
        mixed = (move for moves in itertools.zip_longest(*groups) for move in moves if move)
        return list(itertools.islice(mixed, tuning.TABU_MOVES))

    def _type_between(self, start: int, end: int) -> int | None:
        """The shift type from one slot to another, if there is one."""
        day = self._slots_a_day
        return self._type_by_times.get((start % day, (end - start - 1) % day + 1))

    def _near(self, type_id: int) -> list[int]:
        """The same shift with its start, its end or both moved by a slot."""
        start, length = self._times[type_id]
        steps = (-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, 1)
        near = (self._type_between(start + a, start + length + b) for a, b in steps)
        return [other for other in near if other is not None]

    def _crossings(self, type_ids: list[int]) -> Iterator[tuple[int, int, int]]:
        """Two shift types, and a third that starts with the first and ends with the second."""
        for one, other in itertools.permutations(type_ids, 2):
            crossed = self._type_between(self._times[one][0], sum(self._times[other]))
            if crossed is not None and crossed not in type_ids:
                yield one, other, crossed

    def _merges(self, type_ids: list[int]) -> Iterator[Move]:
        return (((one, other), (crossed,)) for one, other, crossed in self._crossings(type_ids))

    def _exchanges(self, type_ids: list[int]) -> Iterator[Move]:
        """Replace 06-14 with 06-16 and 08-14, if the pool has 08-16 and templates allow them."""
        for one, other, crossed in self._crossings(type_ids):
            back = self._type_between(self._times[other][0], sum(self._times[one]))
            yield (one,), (crossed,) if back is None else (crossed, back)
