"""Resolve the forms of `rest`."""

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.language.resolve import values
from shiftlang.language.resolve.gather import Entry
from shiftlang.language.resolve.names import Names
from shiftlang.language.syntax.phrases import quoted
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import DAY, HOUR, WEEK, duration_text
from shiftlang.model.rules import (
    OFF,
    AnyRest,
    RecurringRest,
    Rest,
    RestInWindow,
    RestWithin,
    WeeklyRest,
)


def rest(entry: Entry, names: Names) -> AnyRest:
    body, span, place = entry.body, entry.span, entry.body.get("bound").span
    names.need_times("`rest`", entry)
    minutes = _least_minutes(body)
    if pattern := body.find("pattern"):
        after = names.pattern(pattern, entry)
        if OFF in after.days[-1]:
            last = pattern.all("item")[-1]
            message = f"A rest follows a working day, but {quoted(last.text)} can be a day off."
            raise input_error(message, last.span, "end the pattern with a shift or `work`")
        return Rest(span=span, minutes=minutes, after=after)
    clause = body.find("length", "within", "window")
    if clause is None:
        return Rest(span=span, minutes=minutes)
    values.within(minutes, place, "This rest in minutes", 1, limits.NUMBER)
    if clause.kind == "length":
        days = values.days_long(clause, "The time between rests", limits.WINDOW_DAYS)
        return RecurringRest(span=span, minutes=minutes, every_days=days)
    room = _minutes_long(clause)
    if minutes > room:
        message = f"A rest of {duration_text(minutes)} does not fit in {duration_text(room)}."
        raise input_error(message, place)
    if clause.kind == "within":
        return RestWithin(span=span, minutes=minutes, within=room)
    if clause.find("per_week"):
        return WeeklyRest(span=span, minutes=minutes)
    return RestInWindow(span=span, minutes=minutes, window=values.window(clause))


def _least_minutes(body: Node) -> int:
    node = body.get("bound")
    if word := body.find("DAY", "DAYS", "WEEK", "WEEKS"):
        bound = values.count_bound(node, decimals=True)
        unit = DAY if word.kind.startswith("DAY") else WEEK
    else:
        bound, unit = values.hours_bound(node, unit_needed=True), HOUR
    if bound.low is None or bound.high is not None:
        hint = "write it like `rest at least 11h`; `block off` bounds the days off"
        raise input_error("`rest` takes only a least length.", node.span, hint)
    minutes = bound.low * unit
    if minutes > limits.REST_HOURS * HOUR:
        message = f"This rest is longer than the limit of {limits.REST_HOURS:,}h."
        raise input_error(message, node.span)
    if minutes.denominator != 1:
        raise input_error("This is not a whole number of minutes.", node.span, "write it in hours")
    return int(minutes)


def _minutes_long(clause: Node) -> int:
    """The length of `within 24h`, `in any 2 weeks` or `per week`."""
    if length := clause.find("length"):
        return values.days_long(length, "A window", limits.WINDOW_DAYS) * DAY
    if token := clause.find("DURATION"):
        most = limits.WINDOW_DAYS * DAY
        return values.within(values.duration(token), token.span, "A window in minutes", 1, most)
    return WEEK
