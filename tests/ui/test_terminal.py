"""How diagnostics, grids, results and progress look."""

import json
from fractions import Fraction

import pytest
from rich.cells import cell_len

from shiftlang.diagnostics import Diagnostic, Related, Source, Span
from shiftlang.formats.json.write import dumps
from shiftlang.judge.report import report
from shiftlang.judge.review import Review
from shiftlang.language.load import loads
from shiftlang.model.result import Explanation, Level, Progress, Remedy, Result, Status
from shiftlang.model.spec import Rota
from shiftlang.ui.terminal.diagnostics import diagnostics_view
from shiftlang.ui.terminal.progress import progress_text
from shiftlang.ui.terminal.report import review_views
from shiftlang.ui.terminal.result import result_views
from shiftlang.ui.terminal.rota import grids_view, rota_view
from shiftlang.ui.terminal.text import as_plain_text
from tests.judge.test_judge import CONTINENTAL, given


def shown(*views):
    return as_plain_text(views, 80)


def test_a_diagnostic_points_under_tabs_and_wide_characters():
    source = Source("a.shift", "shift 夜勤\n\tshift 夜勤 [bold]\x1b")
    related = (Related(Span(source, 1, 7, 9), "first declared here"),)
    problem = Diagnostic("Declared twice.", Span(source, 2, 8, 10), "rename one", related)
    assert shown(diagnostics_view([problem])).splitlines() == [
        "error: Declared twice.",
        "   ┌─ a.shift:2:8",
        "   │",
        " 2 │     shift 夜勤 [bold]\ufffd",
        "   │           ^^^^",
        "   ┌─ a.shift:1:7",
        "   │",
        " 1 │ shift 夜勤",
        "   │       ---- first declared here",
        "   hint: rename one",
    ]


@pytest.mark.parametrize(("before", "after"), [(0, 300), (300, 0), (300, 300), (70, 3), (72, 9)])
def test_a_long_line_is_cut_round_the_fault(before, after):
    span = Span(Source("a", "x" * before + "BAD" + "y" * after), 1, before + 1, before + 4)
    *_, line, marks = shown(diagnostics_view([Diagnostic("No.", span)])).splitlines()
    assert len(line) <= 80
    assert line.index("BAD") == marks.index("^^^")


def test_the_grid_shows_staffing_and_any_demand_that_differs():
    spec = loads("crews Ann, Bo\nshift D\ndemand D 1..2\n")
    rota = spec.rota([1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1])
    assert shown(grids_view(report(spec, rota), changed={(1, 3)})).splitlines() == [
        "  Crew    Mon   Tue   Wed   Thu   Fri  │ Sat   Sun",
        "  Ann      D     D     D     D     -   │  -     -",
        "  Bo       -     -     -    *D*    D   │  D     D",
        "  ──────────────────────────────────────────────────",
        "  D        1     1     1     2     1   │  1     1",
        "   needs  1..2  1..2  1..2  1..2  1..2 │ 1..2  1..2",
    ]


@pytest.mark.parametrize(("crews", "stagger"), [(163, 7), (3, 28), (2, 45), (5, 2), (1, 1)])
def test_any_shape_fits_80_columns_and_loses_no_cell(crews, stagger):
    spec, rota = given(" ".join(("DDAANN--" * 6)[row % 3 :][:stagger] for row in range(crews)))
    found = report(spec, rota)
    text = shown(*review_views(spec, "r", Review(report=found), 80))
    assert max(map(cell_len, text.splitlines())) <= 80
    cells = shown(grids_view(found, cover=False)).split()
    assert cells.count("D") == sum(row.count("D") for row in rota.rows)


def rota_lines(text, *staffs):
    rota = Rota.of_staffs([[tuple(row) for row in rows.split()] for rows in staffs])
    return shown(rota_view(report(loads(text), rota))).splitlines()


