"""What the text in a plan's cell means: a shift, leave, a day off, or times."""

import re
from functools import cache
from typing import NamedTuple

from shiftlang.files import fold
from shiftlang.formats.names import by_spelling
from shiftlang.formats.plans.headings import heading
from shiftlang.formats.tables import values
from shiftlang.model.clock import DAY, HOUR, period_length, period_text
from shiftlang.model.spec import OFF_NAME, Spec

# Under dates, these are days off too, though the first may also be short for a shift such as Open.
_OFF_OR_SHIFT = {"do", "o", "x"}
_OFF_WORDS = {*values.OFF_WORDS, *_OFF_OR_SHIFT, "xx", "/", ".", "·", "_", "0"}
_TIME = r"([0-9]{1,2})(?:[:.,h]?([0-9]{2})(?::00)?)? ?(?:([ap])\.? ?(?:m\.?)?|uhr|h|hrs)?"
_UNTIL = rf" ?(?:[{values.DASHES}]+|to|bis|\.\.) ?"
_PERIOD = rf"{_TIME}{_UNTIL}{_TIME}"
_TIMES = re.compile(rf"'?(?:(.*?[^\W\d]\d?|-)[ :,]+\(?|(.*?[^\W\d]) ?\()??{_PERIOD}\)?")
_FULL_TIME = r"([0-9]{1,2}:[0-9]{2}(?: ?[ap]m)?|[0-9]{4})"
_APART = re.compile(rf"{_FULL_TIME}(?: ?/ ?| ){_FULL_TIME}")
_NEXT_DAY = re.compile(r" ?\(?\+1\)?$")
_NAME_LAST = re.compile(rf"(?P<times>{_PERIOD}) \(?(?P<name>[^\W\d][^()]*)\)?")
_TWO_WORDS = re.compile(rf"(.+?)(?: [{values.DASHES}] |: | ?\()(.+?)\)?")
_SHIFT_WORD = re.compile(r" ?(shift|schicht|dienst)$")
_LEAVE = re.compile(
    r"a ?l|s ?l|m ?l|ph|bh|hols?|vac|pto|toil|u|ul|url|k|kr|ez|fza|za|su"
    r"|.*\b(leave|holidays?|vacation|sick|sickness|ill|absent|maternity|paternity|time off)\b.*"
    r"|.*(urlaub|krank|elternzeit|mutterschutz|zeitausgleich|feiertag|abwesend).*"
)
_HALF_DAY = 12 * HOUR
# With no "pm" and no leading zero, times that begin earlier or last less may be afternoon ones.
_EARLIEST, _SHORTEST = 5 * HOUR, 2 * HOUR
_LATEST = 10 * HOUR


class Period(NamedTuple):
    start: int
    length: int

    @property
    def text(self) -> str:
        return period_text(self.start, self.start + self.length)


class Timed(NamedTuple):
    """Times in a cell, after any `name`. "9-5" has several `readings`, and "7-15" has one."""

    name: str
    readings: tuple[Period, ...]

    @property
    def shortest(self) -> Period:
        return min(self.readings, key=lambda each: (each.length, each.start < _EARLIEST))

    @property
    def likeliest(self) -> Period | None:
        """The one likely reading, as for 9-5. None for 10-6 or 7-7, which are as often nights."""
        by_day = self.shortest.start < _LATEST and self.shortest.length < _HALF_DAY
        return self.shortest if by_day or len(self.readings) == 1 else None


def is_off(text: str) -> bool:
    return not text or values.is_dash(text) or values.word(text) in _OFF_WORDS


def may_be_shift(word: str) -> bool:
    return not is_off(word) or values.word(word) in _OFF_OR_SHIFT


def is_worked(word: str, period: Period | None) -> bool:
    """True for `O 05:00-13:00`, but not for `O`, `O 00:00-00:00` or `OFF 09:00-17:00`."""
    return not is_off(word) or (may_be_shift(word) and period is not None and period.length < DAY)


def is_clock(text: str) -> bool:
    """Whether it is one time of day, which a plain number is not."""
    return (":" in text or text.endswith(("m", "M"))) and values.clock(text) is not None


