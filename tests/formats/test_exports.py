"""Rotas and designs written out, and read back by us and by other programs."""

import csv
import json
import os
import random
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from html.parser import HTMLParser
from io import StringIO
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
import vobject
from dateutil.tz import tzical
from openpyxl import load_workbook
from typer.testing import CliRunner

from shiftlang.formats.read import read_design_alone, read_rota
from shiftlang.formats.write import Dates, render
from shiftlang.language.load import loads
from shiftlang.model.design import Plan, ShiftType
from shiftlang.model.result import Result, Status
from shiftlang.model.roster import rostered
from shiftlang.ui.cli.main import app

SPEC = """\
title "Shop"
crews Ann, Bo
shift D "Day" 08:00-16:00 break 30min
shift N "Night" 22:00-06:00
block work at most 5
maximize weekends off
"""
ROTA = "D D - - N N N\n- - D D - - -\n"
DESIGN = """\
slot 30min
template M start 05:00..09:00 length 6h..9h
template N start 22:00..24:00 length 8h
demand {
  Mon..Sun
  06:00-14:00 1
}
"""
NAMES = (  # noqa: SIM905
    "D A N Total Summe Mo Di So frei Free Day Day1 Crew Date Shift Name Week Start E1 TRUE nan "
    "Früh Ночь 夜勤 ليل Σ a_1"
).split()
LABELS = ("Day 1", "Day 2", "Mon", "Total", "=1+1", "a, b; c", "1", "off", "D", "Crew", "Date")
HOSTILE = (
    "<script>alert(1)</script>",
    "=1+1",
    "@SUM(A1); =2+2",
    "[bold]x[/bold] {{ 7*7 }} &amp;",
    "a, 'b'; c: d",
    "<r><t>x</t></r>",
    "https://example.org",
)


