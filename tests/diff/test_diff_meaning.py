"""What a change means, against brute force with the judge."""

import itertools
import random
import re
from dataclasses import replace

import pytest

from shiftlang.diagnostics import InputError
from shiftlang.diff.breach import Claim, breaking, ways_to_break
from shiftlang.diff.compare import compare_specs
from shiftlang.diff.implication import QuickProofs
from shiftlang.engine.budget import Budget
from shiftlang.judge.judge import judge
from shiftlang.language.load import loads
from shiftlang.model.spec import Rota
from shiftlang.rota.lowering.lower import lower
from tests.oracle import random_spec, seeds
from tests.random_specs import random_rota_spec

DECLARATIONS = ("crews", "stagger", "shift ", "group")
HEAD = "crews 4\nshift D 06:00-14:00\nshift A 14:00-22:00\nshift N 22:00-06:00\n"
PLANT = (
    HEAD.replace("crews 4", "crews 36")
    + "demand D 8\ndemand A 8\ndemand N 8\nblock work 4..7\nblock off 2..4\n"
    + "block D, A, N 4..7\nforbid N (D | A)\nforbid A D\n"
)
DESIGN = """\
slot 60min
template E start 06:00..07:00 length 8h
template L start 14:00..15:00 length 8h
demand {
               Mon..Fri  Sat  Sun
  06:00-22:00  2         1    0
}
"""


def compared(old, new, seconds=60):
    return compare_specs(loads(old, "old"), loads(new, "new"), Budget.lasting(seconds))


def listed(difference):
    return [f"{'+' if change.added else '-'} {change.text}" for change in difference.changes]


def renumbered(line, rng):
    if not (numbers := list(re.finditer(r"\d+", line))):
        return line
    number = rng.choice(numbers)
    value = max(0, int(number[0]) + rng.choice([-2, -1, 1, 2]))
    return f"{line[: number.start()]}{value}{line[number.end() :]}"


def edited(text, rng):
    """The spec with some lines dropped, doubled or given another number, in another order."""
    lines = text.splitlines()
    rules = [at for at, line in enumerate(lines) if not line.startswith(DECLARATIONS)]
    for at in rng.sample(rules, min(len(rules), rng.choice([1, 1, 2]))):
        line, other = lines[at], renumbered(lines[at], rng)
        lines[at] = rng.choice(["", other, other, other, f"{line}\n{other}"])
    rng.shuffle(lines)
    return "\n".join(lines)


def random_pair(seed):
    rng = random.Random(seed)
    base = random_rota_spec(rng, max_days=7, max_shifts=1 + (seed % 3 == 2))
    if rng.random() < 0.15:
        base = re.sub(r"crews (\d+)", r"crews 1..\1", base)
    while True:
        texts = [edited(base, rng), edited(base, rng) if rng.random() < 0.4 else base]
        try:
            return [loads(text) for text in rng.sample(texts, 2)]
        except InputError:
            continue


def every_rota(spec):
    names = ["-", *(shift.name for shift in spec.shifts)]
    rows = list(itertools.product(names, repeat=spec.staff.row_days))
    for crews in range(spec.staff.crews.fewest, spec.staff.crews.most + 1):
        yield from map(Rota, itertools.product(rows, repeat=crews))


def costs(verdict):
    return {priority: cost for priority, cost in verdict.costs.items() if cost}


@pytest.mark.parametrize("seed", seeds(10))
def test_the_verdict_is_that_of_brute_force(seed):
    old, new = random_pair(seed)
    only_old, only_new, same_costs = set(), set(), True
    for rota in every_rota(old):
        before, after = judge(old, rota), judge(new, rota)
        if bool(before.violations) != bool(after.violations):
            (only_old if after.violations else only_new).add(rota)
        if not judge(old.with_rules(()), rota).violations:
            same_costs &= costs(before) == costs(after)

    found = compare_specs(old, new, Budget.lasting(60))
    relations = [["same", "looser"], ["tighter", "neither"]]
    assert found.relation == relations[bool(only_old)][bool(only_new)]
    assert found.same_preferences == same_costs
    assert (found.meaning == "same") == (same_costs and not only_old and not only_new)
    for exclusive, rotas in ((found.only_old, only_old), (found.only_new, only_new)):
        assert exclusive.witness.rota in rotas if rotas else exclusive.witness is None


