"""Several rotas for one spec, figure by figure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from shiftlang.judge.figures import Better
from shiftlang.judge.report import Report
from shiftlang.judge.review import Review
from shiftlang.judge.tables import entry, money
from shiftlang.judge.workforce import YEAR_WEEKS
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
    """A line for each figure. The reviews share one spec, but may differ in their crews."""
    broken = [len(review.violations) for review in reviews]
    yield _line("violations", "Places that break a rule", broken, Better.LESS)
    verdicts = [review.plan_verdict for review in reviews if review.plan_verdict]
    for priority in verdicts[0].costs if verdicts else ():
        label, costs = f"Design cost, priority {priority}", [v.costs[priority] for v in verdicts]
        yield _line(f"design_cost_{priority}", label, costs, Better.LESS)
    if reports := [review.report for review in reviews if review.report]:
        yield _line("crews", "Crews", [report.crews for report in reports], Better.LESS)
        if any(report.people != report.crews for report in reports):
            yield _line("people", "People", [report.people for report in reports], Better.LESS)
    for terms in zip(*(report.terms for report in reports), strict=True):
        rule = terms[0].rule
        better = Better.MORE if isinstance(rule, Objective) and rule.maximize else Better.LESS
        yield _line(terms[0].label, terms[0].label, [term.value for term in terms], better)
    yield from _figure_lines(reviews)
    yield from _cost_lines(reports)


def _figure_lines(reviews: Sequence[Review]) -> Iterator[Compared]:
    """A rota with nobody in it lacks most figures, and shows "-" for them."""
    by_key = [{figure.key: figure for figure in review.figures} for review in reviews]
    for key, first in max(by_key, key=len).items():
        if key == "people_to_employ":
            yield from _people_lines([review.report for review in reviews if review.report])
        figures = [each.get(key, replace(first, value=None)) for each in by_key]
        values, texts = tuple(f.value for f in figures), tuple(f.text for f in figures)
        best = _best([figure.share for figure in figures], first.better)
        yield Compared(key, first.label, values, texts, best)


def _people_lines(reports: Sequence[Report]) -> Iterator[Compared]:
    """The working that leads to the people to employ, less the steps that are figures already."""
    steps = [{step.label: step.value for step in r.workforce.people_steps} for r in reports]
    figures = {figure.label for report in reports for figure in report.figures}
    for label in dict.fromkeys(label for each in steps for label in each if label not in figures):
        values = tuple(each.get(label) for each in steps)
        yield Compared(f"people: {label}", label, values, tuple(str(entry(v)) for v in values), ())


def _cost_lines(reports: Sequence[Report]) -> Iterator[Compared]:
    """What the week's cost is made of, and the year's."""
    for parts in zip(*(report.workforce.cost_parts for report in reports), strict=True):
        label = parts[0][0]
        yield _money_line(f"cost: {label}", f"  {label}", [amount for _, amount in parts])
    if costs := [r.workforce.cost for r in reports if r.workforce.cost is not None]:
        yield _money_line("cost_per_year", "Cost a year", [cost * YEAR_WEEKS for cost in costs])


def _money_line(key: str, label: str, amounts: Sequence[Fraction]) -> Compared:
    texts = tuple(str(money(amount)) for amount in amounts)
    return Compared(key, label, tuple(amounts), texts, _best(amounts, Better.LESS))


def _line(key: str, label: str, values: Sequence[Fraction | int], better: Better) -> Compared:
    texts = tuple(map(number_text, values))
    return Compared(key, label, tuple(values), texts, _best(values, better))


def _best(values: Sequence[Fraction | int | None], better: Better) -> tuple[int, ...]:
    scores = {index: value * better for index, value in enumerate(values) if value is not None}
    if len(set(scores.values())) < 2:
        return ()
    top = max(scores.values())
    return tuple(index for index, score in scores.items() if score == top)
