"""The two MiniZinc Challenge forms of the rotating workforce problem."""

import re
from collections.abc import Iterator
from itertools import islice

from shiftlang import limits
from shiftlang.diagnostics import Source, Span, input_error
from shiftlang.files import fold
from shiftlang.formats.instances.instance import (
    Instance,
    InstanceShift,
    integer,
    length_range,
    shift_name,
    shift_times,
)
from shiftlang.formats.spec_lines import demand_table, title_line
from shiftlang.language.syntax.phrases import quoted
from shiftlang.model.clock import WEEKDAYS
from shiftlang.model.words import counted

_COMMENT = re.compile(r"%.*|/\*(?s:.*?)(?:\*/|\Z)")
_TOKEN = re.compile(r'"[^"]*"|[=;]|[^\s=;,\[\]|:"]+(?:\s*:)?|["\:]')
_WEEKLY_SHIFTS = {"D": "Day", "E": "Evening", "N": "Night"}
_LABELS = (*_WEEKLY_SHIFTS.values(), *WEEKDAYS)
# The model that goes with these files holds the rules, and the files only the demand.
_WEEKLY_RULES = (
    "count - - at least 1 per week",
    "block work at most 5",
    "weekends off at least 1 in any 3 weeks",
    "block N at most 3",
    "forbid N (D | E)",
    "forbid (D | E) N",
)


def is_dzn(source: Source) -> bool:
    return re.match(r"\s*[A-Za-z_]\w*\s*=", _COMMENT.sub("", source.text)) is not None


class _Data:
    """Each assignment as a flat list of values. The labels of a table's rows stand apart."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.names: dict[str, Span] = {}
        self.labels: dict[str, list[Span]] = {}
        self._values: dict[str, list[Span]] = {}
        tokens = list(islice(self._tokens(), limits.TOKENS + 1))
        if len(tokens) > limits.TOKENS:
            message = f"The file has more than the limit of {limits.TOKENS:,} values."
            raise input_error(message, tokens[-1])
        assignment: list[Span] = []
        for token in tokens:
            if token.text == ";":
                self._assign(assignment)
                assignment = []
            else:
                assignment.append(token)
        self._assign(assignment)

    def _tokens(self) -> Iterator[Span]:
        blanked = _COMMENT.sub(lambda found: re.sub(".", " ", found[0]), self.source.text)
        for number, line in enumerate(blanked.split("\n"), 1):
            for found in _TOKEN.finditer(line):
                yield Span(self.source, number, found.start() + 1, found.end() + 1)

    def _assign(self, tokens: list[Span]) -> None:
        if not tokens:
            return
        signs = [index for index, token in enumerate(tokens) if token.text == "="]
        if signs != [1]:
            place = tokens[signs[1] - 1] if signs[1:] else tokens[0]
            raise input_error("Expected `name = value;`.", place, "a `;` may be missing before it")
        name = fold(tokens[0].text)
        if self.names.setdefault(name, tokens[0]) is not tokens[0]:
            raise input_error(f"{quoted(name)} is given twice.", tokens[0])
        self.labels[name] = [token for token in tokens[2:] if token.text.endswith(":")]
        self._values[name] = [token for token in tokens[2:] if not token.text.endswith(":")]

    def values(self, name: str, count: int) -> list[Span]:
        if name not in self._values:
            hint = "only the rotating workforce files of the MiniZinc Challenge can be imported"
            raise input_error(f"{self.source.name} does not give `{name}`.", hint=hint)
        found = self._values[name]
        if len(found) != count:
            message = f"`{name}` has {counted(len(found), 'value')}, but needs {count}."
            raise input_error(message, self.names[name])
        return found

    def value(self, name: str) -> Span:
        return self.values(name, 1)[0]

    def number(self, name: str, least: int, most: int) -> int:
        return integer(self.value(name), f"`{name}`", least, most)


def import_dzn(source: Source) -> list[str]:
    data = _Data(source)
    return _weekly(data) if "employees" in data.names else _instance(data).lines()


def _weekly(data: _Data) -> list[str]:
    crews = data.number("employees", 1, limits.CREWS)
    cells = [integer(word, "Demand") for word in data.values("requirements", 21)]
    for label, wanted in zip(data.labels["requirements"], _LABELS, strict=False):
        if not fold(label.text).startswith(fold(wanted)):
            hint = "the table has columns Day, Evening and Night, and rows from Mon to Sun"
            raise input_error(f"Expected `{wanted}:`, but found {quoted(label.text)}.", label, hint)
    return [
        title_line(data.source.name),
        f"crews {crews}",
        "",
        *(f'shift {name} "{label}"' for name, label in _WEEKLY_SHIFTS.items()),
        "",
        *demand_table({name: cells[index::3] for index, name in enumerate(_WEEKLY_SHIFTS)}),
        "",
        *_WEEKLY_RULES,
    ]


def _instance(data: _Data) -> Instance:
    days = data.number("week_length", 1, limits.STAGGER_DAYS)
    crews = data.number("nb_workers", 1, limits.CREWS)
    count = data.number("nb_shifts", 1, limits.SHIFTS)
    demand = [integer(word, "Demand") for word in data.values("temp_req", count * days)]
    fields = ("name", "start", "length", "block_min", "block_max")
    rows = zip(*(data.values(f"shift_{field}", count) for field in fields), strict=True)
    shifts: list[InstanceShift] = []
    for index, (name, start, length, shortest, longest) in enumerate(rows):
        times, block = shift_times(start, length), length_range(shortest, longest)
        own = demand[index * days : (index + 1) * days]
        shifts.append(InstanceShift(shift_name(name, (s.name for s in shifts)), own, times, block))
    work = length_range(data.value("min_work"), data.value("max_work"))
    off = length_range(data.value("min_daysoff"), data.value("max_daysoff"))
    forbidden = list(_forbidden(data, shifts))
    return Instance(data.value("week_length"), crews, shifts, work, off, forbidden)


def _forbidden(data: _Data, shifts: list[InstanceShift]) -> Iterator[list[str]]:
    count = data.number("nb_forbidden", 0, limits.IMPORTED_SEQUENCES)
    columns = (data.values(f"forbidden_{field}", count) for field in ("before", "after", "daysoff"))
    for *ends, gap in zip(*columns, strict=True):
        before, after = (shifts[integer(end, "A shift", 1, len(shifts)) - 1].name for end in ends)
        if fold(gap.text) not in ("true", "false"):
            raise input_error(f"Expected `true` or `false`, but found {quoted(gap.text)}.", gap)
        yield [before, "-", after] if fold(gap.text) == "true" else [before, after]
