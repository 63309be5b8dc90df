"""Choose what the automaton reads. What does not fit is weakened, so bounds stay true."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction

from shiftlang.engine.budget import Budget
from shiftlang.rota.guide.automaton import Automaton, extended, free_automaton
from shiftlang.rota.guide.readers import EitherReader, OrderReader, Reader, tally_reader
from shiftlang.rota.tally import BlockOrder, Constraint, Either, Tally

# Building a product may visit this many times the arcs that it is allowed to keep.
_WORK_PER_ARC = 15


@dataclass
class Coverage:
    """`places` says where each tally that the automaton reads has its counts.

    `left_out` is all that it weakens or ignores.
    """

    automaton: Automaton
    places: dict[Constraint, int] = field(default_factory=dict)
    left_out: set[Constraint] = field(default_factory=set)


def readable(tally: Tally) -> Tally | None:
    """The part of a tally that needs memory, in a form that tallies with one reader share."""
    if tally.pooled and not (tally.ban and tally.step == 1):
        terms = tuple(term for term in tally.terms if len(term.days) > 1)
        return Tally(terms=terms, first=tally.first, step=tally.step) if terms else None
    return replace(tally, pooled=False, price=None if tally.price is None else Fraction(1))


def cover(
    constraints: Iterable[Tally | BlockOrder | Either],
    kinds: int,
    cycle: int,
    most_arcs: int,
    budget: Budget,
) -> Coverage:
    """An `Either` among the constraints must lie within a row."""
    coverage = Coverage(free_automaton(kinds))

    def add(key: Constraint, reader: Reader | None) -> bool:
        budget.check()
        if key not in coverage.places and reader is not None:
            larger = extended(coverage.automaton, reader, _WORK_PER_ARC * most_arcs)
            if larger is not None and larger.arcs <= max(most_arcs, coverage.automaton.arcs):
                coverage.places[key] = coverage.automaton.readers
                coverage.automaton = larger
        return key in coverage.places

    wanted: list[tuple[Tally | BlockOrder | Either, Constraint, Reader | None]] = []
    for constraint in dict.fromkeys(constraints):
        budget.check()
        if isinstance(constraint, BlockOrder):
            wanted.append((constraint, constraint, OrderReader(constraint)))
        elif isinstance(constraint, Either):
            wanted.append((constraint, constraint, EitherReader.of(constraint, kinds, cycle)))
        elif part := readable(constraint):
            wanted.append((constraint, part, tally_reader(part, kinds)))
    wanted.sort(key=lambda entry: _urgency(entry[1], entry[2]))
    # Bans shrink the automaton, so one that did not fit at first may fit after the others.
    for constraint, key, reader in [entry for entry in wanted if not add(*entry[1:])]:
        if isinstance(constraint, Tally) and constraint.ban and add(key, reader):
            continue
        coverage.left_out.add(constraint)
        windowed = isinstance(constraint, Tally) and not constraint.pooled
        if (
            isinstance(constraint, Tally)
            and windowed
            and (part := readable(constraint.pool(cycle)))
        ):
            add(part, tally_reader(part, kinds))
    return coverage


def _urgency(constraint: Constraint, reader: Reader | None) -> tuple[bool, int]:
    """Plain bans come first, while the automaton does not yet tell weekdays apart."""
    plain = isinstance(constraint, BlockOrder) or (
        isinstance(constraint, Tally) and constraint.ban and constraint.step == 1
    )
    return not plain, reader.size if reader else 0
