"""Offsets, fixed rows and several staffs: verdicts, places and what views are given."""

import random
from math import lcm

import pytest

from shiftlang.judge.judge import judge
from shiftlang.judge.report import report
from shiftlang.language.load import loads
from shiftlang.model.rules import Demand
from shiftlang.model.spec import Rota
from tests.oracle import random_spec, seeds

WARD = """\
shift D 07:00-19:00
shift N 19:00-07:00
{outside}
staff seniors "Senior nurses" {{
  crews 2 of 3
  {seniors}
}}
staff part_time {{
  crews Ann, Bo
  fixed rows
}}
"""


def rota_of(*staffs):
    """Each staff's rows are words of one letter a day."""
    return Rota.of_staffs([[tuple(row) for row in rows.split()] for rows in staffs])


def ward(outside="", seniors=""):
    spec = loads(WARD.format(outside=outside, seniors=seniors))
    return report(spec, rota_of("DDDD--- ----DDD", "NN----- --NNN--"))


def test_panama_has_one_crew_on_each_shift():
    spec = loads(
        "crews 4\ncycle 56 days offsets 0 7 28 35\nshift D 07:00-19:00\nshift N 19:00-07:00\n"
        "demand D 1\ndemand N 1\nrest at least 11h\npattern work*2 off*2 work*3 off*2 work*2 off*3"
    )
    days = "DD--DDD --DD--- " * 2
    found = report(spec, rota_of(days + days.replace("D", "N")))
    (staff,) = found.staffs
    assert found.verdict.violations == ()
    assert [line.people for line in found.cover.lines] == [(1,) * 28] * 2
    assert (staff.row_heading, staff.days[0].text, staff.cover_fits_rows) == ("Row", "Mon", False)
    assert "start 0, 7, 28 and 35 days into it, on a Monday" in staff.caption


def test_a_cycle_of_uneven_weeks_has_a_short_row_and_no_weekdays():
    spec = loads(
        "crews 2\ncycle 10 days offsets 3 8\nshift D\nprefer fix row 2 D D D\nforbid D - D"
    )
    found = report(spec, rota_of("DD----- -D-"))
    (fault,) = found.verdict.violations
    assert (fault.place, fault.cells) == ("row 2, day 2", ((1, 1), (1, 2), (0, 0)))
    assert found.terms[0].value == 2
    assert found.staffs[0].grid_table.rows[1] == ("2", "-", "D", "-", "", "", "", "")


def test_a_violation_names_its_staff_and_on_fixed_rows_its_crew():
    found = ward("block work at most 2")
    seniors, bo = found.verdict.violations
    assert (seniors.staff, seniors.crew, seniors.place) == ("seniors", None, "seniors, row 2, Fri")
    assert (bo.staff, bo.crew, bo.place) == ("part_time", "Bo", "part_time, crew Bo, Wed")
    assert (bo.row, bo.day, bo.cells) == (2, 3, ((3, 2), (3, 3), (3, 4)))
    assert found.staffs[1].marks == set(bo.cells)


def test_values_add_up_over_cycles_whatever_the_size_of_a_crew():
    found = ward("minimize shifts\nminimize crews\nprefer fix row 2 D", "maximize weekends off")
    assert {term.label: term.value for term in found.terms} == {
        "minimize shifts": 12,
        "minimize crews": 8,
        "prefer fix row 2 D": 2,
        "maximize weekends off (seniors)": 1,
    }


def test_demand_counts_the_people_of_the_staffs_that_it_names():
    found = ward("demand work 3..\ndemand N 1.. on Sun from part_time", "demand D 3")
    (fault,) = found.verdict.violations
    assert fault.message == "N has 0 people from part_time; the minimum is 1."
    assert (fault.staff, fault.row, fault.day, fault.cells) == ("part_time", 1, 7, ((2, 6), (3, 6)))
    together = {line.label: line.people for line in found.cover.lines}
    assert list(together) == ["D", "N", "work", "N from part_time", "D from seniors"]
    assert together["work"] == (4, 4, 4, 4, 4, 3, 3)
    assert [[any(line.demand) for line in each.cover.lines] for each in found.staffs] == [
        [True, False],
        [False, True],
    ]


def test_figures_of_several_staffs_are_totals_means_or_the_worst():
    found = ward()
    values = {figure.key: figure.value for figure in found.figures}
    assert (found.people, found.crews) == (8, 4)
    assert (values["shifts"], values["hours_per_week"], values["nights_in_a_row"]) == (12, 39, 3)
    assert [figure.rows for figure in found.staffs[1].figures[:2]] == [(2, 3), (24, 36)]


def test_an_empty_staff_meets_its_rules_but_no_demand():
    text = (
        "shift D\nstaff a {\ncrews auto\nshifts 9\nprefer demand D 1\n}\nstaff b {\ncrews auto\n}"
    )
    found = report(loads(text), rota_of("", "DDDDD--"))
    assert (found.verdict.violations, found.verdict.costs, found.people) == ((), {1: 7}, 1)
    assert (found.staffs[0].rows, found.staffs[0].figures) == ((), ())


def test_the_rota_settles_an_open_stagger():
    spec = loads("crews 2\nshift D\ndemand D 1\npattern work*4 off*4")
    assert not judge(spec, rota_of("DDDD ----")).violations
    faults = judge(spec, rota_of("DDD ---")).violations
    assert [fault.message for fault in faults] == [
        "The cycle has 6 days, which a pattern of 8 cannot fill."
    ]


@pytest.mark.parametrize("seed", seeds(20))
def test_demand_and_cover_agree_with_following_each_crew_through_the_calendar(seed):
    spec = random_spec(seed, varied=True, max_days=14)
    size = sum(cycle.rotation.days for cycle in spec.cycles)
    cells = random.Random(seed).choices(range(len(spec.shifts) + 1), k=size)
    found = report(spec, spec.rota(cells))

    def people(cycles, day_set, day):
        seen = spec.codes_by_weekday[spec.weekday(day)]
        return sum(
            cycle.staff.crews.size
            for cycle in cycles
            for offset in cycle.rotation.offsets
            if seen[cells[cycle.first_cell + (offset + day) % cycle.rotation.days]] in day_set
        )

    days = range(lcm(7, *(cycle.rotation.days for cycle in spec.cycles)))
    shown = found.cover.lines[0].people
    assert all(shown[d % len(shown)] == people(spec.cycles, spec.named_by(1), d) for d in days)
    broken = {fault.span.line for fault in found.verdict.violations}
    for rule in spec.rules:
        if isinstance(rule, Demand) and not rule.soft:
            asked = [(day, bound) for day in days if (bound := rule.bounds[spec.weekday(day)])]
            missed = any(b.miss(people(spec.cycles_under(rule), rule.day, d)) for d, b in asked)
            assert missed == (rule.span.line in broken)
