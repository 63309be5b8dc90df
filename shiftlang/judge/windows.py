"""Tell of the windows that fail, without a message for each of many that overlap."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from shiftlang.judge.walk import Miss, Walk
from shiftlang.model.measures import WindowKind
from shiftlang.model.rules import Window
from shiftlang.model.words import counted


def calendar_windows(walk: Walk, window: Window) -> list[range]:
    """The days of each window of `in any N days` or `in any N weeks`."""
    by_week = window.kind is WindowKind.WEEKS
    return walk.windows(window.size * 7 if by_week else window.size, by_week=by_week)


def window_text(window: Window) -> str:
    if window.kind is WindowKind.WEEKS:
        return "in one week" if window.size == 1 else f"in {window.size} weeks"
    return f"in {counted(window.size, 'day')}"


def window_misses(
    walk: Walk,
    missed_by: Sequence[Fraction | int],
    describe: Callable[[int], Miss],
    *,
    overlapping: bool,
    cost_each: int | None = None,
) -> Iterator[Miss]:
    """Overlapping windows that fail one after another make one miss, shown at the worst.

    `missed_by` is 0 for each window that holds, and `describe` tells of the one with that index.
    A window costs what it is missed by, unless there is a `cost_each`.
    """
    if not any(missed_by):
        return
    if overlapping:
        runs = walk.runs_of([bool(amount) for amount in missed_by])
        groups = [[(first + step) % len(missed_by) for step in range(n)] for first, n in runs]
    else:
        groups = [[index] for index, amount in enumerate(missed_by) if amount]
    for group in groups:
        worst = describe(max(group, key=lambda index: missed_by[index]))
        others = f" It is the worst of {len(group)} such windows in a row." * (len(group) > 1)
        cost = sum(cost_each or missed_by[index] for index in group)
        yield worst._replace(amount=cost, message=worst.message + others)
