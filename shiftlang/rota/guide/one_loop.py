"""A small flow that keeps falling apart, given to clingo, for which connecting is a plain rule."""

import math
from collections.abc import Iterator, Sequence

from shiftlang import limits
from shiftlang.engine import tuning
from shiftlang.engine.asp import Solver, encoding
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import Mip, Sum
from shiftlang.rota.guide.circulation import Circulation


def as_one_loop(
    mip: Mip, flows: Sequence[Circulation], conflicts: int, budget: Budget
) -> tuple[list[int] | None, bool]:
    """A solution in which each flow is one loop, and whether it is proven that there is none."""
    lows, highs = list(map(int, mip.low)), _highs(mip)
    sums = (row.terms for row in mip.rows)
    largest = max(sum(abs(w) * (highs[v] - lows[v]) for v, w in s.items()) for s in sums)
    if sum(highs) - sum(lows) > tuning.ONE_LOOP_STEPS or largest > limits.CLINGO_INTEGER // 2:
        return None, False
    facts = [f"variable({v},{low},{highs[v]})." for v, low in enumerate(lows)]
    facts += _rows(mip, lows)
    for number, flow in enumerate(flows):
        arcs = enumerate(flow.network.arcs, flow.first)
        facts += [f"arc({v},{number},{arc.source},{arc.target})." for v, arc in arcs]
    program = "\n".join([encoding("shiftlang.rota.guide", "one_loop.lp"), *facts])
    run = Solver(program, budget).optimize(budget, conflicts=conflicts)
    if run.last is None:
        return None, run.exhausted
    for variable, _ in run.last.atoms.get("step", []):
        lows[variable] += 1
    return lows, False


def _highs(mip: Mip) -> list[int]:
    """A day's demand caps the count of a shift, and a second pass lets that cap its arcs."""
    highs = list(map(int, mip.high))
    for terms, bound in [*_maximums(mip)] * 2:
        room = bound - sum(w * (mip.low[v] if w > 0 else highs[v]) for v, w in terms.items())
        for variable, weight in terms.items():
            if weight > 0:
                highs[variable] = int(
                    min(highs[variable], mip.low[variable] + max(room, 0) // weight)
                )
    return highs


def _maximums(mip: Mip) -> Iterator[tuple[Sum, int]]:
    for row in mip.rows:
        for side, bound in ((1, row.high), (-1, -row.low)):
            if bound < math.inf:
                yield (
                    {variable: side * weight for variable, weight in row.terms.items()},
                    int(bound),
                )


def _rows(mip: Mip, lows: Sequence[int]) -> Iterator[str]:
    for number, (terms, bound) in enumerate(_maximums(mip)):
        room = bound - sum(weight * lows[variable] for variable, weight in terms.items())
        yield f"at_most({number},{max(min(room, limits.CLINGO_INTEGER), -limits.CLINGO_INTEGER)})."
        yield from (f"term({number},{variable},{weight})." for variable, weight in terms.items())
