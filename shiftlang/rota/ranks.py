"""How rotas for different numbers of crews compare: where the people stand among the priorities."""

import math
from collections.abc import Sequence
from fractions import Fraction

from shiftlang.model.measures import Scope
from shiftlang.model.rules import Bounded, Objective, Rule
from shiftlang.model.spec import Spec

# The people and the cost of each priority, in the order in which they count.
Rank = tuple[Fraction | float, ...]


class Ranking:
    """The people come first, but for a design's priorities and those of shortage and excess.

    An objective on `cost` or `crews` puts them last. `leading` counts the levels before them.
    """

    def __init__(self, spec: Spec) -> None:
        wishes = [(rule.soft.priority, rule) for rule in spec.rules if rule.soft]
        open_staffs = sum(not staff.crews.fixed for staff in spec.staffs)
        lowest: float = min(
            (p for p, rule in wishes if _scope(rule) is Scope.DESIGN), default=math.inf
        )
        if spec.curve and spec.curve.designed_from is not None:
            lowest = spec.curve.designed_from
        self.objectives_decide = any(
            isinstance(rule, Objective) and _scope(rule) is Scope.PEOPLE and priority < lowest
            for priority, rule in wishes
        )
        ahead = {p for p, _ in wishes if p >= lowest or self.objectives_decide}
        self.leading = len(ahead) if open_staffs else 0
        # With the people first and one open staff, no two numbers are ever compared by cost.
        self.compares_costs = bool(self.leading) or open_staffs > 1

    def rank(self, people: int, costs: Sequence[Fraction | float]) -> Rank:
        return (*costs[: self.leading], people, *costs[self.leading :])

    def ceiling(self, best: Rank, people: int, scales: Sequence[int]) -> tuple[float, ...]:
        """The whole costs that a rota for so many people must be below, to beat that rank."""
        ahead, rival, behind = best[: self.leading], best[self.leading], best[self.leading + 1 :]
        if people == rival:
            return whole_costs((*ahead, *behind), scales)
        ceiling = whole_costs(ahead, scales)
        if people > rival or len(ceiling) < len(ahead) or any(map(_is_broken, ahead, scales)):
            return ceiling
        return (*ceiling[:-1], ceiling[-1] + 1) if ceiling else (math.inf,)


def whole_costs(costs: Sequence[Fraction | float], scales: Sequence[int]) -> tuple[int, ...]:
    """The least whole costs that are not below these. They end at one that is rounded up."""
    whole = []
    for cost, scale in zip(costs, scales, strict=False):
        whole.append(math.ceil(cost * scale))
        if _is_broken(cost, scale):
            break
    return tuple(whole)


def _is_broken(cost: Fraction | float, scale: int) -> bool:
    return cost * scale % 1 != 0


def _scope(rule: Rule) -> Scope | None:
    return rule.measure.kind.traits.scope if isinstance(rule, Bounded | Objective) else None
