"""A solver for a rota's program, to which the parts of stages.lp can be added."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.engine.asp import Solver, encoding
from shiftlang.engine.budget import Budget
from shiftlang.model.rules import CyclePattern, Fix
from shiftlang.model.spec import Spec
from shiftlang.model.staff import Staff
from shiftlang.rota.problem import Problem
from shiftlang.rota.program import program
from shiftlang.rota.size import ground_size
from shiftlang.rota.stages.choices import Lengths
from shiftlang.rota.stages.outline import block_lengths, cycles_of

# The quickest of clingo's presets at going through all rotas.
EXHAUSTIVE = ("--configuration=frumpy",)
_RULES_PER_COMPARED_DAY = 3


class StageSolver(Solver):
    """Each `same_...` method returns a literal that is true of just those rotas, if any can be."""

    def __init__(
        self, spec: Spec, problem: Problem, budget: Budget, options: Sequence[str] = ()
    ) -> None:
        ground_size(problem)
        parts = encoding("shiftlang.rota.stages", "stages.lp")
        super().__init__(program(problem, parts), budget, options)
        self._spec, self._budget, self._choices = spec, budget, 0

    @cached_property
    def cells(self) -> dict[tuple[int, ...], int]:
        return self.literals("cell", 2)

    def add(self, part: str, *numbers: int, facts: str = "") -> None:
        self.extend(facts, self._budget, part, *numbers)

    def read_blocks_of(self, staff: Staff) -> None:
        """Classes and orders need this first."""
        longest = block_lengths(self._spec, staff, self._spec.work).stop - 1
        if 2 * longest * staff.rotations[0].days > limits.GROUND_SIZE:
            message = f"Work blocks of up to {longest} days are too many to list."
            raise input_error(message, staff.crews.span, "bound them, as in `block work at most 7`")
        self.add("work_blocks", cycles_of(self._spec, staff)[0], longest)

    def same_class(self, lengths: Lengths) -> int | None:
        return self._same("same_class", "class_has", Counter(lengths).items(), len(lengths))

    def same_order(self, lengths: Lengths, days: range) -> int | None:
        blocks = ((at, (at - 1) % len(lengths), length) for at, length in enumerate(lengths))
        return self._same("same_order", "order_has", blocks, len(lengths), days[0], days[-1])

    def same_but_for(self, cells: Iterable[tuple[int, int]], apart: int) -> int | None:
        """Fewer than `apart` of these pairs of day and kind are missing."""
        return self._same("near_rota", "rota_has", cells, apart)

    def one_arrangement(self, kinds: int) -> list[int]:
        """What to assume, so that fewer rotas differ only in that crews have traded places.

        One is left if `kinds` is the number of shifts and no row is pinned. With too many turns to
        compare, there is nothing to assume.
        """
        staffs = (staff for staff in self._spec.staffs if staff.people)
        rivals = [rival for staff in staffs for rival in _rivals(self._spec, staff)]
        if _RULES_PER_COMPARED_DAY * kinds * sum(rival[1] for rival in rivals) > limits.GROUND_SIZE:
            return []
        self.add("one_arrangement", kinds, facts=_facts("rival", rivals))
        return list(self.literals("arranged", 1).values())

    def _same(
        self, part: str, name: str, rows: Iterable[tuple[int, ...]], *numbers: int
    ) -> int | None:
        self._choices = number = self._choices + 1
        self.add(part, number, *numbers, facts=_facts(name, ((number, *row) for row in rows)))
        return self.literals("same", 1).get((number,))


def pinned_rows(spec: Spec, staff: Staff) -> set[int]:
    """The rows that a rule tells from the others. `pattern` does unless it begins each row anew."""
    rules, step = (
        [r for r in spec.rules if r.concerns(staff.name)],
        staff.rotations[0].staffing_days,
    )
    uneven = any(isinstance(rule, CyclePattern) and step % len(rule.days) for rule in rules)
    return {rule.row for rule in rules if isinstance(rule, Fix)} | ({0} if uneven else set())


def _rivals(spec: Spec, staff: Staff) -> Iterator[tuple[int, int, int, int]]:
    """Each turn of a cycle by which its crews trade places or, on fixed rows, each next row."""
    firsts = [spec.cycles[cycle].first_cell for cycle in cycles_of(spec, staff)]
    pinned, rotation = pinned_rows(spec, staff), staff.rotations[0]
    free = (first for row, first in enumerate(firsts) if row not in pinned)
    yield from ((first, rotation.days, other, 0) for first, other in pairwise(free))
    if not pinned:
        turns = range(rotation.staffing_days, rotation.days, rotation.staffing_days)
        yield from ((firsts[0], rotation.days, firsts[0], turn) for turn in turns)


def _facts(name: str, rows: Iterable[tuple[int, ...]]) -> str:
    return " ".join(f"{name}({','.join(map(str, row))})." for row in rows)
