"""One line on a terminal that shows how a search is going, and is gone when it ends."""

import os
import threading
import time
from contextlib import suppress
from fractions import Fraction
from typing import Self, TextIO

from shiftlang.model.clock import number_text
from shiftlang.model.result import Progress

# A quick search ends before anything is drawn.
QUIET_SECONDS = 0.5
REDRAW_SECONDS = 0.1
_APART = " · "


def progress_text(progress: Progress, seconds: float, time_limit: float) -> str:
    parts = [f"{seconds:.1f} of {number_text(Fraction(time_limit))} s", progress.stage]
    if progress.costs:
        parts.append("best cost " + ", ".join(map(number_text, progress.costs)))
    elif progress.found:
        parts.append("found one")
    if any(bound is not None for bound in progress.bounds):
        bounds = ("?" if bound is None else number_text(bound) for bound in progress.bounds)
        parts.append("bound " + ", ".join(bounds))
    parts.append("Ctrl-C keeps the best" if progress.found else "Ctrl-C stops")
    return _APART.join(parts)


class ProgressLine:
    def __init__(self, stream: TextIO, time_limit: float) -> None:
        self._stream = stream
        self._time_limit = time_limit
        self._latest = Progress("starting")
        self._done = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

    def update(self, progress: Progress) -> None:
        self._latest = progress

    def __enter__(self) -> Self:
        if self._stream.isatty() and os.environ.get("TERM") != "dumb":
            self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._painter.is_alive():
            self._painter.join()

    def _paint(self) -> None:
        began = time.monotonic()
        if self._done.wait(QUIET_SECONDS):
            return
        with suppress(OSError):  # The terminal may close under us.
            while not self._done.is_set():
                self._draw(progress_text(self._latest, time.monotonic() - began, self._time_limit))
                self._done.wait(REDRAW_SECONDS)
            self._draw("")

    def _draw(self, text: str) -> None:
        # The last column stays free, since some terminals wrap on reaching it.
        width = (os.get_terminal_size(self._stream.fileno()).columns or 80) - 1
        if len(text) > width:
            text = text[: width + len(_APART)].rpartition(_APART)[0]
        self._stream.write(f"\r{text:<{width}}\r")
        self._stream.flush()
