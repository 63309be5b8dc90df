"""The smallest single changes that make an impossible spec possible, each shown by a rota."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from shiftlang import limits
from shiftlang.diagnostics import InputError
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.language.edits import in_rule_set
from shiftlang.model.result import Edit, Remedy
from shiftlang.model.rotation import Offsets, Staggered
from shiftlang.model.rules import CyclePattern, Demand, Fix, OneOf, Relief, Rule
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted
from shiftlang.rota.explain.dials import Dial, dials
from shiftlang.rota.explain.layouts import OtherLayout, for_staff
from shiftlang.rota.explain.probes import Probes
from shiftlang.rota.settle import is_possible, settle

_MOST_SHOWN = 6


class Remedies:
    """Once one is found, the others have only what is left of the `patience`."""

    def __init__(
        self,
        written: Spec,
        conflict: Sequence[Rule],
        probes: Probes,
        budget: Budget,
        patience: Budget,
    ) -> None:
        self._written, self._spec = written, written.without_wishes()
        self._probes = probes
        self._lines = list({rule.span: rule for rule in conflict}.values())
        self._budget, self._patience, self._hurried = budget, patience, False
        self._found: list[Remedy] = []
        self._possible_without: dict[Rule, bool | None] = {}

    @property
    def clashes_elsewhere(self) -> bool:
        """Whether the spec stays impossible, whichever one of the lines is removed."""
        return all(self._without(rule) is False for rule in self._lines)

    def find(self, layouts: Sequence[OtherLayout]) -> tuple[Remedy, ...]:
        of_layouts = (
            Remedy(f"Use `{other.line}`{for_staff(other.staff)}.", other.edit.span, other.edit)
            for other in layouts
        )
        for remedy in islice(chain(of_layouts, self._of_crews(), self._of_lines()), _MOST_SHOWN):
            self._hurry()
            self._found.append(remedy)
        return tuple(self._found)

    def _hurry(self) -> None:
        self._budget, self._hurried = self._patience, True

    @property
    def _turn(self) -> Budget:
        return self._budget.share(
            tuning.NEXT_REMEDY_SHARE if self._hurried else tuning.REMEDY_SHARE
        )

    def _of_lines(self) -> Iterator[Remedy]:
        """Numbers that can be moved, and last the lines that can only be removed."""
        in_people = any(staff.crews.size > 1 for staff in self._spec.staffs)
        unmoved, hopeful = [], False
        for rule in self._lines:
            # Where one line could be moved the next usually can, and removal need not be tried.
            if not hopeful and not self._without(rule):
                continue
            if not hopeful and not isinstance(rule, Demand):
                self._hurry()  # Its removal is a remedy, if nothing milder is.
            hopeful = False
            for dial in dials(rule, in_people=in_people):
                steps, least = _least_turn(dial, partial(self._works, rule))
                # One that may go further than it must is shown only for want of any other.
                if steps and (least or not self._found):
                    hopeful, message = True, f"{dial.wording(steps)}{_whose(rule)}."
                    yield Remedy(message, rule.span, dial.edit(steps))
            unmoved += [rule] * (not hopeful and not isinstance(rule, Demand))
        for rule in filter(self._without, unmoved):
            editable = not (isinstance(rule, OneOf) or in_rule_set(rule.span))
            edit = Edit(rule.span, "") if editable else None
            yield Remedy(f"Remove `{rule.name}`{_whose(rule)}.", rule.span, edit)

    def _works(self, rule: Rule, changed: Rule) -> bool | None:
        """A line that several staffs use changes for them all."""
        rules = [
            replace(changed, staffs=each.staffs) if each.span == rule.span else each
            for each in self._spec.rules
        ]
        try:
            return self._probes.possible(rules, self._turn)
        except InputError:
            return None  # The change would pass a limit.

    def _without(self, rule: Rule) -> bool | None:
        if rule not in self._possible_without:
            gone = [r for r in self._spec.rules if r.span == rule.span]
            rules = [r for r in self._spec.rules if r.span != rule.span]
            staffs = tuple(_without_lines(staff, gone) for staff in self._spec.staffs)
            self._possible_without[rule] = (
                self._probes.possible(rules, self._turn)
                if staffs == self._spec.staffs
                else is_possible(self._spec.with_staffs(staffs).with_rules(rules), self._turn)
            )
        return self._possible_without[rule]

    def _of_crews(self) -> Iterator[Remedy]:
        for at, staff in enumerate(self._spec.staffs):
            crews = staff.crews
            if crews.auto or isinstance(staff.layout, Offsets):
                continue
            if count := self._nearest_crews(at):
                line = f"crews {count}" + f" of {crews.size}" * (crews.size > 1)
                message = f"Use {counted(count, 'crew')}{for_staff(staff)}."
                yield Remedy(message, crews.span, Edit(crews.span, line))

    def _nearest_crews(self, at: int) -> int | None:
        """More crews are not always easier. Of two numbers equally near, the larger is taken."""
        staff, away = self._spec.staffs[at], tuning.REMEDY_CREWS_AWAY
        fewest, most = staff.crews.fewest, staff.crews.most
        # With a fixed number of crews, even a soft `fix` needs its row.
        fixes = (r for r in self._written.rules if isinstance(r, Fix) and r.concerns(staff.name))
        rows = max((rule.row + 1 for rule in fixes), default=1)
        more = self._fewest(at, max(most + 1, rows), min(most + away, limits.CREWS))
        low = max(fewest - (more - most - 1 if more else away), rows)
        if low < fewest and self._fewest(at, fewest - 1, fewest - 1):
            return fewest - 1
        count = more
        while fewer := self._fewest(at, low, fewest - 2):
            count, low = fewer, fewer + 1
        return count

    def _fewest(self, at: int, low: int, high: int) -> int | None:
        """The fewest crews of one staff, from `low` to `high`, for which a rota is found."""
        staffs, written = list(self._spec.staffs), self._spec.staffs[at]
        staffs[at] = replace(written, crews=replace(written.crews, fewest=low, most=high, names=()))
        if low <= high:
            with suppress(InputError):
                found = settle(self._spec.with_staffs(staffs), self._turn, any_will_do=True).spec
                return found.staffs[at].crews.most if found else None
        return None


def _whose(rule: Rule) -> str:
    return f" for {', '.join(sorted(rule.staffs))}" if rule.staffs else ""


def _without_lines(staff: Staff, rules: Sequence[Rule]) -> Staff:
    """A `pattern` takes with it the `stagger auto` that it implies, and `relief` its effect."""
    for rule in (rule for rule in rules if rule.concerns(staff.name)):
        if isinstance(rule, CyclePattern) and staff.stagger_is_open and not staff.layout.span:
            staff = replace(staff, layout=Staggered())
        elif isinstance(rule, Relief):
            staff = replace(staff, relieved=False)
    return staff


def _least_turn(dial: Dial, works: Callable[[Rule], bool | None]) -> tuple[int, bool]:
    """The steps that help, or 0, and whether one fewer is known not to.

    One step is the usual answer, so it is tried before the most.
    """
    verdicts: dict[int, bool | None] = {}

    def helps(steps: int) -> bool | None:
        return verdicts.setdefault(steps, works(dial.turned(steps)))

    if dial.steps >= 1 and helps(1):
        return 1, True
    if dial.steps <= 1 or not helps(dial.steps):
        return 0, False
    failing, working = 1, dial.steps
    while working - failing > 1:
        steps = min(2 * failing, (failing + working) // 2)
        if helps(steps):
            working = steps
        else:
            failing = steps
    return working, verdicts[failing] is False
