"""`shiftlang compare`."""

from pathlib import Path
from typing import Annotated

import typer

from shiftlang.ui.cli import common
from shiftlang.ui.cli.check import reviewed


def compare(
    spec: common.SpecArgument,
    rotas: Annotated[
        list[Path],
        typer.Argument(
            metavar="ROTA...", help="Rotas or designs as .rota, JSON, CSV or Excel.", readable=False
        ),
    ],
    format: common.ReportFormatOption = common.ReportFormat.TABLE,
    encoding: common.EncodingOption = None,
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
    if format is common.ReportFormat.JSON:
        from shiftlang.formats.json.review import comparison_json
        from shiftlang.formats.json.write import dumps

        common.write(dumps(comparison_json(names, reviews)))
    else:
        from shiftlang.ui.terminal.comparison import comparison_view
        from shiftlang.ui.terminal.report import title_view

        if len({path.name for path in rotas}) == len(rotas):
            names = [path.name for path in rotas]
        common.show(title_view(rules), comparison_view(names, reviews))
