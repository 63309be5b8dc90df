"""People to employ and cost: cases worked by hand, and a slow count by the minute."""

import random
from collections import Counter
from fractions import Fraction
from math import lcm

import pytest

from shiftlang.judge.comparison import compare
from shiftlang.judge.judge import judge
from shiftlang.judge.report import report
from shiftlang.judge.review import Review
from shiftlang.judge.workforce import workforce
from shiftlang.language.load import loads
from shiftlang.model.pay import Extra, HourlyPay, Overtime, ShiftPay, WeeklyPay
from tests.judge.test_staffs import rota_of
from tests.oracle import random_spec, seeds


def figures(text, *staffs):
    return workforce(loads(text), rota_of(*staffs))


def test_nothing_is_said_where_nothing_is_declared():
    found = figures("crews 1 of 4\nshift D 09:00-17:00", "DDDDD--")
    assert (found.people, found.people_to_employ, found.adjusted_hours) == (4, None, None)
    assert (found.cost, found.figures, found.tables) == (None, (), ())


def test_people_to_employ_and_the_working():
    text = 'crews 4 of 5\nshift D 09:00-17:00\nabsence "Leave" 15%\nabsence "Sickness" 5%'
    found = figures(text, "DDDDD-- " * 4)
    (table,) = found.tables
    assert (found.people_to_employ, found.adjusted_hours) == (25, 50)
    assert [row[:2] for row in table.rows] == [
        ("People in the rota", 20),
        ("Hours to cover a week", 800),
        ("Hours a week for each person", 40),
        ("Leave, in %", 15),
        ("Sickness, in %", 5),
        ("Adjusted hours", 50),
        ("People to employ", 25),
    ]
    assert "no cover on a given day" in table.note


def test_people_to_employ_need_no_times():
    found = figures("crews 1 of 4\nshift D\nabsence 20%", "DDDDD--")
    assert (found.people_to_employ, found.adjusted_hours) == (5, None)


def test_adjusted_hours_count_cover_for_leave():
    text = "crews 8\nshift L 08:00-20:30\nabsence 6.5 weeks per year at 40h\n"
    rota = rota_of("LLLL--- " * 6 + "LLL---- " * 2)
    assert workforce(loads(text), rota).adjusted_hours == Fraction(335, 7)
    assert not judge(loads(text + "adjusted hours at most 48h on average"), rota).violations
    (fault,) = judge(loads(text + "adjusted hours at most 47h on average"), rota).violations
    assert fault.message == "47.86 adjusted hours a week on average; the maximum is 47."


@pytest.mark.parametrize(("percent", "enough"), [(20, True), (21, False)])
def test_relief_is_at_least_the_absent_share(percent, enough):
    text = f"crews 5\nshift D 09:00-17:00\nshift R 09:00-17:00\nabsence {percent}%\nrelief R"
    found = report(loads(text), rota_of("DDDDD-- " * 4 + "RRRRR--"))
    assert (found.workforce.people_to_employ, found.workforce.adjusted_hours) == (5, 40)
    missed = ["R has 40h of 200h a week; with 21% absent the minimum is 42h."]
    assert [fault.message for fault in found.verdict.violations] == ([] if enough else missed)


def test_an_extra_follows_the_clock():
    text = "crews 1\nshift N 22:00-06:00\npay 10 per hour\npay 100% extra on Sun\ncost at most 600"
    found = report(loads(text), rota_of("NNNNNNN"))
    assert found.workforce.cost == 640
    assert [tuple(map(str, row)) for row in found.workforce.tables[0].rows] == [
        ("Base pay, 10 an hour", "560.00", "29120.00"),
        ("100% extra on Sun", "80.00", "4160.00"),
        ("Total", "640.00", "33280.00"),
    ]
    (fault,) = found.verdict.violations
    assert (fault.message, fault.cells) == ("640 in pay a week; the maximum is 600.", ())


def test_compare_shows_the_working_even_where_a_staff_is_empty():
    spec = loads(
        "shift D 09:00-17:00\npay 10 per hour\nabsence 20%\n"
        "staff a {\ncrews auto\n}\nstaff b {\ncrews auto\npay 12 per hour\n}"
    )
    rotas = rota_of("DDDDD--", ""), rota_of("DDD----", "---DD--")
    lines = {line.key: line for line in compare([Review(report=report(spec, r)) for r in rotas])}
    assert (lines["cost"].texts, lines["cost"].best) == (("400.00", "432.00"), (0,))
    assert lines["cost: b: Base pay, 12 an hour"].values == (0, 192)
    assert lines["people: b: Hours to cover a week"].texts == ("-", "16")
    assert lines["people_to_employ"].values == (Fraction(5, 4), Fraction(5, 2))


def slow_weekly_pay(spec, staff, cycle):
    """One person's pay, who works the `cycle` from its first day, looking at every minute."""
    days, earned, weeks = lcm(len(cycle), 7), Fraction(0), Counter()
    by_minute = staff.hourly_rate / 60
    for day in range(days):
        code = spec.codes_by_weekday[spec.weekday(day)][cycle[day % len(cycle)]]
        if not (times := spec.times[code]):
            continue
        weeks[day // 7] += times.paid
        for line in staff.pay:
            if isinstance(line, HourlyPay):
                earned += line.amount * times.paid / 60
            elif isinstance(line, ShiftPay):
                earned += line.amount * (code in line.shifts)
            elif isinstance(line, Extra):
                minutes = sum(
                    (minute - line.start) % 1440 < line.minutes
                    and spec.weekday(day + minute // 1440) in line.weekdays
                    for minute in range(times.start, times.end)[: times.paid]
                )
                earned += line.amount * by_minute * minutes
    for line in staff.pay:
        if isinstance(line, WeeklyPay):
            earned += line.amount * days / 7
        elif isinstance(line, Overtime):
            over = sum(max(0, week - line.weekly_minutes) for week in weeks.values())
            earned += line.amount * by_minute * over
    return earned * 7 / days


@pytest.mark.parametrize("seed", seeds(12))
def test_cost_agrees_with_a_count_by_the_minute(seed):
    specs = (random_spec(seed * 100 + attempt, varied=True) for attempt in range(100))
    spec = next(spec for spec in specs if len(spec.staffs[0].pay) > 1)
    size = sum(cycle.rotation.days for cycle in spec.cycles)
    cells = random.Random(seed).choices(range(len(spec.shifts) + 1), k=size)
    expected = sum(
        cycle.staff.crews.size * slow_weekly_pay(spec, cycle.staff, own[offset:] + own[:offset])
        for cycle in spec.cycles
        for own in [cells[cycle.cells]]
        for offset in cycle.rotation.offsets
    )
    assert workforce(spec, spec.rota(cells)).cost == expected


def test_a_staffs_own_base_pay_comes_first_and_is_written_as_money():
    text = "shift D 09:00-17:00\npay 12.5% extra on Sun\nstaff a {\ncrews 1\npay 19.8 per hour\n}"
    (table,) = report(loads(text), rota_of("DDDDD--")).workforce.tables
    labels = ["a: Base pay, 19.80 an hour", "a: 12.5% extra on Sun", "Total"]
    assert [row[0] for row in table.rows] == labels
