"""Dates as spreadsheets write them."""

import re
from datetime import date, timedelta
from functools import lru_cache

from shiftlang.formats.tables.values import word

_MONTH_WORDS = (
    "jan january januar jän jänner",
    "feb february februar",
    "mar march mär märz mrz",
    "apr april",
    "may mai",
    "jun june juni",
    "jul july juli",
    "aug august",
    "sep sept september",
    "oct october okt oktober",
    "nov november",
    "dec december dez dezember",
)
MONTHS = {name: month for month, names in enumerate(_MONTH_WORDS, 1) for name in names.split()}
_NUMERIC = re.compile(r"(\d{1,4})([-./]) ?(\d\d?)\2 ?(\d{1,4})(?:[ t]0?0:00(?::00)?z?)?", re.ASCII)
_NAMED = re.compile(r"([0-9]{1,2})[-. ]+([a-zä]+)[-., ]+([0-9]{4}|[0-9]{2})")
_NAMED_FIRST = re.compile(r"([a-zä]+)[. ]+([0-9]{1,2})[, ]+([0-9]{4})")
# A date cell that lost its format shows its days from Excel's day 0.
_SERIAL = re.compile(r"[3-9][0-9]{4}")
DAY_ZERO = date(1899, 12, 30)
ISO_HINT = "write dates as 2027-01-31"


@lru_cache(maxsize=8192)
def date_of(text: str, month_first: bool, day_zero: date = DAY_ZERO) -> date | None:
    """`month_first` decides only dates such as 01/02/2027."""
    text = word(text)
    if _SERIAL.fullmatch(text):
        return day_zero + timedelta(int(text))
    if found := _NUMERIC.fullmatch(text):
        day, mark, month, year = found.groups()
        if len(day) == 4:
            year, day = day, year
        elif month_first and mark != ".":
            month, day = day, month
    elif found := _NAMED.fullmatch(text):
        day, month, year = found.groups()
    elif found := _NAMED_FIRST.fullmatch(text):
        month, day, year = found.groups()
    else:
        return None
    try:
        return date(int(year) + 2000 * (len(year) <= 2), int(MONTHS.get(month, month)), int(day))
    except ValueError:
        return None


def any_date(text: str) -> bool:
    return bool(date_of(text, False) or date_of(text, True))
