"""Tell which row of the rota a crew's name or number stands for."""

import re
from collections.abc import Sequence

from shiftlang.files import fold
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.names import crew_key, staff_and_crew
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet

_NUMBERED = re.compile(r"(\D*?) ?(\d{1,6})(?:[.,]0*)?:?", re.ASCII)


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
                raise sheet.error(label, f"{label.quoted} {cause}", hint)
    return rows if sorted(rows) == list(range(len(labels))) else None
