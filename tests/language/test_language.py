"""What valid specs resolve to."""

import json
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from lark import Lark

from shiftlang import limits
from shiftlang.diagnostics import Source
from shiftlang.language.load import load, loads
from shiftlang.language.syntax.grammar import END, RESERVED, expected_after, keywords, lex
from shiftlang.language.syntax.parser import parse
from shiftlang.language.syntax.phrases import CLAUSES, STATEMENTS, measure_usage
from shiftlang.language.syntax.tables import START_SYMBOLS, grammar_text
from shiftlang.model.measures import MEASURES, MeasureKind, WindowKind
from shiftlang.model.rules import Bound, Pattern, Preference, Window
from shiftlang.model.shift import Times, is_afternoon, is_morning, is_night

ROOT = Path(__file__).parents[2]
SHIFTS = 'crews 6\nshift D "Day" 06:00-14:00\nshift A 14:00-22:00\nshift N "Night" 22:00-06:00\n'


def rule(line):
    (only,) = loads(SHIFTS + line).rules
    return only


def numbers(demand):
    return [bound and bound.low for bound in demand.bounds]


def test_the_grammar_has_no_conflicts():
    # Strict mode also compares regular expressions, but only those of equal priority. That takes
    # seconds over NAME's alphabet, so a short one stands in.
    text = re.sub(r"(?m)^NAME: .*$", r"NAME: /[a-zA-Z][a-zA-Z0-9_]*/", grammar_text())
    Lark(text, parser="lalr", lexer="basic", start=list(START_SYMBOLS), strict=True)


@pytest.mark.parametrize("name", [*sorted(keywords() - RESERVED), "h", "min", "Mo", "sat_2", "रात"])
def test_any_unreserved_word_is_a_name(name):
    text = (
        "crews {0}, Other\nshift {0} 06:00-14:00 break 30min\ngroup g = {0}\n"
        "demand {{\nMon..Sun\n{0} 1\n}}\ndemand {0} 0 on Sun\nblock {0}, g 1..\n"
        "count {0} {0} 0.. per week if {0}\nrest at least 1h after {0}\nfix row 1 {0}*2\n"
        "minimize count (not {0} | {0}) {0} weight 2\nblock work, {0} 1..\nforbid - {0} on Fri\n"
        "forbid {0} {0} {0} {0}\ngroup g2 = {0}, g\ngroup g3 = g, {0}\navoid g2 g3 {0}"
    )
    spec = loads(text.format(name))
    assert spec.shifts[0].name == spec.staff.crews.names[0] == name
    assert spec.rules == loads(text.format("X")).rules


@pytest.mark.parametrize("name", sorted(keywords() - RESERVED))
def test_any_unreserved_word_is_a_name_in_the_statements_on_staffs_too(name):
    text = (
        "shift {0} 06:00-14:00 paid 4h\nshift {0} 07:00-14:00 on Sat\nabsence 1%\nrelief {0}\n"
        "pay 1 per shift for {0}\ndemand {0} 0.. from a, {0}\nstaff a {{ crews {0} }}\n"
        "staff {0} {{\ncrews Other, {0} of 2\nworks {0}\npattern {0} -\n"
        "demand {{\nMon\n{0} 0..\n}}\n"
        "one of {{\nblock {0} starts on Mon\nblock work, {0} ends on Fri\n}}\n}}"
    )
    spec, plain = loads(text.format(name)), loads(text.format("X"))
    assert [staff.crews.names[-1] for staff in spec.staffs] == [name, name]
    assert [replace(each, staffs=len(each.staffs)) for each in spec.rules] == [
        replace(each, staffs=len(each.staffs)) for each in plain.rules
    ]


