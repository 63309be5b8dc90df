"""The shipped rule sets pass and fail the rotas that their sources do."""

import pytest

from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.language.rulesets import catalog
from shiftlang.model.spec import Rota

SHIFTS = "shift D 06:00-14:00\nshift A 14:00-22:00\nshift N 22:00-06:00\n"
CONTINENTAL = "DDAAANN --DDDAA NN---DD AANNN--"


def verdict(name, cycle, shifts=SHIFTS):
    rows = tuple(map(tuple, cycle.split()))
    return judge(loads(f"crews {len(rows)}\n{shifts}use {name}"), Rota(rows))


def articles(name, cycle, shifts=SHIFTS):
    lines = (each.span.line_text for each in verdict(name, cycle, shifts).violations)
    return {line.partition("# ")[2].partition(":")[0] for line in lines}


@pytest.mark.parametrize(
    ("name", "cycle", "broken"),
    [
        ("eu", CONTINENTAL, {"Art. 5"}),
        ("uk", CONTINENTAL, set()),
        ("germany", CONTINENTAL, {"§ 11(1)"}),
        ("eu", "DDDDDD-", set()),
        ("eu", "DD-DDDD DDDD-DD", set()),
        ("eu", "AAADD--", {"Art. 3"}),
        ("eu", "DDDDDDD DDDD---", {"Art. 5"}),
        ("eu", "DDDDDDD", {"Art. 5", "Art. 6(b)", "Art. 16(b)"}),
        ("uk", "DDDDDDD", {"reg. 11(1)", "reg. 4(1)", "reg. 4(3)"}),
    ],
)
def test_articles_broken(name, cycle, broken):
    assert articles(name, cycle) == broken


def test_the_german_four_week_mean_binds_only_where_there_are_nights():
    cycle = "DDDDDDD DDDDDDD DDDDDD- DDDDDD- DDD---- DDD----"
    assert articles("germany", cycle, "shift D 06:00-14:00\n") == set()
    assert articles("germany", cycle, "shift D 17:30-01:30\n") == {"§ 6(2)"}


@pytest.mark.parametrize(
    ("times", "broken"),
    [
        ("06:00-16:45 break 45min", set()),
        ("06:00-17:00 break 45min", {"§ 3"}),
        ("06:00-15:30 break 30min", set()),
        ("06:00-15:45 break 30min", {"§ 4"}),
        ("06:00-14:00 break 15min", {"§ 4"}),
        ("06:00-12:15 break 15min", set()),
    ],
)
def test_german_days_and_breaks(times, broken):
    assert articles("germany", "DDDD---", f"shift D {times}\n") == broken


def test_ergonomics_costs_but_never_forbids():
    assert verdict("ergonomics", "DDAANN- -------").costs == {1: 0}
    backwards = verdict("ergonomics", "NNNNAD- -------")
    assert not backwards.violations
    # Two backward steps, a night too many, and a rest that is 40 hours short.
    assert backwards.costs == {1: 2 + 1 + 5}


@pytest.mark.parametrize("name", catalog.names())
def test_each_rule_names_its_source_and_a_copy_means_the_same(name):
    text = catalog.rule_set(name).text
    assert "no legal advice" in text
    assert "Left out:" in text
    shipped = loads(f"crews 4\n{SHIFTS}use {name}")
    assert all("  # " in rule.span.line_text for rule in shipped.rules)
    assert loads(f"crews 4\n{SHIFTS}{text}") == shipped
