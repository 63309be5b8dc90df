"""`shiftlang list`: one stage's choices."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

import typer

from shiftlang.ui.cli import common
from shiftlang.ui.cli.list_designs import designs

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
        spec: common.SpecArgument,
        limit: common.LimitOption = None,
        count: common.CountOption = False,
        every: common.AllOption = False,
        format: common.ReportFormatOption = common.ReportFormat.TABLE,
        time_limit: common.TimeLimitOption = common.DEFAULT_SECONDS,
        seed: common.SeedOption = 0,
        threads: common.ThreadsOption = common.DEFAULT_THREADS,
        encoding: common.EncodingOption = None,
    ) -> None:
        from shiftlang.rota.stages.amend import SpecFile
        from shiftlang.rota.stages.choices import Stage

        file = SpecFile.read(spec, encoding)
        if limit is None and not (count or every):
            limit = common.DEFAULT_LIMIT
        table = format is common.ReportFormat.TABLE
        lister = Lister(file, time_limit, seed, threads)
        found = lister.run(
            Stage(name), file.spec(), limit, dead_ends=every, counting=count, shown=table
        )
        _conclude(found, file, table=table, counting=count)
        if lister.interrupted:
            raise typer.Exit(common.ExitStatus.INTERRUPTED)
        if found.count == sum(choice.dead_end for choice in found.choices) and not lister.left:
            status = common.ExitStatus.FAILED if found.complete else common.ExitStatus.OUT_OF_TIME
            raise typer.Exit(status)

    command.__name__, command.__doc__ = name, _HELP[name]
    return command


COMMANDS = (*map(_command, _HELP), designs)


class Lister:
    """Runs a stage under the progress line, and prints each choice as it comes.

    `interrupted` tells of Ctrl-C, and `left` of a reader who has gone, as `head` does.
    """

    def __init__(self, file: "SpecFile", time_limit: float, seed: int, threads: int) -> None:
        self.file = file
        self._time_limit, self._seed, self._threads = time_limit, seed, threads
        self.interrupted = self.left = False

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
        from shiftlang.engine.budget import Budget
        from shiftlang.rota.stages.listing import list_choices

        with common.watched_search(self._time_limit) as search:

            def each(number: int, settled: "Spec", choice: "Choice") -> None:
                if shown and not self.show(stage, number, settled, choice):
                    self.left = True
                    search.stop.set()

            deadline = time.monotonic() + self._time_limit
            budget = Budget(
                deadline, "auto", self._seed, self._threads, (search.stop,), search.progress
            )
            found = list_choices(
                stage, spec, budget, limit=limit, dead_ends=dead_ends, counting=counting, each=each
            )
        self.interrupted = search.stop.is_set() and not self.left
        return found

    def show(self, stage: "Stage", number: int, spec: "Spec", choice: "Choice") -> bool:
        from rich.control import Control
        from rich.segment import ControlType

        from shiftlang.ui.terminal.listing import choice_view, heading_view

        # The progress line may stand where this is about to be printed.
        erase = (
            [] if common.console().is_dumb_terminal else [Control((ControlType.ERASE_IN_LINE, 0))]
        )
        heading = [heading_view(stage)] if number == 1 else []
        view = choice_view(stage, number, spec, choice, self.file.replaced_by(choice))
        return common.show(*erase, *heading, view)


def _conclude(found: "Listing", file: "SpecFile", *, table: bool, counting: bool) -> None:
    if not table:
        from shiftlang.formats.json.listing import listing_json
        from shiftlang.formats.json.write import dumps

        common.write(dumps(listing_json(found, file.replaced_by)))
    elif counting:
        common.write(f"{found.count}\n")
        unfinished = [] if found.complete else ["The count is not complete: there may be more."]
        common.show_notes([*found.notes, *unfinished])
    else:
        from shiftlang.ui.terminal.listing import ending_views

        common.show(*ending_views(found, "--limit or --all lists more."))
