"""The judge against values worked out by hand, and against a slow count by the minute."""

import random
from fractions import Fraction
from math import lcm

import pytest

from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.model.rules import Fix
from shiftlang.model.spec import Rota
from tests.random_specs import random_rota_spec

SHIFTS = """\
shift D 06:00-14:00
shift A 14:00-22:00
shift N 22:00-06:00
shift L 08:00-20:30 break 30min
shift W 08:00-08:00
"""
CONTINENTAL = "DDAAANN --DDDAA NN---DD AANNN--"
METROPOLITAN = "DD AA NN --"


def given(rows, rules=""):
    """A spec and a rota, from rows written as words of one letter a day."""
    rota = Rota(tuple(map(tuple, rows.split())))
    shape = f"crews {len(rota.rows)}\nstagger {len(rota.rows[0])} days\n"
    return loads(f"{SHIFTS}{shape}{rules}\n"), rota


def faults(rows, rules=""):
    return judge(*given(rows, rules)).violations


@pytest.mark.parametrize(
    ("rows", "rule", "cost"),
    [
        (CONTINENTAL, "block work 7", 0),
        (CONTINENTAL, "block work 4..5", 6),
        (CONTINENTAL, "block N, off 3..", 4),
        (CONTINENTAL, "block L 3", 0),
        ("DD---DD", "block work at most 3", 1),
        ("DDD DDD", "block work at most 100", 6),
        ("DDD DDD", "block work at least 100", 0),
        (CONTINENTAL, "forbid N N", 4),
        (CONTINENTAL, "forbid - D on Sun", 1),
        (METROPOLITAN, "forbid N", 2),
        (METROPOLITAN, "forbid N on Mon..Sun", 14),
        ("D-", "forbid D - D - D", 1),
        (CONTINENTAL, "count - - at least 2 per week", 4),
        ("-DDDDD-", "count - - at least 1 per week", 1),
        ("-DDDDD-", "count - - at least 1", 0),
        ("DD-", "count D at most 2 in any 4 days", 2),
        ("DD-", "count D D at least 3 in any 7 days", 3),
        (METROPOLITAN, "shifts at most 5 per week", 2),
        (METROPOLITAN, "shifts at most 5 on average", Fraction(1, 4)),
        (CONTINENTAL, "weekends off at least 1 in any 3 weeks", 1),
        ("DDDDD--", "weekends off at least 1 in any 6 days", 1),
        (CONTINENTAL, "full weekends off at least 1", 1),
        (CONTINENTAL, "sundays off at least 15 per year", 15 - Fraction(1461, 112)),
        (CONTINENTAL, "weekend gap at most 1", 2),
        ("DDDDDD- DDDDDD-", "weekend gap at most 1", 1),
        (CONTINENTAL, "hours at most 40h on average", 2),
        (CONTINENTAL, "hours at most 40h per week", 16),
        ("LLLL---", "hours at most 47.5h per week", Fraction(1, 2)),
        ("W--", "hours at most 48h in any 168h", 24),
        ("W--", "hours at least 1h in any 36h", 1),
        ("LL-", "hours at most 20h in any 36h", 4),
        ("AD-", "rest at least 11h", 3),
        ("LD-", "rest at least 11h", Fraction(3, 2)),
        ("---", "rest at least 11h", 0),
        (CONTINENTAL, "rest at least 60h after N", 24),
        (CONTINENTAL, "rest at least 60h after N on Fri", 12),
        ("DDA--", "rest at least 30h after D", 6),
        ("DDDDDD-", "rest at least 48h after work*6", 8),
        ("DDDDD--", "rest at least 80h after work*6", 0),
        ("DDDDDD-", "rest at least 40h per week", 0),
        ("DDDDDD-", "rest at least 41h per week", 1),
        # From Saturday 22:00 to Tuesday 06:00 the midpoint is Monday 02:00.
        ("AAAAAA- -DDDD-D", "rest at least 50h per week", 1),
        ("D------ ------- ------D", "rest at least 100h per week", 2),
        ("-------", "rest at least 36h per week", 0),
        ("DDDDDDDD--", "rest at least 35h every 7 days", 1),
        ("DDDDDDD--", "rest at least 35h every 7 days", 0),
        ("WWWWWWW--", "rest at least 35h every 7 days", 0),
        ("DDDD", "rest at least 35h every 7 days", 1),
        (CONTINENTAL, "fix row 2 D any D not D", 2),
        ("W--", "rest at least 11h within 24h", 11),
        ("L-", "rest at least 12h within 24h", Fraction(1, 2)),
        ("AD-", "rest at least 11h within 24h", 3),
        ("AD-", "rest at least 24h within 48h", 0),
        ("-", "rest at least 11h within 24h", 0),
        ("DDDDDD-", "rest at least 35h in any 1 week", 1),
        ("DDD-DDD", "rest at least 35h in any 1 week", 0),
        ("DDD-DDD", "rest at least 35h in any 7 days", 2),
        ("DDDDDDD DDDDD--", "rest at least 59h in any 2 weeks", 1),
        ("DDDDDDD DDDDD--", "rest at least 1 days in any 2 weeks", 0),
        (CONTINENTAL, "block work starts on Mon, Wed", 1),
        (CONTINENTAL, "block N, off ends on Tue", 4),
        ("DD--", "block work starts on Mon", 6),
        ("DDD", "block work starts on Mon", 0),
        (CONTINENTAL, "same shift per block", 6),
        (CONTINENTAL, "same shift per week", 5),
        ("DAD", "same shift per block", 1),
        ("DA-", "same shift per week", 3),
    ],
)
def test_a_soft_rule_costs_what_it_misses_and_a_hard_one_fails_just_then(rows, rule, cost):
    soft = rule.replace("forbid", "avoid") if rule.startswith("forbid") else f"prefer {rule}"
    verdict = judge(*given(rows, soft))
    assert (verdict.violations, verdict.costs) == ((), {1: cost})
    assert bool(faults(rows, rule)) == bool(cost)


