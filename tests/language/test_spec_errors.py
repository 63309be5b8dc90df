"""Each mistake gets one diagnostic, at its place, with a hint that helps."""

import pytest

from shiftlang import limits
from shiftlang.diagnostics import InputError
from shiftlang.language.load import load, loads

ROTA = 'crews 4\nshift D "Day" 06:00-14:00\nshift N "Night" 22:00-06:00\n'
STAFFS = ROTA.partition("\n")[2] + "staff a {{\ncrews 2\n{}\n}}\nstaff b {{\ncrews 3\n{}\n}}\n"
PLAIN = STAFFS.format("", "")
CURVE = ROTA + "demand 08:00-16:00 2\n"
CALLS = "calls 3min answered 80% within 20s"
DESIGN = "slot 30min\ntemplate M start 06:00..07:00 length 8h\ndemand 22:00-06:00 2\n"


def errors(text, name="<spec>"):
    with pytest.raises(InputError) as caught:
        loads(text, name)
    return caught.value.diagnostics


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        (ROTA + "forbid Nigth D", "Nigth", "did you mean `N`"),
        (ROTA + "forbid N-D", "N-D", "`N D`, or `N - D`"),
        (ROTA + "block work 7..4", "7..4", "`4..7`"),
        (ROTA + "shift d", "d", "declared twice"),
        (ROTA + "shift work", "work", "reserved"),
        (ROTA + "shift A 14:00-25:00\nforbid A D\ndemand D 1", "25:00", "not a time"),
        (ROTA + "shift A 14:00-22:00 break 30h", "30h", "leaves nothing"),
        (ROTA + "shfit A\nforbid A D", "shfit", "`shift A`"),
        (ROTA + "shift A\nrest at least 11h\nuse eu", "rest at least 11h", "shift `A` has none"),
        (ROTA + "shift A\nuse germany", "use germany", "shift `A` has none"),
        (ROTA + "group a = b\ngroup b = a\nforbid a b", "a", "holds itself, through `b`"),
        (ROTA + "crews 5\nfix row 5 D", "crews 5", "given twice"),
        (ROTA + "count N ..2.5 per week", "..2.5", "not a whole number"),
        (ROTA + "rest at least 7h5", "at least 7h5", "`7h05`"),
        (ROTA + "rest at least 11", "at least 11", "11h"),
        (ROTA + "rest at least 48h after not D", "not D", "can be a day off"),
        (ROTA + "rest at least 169h per week", "at least 169h", "168h"),
        (ROTA + "hours at most 48h", "hours at most 48h", "needs a window"),
        (ROTA + "shifts 5 in any 168h", "in any 168h", "Only `hours`"),
        (ROTA + "weekend gap 2 per year", "per year", "no window"),
        (ROTA + "prefer order 4 5", "prefer", "no soft form"),
        (ROTA + "block D 2 weight 3", "weight 3", "`prefer`"),
        (ROTA + "fix row 5 D", "5", "no row 5"),
        (ROTA + "fix row 1 D*8", "fix row 1 D*8", "7 days"),
        (ROTA + "use germny", "germny", "`germany`"),
        (ROTA + 'use "none.shift"\nforbid X', '"none.shift"', "no file"),
        (ROTA + "demand D 1\ndemand N 1 on Mon..Fri", ROTA.split("\n")[2], "N 0 on Sat, Sun"),
        (ROTA + "demand work 1\ndemand WORK 2", "demand WORK 2", "given twice"),
        (ROTA + "demand D 3\ndemand N 1\ndemand N 2 on Sat", "crews 4", "Sat needs 5 crews"),
        (ROTA + "stagger 2 days\ndemand {\nMon..Sat Sun\nwork 2 1\n}", "work 2 1", "cannot follow"),
        (ROTA + "demand {\nMon..Fri Sat Sun\nD 1 1\nN 1 1 1\n}", "D 1 1", "`Sun`"),
        (ROTA + "demand {\nMon..Sun Sat\nwork 1 1\n}", "Sat", "two columns"),
        (ROTA + "demand {\nMon..Sat Sun\nwork 1..2..3\n}", "1..2..3", "Cannot read"),
        (ROTA + "demand {\nMon..Sun\nwork 1\nblock D 2", "{", "never closed"),
        (ROTA + "demnd {\nMon..Sun\nwork 1\n}", "demnd", "`demand {`"),
        (ROTA + "cycle 8 days offsets 0 2 4", "cycle 8 days offsets 0 2 4", "3 offsets for 4"),
        (ROTA + "stagger 2 days\nfixed rows", "fixed rows", "both say how"),
        (ROTA + "fixed rows of 10 days", "10 days", "whole number of weeks"),
        (ROTA + "stagger 7 days\npattern D*4 -*4", "pattern D*4 -*4", "`stagger 2 days`"),
        (ROTA + "fixed rows\npattern D -", "pattern D -", "`fixed rows of 2 weeks`"),
        (ROTA + "pattern D*58 -", "pattern D*58 -", "`stagger 59 days`"),
        (ROTA + "cycle 9 days offsets 0 1 2 3\npattern D -", "pattern D -", "multiple of 2"),
        (ROTA + "cycle 9 days offsets 0 1 2 3\nfix row 2 D*3", "fix row 2 D*3", "has 2 days"),
        (ROTA + "cycle 9 days offsets 0 1 2 3\nfix row 3 D", "3", "one for each week"),
        (ROTA + "pattern D\npattern N", "pattern N", "given twice"),
        (ROTA + "prefer pattern D", "prefer", "no soft form"),
        (ROTA + "pattern panama", "panama", "`shiftlang patterns`"),
        (ROTA + "week starts Sat..Sun", "Sat..Sun", "one weekday"),
        (ROTA + "shift E 08:00-14:00 on Sat\nforbid E", "shift E 08:00-14:00 on Sat", "usual"),
        (ROTA + "shift D on Sat", "shift D on Sat", "no times"),
        (ROTA + "shift D 7:00-9:00 on Sat\nshift D 8:00-9:00 on Sat",
         "shift D 8:00-9:00 on Sat", "twice"),
        (ROTA + "shift C standby", "standby", "needs times"),
        (ROTA + "shift C 17:00-09:00 paid 4", "4", "`paid 4h`"),
        (ROTA + "group g = covering 9h of 23:00-06:00", "9h", "to 7h"),
        (ROTA + "rest at least 25h within 24h", "at least 25h", "does not fit"),
        (ROTA + "rest at least 8 days in any 1 week", "at least 8", "does not fit"),
        (ROTA + "one of {\navoid D\nblock D 2\n}", "avoid D", "only hard rules"),
        (ROTA + "one of {\ndemand D 1\n}", "demand D 1", "out of the braces"),
        (ROTA + "one of {\nfix row 1 D\n}", "fix row 1 D", "out of the braces"),
        (ROTA + "one of {\nuse eu\n}", "use eu", "out of the braces"),
        (ROTA + "pay 1 per week\none of { cost 4 }", "cost 4", "out of the braces"),
        (ROTA + "one of { one of { block D 2 } }", "one of {", "inside another"),
        (ROTA + "one of { block D 2; block N 2 }", ";", "line of its own"),
        (ROTA + "one of { block D 2 } weight 2", "weight 2", "no soft form"),
        (ROTA + "one of {\n}", "one of {", "no rules"),
        (ROTA + "one of {\nblock D 2", "{", "never closed"),
        (ROTA + "}", "}", "closes nothing"),
        (ROTA + "absence 100%", "absence 100%", "nobody at work"),
        (ROTA + "absence 50%\nabsence 26 weeks per year", "absence 26 weeks per year", "100%"),
        (ROTA + "absence 25 days per year", "25 days", "`absence 5 weeks per year`"),
        (ROTA + "relief D", "relief D", "no absence"),
        (ROTA + "minimize cost", "cost", "no pay"),
        (ROTA + "pay 9 per week\npay 5% extra on Sun", "pay 5% extra on Sun", "hourly rate"),
        (ROTA + "pay 9 per week\ncost ..5 per week", "per week", "no window"),
        (ROTA + "adjusted hours ..48h per week", "per week", "`on average`"),
        (ROTA + "maximize crews", "maximize crews", "only be minimized"),
        (ROTA + "pay 30% extra at night", "at", "`pay 30% extra 22:00-06:00`"),
        (ROTA + "rest at least 11h within 24", "24", "`rest at least 11h within 24h`"),
        (ROTA + "works off", "off", "no day off"),
        (ROTA + "demand work 1 from a", "a", "no staff `a`"),
        (ROTA.replace("4\n", "4 of 6\n") + "demand work 8", "demand work 8", "6 or 12"),
        (ROTA.replace("4\n", "4 of 6\n") + "demand work 30", "crews 4 of 6", "30 people"),
        (PLAIN + "crews 4", "crews 4", "beside staffs"),
        (PLAIN + "staff A { crews 1 }", "A", "declared twice"),
        (PLAIN + "staff c {\n}", "staff c {", "no `crews`"),
        (PLAIN + "staff c\ncrews 1\n}", "c", "`staff c {`"),
        (PLAIN + "staf c {\ncrews 1\n}\ndemand work 1 from c", "staf", "`staff c {`"),
        (PLAIN + "forbid X", "X", "no shift"),
        (PLAIN + "fix row 3 D", "3", "no row 3 of staff `a`"),
        (PLAIN + "demand work 6", "crews 2", "6 people, but there are only 5"),
        (PLAIN + "demand work 3 from a", "crews 2", "3 crews of staff `a`"),
        (PLAIN + "works D\ndemand D 1\ndemand N 1", "demand N 1", "no staff works it"),
        (STAFFS.format("works D", "") + "demand work 1\ndemand N 1 from a",
         "demand N 1 from a", "nobody in `a`"),
        (STAFFS.format("staff c { crews 1 }", ""), "staff c {", "inside another staff"),
        (STAFFS.format("shift E", "forbid E"), "shift E", "whole spec"),
        (STAFFS.format("demand work 1 from b", ""), "from b", "counts that staff"),
        (STAFFS.format("demand {\nMon..Sun\nwork 1\nblock D 2", ""), "{", "never closed"),
        (STAFFS.format("demand work 1", "") + "demand work 2 from a",
         "demand work 2 from a", "twice"),
        (STAFFS.format("pay 1 per week", "") + "minimize cost", "cost", "no pay of staff `b`"),
        (STAFFS.format("stagger 101 days", "stagger 103 days") + "demand work 1",
         "demand work 1", "10,403 days"),
        (DESIGN + "staff a {\ncrews 1\nstagger 41 days\n}\nstaff b {\ncrews 1\nstagger 43 days\n}",
         "demand 22:00-06:00 2", "12,341 days"),
        (PLAIN.replace("}", "", 1), "{", "never closed"),
        (ROTA + "shortage 0h", "shortage 0h", "needs demand by the clock"),
        (ROTA + "slot 1h", "slot 1h", "shift design"),
        (ROTA + CALLS, CALLS, "demand by time of day"),
        (CURVE + "minimize shift types", "minimize shift types", "shift design"),
        (CURVE + "shift X", "demand 08:00-16:00 2", "`X` has none"),
        (CURVE + "demand 16:00-17:00 1.5", "1.5", "whole number"),
        (CURVE + "shortage 0h if D", "if D", "everybody together"),
        (CURVE + "shrinkage 30%", "shrinkage 30%", "no such line"),
        (CURVE + CALLS + " shrinkage 100%", "100%", "nobody is left"),
        (CURVE + CALLS + " shrinkage 10%\nshrinkage 20%", "shrinkage 20%", "twice"),
        (CURVE + CALLS.replace("80%", "100%"), "100%", "below 100%"),
        (CURVE + CALLS.replace("3min", "0s"), "0s", "some time"),
        (CURVE + CALLS + "\ndemand 16:00-16:01 999999", "demand 16:00-16:01 999999", "limit"),
        (CURVE + "demand 16:00-17:00 2.5\ncalls 3min", "3min", "`answered`"),
        (CURVE + "rest at least 20s", "20s", "only `calls`"),
        (DESIGN + "staff a {\ncrews 2\nexcess 0h\n}", "excess 0h", "out of `staff a`"),
        (DESIGN + "staff a { crews 2 }\ndemand 08:00-09:00 1 from a", "from a", "all staffs"),
        (DESIGN + "template X start 08:00 length 1h, 8h break 1h", "1h", "`over 6h`"),
        (DESIGN + "template X start 06:00 length 8h break 1h",
         "template X start 06:00 length 8h break 1h", "different breaks"),
        ("crws 4\nshift D", "crws", "`crews 4`"),
        ("shift D\nleave AL\nforbid AL", "AL", "is leave"),
        ("shift D\nleave D", "D", "declared twice"),
        ("shift D\nleave AL paid 25h", "25h", "paid leave"),
        ("crews 4\nforbid D", "crews 4", "no `shift`"),
        ("", "", "empty"),
        (DESIGN + "demand 05:30-07:00 1", "demand 05:30-07:00 1", "overlap on Mon at 05:30"),
        (DESIGN + "demand 08:10-09:00 1", "demand 08:10-09:00 1", "08:00 or 08:30"),
        (DESIGN + "demand 08:00-09:00 1..2", "demand 08:00-09:00 1..2", "range"),
        (DESIGN + "template X start 06:10..07:00 length 8h", "06:10..07:00", "off the grid"),
        (DESIGN + "template X start 6:10 length 8h", "template X start 6:10 length 8h", "holds no"),
        (DESIGN + "use eu\nforbid M", "use eu", "no crews"),
        (DESIGN + "shift D", "shift D", "templates"),
        (DESIGN + "crews 5\nshifts ..5 per week", "per week", "`count work`"),
        (DESIGN.replace("30min", "7min"), "7min", "does not divide"),
    ],
)  # fmt: skip
def test_one_mistake_is_one_error(text, place, words):
    (error,) = errors(text)
    assert error.span.text == place
    assert words in str(error)


