"""Rotas with staffs, offsets and fixed rows: written, read back, and typed by hand."""

import csv
import json
import random
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from io import BytesIO
from pathlib import Path

import pytest
import vobject
from openpyxl import load_workbook

from shiftlang.diagnostics import InputError
from shiftlang.formats.handout import Handout
from shiftlang.formats.html.views import look_of, templates
from shiftlang.formats.json.review import review_json
from shiftlang.formats.json.write import dumps, result_json
from shiftlang.formats.names import chosen_crews
from shiftlang.formats.read import read_rota
from shiftlang.formats.write import Dates, render
from shiftlang.language.load import loads
from shiftlang.model.design import Plan, ShiftType
from shiftlang.model.result import Result, Status
from shiftlang.model.roster import rostered
from tests.formats.test_exports import DESIGN, LABELS, NAMES
from tests.sheets import cells, workbook

SHIFTS = 'shift D "Day" 07:00-19:00\nshift N "Nights" 19:00-07:00\n'
WARD = f"""title "Ward"
{SHIFTS}demand D 1..
staff seniors "Senior nurses" {{
  crews Ann, Bo of 2
  demand N at most 2
}}
staff part_time {{
  crews 1
  fixed rows
}}
staff nights {{
  crews auto
}}
"""
ANN, BO, PART, NIGHT = "D D D - - D D", "- - N D D - -", "- D - - - - D", "N N - - - N N"
WANTED = [[ANN, BO], [PART], [NIGHT]]
TEXT = f"[seniors]\n{ANN}\n{BO}\n\n[part_time]\n{PART}\n\n[nights]\n{NIGHT}\n"
UNEVEN = f"{SHIFTS}crews Red, Blue\ncycle 10 days offsets 0 3"
WEEK = "Mon,Tue,Wed,Thu,Fri,Sat,Sun"
MONDAY = Dates(date(2027, 1, 4), asked_at=datetime(2026, 6, 1, tzinfo=UTC))
STAFF_NAMES = ("staff", "crew", "team", "D", "Total", "Mo", "Day1", "a_1", "Früh", "Rota", "Date")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(data, name="r.rota", spec=WARD):
    Path(name).write_bytes(data.encode() if isinstance(data, str) else data)
    return read_rota(Path(name), loads(spec) if isinstance(spec, str) else spec)


def rows(saved):
    return [[" ".join(row) for row in own] for own in saved.rota.by_staff]


def result_of(text=TEXT, spec=WARD):
    saved = read(text, spec=spec)
    return Result(Status.FEASIBLE, loads(spec), saved.rota, saved.spec)


def grid(*lines):
    """CSV from lines whose days stand apart by spaces."""
    for row in (ANN, BO, PART, NIGHT):
        lines = [line.replace(row, row.replace(" ", ",")) for line in lines]
    return "\n".join(lines) + "\n"


def random_staff(rng, may_be_empty):
    """Its lines, its number of crews, and a stagger for where that is open."""
    count, days = rng.randint(1, 4), rng.choice([1, 3, 7, 8, 10, 14, 15])
    offsets = " ".join(str(rng.randrange(days)) for _ in range(count))
    layout = rng.choice(
        [
            "",
            f"stagger {days} days",
            "stagger auto",
            f"cycle {days} days offsets {offsets}",
            "fixed rows",
            "fixed rows of 2 weeks",
        ]
    )
    crews = rng.choice([str(count), ", ".join(rng.sample(NAMES, count)), "auto"])
    if crews == "auto" and may_be_empty and "offsets" not in layout:
        count = rng.choice([0, count])
    return f"crews {crews}{rng.choice(['', ' of 3'])}\n{layout}\n", count, days


