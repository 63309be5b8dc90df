"""A file that is no rota for a spec's crews may still be a dated plan."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from shiftlang.diagnostics import InputError
from shiftlang.formats.plans.grid_dates import Undated
from shiftlang.formats.plans.read import SavedPlan, UnknownCodes, open_sheets, read_dated_plan
from shiftlang.formats.sheets.crew_days import is_dated
from shiftlang.model.shift import Shift
from shiftlang.model.spec import Spec

_DATED_HINT = "`check --dated` judges the dates as they stand"


def plan_instead(
    refusal: InputError,
    path: Path,
    encoding: str | None,
    spec: Spec,
    with_shifts: Callable[[Sequence[Shift]], Spec],
    start: date | None = None,
) -> SavedPlan:
    """The plan in a file that was refused as a rota.

    The refusal stands where the file is laid out as a rota is, and names the spec's crews: that is
    a rota with a mistake in it.
    """
    if spec.design or path.suffix.lower() in (".rota", ".json"):
        raise refusal
    try:
        sheets = open_sheets(path, encoding)
    except InputError:
        raise refusal from None
    as_exported = any(map(is_dated, sheets))
    try:
        saved = _read(partial(read_dated_plan, sheets, str(path), spec, with_shifts), start)
    except Undated:
        raise refusal from None
    except UnknownCodes as error:
        raise error from None
    except InputError as error:
        raise (refusal if as_exported else error) from None
    one_row = saved.plan.days <= max(staff.row_days for staff in spec.staffs)
    if saved.crews_named and (as_exported or one_row):
        first, *others = refusal.diagnostics
        hint = "; ".join(filter(None, (first.hint, _DATED_HINT)))
        raise InputError([replace(first, hint=hint), *others]) from None
    return saved


def _read(read: Callable[[date | None], SavedPlan], start: date | None) -> SavedPlan:
    """Read with no start, and only failing that with --start, which may mean the new rota's."""
    try:
        return read(None)
    except InputError:
        if start is None:
            raise
        return read(start)