def test_each_staff_has_a_grid_and_the_cover_is_everybodys():
    text = """
        week starts Sun
        shift D "Day" 08:00-16:00 break 30min
        shift D 09:00-13:00 paid 5h on Sat, Sun
        demand D 0..3
        demand D at least 1 on Mon from old
        staff old "Old hands" {
          crews Ann of 2
          fixed rows of 2 weeks
        }
        staff new {
          crews 1
        }
        staff spare {
          crews 0
        }
    """
    lines = rota_lines(text, "-DD-----D----D", "DD-----", "")
    assert [line for line in lines if line[:1].isalpha()] == [
        "Old hands (old)",
        "Staff new",
        "Staff spare",
        "Cover against demand",
    ]
    assert lines[lines.index("Cover against demand") + 1 :] == [
        "  Shift       Sun  │ Mon   Tue   Wed   Thu   Fri  │ Sat",
        "  D            1   │  3    0..2   0     0     0   │ 0..2",
        "   needs      0..3 │ 0..3  0..3  0..3  0..3  0..3 │ 0..3",
        "  D from old   0   │  2    0..2   0     0     0   │ 0..2",
        "   needs           │ 1..                          │",
        "",
        "   D  08:00-16:00  Day  (break 30min)",
        "      09:00-13:00  on Sat, Sun  (paid 5h)",
        "",
    ]


def test_offsets_show_where_each_crew_starts_and_the_first_crews_calendar():
    text = "crews A, B\ncycle 8 days offsets 7 3\nshift D\ndemand D 1\n"
    lines = rota_lines(text, "DDDD--- -")
    assert lines[:3] == [
        "  Row  1  2  3  4  5  6  7",
        "  1    D  D  D  D  -  -  -  crew B starts on day 4",
        "  2    -                    crew A starts on day 1",
    ]
    assert "1 - D D D D │ - -" in [" ".join(line.split()) for line in lines]


def test_users_text_is_never_markup():
    spec = loads('title "[red]x[/] :smile:"\ncrews 1\nshift D "[/bold]"\n')
    text = shown(*result_views(Result(Status.OPTIMAL, spec, spec.rota([1] * 7), spec), 80))
    assert "[red]x[/] :smile:" in text
    assert "[/bold]" in text


def test_a_feasible_rota_shows_its_bound_and_is_not_called_optimal():
    spec, rota = given(CONTINENTAL, "maximize weekends off")
    levels = (Level(1, Fraction(-1), Fraction(-3)),)
    text = shown(*result_views(Result(Status.FEASIBLE, spec, rota, spec, levels=levels), 80))
    assert "Priority 1 -1 -3 2" in " ".join(text.split())
    assert "optimal" not in text.lower()


def test_an_unfinished_explanation_says_so():
    spec, _ = given(CONTINENTAL, "forbid D\ncount D 1")
    spans = tuple(rule.span for rule in spec.rules)
    why = Explanation(spans, False, ("A reason.",), (Remedy("Drop it.", spans[0]),))
    text = shown(*result_views(Result(Status.INFEASIBLE, spec, explanation=why), 80))
    for part in ("8 │ forbid D", "9 │ count D 1", "may not be minimal", "A reason.", "Drop it."):
        assert part in text


def test_progress():
    progress = Progress("searching", True, (Fraction(-3), Fraction(1, 2)), (Fraction(-4), None))
    assert progress_text(progress, 1.23, 30) == (
        "1.2 of 30 s · searching · best cost -3, 0.5 · bound -4, ? · Ctrl-C keeps the best"
    )


def test_json_has_no_fractions_and_no_raw_control_characters():
    text = dumps({"a": [Fraction(4, 2), Fraction(1, 4)], "b": [{"c": "é\x1b\x9b\udc80"}], "d": {}})
    assert '"a": [2, 0.25]' in text
    assert "é\\u001b\\u009b\\udc80" in text
    assert json.loads(text)["d"] == {}
