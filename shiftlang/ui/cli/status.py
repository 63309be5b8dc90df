"""How a command ends."""

from enum import IntEnum
from typing import NoReturn

import typer


class ExitStatus(IntEnum):
    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    OUT_OF_TIME = 3
    INTERRUPTED = 130

    @staticmethod
    def of_search(found: bool, complete: bool) -> "ExitStatus":
        """To find nothing is a failure only if the search was complete."""
        if found:
            return ExitStatus.OK
        return ExitStatus.FAILED if complete else ExitStatus.OUT_OF_TIME

    def exit(self, *, interrupted: bool = False) -> NoReturn:
        raise typer.Exit(ExitStatus.INTERRUPTED if interrupted else self)