@pytest.mark.parametrize(
    ("rows", "measure", "value"),
    [
        (CONTINENTAL, "weekends off", 1),
        (CONTINENTAL, "long weekends", 0),
        (CONTINENTAL, "shifts", 21),
        (CONTINENTAL, "hours", 168),
        ("-DDD---", "long weekends", 1),
        ("-DDDD-- DDDDD--", "long weekends", 1),
        ("DDDDDN-", "sundays off", 0),
        ("DDDDDA-", "sundays off", 1),
        (METROPOLITAN, "weekends off", 1),
        (METROPOLITAN, "weekend gap", 7),
        (METROPOLITAN, "count N on Fri", 2),
    ],
)
def test_measures(rows, measure, value):
    verdict = judge(*given(rows, f"maximize {measure}"))
    assert [found.value for found in verdict.values] == [value]
    assert verdict.costs == {1: -value}


def test_the_crew_that_is_worst_off_counts():
    rows = "D D D D D - -"
    verdict = judge(*given(rows, "maximize weekends off\nminimize weekends off"))
    assert [found.value for found in verdict.values] == [0, 1]
    assert faults(rows, "forbid - on Mon")
    assert not faults("DDDDD--", "forbid - on Mon")


def test_weights_and_priorities():
    rules = "minimize shifts weight 0.5\navoid N N weight 3\nmaximize weekends off priority 4"
    costs = judge(*given(CONTINENTAL, rules)).costs
    assert list(costs.items()) == [(4, -1), (1, Fraction(45, 2))]


@pytest.mark.parametrize(
    ("rows", "wish", "cost"),
    [
        ("DD DD D-", "prefer demand D 1", 3),
        ("DD DD D-", "prefer demand D 1 on Mon", 3),
        ("DD DD D-", "prefer demand D 1 on Sat, Sun", 6),
        (CONTINENTAL, "prefer demand D 3.. on Sat", 2),
    ],
)
def test_demand_is_counted_over_a_row_or_until_weeks_line_up(rows, wish, cost):
    assert judge(*given(rows, f"demand work 0..\n{wish}")).costs == {1: cost}


@pytest.mark.parametrize(
    ("rule", "holds"),
    [
        ("blocks 1 2 3", True),
        ("blocks 3 2 2", False),
        ("order 2 1 3", True),
        ("order 3 1 2", False),
        ("order 3 2", False),
    ],
)
def test_block_lengths(rule, holds):
    assert (not faults("D-DD-D-DD", rule)) == holds


