"""Designs as a planner meets them: figures, defaults, rostering, the trade-off and imports."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

from shiftlang.api import solve
from shiftlang.design.tradeoff import trade_off
from shiftlang.diagnostics import InputError, Source
from shiftlang.engine.budget import Budget
from shiftlang.formats.instances.detect import import_source
from shiftlang.judge.design import judge_plan
from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.model.design import Plan, ShiftType
from shiftlang.model.result import Status
from shiftlang.ui.cli.list_designs import designs
from shiftlang.ui.terminal.design import design_view
from shiftlang.ui.terminal.text import as_plain_text

TABLE_2 = (Path(__file__).parents[2] / "examples" / "table-2.shift").read_text("utf-8")
PAPERS_DESIGN = Plan(
    (
        ShiftType("M1", 360, 480, (2, 2, 2, 6, 2, 0, 0)),
        ShiftType("M2", 480, 480, (3, 3, 3, 3, 3, 3, 3)),
        ShiftType("D1", 540, 480, (2, 2, 2, 4, 2, 2, 2)),
        ShiftType("A1", 840, 480, (5, 4, 2, 2, 5, 0, 0)),
        ShiftType("N1", 1320, 480, (5, 5, 5, 5, 5, 5, 5)),
    )
)
SHOP = """\
slot 2h
template D start 08:00..12:00 length 4h..12h
demand 08:00-12:00 1
demand 12:00-16:00 3
demand 16:00-20:00 2
"""
ONE_SHIFT = "slot 1h\ntemplate D start 08:00 length 8h..12h\ndemand 08:00-20:00 1\n"


def solved(text, **options):
    return solve(loads(text), time_limit=600, **options)


def levels(result):
    return [(level.priority, level.cost, level.bound) for level in result.levels]


def test_the_judge_gives_the_figures_of_the_papers_design():
    verdict = judge_plan(loads(TABLE_2).design, PAPERS_DESIGN)
    assert (verdict.shortage_hours, verdict.excess_hours) == (14, 2)
    assert (verdict.shift_types, verdict.shifts, verdict.variation) == (5, 104, 0)
    assert (verdict.hours, verdict.workers_needed, verdict.duties) == (832, Fraction(104, 5), 5)
    assert verdict.costs == {2: 16, 1: 5}


@pytest.mark.parametrize(
    ("rule", "missed"),
    [
        ("duties at most 4.9 per week at 40h", 3),  # 20.8 workers may do 101.92 shifts
        ("duties 5 per week at 40h", 0),
        ("duties 5.5..6 per week at 40h", 11),
        ("shortage at most 12h30", Fraction(3, 2)),
        ("shift types 7..9", 2),
    ],
)
def test_a_soft_rule_costs_what_it_is_missed_by(rule, missed):
    soft, hard = (loads(f"{TABLE_2}{word} {rule}").design for word in ("prefer", ""))
    assert missed in [value.value for value in judge_plan(soft, PAPERS_DESIGN).values]
    assert len(judge_plan(hard, PAPERS_DESIGN).violations) == bool(missed)


def test_closed_hours_run_from_sunday_into_monday():
    design = loads(TABLE_2 + "closed 23:00-07:00 on Sun").design
    places = [violation.place for violation in judge_plan(design, PAPERS_DESIGN).violations]
    assert places == ["shift type M1, Mon", "shift type N1, Sun"]


@pytest.mark.parametrize(("rule", "hours", "types"), [("", 14, 6), ("shift types ..5", 16, 5)])
def test_table_2_is_proven(rule, hours, types):
    result = solved(TABLE_2 + rule)
    assert result.status is Status.OPTIMAL
    assert levels(result) == [(2, hours, hours), (1, types, types)]


def test_a_duties_rule_that_the_best_design_meets_costs_no_proof():
    weights = "minimize shortage weight 10\nminimize excess weight 2\n"
    rules = weights + "minimize shift types weight 30\nprefer duties 4..5 per week at 40h"
    # The paper's design: 14 hours short, 2 over, 5 shift types.
    assert levels(solved(TABLE_2 + rules)) == [(1, 294, 294)]


def test_the_flow_has_the_least_deviation_and_claims_no_more():
    result = solved(TABLE_2, engine="flow")
    assert result.status is Status.FEASIBLE
    assert levels(result)[0] == (2, 14, 14)


@pytest.mark.parametrize("engine", ["auto", "tabu"])
def test_a_finished_search_repeats(engine):
    text = SHOP + "minimize shortage\nminimize excess\nminimize shift types weight 40"
    assert solved(text, engine=engine).design == solved(text, engine=engine, threads=1).design


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("", [(2, 0), (1, 2)]),
        ("minimize shifts priority 5", [(6, 0), (5, 21)]),
        ("prefer shift types at least 4", [(2, 0), (1, 0), (0, 4)]),
        ("shortage 0h", [(1, 1)]),
        ("minimize shortage\nminimize shift types weight 1000", [(1, 168)]),
    ],
)
def test_default_objectives(rules, expected):
    assert [level[:2] for level in levels(solved(SHOP + rules))] == expected


@pytest.mark.parametrize(
    ("rules", "note"),
    [
        ("", "the aims are least shortage plus excess first, fewest shift types last."),
        ("minimize shift types", "the first aim is least shortage plus excess."),
        ("shortage 0h", "the last aim is fewest shift types."),
        ("shortage 0h\nminimize shift types", None),
    ],
)
def test_a_note_names_just_the_defaults_that_apply(rules, note):
    said = [each for each in solved(SHOP + rules).notes if "default" in each]
    assert said == ([f"By default, {note}"] if note else [])


@pytest.mark.parametrize("priority", [0, 1, 5])
def test_the_line_in_the_note_brings_back_the_default_on_shift_types(priority):
    note = solved(f"{SHOP}minimize shifts priority {priority}").notes[-1]
    assert note.startswith(f"`minimize shifts priority {priority}` drops the default")
    priority += "raise each priority by 1" in note
    result = solved(f"{SHOP}minimize shifts priority {priority}\n{note.split('`')[-2]}")
    assert [level.cost for level in result.levels] == [0, 21, 2]
    assert not any("drops" in note for note in result.notes)


def test_a_design_that_no_crew_may_work_is_impossible_by_its_lines():
    text = "slot 1h\ntemplate D start 08:00 length 8h\ndemand 08:00-16:00 1\nshortage 0h\n"
    result = solved(text + "crews 1\nforbid work")
    assert result.status is Status.INFEASIBLE
    assert {span.line for span in result.explanation.conflict} == {4, 6}


def test_a_duties_rule_may_call_for_more_workers_than_any_demand():
    text = """slot 1h
    template S start 08:00 length 4h
    template L start 12:00 length 9h
    demand 08:00-12:00 1
    shortage 0h
    duties at most 5 per week at 40h
    minimize excess
    """
    # Each of 7 short shifts needs 4 long ones to bring the mean up to 8 hours.
    assert levels(solved(text)) == [(1, 28 * 9, 28 * 9)]


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("minimize shortage\nmaximize excess", "No design is best"),
        ("minimize shortage\nminimize excess\nmaximize shifts weight 5", "No design is best"),
        ("minimize shortage weight 999999.9999", "2,147,483,647"),
    ],
)
def test_what_cannot_be_counted_is_refused(rules, cause):
    with pytest.raises(InputError, match=cause):
        solved(SHOP + rules)


def test_unreachable_demand_is_named_and_the_rest_is_solved():
    result = solved(SHOP + "demand 02:00-08:00 1 on Sat, Sun")
    assert levels(result)[0] == (2, 12, 12)
    assert "02:00-08:00 on Sat, Sun" in result.notes[0]


def test_impossible_rules_are_explained_with_a_remedy_that_works():
    text = SHOP + "shortage 0h\nvariation 0\nshift types at most 1\nexcess at most 10h\n"
    why = solved(text).explanation
    assert [span.line for span in why.conflict] == [6, 8, 9]
    assert [remedy.message.split(", ")[1] for remedy in why.remedies] == [
        "raise the maximum to 48h.",
        "raise the maximum to 2.",
        "raise the maximum to 84h.",
    ]


def test_names_of_shift_types_never_clash():
    text = "slot 1h\ntemplate M start 08:00 length 4h\ntemplate M1 start 12:00 length 4h\n"
    assert [s.name for s in solved(text + "demand 08:00-16:00 1").design.shifts] == ["M2", "M11"]


def test_a_design_is_rostered_with_the_fewest_crews():
    result = solved(ONE_SHIFT + "crews auto\nuse eu")
    assert (result.status, len(result.rota.rows)) == (Status.OPTIMAL, 2)
    assert judge(result.rota_spec, result.rota).violations == ()


@pytest.mark.parametrize(
    "rules",
    [
        "crews 2\nhours at most 10h in any 24h",
        "crews 2\nstagger 2 days\ndemand 08:00-20:00 2 on Mon",
    ],
)
def test_the_best_design_that_has_a_rota_is_optimal(rules):
    result = solved(ONE_SHIFT + rules)
    assert result.status is Status.OPTIMAL
    assert result.levels[0].cost == result.levels[0].bound > 0
    assert judge(result.rota_spec, result.rota).violations == ()


def test_crews_that_may_not_work_leave_all_demand_short():
    result = solved(ONE_SHIFT + "crews 2\nforbid work")
    assert (result.status, result.design.shifts) == (Status.OPTIMAL, ())
    assert (
        result.levels[0].cost
        == sum(loads(ONE_SHIFT).design.demand) * loads(ONE_SHIFT).design.slot / 60
    )


def test_the_trade_off_matches_solving_for_each_number():
    found = trade_off(loads(SHOP).design, Budget.lasting(600))
    assert found.whole
    assert [(step.shift_types, step.deviation, step.proven) for step in found.steps] == [
        (count, solved(f"{SHOP}shift types at most {count}").levels[0].cost, True)
        for count in (1, 2)
    ]


@pytest.mark.parametrize(
    ("options", "expected"),
    [("", (True, 2, 2)), ("--limit 1", (False, 1, 1)), ("--count", (True, 2, 0))],
)
def test_list_designs(tmp_path, options, expected):
    path = tmp_path / "shop.shift"
    path.write_text(SHOP, "utf-8")
    app = typer.Typer()
    app.command()(designs)
    listing = json.loads(
        CliRunner().invoke(app, [str(path), "--format=json", *options.split()]).stdout
    )
    assert (listing["complete"], listing["count"], len(listing["items"])) == expected


@pytest.mark.parametrize("width", [80, 200])
def test_the_chart_marks_each_deviation_and_fits(width):
    text = as_plain_text([design_view(loads(TABLE_2).design, PAPERS_DESIGN, width)], width)
    assert "Thu ▼2h ▲2h" in text
    assert (text.count("▼"), text.count("▲")) == (7 + 7 + 1, 1 + 1 + 1)
    assert max(map(len, text.splitlines())) <= width


BENCHMARK = f"""\
#Slot
360
7
yes
{"0 2 1 0 " * 6} 0 0 0 3
2
F Frühschicht 6:0 360 0 360 360 0 *
N Nacht 0:0 0 360 360 0 0 *
4.8 5
 38.5
