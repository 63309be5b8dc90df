"""Turn exact prices into the whole numbers that solvers count in, one scale for each priority."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from shiftlang import limits
from shiftlang.diagnostics import Span, input_error


@dataclass(frozen=True)
class Price:
    """The cost of one unit, and the most units that a program could add up for it."""

    priority: int
    amount: Fraction
    most_units: int
    span: Span


def level_scales(prices: Iterable[Price]) -> dict[int, int]:
    """The least factor that makes each priority's prices whole, by falling priority."""
    by_priority: dict[int, list[Price]] = {}
    for price in prices:
        by_priority.setdefault(price.priority, []).append(price)
    scales = {}
    for priority, level in sorted(by_priority.items(), reverse=True):
        scale = math.lcm(*(price.amount.denominator for price in level))
        sizes = [abs(price.amount) * max(price.most_units, 1) * scale for price in level]
        if sum(sizes) > limits.CLINGO_INTEGER:
            raise input_error(
                f"The costs at priority {priority} could pass {limits.CLINGO_INTEGER:,} steps, "
                "which is the most that the solver can count.",
                level[sizes.index(max(sizes))].span,
                "use smaller or rounder weights, or give this line a `priority` of its own",
            )
        scales[priority] = scale
    return scales
