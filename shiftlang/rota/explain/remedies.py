"""The smallest single changes that make an impossible spec possible, each shown by a rota."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from shiftlang import limits
from shiftlang.diagnostics import InputError
from shiftlang.engine.budget import Budget
from shiftlang.model.result import Edit, Remedy
from shiftlang.model.rotation import Offsets
from shiftlang.model.rules import Demand, OneOf, Rule
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted
from shiftlang.rota.explain.dials import Dial, dials
from shiftlang.rota.explain.layouts import OtherLayout, for_staff
from shiftlang.rota.settle import is_possible, settle

_MOST_REMEDIES = 6
_PROBE_SHARE = 0.1
_MOST_CREWS_AWAY = 30


def remedies(
    spec: Spec, conflict: Sequence[Rule], layouts: Sequence[OtherLayout], budget: Budget
) -> tuple[Remedy, ...]:
    def works(rule: Rule, changed: Rule | None) -> bool:
        """A line that several staffs use changes for them all."""
        same = [r for r in spec.rules if r.span == rule.span]
        rules = [r for r in spec.rules if r.span != rule.span]
        rules += [replace(changed, staffs=each.staffs) for each in same] if changed else []
        try:
            return is_possible(spec.with_rules(rules), budget.share(_PROBE_SHARE)) is True
        except InputError:
            return False  # The change would pass a limit.

    found = [
        Remedy(f"Use `{other.line}`{for_staff(other.staff)}.", other.edit.span, other.edit)
        for other in layouts
    ]
    found += _other_crews(spec, budget)
    removals = []
    for rule in {rule.span: rule for rule in conflict}.values():
        if len(found) >= _MOST_REMEDIES or not works(rule, None):
            continue
        whose = f" for {', '.join(sorted(rule.staffs))}" if rule.staffs else ""
        moves = [
            Remedy(f"{dial.wording(steps)}{whose}.", rule.span, dial.edit(steps))
            for dial in dials(rule, in_people=_counts_people(spec))
            if (steps := _least_turn(dial, partial(works, rule)))
        ]
        found += moves
        if not moves and not isinstance(rule, Demand):
            edit = None if isinstance(rule, OneOf) else Edit(rule.span, "")
            removals.append(Remedy(f"Remove `{rule.name}`{whose}.", rule.span, edit))
    return tuple([*found, *removals][:_MOST_REMEDIES])


def _counts_people(spec: Spec) -> bool:
    return any(staff.crews.size > 1 for staff in spec.staffs)


def _other_crews(spec: Spec, budget: Budget) -> Iterator[Remedy]:
    """For each staff, the nearest number that works. More crews are not always easier."""
    for at, staff in enumerate(spec.staffs):
        crews = staff.crews
        if crews.auto or isinstance(staff.layout, Offsets):
            continue

        def fewest(low: int, high: int, at: int = at) -> int | None:
            others = replace(spec.staffs[at].crews, fewest=low, most=high, names=())
            staffs = [
                *spec.staffs[:at],
                replace(spec.staffs[at], crews=others),
                *spec.staffs[at + 1 :],
            ]
            try:
                found = settle(
                    spec.with_staffs(staffs), budget.share(_PROBE_SHARE), any_will_do=True
                )
            except InputError:
                return None
            return found.spec.staffs[at].crews.most if found.spec else None

        most = min(crews.most + _MOST_CREWS_AWAY, limits.CREWS)
        count = fewest(crews.most + 1, most) if crews.most < most else None
        low = max(crews.fewest - (count - crews.most - 1 if count else _MOST_CREWS_AWAY), 1)
        while low < crews.fewest and (fewer := fewest(low, crews.fewest - 1)):
            count, low = fewer, fewer + 1
        if count:
            line = f"crews {count}" + f" of {crews.size}" * (crews.size > 1)
            message = f"Use {counted(count, 'crew')}{for_staff(staff)}."
            yield Remedy(message, crews.span, Edit(crews.span, line))


def _least_turn(dial: Dial, works: Callable[[Rule], bool]) -> int | None:
    if dial.steps < 1 or not works(dial.turned(dial.steps)):
        return None
    failing, working = 0, dial.steps
    while working - failing > 1:
        steps = min(2 * failing + 1, (failing + working) // 2)
        if works(dial.turned(steps)):
            working = steps
        else:
            failing = steps
    return working
