"""A sheet: rows of text cells from any kind of file, each with its place there."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import NamedTuple

from shiftlang.diagnostics import Diagnostic, InputError, Span
from shiftlang.formats.tables.dates import DAY_ZERO

_MOST_PROBLEMS = 20
_LONGEST_QUOTE = 40
# Marks that copying from the web or from right-to-left text leaves in a cell.
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")


class Cell(NamedTuple):
    """`row` and `column` count from 0."""

    text: str
    row: int
    column: int

    @property
    def address(self) -> str:
        letters, rest = "", self.column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{self.row + 1}"

    @property
    def quoted(self) -> str:
        long = len(self.text) > _LONGEST_QUOTE
        return repr(self.text[:_LONGEST_QUOTE] + "…" * long)


SheetRow = Sequence[Cell]


@dataclass(frozen=True)
class Sheet:
    """No row is without a cell, and a row's nth cell stands in column n.

    `name` is a worksheet's; `addressed` is false where "cell B3" would mean nothing.
    Dates that show as numbers count from `day_zero`, which some workbooks put in 1904.
    """

    rows: Sequence[SheetRow]
    span: Callable[[Cell], Span]
    name: str | None = None
    addressed: bool = True
    day_zero: date = DAY_ZERO

    @property
    def cells(self) -> Iterator[Cell]:
        """Those that hold text, row by row."""
        return (cell for row in self.rows for cell in row if cell.text)

    def problem(self, cell: Cell, message: str, hint: str | None = None) -> Diagnostic:
        """`message` is a sentence without its capital and its full stop."""
        of_sheet = "" if self.name is None else f" of sheet {self.name!r}"
        text = f"cell {cell.address}{of_sheet}: {message}" if self.addressed else message
        return Diagnostic(f"{text[0].upper()}{text[1:]}.", self.span(cell), hint)

    def error(self, cell: Cell, message: str, hint: str | None = None) -> InputError:
        return InputError([self.problem(cell, message, hint)])


def row_of(number: int, texts: Iterable[str]) -> SheetRow:
    cells = [Cell(_tidy(text), number, column) for column, text in enumerate(texts)]
    return cells or [Cell("", number, 0)]


def cell_at(row: SheetRow, column: int) -> Cell:
    return row[column] if column < len(row) else Cell("", row[0].row, column)


def filled(row: Iterable[Cell]) -> list[Cell]:
    return [cell for cell in row if cell.text]


def raise_any(problems: Iterable[Diagnostic]) -> None:
    if found := list(islice(problems, _MOST_PROBLEMS)):
        raise InputError(found)


def _tidy(text: str) -> str:
    return " ".join((text if text.isascii() else _INVISIBLE.sub("", text)).split())


def with_encoding_hint(hint: str, text: str) -> str:
    """A text that is not known may have been read in the wrong code page."""
    return hint if text.isascii() else f"{hint}; if the letters look wrong, give --encoding"
