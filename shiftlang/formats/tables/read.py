"""Open a file as sheets, whatever its suffix says, and pick the one that is meant."""

from collections.abc import Callable, Collection, Sequence

from shiftlang.diagnostics import input_error
from shiftlang.files import decode, fold
from shiftlang.formats.tables.delimited import read_delimited
from shiftlang.formats.tables.sheet import Sheet

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(data: bytes, name: str, encoding: str | None) -> list[Sheet]:
    if not is_workbook(data):
        return [read_delimited(decode(data, name, encoding))]
    if data.startswith(_OLD_EXCEL):
        message = f"{name} is an old .xls workbook, or has a password."
        raise input_error(message, hint="save it as .xlsx with no password, or as CSV")
    from shiftlang.formats.tables.workbook import read_workbook

    return read_workbook(data, name)


def pick_sheet(
    sheets: Sequence[Sheet], name: str, titles: Collection[str], fits: Callable[[Sheet], bool]
) -> Sheet:
    """The sheet with one of the `titles`, or else the only one that `fits`."""
    used = [sheet for sheet in sheets if any(sheet.cells)]
    if not used:
        raise input_error(f"{name} is empty.")
    if len(used) == 1:
        return used[0]
    named = [sheet for sheet in used if fold(sheet.name or "").strip() in map(fold, titles)]
    found = named or [sheet for sheet in used if fits(sheet)] or used
    if len(found) > 1:
        names = ", ".join(repr(sheet.name) for sheet in found)
        hint = f"name the right one {next(iter(titles))!r}"
        raise input_error(f"It is not clear which sheet of {name} to read: {names}.", hint=hint)
    return found[0]
