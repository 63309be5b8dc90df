"""Improve a design until told to stop, by solving over small pools of shift types around it."""

import itertools
import random

from shiftlang.design.branching import branch
from shiftlang.design.narrow import narrowed
from shiftlang.design.problem import Problem, types_of
from shiftlang.design.record import Record
from shiftlang.design.tabu import Tabu
from shiftlang.model.clock import DAY, HOUR
from shiftlang.solving.effort import Effort

NAME = "neighbourhood search"
_PATIENCE = 15
_POOLS_A_ROUND = 4
_NEWCOMERS = 25
_NODES = 30


def improve(record: Record, effort: Effort) -> None:
    chance = random.Random(effort.seed)
    tabu = Tabu(record, effort)
    for _ in itertools.count():
        effort.check()
        tabu.run(types_of(record.best.staffing) if record.best else tabu.thinned(), _PATIENCE)
        level = record.open_level
        if level is None or record.impossible:
            return
        rivals = narrowed(
            record.problem, record.best.costs[: level + 1] if record.best else (), effort
        )
        for _ in range(_POOLS_A_ROUND):
            used = types_of(record.best.staffing) if record.best else frozenset()
            pool = used.union(_newcomers(rivals, used, chance))
            branch(record, rivals.within(pool), effort, _NODES, NAME)


def _newcomers(problem: Problem, used: frozenset[int], chance: random.Random) -> list[int]:
    """Shift types near one time of day, those first that start or end where another does."""
    candidates = problem.design.candidates
    edges = {kind: (c.start, (c.start + c.minutes) % DAY) for kind, c in enumerate(candidates)}
    known = {edge for kind in used for edge in edges[kind]}
    centre = chance.randrange(DAY)

    def remoteness(kind: int) -> float:
        distance = min(min((e - centre) % DAY, (centre - e) % DAY) for e in edges[kind]) / HOUR
        strangers = sum(edge not in known for edge in edges[kind])
        return (1 + distance) * (1 + 3 * strangers) * chance.random()

    return sorted((kind for kind in problem.types if kind not in used), key=remoteness)[:_NEWCOMERS]
