"""What a change means where there are staffs, offsets, fixed rows, pay or demand by the clock."""

import itertools
import random
import re
from contextlib import suppress
from functools import cache

import pytest

from shiftlang.diagnostics import InputError
from shiftlang.diff.compare import compare_specs
from shiftlang.engine.budget import Budget
from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.model.spec import Rota
from tests.diff.test_diff_meaning import compared, costs, listed, renumbered
from tests.oracle import is_small, seeds, small_spec, valid_rotas
from tests.random_rules import RuleWriter

GRID = re.compile(r"\s*(crews|stagger|cycle|fixed|week starts|staff|group|one of|})")
SHIFTS = "shift D 07:00-19:00\nshift N 19:00-07:00\n"
ONE = SHIFTS + "crews 2\n"
WARD = f"""{SHIFTS}demand D 2..
demand N 1
staff seniors {{
  crews 3
  block work 2..4
}}
staff juniors {{
  crews 3
  fixed rows
}}
"""
SHOP = "shift E 08:00-14:00\nshift L 12:00-18:00\ncrews 3\ndemand 08:00-18:00 1\n"


def edited(text, rng):
    """One line dropped, doubled or given another number; the shifts and staffs in reverse order."""
    lines = text.splitlines()
    if rules := [at for at, line in enumerate(lines) if not GRID.match(line)]:
        weights = [0.2 if lines[at].strip().startswith(("demand", "shift ")) else 1 for at in rules]
        (at,) = rng.choices(rules, weights)
        other = renumbered(lines[at], rng)
        lines[at] = rng.choice(["", other, other, other, f"{lines[at]}\n{other}"])
    outside, *staffs = re.split(r"(?m)^(?=staff )", "\n".join(lines) + "\n")
    shifts = re.findall(r"(?m)^shift .*\n", outside)
    return "".join([*shifts[::-1], re.sub(r"(?m)^shift .*\n", "", outside), *staffs[::-1]])


def with_a_rule(text, base, rotas, rng):
    """The text with one more rule: of a few draws, the first that only some of the rotas meet."""
    staff = rng.choice([staff for staff in base.staffs if staff.people])
    rows = list(rng.choice(rotas).by_staff[base.staffs.index(staff)])
    names, timed = [shift.name for shift in base.shifts], base.shifts[0].times is not None
    writer = RuleWriter(rng, names, [], timed, True, [list(rows[0])], rows, None)
    place = f"staff {staff.name} {{\n" if staff.name else ""
    for _ in range(6):
        (rule,) = writer.draws(1)
        spec = loads(text.replace(place, f"{place}{rule}\n", 1))
        if len({bool(verdict(spec, by_name(base, rota)).violations) for rota in rotas}) > 1:
            break
    return spec


@cache
def all_rotas(spec):
    """One side of a pair is often the spec that both were made from."""
    return [spec.rota(cells) for cells in valid_rotas(spec)]


def random_pair(seed):
    """Edits alone seldom change what is allowed, so most sides also get a rule that does."""
    rng = random.Random(seed)
    while True:
        base = small_spec(rng.random(), varied=True, max_days=7)
        rotas = all_rotas(base)
        text, rotas = base.source.text, rng.sample(rotas, min(len(rotas), 8))
        if seed % 4 == 3:
            bound = f"{rng.choice(['shortage', 'excess'])} at most {rng.randint(10, 80)}h"
            text = f"{bound}\ndemand 06:00-20:00 1\n{text}"
        with suppress(InputError):
            pair = [
                with_a_rule(each, base, rotas, rng) if rotas and rng.random() < 0.7 else loads(each)
                for each in (text, edited(text, rng))
            ]
            alike = len(pair[0].shifts) == len(pair[1].shifts)
            if alike and len(rotas) > 1 and all(map(is_small, pair)):
                return rng.sample(pair, 2)


def by_name(spec, rota):
    return frozenset(zip((staff.name for staff in spec.staffs), rota.by_staff, strict=True))


def verdict(spec, named):
    return judge(spec, Rota.of_staffs([dict(named)[staff.name] for staff in spec.staffs]))


def assert_right(found, before, after):
    """`before` and `after` hold all the rotas that each spec allows."""
    relations = [["same", "looser"], ["tighter", "neither"]]
    assert found.relation == relations[bool(before - after)][bool(after - before)]
    for side, rotas in ((found.only_old, before - after), (found.only_new, after - before)):
        assert by_name(side.witness.spec, side.witness.rota) in rotas if rotas else not side.witness


@pytest.mark.parametrize("seed", seeds(8))
def test_the_verdict_is_that_of_brute_force(seed):
    old, new = random_pair(seed)
    before, after = ({by_name(s, rota) for rota in all_rotas(s)} for s in (old, new))
    found = compare_specs(old, new, Budget.lasting(60))
    assert_right(found, before, after)
    assert found.same_preferences is not None
    if found.same_preferences and not any(c.text.startswith("shift ") for c in found.changes):
        for rota in itertools.islice(before | after, 100):
            assert costs(verdict(old, rota)) == costs(verdict(new, rota))


