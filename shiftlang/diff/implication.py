"""Quick proofs that some constraints imply another, at a cost that does not grow with the crews."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from shiftlang.diagnostics import Source, Span
from shiftlang.engine.asp import Solver
from shiftlang.engine.budget import Budget
from shiftlang.rota.facts import Facts
from shiftlang.rota.problem import Problem
from shiftlang.rota.program import encoding
from shiftlang.rota.tally import Constraint, Tally

_NOWHERE = Span(Source(""))
_MARGIN_DAYS = 14
_MOST_TERMS = 5_000
_CONFLICTS = 10_000


def breaking(problem: Problem, constraints: Sequence[Constraint], budget: Budget) -> Solver:
    """Its answers meet the problem and break one of the constraints."""
    watching = problem.requiring(constraints, _NOWHERE)
    last = len(watching.requirements)
    return Solver(f"{encoding()}\n{Facts(watching, [last]).text()}\n:- not broken({last}).", budget)


def covers(premise: Constraint, claim: Constraint) -> bool:
    """Whether the two count the same, and the premise's bounds are no wider."""
    if not (isinstance(premise, Tally) and isinstance(claim, Tally)):
        return premise == claim
    low = claim.low is None or (premise.low is not None and premise.low >= claim.low)
    high = claim.high is None or (premise.high is not None and premise.high <= claim.high)
    return (
        low
        and high
        and replace(premise, low=claim.low, high=claim.high, terms=claim.terms) == claim
        and set(premise.terms) == set(claim.terms)
    )


class Stretches:
    """Proofs on a short stretch of days. Any cycle, unrolled, is made of such stretches.

    They are remembered, since most are the same for each number of crews.
    """

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._proven = cache(self._prove)

    def imply(self, problem: Problem, claim: Constraint) -> bool:
        """False only says that this way finds no proof."""
        return any(
            self._proven(tuple(_local(problem.constraints())), problem.kinds, tally)
            for tally in _local([claim])
        )

    def _prove(self, premises: tuple[Tally, ...], kinds: int, claim: Tally) -> bool:
        if 7 * len(claim.terms) > _MOST_TERMS:
            return False
        widest = max(map(_width, premises), default=0)
        margin = min(widest, _MARGIN_DAYS)
        # The claim, and each premise beside it, must fit from every weekday.
        inner = _width(claim) + 6
        days = margin + max(inner + margin, widest + 6)
        known = []
        for tally in premises:
            windows = _windows(tally, 0, days, days)
            if len(windows) * len(tally.terms) <= _MOST_TERMS:
                known += windows
        stretch = Problem(1, days, kinds, (), (), _NOWHERE).requiring(known, _NOWHERE)
        solver = breaking(stretch, _windows(claim, margin, margin + inner, days), self._budget)
        run = solver.optimize(self._budget, conflicts=_CONFLICTS)
        return run.exhausted and run.last is None


def _local(constraints: Iterable[Constraint]) -> Iterator[Tally]:
    """Those that speak of each day or each week on its own."""
    tallies = (each for each in constraints if isinstance(each, Tally) and each.terms)
    return (tally for tally in tallies if tally.step in (1, 7) and (tally.ban or not tally.pooled))


def _width(tally: Tally) -> int:
    opens = min(term.offset for term in tally.terms)
    return max(term.offset + len(term.days) for term in tally.terms) - opens


def _windows(tally: Tally, start: int, end: int, days: int) -> list[Tally]:
    """Each window that lies wholly between the two days, as a tally on a cycle of `days`."""
    opens = min(term.offset for term in tally.terms)
    terms = tuple(replace(term, offset=term.offset - opens) for term in tally.terms)
    return [
        replace(tally, terms=terms, first=day, step=days, pooled=False)
        for day in range(start, end - _width(tally) + 1)
        if (day - opens - tally.first) % tally.step == 0
    ]
