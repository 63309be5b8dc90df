"""Demand by the clock from the command line: answers, verdicts, views and saved files."""

import json
import zipfile
from pathlib import Path

import pytest

from tests.ui.commands import run, solved

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")

DESK = "slot 1h\ntemplate D start 08:00 length 10h\ndemand 08:00-18:00 1\nshortage 0h\n"
MIX = """slot 4h
template FT start 08:00 length 8h
template PT start 08:00..12:00 length 4h
demand 08:00-16:00 1
shortage 0h
crews auto
minimize count FT weight 112
minimize count PT weight 48
"""
NIGHTS = "shift D 08:00-20:00\nshift N 20:00-08:00\ndemand 00:00-24:00 1\nshortage 0h\n"
STORED = Path(__file__).parent.parent / "compatibility"


def checked(*files, status=0):
    return json.loads(run("check --format json", *files, status=status).stdout)


def test_the_design_gives_the_crews_all_their_shifts():
    answer = solved(DESK + "crews 2\ncount work 4 per week")
    (shift,) = answer["design"]["shifts"]
    assert (answer["status"], sorted(shift["workers"])) == ("optimal", [1] * 6 + [2])


def test_counts_of_templates_come_before_the_fewest_crews():
    answer = solved(MIX)
    assert (answer["status"], answer["crews"]) == ("optimal", 2)
    assert answer["levels"] == [{"priority": 1, "cost": 672, "bound": 672}]
    assert {shift["minutes"] for shift in answer["design"]["shifts"]} == {240}
    assert "Cycle 0 is worked by 2 crews" in run("compile spec.shift").stdout


def test_a_design_that_no_rota_fits_is_explained_by_line():
    answer = solved(DESK + "crews 2\ncount work 3 per week\nblock work 1..7", status=1)
    assert answer["status"] == "infeasible"
    assert [each["line"] for each in answer["conflict"]] == [4, 6]
    assert "Use 3 crews." in [each["message"] for each in answer["remedies"]]


def test_duties_leave_out_unpaid_breaks():
    text = DESK.replace("10h", "10h break 2h") + "duties 5 per week at 40h"
    assert solved(text)["design"]["shifts"][0]["workers"] == [1] * 7


def test_the_answer_owns_up_to_defaults_and_to_demand_out_of_reach():
    answer = solved("crews 1\nshift D 08:00-16:00\ndemand 07:30-16:00 1 on Mon")
    assert answer["notes"] == [
        "No shift reaches the demand at 07:30-08:00 on Mon. "
        "That is 0.5h of shortage a week in every rota.",
        "By default, the first aim is least shortage plus excess.",
    ]
    assert answer["cover"]["periods"][1:3] == [
        {"day": 1, "start": "07:30", "end": "08:00", "demand": 1, "cover": 0},
        {"day": 1, "start": "08:00", "end": "16:00", "demand": 1, "cover": 1},
    ]


def test_check_names_each_gap_and_wraps_round_the_week():
    Path("a.shift").write_text(NIGHTS + "crews 2\nfixed rows\nexcess at least 1h")
    Path("a.rota").write_text("D D D D D D D\nN N N N N N -")
    found = checked("a.shift", "a.rota", status=1)
    assert [(each["place"], each["message"]) for each in found["violations"]] == [
        ("Mon", "0 people are at work 00:00-08:00; the demand is 1."),
        ("Sun", "0 people are at work 20:00-24:00; the demand is 1."),
        ("whole rota", "Excess comes to 0h a week; the minimum is 1h."),
    ]
    assert found["figures"]["shortage_hours"] == 12


def test_a_dated_plan_is_not_blamed_for_the_night_before_it():
    Path("a.shift").write_text(NIGHTS)
    Path("a.csv").write_text("Name,2027-02-01,2027-02-02,2027-02-03\nAda,D,D,D\nBen,N,-,N\n")
    found = checked("a.shift", "a.csv", status=1)
    assert [(each["date"], each["message"].split()[5]) for each in found["violations"]] == [
        ("2027-02-02", "20:00-24:00;"),
        ("2027-02-03", "00:00-08:00;"),
    ]
    run("check a.shift a.csv -o a.html", status=1)
    assert Path("a.html").read_text("utf-8").count("<figure>") == 3
    run("check a.shift a.csv -o a.xlsx", status=1)
    assert checked("a.shift", "a.xlsx", status=1)["cover"] == found["cover"]


@pytest.mark.parametrize(("rows", "days"), [("", 7), ("stagger 2 days", 14)])
def test_each_view_has_the_chart_and_the_agents(rows, days):
    lines = "calls 3min answered 80% within 20s shrinkage 30%\ndemand 09:00-09:30 100"
    first = "D D D D D - -" if days == 7 else "D -"
    Path("a.shift").write_text(f"crews 1 of 18\n{rows}\nshift D 09:00-09:30\n{lines}")
    Path("a.rota").write_text(first)
    shown = run("check a.shift a.rota").stdout
    assert "20 (14)" in shown
    assert shown.count("0     6     12    18") == days
    assert f"Shortage {25 if days == 7 else 38.5} and excess 0 worker-hours" in shown
    run("export a.shift a.rota -o a.html")
    page = Path("a.html").read_text("utf-8")
    assert (page.count("<figure>"), page.count("20 (14)")) == (days, 7)
    run("export a.shift a.rota -o a.xlsx")
    with zipfile.ZipFile("a.xlsx") as book:
        assert sum(name.startswith("xl/charts/chart") for name in book.namelist()) == days // 7
    assert checked("a.shift", "a.xlsx")["agents"][0] == {
        "weekday": "Mon",
        "start": "09:00",
        "minutes": 30,
        "calls": 100,
        "on_calls": 14,
        "agents": 20,
    }


@pytest.mark.parametrize(
    "name", ["a.rota", "a.json", "a.csv", "a.xlsx", "a.csv --start 2027-01-06"]
)
def test_a_design_with_staffs_reads_back(name):
    spec, stored = STORED / "joint.shift", STORED / "joint.json"
    run("export", spec, stored, "-o", *name.split())
    again, first = checked(spec, name.split()[0]), json.loads(stored.read_text("utf-8"))
    assert [again[key] for key in ("design", "cycles", "cost")] == [
        first[key] for key in ("design", "cycles", "cost")
    ]
    assert [each["cost"] for each in again["levels"]] == [each["cost"] for each in first["levels"]]


def test_a_designs_dated_sheet_cannot_give_one_name_two_times():
    text = (STORED / "joint-dated.csv").read_text("utf-8")
    Path("a.csv").write_text(text.replace("08:00,16:00", "12:00,20:00", 1))
    assert "earlier one" in run("check", STORED / "joint.shift", "a.csv", status=2).output


@pytest.mark.parametrize("name", ["a.rota", "a.csv --start 2027-01-04"])
def test_a_design_in_which_nobody_works_reads_back(name):
    Path("a.shift").write_text(DESK.replace("shortage 0h", "crews 2\nforbid work"))
    run(f"solve a.shift -o {name}")
    assert checked("a.shift", name.split()[0])["design"]["shortage_hours"] == 70
