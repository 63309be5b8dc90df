"""Classes of shifts. The automaton reads a day's class, and only counts tell its kinds apart.

Shifts that no rule tells apart always share a class. With many shifts, nearly equal ones do too,
and a hard rule that does tell them apart is read with the most lenient shift of each class.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from shiftlang.model.rules import DaySet
from shiftlang.rota.tally import OFF_DAY, BlockOrder, Either, Tally, Term, merged

Readable = Tally | BlockOrder | Either


class Classes:
    """Class 0 is the day off. Rules split the others in turn, each wholly or not at all.

    Each rule comes with the most classes that it may leave.
    """

    def __init__(self, rules: Iterable[tuple[Readable, int]], kinds: int, merges: bool) -> None:
        self.members: list[DaySet] = list(filter(None, [OFF_DAY, frozenset(range(1, kinds))]))
        if not merges:
            self.members = [frozenset({kind}) for kind in range(kinds)]
        for rule, most in rules:
            finer = self.members
            for day in _day_sets(rule):
                finer = [part for each in finer for part in (each & day, each - day) if part]
                if len(finer) > max(most, len(self.members)):
                    break
            else:
                self.members = sorted(finer, key=min)
        self._inside: dict[tuple[DaySet, bool], DaySet] = {}

    def tell_apart(self, rule: Readable) -> bool:
        """Whether the classes are all that the rule needs to know."""
        return all(self._within(day, True) == self._within(day, False) for day in _day_sets(rule))

    def restated(self, rule: Readable) -> list[Readable]:
        """Rules on classes that every rota which meets this one meets too."""
        if isinstance(rule, Either):
            options = (
                tuple(c for each in option for c in self._inner(each)) for option in rule.options
            )
            return [Either(tuple(options))]
        if isinstance(rule, BlockOrder):
            return [rule]
        if self.tell_apart(rule):
            return [replace(rule, terms=merged(self._term(term, True) for term in rule.terms))]
        if rule.price is not None:
            return []
        highs: list[Readable] = [replace(rule, terms=self._extreme(rule.terms, False), low=None)]
        lows: list[Readable] = [replace(rule, terms=self._extreme(rule.terms, True), high=None)]
        return highs * (rule.high is not None) + lows * (rule.low is not None)

    def _inner(self, rule: object) -> list[Readable]:
        assert isinstance(rule, Tally)
        return self.restated(rule)

    def _extreme(self, terms: Sequence[Term], most: bool) -> tuple[Term, ...]:
        """Terms on classes that add up to at least, or at most, what these do."""
        singles: dict[int, dict[int, int]] = {}
        for (day, *longer), offset, weight in terms:
            for kind in () if longer else day:
                own = singles.setdefault(offset, {})
                own[kind] = own.get(kind, 0) + weight
        longer_terms = [self._term(t, (t.weight > 0) == most) for t in terms if len(t.days) > 1]
        pick = max if most else min
        return merged(
            longer_terms
            + [
                Term((frozenset({number}),), offset, pick(weights.get(kind, 0) for kind in kinds))
                for offset, weights in singles.items()
                for number, kinds in enumerate(self.members)
            ]
        )

    def _term(self, term: Term, grown: bool) -> Term:
        return term._replace(days=tuple(self._within(day, grown) for day in term.days))

    def _within(self, day: DaySet, grown: bool) -> DaySet:
        """The classes that lie wholly in a set of kinds or, if `grown`, partly."""
        if (day, grown) not in self._inside:
            fits = (not each.isdisjoint(day) if grown else each <= day for each in self.members)
            self._inside[day, grown] = frozenset(n for n, fit in enumerate(fits) if fit)
        return self._inside[day, grown]


def _day_sets(rule: object) -> Iterator[DaySet]:
    if isinstance(rule, Either):
        yield from (day for option in rule.options for each in option for day in _day_sets(each))
    elif isinstance(rule, Tally):
        yield from dict.fromkeys(day for term in rule.terms for day in term.days)
