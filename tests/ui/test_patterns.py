"""The well-known rotations: their figures, their names, and their specs."""

import json
from pathlib import Path

import pytest

from shiftlang.ui.patterns import catalog
from shiftlang.ui.patterns.catalog import known_rotation, known_rotations
from tests.ui.commands import run, solved

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")

FORTNIGHT = "DD--DDD--DD---"
NIGHTS = FORTNIGHT.replace("D", "N")
# The cycles, each crew's offset, the hours a week, and the longest run.
PUBLISHED = {
    "continental": (["DDAAANN--DDDAANN---DDAANNN--"], [0, 7, 14, 21], 42, 7),
    "metropolitan": (["DDAANN--"], [0, 2, 4, 6], 42, 6),
    "five-crew": (["DDAANN----"], [0, 2, 4, 6, 8], 33.6, 6),
    "six-on-two-off": (["DDDDDD--AAAAAA--NNNNNN--"], [0, 6, 12, 18], 42, 6),
    "southern-swing": (["DDDDDDD--AAAAAAA--NNNNNNN---"], [0, 7, 14, 21], 42, 7),
    "dupont": (["NNNN---DDD-NNN---DDDD-------"], [0, 7, 14, 21], 42, 4),
    "four-on-four-off": (["DDDD----NNNN----"], [0, 4, 8, 12], 42, 4),
    "two-days-two-nights": (["DDNN----"], [0, 2, 4, 6], 42, 4),
    "pitman": ([FORTNIGHT + NIGHTS], [0, 7, 14, 21], 42, 3),
    "pitman-fixed": ([FORTNIGHT, NIGHTS], [0, 7], 42, 3),
    "panama": ([2 * FORTNIGHT + 2 * NIGHTS], [0, 7, 28, 35], 42, 3),
    "24-48": (["W--"], [0, 1, 2], 56, 1),
    "24-72": (["W---"], [0, 1, 2, 3], 42, 1),
    "48-96": (["WW----"], [0, 2, 4], 56, 2),
    "kelly": (["W-W-W----"], [0, 3, 6], 56, 1),
}


def test_every_file_is_listed_tidy_and_meets_its_own_rules():
    files = list(Path(catalog.__file__).parent.glob("*.shift"))
    assert {file.stem for file in files} == {known.name for known in known_rotations()}
    run("fmt --check", *files)
    assert [v for known in known_rotations() for v in known.report().verdict.violations] == []


def test_the_list_has_the_published_figures():
    listed = json.loads(run("patterns --format json").stdout)["patterns"]
    found = {p["name"]: (p["crews"], p["hours_per_week"], p["work_days_in_a_row"]) for p in listed}
    assert found == {
        name: (len(cycles) * len(offsets), hours, longest)
        for name, (cycles, offsets, hours, longest) in PUBLISHED.items()
    }
    assert (listed[0]["weekends_off"], listed[0]["weeks"]) == (1, 4)
    table = run("patterns").stdout
    assert "dupont 4 12h 28 42 4 1 in 2" in " ".join(table.split())
    assert max(map(len, table.splitlines())) <= 80


@pytest.mark.parametrize("name", PUBLISHED)
def test_each_spec_solves_to_the_published_rotation(name):
    cycles, offsets, *_ = PUBLISHED[name]
    found = solved(run("patterns", name).stdout)["cycles"]
    assert ["".join(cycle["days"]) for cycle in found] == cycles
    assert all([crew["offset"] for crew in cycle["crews"]] == offsets for cycle in found)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Du Pont", "dupont"),
        ("24/48", "24-48"),
        ("Four on, four off", "four-on-four-off"),
        ("4on4off", "four-on-four-off"),
        ("Pitman, rotating", "pitman"),
        ("PITMAN_FIXED", "pitman-fixed"),
    ],
)
def test_a_name_may_be_typed_in_many_ways(typed, name):
    assert run(f"patterns {typed}").stdout == known_rotation(name).text


@pytest.mark.parametrize(
    ("typed", "hint"),
    [
        ("panana", "did you mean `panama`?"),
        ("swing", "did you mean `southern-swing`?"),
        ("fixed pitman", "did you mean `pitman-fixed`?"),
        ("../x", "hint: `shiftlang patterns` lists them all"),
    ],
)
def test_a_wrong_name_gets_a_hint(typed, hint):
    assert hint in run(f"patterns {typed}", status=2).stderr


def test_no_spec_is_overwritten():
    run("patterns kelly -o mine.shift")
    assert "exists already" in run("patterns dupont -o mine.shift", status=2).stderr
    assert Path("mine.shift").read_text("utf-8") == known_rotation("kelly").text
