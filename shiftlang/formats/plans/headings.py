"""The words that head the rows and columns of a plan, in English and German."""

import re
from functools import lru_cache

from shiftlang.formats.tables import values


def _words(text: str) -> frozenset[str]:
    return frozenset(word.strip() for word in text.split(","))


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
