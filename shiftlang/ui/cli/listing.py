"""`shiftlang list`: one stage's choices."""

import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

import typer

from shiftlang.ui.cli import options, streams
from shiftlang.ui.cli.list_designs import designs
from shiftlang.ui.cli.status import ExitStatus

if TYPE_CHECKING:
    from shiftlang.model.spec import Spec
    from shiftlang.rota.stages.amend import SpecFile
    from shiftlang.rota.stages.choices import Choice, Listing, Stage

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None)

_HELP = {
    "classes": """List the sets of work-block lengths that lead to a rota, best weekends first.

    --all adds the dead ends, which meet only the daily head count and the work and off bounds.

    Example:
      shiftlang list classes plant.shift
    """,
    "series": """List short series of work blocks that repeat through a rota.

    The head count must be the same every day. Rows are one, two or three weeks long. --all adds
    the dead ends, which meet only the head count and the work and off bounds.

    Example:
      shiftlang list series plant.shift --all
    """,
    "orders": """List the cyclic orders of the work blocks, best weekends first.

    Example:
      shiftlang list orders plant.shift --limit 5
    """,
    "terms": """List the shift sequences that can fill a work block, shortest first.

    Example:
      shiftlang list terms plant.shift
    """,
    "rotas": """List rotas, best first. The same cycle begun on another row counts once.

    Example:
      shiftlang list rotas plant.shift --count
    """,
}


def listing() -> None:
    """List the choices of one stage. Each is a line to add to the spec, and none is a dead end.

    Example:
      shiftlang list classes plant.shift
    """


def _command(name: str) -> Callable[..., None]:
    def command(
        spec: options.SpecArgument,
        staff: options.StaffOption = None,
        limit: options.LimitOption = None,
        count: options.CountOption = False,
        every: options.AllOption = False,
        format: options.ReportFormatOption = options.ReportFormat.TABLE,
        time_limit: options.TimeLimitOption = options.DEFAULT_SECONDS,
        seed: options.SeedOption = 0,
        threads: options.ThreadsOption = options.DEFAULT_THREADS,
        encoding: options.EncodingOption = None,
    ) -> None:
        from shiftlang.rota.stages.amend import SpecFile
        from shiftlang.rota.stages.choices import Stage

        file = SpecFile.read(spec, encoding)
        limit = options.list_limit(limit, unlimited=count or every)
        table = format is options.ReportFormat.TABLE
        lister = Lister(file, staff, time_limit, seed, threads)
        found = lister.run(
            Stage(name), file.spec(), limit, dead_ends=every, counting=count, shown=table
        )
        _conclude(found, file, table=table, counting=count)
        live = lister.reader_left or found.count > sum(c.dead_end for c in found.choices)
        ExitStatus.of_search(live, found.complete).exit(interrupted=lister.interrupted)

    command.__name__, command.__doc__ = name, _HELP[name]
    return command


COMMANDS = (*map(_command, _HELP), designs)


class Lister:
    """Runs a stage under the progress line, and prints each choice as it comes.

    `interrupted` tells of Ctrl-C, and `reader_left` of a closed pipe, as after `head`.
    """

    def __init__(
        self, file: "SpecFile", staff: str | None, time_limit: float, seed: int, threads: int
    ) -> None:
        self.file, self._staff = file, staff
        self._search = time_limit, seed, threads
        self.interrupted = self.reader_left = False

    def run(
        self,
        stage: "Stage",
        spec: "Spec",
        limit: int | None,
        *,
        dead_ends: bool = False,
        counting: bool = False,
        shown: bool = True,
    ) -> "Listing":
        from shiftlang.rota.stages.listing import list_choices
        from shiftlang.ui.cli.search import watched_search

        unread = threading.Event()

        def each(number: int, settled: "Spec", choice: "Choice") -> None:
            if shown and not self.show(stage, number, settled, choice):
                unread.set()

        with watched_search(*self._search) as watched:
            budget = watched.until(unread)
            found = list_choices(
                stage,
                spec,
                budget,
                staff=self._staff,
                limit=limit,
                dead_ends=dead_ends,
                counting=counting,
                each=each,
            )
        self.interrupted, self.reader_left = watched.interrupted, unread.is_set()
        return found

    def show(self, stage: "Stage", number: int, spec: "Spec", choice: "Choice") -> bool:
        from rich.control import Control
        from rich.segment import ControlType

        from shiftlang.ui.terminal.listing import choice_view, heading_view

        # The progress line may stand where this is about to be printed.
        erase = (
            [] if streams.console().is_dumb_terminal else [Control((ControlType.ERASE_IN_LINE, 0))]
        )
        heading = [heading_view(stage)] if number == 1 else []
        view = choice_view(stage, number, spec, choice, self.file.replaced_by(choice))
        return streams.show(*erase, *heading, view)


def _conclude(found: "Listing", file: "SpecFile", *, table: bool, counting: bool) -> None:
    if not table:
        from shiftlang.formats.json.listing import listing_json

        streams.deliver_json(listing_json(found, file.replaced_by))
    elif counting:
        streams.write(f"{found.count}\n")
        unfinished = [] if found.complete else ["The count is not complete: there may be more."]
        streams.show_notes([*found.notes, *unfinished])
    else:
        from shiftlang.ui.terminal.listing import ending_views

        streams.show(*ending_views(found, "--limit or --all lists more."))
