"""Lower a whole spec, rule by rule."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from shiftlang import limits
from shiftlang.diagnostics import Span, input_error
from shiftlang.model.defaults import names
from shiftlang.model.measures import MeasureKind, Scope
from shiftlang.model.rotation import FixedRows
from shiftlang.model.rules import Bound, Bounded, Demand, Duties, Fix, Objective, Relief, Rule
from shiftlang.model.spec import Spec
from shiftlang.rota.lowering import cells, people, rest
from shiftlang.rota.lowering.crew import CrewLowering, View, weight_of
from shiftlang.rota.lowering.curve import CurveLowering
from shiftlang.rota.lowering.draft import Share, finished, totalled
from shiftlang.rota.lowering.frame import Frame
from shiftlang.rota.lowering.people import Team
from shiftlang.rota.lowering.weekdays import follows_variants
from shiftlang.rota.problem import Goal, Problem, Requirement
from shiftlang.rota.tally import IMPOSSIBLE, Constraint, Counted, Either, Total, gross

# Some cycles, and what a rule comes to on each of them: for each crew that differs, a view.
Placed = tuple[tuple[int, ...], Sequence[View]]


def lower(spec: Spec, *, overlaps: bool = False) -> Problem:
    """The spec must be settled. `overlaps` lets a crew's shifts overlap."""
    lowering = Lowering(spec)
    problem = lowering.problem(overlaps=overlaps)
    problem = replace(problem, requirements=(*problem.requirements, *_days_off(spec, problem)))
    for placed in problem.requirements:
        _check_sums(placed.constraints, problem.length(placed.cycles), placed.span)
    for goal in problem.goals:
        _check_sums(
            [c for view in goal.views for c in view], problem.length(goal.cycles), goal.span
        )
    return problem


class Lowering:
    def __init__(self, spec: Spec) -> None:
        assert spec.design is None
        self.spec = spec
        self.crews: list[CrewLowering] = []
        first = 0
        for staff in spec.staffs:
            if rotations := staff.rotations:
                frame, cycles = Frame(spec, staff, rotations[0].days), len(rotations)
                team = Team(frame, rotations[0], tuple(range(first, first + cycles)))
                self.crews.append(self.crew_lowering(team))
                first += cycles

    def crew_lowering(self, team: Team) -> CrewLowering:
        return CrewLowering(team)

    def problem(self, *, overlaps: bool = False) -> Problem:
        requirements, goals = [], []
        for rule in self.spec.rules:
            # A soft rule that concerns no cycle still has its priority among the costs.
            for cycles, views in list(self.placed(rule)) or [((), [()])]:
                if rule.soft is None:
                    every = tuple(dict.fromkeys(each for view in views for each in view))
                    requirements.append(Requirement(every, rule.span, cycles, rule))
                else:
                    priced = (tuple(c for c in view if isinstance(c, Counted)) for view in views)
                    goals.append(
                        Goal(tuple(dict.fromkeys(priced)), rule.soft.priority, rule.span, cycles)
                    )
        designed = self.spec.curve and self.spec.curve.designed
        if self.spec.curve and designed and (alike := tuple(self._curve().same_each_week())):
            note = "each week is staffed alike"
            requirements.append(Requirement(alike, self.spec.curve.span, (), note=note))
        if not overlaps:
            requirements += self._no_overlaps()
        return Problem(
            tuple(cycle.rotation for cycle in self.spec.cycles),
            len(self.spec.shifts) + 1,
            tuple(requirements),
            tuple(goals),
            max((staff.crews for staff in self.spec.staffs), key=lambda crews: crews.most).span,
            tuple(self._curve().steps()) if designed and self._counts_shift_types else (),
        )

    @property
    def _counts_shift_types(self) -> bool:
        return any(names(rule, MeasureKind.SHIFT_TYPES) for rule in self.spec.rules)

    def placed(self, rule: Rule) -> Iterator[Placed]:
        crews = [crew for crew in self.crews if rule.concerns(crew.frame.staff.name)]
        teams = [crew.team for crew in crews]
        if isinstance(rule, Demand):
            yield self._demand(rule, teams)
        elif isinstance(rule, Relief):
            shares = (people.relief_shares(team, rule) for team in teams)
            yield totals(totalled(each, 0, None, None) for each in shares)
        elif isinstance(rule, Duties):
            yield totals(self._curve().duties(rule, weight_of(rule)))
        elif isinstance(rule, Bounded | Objective) and counts_together(rule):
            yield totals(self._together(rule, teams))
        elif isinstance(rule, Fix):
            yield from self._fix(rule, crews)
        else:
            yield from ((crew.team.cycles, crew.views(rule)) for crew in crews)

    def _curve(self) -> CurveLowering:
        assert self.spec.curve is not None
        teams = [crew.team for crew in self.crews]
        _check_line_up(
            math.lcm(7, *(team.rotation.staffing_days for team in teams)), self.spec.curve.span
        )
        return CurveLowering(self.spec, self.spec.curve, teams)

    def _together(self, rule: Bounded | Objective, teams: Sequence[Team]) -> Iterable[Total | None]:
        kind, bound = rule.measure.kind, rule.bound if isinstance(rule, Bounded) else Bound()
        shares: Iterable[Share]
        match kind:
            case MeasureKind.COST:
                shares = (share for team in teams for share in people.cost_shares(team))
            case MeasureKind.CREWS:
                shares = (
                    s for team in teams for s in team.shares(team.present(0, self.spec.any_day))
                )
            case MeasureKind.SHORTAGE | MeasureKind.EXCESS if bound.high == 0 and not rule.soft:
                return self._curve().gaps(kind, hard=True)
            case MeasureKind.SHORTAGE | MeasureKind.EXCESS:
                shares = map(Share, self._curve().gaps(kind))
            case MeasureKind.SHIFTS:
                shares = self._curve().shifts()
            case MeasureKind.SHIFT_TYPES:
                shares = self._curve().shift_types()
            case MeasureKind.VARIATION:
                shares = self._curve().variation()
            case _:
                raise AssertionError(f"`{kind}` is counted for each crew")
        return [self.bounded(shares, bound, weight_of(rule))]

    def bounded(
        self, shares: Iterable[Share], bound: Bound, weight: Fraction | None
    ) -> Total | None:
        return totalled(list(shares), bound.low, bound.high, weight)

    def _demand(self, rule: Demand, teams: Sequence[Team]) -> Placed:
        spec, weight = self.spec, weight_of(rule)
        days = people.demand_days(rule, teams, by_weekday=follows_variants(spec, rule))
        _check_line_up(len(days), rule.span)
        asked = [(day, bound) for day in days if (bound := rule.bounds[spec.weekday(day)])]
        if len(teams) == 1 and len((team := teams[0]).cycles) == 1:
            # One cycle alone needs no total, and its tallies are easier to reason about.
            drafts = (people.bounded(team.present(day, rule.day), bound) for day, bound in asked)
            tallies = (finished(draft, team.rotation.days, 0, weight) for draft in drafts)
            return team.cycles, [tuple(filter(None, tallies))]
        return totals(
            totalled(
                [share for team in teams for share in team.shares(team.present(day, rule.day))],
                bound.low or 0,
                bound.high,
                weight,
            )
            for day, bound in asked
        )

    def _fix(self, rule: Fix, crews: Sequence[CrewLowering]) -> Iterator[Placed]:
        """On fixed rows a row is a cycle. Each cell of a row that a staff lacks is missed."""
        lacking = sum(rule.concerns(staff.name) for staff in self.spec.staffs)
        for crew in crews:
            cycles, own = crew.team.cycles, rule
            if isinstance(crew.frame.staff.layout, FixedRows):
                cycles, own = cycles[rule.row : rule.row + 1], replace(rule, row=0)
            if cycles:
                lacking -= 1
                yield cycles, crew.views(own)
        if lacking:
            price = rule.soft.weight * lacking * len(rule.days) if rule.soft else None
            yield totals([replace(IMPOSSIBLE, price=price)])

    def _no_overlaps(self) -> Iterator[Requirement]:
        spec = self.spec
        for crew in self.crews:
            for code, shift in enumerate(spec.shifts, 1):
                timed = [each for each in sorted(spec.named_by(code)) if spec.times[each]]
                drafts = [rest.overlap_draft(crew.frame, each) for each in timed]
                views = (
                    crew.view(drafts, monday, None, by_weekday=bool(spec.variants))
                    for monday in sorted(crew.team.mondays)
                )
                if every := tuple(dict.fromkeys(each for view in views for each in view)):
                    yield Requirement(
                        every, shift.span, crew.team.cycles, note="shifts never overlap"
                    )


