"""Resolve `crews` and `shift`."""

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.language.resolve import values
from shiftlang.language.resolve.names import declare
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import DAY, clock_text, duration_text
from shiftlang.model.shift import Shift, Times
from shiftlang.model.staff import Crews


def crews(node: Node) -> Crews:
    what = "The number of crews"
    if node.find("AUTO"):
        return Crews(1, limits.AUTO_CREWS, node.span, auto=True)
    if tokens := node.all("NAME"):
        known: dict[str, Node] = {}
        for token in tokens:
            declare(token, known)
        count = values.within(len(tokens), node.span, what, 1, limits.CREWS)
        return Crews(count, count, node.span, tuple(token.text for token in tokens))
    place = node.get("bound")
    bound = values.count_bound(place)
    fewest = 1 if bound.low is None else int(bound.low)
    open_end = limits.AUTO_CREWS if fewest < limits.AUTO_CREWS else limits.CREWS
    most = open_end if bound.high is None else int(bound.high)
    for count in (fewest, most):
        values.within(count, place.span, what, 1, limits.CREWS)
    return Crews(fewest, most, node.span, auto=bound.high is None)


def shift(node: Node) -> Shift:
    return Shift(node.get("NAME").text, values.label(node), _times(node), node.span)


def _times(node: Node) -> Times | None:
    period, pause = node.find("period"), node.find("DURATION")
    if period is None:
        if pause:
            hint = "put them before `break`, as in `06:00-14:00 break 30min`"
            raise input_error("A shift with a break needs times.", pause.span, hint)
        return None
    start, end = values.period(period)
    if start == DAY:
        hint = f"write `00:00-{clock_text(end)}`; a shift belongs to the day on which it starts"
        raise input_error("A shift cannot start at 24:00.", period.span, hint)
    times = Times(start, values.period_length(start, end), values.duration(pause) if pause else 0)
    if pause and times.paid <= 0:
        message = f"The break leaves nothing of a shift of {duration_text(times.length)}."
        raise input_error(message, pause.span, "write minutes as in `break 30min`")
    return times
