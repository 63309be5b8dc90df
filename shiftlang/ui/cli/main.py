"""The `shiftlang` program: its commands, and how it starts and ends."""

import gc
import inspect
import os
import threading
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from shiftlang.diagnostics import InputError
from shiftlang.ui.cli import (
    check,
    compare,
    compile,
    diff,
    explore,
    export,
    fmt,
    importing,
    init,
    listing,
    lsp,
    patterns,
    rules,
    serve,
    solve,
    streams,
)
from shiftlang.ui.cli.status import ExitStatus


class _Commands(TyperGroup):
    """Ends any command that meets bad input with its diagnostics, never with a traceback."""

    def invoke(self, ctx: Any) -> Any:

        try:
            return super().invoke(ctx)
        except InputError as error:
            streams.show_diagnostics(error.diagnostics)
            raise typer.Exit(ExitStatus.BAD_INPUT) from None
        except KeyboardInterrupt:
            raise typer.Exit(ExitStatus.INTERRUPTED) from None


app = typer.Typer(
    cls=_Commands,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # Plain help keeps rich out of the start-up time.
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _help(function: Callable[..., object]) -> str:
    """A docstring as help. Its examples, like anything indented, keep their lines."""
    paragraphs = (inspect.getdoc(function) or "").split("\n\n")
    return "\n\n".join(
        f"\b\n{text}" if text.startswith(("Example", " ")) else text for text in paragraphs
    )


def _add(function: Callable[..., object], name: str | None = None) -> None:
    app.command(name, help=_help(function))(function)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import PackageNotFoundError, version

        try:
            number = version("shiftlang")
        except PackageNotFoundError:
            number = "(run from source, not installed)"
        streams.write(f"shiftlang {number}\n")
        raise typer.Exit


def _program(
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Design rotating rotas and shifts from the rules in a .shift file.

    Exit status: 0 solved or passed; 1 impossible, a rule broken or a difference found; 2 bad
    input; 3 time ran out with no answer; 130 interrupted.

    Example:
      shiftlang init plant.shift
      shiftlang solve plant.shift
    """


app.callback(help=_help(_program))(_program)

# Commands, in the order of --help.
_add(solve.solve)
_add(serve.serve)
_add(check.check)
_add(export.export)
_add(explore.explore)
_add(compare.compare)
_add(diff.diff)
_add(compile.compile)
_add(importing.importing, "import")
_add(patterns.patterns)
_add(rules.rules)
_add(fmt.fmt)
_add(init.init)
_add(lsp.lsp)
app.add_typer(listing.app, name="list", help=_help(listing.listing))
for _stage in listing.COMMANDS:
    listing.app.command(help=_help(_stage))(_stage)


def main() -> None:
    # Importing makes many objects and no garbage, and nothing here needs threads of numpy's.
    gc.set_threshold(200_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    streams.prepare_streams()
    try:
        app(prog_name="shiftlang")
    except SystemExit as ending:
        # A solver left running at its time limit would stall a normal shutdown.
        if threading.active_count() > 1:
            streams.flush_streams()
            os._exit(ending.code if isinstance(ending.code, int) else 0)
        gc.freeze()  # Spares the shutdown a last walk through every object.
        raise
