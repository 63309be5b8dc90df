"""A second line of search, on a thread of its own."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from shiftlang.engine.budget import Budget, OutOfTime
from shiftlang.engine.tuning import GRACE_SECONDS, POLL_SECONDS


@contextmanager
def beside(work: Callable[[Budget], object], budget: Budget, delay: float = 0) -> Iterator[Budget]:
    """Run `work` on a second thread, from `delay` seconds into the `with` block until its end.

    The block and `work` each get a budget that also ends when the block does or `work` fails. Its
    error, unless that is OutOfTime, is raised at the end of the block.
    """
    ended = threading.Event()
    errors: list[BaseException] = []

    def run() -> None:
        try:
            if not ended.wait(delay):
                work(budget.until(ended))
        except OutOfTime:
            pass
        except BaseException as error:
            errors.append(error)
            ended.set()

    thread = threading.Thread(target=run)
    thread.start()
    try:
        yield budget.until(ended)
    finally:
        ended.set()
        while thread.is_alive() and not budget.spent:
            thread.join(POLL_SECONDS)
        thread.join(GRACE_SECONDS)
        if errors:
            raise errors[0]
