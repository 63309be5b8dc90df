"""Where a shift's times depend on the weekday: from the codes that rules see to a rota's cells."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from shiftlang.model.measures import Unit
from shiftlang.model.roster import day_sets
from shiftlang.model.rules import AnyRest, Bounded, DaySet, Objective, Rule
from shiftlang.model.spec import Spec
from shiftlang.rota.lowering.draft import Draft
from shiftlang.rota.tally import Term


def follows_variants(spec: Spec, rule: Rule) -> bool:
    """Whether the rule can tell a shift's Saturday from its Monday."""
    if not spec.variants:
        return False
    measure = rule.measure.kind.traits if isinstance(rule, Bounded | Objective) else None
    if isinstance(rule, AnyRest) or (
        measure and (measure.needs_times or measure.unit is Unit.HOURS)
    ):
        return True
    return any(
        len({kinds_on(spec, day, weekday) for weekday in range(7)}) > 1 for day in day_sets(rule)
    )


def kinds_on(spec: Spec, day: DaySet, weekday: int) -> DaySet:
    """The cells that are such a day on this weekday."""
    if not spec.variants:
        return day
    return frozenset(k for k, code in enumerate(spec.codes_by_weekday[weekday % 7]) if code in day)


def on_cells(spec: Spec, draft: Draft, *, by_weekday: bool) -> Iterator[Draft]:
    """The draft in terms of cells. `by_weekday` makes one for each weekday of its anchor."""
    if not spec.variants:
        yield draft
    elif draft.weekly or not by_weekday:
        yield replace(draft, terms=_from_weekday(spec, draft.terms, draft.first))
    elif draft.pooled:
        week = (term._replace(offset=term.offset + d) for d in range(7) for term in draft.terms)
        yield replace(draft, terms=_from_weekday(spec, week, 0), weekly=True)
    else:
        for weekday in range(7):
            terms = _from_weekday(spec, draft.terms, weekday)
            yield replace(draft, terms=terms, first=weekday, weekly=True)


def pinned_on_cells(spec: Spec, draft: Draft, cycle: int, monday: int) -> Iterator[Draft]:
    """The same for a draft on certain days of the cycle, for a crew with a Monday on that day.

    Each time that the crew meets those days, until cycle and week line up again, has a draft.
    """
    days = cycle if cycle % 7 == 0 else 7 * cycle
    for anchor in range(draft.first, days, draft.step):
        terms = _from_weekday(spec, draft.terms, anchor - monday)
        yield replace(draft, terms=terms, first=anchor % cycle, step=cycle)


def _from_weekday(spec: Spec, terms: Iterable[Term], weekday: int) -> tuple[Term, ...]:
    return tuple(
        term._replace(
            days=tuple(
                kinds_on(spec, day, at) for at, day in enumerate(term.days, weekday + term.offset)
            )
        )
        for term in terms
    )
