"""Settle what a spec leaves open: the numbers of crews, and for those the stagger."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.engine.best import Best
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.model.result import Progress
from shiftlang.model.rules import CyclePattern, Fix
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.search import GUIDE, decide, search
from shiftlang.rota.tally import Cells

if TYPE_CHECKING:
    from shiftlang.rota.sizes import Rank

# One hard question must not use up the time in which a later one would give a rota.
_SHARES = (0.15, 0.5, 1.0)


@dataclass(frozen=True)
class Settled:
    """The spec with its best numbers, and what the search for their rota has come to.

    Both are None where no rota is known. `undecided` are the numbers that may yet be better, and
    `all_tried` says that no further ones may be.
    """

    spec: Spec | None
    best: Best[Cells] | None
    undecided: tuple[Spec, ...] = ()
    all_tried: bool = True
    ruled_out_by: frozenset[str] = frozenset()

    @property
    def proven(self) -> bool:
        return self.all_tried and not self.undecided

    @property
    def possible(self) -> bool | None:
        return True if self.spec else False if self.proven else None


def settle(
    spec: Spec, budget: Budget, *, overlaps: bool = False, any_will_do: bool = False
) -> Settled:
    """With `any_will_do`, the first numbers that have a rota are taken."""
    if spec.settled:
        best = search(lower(spec, overlaps=overlaps), budget)
        if best.found:
            return Settled(spec, best)
        return Settled(
            None, None, () if best.closed else (spec,), True, frozenset({best.proved_by or GUIDE})
        )
    return _Settling(spec, budget, overlaps, any_will_do).run()


def is_possible(spec: Spec, budget: Budget, *, overlaps: bool = False) -> bool | None:
    """Whether the hard rules leave any rota. None says that the time ran out."""
    hard = spec.without_wishes()
    return settle(hard, budget.quiet(), overlaps=overlaps, any_will_do=True).possible


def with_staggers(spec: Spec, budget: Budget) -> Spec:
    """A spec with fixed crews, settled. Where no stagger has a rota, each open one is a week."""
    settled = settle(spec.without_wishes(), budget)
    if not settled.proven:
        span = next(s.layout.span or s.crews.span for s in spec.staffs if s.stagger_is_open)
        hint = "run `shiftlang solve` to find it, and write it as a `stagger` line"
        raise input_error("The stagger was not found in time.", span, hint)
    in_weeks = (s.with_stagger(7) if s.stagger_is_open else s for s in spec.staffs)
    return spec.with_staffs(settled.spec.staffs if settled.spec else in_weeks)


def staggers(spec: Spec, staff: Staff) -> list[int]:
    """The lengths of row that `stagger auto` tries for a staff with its crews settled, in order."""
    rules = [rule for rule in spec.rules if rule.concerns(staff.name)]
    pinned = max((len(rule.days) for rule in rules if isinstance(rule, Fix)), default=1)
    repeat = math.lcm(*(len(rule.days) for rule in rules if isinstance(rule, CyclePattern)))
    lengths = dict.fromkeys([7, *range(1, limits.AUTO_STAGGER_DAYS + 1)] if staff.people else [7])
    return [
        n
        for n in lengths
        if (n >= pinned or not staff.people) and n * staff.crews.most % repeat == 0
    ]


def sizes_text(spec: Spec) -> str:
    """Such as "9 crews", or "5 crews of seniors and 2 of juniors"."""
    first, *others = spec.staffs
    parts = [counted(first.crews.most, "crew") + (f" of {first.name}" if others else "")]
    parts += [f"{staff.crews.most} of {staff.name}" for staff in others]
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


@dataclass
class _Trial:
    """One set of numbers. Its stagger is the first that has a rota, so those before must be decided."""

    least: "Rank"
    number: int
    untried: Iterator[Spec]
    undecided: list[Spec] = field(default_factory=list)
    spec: Spec | None = None
    start: Cells = ()
    best: Best[Cells] | None = None
    rank: "Rank | None" = None

    @property
    def closed(self) -> bool:
        return not self.undecided and (self.spec is None or bool(self.best and self.best.closed))


class _Settling:
    def __init__(self, spec: Spec, budget: Budget, overlaps: bool, any_will_do: bool) -> None:
        self._spec, self._budget = spec, budget
        self._overlaps, self._any_will_do = overlaps, any_will_do
        self._trials: list[_Trial] = []
        self._provers: set[str] = set()

    def run(self) -> Settled:
        from shiftlang.rota.sizes import Sizes

        all_tried = False
        with suppress(OutOfTime):
            sizes = Sizes(self._spec, self._budget, overlaps=self._overlaps)
            self._try_in_turn(sizes.below)
            all_tried = True
            for share in _SHARES[1:]:
                for trial in self._contenders():
                    self._advance(trial, share)
                # An earlier stagger may have replaced a rota by a dearer one.
                self._try_in_turn(sizes.below)
        winner = self._winner()
        undecided = []
        for trial in self._contenders():
            undecided += trial.undecided or (
                [trial.spec] if trial.spec and trial is not winner else []
            )
        spec, best = (winner.spec, winner.best) if winner else (None, None)
        return Settled(spec, best, tuple(undecided), all_tried, frozenset(self._provers or {GUIDE}))

    def _try_in_turn(
        self, below: "Callable[[Rank | None], tuple[Rank, Sequence[int]] | None]"
    ) -> None:
        while not ((winner := self._winner()) and self._any_will_do):
            if (offered := below(winner.rank if winner else None)) is None:
                return
            self._trials.append(_Trial(offered[0], len(self._trials), self._shapes(offered[1])))
            self._advance(self._trials[-1], _SHARES[0])

    def _shapes(self, counts: Sequence[int]) -> Iterator[Spec]:
        staffs = [staff.with_crews(n) for staff, n in zip(self._spec.staffs, counts, strict=True)]
        choices = (
            [s.with_stagger(days) for days in staggers(self._spec, s)] if s.stagger_is_open else [s]
            for s in staffs
        )
        return map(self._spec.with_staffs, itertools.product(*choices))

    def _winner(self) -> _Trial | None:
        ranked = [trial for trial in self._trials if trial.best]
        return min(ranked, key=lambda trial: (trial.rank, trial.number), default=None)

    def _contenders(self) -> Iterator[_Trial]:
        """The trials that more time may change, unless they cannot win. Of equals, the first wins."""
        for trial in self._trials:
            winner = self._winner()
            if winner and self._any_will_do:
                return
            may_win = not winner or (trial.least, trial.number) <= (winner.rank, winner.number)
            if may_win and not trial.closed:
                yield trial

    def _advance(self, trial: _Trial, share: float) -> None:
        waiting, trial.undecided = trial.undecided, []
        for spec in itertools.chain(waiting, () if trial.spec else trial.untried):
            if self._budget.spent:
                trial.undecided.append(spec)
                raise OutOfTime
            self._budget.report(Progress(f"trying {sizes_text(spec)}", self._winner() is not None))
            problem = lower(spec.without_wishes(), overlaps=self._overlaps)
            decided = decide(problem, self._budget.share(share))
            if decided.found:
                trial.spec, trial.start, trial.best = spec, decided.found.answer, None
                break
            if decided.closed:
                self._provers.add(decided.proved_by or GUIDE)
            else:
                trial.undecided.append(spec)
        if trial.spec and not (trial.best and trial.best.closed):
            self._optimize(trial, trial.spec, share)

    def _optimize(self, trial: _Trial, spec: Spec, share: float) -> None:
        """The search begins afresh each time, so that one which finishes gives the same rota."""
        from shiftlang.rota.sizes import compares_costs, rank_of

        problem = lower(spec, overlaps=self._overlaps)
        # Where only the people are compared, nothing that comes later can win.
        alone = not compares_costs(self._spec)
        share = 1.0 if alone and not any(t.undecided for t in self._trials) else max(share, 0.3)
        best = search(problem, self._budget.share(share), starts=[trial.start])
        if best.found is None:
            raise OutOfTime
        if trial.best and trial.best.found:
            best.offer(trial.best.found)
        costs = [level.cost for level in best.levels(best.found.costs)]
        people = sum(staff.people for staff in spec.staffs)
        trial.best, trial.rank = best, rank_of(self._spec, people, costs)
