"""What rotations, staffs, absence and pay resolve to."""

import itertools
import random
from fractions import Fraction

import pytest

from shiftlang.diagnostics import InputError
from shiftlang.judge.judge import judge
from shiftlang.language.load import load, loads
from shiftlang.language.resolve import staffing
from shiftlang.model.pay import Extra, HourlyPay, Overtime, ShiftPay, WeeklyPay
from shiftlang.model.rotation import FixedRows, Offsets, Staggered
from shiftlang.model.shift import Times

SHIFTS = "shift D 06:00-14:00\nshift N 22:00-06:00\n"


def two_staffs(outside="", a="", b=""):
    return loads(
        f"{SHIFTS}{outside}\nstaff a {{\ncrews 2\n{a}\n}}\nstaff b {{\ncrews auto\n{b}\n}}"
    )


def about(spec):
    return [(rule.name, "".join(sorted(rule.staffs))) for rule in spec.rules]


def test_crews_and_how_they_rotate():
    a, b = two_staffs("fixed rows of 2 weeks", a="cycle 8 days offsets 0 12").staffs
    assert (a.layout, b.layout) == (Offsets(8, (0, 4), None), FixedRows(14, None))
    assert (a.crews.fewest, b.crews.fewest) == (2, 0)
    alone = loads(SHIFTS + 'staff s "Seniors" { crews auto of 6 }').staff
    assert (alone.name, alone.label, alone.crews.fewest, alone.crews.size) == ("s", "Seniors", 1, 6)
    assert loads(SHIFTS + "crews auto\ncycle 4 days offsets 0 2 3").staff.people == 3


def test_a_declaration_inside_replaces_the_one_outside_and_a_rule_does_not():
    spec = two_staffs("works D\npattern any\nblock D 2", a="works N\nblock D 3", b="stagger 7 days")
    assert about(spec) == [
        ("works D", "b"),
        ("pattern any", ""),
        ("block D 2", ""),
        ("works N", "a"),
        ("block D 3", "a"),
    ]
    assert [staff.layout for staff in spec.staffs] == [Staggered(auto=True), Staggered()]


def test_demand_for_other_staffs_is_other_demand():
    spec = two_staffs(
        "demand work 2\ndemand work 1.. from A, b\ndemand work 0 from a on Sun", a="demand work 1"
    )
    assert [names for _, names in about(spec)] == ["", "ab", "a", "a"]
    assert [rule.bounds[6] is None for rule in spec.rules] == [False, False, False, True]


@pytest.mark.parametrize(
    ("uses", "staffs"),
    [
        ("staff a { crews 1\nUSE }\nstaff b { crews 1\nUSE\nUSE }", ["a", "b"]),
        ("USE\nstaff a { crews 1\nUSE }", [""]),
        ("staff a { crews 1\nUSE }\nUSE", [""]),
    ],
)
def test_a_file_counts_once_for_each_staff(uses, staffs):
    files = {
        "main": SHIFTS + uses.replace("USE", 'use "part"'),
        "part": "group g = N\nforbid g D\nuse ergonomics",
    }
    found = about(load("main", read=lambda path: files[path.name].encode()))
    for line in ("forbid g D", "avoid nights mornings"):
        assert [names for name, names in found if name == line] == staffs


def test_a_condition_looks_at_the_shifts_that_a_staff_works():
    line = "shifts 4 per week if nights"
    assert about(two_staffs(line, a="works D"))[0] == (line, "b")
    assert about(two_staffs(f"one of {{\n{line}\nblock D 2\n}}", a="works D"))[0][1] == "b"


def test_pay_is_replaced_kind_by_kind():
    outside = "pay 20 per hour\npay 37.5% extra 22:00-06:00 on Sun\npay 15 per shift for N"
    inside = "pay 23.47 per hour\npay 200 per week\npay 50% extra over 40h per week"
    a, b = two_staffs(outside, a=inside).staffs
    extra, nights = Extra(Fraction(3, 8), None, 22 * 60, 480, {6}), ShiftPay(15, None, {2})
    assert b.pay == (HourlyPay(20, None), extra, nights)
    own = HourlyPay(Fraction("23.47"), None), WeeklyPay(200, None), Overtime(0.5, None, 2400)
    assert a.pay == (extra, nights, *own)


def test_absence_adds_up_and_relief_is_for_the_staffs_that_have_some():
    spec = two_staffs("relief N\ndemand D 1", a="absence 6.5 weeks per year at 40h\nabsence 5%")
    a, b = spec.staffs
    assert (a.absent_share, a.absences[0].excused_minutes) == (Fraction("0.175"), 2400)
    assert (a.relieved, b.relieved, about(spec)[0]) == (True, False, ("relief N", "a"))


def test_groups_by_the_clock_hold_a_shift_on_the_days_that_fit():
    spec = loads(
        f"crews 1\nshift D 15:00-02:00 break 1h on Fri\n{SHIFTS}shift W 01:00-01:00\n"
        "group long = lasting over 8h\ngroup dark = covering 3h01 of 23:00-06:00\n"
        "group dawn = covering 2h of 00:00-02:00\nforbid D long dark dawn nights"
    )
    assert spec.times[4] == Times(900, 660, 60)
    assert spec.rules[0].pattern.days == ({1, 4}, {3, 4}, {2, 3}, {2, 3, 4}, {2, 3, 4})


def small_spec(rng):
    """At most six days in all the cycles, or one fixed row."""
    rotations = ["crews 1\nstagger 3 days", "crews 2\nstagger 1 day", "crews 0"]
    rotations += ["crews 2\ncycle 2 days offsets 0 0", "crews 2\ncycle 3 days offsets 0 1"]
    pair = rng.choices(rotations, k=2) if rng.random() < 0.9 else ["crews 1\nfixed rows", "crews 0"]
    lines = ["shift D", "group g = D", "demand any 0.."]
    for name, rotation in zip("ab", pair, strict=True):
        crews, _, layout = rotation.partition("\n")
        lines += [f"staff {name} {{", f"{crews} of {rng.randint(1, 3)}", layout, "}"]
    for day, staffs in rng.sample(list(itertools.product("Dg-", ["", "from a", "from b"])), 2):
        for days in rng.sample(["", "on Sat"], rng.randint(1, 2)):
            low = rng.randint(0, 3)
            lines.append(f"demand {day} {low}..{low + rng.choice([0, 1, 9])} {days} {staffs}")
    return "\n".join(lines)


def test_demand_is_refused_only_where_no_rota_meets_it(monkeypatch):
    refused = []
    for text in (small_spec(random.Random(seed)) for seed in range(50)):
        try:
            loads(text)
        except InputError as error:
            refused.append((text, error.diagnostics[0].message.split()[0]))
    assert {word for _, word in refused} == {"The", "Crews", "Staffing"}
    monkeypatch.setattr(staffing, "check_staffs", lambda *_: None)
    for text, _ in refused:
        spec = loads(text)
        days = sum(cycle.rotation.days for cycle in spec.cycles)
        for cells in itertools.product((0, 1), repeat=days):
            assert judge(spec, spec.rota(cells)).violations, text