@pytest.mark.parametrize("seed", seeds(7))
def test_each_way_and_each_quick_proof_agrees_with_plain_clingo(seed, monkeypatch):
    # Tiny problems would otherwise be settled before the guide is asked.
    monkeypatch.setattr("shiftlang.engine.tuning.SMALL_GROUND_SIZE", 0)
    monkeypatch.setattr("shiftlang.engine.tuning.FEW_ROTAS", 0)
    spec, budget = random_spec(seed, max_days=14, varied=seed % 2 == 1), Budget.lasting(60)
    whole = lower(spec).with_goals(())
    for requirement in whole.requirements:
        rest = replace(whole, requirements=tuple(r for r in whole.requirements if r != requirement))
        for constraint in requirement.constraints[:2]:
            claim = Claim(constraint, requirement.cycles[-1:], requirement.span)
            solver = breaking(rest, [constraint], claim.cycles, budget)
            breakable = solver.optimize(budget).last is not None
            assert not (breakable and QuickProofs(budget).imply(rest, claim))
            cells = solver.literals("cell", 2)
            for way in ways_to_break(rest, claim):
                breach = way(budget)
                assert breach.settled and (breach.cells is not None) == breakable
                if breakable:
                    assume = [cells[cell] for cell in enumerate(breach.cells)]
                    assert solver.optimize(budget, assume=assume).last


@pytest.mark.parametrize(("most", "breakable"), [(6, True), (7, False)])
def test_a_window_is_counted_on_all_its_days(most, breakable):
    problem = lower(loads(PLANT))
    rule = lower(loads(f"{PLANT}count N at most {most} in any 9 days")).requirements[8]
    for way in ways_to_break(problem, Claim(rule.constraints[0], (0,), rule.span)):
        breach = way(Budget.lasting(60))
        assert (breach.cells is not None, breach.settled) == (breakable, True)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("block D, N 2..4", "block n 2..4 # nights\nBLOCK d 2..\nblock D at most 4"),
        ("forbid N (D | A)", 'title "Plant"\ngroup early = D, A\nforbid N early'),
        ("rest at least 11h", "forbid N D\nforbid N A\nforbid A D"),
        ("block work at most 5", "forbid work*6"),
        ("block work at most 5", "count work at most 5 in any 6 days"),
        ("shifts at most 5 per week", "hours at most 40h per week"),
        ("order 3 4 5", "order 4 5 3"),
        ("weekend gap at most 2", "weekends off at least 1 in any 3 weeks"),
        ("avoid (A | N) - D", "avoid N - D\navoid A - D"),
        ("prefer block D, N 2..4", "prefer block N 2..4\nprefer block D 2..\nprefer block D ..4"),
        ("maximize weekends off weight 2", "maximise weekends off\nmaximize count - - on Sat"),
        ("minimize hours", "minimize shifts weight 8"),
    ],
)
def test_other_words_for_the_same_thing(old, new):
    shuffled = 'crews Red, Blue, Green, Gold\nshift n "Night" 22:00-06:00\n'
    shuffled += "shift D 06:00-14:00\nshift a 14:00-22:00\n"
    found = compared(HEAD + old, shuffled + new)
    assert (found.meaning, found.relation, found.best) == ("same", "same", None)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("maximize weekends off", "minimize weekends off"),
        ("maximize weekends off", "maximize weekends off weight 2"),
        ("maximize weekends off", "maximize weekends off priority 2"),
        ("avoid N - D", "avoid N - D\navoid N - D"),
        ("forbid N - D", "forbid N - D\navoid N - D"),
        ("avoid (A | N) - D", "avoid A - D\navoid N - D on Mon..Sat"),
        ("minimize weekend gap", "prefer weekend gap at most 1"),
    ],
)
def test_other_preferences_are_a_difference(old, new):
    found = compared(HEAD + old, HEAD + new)
    assert (found.meaning, found.relation, found.same_preferences) == ("different", "same", False)


