"""Terms: the shift sequences that fill a work block of some rota, shortest first."""

from collections.abc import Iterator

from shiftlang.diagnostics import Span
from shiftlang.engine.best import Best
from shiftlang.model.spec import OFF_NAME
from shiftlang.rota.lowering.blocks import work_block
from shiftlang.rota.lowering.lower import lower
from shiftlang.rota.solve import passed
from shiftlang.rota.stages.choices import TermChoice
from shiftlang.rota.stages.inquiry import Inquiry
from shiftlang.rota.stages.ranking import first_rota
from shiftlang.rota.stages.shape import hard_only, run_lengths, work_blocks
from shiftlang.rota.tally import OFF_DAY, Cells, Tally, Term

# Terms of one length are listed in order, unless there are more than this to wait for.
_MOST_HELD_BACK = 16


def terms(inquiry: Inquiry) -> Iterator[TermChoice]:
    return _Terms(inquiry).choices()


class _Terms:
    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry = inquiry
        self._spec = hard_only(inquiry.spec)
        self._problem = lower(self._spec)
        self._known: set[Cells] = set()
        # The terms of every rota seen so far. Any other can be struck out.
        self._always: set[Cells] | None = None

    def choices(self) -> Iterator[TermChoice]:
        if not self._seen(first_rota(self._problem, self._inquiry.budget)):
            return
        for length in run_lengths(self._spec, self._spec.work):
            if not self._reaches(length):
                return
            yield from map(self._choice, self._of_length(length))

    def _reaches(self, length: int) -> bool:
        """Whether a block can be this long or longer."""
        if any(len(term) >= length for term in self._known):
            return True
        block = Term((OFF_DAY, *[self._spec.work] * length))
        return self._found(Tally(terms=(block,), low=1, pooled=True))

    def _of_length(self, length: int) -> Iterator[Cells]:
        listed: set[Cells] = set()
        more = True
        while more:
            known = sorted(term for term in self._known if len(term) == length)
            # Some block of this length is none of the known ones.
            others = work_block(self._spec.work, length), *(_alone(term, -1) for term in known)
            more = self._found(Tally(terms=others, low=1, pooled=True))
            if not more or len(known) - len(listed) >= _MOST_HELD_BACK:
                yield from (term for term in known if term not in listed)
                listed.update(known)

    def _choice(self, term: Cells) -> TermChoice:
        shifts = tuple(self._spec.shifts[kind - 1].name for kind in term)
        if self._inquiry.counting:
            return TermChoice(shifts=shifts)
        if self._always and term in self._always:
            possible = self._possible(Tally(terms=(_alone(term),), high=0))
            if not possible:
                return TermChoice(shifts=shifts, needed=None if possible is None else True)
        line = " ".join(["forbid", OFF_NAME, *shifts, OFF_NAME])
        return TermChoice(shifts=shifts, needed=False, lines=(line,))

    def _found(self, tally: Tally) -> bool:
        possible = self._possible(tally)
        self._inquiry.complete &= possible is not None
        return bool(possible)

    def _possible(self, tally: Tally) -> bool | None:
        problem = self._problem.requiring([tally], Span(self._spec.source))
        return self._seen(self._inquiry.ask(problem))

    def _seen(self, standing: Best[Cells]) -> bool | None:
        if standing.found:
            passed(self._spec, self._problem, standing.found)
            used = set(work_blocks(standing.found.answer))
            self._known |= used
            self._always = used if self._always is None else self._always & used
        return standing.possible


def _alone(term: Cells, weight: int = 1) -> Term:
    return Term((OFF_DAY, *(frozenset({kind}) for kind in term), OFF_DAY), weight=weight)
