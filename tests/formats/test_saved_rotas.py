"""Rotas as people type, edit and save them."""

import json
from datetime import date, datetime, timedelta
from pathlib import Path

import pytest
from openpyxl import Workbook

from shiftlang.api import solve
from shiftlang.diagnostics import InputError
from shiftlang.formats.read import read_design_alone, read_rota
from shiftlang.formats.tables.workbook import read_workbook
from shiftlang.formats.write import Dates, render
from shiftlang.language.load import loads
from tests.sheets import cells, saved, workbook

SHIFTS = 'shift D "Day"\nshift Nö "Night"\n'
WEEK = "Mon,Tue,Wed,Thu,Fri,Sat,Sun"
BARE = "D,D,-,-,Nö,Nö,-\n-,-,-,-,-,-,-\n-,Nö,D,D,D,-,D\n"
WANTED = tuple(tuple(line.split(",")) for line in BARE.splitlines())
ONE, FREE, THREE = BARE.splitlines()
GRID = f"Crew,{WEEK}\n1,{ONE}\n2,{FREE}\n3,{THREE}\n"
NAMED = f"Team,{WEEK}\nAnn,{ONE}\nBo,{FREE}\nCy,{THREE}\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(data, name="r.csv", crews="3", spec=SHIFTS, **options):
    Path(name).write_bytes(data.encode() if isinstance(data, str) else data)
    return read_rota(Path(name), loads(f"crews {crews}\n{spec}"), **options)


def refusal(*arguments, **options):
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    return str(caught.value)


def dated(spelling="%Y-%m-%d", start=date(2027, 3, 3), days=14, crews=(0, 1, 2)):
    cycle = [cell for row in WANTED for cell in row]
    return "Crew,Date,Shift\n" + "".join(
        f"{crew + 1},{start + timedelta(day):{spelling}},"
        f"{cycle[(7 * crew + start.weekday() + day) % 21]}\n"
        for crew in crews
        for day in range(days)
    )


LAYOUTS = [
    GRID,
    NAMED,
    BARE,
    f"{WEEK}\n{BARE}",
    GRID.partition("\n")[2],
    NAMED.partition("\n")[2],
    f"Our rota\n\n{BARE}",
    GRID.replace("-", "OFF").replace("D", "d"),
    GRID.replace("-", "frei").replace("Nö", "Night"),
    GRID.replace("-", "–").replace(WEEK, "Montag,di,MI,Do.,Fr,Sa,So"),
    "Plan 2027,,\n\n" + GRID.replace("\n2", "\n,,,,,,,\n2") + "\nTotal,1,2,1,1,2,1,-\n",
    GRID + "D,1,1,1,1,1,0,1\nNö,0,1,0,0,1,1,0\n",
    f"Crew,{WEEK},Hours,Note\nCrew 3,{THREE},40,D\nCrew 1,{ONE},32,\nCrew 2,{FREE},0,on call\n",
    "".join(f",,{line}\n" for line in GRID.splitlines()),
    "".join(",".join(line.split(",")[::-1]) + "\n" for line in GRID.splitlines()),
    # A free week written as blanks.
    GRID.replace("-", ""),
    NAMED.replace("-", ""),
    NAMED.replace("-", "") + "\nApproved by the works council\n",
    f"{WEEK}\n{BARE}".replace("-", ""),
    BARE.replace("-", ""),
    dated(),
    dated("%d.%m.%Y").replace("Crew,Date,Shift", "Person,Datum,Schicht"),
    dated("%m/%d/%y"),
    dated("%d %b %Y", crews=(2, 0, 1)),
    dated(days=21, crews=[1]),
]


@pytest.mark.parametrize("text", LAYOUTS, ids=range(len(LAYOUTS)))
def test_layouts(text):
    assert read(text).rota.rows == WANTED
    assert read(text.replace(",", ";").encode("cp1252")).rota.rows == WANTED
    assert read(text.replace(",", "\t").encode("utf-16"), "r.txt").rota.rows == WANTED
    assert read(workbook(cells(text)), "r.xlsx").rota.rows == WANTED


def test_a_rota_file_as_typed():
    text = "\ufeff# Ours, 2027\r\n\r\nd  D – off\tNÖ No\u0308 - # one\r\n" + f"{FREE}\r\n{THREE}"
    assert read(text.replace(",", " "), "r.rota").rota.rows == WANTED


