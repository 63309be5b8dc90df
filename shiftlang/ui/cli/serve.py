"""`shiftlang serve`."""

import threading
import time
from typing import Annotated

import typer

from shiftlang.ui.cli import options, streams


def serve(
    spec: options.SpecArgument,
    port: Annotated[
        int,
        typer.Option(metavar="N", min=0, max=65535, show_default=False, help="By default any."),
    ] = 0,
    browser: Annotated[bool, typer.Option(help="Open the page in your browser.")] = True,
    time_limit: options.TimeLimitOption = options.DEFAULT_SECONDS,
    encoding: options.EncodingOption = None,
) -> None:
    """Open a live page: edit the rules, see the rota, move a shift.

    The page is for this machine alone, and its address is the first line of output. SPEC need not
    exist yet. Nothing is written until you save. Ctrl-C ends it.

    Example:
      shiftlang serve plant.shift
    """
    import webbrowser

    from shiftlang.ui.live.folder import Folder
    from shiftlang.ui.live.server import live_server

    with live_server(Folder(spec, encoding), port, time_limit) as address:
        streams.write(f"{address}\n")
        streams.say("Keep this address to yourself. Ctrl-C ends the page.", errors=True)
        if browser:
            # Some browsers return only when they are closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        while True:
            time.sleep(60)
