"""Several rotas for one spec, figure by figure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from shiftlang.judge.figures import Better
from shiftlang.judge.review import Review
from shiftlang.model.clock import number_text
from shiftlang.model.rules import Objective


@dataclass(frozen=True)
class Compared:
    """One figure of each rota. `best` holds the winners' indexes, and none if all are level."""

    key: str
    label: str
    values: tuple[Fraction | int | None, ...]
    texts: tuple[str, ...]
    best: tuple[int, ...]


def compare(reviews: Sequence[Review]) -> Iterator[Compared]:
    """The reviews are under one spec, though perhaps with other numbers of crews."""
    broken = [len(review.violations) for review in reviews]
    yield _line("violations", "Places that break a rule", broken, Better.LESS)
    verdicts = [review.plan_verdict for review in reviews if review.plan_verdict]
    for priority in verdicts[0].costs if verdicts else ():
        label, costs = f"Design cost, priority {priority}", [v.costs[priority] for v in verdicts]
        yield _line(f"design_cost_{priority}", label, costs, Better.LESS)
    if reports := [review.report for review in reviews if review.report]:
        yield _line("crews", "Crews", [report.crews for report in reports], Better.LESS)
    for terms in zip(*(report.terms for report in reports), strict=True):
        rule = terms[0].rule
        better = Better.MORE if isinstance(rule, Objective) and rule.maximize else Better.LESS
        yield _line(terms[0].label, terms[0].label, [term.value for term in terms], better)
    for figures in zip(*(review.figures for review in reviews), strict=True):
        first, values = figures[0], [figure.value for figure in figures]
        shares = [None if f.value is None else Fraction(f.value, f.out_of) for f in figures]
        texts = tuple(figure.text for figure in figures)
        yield Compared(first.key, first.label, tuple(values), texts, _best(shares, first.better))


def _line(key: str, label: str, values: Sequence[Fraction | int], better: Better) -> Compared:
    texts = tuple(map(number_text, values))
    return Compared(key, label, tuple(values), texts, _best(values, better))


def _best(values: Sequence[Fraction | int | None], better: Better) -> tuple[int, ...]:
    scores = {index: value * better for index, value in enumerate(values) if value is not None}
    if len(set(scores.values())) < 2:
        return ()
    top = max(scores.values())
    return tuple(index for index, score in scores.items() if score == top)
