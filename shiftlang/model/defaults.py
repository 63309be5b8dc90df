"""The objectives that a shift design has without asking for them."""

from shiftlang.model.design import Design
from shiftlang.model.measures import MeasureKind
from shiftlang.model.rules import Bounded, Measure, Objective, Preference, Rule


def default_objectives(design: Design) -> tuple[Objective, ...]:
    """Deviation goes above every priority, and shift types below every wish that is written."""

    def minimize(kind: MeasureKind, priority: int) -> Objective:
        return Objective(
            span=design.demand_span,
            soft=Preference(priority=priority),
            measure=Measure(kind, kind.value),
            maximize=False,
        )

    written = (*design.rules, *design.rota_objectives)
    priorities = [rule.soft.priority for rule in written if rule.soft]
    objectives = []
    if not any(names(rule, MeasureKind.SHORTAGE) for rule in design.rules):
        above = max(priorities, default=1) + 1
        objectives += [minimize(MeasureKind.SHORTAGE, above), minimize(MeasureKind.EXCESS, above)]
    if not any(isinstance(rule, Objective) for rule in written):
        objectives.append(minimize(MeasureKind.SHIFT_TYPES, min(priorities, default=2) - 1))
    return tuple(objectives)


def names(rule: Rule, kind: MeasureKind) -> bool:
    return isinstance(rule, Bounded | Objective) and rule.measure.kind is kind