def totals(sums: Iterable[Total | None]) -> Placed:
    return (), [tuple(filter(None, sums))]


def counts_together(rule: Bounded | Objective) -> bool:
    """Whether its measure has one value for all the people, and none for each crew."""
    return rule.measure.of_design or rule.measure.kind.traits.scope is not Scope.CREW


def _check_line_up(days: int, span: Span) -> None:
    if days > limits.LINE_UP_DAYS:
        message = f"The cycles take {days:,} days to line up; the limit is {limits.LINE_UP_DAYS:,}."
        raise input_error(message, span, "give the staffs rows of the same length")


def _days_off(spec: Spec, problem: Problem) -> Iterator[Requirement]:
    asked: dict[int, list[Constraint]] = {}
    for requirement in problem.requirements:
        if len(requirement.cycles) == 1:
            asked.setdefault(requirement.cycles[0], []).extend(requirement.constraints)
    for cycle, constraints in asked.items():
        rotation = problem.rotations[cycle]
        drafts = cells.days_off_drafts(rotation, problem.kinds, constraints)
        if tallies := tuple(filter(None, (finished(d, rotation.days, 0, None) for d in drafts))):
            span = spec.cycles[cycle].staff.crews.span
            yield Requirement(tallies, span, (cycle,), note="the days off that demand leaves")


def _check_sums(constraints: Iterable[Constraint], cycle: int, span: Span) -> None:
    for each in constraints:
        if isinstance(each, Either):
            _check_sums((inner for option in each.options for inner in option), cycle, span)
        elif isinstance(each, Counted) and not each.unbounded:
            bounds = abs(each.low or 0) + abs(each.high or 0)
            if (1 if each.price is None else 4) * (
                gross(each, cycle) + bounds
            ) > limits.CLINGO_INTEGER:
                raise input_error(
                    f"This rule needs sums past {limits.CLINGO_INTEGER:,} steps, which is the most "
                    "that the solver can count.",
                    span,
                    "use a smaller or rounder bound, or a shorter cycle",
                )
