"""What all commands share: exit statuses, options, the two output streams and Ctrl-C."""

import codecs
import io
import math
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from enum import IntEnum, StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, TextIO

import typer
from typer.core import TyperGroup

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

    from shiftlang.diagnostics import Diagnostic
    from shiftlang.model.result import Progress


class ExitStatus(IntEnum):
    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    OUT_OF_TIME = 3
    INTERRUPTED = 130


class ReportFormat(StrEnum):
    TABLE = "table"
    JSON = "json"


DEFAULT_SECONDS = 30.0
DEFAULT_THREADS = 2
DEFAULT_LIMIT = 20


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
CountOption = Annotated[bool, typer.Option("--count", help="Only count them, all of them.")]
AllOption = Annotated[bool, typer.Option("--all", help="List them all.")]
StartOption = Annotated[
    str | None, typer.Option(metavar="DATE", help="First day of the dated views, as 2027-01-04.")
]
WeeksOption = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Weeks that the dated views cover.")
]
TimezoneOption = Annotated[
    str | None, typer.Option(metavar="ZONE", help="Time zone of a calendar, as Europe/Vienna.")
]
CrewOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Only this crew in the dated views.")
]


def parse_date(text: str | None) -> date | None:
    from shiftlang.diagnostics import input_error

    try:
        return None if text is None else date.fromisoformat(text)
    except ValueError:
        hint = "write year, month and day, as in 2027-01-04"
        raise input_error(f"--start {text} is not a date.", hint=hint) from None


class Commands(TyperGroup):
    """Ends any command that meets bad input with its diagnostics, never with a traceback."""

    def invoke(self, ctx: Any) -> Any:
        from shiftlang.diagnostics import InputError

        try:
            return super().invoke(ctx)
        except InputError as error:
            show_diagnostics(error.diagnostics)
            raise typer.Exit(ExitStatus.BAD_INPUT) from None
        except KeyboardInterrupt:
            raise typer.Exit(ExitStatus.INTERRUPTED) from None


# What stands for our own glyphs, at the same width, where the terminal's code page lacks them.
_PLAIN_GLYPHS = dict(zip("│─┌┆·…–—✓✗█▲▼→×", "|-+:-~--+x#^v>x", strict=True))
_PLAIN_ERRORS = "shiftlang.plain"


def _plain(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(_PLAIN_GLYPHS.get(character, "?") for character in missing), error.end


def prepare_streams() -> None:
    """Let both streams take any text, whatever their encoding, and even if they were closed."""
    codecs.register_error(_PLAIN_ERRORS, _plain)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(io.BytesIO(), "utf-8", _PLAIN_ERRORS))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_PLAIN_ERRORS)


def flush_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            stream.flush()


def _send(stream: TextIO, data: str | bytes) -> bool:
    try:
        if isinstance(data, str):
            stream.write(data)
        else:
            stream.buffer.write(data)
        stream.flush()
    except OSError as error:
        # Whatever is still buffered would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if isinstance(error, BrokenPipeError) or stream is sys.stderr:
            return False
        from shiftlang.diagnostics import input_error

        raise input_error(f"Cannot write to standard output: {error.strerror}.") from None
    return True


def write(data: str | bytes) -> bool:
    """Send a file's contents to standard output. Text goes as UTF-8, whatever the terminal's code.

    False says that the reader has just left, as `head` does. That never changes the exit status.
    """
    return _send(sys.stdout, data.encode(errors="replace") if isinstance(data, str) else data)


def check_output(path: Path | None, spec: Path) -> None:
    """Refuse a place that cannot or must not be written, before any long work is done."""
    from shiftlang.diagnostics import input_error

    if path is None:
        return
    # Unlike those of Path, these tests take a name that is too long for a plain "no".
    if os.path.isdir(path):
        raise input_error(f"Cannot write {path}: it is a folder.", hint="name a file in it")
    if not os.path.isdir(path.parent):
        raise input_error(f"Cannot write {path}: there is no folder {path.parent}.")
    if os.path.isfile(path) and os.path.exists(spec) and path.samefile(spec):
        raise input_error(f"Writing {path} would overwrite the spec.", hint="choose another name")


def deliver(data: bytes, path: Path | None) -> None:
    if path is None:
        write(data)
    else:
        from shiftlang.files import write_atomically

        write_atomically(path, data)


def console(*, errors: bool = False) -> "Console":
    """What is known of a stream's terminal, such as its width. Print with `show`."""
    from rich.console import Console

    return Console(stderr=errors)


def show(*views: "RenderableType", errors: bool = False) -> bool:
    """Print for people. False says that the reader has just left."""
    from shiftlang.ui.terminal.text import rendered

    return _send(sys.stderr if errors else sys.stdout, rendered(console(errors=errors), views))


def show_diagnostics(diagnostics: "Iterable[Diagnostic]") -> None:
    from shiftlang.ui.terminal.diagnostics import diagnostics_view

    show(diagnostics_view(list(diagnostics)), errors=True)


def show_notes(notes: Iterable[str]) -> None:
    for note in notes:
        from shiftlang.ui.terminal.text import Paragraph

        show(Paragraph("note: ", note), errors=True)


class Search(NamedTuple):
    """The `stop` and `progress` to give a search."""

    stop: threading.Event
    progress: "Callable[[Progress], None]"


@contextmanager
def watched_search(time_limit: float) -> Iterator[Search]:
    """Show progress on a terminal. The first Ctrl-C sets `stop`, and a second ends the program."""
    from shiftlang.ui.terminal.progress import ProgressLine

    stop = threading.Event()

    def interrupt(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        with ProgressLine(sys.stderr, time_limit) as line:
            yield Search(stop, line.update)
    finally:
        signal.signal(signal.SIGINT, previous)
