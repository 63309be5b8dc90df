"""A wrong guess gets the line to write."""

import re

import pytest

from shiftlang.api import solve
from shiftlang.diagnostics import InputError
from shiftlang.language.load import loads
from shiftlang.language.syntax.respell import REWRITES
from shiftlang.model.result import Status

SHIFTS = "shift D 07:00-15:00\nshift N 23:00-07:00\n"


def hinted(typed):
    with pytest.raises(InputError) as caught:
        loads(f"crews 2\n{SHIFTS}{typed}" + "\n}" * typed.endswith("{"))
    error = caught.value.diagnostics[0]
    assert error.span.line == 4
    return error.hint.removeprefix("did you mean `").removesuffix("`?")


@pytest.mark.parametrize("rewrite", REWRITES, ids=lambda rewrite: rewrite.typed)
def test_the_example_of_each_rewrite(rewrite):
    assert re.search(rewrite.pattern, rewrite.typed, re.IGNORECASE)
    assert hinted(rewrite.typed) == rewrite.meant


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("block work 4 .. 7", "block work 4..7"),
        ("block work 4 to 7", "block work 4..7"),
        ("blok work 4–7", "block work 4..7"),
        ("block work <= 5  # five", "block work at most 5"),
        ("forbid N->D", "forbid N D"),
        ("hours at most 13h per shift", "hours at most 13h in any 1 day"),
        ("rest at least 7,5 hours", "rest at least 7.5h"),
        ("shift A Late 14.00-22.00", 'shift A "Late" 14:00-22:00'),
        ("maximize weekend off", "maximize weekends off"),
        ("prefer saturdays off", "maximize count off on Sat"),
        ("sundays off", "forbid work on Sun"),
        ("every other Friday off", "count off on Fri at least 1 in any 2 weeks"),
        ("hours at most 480 hours in any 3 months", "hours at most 480h in any 13 weeks"),
        ("count N <= 6 monthly", "count N at most 6 in any 4 weeks"),
        ("rest at least 11 hours in any 24 hours", "rest at least 11h within 24h"),
        ("four on, four off", "pattern work*4 off*4"),
        ("4-on-4-off", "pattern work*4 off*4"),
        ("5 days on, 2 days off", "pattern work*5 off*2"),
        ("pattern 2D 2N 4off", "pattern D*2 N*2 off*4"),
        ("pattern DD--DDD --DD---", "pattern D D - - D D D - - D D - - -"),
        ("pattern DDNNOO", "D D N N - -"),
        ("fix row 1 DD--NN-", "fix row 1 D D - - N N -"),
        ("cycle 56 offsets 0, 7", "cycle 56 days offsets 0 7"),
        ("staff seniors Senior nurses {", 'staff seniors "Senior nurses" {'),
        ("works D and N", "works D, N"),
        ("pay $20 an hour", "pay 20 per hour"),
        ("pay +30% 10pm-6am", "pay 30% extra 22:00-06:00"),
        ("pay 50% extra on weekends", "pay 50% extra on Sat, Sun"),
        ("leave 6 weeks a year", 'absence "leave" 6 weeks per year'),
        ("count N max 6 per week", "at most"),
        ("pattern D x4 off*4", "*4"),
        ("minimize costs", "minimize cost"),
    ],
)
def test_several_slips_in_one_line(typed, meant):
    assert hinted(typed) == meant


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("saturdays off at least 1 per month", "count off on Sat at least 1 in any 4 weeks"),
        ("maximize saturdays off", "maximize count off on Sat"),
        ("hours at most 80h per fortnight", "hours at most 80h in any 2 weeks"),
        ("rest at least 48h per fortnight", "rest at least 48h in any 2 weeks"),
        ("weekends off at least 2 per month", "weekends off at least 2 in any 4 weeks"),
        ("hours at most 10h per day", "hours at most 10h in any 1 day"),
        ("rest at least 11h per day", "rest at least 11h within 24h"),
        ("demand D 1 per day", "demand D 1"),
        ("4 on 4 off", "pattern work*4 off*4"),
        ("pattern 4 on 4 off", "pattern work*4 off*4"),
        ("pattern DDNN----", "pattern D D N N - - - -"),
    ],
)
def test_the_line_in_the_hint_solves(typed, meant):
    assert hinted(typed) == meant
    result = solve(loads(f"crews 2\n{SHIFTS}demand work 1\n{meant}"))
    assert result.status in (Status.OPTIMAL, Status.FEASIBLE)
