"""Compare two specs: what changed, what that allows or rules out, and what it does to the best."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from shiftlang.diagnostics import InputError
from shiftlang.diff.alignment import aligned, translated
from shiftlang.diff.allowed import one_sided_rotas, witness
from shiftlang.diff.changes import list_changes
from shiftlang.diff.difference import Difference, Meaning, OneSided, Subject, Topic
from shiftlang.diff.preferences import same_preferences
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.model.result import Progress, Result, Status
from shiftlang.model.spec import Spec
from shiftlang.rota.settle import is_possible
from shiftlang.rota.solve import solve_rota


def compare_specs(old: Spec, new: Spec, budget: Budget) -> Difference:
    """How two specs differ. Raises InputError if one is too large and no difference is known."""
    started = time.monotonic()
    old.require_crews()
    new.require_crews()
    difference = _Comparison(old, new, budget).run()
    return replace(difference, interrupted=budget.interrupted, seconds=time.monotonic() - started)


class _Comparison:
    def __init__(self, old: Spec, new: Spec, budget: Budget) -> None:
        self._old, self._new, self._budget = old, new, budget
        self._refusals: list[InputError] = []

    def run(self) -> Difference:
        old, new = self._old, self._new
        found = Difference(old, new, list_changes(old, new), None)
        found = replace(found, same_preferences=not found.touches(Topic.OBJECTIVE))
        if alike := aligned(old, new):
            found = self._rota_by_rota(found, alike)
        if found.meaning is Meaning.SAME:
            return self._warning_if_impossible(found)
        best = self._best(old, "old", 0.5), self._best(new, "new", 1.0)
        found = replace(found, best=best)
        if alike and found.only_old and found.only_new:
            found = replace(
                found,
                only_old=_settled_by(best[0], found.only_old, old, alike),
                only_new=_settled_by(best[1], found.only_new, alike, old),
            )
        if self._refusals and found.meaning is Meaning.UNKNOWN:
            raise self._refusals[0]
        notes = (str(refusal.diagnostics[0]) for refusal in self._refusals)
        return replace(found, notes=tuple(dict.fromkeys(notes)))

    def _rota_by_rota(self, found: Difference, new: Spec) -> Difference:
        old, only_old, only_new = self._old, OneSided(settled=False), OneSided(settled=False)
        with self._noting_refusal():
            budget = self._step("comparing the rules", tuning.DIFF_PROOF_SHARE)
            only_old, only_new = one_sided_rotas(old, new, found.redeclared, budget)
        preferences = found.same_preferences
        if Subject.SHIFT not in found.redeclared and (found.redeclared or not preferences):
            preferences = None
            with self._noting_refusal():
                budget = self._step("comparing the objectives", tuning.DIFF_PROOF_SHARE)
                preferences = same_preferences(old, new, found.redeclared, budget)
        return replace(found, only_old=only_old, only_new=only_new, same_preferences=preferences)

    @contextmanager
    def _noting_refusal(self) -> Iterator[None]:
        """A step that is too large, or runs out of time, leaves its question open."""
        try:
            yield
        except InputError as refusal:
            self._refusals.append(refusal)
        except OutOfTime:
            pass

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

                result = solve_design(spec, budget, explain=False)
            else:
                result = solve_rota(spec, budget, explain=False)
        return replace(result, seconds=time.monotonic() - started)

    def _warning_if_impossible(self, found: Difference) -> Difference:
        """All impossible specs allow the same rotas, which is seldom what was meant."""
        if found.touches(Topic.RULE):
            with self._noting_refusal():
                budget = self._step("solving the new spec", tuning.DIFF_WARNING_SHARE)
                if is_possible(self._new, budget) is False:
                    note = "Neither spec allows any rota; `shiftlang solve` says why."
                    return replace(found, notes=(note,))
        return found


def _settled_by(best: Result, found: OneSided, allowing: Spec, forbidding: Spec) -> OneSided:
    """A spec's best rota may be the witness that was missed. An impossible spec has none."""
    if found.settled or best.rota is None:
        return replace(found, settled=found.settled or best.status is Status.INFEASIBLE)
    report = witness(allowing, forbidding, translated(best.rota, best.spec, allowing))
    return OneSided(report, settled=report is not None)
