"""The line of a spec that declares a code which a sheet uses."""

import re
from collections.abc import Container
from itertools import count

from shiftlang.diagnostics import Source
from shiftlang.files import fold
from shiftlang.formats.plans.codes import Period
from shiftlang.formats.plans.headings import heading
from shiftlang.language.resolve.builtin import BUILTIN_GROUPS
from shiftlang.language.syntax.grammar import lex
from shiftlang.language.syntax.layout import string_literal
from shiftlang.language.syntax.mistakes import parses

_LEAVE = re.compile(
    r"a ?l|s ?l|m ?l|ph|bh|hols?|vac|pto|toil|u|ul|url|k|kr|ez|fza|za|su"
    r"|.*\b(leave|holidays?|vacation|sick|sickness|ill|absent|maternity|paternity|time off)\b.*"
    r"|.*(urlaub|krank|elternzeit|mutterschutz|zeitausgleich|feiertag|abwesend).*"
)
_LONGEST_NAME = 12


def looks_like_leave(text: str) -> bool:
    return bool(_LEAVE.fullmatch(heading(text)))


def name_for(text: str, taken: Container[str], stem: str = "S") -> str:
    """The text itself where it can be a name. "A/L" gives AL, and "Long day" gives LD."""
    words = re.findall(r"[^\W_]+", text)
    short = "".join(word if word.isdigit() else word[0].upper() for word in words)
    numbered = (f"{stem}{number}" for number in count(1))
    fitting = (n for n in (text, short) if len(n) <= _LONGEST_NAME and _is_name(n))
    return next(n for names in (fitting, numbered) for n in names if fold(n) not in taken)


def _is_name(name: str) -> bool:
    if not name.isalnum() or not name[0].isalpha() or fold(name) in BUILTIN_GROUPS:
        return False
    # A weekday would pass in a declaration, but not in a table of demand.
    tokens = list(lex(Source("", f"shift {name}"), 1))
    return parses(tokens, "start") and tokens[-1].text == name and tokens[-1].kind != "WEEKDAYS"


def declaration(word: str, name: str, label: str | None, period: Period | None = None) -> str:
    quoted = string_literal(label) if label and label != name else ""
    return " ".join(filter(None, (word, name, quoted, period.text if period else "")))


def shift_line(text: str, period: Period, taken: Container[str]) -> str:
    return declaration("shift", name_for(text, taken), text, period)


def leave_line(text: str, taken: Container[str]) -> str:
    return declaration("leave", name_for(text, taken, "L"), text)