def test_an_order_repeats_and_needs_a_day_off():
    assert not faults("DD-D-DD-D-", "order 1 2")
    assert faults("DD-D-D-DD-", "order 1 2")
    assert faults("DDD", "order 3")


def test_a_violation_has_its_place_and_its_cells_across_the_wrap():
    (fault,) = faults("DDDD--- ---AAAA", "rest at least 11h")
    assert (fault.row, fault.day, fault.place) == (2, 7, "row 2, Sun")
    assert fault.cells == ((1, 6), (0, 0))
    assert fault.message == "Only 8h of rest between A and D; the minimum is 11h."
    assert fault.span.text == "rest at least 11h"


def test_overlapping_shifts_break_the_line_of_the_first():
    (fault,) = faults("WD-")
    assert (fault.span.line, fault.message) == (5, "D starts 2h before the W shift ends.")
    assert not faults("ND-")


def test_windows_that_fail_in_a_row_are_one_violation():
    (fault,) = faults("DDDDD-- -------", "shifts at most 3 in any 5 days")
    assert fault.message.startswith("5 shifts in 5 days; the maximum is 3.")
    assert fault.cells == tuple((0, day) for day in range(5))


def test_a_broken_window_of_weekends_marks_only_them():
    (fault,) = faults("DDDDDD- ------D DDDDD--", "weekends off at least 1 in any 2 weeks")
    assert (fault.place, fault.cells) == ("row 1, Mon", ((0, 5), (0, 6), (1, 5), (1, 6)))
    (fault,) = faults("DDDDDN- DDDDD--", "sundays off at least 1 per week")
    assert fault.cells == ((0, 6),)


@pytest.mark.parametrize(
    ("rows", "rule", "message"),
    [
        (
            "L-",
            "rest at least 12h within 24h",
            "Only 11h30 of unbroken rest in the 24h from the start of L; the minimum is 12h.",
        ),
        (
            "DDDDDD-",
            "rest at least 35h in any 1 week",
            "Only 34h of unbroken rest in one week; the minimum is 35h.",
        ),
        (
            "DDDDD--",
            "block off starts on Fri",
            "A block of days off starts on Sat; it must start on Fri.",
        ),
        (
            "DAN-",
            "same shift per block",
            "A work block has 3 different shifts, D, A and N; it may have 1.",
        ),
        ("DD-- DA--", "pattern D*2 off*2", "The cell holds A, but the pattern has D."),
        (
            "DDD- DD--",
            "one of {\nforbid D\nblock work 2\n}",
            "None of these rules holds. The nearest is `block work 2`:"
            " A block of work lasts 3 days; it must be 2.",
        ),
    ],
)
def test_a_message_says_by_how_much_a_rule_is_missed(rows, rule, message):
    assert [fault.message for fault in faults(rows, rule)] == [message]


def test_one_option_must_hold_all_the_way_round_but_each_crew_may_have_its_own():
    assert faults("DD-A-", "one of {\nforbid D\nforbid A\n}")
    assert not faults("D - - - - - -", "one of {\nforbid D on Mon\nforbid D on Tue\n}")
    assert not faults("DD--", "one of {\nshifts at most 2\nforbid D on Mon\n}")


@pytest.mark.parametrize(
    ("rows", "rule", "holds"),
    [
        ("DCD-", "rest at least 16h", True),
        ("DCD-", "block work at most 2", False),
        ("DCA-", "rest at least 48h after work", False),
        ("DDDDDCC", "sundays off at least 1", True),
        ("DDDDC--", "full weekends off at least 1", False),
        ("C------", "hours 2h per week", True),
        ("C------", "hours at most 1h in any 1h", True),
    ],
)
def test_standby_is_rest_but_no_day_off(rows, rule, holds):
    assert (not faults(rows, f"shift C 14:00-05:00 standby paid 2h\n{rule}")) == holds


def test_standby_may_not_overlap_a_shift():
    assert faults("CD-", "shift C 17:00-09:00 standby")


def test_times_by_weekday():
    late = "shift D 20:00-04:00 on Fri\n"
    (fault,) = faults("DD-", f"{late}rest at least 11h")
    assert (fault.place, fault.crew) == ("row 1, day 1 (crew 1, Fri of week 3)", "1")
    wishes = "minimize count nights\nminimize count D\nminimize hours\nprefer same shift per block"
    assert [found.value for found in judge(*given("DD-", late + wishes)).values] == [2, 2, 112, 0]


