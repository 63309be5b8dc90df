"""Every spec in examples/, the README and the manual loads and solves."""

import re
from pathlib import Path

import pytest

from shiftlang.api import solve
from shiftlang.files import read_bytes
from shiftlang.formats.read import read_rota
from shiftlang.judge.design import judge_plan
from shiftlang.judge.judge import judge
from shiftlang.language.load import load
from shiftlang.model.result import Status

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
BLOCK = re.compile(r"^```shift\n(.*?)^```", re.MULTILINE | re.DOTALL)
# A spec that is meant to have no answer says so in its first line.
IMPOSSIBLE = "# No rota meets these rules"
SECONDS = 60


def specs():
    for path in sorted(EXAMPLES.rglob("*.shift")):
        yield pytest.param(path, path.read_text("utf-8"), id=path.relative_to(ROOT).as_posix())
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]:
        for number, text in enumerate(BLOCK.findall(page.read_text("utf-8")), 1):
            # The manual's specs may name the files in examples/.
            yield pytest.param(EXAMPLES / "manual.shift", text, id=f"{page.name}-{number}")


def solved(spec):
    """A design may take long to prove, so it gets more time only if it has no answer yet."""
    if not spec.design:
        return solve(spec, time_limit=SECONDS)
    result = solve(spec, time_limit=2)
    return solve(spec, time_limit=SECONDS) if result.status is Status.UNKNOWN else result


@pytest.mark.parametrize(("path", "text"), list(specs()))
def test_solves(path, text):
    spec = load(path, read=lambda file: text.encode() if file == path else read_bytes(file))
    if spec.crews_missing:
        # It is for dated plans, and has no rota to solve for.
        assert spec.shifts and spec.rules
        return
    result = solved(spec)
    if text.startswith(IMPOSSIBLE):
        assert result.status is Status.INFEASIBLE
        assert result.explanation.minimal
        return
    assert result.status in (Status.OPTIMAL, Status.FEASIBLE)
    if spec.design:
        assert judge_plan(spec.design, result.design).violations == ()
    if spec.staffs:
        assert judge(result.rota_spec, result.rota).violations == ()


@pytest.mark.parametrize("path", sorted(EXAMPLES.rglob("*.rota")), ids=lambda path: path.name)
def test_a_saved_rota_meets_the_spec_beside_it(path):
    stored = read_rota(path, load(path.with_suffix(".shift")))
    assert judge(stored.spec, stored.rota).violations == ()


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/python.md").read_text("utf-8")
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1])
    lines = capsys.readouterr().out.splitlines()
    assert lines[9:] == ["{'weekends off': 3, 'long weekends': 3}"]
