"""`shiftlang diff` on files and git revisions, and the recipes of docs/git.md."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from shiftlang.ui.cli.main import app

ROOT = Path(__file__).parents[2]
FILES = {
    "rules/shop.shift": 'crews 2\nshift D\nuse "../site.shift"\ndemand from "staff.csv"\n',
    "rules/staff.csv": ",Mon,Tue,Wed,Thu,Fri,Sat,Sun\nD,1,1,1,1,1,1,1\n",
    "rules/shop.rota": "D D - - D D D\n- - D D - - -\n",
    "site.shift": "block work 1..4\nmaximize weekends off\n",
}
TIGHTER = "block work 1..3\nmaximize weekends off\n"


def git(*arguments):
    subprocess.run(["git", *arguments], check=True, capture_output=True)


def commit(files):
    for name, text in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, "utf-8")
    git("add", ".")
    git("commit", "-m", "Change the rules")


@pytest.fixture(autouse=True)
def repository(tmp_path, monkeypatch):
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    (tmp_path / "repository").mkdir()
    monkeypatch.chdir(tmp_path / "repository")
    git("init")
    git("config", "user.name", "Test")
    git("config", "user.email", "test@example.invalid")
    commit(FILES)


def diff(*arguments, status):
    result = CliRunner().invoke(app, ["diff", *arguments], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def reported(*arguments, status):
    return json.loads(diff(*arguments, "--format", "json", status=status).stdout)


def test_a_change_in_an_included_file():
    commit({"site.shift": TIGHTER})
    text = diff("HEAD~1:rules/shop.shift", "rules/shop.shift", status=1).stdout
    assert "- block work 1..4  HEAD~1:site.shift:1" in text
    assert "only the old rules allow" in text and "only the new" not in text
    assert "1 │ block work 1..3" in text and "[D]" in text and "Tighter:" in text
    assert "Looser:" in diff("rules/shop.shift", "HEAD~1:rules/shop.shift", status=1).stdout
    assert "Same meaning" in diff("HEAD:rules/shop.shift", "rules/shop.shift", status=0).stdout


def test_json_holds_a_witness_that_check_confirms():
    Path("old.shift").write_text("crews 2\nshift D\ndemand D 1\n" + FILES["site.shift"])
    commit({"site.shift": TIGHTER})
    found = reported("old.shift", "HEAD:rules/shop.shift", status=1)
    assert (found["status"], found["relation"], found["only_new"]) == ("different", "tighter", None)
    assert found["same_preferences"] is True
    assert [(c["kind"], c["side"], c["file"], c["line"]) for c in found["changes"]] == [
        ("rule", "old", "old.shift", 4),
        ("rule", "new", "HEAD:site.shift", 1),
    ]
    assert {(v["file"], v["line"]) for v in found["only_old"]["violations"]} == {
        ("HEAD:site.shift", 1)
    }
    assert found["best"]["new"]["objectives"] == [{"name": "weekends off", "value": 1}]
    Path("seen.rota").write_text("\n".join(map(" ".join, found["only_old"]["rota"])))
    for spec, status in (("old.shift", 0), ("rules/shop.shift", 1)):
        assert CliRunner().invoke(app, ["check", spec, "seen.rota"]).exit_code == status

    manual = (ROOT / "docs/git.md").read_text("utf-8")
    assert [key for key in found if key != "format" and f"`{key}`" not in manual] == []


def test_demand_files_come_from_the_revision():
    Path("rules/staff.csv").write_text(FILES["rules/staff.csv"].replace("1\n", "0\n"))
    found = reported("HEAD:rules/shop.shift", "rules/shop.shift", status=1)
    texts = [change["text"] for change in found["changes"]]
    assert texts == ["demand D 1", "demand D 1 on Mon..Sat; 0 on Sun"]
    assert found["relation"] == "neither"


@pytest.mark.parametrize(
    "old",
    [
        "HEAD:rules/shop.shift",
        "HEAD:shop.shift",
        "HEAD:./shop.shift",
        "HEAD:../rules/shop.shift",
        "HEAD^{/Change|a: b}:shop.shift",
        ":shop.shift",
        ":0:rules/shop.shift",
    ],
)
def test_from_a_subfolder(old, monkeypatch):
    Path("site.shift").write_text(TIGHTER)
    monkeypatch.chdir("rules")
    assert reported(old, "shop.shift", status=1)["relation"] == "tighter"


def test_a_name_at_the_top_and_in_the_folder_is_read_as_git_does(monkeypatch):
    commit({"shop.shift": "crews 3\nshift D\n"})
    monkeypatch.chdir("rules")
    assert "HEAD:./shop.shift" in diff("HEAD:shop.shift", "../shop.shift", status=0).stderr


@pytest.mark.skipif(os.name == "nt", reason="needs links, and colons in file names")
def test_links_are_followed_and_a_real_file_wins():
    Path("site.shift").rename("Straße 1.shift")
    Path("site.shift").symlink_to("Straße 1.shift")
    commit({})
    diff("HEAD:rules/shop.shift", "HEAD~1:rules/shop.shift", status=0)
    Path("HEAD:rules").mkdir()
    Path("HEAD:rules/shop.shift").write_text("crews 3\nshift D\n")
    assert "- crews 3" in diff("HEAD:rules/shop.shift", "rules/shop.shift", status=1).stdout


@pytest.mark.parametrize(
    ("old", "message"),
    [
        ("gone.shift", "There is no file gone.shift"),
        ("HEAD~5:site.shift", "git has no revision HEAD~5"),
        ("HEAD:gone.shift", "There is no file gone.shift in revision HEAD"),
        ("HEAD:rules", "it is a folder"),
        ("HEAD:../shop.shift", "outside the repository"),
        ("HEAD:a\nb", "There is no file"),
        ("--output=made:site.shift", "git has no revision --output=made"),
    ],
)
def test_bad_arguments(old, message):
    assert message in diff("--", old, "rules/shop.shift", status=2).stderr
    assert not list(Path().glob("made*"))


def test_errors_on_both_sides_name_their_revision():
    commit({"site.shift": "forbid X\n"})
    Path("site.shift").write_text("\nforbid Y\n")
    errors = diff("HEAD:rules/shop.shift", "rules/shop.shift", status=2).stderr
    assert "HEAD:site.shift:1:8" in errors and "site.shift:2:8" in errors


def test_an_include_that_was_never_committed_is_not_taken_from_the_disk():
    git("rm", "--cached", "site.shift")
    git("commit", "-m", "Forget a file")
    errors = diff("HEAD:rules/shop.shift", "rules/shop.shift", status=2).stderr
    assert "no file site.shift in revision HEAD" in errors and "HEAD:rules/shop.shift:3" in errors


def test_without_a_repository_or_without_git(monkeypatch):
    monkeypatch.chdir("..")
    arguments = "HEAD:shop.shift", "repository/rules/shop.shift"
    assert "git cannot read it as a revision" in diff(*arguments, status=2).stderr
    monkeypatch.setenv("PATH", "")
    assert "install git" in diff(*arguments, status=2).stderr


def test_running_out_of_time_is_never_the_same():
    Path("site.shift").write_text(FILES["site.shift"] + "forbid D*6\n")
    arguments = "HEAD:rules/shop.shift", "rules/shop.shift"
    assert reported(*arguments, status=0)["changes"][0]["text"] == "forbid D*6"
    assert "--time-limit" in diff(*arguments, "--time-limit", "1e-9", status=3).stdout
    assert reported(*arguments, "--time-limit", "1e-9", status=3)["relation"] == "unknown"


@pytest.fixture
def recipe(tmp_path, monkeypatch):
    """Saves the manual's script with this first comment, and puts shiftlang on its path."""
    if os.name == "nt":
        pytest.skip("needs a POSIX shell")

    def script(path, text):
        path.write_text(text, "utf-8")
        path.chmod(0o755)

    script(tmp_path / "shiftlang", f'#!/bin/sh\nexec "{sys.executable}" -m shiftlang "$@"\n')
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    manual = (ROOT / "docs/git.md").read_text("utf-8")
    return lambda title, path: script(
        path, re.search(f"(#!/bin/sh\n# {title}.*?)```", manual, re.DOTALL)[1]
    )


def test_the_hook_judges_what_is_staged(recipe):
    recipe("pre-commit", Path(".git/hooks/pre-commit"))
    commit({"site.shift": TIGHTER})
    for text, complaint in (("block work 3\n", "breaks 1 rule"), ("block  work 2..\n", "Would")):
        Path("site.shift").write_text(text)
        git("add", ".")
        Path("site.shift").write_text(TIGHTER)
        done = subprocess.run(["git", "commit", "-m", "Bad"], capture_output=True, text=True)
        assert done.returncode and complaint in done.stderr


def test_the_ci_script_explains_a_change_and_fails_on_a_broken_rota(recipe):
    recipe("ci/rules.sh", Path("rules.sh"))
    for text, status in ((TIGHTER, 0), ("block work 3..4\n", 1)):
        Path("site.shift").write_text(text)
        done = subprocess.run(["sh", "rules.sh", "HEAD"], capture_output=True, text=True)
        assert done.returncode == status and "Tighter:" in done.stdout
