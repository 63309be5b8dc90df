"""The stages against brute force on small specs, and against the plant's known figures."""

import itertools
import random
from pathlib import Path

import pytest

from shiftlang.api import solve
from shiftlang.engine.budget import Budget
from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.result import Status
from shiftlang.rota.stages import ranking, rotas
from shiftlang.rota.stages.alternatives import days_apart
from shiftlang.rota.stages.choices import Stage
from shiftlang.rota.stages.listing import list_choices
from shiftlang.rota.stages.runs import TooMany
from tests.oracle import level_costs, seeds, valid_rotas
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


def exact_case(rng):
    """A spec with exact demand, where the census applies, and each way to staff its columns."""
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
    ]
    text = "\n".join([*lines, *rng.sample(rules, rng.randint(0, 3))]) + "\n"
    spec, valid = loads(text), {}
    columns = (
        [k for k, n in enumerate([crews - sum(day), *day]) for _ in range(n)] for day in demand
    )
    for grid in itertools.product(*(set(itertools.permutations(column)) for column in columns)):
        cells = tuple(itertools.chain(*zip(*grid, strict=True)))
        verdict = judge(spec, spec.rota(cells))
        if not verdict.violations:
            valid[cells] = level_costs(verdict)
    return text, spec, valid


@pytest.fixture(params=seeds(12))
def case(request, monkeypatch):
    """Half of the cases take the ways of a large problem: neighbourhoods and regions first."""
    if request.param % 2:
        monkeypatch.setattr(ranking, "_SMALL_CYCLE", 0)
        monkeypatch.setattr(ranking, "_NEAR_STEPS", 2)
    rng = random.Random(request.param)
    if request.param % 3 == 0:
        return exact_case(rng)
    days, shifts = rng.choice([(8, 1), (7, 1), (6, 2), (5, 2)])
    text = random_rota_spec(rng, max_days=days, max_shifts=shifts)
    return text, loads(text), valid_rotas(loads(text))


def test_every_stage_agrees_with_brute_force(case):
    check_blocks("classes", class_of, *case)
    check_blocks("orders", order_of, *case)
    check_terms(*case)
    check_rotas(*case)
    check_alternatives(*case)


def check_blocks(stage, key, text, spec, valid):
    goals = spec.with_rules(loads(text + WEEKENDS).rules[-2:])
    best = {}
    for cells in filter(blocks, valid):
        figures = tuple(goal.value for goal in judge(goals, spec.rota(cells)).values)
        best[key(cells)] = max(best.get(key(cells), ()), figures)
    listing = listed(stage, text)
    figures = [(choice.weekends.off, choice.weekends.long) for choice in listing.choices]
    assert listing.complete and listing.ranked and listing.count == len(best)
    assert dict(zip((choice.lengths for choice in listing.choices), figures, strict=True)) == best
    assert figures == sorted(figures, reverse=True)
    assert listed(stage, text, counting=True).count == len(best)
    for choice in listing.choices:
        witness = next(cells for cells in valid if key(cells) == choice.lengths)
        assert not judge(loads(text + choice.lines[0]), spec.rota(witness)).violations


def check_terms(text, spec, valid):
    names = ["-", *(shift.name for shift in spec.shifts)]
    used = {c: {tuple(names[kind] for kind in block) for block in blocks(c)} for c in valid}
    listing = listed("terms", text)
    assert listing.complete
    assert sorted(choice.shifts for choice in listing.choices) == sorted(
        set().union(*used.values())
    )
    for choice in listing.choices:
        without = [cells for cells in valid if choice.shifts not in used[cells]]
        assert choice.needed == (not without) == (not choice.lines)
        if without:
            assert not judge(loads(text + choice.lines[0]), spec.rota(without[0])).violations


def check_rotas(text, spec, valid):
    best = {}
    for cells, costs in valid.items():
        cycle = min(turns(cells, spec.stagger))
        best[cycle] = min(best.get(cycle, costs), costs)
    counted = listed("rotas", text, counting=True)
    assert (counted.count, counted.complete) == (len(best), True)
    listing = listed("rotas", text, limit=30)
    found = [spec.cells(choice.rota) for choice in listing.choices]
    assert len({min(turns(cells, spec.stagger)) for cells in found}) == len(found)
    assert [valid[cells] for cells in found] == sorted(best.values())[:30]
    assert listing.complete <= (len(best) <= 30) and listing.complete >= (len(best) < 30)


def distance(cells, other):
    return min(sum(a != b for a, b in zip(cells, turn, strict=True)) for turn in turns(other))


def check_alternatives(text, spec, valid):
    result = solve(spec, alternatives=3, explain=False, time_limit=300)
    found = [spec.cells(rota) for rota in (result.rota, *result.alternatives) if rota]
    for number in range(3):
        earlier = found[:number]
        left = [c for c in valid if all(distance(c, other) >= 3 for other in earlier)]
        assert bool(left) == (number < len(found))
        if left:
            assert found[number] in left
            assert valid[found[number]] == min(valid[cells] for cells in left)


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
    by_census = listed("rotas", text, counting=True)

    def refuse(*_):
        raise TooMany

    monkeypatch.setattr(rotas, "Census", refuse)
    assert listed("rotas", text, counting=True) == by_census
    assert by_census.count > 0 and by_census.complete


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
def test_a_larger_list_repeats_and_has_no_twins(stage):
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
    assert all(
        distance(*pair) >= days_apart(126) == 14 for pair in itertools.combinations(found, 2)
    )


@pytest.mark.parametrize("stage", list(Stage))
def test_no_time_claims_nothing(stage):
    listing = list_choices(stage, loads(PLANT), Budget.lasting(0))
    assert (listing.count, listing.complete, listing.at_limit) == (0, False, False)
