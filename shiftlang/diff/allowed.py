"""Does either of two aligned specs allow a rota that the other forbids?"""

import contextlib
import itertools
from collections.abc import Collection, Iterator
from typing import NamedTuple

from shiftlang.diff.alignment import translated
from shiftlang.diff.breach import Claim, Method, ways_to_break
from shiftlang.diff.clauses import rules_in_doubt
from shiftlang.diff.difference import OneSided, Subject
from shiftlang.diff.implication import QuickProofs
from shiftlang.diff.shapes import shaped_like
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.judge.judge import judge
from shiftlang.judge.report import Report, report
from shiftlang.model.spec import Rota, Spec
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.problem import Problem
from shiftlang.rota.search import decide
from shiftlang.rota.settle import staggers, with_crews
from shiftlang.rota.tally import IMPOSSIBLE


def one_sided_rotas(
    old: Spec, new: Spec, redeclared: Collection[Subject], budget: Budget
) -> tuple[OneSided, OneSided]:
    """What only the old spec allows, and what only the new one does."""
    proofs = QuickProofs(budget)
    first, second = (_Side(*pair, redeclared, proofs, budget) for pair in ((old, new), (new, old)))
    for share in tuning.DIFF_QUESTION_SHARES:
        with contextlib.suppress(OutOfTime):
            first.search(budget if second.found.settled else budget.share(0.5), share)
        with contextlib.suppress(OutOfTime):
            second.search(budget, share)
    return first.found, second.found


def witness(allowing: Spec, forbidding: Spec, rota: Rota) -> Report | None:
    """The second spec's report on a rota for the first, if the judge passes it there alone."""
    if judge(allowing, rota).violations:
        return None
    found = report(forbidding, translated(rota, allowing, forbidding))
    return found if found.verdict.violations else None


class _Question(NamedTuple):
    """Can a rota of this settled spec break one claim? The methods take turns to say."""

    spec: Spec
    methods: Iterator[Method]


class _Side:
    """The search for a rota that one spec allows and the other forbids."""

    def __init__(
        self,
        allowing: Spec,
        forbidding: Spec,
        redeclared: Collection[Subject],
        proofs: QuickProofs,
        budget: Budget,
    ) -> None:
        self._allowing, self._forbidding, self._proofs = allowing, forbidding, proofs
        self._doubted = rules_in_doubt(allowing, forbidding, redeclared)
        self._retimed = Subject.SHIFT in redeclared
        self._shapes = self._likely_shapes(budget)
        self._shape: Spec | None = None
        self._all_posed = not (self._doubted or self._retimed)
        self._open: list[_Question] = []
        self._witness: Report | None = None

    @property
    def found(self) -> OneSided:
        return OneSided(self._witness, bool(self._witness) or (self._all_posed and not self._open))

    def search(self, budget: Budget, share: float) -> None:
        """Give each open question a share of the time, and then each that is not yet asked."""
        self._ask(list(self._open), budget, share)
        while not (self._all_posed or self._witness):
            budget.check()
            # A shape stays in hand until its questions are posed, should the time run out.
            self._shape = self._shape or next(self._shapes, None)
            if self._shape is None:
                return
            questions = self._questions(self._shape, budget.share(share))
            self._shape = None
            self._open += questions
            self._ask(questions, budget, share)

    def _likely_shapes(self, budget: Budget) -> Iterator[Spec]:
        """Each shape that counting does not rule out, from the fewest people up."""
        spec = self._allowing.without_wishes()
        if all(staff.crews.fixed for staff in spec.staffs):
            yield from with_crews(spec, [staff.crews.fewest for staff in spec.staffs])
        else:
            from shiftlang.rota.sizes import Sizes

            sizes = Sizes(spec, budget)
            while offered := sizes.below(None):
                yield from with_crews(spec, offered[1])
        self._all_posed = True

    def _questions(self, shape: Spec, budget: Budget) -> list[_Question]:
        """One for each claim, unless the shape has no rota, or its first is a witness already."""
        problem = lower(shape)
        claims = [c for c in self._claims(shape, problem) if not self._proofs.imply(problem, c)]
        if not claims:
            return []
        best = decide(problem, budget)
        if best.found:
            self._witness = witness(self._allowing, self._forbidding, shape.rota(best.found.answer))
        if self._witness or best.impossible:
            return []
        return [_Question(shape, itertools.cycle(ways_to_break(problem, c))) for c in claims]

    def _claims(self, shape: Spec, problem: Problem) -> Iterator[Claim]:
        """What the rules in doubt ask of a rota of this shape."""
        other = shaped_like(self._forbidding.without_wishes(), shape)
        for staff, written in zip(other.staffs, self._forbidding.staffs, strict=True):
            if written.stagger_is_open and staff.row_days not in staggers(other, staff):
                # The row is too short for a `fix`, or the cycle does not fit a pattern.
                yield Claim(IMPOSSIBLE, (), staff.crews.span)
                return
        for requirement in lower(other).requirements:
            # What nobody wrote follows from the times, and from rules that are asked about anyway.
            if requirement.rule in self._doubted or (self._retimed and not requirement.rule):
                # Fixed rows that the problem treats alike can trade places, so one stands for all.
                unlike = {
                    tuple(cycle in each.cycles for each in problem.requirements): (cycle,)
                    for cycle in requirement.cycles
                }
                for constraint in requirement.constraints:
                    for cycles in unlike.values() or [()]:
                        yield Claim(constraint, cycles, requirement.span)

    def _ask(self, questions: list[_Question], budget: Budget, share: float) -> None:
        for question in questions:
            if self._witness:
                return
            budget.check()
            with contextlib.suppress(OutOfTime):
                breach = next(question.methods)(budget.share(share))
                if breach.settled:
                    self._open.remove(question)
                if breach.cells is not None:
                    rota = question.spec.rota(breach.cells)
                    self._witness = witness(self._allowing, self._forbidding, rota)
                    if self._witness is None:
                        raise AssertionError(f"The judge refuses the witness {rota}")
