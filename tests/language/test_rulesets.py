"""The shipped rule sets pass and fail the rotas that their sources do."""

import pytest

from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.language.rulesets import catalog
from shiftlang.model.spec import Rota

SHIFTS = "shift D 06:00-14:00\nshift A 14:00-22:00\nshift N 22:00-06:00\n"
TWELVE = "shift D 07:00-19:00\nshift N 19:00-07:00\n"
WHOLE_DAY = "shift W 08:00-08:00\n"
SIX_HOURS = "shift D 08:00-14:00\n"
TOO_LONG = {"eu": {"Art. 3"}, "uk": {"reg. 10(1)"}}
TOO_MANY_HOURS = {
    "eu": {"Art. 3", "Art. 6(b)", "Art. 16(b)"},
    "uk": {"reg. 10(1)", "reg. 4(1)", "reg. 4(3)"},
}


def verdict(name, cycle, shifts=SHIFTS, offsets=None):
    """Without `offsets`, each word of the cycle is the row of a crew."""
    rows, days = cycle.split(), cycle.replace(" ", "")
    crews = f"crews {len(rows)}\nstagger {len(rows[0])} days"
    if offsets:
        rows = [days[at : at + 7] for at in range(0, len(days), 7)]
        crews = f"crews auto\ncycle {len(days)} days offsets {offsets}"
    return judge(loads(f"{crews}\n{shifts}use {name}"), Rota(tuple(map(tuple, rows))))


def articles(name, cycle, shifts=SHIFTS, offsets=None):
    lines = (each.span.line_text for each in verdict(name, cycle, shifts, offsets).violations)
    return {line.partition("# ")[2].partition(":")[0] for line in lines}


# In Germany a shift of 12 hours is too long (§ 3), and some have too few free Sundays (§ 11(1)).
@pytest.mark.parametrize(
    ("cycle", "offsets", "shifts", "germany", "residents"),
    [
        ("DDAAANN --DDDAA NN---DD AANNN--", "0 7 14 21", SHIFTS, {"§ 11(1)"}, {"Weekends"}),
        ("DDAANN--", "0 2 4 6", SHIFTS, {"§ 11(1)"}, {"Weekends"}),
        ("DDAANN----", "0 2 4 6 8", SHIFTS, set(), {"Weekends"}),
        ("DDDDDD-- AAAAAA-- NNNNNN--", "0 6 12 18", SHIFTS, {"§ 11(1)"}, {"Weekends", "Nights"}),
        ("DDDDDDD-- AAAAAAA-- NNNNNNN---", "0 7 14 21", SHIFTS, {"§ 11(1)"},
         {"Weekends", "Nights"}),
        ("NNNN--- DDD-NNN ---DDDD -------", "0 7 14 21", TWELVE, {"§ 3"}, set()),
        ("DDDD----NNNN----", "0 4 8 12", TWELVE, {"§ 3"}, {"Weekends"}),
        ("DDNN----", "0 2 4 6", TWELVE, {"§ 3"}, {"Weekends"}),
        ("DD--DDD --DD--- NN--NNN --NN---", "0 7 14 21", TWELVE, {"§ 3"}, set()),
        ("DD--DDD --DD---", "0 7", TWELVE, {"§ 3"}, set()),
        ("NN--NNN --NN---", "0 7", TWELVE, {"§ 3"}, set()),
        ("DD--DDD--DD---" * 2 + "NN--NNN--NN---" * 2, "0 7 28 35", TWELVE, {"§ 3"}, set()),
    ],
)  # fmt: skip
def test_the_well_known_rotations(cycle, offsets, shifts, germany, residents):
    broken = [articles(name, cycle, shifts, offsets) for name in ("eu", "uk", "germany")]
    assert broken == [set(), set(), germany]
    assert articles("nhs_residents", cycle, shifts, offsets) == residents


@pytest.mark.parametrize(
    ("cycle", "offsets", "broken"),
    [
        ("W--", "0 1 2", TOO_MANY_HOURS),
        ("W---", "0 1 2 3", TOO_LONG),
        ("WW----", "0 2 4", TOO_MANY_HOURS),
        ("W-W-W----", "0 3 6", TOO_MANY_HOURS),
    ],
)
def test_the_rotations_of_whole_days(cycle, offsets, broken):
    assert {name: articles(name, cycle, WHOLE_DAY, offsets) for name in broken} == broken
    assert "§ 3" in articles("germany", cycle, WHOLE_DAY, offsets)
    assert "Longest shift" in articles("nhs_residents", cycle, WHOLE_DAY, offsets)


