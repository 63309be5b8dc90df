"""Run searches in other processes, since grounding can be ended in no other way."""

import multiprocessing
import os
import pickle
import queue
import signal
import threading
import time
import traceback
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection

from shiftlang.diagnostics import Diagnostic, InputError, input_error
from shiftlang.ui.live.searches import Tell, warm_up

# It can be pickled. It tells of its progress, and ends soon once the event is set.
Search = Callable[[Tell, threading.Event], object]

_TICK_SECONDS = 0.1
# How long a search may take to end by itself: for its answer after "Stop", and else for reuse.
_STOP_SECONDS = 3.0
_CANCEL_SECONDS = 0.5
_IDLE_WORKERS = 2
_STOP = b""


@dataclass(frozen=True)
class Tick:
    """What a running search has told since the last tick, which may be nothing."""

    told: tuple[object, ...]


@dataclass(frozen=True)
class Ended:
    """`value` is None if the search had to be killed, or met `errors` or a `fault` of ours."""

    value: object = None
    errors: tuple[Diagnostic, ...] = ()
    fault: str = ""


class Workers:
    """One process always stands ready, so that no search waits for Python to start."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle = [_Worker() for _ in range(_IDLE_WORKERS)]
        self._busy: set[_Worker] = set()

    def run(self, search: Search, stop: threading.Event) -> Generator[Tick | Ended, None, None]:
        """Ticks, and last the end. Setting `stop` asks for the best so far; closing cancels."""
        worker = self._take()
        try:
            yield from worker.follow(search, stop)
        finally:
            threading.Thread(target=self._take_back, args=[worker], daemon=True).start()

    def close(self) -> None:
        with self._lock:
            for worker in (*self._idle, *self._busy):
                worker.kill()

    def _take(self) -> "_Worker":
        with self._lock:
            self._idle = [worker for worker in self._idle if worker.alive]
            while len(self._idle) < _IDLE_WORKERS:
                self._idle.append(_Worker())
            worker = self._idle.pop(0)
            self._busy.add(worker)
            return worker

    def _take_back(self, worker: "_Worker") -> None:
        reusable = worker.comes_to_rest()
        with self._lock:
            self._busy.remove(worker)
            if reusable:
                self._idle.insert(0, worker)  # It goes first, being the warmest.
            else:
                worker.kill()
            if len(self._idle) > _IDLE_WORKERS:
                self._idle.pop().kill()


class _Worker:
    """The server's end of a process. It is sent a search, or _STOP to stop the one that it has."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_work, args=[far_end], daemon=True)
        with _deaf_to_ctrl_c():
            self._process.start()
        far_end.close()
        self._warm = False

    @property
    def alive(self) -> bool:
        return self._process.is_alive()

    def follow(self, search: Search, stop: threading.Event) -> Iterator[Tick | Ended]:
        deadline = None
        try:
            while not (self._warm or self._hears_at_rest(_TICK_SECONDS)):
                yield Tick(())
            self._warm = True
            self._pipe.send(search)
            while deadline is None or time.monotonic() < deadline:
                if deadline is None and stop.is_set():
                    self._pipe.send_bytes(_STOP)
                    deadline = time.monotonic() + _STOP_SECONDS
                told = []
                for message in self._messages(_TICK_SECONDS):
                    if isinstance(message, Ended):
                        yield _unless_failed(message)
                        return
                    told.append(message)
                yield Tick(tuple(told))
        except (EOFError, OSError):
            raise input_error("The search ended abruptly; it may have run out of memory.") from None
        yield Ended()

    def comes_to_rest(self) -> bool:
        """Stop the search, and say whether the process is soon fit for another."""
        if not self._warm:
            return self.alive  # It was given none, and its successor would be colder still.
        with suppress(EOFError, OSError):
            self._pipe.send_bytes(_STOP)
            return self._hears_at_rest(_CANCEL_SECONDS)
        return False

    def kill(self) -> None:
        self._process.kill()
        self._process.join()

    def _hears_at_rest(self, seconds: float) -> bool:
        return any(isinstance(each, _AtRest) for each in self._messages(seconds))

    def _messages(self, seconds: float) -> Iterator[object]:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0 and self._pipe.poll(left):
            yield self._pipe.recv()


class _AtRest:
    """A worker says this once it is warm, and whenever a search and its threads have ended."""


def _unless_failed(ended: Ended) -> Ended:
    if ended.fault:
        raise RuntimeError(f"A search failed:\n{ended.fault}")
    if ended.errors:
        raise InputError(ended.errors)
    return ended


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A process that starts in this block never hears Ctrl-C, not even while it loads."""
    if os.name != "posix":
        yield
        return
    resource_tracker.ensure_running()  # Its own start would lift the mask.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _work(pipe: Connection) -> None:
    """A worker's life."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    searches: queue.SimpleQueue[tuple[bytes, threading.Event]] = queue.SimpleQueue()
    sending = threading.Lock()

    def listen() -> None:
        """However the server ends, its end of the pipe closes."""
        stop = threading.Event()
        try:
            while True:
                if (sent := pipe.recv_bytes()) == _STOP:
                    stop.set()
                else:
                    searches.put((sent, stop := threading.Event()))
        finally:
            os._exit(0)

    def tell(message: object) -> None:
        with sending, suppress(OSError):
            pipe.send(message)

    threading.Thread(target=listen, daemon=True).start()
    warm_up()
    own_threads = set(threading.enumerate())
    while True:
        tell(_AtRest())
        sent, stop = searches.get()
        try:
            search: Search = pickle.loads(sent)
            tell(Ended(search(tell, stop)))
        except InputError as error:
            tell(Ended(errors=error.diagnostics))
        except Exception:
            tell(Ended(fault=traceback.format_exc()))
        for thread in set(threading.enumerate()) - own_threads:
            thread.join()
