"""Turn the cells of a saved rota, in whatever format, into a rota of the spec's shape."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, input_error
from shiftlang.files import fold
from shiftlang.formats.names import by_spelling
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, raise_any, with_encoding_hint
from shiftlang.model.clock import DAY
from shiftlang.model.rotation import Offsets
from shiftlang.model.spec import OFF_NAME, Row, Spec
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted, first_names


@dataclass
class RotaReader:
    """Reads cells by the names of a spec. `notes` collects what it left out or had to decide.

    It reads the rows of one `staff`, and `for_each_staff` gives the readers of the others.
    """

    file: str
    spec: Spec
    any_size: bool
    staff: Staff
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        shifts = self.spec.shifts
        timed = [(shift.times, shift) for shift in shifts]
        timed += [(variant.times, shifts[variant.shift - 1]) for variant in self.spec.variants]
        times = {(t.start, t.end % DAY, shift.name) for t, shift in timed if t}
        shared = Counter((start, end) for start, end, _ in times)
        self._by_times = {
            (start, end): name for start, end, name in times if shared[start, end] == 1
        }
        # Later entries win, so a shift named Frei is that shift and not a day off.
        self._names = (
            dict.fromkeys(values.OFF_WORDS, OFF_NAME)
            | by_spelling(shifts)
            | dict.fromkeys(("", "off", OFF_NAME), OFF_NAME)
        )

    def for_each_staff(self) -> list["RotaReader"]:
        """They all add to this reader's notes."""
        return [replace(self, staff=staff) for staff in self.spec.staffs]

    @property
    def cycle_days(self) -> int | None:
        """The length of a cycle with offsets, whose rows are weeks and not crews."""
        return self.staff.layout.days if isinstance(self.staff.layout, Offsets) else None

    @property
    def whose_rows(self) -> str:
        return f"the rows of {self.staff.name}" if self.staff.name else "the spec's rows"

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
        return with_encoding_hint(hint, text)

    def rows(self, sheet: Sheet, rows: Sequence[SheetRow]) -> tuple[Row, ...]:
        """The staff's rows of the rota, from rows that hold days alone."""
        if not rows:
            return self.no_rows()
        # Among other marks for a day off, an X may be a shift that is not declared.
        if all(self.shift(cell.text) != OFF_NAME for row in rows for cell in row):
            self._names.setdefault("x", OFF_NAME)
        if self.cycle_days:
            rows = self._in_weeks(sheet, rows, self.cycle_days)
            raise_any(self.unknown_shifts(sheet, (cell for row in rows for cell in row)))
        else:
            raise_any(self._problems(sheet, rows))
        return tuple(tuple(self.shift(cell.text) or OFF_NAME for cell in row) for row in rows)

    def no_rows(self) -> tuple[()]:
        """The rows of a staff that the file leaves out: none if it may be empty, else an error."""
        crews = self.staff.crews
        if self.cycle_days or not (self.any_size or crews.auto or not crews.fewest):
            message = f"{self.file} has no rows for the staff {self.staff.name}."
            raise input_error(message, self.staff.span, "a rota holds every staff's crews")
        return ()

    def _in_weeks(self, sheet: Sheet, rows: Sequence[SheetRow], days: int) -> list[SheetRow]:
        """A cycle in rows of a week, from lines of any one length. The last may be short."""
        hint = "write the cycle once, in rows of a week or on one line, with - for a day off"
        width = Counter(map(len, rows)).most_common(1)[0][0]
        for row in rows[:-1]:
            if len(row) != width:
                message = f"this row has {counted(len(row), 'day')}, and others have {width}"
                raise sheet.error(row[min(width, len(row) - 1)], message, hint)
        cells = [cell for row in rows for cell in row]
        while len(cells) > days and not cells[-1].text:
            cells.pop()
        if len(cells) != days:
            cycle = f"the cycle of {self.staff.name}" if self.staff.name else "the spec's cycle"
            message = f"the rows have {counted(len(cells), 'day')}, but {cycle} has {days}"
            raise sheet.error(cells[min(days, len(cells) - 1)], message, hint)
        return [cells[at : at + 7] for at in range(0, days, 7)]

    def _problems(self, sheet: Sheet, rows: Sequence[SheetRow]) -> Iterator[Diagnostic]:
        days, others = self.staff.row_days, self.whose_rows
        if self.staff.stagger_is_open:
            days, others = Counter(map(len, rows)).most_common(1)[0][0], "others"
            if days > limits.STAGGER_DAYS:
                days, others = limits.STAGGER_DAYS, "the longest may"
        for row in rows:
            if len(row) != days:
                message = f"this row has {counted(len(row), 'day')}, and {others} have {days}"
                hint = "write one cell for each day, and - for a day off"
                yield sheet.problem(row[min(days, len(row) - 1)], message, hint)
            else:
                yield from self.unknown_shifts(sheet, row)
        yield from self.count_problems(sheet, [row[0] for row in rows])

    def count_problems(self, sheet: Sheet, firsts: Sequence[Cell]) -> Iterator[Diagnostic]:
        """`firsts` holds a cell of each crew."""
        crews, name = self.staff.crews, self.staff.name
        found = f"the rota has {counted(len(firsts), 'row')}{f' for {name}' if name else ''}"
        any_number = crews.auto or (self.any_size and not self.cycle_days)
        if len(firsts) > limits.CREWS:
            yield sheet.problem(firsts[limits.CREWS], f"{found}, and the limit is {limits.CREWS:,}")
        elif not (any_number or crews.fewest <= len(firsts) <= crews.most):
            wanted = ("" if crews.fixed else f"{crews.fewest} to ") + counted(crews.most, "crew")
            hint = "give each crew one row, with - on every day where it is wholly free"
            cell = firsts[min(crews.most, len(firsts) - 1)]
            yield sheet.problem(cell, f"{found}, but the spec has {wanted}", hint)
