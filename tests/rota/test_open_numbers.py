"""Open numbers of crews and open staggers, against plain clingo on each fixed number in turn."""

import itertools
import random
import re
from dataclasses import replace
from fractions import Fraction

import pytest

import shiftlang
from shiftlang import InputError, Status, limits
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.model.rotation import Offsets
from shiftlang.rota.ranks import Ranking
from shiftlang.rota.size_bounds import SizeBounds
from tests.oracle import seeds
from tests.random_specs import random_rota_spec


def solved(spec, **options):
    spec = shiftlang.loads(spec) if isinstance(spec, str) else spec
    return shiftlang.solve(spec, explain=False, time_limit=600, **options)


def counts_of(result):
    return [staff.crews.most for staff in result.rota_spec.staffs]


def rank_of(result, ranking):
    people = sum(staff.people for staff in result.rota_spec.staffs)
    return ranking.rank(people, [level.cost for level in result.levels])


def open_spec(seed, max_days):
    """A random spec in which numbers of crews became ranges round them, and some staggers open."""
    rng = random.Random(seed)
    while True:
        staffs = rng.choice([0, 0, 2, 2])
        text = random_rota_spec(rng, max_days=max_days, varied=True, staffs=staffs)

        def around(found, least=int(not staffs)):
            count = int(found[1])
            return f"crews {max(count - rng.choice([0, 1, 3]), least)}..{count + rng.randint(0, 1)}"

        text = re.sub(r"crews (\d+)", around, text)
        text = re.sub(r"stagger .*", lambda m: "stagger auto" if rng.random() < 0.3 else m[0], text)
        if rng.random() < 0.4:
            what = rng.choice(["crews", "cost"] if "per hour" in text else ["crews"])
            text += f"minimize {what} priority {rng.randint(1, 3)}\n"
        try:
            spec = shiftlang.loads(text)
        except InputError:
            continue
        if not spec.settled:
            return spec


def best_for_each_number(spec):
    """The first stagger that has a rota is the one, so all are tried in the stated order."""
    ranges = (range(staff.crews.fewest, staff.crews.most + 1) for staff in spec.staffs)
    rows = [7, *range(1, limits.AUTO_STAGGER_DAYS + 1)]
    for counts in itertools.product(*ranges):
        staffs = [staff.with_crews(n) for staff, n in zip(spec.staffs, counts, strict=True)]
        choices = (map(s.with_stagger, rows) if s.stagger_is_open else [s] for s in staffs)
        shapes = map(spec.with_staffs, itertools.product(*choices))
        results = (solved(shape, engine="clingo") for shape in shapes)
        if result := next((result for result in results if result.rota), None):
            yield counts, result


