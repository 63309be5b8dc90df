"""Do two aligned specs give each rota the same cost at each priority?

Hard rules play no part: a wish is a change even where today's rules leave it nothing to decide.
"""

import itertools
import math
import threading
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from shiftlang.diff.alignment import crew_range
from shiftlang.engine.budget import Budget
from shiftlang.judge.judge import judge
from shiftlang.model.result import Progress
from shiftlang.model.rules import Rule
from shiftlang.model.spec import Spec
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.problem import Goal, Problem
from shiftlang.rota.search import search
from shiftlang.rota.tally import Counted, Tally

_MOST_SPELLINGS = 1_000


def same_preferences(old: Spec, new: Spec, budget: Budget) -> bool | None:
    """The specs' shifts have the same times. None says that the time ran out."""
    before, after = (Counter(rule for rule in spec.rules if rule.soft) for spec in (old, new))
    removed, added = list((before - after).elements()), list((after - before).elements())
    priorities = sorted({rule.soft.priority for rule in removed + added if rule.soft})
    verdict: bool | None = True
    for crews, priority in itertools.product(crew_range(old), priorities):
        if budget.spent:
            return None
        sides = [_level(old.with_crews(crews), rules, priority) for rules in (removed, added)]
        for first, second in (sides, sides[::-1]):
            cheaper = _ever_cheaper(first, second, budget.share(0.5))
            if cheaper:
                return False
            if cheaper is None:
                verdict = None
    return verdict


def _level(spec: Spec, rules: list[Rule], priority: int) -> Spec:
    return spec.with_rules([rule for rule in rules if rule.soft and rule.soft.priority == priority])


def _ever_cheaper(first: Spec, second: Spec, budget: Budget) -> bool | None:
    """Whether some rota costs less by the first spec than by the second."""
    problem = lower(first)
    own, others = Counter(problem.goals), Counter(lower(second).goals)
    paid, earned = list((own - others).elements()), list((others - own).elements())
    # A goal costs its dearest view, so to subtract it each view is tried in turn.
    for views in itertools.product(*(goal.views for goal in earned)):
        goals = [goal for goal in paid if len(goal.views) > 1]
        plain = [goal.views[0] for goal in paid if len(goal.views) == 1]
        if balance := _balance(plain, views):
            goals.append(replace([*paid, *earned][0], views=(balance,)))
        cheaper = _below_zero(first, second, problem, goals, budget) if goals else False
        if cheaper is not False:
            return cheaper
    return False


def _balance(
    paid: Sequence[Sequence[Counted]], earned: Sequence[Sequence[Counted]]
) -> tuple[Counted, ...]:
    prices: dict[Counted, Fraction] = {}
    for sign, views in ((1, paid), (-1, earned)):
        for counted in itertools.chain(*views):
            assert counted.price is not None
            key = replace(counted, price=None)
            prices[key] = prices.get(key, 0) + sign * counted.price
    balance = tuple(replace(counted, price=price) for counted, price in prices.items() if price)
    return () if _cancels(balance) else balance


def _cancels(balance: Sequence[Counted]) -> bool:
    """Whether these only count patterns, and each spelling of them comes to a price of nothing."""
    prices: dict[tuple[int, int, tuple[int, ...]], Fraction] = {}
    for tally in balance:
        if not (isinstance(tally, Tally) and tally.unbounded and tally.price):
            return False
        for term in tally.terms:
            if math.prod(map(len, term.days)) > _MOST_SPELLINGS:
                return False
            for kinds in itertools.product(*term.days):
                key = tally.step, (tally.first + term.offset) % tally.step, kinds
                prices[key] = prices.get(key, 0) + term.weight * tally.price
    return not any(prices.values())


def _below_zero(
    first: Spec, second: Spec, problem: Problem, goals: list[Goal], budget: Budget
) -> bool | None:
    enough = threading.Event()

    def watch(progress: Progress) -> None:
        bound = progress.bounds[0] if progress.found else None
        if progress.found and (progress.costs[0] < 0 or (bound is not None and bound >= 0)):
            enough.set()

    standing = search(problem.with_goals(goals), replace(budget.until(enough), report=watch))
    if standing.best is None or standing.best.costs >= (0,):
        return False if standing.bounds >= (0,) else None
    rota = first.rota(standing.best.cells)
    less, more = (sum(judge(spec, rota).costs.values()) for spec in (first, second))
    if less >= more:
        raise AssertionError(f"The judge finds no difference in cost for {rota}")
    return True
