"""Judge the order of one crew's shifts: blocks, patterns and pinned cells."""

from collections.abc import Iterator, Sequence

from shiftlang.judge.walk import CycleWalk, Miss, Run, Walk, row_count, shift_of
from shiftlang.judge.words import joined, limit_missed, missed_by
from shiftlang.model.clock import WEEKDAYS, weekdays_text
from shiftlang.model.rules import (
    OFF,
    Block,
    BlockEdge,
    Blocks,
    Bound,
    CyclePattern,
    DaySet,
    Fix,
    Forbid,
    Order,
    SameShift,
)
from shiftlang.model.spec import OFF_NAME, Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted

_LONGEST_LIST = 20


def block_misses(walk: Walk, rule: Block) -> Iterator[Miss]:
    for what, day_set in _block_subjects(rule):
        runs = walk.runs(day_set)
        missing = {length for length in {run.length for run in runs} if rule.bound.miss(length)}
        for run in runs:
            first, length = run
            if walk.is_endless(run):
                if rule.bound.high is not None:
                    limit = limit_missed(rule.bound, rule.bound.high + 1)
                    yield Miss(walk.days, f"The block of {what} never ends; {limit}.", ())
            elif length in missing and not _excused(walk, run, rule.bound):
                lasts = f"A block of {what} lasts {counted(length, 'day')}"
                message = f"{lasts}; {limit_missed(rule.bound, length)}."
                days, by = range(first, first + length), missed_by(rule.bound, length, "day")
                yield Miss(rule.bound.miss(length), message, days, by=by)


def _excused(walk: Walk, run: Run, bound: Bound) -> bool:
    """A short run may go on where the days are not known, and a long one may hold leave."""
    first, length = run
    if bound.low is not None and length < bound.low:
        return not walk.shows(first - 1, first + length)
    return any(day in walk.leave for day in range(first, first + length))


def edge_misses(walk: Walk, rule: BlockEdge) -> Iterator[Miss]:
    verb = "end" if rule.ends else "start"
    for what, day_set in _block_subjects(rule):
        for run in walk.runs(day_set):
            edge = run.first + run.length - 1 if rule.ends else run.first
            beyond, weekday = edge + 1 if rule.ends else edge - 1, walk.weekday(edge)
            is_edge = walk.shows(beyond, beyond) and not walk.is_endless(run)
            if is_edge and weekday not in rule.weekdays:
                found = f"A block of {what} {verb}s on {WEEKDAYS[weekday]}"
                message = f"{found}; it must {verb} on {weekdays_text(rule.weekdays)}."
                yield Miss(1, message, (edge,))


def _block_subjects(rule: Block | BlockEdge) -> Iterator[tuple[str, DaySet]]:
    for label, day_set in zip(rule.labels, rule.days, strict=True):
        yield "days off" if day_set == {OFF} else label, day_set


def same_shift_misses(walk: Walk, rule: SameShift) -> Iterator[Miss]:
    if rule.per_week:
        what, stretches = "week", walk.windows(7, by_week=True)
    else:
        runs = walk.runs(walk.spec.work)
        what, stretches = "work block", [range(first, first + length) for first, length in runs]
    for days in stretches:
        worked = [day for day in days if not walk.is_off(day)]
        names = list(dict.fromkeys(map(walk.name, worked)))
        if len(names) > 1:
            message = f"A {what} has {len(names)} different shifts, {joined(names)}; it may have 1."
            yield Miss(len(names) - 1, message, worked)


def forbid_misses(walk: Walk, rule: Forbid) -> Iterator[Miss]:
    for first in walk.occurrences(rule.pattern):
        days = range(first, first + len(rule.pattern.days))
        found = _listed([walk.name(day) for day in days[: _LONGEST_LIST + 1]])
        when = "" if rule.pattern.weekdays is None else f" on {WEEKDAYS[walk.weekday(first)]}"
        yield Miss(1, f"{found}{when} is forbidden.", days[: walk.days])


def missing_row(staff: Staff, rule: Fix) -> Miss | None:
    """The miss of a `fix` whose row the staff does not have."""
    if rule.row < row_count(staff):
        return None
    return Miss(len(rule.days), f"The rota has no row {rule.row + 1}.", ())


def fix_misses(walk: CycleWalk, rule: Fix) -> Iterator[Miss]:
    rotation = walk.cycle.rotation
    # On fixed rows each cycle is one row of the staff, and the rule is about one of them.
    row = rule.row - walk.cycle.first_crew
    if missing := missing_row(walk.cycle.staff, rule):
        yield missing
    elif 0 <= row < len(rotation.row_starts):
        first = rotation.row_starts[row]
        room = min(rotation.row_days, rotation.days - first)
        if len(rule.days) > room:
            message = f"Row {rule.row + 1} has only {counted(room, 'day')}."
            yield Miss(len(rule.days) - room, message, ())
        yield from _pinned_misses(walk, first, rule.days[:room], "is fixed to")


def pattern_misses(walk: CycleWalk, rule: CyclePattern) -> Iterator[Miss]:
    days, length = walk.cycle.rotation.days, len(rule.days)
    if days % length:
        cycle = f"The cycle has {counted(days, 'day')}"
        yield Miss(1, f"{cycle}, which a pattern of {length} cannot fill.", ())
    else:
        yield from _pinned_misses(walk, 0, rule.days * (days // length), "the pattern has")


def _pinned_misses(
    walk: CycleWalk, first: int, pins: Sequence[DaySet], verb: str
) -> Iterator[Miss]:
    """`pins` say what each cell may hold, from the `first` day of the cycle on."""
    for cycle_day, allowed in enumerate(pins, first):
        for day in walk.days_at(cycle_day):
            if walk.code(day) not in allowed:
                wanted = _names_on(walk.spec, allowed, walk.weekday(day))
                yield Miss(1, f"The cell holds {walk.name(day)}, but {verb} {wanted}.", (day,))


def _names_on(spec: Spec, day_set: DaySet, weekday: int) -> str:
    """The shifts that belong to the set on this weekday, such as "D or N"."""
    names = [OFF_NAME, *(shift.name for shift in spec.shifts)]
    codes = (code for code in spec.codes_by_weekday[weekday] if code in day_set)
    return " or ".join(names[shift_of(spec, code)] for code in codes) or "a shift not in use"


def length_misses(walk: CycleWalk, rule: Blocks | Order) -> Iterator[Miss]:
    lengths = [run.length for run in walk.runs(walk.spec.work)]
    if not lengths:
        yield Miss(1, "The rota has no work block.", ())
    elif lengths == [walk.days]:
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
