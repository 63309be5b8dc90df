"""Judge a rota against a spec's rules as written. Nothing here comes from the compiler."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter

from shiftlang.diagnostics import Span
from shiftlang.judge import measures, rests, sequences
from shiftlang.judge.bounds import bound_misses
from shiftlang.judge.walk import Cell, Miss, Walk, distinct_walks
from shiftlang.judge.words import day_name
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.measures import WindowKind
from shiftlang.model.result import ObjectiveValue
from shiftlang.model.rules import (
    Block,
    Blocks,
    Bounded,
    Demand,
    Fix,
    Forbid,
    Objective,
    Order,
    RecurringRest,
    Rest,
    Rule,
    WeeklyRest,
)
from shiftlang.model.spec import Rota, Spec


@dataclass(frozen=True)
class Violation:
    """A hard rule broken in one place.

    `row` and `day` count from 1 and say where it begins; a fault of the whole rota begins at its
    first cell. `cells` are those to mark, as (row, day) counted from 0. `place` is for people.
    """

    span: Span
    message: str
    row: int
    day: int
    cells: tuple[Cell, ...] = ()
    place: str = ""


@dataclass(frozen=True)
class Verdict:
    """`values` has an entry for each objective and soft rule; `costs` go by falling priority."""

    violations: tuple[Violation, ...]
    values: tuple[ObjectiveValue, ...]
    costs: dict[int, Fraction]


def judge(spec: Spec, rota: Rota) -> Verdict:
    """The spec has no design. The number of crews is the rota's number of rows."""
    walks = distinct_walks(spec, rota)
    violations = list(_overlaps(walks[0]))
    values = []
    costs: dict[int, Fraction] = {}
    for rule in spec.rules:
        crews = walks if _follows_weekdays(rule) else walks[:1]
        if rule.soft is None:
            violations.extend(_violations(rule, crews))
            continue
        value = _worst_value(rule, crews)
        values.append(ObjectiveValue(rule.name, value, rule.span))
        priority = rule.soft.priority
        costs[priority] = costs.get(priority, Fraction(0)) + cost_of(rule, value)
    return Verdict(tuple(violations), tuple(values), dict(sorted(costs.items(), reverse=True)))


def cost_of(rule: Rule, value: Fraction) -> Fraction:
    """What an objective or a soft rule with this value adds to the cost of its priority."""
    assert rule.soft is not None
    gain = isinstance(rule, Objective) and rule.maximize
    return rule.soft.weight * (-value if gain else value)


def _follows_weekdays(rule: Rule) -> bool:
    """Whether it matters to one crew on which weekday it meets each day of the cycle."""
    match rule:
        case Forbid(pattern=pattern) | Rest(after=pattern) if pattern:
            return pattern.weekdays is not None
        case Bounded() if rule.window.kind is WindowKind.WEEKS:
            return True
        case Bounded() | Objective():
            return measures.names_weekdays(rule.measure)
    return isinstance(rule, WeeklyRest)


def _misses(walk: Walk, rule: Rule) -> Iterable[Miss]:
    match rule:
        case Demand():
            return sequences.demand_misses(walk, rule)
        case Block():
            return sequences.block_misses(walk, rule)
        case Forbid():
            return sequences.forbid_misses(walk, rule)
        case Fix():
            return sequences.fix_misses(walk, rule)
        case Blocks() | Order():
            return sequences.length_misses(walk, rule)
        case Bounded():
            return bound_misses(walk, rule)
        case Rest():
            return rests.rest_misses(walk, rule)
        case WeeklyRest():
            return rests.weekly_rest_misses(walk, rule)
        case RecurringRest():
            return rests.recurring_rest_misses(walk, rule)
    raise TypeError(f"{type(rule).__name__} is not a rule for a rota")


def _worst_value(rule: Rule, walks: list[Walk]) -> Fraction:
    if isinstance(rule, Objective):
        totals = [measures.total(walk, rule.measure) for walk in walks]
        return min(totals) if rule.maximize else max(totals)
    return Fraction(max(sum(miss.amount for miss in _misses(walk, rule)) for walk in walks))


def _overlaps(walk: Walk) -> Iterator[Violation]:
    for miss in rests.overlaps(walk):
        shift = walk.spec.shifts[walk.code(miss.days[0]) - 1]
        yield _violation(shift.span, walk, miss, dated=False)


def _violations(rule: Rule, walks: list[Walk]) -> Iterable[Violation]:
    """One for each place, however many crews or turns of the cycle meet the same fault there."""
    dated = walks[0].spec.stagger % 7 != 0 and _follows_weekdays(rule)
    found: dict[tuple[str, str | None, int, int], Violation] = {}
    for walk in walks:
        for miss in _misses(walk, rule):
            violation = _violation(rule.span, walk, miss, dated=dated)
            found.setdefault((miss.message, miss.place, violation.row, violation.day), violation)
    return found.values() if dated else sorted(found.values(), key=attrgetter("row", "day"))


def _violation(span: Span, walk: Walk, miss: Miss, *, dated: bool) -> Violation:
    """Where rows are not weeks, a `dated` fault also says when a crew meets it."""
    if not miss.days:
        return Violation(span, miss.message, 1, 1, (), "whole rota")
    cells = tuple(dict.fromkeys(map(walk.cell, miss.days)))
    row, day = cells[0]
    place = miss.place or f"row {row + 1}, {day_name(walk.spec.stagger, day)}"
    if dated:
        week, weekday = divmod(miss.days[0] % walk.period, 7)
        crew = walk.spec.crews.name(walk.crew) if walk.spec.crews else walk.crew + 1
        place += f" (crew {crew}, {WEEKDAYS[weekday]} of week {week + 1})"
    return Violation(span, miss.message, row + 1, day + 1, cells, place)
