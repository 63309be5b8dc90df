"""A walk from change to change, which weighs a rule more for as long as it stays broken."""

import random
from collections.abc import Iterator, Sequence

import numpy as np

from shiftlang.engine.budget import Budget
from shiftlang.rota.problem import Problem
from shiftlang.rota.swaps.counts import Array, only_counts
from shiftlang.rota.swaps.moves import Moves
from shiftlang.rota.swaps.scores import Scorer, Scores, grain
from shiftlang.rota.swaps.windows import Place
from shiftlang.rota.tally import Cells

# Cells scored in one step. More changes at once cost less each, until they outgrow the cache.
_CELLS_PER_STEP = 30_000
_CHANGES = range(48, 257)
# How much more a level counts than the next, and a unit of cost than a broken rule at first.
_LEVEL_RATIO = 4.0
_FIRST_COST_WEIGHT = 1.0
# One change counts for no more than so many usual steps of a cost, however large its prices are.
_MOST_STEPS = 4
_HEAVIER, _FADING = 1.15, 0.995


class SwapSearch:
    """It may pass through rotas that break rules, so it mends a start as well as improving it."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._scorer = Scorer(problem)
        self._moves = Moves(problem, budget.seed % 2**31)
        self._chance = random.Random(budget.seed)
        self._count = min(max(_CELLS_PER_STEP // problem.days, _CHANGES.start), _CHANGES[-1])
        self._units = np.array([_usual_step(problem, priority) for priority in problem.scales])
        self._level_weights = _LEVEL_RATIO ** -np.arange(len(self._units), dtype=float)

    def walk(self, start: Cells, bounds: Sequence[float], patience: int) -> Iterator[Cells]:
        """Ever better rotas that seem valid, until so many steps in a row bring no progress.

        Only a rota that breaks a rule can cost less than the `bounds`, so that earns nothing.
        """
        least = np.array(bounds, float)[:, None]
        cells = np.array(start, np.intp)
        now, column = self._scorer.scores(cells[:, None]), 0
        weights, cost_weight = np.ones(len(self._problem.requirements)), _FIRST_COST_WEIGHT
        seen, best, idle = {cells.tobytes()}, None, 0
        while idle < patience and not self._budget.spent:
            broken, costs = now.broken[:, column], now.costs[:, column]
            reached = broken.sum(), *np.floor(costs + 1e-9)
            idle += 1
            if best is None or reached < best:
                best, idle = reached, 0
                if not broken.any():
                    yield tuple(cells.tolist())
            changed = self._moves.around(cells, *self._sore_day(now, column, weights), self._count)
            if not changed.shape[1]:
                continue
            then = self._scorer.scores(changed)
            saved = np.maximum(costs[:, None], least) - np.maximum(then.costs, least)
            steps = np.clip(saved / self._units[:, None], -_MOST_STEPS, _MOST_STEPS)
            gains = weights @ (broken[:, None] - then.broken)
            gains += cost_weight * self._level_weights @ steps
            order = np.argsort(-gains, kind="stable")[:8]
            pick = next((at for at in order if changed[:, at].tobytes() not in seen), None)
            if pick is None or gains[pick] <= 1e-9:
                weights = np.where(broken > 0, weights * _HEAVIER, np.maximum(weights * _FADING, 1))
                cost_weight = cost_weight * (_FADING if broken.any() else _HEAVIER)
            if pick is not None and gains[pick] >= -1e-9:
                cells, now, column = changed[:, pick].copy(), then, int(pick)
                seen.add(cells.tobytes())

    def _sore_day(self, now: Scores, column: int, weights: Array) -> tuple[int, int]:
        """A cycle and a day of it: where a rule is broken, or else where a wish is missed."""
        chance, broken = self._chance, now.broken[:, column]
        rules = np.flatnonzero(broken).tolist()
        places = now.places[chance.choices(rules, weights[rules].tolist())[0] if rules else -1]
        amiss = [place for place in places if place.amounts[..., column].any()]
        if not amiss or chance.random() < (0.1 if rules else 0.3):
            cycle = chance.randrange(len(self._problem.rotations))
            return cycle, chance.randrange(self._problem.rotations[cycle].days)
        return self._day_in(chance.choice(amiss), column)

    def _day_in(self, place: Place, column: int) -> tuple[int, int]:
        chance, amounts = self._chance, place.amounts[..., column]
        copy, window = chance.choice(np.argwhere(amounts).tolist())
        pooled = amounts.shape[1] < len(place.anchors)
        anchor = chance.choice(place.anchors.tolist()) if pooled else int(place.anchors[window])
        return place.cycles[copy], anchor + chance.choice(place.days)


def _usual_step(problem: Problem, priority: int) -> float:
    """What a trade usually changes a level's cost by. It leaves the people on each shift alone."""
    goals = [goal for goal in problem.goals if goal.priority == priority]
    priced = [(each, goal) for goal in goals for view in goal.views for each in view]
    moved = [(each, goal) for each, goal in priced if not only_counts(each)]
    steps = [abs(problem.whole_price(goal, each)) * grain(each) for each, goal in moved or priced]
    return float(np.median([step for step in steps if step] or [1]))
