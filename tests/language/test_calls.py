"""From calls to agents, and templates with lists and breaks."""

import math
import random
from fractions import Fraction

import pytest

from shiftlang.diagnostics import Source
from shiftlang.language.load import load, loads
from shiftlang.language.resolve.calls import agents_needed
from shiftlang.language.syntax.format import formatted
from shiftlang.model.shift import Times
from tests.oracle import seeds

SHIFT = "crews 1\nshift D 08:00-16:00\n"
CALLS = "calls 3min answered 80% within 20s"


def answered(agents, traffic, patience):
    """The textbook's formula, with its sums in whole numbers."""
    if agents <= traffic:
        return 0
    top, bottom = traffic.as_integer_ratio()
    below, power = 0, 1
    for count in range(1, agents + 1):
        below, power = (below + power) * count * bottom, power * top
    queued = power * agents / (agents - traffic)
    return 1 - float(queued / (below + queued)) * math.exp(-(agents - traffic) * patience)


@pytest.mark.parametrize("seed", seeds(60))
def test_the_agents_are_the_least_that_reach_the_service(seed):
    rng = random.Random(seed)
    traffic = Fraction(rng.randint(1, 10 ** rng.randint(1, 4) * 3), rng.choice((7, 10)))
    share, patience = Fraction(rng.randint(1, 999), 1000), Fraction(rng.randint(0, 60), 180)
    agents = agents_needed(traffic, share, patience)
    assert answered(agents - 1, traffic, patience) < share <= answered(agents, traffic, patience)


def test_a_service_that_is_met_exactly_needs_no_more():
    assert agents_needed(Fraction(1, 3), Fraction(2, 3), Fraction(0)) == 1


@pytest.mark.parametrize(
    ("lines", "agents"),
    [
        (f"{CALLS}\ndemand 09:00-09:30 100", 14),
        (f"{CALLS}\ndemand 09:00-10:00 200", 14),
        (f"{CALLS} shrinkage 30%\ndemand 09:00-09:30 100", 20),
        (f"shrinkage 30%\ndemand 09:00-09:30 100\n{CALLS}", 20),
        ("calls 2min60s answered 80% within 20S\ndemand 09:00-09:30 100", 14),
        (f"{CALLS}\ndemand 09:00-09:30 0.5", 1),
        (f"{CALLS} shrinkage 30%\ndemand 09:00-09:30 0", 0),
    ],
)
def test_calls_become_demand(lines, agents):
    curve = loads(SHIFT + lines).curve
    assert curve.demand[9 * 60 // curve.slot] == agents


def test_a_forecast_in_a_sheet_may_have_decimals(tmp_path):
    (tmp_path / "calls.csv").write_text("Time;Mon-Fri;Sat/Sun\n09:00;99,5;0,25\n09:30;100;0\n")
    (tmp_path / "a.shift").write_text(f'{SHIFT}{CALLS}\ndemand from "calls.csv"')
    loaded = load(tmp_path / "a.shift").forecast.loads
    assert {(float(each.calls), each.agents) for each in loaded} == {
        *((99.5, 13), (0.25, 1), (100, 14), (0, 0))
    }


def test_only_calls_that_count_are_shown():
    spec = loads(f"{SHIFT}{CALLS}\ndemand 09:00-09:30 100\ndemand 09:00-09:30 1 on Tue..Sun")
    assert [each.calls for each in spec.forecast.loads] == [100, *[1] * 6]


def test_a_template_has_each_listed_start_with_each_length():
    line = "template M start 06:00, 07:30..08:00, 08:00 length 6h, 8h break 30min over 6h"
    spec = loads(f"slot 30min\n{line}\ndemand 08:00-09:00 1")
    assert [shift.times for shift in spec.shifts] == [
        Times(start, *length) for start in (360, 450, 480) for length in ((360, 0), (480, 30))
    ]


def test_the_formatter_spells_lists_and_seconds():
    typed = "template M start 6:00 ,7:00 length 4H,8h\nCalls 3MIN30S answered 80 % within 20S\n"
    assert formatted(Source("", typed)) == (
        "template M start 06:00, 07:00 length 4h, 8h\ncalls 3min30s answered 80% within 20s\n"
    )
