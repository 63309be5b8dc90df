"""`import` prints a spec that its sheet passes, and `--from` starts from a plan."""

import json
import random
from datetime import date, timedelta
from pathlib import Path

import pytest

from shiftlang.language.load import load
from tests.oracle import seeds
from tests.plans.lists import LAYOUTS
from tests.plans.ward import save
from tests.ui.commands import run

MONDAY = date(2027, 2, 1)


def sheet(rows, first=MONDAY, name="plan.csv"):
    dates = [first + timedelta(day) for day in range(len(rows[0]))]
    return save(name, [["Name", *dates], *([f"Person {n}", *row] for n, row in enumerate(rows, 1))])


def rotating(cycle, offsets, days):
    return [[cycle[(offset + day) % len(cycle)] for day in range(days)] for offset in offsets]


def imported(file):
    """The lines of the spec, once it is shown to be tidy and met by the file."""
    run("import -o found.shift", file)
    run("fmt --check found.shift")
    run("check found.shift", file)
    return [" ".join(line.split()) for line in Path("found.shift").read_text("utf-8").splitlines()]


def solved(*options):
    return json.loads(run("solve found.shift --format json --time-limit 10", *options).stdout)


@pytest.mark.parametrize(
    ("layout", "declared"),
    [
        ("across None", ["shift E", "shift L", "shift N", "leave AL"]),
        ("times {}-{}", ["shift E 06:00-14:00", "shift L 14:00-22:00", "shift N 22:00-06:00"]),
        ("key_below dashes", ['shift E "Early" 06:00-14:00', 'shift N "Night" 22:00-06:00']),
        ("listed Resource When Assignment", ["shift Early", 'leave AL "Annual leave"']),
        ("start_and_end_apart columns", ["shift L 14:00-22:00", "rest at least 8h"]),
        ("sections header again", ["crews 3", "block work 2..7", "block off 2..3"]),
    ],
)
def test_the_spec_has_what_the_sheet_shows(layout, declared):
    _, *content = LAYOUTS[layout]()
    lines = [line.partition(" #")[0] for line in imported(save("plan.csv", *content))]
    assert set(declared) <= set(lines)
    timed = all(shift.times for shift in load("found.shift").shifts)
    assert any("Add the times" in line for line in lines) is not timed


@pytest.mark.parametrize(
    ("cycle", "offsets", "days", "lines"),
    [
        ("DDNN----", (0, 2, 4, 6), 31, ["crews 4", "cycle 8 days offsets 0 2 4 6", "demand D 1"]),
        (
            "DD--",
            (0, 0, 0, 2, 2, 2),
            28,
            ["crews 2 of 3", "cycle 4 days offsets 0 2", "demand D 3"],
        ),
        ("DDDDD--NNNN---DD--DDD-------", (0, 7, 14, 21), 21, ["cycle 28 days offsets 0 7 14 21"]),
    ],
)
def test_a_cycle_is_found_and_is_its_own_nearest_rota(cycle, offsets, days, lines):
    assert set(lines) <= set(imported(sheet(rotating(cycle, offsets, days))))
    result = solved("--from", "plan.csv")
    assert ("".join(result["cycles"][0]["days"]), result["changed"]) == (cycle, [])


def test_a_cycle_shows_through_swaps_and_any_order_of_the_people():
    cycle = "DDDDD--NNNN---DD--DDD-------"
    imported(sheet(rows := rotating(cycle, (0, 21, 7, 14), 28)))
    rows[1][3], rows[2][3] = rows[2][3], rows[1][3]
    result = solved("--from", sheet(rows))
    assert "".join(result["cycles"][0]["days"]) == cycle


def test_people_who_keep_their_own_weeks_have_fixed_rows():
    assert "fixed rows" in imported(sheet([list("DDD----" * 4), list("-NN--NN" * 4)]))


@pytest.mark.parametrize("seed", seeds(25))
def test_any_plan_passes_its_own_spec_which_has_a_rota(seed):
    rng = random.Random(seed)
    codes = rng.choice((["E", "L", "N"], ["7-15", "0900-1700", "2pm-10pm"], ["Day", "Night"]))
    cycle = [code for _ in range(rng.randint(1, 4)) for code in _block(rng, codes)]
    people, days = rng.randint(1, 6), rng.choice((7, 10, 14, 28, 31, 60))
    rows = rotating(cycle, [rng.randrange(len(cycle)) for _ in range(people)], days)
    for _ in range(rng.choice((0, 0, 1, 4))):
        rng.choice(rows)[rng.randrange(days)] = rng.choice([*codes, "AL", "AL", ""])
    imported(sheet(rows, MONDAY + timedelta(rng.randrange(7))))
    assert solved("--from", "plan.csv")["status"] == "optimal"


def _block(rng, codes):
    return [rng.choice(codes)] * rng.randint(1, 5) + [""] * rng.randint(1, 3)


@pytest.mark.parametrize("off", ["-", "X", "RD"])
def test_a_rota_with_no_dates(off):
    text = "Crew,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n1,D,D,D,-,-,N,N\n2,N,-,-,D,D,-,-\n"
    Path("rota.csv").write_text(text.replace("-", off), "utf-8")
    assert {"crews 2", "block work 2..3", "block N 3"} <= set(imported("rota.csv"))
    assert solved()["status"] == "optimal"


@pytest.mark.parametrize(
    ("cell", "key", "is_shift"),
    [
        ("O 05:00-13:00", "", True),
        ("O", "O = Open 05:00-13:00 (break 30min)", True),
        ("O", "O = Off", False),
        ("O", "", False),
        ("O 00:00-00:00", "", False),
        ("OFF 05:00-13:00", "", False),
    ],
)
def test_a_letter_for_a_day_off_is_a_shift_where_it_has_times(cell, key, is_shift):
    file = sheet(rotating([cell, cell, "C", "C", "", "", ""], (0, 3), 14))
    with open(file, "a", encoding="utf-8") as plan:
        plan.write(f"\n{key}\n")
    declared = [line for line in imported(file) if line.startswith("shift O")]
    assert [line[-11:] for line in declared] == ["05:00-13:00"] * is_shift


def test_check_takes_no_undeclared_letter_with_times_for_a_day_off():
    Path("rules.shift").write_text("shift C 12:00-19:00\n", "utf-8")
    file = sheet([["C", "O 05:00-13:00", "", "C", "C", "", ""]])
    assert "is no shift or leave" in run("check rules.shift", file, status=2).output


def test_a_code_with_two_sets_of_times_keeps_the_demand_of_both():
    week = ["N 18:00-06:00"] * 2 + ["", "", "N 19:00-07:00", "", ""]
    lines = imported(sheet([week * 3]))
    assert {"shift N 18:00-06:00", "shift N1 19:00-07:00", "block N1 1"} <= set(lines)


def test_a_rota_keeps_the_first_day_of_its_week():
    text = "Crew,Sun,Mon,Tue,Wed,Thu,Fri,Sat\n1,O,O,-,-,-,N,N\n2,N,-,-,O,O,-,-\n"
    Path("rota.csv").write_text(text, "utf-8")
    assert {"week starts Sun", "block N 3", "block O 2"} <= set(imported("rota.csv"))


def test_a_rota_of_several_staffs_is_refused_in_one_error():
    Path("two.rota").write_text("[a]\nD D - - - - -\n[b]\n- - D D - - -\n", "utf-8")
    said = run("import two.rota", status=2).output
    assert (said.count("error"), "several staffs" in said) == (1, True)
