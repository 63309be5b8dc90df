"""The file formats of a result. Each writer's libraries load only when it is used."""

from functools import cache
from os import PathLike
from pathlib import Path

from shiftlang.diagnostics import input_error
from shiftlang.files import fold
from shiftlang.formats.names import chosen_crews
from shiftlang.formats.schedule import Dates, day_count
from shiftlang.model.result import Result
from shiftlang.model.spec import Spec

__all__ = ["FORMATS", "Dates", "calendar_warning", "check_request", "format_for", "render"]

FORMATS = ("rota", "json", "csv", "xlsx", "html", "ics")
_SUFFIXES = {f".{name}": name for name in FORMATS}
_SUFFIXES |= {".htm": "html", ".ical": "ics"}
_DATED = ("csv", "xlsx", "html", "ics")
# Excel's dates are wrong before March 1900.
_YEARS = range(1901, 3000)
_STARTER_TITLE = "My rota"


def format_for(path: str | PathLike[str]) -> str | None:
    return _SUFFIXES.get(Path(path).suffix.lower())


def check_request(spec: Spec, format: str, dates: Dates) -> None:
    """Refuse what `render` would, as far as that is known before solving."""
    if dates.calendar_id is not None and not dates.calendar_id.strip():
        raise input_error("--calendar-id is empty.", hint="give a name, as in --calendar-id ward-7")
    if dates.timezone is not None:
        _check_zone(dates.timezone)
    if not spec.staffs:
        if format in ("rota", "ics"):
            message = f"{spec.source.name} has no crews, so there is no rota to write as {format}."
            hint = "add a line such as `crews auto`, or save the design as json, csv, xlsx or html"
            raise input_error(message, hint=hint)
        return
    if dates.crew is not None:
        chosen_crews(spec, dates.crew)
    if format not in _DATED:
        return
    if dates.start is None:
        hint = "give the first day, as in --start 2027-01-04"
        if format == "ics":
            raise input_error("A calendar needs --start.", hint=hint)
        if dates.weeks is not None or dates.crew is not None:
            raise input_error("--weeks and --crew apply to dates, and need --start.", hint=hint)
    elif dates.start.year not in _YEARS:
        raise input_error(f"--start must lie in the years {_YEARS[0]} to {_YEARS[-1]}.")
    else:
        day_count(dates, 7, 1 if dates.crew else sum(staff.crews.fewest for staff in spec.staffs))


def calendar_warning(spec: Spec, dates: Dates) -> str | None:
    """What to tell the user where another rota may well have the same event identifiers."""
    title = (spec.title or "").strip()
    if dates.calendar_id or (title and fold(title) != fold(_STARTER_TITLE)):
        return None
    cause = f'still has the title "{title}"' if title else "has no title"
    return (
        f"{spec.source.name} {cause}, so importing this calendar may overwrite the events of "
        "another rota. Give it a `title` of its own, or add --calendar-id TEXT."
    )


@cache
def _check_zone(name: str) -> None:
    from difflib import get_close_matches
    from zoneinfo import available_timezones

    zones = available_timezones() - {"localtime", "Factory"}
    if name not in zones:
        spellings = {
            spelling.lower(): zone
            for zone in sorted(zones)
            for spelling in (zone, zone.rpartition("/")[2])
        }
        close = get_close_matches(name.lower(), spellings, 1)
        hint = f"did you mean {spellings[close[0]]}?" if close else "write it as Europe/Vienna"
        raise input_error(f"There is no time zone {name!r}.", hint=hint)


def render(result: Result, format: str, dates: Dates) -> bytes:
    """Every format but json needs a result that holds a rota or a design."""
    if format == "json":
        from shiftlang.formats.json.write import dumps, result_json

        return dumps(result_json(result)).encode()
    if result.rota is None and (result.design is None or format in ("rota", "ics")):
        raise input_error(f"There is no rota to write as {format}.")
    spec = result.rota_spec or result.spec
    check_request(spec, format, dates)
    match format:
        case "rota":
            from shiftlang.formats.text.write import rota_text

            assert result.rota is not None
            return rota_text(spec, result.rota, result.design).encode()
        case "csv":
            from shiftlang.formats.sheets.write_csv import csv_file as write
        case "xlsx":
            from shiftlang.formats.sheets.write_xlsx import workbook as write
        case "html":
            from shiftlang.formats.html.views import page as write
        case "ics":
            from shiftlang.formats.ics.calendar import calendar as write
        case _:
            raise ValueError(f"There is no format {format!r}.")
    from shiftlang.formats.handout import Handout

    return write(Handout(result, dates))