def test_a_line_that_reads_as_names_keeps_that_meaning():
    names = "crews of, one\nshift lasting\nshift over\nshift starts\n"
    assert loads(names + "forbid lasting over starts on Fri").rules[0].pattern == Pattern(
        ({1}, {2}, {3}), {4}
    )


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("BLOCK\tWork\u00a0AT LEAST 2", "block work 2.."),
        ("block off at most 4", "block - ..4"),
        ("forbid n*2 – (d|a) ON friday..MONDAY", "forbid N N - (D | A) on Fri, Sat, Sun, Mon"),
        ("forbid not N", "forbid (D | A | off)"),
        ("count -- 1.. in any 1 week", "count - - at least 1 per week"),
        ("rest 7.5H..", "rest at least 450min"),
        ("hours 36..48h on average", "hours 36h00..48h on average"),
        ("maximise shifts priority 2 weight 1.50", "maximize shifts weight 1.5 priority 2"),
        ("prefer forbid N", "avoid N weight 1 priority 1"),
        ("shift X “Früh” 6:00 – 14:00", 'shift X "Früh" 06:00-14:00'),
        ("forbid fru\u0308h\ngroup Früh = D", "forbid D"),
        ("demand\n{ Mon..Sun\nwork 2 }", "demand work 2"),
        ("stagger 2 weeks", "stagger 14 days"),
        ("rest at least 1.5 days within 2 days", "rest at least 36h within 48h"),
        ("rest at least 1 week every 8 weeks", "rest at least 168h every 56 days"),
        ("absence 12.5 %", "absence 6.5 weeks per year"),
        ("week starts on SUNDAY", "week starts Sun"),
        ("fixed rows of 7 days", "fixed rows"),
        ("pattern D", "pattern D\nstagger auto"),
        ("cycle 1 week offsets 0 1 2 3 7 12", "cycle 7 days offsets 0 1 2 3 0 5"),
        ("one of\n{ block D 2 }", "one of {\nblock D 2\n}"),
        ("works not N", "forbid N"),
        ("prefer works D, A", "avoid N"),
        ("shift C 17:00-09:00 paid 0 standby", "shift C 17:00-09:00 standby paid 0h"),
    ],
)  # fmt: skip
def test_equal_spellings(typed, clean):
    assert loads(SHIFTS + typed) == loads(SHIFTS + clean)


def test_rules_hold_their_values():
    counted = rule("  prefer count N - on Sat ..2.5 on average weight 0.5 priority 3 # why")
    assert counted.measure.pattern == Pattern((frozenset({3}), frozenset({0})), frozenset({5}))
    assert counted.bound == Bound(None, Fraction(5, 2))
    assert counted.soft == Preference(Fraction(1, 2), 3)
    assert counted.span.text == "prefer count N - on Sat ..2.5 on average weight 0.5 priority 3"
    assert rule("hours ..72h in any 168h").window == Window(WindowKind.CLOCK, 168 * 60)
    assert rule("rest at least 35h every 2 weeks").every_days == 14
    assert rule("fix row 2 D any").row == 1
    assert rule("minimize hours").soft == Preference()


def test_times_and_text():
    spec = loads('title "a \\"b\\" # c\\d"\ncrews 8..\nshift W 08:00-08:00 break 1h30')
    assert spec.title == 'a "b" # c\\d'
    assert spec.shifts[0].times == Times(480, 1440, 90)
    assert (spec.staff.crews.fewest, spec.staff.crews.most) == (8, limits.AUTO_CREWS)


def test_a_line_with_on_replaces_only_demand_of_its_own_hardness():
    text = "demand D 3 on Sat\ndemand {\nMon..Fri Sat, Sun\nD 2.. 1\nnot D 0.. 0..\n}\n"
    text += "prefer demand {\nSat\nD 4\n} weight 2"
    saturday, table, _, wish = loads(SHIFTS + text).rules
    assert numbers(saturday) == [None] * 5 + [3, None]
    assert numbers(table) == [2, 2, 2, 2, 2, None, 1]
    assert (numbers(wish)[5], wish.soft.weight) == (4, 2)


def test_demand_above_the_crews_is_legal_where_their_number_is_open():
    assert numbers(loads("crews 1..2\nshift D\ndemand D 3").rules[0]) == [3] * 7


def test_demand_from_a_file(tmp_path):
    sheet = "Shift;Mon;Tue;Wed;Thu;Fri;Sat;Sun\nNoční;1;1;1;1;1;2;0\n"
    (tmp_path / "need.csv").write_bytes(sheet.encode("cp1250"))
    text = 'crews 4\nshift N "Noční"\nprefer demand from "need.csv" encoding "cp1250" priority 2'
    (demand,) = loads(text, str(tmp_path / "a.shift")).rules
    assert (demand.label, demand.soft.priority) == ("N", 2)
    assert numbers(demand) == [1, 1, 1, 1, 1, 2, 0]


