"""Quick proofs that some constraints imply another, at a cost that does not grow with the crews."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from shiftlang.diagnostics import Source, Span
from shiftlang.diff.breach import Claim, breaking
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.model.rotation import Rotation
from shiftlang.rota.problem import Problem
from shiftlang.rota.tally import Constraint, Either, Limited, Tally

_NOWHERE = Span(Source(""))


class QuickProofs:
    """A claim may be a premise with wider bounds, or hold on every short stretch of days.

    Any cycle, unrolled, is made of such stretches. Their proofs are remembered, since most are the
    same for each number of crews.
    """

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._holds_on_stretches = cache(self._prove)

    def imply(self, problem: Problem, claim: Claim) -> bool:
        """True if each rota of the problem meets it. False only says that no proof is known."""
        premises = [
            premise
            for requirement in problem.requirements
            if set(claim.cycles) <= set(requirement.cycles)
            for premise in requirement.constraints
        ]
        return self._follows(premises, problem.kinds, claim.constraint)

    def _follows(self, premises: Sequence[Constraint], kinds: int, claim: Constraint) -> bool:
        if any(_covers(premise, claim) for premise in premises):
            return True
        if isinstance(claim, Either):
            return any(
                all(self._follows(premises, kinds, each) for each in option)
                for option in claim.options
            )
        local = tuple(_local(premises))
        return any(self._holds_on_stretches(local, kinds, tally) for tally in _local([claim]))

    def _prove(self, premises: tuple[Tally, ...], kinds: int, claim: Tally) -> bool:
        if 7 * len(claim.terms) > tuning.STRETCH_TERMS:
            return False
        widest = max((tally.span for tally in premises), default=0)
        margin = min(widest, tuning.STRETCH_MARGIN_DAYS)
        # The claim, and each premise beside it, must fit from every weekday.
        inner = claim.span + 6
        days = margin + max(inner + margin, widest + 6)
        known = []
        for tally in premises:
            windows = _windows(tally, 0, days, days)
            if len(windows) * len(tally.terms) <= tuning.STRETCH_TERMS:
                known += windows
        stretch = Problem((Rotation(days, (0,), days),), kinds, (), (), _NOWHERE)
        asked = _windows(claim, margin, margin + inner, days)
        solver = breaking(stretch.requiring(known, _NOWHERE), asked, (0,), self._budget)
        run = solver.optimize(self._budget, conflicts=tuning.STRETCH_CONFLICTS)
        return run.exhausted and run.last is None


def _covers(premise: Constraint, claim: Constraint) -> bool:
    """Whether the two count the same, and the premise's bounds are no wider."""
    if not (isinstance(premise, Limited) and isinstance(claim, Limited)):
        return premise == claim
    low = claim.low is None or (premise.low is not None and premise.low >= claim.low)
    high = claim.high is None or (premise.high is not None and premise.high <= claim.high)
    if isinstance(premise, Tally) and isinstance(claim, Tally):
        if len(premise.terms) != len(claim.terms) or set(premise.terms) != set(claim.terms):
            return False
        premise = replace(premise, terms=claim.terms)
    return low and high and replace(premise, low=claim.low, high=claim.high) == claim


def _local(constraints: Iterable[Constraint]) -> Iterator[Tally]:
    """The tallies that speak of each day or each week on its own, and not of the whole cycle."""
    tallies = (each for each in constraints if isinstance(each, Tally) and each.terms)
    return (tally for tally in tallies if tally.step in (1, 7) and (tally.ban or not tally.pooled))


def _windows(tally: Tally, start: int, end: int, days: int) -> list[Tally]:
    """Each window that lies wholly between the two days, as a tally on a cycle of `days`."""
    terms = tuple(term._replace(offset=term.offset - tally.opens) for term in tally.terms)
    return [
        replace(tally, terms=terms, first=day, step=days, pooled=False)
        for day in range(start, end - tally.span + 1)
        if (day - tally.opens - tally.first) % tally.step == 0
    ]