@pytest.fixture(autouse=True)
def shop(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("shiftlang.formats.ics.calendar.sleep", lambda seconds: None)
    write(SPEC, ROTA)


def write(spec, rota):
    Path("a.shift").write_text(spec, "utf-8")
    Path("a.rota").write_text(rota, "utf-8")


def export(options, status=0, source="a.rota"):
    line = f"export a.shift {source} {options}".split()
    result = CliRunner().invoke(app, line, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def events(options, status=0):
    text = export(f"--format ics {options}", status).stdout_bytes.decode()
    return vobject.readOne(text).contents.get("vevent", [])


def sheet_cells(path):
    return [cell for sheet in load_workbook(path) for row in sheet.iter_rows() for cell in row]


class Page(HTMLParser):
    def __init__(self, options="", status=0):
        super().__init__()
        self.tags, self.attributes, self.texts = set(), [], []
        self.feed(export(f"--format html {options}", status).stdout)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.texts += filter(None, [data.strip()])


def random_rota(rng, spec):
    codes = range(len(spec.shifts) + 1)
    rows = (rng.choices(rng.choice([codes, codes, [0]]), k=spec.staff.row_days) for _ in range(99))
    return spec.rota([code for _ in range(spec.staff.crews.most) for code in next(rows)])


def random_start(rng):
    return date(2027, 1, 1) + timedelta(rng.randrange(400))


def saved_as(result, format, dates):
    path = Path(f"out.{format}")
    path.write_bytes(render(result, format, dates))
    return path


@pytest.mark.parametrize("seed", [*range(30), 171, 220, 261, 283])
def test_a_rota_survives_the_round_trip(seed):
    rng = random.Random(seed)
    count, stagger = rng.randint(1, 7), rng.choice([1, 2, 3, 5, 7, 7, 7, 8, 14, 21])
    crews = rng.choice([str(count), ", ".join(rng.sample(NAMES, count))])
    text = f'title "{rng.choice(LABELS + HOSTILE)}"\nstagger {stagger} days\n'
    for name in rng.sample(NAMES, rng.randint(1, 5)):
        label, times = f'"{rng.choice(LABELS)}"', "06:00-14:00"
        text += f"shift {name} {rng.choice([label, ''])} {rng.choice([times, ''])}\n"
    spec = loads(f"{text}crews {crews}")
    rota = random_rota(rng, spec)
    result, dates = Result(Status.FEASIBLE, spec, rota, spec), Dates(random_start(rng))
    undated = [(format, Dates()) for format in ("rota", "json", "csv")]
    for format, when in (*undated, ("csv", dates), ("xlsx", dates)):
        stored = read_rota(saved_as(result, format, when), spec)
        assert (stored.rota, stored.notes) == (rota, ()), format
    one_crew = Dates(dates.start, crew=spec.staff.crews.name(rng.randrange(count)))
    assert read_rota(saved_as(result, "csv", one_crew), spec).rota == rota
    if crews.isdigit():
        assert read_rota(saved_as(result, "csv", Dates()), loads(f"{text}crews auto")).rota == rota


@pytest.mark.parametrize("seed", range(8))
def test_a_design_survives_the_round_trip(seed):
    rng = random.Random(seed)
    spec = loads(DESIGN + "crews 3\n" * (seed % 2))
    plan = Plan(
        tuple(
            ShiftType(f"{one.template}{n}", one.start, one.minutes, tuple(rng.choices([0, 1], k=7)))
            for n, one in enumerate(rng.sample(spec.design.candidates, seed // 2), 1)
        )
    )
    rota_spec = rostered(spec, plan) if spec.staffs else None
    rota = rota_spec and random_rota(rng, rota_spec)
    result = Result(Status.FEASIBLE, spec, rota, rota_spec, plan)
    for format in ("json", "csv", "xlsx"):
        path = saved_as(result, format, Dates(random_start(rng) if format == "xlsx" else None))
        assert read_design_alone(path, spec.design) == plan
        if rota:
            assert read_rota(path, spec).rota == rota
    assert render(result, "html", Dates()).count(b"<figure>") == 7


def test_a_start_in_midweek_keeps_each_shift_on_its_weekday():
    rows = export("--format csv --start 2027-01-07 --weeks 1").stdout.splitlines()
    assert rows[:3] == [
        "Crew,Date,Weekday,Shift,Label,Start,End,Hours",
        "Ann,2027-01-07,Thu,-,,,,0",
        "Ann,2027-01-08,Fri,N,Night,22:00,06:00,8",
    ]
    assert rows[8] == "Bo,2027-01-07,Thu,D,Day,08:00,16:00,7.5"
    assert "".join(row.split(",")[3] for row in rows[1:]) == "-NNN--D" + "D---DD-"


def test_the_page_and_the_workbook_show_each_crews_dates():
    texts = Page("--start 2027-01-07 --weeks 1 --crew bo").texts
    at = texts.index("7 Jan")
    assert " ".join(texts[at : at + 16]) == "7 Jan 7 D 8 – 9 – 10 – 11 Jan 11 D 12 D 13 –"
    export("-o a.xlsx --start 2027-01-07")
    book = load_workbook("a.xlsx")
    assert book.sheetnames == ["Rota", "Plan", "Report"]
    assert [cell.value for cell in book["Plan"][5]] == [datetime(2027, 1, 7), "Thu", "-", "D"]
    assert all(sheet.freeze_panes and sheet.page_setup.paperSize == 9 for sheet in book)


def test_a_workbook_is_edited_and_read_again():
    export("-o a.xlsx --start 2027-01-04")
    book = load_workbook("a.xlsx")
    book["Rota"]["B5"], book["Rota"]["H6"] = None, "d"
    book.save("a.xlsx")
    result = export("--format rota", source="a.xlsx")
    assert result.stdout == "- D - - N N N\n- - D D - - D\n"
    assert "Sheet 'Plan' differs from the rota, first in cell C5" in result.stderr


@pytest.mark.parametrize(
    ("zone", "friday", "hours"),
    [
        ("Europe/Vienna", "2027-03-26", [8, 7, 8]),
        ("Europe/Vienna", "2027-10-29", [8, 9, 8]),
        ("America/New_York", "2027-03-12", [8, 7, 8]),
        ("Australia/Lord_Howe", "2027-04-02", [8, 8.5, 8]),
        ("Asia/Tokyo", "2027-03-26", [8, 8, 8]),
    ],
)
def test_nights_keep_their_clock_times_when_the_clocks_change(zone, friday, hours):
    options = f"--start {friday} --weeks 1 --crew Ann --timezone {zone}"
    nights = [event for event in events(options) if event.summary.value == "Night"]
    times = [(event.dtstart.value, event.dtend.value) for event in nights]
    assert {(start.hour, end.hour, (end.date() - start.date()).days) for start, end in times} == {
        (22, 6, 1)
    }
    assert [(end.timestamp() - start.timestamp()) / 3600 for start, end in times] == hours

    # Parsers may know the zone by its name, so the file's own definition is tested apart.
    text = export(f"--format ics {options}").stdout
    defined = tzical(StringIO(text[: text.index("BEGIN:VEVENT")])).get()
    for step in range(4 * 48):
        moment = datetime.fromisoformat(friday).replace(tzinfo=UTC) + timedelta(minutes=30 * step)
        local = moment.astimezone(ZoneInfo(zone))
        assert local.fold or local.replace(tzinfo=defined).utcoffset() == local.utcoffset()


def test_identifiers_stand_for_a_crew_and_a_date():
    def identified(options):
        found = events(options)
        assert len({event.uid.value for event in found}) == len(found)
        return {e.uid.value: (e.dtstart.value.isoformat()[:10], e.summary.value) for e in found}

    before = identified("--start 2027-01-04 --weeks 4")
    assert len(before) == 28
    assert identified("--start 2027-01-20 --weeks 1").items() < before.items()
    assert identified("--start 2027-01-04 --crew 2").keys() < before.keys()

    write(SPEC, "N - - - N N N\n- - D D - - -\n")
    after = identified("--start 2027-01-04 --weeks 4 --days-off")
    assert [after[uid] for uid in before][:2] == [
        ("2027-01-04", "Ann: Night"),
        ("2027-01-05", "Ann: Off"),
    ]
    write(SPEC.replace("Shop", "Depot"), ROTA)
    assert identified("--start 2027-01-04").keys().isdisjoint(before)


def test_a_calendar_for_each_crew_and_shifts_without_times():
    write("crews Ann, Bo\nshift D\nshift N", ROTA)
    export("-o {crew}.ics --start 2027-01-04 --weeks 1")
    found = vobject.readOne(Path("Bo.ics").read_text()).vevent_list
    assert [event.dtstart.value for event in found] == [date(2027, 1, 6), date(2027, 1, 7)]
    assert Path("Ann.ics").read_text().count("BEGIN:VEVENT") == 5


@pytest.mark.parametrize("text", HOSTILE)
def test_text_stays_text(text):
    write(SPEC.replace("Shop", text).replace("Day", text), ROTA)
    page = Page("--start 2027-01-04")
    assert page.texts.count(text) == 3 and f"{text} 08:00–16:00 (break 30min)" in page.texts
    assert page.tags.isdisjoint({"script", "link", "img", "r"})
    assert all(value[0] == "#" for name, value in page.attributes if name in ("href", "src"))

    export("-o a.xlsx --start 2027-01-04")
    cells = sheet_cells("a.xlsx")
    assert cells[0].value.strip() == text
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)

    lines = export("--format csv --start 2027-01-04").stdout.splitlines()
    assert list(csv.reader(lines))[1][4].replace("'", "") == text.replace("'", "")
    for delimiter in ",;":
        rows = csv.reader(lines, delimiter=delimiter)
        assert not any(cell.lstrip().startswith(("=", "@")) for row in rows for cell in row)

    assert events("--start 2027-01-04 --crew Ann")[0].summary.value == text
    assert text in export("").stdout


@pytest.mark.parametrize("format", ["csv", "xlsx", "html", "ics"])
def test_control_characters_are_replaced(format):
    text, spec = 'a"\x00\x1b\r\nEND:VEVENT\uffff\\n', loads(SPEC)
    spec = replace(spec, title=text, shifts=(replace(spec.shifts[0], label=text), spec.shifts[1]))
    result = Result(Status.FEASIBLE, spec, spec.rota([1, 0] * 7), spec)
    path = saved_as(result, format, Dates(date(2027, 1, 4), crew="Ann"))
    shown = 'a"����END:VEVENT�\\n'
    if format == "xlsx":
        assert sheet_cells(path)[0].value == shown
    elif format == "ics":
        assert vobject.readOne(path.read_text("utf-8")).vevent.summary.value == shown
    else:
        assert shown[2:] in path.read_text("utf-8") and b"\x1b" not in path.read_bytes()


def test_a_saved_rota_is_not_called_best():
    saved = json.loads(export("--format json").stdout)
    assert saved["status"] == "feasible"
    assert saved["levels"] == [{"priority": 1, "cost": -1, "bound": None}]
    Path("a.json").write_text(json.dumps(saved | {"status": "optimal"}))
    assert "proven" not in export("--format html", source="a.json").stdout
    write(SPEC.replace("maximize weekends off", ""), ROTA)
    assert json.loads(export("--format json").stdout)["status"] == "optimal"


def test_a_broken_rota_says_so_everywhere():
    write(SPEC, "D D D D N N N\n- - D D - - -\n")
    assert "warning: a.rota is not valid" in export("-o a.xlsx", 1).stderr
    validity = "NOT VALID: this rota breaks the rules in 1 place."
    for texts in (Page(status=1).texts, [cell.value for cell in sheet_cells("a.xlsx")]):
        assert validity in texts and "block work at most 5" in texts
    assert validity in events("--start 2027-01-04", 1)[0].description.value
    assert json.loads(export("--format json", 1).stdout)["status"] == "unknown"


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("-o a.ics", "needs --start"),
        ("-o a.csv --weeks 2", "need --start"),
        ("-o a.ics --start 2027-01-04 --timezone vienna", "did you mean Europe/Vienna?"),
        ("-o a.ics --start 2027-01-04 --crew Cy", "the crews are Ann, Bo"),
        ("-o a.csv --start 2027-01-04 --weeks 99999999999", "limited to"),
        ("-o a.csv --start 9999-12-31", "must lie in the years"),
        ("-o a.pdf", "does not say which format"),
        ("-o nowhere/a.csv", "no folder"),
    ],
)
def test_bad_requests_write_nothing(options, said):
    assert said in export(options, 2).stderr
    assert sorted(os.listdir()) == ["a.rota", "a.shift"]


@pytest.mark.parametrize(
    ("fault", "status"), [(OSError(28, "Full"), 2), (KeyboardInterrupt(), 130)]
)
@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", "a.html", "a.ics"])
def test_a_failed_write_leaves_the_old_file_whole(name, fault, status, monkeypatch):
    def fail(_):
        raise fault

    Path(name).write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    export(f"-o {name} --start 2027-01-04", status)
    assert Path(name).read_text() == "old"
    assert set(os.listdir()) == {"a.rota", "a.shift", name}


def test_plain_formats_load_no_heavy_library():
    code = (
        "import sys; from shiftlang.ui.cli.main import app;"
        "app('export a.shift a.rota -o a.csv'.split(), standalone_mode=False);"
        "app('check a.shift a.csv'.split(), standalone_mode=False);"
        "print({'openpyxl', 'xlsxwriter', 'jinja2', 'icalendar', 'numpy'} & set(sys.modules))"
    )
    env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, timeout=60)
    assert done.stdout.splitlines()[-1] == b"set()"
