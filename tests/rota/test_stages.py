"""The stages against brute force on small specs, and against the plant's known figures."""

import itertools
import operator
import random
from dataclasses import replace
from pathlib import Path

import pytest

from shiftlang.api import solve
from shiftlang.diagnostics import InputError
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.result import Status
from shiftlang.model.rotation import FixedRows
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.stages import census
from shiftlang.rota.stages.alternatives import days_apart
from shiftlang.rota.stages.amend import SpecFile
from shiftlang.rota.stages.census import Census
from shiftlang.rota.stages.choices import Stage
from shiftlang.rota.stages.listing import list_choices
from tests.oracle import level_costs, seeds, small_spec, valid_rotas
from tests.random_specs import random_rota_spec

PLANT = (Path(__file__).parents[2] / "examples" / "plant.shift").read_text("utf-8")
CHOSEN = PLANT + "blocks 7 7 7 7 5 5 4\n"
SHOP = """\
crews {}
shift D
shift N
demand D {}
demand N {}
demand D {} on Sat, Sun
block work 3..6
block off 2..4
block D, N 2..5
forbid N D
"""
LARGE = SHOP.format(18, 7, 4, 5)
WEEKENDS = "maximize weekends off priority 2\nmaximize long weekends\n"
WARD = """\
shift D
demand D 2
maximize weekends off
staff seniors {
  crews 2
  block work 2..5
  block off 2..3
}
staff helpers {
  crews 2
  fixed rows
  shifts 2..3 per week
  block work 2..3
}
"""
LAYOUTS = {
    "staffs": WARD,
    "fixed rows": "crews 3\nfixed rows\nshift D\ndemand D 2\nblock off 2..\n",
    "a pinned row": "crews 3\nfixed rows\nshift D\ndemand D 1\nblock work 2..\nfix row 2 D\n",
    "offsets": "crews 4\ncycle 10 days offsets 0 1 5 6\nshift D\ndemand D 1..3\nblock work 2..3\n",
    "pairs from Sunday": "week starts Sun\ncrews 2 of 2\nshift D\ndemand D 2\ndemand D 0 on Sat\n",
    "weekday times": (
        "crews 2\nshift D 08:00-22:00\nshift D 06:00-12:00 on Sat\ndemand D 1\nrest at least 9h\n"
    ),
}


def listed(stage, text, **options):
    budget = Budget.lasting(300)
    return list_choices(Stage(stage), loads(text), budget, **options)


def digits(choices):
    return sorted("".join(map(str, choice.lengths)) for choice in choices)


def turns(cells, step=1):
    return [cells[at:] + cells[:at] for at in range(0, len(cells), step)]


def blocks(cells):
    from_a_day_off = next((turn for turn in turns(cells) if turn[0] == 0), ())
    return [tuple(run) for works, run in itertools.groupby(from_a_day_off, bool) if works]


def class_of(cells):
    return tuple(sorted(map(len, blocks(cells)), reverse=True))


def order_of(cells):
    return max(turns(tuple(map(len, blocks(cells)))), default=())