def test_crews_are_put_in_the_order_of_the_spec():
    assert read(NAMED, crews="Cy, Ann, Bo").rota.rows == (WANTED[2], *WANTED[:2])
    assert "Cell A3: 'Bo' is not a crew" in refusal(NAMED, crews="Cy, Ann, Bob")


def test_a_week_from_sunday_is_read_by_its_headings_and_says_so():
    lines = (line.split(",") for line in GRID.splitlines())
    stored = read("\n".join(",".join([row[0], row[7], *row[1:7]]) for row in lines))
    assert stored.rota.rows == WANTED
    assert "Sunday" in stored.notes[0]


def test_a_free_week_at_either_end():
    assert read(f"{WEEK}\n{ONE}\n,,,,,,\n", crews="2").rota.rows == WANTED[:2]
    assert read(f",,,,,,\n{THREE}\n", crews="2").rota.rows == WANTED[1:]
    assert read(f"Crew,{WEEK}\nAnn,{ONE}\nBo,,,,,,,\n", crews="auto").rota.rows == WANTED[:2]


def test_an_empty_row_is_no_crew_where_none_is_missing():
    assert read(f"{WEEK}\n{ONE}\n,,,,,,\n{THREE}", crews="2").rota.rows == WANTED[::2]


def test_an_empty_row_that_could_be_either_is_refused():
    said = "may be a free week or just empty"
    assert said in refusal(f"{WEEK}\n{ONE}\n,,,,,,\n{THREE}", crews="2..3")
    assert said in refusal(f"{WEEK}\n,,,,,,\n{ONE}\n,,,,,,\n{THREE}")


def test_merged_cells_hold_their_shift():
    data = workbook(cells(GRID), merged=["B2:C2", "D4:F4"])
    assert read(data, "r.xlsx").rota.rows == WANTED


@pytest.mark.parametrize("epoch", [datetime(1899, 12, 30), datetime(1904, 1, 1)])
def test_both_date_systems_of_excel(epoch):
    header, *rows = cells(dated())
    for spelt in (lambda day: day, lambda day: (day - epoch).days):
        days = [[crew, spelt(datetime.fromisoformat(day)), shift] for crew, day, shift in rows]
        assert read(workbook([header, *days], epoch=epoch), "r.xlsx").rota.rows == WANTED

    book = Workbook()
    book.epoch = epoch
    for column, days in enumerate((0.25, 1, 1.25), 1):
        book.active.cell(1, column, days).number_format = "hh:mm"
    (sheet,) = read_workbook(saved(book), "r.xlsx")
    assert [cell.text for cell in sheet.rows[0]] == ["06:00", "24:00", "30:00"]


def test_the_rows_settle_the_number_of_crews():
    assert read(GRID, crews="auto").spec.staff.crews.most == 3
    assert read(GRID, crews="5", any_size=True).spec.staff.crews.fewest == 3


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("r.rota", "D D - - D D -\n- - - - - - -\n- Nöö D D D - D", "r.rota:3:3: 'Nöö' is not a"),
        ("r.rota", "D D - - D D -\n- - - - - -\n", "r.rota:2:11: This row has 6 days"),
        ("r.rota", "D D - - D D -\n" * 4, "r.rota:4:1: The rota has 4 rows, but the spec has 3"),
        ("r.rota", "# nothing\n", "holds no rota"),
        (
            "r.json",
            '{"a": "rota",\n "rota": [["D", "X","-","-","-","-","-"]]}',
            ":2:17: 'X'",
        ),
        ("r.json", '{"rota": [["D"], [1]]}', "r.json:1:18: This row is not a list of shifts"),
        ("r.json", '{"status": "infeasible", "rota": null}', 'no "rota"'),
        ("r.json", '{"format": 2}', "Only format 1"),
        ("r.json", '{"rota": [', "r.json:1:11: This is not valid JSON"),
        ("r.json", "[" * 100_000, "nested too deeply"),
        ("r.csv", GRID.replace("3,-", "3,X"), "r.csv:4:3: Cell B4: 'X' is not a shift"),
        ("r.csv", GRID.replace("Nö,-\n", "Nö\n"), "Cell H2: the row ends too soon"),
        ("r.csv", GRID.replace("Nö,-\n", "Nö,-,X\n"), "Cell I2: 'X' stands under no day"),
        ("r.csv", GRID.replace("Wed", "Mon"), "Cell D1: 'Mon' is one day too many"),
        ("r.csv", GRID.replace("Wed", "Wd"), "no column for Wed"),
        ("r.csv", GRID.replace(FREE, "0,0,0,0,0,0,0"), "Cell B3: '0' is not a shift"),
        ("r.csv", GRID + "4,,,,,,,\n", "Cell A5: the rota has 4 rows"),
        ("r.csv", "," * 3_000_000, "more cells than the limit"),
        ("r.csv", dated().replace("03-05,Nö", "03-05,D"), "on the same day of the cycle"),
        ("r.csv", dated().replace("1,2027-03-04,-\n", ""), "crew '1' has no row for 2027-03-04"),
        ("r.csv", dated(days=3), "cover only 9 of the cycle's 21 days"),
        ("r.csv", dated("%d/%m/%Y", date(2027, 3, 1), days=1), "the day or the month"),
        ("r.csv", dated().replace("03-04", "02-30"), "Cell B3: '2027-02-30' is not a date"),
        ("r.xlsx", workbook(cells(GRID.replace("3,-", "3,=B2"))), "B4 of sheet 'Sheet1': '=B2'"),
        ("r.ics", "BEGIN:VCALENDAR\n", "not read back"),
    ],
    ids=range(25),
)
def test_refusals_name_the_place_and_the_cause(name, data, said):
    assert said in refusal(data, name)


