"""The lines that clash, the arithmetic behind the clash, and the changes that help."""

from collections.abc import Sequence

from shiftlang.engine.budget import Budget
from shiftlang.engine.conflict import minimal_conflict
from shiftlang.model.clock import DAY
from shiftlang.model.result import Explanation, Progress
from shiftlang.model.rules import Rule
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.explain.arithmetic import is_shared, reasons
from shiftlang.rota.explain.layouts import is_assumed, other_layouts
from shiftlang.rota.explain.remedies import remedies
from shiftlang.rota.settle import is_possible

# One hard question must leave time for the others.
_PROBE_SHARE = 0.2


def explanation(spec: Spec, budget: Budget) -> Explanation:
    """The spec must be proven impossible."""
    hard = [rule for rule in spec.rules if rule.soft is None]

    def possible(rules: Sequence[Rule], overlaps: bool = False) -> bool | None:
        return is_possible(spec.with_rules(rules), budget.share(_PROBE_SHARE), overlaps=overlaps)

    budget.report(Progress("impossible; finding the lines that clash"))
    conflict, minimal = minimal_conflict(hard, possible)
    why = list(reasons(spec.with_rules(conflict)))
    if (overlapping := _overlapping_pairs(spec)) and possible(conflict, overlaps=True):
        why.append(f"One crew's shifts may never overlap, which rules out {overlapping}.")
    budget.report(Progress("impossible; looking for changes that help"))
    layouts = list(other_layouts(spec, budget))
    if any(is_assumed(other.staff) for other in layouts):
        why.append(
            "With no `stagger` line, all crews work one cycle in turn, each a week after the one "
            "before. That is what rules this out."
        )
    helpful = remedies(spec.with_rules(hard), conflict, layouts, budget.quiet())
    if named := [
        s.name for s in spec.staffs if s.name and _is_alone_at_fault(spec, s, conflict, budget)
    ]:
        why.insert(
            0, f"These rules leave no rota for {' or for '.join(named)}, whatever the others work."
        )
    return Explanation(
        tuple(dict.fromkeys(rule.span for rule in conflict)), minimal, tuple(why), helpful
    )


def _is_alone_at_fault(spec: Spec, staff: Staff, conflict: Sequence[Rule], budget: Budget) -> bool:
    """Whether the clash stays with this staff alone, and none of the sums that it shares."""
    own = [rule for rule in conflict if rule.concerns(staff.name) and not is_shared(spec, rule)]
    alone = spec.with_staffs([staff]).with_rules(own)
    return len(spec.staffs) > 1 and is_possible(alone, budget.share(_PROBE_SHARE)) is False


def _overlapping_pairs(spec: Spec) -> str:
    timed = [(shift.name, shift.times) for shift in spec.shifts if shift.times]
    timed += [(spec.shifts[variant.shift - 1].name, variant.times) for variant in spec.variants]
    pairs = (
        f"`{first} {second}`"
        for first, earlier in timed
        for second, later in timed
        if earlier.end > DAY + later.start
    )
    return ", ".join(dict.fromkeys(pairs))
