"""All the threads that a search starts, and what becomes of them when it ends."""

import atexit
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.tuning import GRACE_SECONDS, POLL_SECONDS

T = TypeVar("T")


class _Worker(threading.Thread, Generic[T]):
    """A thread that starts at once, and keeps what its work returns or raises."""

    def __init__(self, work: Callable[[], T], outlive_python: bool = False) -> None:
        super().__init__(name="shiftlang", daemon=outlive_python or None)
        self.outlive_python = outlive_python
        self.values: list[T] = []
        self.error: BaseException | None = None
        self._work = work
        # Ctrl-C in `join` makes Python take a running thread for ended, so this is waited for.
        self._ended = threading.Event()
        self.start()

    def run(self) -> None:
        try:
            self.values.append(self._work())
        except BaseException as error:
            self.error = error
        finally:
            self._ended.set()

    def finish(
        self, budget: Budget, grace: float | None, cancel: Callable[[], None] = lambda: None
    ) -> None:
        """Wait while the budget lasts and then `grace` seconds more. Raises the work's error."""
        try:
            while not (self._ended.wait(POLL_SECONDS) or budget.spent):
                pass
        finally:
            if not self._ended.is_set():
                cancel()
        if self._ended.wait(grace):
            self.join()
        if self.error:
            raise self.error


def on_own_thread() -> bool:
    """Whether this thread was started here, and not by the host program."""
    return isinstance(threading.current_thread(), _Worker)


def wait_for(
    work: Callable[[], T],
    budget: Budget,
    grace: float | None = 0.0,
    *,
    cancel: Callable[[], None] = lambda: None,
    outlive_python: bool = False,
) -> T:
    """The value of `work`, which runs on a thread of its own.

    When the budget ends, `cancel` is called and the work has `grace` seconds more (None: as many
    as it takes). Then it is left behind with OutOfTime, and Python's exit waits for it.

    With `outlive_python`, the exit need not wait. That suits clingo's grounding, which nothing can
    cancel. It does not suit HiGHS, which aborts the process if it returns to a Python that is gone.
    """
    budget.check()
    worker = _Worker(work, outlive_python)
    worker.finish(budget, grace, cancel)
    if not worker.values:
        raise OutOfTime
    return worker.values[0]


@contextmanager
def beside(work: Callable[[Budget], object], budget: Budget, delay: float = 0) -> Iterator[Budget]:
    """Run `work` on a second thread, from `delay` seconds into the `with` block until its end.

    The block and `work` each get a budget that also ends when the block does or `work` fails. Its
    error, unless that is OutOfTime, is raised at the end of the block.
    """
    ended = threading.Event()

    def run() -> None:
        try:
            if not ended.wait(delay):
                work(budget.until(ended))
        except OutOfTime:
            pass
        except BaseException:
            ended.set()
            raise

    worker = _Worker(run)
    try:
        yield budget.until(ended)
    finally:
        ended.set()
        worker.finish(budget, GRACE_SECONDS)


@atexit.register
def _exit_safely() -> None:
    """Keep the process from freeing clingo's global tables under a grounding that still runs."""
    left = [t for t in threading.enumerate() if isinstance(t, _Worker) and t.outlive_python]
    if left and not _skip_native_destructors():
        for worker in left:
            worker.join()


def _skip_native_destructors() -> bool:
    """Have C's `exit` flush its streams and end at once, with its status. Only glibc offers this.

    Python calls `exit` last of all, so its own exit handlers, finalizers and files lose nothing.
    """
    if sys.platform != "linux":
        return False
    import ctypes

    libc = ctypes.CDLL(None)
    if not hasattr(libc, "on_exit"):
        return False
    # The last to be registered runs first: `fflush(NULL)`, and then `_exit(status)`.
    failed = libc.on_exit(libc["_exit"], None) or libc["__cxa_atexit"](libc.fflush, None, None)
    return not failed
