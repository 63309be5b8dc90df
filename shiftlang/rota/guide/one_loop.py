"""A small flow that keeps falling apart, given to clingo, for which connecting is a plain rule."""

import math
from collections.abc import Iterator, Sequence

from shiftlang import limits
from shiftlang.engine import tuning
from shiftlang.engine.asp import Solver, encoding
from shiftlang.engine.budget import Budget
from shiftlang.engine.mip import Mip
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
    """A sum of gains with a maximum, such as a day's demand, caps each of its variables."""
    highs = list(map(int, mip.high))
    for row in mip.rows:
        if row.high < math.inf and all(w > 0 and mip.low[v] >= 0 for v, w in row.terms.items()):
            for variable, weight in row.terms.items():
                cap = max(row.high // weight, mip.low[variable])
                highs[variable] = int(min(highs[variable], cap))
    return highs


def _rows(mip: Mip, lows: Sequence[int]) -> Iterator[str]:
    sides = ((row, s, b) for row in mip.rows for s, b in ((1, row.high), (-1, -row.low)))
    for number, (row, side, bound) in enumerate(sides):
        if bound < math.inf:
            room = int(bound) - sum(side * weight * lows[v] for v, weight in row.terms.items())
            room = max(min(room, limits.CLINGO_INTEGER), -limits.CLINGO_INTEGER)
            yield f"at_most({number},{room})."
            yield from (f"term({number},{v},{side * weight})." for v, weight in row.terms.items())