@pytest.mark.parametrize("seed", seeds(10))
def test_the_numbers_are_the_best_and_no_bound_rules_out_a_rota(seed, monkeypatch):
    monkeypatch.setattr(limits, "AUTO_STAGGER_DAYS", 3)
    monkeypatch.setattr(tuning, "SIZING_FAILURES", (seed % 2, 3))
    spec = open_spec(seed, max_days=7)
    ranking, each = Ranking(spec), dict(best_for_each_number(spec))
    result = solved(spec)
    assert result.status is (Status.OPTIMAL if each else Status.INFEASIBLE), spec.source.text
    if not each:
        return
    ranks = {counts: rank_of(found, ranking) for counts, found in each.items()}
    assert rank_of(result, ranking) == min(ranks.values()), spec.source.text
    assert result.rota_spec.staffs == each[tuple(counts_of(result))].rota_spec.staffs
    assert all(level.bound == level.cost for level in result.levels)
    bounds = SizeBounds(spec, Budget.lasting(600), False, (), seed // 2 % 2)
    for counts, rank in ranks.items():
        least = bounds.least_in(tuple((n, n) for n in counts))
        assert least and least.rank <= rank, spec.source.text


@pytest.mark.parametrize("seed", seeds(9))
def test_no_bound_rules_out_a_rota_of_longer_cycles(seed):
    """Where there is pay, it also gets a hard bound that only just holds."""
    rng = random.Random(seed)
    text = random_rota_spec(rng, max_days=15, max_shifts=2, varied=True)
    text += "minimize cost priority 9\n" * ("per hour" in text)
    if not (result := solved(text)).rota:
        return
    if "per hour" in text:
        text += f"cost at most {int(result.levels[0].cost) + 1}\n"
    spec = shiftlang.loads(text + "minimize crews priority 1\n")
    result = solved(spec)

    def opened(staff):
        crews = replace(staff.crews, fewest=min(staff.crews.fewest, rng.randrange(2)), most=30)
        wide = not isinstance(staff.layout, Offsets) and rng.random() < 0.8
        return replace(staff, crews=crews) if wide else staff

    spec = spec.with_staffs(map(opened, spec.staffs))
    bounds = SizeBounds(spec, Budget.lasting(600), False, (), seed % 2)
    least = bounds.least_in(tuple((n, n) for n in counts_of(result)))
    assert least and least.rank <= rank_of(result, Ranking(spec)), text


def test_an_empty_staff_meets_a_minimum_on_its_cycle():
    text = "shift D\ndemand D 1\nstaff a {\ncrews auto\n}\n"
    assert counts_of(solved(text + "staff b {\ncrews auto\nweekends off at least 2\n}")) == [1, 0]


def test_a_mean_week_may_cost_part_of_a_shift():
    text = "crews 1..2\nstagger 4 days\nshift D 08:00-16:00\npay 10 per hour\n"
    assert counts_of(solved(text + "pattern D off*3\ncost at most 150")) == [1]


def test_a_shift_may_be_paid_for_more_than_a_day():
    text = "crews 1..3\nstagger auto\nshift D 08:00-16:00 paid 160h\nfix row 1 D*56\n"
    assert counts_of(solved(text + "maximize hours\nminimize crews")) == [3]


def test_a_wish_rules_out_no_stagger():
    result = solved("crews 2\nshift D\ndemand D 1\npattern D off\nprefer fix row 1 D - D - D - D -")
    assert (result.rota_spec.staff.row_days, result.levels[0].cost) == (7, 1)


@pytest.mark.parametrize(
    "rules",
    [
        "use eu\nblock work at least 28",
        "use uk\nblock work at least 28",
        "use uk\npattern D*27 off",
        "block work 4..6\ncount work at most 3 in any 14 days",
        "block work 5\nblock off 2",
        "block work 2\ndemand D 1 on Mon..Sun",
        "block work 3..\nfix row 1 - D -",
        "fixed rows\nblock work 4\nblock off 4..",
    ],
)
def test_where_no_number_can_work_few_are_tried(rules):
    stages = set()
    text = f"crews auto\nshift D 08:00-14:00\ndemand D 1..\n{rules}"
    result = solved(text, progress=lambda progress: stages.add(progress.stage))
    assert result.status is Status.INFEASIBLE
    assert sum(stage.startswith("trying") for stage in stages) <= 3


@pytest.mark.parametrize("crews", ["200", "auto"])
def test_the_pay_of_200_people_is_exact(crews):
    result = solved(
        f"crews {crews}\nshift D 06:00-14:00\nshift N 22:00-06:00\ndemand D 100..\ndemand N 42..\n"
        "count work at most 5 per week\npay 23.47 per hour\npay 37.5% extra 22:00-06:00\n"
        "minimize cost"
    )
    assert result.status is Status.OPTIMAL
    assert result.levels[0].cost == 56 * Fraction("23.47") * (100 + 42 * Fraction("1.375"))


def test_a_cover_with_no_gap_ends_the_search_on_any_layout():
    stages = set()
    text = "shift D 08:00-16:00\ndemand 08:00-16:00 1\nstaff bank {\ncrews auto\n}\n"
    text += "staff a {\ncrews 1\nfixed rows of 2 weeks\n}"
    result = solved(text, progress=lambda progress: stages.add(progress.stage))
    assert (result.status, counts_of(result)) == (Status.OPTIMAL, [0, 1])
    assert sum(stage.startswith("trying") for stage in stages) <= 1
