"""Tell which row of the rota a crew's name or number stands for."""

import re
from collections.abc import Sequence

from shiftlang.files import fold
from shiftlang.formats.cells import RotaReader
from shiftlang.formats.tables import values
from shiftlang.formats.tables.sheet import Cell, Sheet

CREW_HEADINGS = ("crew", "team", "gruppe", "mannschaft", "schichtgruppe", "name", "employee")
_NUMBERED = re.compile(r"(\D*?) ?(\d{1,6})(?:[.,]0*)?:?", re.ASCII)
_TITLED = re.compile(rf"(?:{'|'.join(CREW_HEADINGS)}) (.+)")


def numbered(text: str) -> tuple[str, int] | None:
    """The words before a number and the number, as in "Crew 3"."""
    found = _NUMBERED.fullmatch(values.word(text))
    return (found[1], int(found[2])) if found else None


def crew_key(text: str) -> str:
    """The form in which a label is compared with the spec's names, so "Team Red" is Red."""
    titled = _TITLED.fullmatch(fold(text))
    return titled[1] if titled else fold(text)


def crew_rows(reader: RotaReader, sheet: Sheet, labels: Sequence[Cell]) -> list[int] | None:
    """The row for each label, or None where the labels do not say."""
    names = {fold(name): row for row, name in enumerate(reader.crews.names)}
    keys = [crew_key(label.text) for label in labels]
    if sorted(keys) == sorted(names):
        return [names[key] for key in keys]
    numbers = [numbered(label.text) for label in labels]
    rows = [number[1] - 1 for number in numbers if number]
    if len(labels) == len(names) and not names.keys().isdisjoint(keys):
        for at, (key, label) in enumerate(zip(keys, labels, strict=True)):
            if key not in names or key in keys[:at]:
                cause = "has a second row" if key in names else "is not a crew of the spec"
                hint = f"the crews are {', '.join(reader.crews.names)}"
                raise sheet.error(label, f"{label.quoted} {cause}", hint)
    return rows if sorted(rows) == list(range(len(labels))) else None
