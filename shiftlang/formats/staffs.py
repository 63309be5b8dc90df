"""Tell which rows of a saved rota belong to which staff: by headings, or by the spec's numbers."""

from collections.abc import Sequence

from shiftlang.formats.cells import RotaReader
from shiftlang.formats.names import staff_named
from shiftlang.formats.tables.sheet import Sheet, SheetRow, filled
from shiftlang.model.rotation import Offsets
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted


def row_text(row: SheetRow) -> str:
    """A row as one text, in which a merged cell counts once."""
    texts = [cell.text for cell in filled(row)]
    return texts[0] if len(set(texts)) == 1 else " ".join(texts)


def headings(reader: RotaReader, rows: Sequence[SheetRow]) -> dict[int, Staff]:
    """The staff that each heading names, by the index of its row.

    A line `nights` may also be a shift's label. It is a heading only if that staff has no other.
    """
    found = {at: s for at, row in enumerate(rows) if (s := staff_named(reader.spec, row_text(row)))}
    doubtful = {at for at in found if all(map(reader.names_a_day, filled(rows[at])))}
    headed = {staff.name for at, staff in found.items() if at not in doubtful}
    return {at: s for at, s in found.items() if at not in doubtful or s.name not in headed}


def by_numbers(
    reader: RotaReader, sheet: Sheet, rows: Sequence[SheetRow], hint: str
) -> list[Sequence[SheetRow]]:
    """The rows of each staff in turn. One staff with open crews takes what the others leave."""
    staffs = reader.spec.staffs
    if len(staffs) == 1:
        return [rows]
    open_staffs = [at for at, staff in enumerate(staffs) if not staff.crews.fixed]
    if len(open_staffs) > 1:
        message = "nothing says where a staff's rows end, and the spec leaves their numbers open"
        raise sheet.error(rows[0][0], message, hint)
    middle = open_staffs[0] if open_staffs else len(staffs)
    parts: dict[int, Sequence[SheetRow]] = {}
    left, wanted = rows, 0
    # The staffs before the open one take their rows from the top, and the others from the bottom.
    for at in (*range(middle), *range(len(staffs) - 1, middle, -1)):
        count = _row_count(reader, staffs[at], left[:1] if at < middle else left[-1:])
        edge = count if at < middle else max(len(left) - count, 0)
        parts[at], left = (left[:edge], left[edge:]) if at < middle else (left[edge:], left[:edge])
        wanted += count
    if wanted > len(rows) or (left and not open_staffs):
        need = f"the spec's staffs have {'at least ' * len(open_staffs)}{wanted}"
        cell = rows[min(wanted, len(rows) - 1)][0]
        raise sheet.error(cell, f"the rota has {counted(len(rows), 'row')}, but {need}", hint)
    return [parts.get(at, left) for at in range(len(staffs))]


def _row_count(reader: RotaReader, staff: Staff, samples: Sequence[SheetRow]) -> int:
    """A cycle with offsets has a row for each week, unless a sample shows it on one line."""
    if not isinstance(staff.layout, Offsets):
        return staff.crews.most
    on_one_line = any(sum(map(reader.names_a_day, row)) == staff.layout.days for row in samples)
    return 1 if on_one_line else -(-staff.layout.days // 7)
