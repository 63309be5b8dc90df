"""Impossible specs: the lines named, the arithmetic and the remedies."""

import itertools
import random
import re
from bisect import bisect_left
from contextlib import suppress

import pytest

import shiftlang
from shiftlang import Status, limits
from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.engine.conflict import minimal_conflict
from shiftlang.judge.judge import judge
from shiftlang.model.clock import WEEKDAYS
from shiftlang.rota.explain.arithmetic import reasons
from shiftlang.rota.sizes import Sizes
from tests.oracle import random_spec, seeds, valid_rotas

THREE_SHIFTS = """crews {}
shift D 06:00-14:00
shift A 14:00-22:00
shift N 22:00-06:00
demand D 2
demand A 2
demand N 2
"""


def explained(text):
    result = shiftlang.solve(shiftlang.loads(text), time_limit=600)
    assert result.status is Status.INFEASIBLE
    return result.explanation


def impossible_spec(seed):
    for attempt in range(seed * 1000, seed * 1000 + 1000):
        spec = random_spec(attempt, max_days=7, max_shifts=1 + seed % 2)
        if shiftlang.solve(spec, explain=False).status is Status.INFEASIBLE:
            return spec
    raise AssertionError("no impossible spec")


@pytest.fixture
def few_other_shapes(monkeypatch):
    """Random specs are small, so most of the time would go into larger crews and staggers."""
    monkeypatch.setattr(limits, "AUTO_STAGGER_DAYS", 7)
    monkeypatch.setattr(tuning, "REMEDY_CREWS_AWAY", 2)


@pytest.mark.parametrize("seed", seeds(12))
def test_the_lines_named_clash_and_each_is_needed(seed, few_other_shapes):
    spec = impossible_spec(seed)
    explanation = shiftlang.solve(spec, time_limit=600).explanation
    named = [rule for rule in spec.rules if rule.span in explanation.conflict]
    assert explanation.minimal
    assert len(named) == len(explanation.conflict) > 0
    assert not valid_rotas(spec.with_rules(named))
    for dropped in named:
        assert valid_rotas(spec.with_rules([rule for rule in named if rule is not dropped]))


@pytest.mark.parametrize("seed", seeds(40))
def test_counting_never_rules_out_a_rota(seed):
    """Demand and rules are drawn round a rota that the judge accepts, as tightly as it allows."""
    rng = random.Random(seed)
    crews, stagger = rng.randint(1, 6), rng.choice([1, 2, 7, 7, 14])
    head = f"crews {crews}\nstagger {stagger} days\nshift D 06:00-14:00 break 30min\n"
    head += "shift N 18:00-06:00\ngroup both = D, N\n"
    bare, mix = shiftlang.loads(head), [rng.random() for _ in range(3)]
    rota = bare.rota(rng.choices(range(3), mix, k=crews * stagger))
    lines = []
    for name, shifts in (("D", "D"), ("N", "N"), ("both", "DN")):
        staff = [sum(row[day] in shifts for row in rota.rows) for day in range(stagger)]
        for day, weekday in enumerate(WEEKDAYS):
            counts = staff if stagger % 7 else staff[day::7]
            lines.append(f"demand {name} {min(counts)}..{max(counts)} on {weekday}")
    windows = ["per week", "in any 10 days", "in any 3 weeks", "on average", "per year"]
    forms = ["block work {}", "block off {}", "weekends off {}", "hours {}h in any 100h"]
    measures = ["hours {}h", "shifts {}", "count N {}", "count - {}", "weekends off {}"]
    measures += ["sundays off {}", "long weekends {}", "count both {}", "count N on Fri, Sat {}"]
    forms += [f"{measure} {rng.choice(windows)}" for measure in measures]
    for form in forms:
        for side, values in (("at most", range(1, 5000)), ("at least", range(5000, 0, -1))):

            def holds(value, form=form, side=side):
                rule = form.format(f"{side} {value}")
                return not judge(shiftlang.loads(head + rule), rota).violations

            if rng.random() < 0.25 and (at := bisect_left(values, True, key=holds)) < len(values):
                lines.append(form.format(f"{side} {values[at]}"))
    spec = shiftlang.loads(head + "\n".join(lines))
    assert not judge(spec, rota).violations
    assert Sizes(spec, Budget.lasting(600)).below(None)
    assert not list(reasons(spec))


def test_a_floor_and_a_ceiling_on_the_crews_that_cross():
    text = "crews auto\nshift D 08:00-16:00\ndemand D 2\ndemand D 5 on Mon\n"
    assert explained(text + "hours at least 37h on average").reasons == (
        "5 shifts on Mon need at least 5 crews, but 136 hours a week give work to at most 3 crews "
        "when `hours at least 37h on average` holds.",
    )