def test_all_errors_come_in_one_run_in_order():
    found = errors(ROTA + "forbid X Y\nblock work 4-7\nshift D\nblock N 3..2\n")
    places = [(each.span.line, each.span.column) for each in found]
    assert places == [(4, 8), (4, 10), (5, 12), (6, 7), (7, 9)]
    assert found[3].related[0].span.line == 2


def test_a_circular_include_is_reported_where_it_closes(tmp_path):
    (tmp_path / "a.shift").write_text(ROTA + 'use "b.shift"')
    (tmp_path / "b.shift").write_text('\nuse "a.shift"')
    with pytest.raises(InputError, match=r"b\.shift:2:5: This include is circular"):
        load(tmp_path / "a.shift")


def test_includes_stop_at_their_depth():
    def endless(path):
        return f'use "x{path.name}"'.encode()

    with pytest.raises(InputError, match=f"limit of {limits.INCLUDE_DEPTH}"):
        load("a", read=endless)


@pytest.mark.parametrize(
    "text",
    [
        "crews 5001\nshift D",
        "crews 4\n" + "".join(f"shift S{n}\n" for n in range(150)),
        ROTA + "".join(f"group g{n} = g{n}\n" for n in range(1001)),
        ROTA + 'title "' + "\\" * 200_000,
        ROTA + "#\n" * 40_000,
        ROTA + "forbid D*367",
        ROTA + "one of {\n" * 3000,
        ROTA + "cycle 3661 days offsets 0 1 2 3",
        "shift D\ncrews 2 of 10001",
        "shift D\n" + "".join(f"staff s{n} {{ crews 1 }}\n" for n in range(51)),
        ROTA + "stagger 53 weeks",
        ROTA + "shifts 1 in any 733 days",
        ROTA + "rest at least 1009h",
        ROTA + "avoid D weight " + "9" * 5000,
        ROTA + "avoid D weight 0.00001",
        ROTA + "avoid D priority 1001",
        ROTA + "forbid " + "not " * 3000 + "D",
        ROTA + "shift " + "x" * 101,
        ROTA + 'title "' + "x" * 1001 + '"',
        "slot 1min\ntemplate M start 00:00..24:00 length 1h..24h\ndemand 06:00-07:00 1",
    ],
    ids=lambda text: text.splitlines()[-1][:24],
)
def test_limits(text):
    (error,) = errors(text)
    assert "limit" in error.message


def test_a_flood_of_errors_is_cut_short():
    for line in ("forbid X\n", "?\n"):
        found = errors(ROTA + line * 500)
        assert len(found) == limits.DIAGNOSTICS + 1
        assert found[-1].message.startswith("Stopped")
