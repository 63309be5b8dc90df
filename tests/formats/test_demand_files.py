"""Demand as people save it."""

import zipfile
from datetime import datetime, time, timedelta
from io import BytesIO

import pytest

from shiftlang import limits
from shiftlang.diagnostics import InputError
from shiftlang.formats.tables.demand import read_demand
from shiftlang.judge.words import bound_text
from shiftlang.language.load import load
from shiftlang.model.rules import Demand
from tests.sheets import cells, workbook

WEEK = "Mon,Tue,Wed,Thu,Fri,Sat,Sun"
CLEAN = f"Shift,{WEEK}\nFrüh,2,2,2,2,2,1,0\nN,1,1,1,1,1,3,4\n"
WANTED = [("Früh", "2 2 2 2 2 1 0"), ("N", "1 1 1 1 1 3 4")]
ONES = ",1" * 7


def rows(data, encoding=None, names=()):
    return read_demand(data.encode() if isinstance(data, str) else data, "need", encoding, names)


def read(data, **options):
    return [(row.label, " ".join(map(bound_text, row.bounds))) for row in rows(data, **options)]


def curve(*times, header="Time"):
    return f"{header},{WEEK}\n" + "".join(f"{time}{ONES}\n" for time in times)


def refusal(data):
    with pytest.raises(InputError) as caught:
        rows(data)
    return str(caught.value)


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_encodings_and_delimiters(codec, delimiter):
    text = "Plan, draft; 2027\n" + CLEAN.replace(",", delimiter)
    assert read(text.replace("\n", "\r\n").encode(codec)) == WANTED


def test_a_named_code_page():
    assert read(CLEAN.replace("Früh", "День").encode("cp1251"), encoding="cp1251")[0][0] == "День"


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "Staffing Mon to Sun,,\n\n" + CLEAN.replace("\nN", "\n,,,,,,,\nN") + "\nAgreed in May\n",
        CLEAN + "Total,3,3,3,3,3,4,4\n",
        CLEAN.replace("\nF", "\n" + ",people" * 7 + "\nF"),
        ",,\n" + "".join(f",{line}\n" for line in CLEAN.splitlines()),
        "Schicht,So.,MONTAG,di,Mi,Do,Fr,Sonnabend\nFrüh,0,2,2,2,2,2,1\nN,4,1,1,1,1,1,3",
        "Sun,Sat,Mon–Fri,Shift\n-,1,2,Früh\n4,3,1,N\n",
        "Shift,Label,Mon..Fri,Sat,Sun,Total,Note\nFrüh,Early,2,1,0,11,ask\nN,Night,1,3,4,12,\n",
        "Day,Früh,N\nMon-Fri,2,1\nSat,1,3\nSun,0,4\n",
    ],
)
def test_layouts(text):
    assert read(text) == read(workbook(cells(text))) == WANTED


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(";2", ";2,0"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace(",2", ', "2,00"').replace(",1", ", 1.0 ").replace(",3", ",3E+00"),
    ],
)
def test_spellings_of_numbers(text):
    assert read(text) == WANTED


def test_ranges():
    text = f"Shift,{WEEK}\nD,2..4,2-4,2..,..4,at least 2,<=4,2+"
    assert read(text) == [("D", "2..4 2..4 2.. ..4 2.. ..4 2..")]


def test_a_shift_named_total_is_no_sum(tmp_path):
    (tmp_path / "need.csv").write_text(f"Shift,{WEEK}\nMo{ONES}\nTotal{ONES}\nSumme{',2' * 7}")
    (tmp_path / "a.shift").write_text('crews 3\nshift Mo\nshift Total\ndemand from "need.csv"')
    rules = load(tmp_path / "a.shift").rules
    assert [rule.label for rule in rules if isinstance(rule, Demand)] == ["Mo", "Total"]


