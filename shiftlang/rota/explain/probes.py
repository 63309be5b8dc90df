"""Ask whether sets of hard rules leave a rota. A rota found for one set often does for the next."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from shiftlang.engine.budget import Budget
from shiftlang.model.rules import Rule
from shiftlang.model.spec import Spec
from shiftlang.rota.evaluate import Evaluation
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.settle import settle
from shiftlang.rota.tally import Cells


@dataclass
class Witness:
    """A rota, the settled spec that it is for, and whether it meets each rule asked about."""

    shape: Spec
    cells: Cells
    _meets: dict[Rule, bool] = field(default_factory=dict)

    def meets(self, rule: Rule) -> bool:
        if rule not in self._meets:
            problem = lower(self.shape.with_rules([rule]), overlaps=True)
            self._meets[rule] = Evaluation(problem, self.cells).valid()
        return self._meets[rule]


class Probes:
    """Questions about other rules for the same shifts and staffs."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self._witnesses: list[Witness] = []

    def rota_for(self, rules: Sequence[Rule], budget: Budget) -> Witness | bool | None:
        """False says that there is none, and None that the time ran out."""
        for witness in reversed(self._witnesses):
            if all(map(witness.meets, rules)):
                return witness
        settled = settle(self._spec.with_rules(rules), budget.quiet(), any_will_do=True)
        if not (settled.spec and settled.best and settled.best.found):
            return settled.possible
        witness = Witness(settled.spec, settled.best.found.answer, dict.fromkeys(rules, True))
        self._witnesses.append(witness)
        return witness

    def possible(self, rules: Sequence[Rule], budget: Budget) -> bool | None:
        answer = self.rota_for(rules, budget)
        return None if answer is None else bool(answer)
