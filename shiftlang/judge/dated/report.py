"""All that there is to say of a dated plan, as data and as labelled tables for any output."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path

from shiftlang.diagnostics import Span
from shiftlang.judge.cover import Staffing, cover_subjects, demand_on
from shiftlang.judge.curve import agents_table
from shiftlang.judge.dated.judge import DatedVerdict, judge_dated
from shiftlang.judge.judge import Violation
from shiftlang.judge.report import scored_rules, terms_table
from shiftlang.judge.tables import Entry, ReportTable, entry
from shiftlang.judge.walk import Cell
from shiftlang.judge.words import date_text
from shiftlang.model.dated import DatedPlan
from shiftlang.model.rules import Rule
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted

EVERYBODY = "All together"


@dataclass(frozen=True)
class DatedReport:
    """`file` names the plan, and `notes` say what its reader had to interpret."""

    spec: Spec
    plan: DatedPlan
    file: str
    notes: tuple[str, ...] = ()

    @cached_property
    def judged(self) -> DatedVerdict:
        return judge_dated(self.spec, self.plan)

    @property
    def violations(self) -> tuple[Violation, ...]:
        return self.judged.violations

    @property
    def title(self) -> str:
        return self.spec.title or Path(self.file).name

    @property
    def extent(self) -> str:
        """Such as "3 people, Mon 1 Feb 2027 to Sun 28 Feb 2027 (28 days)"."""
        plan = self.plan
        people = counted(sum(person.size for person in plan.people), "person", "people")
        dates = f"{date_text(plan.first)} to {date_text(plan.date(plan.days - 1))}"
        return f"{people}, {dates} ({counted(plan.days, 'day')})"

    @property
    def outcome(self) -> str:
        """The verdict in a sentence, which owns up to the hard rules that were not tested."""
        lines = {(fault.span.file, fault.span.line) for fault in self.violations}
        hard = sum(each.rule.soft is None for each in self.judged.untested)
        if lines:
            verdict = f"breaks {counted(len(lines), 'rule')} in "
            verdict += counted(len(self.violations), "place")
        else:
            verdict = "meets every hard rule" + " that it can test" * bool(hard)
        return f"{self.file} {verdict}." + f" {counted(hard, 'rule')} not tested." * bool(hard)

    @cached_property
    def marks(self) -> dict[Cell, list[Violation]]:
        """The faults that each cell has a part in, by person and day."""
        marks: dict[Cell, list[Violation]] = {}
        for fault in self.violations:
            for cell in fault.cells:
                marks.setdefault(cell, []).append(fault)
        return marks

    @cached_property
    def faults_by_name(self) -> list[tuple[str, list[Violation]]]:
        faults: dict[str | None, list[Violation]] = {}
        for fault in self.violations:
            faults.setdefault(fault.crew, []).append(fault)
        return [(name or EVERYBODY, own) for name, own in faults.items()]

    @cached_property
    def cover(self) -> list[Staffing]:
        """A line for each shift and each subject of demand, with an entry for each date."""
        headcount, dates, lines = self.judged.headcount, self.plan.dates, []
        everybody = headcount.staffs | {staff.name for staff in self.spec.staffs}
        for label, day_set, staffs, rules in cover_subjects(self.spec, everybody):
            if any(shown := headcount.shown(staffs)):
                wanted = [demand_on(rules, weekday) for weekday in range(7)]
                days = zip(dates, shown, strict=True)
                demand = tuple(wanted[day.weekday()] if known else None for day, known in days)
                lines.append(Staffing(label, tuple(headcount.on(day_set, staffs)), demand))
        return lines

    @cached_property
    def shown_dates(self) -> list[tuple[int, date]]:
        """Each day on which the plan shows anybody, with its date."""
        shown = self.judged.headcount.shown(self.judged.headcount.staffs)
        return [(day, when) for day, when in enumerate(self.plan.dates) if shown[day]]

    @property
    def faults_table(self) -> ReportTable:
        rows = tuple(
            (name, when_text(fault), rule_text(fault.span), fault.missed_by, fault.message)
            for name, faults in self.faults_by_name
            for fault in faults
        )
        return ReportTable("Broken rules", ("Name", "Date", "Rule", "Missed by", "What"), rows)

    @property
    def untested_table(self) -> ReportTable:
        rows = tuple(
            (rule_text(rule.span) + _whose(rule), reason) for rule, reason in self.judged.untested
        )
        return ReportTable("Not tested", ("Rule", "Why"), rows)

    @property
    def terms_table(self) -> ReportTable:
        return terms_table(scored_rules(self.spec, self.judged.scored))

    @property
    def tables(self) -> list[ReportTable]:
        """Those that have rows, in reading order."""
        tables = [self.faults_table, self.untested_table, self.people_table, self.terms_table]
        tables += [agents_table(self.spec.forecast)] if self.spec.forecast else []
        return [table for table in tables if table.rows]

    @property
    def people_table(self) -> ReportTable:
        """Columns that nobody has a figure in are left out."""
        people = self.judged.figures
        columns: dict[str, list[Entry]] = {
            "Name": [each.name for each in people],
            "Staff": [each.staff or "-" for each in people],
            "Shifts": [each.shifts for each in people],
            "Hours": [entry(each.hours) for each in people],
            "A week": [entry(each.hours_per_week) for each in people],
            "Nights": [entry(each.nights) for each in people],
            "Weekends off": [f"{each.weekends_off} of {each.weekends}" for each in people],
            "Leave": [each.leave_days if self.spec.leaves else "-" for each in people],
            "In a row": [each.work_days_in_a_row for each in people],
            "Rest": [entry(each.shortest_rest_hours) for each in people],
        }
        kept = {h: column for h, column in columns.items() if h == "Name" or set(column) != {"-"}}
        note = "In a row: the most work days running."
        note += " Rest: the shortest, in hours." * ("Rest" in kept)
        note += " Hours include paid leave." * ("Hours" in kept and "Leave" in kept)
        return ReportTable("People", tuple(kept), tuple(zip(*kept.values(), strict=True)), note)


def _whose(rule: Rule) -> str:
    return f", for {', '.join(sorted(rule.staffs))}" if rule.staffs else ""


def when_text(fault: Violation) -> str:
    return date_text(fault.date) if fault.date else "Whole plan"


def article(span: Span) -> str:
    """The comment on a rule's line, where the shipped rule sets cite the law."""
    after = span.line_text[span.column - 1 + len(span.text) :]
    return " ".join(after.partition("#")[2].split())


def rule_text(span: Span) -> str:
    """Such as "rest at least 11h (§ 5(1): daily rest; germany:8)"."""
    words, place = span.words, f"{Path(span.file).name}:{span.line}"
    source = "; ".join(filter(None, (article(span), place)))
    return f"{words} … }} ({source})" if words.endswith("{") else f"{words} ({source})"