@pytest.mark.parametrize("seed", seeds(4))
def test_open_crews_and_staggers_against_brute_force(seed, monkeypatch):
    monkeypatch.setattr("shiftlang.limits.AUTO_STAGGER_DAYS", 3)
    rng = random.Random(seed)
    rules = ["block work 2..3", "block off at most 2", "demand D 1..", "forbid D - D", "shifts 2"]
    rules += ["pattern work off", "fix row 1 D D", "count - at least 1", "same shift per block"]
    inside = (
        "staff a {{\ncrews 1\nstagger auto\n{}\n}}\nstaff b {{\ncrews 0..2\nstagger 1 day\n}}\n"
    )
    shared = rng.choice(rules[:5])
    old, new = (loads(f"shift D\n{shared}\n{inside.format(own)}") for own in rng.sample(rules, 2))
    rotas = [
        frozenset({("a", (row,)), ("b", tuple(zip(cells)))})
        for days, crews in itertools.product((1, 2, 3, 7), range(3))
        for row in itertools.product("D-", repeat=days)
        for cells in itertools.product("D-", repeat=crews)
    ]
    before, after = ({r for r in rotas if not verdict(s, r).violations} for s in (old, new))
    assert_right(compare_specs(old, new, Budget.lasting(60)), before, after)


@pytest.mark.parametrize(
    ("old", "new", "relation"),
    [
        ("rest at least 11h within 24h", "rest at least 12h within 24h", "same"),
        ("rest at least 12h within 24h", "rest at least 13h within 24h", "tighter"),
        ("rest at least 36h in any 7 days", "rest at least 36h in any 2 weeks", "looser"),
        ("forbid N", "one of {\nforbid N\nforbid D\n}", "looser"),
        ("one of {\nforbid N\nforbid D\n}", "same shift per block", "looser"),
        ("one of {\nforbid N\nforbid N N\n}", "block N at most 1", "same"),
        ("forbid N -", "group dark = covering 3h of 23:00-06:00\nforbid dark -", "same"),
        ("forbid N", "group long = lasting over 10h\nforbid long", "tighter"),
        ("stagger 7 days\npattern D off", "pattern work off\nstagger 7 days", "looser"),
        ("block work starts on Mon", "forbid - work on Mon..Sat", "same"),
        ("block N ends on Fri", "block N ends on Sat", "neither"),
        ("same shift per block", "forbid D N\nforbid N D", "same"),
        ("same shift per block", "same shift per week", "neither"),
        ("pattern D N off*2", "pattern D N off*2\nrest at least 11h", "same"),
        ("pattern D N off*2", "pattern D N off*2\nforbid D on Sun", "tighter"),
        ("pay 10 per hour\ncost at most 600", "pay 10 per hour\nshifts at most 5", "same"),
        ("absence 20%\nadjusted hours at most 45h on average", "absence 20%\nshifts ..6", "same"),
    ],
)
def test_each_kind_of_rule(old, new, relation, monkeypatch):
    monkeypatch.setattr("shiftlang.limits.AUTO_STAGGER_DAYS", 6)
    found = compared(ONE + old, ONE + new)
    assert (found.relation, found.meaning == "same") == (relation, relation == "same")


@pytest.mark.parametrize(
    ("rules", "old", "new", "relation"),
    [
        ("cost at most 600", "pay 10 per hour", "pay 12 per hour", "tighter"),
        ("pay 10 per hour\ncost at most 600", "", "pay 50% extra on Sun", "tighter"),
        ("", "pay 10 per shift", "pay 10 per shift for N", "same"),
        ("adjusted hours at most 48h on average", "absence 20%", "absence 1%", "looser"),
        ("relief N", "absence 20%", "absence 30%", "tighter"),
        ("absence 20%\nforbid D", "", "relief N", "same"),
        ("rest at least 12h", "", "shift D 07:00-20:00 on Sat", "tighter"),
        ("hours ..40h per week", "shift C 09:00-17:00", "shift C 09:00-17:00 paid 4h", "looser"),
        ("rest at least 20h", "shift C 09:00-17:00", "shift C 09:00-17:00 standby", "looser"),
        ("", "leave AL paid 7h", "leave AL paid 8h", "same"),
    ],
)
def test_a_changed_declaration_is_a_difference_and_may_change_a_rule(rules, old, new, relation):
    found = compared(f"{ONE}{rules}\n{old}", f"{ONE}{rules}\n{new}")
    assert (found.meaning, found.relation) == ("different", relation)
    assert listed(found) == [f"- {old}"] * bool(old) + [f"+ {new}"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", "cycle 2 weeks offsets 7 0"),
        ("", "week starts Mon"),
        ("cycle 10 days offsets 0 3", "cycle 10 days offsets 13 0"),
        ("shift C 09:00-17:00", "shift C 09:00-17:00 paid 8h"),
        ("shift D 08:00-19:00 on Sat, Sun", "shift D 8:00-19:00 on Sun\nshift D 8:00-19:00 on Sat"),
        ("absence 15%", 'absence "Leave" 10%\nabsence "Sick" 5%'),
        ("pay 5 per shift", "pay 5 per shift for N\npay 2 per shift for D\npay 3 per shift for D"),
        ('leave AL "Annual leave"', "leave al"),
    ],
)
def test_other_words_for_the_same_declaration(old, new):
    found = compared(ONE + old, ONE + new)
    assert (found.meaning, found.changes) == ("same", ())


