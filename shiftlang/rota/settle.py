"""Settle what a spec leaves open: the numbers of crews, and for those the stagger."""

import itertools
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.engine import tuning
from shiftlang.engine.best import Best, Found
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.model.result import Level, Progress
from shiftlang.model.rules import CyclePattern, Fix
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.ranks import Rank, Ranking, whole_costs
from shiftlang.rota.search import GUIDE, search
from shiftlang.rota.tally import Cells

if TYPE_CHECKING:
    from shiftlang.rota.sizes import Sizes


class Start(NamedTuple):
    """A rota, and the crews of each staff that it is for."""

    counts: tuple[int, ...]
    cells: Cells


@dataclass(frozen=True)
class Settled:
    """The spec with its best numbers, and what the search for their rota has come to.

    Both are None where no rota is known. `undecided` are the numbers that may yet be better, and
    `all_tried` says that no further ones may be.
    """

    spec: Spec | None
    best: Best[Cells] | None
    levels: tuple[Level, ...]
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
    spec: Spec,
    budget: Budget,
    *,
    overlaps: bool = False,
    any_will_do: bool = False,
    roomy: bool = False,
    floor: Sequence[Fraction] = (),
    start: Start | None = None,
) -> Settled:
    """With `any_will_do`, the first numbers that have a rota are taken.

    With `roomy`, those are sought a little above the fewest, where a rota is easier to find.
    `floor` is a proven bound on the true costs of the first levels, whatever the numbers.
    """
    return _Settling(spec, budget, overlaps, any_will_do, roomy, floor, start).run()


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
    rules = [rule for rule in spec.rules if rule.concerns(staff.name) and not rule.soft]
    pinned = max((len(rule.days) for rule in rules if isinstance(rule, Fix)), default=1)
    repeat = math.lcm(*(len(rule.days) for rule in rules if isinstance(rule, CyclePattern)))
    lengths = dict.fromkeys([7, *range(1, limits.AUTO_STAGGER_DAYS + 1)] if staff.people else [7])
    return [
        n
        for n in lengths
        if (n >= pinned or not staff.people) and n * staff.crews.most % repeat == 0
    ]


def with_crews(spec: Spec, counts: Sequence[int]) -> Iterator[Spec]:
    """The spec with so many crews in each staff, once for each stagger to try, in order."""
    staffs = [staff.with_crews(count) for staff, count in zip(spec.staffs, counts, strict=True)]
    choices = (
        map(staff.with_stagger, staggers(spec, staff)) if staff.stagger_is_open else [staff]
        for staff in staffs
    )
    return map(spec.with_staffs, itertools.product(*choices))


def sizes_text(spec: Spec) -> str:
    """Such as "9 crews", or "5 crews of seniors and 2 of juniors"."""
    first, *others = spec.staffs
    parts = [counted(first.crews.most, "crew") + (f" of {first.name}" if others else "")]
    parts += [f"{staff.crews.most} of {staff.name}" for staff in others]
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


@dataclass
class _Trial:
    """One set of numbers. Its stagger is the first that has a rota; all before must be decided.

    No rota for them has a rank below `least`. Of equal ranks, the trial that came first wins.
    """

    least: Rank
    number: int
    untried: Iterator[Spec]
    starts: Sequence[Cells] = ()
    undecided: list[Spec] = field(default_factory=list)
    spec: Spec | None = None
    best: Best[Cells] | None = None
    rank: Rank = ()

    @property
    def closed(self) -> bool:
        return not self.undecided and (self.best is None or self.best.closed)


