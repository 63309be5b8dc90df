"""Resolve `crews`, the lines that say how crews rotate, `week starts`, `shift` and `leave`."""

from dataclasses import replace

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.language.resolve import values
from shiftlang.language.resolve.names import declare
from shiftlang.language.resolve.problems import clash
from shiftlang.language.syntax.layout import weekday_number
from shiftlang.language.syntax.phrases import quoted
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import DAY, WEEK, clock_text, duration_text, period_length, weekdays_text
from shiftlang.model.dated import Leave
from shiftlang.model.rotation import FixedRows, Layout, Offsets, Staggered
from shiftlang.model.shift import Shift, Times, Variant
from shiftlang.model.staff import Crews


def crews(node: Node, least: int) -> Crews:
    """`least` is 0 for one of several staffs, which may stay empty, and otherwise 1."""
    clause = node.find("size")
    size = values.whole(clause.get("NUMBER"), "A crew's size", 1, limits.CREW_SIZE) if clause else 1
    return replace(_crews_of_one(node, least), size=size)


def _crews_of_one(node: Node, least: int) -> Crews:
    what = "The number of crews"
    if node.find("AUTO"):
        return Crews(least, limits.AUTO_CREWS, node.span, auto=True)
    if tokens := node.all("NAME"):
        known: dict[str, Node] = {}
        for token in tokens:
            declare(token, known)
        count = values.within(len(tokens), node.span, what, 1, limits.CREWS)
        return Crews(count, count, node.span, tuple(token.text for token in tokens))
    place = node.get("bound")
    bound = values.count_bound(place)
    fewest = least if bound.low is None else int(bound.low)
    open_end = limits.AUTO_CREWS if fewest < limits.AUTO_CREWS else limits.CREWS
    most = open_end if bound.high is None else int(bound.high)
    for count in (fewest, most):
        values.within(count, place.span, what, least, limits.CREWS)
    return Crews(fewest, most, node.span, auto=bound.high is None)


def layout(node: Node) -> Layout:
    """What a `stagger`, `cycle` or `fixed rows` line says."""
    length = node.find("length")
    if length is None:
        is_auto = node.kind == "stagger"
        return Staggered(auto=True, span=node.span) if is_auto else FixedRows(7, node.span)
    if node.kind == "stagger":
        days = values.days_long(length, "The stagger", limits.STAGGER_DAYS)
        return Staggered(days, span=node.span)
    if node.kind == "cycle":
        days = values.days_long(length, "The cycle", limits.CYCLE_DAYS)
        offsets = (values.whole(token, "An offset", 0) for token in node.all("NUMBER"))
        return Offsets(days, tuple(offset % days for offset in offsets), node.span)
    days = values.days_long(length, "A fixed row", limits.STAGGER_DAYS)
    if days % 7:
        hint = "write it like `fixed rows of 2 weeks`; `stagger` and `cycle` take any length"
        raise input_error("A fixed row is a whole number of weeks.", length.span, hint)
    return FixedRows(days, node.span)


def week_start(node: Node) -> int:
    token = node.get("WEEKDAYS")
    first, dots, _ = token.text.partition("..")
    if dots:
        hint = f"did you mean `week starts {first}`?"
        raise input_error("A week starts on one weekday.", token.span, hint)
    return weekday_number(first)


def shift(node: Node) -> Shift:
    return Shift(node.get("NAME").text, values.label(node), _times(node), node.span)


def leave(node: Node) -> Leave:
    paid = node.find("paid")
    minutes = _paid(paid, "A day's paid leave", DAY) if paid else 0
    return Leave(node.get("NAME").text, values.label(node), minutes, node.span)


def variant(node: Node, code: int, usual: Shift, earlier: list[Variant]) -> Variant:
    """A `shift` line with `on`, for the shift that is declared as `usual` and has this code."""
    name, times = quoted(usual.name), _times(node)
    weekdays = values.weekdays(node.get("on").get("weekdays"))
    if times is None:
        hint = f"write it like `shift {usual.name} 08:00-14:00 on Sat`"
        raise input_error(f"This line gives {name} no times for those days.", node.span, hint)
    if usual.times is None:
        message = f"Shift {name} has times on some days, but no usual times."
        raise clash(message, node.span, "give it times there too", usual.span, "declared here")
    if values.label(node) not in (None, usual.label):
        message, place = f"Shift {name} has one label on all days.", node.get("STRING").span
        raise clash(message, place, "remove this one", usual.span, "its label belongs here")
    for other in earlier:
        if other.shift == code and (twice := other.weekdays & weekdays):
            message = f"The times of {name} on {weekdays_text(twice)} are given twice."
            raise clash(message, node.span, "keep one of them", other.span, "first given here")
    return Variant(code, weekdays, times, node.span)


def _times(node: Node) -> Times | None:
    for kind in ("pause", "standby", "paid", "on"):
        for again in node.all(kind)[1:]:
            message = f"{quoted(again.children[0].text)} is given twice."
            raise clash(message, again.span, "keep one", node.get(kind).span, "first given here")
    period, pause, paid = node.find("period"), node.find("pause"), node.find("paid")
    if period is None:
        if clause := node.find("pause", "standby", "paid"):
            hint = f"put them before it, as in `06:00-14:00 {clause.text}`"
            raise input_error(f"A shift with {quoted(clause.text)} needs times.", clause.span, hint)
        return None
    start, end = values.period(period)
    if start == DAY:
        hint = f"write `00:00-{clock_text(end)}`; a shift belongs to the day on which it starts"
        raise input_error("A shift cannot start at 24:00.", period.span, hint)
    length = period_length(start, end)
    unpaid = values.duration(pause.get("DURATION")) if pause else 0
    if pause and unpaid >= length:
        message = f"The break leaves nothing of a shift of {duration_text(length)}."
        raise input_error(message, pause.get("DURATION").span, "write minutes as in `break 30min`")
    return Times(start, length, unpaid, _paid(paid) if paid else None, bool(node.find("standby")))


def _paid(clause: Node, what: str = "A shift's paid time", most: int = WEEK) -> int:
    token = clause.children[1]
    if token.kind == "NUMBER" and values.number(token.text, token.span):
        hint = f"did you mean `paid {token.text}h`?"
        raise input_error("A duration needs a unit, `h` or `min`.", token.span, hint)
    minutes = values.duration(token)
    return values.within(minutes, token.span, f"{what} in minutes", 0, most)
