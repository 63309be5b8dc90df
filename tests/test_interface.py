"""Programs written against a released version keep working. Things may only be added.

`compatibility/interface-*.json` records what a release offered: its commands with their arguments
and flags, its Python names, and the exit status and JSON keys of some runs.
"""

import dataclasses
import inspect
import json
import shutil
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

import shiftlang
from shiftlang.ui.cli.main import app

STORED = Path(__file__).parent / "compatibility"
RELEASED = json.loads((STORED / "interface-0.1.json").read_text("utf-8"))
JSON_TYPES = {bool: "boolean", int: "number", float: "number", str: "text", list: "list"}


def command_lines(command, words=()):
    """Such as "solve --format json", or "check argument 2" for one that may be left out."""
    yield " ".join(words)
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    yield " ".join([*words, f"needs {sum(each.required for each in command.params)}"])
    yield from (" ".join([*words, f"argument {n}"]) for n, _ in enumerate(arguments, 1))
    for option in (each for each in command.params if each not in arguments):
        for flag in (*option.opts, *option.secondary_opts):
            values = getattr(option.type, "choices", ["" if option.is_flag else "VALUE"])
            yield from (" ".join([*words, flag, value]).strip() for value in values)
    for name in command.list_commands(None) if hasattr(command, "list_commands") else ():
        yield from command_lines(command.get_command(None, name), (*words, name))


def python_names():
    """Each public name, its attributes, and its parameters with their places and defaults."""
    for name in shiftlang.__all__:
        public = getattr(shiftlang, name)
        yield name
        if isinstance(public, type):
            fields = dataclasses.fields(public) if dataclasses.is_dataclass(public) else ()
            own = {*vars(public), *(field.name for field in fields)}
            yield from (f"{name}.{each}" for each in sorted(own) if not each.startswith("_"))
        # A Spec comes only from `load`, and a Status is never built.
        if name not in ("Spec", "Status"):
            for place, each in enumerate(inspect.signature(public).parameters.values()):
                default = "" if each.default is each.empty else f"={each.default!r}"
                where = "*" if each.kind is each.KEYWORD_ONLY else place
                yield f"{name}({where}, {each.name}{default})"


def json_keys(value, path=""):
    """Such as ".levels[].cost" and ".levels[].cost: number"."""
    yield path
    if value is not None:
        yield f"{path}: {JSON_TYPES.get(type(value), 'object')}"
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from json_keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from json_keys(inner, f"{path}[]")


def outcome(line):
    done = CliRunner().invoke(app, line.split(), catch_exceptions=False)
    printed = "json" in line and done.stdout
    return done.exit_code, set(json_keys(json.loads(done.stdout))) if printed else set()


def test_commands_and_flags():
    assert set(RELEASED["commands"]) <= set(command_lines(typer.main.get_command(app)))


def test_python_names():
    assert set(RELEASED["python"]) <= set(python_names())


def test_a_spec_still_has_its_crews_and_stagger():
    spec = shiftlang.loads("crews 2..5\nstagger 2 days\nshift D")
    assert (spec.crews.fewest, spec.crews.most, spec.stagger) == (2, 5, 2)
    rota = shiftlang.solve(spec.with_crews(3)).rota
    assert rota == shiftlang.Rota(rota.rows) and [len(row) for row in rota.rows] == [2, 2, 2]
    assert (
        shiftlang.loads("slot 1h\ntemplate D start 8:00 length 8h\ndemand 8:00-16:00 1").crews
        is None
    )


@pytest.mark.parametrize("line", RELEASED["runs"])
def test_exit_status_and_json_keys(line, in_an_empty_folder):
    shutil.copytree(STORED, ".", dirs_exist_ok=True)
    for name, text in RELEASED["files"].items():
        Path(name).write_text(text, "utf-8")
    status, keys = outcome(line)
    assert status == RELEASED["runs"][line]["status"]
    assert set(RELEASED["runs"][line]["keys"].split(", ")) - {""} <= keys
