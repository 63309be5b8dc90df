"""solve, check, compare and compile, as a user or a script runs them."""

import errno
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest
from typer.main import get_command

from shiftlang.diagnostics import InputError
from shiftlang.model.result import Result, Status
from shiftlang.ui.cli import streams
from shiftlang.ui.cli.main import app
from tests.ui.commands import run

ROOT = Path(__file__).parents[2]
SPEC = """\
title "Shop"
crews Ann, Bo
shift D "Day" 08:00-16:00
demand D 1
block work 2..4
maximize weekends off
"""
GOOD = "D D - - D D D\n- - D D - - -\n"
BAD = "D - D D D D D\n- D - - - - -\n"


@pytest.fixture(autouse=True)
def shop(in_an_empty_folder):
    files = {"shop.shift": SPEC, "good.rota": GOOD, "bad.rota": BAD}
    files["none.shift"] = SPEC + "forbid D on Sun\n"
    for name, text in files.items():
        Path(name).write_text(text, "utf-8")


def program(line, *, prelude="", env=None, **options):
    code = f"{prelude}\nfrom shiftlang.ui.cli.main import main\nmain()"
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    env = os.environ | {"PYTHONPATH": str(ROOT)} | (env or {})
    return subprocess.run(
        [sys.executable, "-c", code, *line.split()], env=env, timeout=60, **options
    )


def commands(command, words=""):
    yield words
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{words} {name}")


@pytest.mark.parametrize("command", list(commands(get_command(app))))
def test_every_help_has_an_example(command):
    lines = run(f"{command} --help").stdout.splitlines()
    assert any(line.strip().startswith(f"shiftlang{command}") for line in lines)


def test_help_loads_no_heavy_library():
    heavy = "{'rich', 'lark', 'clingo', 'highspy', 'numpy', 'openpyxl', 'jinja2', 'pygls'}"
    prelude = f"import atexit, sys; atexit.register(lambda: print({heavy} & set(sys.modules)))"
    assert program("--help", prelude=prelude).stdout.splitlines()[-1] == b"set()"


def test_version():
    assert run("--version").stdout.startswith("shiftlang ")


def test_solve_prints_a_table_and_the_same_one_again():
    result = run("solve shop.shift")
    assert "Crew  Mon  Tue  Wed  Thu  Fri │ Sat  Sun" in result.stdout
    assert "✓ Optimal" in result.stdout
    assert result.stderr == ""
    assert run("solve shop.shift").stdout == result.stdout


@pytest.mark.parametrize(
    ("spec", "status", "verdict"),
    [
        ("shop.shift", 0, "✓ Optimal: no rota is better."),
        ("none.shift", 1, "✗ Infeasible: no rota meets these rules."),
    ],
)
def test_engines_are_named_only_on_request(spec, status, verdict):
    engine = json.loads(run(f"solve {spec} --format json", status=status).stdout)["proved_by"]
    table = run(f"solve {spec}", status=status).stdout
    assert verdict in table.splitlines()
    assert engine not in table
    assert f"Proved by {engine}." in run(f"solve {spec} --verbose", status=status).stdout
    assert (
        f"Proved by {engine}." in run(f"solve {spec} --verbose --format rota", status=status).stderr
    )


def test_one_of_anything_is_singular():
    Path("one.shift").write_text("crews 1\nstagger 1 days\nshift D 08:00-09:00\ndemand D 1\n")
    Path("one.rota").write_text("D\n")
    lines = ("check one.shift", "solve one.shift --from one.rota", "list rotas one.shift")
    said = "".join(run(line).stdout for line in lines)
    assert "1 crew," in said
    assert re.findall(r"(?<![\d.:])(?<!Crew )1 [a-z]+s\b|every 1 ", said) == []


def test_json_has_the_same_keys_whatever_the_status():
    solved = json.loads(run("solve shop.shift --format json").stdout)
    failed = json.loads(run("solve none.shift --format json", status=1).stdout)
    assert solved.keys() == failed.keys()
    assert solved["objectives"] == [{"name": "weekends off", "value": 1}]
    assert json.dumps(solved["levels"]) == '[{"priority": 1, "cost": -1, "bound": -1}]'
    assert (solved["status"], solved["crews"], solved["conflict"]) == ("optimal", 2, [])
    assert (failed["status"], failed["rota"]) == ("infeasible", None)
    assert failed["conflict"] == [{"file": "none.shift", "line": line} for line in (4, 7)]


@pytest.mark.parametrize("suffix", ["rota", "json", "csv", "xlsx"])
def test_what_solve_writes_passes_check(suffix):
    assert run(f"solve shop.shift -o out.{suffix}").stdout == ""
    run(f"check shop.shift out.{suffix}")


def test_an_impossible_spec_is_explained_and_keeps_the_old_file():
    assert "7 │ forbid D on Sun" in run("solve none.shift", status=1).stdout
    assert "Nothing was written" in run("solve none.shift -o good.rota", status=1).stderr
    assert Path("good.rota").read_text() == GOOD
    assert run("solve none.shift --format rota", status=1).stdout == ""
    run("solve none.shift -o why.json", status=1)
    assert json.loads(Path("why.json").read_text())["status"] == "infeasible"


def test_no_answer_in_time_is_status_3(monkeypatch):
    monkeypatch.setattr("shiftlang.api.solve", lambda spec, **_: Result(Status.UNKNOWN, spec))
    assert "Unknown: the time ran out" in run("solve shop.shift", status=3).stdout