def test_weekday_columns_do_not_fit_rows_of_two_days():
    assert "rows have 2 days" in refusal(GRID, spec=SHIFTS + "stagger 2 days")


DESIGN = "slot 1h\ntemplate M start 06:00..08:00 length 8h\ndemand {\n Mon..Sun\n 06:00-14:00 1\n}"
SHIFT_TYPE = {"name": "M1", "start": "06:00", "minutes": 480, "workers": [1] * 7}


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"start": "05:00"}, "M2 (8h from 05:00) fits no template"),
        ({"start": "06:00"}, "the name or the times of an earlier one"),
        ({"name": "<b>"}, "cannot be the name"),
        ({"workers": [1] * 6}, "not a shift type"),
        ({"workers": [-1] * 7}, "not a shift type"),
    ],
)
def test_bad_shift_types(change, said):
    second = SHIFT_TYPE | {"name": "M2", "start": "07:00"} | change
    shifts = f"[{json.dumps(SHIFT_TYPE)},\n{json.dumps(second)}]"
    Path("d.json").write_text(f'{{"design": {{"shifts": {shifts}}}}}')
    with pytest.raises(InputError, match=r"d\.json:2:1") as caught:
        read_design_alone(Path("d.json"), loads(DESIGN).design)
    assert said in str(caught.value)


def test_the_rota_of_a_design_needs_its_shift_types():
    assert "holds no shift types" in refusal("M1 " * 7, "r.rota", "1", DESIGN)


def test_a_rota_file_keeps_the_shift_types_of_a_design():
    spec = loads(f"crews 2\n{DESIGN}\nblock work at most 4")
    result = solve(spec)
    Path("d.rota").write_bytes(render(result, "rota", Dates()))
    stored = read_rota(Path("d.rota"), spec)
    assert (stored.rota, stored.plan) == (result.rota, result.design)
    assert "no start and end" in refusal("# shift type M1 soon\nM1", "r.rota", "1", DESIGN)


def test_a_key_under_the_grid_is_no_crew():
    stored = read(GRID + "\nKey\nD,Day\nNö,Night\n")
    assert stored.rota.rows == WANTED
    assert "'Key' and all below it" in stored.notes[0]


def test_shifts_may_be_given_by_their_times():
    shifts = "shift D 06:00-14:00\nshift Nö 22:00-06:00"
    text = GRID.replace("D,", "6:00-14:00,").replace("Nö", "22:00–06:00")
    assert read(text, spec=shifts).rota.rows == WANTED


def test_dates_across_the_top_get_one_clear_error():
    days = ",".join(f"2027-02-{day:02}" for day in range(1, 15))
    said = refusal(f"Name,{days}\nAnn,{ONE},{FREE}\nBo,{FREE},{THREE}\nCy,{THREE},{ONE}\n")
    assert "dates across the top" in said and "\n" not in said


def test_a_crew_in_another_code_page_points_to_the_encoding(tmp_path):
    spec, path = loads("crews Rot, Grün\nstagger 2 days\nshift D"), tmp_path / "rota.csv"
    path.write_bytes("Crew,Day 1,Day 2\nRot,D,-\nGrün,-,D".encode("gbk"))
    with pytest.raises(InputError, match=r"is not a crew.*give --encoding"):
        read_rota(path, spec)
    assert read_rota(path, spec, encoding="gbk").rota.rows == (("D", "-"), ("-", "D"))
