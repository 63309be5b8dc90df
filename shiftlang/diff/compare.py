"""Compare two specs: what changed, what that allows or rules out, and what it does to the best."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from shiftlang.diagnostics import InputError
from shiftlang.diff.alignment import aligned, same_times
from shiftlang.diff.allowed import exclusives, witness
from shiftlang.diff.changes import list_changes
from shiftlang.diff.difference import Difference, Exclusive, Meaning, Topic
from shiftlang.diff.preferences import same_preferences
from shiftlang.engine.budget import Budget
from shiftlang.model.result import Progress, Result, Status
from shiftlang.model.spec import Spec
from shiftlang.rota.solve import solve_rota

# Of the time that is left at each step. The best results get the rest.
_PROOF_SHARE = 0.75
_IMPOSSIBLE_SHARE = 0.1


def compare_specs(old: Spec, new: Spec, budget: Budget) -> Difference:
    """Raises InputError where a spec is too large to solve and no difference is known."""
    started = time.monotonic()
    difference = _Comparison(old, new, budget).run()
    return replace(difference, interrupted=budget.interrupted, seconds=time.monotonic() - started)


class _Comparison:
    def __init__(self, old: Spec, new: Spec, budget: Budget) -> None:
        self._old, self._new, self._budget = old, new, budget
        self._aligned = aligned(old, new)
        self._refusals: list[InputError] = []

    def run(self) -> Difference:
        found = Difference(self._old, self._new, list_changes(self._old, self._new), None)
        found = replace(found, same_preferences=not found.touches(Topic.OBJECTIVE))
        if self._aligned:
            found = self._decided(found, self._aligned)
        if found.meaning is Meaning.SAME:
            return self._with_warning(found)
        best = self._best(self._old, "old", 0.5), self._best(self._new, "new", 1.0)
        found = self._with_best(found, best)
        if self._refusals and found.meaning is Meaning.UNKNOWN:
            raise self._refusals[0]
        notes = (str(refusal.diagnostics[0]) for refusal in self._refusals)
        return replace(found, notes=tuple(dict.fromkeys(notes)))

    def _decided(self, found: Difference, new: Spec) -> Difference:
        old, timed_alike = self._old, same_times(self._old, new)
        only_old = only_new = Exclusive(settled=timed_alike and not found.touches(Topic.RULE))
        if not only_old.settled:
            with self._noting_refusal():
                budget = self._step("comparing the rules", _PROOF_SHARE)
                only_old, only_new = exclusives(old, new, budget)
        preferences = found.same_preferences
        if not preferences and timed_alike:
            preferences = None
            with self._noting_refusal():
                budget = self._step("comparing the objectives", _PROOF_SHARE)
                preferences = same_preferences(old, new, budget)
        return replace(found, only_old=only_old, only_new=only_new, same_preferences=preferences)

    @contextmanager
    def _noting_refusal(self) -> Iterator[None]:
        try:
            yield
        except InputError as refusal:
            self._refusals.append(refusal)

    def _step(self, stage: str, share: float) -> Budget:
        self._budget.report(Progress(stage))
        return self._budget.share(share).quiet()

    def _best(self, spec: Spec, side: str, share: float) -> Result:
        budget = self._step(f"solving the {side} spec", share)
        started = time.monotonic()
        result = Result(Status.UNKNOWN, spec)
        with self._noting_refusal():
            if spec.design:
                from shiftlang.design.solve import solve_design

                result = solve_design(spec, budget)
            else:
                result = solve_rota(spec, budget, explain=False)
        return replace(result, seconds=time.monotonic() - started)

    def _with_best(self, found: Difference, best: tuple[Result, Result]) -> Difference:
        """A best rota may be the witness that the search for one has missed."""
        found = replace(found, best=best)
        if self._aligned is None or found.only_old is None or found.only_new is None:
            return found
        return replace(
            found,
            only_old=_helped(found.only_old, best[0], self._old, self._aligned),
            only_new=_helped(found.only_new, best[1], self._aligned, self._old),
        )

    def _with_warning(self, found: Difference) -> Difference:
        """All impossible specs allow the same rotas, which is seldom what was meant."""
        if not found.touches(Topic.RULE):
            return found
        hard = self._new.with_rules([rule for rule in self._new.rules if not rule.soft])
        if self._best(hard, "new", _IMPOSSIBLE_SHARE).status is not Status.INFEASIBLE:
            return found
        return replace(found, notes=("Neither spec allows any rota; `shiftlang solve` says why.",))


def _helped(found: Exclusive, best: Result, allowing: Spec, forbidding: Spec) -> Exclusive:
    if found.settled:
        return found
    report = witness(allowing, forbidding, allowing.cells(best.rota)) if best.rota else None
    return Exclusive(report, settled=bool(report) or best.status is Status.INFEASIBLE)
