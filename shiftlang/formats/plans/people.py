"""Tell the people of a grid from its totals, headings, remarks and key."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import takewhile
from typing import NamedTuple

from shiftlang.files import fold
from shiftlang.formats.plans import headings
from shiftlang.formats.plans.codes import is_off
from shiftlang.formats.plans.grids import Grid, Knows
from shiftlang.formats.plans.headings import NameColumns, name_columns
from shiftlang.formats.plans.stamps import mentions, stamp_of, weekdays_of
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, SheetRow, cell_at, filled

_KEY_ENTRY = re.compile(r"(\S{1,12}?) ?(?:=|:(?![0-9])) ?\S.*")
_SUM = re.compile(r"=\W*(count|sum)", re.IGNORECASE)
_MOST_KEY_CELLS = 4


class Line(NamedTuple):
    """A person's cells in one table. `labels` are the words around them that may name a staff.

    In a list, `days` says which of the table's dates each cell has. A grid has a cell for each.
    """

    name: Cell
    number: str
    labels: tuple[str, ...]
    cells: Sequence[Cell]
    days: Sequence[int] = ()


class _Kind(Enum):
    PERSON = auto()
    # A name and no days: a section's heading, a title, or somebody with no shifts.
    IDLE = auto()
    FIGURES = auto()
    REMARK = auto()
    OTHER = auto()
    BLANK = auto()


class _Row(NamedTuple):
    kind: _Kind
    name: Cell
    cells: SheetRow
    days: list[Cell]


@dataclass
class Doubts:
    """The rows that were passed over, though they could be people's."""

    headings: list[str] = field(default_factory=list)
    figures: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