@pytest.mark.parametrize(
    ("cycle", "shifts", "eu", "uk"),
    [
        ("DDDDDD- --AAAA-", SHIFTS, set(), set()),
        ("DDDDDD-", SHIFTS, set(), set()),
        ("NNNNNN-", SHIFTS, set(), set()),
        ("DD-DDDD DDDD-DD", SHIFTS, set(), set()),
        ("DDDDDDD DDDD---", SHIFTS, set(), set()),
        ("DDDDDDD -DD-DDD", SIX_HOURS, {"Art. 5"}, set()),
        ("DDDDDDD DDDDDD-", SIX_HOURS, {"Art. 5"}, {"reg. 11"}),
        ("DDDDDDD DDD-DDD", SIX_HOURS, {"Art. 5"}, {"reg. 11"}),
        ("AAADD--", SHIFTS, *TOO_LONG.values()),
        ("D-D-D--", "shift D 06:00-22:00\n", *TOO_LONG.values()),
        ("D-D-D--", "shift D 06:00-19:00\n", set(), set()),
        ("DDDDDDD", SHIFTS, {"Art. 5", "Art. 6(b)", "Art. 16(b)"},
         {"reg. 11", "reg. 4(1)", "reg. 4(3)"}),
    ],
)  # fmt: skip
def test_daily_and_weekly_rest(cycle, shifts, eu, uk):
    assert (articles("eu", cycle, shifts), articles("uk", cycle, shifts)) == (eu, uk)


@pytest.mark.parametrize(
    ("cycle", "shifts", "broken"),
    [
        ("AD-----", "shift A 13:30-22:00 break 30min\nshift D 09:00-17:30 break 30min\n", {"§ 3"}),
        ("DDDDDDD " * 4 + "------- " * 4, SIX_HOURS, {"§ 11(4)"}),
        ("DDDDDDD DDDDDDD DDDDD-- DDD----", SIX_HOURS, set()),
        ("DDDDDDD DDDDDD-", SIX_HOURS, {"§ 11(3)"}),
        # Six free Sundays in 20 weeks are 15.7 a year, but 52 weeks may hold only 12.
        ("DDDDD-- " * 6 + "DD--DDD " * 14, SIX_HOURS, {"§ 11(1)"}),
    ],
)
def test_german_rest(cycle, shifts, broken):
    assert articles("germany", cycle, shifts) == broken


@pytest.mark.parametrize(
    ("cycle", "broken"),
    [
        ("LLLL--- NNNN--- SSSSS--", set()),
        ("LLLLL-- -------", {"Long shifts"}),
        ("LLLL-S- -------", {"Long shifts"}),
        ("NN-S--- -------", {"Nights"}),
        ("SSSSSSS S------", {"Shifts"}),
        ("SSSSSSS -S-----", {"Shifts"}),
        ("LLLSLLL -------", {"Longest week"}),
        ("----N--", {"Weekends"}),
    ],
)
def test_resident_doctors(cycle, broken):
    # The spec's own `long` must not stand in for the rule set's.
    shifts = "shift S 09:00-17:00\nshift L 08:00-20:30\nshift N 20:00-08:30\ngroup long = S\n"
    assert articles("nhs_residents", cycle, shifts) == broken


@pytest.mark.parametrize(("hours", "broken"), [("375h", set()), ("377h", {"Mean week"})])
def test_the_doctors_mean_week_counts_cover_for_leave(hours, broken):
    # 39 shifts of 9h30, and one that brings eight weeks to so many hours.
    rest = int(hours[:-1]) - 39 * 9.5
    shifts = f"shift D 08:00-17:30\nshift X 08:00-17:30 paid {rest}h\n"
    shifts += "absence 6.5 weeks per year at 40h\n"
    assert articles("nhs_residents", "DDDDD-- " * 7 + "DDDDX--", shifts) == broken


def test_the_german_four_week_mean_binds_only_where_there_are_nights():
    cycle = "DDDDDDD DDDDDD- DDDDDDD DDDDDD- DDD---- DDD----"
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
