"""What the page and the workbook of a dated plan share."""

from collections.abc import Iterable

from shiftlang.formats.handout import shift_colours, shift_key
from shiftlang.judge.dated.report import DatedReport
from shiftlang.judge.judge import Violation
from shiftlang.model.clock import duration_text

_LEAVE_COLOUR = "#E4E7EC"


def colours(report: DatedReport) -> dict[str, str]:
    shifts = shift_colours(shift.name for shift in report.spec.shifts)
    return shifts | {leave.name: _LEAVE_COLOUR for leave in report.spec.leaves}


def key(report: DatedReport) -> dict[str, str]:
    """What each code in the plan stands for. Times that no shift has say it themselves."""
    used = {name for person in report.plan.people for name in person.days}
    texts = {name: text for name, text in shift_key(report.spec).items() if name[0].isalpha()}
    for leave in report.spec.leaves:
        paid = f", paid {duration_text(leave.paid)}" if leave.paid else ""
        texts[leave.name] = (leave.label or "Leave") + paid
    return {name: text for name, text in texts.items() if name in used}


def remark(faults: Iterable[Violation]) -> str:
    """What a marked cell says of itself."""
    return " ".join(fault.message for fault in faults)
