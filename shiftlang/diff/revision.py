"""Load a spec from the disk or, with all that it includes, from a git revision."""

import os
import posixpath
import re
import subprocess
import unicodedata
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from shiftlang.diagnostics import InputError, Source, input_error
from shiftlang.files import check_size
from shiftlang.language.load import load
from shiftlang.model.spec import Spec

# A revision may hold colons between braces, as in main@{yesterday 10:00}. None means the index.
_REVISION_AND_PATH = re.compile(r"(:[0-3]|(?:[^:{]|\{[^}]*\})*):(.+)", re.DOTALL)
_FOUND = re.compile(r"([0-9a-f]+) (blob|tree) (\d+)\n")


class Version(NamedTuple):
    spec: Spec
    notes: tuple[str, ...] = ()


def load_version(name: str, encoding: str | None = None) -> Version:
    """`name` is a file or, where there is no such file, REVISION:PATH."""
    parts = _REVISION_AND_PATH.fullmatch(name)
    if parts is None or os.path.lexists(name) or os.path.splitdrive(name)[0]:
        return Version(load(name, encoding=encoding))
    revision = _Revision(name, parts[1])
    path, notes = revision.locate(parts[2].replace(os.sep, "/"))
    try:
        return Version(revision.labelled(load(path, encoding=encoding, read=revision.read)), notes)
    except InputError as error:
        raise InputError(revision.labelled(error.diagnostics)) from None


class _Object(NamedTuple):
    id: str
    kind: str
    size: int


class _Revision:
    """Paths are from the top of the repository. Git gets users' text as input, never as options."""

    def __init__(self, argument: str, name: str) -> None:
        self._argument = argument
        self._name = self._tree = name
        self._read: set[str] = set()
        self._labelled: dict[Source, Source] = {}
        self._folder = os.fsdecode(self._git("rev-parse", "--show-prefix")).removesuffix("\n")
        if name and not name.startswith(":"):
            tree = self._object(f"{name}^{{tree}}")
            if tree is None:
                raise input_error(
                    f"There is no file {argument}, and git has no revision {name}.",
                    hint="`git log --oneline` lists them; a shallow clone may need `git fetch`",
                )
            self._tree = tree.id

    def locate(self, path: str) -> tuple[str, tuple[str, ...]]:
        """As git reads the path, and failing that from the current folder."""
        here = posixpath.normpath(posixpath.join(self._folder, path))
        top = posixpath.normpath(path)
        if path.startswith(("./", "../")) or here == top:
            return here, ()
        if self._file(here) is None:
            return top, ()
        if self._file(top) is None:
            return here, ()
        note = f"As in git, {self._argument} is the file at the top of the repository."
        return top, (f"{note} The one in this folder is {self._name}:./{path}.",)

    def read(self, path: Path) -> bytes:
        name = path.as_posix()
        if _outside(name):
            raise input_error(f"{name} is outside the repository, so no revision holds it.")
        found = self._file(name)
        if found is None:
            place = f"revision {self._name}" if self._name else "the index"
            raise input_error(f"There is no file {name} in {place}.")
        if found.kind == "tree":
            raise input_error(f"Cannot read {self._name}:{name}: it is a folder.")
        check_size(found.size, f"{self._name}:{name}")
        self._read.add(str(path))
        return self._git("cat-file", "blob", found.id)

    def labelled(self, value: Any) -> Any:
        """The same data with the revision in the name of each file that came from it."""
        if isinstance(value, Source):
            if value.name not in self._read:
                return value
            name = f"{self._name}:{Path(value.name).as_posix()}"
            return self._labelled.setdefault(value, replace(value, name=name))
        if isinstance(value, tuple):
            return tuple(map(self.labelled, value))
        if is_dataclass(value) and not isinstance(value, type):
            parts = {part.name: self.labelled(getattr(value, part.name)) for part in fields(value)}
            return replace(value, **parts)
        return value

    def _file(self, path: str) -> _Object | None:
        if _outside(path):
            return None
        decomposed = unicodedata.normalize("NFD", path)
        return self._object(f"{self._tree}:{path}") or self._object(f"{self._tree}:{decomposed}")

    def _object(self, name: str) -> _Object | None:
        if re.search("[\0\r\n]", name):
            return None
        answer = self._git("cat-file", "--batch-check", "--follow-symlinks", request=f"{name}\n")
        found = _FOUND.fullmatch(os.fsdecode(answer))
        return _Object(found[1], found[2], int(found[3])) if found else None

    def _git(self, *arguments: str, request: str = "") -> bytes:
        failure = f"There is no file {self._argument}, and git cannot read it as a revision"
        try:
            done = subprocess.run(
                ["git", *arguments], input=os.fsencode(request), capture_output=True, check=False
            )
        except OSError as error:
            raise input_error(f"{failure}: {error.strerror}.", hint="install git") from None
        if done.returncode:
            cause = done.stderr.decode(errors="replace").strip().partition("\n")[0]
            raise input_error(f"{failure}: {cause.removeprefix('fatal: ').rstrip('.')}.")
        return done.stdout


def _outside(path: str) -> bool:
    return os.path.isabs(path) or path.partition("/")[0] == ".."