@pytest.mark.parametrize(
    "data",
    [
        curve("06:00-14:00", "14:00–22:00"),
        curve("6am - 2 PM", "14.00 bis 22.00 Uhr"),
        curve("6:00", "14:00:00"),
        curve("06.00,14.00", "2pm,10 p.m.", header="From,To"),
        curve("14,6", "22,14", header="Bis,Von"),
        curve("Early,6:00,14:00", "Late,14:00,22:00", header="Name,Start,End"),
        curve("6", "14") + "22:00" + ",0" * 7,
        workbook(
            [
                ["From", "To", *WEEK.split(",")],
                [time(6), time(13, 59, 59, 999000), *[1] * 7],
                [timedelta(hours=14), time(22), *[1.0] * 7],
            ]
        ),
    ],
    ids=range(8),
)
def test_curves(data):
    assert [row.period for row in rows(data)] == [(360, 840), (840, 1320)]


def test_curves_round_midnight():
    assert [row.period for row in rows(curve("23:00", "0:00"))] == [(1380, 1440), (0, 60)]
    assert rows(curve("0:00", "6:00", "8:00"))[-1].period == (480, 1440)
    sheet = [["From", "To", "Mon-Sun"], [time(22), timedelta(days=1), 1]]
    assert rows(workbook(sheet))[0].period == (1320, 1440)


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (CLEAN.replace(",3,", ",,"), "need:3:13: Cell G3: the number of people is missing"),
        (CLEAN.replace(",3,", ",2.5,"), "Cell G3: '2.5' is not a whole number"),
        (CLEAN.replace(",3,", ",1.000,"), "Cell G3: '1.000' is not a number"),
        (CLEAN.replace(",3,", ",4..2,"), "Cell G3: the range '4..2' is reversed"),
        (CLEAN.replace(",3,", ",3,0,"), "Cell I3: '4' stands under no weekday"),
        (CLEAN.replace("Sun", "Holiday"), "no column for Sun"),
        (CLEAN.replace("Sun", "Montag"), "Cell H1: Mon heads a second column"),
        (CLEAN.replace("\nN", "\n"), "Cell A3: this row of numbers has no name"),
        (CLEAN.replace("Früh", '"Früh'), "need:2:1: A quotation mark"),
        ("D,1,2\n", "no header"),
        ("", "need is empty"),
        (curve("6:00", "7:00", "12:00"), "Cell A4: it is not clear when '12:00' ends"),
        (curve("6:00", "6:00"), "Cell A3: '6:00' is repeated"),
        (curve("6:00", "7:00-9:00"), "Cell A2: '6:00' has no end"),
        (curve("2-6pm"), "Cell A2: '2-6pm' is neither"),
        (curve("25:00"), "Cell A2: '25:00' is neither"),
        (workbook(cells(CLEAN.replace(",3,", ",=1+2,"))), "G3 of sheet 'Sheet1': the formula"),
        (workbook([["", "Mon-Fri", "Sat/Sun"], ["D", 1, datetime(2027, 4, 2)]]), "'2027-04-02'"),
        (workbook(cells(CLEAN), Summer=cells(CLEAN)), "which sheet of need"),
        (workbook(cells(CLEAN))[:-100], "need is damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "old .xls"),
    ],
    ids=range(21),
)
def test_refusals_name_the_place_and_the_cause(data, said):
    assert said in refusal(data)


def test_the_right_sheet_and_merged_cells():
    assert read(workbook([["Read me"]], Numbers=cells(CLEAN))) == WANTED
    assert read(workbook(cells(CLEAN.replace("1", "9")), Demand=cells(CLEAN))) == WANTED
    assert read(workbook(cells("Plan\n" + CLEAN), merged=["A1:H1", "B3:F3"])) == WANTED


def with_sheet(content):
    buffer = BytesIO()
    with (
        zipfile.ZipFile(BytesIO(workbook(cells(CLEAN)))) as old,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, content(old.read(name)) if "sheet1" in name else old.read(name))
    return buffer.getvalue()


@pytest.mark.parametrize(
    "extra",
    [
        lambda: b" " * limits.TABLE_BYTES,
        lambda: b"<row/>" * limits.WORKBOOK_TAGS,
        lambda: b'<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>',
    ],
)
def test_huge_sheets_are_refused(extra):
    data = with_sheet(lambda xml: xml.replace(b"</sheetData>", extra() + b"</sheetData>"))
    assert "larger than the limit" in refusal(data)


def test_a_wrongly_stated_size_loses_no_rows():
    assert read(with_sheet(lambda xml: xml.replace(b'"A1:H3"', b'"A1:A1"'))) == WANTED
