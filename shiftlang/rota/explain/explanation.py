"""The lines that clash, the arithmetic behind the clash, and the changes that help."""

from collections.abc import Sequence

from shiftlang.engine.budget import Budget
from shiftlang.engine.conflict import minimal_conflict
from shiftlang.model.clock import DAY
from shiftlang.model.result import Explanation, Progress
from shiftlang.model.rules import Rule
from shiftlang.model.spec import Spec
from shiftlang.rota.arithmetic import reasons
from shiftlang.rota.crews import fewest_crews
from shiftlang.rota.explain.remedies import remedies

# One hard question must leave time for the others.
_PROBE_SHARE = 0.2


def explanation(spec: Spec, budget: Budget) -> Explanation:
    """The spec must be proven impossible."""
    hard = [rule for rule in spec.rules if rule.soft is None]

    def possible(rules: Sequence[Rule], overlaps: bool = False) -> bool | None:
        probe = budget.quiet().share(_PROBE_SHARE)
        return fewest_crews(spec.with_rules(rules), probe, overlaps=overlaps).possible

    budget.report(Progress("impossible; finding the lines that clash"))
    conflict, minimal = minimal_conflict(hard, possible)
    why = list(reasons(spec.with_rules(conflict)))
    if (overlapping := _overlapping_pairs(spec)) and possible(conflict, overlaps=True):
        why.append(f"One crew's shifts may never overlap, which rules out {overlapping}.")
    budget.report(Progress("impossible; looking for changes that help"))
    helpful = remedies(spec.with_rules(hard), conflict, budget.quiet())
    return Explanation(tuple(rule.span for rule in conflict), minimal, tuple(why), helpful)


def _overlapping_pairs(spec: Spec) -> str:
    timed = [(shift.name, shift.times) for shift in spec.shifts if shift.times]
    return ", ".join(
        f"`{first} {second}`"
        for first, earlier in timed
        for second, later in timed
        if earlier.end > DAY + later.start
    )
