"""The rotas that planners ask about get the right answers from the command line."""

import json
import re
from pathlib import Path

import pytest

from tests.ui.commands import run, solved

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")

WARDS = Path(__file__).parents[1] / "benchmarks" / "specs" / "mixed"
DAY = "shift D 07:00-19:00\n"
DAY_AND_NIGHT = DAY + "shift N 19:00-07:00\ndemand D 1\ndemand N 1\n"
FORTNIGHT = "DD--DDD --DD---"


def spec(lines):
    return "".join(f"{line.strip()}\n" for line in lines.split(";"))


def days(found):
    return ["".join(cycle["days"]) for cycle in found["cycles"]]


def table(line="solve spec.shift", status=0):
    return " ".join(run(line, status=status).stdout.split())


def save_rota(rows):
    Path("given.rota").write_text("\n".join(" ".join(row) for row in rows.split()), "utf-8")


def test_the_first_remedy_for_four_on_four_off_is_the_stagger():
    text = DAY + spec("crews 2; demand D 1; block work 4; block off 4")
    assert "`stagger 4 days`" in solved(text, status=1)["remedies"][0]["message"]
    assert solved(text + "stagger 4 days\n")["status"] == "optimal"


def test_a_note_says_that_another_stagger_takes_fewer_crews():
    text = spec("crews auto; shift D 06:00-18:00; demand D 4..; block work 8; block off 6")
    found = solved(text)
    assert found["crews"] == 8
    assert any("7 " in note and "`stagger 2 days`" in note for note in found["notes"])
    assert "`stagger 2 days`" in table()
    assert solved(text + "stagger 2 days\n")["crews"] == 7


def test_a_pattern_finds_its_stagger():
    found = solved(DAY + spec("crews 2; demand D 1; pattern work*4 off*4"))
    assert (found["stagger"], days(found)) == (4, ["DDDD----"])


def test_a_pattern_finds_the_fewest_crews():
    assert solved(DAY + spec("crews auto; demand D 4..; pattern work*8 off*6"))["crews"] == 7


def test_panama():
    rules = "crews 4; rest at least 11h; cycle 56 days offsets 0 7 28 35"
    found = solved(DAY_AND_NIGHT + spec(f"{rules}; pattern work*2 off*2 work*3 off*2 work*2 off*3"))
    assert days(found)[0].replace("N", "D") == 4 * FORTNIGHT.replace(" ", "")
    assert found["rota"] is None
    save_rota(f"{FORTNIGHT} " * 2 + f"{FORTNIGHT} ".replace("D", "N") * 2)
    assert "given.rota meets every hard rule" in table("check spec.shift given.rota")


def test_fixed_rows_share_a_wednesday():
    rules = "crews 2; fixed rows; demand D 1; demand D 2 on Wed; block work 4; block off 3"
    assert sorted(days(solved(DAY + spec(rules)))) == ["--DDDD-", "DDD---D"]


def test_fixed_pitman():
    pattern = "pattern D*2 off*2 D*3 off*2 D*2 off*3"
    staffs = (
        f"staff a {{; crews 2; {pattern}; }}; staff b {{; crews 2; {pattern.replace('D', 'N')}; }}"
    )
    found = solved(DAY_AND_NIGHT + spec(staffs))
    assert days(found) == ["DD--DDD--DD---", "NN--NNN--NN---"]
    assert ([cycle["staff"] for cycle in found["cycles"]], found["people"]) == (["a", "b"], 4)


@pytest.mark.parametrize(("ward", "cost"), [(1, -4), (2, -4), (3, -6), (4, -4), (6, -6)])
def test_a_ward_of_three_staffs_is_proven_best(ward, cost):
    found = solved((WARDS / f"staffs-{ward}.shift").read_text("utf-8"))
    assert (found["status"], found["levels"][0]["cost"]) == ("optimal", cost)


def test_an_impossible_ward_is_proven_so():
    assert "Infeasible" in run("solve --no-explain", WARDS / "staffs-5.shift", status=1).stdout


TWO_STAFFS = DAY + spec(
    "demand D 2; staff old {; crews 2; demand D 1; block work 2..4; }; "
    "staff new {; crews 2; fixed rows; shifts 3..4 per week; }"
)


def test_a_clash_and_its_remedies_name_the_staff():
    solved(TWO_STAFFS.replace("shifts 3..4", "shifts at most 3"), status=1)
    clash, _, remedies = table(status=1).partition("helps")
    assert "shifts at most 3 per week (staff new)" in clash
    assert "demand D 2 (staff" not in clash
    assert "Use 3 crews for new." in remedies


@pytest.mark.parametrize("suffix", ["rota", "json", "csv", "xlsx"])
def test_a_saved_rota_of_two_staffs_is_checked_compared_and_exported(suffix):
    solved(TWO_STAFFS)
    run(f"solve spec.shift -o saved.{suffix}")
    checked = table(f"check spec.shift saved.{suffix}")
    for part in ("2 crews on fixed rows", "Cover against demand", "Row by row: new"):
        assert part in checked
    assert table(f"export spec.shift saved.{suffix}") == checked
    assert "Crews 4 4" in table(f"compare spec.shift saved.{suffix} saved.{suffix}")


