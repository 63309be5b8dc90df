"""What every lowering needs to know: the spec, one staff, and the length of its cycle."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from shiftlang.model.clock import DAY
from shiftlang.model.rules import DaySet
from shiftlang.model.shift import Times
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.tally import Days

Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class Frame:
    spec: Spec
    staff: Staff
    cycle: int

    def times(self, code: int) -> Times:
        times = self.spec.times[code]
        assert times is not None
        return times

    def grouped(self, shifts: DaySet, key: Callable[[Times], Key]) -> dict[Key, DaySet]:
        """Shifts that a rule cannot tell apart share their patterns."""
        groups: dict[Key, set[int]] = {}
        for code in sorted(shifts):
            groups.setdefault(key(self.times(code)), set()).add(code)
        return {value: frozenset(codes) for value, codes in groups.items()}

    def where(self, shifts: DaySet, test: Callable[[Times], bool]) -> DaySet:
        return frozenset(code for code in shifts if test(self.times(code)))

    @cached_property
    def on_duty(self) -> DaySet:
        """The shifts that end a rest: all but those on standby."""
        return self.where(self.spec.work, lambda times: not times.standby)

    @cached_property
    def resting(self) -> DaySet:
        return self.spec.any_day - self.on_duty

    def over_by_midnight(self, shifts: DaySet) -> DaySet:
        """Any day but those of these shifts that run into the next."""
        return self.spec.any_day - self.where(shifts, lambda times: times.end > DAY)

    def weighted_pairs(
        self, firsts: DaySet, seconds: DaySet, weigh: Callable[[int, int], int]
    ) -> Iterator[tuple[Days, int]]:
        """Disjoint patterns of two days, for the pairs of codes that have a weight."""
        one, other = (
            {code: frozenset({code}) for code in sorted(day)} for day in (firsts, seconds)
        )
        return merged_pairs(one, other, weigh)


def merged_pairs(
    firsts: dict[int, DaySet], seconds: dict[int, DaySet], weigh: Callable[[int, int], int]
) -> Iterator[tuple[Days, int]]:
    """As few disjoint pairs of days as plain merging gives, each with its weight if it has one."""
    earlier: dict[tuple[DaySet, int], DaySet] = {}
    for first_key, first in firsts.items():
        by_weight: dict[int, DaySet] = {}
        for second_key, second in seconds.items():
            if weight := int(weigh(first_key, second_key)):
                by_weight[weight] = by_weight.get(weight, frozenset()) | second
        for weight, second in by_weight.items():
            earlier[second, weight] = earlier.get((second, weight), frozenset()) | first
    for (second, weight), first in earlier.items():
        yield (first, second), weight
