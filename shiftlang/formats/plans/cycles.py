"""Find the cycle that the people of a plan work in turn, if there is one."""

from collections.abc import Sequence
from typing import NamedTuple

from shiftlang.model.spec import OFF_NAME

# A shift's name or "-". None is leave or a date that is not shown, and fits any day of a cycle.
Days = Sequence[str | None]
# Rows must agree on this many days to be taken for one cycle, a stretch apart.
_LEAST_OVERLAP = 7


class FoundCycle(NamedTuple):
    """On day d, person k works `days[(offsets[k] + d) % len(days)]`."""

    days: tuple[str, ...]
    offsets: tuple[int, ...]


def find_cycle(rows: Sequence[Days]) -> FoundCycle | None:
    """The shortest that the rows show twice over, or else one whose parts they show in turn.

    `DD--DD--` and `--DD--DD` give `DD--` with the offsets 0 and 2.
    """
    distinct = list(dict.fromkeys(map(tuple, rows)))
    shown = sum(day is not None for row in distinct for day in row)
    for length in range(1, min(len(rows[0]), shown // 2) + 1):
        if found := _of_length(rows, length):
            return found
    staggers = sorted(range(1, len(rows[0]) - _LEAST_OVERLAP + 1), key=lambda days: days != 7)
    return next(filter(None, (_in_turn(rows, stagger) for stagger in staggers)), None)


def own_weeks(rows: Sequence[Days]) -> int | None:
    """The fewest weeks after which each row repeats itself, where the rows show that twice."""
    fitting = (n for n in range(1, len(rows[0]) // 14 + 1) if all(folded(r, 7 * n) for r in rows))
    return next(fitting, None)


def folded(row: Days, length: int) -> list[str | None] | None:
    """The row wound round a cycle of this length, or None where it does not repeat so."""
    cycle: list[str | None] = [None] * length
    return cycle if _lay(cycle, row, 0) else None


def _lay(cycle: list[str | None], row: Days, offset: int) -> bool:
    """Write the row into the cycle, unless they differ on some day."""
    new: dict[int, str] = {}
    for day, name in enumerate(row, offset):
        if name and name != (cycle[day % len(cycle)] or new.setdefault(day % len(cycle), name)):
            return False
    for day, name in new.items():
        cycle[day] = name
    return True


def _of_length(rows: Sequence[Days], length: int) -> FoundCycle | None:
    if not all(folded(row, length) for row in rows):
        return None
    cycle: list[str | None] = [None] * length
    offsets = {}
    for number in sorted(range(len(rows)), key=lambda number: rows[number].count(None)):
        offset = next((at for at in range(length) if _lay(cycle, rows[number], at)), None)
        if offset is None:
            return None
        offsets[number] = offset
    return _whole(cycle, [offsets[number] for number in range(len(rows))])


def _in_turn(rows: Sequence[Days], stagger: int) -> FoundCycle | None:
    """A cycle longer than the plan, in which each person is `stagger` days ahead of another."""
    crews = list(dict.fromkeys(map(tuple, rows)))
    chain = [crews.pop(0)]
    while crews:
        ahead = chain[-1][stagger:]
        following = next((row for row in crews if _agree(ahead, row)), None)
        if following is None:
            return None
        chain.append(following)
        crews.remove(following)
    cycle: list[str | None] = [None] * (stagger * len(chain))
    offsets = {row: stagger * number for number, row in enumerate(chain)}
    if len(cycle) <= len(rows[0]) or not all(_lay(cycle, *each) for each in offsets.items()):
        return None
    return _whole(cycle, [offsets[tuple(row)] for row in rows])


def _agree(one: Days, other: Days) -> bool:
    return all(a == b or None in (a, b) for a, b in zip(one, other, strict=False))


def _whole(cycle: Days, offsets: Sequence[int]) -> FoundCycle | None:
    """With the first person at its start, unless a day of it is not known or nobody works."""
    days = tuple(filter(None, (*cycle[offsets[0] :], *cycle[: offsets[0]])))
    if len(days) < len(cycle) or set(days) == {OFF_NAME}:
        return None
    return FoundCycle(days, tuple((offset - offsets[0]) % len(days) for offset in offsets))
