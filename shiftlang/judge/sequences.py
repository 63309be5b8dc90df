"""Judge which shifts stand where: demand, blocks, patterns and pinned cells."""

from collections.abc import Iterator, Sequence
from math import lcm

from shiftlang.judge.walk import Miss, Walk
from shiftlang.judge.words import day_name, limit_missed
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.rules import OFF, Block, Blocks, Demand, Fix, Forbid, Order
from shiftlang.model.spec import OFF_NAME
from shiftlang.model.words import counted

_LONGEST_LIST = 20


def demand_misses(walk: Walk, rule: Demand) -> Iterator[Miss]:
    stagger, staffing = walk.spec.stagger, walk.staffing(rule.day)
    same_all_week = len(set(rule.bounds)) == 1
    for day in range(stagger if same_all_week else lcm(stagger, 7)):
        bound, crews = rule.bounds[day % 7], staffing[day % stagger]
        if bound is None or not (amount := bound.miss(crews)):
            continue
        column = range(day % stagger, walk.cycle, stagger)
        present = [at for at in column if walk.code(at) in rule.day]
        place = day_name(stagger, day % stagger)
        if stagger % 7 and not same_all_week:
            place += f" on a {WEEKDAYS[day % 7]}"
        message = f"{rule.label} has {counted(crews, 'crew')}; {limit_missed(bound, crews)}."
        yield Miss(amount, message, present or column, place)


def block_misses(walk: Walk, rule: Block) -> Iterator[Miss]:
    for label, kind in zip(rule.labels, rule.days, strict=True):
        what = "days off" if kind == {OFF} else label
        for first, length in walk.runs(kind):
            if length == walk.cycle:
                if rule.bound.high is not None:
                    limit = limit_missed(rule.bound, rule.bound.high + 1)
                    yield Miss(walk.cycle, f"The block of {what} never ends; {limit}.", ())
            elif amount := rule.bound.miss(length):
                lasts = f"A block of {what} lasts {counted(length, 'day')}"
                message = f"{lasts}; {limit_missed(rule.bound, length)}."
                yield Miss(amount, message, range(first, first + length))


def forbid_misses(walk: Walk, rule: Forbid) -> Iterator[Miss]:
    for first in walk.occurrences(rule.pattern, walk.days_counted(rule.pattern)):
        days = range(first, first + len(rule.pattern.days))
        found = _listed([walk.name(day) for day in days[: _LONGEST_LIST + 1]])
        when = "" if rule.pattern.weekdays is None else f" on {WEEKDAYS[first % 7]}"
        yield Miss(1, f"{found}{when} is forbidden.", days[: walk.cycle])


def fix_misses(walk: Walk, rule: Fix) -> Iterator[Miss]:
    first = rule.row * walk.spec.stagger
    if first >= walk.cycle:
        yield Miss(len(rule.days), f"The rota has no row {rule.row + 1}.", ())
        return
    names = [OFF_NAME, *(shift.name for shift in walk.spec.shifts)]
    for day, allowed in enumerate(rule.days, first):
        if walk.code(day) not in allowed:
            wanted = " or ".join(names[code] for code in sorted(allowed)) or "a shift not in use"
            yield Miss(1, f"The cell holds {walk.name(day)}, but is fixed to {wanted}.", (day,))


def length_misses(walk: Walk, rule: Blocks | Order) -> Iterator[Miss]:
    lengths = [run.length for run in walk.runs(walk.spec.work)]
    if not lengths:
        yield Miss(1, "The rota has no work block.", ())
    elif lengths == [walk.cycle]:
        yield Miss(1, "The rota has no day off.", ())
    elif isinstance(rule, Blocks):
        if sorted(lengths) != sorted(rule.lengths):
            found = _listed([str(length) for length in sorted(lengths, reverse=True)])
            yield Miss(1, f"The work blocks have the lengths {found}.", ())
    elif not _repeats(rule.lengths, lengths):
        found = _listed([str(length) for length in lengths])
        yield Miss(1, f"The work blocks come in the order {found}.", ())


def _repeats(series: Sequence[int], lengths: list[int]) -> bool:
    size = len(series)
    if len(lengths) % size or lengths[size:] != lengths[:-size]:
        return False
    return any([*series[turn:], *series[:turn]] == lengths[:size] for turn in range(size))


def _listed(items: list[str]) -> str:
    return " ".join(items if len(items) <= _LONGEST_LIST else [*items[:_LONGEST_LIST], "…"])
