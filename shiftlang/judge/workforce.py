"""How many people a rota takes and what it costs, with the working to show a manager."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import NamedTuple, assert_never

from shiftlang.judge import measures, pay
from shiftlang.judge.figures import Better, Figure
from shiftlang.judge.tables import ReportTable, entry, money
from shiftlang.judge.walk import WorkedCycle, settled, worked_cycles
from shiftlang.judge.words import percent_text
from shiftlang.model.clock import DAY, duration_text, period_text, weekdays_text
from shiftlang.model.pay import Extra, HourlyPay, Overtime, Pay, ShiftPay, WeeklyPay
from shiftlang.model.rules import Relief
from shiftlang.model.spec import Rota, Spec
from shiftlang.model.staff import Staff

YEAR_WEEKS = 52
_ABSENCE_NOTE = "Absence is a mean over the year. These figures promise no cover on a given day."
_COST_NOTE = f"The pay of the people in the rota, for a mean week and for {YEAR_WEEKS} such weeks."


class Step(NamedTuple):
    """A line of the working, such as ("People to employ", 25, "20 ÷ 80% present")."""

    label: str
    value: Fraction | int
    working: str = ""


@dataclass(frozen=True)
class Workforce:
    """Each figure is exact, and None where no staff declares the absence or pay that it needs."""

    spec: Spec
    cycles: Sequence[WorkedCycle]

    @property
    def people(self) -> int:
        return sum(staff.people for staff in self.spec.staffs)

    @property
    def people_to_employ(self) -> Fraction | None:
        """20 people in the rota take 25 where a fifth of their time is lost."""
        return sum(map(_to_employ, self.spec.staffs), Fraction(0)) if self._has_absence else None

    @cached_property
    def adjusted_hours(self) -> Fraction | None:
        """The highest of any crew."""
        return _adjusted_hours(self.cycles) if self._has_absence else None

    @cached_property
    def cost(self) -> Fraction | None:
        """For a mean week."""
        paid = any(staff.pay for staff in self.spec.staffs)
        return pay.weekly_cost(self.cycles) if paid else None

    @cached_property
    def people_steps(self) -> list[Step]:
        """For each staff that has people, the steps from its hours to the number to employ."""
        if self.people_to_employ is None:
            return []
        staffs = [staff for staff in self.spec.staffs if staff.people]
        steps = [
            step._replace(label=_of(staff, step.label))
            for staff in staffs
            for step in _people_steps(self.spec, staff, self._cycles_of(staff))
        ]
        if len(staffs) != 1:
            whole = sum(ceil(_to_employ(staff)) for staff in staffs)
            rounded = f"{whole} with each staff rounded up" * (whole != self.people_to_employ)
            steps.append(Step("People to employ", self.people_to_employ, rounded))
        return steps

    @cached_property
    def cost_parts(self) -> list[tuple[str, Fraction]]:
        """The week's cost of each `pay` line, base pay first, and of each of several staffs."""
        parts = []
        for staff in self.spec.staffs if self.cost is not None else ():
            own = self._cycles_of(staff)
            paid = sorted(staff.pay, key=lambda line: not isinstance(line, HourlyPay | WeeklyPay))
            lines = [(_pay_label(self.spec, line), pay.line_cost(own, line)) for line in paid]
            if len(self.spec.staffs) > 1:
                total = sum((amount for _, amount in lines), Fraction(0))
                lines.append(("Subtotal" if lines else "No pay is declared", total))
            parts += [(_of(staff, label), amount) for label, amount in lines]
        return parts

    @property
    def figures(self) -> tuple[Figure, ...]:
        figures = (
            Figure("people_to_employ", "People to employ", self.people_to_employ, Better.LESS),
            Figure("adjusted_hours", "Adjusted hours", self.adjusted_hours, Better.LESS, "h"),
            Figure("cost", "Cost a week", self.cost, Better.LESS, is_money=True),
        )
        return tuple(figure for figure in figures if figure.value is not None)

    @cached_property
    def tables(self) -> tuple[ReportTable, ...]:
        """The working: one table for absence and one for pay, where they are declared."""
        people = [self._people_table()] if self._has_absence else []
        return (*people, *([] if self.cost is None else [self._cost_table(self.cost)]))

    @property
    def _has_absence(self) -> bool:
        return any(staff.absences for staff in self.spec.staffs)

    def _cycles_of(self, staff: Staff) -> list[WorkedCycle]:
        return [worked for worked in self.cycles if worked.cycle.staff is staff]

    def _people_table(self) -> ReportTable:
        rows = tuple((label, entry(value), working) for label, value, working in self.people_steps)
        return ReportTable("How many people", ("Step", "Value", "Working"), rows, _ABSENCE_NOTE)

    def _cost_table(self, cost: Fraction) -> ReportTable:
        parts = [*self.cost_parts, ("Total", cost)]
        rows = tuple((label, money(week), money(week * YEAR_WEEKS)) for label, week in parts)
        return ReportTable("What it costs", ("Pay", "A week", "A year"), rows, _COST_NOTE)


