"""Judge a rule that holds for each crew on its own."""

from collections.abc import Iterable, Iterator
from typing import assert_never

from shiftlang.judge import rests, sequences
from shiftlang.judge.bounds import bound_misses
from shiftlang.judge.walk import CycleWalk, Miss, Walk
from shiftlang.judge.weekdays import follows_weekdays
from shiftlang.model import rules
from shiftlang.model.rules import Rule


def crew_misses(walk: Walk, rule: Rule) -> Iterable[Miss]:
    """The places where the crew does not meet the rule."""
    match rule:
        case rules.Block():
            return sequences.block_misses(walk, rule)
        case rules.BlockEdge():
            return sequences.edge_misses(walk, rule)
        case rules.SameShift():
            return sequences.same_shift_misses(walk, rule)
        case rules.Forbid():
            return sequences.forbid_misses(walk, rule)
        case rules.Fix():
            assert isinstance(walk, CycleWalk)
            return sequences.fix_misses(walk, rule)
        case rules.CyclePattern():
            assert isinstance(walk, CycleWalk)
            return sequences.pattern_misses(walk, rule)
        case rules.Blocks() | rules.Order():
            assert isinstance(walk, CycleWalk)
            return sequences.length_misses(walk, rule)
        case rules.Bounded():
            return bound_misses(walk, rule)
        case rules.Rest():
            return rests.rest_misses(walk, rule)
        case rules.RestWithin():
            return rests.rest_within_misses(walk, rule)
        case rules.RestInWindow():
            return rests.rest_in_window_misses(walk, rule)
        case rules.WeeklyRest():
            return rests.weekly_rest_misses(walk, rule)
        case rules.RecurringRest():
            return rests.recurring_rest_misses(walk, rule)
        case rules.OneOf():
            return _one_of_misses(walk, rule)
        case rules.Objective() | rules.Demand() | rules.Relief() | rules.Duties() | rules.Closed():
            raise TypeError(f"`{rule.name}` is not a rule for one crew")
    assert_never(rule)


def _one_of_misses(walk: Walk, rule: rules.OneOf) -> Iterator[Miss]:
    """If every option fails, the faults of the one that fails in the fewest places.

    In a cycle they are one fault, shown at the first.
    """
    failures = []
    for option in rule.options:
        own = walk if follows_weekdays(walk.spec, option) else walk.first_turn
        misses = list(crew_misses(own, option))
        if not misses:
            return
        failures.append((option, misses))
    nearest, misses = min(failures, key=lambda failure: len(failure[1]))
    for miss in misses[:1] if walk.repeats else misses:
        message = f"None of these rules holds. The nearest is `{nearest.name}`: {miss.message}"
        yield miss._replace(amount=1, message=message)