class GridRows:
    """A grid's rows, each with its kind. With no shifts, its names stand where `earlier` says."""

    def __init__(self, grid: Grid, knows: Knows, earlier: NameColumns | None) -> None:
        self.grid, self.knows = grid, knows
        days = [[cell_at(row, at) for at in grid.days] for row in grid.rows]
        worked = [row for row, own in zip(grid.rows, days, strict=True) if self._known(own)]
        first = min(grid.days)
        others = [at for at in range(first, len(grid.header)) if at not in grid.days]
        found = name_columns(grid.header, worked, range(first))
        self.columns = found or name_columns(grid.header, worked, others, headed=True)
        if not worked:
            self.columns = earlier or name_columns(grid.header, grid.rows, range(first))
        self.rows = list(self._sorted(days))

    @property
    def names(self) -> set[str]:
        return {fold(row.name.text) for row in self.rows if row.kind is _Kind.PERSON}

    @property
    def months(self) -> list[str]:
        """The cells of a row that gives each day's month, or year, under the header."""
        rows = takewhile(lambda row: row.kind is not _Kind.PERSON, self.rows)
        texts = ({cell.text for cell in filled(row.days)} for row in rows)
        return [text for own in texts if all(map(_is_month, own)) for text in sorted(own)]

    def lines(self, everybody: Container[str], titles: Sequence[str], doubts: Doubts) -> list[Line]:
        """`everybody` holds the names of those with shifts anywhere in the file."""
        people = [row for row in self.rows if row.kind is _Kind.PERSON]
        blanks_are_days = any(not cell.text for row in people for cell in row.days)
        series = {_series(row.name.text) for row in people}
        sides = [at for at in range(len(self.grid.header)) if at not in self.grid.days]
        sides = [at for at in sides if not self.columns or at not in self.columns.names]
        usual = [at for at in sides if people and all(cell_at(r.cells, at).text for r in people)]
        lines, section, listed = [], tuple(titles), self.names
        for at, row in enumerate(self.rows):
            name = row.name.text
            beside = {cell_at(row.cells, n).text for n in usual} - {"", name}
            is_person = fold(name) in everybody or (
                row.kind is _Kind.IDLE and name and (_series(name) in series - {None} or beside)
            )
            # A name merged over two rows also stands beside the person's hours.
            is_person = is_person and row.kind is not _Kind.OTHER and fold(name) not in listed
            if row.kind is _Kind.PERSON or is_person:
                assert self.columns
                self._check_strays(row)
                labels = [cell_at(row.cells, n).text for n in sides if n < min(self.grid.days)]
                labels += [cell_at(row.cells, n).text for n in sides if n > max(self.grid.days)]
                number = self.columns.number(row.cells)
                lines.append(Line(row.name, number, (*labels, *section), row.days))
            elif fold(name) in listed:
                continue
            elif row.kind is _Kind.IDLE:
                section = (filled(row.cells)[0].text,)
                near = {each.kind for each in self.rows[max(at - 1, 0) : at + 2]}
                if (
                    name
                    and blanks_are_days
                    and _Kind.PERSON in near
                    and not mentions([name]).months
                ):
                    doubts.headings.append(name)
            elif row.kind is _Kind.FIGURES and name and not self._is_count(name):
                doubts.figures.append(name)
            elif row.kind is _Kind.REMARK:
                doubts.remarks.append(name)
        return lines

    def refuse_rows_above(self) -> None:
        """A person's shifts above the first dates of a sheet would be lost in silence."""
        names = self.names
        for row in self.grid.above if self.columns else ():
            assert self.columns
            days, name = [cell_at(row, at) for at in self.grid.days], self.columns.name(row).text
            if fold(name) in names and self._known(days):
                cell, hint = filled(days)[0], "head every block with dates such as 2027-01-31"
                raise self.grid.sheet.error(cell, f"{cell.quoted} of {name} has no date", hint)

    def _known(self, days: Sequence[Cell]) -> bool:
        texts = [cell.text for cell in days]
        marks = (text for text in set(texts) if text and not values.is_dash(text))
        return any(map(self.knows, marks)) and not weekdays_of(texts)

    def _is_count(self, name: str) -> bool:
        words = [name, *name.split()]
        return headings.is_count(name) or headings.is_week(name) or any(map(self.knows, words[:2]))

    def _sorted(self, days: Sequence[list[Cell]]) -> Iterator[_Row]:
        in_key = parted = seen = False
        for cells, own in zip(self.grid.rows, days, strict=True):
            name = self.columns.name(cells) if self.columns else cells[0]._replace(text="")
            texts = [cell.text for cell in filled(cells)]
            starts_key = bool(texts) and headings.is_key(texts[0])
            in_key = in_key or starts_key
            if not texts:
                kind, parted = _Kind.BLANK, seen
            elif name.text and self._is_full_of_shifts(name.text, own):
                kind = _Kind.PERSON
            elif starts_key or self._is_key_entry(texts, own, in_key=in_key, parted=parted):
                kind = _Kind.OTHER
            else:
                kind = self._kind(name, texts, own, parted=parted)
            if kind is _Kind.PERSON:
                in_key, parted, seen = False, False, True
            yield _Row(kind, name, cells, own)

    def _is_full_of_shifts(self, name: str, days: Sequence[Cell]) -> bool:
        """Whether so many days hold shifts that it is a person's row, even one named Key or E."""
        texts = [cell.text for cell in days]
        counts = Counter(texts)
        shifts = [
            count
            for text, count in counts.items()
            if self.knows(text) and not (is_off(text) or values.is_figure(text) or text == name)
        ]
        enough = sum(shifts) * 3 > len(days) and max(shifts) > 1
        return enough and not weekdays_of(texts) and not headings.is_count(name)

    def _is_key_entry(
        self, texts: list[str], days: Sequence[Cell], *, in_key: bool, parted: bool
    ) -> bool:
        """Such as "E | Early | 06:00-14:00" or "E = Early". A crew may be called E too."""
        marks = [cell.text for cell in days if cell.text]
        if in_key:
            merged = len(set(marks)) == 1 and not self.knows(marks[0])
            return merged or len(marks) <= _MOST_KEY_CELLS or len(set(marks)) == len(marks)
        if (entry := _KEY_ENTRY.fullmatch(texts[0])) and self.knows(entry[1]):
            return True
        if len(set(texts)) < len(texts) or len(texts) < 2 or not self.knows(texts[0]):
            return False
        explains = len(texts[1]) > len(texts[0]) + 1 and not values.is_figure(texts[1])
        return len(marks) < len(days) and (explains or (parted and len(marks) <= 2))

    def _kind(self, name: Cell, texts: list[str], days: list[Cell], *, parted: bool) -> _Kind:
        label, sheet = name.text or texts[0], self.grid.sheet
        marks = {cell.text for cell in days if cell.text and not values.is_dash(cell.text)}
        is_heading = label.startswith("#") or headings.heading(label) in headings.NAME
        if (is_heading and not self._known(days)) or headings.is_remark(label):
            return _Kind.OTHER
        if weekdays_of([cell.text for cell in days]) or (
            marks and all(map(headings.is_week, marks))
        ):
            return _Kind.OTHER
        figures = all(map(values.is_figure, marks))
        if headings.is_count(label) and filled(days) and (figures or not self._known(days)):
            return _Kind.FIGURES
        # A heading merged across the sheet is in every cell.
        if not any(cell.text for cell in days) or (len(set(texts)) == 1 and label == name.text):
            return _Kind.IDLE
        if not self._known(days) and marks:
            formulas = any(mark[0] == "=" and not _SUM.match(mark) for mark in marks)
            if formulas and not self._is_count(label):
                return _Kind.PERSON if name.text else _Kind.OTHER
            if figures:
                return _Kind.FIGURES
            dated = (stamp_of(m, sheet.day_zero) or any(mentions([m])) for m in marks)
            if not name.text:
                return _Kind.IDLE if len(set(texts)) == 1 else _Kind.OTHER
            if all(dated) or label.endswith(":") or headings.is_week(label):
                return _Kind.OTHER
            if parted and len(filled(days)) <= _MOST_KEY_CELLS < max(map(len, marks)):
                return _Kind.REMARK
        if not name.text:
            if not marks:
                return _Kind.OTHER
            cell = next(cell for cell in days if cell.text in marks)
            hint = "give each person a name, and just one row or column"
            raise sheet.error(cell, f"{cell.quoted} stands beside no name", hint)
        return _Kind.PERSON

    def _check_strays(self, row: _Row) -> None:
        """A shift among the days, under a heading that is no date, would be lost in silence."""
        grid, cells = self.grid, row.cells
        assert self.columns
        for at in range(max(min(grid.days) - 1, 0), min(max(grid.days) + 2, len(cells))):
            if at in grid.days or at in self.columns.names or not self.knows(cells[at].text):
                continue
            head, text = cell_at(grid.header, at), cells[at].text
            merged = at - 1 in grid.days and text == cells[at - 1].text
            merged = merged and head.text == grid.header[at - 1].text
            inside = min(grid.days) < at < max(grid.days)
            like_a_date = any(map(str.isdigit, head.text)) or values.weekday(head.text) is not None
            named = headings.is_week(head.text) or headings.is_count(head.text)
            if not text or values.is_dash(text) or merged or named or headings.is_remark(head.text):
                continue
            if head.text and (like_a_date or inside):
                message = f"{head.quoted} is not a date, or not the next one, but {row.name.text}"
                raise grid.sheet.error(
                    head, f"{message} has {text!r} there", "write it as 2027-01-31"
                )
            if not head.text and (inside or at > max(grid.days)):
                hint = "give it a date; a plan holds one shift for each person and day"
                raise grid.sheet.error(cells[at], f"{cells[at].quoted} belongs to no date", hint)


def _is_month(text: str) -> bool:
    return len(text.split()) <= 2 and bool(mentions([text]).months or mentions([text]).years)


def _series(name: str) -> str | None:
    """What "Nurse 1" and "Nurse 12" share, or None for a name with no number."""
    stem = name.rstrip("0123456789")
    return None if stem == name else fold(stem)
