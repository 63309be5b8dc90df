"""Files that a released version wrote or read must open whole for ever."""

import json
from pathlib import Path

import pytest

from shiftlang.formats.read import read_rota
from shiftlang.judge.design import judge_plan
from shiftlang.judge.judge import judge
from shiftlang.judge.words import bound_text
from shiftlang.language.load import load
from shiftlang.model.design import ShiftType
from shiftlang.model.rules import Demand
from shiftlang.model.shift import Times
from tests.ui.commands import run

STORED = Path(__file__).parent / "compatibility"


def rows(stored):
    return [" ".join(row) for row in stored.rota.rows]


def test_the_rota_spec_and_its_demand():
    spec = load(STORED / "rota.shift")
    assert (spec.title, spec.staff.crews.names) == ("Werk Süd", ("Rot", "Blau", "Grün", "Gold"))
    assert [(shift.name, shift.label, shift.times) for shift in spec.shifts] == [
        ("F", "Früh", Times(360, 480, 30)),
        ("S", "Spät", Times(840, 480)),
        ("N", "Nacht", Times(1320, 480)),
    ]
    demand = [rule for rule in spec.rules if isinstance(rule, Demand)]
    assert {rule.label: " ".join(map(bound_text, rule.bounds)) for rule in demand} == {
        "F": "1 1 1 1 1 1 0",
        "S": "1 1 1 1 1 1 0",
        "N": "1 1 1 1 1 1 0..1",
    }
    assert len(spec.rules) == 6


@pytest.mark.parametrize(
    "name", ["rota.rota", "rota.json", "rota.csv", "rota-dated.csv", "rota.xlsx"]
)
def test_a_rota(name):
    stored = read_rota(STORED / name, load(STORED / "rota.shift"))
    assert rows(stored) == ["F F F - S S N", "N - - F F F -", "- N N N N N -", "S S S S - - -"]
    verdict = judge(stored.spec, stored.rota)
    assert (verdict.violations, verdict.costs, stored.notes) == ((), {1: -1}, ())


@pytest.mark.parametrize("name", ["design.json", "design.csv", "design.xlsx"])
def test_a_design_and_its_rota(name):
    spec = load(STORED / "design.shift")
    stored = read_rota(STORED / name, spec)
    assert stored.plan.shifts == (
        ShiftType("M1", 360, 480, (1, 1, 1, 1, 1, 1, 0)),
        ShiftType("L1", 720, 480, (1, 1, 1, 1, 1, 0, 0)),
    )
    assert rows(stored) == ["M1 M1 M1 M1 M1 - -", "L1 L1 L1 - - M1 -", "- - - L1 L1 - -"]
    verdict = judge_plan(spec.design, stored.plan)
    assert (verdict.shortage_hours, verdict.excess_hours) == (5, 0)
    assert (judge(stored.spec, stored.rota).violations, stored.notes) == ((), ())


@pytest.mark.parametrize("ending", [".rota", ".json", ".csv", "-dated.csv", ".xlsx"])
def test_several_staffs(ending):
    stored = read_rota(STORED / f"staffs{ending}", load(STORED / "staffs.shift"))
    part_time = "- F - - - - F - - F F - - -"
    assert rows(stored) == ["F F F - - F F", "- - N F F - -", part_time, "N N N N", "- - - -"]
    assert stored.rota.staff_rows == (2, 1, 2, 0)
    assert (judge(stored.spec, stored.rota).violations, stored.notes) == ((), ())


@pytest.mark.parametrize("ending", [".rota", ".json", ".csv", "-dated.csv", ".xlsx"])
def test_a_cycle_with_offsets(ending):
    stored = read_rota(STORED / f"offsets{ending}", load(STORED / "offsets.shift"))
    assert (rows(stored), stored.notes) == (["D D - - N N -", "- D -"], ())


@pytest.mark.parametrize("ending", [".rota", ".json", ".csv", "-dated.csv", ".xlsx"])
def test_a_design_with_staffs(ending):
    stored = read_rota(STORED / f"joint{ending}", load(STORED / "joint.shift"))
    assert stored.plan.shifts == (
        ShiftType("FT1", 480, 480, (0, 1, 0, 1, 0, 0, 1)),
        ShiftType("FT2", 720, 480, (0, 0, 0, 0, 1, 1, 0)),
        ShiftType("PT1", 480, 240, (1, 0, 1, 0, 1, 1, 0)),
        ShiftType("PT2", 720, 240, (1, 0, 1, 0, 0, 0, 0)),
    )
    assert rows(stored) == ["FT1 - FT1 - FT1 FT2 FT2", "- PT2 - PT1 - - PT1", "- PT1 - PT2 - PT1 -"]
    verdict = judge(stored.spec, stored.rota)
    assert (verdict.violations, verdict.values[0].value, stored.notes) == ((), 1230, ())


@pytest.mark.parametrize("ending", [".rota", ".json", ".csv", "-dated.csv", ".xlsx"])
def test_a_rota_for_calls(ending):
    stored = read_rota(STORED / f"calls{ending}", load(STORED / "calls.shift"))
    assert (rows(stored), stored.notes) == (["L E L L L - -", "E E E E E - -"], ())
    assert [each.value for each in judge(stored.spec, stored.rota).values] == [8, 200]


@pytest.mark.parametrize("name", ["plan.csv", "plan-list.csv", "plan.xlsx"])
def test_a_dated_plan(name):
    checked = run("check --format json", STORED / "plan.shift", STORED / name, status=1)
    report = json.loads(checked.stdout)
    assert [(each["name"], " ".join(each["days"])) for each in report["plan"]["people"]] == [
        ("Zoë", "L E - AL AL - 07:00-15:00"),
        ("Ada", "- N N - S - -"),
    ]
    assert [(each["crew"], each["date"]) for each in report["violations"]] == [
        ("Zoë", "2027-02-01")
    ]
    assert [row["hours"] for row in report["rows"]] == [39, 16]


def test_the_statements_on_rotations_rest_absence_and_pay():
    files = STORED / "statements.shift", STORED / "statements.rota"
    report = json.loads(run("check --format json", *files).stdout)
    assert (report["violations"], report["stagger"], report["people_to_employ"]) == ([], 7, 6)
    # Each pair works 52 hours, of which none is paid after 20:00 and 6 are overtime.
    assert report["cost"] == 2 * (52 * 20 + 6 * 5 + 15) + 6 * 100