def random_result(rng):
    text = f'title "{rng.choice(LABELS + STAFF_NAMES)}"\n'
    text += rng.choice(["", "week starts Sun\n", "week starts Wed\n"])
    for name in rng.sample([*NAMES, "staff"], rng.randint(1, 4)):
        label = rng.choice(["", f'"{rng.choice(LABELS)}"'])
        text += f"shift {name} {label} 06:00-14:00\n"
        text += rng.choice(["", f"shift {name} 08:00-14:00 on Sat\n"])
    names = rng.sample(STAFF_NAMES, rng.randint(0, 3))
    drawn = [random_staff(rng, may_be_empty=at > 0) for at in range(len(names) or 1)]
    for name, (lines, _, _) in zip(names or [None], drawn, strict=True):
        label = rng.choice(["", f'"{rng.choice(LABELS)}"'])
        text += f"staff {name} {label} {{\n{lines}}}\n" if name else lines
    spec = loads(text)
    settled = spec.with_staffs(
        (staff.with_stagger(days) if staff.stagger_is_open else staff).with_crews(count)
        for staff, (_, count, days) in zip(spec.staffs, drawn, strict=True)
    )
    codes = range(len(spec.shifts) + 1)
    days = (rng.choices(rng.choice([codes] * 5 + [[0]]), k=c.rotation.days) for c in settled.cycles)
    return Result(Status.FEASIBLE, spec, settled.rota([code for c in days for code in c]), settled)


@pytest.mark.parametrize("seed", [*range(30), 112])
def test_every_layout_survives_the_round_trip(seed):
    rng = random.Random(seed)
    result = random_result(rng)
    spec, dates = result.spec, Dates(date(2027, 1, 1) + timedelta(rng.randrange(400)))
    for format, when in (("rota", Dates()), ("json", Dates()), ("csv", Dates()), ("xlsx", dates)):
        saved = read(render(result, format, when), f"r.{format}", spec)
        assert (saved.rota, saved.notes) == (result.rota, ()), format
    assert b"</html>" in render(result, "html", dates)

    # The dates are those that the JSON defines.
    dated = render(result, "csv", dates)
    origin = dates.start - timedelta((dates.start.weekday() - spec.week_start) % 7)
    walks = {
        "-".join(filter(None, (cycle["staff"], crew["name"]))): (cycle["days"], crew["offset"])
        for cycle in result_json(result)["cycles"]
        for crew in cycle["crews"]
    }
    for line in csv.DictReader(dated.decode("utf-8-sig").splitlines()):
        (days, offset), since = walks[line["Crew"]], date.fromisoformat(line["Date"]) - origin
        assert line["Shift"] == days[(offset + since.days) % len(days)]
    if len(walks) > 1 or all(staff.crews.fixed for staff in spec.staffs):
        saved = read(dated, "r.csv", spec)
        if any(staff.stagger_is_open for staff in spec.staffs):
            # Dates may fit several staggers, and then any of them is right.
            again = Result(Status.FEASIBLE, spec, saved.rota, saved.spec)
            weeks = (dated.count(b"\n") - 1) // (7 * len(walks))
            assert render(again, "csv", replace(dates, weeks=weeks)) == dated
        else:
            assert (saved.rota, saved.notes) == (result.rota, ())


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        f"{ANN}\n{BO}\n{PART}\n{NIGHT}",
        f"# Seniors\n{ANN}\n{BO}\n{PART}\n{NIGHT}",
        f"nights\n{NIGHT}\nSenior nurses:\n{ANN}\n{BO}\nPart-time\n{PART}",
        f"# ours\n# nights\n{NIGHT}\n# staff seniors\n{ANN}\n{BO}\n## Part time\n{PART}",
        f'staff nights {{\n{NIGHT}\n}}\nstaff seniors "Senior nurses" {{\n{ANN}\n{BO}\n}}\n'
        f"STAFF part_time\n{PART}",
    ],
)
def test_a_typed_rota_file(text):
    assert rows(read(text)) == WANTED


def test_a_staff_that_may_be_empty_may_be_left_out():
    for text in (TEXT.replace(NIGHT, ""), TEXT.partition("[nights]")[0], f"{ANN}\n{BO}\n{PART}"):
        assert rows(read(text)) == [*WANTED[:2], []]


