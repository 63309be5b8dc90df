"""Tell whose each row of a saved rota is: which staff's, and which crew's."""

import re
from collections.abc import Sequence

from shiftlang.files import fold
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.names import crew_key, staff_and_crew, staff_named
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet, SheetRow, filled, with_encoding_hint
from shiftlang.model.rotation import Offsets
from shiftlang.model.staff import Staff
from shiftlang.model.words import counted

_NUMBERED = re.compile(r"(\D*?) ?(\d{1,6})(?:[.,]0*)?:?", re.ASCII)


def row_text(row: SheetRow) -> str:
    """A row as one text, in which a merged cell counts once."""
    texts = [cell.text for cell in filled(row)]
    return texts[0] if len(set(texts)) == 1 else " ".join(texts)


def staff_headings(reader: RotaReader, rows: Sequence[SheetRow]) -> dict[int, Staff]:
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


def numbered(text: str) -> tuple[str, int] | None:
    """The words before a number and the number, as in "Crew 3"."""
    found = _NUMBERED.fullmatch(values.word(text))
    return (found[1], int(found[2])) if found else None


def own_key(reader: RotaReader, label: Cell) -> str:
    """A crew's label as the spec's names are compared: "seniors-Ann" and "Team Ann" give "ann"."""
    if not reader.staff.name:
        return crew_key(label.text)
    staff, name = staff_and_crew(reader.spec, label.text)
    return crew_key(name if staff is reader.staff else label.text)


def crew_rows(reader: RotaReader, sheet: Sheet, labels: Sequence[Cell]) -> list[int] | None:
    """The row for each label, or None where the labels do not say."""
    names = {fold(name): row for row, name in enumerate(reader.staff.crews.names)}
    keys = [own_key(reader, label) for label in labels]
    if sorted(keys) == sorted(names):
        return [names[key] for key in keys]
    numbers = list(map(numbered, keys))
    rows = [number[1] - 1 for number in numbers if number]
    if len(labels) == len(names) and not names.keys().isdisjoint(keys):
        for at, (key, label) in enumerate(zip(keys, labels, strict=True)):
            if key not in names or key in keys[:at]:
                cause = (
                    "has a second row"
                    if key in names
                    else f"is not a crew of {reader.staff.name or 'the spec'}"
                )
                hint = f"the crews are {', '.join(reader.staff.crews.names)}"
                raise sheet.error(
                    label, f"{label.quoted} {cause}", with_encoding_hint(hint, label.text)
                )
    return rows if sorted(rows) == list(range(len(labels))) else None