1 2 0 30
# 1:  6:0  720  9 9 9 9 9 9 9
"""


def test_a_benchmark_file_is_imported():
    text = import_source(Source("tiny.txt", BENCHMARK))
    design = loads(text).design
    assert design.demand == (0, 2, 1, 0) * 6 + (0, 0, 0, 3)
    assert [(c.start // 60, c.minutes // 60) for c in design.candidates] == [
        *((6, 6), (6, 12), (12, 6), (12, 12)),
        *((18, 6), (0, 6)),
    ]
    assert [rule.soft.weight for rule in design.rules] == [60, 120, 30, 0]
    assert "duties 4.8..5 per week at 38h30" in text


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("yes", "no", 4),
        ("7\n", "14\n", 3),
        ("6:0 360", "6:10 360", 7),
        ("360 0 0 *", "360 0 0 1,2", 8),
        ("N Nacht", "F Nacht", 8),
        ("4.8 5", "5 4", 9),
        ("0 30", "0", 11),
        ("0 30", "0 30 1", 11),
    ],
)
def test_a_faulty_benchmark_file_is_refused_at_its_line(old, new, line):
    with pytest.raises(InputError) as error:
        import_source(Source("tiny.txt", BENCHMARK.replace(old, new)))
    assert error.value.diagnostics[0].span.line == line