def test_ctrl_c_still_gives_the_best_rota(monkeypatch):
    from shiftlang.api import solve

    def interrupted(spec, *, stop, **_):
        result = solve(spec)
        signal.raise_signal(signal.SIGINT)
        assert stop.is_set()
        return result

    monkeypatch.setattr("shiftlang.api.solve", interrupted)
    assert len(run("solve shop.shift --format rota", status=130).stdout.splitlines()) == 2


def test_from_marks_the_changed_cells():
    Path("near.rota").write_text("D - - - D D D\n- D D D - - -\n")
    changed = json.loads(run("solve shop.shift --from near.rota --format json").stdout)["changed"]
    assert len(changed) == 2
    table = run("solve shop.shift --from near.rota").stdout
    assert (table.count("*D*"), table.count("*-*")) == (1, 1)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("solve missing.shift", "missing.shift"),
        ("solve shop.shift -o out.pdf", "does not say which format"),
        ("solve shop.shift -o nowhere/out.rota", "no folder"),
        ("solve shop.shift -o shop.shift --format rota", "overwrite the spec"),
        ("solve shop.shift --time-limit 0", "above 0"),
        ("solve shop.shift --time-limit nan", "above 0"),
        ("solve shop.shift --format ics", "--start"),
        ("solve shop.shift --format csv --start 31.12.", "2027-01-04"),
        ("check shop.shift missing.rota", "missing.rota"),
        ("check good.rota", "good.rota is a rota or a table, where a spec is needed"),
    ],
)
def test_bad_input_is_status_2_on_standard_error(line, said):
    result = run(line, status=2)
    assert said in result.stderr
    assert result.stdout == ""


def test_check_without_a_rota_solves_nothing():
    assert "none.shift is valid" in run("check none.shift").stdout
    assert json.loads(run("check none.shift --format json").stdout)["violations"] == []


def test_check_marks_and_lists_what_is_broken():
    table = run("check shop.shift bad.rota", status=1).stdout
    assert table.count("[D]") == 7
    assert "row 1, Wed: A block of work lasts 5 days; the maximum is 4." in table
    assert table.endswith("bad.rota breaks 1 rule in 3 places.\n")
    found = json.loads(run("check shop.shift bad.rota --format json", status=1).stdout)
    places = [(v["file"], v["line"], v["row"], v["day"]) for v in found["violations"]]
    assert places == [("shop.shift", 5, 1, 1), ("shop.shift", 5, 1, 3), ("shop.shift", 5, 2, 2)]
    assert found["figures"]["hours_per_week"] == 28


def test_compare_marks_the_best():
    table = run("compare shop.shift good.rota bad.rota").stdout
    assert "Work days in a row 3 * 5" in " ".join(table.split())
    found = json.loads(run("compare shop.shift good.rota bad.rota --format json").stdout)
    assert {"name": "violations", "values": [0, 3], "best": [1]} in found["figures"]


def test_a_design_is_solved_checked_and_compared():
    Path("desk.shift").write_text(
        "slot 1h\ntemplate M start 08:00 length 8h\ndemand {\n Mon..Sun\n 08:00-16:00 2\n}\n"
    )
    assert "M1" in run("solve desk.shift").stdout
    run("solve desk.shift -o desk.json")
    assert "meets every hard rule" in run("check desk.shift desk.json").stdout
    assert "Shift types" in run("compare desk.shift desk.json desk.json").stdout
    with Path("desk.shift").open("a") as spec:
        spec.write("shifts at most 10\n")
    found = json.loads(run("check desk.shift desk.json --format json", status=1).stdout)
    assert [violation["line"] for violation in found["violations"]] == [7]


def test_compile_prints_or_writes_the_same_program():
    run("compile shop.shift -o shop.lp")
    assert "#minimize" in Path("shop.lp").read_text("utf-8")
    assert run("compile shop.shift").stdout == Path("shop.lp").read_text("utf-8")


def test_a_closed_pipe_is_silent_and_keeps_the_status():
    reader, writer = os.pipe()
    os.close(reader)
    result = program("check shop.shift good.rota", stdout=writer)
    os.close(writer)
    assert (result.returncode, result.stderr) == (0, b"")


def test_an_invalid_argument_is_a_closed_pipe_only_on_windows(monkeypatch):
    with Path("out").open("w") as file, monkeypatch.context() as patch:
        pipe = Mock(fileno=file.fileno)
        pipe.buffer.write.side_effect = OSError(errno.EINVAL, "Invalid argument")
        patch.setattr(streams, "sys", Mock(platform="win32", stdout=pipe))
        assert streams.write("text") is False
        streams.sys.platform = "linux"
        with pytest.raises(InputError, match="Cannot write to standard output"):
            streams.write("text")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("format", ["table", "json"])
def test_a_full_disk_is_an_error_and_no_traceback(format):
    with Path("/dev/full").open("wb") as full:
        result = program(f"check shop.shift good.rota --format {format}", stdout=full)
    assert result.returncode == 2
    assert result.stderr.startswith(b"error: Cannot write to standard output")


def test_a_terminal_without_unicode_gets_plain_glyphs():
    Path("shop.shift").write_text(SPEC.replace("Shop", "工場"), "utf-8")
    result = program("check shop.shift bad.rota", env={"PYTHONIOENCODING": "ascii"})
    assert (result.returncode, result.stderr) == (1, b"")
    assert b"Fri | Sat" in result.stdout


def test_a_thread_left_running_does_not_hold_up_the_exit():
    prelude = "import threading; threading.Thread(target=threading.Event().wait).start()"
    result = program("check shop.shift bad.rota", prelude=prelude)
    assert result.returncode == 1
    assert b"breaks 1 rule" in result.stdout
