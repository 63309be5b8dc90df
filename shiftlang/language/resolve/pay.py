"""Resolve `absence` and `pay` lines."""

from collections.abc import Sequence
from itertools import accumulate

from shiftlang.diagnostics import Related, input_error
from shiftlang.language.resolve import values
from shiftlang.language.resolve.gather import Entry
from shiftlang.language.resolve.names import Names
from shiftlang.language.resolve.problems import Problems
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import DAY, WEEK, number_text, period_length
from shiftlang.model.pay import Absence, Extra, HourlyPay, Overtime, Pay, ShiftPay, WeeklyPay
from shiftlang.model.rules import OFF, DaySet

_WEEKS_A_YEAR = 52


def absence(entry: Entry) -> Absence:
    body = entry.body
    if length := body.find("length"):
        token = length.get("NUMBER")
        amount = values.number(token.text, token.span)
        if length.find("DAY", "DAYS"):
            line = f"absence {number_text(amount / 5)} weeks per year"
            hint = f"at five working days a week, write `{line}`"
            raise input_error("Absence is given in weeks, or as a share.", length.span, hint)
        share = amount / _WEEKS_A_YEAR
    else:
        share = values.share(body.get("PERCENT"))
    excused = _of_a_week(body.get("DURATION")) if body.find("AT") else 0
    return Absence(values.label(body), share, excused, entry.span)


def check_absences(absences: Sequence[Absence], problems: Problems) -> None:
    totals = accumulate(each.share for each in absences)
    for index, total in enumerate(totals):
        if total >= 1:
            problems.add(
                f"Absence comes to {number_text(total * 100)}%, which leaves nobody at work.",
                absences[index].span,
                f"the lines add up, and must stay below 100% or {_WEEKS_A_YEAR} weeks per year",
                *(Related(each.span, "this counts too") for each in absences[:index][:3]),
            )
            return


def pay(entry: Entry, names: Names) -> Pay:
    body, span = entry.body, entry.span
    if token := body.find("NUMBER"):
        amount = values.number(token.text, token.span)
        if body.find("HOUR"):
            names.need_times("`pay per hour`", entry)
            return HourlyPay(amount, span)
        if body.find("WEEK"):
            return WeeklyPay(amount, span)
        return ShiftPay(amount, span, shifts(entry, names) if body.find("FOR") else names.work)
    share = values.share(body.get("PERCENT"))
    if body.find("OVER"):
        return Overtime(share, span, _of_a_week(body.get("DURATION")))
    start, end = values.period(body.get("period")) if body.find("period") else (0, DAY)
    weekdays = values.on(body) or values.ALL_WEEK
    return Extra(share, span, start % DAY, period_length(start, end), weekdays)


def shifts(entry: Entry, names: Names) -> DaySet:
    """The shifts that a line lists. `not N` means the other shifts here, and no day off."""
    node = entry.body.get("days")
    days = names.union(node, entry)
    if days == {OFF}:
        raise input_error(f"`{entry.word}` takes shifts, and no day off.", node.span)
    return days - {OFF}


def _of_a_week(token: Node) -> int:
    return values.within(values.duration(token), token.span, "A working week in minutes", 0, WEEK)
