"""Take rules apart into clauses that two specs can share, and tell when one implies another.

What is shown here holds for any number of crews and any stagger, with no search.
"""

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, assert_never

from shiftlang.diff.alignment import common_codes, shift_keys, staff_key
from shiftlang.diff.difference import Subject
from shiftlang.judge.judge import counts_people_together
from shiftlang.model import rules
from shiftlang.model.measures import MeasureKind, Scope
from shiftlang.model.roster import renumbered
from shiftlang.model.rules import Block, BlockEdge, Bound, Bounded, Closed, Demand, OneOf, Rule
from shiftlang.model.spec import Spec


class Clause(NamedTuple):
    """The smallest part of a rule, in common codes and with no weight, and whom it is about."""

    staffs: frozenset[str]
    rule: Rule


class Clauses:
    def __init__(self, spec: Spec, keys: Sequence[Hashable]) -> None:
        self._spec, self._common = spec, common_codes(spec, keys)

    def of(self, rule: Rule) -> list[Clause]:
        """`block D, N 2..4` beside two staffs has four: one for each shift and staff."""
        names = [staff_key(s.name) for s in self._spec.staffs if rule.concerns(s.name)] or [""]
        together = counts_people_together(rule)
        groups = [frozenset(names)] if together else [frozenset({name}) for name in names]
        if self._spec.design and any(rule is own for own in self._spec.design.rules):
            # A design's `shifts` is not that of a staff's crews, though it is spelt alike.
            groups = [frozenset()]
        soft = rule.soft and replace(rule.soft, weight=Fraction(1))
        bare = replace(renumbered(rule, self._common), soft=soft, staffs=frozenset())
        return [Clause(staffs, part) for staffs in groups for part in _parts(bare)]


def rules_in_doubt(allowing: Spec, other: Spec, redeclared: Collection[Subject]) -> set[Rule]:
    """The hard rules of `other` that do not plainly follow from those of `allowing`.

    `block work 2..5` follows from `block work 3..4`. The two specs are aligned.
    """
    own, theirs = (Clauses(spec, shift_keys(allowing)) for spec in (allowing, other))
    known = {clause for rule in allowing.rules if not rule.soft for clause in own.of(rule)}

    def follows(claim: Clause) -> bool:
        alike = (premise.rule for premise in known if premise.staffs == claim.staffs)
        return claim in known or any(_implies(premise, claim.rule) for premise in alike)

    return {
        rule
        for rule in other.without_wishes().rules
        if reads_any(rule, redeclared) or not all(map(follows, theirs.of(rule)))
    }


def reads_any(rule: Rule, subjects: Collection[Subject]) -> bool:
    """Whether a change to these declarations may change what the same rule means."""
    reads = {Subject.SHIFT}
    if isinstance(rule, OneOf):
        return any(reads_any(option, subjects) for option in rule.options)
    if isinstance(rule, Demand):
        reads.add(Subject.CREWS)
    elif isinstance(rule, rules.Relief):
        reads.add(Subject.ABSENCE)
    elif isinstance(rule, Bounded | rules.Objective):
        kind = rule.measure.kind
        if kind.traits.scope is not Scope.CREW or kind is MeasureKind.ADJUSTED_HOURS:
            reads = set(Subject) - {Subject.LEAVE}
    return not reads.isdisjoint(subjects)


def _parts(rule: Rule) -> Iterable[Rule]:
    if isinstance(rule, Block | BlockEdge):
        return [replace(rule, days=(day,)) for day in rule.days]
    if isinstance(rule, Closed):
        return [replace(rule, weekdays=frozenset({day})) for day in rule.weekdays]
    if isinstance(rule, Demand) and not rule.soft:
        return [
            replace(rule, bounds=tuple(bound if at == day else None for at in range(7)))
            for day, bound in enumerate(rule.bounds)
            if bound
        ]
    return [rule]


def _implies(premise: Rule, claim: Rule) -> bool:
    """Whether one hard rule is the other with bounds that are no wider."""
    if isinstance(premise, OneOf):
        return all(_implies(option, claim) for option in premise.options)
    match claim:
        case OneOf():
            return any(_implies(premise, option) for option in claim.options)
        case Block() | Bounded():
            return (
                isinstance(premise, Block | Bounded)
                and replace(claim, bound=premise.bound) == premise
                and _within(premise.bound, claim.bound)
            )
        case Demand():
            return (
                isinstance(premise, Demand)
                and premise.day == claim.day
                and all(map(_within, premise.bounds, claim.bounds))
            )
        case (
            rules.Rest()
            | rules.RestWithin()
            | rules.RestInWindow()
            | rules.WeeklyRest()
            | rules.RecurringRest()
        ):
            longer = isinstance(premise, rules.AnyRest) and premise.minutes
            return longer >= claim.minutes and replace(claim, minutes=longer) == premise
        case rules.Forbid() | rules.Fix() | rules.CyclePattern() | rules.SameShift() | BlockEdge():
            return premise == claim
        case rules.Blocks() | rules.Order() | rules.Relief():
            return premise == claim
        case rules.Objective() | rules.Duties() | Closed():
            raise AssertionError(f"`{claim.name}` is no hard rule of a rota")
    assert_never(claim)


def _within(inner: Bound | None, outer: Bound | None) -> bool:
    inner, outer = inner or Bound(), outer or Bound()
    low = outer.low is None or (inner.low is not None and inner.low >= outer.low)
    return low and (outer.high is None or (inner.high is not None and inner.high <= outer.high))
