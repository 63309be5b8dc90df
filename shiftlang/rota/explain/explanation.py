"""The lines that clash, the arithmetic behind the clash, and the changes that help."""

import itertools
from collections.abc import Sequence
from functools import partial

from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.engine.conflict import minimal_conflict
from shiftlang.model.clock import DAY
from shiftlang.model.result import Explanation, Progress
from shiftlang.model.rules import Demand, Rule
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.explain.arithmetic import is_shared, reasons
from shiftlang.rota.explain.layouts import is_assumed, other_layouts
from shiftlang.rota.explain.probes import Probes, Witness
from shiftlang.rota.explain.remedies import Remedies
from shiftlang.rota.settle import is_possible


def explanation(spec: Spec, budget: Budget) -> Explanation:
    """The spec must be proven impossible."""
    written, spec = spec, spec.without_wishes()
    probes = Probes(spec)
    seconds = max(tuning.REMEDIES_SECONDS, tuning.REMEDIES_SHARE * budget.seconds_left)
    patience = budget.quiet().for_at_most(seconds)
    budget.report(Progress("impossible; finding the lines that clash"))
    conflict = _suspects(spec.rules, probes, budget)
    for share in (tuning.QUICK_CONFLICT_SHARE, tuning.CONFLICT_SHARE):
        conflict, minimal = minimal_conflict(conflict, partial(_possible, probes, budget, share))
    conflict.sort(key=spec.rules.index)
    clash = spec.with_rules(conflict)
    why = list(reasons(clash))
    if (overlapping := _overlapping_pairs(spec)) and is_possible(
        clash, budget.share(tuning.CONFLICT_SHARE), overlaps=True
    ):
        why.append(f"One crew's shifts may never overlap, which rules out {overlapping}.")
    budget.report(Progress("impossible; looking for changes that help"))
    layouts = list(other_layouts(spec, budget))
    if any(is_assumed(other.staff) for other in layouts):
        why.append(
            "With no `stagger` line, all crews work one cycle in turn, each a week after the one "
            "before. That is what rules this out."
        )
    remedies = Remedies(written, conflict, probes, budget.quiet(), patience)
    helpful = remedies.find(layouts)
    if conflict and not helpful and remedies.clashes_elsewhere:
        why.append("Other lines clash too: removing any one of these is not enough.")
    if named := [
        s.name for s in spec.staffs if s.name and _is_alone_at_fault(spec, s, conflict, budget)
    ]:
        why.insert(
            0, f"These rules leave no rota for {' or for '.join(named)}, whatever the others work."
        )
    return Explanation(
        tuple(dict.fromkeys(rule.span for rule in conflict)), minimal, tuple(why), helpful
    )


def _possible(probes: Probes, budget: Budget, share: float, rules: Sequence[Rule]) -> bool | None:
    return probes.possible(rules, budget.share(share))


def _suspects(rules: Sequence[Rule], probes: Probes, budget: Budget) -> list[Rule]:
    """Few rules that already clash, as few are quick to ask about. The likeliest come first.

    To the demand are added ever more of the shortest rules that a rota for those so far breaks.
    """
    earlier: list[Rule] = []
    added: list[Rule] = [rule for rule in rules if isinstance(rule, Demand)]
    for more in itertools.count(1):
        rota = probes.rota_for([*added, *earlier], budget.share(tuning.QUICK_CONFLICT_SHARE))
        if not isinstance(rota, Witness):
            break
        reach = partial(probes.reach, rota)
        broken = sorted((rule for rule in rules if not probes.meets(rota, rule)), key=reach)
        assert broken, "a rota meets the rules that were proven to clash"
        earlier, added = sorted([*earlier, *added], key=reach), broken[:more]
    return [*added, *earlier] if rota is False else list(rules)


def _is_alone_at_fault(spec: Spec, staff: Staff, conflict: Sequence[Rule], budget: Budget) -> bool:
    """Whether the clash stays with this staff alone, and none of the sums that it shares."""
    own = [rule for rule in conflict if rule.concerns(staff.name) and not is_shared(spec, rule)]
    alone = spec.with_staffs([staff]).with_rules(own)
    share = budget.share(tuning.CONFLICT_SHARE)
    return len(spec.staffs) > 1 and is_possible(alone, share) is False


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
