"""Lark's parser for our grammar, kept between runs. Only this file reaches into Lark's insides."""

import hashlib
import io
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

import lark
from lark import Lark, Token
from platformdirs import user_cache_path

from shiftlang.diagnostics import InputError
from shiftlang.files import write_atomically

START_SYMBOLS = ("start", "header", "row", "table_end", "block_end")


def grammar_text() -> str:
    """A wheel holds the grammar beside this file, and a checkout in grammar/."""
    packaged = Path(__file__).with_name("shift.lark")
    path = packaged if packaged.exists() else Path(__file__).parents[3] / "grammar/shift.lark"
    return path.read_text(encoding="utf-8")


@cache
def parser() -> Lark:
    return cached_parser(user_cache_path("shiftlang", appauthor=False))


def cached_parser(folder: Path) -> Lark:
    """The parser saved in the folder, or else a new one, which is saved there if that is safe."""
    grammar = grammar_text()
    versions = f"{grammar}{START_SYMBOLS}{lark.__version__}{sys.version_info[:2]}"
    path = folder / f"parser-{hashlib.sha256(versions.encode()).hexdigest()[:16]}.pickle"
    # A file that is missing or damaged can fail to load in any way.
    with suppress(Exception), path.open("rb") as file:
        if _is_private(folder.stat()) and _is_private(os.fstat(file.fileno())):
            return Lark.load(file)
    built, saved = _built(grammar), io.BytesIO()
    built.save(saved)
    with suppress(OSError, InputError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if _is_private(folder.stat()):
            write_atomically(path, saved.getvalue())
            path.chmod(0o600)
    return built


def _is_private(status: os.stat_result) -> bool:
    """Whether only this user can change a file. Loading a pickle runs code, so that matters."""
    if sys.platform == "win32":
        return True  # The folder lies in the user's own profile.
    return status.st_uid == os.geteuid() and not status.st_mode & 0o022


def _built(grammar: str) -> Lark:
    # Where interegular is installed, Lark spends seconds on a check that the tests make once. It
    # has no option for that. Should the flag go, this still works, only more slowly.
    flags = vars(lark.lexer)
    checks, flags["has_interegular"] = flags.get("has_interegular"), False
    try:
        return Lark(
            grammar,
            parser="lalr",
            lexer="basic",
            start=list(START_SYMBOLS),
            keep_all_tokens=True,
            maybe_placeholders=False,
        )
    finally:
        flags["has_interegular"] = checks


def tokens_of(text: str) -> Iterator[Token]:
    """`Lark.lex`, but with the parser's own lexer: that method builds a new one for each call."""
    thread = getattr(parser().parse_interactive(text, "start"), "lexer_thread", None)
    found: Iterator[Token] = thread.lex(None) if thread else parser().lex(text)
    return found
