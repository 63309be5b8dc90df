"""List the statements that only one of two specs makes, without solving anything."""

import itertools
import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from shiftlang.diagnostics import Span
from shiftlang.diff.alignment import crew_range, recoded, recoding, shift_keys
from shiftlang.diff.difference import Change, Topic
from shiftlang.files import fold
from shiftlang.judge.words import bound_text
from shiftlang.model.clock import DAY, clock_text, duration_text, weekdays_text
from shiftlang.model.defaults import default_objectives
from shiftlang.model.design import Design
from shiftlang.model.rules import Block, Closed, Demand, Rule
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted


def list_changes(old: Spec, new: Spec) -> tuple[Change, ...]:
    changes = [*_declarations(old, new), *_rules(old, new)]
    if old.design and new.design:
        changes += _design_demand(old.design, new.design)
    return tuple(changes)


def _declarations(old: Spec, new: Spec) -> Iterator[Change]:
    before, after = _declared(old, new), _declared(new, old)
    for subject in before | after:
        sides = [side.get(subject) for side in (before, after)]
        if sides[0] is None or sides[1] is None or sides[0][0] != sides[1][0]:
            for added, side in zip((False, True), sides, strict=True):
                if side:
                    yield Change(Topic.DECLARATION, added, *side[1:])


def _declared(spec: Spec, other: Spec) -> dict[Hashable, tuple[object, str, Span | None]]:
    """By subject: what is declared of it, in which words, and where."""
    found: dict[Hashable, tuple[object, str, Span | None]] = {}
    if spec.crews:
        found["crews"] = crew_range(spec), _words(spec.crews.span), spec.crews.span
        found["stagger"] = spec.stagger, f"stagger {counted(spec.stagger, 'day')}", None
    if spec.design is None:
        for shift in spec.shifts:
            found["shift", fold(shift.name)] = shift.times, _words(shift.span), shift.span
        return found
    found["slot"] = spec.design.slot, f"slot {duration_text(spec.design.slot)}", None
    # Only the shift types count, and not which template offers them.
    own, others = _shift_types(spec), _shift_types(other)
    shared = own.keys() & others.keys()
    touched = {name for types in (own, others) for key, name in types.items() if key not in shared}
    for template in spec.design.templates:
        if (name := fold(template.name)) in touched:
            offered = {key for key in own if own[key] == name}
            found["template", name] = offered, _words(template.span), template.span
    return found


def _shift_types(spec: Spec) -> dict[tuple[int, int], str]:
    candidates = spec.design.candidates if spec.design else ()
    return {(each.start, each.minutes): fold(each.template) for each in candidates}


def _design_demand(old: Design, new: Design) -> Iterator[Change]:
    slot = math.gcd(old.slot, new.slot)
    stretches: dict[tuple[int, int, tuple[int, ...]], list[int]] = {}
    for day in range(7):
        minutes = range(day * DAY, (day + 1) * DAY, slot)
        needs = (tuple(side.demand[at // side.slot] for side in (old, new)) for at in minutes)
        start = 0
        for pair, run in itertools.groupby(needs):
            end = start + slot * len(list(run))
            if pair[0] != pair[1]:
                stretches.setdefault((start, end, pair), []).append(day)
            start = end
    for (start, end, pair), days in stretches.items():
        times = f"{clock_text(start)}-{clock_text(end) if end < DAY else '24:00'}"
        for added, design, need in zip((False, True), (old, new), pair, strict=True):
            text = f"demand {times} {need} on {weekdays_text(days)}"
            yield Change(Topic.DECLARATION, added, text, design.demand_span)


def _rules(old: Spec, new: Spec) -> Iterator[Change]:
    old_keys, new_keys = shift_keys(old), shift_keys(new)
    every = list(dict.fromkeys([*old_keys, *new_keys]))
    removed, added = _unmatched(old, new, every)
    # A shift that comes or goes changes what `work` and `any` hold, but not what their lines say.
    shared = list(set(old_keys).intersection(new_keys))
    if len(shared) < len(every):
        kept = _sayings(old, removed, shared).keys() & _sayings(new, added, shared).keys()
        removed, added = (
            [rule for saying, rule in _sayings(spec, rules, shared).items() if saying not in kept]
            for spec, rules in ((old, removed), (new, added))
        )
    for is_new, spec, rules in ((False, old, removed), (True, new, added)):
        for rule in rules:
            topic = Topic.OBJECTIVE if rule.soft else Topic.RULE
            yield Change(topic, is_new, _spelling(spec, rule), rule.span)


def _sayings(spec: Spec, rules: list[Rule], keys: list[Hashable]) -> dict[Hashable, Rule]:
    codes = recoding(spec, keys)
    return {(fold(_spelling(spec, rule)), recoded(rule, codes)): rule for rule in rules}


def _unmatched(old: Spec, new: Spec, keys: list[Hashable]) -> tuple[list[Rule], list[Rule]]:
    """The rules of each side with a part that the other lacks, or weighs otherwise."""
    sides = []
    for spec in (old, new):
        codes = recoding(spec, keys)
        rules = [(rule, list(_parts(recoded(rule, codes)))) for rule in _all_rules(spec)]
        weights: dict[Rule, Fraction] = {}
        for rule, parts in rules:
            for part in parts:
                weights[part] = weights.get(part, 0) + rule.soft.weight if rule.soft else Fraction()
        sides.append((rules, weights))
    before, after = (weights for _, weights in sides)
    removed, added = (
        [rule for rule, parts in rules if any(before.get(p) != after.get(p) for p in parts)]
        for rules, _ in sides
    )
    return removed, added


def _all_rules(spec: Spec) -> tuple[Rule, ...]:
    design = spec.design
    return (*design.rules, *default_objectives(design), *spec.rules) if design else spec.rules


def _parts(rule: Rule) -> Iterable[Rule]:
    """The smallest rules that together say the same, each without its weight."""
    if rule.soft:
        rule = replace(rule, soft=replace(rule.soft, weight=Fraction(1)))
    match rule:
        case Block():
            return [replace(rule, days=(day,)) for day in rule.days]
        case Closed():
            return [replace(rule, weekdays=frozenset({day})) for day in rule.weekdays]
        case Demand(soft=None):
            return [
                replace(rule, bounds=tuple(bound if at == day else None for at in range(7)))
                for day, bound in enumerate(rule.bounds)
                if bound
            ]
    return [rule]


def _spelling(spec: Spec, rule: Rule) -> str:
    """The line itself, but for what a table, a spreadsheet or a default says."""
    if spec.design and rule.soft and rule.span == spec.design.demand_span:
        return f"minimize {rule.name} priority {rule.soft.priority} (by default)"
    if not isinstance(rule, Demand):
        return _words(rule.span)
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


def _words(span: Span) -> str:
    return " ".join(span.text.split())
