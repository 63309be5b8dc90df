"""Shrink a set of rules that cannot all hold."""

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def minimal_conflict(
    items: Sequence[T], possible: Callable[[Sequence[T]], bool | None]
) -> tuple[list[T], bool]:
    """Drop items, last first, while the rest stay impossible; `items` as a whole must be so.

    `possible` answers None where it cannot tell. The flag says whether each item that is left has
    been shown to be needed.
    """
    kept = list(range(len(items)))
    undecided: list[int] = []

    def drop(group: list[int]) -> None:
        rest = [index for index in kept if index not in group]
        verdict = possible([items[index] for index in rest])
        if verdict is False:
            kept[:] = rest
        elif len(group) > 1:
            drop(group[len(group) // 2 :])
            drop(group[: len(group) // 2])
        elif verdict is None:
            undecided.extend(group)

    # Groups pay off only in long lists, where most items are bystanders.
    size = max(1, len(items) // 8)
    for end in range(len(items), 0, -size):
        drop(list(range(max(0, end - size), end)))
    # What could not be decided among many items may be easy among the few that are left.
    again = list(undecided)
    undecided.clear()
    for index in again:
        drop([index])
    return [items[index] for index in kept], not undecided
