"""`list` as a script runs it, `explore` on a pseudo-terminal, and adding choices to a file."""

import codecs
import json
import os
import signal
import sys
from functools import partial
from pathlib import Path

import pytest
from typer.testing import CliRunner

from shiftlang.api import solve
from shiftlang.diagnostics import InputError
from shiftlang.formats.read import read_rota
from shiftlang.judge.judge import judge
from shiftlang.language.load import load
from shiftlang.rota.stages.amend import SpecFile
from shiftlang.rota.stages.choices import Choice
from shiftlang.ui.cli.main import app

ROOT = Path(__file__).parents[2]
SPEC = """\
title "Café"
crews 3
stagger 7 days  # a week
shift D
shift N
demand D 1
demand N 1
block work 2..5
block off 1..3
block D, N 2..
forbid N D
maximize weekends off
"""
SERIES = Choice(lines=("stagger 14 days", "order 4"), replaces=("stagger",))
AMENDED = SPEC.replace("stagger", "# stagger") + "stagger 14 days\norder 4\n"
FILE = Path("cafe.shift")


@pytest.fixture(autouse=True)
def cafe(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    FILE.write_bytes(SPEC.encode())


def run(line, status=0):
    result = CliRunner().invoke(app, line.split(), catch_exceptions=False, env={"COLUMNS": "80"})
    assert result.exit_code == status, result.output
    return result


def listed(line, status=0):
    return json.loads(run(f"list {line} --format json", status).stdout)


@pytest.mark.parametrize("stage", ["classes", "series", "orders", "terms", "rotas"])
def test_table_json_and_count_agree(stage):
    listing = listed(f"{stage} cafe.shift --limit 500")
    assert listing["complete"] and listing["count"] == len(listing["items"]) > 1
    assert run(f"list {stage} cafe.shift --count").stdout == f"{listing['count']}\n"
    table = run(f"list {stage} cafe.shift --limit 1").stdout
    assert "Incomplete: stopped after 1 " in table and "\x1b" not in table
    assert all(line in table for line in listing["items"][0].get("lines", []))


@pytest.mark.parametrize("crews", ["crews 3", "crews auto"])
def test_each_series_solves_once_the_lines_that_it_names_are_gone(crews):
    text = SPEC.replace("crews 3", crews)
    FILE.write_text(text, "utf-8")
    listing = listed("series cafe.shift")
    assert listing["crews"] == 3 and any(item["replaces"] for item in listing["items"])
    for item in listing["items"]:
        gone = {place["line"] for place in item["replaces"]}
        kept = [line for number, line in enumerate(text.splitlines(), 1) if number not in gone]
        FILE.write_text("\n".join(kept + item["lines"]), "utf-8")
        rows = solve(load(FILE)).rota.rows
        assert len(rows) * len(rows[0]) == 7 * item["weeks"]


def test_exit_statuses():
    assert not listed("rotas cafe.shift --time-limit 1e-9", 3)["complete"]
    assert "list designs" in run(f"list classes {ROOT}/examples/table-2.shift", 2).stderr
    assert "shiftlang list" in run("explore cafe.shift", 2).stderr
    FILE.write_text(SPEC + "forbid N on Sun\n", "utf-8")
    assert "None:" in run("list classes cafe.shift", 1).stdout
    assert listed("rotas cafe.shift --count", 1)["complete"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "codec"),
    [
        (b"", "utf-8"),
        (b"", "cp1252"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
    ],
)
def test_adding_choices_keeps_the_file_as_it_was_saved(mark, codec, line_end):
    FILE.write_bytes(mark + SPEC.rstrip().replace("\n", line_end).encode(codec))
    SpecFile.read(FILE, None).add([SERIES])
    assert FILE.read_bytes() == mark + AMENDED.replace("\n", line_end).encode(codec)
    assert load(FILE).staff.row_days == 14


def test_choices_are_not_added_where_that_would_do_harm():
    file = SpecFile.read(FILE, None)
    Path("rows.shift").write_text("stagger 7 days\n")
    edited = SPEC.replace("stagger 7 days", 'use "rows.shift"').encode()
    FILE.write_bytes(edited)
    with pytest.raises(InputError, match="has changed"):
        file.add([SERIES])
    with pytest.raises(InputError, match="another file"):
        SpecFile.read(FILE, None).add([SERIES])
    assert FILE.read_bytes() == edited


def explore(*exchanges):
    """Wait for each prompt and answer it."""
    pexpect = pytest.importorskip("pexpect")
    if not hasattr(pexpect, "spawn"):
        pytest.skip("This system has no pseudo-terminals.")
    env = os.environ | {"PYTHONPATH": str(ROOT), "TERM": "xterm", "NO_COLOR": "1"}
    command = ["-m", "shiftlang", "explore", str(FILE)]
    # Tests that a shell runs in the background would pass on its deafness to Ctrl-C.
    hear = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    child = pexpect.spawn(
        sys.executable, command, env=env, encoding="utf-8", timeout=60, preexec_fn=hear
    )
    child.delaybeforesend = None
    child.setwinsize(50, 120)
    for prompt, answer in exchanges:
        child.expect_exact(prompt)
        if answer is not None:
            child.sendline(answer)
    return child


def ending(child):
    said = child.read()
    child.close()
    assert "Traceback" not in said
    return child.exitstatus, said


def test_a_walk_with_mistakes_and_going_back():
    Path("taken.rota").write_text("mine")
    child = explore(
        ("classes> ", "99"),
        ("`99` is not one of the numbers", None),
        ("classes> ", "b"),
        ("no going back", None),
        ("classes> ", "1 2"),
        ("one number at a time", None),
        ("classes> ", "2"),
        ("orders> ", "b"),
        ("classes> ", "1"),
        ("orders> ", "1"),
        ("terms> ", ""),
        ("rotas> ", "m"),
        ("rotas> ", "1"),
        ("save> ", "b"),
        ("rotas> ", "1, 2"),
        ("Side by side", None),
        ("save> ", "2"),
        ("file> ", "cafe.shift"),
        ("would overwrite the spec", None),
        ("file> ", "taken.rota"),
        ("y/N> ", ""),
        ("file> ", ""),
        ("y/N> ", "perhaps"),
        ("y/N> ", "y"),
    )
    assert ending(child)[0] == 0
    added = FILE.read_text("utf-8").removeprefix(SPEC).splitlines()
    assert [line.split()[0] for line in added] == ["blocks", "order"]
    assert Path("taken.rota").read_text() == "mine"
    stored = read_rota(Path("cafe.rota"), load(FILE))
    assert judge(stored.spec, stored.rota).violations == ()


def test_a_series_replaces_the_stagger_and_a_needed_term_stays():
    number = next(
        n for n, item in enumerate(listed("series cafe.shift")["items"], 1) if item["stagger"] == 21
    )
    child = explore(
        ("classes> ", ""),
        ("series> ", str(number)),
        ("terms> ", "1"),
        ("No rota was found without", None),
        ("terms> ", ""),
        ("rotas> ", ""),
        ("save> ", ""),
        ("would become a comment", None),
        ("y/N> ", "yes"),
    )
    assert ending(child)[0] == 0
    assert "# stagger 7 days  # a week" in FILE.read_text("utf-8")
    assert len(solve(load(FILE)).rota.rows[0]) == 21


def test_a_term_that_is_struck_out_becomes_a_line():
    first = listed("terms cafe.shift")["items"][0]
    skipped = [(f"{stage}> ", "") for stage in ("classes", "series", "orders")]
    rest = [(f"{stage}> ", "") for stage in ("terms", "rotas", "save")]
    assert ending(explore(*skipped, ("terms> ", "1"), *rest, ("y/N> ", "y")))[0] == 0
    assert FILE.read_text("utf-8") == f"{SPEC}forbid - {' '.join(first['term'])} -\n"


@pytest.mark.parametrize(("key", "status"), [("\x04", 0), ("\x03", 130), ("q\n", 0)])
def test_leaving_changes_no_file(key, status):
    child = explore(("classes> ", "1"), ("orders> ", None))
    child.send(key)
    assert ending(child)[0] == status
    assert os.listdir() == [FILE.name] and FILE.read_bytes() == SPEC.encode()


def test_ctrl_c_during_a_search():
    FILE.write_bytes((ROOT / "examples" / "plant.shift").read_bytes())
    child = explore(("Plant", None))
    child.sendintr()
    assert ending(child)[0] == 130
