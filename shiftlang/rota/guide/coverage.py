"""Choose what the automaton reads. What it leaves out is weakened, so bounds stay true.

Most long rules never bind, and each multiplies the automaton. So unless that is tiny, one is read
only once a start has been seen to break it.
"""

from collections.abc import Iterable, Set
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from shiftlang.engine import tuning
from shiftlang.engine.budget import Budget
from shiftlang.rota.guide.automaton import Automaton, extended, free_automaton
from shiftlang.rota.guide.classes import Classes, Readable
from shiftlang.rota.guide.readers import EitherReader, OrderReader, Reader, tally_reader
from shiftlang.rota.tally import BlockOrder, Constraint, Either, Tally


@dataclass(frozen=True)
class Detail:
    """How large the automaton may be, and the rules to read even where they are long.

    None heeds all rules. Without `merges`, each kind is a class of its own.
    """

    arcs: int
    classes: int = tuning.GUIDE_CLASSES[-1]
    heeded: Set[Constraint] | None = None
    merges: bool = True

    def heeding(self, more: Set[Constraint]) -> "Detail":
        return self if self.heeded is None else replace(self, heeded=self.heeded | more)

    def heeds(self, constraint: Constraint) -> bool:
        return self.heeded is None or constraint in self.heeded


class _Wanted(NamedTuple):
    constraint: Readable
    part: Readable
    heeded: bool


def readable(tally: Tally) -> Tally | None:
    """The part of a tally that needs memory, in a form that tallies with one reader share."""
    if tally.pooled and not (tally.ban and tally.step == 1):
        terms = tuple(term for term in tally.terms if len(term.days) > 1)
        return Tally(terms=terms, first=tally.first, step=tally.step) if terms else None
    return replace(tally, pooled=False, price=None if tally.price is None else Fraction(1))


class Coverage:
    """`places` says where each part that the automaton reads in full has its counts.

    `left_out` is all that it weakens or ignores. An `Either` must lie within a row.
    """

    def __init__(
        self,
        rules: Iterable[tuple[Readable, bool]],
        kinds: int,
        cycle: int,
        detail: Detail,
        budget: Budget,
    ) -> None:
        self._cycle, self._budget = cycle, budget
        self._arcs_to_waste = tuning.MISFIT_RULES * detail.arcs
        parts = (
            (r, readable(r) if isinstance(r, Tally) else r, heed) for r, heed in dict(rules).items()
        )
        wanted = sorted((_Wanted(r, part, heed) for r, part, heed in parts if part), key=_urgency)
        asked = [
            each for each in wanted if _is_basic(each.part) or each.heeded or _is_short(each.part)
        ]
        priced_classes = max(detail.classes, tuning.PRICED_CLASSES)
        splitting = [(each.part, priced_classes) for each in asked if _counts_units(each.part)]
        splitting += [(each.part, detail.classes) for each in asked]
        self.classes = Classes(splitting, kinds, detail.merges)
        self.automaton = free_automaton(len(self.classes.members))
        self.places: dict[Constraint, int] = {}
        self._read: dict[Readable, int] = {}
        # With no more than work and days off to tell apart, even a long rule may add little.
        tried = [*asked, *(e for e in wanted if e not in asked and len(self.classes.members) < 3)]
        limits = {each: min(_most_arcs(each, detail), detail.arcs) for each in tried}
        missing = [each for each in tried if not self._add(each.part, limits[each])]
        # Hard rules may shrink the automaton, so one that did not fit may fit after the others.
        for each in missing:
            if isinstance(each.part, Tally) and (each.part.ban or _is_short(each.part)):
                self._add(each.part, limits[each])
        self.left_out = {each.constraint for each in wanted if each.part not in self.places}
        for rule, _, _ in wanted:
            if isinstance(rule, Tally) and rule in self.left_out and not rule.pooled:
                part = readable(rule.pool(cycle))
                if part and len(part.terms) <= tuning.POOLED_PATTERNS:
                    self._add(part, detail.arcs)

    def _add(self, part: Readable, most_arcs: int) -> bool:
        """Whether it is read as far as the classes allow."""
        restated = self.classes.restated(part)
        for rule in restated:
            self._budget.check()
            if rule not in self._read:
                if self._arcs_to_waste < most_arcs:
                    return False
                reader, work = self._reader(rule), tuning.WORK_PER_ARC * most_arcs
                larger = reader and extended(self.automaton, reader, work)
                if not larger or larger.arcs > max(most_arcs, self._nearly_as_many_arcs(larger)):
                    self._arcs_to_waste -= most_arcs
                    return False
                self._read[rule], self.automaton = self.automaton.readers, larger
        if restated and self.classes.tell_apart(part):
            self.places[part] = self._read[restated[0]]
        return True

    def _nearly_as_many_arcs(self, larger: Automaton) -> float:
        """The flow tells weekdays apart anyway, so a reader that begins to do so adds no arcs."""
        weekly = self._cycle % 7 == 0 and (self.automaton.period, larger.period) == (1, 7)
        return self.automaton.arcs * (7 if weekly else 1) * tuning.SLIGHT_GROWTH

    def _reader(self, rule: Readable) -> Reader | None:
        kinds = len(self.classes.members)
        if isinstance(rule, Either):
            return EitherReader.of(rule, kinds, self._cycle)
        return OrderReader(rule) if isinstance(rule, BlockOrder) else tally_reader(rule, kinds)


def _most_arcs(wanted: _Wanted, detail: Detail) -> int:
    if _is_basic(wanted.part) or wanted.heeded:
        return detail.arcs
    return tuning.SPARE_GUIDE_ARCS if _is_short(wanted.part) else tuning.TINY_GUIDE_ARCS


def _counts_units(part: Readable) -> bool:
    return isinstance(part, Tally) and (part.unbounded or part.price is not None)


def _is_basic(part: Readable) -> bool:
    """Sequences that never occur, and sequences that are counted."""
    return isinstance(part, BlockOrder) or (
        isinstance(part, Tally) and (part.ban or part.unbounded)
    )


def _is_short(part: Readable) -> bool:
    return not isinstance(part, Tally) or part.span <= tuning.SHORT_WINDOW_DAYS


def _urgency(wanted: _Wanted) -> tuple[bool, bool, bool, int]:
    """Plain bans come first, while the automaton does not yet tell weekdays apart."""
    part = wanted.part
    if not isinstance(part, Tally):
        return isinstance(part, Either), False, False, 0
    plain = part.ban and part.step == 1
    return not plain, not (_is_basic(part) or wanted.heeded), part.step > 1, part.span