def test_too_few_crews_for_the_blocks():
    explanation = explained(THREE_SHIFTS.format(8) + "block work ..5\nblock off 2..\nforbid N D")
    assert [span.line for span in explanation.conflict] == [5, 6, 7, 8, 9]
    assert explanation.reasons == (
        "42 shifts a week need at least 9 crews when blocks are at most 5 days "
        "and breaks at least 2; you have 8.",
    )
    messages = [remedy.message for remedy in explanation.remedies]
    assert messages[0] == "Use 9 crews."
    assert "Raise the maximum in `block work ..5` to 6." in messages


@pytest.mark.parametrize(
    ("rule", "reason", "remedy"),
    [
        ("hours at most 40h on average", "336 hours a week need at least 9 crews", "to 42h."),
        ("shifts at most 5 per week", "42 shifts a week need at least 9 crews", "to 6."),
        ("weekends off at least 3", "6 shifts each Sun need at least 9 crews", "to 2."),
        ("weekends off 1.. in any 3 weeks", "6 shifts each Sun need at least 9 crews", "Remove"),
    ],
)
def test_counting_reasons_and_the_least_move(rule, reason, remedy):
    explanation = explained(THREE_SHIFTS.format(8) + rule)
    assert reason in explanation.reasons[0]
    assert any(remedy in r.message for r in explanation.remedies if r.span.line == 8)


def test_overlapping_shifts_are_named_as_the_cause():
    text = "crews 1\nshift L 20:00-10:00\nshift E 06:00-12:00\nfix row 1 L E"
    explanation = explained(text)
    assert [span.line for span in explanation.conflict] == [4]
    assert "`L E`" in explanation.reasons[0]


def test_an_undecided_question_is_not_called_minimal():
    items = list(range(30))
    random.Random(0).shuffle(items)

    def possible(kept):
        return False if {3, 17} <= set(kept) else True if 3 in kept else None

    kept, minimal = minimal_conflict(items, possible)
    assert (sorted(kept), minimal) == ([3, 17], False)


def edited(text, edit):
    lines, span = text.split("\n"), edit.span
    line = lines[span.line - 1]
    lines[span.line - 1] = (
        line[: span.column - 1] + edit.text + line[span.column - 1 + len(span.text) :]
    )
    return "\n".join(lines)


def status_of(spec):
    hard = spec.without_wishes()
    return shiftlang.solve(hard, engine="clingo", explain=False, time_limit=600).status


@pytest.mark.parametrize("seed", seeds(8))
def test_each_remedy_gives_a_rota_once_it_is_typed(seed, few_other_shapes):
    for attempt in itertools.count(seed * 1000):
        spec = random_spec(attempt, max_days=7, varied=True)
        if seed % 2 and "pattern" in (text := spec.source.text):
            with suppress(shiftlang.InputError):
                spec = shiftlang.loads(re.sub("stagger .*", "", text))
        if status_of(spec) is Status.INFEASIBLE:
            break
    why = explained(text := spec.source.text)
    named = [rule for rule in spec.rules if rule.span in why.conflict]
    assert why.minimal and status_of(spec.with_rules(named)) is Status.INFEASIBLE, text
    for span in why.conflict:
        rest = spec.with_rules(rule for rule in named if rule.span != span)
        assert status_of(rest) is Status.OPTIMAL, text
    for remedy in (remedy for remedy in why.remedies if remedy.edit):
        changed = shiftlang.loads(edited(text, remedy.edit))
        assert status_of(changed) is Status.OPTIMAL, f"{remedy.message}\n{text}"


def test_removing_a_pattern_removes_its_open_stagger():
    text = "crews 2\nshift D\ndemand D 1\nblock work 4\nblock off 4\npattern D*3 off*3"
    assert not any("pattern" in remedy.message for remedy in explained(text).remedies)


def test_a_limit_on_one_weekday_is_worked_out():
    text = "crews 6\nshift D\ndemand D 0..\ndemand D 5 on Sat\n"
    text += "count work on Sat at most 3 in any 4 weeks"
    assert explained(text).reasons[0].startswith("5 shifts a week on Sat need at least 7 crews")


def test_two_separate_clashes_are_said_to_be_so():
    why = explained("crews 2\nshift D\nshift N\nforbid D\nforbid N\ncount D 1..\ncount N 1..")
    assert not why.remedies
    assert why.reasons == ("Other lines clash too: removing any one of these is not enough.",)


@pytest.mark.parametrize(("more", "warned"), [("", True), ("weekends off at least 1", False)])
def test_a_short_cycle_that_meets_a_weekend_gap_without_a_weekend_is_warned_of(more, warned):
    text = "crews 3\nfixed rows of 2 weeks\nshift D\ndemand D 1\nweekend gap at most 3\n"
    wish = "prefer fix row 1 D*14\nminimize weekends off weight 0.01\n"
    notes = shiftlang.solve(shiftlang.loads(text + wish + more), time_limit=600).notes
    assert any("never have a weekend off" in note for note in notes) == warned
