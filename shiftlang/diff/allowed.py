"""Does either of two aligned specs allow a rota that the other forbids?"""

import contextlib
import itertools
from collections.abc import Iterator

from shiftlang.diagnostics import Span
from shiftlang.diff.alignment import same_times
from shiftlang.diff.breach import Way, ways_to_break
from shiftlang.diff.difference import Exclusive
from shiftlang.diff.implication import Stretches, covers
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.judge.judge import judge
from shiftlang.judge.report import Report, report
from shiftlang.model.spec import Spec
from shiftlang.rota.crews import crew_counts
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.problem import Problem
from shiftlang.rota.search import decide
from shiftlang.rota.tally import Cells, Constraint

# One hard question must not use up the time in which another would give a witness.
_SHARES = (0.15, 0.5, 1.0)


def exclusives(old: Spec, new: Spec, budget: Budget) -> tuple[Exclusive, Exclusive]:
    """What only the old allows, and what only the new does."""
    stretches = Stretches(budget)
    sides = _Side(old, new, stretches), _Side(new, old, stretches)
    for share in _SHARES:
        for side in sides:
            # The first side leaves time for the second, unless that needs none.
            waiting = side is sides[0] and not sides[1].found.settled
            with contextlib.suppress(OutOfTime):
                side.pursue(budget.share(0.5) if waiting else budget, share)
    return sides[0].found, sides[1].found


def witness(allowing: Spec, forbidding: Spec, cells: Cells) -> Report | None:
    """The second spec's report, if the judge finds that only the first allows this rota."""
    if judge(allowing, allowing.rota(cells)).violations:
        return None
    crews = len(cells) // forbidding.stagger
    verdict = report(forbidding.with_crews(crews), forbidding.rota(cells))
    return verdict if verdict.verdict.violations else None


class _Side:
    def __init__(self, allowing: Spec, forbidding: Spec, stretches: Stretches) -> None:
        self._allowing, self._forbidding = allowing, forbidding
        self._stretches = stretches
        self._same_times = same_times(allowing, forbidding)
        self._shared = set(allowing.rules) if self._same_times else set()
        own = any(not rule.soft and rule not in self._shared for rule in forbidding.rules)
        self._counts = crew_counts(allowing) if own or not self._same_times else []
        self._open: list[Iterator[Way]] = []
        self._witness: Report | None = None

    @property
    def found(self) -> Exclusive:
        return Exclusive(self._witness, bool(self._witness) or not (self._counts or self._open))

    def pursue(self, budget: Budget, share: float) -> None:
        """Give each open question a share of the time, and then each that is not yet asked."""
        self._ask(list(self._open), budget, share)
        while self._counts and not self._witness:
            budget.check()
            questions = self._pose(self._counts[0], budget.share(share))
            del self._counts[0]
            self._open += questions
            self._ask(questions, budget, share)

    def _pose(self, crews: int, budget: Budget) -> list[Iterator[Way]]:
        """Questions whose ways take turns, unless the first rota that comes makes them needless."""
        problem, other = (
            lower(spec.with_rules([r for r in spec.rules if not r.soft]).with_crews(crews))
            for spec in (self._allowing, self._forbidding)
        )
        doubts = list(self._doubts(problem, other))
        if not doubts:
            return []
        standing = decide(problem, budget)
        if standing.best:
            self._witness = witness(self._allowing, self._forbidding, standing.best.cells)
        if self._witness or standing.possible is False:
            return []
        return [itertools.cycle(ways_to_break(problem, claim, span)) for claim, span in doubts]

    def _ask(self, questions: list[Iterator[Way]], budget: Budget, share: float) -> None:
        for ways in questions:
            if self._witness:
                return
            budget.check()
            with contextlib.suppress(OutOfTime):
                breach = next(ways)(budget.share(share))
                if breach.settled:
                    self._open.remove(ways)
                if breach.cells:
                    self._witness = witness(self._allowing, self._forbidding, breach.cells)
                    if self._witness is None:
                        raise AssertionError(f"The judge refuses the witness {breach.cells}")

    def _doubts(self, problem: Problem, other: Problem) -> Iterator[tuple[Constraint, Span]]:
        """The other problem's constraints that have no quick proof."""
        premises = dict.fromkeys(problem.constraints())
        for requirement in other.requirements:
            # What nobody wrote follows from the times and from rules that are asked about anyway.
            if requirement.rule in self._shared or (self._same_times and not requirement.rule):
                continue
            for claim in requirement.constraints:
                known = claim in premises or any(covers(premise, claim) for premise in premises)
                if not known and not self._stretches.imply(problem, claim):
                    yield claim, requirement.span
