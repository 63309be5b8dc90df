"""Find the names among the columns that stand beside a plan's days."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from shiftlang.formats.plans import headings
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, SheetRow, cell_at

_ROWS_SAMPLED = 2_000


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
    heads = {at: headings.heading(cell_at(header, at).text) for at in places}
    texts = {at: {cell_at(row, at).text for row in rows} - {""} for at in heads}
    numbers = next((at for at in heads if headings.is_number(cell_at(header, at).text)), None)
    first = [at for at in heads if heads[at] in headings.FIRST_NAME]
    last = [at for at in heads if heads[at] in headings.LAST_NAME | {"name"}]
    if first and last:
        return NameColumns((first[0], last[0]), numbers)
    named = headings.NAME | headings.FIRST_NAME | headings.LAST_NAME
    most = max(map(len, texts.values()), default=0)

    def likeness(at: int) -> tuple[int, ...]:
        own = texts[at]
        words = sum(not values.is_figure(text) for text in own) * 2 > len(own)
        varied, plain = len(own) * 3 >= most * 2, not any(map(str.isdigit, "".join(own)))
        perhaps = heads[at] in headings.PERHAPS_NAME
        return heads[at] in named, varied, at != numbers, words, len(own), perhaps, plain, -at

    fitting = [at for at in heads if texts[at] and (heads[at] in named or not headed)]
    return NameColumns((max(fitting, key=likeness),), numbers) if fitting else None
