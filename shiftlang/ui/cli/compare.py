"""`shiftlang compare`."""

from pathlib import Path
from typing import Annotated

import typer

from shiftlang.ui.cli import options, streams
from shiftlang.ui.cli.check import reviewed


def compare(
    spec: options.SpecArgument,
    rotas: Annotated[
        list[Path],
        typer.Argument(
            metavar="ROTA...", help="Rotas or designs as .rota, JSON, CSV or Excel.", readable=False
        ),
    ],
    format: options.ReportFormatOption = options.ReportFormat.TABLE,
    encoding: options.EncodingOption = None,
) -> None:
    """Set rotas side by side, and mark the best in each figure.

    It exits with 0 even if a rota breaks a rule; use `check` to guard against that.

    Example:
      shiftlang compare plant.shift current.rota proposed.rota
    """
    from shiftlang.language.load import load

    rules = load(spec, encoding=encoding)
    names = [str(path) for path in rotas]
    reviews = [reviewed(path, rules, encoding) for path in rotas]
    if format is options.ReportFormat.JSON:
        from shiftlang.formats.json.review import comparison_json

        streams.deliver_json(comparison_json(names, reviews))
    else:
        from shiftlang.ui.terminal.report import comparison_view, title_view

        if len({path.name for path in rotas}) == len(rotas):
            names = [path.name for path in rotas]
        streams.show(title_view(rules), comparison_view(names, reviews))
