"""Brute force with the judge: what every part of the solver is compared with."""

import os
import random
from functools import cache
from itertools import islice
from math import inf, lcm

from shiftlang.judge.crew_rules import crew_misses
from shiftlang.judge.judge import counts_people_together, judge, overlap_violations
from shiftlang.judge.walk import WorkedCycle
from shiftlang.judge.weekdays import follows_weekdays
from shiftlang.language.load import loads
from shiftlang.model.rules import Demand
from tests.random_specs import STAFF_COUNTS, random_rota_spec

MOST_STEPS = 3500


def seeds(count):
    """SHIFTLANG_SEEDS=first:last runs a property test on other and more cases."""
    wanted = os.environ.get("SHIFTLANG_SEEDS")
    return range(*map(int, wanted.split(":"))) if wanted else range(count)


def random_spec(seed, **options):
    return loads(random_rota_spec(random.Random(seed), **options))


def small_spec(seed, **options):
    """A random spec whose demand leaves so few rotas that `valid_rotas` is quick."""
    rng = random.Random(seed)
    if options.get("varied") and not options.get("weekly_crews"):
        # Chosen once, or the draws that are thrown away would leave few specs with many staffs.
        options.setdefault("staffs", rng.choice(STAFF_COUNTS))
    while True:
        spec = loads(random_rota_spec(rng, **options))
        if is_small(spec):
            return spec


def is_small(spec):
    return not any(islice(_beginnings(spec, lambda *_: True), MOST_STEPS, None))


def level_costs(verdict):
    return tuple(cost for _, cost in sorted(verdict.costs.items(), reverse=True))


def valid_rotas(spec):
    """Each rota that the judge accepts, as cells, with its costs by falling priority.

    The spec must be settled. Rotas that miss the demand, or have a cycle that breaks a rule on its
    own, are left out before the judge sees them.
    """
    alone = [rule for rule in spec.rules if not (rule.soft or counts_people_together(rule))]

    @cache
    def holds(number, cells):
        worked = WorkedCycle(spec, spec.cycles[number], cells)
        return not any(overlap_violations(worked)) and not any(
            any(crew_misses(walk, rule))
            for rule in alone
            if rule.concerns(worked.cycle.staff.name)
            for walk in worked.walks(follows_weekdays(spec, rule))
        )

    size = sum(cycle.rotation.days for cycle in spec.cycles)
    whole = (cells for cells in _beginnings(spec, holds) if len(cells) == size)
    verdicts = ((cells, judge(spec, spec.rota(cells))) for cells in whole)
    return {cells: level_costs(verdict) for cells, verdict in verdicts if not verdict.violations}


def _beginnings(spec, holds):
    """Each way to begin a rota's cells in which demand can be met and each whole cycle `holds`."""
    size = sum(cycle.rotation.days for cycle in spec.cycles)
    ending = {cycle.cells.stop: number for number, cycle in enumerate(spec.cycles)}
    checks = [set() for _ in range(size)]
    for low, high, terms in _demand_days(spec):
        for done, (cell, _, _) in enumerate(terms, 1):
            still_to_come = sum(people for _, people, _ in terms[done:])
            if low > still_to_come or high < sum(people for _, people, _ in terms[:done]):
                checks[cell].add((low - still_to_come, high, terms[:done]))

    def extended(cells):
        yield cells
        if len(cells) == size:
            return
        number = ending.get(len(cells) + 1)
        for code in range(len(spec.shifts) + 1):
            longer = (*cells, code)
            if all(
                low <= sum(people for at, people, codes in terms if longer[at] in codes) <= high
                for low, high, terms in checks[len(cells)]
            ) and (number is None or holds(number, longer[spec.cycles[number].cells])):
                yield from extended(longer)

    return extended(())


def _demand_days(spec):
    """Each hard demand of a day as (low, high, terms), where a term is (cell, people, codes)."""
    found = set()
    for rule in spec.rules:
        if rule.soft or not isinstance(rule, Demand):
            continue
        cycles = spec.cycles_under(rule)
        for day in range(lcm(7, *(cycle.rotation.staffing_days for cycle in cycles))):
            if bound := rule.bounds[spec.weekday(day)]:
                seen = spec.codes_by_weekday[spec.weekday(day)]
                codes = tuple(cell for cell, code in enumerate(seen) if code in rule.day)
                terms = sorted(
                    (
                        cycle.first_cell + cycle.rotation.cycle_day(crew, day),
                        cycle.staff.crews.size,
                        codes,
                    )
                    for cycle in cycles
                    for crew in range(len(cycle.rotation.offsets))
                )
                high = inf if bound.high is None else float(bound.high)
                found.add((float(bound.low or 0), high, tuple(terms)))
    return found
