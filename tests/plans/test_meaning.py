"""The judge says of a cycle written out over dates what it says of the cycle."""

import random
from dataclasses import replace
from datetime import date, timedelta
from math import lcm

import pytest

from shiftlang.judge.dated.judge import judge_dated
from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.model.dated import DatedPlan, Person
from shiftlang.model.measures import WindowKind
from shiftlang.model.rules import (
    Blocks,
    Bounded,
    CyclePattern,
    Fix,
    OneOf,
    Order,
    Relief,
)
from tests.oracle import random_spec, seeds

MONDAY = date(2027, 2, 1)
SHIFTS = "shift E 06:00-14:00\nshift L 14:00-22:00\nshift N 22:00-06:00\nleave AL paid 8h\n"


def is_of_sequence_or_window(rule):
    if isinstance(rule, OneOf):
        return all(map(is_of_sequence_or_window, rule.options))
    if isinstance(rule, Bounded):
        windows = (WindowKind.DAYS, WindowKind.WEEKS, WindowKind.CLOCK)
        return rule.window.kind in windows and not rule.condition
    return not (rule.soft or isinstance(rule, Fix | CyclePattern | Blocks | Order | Relief))


def written_out(spec, cells, days):
    names = ["-", *(shift.name for shift in spec.shifts)]
    people = (
        Person(
            f"{number}.{crew}",
            tuple(names[cells[cycle.cells][cycle.rotation.cycle_day(crew, day)]] for day in days),
            cycle.staff.name,
            cycle.staff.crews.size,
        )
        for number, cycle in enumerate(spec.cycles)
        for crew in range(len(cycle.rotation.offsets))
    )
    return DatedPlan(MONDAY + timedelta(spec.week_start + days[0]), tuple(people))


def broken(violations):
    return {fault.span for fault in violations}


@pytest.mark.parametrize("seed", seeds(60))
def test_dates_break_the_rules_that_their_cycle_breaks_and_no_others(seed):
    rng = random.Random(seed)
    spec = random_spec(seed, varied=seed % 2 == 1, max_days=14)
    rules = (rule for rule in spec.rules if not rule.soft and is_of_sequence_or_window(rule))
    spec = replace(spec, rules=tuple(rules))
    period = lcm(7, *(cycle.rotation.days for cycle in spec.cycles))
    for _ in range(3):
        cells = []
        while len(cells) < (size := spec.cycles[-1].cells.stop):
            cells += [rng.choice((0, rng.randint(0, len(spec.shifts))))] * rng.randint(1, 3)
        cells = tuple(cells[:size])
        in_cycle = broken(judge(spec, spec.rota(cells)).violations)
        for length in (1, 3, 8, 15, 30):
            first = rng.randrange(period)
            plan = written_out(spec, cells, range(first, first + length))
            assert broken(judge_dated(spec, plan).violations) <= in_cycle
        # A run that never ends has no length over dates, and no first day.
        if period < 200 and all(
            0 < cells[c.cells].count(0) < len(cells[c.cells]) for c in spec.cycles
        ):
            plan = written_out(spec, cells, range(2 * period + 100))
            assert broken(judge_dated(spec, plan).violations) == in_cycle


def faults(rules, days, first=MONDAY):
    """The days, from 1, on which faults begin. A ? is a day that the plan does not show."""
    names = tuple(None if name == "?" else name for name in days.split())
    verdict = judge_dated(loads(SHIFTS + rules), DatedPlan(first, (Person("Ada", names),)))
    return [fault.date and (fault.date - first).days + 1 for fault in verdict.violations]


@pytest.mark.parametrize("seed", seeds(5))
@pytest.mark.parametrize(
    ("rule", "fault", "begins"),
    [
        ("rest at least 11h", "E L E L - - -", 1),
        ("rest at least 11h within 24h", "E E N E - - -", 2),
        ("block work 2..5", "E E E E E E -", 0),
        ("block work 2..5", "E E - E - - -", 3),
        ("block off at least 2", "E E - E E - -", 2),
        ("forbid N - E", "E N - E E - -", 1),
        ("same shift per block", "E E L L - - -", 0),
        ("count N at most 2 in any 3 days", "- N N N - - -", 1),
    ],
)
def test_a_planted_fault_is_found_at_its_date(rule, fault, begins, seed):
    rng = random.Random(seed)
    weeks, first = ["E E E E E - -"] * 9, MONDAY + timedelta(rng.randrange(700))
    assert faults(rule, " ".join(weeks), first) == []
    weeks[week := rng.randrange(1, 8)] = fault
    assert set(faults(rule, " ".join(weeks), first)) == {7 * week + begins + 1}


@pytest.mark.parametrize(
    ("rule", "days", "found"),
    [
        ("block work 2..3", "E - E - E", [3]),
        ("block work 2..3", "E E E E - E E E E", [1, 6]),
        ("block work 2..3", "E E ? E E - E ? -", []),
        ("rest at least 11h", "E - - L", []),
        ("block off 2..3", "E - - AL - - E", []),
        ("block off 2..3", "E - - - - E AL E", [2, 7]),
        ("block work at most 3", "E E AL E E", []),
        ("hours at most 40h per week", "AL AL AL E E E -", [1]),
        ("hours at most 40h per week", "? E E E E E E E E E E E E", []),
        ("shifts at least 1 in any 3 days", "- - E - - - E - -", [4]),
        ("hours at most 40h on average", "E E E E E E - E E E E - - -", []),
        ("hours at most 40h on average", "E E E E E E - E E E E AL - -", [None]),
        ("weekend gap at most 1", "- - - - - E - " * 2 + "- - - - - - -", [6]),
        ("weekend gap at most 1", "- - - - - E - - - - - - -", []),
        ("demand E 1", "E AL E ? E", [2]),
        ("count N at most 2", "N N - N", [None]),
        ("", "N AL E N L", []),
    ],
)
def test_only_what_the_plan_shows_breaks_a_rule(rule, days, found):
    assert faults(rule, days) == found


def test_rules_that_the_plan_is_too_short_for_are_listed():
    rules = "hours at most 48h in any 2 weeks\nsundays off at least 15 per year\nblock N at most 2"
    plan = DatedPlan(MONDAY, (Person("Ada", ("E",) * 13),))
    untested = judge_dated(loads(SHIFTS + rules), plan).untested
    assert [(rule.span.line, reason.partition("it takes ")[2]) for rule, reason in untested] == [
        (5, "2 whole weeks from a Mon."),
        (6, "a year."),
    ]
