"""Classes and orders: the lengths of the work blocks, best weekends first."""

from collections.abc import Iterator

from shiftlang.diagnostics import Span
from shiftlang.engine.best import Found
from shiftlang.engine.budget import Budget
from shiftlang.judge.measures import long_weekend, weekend_off
from shiftlang.judge.walk import distinct_walks
from shiftlang.model.clock import SATURDAY
from shiftlang.model.measures import MeasureKind
from shiftlang.model.rules import Measure, Objective, Preference
from shiftlang.model.spec import Spec
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.problem import Problem
from shiftlang.rota.solve import passed
from shiftlang.rota.stages.choices import BlockChoice, Lengths, Weekends, line
from shiftlang.rota.stages.inquiry import Inquiry
from shiftlang.rota.stages.ranking import Ranked, Ranking, first_rota
from shiftlang.rota.stages.regions import Regions
from shiftlang.rota.stages.sameness import SameBlocks, SameClass, SameOrder
from shiftlang.rota.stages.shape import block_ends, hard_only, head_counts, outline
from shiftlang.rota.tally import Cells

_PRIORITIES = {MeasureKind.WEEKENDS_OFF: 2, MeasureKind.LONG_WEEKENDS: 1}


def classes(inquiry: Inquiry) -> Iterator[BlockChoice]:
    live = set()
    for choice in _choices(inquiry, SameClass, "blocks"):
        live.add(choice.lengths)
        yield choice
    if inquiry.dead_ends:
        spec = outline(inquiry.spec, head_counts(inquiry.spec, inquiry.budget))
        for lengths, _ in _ranked(spec, _with_a_block(spec), SameClass, inquiry.budget):
            if lengths not in live:
                yield BlockChoice(lengths=lengths, dead_end=True)


def orders(inquiry: Inquiry) -> Iterator[BlockChoice]:
    return _choices(inquiry, SameOrder, "order")


def _choices(inquiry: Inquiry, kind: type[SameBlocks], keyword: str) -> Iterator[BlockChoice]:
    goals = [
        Objective(
            span=Span(inquiry.spec.source),
            soft=Preference(priority=priority),
            measure=Measure(measure, measure.value),
            maximize=True,
        )
        for measure, priority in _PRIORITIES.items()
        if not inquiry.counting
    ]
    spec = hard_only(inquiry.spec, *goals)
    problem = _with_a_block(spec)
    for lengths, ranked in _ranked(spec, problem, kind, inquiry.budget):
        inquiry.ranked &= ranked.in_order
        yield BlockChoice(
            lengths=lengths,
            lines=(line(keyword, lengths),),
            weekends=_weekends(spec, problem, ranked.found) if goals else None,
            proven=ranked.proven,
        )


def _with_a_block(spec: Spec) -> Problem:
    return lower(spec).requiring([block_ends(spec.work, 1)], Span(spec.source))


def _ranked(
    spec: Spec, problem: Problem, kind: type[SameBlocks], budget: Budget
) -> Iterator[tuple[Lengths, Ranked]]:
    sameness = kind(spec)
    regions = Regions(problem, Span(spec.source), budget) if kind is SameClass else None
    ranking = Ranking(spec, problem, sameness, budget, regions)
    for ranked in ranking.beginning_with(first_rota(problem, budget)):
        yield sameness.key(ranked.found.answer), ranked


def _weekends(spec: Spec, problem: Problem, found: Found[Cells]) -> Weekends:
    off, long = (int(goal.value) for goal in passed(spec, problem, found).values)
    strips = (
        "".join(
            "L" if long_weekend(walk, day) else "W" if weekend_off(walk, day) else "-"
            for day in range(SATURDAY, walk.days, 7)
        )
        for walk in distinct_walks(spec, spec.rota(found.answer))
    )
    return Weekends(off, long, max(strips, key=lambda strip: strip.count("-")))
