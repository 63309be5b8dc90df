"""When two rotas are the same choice: as Python sees it, and as rules for clingo."""

from abc import ABC, abstractmethod
from collections import Counter

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.model.spec import Spec
from shiftlang.rota.stages.choices import Lengths
from shiftlang.rota.stages.shape import crews_of, run_lengths, turns, work_blocks
from shiftlang.rota.tally import Cells

_BLOCK_RULES = """
worked(Day, 1) :- next(Eve, Day), cell(Eve, 0), not cell(Day, 0).
worked(Day, Length+1) :- worked(Eve, Length), next(Eve, Day), not cell(Day, 0), Length < {longest}.
block_before(Day, Length) :- worked(Eve, Length), next(Eve, Day), cell(Day, 0).
after_block(Day) :- next(Eve, Day), not cell(Eve, 0), cell(Day, 0).
"""
# Block Index may be the latest to have ended by a day, if the blocks so far follow the list.
_ORDER_RULES = """
fits({number}, 0..{count}-1, -1).
fits({number}, Index, Day) :- fits({number}, Index, Day-1), Day = 0..{last}, not after_block(Day).
fits({number}, Index, Day) :-
    fits({number}, Before, Day-1), listed({number}, Index, Before, Length),
    block_before(Day, Length), Day <= {last}.
same({number}) :-
    fits({number}, _, {last}), #count {{ Day : after_block(Day), Day <= {last} }} = {count}.
"""


def block_rules(spec: Spec) -> str:
    """What the rules for classes and orders need to know of the work blocks."""
    longest = run_lengths(spec, spec.work).stop - 1
    if 2 * longest * crews_of(spec) * spec.stagger > limits.GROUND_SIZE:
        raise input_error(
            f"Work blocks of up to {longest} days are too many to list.",
            spec.crews.span if spec.crews else None,
            "bound them, as in `block work at most 7`",
        )
    return _BLOCK_RULES.format(longest=longest)


def order_rules(lengths: Lengths, days: int, number: int) -> str:
    """Define `same(number)`: the blocks that end in the first `days` are a turn of these."""
    facts = "".join(
        f"listed({number},{index},{(index - 1) % len(lengths)},{length}). "
        for index, length in enumerate(lengths)
    )
    return facts + _ORDER_RULES.format(number=number, count=len(lengths), last=days - 1)


class Sameness(ABC):
    """It remembers the rotas listed so far. `by_days_off` says that shifts play no part."""

    by_days_off = False
    shared_rules = ""

    @abstractmethod
    def remember(self, cells: Cells) -> None: ...

    @abstractmethod
    def twin(self, cells: Cells) -> Cells | None:
        """A listed rota that this one repeats, turned to match it."""

    @abstractmethod
    def rules(self, cells: Cells, number: int) -> str:
        """Define `same(number)` for the rotas that repeat this one."""


class SameCycle(Sameness):
    """Rotas that agree on all but fewer than `apart` days, when one is turned by some `step`s."""

    def __init__(self, step: int, apart: int = 1) -> None:
        self._step = step
        self._apart = apart
        self._listed: list[Cells] = []

    def remember(self, cells: Cells) -> None:
        # Turns by whole rows are ruled out as soon as a rota is listed.
        if self._apart > 1:
            self._listed.append(cells)

    def twin(self, cells: Cells) -> Cells | None:
        others = (turn for listed in self._listed for turn in turns(listed, self._step))
        return next((o for o in others if sum(map(int.__ne__, o, cells)) < self._apart), None)

    def rules(self, cells: Cells, number: int) -> str:
        differs = "; ".join(f"{day} : not cell({day},{kind})" for day, kind in enumerate(cells))
        return f"same({number}) :- #count {{ {differs} }} < {self._apart}."


class SameBlocks(Sameness):
    """Rotas with the same `key`."""

    by_days_off = True

    def __init__(self, spec: Spec) -> None:
        self.shared_rules = block_rules(spec)
        self._listed: set[Lengths] = set()

    @abstractmethod
    def key(self, cells: Cells) -> Lengths: ...

    def remember(self, cells: Cells) -> None:
        self._listed.add(self.key(cells))

    def twin(self, cells: Cells) -> Cells | None:
        return cells if self.key(cells) in self._listed else None


class SameClass(SameBlocks):
    def key(self, cells: Cells) -> Lengths:
        return tuple(sorted(map(len, work_blocks(cells)), reverse=True))

    def rules(self, cells: Cells, number: int) -> str:
        lengths = self.key(cells)
        counts = "".join(
            f"#count {{ Day : block_before(Day, {length}) }} >= {count}, "
            for length, count in Counter(lengths).items()
        )
        return f"same({number}) :- {counts}#count {{ Day : after_block(Day) }} <= {len(lengths)}."


class SameOrder(SameBlocks):
    def key(self, cells: Cells) -> Lengths:
        return max(turns(tuple(map(len, work_blocks(cells)))))

    def rules(self, cells: Cells, number: int) -> str:
        return order_rules(self.key(cells), len(cells), number)