def test_includes_are_relative_read_once_and_fetched_by_the_reader():
    files = {
        "site/a.shift": 'use "parts/b.shift"\nuse "c.shift"\nforbid D',
        "site/parts/b.shift": 'use "../c.shift"\nblock D 2',
        "site/c.shift": "crews 2\nshift D",
    }
    spec = load("site/a.shift", read=lambda path: files[path.as_posix()].encode())
    assert [str(each.span) for each in spec.rules] == ["site/parts/b.shift:2:1", "site/a.shift:3:1"]


def test_each_shift_has_one_part_of_the_day():
    for start in range(0, 1440, 30):
        for length in range(30, 1441, 30):
            times = Times(start, length)
            dark = sum(not 360 <= minute % 1440 < 1380 for minute in range(start, times.end, 30))
            assert is_night(times) == (dark >= 6)
            assert is_night(times) + is_afternoon(times) + is_morning(times) == 1


def test_a_name_hides_a_builtin_group_except_in_a_shipped_rule_set():
    spec = loads(SHIFTS + "group nights = D\nblock nights 2\nuse ergonomics")
    blocks = [each.days for each in spec.rules if "block nights" in each.name]
    assert blocks == [({1},), ({3},)]


def test_a_design():
    design = (
        spec := loads(
            "slot 1h\ncrews auto\ntemplate N start 23:00..01:00 length 8h\n"
            "template M start 24:00 length 8h..9h\n"
            "demand {\nSun\n23:00-01:00 2\n}\ndemand 00:00-02:00 5 on Tue\n"
            "closed 24:00-02:00 on Sun\nminimize shifts\nforbid M N"
        )
    ).design
    times = [(each.template, each.start // 60, each.minutes // 60) for each in design.candidates]
    assert times == [("N", 23, 8), ("N", 0, 8), ("N", 1, 8), ("M", 0, 9)]
    assert {at: n for at, n in enumerate(design.demand) if n} == {167: 2, 0: 2, 24: 5, 25: 5}
    closed, fewest = design.rules
    assert (closed.start, closed.minutes, closed.weekdays) == (0, 120, {0})
    assert fewest.name == "shifts"
    assert spec.rules[0].pattern.days == ({2, 4}, {1, 2, 3})


@pytest.mark.parametrize("word", STATEMENTS | CLAUSES)
def test_the_example_of_each_statement_is_in_the_language(word):
    document = parse(Source("", (STATEMENTS | CLAUSES)[word].example))
    assert (len(document.statements), document.diagnostics) == (1, ())


def test_each_statement_has_an_example():
    first_words = {kind.lower().replace("imise", "imize") for kind in expected_after([], "start")}
    assert first_words == set(STATEMENTS)


def editor_patterns():
    return json.loads((ROOT / "grammar/shift.tmLanguage.json").read_text("utf-8"))["patterns"]


def test_the_editor_grammar_and_the_reference_know_every_keyword():
    coloured = " ".join(re.compile(each["match"]).pattern for each in editor_patterns())
    words = set(re.findall("[a-z]+", re.sub(r"\\.", " ", coloured)))
    reference = set(re.findall("[a-z]+", (ROOT / "docs/language.md").read_text("utf-8")))
    assert set(map(str.lower, keywords())) - (words & reference) == set()


def test_the_table_of_measures_and_both_grammars_agree():
    def spellings(start):
        """Each way to go on from the start of an objective to the end of its measure."""
        expected = expected_after(list(lex(Source("", start), 1)), "start")
        if expected & {END, "NAME"}:
            return {start.removeprefix("minimize ")}
        return set().union(*(spellings(f"{start} {kind.lower()}") for kind in expected))

    assert spellings("minimize") == set(MEASURES) == set(MeasureKind)
    (coloured,) = (each["match"] for each in editor_patterns() if "measure" in each.get("name", ""))
    reference = (ROOT / "docs/language.md").read_text("utf-8")
    for kind in MEASURES:
        assert re.fullmatch(coloured, kind)
        assert f"`{kind}" in reference
        assert (
            kind is MeasureKind.COUNT or not parse(Source("", measure_usage(kind).example)).broken
        )


def test_the_manual_states_the_limits_as_they_are():
    rows = re.findall(r"\| ([\d,]+) \| `(\w+)` \|", (ROOT / "docs/limits.md").read_text("utf-8"))
    assert {name for _, name in rows} == set(filter(str.isupper, vars(limits)))
    assert [(f"{getattr(limits, name):,}", name) for _, name in rows] == rows
