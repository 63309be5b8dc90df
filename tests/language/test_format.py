from pathlib import Path

import pytest
from typer.testing import CliRunner

from shiftlang.diagnostics import Source
from shiftlang.language.syntax.format import formatted
from shiftlang.ui.cli.main import app

ROOT = Path(__file__).parents[2]
MESSY = """

  #top\t
CREWS   Red,Blue#two


shift Früh “Früh”  6:00 – 14:00 BREAK 30MIN
# between
shift 夜 22:00-6:00
demand{ # opens

monday..FRIDAY sat,sun
    # inside
Früh 1   at  least 1 # row
夜 0.. 0 } # closes
forbid ( Früh|夜 ) * 2 — on FRI
#end"""
TIDY = """#top
crews Red, Blue  #two

shift Früh "Früh" 06:00-14:00 break 30min
# between
shift 夜          22:00-06:00
demand {  # opens
        Mon..Fri  Sat, Sun
  # inside
  Früh  1         at least 1  # row
  夜    0..       0
}  # closes
forbid (Früh | 夜)*2 - on Fri
#end
"""


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_the_layout():
    assert formatted(Source("", MESSY)) == TIDY


def test_blocks_are_indented_with_their_comments():
    messy = (
        "STAFF a\n{ # opens\n\ncrews 2\n# above\nONE OF { block D 2\n\nblock N 2 # two\n"
        "# last\n\n}\n"
        "demand {\nMon\nD 1\n# under\n} } # closes\n\nstaff b { absence 5 % }"
    )
    assert formatted(Source("", messy)).splitlines() == [
        "staff a {",
        "  # opens",
        "",
        "  crews 2",
        "  # above",
        "  one of {",
        "    block D 2",
        "",
        "    block N 2  # two",
        "    # last",
        "  }",
        "  demand {",
        "       Mon",
        "    D  1",
        "    # under",
        "  }",
        "}  # closes",
        "",
        "staff b {",
        "  absence 5%",
        "}",
    ]


@pytest.mark.parametrize(
    "path",
    [ROOT / "examples/plant.shift", *sorted(ROOT.glob("shiftlang/**/*.shift"))],
    ids=lambda path: path.name,
)
def test_shipped_specs_are_formatted(path):
    assert run("fmt", "--check", path).exit_code == 0


def test_check_reports_and_fmt_rewrites(tmp_path):
    path = tmp_path / "a.shift"
    saved = MESSY.replace("\n", "\r\n").encode("utf-16")
    path.write_bytes(saved)
    assert (run("fmt", "--check", path).exit_code, path.read_bytes()) == (1, saved)
    assert (run("fmt", path).exit_code, path.read_bytes()) == (0, TIDY.encode())


def test_a_code_page_that_was_guessed_wrong_spoils_nothing(tmp_path):
    path = tmp_path / "a.shift"
    path.write_bytes('title  "Noční"'.encode("cp1250"))
    run("fmt", path)
    assert path.read_bytes().decode("cp1250") == 'title "Noční"\n'


@pytest.mark.parametrize("text", ["block  work 4-7", "crews  2\nshift D\ndemand D 1\nforbid X"])
def test_a_file_with_errors_stays_and_the_others_are_formatted(tmp_path, text):
    bad, part = tmp_path / "bad.shift", tmp_path / "part.shift"
    bad.write_text(text)
    part.write_text("forbid  N")
    assert run("fmt", bad, part).exit_code == 2
    assert (bad.read_text(), part.read_text()) == (text, "forbid N\n")


def test_init_writes_a_spec_that_solves_and_overwrites_nothing(tmp_path):
    path = tmp_path / "rota.shift"
    assert run("init", tmp_path).exit_code == 0
    assert '"optimal"' in run("solve", path, "--format", "json").stdout
    path.write_text("mine")
    assert (run("init", path).exit_code, path.read_text()) == (2, "mine")


def test_rules_lists_and_prints():
    listed = [line.split()[0] for line in run("rules").stdout.splitlines()]
    assert listed == ["ergonomics", "eu", "germany", "nhs_residents", "uk"]
    assert "rest at least 11h" in run("rules", "EU").stdout
    assert run("rules", "mars").exit_code == 2
