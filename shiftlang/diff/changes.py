"""List the statements that only one of two specs makes, without solving anything."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction

from shiftlang.diff.alignment import shift_keys, staff_key
from shiftlang.diff.clauses import Clause, Clauses
from shiftlang.diff.declarations import changed_declarations, changed_demand
from shiftlang.diff.difference import Change, Topic
from shiftlang.files import fold
from shiftlang.judge.words import bound_text
from shiftlang.model.clock import weekdays_text
from shiftlang.model.defaults import default_objectives, is_default
from shiftlang.model.rules import Demand, OneOf, Rule
from shiftlang.model.spec import Spec


def list_changes(old: Spec, new: Spec) -> tuple[Change, ...]:
    """The declarations, then the rules and objectives, then demand by the clock."""
    changes = list(changed_declarations(old, new))
    # `relief` is both a declaration and a rule.
    listed = {(change.added, change.span) for change in changes}
    changes += (each for each in _changed_rules(old, new) if (each.added, each.span) not in listed)
    return (*changes, *changed_demand(old, new))


def _unmatched(old: Spec, new: Spec) -> tuple[list[Rule], list[Rule]]:
    """The rules of each spec with a clause that the other lacks, or weighs otherwise."""
    keys = list(dict.fromkeys([*shift_keys(old), *shift_keys(new)]))
    sides = []
    for spec in (old, new):
        clauses = Clauses(spec, keys)
        rules = [(rule, clauses.of(rule)) for rule in _all_rules(spec)]
        weights: dict[Clause, Fraction] = {}
        for rule, own in rules:
            for clause in own:
                weight = rule.soft.weight if rule.soft else Fraction(0)
                weights[clause] = weights.get(clause, 0) + weight
        sides.append((rules, weights))
    before, after = (weights for _, weights in sides)
    removed, added = (
        [rule for rule, own in rules if any(before.get(each) != after.get(each) for each in own)]
        for rules, _ in sides
    )
    return removed, added


def _changed_rules(old: Spec, new: Spec) -> Iterator[Change]:
    removed, added = _unmatched(old, new)
    # A shift or staff that comes or goes changes what `work` holds, or whom a line is about.
    # The lines that say the same of all the others are not listed for that.
    shifts = [set(shift_keys(spec)) for spec in (old, new)]
    staffs = [{staff_key(staff.name) for staff in spec.staffs} for spec in (old, new)]
    shared = list(shifts[0] & shifts[1]), staffs[0] & staffs[1]
    before, after = _gists(old, removed, *shared), _gists(new, added, *shared)
    kept = set(before) & set(after) if shifts[0] != shifts[1] or staffs[0] != staffs[1] else set()
    for is_new, spec, rules, gists in ((False, old, removed, before), (True, new, added, after)):
        for rule, gist in zip(rules, gists, strict=True):
            if gist not in kept:
                topic = Topic.OBJECTIVE if rule.soft else Topic.RULE
                names = tuple(s.name for s in spec.staffs if s.name and s.name in rule.staffs)
                yield Change(topic, is_new, _spelling(spec, rule), rule.span, staffs=names)


def _gists(
    spec: Spec, rules: Sequence[Rule], shifts: Sequence[Hashable], staffs: set[str]
) -> list[Hashable]:
    """Each rule's words, and what it says of these shifts and staffs alone."""
    clauses = Clauses(spec, shifts)
    return [
        (
            fold(_spelling(spec, rule)),
            frozenset((c.staffs & staffs, c.rule) for c in clauses.of(rule) if c.staffs & staffs),
        )
        for rule in rules
    ]


def _all_rules(spec: Spec) -> tuple[Rule, ...]:
    design = spec.design
    return (*design.rules, *default_objectives(design), *spec.rules) if design else spec.rules


def _spelling(spec: Spec, rule: Rule) -> str:
    """The line itself, but for what a table, a spreadsheet or a default says."""
    of_design = spec.design is not None and rule.span == spec.design.demand_span
    if rule.soft and (of_design or is_default(spec, rule)):
        return f"minimize {rule.name} priority {rule.soft.priority} (by default)"
    if not isinstance(rule, Demand):
        return rule.name if isinstance(rule, OneOf) else rule.span.words
    days: dict[str, list[int]] = {}
    for day, bound in enumerate(rule.bounds):
        if bound:
            days.setdefault(bound_text(bound), []).append(day)
    needs = (f"{need} on {weekdays_text(on)}" if len(on) < 7 else need for need, on in days.items())
    text = f"demand {rule.label} {'; '.join(needs)}"
    if rule.soft is None:
        return text
    weight = f" weight {float(rule.soft.weight):.12g}" * (rule.soft.weight != 1)
    return f"prefer {text}{weight}" + f" priority {rule.soft.priority}" * (rule.soft.priority != 1)
