"""Roster a design, and failing that the next ones."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from shiftlang.design.problem import DAYS, SHIFTS, Limit, Problem, Staffing, types_of
from shiftlang.design.search import search
from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget
from shiftlang.model.result import Progress, Result, Status
from shiftlang.model.roster import rostered
from shiftlang.model.rules import Blocks
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted
from shiftlang.rota.solve import solve_rota

_ROUNDS = 6
_HOURS_GIVEN_UP = Fraction(1, 10)
_SHARE_OF_FIRST_ROTA = 0.7
_SHARE_OF_NEXT_ROTA = 0.4
_SHARE_OF_NEXT_DESIGN = 0.06
_SHARE_OF_EXPLANATION = 0.1


@dataclass(frozen=True)
class Rostered:
    """The design that was taken, and the search for its rota. That may have found none."""

    found: Found[Staffing]
    rota: Result
    notes: tuple[str, ...] = ()


def roster(spec: Spec, problem: Problem, best: Found[Staffing], budget: Budget) -> Rostered:
    first = _rota(spec, problem, best, budget.share(_SHARE_OF_FIRST_ROTA))
    if first.rota:
        return Rostered(best, first, first.notes)
    notes = [_why_not(spec, problem, best, first, budget)]
    tried = [best.answer]
    for found in _next_designs(spec, problem, tried, budget):
        tried.append(found.answer)
        rota = _rota(spec, problem, found, budget.share(_SHARE_OF_NEXT_ROTA))
        if rota.rota:
            worth = (
                "It costs no more" if found.costs <= best.costs else "A better one may have one too"
            )
            notes.append(
                f"The next designs were tried, and number {len(tried)} has a rota. {worth}."
            )
            return Rostered(found, rota, (*notes, *rota.notes))
    which = f"any of the {len(tried)} designs tried; the best" if tried[1:] else "the design that"
    notes.append(
        f"No rota was found for {which} is shown. "
        "Another may have one: loosen a rota rule with `prefer`, or raise --time-limit."
    )
    return Rostered(best, first, tuple(notes))


def _rota(spec: Spec, problem: Problem, found: Found[Staffing], budget: Budget) -> Result:
    if _uneven(spec, found.answer):
        return Result(Status.INFEASIBLE, spec)
    return solve_rota(rostered(spec, problem.plan(found.answer)), _for_rota(budget), explain=False)


def _for_rota(budget: Budget) -> Budget:
    return budget if budget.engine == "clingo" else replace(budget, engine="auto")


def _uneven(spec: Spec, staffing: Staffing) -> bool:
    """Rows that are not whole weeks put the same crews to work on every weekday."""
    varies = any(
        staffing.get((type_id, day)) != n for (type_id, _), n in staffing.items() for day in DAYS
    )
    return varies and spec.staff.row_days % len(DAYS) != 0


def _why_not(
    spec: Spec, problem: Problem, best: Found[Staffing], rota: Result, budget: Budget
) -> str:
    if rota.status is not Status.INFEASIBLE:
        return "The search ended before the best design was rostered."
    if _uneven(spec, best.answer):
        return (
            "The best design cannot be rostered: its staffing differs between weekdays, "
            f"which rows of {counted(spec.staff.row_days, 'day')} cannot follow."
        )
    shifts = rostered(spec, problem.plan(best.answer))
    why = solve_rota(shifts, _for_rota(budget.share(_SHARE_OF_EXPLANATION).quiet())).explanation
    spans = [span for span in why.conflict if span != problem.design.demand_span] if why else []
    lines = ", ".join(f"`{' '.join(s.text.split())}` ({s.file}:{s.line})" for s in spans)
    reasons = [f"It clashes with {lines}."] * bool(lines) + list(why.reasons if why else ())
    return " ".join(["The best design cannot be rostered.", *reasons])


def _next_designs(
    spec: Spec, problem: Problem, tried: list[Staffing], budget: Budget
) -> Iterator[Found[Staffing]]:
    """The second best is seldom much easier to work, so each round also strays further from it."""
    best = tried[0]
    fitted = replace(problem, equal_days=(), headcount=spec.staff.crews.most)
    if spec.staff.row_days % len(DAYS):
        caps = {k: max(problem.caps.get((k, day), 0) for day in DAYS) for k in problem.types}
        fitted = replace(fitted, steady=True, caps={c: caps[c[0]] for c in problem.caps})
    for distance in range(1, _ROUNDS + 1):
        found: list[Found[Staffing]] = []
        budget.report(Progress("seeking the next designs"))
        for part in _retreats(fitted, best, distance):
            if budget.spent:
                return
            part = replace(part, rejected=(*tried, *(each.answer for each in found)))
            # Only this engine heeds all that is asked of the next designs.
            share = replace(budget.share(_SHARE_OF_NEXT_DESIGN).quiet(), engine="auto")
            # A design in which nobody works is no answer to offer in place of the best.
            if (other := search(part, share).found) and other.answer:
                found.append(other)
        yield from sorted(found, key=lambda each: each.rank)


def _retreats(problem: Problem, best: Staffing, distance: int) -> Iterator[Problem]:
    """Any other design, and one with a lower peak, a type less, shorter shifts or fewer hours."""
    yield problem
    peak = max(sum(n for (_, day), n in best.items() if day == busiest) for busiest in DAYS)
    if 0 < peak - distance < (problem.headcount or peak):
        yield replace(problem, headcount=peak - distance)
    used = sorted(types_of(best), key=lambda type_id: (-problem.length(type_id), type_id))
    for type_id in itertools.islice(used, distance - 1, distance):
        yield problem.within(set(problem.types) - {type_id})
    longest = max(map(problem.length, used), default=0)
    lengths = sorted({n for n in map(problem.length, problem.types) if n < longest})
    if lengths:
        most = lengths[(len(lengths) - 1) * (_ROUNDS - distance) // (_ROUNDS - 1)]
        yield problem.within({each for each in problem.types if problem.length(each) <= most})
    worked = int(problem.totals(best).worked * (1 - distance * _HOURS_GIVEN_UP))
    fewer = Limit(
        Blocks(span=problem.design.demand_span, lengths=()), SHIFTS, 0, worked, per_slot=1
    )
    yield replace(problem, limits=(*problem.limits, fewer))
