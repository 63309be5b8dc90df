"""The report's figures, for small rotas and for the well-known ones."""

from fractions import Fraction

import pytest

from shiftlang.judge.comparison import compare
from shiftlang.judge.report import report
from shiftlang.judge.review import Review
from shiftlang.language.load import loads
from shiftlang.model.spec import Rota
from tests.judge.test_judge import CONTINENTAL, METROPOLITAN, given

TWELVE_HOURS = "shift F 06:00-18:00\nshift G 18:00-06:00"


def figures(found):
    return {figure.key: figure for figure in found.figures}


@pytest.mark.parametrize(
    ("rows", "hours", "peak", "weekends"),
    [
        (CONTINENTAL, 42, 56, "1 in 4 weeks"),
        (METROPOLITAN, 42, 48, "1 in 8 weeks"),
        ("DD AA NN -- --", Fraction("33.6"), 48, "3 in 10 weeks"),
        ("GGGG--- FFF-GGG ---FFFF -------", 42, 72, "2 in 4 weeks"),
        ("FFFF ---- GGGG ----", 42, 48, "6 in 16 weeks"),
        ("W - -", 56, 72, "1 in 3 weeks"),
    ],
)
def test_well_known_rotas(rows, hours, peak, weekends):
    found = report(*given(rows, TWELVE_HOURS))
    assert found.verdict.violations == ()
    assert figures(found)["hours_per_week"].value == hours
    assert figures(found)["most_hours_in_168"].value == peak
    assert figures(found)["weekends_off"].text == weekends


@pytest.mark.parametrize(("rows", "sundays"), [(CONTINENTAL, "13.04"), (METROPOLITAN, "6.52")])
def test_free_sundays(rows, sundays):
    assert figures(report(*given(rows)))["sundays_off_per_year"].text == sundays


def test_german_law_fails_the_continental_rota_on_free_sundays():
    spec = loads(
        "crews 4\nshift D 06:00-14:00\nshift A 14:00-22:00\nshift N 22:00-06:00\nuse germany"
    )
    faults = report(spec, Rota(tuple(map(tuple, CONTINENTAL.split())))).verdict.violations
    (fault,) = [fault for fault in faults if "15 per year" in fault.span.text]
    assert "germany" in fault.span.file
    assert fault.message == "13.04 free Sundays a year; the minimum is 15."


def test_figures_row_by_row():
    found = figures(report(*given("AD-DNNN N--AA-- DDDNN--")))
    assert {key: (figure.value, figure.rows) for key, figure in found.items() if figure.rows} == {
        "shifts": (14, (6, 3, 5)),
        "hours_per_week": (Fraction(112, 3), (48, 24, 40)),
        "work_days_in_a_row": (5, (5, 5, 5)),
        "afternoons_in_a_row": (2, (1, 2, 0)),
        "nights_in_a_row": (4, (4, 4, 2)),
        "single_days_off": (1, (1, 0, 0)),
        "backward_rotations": (1, (1, 0, 0)),
        "quick_returns": (1, (1, 0, 0)),
        "shortest_rest_hours": (8, (8, 16, 16)),
        "rest_after_nights_hours": (56, (None, 56, 56)),
        "evenings_off": (12, (3, 4, 5)),
        "weekends_off": (2, (0, 1, 1)),
        "full_weekends_off": (1, (0, 1, 0)),
        "long_weekends": (0, (0, 0, 0)),
    }


def test_figures_that_need_times_are_left_out_without_them():
    spec = loads("crews 1\nshift D\n")
    found = figures(report(spec, spec.rota([1, 1, 1, 1, 1, 0, 0])))
    assert "hours_per_week" not in found
    assert found["weekends_off"].value == 1


def test_a_run_that_never_ends_says_so():
    found = figures(report(*given("DDDDDDD")))
    assert found["work_days_in_a_row"].text == "7 (every day, so the run never ends)"


def test_tables():
    rules = "demand work 1..\ndemand D 2 on Sat\navoid N N weight 0.5\nforbid - D on Sun"
    found = report(*given(CONTINENTAL, rules))
    (staff,) = found.staffs
    shown = found.terms_table, found.figures_table, found.cover.table(), staff.rows_table
    tables = {table.title: table for table in shown}
    assert all(len(row) == len(table.header) for table in tables.values() for row in table.rows)
    assert tables["Objectives and soft rules"].rows == (("avoid N N weight 0.5", 4, 1, 0.5, 2),)
    assert [fault.place for fault in found.verdict.violations] == ["Sat", "row 4, Sun"]
    staffing = {row[0]: row[1:] for row in tables["Staffing against demand"].rows}
    assert staffing["work"] == (3,) * 7
    assert staffing["D demand"] == ("", "", "", "", "", "2", "")


def test_counts_are_compared_as_shares_of_the_cycle():
    rotas = ("DDDDD--", "DDDDD-- DDDDD-- --DDDDD", "DDDDD-- DDDDD--")
    lines = {line.key: line for line in compare([Review(report=report(*given(r))) for r in rotas])}
    assert lines["weekends_off"].values == (1, 2, 2)
    assert lines["weekends_off"].best == (0, 2)
    assert lines["hours_per_week"].best == ()
