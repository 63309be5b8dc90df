"""Rules on runs of days: `block`, `same shift`, `blocks` and `order`."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.model.rules import Block, BlockEdge, DaySet, Pattern, SameShift
from shiftlang.rota.lowering.draft import Draft, banned, unmet
from shiftlang.rota.lowering.frame import Frame
from shiftlang.rota.lowering.measures import occurrences
from shiftlang.rota.tally import OFF_DAY, BlockOrder, Term


def block_drafts(frame: Frame, rule: Block) -> Iterator[Draft]:
    for day in rule.days:
        other = frame.spec.any_day - day
        if rule.bound.low is not None:
            yield banned(_too_short(frame, rule, day, math.ceil(rule.bound.low)))
        if rule.bound.high is None:
            continue
        if rule.bound.high < frame.cycle:
            yield banned([Term((day,) * (math.floor(rule.bound.high) + 1))])
        else:
            # Only an endless run is too long.
            yield Draft((Term((other,)),), low=1, pooled=True, unit=frame.cycle)


def _too_short(frame: Frame, rule: Block, day: DaySet, shortest: int) -> Iterator[Term]:
    other = frame.spec.any_day - day
    if min(shortest, frame.cycle) > limits.WINDOW_DAYS:
        raise input_error(
            f"A block's minimum can be at most {limits.WINDOW_DAYS} days.",
            rule.span,
            "use a smaller minimum",
        )
    for length in range(1, min(shortest, frame.cycle)):
        if rule.soft:
            yield Term((other, *[day] * length, other), 0, shortest - length)
        else:
            # With the days between left open, a block's start alone forces all of its minimum.
            yield Term((other, day, *[frame.spec.any_day] * (length - 1), other))


def edge_drafts(frame: Frame, rule: BlockEdge) -> Iterator[Draft]:
    """A run begins on the second day of `(not N) N`, and ends on the first of `N (not N)`."""
    wrong = frozenset((day - (not rule.ends)) % 7 for day in range(7) if day not in rule.weekdays)
    for day in rule.days:
        other = frame.spec.any_day - day
        edge = Pattern((day, other) if rule.ends else (other, day), wrong)
        yield banned(occurrences(edge).within(7), weekly=True)


def same_shift_drafts(frame: Frame, rule: SameShift, longest_block: int) -> Iterator[Draft]:
    """Each pattern ends where a shift first occurs in a block or week that another began."""
    spec, work = frame.spec, frame.spec.work
    shifts = [spec.named_by(code) for code in range(1, len(spec.shifts) + 1)]
    if rule.per_week:
        terms = (
            Term((*[OFF_DAY] * idle, work - shift, *[spec.any_day - shift] * between, shift))
            for shift in shifts
            for idle in range(6)
            for between in range(6 - idle)
        )
        yield Draft(tuple(terms), high=0, first=spec.week_start, weekly=True)
    elif not rule.soft:
        yield banned(Term((shift, work - shift)) for shift in shifts)
    else:
        leads = range(1, min(longest_block, frame.cycle - 1))
        yield banned(Term((OFF_DAY, *[work - s] * lead, s)) for s in shifts for lead in leads)
        if longest_block >= frame.cycle:
            # An endless block has no first day, so it is read from the first of the cycle.
            leads = range(1, frame.cycle)
            terms = (
                Term((*[work - shift] * lead, shift, *[work] * (frame.cycle - lead - 1)))
                for shift in shifts
                for lead in leads
            )
            yield Draft(tuple(terms), high=0, step=frame.cycle)


def work_block(work: DaySet, length: int) -> Term:
    return Term((OFF_DAY, *[work] * length, OFF_DAY))


def blocks_drafts(frame: Frame, lengths: Sequence[int]) -> Iterator[Draft]:
    yield _only_lengths(frame, lengths)
    if sum(lengths) + len(lengths) <= frame.cycle:
        for length, count in sorted(Counter(lengths).items()):
            yield Draft((work_block(frame.spec.work, length),), count, count, pooled=True)


def order_drafts(frame: Frame, lengths: tuple[int, ...]) -> Iterator[Draft | BlockOrder]:
    yield _only_lengths(frame, lengths)
    if sum(lengths) + len(lengths) > frame.cycle:
        return
    count = len(lengths)
    root = next(n for n in range(1, count + 1) if lengths == lengths[:n] * (count // n))
    ends = Term((frame.spec.work, OFF_DAY))
    yield Draft((ends,), low=count, pooled=True, multiple_of=count if root < count else 1)
    if root > 1:
        yield BlockOrder(lengths[:root])


def _only_lengths(frame: Frame, lengths: Sequence[int]) -> Draft:
    if sum(lengths) + len(lengths) > frame.cycle:
        return unmet()
    work, longest = frame.spec.work, max(lengths)
    others = [work_block(work, length) for length in range(1, longest) if length not in lengths]
    return banned([*others, Term((work,) * (longest + 1))])
