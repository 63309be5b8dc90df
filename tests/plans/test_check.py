"""`check` on a plan: what it refuses, what it notes, and its reports."""

from datetime import date
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.plans.layouts import plain
from tests.plans.ward import SPEC, Plan, checked, days_of, refusal, save
from tests.ui.commands import run

SHEETS = sorted((Path(__file__).parent / "sheets").iterdir())
DAYS = "Name,2027-02-01,2027-02-02,2027-02-03\n"
NUMBERS = "Name,1,2,3,4,5\nAda,E,E,,L,L\n"
LISTED = "Name,Date,Shift\nAda,01/02/2027,E\nAda,04/02/2027,E\n"
NO_RULES = SPEC.partition("rest")[0]


def written(text):
    Path("plan.csv").write_text(text, "utf-8")
    return "plan.csv"


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda path: path.stem)
def test_one_month_in_six_layouts_has_the_same_two_faults(sheet):
    faults = checked(sheet)["violations"]
    assert [(f["staff"], f["crew"], f["date"], f["line"], f["missed_by"]) for f in faults] == [
        (None, "Nurse 2", "2027-02-13", 6, "3h too little"),
        (None, "Nurse 3", "2027-02-21", 7, "1 day too many"),
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("February\n" + NUMBERS, "in which year '1' lies"),
        ("February\n,Mon,Tue,Wed,Thu,Fri\n" + NUMBERS, "--start"),
        ("February 2027\n,Tue,Wed,Thu,Fri,Sat\n" + NUMBERS, "is a Mon, but the sheet has Tue"),
        (LISTED, "may begin with the day or the month"),
        ("Name,2027-02-27,2027-02-28,2027-02-29\nAda,E,E,E", "'2027-02-29' is not a date"),
        (DAYS + "Ada,E,E,E,L", "'L' belongs to no date"),
        (DAYS + "Ada,E,E,E\n,L,L,L", "stands beside no name"),
        (DAYS + "Ada,E,E,E\nAda,L,L,L", "Ada has both 'E' and 'L' on Mon 1 Feb 2027"),
        ("Name,first,second,third\nAda,E,E,E\n" + DAYS + "Ada,L,L,L", "'E' of Ada has no date"),
        (DAYS + "Ada,E/L,E,E", "one shift a day"),
        (DAYS + "Ada,7-7,E,E", "may be morning or afternoon times"),
        (DAYS + "Early,Ada,Ada,Bo\nLate,Bo,Bo,Ada", "shifts as headings"),
        ("Name,Date,End date,Shift\nAda,2027-02-01,2027-02-05,AL", "give each day a row"),
        ("Name,2027-02-01,=B1+1,=C1+1\nAda,E,E,E", "saved without their results"),
        ("", "holds no dated plan"),
    ],
)
def test_what_is_in_doubt_is_refused(text, said):
    assert said in refusal(written(text))


@pytest.mark.parametrize(
    ("text", "start", "end"),
    [
        (NUMBERS, "2026-06-01", "2026-06-05"),
        (LISTED, "2027-02-01", "2027-02-04"),
        (LISTED, "2027-01-02", "2027-04-02"),
    ],
)
def test_start_settles_the_dates(text, start, end):
    plan = checked(written(text), "--start", start, spec=NO_RULES, status=0)["plan"]
    assert (plan["start"], plan["end"]) == (start, end)


@pytest.mark.parametrize(
    "stamp",
    [
        "# Exported: 2019-10-01",
        "Generated on 1 Oct 2019",
        "Downloaded Tue 1 October 2019",
        "Export date:,2019-10-01",
        "Printed,01.10.2019",
        "Exportiert am 01.10.2019",
    ],
)
def test_the_day_on_which_a_file_was_made_does_not_date_its_plan(stamp):
    text = f"Exported rota for February 2027\n{stamp}\n{NUMBERS}"
    assert checked(written(text), status=0)["plan"]["start"] == "2027-02-01"


@pytest.mark.parametrize("crews", ["", "crews 2\n"])
@pytest.mark.parametrize(
    "text",
    [
        DAYS + "Ada,TR,tr,E\nBo,TR,Mat leave,E",
        "Date,Ada,Bo\n2027-02-01,TR,TR\n2027-02-02,tr,Mat leave\n2027-02-03,E,E",
    ],
)
def test_each_unknown_code_is_listed_once_with_its_count_and_a_line(text, crews):
    said = refusal(written(text), spec=crews + SPEC)
    assert said.count("error:") == 2
    assert "'TR' is no shift or leave of the spec; it stands in 3 cells" in said
    assert '`leave ML "Mat leave"`' in said


@pytest.mark.parametrize(
    ("rows", "more", "days"),
    [
        ("Ada,X,RD,O", "shift X 07:00-08:00\nleave RD", {"Ada": "X RD -"}),
        ("Ada,7-15,0700-1500,7am-3pm", "", {"Ada": "07:00-15:00 07:00-15:00 07:00-15:00"}),
        ("Ada,9-5,E 7-14,10-6", "", {"Ada": "09:00-17:00 07:00-14:00 N"}),
        ("Ada,1,2,0\nTotal,1,1,0", 'shift A "1"\nshift B "2"', {"Ada": "A B -"}),
        ("Ada,Fr,Fr,Mi", "shift Fr\nshift Mi", {"Ada": "Fr Fr Mi"}),
        ("Day,E,E,\nKey,L,L,\nE,,N,N", "", {"Day": "E E -", "Key": "L L -", "E": "- N N"}),
        ("Ada,E\nOn call,Ada,Bo\nCover,Yes,No\nNights,-,-,-", "", {"Ada": "E - -"}),
    ],
)
def test_cells(rows, more, days):
    report = checked(written(DAYS + rows), spec=NO_RULES + more, status=0)
    assert {name: " ".join(own) for name, own in days_of(report).items()} == days