def test_the_week_may_start_on_another_day():
    assert not faults("-DDDDD-", "week starts Sun\nweekends off at least 1\nforbid D on Sun")
    (fault,) = faults("D------", "week starts Sun\ndemand work ..1\nforbid D")
    assert fault.place == "row 1, Sun"


@pytest.mark.parametrize("seed", range(30))
def test_rest_in_windows_agrees_with_a_count_by_the_half_hour(seed):
    rng = random.Random(seed)
    rows = "-".join("".join(rng.choices("DANL", k=rng.randint(1, 4))) for _ in range(2))
    rows = rows.replace("NL", "NN") + "-" * rng.randint(1, 2)
    spec, rota = given(rows)
    busy, starts = [False] * (len(rows) * 48), []
    for day, code in enumerate(spec.cells(rota)):
        if times := spec.times[code]:
            starts.append(day * 48 + times.start // 30)
            for half in range(starts[-1], starts[-1] + times.length // 30):
                busy[half % len(busy)] = True

    def longest_rest(first, hours):
        marks = "".join(".x"[busy[(first + n) % len(busy)]] for n in range(hours * 2))
        return max(map(len, marks.split("x"))) / 2

    rest, hours, days = rng.randint(8, 47), rng.randint(48, 90), rng.randint(2, 9)
    windows = (f"within {hours}h", f"in any {days} days", "in any 1 week")
    wishes = "\n".join(f"prefer rest at least {rest}h {window}" for window in windows)
    assert [found.value for found in judge(*given(rows, wishes)).values] == [
        sum(max(0, rest - longest_rest(start, hours)) for start in starts),
        sum(longest_rest(day * 48, days * 24) < rest for day in range(len(rows))),
        sum(longest_rest(day * 48, 168) < rest for day in range(0, lcm(len(rows), 7), 7)),
    ]


def test_a_near_miss_is_not_rounded_into_its_bound():
    (fault,) = faults(CONTINENTAL, "sundays off at most 13.04 per year")
    assert fault.message == "13.05 free Sundays a year; the maximum is 13.04."


def test_the_rota_gives_the_number_of_crews():
    spec = loads("crews auto\nshift D\ndemand D 1\nminimize shifts\n")
    verdict = judge(spec, Rota((tuple("DDDD---"), tuple("----DDD"))))
    assert (verdict.violations, verdict.costs) == ((), {1: 7})


@pytest.mark.parametrize("seed", range(25))
def test_clock_windows_agree_with_trying_every_half_hour(seed):
    rng = random.Random(seed)
    rows, hours = "".join(rng.choices("DANL--", k=rng.randint(1, 6))), rng.randint(5, 200)
    spec, rota = given(rows)
    paid = [0] * (len(rows) * 48)
    for day, code in enumerate(spec.cells(rota)):
        if code:
            times = spec.shifts[code - 1].times
            for half in range(times.start // 30, (times.start + times.paid) // 30):
                paid[(day * 48 + half) % len(paid)] += 1
    sums = [
        sum(paid[(at + n) % len(paid)] for n in range(hours * 2)) / 2 for at in range(len(paid))
    ]

    def holds(bound):
        return not faults(rows, f"hours {bound}h in any {hours}h")

    assert holds(f"at most {max(sums):g}")
    assert holds(f"at least {min(sums):g}")
    assert not holds(f"at least {min(sums) + 0.5:g}")
    assert not max(sums) or not holds(f"at most {max(sums) - 0.5:g}")


@pytest.mark.parametrize("seed", range(60))
def test_beginning_on_another_row_changes_nothing(seed):
    rng = random.Random(seed)
    spec = loads(random_rota_spec(rng, max_days=(8, 56)[seed % 2], max_shifts=3))
    spec = spec.with_rules([rule for rule in spec.rules if not isinstance(rule, Fix)])
    cells = rng.choices(range(len(spec.shifts) + 1), k=spec.cycles[0].rotation.days)
    turn = rng.choice(spec.cycles[0].rotation.offsets)

    def outcome(cells):
        verdict = judge(spec, spec.rota(cells))
        return verdict.values, {fault.span.line for fault in verdict.violations}

    assert outcome(cells) == outcome(cells[turn:] + cells[:turn])