def workforce(spec: Spec, rota: Rota) -> Workforce:
    spec = settled(spec, rota)
    return Workforce(spec, worked_cycles(spec, rota))


def _to_employ(staff: Staff) -> Fraction:
    return Fraction(staff.people) if staff.relieved else staff.people / (1 - staff.absent_share)


def _adjusted_hours(cycles: Sequence[WorkedCycle]) -> Fraction | None:
    """None where a shift has no times, or nobody is in the rota."""
    if not cycles or not all(shift.times for shift in cycles[0].spec.shifts):
        return None
    return max(measures.adjusted_hours(walk) for worked in cycles for walk in worked.by_clock)


def _of(staff: Staff, label: str) -> str:
    return f"{staff.label or staff.name}: {label}" if staff.name else label


def _people_steps(spec: Spec, staff: Staff, cycles: Sequence[WorkedCycle]) -> Iterator[Step]:
    """Hours are left out where a shift has no times."""
    adjusted, hours = _adjusted_hours(cycles), pay.paid_hours(cycles, spec.work)
    each, to_employ = hours / staff.people, _to_employ(staff)
    yield Step("People in the rota", staff.people)
    if adjusted is not None:
        rules = (r for r in spec.rules if isinstance(r, Relief) and r.concerns(staff.name))
        relief = pay.paid_hours(cycles, frozenset(code for rule in rules for code in rule.shifts))
        yield Step("Hours to cover a week", hours - relief)
        if staff.relieved:
            yield Step("Hours of relief a week", relief)
        yield Step("Hours a week for each person", each, f"{entry(hours)} ÷ {staff.people}")
    for number, absence in enumerate(staff.absences, 1):
        label = absence.label or "Absence" + f" {number}" * (len(staff.absences) > 1)
        lost = f"{entry(absence.share * each)} h a week for each person"
        yield Step(f"{label}, in %", absence.share * 100, "" if adjusted is None else lost)
    if staff.relieved or not staff.absences:
        how = "the relief shift covers for the absent" if staff.relieved else "no absence declared"
    else:
        how = f"{staff.people} ÷ {percent_text(1 - staff.absent_share)} present"
        how += f"; {ceil(to_employ)} rounded up" * (to_employ.denominator > 1)
        if adjusted is not None:
            yield Step("Adjusted hours", adjusted, "a week, if nobody more is employed")
    yield Step("People to employ", to_employ, how)


def _pay_label(spec: Spec, line: Pay) -> str:
    match line:
        case HourlyPay():
            return f"Base pay, {_amount_text(line.amount)} an hour"
        case WeeklyPay():
            return f"Base pay, {_amount_text(line.amount)} a week"
        case ShiftPay():
            shifts = enumerate(spec.shifts, 1)
            names = [shift.name for code, shift in shifts if spec.named_by(code) & line.shifts]
            which = "" if line.shifts == spec.work else f" for {', '.join(names) or 'no shift'}"
            return f"{_amount_text(line.amount)} a shift{which}"
        case Extra():
            period = f" {period_text(line.start, line.start + line.minutes)}"
            days = f" on {weekdays_text(line.weekdays)}"
            when = period * (line.minutes < DAY) + days * (len(line.weekdays) < 7)
            return f"{_rate_text(line.amount * 100)}% extra{when}"
        case Overtime():
            beyond = f"over {duration_text(line.weekly_minutes)} a week"
            return f"Overtime, {_rate_text(line.amount * 100)}% extra {beyond}"
    assert_never(line)


def _amount_text(amount: Fraction) -> str:
    """19.8 is "19.80", as money is written."""
    return _rate_text(amount) + "0" * (amount.denominator in (2, 5, 10))


def _rate_text(rate: Fraction) -> str:
    """A rate as it was written, with all its decimals."""
    return f"{Decimal(rate.numerator) / rate.denominator:f}"
