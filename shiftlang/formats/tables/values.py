"""Weekdays, times, numbers and set words as people type them. None means "not one of these"."""

import re
from fractions import Fraction

from shiftlang.files import fold
from shiftlang.model.clock import DAY, HOUR
from shiftlang.model.rules import Bound

DASHES = "-‐‑‒–—―−"
OFF_WORDS = (
    *("off", "day off", "off day", "off duty", "free", "rest", "rest day", "week off"),
    *("weekly off", "rd", "r/d", "rdo", "wo", "w/o", "w/off", "d/o"),
    *("frei", "dienstfrei", "ruhetag", "freier tag"),
)

_WEEKDAY_WORDS = (
    "monday montag mon mo",
    "tuesday dienstag tue tues tu di die",
    "wednesday mittwoch wed weds we mi mit",
    "thursday donnerstag thu thur thurs th do don",
    "friday freitag fri fr fre",
    "saturday samstag sonnabend sat sa sam",
    "sunday sonntag sun su so son",
)
_WEEKDAYS = {word: day for day, words in enumerate(_WEEKDAY_WORDS) for word in words.split()}
_DAY_GROUPS = {
    **dict.fromkeys(("weekday", "weekdays", "wochentags"), (0, 1, 2, 3, 4)),
    **dict.fromkeys(("weekend", "weekends", "wochenende"), (5, 6)),
    **dict.fromkeys(("daily", "every day", "täglich"), tuple(range(7))),
}
_TOTAL = re.compile(
    r"(grand |sub|daily |day )?totals?\b.*|(summe|gesamt|gesamtsumme|insgesamt)\b.*"
    r"|(sum|all|ergebnis|gesamtergebnis|σ|∑):?"
)
_UNTIL = re.compile(rf" ?(?:\.\.|…|[{DASHES}]|\bto\b|\bbis\b) ?")
_CLOCK = re.compile(
    r"(?:(\d{1,2})(?:[:.h](\d\d)(?::00)?)?|(\d\d)(\d\d)) ?(?:([ap])\.? ?m\.?|uhr|h)?", re.ASCII
)
# Three digits after the mark could be thousands as well.
_WHOLE = re.compile(r"\+?(\d{1,12})(?:[.,](?!000$)0*)?", re.ASCII)
_DECIMAL = re.compile(r"\d{1,12}[.,](?:\d{1,2}|\d{4,30})|0[.,]\d{3}", re.ASCII)
_NUMERIC = re.compile(rf"[{DASHES}+]?\d[\d.,:%/ -]*h?|=.*")
_EXPONENT = re.compile(r"\d(?:[.,]\d{1,9})?e\+?0?\d", re.ASCII)
_AT_LEAST = re.compile(r"(?:at least|>=|≥) ?(.+)|(.+?) ?(?:\+|\.\.)")
_AT_MOST = re.compile(r"(?:at most|<=|≤|\.\.) ?(.+)")
# Longer text is a remark, which spares the patterns above from working through it.
_LONGEST = 80


def word(text: str) -> str:
    """The form in which cells are compared with set words."""
    return fold(text[:_LONGEST])


def weekday(text: str) -> int | None:
    return _WEEKDAYS.get(word(text).strip(" .:"))


def weekdays(text: str) -> tuple[int, ...] | None:
    """One weekday, a range such as Mon-Fri, or a list such as Sat/Sun."""
    if group := _DAY_GROUPS.get(word(text)):
        return group
    days: list[int] = []
    for part in re.split(r"[,/+&]| and | und ", word(text)):
        ends = _UNTIL.split(part.strip())
        first, last = weekday(ends[0]), weekday(ends[-1])
        if first is None or last is None or len(ends) > 2:
            return None
        days += [(first + step) % 7 for step in range((last - first) % 7 + 1)]
    return tuple(days)


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(word(text)))


def is_figure(text: str) -> bool:
    """A number of any kind, or a formula that was saved without its result."""
    return bool(_NUMERIC.fullmatch(word(text)))


def is_dash(text: str) -> bool:
    # Spreadsheets are told that a dash is text by an apostrophe before it.
    return 0 < len(dashes := text.removeprefix("'")) <= 3 and not dashes.strip(DASHES)


def whole_number(text: str) -> int | None:
    text = word(text).removeprefix("'")
    if _EXPONENT.fullmatch(text):
        text = str(Fraction(text.replace(",", ".")))
    found = _WHOLE.fullmatch(text)
    return int(found[1]) if found else None


def decimal(text: str) -> Fraction | None:
    """A number with a decimal point or comma."""
    return Fraction(text.replace(",", ".")) if _DECIMAL.fullmatch(text) else None


def bound(text: str) -> Bound | None:
    """A head count or a range of them. A dash is how accounting formats show 0."""
    text = "0" if is_dash(text) else word(text).replace("...", "..")
    if least := _AT_LEAST.fullmatch(text):
        low = whole_number(least[1] or least[2])
        return None if low is None else Bound(Fraction(low), None)
    if most := _AT_MOST.fullmatch(text):
        high = whole_number(most[1])
        return None if high is None else Bound(None, Fraction(high))
    ends = _UNTIL.split(text)
    low, high = whole_number(ends[0]), whole_number(ends[-1])
    if low is None or high is None or len(ends) > 2:
        return None
    return Bound(Fraction(low), Fraction(high))


def clock(text: str) -> int | None:
    """Minutes from midnight, up to and including 24:00."""
    text = word(text)
    if text in ("noon", "midnight"):
        return 12 * HOUR * (text == "noon")
    found = _CLOCK.fullmatch(text.removeprefix("'").removesuffix(" uhr"))
    if not found:
        return None
    hours, minutes = int(found[1] or found[3]), int(found[2] or found[4] or 0)
    if half := found[5]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (half == "p")
    total = hours * HOUR + minutes
    return total if minutes < HOUR and total <= DAY else None


def period(text: str) -> tuple[int, int] | None:
    ends = _UNTIL.split(word(text))
    if len(ends) != 2 or (_has_half(ends[1]) and ends[0][-1:].isdigit()):
        # "2-6pm" leaves the half of the day of its start to the reader.
        return None
    start, end = map(clock, ends)
    return None if start is None or end is None else (start, end)


def _has_half(text: str) -> bool:
    found = _CLOCK.fullmatch(text)
    return bool(found and found[5])
