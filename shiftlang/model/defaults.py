"""The objectives that demand by the clock brings with it, unless the spec says otherwise."""

from collections.abc import Sequence

from shiftlang.diagnostics import Span
from shiftlang.model.design import Design
from shiftlang.model.measures import COVER_MEASURES, MeasureKind
from shiftlang.model.rules import Bounded, Measure, Objective, Preference, Rule
from shiftlang.model.spec import Spec

DEVIATION_NOTE = "By default, the first aim is least shortage plus excess."


def default_objectives(design: Design) -> tuple[Objective, ...]:
    """Deviation goes above every priority, and shift types below every wish that is written."""
    written = (*design.rules, *design.rota_objectives)
    objectives = least_deviation(written, design.demand_span)
    if any(isinstance(rule, Objective) for rule in written):
        return objectives
    below = min(_priorities(written), default=2) - 1
    return (*objectives, _minimize(MeasureKind.SHIFT_TYPES, below, design.demand_span))


def least_deviation(written: Sequence[Rule], span: Span) -> tuple[Objective, ...]:
    """Shortage plus excess, where nothing names shortage. `span` is that of the demand."""
    if any(names(rule, MeasureKind.SHORTAGE) for rule in written):
        return ()
    above = max(_priorities(written), default=1) + 1
    return tuple(_minimize(kind, above, span) for kind in COVER_MEASURES)


def is_default(spec: Spec, rule: Rule) -> bool:
    """Whether one of the rules of a spec with a curve was written by nobody."""
    return isinstance(rule, Objective) and spec.curve is not None and rule.span == spec.curve.span


def names(rule: Rule, kind: MeasureKind) -> bool:
    return isinstance(rule, Bounded | Objective) and rule.measure.kind is kind


def _priorities(rules: Sequence[Rule]) -> list[int]:
    return [rule.soft.priority for rule in rules if rule.soft]


def _minimize(kind: MeasureKind, priority: int, span: Span) -> Objective:
    soft, measure = Preference(priority=priority), Measure(kind, kind.value)
    return Objective(span=span, soft=soft, measure=measure, maximize=False)