def test_a_row_with_no_name_and_no_shifts_is_nobody():
    text = "No," + DAYS + "1,Ada,E,E,\n(end),,,,"
    assert list(days_of(checked(written(text), status=0))) == ["Ada"]


def test_times_that_no_shift_has_are_worked_and_join_its_groups():
    spec = NO_RULES + "rest at least 11h\nblock nights at most 1"
    report = checked(written(DAYS + "Ada,15-23,7-15,\nBo,,21-7,N"), spec=spec)
    assert [(fault["crew"], fault["line"]) for fault in report["violations"]] == [
        ("Ada", 6),
        ("Bo", 7),
    ]
    assert report["rows"][1]["hours"] == 18


def test_a_column_or_a_heading_names_each_person_s_staff():
    spec = NO_RULES + 'staff a "Seniors" {\nforbid N\n}\nstaff b {\n}\ndemand E 1 from a'
    for text in (
        DAYS + "Seniors\nAda,E,E,N\nb\nBo,E,E,N",
        "Grade," + DAYS + "Senior,Ada,E,E,N\nb,Bo,E,E,N",
    ):
        faults = checked(written(text), spec=spec)["violations"]
        assert [(fault["staff"], fault["crew"], fault["date"]) for fault in faults] == [
            ("a", "Ada", "2027-02-03"),
            ("a", None, "2027-02-03"),
        ]


def test_a_rota_s_dates_wrap_unless_they_are_judged_as_they_stand():
    file = save(
        "plan.csv", [["Crew", *Plan(days=7).dates], ["1", *["E", "E", "-", "-", "-", "L", "L"]]]
    )
    spec = "crews 1\n" + SPEC
    assert [fault["date"] for fault in checked(file, spec=spec)["violations"]] == [None]
    assert checked(file, "--dated", spec=spec, status=0)["violations"] == []


def test_the_table_gives_the_rule_its_article_the_figures_and_the_cover():
    Path("ward.shift").write_text(NO_RULES + "use germany\ndemand N 1 on Mon", "utf-8")
    said = " ".join(
        run("check ward.shift", save("plan.csv", plain(Plan())), status=1).stdout.split()
    )
    for part in ("[L] [E]", "Jan May ✗ Sat 13 Feb 2027", "3h too little", "§ 5", "Not tested"):
        assert part in said
    assert "Ada Obi 17 136 34 3 2 of 4" in said
    assert "Mon 1 Feb 2027 1 1 ▼0 / 1" in said


def test_pages_and_workbooks_mark_the_faulty_cells_and_keep_names_as_text():
    plan = Plan(names=("=1+1", "<b>Jan</b>", "[red]Zoë"))
    Path("ward.shift").write_text(SPEC, "utf-8")
    before = Path(save("plan.csv", plain(plan))).read_bytes()
    assert "[red]Zoë" in run("check ward.shift plan.csv", status=1).stdout
    for report in ("report.html", "report.xlsx"):
        run("check ward.shift plan.csv -o", report, status=1)
    page = Path("report.html").read_text("utf-8")
    assert (page.count(' fault" title='), "<b>Jan" in page) == (9, False)
    sheet = load_workbook("report.xlsx")["Plan"]
    assert (sheet["A6"].value, sheet["A6"].data_type) == ("=1+1", "s")
    marked = [(cell.row - 5, cell.column - 1) for row in sheet for cell in row if cell.comment]
    assert marked == [(2, 13), (2, 14), *((3, day) for day in range(21, 28))]
    assert days_of(checked("report.xlsx")) == plan.days
    assert "plan.csv" in refusal("plan.csv", "-o", "plan.csv")
    assert Path("plan.csv").read_bytes() == before


def test_dates_that_are_left_out_are_not_days_off():
    days = [date(2027, 2, day) for day in (1, 2, 4, 5)]
    report = checked(save("plan.csv", [["Name", *days], ["Ada", *"ELEE"]]), status=0)
    assert days_of(report) == {"Ada": ["E", "L", None, "E", "E"]}
    assert "does not show Wed 3 Feb 2027" in report["notes"][0]


def test_what_counts_everybody_together_and_each_objective_has_its_value():
    spec = NO_RULES + (
        "pay 10 per hour\nabsence 25%\nrelief L\n"
        "cost at most 500\nprefer cost at most 550\nminimize cost\nminimize crews\n"
        "prefer demand E 2 on Mon..Wed\nmaximize weekends off\nminimize count L"
    )
    week = [["Name", *Plan(days=7).dates], ["Ada", *"EEEE---"], ["Bo", *"EL---EE"]]
    report = checked(save("plan.csv", week), spec=spec)
    assert [fault["message"] for fault in report["violations"]] == [
        "L has 8h of 64h a week; with 25% absent the minimum is 16h.",
        "640 in pay a week; the maximum is 500.",
    ]
    assert [each["value"] for each in report["objectives"]] == [90, 640, 2, 2, 1, 1]
