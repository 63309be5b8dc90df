"""The parser is saved between runs, but only where nobody else could have changed it."""

import sys

import pytest

from shiftlang.language.syntax import tables


@pytest.fixture
def builds(monkeypatch):
    """Counts the times that a parser is built."""
    made, ready = [], tables._built(tables.grammar_text())
    monkeypatch.setattr(tables, "_built", lambda grammar: made.append(grammar) or ready)
    return made


def works(folder):
    return tables.cached_parser(folder).parse("crews 4", "start").children[0].data == "crews"


def test_it_is_built_once_and_again_when_damaged(tmp_path, builds):
    folder = tmp_path / "cache/shiftlang"
    assert (works(folder), works(folder), len(builds)) == (True, True, 1)
    (saved,) = folder.iterdir()
    saved.write_bytes(saved.read_bytes()[:500])
    assert (works(folder), works(folder), len(builds)) == (True, True, 2)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
def test_what_others_can_write_is_not_loaded(tmp_path, builds):
    works(tmp_path)
    (saved,) = tmp_path.iterdir()
    saved.chmod(0o666)
    assert (works(tmp_path), works(tmp_path), len(builds)) == (True, True, 2)
    tmp_path.chmod(0o777)
    assert (works(tmp_path), len(builds)) == (True, 3)


def test_it_works_where_nothing_can_be_saved(tmp_path, builds):
    (tmp_path / "file").touch()
    assert (works(tmp_path / "file/cache"), len(builds)) == (True, 1)


def test_the_quick_lexer_gives_what_larks_public_one_does():
    line = "pay 30 % extra 22:00-06:00 on Sat..Sun  # why"
    assert list(tables.tokens_of(line)) == list(tables.parser().lex(line))
