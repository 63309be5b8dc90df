"""The engines against each other and against brute force, and the promises of a search."""

import random
import threading
from dataclasses import replace
from itertools import combinations

import pytest

import shiftlang
from shiftlang import InputError, Status
from shiftlang.engine import tuning
from shiftlang.engine.asp import Solver
from shiftlang.engine.budget import Budget
from shiftlang.rota import search
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.program import program
from shiftlang.rota.stages.alternatives import days_apart
from tests.oracle import random_spec, seeds, small_spec, valid_rotas

PLANT = """
crews {crews}
shift D 06:00-14:00
shift A 14:00-22:00
shift N 22:00-06:00
demand D {each}
demand A {each}
demand N {each}
block work 4..7
block off 2..4
block D, A, N 4..7
rest at least 11h
"""


def plant(times=1, more=""):
    return shiftlang.loads(PLANT.format(crews=9 * times, each=2 * times) + more)


def outcome(result):
    return result.status, [level.cost for level in result.levels]


@pytest.fixture
def guide_first(monkeypatch):
    """Small specs would otherwise be settled by clingo before the guide is asked."""
    monkeypatch.setattr(tuning, "SMALL_GROUND_SIZE", -1)
    monkeypatch.setattr(tuning, "FEW_ROTAS", 0)


@pytest.mark.parametrize("seed", seeds(80))
def test_engines_agree_on_status_and_cost(seed, guide_first):
    spec = random_spec(seed, max_days=21 if seed % 2 else 16, max_shifts=3)
    plain = shiftlang.solve(spec, engine="clingo", explain=False, time_limit=600)
    guided = shiftlang.solve(spec, threads=1, explain=False, time_limit=600)
    assert plain.status in (Status.OPTIMAL, Status.INFEASIBLE)
    assert outcome(guided) == outcome(plain)
    assert all(level.bound == level.cost for level in guided.levels)


@pytest.mark.parametrize("seed", seeds(25))
def test_a_guide_that_leaves_rules_out_stays_exact(seed, guide_first, monkeypatch):
    monkeypatch.setattr(tuning, "GUIDE_ARCS", (10,))
    spec = random_spec(1000 + seed, max_days=14)
    plain = shiftlang.solve(spec, engine="clingo", explain=False, time_limit=600)
    assert outcome(shiftlang.solve(spec, explain=False, time_limit=600)) == outcome(plain)


@pytest.mark.parametrize("seed", seeds(25))
def test_the_nearest_best_rota_changes_the_fewest_cells(seed, guide_first):
    spec, rng = random_spec(2000 + seed, max_days=7), random.Random(seed)
    rotas = valid_rotas(spec)
    old = [rng.randrange(len(spec.shifts) + 1) for _ in range(spec.cycles[0].rotation.days)]
    result = shiftlang.solve(spec, earlier=spec.rota(old), explain=False, time_limit=600)
    if not rotas:
        assert result.status is Status.INFEASIBLE
        return
    best = min(
        (costs, sum(a != b for a, b in zip(cells, old, strict=True)))
        for cells, costs in rotas.items()
    )
    assert result.status is Status.OPTIMAL
    assert (tuple(level.cost for level in result.levels), len(result.changed)) == best


