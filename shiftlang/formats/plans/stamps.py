"""What a heading or a title says of a date, which is often only a part of it."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from shiftlang.files import fold
from shiftlang.formats.tables import values
from shiftlang.formats.tables.dates import DAY_ZERO, MONTHS, date_of

SHORTEST_MONTH = 28
_MONTH = "|".join(sorted(MONTHS, key=len, reverse=True))
_ORDINAL = re.compile(r"(?<=[0-9])(st|nd|rd|th)\b( of\b)?")
_TIME_OF_DAY = re.compile(
    r"[ t,]+([0-9]{1,2}:[0-9]{2})(:[0-9.]+)?( ?[ap]m)?(z|[-+][0-9]{2}:?[0-9]{2})?$"
)
_WEEKDAY_FIRST = re.compile(r"([a-z]+)[.,]*[ -]?(?:der |den |the )?(.+)")
_WEEKDAY_LAST = re.compile(r"(.+?)[ ,(-]+([a-z]+)[.)]?")
_DAY = re.compile(r"([0-9]{1,2})(?:[.,]0*)?")
_DAY_AND_MONTH = re.compile(r"([0-9]{1,2})([./-]) ?([0-9]{1,2})\.?")
_NAMED = re.compile(rf"([0-9]{{1,2}})[-./ ]*({_MONTH})\.?|({_MONTH})[-./ ]*([0-9]{{1,2}})")
_COMPACT = re.compile(r"(20[0-9]{2})([0-9]{2})([0-9]{2})")
_NAMED_IN_FULL = re.compile(rf"([0-9]{{1,2}})/?({_MONTH})/?([0-9]{{2}}|[0-9]{{4}})")
_NAMED_FIRST = re.compile(rf"({_MONTH})[-./ ]+([0-9]{{1,2}})[-/, ]+([0-9]{{2}}|[0-9]{{4}})")
_INITIALS = ("mtwtfss", "mdmdfss")

_YEAR = r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])"
_NUMERIC_DATE = re.compile(r"(?<![0-9])[0-9]{1,4}([-./]) ?[0-9]{1,2}\1 ?[0-9]{2,4}(?![0-9])")
_NUMERIC_MONTH = re.compile(
    rf"(?<![0-9])([0-9]{{1,2}})[-./_ ]({_YEAR})|({_YEAR})[-./_]([0-9]{{2}})\b"
)
_NAMED_MONTH = re.compile(
    rf"(?:(?<![0-9])([0-9]{{1,2}})[-. ]+)?(?<![^\W\d_])({_MONTH})(?![^\W\d_])\.?"
    # In "15 Jan - 11 Feb", the 11 is February's.
    rf"(?:[-_ ']*([0-9]{{1,2}})(?![0-9:])(?(1)(?![. ]+(?:{_MONTH})\b)))?(?:[-_,/ ]*({_YEAR}))?"
)
_MONTH_NUMBER = re.compile(r"(?:month|monat):? (0?[1-9]|1[0-2])")
_CALENDAR_WEEK = re.compile(r"\b(?:kw|kalenderwoche|cw|iso week)[ .:]*([0-9]{1,2})\b")
_WRITTEN = "printed|updated|issued|created|revised|version|as of|stand|erstellt|gedruckt|geändert"
# These may also begin a title, so they count only right before a date.
_SAVED = "exported|generated|downloaded|saved|(?:export|print) date|exportiert|gespeichert"
_WEEKDAY = "(?:mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]*"
_WHEN_WRITTEN = re.compile(
    rf"\b(?:(?:{_WRITTEN})\b|(?:{_SAVED})[ :]+(?:(?:on|at|am) )?(?:{_WEEKDAY}[.,]? )?"
    rf"(?:[0-9]|(?:{_MONTH})\.? [0-9]{{1,2}}\b)).*"
)
_WHEN_LABEL = re.compile(rf"(?:last |date )?(?:{_WRITTEN}|{_SAVED})(?: on| at| am)?:?")
_LONGEST_TITLE = 200


class Parts(NamedTuple):
    day: int | None = None
    month: int | None = None
    year: int | None = None

    def leads_to(self, other: "Parts") -> bool:
        if other.day == 1:
            return (self.day or 0) >= SHORTEST_MONTH
        same = all(a == b or None in (a, b) for a, b in zip(self[1:], other[1:], strict=True))
        return same and other.day == (self.day or 0) + 1


class Stamp(NamedTuple):
    """A day's heading. `readings` has the day first and then the month first, or None for no date.

    "Mon 1/2" may be 1 February or 2 January, and has no year. "Mon" has only its weekday.
    """

    readings: tuple[Parts | None, Parts | None]
    weekday: int | None = None

    @property
    def parts(self) -> Parts:
        return self.readings[0] or self.readings[1] or Parts()

    def leads_to(self, other: "Stamp") -> bool:
        """Whether the other may be the next day."""
        if self.parts.day is None:
            return self.weekday is not None and other.weekday == (self.weekday + 1) % 7
        pairs = zip(self.readings, other.readings, strict=True)
        return any(one.leads_to(two) for one, two in pairs if one and two)


@lru_cache(maxsize=16384)
def stamp_of(text: str, day_zero: date = DAY_ZERO) -> Stamp | None:
    """None unless the text holds at least the day of a month."""
    text = _TIME_OF_DAY.sub("", _ORDINAL.sub("", values.word(text).lstrip("'")))
    weekday = None
    for pattern, word, rest in ((_WEEKDAY_FIRST, 1, 2), (_WEEKDAY_LAST, 2, 1)):
        found = pattern.fullmatch(text)
        if found and (weekday := values.weekday(found[word])) is not None:
            text = found[rest]
            break
    first, second = (_parts(text, each, day_zero, weekday is not None) for each in (False, True))
    return Stamp((first, second), weekday) if first or second else None


def _parts(text: str, month_first: bool, day_zero: date, has_weekday: bool) -> Parts | None:
    if found := _COMPACT.fullmatch(text) or _NAMED_IN_FULL.fullmatch(text):
        text = "-".join(found.groups())
    elif found := _NAMED_FIRST.fullmatch(text):
        text = f"{found[2]}-{found[1]}-{found[3]}"
    if whole := date_of(text, month_first, day_zero):
        return Parts(whole.day, whole.month, whole.year)
    month = None
    if found := _DAY.fullmatch(text):
        day = int(found[1])
    elif found := _NAMED.fullmatch(text):
        day, month = int(found[1] or found[4]), MONTHS[found[2] or found[3]]
    # On its own, 7-10 is a shift's times.
    elif (found := _DAY_AND_MONTH.fullmatch(text)) and (found[2] != "-" or has_weekday):
        day, month = int(found[1]), int(found[3])
        if month_first and found[2] != ".":
            day, month = month, day
    else:
        return None
    return Parts(day, month) if 1 <= day <= 31 and (month is None or 1 <= month <= 12) else None


def weekdays_of(texts: Sequence[str]) -> list[int | None] | None:
    """The weekdays in a row of them, where M T W T F S S will do. None for any other row."""
    by_text = {text: values.weekday(text) for text in set(texts)}
    weekdays = [by_text[text] for text in texts]
    if sum(day is not None for day in weekdays) * 2 > len(texts):
        # Shifts called Fr and Mi come in runs.
        repeats = sum(day is not None and day == then for day, then in pairwise(weekdays))
        return weekdays if repeats * 6 < len(texts) else None
    letters = {text: values.word(text)[0] if 0 < len(text) <= 2 else "?" for text in by_text}
    initials = "".join(map(letters.__getitem__, texts))
    for week in _INITIALS:
        for days in (7, 5, 6):
            first = (week[:days] * (len(texts) // days + 2)).find(initials)
            # Fewer letters could well be shifts.
            if first >= 0 and len(texts) >= 5:
                return [(first + step) % days for step in range(len(texts))]
    return None


class Mentions(NamedTuple):
    """The months, with a day or a year where given, the years and the calendar weeks in titles."""

    months: tuple[Parts, ...] = ()
    years: frozenset[int] = frozenset()
    weeks: tuple[int, ...] = ()


def mentions(titles: Iterable[str], month_first: bool = False) -> Mentions:
    """ "Ward 3, February 2027" mentions a month and a year. "Printed 5 Jan 2027" mentions none."""
    texts = [_with_label(label, title) for label, title in pairwise(["", *titles])]
    found = [_mentions(title, month_first) for title in dict.fromkeys(texts)]
    months = list(dict.fromkeys(month for each in found for month in each.months))
    years = {month.year for month in months if month.year}
    weeks = tuple(week for each in found for week in each.weeks)
    return Mentions(
        tuple(months), frozenset(years or (year for each in found for year in each.years)), weeks
    )


def _with_label(before: str, title: str) -> str:
    """A form may have the word "Month" or "Printed" in one cell, and its value in the next."""
    both = f"{before} {title}"
    is_value = _WHEN_LABEL.fullmatch(fold(before)) and stamp_of(title)
    return both if is_value or _MONTH_NUMBER.fullmatch(fold(both)) else title


@lru_cache(maxsize=4096)
def _mentions(title: str, month_first: bool) -> Mentions:
    text = _ORDINAL.sub("", _WHEN_WRITTEN.sub("", fold(title[:_LONGEST_TITLE])))
    if numbered := _MONTH_NUMBER.fullmatch(text):
        return Mentions((Parts(month=int(numbered[1])),))
    years, weeks = re.findall(_YEAR, text), _CALENDAR_WEEK.findall(text)
    text = _CALENDAR_WEEK.sub("", text)
    written = [found[0] for found in _NUMERIC_DATE.finditer(text)]
    dates = [date_of(each, month_first) for each in written]
    if None in dates:
        dates = [date_of(each, not month_first) for each in written]
    months = [Parts(day.day, day.month, day.year) for day in dates if day]
    text = _NUMERIC_DATE.sub("", text)
    for before, name, after, year in _NAMED_MONTH.findall(text):
        if before and after and not year and len(after) == 2:
            after, year = "", f"20{after}"
        months.append(
            Parts(int(after or before or 0) or None, MONTHS[name], int(year or 0) or None)
        )
    for month, year, year_first, month_last in _NUMERIC_MONTH.findall(_NAMED_MONTH.sub("", text)):
        # In "Ward 3 2027" the 3 is no month.
        if 1 <= int(month or month_last) <= 12 and f"{month} {year}" not in text:
            months.append(Parts(None, int(month or month_last), int(year or year_first)))
    return Mentions(tuple(months), frozenset(map(int, years)), tuple(map(int, weeks)))
