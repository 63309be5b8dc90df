import pytest

from shiftlang.diagnostics import InputError, Source
from shiftlang.formats.instances.detect import import_file, import_source
from shiftlang.language.load import loads

TEXT = """# days
7
# crews
5
2
1 1 1 2 2 1 0
1 1 1 1 1 1 1
E 420 480 2 5
N 1380 510 2 3
1 3
3 6
1 1
N E
N - E
"""
DZN = """% The same instance.
nb_workers = 5; week_length = 7; nb_shifts = 2;
temp_req = [| 1, 1, 1, 2, 2, 1, 0 | 1, 1, 1, 1, 1, 1, 1 |];
shift_name = ["E", "N"]; shift_start = [420, 1380]; shift_length = [480, 510];
shift_block_min = [2, 2]; shift_block_max = [5, 3];
min_daysoff = 1; max_daysoff = 3; /* and at work: */ min_work = 3; max_work = 6;
nb_forbidden = 2;
forbidden_before = [2, 2]; forbidden_after = [1, 1]; forbidden_daysoff = [false, true];
"""
WEEKLY = """employees = 12;
requirements = [| Day: Evening: Night:
 | Mon: 3, 2, 1 | Tue: 3, 2, 1 | Wed: 3, 2, 1 | Thu: 3, 2, 1 | Fri: 4, 2, 1
 | Sat: 1, 1, 2 | Sun: 1, 0, 2 |];
"""
SPEC = """title "ward"
crews 5

shift E 07:00-15:00
shift N 23:00-07:30

demand {
     Mon..Wed  Thu..Fri  Sat  Sun
  E  1         2         1    0
  N  1         1         1    1
}

block work 3..6
block off 1..3
block E 2..5
block N 2..3

forbid N E
forbid N - E
"""


@pytest.mark.parametrize("text", [TEXT, DZN])
def test_both_forms_give_the_same_spec(tmp_path, text):
    path = tmp_path / "ward.dat"
    path.write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    assert import_file(path) == SPEC


def test_the_weekly_form_gets_its_rules():
    spec = loads(import_source(Source("a.dzn", WEEKLY)))
    demand = {rule.label: [bound.low for bound in rule.bounds] for rule in spec.rules[:3]}
    assert demand == {"D": [3, 3, 3, 3, 4, 1, 1], "E": [2] * 5 + [1, 0], "N": [1] * 5 + [2, 2]}
    assert (spec.staff.crews.most, len(spec.rules)) == (12, 9)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT.replace("2 2 1 0", "2 2 1"), "a:6:1: Expected 7 values"),
        (TEXT.replace("N - E", "N - X"), "a:14:5: There is no shift `X`"),
        (TEXT.replace("N - E", ""), "ends before a forbidden sequence"),
        (TEXT + "E N", "a:15:1: This line follows the end"),
        (TEXT.replace("E 420", "off 420"), "a:8:1: `off` cannot be the name"),
        (TEXT.replace("3 6", "6 3"), "a:11:3: The longest block must be at least 6"),
        (DZN.replace("[2, 2]; forbidden_after", "[2, 3]; forbidden_after"), "a:8:24: A shift is 3"),
        (DZN.replace("= 5;", "= 5"), "a:2:16: Expected `name = value;`"),
        (DZN.replace("min_work = 3;", ""), "does not give `min_work`"),
        (WEEKLY.replace("Day: Evening:", "Evening: Day:"), "Expected `Day:`"),
        (SPEC, "no format"),
    ],
    ids=range(11),
)
def test_damaged_files(text, message):
    with pytest.raises(InputError, match=message):
        import_source(Source("a", text))
