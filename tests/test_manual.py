"""The manual's commands run, and print what the manual shows.

A page's blocks are taken in order, in one folder that starts with the examples. The paragraph above
a block may name a spec: a `shift` block is then saved as that file, and a `diff` block changes it.
In a `console` block, what follows a `$` command is its output, and a line `…` stands for any lines.
A `console` block with no `$` holds commands alone, which must succeed.

Of several equally good rotas, `solve` may print any. So the one that a page shows need not be the
same, but it must pass `check`.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from shiftlang.ui.cli.main import app

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"((?:^.+\n)*)\n^```(\w+)\n((?s:.*?))^```", re.MULTILINE)
SPEC_NAME = re.compile(r"`([\w-]+\.shift)`")

ROTA_ROW = re.compile(r"  \d+ +((?:[A-Z│-] +)+[A-Z-])")


def run(command):
    program, *words = shlex.split(command, comments=True)
    assert program == "shiftlang"
    return CliRunner().invoke(app, words, catch_exceptions=False, env={"COLUMNS": "100"})


def line_pattern(line):
    if line.strip() == "…":
        return r"(?:.*\n)*?"
    return (
        re.sub("[A-Z-]", "[A-Z-]", line) if ROTA_ROW.fullmatch(line) else re.escape(line)
    ) + "\n"


def check_shown_rota(spec, shown):
    grid = re.search(f"(?m)^  Crew .*\n((?:{ROTA_ROW.pattern}\n)+)", shown)
    if grid:
        rows = "\n".join(ROTA_ROW.findall(grid[1]))
        Path("shown.rota").write_text(rows.replace("│", ""), "utf-8")
        result = run(f"shiftlang check {spec} shown.rota")
        assert result.exit_code == 0, result.output


def matches(shown, printed):
    lines = map(line_pattern, shown.rstrip().splitlines())
    return re.fullmatch("".join(lines), printed.rstrip() + "\n" * bool(printed))


def patched(text, diff):
    """The `+` lines take the place of the `-` lines, or go to the end if there are none."""
    old, new = ("".join(re.findall(f"(?m)^[{sign}](.*\n)", diff)) for sign in "-+")
    assert old in text
    return text.replace(old, new) if old else text + new


def run_session(session):
    if not session.startswith("$ "):
        for command in session.splitlines():
            result = run(command)
            assert result.exit_code == 0, f"{command}\n{result.output}"
    for step in re.split(r"(?m)^\$ ", session)[1:]:
        command, _, shown = step.partition("\n")
        printed = run(command).output
        assert matches(shown, printed), f"$ {command}\n{printed}"
        if command.startswith("shiftlang solve"):
            check_shown_rota(command.split()[2], shown)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "```console" in page.read_text("utf-8")],
    ids=lambda page: page.name,
)
def test_commands_print_what_the_page_shows(page, tmp_path, monkeypatch):
    for folder in (tmp_path, tmp_path / "examples"):
        shutil.copytree(ROOT / "examples", folder, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    for paragraph, language, text in BLOCK.findall(page.read_text("utf-8")):
        names = SPEC_NAME.findall(paragraph)
        if language == "console":
            run_session(text)
        elif language == "shift" and names:
            Path(names[-1]).write_text(text, "utf-8")
        elif language == "diff" and names:
            file = Path(names[-1])
            file.write_text(patched(file.read_text("utf-8"), text), "utf-8")


@pytest.mark.parametrize(
    ("shown", "same"),
    [("a\nb\nc\n", True), ("…\nc\n", True), ("a\n  …\n", True), ("a\nc\n", False), ("…\nb", False)],
)
def test_only_an_ellipsis_leaves_lines_out(shown, same):
    assert bool(matches(shown, "a\nb\nc\n")) is same
