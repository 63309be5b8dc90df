"""A search as commands run it: under a progress line, and ready for Ctrl-C."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from shiftlang.engine.budget import Budget
from shiftlang.ui.terminal.progress import ProgressLine


@contextmanager
def watched_search(time_limit: float, seed: int, threads: int) -> Iterator[Budget]:
    """A budget that starts now. The first Ctrl-C interrupts it, and a second ends the program."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        with ProgressLine(sys.stderr, time_limit) as line:
            yield Budget(time.monotonic() + time_limit, "auto", seed, threads, (stop,), line.update)
    finally:
        signal.signal(signal.SIGINT, previous)
