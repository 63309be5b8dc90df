"""Ask whether sets of hard rules leave a rota. A rota found for one set often does for the next."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from shiftlang.engine.budget import Budget
from shiftlang.model.rules import Rule
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.evaluate import Evaluation
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.problem import Problem
from shiftlang.rota.settle import settle
from shiftlang.rota.tally import Cells, Constraint, Either, Tally


@dataclass
class Witness:
    """A rota, its settled staffs, and whether it meets each rule that has been asked about."""

    staffs: tuple[Staff, ...]
    cells: Cells
    meets: dict[Rule, bool] = field(default_factory=dict)


class Probes:
    """Questions about other rules for the same shifts and staffs."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self._witnesses: list[Witness] = []
        self._lowered: dict[tuple[tuple[Staff, ...], Rule], Problem] = {}

    def meets(self, witness: Witness, rule: Rule) -> bool:
        if rule not in witness.meets:
            witness.meets[rule] = Evaluation(self._alone(witness, rule), witness.cells).valid()
        return witness.meets[rule]

    def reach(self, witness: Witness, rule: Rule) -> int:
        """How many days the rule looks at together, which is what makes it slow to search with."""
        return max(map(_span, self._alone(witness, rule).constraints()), default=0)

    def _alone(self, witness: Witness, rule: Rule) -> Problem:
        if (key := (witness.staffs, rule)) not in self._lowered:
            spec = self._spec.with_staffs(witness.staffs).with_rules([rule])
            self._lowered[key] = lower(spec, overlaps=True)
        return self._lowered[key]

    def rota_for(self, rules: Sequence[Rule], budget: Budget) -> Witness | bool | None:
        """False says that there is none, and None that the time ran out."""
        for witness in reversed(self._witnesses):
            known = (witness.meets.get(rule, True) for rule in rules)
            if all(known) and all(self.meets(witness, rule) for rule in rules):
                return witness
        spec = self._spec.with_rules(rules)
        settled = settle(spec, budget.quiet(), any_will_do=True, roomy=True)
        if not (settled.spec and settled.best and settled.best.found):
            return settled.possible
        cells = settled.best.found.answer
        self._witnesses.append(Witness(settled.spec.staffs, cells, dict.fromkeys(rules, True)))
        return self._witnesses[-1]

    def possible(self, rules: Sequence[Rule], budget: Budget) -> bool | None:
        answer = self.rota_for(rules, budget)
        return None if answer is None else bool(answer)


def _span(constraint: Constraint) -> int:
    if isinstance(constraint, Either):
        return sum(_span(each) for option in constraint.options for each in option)
    return constraint.span if isinstance(constraint, Tally) else 1
