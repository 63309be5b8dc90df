"""Do two aligned specs give each rota the same cost at each priority?

Hard rules play no part: a wish is a change even where today's rules leave it nothing to decide.
"""

import itertools
import math
import threading
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from shiftlang.diff.alignment import crew_range, shift_keys
from shiftlang.diff.clauses import Clauses, reads_any
from shiftlang.diff.difference import Subject
from shiftlang.diff.shapes import shaped_like
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.judge.judge import judge
from shiftlang.model.result import Progress
from shiftlang.model.rules import Rule
from shiftlang.model.spec import Spec
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.problem import Goal, Problem
from shiftlang.rota.ranks import Ranking
from shiftlang.rota.search import search
from shiftlang.rota.settle import with_crews
from shiftlang.rota.tally import Counted, Tally


def same_preferences(
    old: Spec, new: Spec, redeclared: Collection[Subject], budget: Budget
) -> bool | None:
    """Whether each rota costs the same by both, whose shifts must have the same times.

    None says that the time ran out.
    """
    # Besides costing, `minimize cost` chooses the crews.
    if Ranking(old).leading != Ranking(new).leading:
        return False
    old, new = (a.with_rules(_own_wishes(a, b, redeclared)) for a, b in ((old, new), (new, old)))
    priorities = sorted({rule.soft.priority for rule in old.rules + new.rules if rule.soft})
    verdict: bool | None = True
    for shape in _shapes(old, new) if priorities else ():
        for priority in priorities:
            if budget.spent:
                return None
            sides = [_level(shaped_like(spec, shape), priority) for spec in (old, new)]
            for first, second in (sides, sides[::-1]):
                cheaper = _ever_cheaper(first, second, budget.share(tuning.DIFF_COST_SHARE))
                if cheaper:
                    return False
                if cheaper is None:
                    verdict = None
    return verdict


def _own_wishes(spec: Spec, other: Spec, redeclared: Collection[Subject]) -> Iterator[Rule]:
    """The objectives and soft rules of a spec, less those that mean the same in the other."""
    own, theirs = (Clauses(each, shift_keys(spec)) for each in (spec, other))
    shared = Counter((rule.soft, *theirs.of(rule)) for rule in other.rules if rule.soft)
    for rule in (rule for rule in spec.rules if rule.soft):
        shared[key := (rule.soft, *own.of(rule))] -= 1
        if shared[key] < 0 or reads_any(rule, redeclared):
            yield rule


def _shapes(old: Spec, new: Spec) -> Iterator[Spec]:
    """Each shape on which their rules may differ. Empty staffs tell least, and come last."""
    choices = []
    for pair in zip(old.staffs, new.staffs, strict=True):
        concerned = any(
            rule.concerns(staff.name)
            for spec, staff in zip((old, new), pair, strict=True)
            for rule in spec.rules
        )
        counts = crew_range(pair[0])
        choices.append(sorted(counts, key=lambda n: n == 0) if concerned else counts[:1])
    for numbers in itertools.product(*choices):
        yield from with_crews(old, numbers)


def _level(spec: Spec, priority: int) -> Spec:
    return spec.with_rules(r for r in spec.rules if r.soft and r.soft.priority == priority)


def _ever_cheaper(first: Spec, second: Spec, budget: Budget) -> bool | None:
    """Whether some rota costs less by the first spec than by the second."""
    problem = lower(first)
    own, others = Counter(problem.goals), Counter(lower(second).goals)
    paid, earned = list((own - others).elements()), list((others - own).elements())
    several = [goal for goal in paid if len(goal.views) > 1]
    plain = [goal for goal in paid if len(goal.views) == 1]
    # A goal costs its dearest view, so to subtract it each view is tried in turn.
    for views in itertools.product(*(goal.views for goal in earned)):
        chosen = [replace(goal, views=(view,)) for goal, view in zip(earned, views, strict=True)]
        goals = [*several, *_subtracted(plain, chosen)]
        cheaper = _below_zero(first, second, problem.with_goals(goals), budget) if goals else False
        if cheaper is not False:
            return cheaper
    return False


def _subtracted(paid: Sequence[Goal], earned: Sequence[Goal]) -> Iterator[Goal]:
    """Goals for `paid` less `earned`, without what cancels. Each has just one view."""
    prices: dict[tuple[int, ...], dict[Counted, Fraction]] = {}
    for sign, goals in ((1, paid), (-1, earned)):
        for goal in goals:
            own = prices.setdefault(goal.cycles, {})
            for counted in goal.views[0]:
                assert counted.price is not None
                key = replace(counted, price=None)
                own[key] = own.get(key, 0) + sign * counted.price
    for cycles, own in prices.items():
        rest = tuple(replace(counted, price=price) for counted, price in own.items() if price)
        if not _cancels(rest):
            yield replace([*paid, *earned][0], views=(rest,), cycles=cycles)


def _cancels(priced: Sequence[Counted]) -> bool:
    """Whether the prices add up to nothing on any rota: `(A | N) D` at 1, `A D` and `N D` at -1."""
    prices: dict[tuple[int, int, tuple[int, ...]], Fraction] = {}
    for tally in priced:
        if not (isinstance(tally, Tally) and tally.unbounded and tally.price):
            return False
        for term in tally.terms:
            if math.prod(map(len, term.days)) > tuning.DIFF_SPELLINGS:
                return False
            for kinds in itertools.product(*term.days):
                key = tally.step, (tally.first + term.offset) % tally.step, kinds
                prices[key] = prices.get(key, 0) + term.weight * tally.price
    return not any(prices.values())


def _below_zero(first: Spec, second: Spec, problem: Problem, budget: Budget) -> bool | None:
    """Whether a rota of the problem costs less than nothing. The judge confirms one that does."""
    enough = threading.Event()

    def watch(progress: Progress) -> None:
        bound = progress.bounds[0] if progress.found else None
        if progress.found and (progress.costs[0] < 0 or (bound is not None and bound >= 0)):
            enough.set()

    best = search(problem, replace(budget.until(enough), report=watch))
    if best.found is None or best.found.costs >= (0,):
        return False if best.bounds >= (0,) else None
    rota = first.rota(best.found.answer)
    less, more = (sum(judge(spec, rota).costs.values()) for spec in (first, second))
    if less >= more:
        raise AssertionError(f"The judge finds no difference in cost for {rota}")
    return True