def exact_text(rng):
    """A spec with exact demand, where the census applies."""
    shapes = [(2, 7, "D"), (3, 3, "DN"), (4, 2, "DN"), (5, 2, "D"), (3, 4, "D"), (6, 1, "DN")]
    crews, stagger, shifts = rng.choice(shapes)
    lines = [f"crews {crews}", f"stagger {stagger} days", *(f"shift {name}" for name in shifts)]
    if stagger == 7:
        demand = [[rng.choice([0, 1, 1, 1, 1, 2])] for _ in WEEKDAYS]
        lines += [f"demand D {n} on {day}" for [n], day in zip(demand, WEEKDAYS, strict=True)]
    else:
        demand = [[rng.randint(1, (crews - 1) // len(shifts)) for _ in shifts]] * stagger
        lines += [f"demand {name} {n}" for name, n in zip(shifts, demand[0], strict=True)]
    rules = [
        "block work 2..",
        "block work at most 4",
        "block off at most 3",
        f"forbid {shifts[-1]} - D",
        f"count {shifts[-1]} - at most 2",
        "count work at most 4 in any 5 days",
        "count - - at least 1",
        "fix row 2 D",
        "prefer fix row 1 -",
        "minimize count D D",
        "order 2 1",
        "week starts Wed",
    ]
    return "\n".join([*lines, *rng.sample(rules, rng.randint(0, 3))]) + "\n"


@pytest.fixture
def some_as_if_large(seed, monkeypatch):
    """Half of the cases take the ways of a large problem: neighbourhoods and regions first."""
    if seed % 2:
        monkeypatch.setattr(tuning, "SMALL_ROTA_DAYS", 0)
        monkeypatch.setattr(tuning, "NEXT_CHOICE_STEPS", 2)


@pytest.mark.usefixtures("some_as_if_large")
@pytest.mark.parametrize("seed", seeds(6))
def test_one_cycle_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    check_every_stage(random_rota_spec(rng, max_days=6) if seed % 3 == 2 else exact_text(rng))


@pytest.mark.usefixtures("some_as_if_large")
@pytest.mark.parametrize("seed", seeds(2))
def test_staffs_and_layouts_agree_with_brute_force(seed):
    specs = (small_spec(1000 * seed + n, varied=True) for n in itertools.count())
    check_every_stage(next(spec for spec in specs if len(valid_rotas(spec)) > 1).source.text)


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_agrees_with_brute_force(name):
    check_every_stage(LAYOUTS[name])


def check_every_stage(text):
    spec = loads(text)
    valid = valid_rotas(spec)
    for staff in (staff for staff in spec.staffs if staff.people):
        if len(staff.rotations) == 1:
            check_blocks("classes", class_of, spec, staff, valid)
            check_blocks("orders", order_of, spec, staff, valid)
        check_terms(spec, staff, valid)
        check_rotas(spec, staff.name, valid)
    if len(spec.staffs) > 1:
        check_rotas(spec, None, valid)
    check_alternatives(spec, valid)


def cycles(spec, staff, cells):
    return [cells[cycle.cells] for cycle in spec.cycles if cycle.staff == staff]


def amended(spec, *choices):
    return SpecFile(Path("spec.shift"), spec.source.text.encode(), None).spec(choices)


def allows(spec, cells):
    return not judge(spec, spec.rota(cells)).violations


def check_blocks(stage, key, spec, staff, valid):
    weekends = loads(f"crews 1\nshift D\n{WEEKENDS}").rules
    scope = frozenset(filter(None, [staff.name]))
    goals = spec.with_rules(replace(goal, staffs=scope) for goal in weekends)
    keys = {cells: key(*cycles(spec, staff, cells)) for cells in valid}
    best = {}
    for cells in filter(keys.get, valid):
        figures = tuple(goal.value for goal in judge(goals, spec.rota(cells)).values)
        best[keys[cells]] = max(best.get(keys[cells], ()), figures)
    listing = listed(stage, spec.source.text, staff=staff.name, dead_ends=True)
    live = [choice for choice in listing.choices if not choice.dead_end]
    figures = [(choice.weekends.off, choice.weekends.long) for choice in live]
    assert listing.complete and listing.ranked and len(live) == len(best)
    assert dict(zip((choice.lengths for choice in live), figures, strict=True)) == best
    assert figures == sorted(figures, reverse=True)
    assert listed(stage, spec.source.text, staff=staff.name, counting=True).count == len(best)
    for choice in live[:3]:
        witness = next(cells for cells in valid if keys[cells] == choice.lengths)
        assert allows(amended(spec, choice), witness)


def check_terms(spec, staff, valid):
    names = ["-", *(shift.name for shift in spec.shifts)]
    used = {
        cells: {tuple(names[k] for k in b) for c in cycles(spec, staff, cells) for b in blocks(c)}
        for cells in valid
    }
    listing = listed("terms", spec.source.text, staff=staff.name)
    assert listing.complete
    assert sorted(each.shifts for each in listing.choices) == sorted(set().union(*used.values()))
    for choice in listing.choices:
        without = [cells for cells in valid if choice.shifts not in used[cells]]
        assert choice.needed == (not without) == (not choice.lines)
        assert not without or allows(amended(spec, choice), without[0])


def check_rotas(spec, name, valid):
    def lives(cells):
        """What the crews of each staff work from the start, whoever is who."""
        return tuple(
            sorted(
                (cycle.staff.name, turns(cells[cycle.cells])[offset])
                for cycle in spec.cycles
                if name in (None, cycle.staff.name)
                for offset in cycle.rotation.offsets
            )
        )

    best = {}
    for cells, costs in valid.items():
        best[lives(cells)] = min(best.get(lives(cells), costs), costs)
    counted = listed("rotas", spec.source.text, staff=name, counting=True)
    assert (counted.count, counted.complete) == (len(best), True)
    listing = listed("rotas", spec.source.text, staff=name, limit=12)
    found = [spec.cells(choice.rota) for choice in listing.choices]
    assert len(set(map(lives, found))) == len(found)
    assert [valid[cells] for cells in found] == sorted(best.values())[:12]
    assert listing.complete <= (len(best) <= 12) and listing.complete >= (len(best) < 12)


def distance(spec, cells, other):
    def between(staff):
        step = 7 if isinstance(staff.layout, FixedRows) else 1
        return min(
            sum(
                min(sum(map(operator.ne, one, turn)) for turn in turns(two, step))
                for one, two in zip(cycles(spec, staff, cells), order, strict=True)
            )
            for order in itertools.permutations(cycles(spec, staff, other))
        )

    return sum(map(between, spec.staffs))


def check_alternatives(spec, valid):
    result = solve(spec, alternatives=3, explain=False, time_limit=300)
    found = [spec.cells(rota) for rota in (result.rota, *result.alternatives) if rota]
    left = list(valid)
    for cells in found:
        assert cells in left and valid[cells] == min(map(valid.get, left))
        left = [other for other in left if distance(spec, cells, other) >= days_apart(len(cells))]
    assert len(found) == 3 or not left


def test_several_staffs_need_one_to_be_named():
    with pytest.raises(InputError, match="has seniors, helpers"):
        listed("classes", WARD)
    with pytest.raises(InputError, match="no staff `cooks`"):
        listed("rotas", WARD, staff="cooks")
    with pytest.raises(InputError, match="no staff `cooks`"):
        listed("terms", PLANT, staff="cooks")
    assert listed("terms", WARD, staff="HELPERS", limit=1).choices[0].staff == "helpers"


@pytest.mark.parametrize(
    ("stage", "layout", "words"),
    [
        ("classes", "fixed rows", "blocks of its own"),
        ("orders", "fixed rows", "blocks of its own"),
        ("series", "fixed rows", "sets the stagger"),
        ("series", "offsets", "sets the stagger"),
    ],
)
def test_a_stage_that_does_not_fit_the_layout_says_so(stage, layout, words):
    listing = listed(stage, LAYOUTS[layout])
    assert listing.count == 0 and words in listing.notes[0]


def test_open_crews_and_stagger_are_settled_first():
    listing = listed("classes", "crews auto\nshift D\ndemand D 1\npattern work*4 off*4\n")
    assert digits(listing.choices) == ["4"] and listing.crews == 2
    assert listing.notes == ("This is for 2 crews, with a stagger of 4 days: no fewer will do.",)


def test_a_staff_that_is_left_empty_has_no_choices():
    text = "shift D\ndemand D 1\nstaff a {\ncrews 1\n}\nstaff b {\ncrews auto\n}\n"
    assert "no crews of b" in listed("terms", text, staff="b").notes[-1]
    assert listed("rotas", text, counting=True).count == 1


def test_a_series_goes_into_the_block_of_its_staff():
    lines = [
        "shift D",
        "stagger 7 days",
        "staff pairs {",
        "\tcrews auto of 2",
        "\tdemand D 4",
        "\tblock work 2..4",
        "} # pairs",
        "staff other {",
        "  crews 1",
        "  stagger 7 days",
        "}",
    ]
    data = "\r\n".join(lines).encode()
    file = SpecFile(Path("spec.shift"), data, None)
    listing = listed("series", data.decode(), staff="pairs", limit=3)
    choice = next(choice for choice in listing.choices if choice.lengths == (4,))
    added = ["\tcrews 3 of 2", "\tstagger 14 days", "\torder 4"]
    expected = [*lines[:3], "\t# crews auto of 2", *lines[4:6], *added, *lines[6:]]
    assert file.with_choices([choice]).decode().split("\r\n") == expected
    assert solve(file.spec([choice])).rota


def test_plant_classes():
    listing = listed("classes", PLANT, dead_ends=True)
    live = [choice for choice in listing.choices if not choice.dead_end]
    assert (listing.count, listing.complete) == (23, True)
    assert digits(live) == ["77555544", "77655444", "77664444", "7777554", "7777644", "777777"]
    assert {"765444444", "774444444", "77754444"} < set(digits(listing.choices))
    assert all(bool(choice.lines) != choice.dead_end for choice in listing.choices)


def test_plant_orders():
    listing = listed("orders", CHOSEN)
    assert listing.complete
    assert digits(listing.choices) == ["7747575", "7757475", "7757574", "7774755", "7775574"]
    for choice in listing.choices:
        assert (choice.weekends.off, choice.weekends.long, choice.proven) == (3, 3, True)
        assert sorted(choice.weekends.strip) == sorted("LLL------")


@pytest.mark.parametrize(
    ("text", "count"), [(CHOSEN, 16_128), (PLANT, 61_992)], ids=["class", "all"]
)
def test_plant_rotas(text, count):
    listing = listed("rotas", text, counting=True)
    assert (listing.count, listing.complete) == (count, True)


def test_clingo_counts_what_the_census_counts(monkeypatch):
    text = SHOP.format(5, 2, 1, 1)
    by_census = Census(lower(loads(text)), Budget.lasting(300)).count()
    monkeypatch.setattr(tuning, "CENSUS_STEPS", 0)
    monkeypatch.setattr(census, "_STEPS_PER_LOOK_AT_CLOCK", 1)
    listing = listed("rotas", text, counting=True)
    assert listing.complete and listing.count == by_census > 0


def test_plant_series():
    listing = listed("series", PLANT, dead_ends=True)
    found = {(choice.weeks, choice.lengths): choice for choice in listing.choices}
    assert listing.complete
    assert [key for key in found if key[0] < 27] == [
        (9, (6,)),
        (18, (4, 4, 4)),
        (18, (6, 6)),
        (18, (7, 5)),
    ]
    assert (27, (5, 5, 4, 4)) in found
    assert found[18, (4, 4, 4)].lines == ("stagger 14 days", "order 4 4 4")
    assert found[9, (6,)].dead_end and not found[9, (6,)].lines


@pytest.mark.parametrize("rules", ["", "block work 2..", "block off at most 2", "fix row 1 D D -"])
def test_series_agree_with_brute_force(rules):
    text = f"crews 3\nshift D\ndemand D 2\n{rules}\n"
    expected = set()
    for weeks in (1, 2, 3):
        spec = loads(text)
        spec = spec.with_staffs([spec.staff.with_stagger(7 * weeks)])
        for period in itertools.product((0, 1), repeat=3 * weeks):
            if not judge(spec, spec.rota(period * 7)).violations:
                expected.add((7 * weeks, order_of(period)))
    listing = listed("series", text)
    assert listing.complete and listing.count == len(expected) > 0
    assert {(choice.stagger, choice.lengths) for choice in listing.choices} == expected


def test_series_need_a_constant_head_count():
    listing = listed("series", "crews 3\nshift D\ndemand D 2\ndemand D 1 on Sun\n")
    assert (listing.count, listing.complete) == (0, True)
    assert "same number of crews" in listing.notes[0]


@pytest.mark.parametrize("stage", ["classes", "orders", "terms", "rotas"])
def test_a_larger_list_repeats_and_has_no_choice_twice(stage):
    listing = listed(stage, LARGE, limit=4)
    assert listing.at_limit and not listing.complete
    assert len({choice.lines or choice.rota for choice in listing.choices}) == 4
    assert listed(stage, LARGE, limit=2).choices == listing.choices[:2]


def test_alternatives_of_a_larger_rota_are_as_good_and_far_apart():
    spec = loads(LARGE + WEEKENDS)
    result = solve(spec, alternatives=3, time_limit=300)
    found = [spec.cells(rota) for rota in (result.rota, *result.alternatives)]
    assert result.status is Status.OPTIMAL and len(found) == 3
    assert len({level_costs(judge(spec, spec.rota(cells))) for cells in found}) == 1
    pairs = itertools.combinations(found, 2)
    assert all(distance(spec, *pair) >= days_apart(126) == 14 for pair in pairs)


@pytest.mark.parametrize("stage", list(Stage))
def test_no_time_claims_nothing(stage):
    listing = list_choices(stage, loads(PLANT), Budget.lasting(0))
    assert (listing.count, listing.complete, listing.at_limit) == (0, False, False)