@pytest.mark.parametrize(
    ("old", "new", "changes"),
    [
        (ONE, ONE + "week starts Sun", ["+ week starts Sun"]),
        (ONE, ONE + "fixed rows", ["- stagger 7 days", "+ fixed rows"]),
        (ONE, ONE + "pattern D -", ["- stagger 7 days", "+ stagger auto", "+ pattern D -"]),
        (WARD, WARD.replace("3\n  fixed", "4\n  fixed"), ["- crews 3", "+ crews 4"]),
        (
            WARD,
            WARD + "staff bank {\ncrews 1\n}",
            ["+ staff bank", "+ crews 1", "+ stagger 7 days"],
        ),
    ],
)
def test_other_grids_are_not_compared_rota_by_rota(old, new, changes):
    found = compared(old, new)
    assert (found.meaning, found.relation, listed(found)) == ("different", None, changes)


def test_a_rule_for_all_is_the_same_rule_in_each_staff():
    inside = WARD.replace("crews 3", "crews 3\nforbid N D\navoid D N").replace("seniors", "Seniors")
    found = compared(WARD + "forbid N D\navoid D N", inside)
    assert (found.meaning, found.changes) == ("same", ())


@pytest.mark.parametrize(
    ("old", "new", "relation", "staffs"),
    [
        ("fixed rows", "fixed rows\nworks D", "tighter", ("juniors",)),
        ("fixed rows", "fixed rows\nfix row 2 D", "tighter", ("juniors",)),
        ("demand N 1", "demand N 1\ndemand N 1 from seniors", "tighter", ("seniors",)),
        ("demand N 1", "demand N 1\ndemand N ..1 from seniors", "same", ("seniors",)),
        ("crews 3\n  fixed", "crews 3 of 2\n  fixed", "neither", ("juniors",)),
    ],
)
def test_a_change_names_its_staff(old, new, relation, staffs):
    found = compared(WARD, WARD.replace(old, new))
    assert (found.relation, {change.staffs for change in found.changes}) == (relation, {staffs})


def test_each_fixed_row_is_asked_where_a_fix_tells_them_apart():
    old = "crews 3\nshift D\nfixed rows\nfix row 1 -\nfix row 3 -\n"
    witness = compared(old, old + "forbid D on Mon").only_old.witness
    assert [row[0] for row in witness.rota.rows] == ["-", "D", "-"]


def test_wider_bounds_need_no_search_however_many_crews_are_open():
    old = WARD.replace("crews 3", "crews auto") + "rest at least 11h"
    assert compared(old, old + "\nblock work ..7\nrest at least 8h").relation == "tighter"
    found = compared(old, old + "\nrest at least 8h\ndemand D 1.. on Mon", seconds=0)
    assert found.only_old.settled and not found.only_old.witness


@pytest.mark.parametrize(
    ("new", "relation", "same_preferences"),
    [
        (SHOP + "shortage 0h", "tighter", False),
        (SHOP.replace("08:00-18:00 1", "08:00-12:00 1\ndemand 12:00-18:00 1"), "same", True),
        (SHOP + "demand 08:00-18:00 2 on Sat", "same", False),
    ],
)
def test_demand_by_the_clock(new, relation, same_preferences):
    found = compared(SHOP, new)
    assert (found.relation, found.same_preferences) == (relation, same_preferences)


def test_a_higher_curve_tightens_a_bound_on_shortage():
    old = SHOP + "shortage 0h\n"
    found = compared(old, old + "demand 12:00-14:00 2 on Sat")
    assert listed(found) == ["- demand 12:00-14:00 1 on Sat", "+ demand 12:00-14:00 2 on Sat"]
    assert found.relation == "same"  # Only E and L together cover the day, and they overlap then.
    assert compared(old, old + "demand 08:00-10:00 2 on Sat").relation == "tighter"


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("pay 10 per hour\nminimize cost", "pay 12 per hour\nminimize cost", False),
        ("pay 10 per hour\nminimize shifts", "pay 12 per hour\nminimize shifts", True),
        ("pay 1 per week\nminimize cost", "pay 1 per week\nminimize crews", True),
    ],
)
def test_costs_follow_the_pay(old, new, same):
    assert compared(ONE + old, ONE + new).same_preferences is same


def test_an_objective_that_chooses_the_crews_is_no_soft_rule():
    head = "crews 1..2\nshift D 08:00-16:00\npay 10 per hour\n"
    found = compared(head + "minimize cost", head + "prefer cost at most 0")
    assert found.same_preferences is False


def test_a_spec_without_crews_is_refused():
    with pytest.raises(InputError, match="no `crews` line"):
        compared(ONE, SHIFTS)