@pytest.mark.parametrize("seed", seeds(20))
def test_a_range_of_crews_gives_the_fewest(seed):
    spec = random_spec(3000 + seed, max_days=6)
    spec = spec.with_rules([rule for rule in spec.rules if not rule.span.text.count("fix")])
    most = max(2, 7 // spec.staff.row_days)
    crews = replace(spec.staff.crews, fewest=1, most=most, names=())
    ranged = spec.with_staffs([replace(spec.staff, crews=crews)])
    plain = (
        shiftlang.solve(
            spec.with_staffs([spec.staff.with_crews(n)]), engine="clingo", explain=False
        ).rota
        for n in range(1, most + 1)
    )
    expected = next((len(rota.rows) for rota in plain if rota), None)
    result = shiftlang.solve(ranged, explain=False, time_limit=600)
    assert result.status is (Status.OPTIMAL if expected else Status.INFEASIBLE)
    assert (len(result.rota.rows) if result.rota else None) == expected


def test_the_same_spec_gives_the_same_rota_on_any_number_of_threads():
    spec = plant(4, "maximize weekends off priority 2\nminimize weekend gap")
    results = [shiftlang.solve(spec, threads=threads, time_limit=600) for threads in (1, 2, 2)]
    assert {result.status for result in results} == {Status.OPTIMAL}
    assert len({result.rota for result in results}) == 1
    assert [objective.value for objective in results[0].objectives] == [12, 2]


def test_blocks_that_close_into_separate_loops_are_no_rota(guide_first):
    """Five on and two off never changes weekday, so one cycle cannot staff all seven days."""
    spec = shiftlang.loads("crews 14\nshift D\ndemand D 10\nblock work 5\nblock off 2")
    result = shiftlang.solve(spec, threads=1, explain=False, time_limit=600)
    assert (result.status, result.proved_by) == (Status.INFEASIBLE, search.GUIDE)


def test_stopping_keeps_the_best_rota_and_claims_no_proof():
    stop = threading.Event()
    result = shiftlang.solve(
        plant(3, "maximize weekends off"),
        engine="clingo",
        progress=lambda progress: progress.found and stop.set(),
        stop=stop,
        time_limit=600,
    )
    assert (result.status, result.interrupted, result.proved_by) == (Status.FEASIBLE, True, None)
    assert result.levels[0].bound < result.levels[0].cost


def test_no_time_is_unknown_not_impossible():
    stop = threading.Event()
    stop.set()
    for spec in (plant(), shiftlang.loads(PLANT.format(crews="auto", each=2))):
        assert shiftlang.solve(spec, stop=stop).status is Status.UNKNOWN


def test_ground_size_grows_linearly_with_the_crews():
    def rules(times):
        more = "rest at least 36h per week\nprefer count N at most 4 in any 10 days\n"
        budget = Budget.lasting(600)
        solver = Solver(program(lower(plant(times, more + "maximize weekends off"))), budget)
        solver.optimize(budget, conflicts=1)
        return solver._control.statistics["problem"]["lp"]["rules"]

    small, middle, large = rules(1), rules(2), rules(4)
    assert large - middle == pytest.approx(2 * (middle - small), rel=0.02)


MANY_SHIFTS = "".join(f"\nshift S{n} {n // 6:02}:{n % 6}0-23:00" for n in range(100))


@pytest.mark.parametrize(
    "text",
    [
        "count D at most 300 in any 700 days\ncrews 5000\nshift D",
        "minimize weekend gap\ncrews 1700\nshift D",
        "crews 5000\nstagger 366 days\nshift D",
        "hours 100h..4000h in any 17000h\ncrews 9" + MANY_SHIFTS,
        "rest at least 35h every 732 days\ncrews 900" + MANY_SHIFTS,
    ],
    ids=range(5),
)
def test_a_spec_too_large_to_ground_is_refused_with_the_limit(text):
    with pytest.raises(InputError, match=r":1:.*limit of [\d,]+ ground rules"):
        shiftlang.solve(shiftlang.loads(text))


def test_costs_that_would_wrap_in_clingo_are_refused():
    spec = shiftlang.loads("crews 2\nshift D\nminimize shifts weight 999999.0001")
    with pytest.raises(InputError, match=r":3:.*2,147,483,647"):
        shiftlang.solve(spec)


def test_a_sum_of_costs_past_32_bits_is_exact():
    text = "crews 400\nshift D\ndemand D 399..\nminimize shifts weight 999999"
    assert outcome(shiftlang.solve(shiftlang.loads(text))) == (Status.OPTIMAL, [399 * 7 * 999999])


def test_a_soft_fix_does_not_raise_the_number_of_crews():
    text = "crews auto\nshift D\ndemand D 2\nblock work 3..5\nprefer fix row 6 D D"
    result = shiftlang.solve(shiftlang.loads(text))
    assert (len(result.rota.rows), result.levels[0].cost) == (3, 2)


def changes(old, new):
    return sum(a != b for a, b in zip(old, new, strict=True))


@pytest.mark.parametrize("seed", seeds(5))
def test_the_nearest_rota_and_alternatives_with_staffs_and_layouts(seed, guide_first):
    spec, rng = small_spec(4000 + seed, max_days=7, varied=True), random.Random(seed)
    if not (rotas := valid_rotas(spec)):
        return
    old = [rng.randrange(len(spec.shifts) + 1) for _ in next(iter(rotas))]
    result = shiftlang.solve(spec, earlier=spec.rota(old), explain=False, time_limit=600)
    best = min((costs, changes(old, cells)) for cells, costs in rotas.items())
    assert result.status is Status.OPTIMAL
    assert (tuple(level.cost for level in result.levels), len(result.changed)) == best

    result = shiftlang.solve(spec, alternatives=3, explain=False, time_limit=600)
    listed = [spec.cells(rota) for rota in (result.rota, *result.alternatives)]
    assert rotas[listed[0]] == best[0] and all(cells in rotas for cells in listed)
    assert all(changes(*pair) >= days_apart(len(old)) for pair in combinations(listed, 2))
