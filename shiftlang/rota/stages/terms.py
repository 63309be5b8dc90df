"""Terms: the shift sequences that fill a work block of some rota, shortest first."""

from collections.abc import Iterator

from shiftlang.diagnostics import Span
from shiftlang.engine import tuning
from shiftlang.engine.best import Best
from shiftlang.model.spec import OFF_NAME
from shiftlang.rota.lowering.blocks import work_block
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.search import decide
from shiftlang.rota.solve import passed
from shiftlang.rota.stages.choices import TermChoice
from shiftlang.rota.stages.outline import block_lengths, cycles_of, work_blocks
from shiftlang.rota.stages.ranking import first_rota
from shiftlang.rota.stages.stage_search import StageSearch
from shiftlang.rota.tally import OFF_DAY, Cells, Constraint, Part, Tally, Term, Total

# Terms of one length are listed in order, unless there are more than this to wait for.
_MOST_HELD_BACK = 16


def terms(stage: StageSearch) -> Iterator[TermChoice]:
    return _Terms(stage).choices()


class _Terms:
    def __init__(self, stage: StageSearch) -> None:
        self._stage, self._spec = stage, stage.spec.without_wishes()
        self._problem, self._cycles = lower(self._spec), cycles_of(stage.spec, stage.staff)
        self._known: set[Cells] = set()
        # The terms that every rota seen so far has. Any other can be struck out.
        self._always: set[Cells] | None = None

    def choices(self) -> Iterator[TermChoice]:
        if not self._note(first_rota(self._problem, self._stage.budget)):
            return
        for length in block_lengths(self._spec, self._stage.staff, self._spec.work):
            so_long = Term((OFF_DAY, *[self._problem.work] * length))
            if not (any(len(term) >= length for term in self._known) or self._occurs(so_long)):
                return
            yield from map(self._choice, self._of_length(length))

    def _of_length(self, length: int) -> Iterator[Cells]:
        listed: set[Cells] = set()
        more = True
        while more:
            known = sorted(term for term in self._known if len(term) == length)
            # Some block of this length is none of the known ones.
            others = (_block_of(term, weight=-1) for term in known)
            more = self._occurs(work_block(self._problem.work, length), *others)
            if not more or len(known) - len(listed) >= _MOST_HELD_BACK:
                yield from (term for term in known if term not in listed)
                listed.update(known)

    def _choice(self, term: Cells) -> TermChoice:
        shifts = tuple(self._spec.shifts[kind - 1].name for kind in term)
        if self._stage.counting:
            return TermChoice(shifts=shifts)
        if self._always and term in self._always:
            possible = self._possible(Tally(terms=(_block_of(term),), high=0), self._cycles)
            if not possible:
                return TermChoice(shifts=shifts, needed=None if possible is None else True)
        line = " ".join(["forbid", OFF_NAME, *shifts, OFF_NAME])
        return TermChoice(shifts=shifts, needed=False, lines=(line,))

    def _occurs(self, *patterns: Term) -> bool:
        """Whether a rota was found in which these add up to more than 0 over the staff's cycles."""
        days = self._problem.length(self._cycles)
        part = Part(Tally(terms=patterns, pooled=True), 1, self._cycles, days)
        possible = self._possible(Total(parts=(part,), low=1), ())
        self._stage.complete &= possible is not None
        return bool(possible)

    def _possible(self, constraint: Constraint, cycles: tuple[int, ...]) -> bool | None:
        self._stage.budget.check()
        problem = self._problem.requiring([constraint], Span(self._spec.source), cycles)
        return self._note(decide(problem, self._stage.budget.share(tuning.TERM_SHARE)))

    def _note(self, best: Best[Cells]) -> bool | None:
        """Learn the terms of a search's rota, and return whether there is one."""
        if best.found:
            passed(self._spec, self._problem, best.found)
            cycles = (self._problem.cycle_of(best.found.answer, cycle) for cycle in self._cycles)
            used = {block for cycle in cycles for block in work_blocks(cycle)}
            self._known |= used
            self._always = used if self._always is None else self._always & used
        return best.possible


def _block_of(term: Cells, weight: int = 1) -> Term:
    return Term((OFF_DAY, *(frozenset({kind}) for kind in term), OFF_DAY), weight=weight)
