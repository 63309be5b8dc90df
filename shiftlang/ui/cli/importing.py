"""`shiftlang import`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shiftlang.diagnostics import InputError
from shiftlang.ui.cli import options, streams

if TYPE_CHECKING:
    from shiftlang.model.spec import Spec

# Rules that clash do so in a small plan, where the proof is quick.
_SECONDS_TO_TRY = 3


def importing(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A sheet, a rota or a benchmark.", readable=False)
    ],
    output: options.OutputOption = None,
    start: options.PlanStartOption = None,
    encoding: options.EncodingOption = None,
) -> None:
    """Print a spec for a spreadsheet, or for a benchmark file.

    From a plan or a rota in CSV or Excel it takes the shifts, the demand, the block lengths and any
    cycle. It also reads the rotating workforce instances as text or as MiniZinc .dzn, and the shift
    design instances as text.

    Example:
      shiftlang import february.xlsx -o ward.shift
      shiftlang import Example2.txt -o example2.shift
    """
    from shiftlang.formats.instances.detect import import_file, is_sheet

    streams.check_not_input(output, file)
    streams.check_output(output)
    first = options.parse_date(start)
    if is_sheet(file, encoding):
        from shiftlang.formats.plans.importing.sheet import import_sheet

        text, notes = import_sheet(file, encoding, first, _is_impossible)
        streams.show_notes(notes)
    else:
        text = import_file(file, encoding)
    streams.deliver(text.encode(), output)
    if output:
        streams.say(f"Wrote {output}.", errors=True)


def _is_impossible(spec: "Spec") -> bool:
    from shiftlang.api import solve

    try:
        return solve(spec, time_limit=_SECONDS_TO_TRY, explain=False).status == "infeasible"
    except InputError:  # Too large to solve, which leaves the spec fit to check with.
        return False