def timed(text: str) -> Timed | None:
    word = values.word(text).replace("noon", "12pm").replace("midnight", "12am")
    word = _APART.sub(r"\1-\2", _NEXT_DAY.sub("", word))
    found = _TIMES.fullmatch(word)
    if not found and (turned := _NAME_LAST.fullmatch(word)):
        found = _TIMES.fullmatch(f"{turned['name']} {turned['times']}")
    if not found:
        return None
    name, ends = found[1] or found[2] or "", (found.groups()[2:5], found.groups()[5:])
    hours = [int(hour) for hour, _, _ in ends]
    minutes = [int(minute or 0) for _, minute, _ in ends]
    halves = [half for _, _, half in ends]
    if max(minutes) >= HOUR or max(h * HOUR + m for h, m in zip(hours, minutes, strict=True)) > DAY:
        return None
    if any(half and not 1 <= hour <= 12 for hour, half in zip(hours, halves, strict=True)):
        return None
    plain = max(hours) > 12 or any(hour.startswith("0") for hour, _, _ in ends)
    starts, stops = (
        _moments(hour, minute, half, plain)
        for hour, minute, half in zip(hours, minutes, halves, strict=True)
    )
    readings = [
        Period(start % DAY, period_length(start, stop)) for start in starts for stop in stops
    ]
    as_written = readings[0]
    if any(halves):
        # In "2-6pm" the other time is the nearest such.
        readings = [min(readings, key=lambda period: period.length)]
    elif as_written.start >= _EARLIEST and _SHORTEST <= as_written.length < _HALF_DAY:
        readings = [as_written]
    written = re.search(re.escape(name), text, re.IGNORECASE)
    return Timed(written[0] if written else name, tuple(readings))


def _moments(hour: int, minute: int, half: str | None, plain: bool) -> list[int]:
    if half:
        return [(hour % 12 + 12 * (half == "p")) * HOUR + minute]
    moment = hour * HOUR + minute
    return [moment] if plain else [moment, (moment + _HALF_DAY) % DAY]


class Vocabulary:
    """Reads cells by a spec's names, then its labels, then the usual words for a day off."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.names = by_spelling([*spec.shifts, *spec.leaves])
        self.leave = {each.name for each in spec.leaves}
        # For each weekday, the shifts that have each period.
        self._shifts: list[dict[Period, list[str]]] = [{} for _ in range(7)]
        for by_period, codes in zip(self._shifts, spec.codes_by_weekday, strict=True):
            for code, shift in enumerate(spec.shifts, 1):
                if times := spec.times[codes[code]]:
                    by_period.setdefault(Period(times.start, times.length), []).append(shift.name)
        self.knows = cache(self._knows)

    def _knows(self, text: str) -> bool:
        """Whether a text shows that its row holds days. A 0 does not, though it is a day off."""
        return text not in ("", "0") and bool(self._named(text) or is_off(text) or timed(text))

    def _named(self, text: str) -> str | None:
        """The declared name that a text gives: E for "e", "Early", "Early shift" or "E (Early)"."""
        word = fold(text)
        if name := self.names.get(word) or self.names.get(_SHIFT_WORD.sub("", word)):
            return name
        both = _TWO_WORDS.fullmatch(values.word(text))
        names = set(map(self.names.get, both.groups() if both else ()))
        return names.pop() if len(names) == 1 else None

    def meaning(self, text: str, weekday: int) -> str | Period | None:
        """A declared name, "-", times that no shift has on this weekday, or None."""
        if name := self._named(text):
            return name
        if is_off(text):
            return OFF_NAME
        if not (found := timed(text)):
            return None
        name = self._named(found.name) if found.name else None
        if found.name and not name:
            return None if is_worked(found.name, found.shortest) else OFF_NAME
        matches = [(p, n) for p in found.readings for n in self._shifts[weekday].get(p, ())]
        if name:
            untimed = any(shift.name == name and not shift.times for shift in self.spec.shifts)
            if name in self.leave or untimed or any(each == name for _, each in matches):
                return name
        if len({period for period, _ in matches}) == 1:
            return matches[0][1]
        return None if len(matches) > 1 < len(found.readings) else found.likeliest

    def shifts_at(self, text: str, weekday: int) -> list[str]:
        """The shifts that have the times in a cell which gives nothing else."""
        found = None if fold(text) in self.names else timed(text)
        periods = found.readings if found and not found.name else ()
        return [name for period in periods for name in self._shifts[weekday].get(period, ())]


def looks_like_leave(text: str) -> bool:
    return bool(_LEAVE.fullmatch(heading(text)))
