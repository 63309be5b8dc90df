from functools import cache

import pytest
from typer.main import get_command


@pytest.fixture(autouse=True, scope="session")
def _commands_are_built_once():
    """Typer's test runner would build them all for each run, which takes longer than most runs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("typer.testing._get_command", cache(get_command), raising=False)
        yield


@pytest.fixture(autouse=True)
def _remedies_are_never_hurried(monkeypatch):
    """How many are listed must not depend on how busy the machine is."""
    monkeypatch.setattr("shiftlang.engine.tuning.REMEDIES_SECONDS", 600)


@pytest.fixture
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