HEAD = f"Crew,{WEEK}"
SHEETS = [
    grid(f"Staff,{HEAD}", f"nights,1,{NIGHT}", f"seniors,Bo,{BO}", f"part_time,1,{PART}")
    + grid(f"seniors,Ann,{ANN}", "Total,,2,3,2,1,1,2,3"),
    grid(f"Name,Grade,{WEEK}", f"Ann,Senior nurses,{ANN}", f"Bo,,{BO}", f"Cy,Part time,{PART}")
    + grid(f"Di,nights,{NIGHT}"),
    grid("Our ward", HEAD, "Seniors", f"Ann,{ANN}", f"Bo,{BO}", "", "Nights", f"1,{NIGHT}")
    + grid("Part time", f"1,{PART}"),
    grid("nights", HEAD, f"1,{NIGHT}", "", "seniors", HEAD, f"Bo,{BO}", f"Ann,{ANN}", "part_time")
    + grid("Day 1,Day 2,Day 3,Day 4,Day 5,Day 6,Day 7", PART),
    grid(HEAD, f"nights-1,{NIGHT}", f"Bo,{BO}", f"part_time 1,{PART}", f"seniors-Ann,{ANN}"),
    grid(WEEK, ANN, BO, PART, NIGHT),
    grid(f"seniors,{ANN}", f"seniors,{BO}", f"nights,{NIGHT}", f"part_time,{PART}"),
]


@pytest.mark.parametrize("text", SHEETS, ids=range(len(SHEETS)))
def test_a_typed_sheet(text):
    assert rows(read(text, "r.csv")) == WANTED
    assert rows(read(workbook(cells(text)), "r.xlsx")) == WANTED


def test_a_sheet_for_each_staff():
    sheets = {"Nights": [NIGHT], "Senior nurses": [ANN, BO], "part_time": [PART]}
    data = workbook([["Notes"]], **{k: cells(grid(WEEK, *own)) for k, own in sheets.items()})
    assert rows(read(data, "r.xlsx")) == WANTED


def test_one_header_for_rows_of_different_lengths():
    spec = WARD.replace("fixed rows", "fixed rows of 2 weeks")
    lines = f"seniors,Ann,{ANN}", f"seniors,Bo,{BO}", f"part_time,1,{PART},{NIGHT}"
    saved = read(grid(f"Staff,{HEAD},{WEEK}", *lines), "r.csv", spec)
    assert rows(saved) == [[ANN, BO], [f"{PART} {NIGHT}"], []]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("r.rota", f"{ANN}\nN N -"),
        ("r.rota", f"{ANN} N N -"),
        ("r.csv", grid(f"Week,{WEEK}", "2,N,N,,,,,", f"1,{ANN}")),
        ("r.csv", grid(WEEK, ANN, "N,N,-")),
        ("r.csv", grid(f"{ANN},N,N,-")),
        ("r.csv", grid("1,2,3,4,5,6,7,8,9,10", f"{ANN},N,N,-")),
    ],
)
def test_a_cycle_with_offsets_in_weeks_or_on_one_line(name, text):
    assert rows(read(text, name, UNEVEN)) == [[ANN, "N N -"]]


def test_the_file_settles_an_open_stagger():
    spec = f"{SHIFTS}crews 2\nstagger auto"
    result = result_of("D D D D\n- - - -", spec)
    assert result.rota_spec.staff.row_days == result_json(result)["stagger"] == 4
    assert read("Ann,D,D,D,D\nBo,-,-,-,-", "r.csv", spec).rota == result.rota
    for dates in (MONDAY, replace(MONDAY, weeks=2)):
        saved = read(render(result, "csv", dates), "r.csv", spec)
        assert saved.rota == result.rota and "as rows of 4 days" in saved.notes[0]


def cycles(**days):
    return json.dumps({"cycles": [{"staff": k, "days": v.split()} for k, v in days.items()]})


