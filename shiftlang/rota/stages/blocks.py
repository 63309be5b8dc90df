"""Classes and orders: the lengths of the work blocks, best weekends first."""

from collections.abc import Iterator

from shiftlang.diagnostics import Span
from shiftlang.engine.budget import Budget
from shiftlang.judge.measures import long_weekend, weekend_off
from shiftlang.judge.walk import WorkedCycle
from shiftlang.model.clock import SATURDAY
from shiftlang.model.measures import MeasureKind
from shiftlang.model.rules import Measure, Objective, Preference
from shiftlang.model.spec import Cycle, Spec
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.solve import passed
from shiftlang.rota.stages.choices import BlockChoice, Weekends, line
from shiftlang.rota.stages.outline import outline
from shiftlang.rota.stages.ranking import Ranked, Ranking
from shiftlang.rota.stages.sameness import SameClass, SameOrder
from shiftlang.rota.stages.stage_search import StageSearch
from shiftlang.rota.tally import OFF_DAY, Cells, Tally, Term

_PRIORITIES = {MeasureKind.WEEKENDS_OFF: 2, MeasureKind.LONG_WEEKENDS: 1}


def classes(stage: StageSearch) -> Iterator[BlockChoice]:
    live = set()
    for choice in _choices(stage, SameClass, "blocks"):
        live.add(choice.lengths)
        yield choice
    if stage.dead_ends:
        sameness = SameClass(outline(stage.spec, stage.staff, stage.budget), stage.staffs)
        for ranked, _ in _ranked(sameness, stage.budget):
            if (lengths := sameness.key(ranked.found.answer)) not in live:
                yield BlockChoice(lengths=lengths, dead_end=True)


def orders(stage: StageSearch) -> Iterator[BlockChoice]:
    return _choices(stage, SameOrder, "order")


def _choices(stage: StageSearch, kind: type[SameClass], keyword: str) -> Iterator[BlockChoice]:
    goals = [
        Objective(
            span=Span(stage.spec.source),
            soft=Preference(priority=priority),
            staffs=stage.scope,
            measure=Measure(measure, measure.value),
            maximize=True,
        )
        for measure, priority in _PRIORITIES.items()
        if not stage.counting
    ]
    sameness = kind(
        stage.spec.with_rules([*stage.spec.without_wishes().rules, *goals]), stage.staffs
    )
    for ranked, weekends in _ranked(sameness, stage.budget):
        stage.ranked &= ranked.in_order
        lengths = sameness.key(ranked.found.answer)
        lines = (line(keyword, lengths),)
        yield BlockChoice(lengths=lengths, lines=lines, weekends=weekends, proven=ranked.proven)


def _ranked(sameness: SameClass, budget: Budget) -> Iterator[tuple[Ranked, Weekends | None]]:
    spec = sameness.spec
    (cycle,), problem = sameness.cycles, lower(spec)
    a_block_ends = Tally(terms=(Term((problem.work, OFF_DAY)),), low=1, pooled=True)
    problem = problem.requiring([a_block_ends], Span(spec.source), (cycle,))
    for ranked in Ranking(problem, sameness, budget).all():
        figures = [int(goal.value) for goal in passed(spec, problem, ranked.found).values]
        strip = _strip(spec, spec.cycles[cycle], ranked.found.answer)
        yield ranked, Weekends(figures[0], figures[1], strip) if figures else None


def _strip(spec: Spec, cycle: Cycle, cells: Cells) -> str:
    """The weeks of the crew that works the most weekends, such as "--L-W"."""
    strips = (
        "".join(
            "L" if long_weekend(walk, day) else "W" if weekend_off(walk, day) else "-"
            for day in walk.days_on(SATURDAY)
        )
        for walk in WorkedCycle(spec, cycle, cells[cycle.cells]).by_weekday
    )
    return max(strips, key=lambda strip: strip.count("-"))
