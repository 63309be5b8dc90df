"""Listen on the loopback address, for as long as the command runs."""

import logging
import os
import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager

from waitress.server import create_server

from shiftlang import limits
from shiftlang.diagnostics import input_error
from shiftlang.ui.live.actions import Actions
from shiftlang.ui.live.folder import Folder
from shiftlang.ui.live.web import LOOPBACK, Site
from shiftlang.ui.live.workers import Workers

# The largest spec as JSON, and a rota.
REQUEST_BYTES = 2 * limits.FILE_BYTES
# A search holds a thread until it has ended, so quick typing needs several.
_THREADS = 16


@contextmanager
def live_server(folder: Folder, port: int, time_limit: float) -> Iterator[str]:
    """The page's address. Port 0 is any that is free. No worker outlives the block.

    The server has a thread of its own, which ends with the program. On the main thread, it would
    answer Ctrl-C by waiting for the searches.
    """
    listener = _listening(port)
    with closing(Workers()) as workers:
        actions = Actions(folder, workers, time_limit)
        site = Site(actions.by_name(), listener.getsockname()[1], secrets.token_urlsafe(24))
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(
            site,
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=REQUEST_BYTES,
            # Past these, waitress would put users' text into temporary files.
            inbuf_overflow=2 * REQUEST_BYTES,
            outbuf_overflow=2**31,
            log_socket_errors=False,
            ident="shiftlang",
        )
        threading.Thread(target=server.run, daemon=True).start()
        yield site.address


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0).lower()
        hint = "name another port, or leave out --port"
        raise input_error(f"Cannot listen on port {port}: {cause}.", hint=hint) from None