@pytest.mark.parametrize(
    ("line", "relation"),
    [
        ("block N at most 6", "tighter"),
        ("count N at most 6 per week", "tighter"),
        ("forbid N - D", "same"),
        ("rest at least 11h", "same"),
        ("hours at most 56h in any 168h", "same"),
        # Only counting across the rows shows these.
        ("hours at most 38h on average", "same"),
        ("weekends off at most 12", "same"),
    ],
)
def test_many_crews(line, relation):
    assert compared(PLANT, PLANT + line).relation == relation


def test_the_same_line_means_more_when_a_time_changes():
    old = HEAD + "rest at least 8h"
    found = compared(old, old.replace("A 14:00-22:00", "A 14:00-23:00"))
    assert found.relation == "tighter"
    assert listed(found) == ["- shift A 14:00-22:00", "+ shift A 14:00-23:00"]
    assert {v.span.text for v in found.only_old.witness.verdict.violations} == {"rest at least 8h"}


def test_a_changed_time_is_a_difference_even_where_no_rule_reads_it():
    found = compared(HEAD, HEAD.replace("06:00-14:00", "06:00-14:00 break 30min"))
    assert (found.meaning, found.relation) == ("different", "same")


def test_a_range_of_crews_is_compared_at_each_number():
    old = "crews 1..3\nshift D\n"
    found = compared(old, old + "shifts at most 14")
    assert found.relation == "tighter" and len(found.only_old.witness.rota.rows) == 3


def test_other_crews_or_shifts_are_listed_and_solved():
    old = HEAD + "block work 2..5\nmaximize weekends off"
    found = compared(old, old.replace("crews 4", "crews 5") + "\nshift X")
    assert (found.meaning, found.relation) == ("different", None)
    assert listed(found) == ["- crews 4", "+ crews 5", "+ shift X"]
    assert [result.objectives[0].value for result in found.best] == [4, 5]


def test_a_line_is_listed_when_its_group_changes():
    old = HEAD + "group late = A\nforbid late -"
    found = compared(old, old.replace("= A", "= A, N") + "\nshift X")
    assert listed(found) == ["+ shift X", "- forbid late -", "+ forbid late -"]


def test_two_impossible_specs_come_with_a_warning():
    old = "crews 1\nshift D\ndemand D 1\n"
    found = compared(old + "forbid D D", old + "forbid D on Sun")
    assert found.meaning == "same" and "Neither spec allows any rota" in found.notes[0]


@pytest.mark.parametrize("line", ["rest at least 11h", "avoid N - D"])
def test_no_claim_without_time(line):
    assert compared(PLANT, PLANT + line, seconds=0).meaning == "unknown"


def test_a_spec_too_large_to_solve_is_refused_unless_its_lines_tell():
    huge = HEAD.replace("crews 4", "crews 5000") + "hours at most 4000h in any 700 days\n"
    assert compared(huge, huge + "# a comment").meaning == "same"
    with pytest.raises(InputError, match="too large"):
        compared(huge, huge + "forbid D A")
    found = compared(huge, huge + "shift X 08:00-16:00")
    assert found.meaning == "different" and "too large" in found.notes[0]


def test_a_design_in_another_order_is_the_same():
    slot, early, late, *demand = DESIGN.splitlines()
    new = "\n".join([*demand, late.lower(), early.replace("E ", 'E "Early" '), slot])
    found = compared(DESIGN + "closed 00:00-06:00 on Sat, Sun", new + "\nclosed 0:00-6:00 on Sun")
    assert listed(found) == ["- closed 00:00-06:00 on Sat, Sun"]
    assert compared(DESIGN, new).meaning == "same"


def test_a_changed_design_is_listed_and_solved():
    new = DESIGN.replace("2         1", "3         1").replace("14:00..15:00", "15:00")
    found = compared(DESIGN, new + "minimize shift types weight 2")
    assert found.meaning == "different"
    assert listed(found) == [
        "- template L start 14:00..15:00 length 8h",
        "+ template L start 15:00 length 8h",
        "- minimize shift types priority 1 (by default)",
        "+ minimize shift types weight 2",
        "- demand 06:00-22:00 2 on Mon..Fri",
        "+ demand 06:00-22:00 3 on Mon..Fri",
    ]
    assert [result.levels[0].cost for result in found.best] == [0, 32]
