"""Each mistake gets one diagnostic, at its place, with a hint that helps."""

import pytest

from shiftlang import limits
from shiftlang.diagnostics import InputError
from shiftlang.language.load import load, loads

ROTA = 'crews 4\nshift D "Day" 06:00-14:00\nshift N "Night" 22:00-06:00\n'
DESIGN = "slot 30min\ntemplate M start 06:00..07:00 length 8h\ndemand 22:00-06:00 2\n"


def errors(text, name="<spec>"):
    with pytest.raises(InputError) as caught:
        loads(text, name)
    return caught.value.diagnostics


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("block work 4-7", "block work 4..7"),
        ("block work 4 .. 7", "block work 4..7"),
        ("block work 4 to 7", "block work 4..7"),
        ("blok work 4–7", "block work 4..7"),
        ("block D N 2..4", "block D, N 2..4"),
        ("block work <= 5  # five", "block work at most 5"),
        ("block work atmost 5", "block work at most 5"),
        ("forbid N->D", "forbid N D"),
        ("forbid N on Mon-Fri", "forbid N on Mon..Fri"),
        ("forbid N, D", "forbid N D"),
        ("prefer weekends off", "maximize weekends off"),
        ("max 3 nights in a row", "block nights at most 3"),
        ("nights at most 3 per week", "count nights at most 3 per week"),
        ("minimize nights", "minimize count nights"),
        ("hours at most 13h per shift", "hours at most 13h in any 1 day"),
        ("forbid N Fri", "forbid N on Fri"),
        ("count N at most 3 on Fri", "count N on Fri at most 3"),
        ("rest at least 7,5 hours", "rest at least 7.5h"),
        ("shift A 2pm-10pm", "shift A 14:00-22:00"),
        ("shift A Late 14.00-22.00", 'shift A "Late" 14:00-22:00'),
        ("maximize weekend off", "maximize weekends off"),
        ("use site.shift", 'use "site.shift"'),
    ],
)
def test_near_misses(typed, meant):
    (error,) = errors(ROTA + typed)
    assert (error.span.line, error.hint) == (4, f"did you mean `{meant}`?")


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
        (ROTA + "shortage 0h", "shortage 0h", "shift design"),
        ("crws 4\nshift D", "crws", "`crews 4`"),
        ("shift D\nforbid D", "shift D", "no `crews`"),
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
