"""Turn the cells of a saved rota, in whatever format, into a rota of the spec's shape."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic
from shiftlang.files import fold
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, raise_any
from shiftlang.model.clock import DAY
from shiftlang.model.spec import OFF_NAME, Rota, Spec
from shiftlang.model.staff import Crews
from shiftlang.model.words import counted, first_names

_OFF_WORDS = ("free", "frei", "day off")


@dataclass
class RotaReader:
    """Reads cells by the names of a spec. `notes` collects what it left out or had to decide."""

    spec: Spec
    any_size: bool
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        shifts = self.spec.shifts
        labels = Counter(fold(shift.label) for shift in shifts if shift.label)
        times = [(s.times.start, s.times.end % DAY, s.name) for s in shifts if s.times]
        shared = Counter((start, end) for start, end, _ in times)
        self._by_times = {
            (start, end): name for start, end, name in times if shared[start, end] == 1
        }
        # Later entries win, so a shift named Frei is that shift and not a day off.
        self._names = (
            dict.fromkeys(_OFF_WORDS, OFF_NAME)
            | {fold(s.label): s.name for s in shifts if s.label and labels[fold(s.label)] == 1}
            | {fold(shift.name): shift.name for shift in shifts}
            | dict.fromkeys(("", "off", OFF_NAME), OFF_NAME)
        )

    @property
    def crews(self) -> Crews:
        assert self.spec.crews is not None
        return self.spec.crews

    def shift(self, text: str) -> str | None:
        """The name of the shift that a cell means: "night" gives "N", "off" gives "-"."""
        if name := self._names.get(fold(text)):
            return name
        if values.is_dash(text):
            return OFF_NAME
        times = values.period(text) if ":" in text else None
        return times and self._by_times.get((times[0] % DAY, times[1] % DAY))

    def names_a_day(self, cell: Cell) -> bool:
        return bool(cell.text and self.shift(cell.text))

    def unknown_shifts(self, sheet: Sheet, cells: Iterable[Cell]) -> Iterator[Diagnostic]:
        for cell in cells:
            if self.shift(cell.text) is None:
                yield sheet.problem(cell, f"{cell.quoted} is not a shift", self._hint(cell.text))

    def _hint(self, text: str) -> str:
        if text.startswith("="):
            return "the formula was saved without its result; open the file and save it again"
        if close := get_close_matches(values.word(text), self._names, 1, 0.75):
            return f"did you mean {self._names[close[0]]}?"
        names = [shift.name for shift in self.spec.shifts]
        hint = f"the shifts are {first_names(names)}, and - is a day off"
        return hint if text.isascii() else f"{hint}; if the letters look wrong, give --encoding"

    def rota(self, sheet: Sheet, rows: Sequence[SheetRow]) -> Rota:
        """`rows` hold the days alone, and there is at least one."""
        raise_any(self._problems(sheet, rows))
        return Rota(tuple(tuple(self.shift(c.text) or OFF_NAME for c in row) for row in rows))

    def _problems(self, sheet: Sheet, rows: Sequence[SheetRow]) -> Iterator[Diagnostic]:
        stagger = self.spec.stagger
        for row in rows:
            if len(row) != stagger:
                message = f"this row has {counted(len(row), 'day')}, and the spec's have {stagger}"
                hint = "write one cell for each day, and - for a day off"
                yield sheet.problem(row[min(stagger, len(row) - 1)], message, hint)
            else:
                yield from self.unknown_shifts(sheet, row)
        yield from self.count_problems(sheet, [row[0] for row in rows])

    def count_problems(self, sheet: Sheet, firsts: Sequence[Cell]) -> Iterator[Diagnostic]:
        """`firsts` holds a cell of each crew."""
        crews, found = self.crews, f"the rota has {counted(len(firsts), 'row')}"
        if len(firsts) > limits.CREWS:
            yield sheet.problem(firsts[limits.CREWS], f"{found}, and the limit is {limits.CREWS:,}")
        elif not (self.any_size or crews.auto or crews.fewest <= len(firsts) <= crews.most):
            wanted = ("" if crews.fixed else f"{crews.fewest} to ") + counted(crews.most, "crew")
            hint = "give each crew one row, with - on every day where it is wholly free"
            cell = firsts[min(crews.most, len(firsts) - 1)]
            yield sheet.problem(cell, f"{found}, but the spec has {wanted}", hint)
