"""All that there is to say of one rota, as data and as labelled tables for any output."""

from dataclasses import dataclass
from fractions import Fraction
from math import gcd

from shiftlang.judge.figures import Figure, figures
from shiftlang.judge.judge import Verdict, cost_of, judge
from shiftlang.judge.walk import Walk, distinct_walks
from shiftlang.judge.words import bound_text, day_name
from shiftlang.model.rules import Bound, DaySet, Demand, Objective, Rule
from shiftlang.model.spec import Rota, Spec

# Numbers stay numbers, rounded to two decimals, so that `str` of any entry is fit to show.
Entry = str | int | float


@dataclass(frozen=True)
class Table:
    """The first entry of each row is its label. Entries may hold users' text."""

    title: str
    header: tuple[str, ...]
    rows: tuple[tuple[Entry, ...], ...]


@dataclass(frozen=True)
class Staffing:
    """The crews on a shift or group on each day of a row, and the demand for them.

    The demand is the hard one where there is one, else the soft one, else None.
    """

    label: str
    crews: tuple[int, ...]
    demand: tuple[Bound | None, ...]


@dataclass(frozen=True)
class Term:
    """An objective with its measure, or a soft rule with the amount by which it is missed."""

    rule: Rule
    value: Fraction
    priority: int
    weight: Fraction
    cost: Fraction

    @property
    def label(self) -> str:
        if isinstance(self.rule, Objective):
            return f"{'maximize' if self.rule.maximize else 'minimize'} {self.rule.name}"
        return self.rule.name


@dataclass(frozen=True)
class Report:
    spec: Spec
    rota: Rota
    verdict: Verdict
    figures: tuple[Figure, ...]
    staffing: tuple[Staffing, ...]
    terms: tuple[Term, ...]

    @property
    def row_names(self) -> tuple[str, ...]:
        return row_names(self.spec, self.rota)

    @property
    def tables(self) -> tuple[Table, ...]:
        """The whole report in reading order, less the tables that would be empty."""
        tables = (
            self.violations_table,
            self.terms_table,
            self.figures_table,
            self.staffing_table,
            self.rows_table,
        )
        return tuple(table for table in tables if table.rows)

    @property
    def violations_table(self) -> Table:
        rows = tuple(
            (fault.span.text, f"{fault.span.file}:{fault.span.line}", fault.place, fault.message)
            for fault in self.verdict.violations
        )
        return Table("Broken rules", ("Rule", "Line", "Where", "What"), rows)

    @property
    def terms_table(self) -> Table:
        rows = tuple(
            (term.label, entry(term.value), term.priority, exact(term.weight), entry(term.cost))
            for term in self.terms
        )
        header = ("Objective or soft rule", "Value", "Priority", "Weight", "Cost")
        return Table("Objectives and soft rules", header, rows)

    @property
    def figures_table(self) -> Table:
        rows = tuple(
            (figure.label, entry(figure.value), "" if figure.value is None else figure.detail)
            for figure in self.figures
        )
        return Table("Figures", ("Figure", "Value", "Unit"), rows)

    @property
    def staffing_table(self) -> Table:
        rows: list[tuple[Entry, ...]] = []
        for line in self.staffing:
            rows.append((line.label, *line.crews))
            if any(line.demand):
                wanted = (bound_text(bound) if bound else "" for bound in line.demand)
                rows.append((f"{line.label} demand", *wanted))
        stagger = self.spec.stagger
        days = (day_name(stagger, day).capitalize() for day in range(stagger))
        return Table("Staffing against demand", ("Shift", *days), tuple(rows))

    @property
    def rows_table(self) -> Table:
        shown = [figure for figure in self.figures if figure.rows]
        rows = [
            (name, *(entry(figure.rows[row]) for figure in shown))
            for row, name in enumerate(self.row_names)
        ]
        rows.append(("All", *(entry(figure.value) for figure in shown)))
        return Table("Row by row", ("Row", *(figure.label for figure in shown)), tuple(rows))


def report(spec: Spec, rota: Rota) -> Report:
    """The spec has no design."""
    walks, verdict = distinct_walks(spec, rota), judge(spec, rota)
    preferred = [(rule, rule.soft) for rule in spec.rules if rule.soft]
    terms = tuple(
        Term(rule, found.value, soft.priority, soft.weight, cost_of(rule, found.value))
        for (rule, soft), found in zip(preferred, verdict.values, strict=True)
    )
    return Report(spec, rota, verdict, figures(walks), _staffing(walks[0]), terms)


def row_names(spec: Spec, rota: Rota) -> tuple[str, ...]:
    """Each row goes by the crew that starts on it."""
    if spec.crews and len(spec.crews.names) == len(rota.rows):
        return spec.crews.names
    return tuple(str(row) for row in range(1, len(rota.rows) + 1))


def exact(value: Fraction | int) -> int | float:
    return int(value) if value.denominator == 1 else float(value)


def entry(value: Fraction | int | None) -> Entry:
    return "-" if value is None else exact(round(Fraction(value), 2))


def _staffing(walk: Walk) -> tuple[Staffing, ...]:
    spec = walk.spec
    labels = {frozenset({code}): shift.name for code, shift in enumerate(spec.shifts, 1)}
    demands: dict[DaySet, list[Demand]] = {}
    for rule in spec.rules:
        if isinstance(rule, Demand):
            labels.setdefault(rule.day, rule.label)
            demands.setdefault(rule.day, []).append(rule)
    return tuple(
        Staffing(
            label,
            tuple(walk.staffing(kind)),
            tuple(_demand(demands.get(kind, []), spec.stagger, day) for day in range(spec.stagger)),
        )
        for kind, label in labels.items()
    )


def _demand(rules: list[Demand], stagger: int, day: int) -> Bound | None:
    """What the rules ask together on all the weekdays that this day of a row falls on."""
    step = gcd(stagger, 7)
    for hard in (True, False):
        bounds = [
            bound
            for rule in rules
            if (rule.soft is None) == hard
            for bound in rule.bounds[day % step :: step]
            if bound
        ]
        if bounds:
            lows = [bound.low for bound in bounds if bound.low is not None]
            highs = [bound.high for bound in bounds if bound.high is not None]
            return Bound(max(lows, default=None), min(highs, default=None))
    return None
