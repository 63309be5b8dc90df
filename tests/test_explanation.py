"""Impossible specs: the lines named, the arithmetic and the remedies."""

import random

import pytest

import shiftlang
from shiftlang import Status
from shiftlang.rota.explain.arithmetic import reasons
from shiftlang.solving.conflict import minimal_conflict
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


@pytest.mark.parametrize("seed", seeds(12))
def test_the_lines_named_clash_and_each_is_needed(seed):
    spec = impossible_spec(seed)
    explanation = shiftlang.solve(spec, time_limit=600).explanation
    named = [rule for rule in spec.rules if rule.span in explanation.conflict]
    assert explanation.minimal
    assert len(named) == len(explanation.conflict) > 0
    assert not valid_rotas(spec.with_rules(named))
    for dropped in named:
        assert valid_rotas(spec.with_rules([rule for rule in named if rule is not dropped]))


@pytest.mark.parametrize("seed", seeds(40))
def test_arithmetic_never_blames_a_possible_spec(seed):
    spec = random_spec(4000 + seed, max_days=21)
    hard = spec.with_rules([rule for rule in spec.rules if not rule.soft])
    expected = Status.INFEASIBLE if list(reasons(hard)) else None
    assert expected in (None, shiftlang.solve(hard, explain=False).status)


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