@pytest.mark.parametrize(
    ("name", "text", "spec", "said"),
    [
        ("r.rota", TEXT.replace("[nights", "[nites"), WARD, "r.rota:8:1: '[nites]' is not a staff"),
        ("r.rota", TEXT.replace("[seniors]", ""), WARD, "r.rota:2:1: This row belongs to no"),
        ("r.rota", TEXT.replace(PART, ""), WARD, "r.rota has no rows for the staff part_time"),
        ("r.rota", TEXT.replace(BO, ""), WARD, "1 row for seniors, but the spec has 2 crews"),
        ("r.rota", TEXT.replace(BO, "D D"), WARD, "2 days, and the rows of seniors have 7"),
        ("r.rota", f"{ANN}\n{BO}", WARD, "2 rows, but the spec's staffs have at least 3"),
        ("r.rota", f"{ANN}\n{BO}\n{PART}", WARD.replace("crews 1", "crews 1..2"), "numbers open"),
        ("r.rota", f"{ANN}\nN N", UNEVEN, "r.rota:2:3: The rows have 9 days, but the spec's cycle"),
        (
            "r.rota",
            "D D\nD D D\nD D",
            f"{SHIFTS}crews 3\nstagger auto",
            "3 days, and others have 2",
        ),
        ("r.csv", SHEETS[0].replace("nights", "nites"), WARD, "Cell A2: 'nites' is not a staff"),
        ("r.csv", grid(HEAD, f"1,{PART}", f"Bo,{BO}", f"Ann,{ANN}"), WARD, "Cell A4: 'Ann' stands"),
        ("r.csv", grid(HEAD, f"Red,{ANN}", f"Blue,{BO}"), UNEVEN, "a row is no crew's own"),
        ("r.csv", grid(WEEK, ANN, "N,N,-,D"), UNEVEN, "Cell D3: the rows have 11 days"),
        ("r.csv", "Crew,Date,Shift\n1,2027-01-04,D", WARD, "to which staff '1' belongs"),
        ("r.csv", "Crew,Date,Shift,Staff\n1,2027-01-04,D,x", WARD, "Cell D2: 'x' is not a staff"),
        ("r.csv", "1,2,3,4,5,6\nD,D,D,-,-,D\nN,N,-,,,", UNEVEN, "no column for Sun"),
        ("r.json", cycles(juniors=ANN), WARD, "r.json:1:23: This cycle names no staff"),
        ("r.json", cycles(seniors=f"{ANN} {BO}", part_time="D D"), WARD, "This row has 2 days"),
        ("r.json", '{"cycles": [{"days": 3}]}', UNEVEN, "This cycle is not a list of shifts"),
    ],
    ids=range(19),
)
def test_refusals_name_the_place_and_the_cause(name, text, spec, said):
    with pytest.raises(InputError) as caught:
        read(text, name, spec)
    assert said in str(caught.value)


def test_json_that_disagrees_with_the_spec_or_itself_gets_a_note():
    saved = render(result_of(f"{ANN} N N -", UNEVEN), "json", Dates())
    assert "other offsets" in read(saved, "r.json", UNEVEN.replace("0 3", "0 4")).notes[0]
    spec = f"{SHIFTS}crews 1"
    edited = render(result_of(ANN, spec), "json", Dates()).replace(b'"D"', b'"N"', 1)
    assert 'only "rota" was read' in read(edited, "r.json", spec).notes[0]


def test_the_json_of_several_staffs():
    result = result_of(spec=WARD.replace("fixed rows", "fixed rows\nminimize shifts"))
    result = replace(result, alternatives=(result.rota,), changed=frozenset({(1, 0), (3, 6)}))
    solved = json.loads(render(result, "json", Dates()))
    assert solved["cycles"][0] == {
        "staff": "seniors",
        "days": f"{ANN} {BO}".split(),
        "crews": [
            {"name": "Ann", "offset": 0, "people": 2},
            {"name": "Bo", "offset": 7, "people": 2},
        ],
    }
    keys = ("rota", "crews", "stagger", "people", "people_to_employ", "adjusted_hours", "cost")
    assert [solved[key] for key in keys] == [None, 4, None, 6, None, None, None]
    assert solved["alternative_cycles"] == [solved["cycles"]]
    assert solved["changed"] == [
        {"row": 2, "day": 1, "staff": "seniors"},
        {"row": 1, "day": 7, "staff": "nights"},
    ]
    checked = json.loads(dumps(review_json(result.spec, Handout(result, Dates()).review)))
    assert all(checked[key] == solved[key] for key in (*keys, "cycles"))
    assert checked["objectives"] == [{"name": "shifts", "value": 2, "staff": "part_time"}]


def test_a_violation_names_its_staff_and_crew():
    result = result_of(spec=WARD.replace("fixed rows", "fixed rows\nforbid D D\nforbid D - D"))
    (fault,) = review_json(result.spec, Handout(result, Dates()).review)["violations"]
    assert [fault[key] for key in ("staff", "crew", "date", "row")] == ["part_time", "1", None, 1]


