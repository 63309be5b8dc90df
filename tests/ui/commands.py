"""Run commands in this process, as a user would type them."""

import json
from pathlib import Path

from typer.testing import CliRunner

from shiftlang.ui.cli.main import app


def run(line, *more, status=0):
    words = [*line.split(), *map(str, more)]
    result = CliRunner().invoke(app, words, catch_exceptions=False, env={"COLUMNS": "80"})
    assert result.exit_code == status, result.output
    return result


def solved(text, status=0):
    """The JSON of `solve` for this spec, which stays behind as spec.shift."""
    Path("spec.shift").write_text(text, "utf-8")
    return json.loads(run("solve spec.shift --format json", status=status).stdout)
