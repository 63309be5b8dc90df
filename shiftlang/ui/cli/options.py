"""The arguments and options that several commands take."""

import math
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from shiftlang.diagnostics import input_error


class ReportFormat(StrEnum):
    TABLE = "table"
    JSON = "json"


DEFAULT_SECONDS = 30.0
DEFAULT_THREADS = 2
DEFAULT_LIMIT = 20
ROTA_HELP = "A rota or design as .rota, JSON, CSV or Excel."


def _positive(seconds: float) -> float:
    if not 0 < seconds < math.inf:
        raise typer.BadParameter("give a number of seconds above 0, such as 60.")
    return seconds


def _file_or_none(path: Path | None) -> Path | None:
    return None if path == Path("-") else path


OutputOption = Annotated[
    Path | None,
    typer.Option(
        "-o",
        "--output",
        metavar="PATH",
        readable=False,
        callback=_file_or_none,
        help="Write to this file.",
    ),
]
SpecArgument = Annotated[
    Path, typer.Argument(metavar="SPEC", help="The .shift file.", readable=False)
]
ReportFormatOption = Annotated[
    ReportFormat, typer.Option("--format", case_sensitive=False, help="For people, or for scripts.")
]
EncodingOption = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Code page of input files that are not Unicode, as cp1250."),
]
TimeLimitOption = Annotated[
    float, typer.Option(metavar="SECONDS", callback=_positive, help="Stop searching after this.")
]
SeedOption = Annotated[
    int,
    typer.Option(metavar="N", min=0, max=2**31 - 1, help="Another seed may give another answer."),
]
ThreadsOption = Annotated[
    int, typer.Option(metavar="N", min=1, max=64, help="Use at most this many cores.")
]
LimitOption = Annotated[
    int | None,
    typer.Option(metavar="N", min=1, help=f"List at most N; {DEFAULT_LIMIT} unless given."),
]
StaffOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Choose for this staff; the others and all demand still hold."
    ),
]
CountOption = Annotated[bool, typer.Option("--count", help="Only count them, all of them.")]
AllOption = Annotated[bool, typer.Option("--all", help="List them all.")]
StartOption = Annotated[
    str | None, typer.Option(metavar="DATE", help="First day of the dated views, as 2027-01-04.")
]
PlanStartOption = Annotated[
    str | None,
    typer.Option(metavar="DATE", help="The plan's first date, where the sheet leaves it open."),
]
WeeksOption = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Weeks that the dated views cover.")
]
TimezoneOption = Annotated[
    str | None, typer.Option(metavar="ZONE", help="Time zone of a calendar, as Europe/Vienna.")
]
CrewOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Only this crew, or staff, in the dated views.")
]
CalendarIdOption = Annotated[
    str | None,
    typer.Option(
        metavar="TEXT", help="Keep a calendar apart from that of another rota with the same title."
    ),
]


def list_limit(limit: int | None, unlimited: bool) -> int | None:
    return DEFAULT_LIMIT if limit is None and not unlimited else limit


def parse_date(text: str | None) -> date | None:

    try:
        return None if text is None else date.fromisoformat(text)
    except ValueError:
        hint = "write year, month and day, as in 2027-01-04"
        raise input_error(f"--start {text} is not a date.", hint=hint) from None