class _Settling:
    def __init__(
        self,
        spec: Spec,
        budget: Budget,
        overlaps: bool,
        any_will_do: bool,
        roomy: bool,
        floor: Sequence[Fraction],
        start: Start | None,
    ) -> None:
        self._spec, self._budget, self._ranking = spec, budget, Ranking(spec)
        self._overlaps, self._any_will_do, self._roomy = overlaps, any_will_do, roomy
        self._floor, self._start = floor, start
        self._trials: dict[Sequence[int], _Trial] = {}
        self._provers: set[str] = set()
        self._sizes: Sizes | None = None
        self._failures = 0
        self._most_undecided = math.inf

    def run(self) -> Settled:
        with suppress(OutOfTime):
            if self._spec.settled or self._start:
                counts = tuple(staff.crews.most for staff in self._spec.staffs)
                counts = self._start.counts if self._start else counts
                self._try((), counts, 1.0 if self._spec.settled else tuning.NUMBERS_SHARES[0])
            if not self._spec.settled:
                self._try_all()
        winner, undecided = self._winner(), []
        contenders = list(self._contenders())
        for trial in contenders:
            rival = [trial.spec] if trial.spec and trial is not winner else []
            undecided += trial.undecided or rival
        untried = None if self._spec.settled else self._sizes.least if self._sizes else ()
        if untried is not None and winner and (self._any_will_do or untried >= winner.rank):
            untried = None
        provers = frozenset(self._provers or {GUIDE})
        if winner is None:
            return Settled(None, None, (), tuple(undecided), untried is None, provers)
        least = min(
            [winner.rank, *(t.least for t in contenders), *([] if untried is None else [untried])]
        )
        return Settled(
            winner.spec,
            winner.best,
            self._levels(winner, least),
            tuple(undecided),
            untried is None,
            provers,
        )

    def _levels(self, winner: _Trial, least: Rank) -> tuple[Level, ...]:
        """A bound on a level that comes before the people must hold for all numbers of them."""
        assert winner.best is not None and winner.best.found is not None
        levels = list(winner.best.levels(winner.best.found.costs))
        for at in range(self._ranking.leading):
            known = at < len(least) and least[:at] == winner.rank[:at]
            bound = Fraction(least[at]).limit_denominator(10**6) if known else None
            levels[at] = replace(levels[at], bound=bound)
        return tuple(levels)

    def _try_all(self) -> None:
        from shiftlang.rota.sizes import Sizes

        self._sizes = sizes = Sizes(
            self._spec, self._budget, overlaps=self._overlaps, floor=self._floor
        )
        for share, most in zip(tuning.NUMBERS_SHARES, tuning.UNDECIDED_NUMBERS, strict=True):
            self._most_undecided = most
            for trial in self._contenders() if share != tuning.NUMBERS_SHARES[0] else ():
                self._advance(trial, share)
            while not (((winner := self._winner()) and self._any_will_do) or self._round_is_full):
                sizes.sharpen_after(self._failures)
                offered = sizes.below(winner.rank if winner else None, roomy=self._roomy)
                if offered is None:
                    break
                self._try(*offered, share)

    @property
    def _round_is_full(self) -> bool:
        return sum(len(trial.undecided) for trial in self._trials.values()) >= self._most_undecided

    def _try(self, least: Rank, counts: tuple[int, ...], share: float) -> None:
        if trial := self._trials.get(counts):
            trial.least = max(trial.least, least)
            return
        specs = with_crews(self._spec, counts)
        starts = [self._start.cells] if self._start and self._start.counts == counts else []
        trial = self._trials[counts] = _Trial(least, len(self._trials), specs, starts)
        self._advance(trial, share)

    def _winner(self) -> _Trial | None:
        ranked = [trial for trial in self._trials.values() if trial.best]
        return min(ranked, key=lambda trial: (trial.rank, trial.number), default=None)

    def _contenders(self) -> Iterator[_Trial]:
        """The trials that may win and that more time may change."""
        for trial in self._trials.values():
            winner = self._winner()
            if winner and self._any_will_do:
                return
            may_win = not winner or (trial.least, trial.number) <= (winner.rank, winner.number)
            if may_win and not trial.closed:
                yield trial

    def _advance(self, trial: _Trial, share: float) -> None:
        waiting, trial.undecided = trial.undecided, []
        known = trial.spec
        for spec in itertools.chain(waiting, [known] if known else trial.untried):
            if spec is known and trial.best and trial.best.closed:
                return
            if self._budget.spent:
                trial.undecided += [spec] * (spec is not known)
                raise OutOfTime
            best, beaten = self._search(trial, spec, share)
            if best.found:
                self._keep(trial, spec, best, best.found)
            elif best.closed or beaten:
                self._provers.add(best.proved_by or GUIDE)
                self._failures += best.impossible
            elif spec is not known:
                trial.undecided.append(spec)
            if beaten:
                trial.least = (math.inf,)
            if best.found:
                return
            # A trial that stops here has undecided staggers, so it is taken up again.
            if trial.undecided and self._round_is_full and not known and spec not in waiting[:-1]:
                return

    def _search(self, trial: _Trial, spec: Spec, share: float) -> tuple[Best[Cells], bool]:
        """The search, and whether it has shown that these numbers cannot beat the winner's.

        It begins afresh each time, so that one which finishes gives the same rota.
        """
        problem, winner = lower(spec, overlaps=self._overlaps), self._winner()
        stage, scales = f"trying {sizes_text(spec)}", list(problem.scales.values())
        people = sum(staff.people for staff in spec.staffs)

        def report(progress: Progress) -> None:
            plain = progress.found or self._spec.settled
            trying = Progress(stage, winner is not None)
            self._budget.report(replace(progress, sized=spec) if plain else trying)

        budget = replace(self._budget, report=report)
        if self._ranking.compares_costs or any(t.undecided for t in self._trials.values()):
            budget = budget.share(max(share, tuning.RIVAL_NUMBERS_SHARE))
        known = Best[Cells](problem.scales, problem.least_costs())
        known.prove(whole_costs(self._floor, scales), GUIDE)
        ceiling: tuple[float, ...] = (math.inf,)
        one_stagger = not any(staff.stagger_is_open for staff in self._spec.staffs)
        if winner and winner.number < trial.number and one_stagger:
            ceiling = self._ranking.ceiling(winner.rank, people, scales)
        best = search(
            problem,
            budget,
            starts=trial.starts,
            known=known if self._floor else None,
            share_to_find=share,
            ceiling=ceiling,
        )
        if one_stagger and not best.impossible:
            bounds = [Fraction(int(b), scale) for b, scale in zip(best.bounds, scales, strict=True)]
            trial.least = max(trial.least, self._ranking.rank(people, bounds))
        return best, not best.impossible and best.bounds >= ceiling

    def _keep(self, trial: _Trial, spec: Spec, best: Best[Cells], found: Found[Cells]) -> None:
        if spec is trial.spec and trial.best and trial.best.found and best.offer(trial.best.found):
            found = trial.best.found
        costs = [level.cost for level in best.levels(found.costs)]
        people = sum(staff.people for staff in spec.staffs)
        trial.spec, trial.best, trial.rank = spec, best, self._ranking.rank(people, costs)
