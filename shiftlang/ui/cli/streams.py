"""Where output goes: standard output, standard error, or a file."""

import codecs
import errno
import io
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from shiftlang.diagnostics import Diagnostic, input_error

if TYPE_CHECKING:
    from rich.console import Console, RenderableType


_FILE_WIDTH = 100
# What stands for our own glyphs, at the same width, where the terminal's code page lacks them.
_PLAIN_GLYPHS = dict(zip("│─┌┆·…–—✓✗█▲▼→×÷", "|-+:-~--+x#^v>x/", strict=True))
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


def _reader_left(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
    return on_windows or isinstance(error, BrokenPipeError)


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
        if _reader_left(error) or stream is sys.stderr:
            return False

        raise input_error(f"Cannot write to standard output: {error.strerror}.") from None
    return True


def write(data: str | bytes) -> bool:
    """Send a file's contents to standard output. Text goes as UTF-8, whatever the terminal's code.

    False says that the reader has just left, as `head` does. That never changes the exit status.
    """
    return _send(sys.stdout, data.encode(errors="replace") if isinstance(data, str) else data)


def check_output(path: Path | None, spec: Path | None = None) -> None:
    """Refuse a place that cannot or must not be written, before any long work is done."""

    if path is None:
        return
    # Unlike those of Path, these tests take a name that is too long for a plain "no".
    if os.path.isdir(path):
        raise input_error(f"Cannot write {path}: it is a folder.", hint="name a file in it")
    if not os.path.isdir(path.parent):
        raise input_error(f"Cannot write {path}: there is no folder {path.parent}.")
    check_not_input(path, spec, "the spec")


def check_not_input(
    path: Path | None, read: Path | None, what: str = "the file that is read"
) -> None:
    if path and read and os.path.isfile(path) and os.path.exists(read) and path.samefile(read):
        raise input_error(f"Writing {path} would overwrite {what}.", hint="choose another name")


def check_new(path: Path, hint: str) -> None:

    if os.path.lexists(path):
        raise input_error(f"{path} exists already.", hint=hint)


def deliver(data: bytes, path: Path | None) -> None:
    if path is None:
        write(data)
    else:
        from shiftlang.files import write_atomically

        write_atomically(path, data)


def deliver_json(data: dict[str, Any], path: Path | None = None) -> None:
    from shiftlang.formats.json.write import dumps

    deliver(dumps(data).encode(errors="replace"), path)


def console(*, errors: bool = False) -> "Console":
    """What is known of a stream's terminal, such as its width. Print with `show`."""
    from rich.console import Console

    return Console(stderr=errors)


def show(*views: "RenderableType", errors: bool = False) -> bool:
    """Print for people. False says that the reader has just left."""
    from shiftlang.ui.terminal.text import rendered

    return _send(sys.stderr if errors else sys.stdout, rendered(console(errors=errors), views))


def show_diagnostics(diagnostics: Iterable[Diagnostic]) -> None:
    from shiftlang.ui.terminal.diagnostics import diagnostics_view

    show(diagnostics_view(list(diagnostics)), errors=True)


def say(text: str, lead: str = "", *, errors: bool = False) -> None:
    from shiftlang.ui.terminal.text import Paragraph

    show(Paragraph(lead, text), errors=errors)


def show_notes(notes: Iterable[str]) -> None:
    for note in notes:
        say(note, "note: ", errors=True)


def deliver_views(views: "Callable[[int], Iterable[RenderableType]]", path: Path | None) -> None:
    """Show or save what `views` lays out for a width."""
    from shiftlang.ui.terminal.text import as_plain_text

    if path is None:
        show(*views(console().width))
    else:
        deliver(as_plain_text(views(_FILE_WIDTH), _FILE_WIDTH).encode(), path)
