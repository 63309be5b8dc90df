"""Read numbers, durations, times, bounds and windows from the tree, within the limits."""

import re
from fractions import Fraction

from shiftlang import limits
from shiftlang.diagnostics import Span, input_error
from shiftlang.language.syntax.layout import spelling, string_value, weekday_number
from shiftlang.language.syntax.phrases import listed, quoted
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import DAY, HOUR
from shiftlang.model.measures import WindowKind
from shiftlang.model.rules import Bound, Window

ALL_WEEK = frozenset(range(7))


def text(token: Node) -> str:
    value = string_value(token)
    if len(value) > limits.TEXT_LENGTH:
        message = f"This text is longer than the limit of {limits.TEXT_LENGTH:,} characters."
        raise input_error(message, token.span)
    return value


def label(node: Node) -> str | None:
    token = node.find("STRING")
    return text(token) if token else None


def number(digits: str, span: Span) -> Fraction:
    units, _, decimals = digits.partition(".")
    units, decimals = units.lstrip("0") or "0", decimals.rstrip("0")
    if len(decimals) > limits.WEIGHT_DECIMALS:
        message = f"{quoted(digits)} has more than the limit of {limits.WEIGHT_DECIMALS} decimals."
        raise input_error(message, span, "round it")
    too_long = len(units) > len(str(limits.NUMBER))
    if too_long or (value := Fraction(f"{units}.{decimals}0")) > limits.NUMBER:
        raise input_error(f"{quoted(digits)} is above the limit of {limits.NUMBER:,}.", span)
    return value


def whole(token: Node, what: str, least: int = 1, most: int = limits.NUMBER) -> int:
    value = number(token.text, token.span)
    if value.denominator != 1:
        raise input_error(f"{what} must be a whole number.", token.span)
    return within(int(value), token.span, what, least, most)


def within(value: int, span: Span, what: str, least: int, most: int) -> int:
    if value < least:
        raise input_error(f"{what} must be at least {least}.", span)
    if value > most:
        raise input_error(f"{what} is {value:,}, which is above the limit of {most:,}.", span)
    return value


def duration(token: Node) -> int:
    return _minutes(spelling(token), token.span)


def _minutes(spelt: str, span: Span) -> int:
    hours, mark, minutes = spelt.removesuffix("min").rpartition("h")
    total = number(minutes, span)
    if mark and minutes and (total >= HOUR or "." in hours):
        raise input_error(f"{quoted(spelt)} is not a duration.", span, "write `7h30` or `7.5h`")
    if mark and len(minutes) == 1 and not spelt.endswith("min"):
        hint = f"write `{hours}h0{minutes}` for minutes, or `{hours}.{minutes}h`"
        raise input_error(f"{quoted(spelt)} could mean two things.", span, hint)
    total += number(hours, span) * HOUR
    if total.denominator != 1:
        hint = "write hours and minutes, such as `7h20`"
        raise input_error(f"{quoted(spelt)} is not a whole number of minutes.", span, hint)
    return int(total)


def share(token: Node) -> Fraction:
    """`37.5%` is 3/8."""
    return number(spelling(token).removesuffix("%"), token.span) / 100


def clock(spelt: str, span: Span) -> int:
    """Minutes from midnight, up to and including 24:00."""
    hour, minute = map(int, spelt.split(":"))
    if minute >= HOUR or hour * HOUR + minute > DAY:
        hint = "times run from 00:00 to 24:00; for the next morning write `22:00-06:00`"
        raise input_error(f"`{spelt}` is not a time of day.", span, hint)
    return hour * HOUR + minute


def period(node: Node) -> tuple[int, int]:
    start, end = (clock(time.text, time.span) for time in node.all("TIME"))
    return start, end


def days_long(length: Node, what: str, most: int) -> int:
    days = whole(length.get("NUMBER"), what) * (7 if length.find("WEEK", "WEEKS") else 1)
    return within(days, length.span, f"{what} in days", 1, most)


def weekdays(node: Node) -> frozenset[int]:
    days: set[int] = set()
    for token in node.all("WEEKDAYS"):
        ends = [weekday_number(word) for word in token.text.split("..")]
        days.update((ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1))
    return frozenset(days)


def on(node: Node) -> frozenset[int] | None:
    clause = node.find("on")
    return weekdays(clause.get("weekdays")) if clause else None


def count_bound(node: Node, *, decimals: bool = False) -> Bound:
    def count(spelt: str) -> Fraction:
        if _has_unit(spelt):
            hint = "this bound is a plain number; `hours` and `rest` take durations"
            raise input_error(f"{quoted(spelt)} is a duration.", node.span, hint)
        value = number(spelt, node.span)
        if value.denominator != 1 and not decimals:
            hint = "decimals are for `cost` and for means: `on average`, `per year` and `duties`"
            raise input_error(f"{quoted(spelt)} is not a whole number.", node.span, hint)
        return value

    return _ordered(node, *(count(end) if end else None for end in _ends(node)))


def hours_bound(node: Node, *, unit_needed: bool = False) -> Bound:
    """In `36..48h` the first end takes the unit of the second."""
    ends = _ends(node)
    if unit_needed and not any(map(_has_unit, ends)):
        hint = f"did you mean {quoted(re.sub(r'[0-9](?=[.][.]|$)', _in_hours, spelling(node)))}?"
        raise input_error("A duration needs a unit, `h` or `min`.", node.span, hint)
    unit = "min" if ends[1].endswith("min") and "h" not in ends[1] else "h"

    def hours(spelt: str) -> Fraction:
        return Fraction(_minutes(spelt if _has_unit(spelt) else spelt + unit, node.span), HOUR)

    return _ordered(node, *(hours(end) if end else None for end in ends))


def window(node: Node | None) -> Window:
    if node is None:
        return Window()
    if node.find("per_week"):
        return Window(WindowKind.WEEKS, 1)
    if length := node.find("length"):
        days = days_long(length, "A window", limits.WINDOW_DAYS)
        in_weeks = length.find("WEEK", "WEEKS")
        return Window(WindowKind.WEEKS, days // 7) if in_weeks else Window(WindowKind.DAYS, days)
    if token := node.find("DURATION"):
        most = limits.WINDOW_DAYS * DAY
        minutes = within(duration(token), token.span, "A window in minutes", 1, most)
        return Window(WindowKind.CLOCK, minutes)
    return Window(WindowKind.YEAR if node.find("YEAR") else WindowKind.AVERAGE)


def names_text(names: list[str]) -> str:
    return listed([quoted(name) for name in names])


def _in_hours(digit: re.Match[str]) -> str:
    return digit[0] + "h"


def _has_unit(spelt: str) -> bool:
    return "h" in spelt or "m" in spelt


def _ends(bound: Node) -> tuple[str, str]:
    """The spellings of a bound's two ends; an open end is empty."""
    last = spelling(bound.children[-1])
    if bound.find("RANGE"):
        low, high = last.split("..")
        return low, high
    return "" if bound.find("MOST") else last, "" if bound.find("LEAST") else last


def _ordered(node: Node, low: Fraction | None = None, high: Fraction | None = None) -> Bound:
    if low is not None and high is not None and low > high:
        hint = f"did you mean {quoted('..'.join(reversed(_ends(node))))}?"
        raise input_error(f"The range {quoted(node.text)} runs backwards.", node.span, hint)
    return Bound(low, high)