def test_each_crew_of_each_staff_gets_a_calendar():
    solved(TWO_STAFFS)
    run("solve spec.shift -o saved.rota")
    export = "export spec.shift saved.rota -o {crew}.ics --start 2027-01-04"
    assert run(export).stderr.count("warning: spec.shift has no title") == 1
    names = sorted(path.stem for path in Path().glob("*.ics"))
    assert names == ["new-1", "new-2", "old-1", "old-2"]
    events = set(re.findall("UID:.*", Path("old-1.ics").read_text("utf-8")))
    assert "warning" not in run(f"{export} --calendar-id ward").stderr
    assert events.isdisjoint(re.findall("UID:.*", Path("old-1.ics").read_text("utf-8")))


def test_from_marks_changes_in_the_staff_that_has_them():
    solved(TWO_STAFFS)
    run("solve spec.shift -o saved.rota")
    solved(TWO_STAFFS.replace("fixed rows", "fixed rows\nfix row 1 - D - D - D -"))
    old, _, new = table("solve spec.shift --from saved.rota").partition("Staff new")
    changed = int(re.search(r"(\d+) cells differ", new)[1])
    assert (old.count("*"), new.count("*")) == (0, 2 * changed)


def test_alternatives_show_every_staff():
    solved(TWO_STAFFS)
    other = table("solve spec.shift --alternatives 2").partition("Alternative 2")[2]
    assert "old Crew Mon" in other
    assert "new Crew Mon" in other


def test_a_listed_choice_is_for_the_staff_that_is_named():
    solved(TWO_STAFFS)
    assert "old" in run("list classes spec.shift", status=2).stderr
    assert "inside `staff old { … }`" in table("list classes spec.shift --staff old")
    listed = json.loads(run("list classes spec.shift --staff old --format json").stdout)
    assert listed["staff"] == "old"
    (line,) = listed["items"][0]["lines"]
    assert solved(TWO_STAFFS.replace("staff old {", f"staff old {{\n{line}"))["status"] == "optimal"


def test_people_to_employ():
    text = DAY + spec("crews 4 of 5; demand D 10")
    assert solved(text)["people_to_employ"] is None
    assert "How many people" not in table()
    assert solved(text + "absence 20%\n")["people_to_employ"] == 25
    run("solve spec.shift -o saved.rota")
    for line in ("solve spec.shift", "check spec.shift saved.rota"):
        assert "People to employ 25 20 ÷ 80% present" in table(line)
    compared = table("compare spec.shift saved.rota")
    assert "Absence, in % 20 People to employ 25" in compared
    for said in (table(), compared):
        assert "no cover on a given day" in said
        assert "cost" not in said.lower()


@pytest.mark.parametrize(("weeks", "hours", "status"), [(6.5, 47.86, 0), (7.5, 48.03, 1)])
def test_adjusted_hours_are_tested_against_48(weeks, hours, status):
    """40 shifts make 375 hours in 8 weeks."""
    lines = "crews 8; shift D 08:00-17:00; shift L 08:00-20:00; demand D 0..; demand L 0.."
    text = spec(f"{lines}; use nhs_residents; absence {weeks} weeks per year at 40h")
    Path("spec.shift").write_text(text, "utf-8")
    save_rota("LDDDD-- " * 5 + "DDDDD-- " * 3)
    found = json.loads(run("check spec.shift given.rota --format json", status=status).stdout)
    assert round(found["adjusted_hours"], 2) == hours


@pytest.mark.parametrize(("share", "crews"), [(20, 5), (21, 6)])
def test_relief_takes_a_crew_for_each_fifth_that_is_absent(share, crews):
    shifts = (
        "shift D 09:00-17:00; shift R 09:00-17:00; demand D 4 on Mon..Fri; demand D 0 on Sat, Sun"
    )
    found = solved(spec(f"crews auto; {shifts}; count work 5 per week; absence {share}%; relief R"))
    assert (found["crews"], found["people_to_employ"]) == (crews, crews)


def test_sunday_pay_follows_the_clock():
    text = spec("crews 1; shift N 22:00-06:00; demand N 1; pay 10 per hour; pay 100% extra on Sun")
    assert solved(text)["cost"] == 640
    assert "100% extra on Sun 80.00 4160.00 Total 640.00 33280.00" in table()
    assert "How many people" not in table()


@pytest.mark.parametrize(("rate", "people", "cost"), [(22, [2, 1], 1952), (19, [0, 6], 1824)])
def test_the_cheapest_mix_of_full_and_part_time(rate, people, cost):
    """Twelve shifts a week: two people work five each and one works two, or six work two each."""
    demand = "shift D 09:00-17:00; demand D 2 on Mon..Sat; demand D 0 on Sun; minimize cost"
    full = "staff full {; crews auto; fixed rows; shifts 5 per week; pay 20 per hour; }"
    part = f"staff part {{; crews auto; fixed rows; shifts 2 per week; pay {rate} per hour; }}"
    found = solved(spec(f"{demand}; {full}; {part}"))
    staffs = [cycle["staff"] for cycle in found["cycles"]]
    assert [staffs.count("full"), staffs.count("part")] == people
    assert (found["status"], found["cost"]) == ("optimal", cost)
