"""The words that head a plan's rows and columns, in English and German, and its column of names."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, SheetRow, cell_at


def _words(text: str) -> frozenset[str]:
    return frozenset(word.strip() for word in text.split(","))


_ROWS_SAMPLED = 2_000
NAME = _words(
    "name, names, full name, employee, employees, employee name, staff name, staff member, person,"
    "worker, colleague, team member, nurse, nurse name, doctor, agent, operator, who,"
    "mitarbeiter, mitarbeiterin, mitarbeiter in, mitarbeiter innen, mitarbeitende, ma,"
    "mitarbeitername, name vorname, pflegekraft"
)
FIRST_NAME = _words("first name, firstname, forename, given name, vorname")
LAST_NAME = _words("last name, lastname, surname, family name, nachname, familienname")
# These head the names in some sheets, and a grade or a unit beside the names in others.
PERHAPS_NAME = _words("staff, crew, team, personal, gruppe, mannschaft, schichtgruppe")
DATE = _words("date, datum, shift date, work date, duty date, start date")
LAST_DATE = _words("end date, last date, last day, to date, date to, enddatum, datum bis")
WEEKDAY = _words("day, weekday, tag, wochentag, wt")
SHIFT = _words(
    "shift, shift name, shift code, shift type, duty, assignment, code, schicht, schichtart,"
    "dienst, dienstart, kürzel"
)
TIMES = _words(
    "time, times, shift time, shift times, hours, zeit, arbeitszeit, dienstzeit, uhrzeit"
)
START = _words(
    "start, starts, start time, shift start, from, in, time in, clock in, begin, beginn, von,"
    "anfang, dienstbeginn"
)
END = _words(
    "end, ends, end time, shift end, to, until, out, time out, clock out, finish, finish time,"
    "ende, bis, dienstende"
)
ABSENCE = _words("absence, leave, leave type, status, abwesenheit, fehlzeit")

_NUMBER = re.compile(r"(.* )?(no|nr|id|number|nummer)|personalnummer|persnr|pnr|")
_KEY = re.compile(
    r"(shift )?(key|legend|codes?)|legende|zeichenerklärung|abkürzungen|erläuterung(en)?"
)
_REMARK = re.compile(
    r"notes?|comments?|remarks?|events?|(bank |public |school )?holidays?|months?|dates?|days?"
    r"|bemerkung(en)?|kommentare?|notiz(en)?|hinweise?|termine?|feiertage?|ferien|monat|datum|tag"
    r"|on call|(nurse |manager )?in charge|rufbereitschaft"
    r"|weekdays?|wochentag|signed|signature|(approved|prepared|checked)( by)?|unterschrift"
)
_WEEK = re.compile(r"(week|wk|cw|w|kw|woche|kalenderwoche)( no| nr| number)? ?\d{0,2}")
_COUNT = re.compile(
    r"(required|needed|demand|cover|staffing|on duty|headcount|count|min|minimum|target|shortfall"
    r"|soll|ist|bedarf|besetzung|mindestbesetzung|anzahl|differenz|hours|stunden)\b.*"
    r"|earlies|lates|nights|nächte"
)


@lru_cache(maxsize=4096)
def heading(text: str) -> str:
    """The form in which a cell is compared with these words: "Pers.-Nr." gives "pers nr"."""
    parted = re.sub("(?<=[a-z])(?=[A-Z])", " ", text)
    return " ".join(re.findall(r"[^\W_]+", values.word(parted)))


def is_number(text: str) -> bool:
    """Whether it heads people's numbers."""
    return bool(text and _NUMBER.fullmatch(heading(text)))


def is_key(text: str) -> bool:
    return bool(_KEY.fullmatch(heading(text.partition(":")[0])))


def is_remark(text: str) -> bool:
    return bool(_REMARK.fullmatch(heading(text.partition(":")[0])))


def is_week(text: str) -> bool:
    """Such as "Week", "KW 5" or "W05"."""
    return heading(text) != "w" and bool(_WEEK.fullmatch(heading(text)))


def is_count(text: str) -> bool:
    """Whether it heads totals, or the people needed."""
    return values.is_total(text) or bool(_COUNT.fullmatch(heading(text)))


class NameColumns(NamedTuple):
    """The place of the name, or of the first and the last name, and that of a person's number."""

    names: tuple[int, ...]
    numbers: int | None

    def name(self, row: SheetRow) -> Cell:
        if len(self.names) == 1:
            return cell_at(row, self.names[0])
        cells = [cell_at(row, at) for at in self.names]
        text = " ".join(dict.fromkeys(cell.text for cell in cells if cell.text))
        return (cells or row)[0]._replace(text=text)

    def number(self, row: SheetRow) -> str:
        return "" if self.numbers is None else cell_at(row, self.numbers).text


def name_columns(
    header: SheetRow, rows: Sequence[SheetRow], places: Iterable[int], *, headed: bool = False
) -> NameColumns | None:
    """By its heading, or unless it must be `headed`, the column of words that differ the most."""
    rows = rows[:_ROWS_SAMPLED]
    heads = {at: heading(cell_at(header, at).text) for at in places}
    texts = {at: {cell_at(row, at).text for row in rows} - {""} for at in heads}
    numbers = next((at for at in heads if is_number(cell_at(header, at).text)), None)
    first = [at for at in heads if heads[at] in FIRST_NAME]
    last = [at for at in heads if heads[at] in LAST_NAME | {"name"}]
    if first and last:
        return NameColumns((first[0], last[0]), numbers)
    named = NAME | FIRST_NAME | LAST_NAME
    most = max(map(len, texts.values()), default=0)

    def likeness(at: int) -> tuple[int, ...]:
        own = texts[at]
        words = sum(not values.is_figure(text) for text in own) * 2 > len(own)
        varied, plain = len(own) * 3 >= most * 2, not any(map(str.isdigit, "".join(own)))
        perhaps = heads[at] in PERHAPS_NAME
        return heads[at] in named, varied, at != numbers, words, len(own), perhaps, plain, -at

    fitting = [at for at in heads if texts[at] and (heads[at] in named or not headed)]
    return NameColumns((max(fitting, key=likeness),), numbers) if fitting else None
