"""The shifts and the leave that a sheet's cells and its key speak of."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.files import fold
from shiftlang.formats.plans import headings
from shiftlang.formats.plans.codes import (
    Period,
    is_off,
    is_worked,
    looks_like_leave,
    may_be_shift,
    timed,
)
from shiftlang.formats.plans.grids import Knows
from shiftlang.formats.plans.stamps import mentions, stamp_of
from shiftlang.formats.spec_lines import declaration, name_for
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Sheet, filled
from shiftlang.model.clock import HOUR
from shiftlang.model.shift import Times, is_afternoon, is_night

_LONGEST_CODE = 4
_SHIFT_WORD = re.compile(
    r"(early|late|night|morning|afternoon|evening|früh|spät|nacht) ?(shift|schicht|dienst)?"
)
_REMARK_AFTER_TIMES = re.compile(r"(?<=:[0-9]{2})(?: \(break|;).*")
_KEY_ENTRY = re.compile(r"([^\s=:,;]{1,12}) ?(?:=|:(?![0-9])| [-–] ) ?([^=]+?)(?=[,; ]+\S+ ?=|$)")


@dataclass(frozen=True)
class Code:
    """A shift or a kind of leave. Its times are `doubtful` if they may be 12 hours off."""

    name: str
    label: str | None
    period: Period | None
    is_leave: bool
    doubtful: bool = False

    @property
    def line(self) -> str:
        if self.is_leave:
            return declaration("leave", self.name, self.label)
        line = declaration("shift", self.name, self.label, self.period.text if self.period else "")
        return line + "  # The sheet leaves open whether these are morning times." * self.doubtful


def likely_codes(sheets: Sequence[Sheet]) -> Knows:
    """With no spec to go by, a code is a short word, times, or a text that one row repeats."""
    repeated: set[str] = set()
    everywhere = Counter(cell.text for sheet in sheets for cell in sheet.cells)
    for row in (row for sheet in sheets for row in sheet.rows):
        texts = Counter(cell.text for cell in row if cell.text)
        repeated.update(text for text, count in texts.items() if count > 1 and len(texts) > 1)

    @cache
    def knows(text: str) -> bool:
        if text in ("", "0") or text.startswith("="):
            return False
        if is_off(text) or timed(text) or _SHIFT_WORD.fullmatch(values.word(text)):
            return True
        if headings.heading(text) in headings.NAME | headings.START | headings.END:
            return False
        if values.is_figure(text) or stamp_of(text) or values.weekday(text) is not None:
            return False
        if mentions([text]).months or (headings.is_week(text) and text[-1].isdigit()):
            return False
        is_short = len(text) <= _LONGEST_CODE and (len(text) < 3 or everywhere[text] > 1)
        return is_short or text in repeated

    return knows


def codes_of(texts: Collection[str], sheets: Sequence[Sheet], *, leave: bool) -> list[Code]:
    """A code for each meaning among the texts, by its times. Without `leave`, all are shifts."""
    firsts: dict[tuple[str, Period | None], str] = {}
    for text in texts:
        if may_be_shift(text):
            word, period = _meaning(text)
            firsts.setdefault((fold(word), period), text)
    if len(firsts) > limits.SHIFTS:
        message = f"The sheet has {len(firsts)} different codes, and the limit is {limits.SHIFTS}."
        raise input_error(message, hint="write the usual shifts in a spec, and `check` the sheet")
    words = {word for word, _ in firsts}
    key = {code: text for code, text in reversed(list(_key(sheets, texts))) if code in words}
    dashes_are_off = not leave and any(map(values.is_dash, texts))
    codes: list[Code] = []
    # A text that can be a name gets it before any name is made up.
    for (word, period), text in sorted(firsts.items(), key=lambda each: _rank(*each[0])):
        times = period or _meaning(key.get(word, ""))[1]
        worked = is_worked(word, times) or (dashes_are_off and may_be_shift(word))
        if word and (not worked or is_off(key.get(word, "?"))):
            continue
        if period and any(c.period == period and not word for c in codes):
            continue
        if any(fold(code.name) == word or fold(code.label or "") == word for code in codes if word):
            # The same word with other times is another shift, which its times alone must name.
            if period is None or any(code.period == period for code in codes):
                continue
            word = ""
        as_written = word and _meaning(text)[0]
        codes.append(_code(as_written, period, key.get(word), text, codes, leave))
    return sorted(codes, key=lambda code: (code.is_leave, code.period or Period(24 * HOUR, 0)))


def _rank(word: str, period: Period | None) -> tuple[bool, bool, bool]:
    return not word, fold(name_for(word, ())) != word, period is None


def _meaning(text: str) -> tuple[str, Period | None]:
    """The word and the times in a cell. Of times such as 9-5, the shortest that begin by day."""
    if not (found := timed(text)):
        return text, None
    return found.name, found.shortest


def _code(
    word: str,
    period: Period | None,
    explained: str | None,
    spelling: str,
    earlier: Sequence[Code],
    leave: bool,
) -> Code:
    taken = {fold(text) for code in earlier for text in (code.name, code.label or "")}
    label, key_period = _meaning(explained) if explained else ("", None)
    found = timed(spelling) or (timed(explained) if explained else None)
    doubtful = bool(found and len(found.readings) > 1)
    if not word:
        assert period
        times = Times(*period)
        stem = "N" if is_night(times) else "L" if is_afternoon(times) else "E"
        stem = (
            "D" if stem == "E" and (period.start >= 8 * HOUR or period.length > 10 * HOUR) else stem
        )
        own = spelling if doubtful else None
        return Code(name_for(stem, taken, stem), own, period, False, doubtful)
    name = name_for(word, taken)
    is_leave = leave and looks_like_leave(label or word)
    label = word if name != word else label * (fold(label) not in taken)
    period = None if is_leave else period or key_period
    return Code(name, label or None, period, is_leave, doubtful)


def _key(sheets: Sequence[Sheet], in_plan: Collection[str]) -> Iterator[tuple[str, str]]:
    """What a key says of each code, from "E = Early 6-14" or from E, Early and 6-14 in a row."""
    codes = {fold(text) for text in in_plan}
    for row in (row for sheet in sheets for row in sheet.rows):
        cells = filled(row)
        for at, cell in enumerate(cells):
            if fold(cell.text) not in codes:
                for code, text in _KEY_ENTRY.findall(cell.text[: limits.TEXT_LENGTH]):
                    yield fold(code), _REMARK_AFTER_TIMES.sub("", text.strip(" ,;"))
            elif at + 1 < len(cells) and fold(cells[at + 1].text) not in codes:
                after = [each.text for each in cells[at + 1 : at + 4]]
                # In a person's row, a shift is followed by a total or a remark.
                alone = at == 0 or headings.is_key(cells[at - 1].text)
                if text := _explanation(after, alone or not row[row.index(cell) - 1].text):
                    yield fold(cell.text), text


def _explanation(texts: Sequence[str], words_count: bool) -> str | None:
    has_label = words_count and not (timed(texts[0]) or values.is_figure(texts[0]))
    label, rest = (texts[0], texts[1:]) if has_label else ("", texts)
    if len(rest) > 1 and all(":" in text and values.clock(text) is not None for text in rest[:2]):
        rest = [f"{rest[0]}-{rest[1]}"]
    times = rest[0] if rest and words_count and timed(rest[0]) else ""
    return (
        f"{label} {times}".strip() if times or looks_like_leave(label) or label.isalpha() else None
    )