def test_crews_are_picked_by_staff_and_name():
    def keys(wanted):
        return [crew.key for crew in chosen_crews(result_of().rota_spec, wanted)]

    assert keys(None) == ["seniors-Ann", "seniors-Bo", "part_time-1", "nights-1"]
    assert keys("bo") == keys("seniors-2") == keys("Seniors Bo") == ["seniors-Bo"]
    assert keys("seniors") == ["seniors-Ann", "seniors-Bo"]
    with pytest.raises(InputError, match="write one of seniors-Ann, part_time-1, nights-1"):
        keys("1")


def test_calendar_and_dated_csv_follow_weekday_times_and_give_the_cover():
    result = result_of(spec=WARD + "shift D 09:00-17:00 on Sun")
    events = vobject.readOne(render(result, "ics", MONDAY).decode()).vevent_list
    assert len({event.uid.value for event in events}) == len(events) == 2 * 8 + 4 + 8
    tuesday, sunday = [e for e in events if e.summary.value == "part_time, crew 1: Day"][:2]
    assert (tuesday.dtstart.value.hour, sunday.dtstart.value.hour) == (7, 9)
    assert sunday.description.value.endswith("09:00–17:00. On this shift: 3, demand 1..")
    lines = render(result, "csv", MONDAY).decode().splitlines()
    assert lines[0] == "Crew,Date,Weekday,Shift,Label,Start,End,Hours,Staff,Cover,Demand"
    assert "part_time-1,2027-01-10,Sun,D,Day,09:00,17:00,8,part_time,3,1.." in lines


def sheet_rows(result):
    book = load_workbook(BytesIO(render(result, "xlsx", Dates())))
    return [[cell for cell in row if cell is not None] for s in book for row in s.values]


def test_each_view_has_the_cover_of_all_staffs():
    result = result_of()
    assert "D,2,3,2,2,2,2,3\r\nD demand,1..," in render(result, "csv", Dates()).decode()
    assert ["D", 2, 3, 2, 2, 2, 2, 3] in sheet_rows(result)
    page = render(result, "html", Dates()).decode()
    assert "Senior nurses</h3>" in page
    assert page.partition("All staffs together")[2].count("<td>3 <small>/&nbsp;1..") == 2


def test_the_working_is_shown_only_where_absence_or_pay_is_declared():
    spec = f"{SHIFTS}crews 1 of 4\n"
    result = result_of(ANN, spec + "absence 20%\npay 10.5 per hour")
    assert [result_json(result)[key] for key in ("people_to_employ", "cost")] == [5, 2520]
    assert ["Total", 2520, 131_040] in sheet_rows(result)
    page, plain = (render(r, "html", Dates()).decode() for r in (result, result_of(ANN, spec)))
    for said in ("People to employ", "promise no cover on a given day", "Base pay"):
        assert said in page and said in str(sheet_rows(result))
        assert said not in plain and said not in str(sheet_rows(result_of(ANN, spec)))


def test_each_view_renders_on_its_own():
    handout = Handout(result_of(spec=WARD.replace("Senior", "<b>")), Dates())
    look, report = look_of(handout), handout.review.report
    views = templates().get_template("rota.html").module
    assert views.grid(look, report.staffs[0]).count("<td") == 14
    assert views.staffing(look, report.cover).count("/&nbsp;1..") == 7
    assert "<h3>Figures: &lt;b&gt; nurses</h3>" in views.table(report.staffs[0].figures_table)


def test_a_rota_file_states_a_designs_workers_where_its_columns_do_not():
    spec = loads(f"{DESIGN}crews 1 of 2\nweek starts Sun")
    plan = Plan((ShiftType("M1", 360, 480, (2, 2, 0, 0, 0, 0, 0)),))
    rota_spec = rostered(spec, plan)
    result = Result(Status.FEASIBLE, spec, rota_spec.rota([0, 1, 1, 0, 0, 0, 0]), rota_spec, plan)
    for format in ("rota", "csv", "xlsx", "json"):
        saved = read(render(result, format, Dates()), f"r.{format}", spec)
        assert (saved.rota, saved.plan) == (result.rota, plan)
