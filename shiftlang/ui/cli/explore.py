"""`shiftlang explore`."""

import sys

from shiftlang.diagnostics import input_error
from shiftlang.ui.cli import options
from shiftlang.ui.cli.listing import Lister


def explore(
    spec: options.SpecArgument,
    staff: options.StaffOption = None,
    time_limit: options.TimeLimitOption = options.DEFAULT_SECONDS,
    seed: options.SeedOption = 0,
    threads: options.ThreadsOption = options.DEFAULT_THREADS,
    encoding: options.EncodingOption = None,
) -> None:
    """Choose a rota stage by stage, in a dialogue.

    At the end it offers to save a rota and to add the choices to the spec. It changes no file
    unasked. The time limit is for each list.

    Example:
      shiftlang explore plant.shift
      shiftlang explore ward.shift --staff seniors
    """

    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        hint = f"`shiftlang list` has the same stages, as in `shiftlang list classes {spec}`"
        raise input_error("`explore` is a dialogue, and needs a terminal.", hint=hint)

    from shiftlang.rota.stages.amend import SpecFile
    from shiftlang.ui.cli.dialogue import Dialogue

    Dialogue(Lister(SpecFile.read(spec, encoding), staff, time_limit, seed, threads)).run()
