"""Lines of a spec, as `import` writes them and hints propose them."""

import re
from collections.abc import Container, Mapping, Sequence
from itertools import count, groupby
from pathlib import Path

from shiftlang.diagnostics import Source
from shiftlang.files import fold
from shiftlang.language.resolve.builtin import BUILTIN_GROUPS
from shiftlang.language.syntax.grammar import lex
from shiftlang.language.syntax.layout import string_literal
from shiftlang.language.syntax.mistakes import parses
from shiftlang.model.clock import weekdays_text

_LONGEST_NAME = 12


def name_for(text: str, taken: Container[str], stem: str = "S") -> str:
    """The text itself where it can be a name. "A/L" gives AL, and "Long day" gives LD."""
    words = re.findall(r"[^\W_]+", text)
    short = "".join(word if word.isdigit() else word[0].upper() for word in words)
    numbered = (f"{stem}{number}" for number in count(1))
    plain = (n for n in (text, short) if len(n) <= _LONGEST_NAME and n.isalnum() and n[0].isalpha())
    fitting = (n for n in plain if fold(n) not in BUILTIN_GROUPS and is_shift_name(n))
    return next(n for names in (fitting, numbered) for n in names if fold(n) not in taken)


def is_shift_name(name: str) -> bool:
    tokens = list(lex(Source("", f"shift {name}"), 1))
    return parses(tokens, "start") and tokens[-1].text == name


def declaration(word: str, name: str, label: str | None, period: str = "") -> str:
    quoted = string_literal(label) if label and label != name else ""
    return " ".join(filter(None, (word, name, quoted, period)))


def shift_line(text: str, period: str, taken: Container[str]) -> str:
    return declaration("shift", name_for(text, taken), text, period)


def leave_line(text: str, taken: Container[str]) -> str:
    return declaration("leave", name_for(text, taken, "L"), text)


def title_line(file: str) -> str:
    return f"title {string_literal(''.join(filter(str.isprintable, Path(file).stem)))}"


def demand_table(demand: Mapping[str, Sequence[object]]) -> list[str]:
    """Weekdays in a row that need the same share a column, but the weekend stays apart."""
    days = list(zip(*demand.values(), strict=True))
    columns = [list(run) for _, run in groupby(range(7), lambda day: (days[day], max(day, 4)))]
    header = "  ".join(weekdays_text(set(run)).replace(", ", "..") for run in columns)
    rows = (
        " ".join([name, *(str(row[run[0]]) for run in columns)]) for name, row in demand.items()
    )
    return ["demand {", header, *rows, "}"]
