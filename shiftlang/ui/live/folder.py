"""All that the page does with the disk: the two files it writes, and those it may read."""

import codecs
import hashlib
import os
import re
import threading
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from shiftlang.diagnostics import InputError, input_error
from shiftlang.files import (
    check_size,
    codec_of,
    decode,
    on_disk,
    read_ordinary,
    source_of,
    write_atomically,
)
from shiftlang.formats.write import format_for
from shiftlang.language.load import load


@dataclass(frozen=True)
class Saved:
    """A file as it is now. `data` is None where there is none."""

    data: bytes | None

    @staticmethod
    def at(path: Path) -> "Saved":
        return Saved(read_ordinary(path) if os.path.exists(path) else None)

    @property
    def version(self) -> str | None:
        return None if self.data is None else hashlib.sha256(self.data).hexdigest()


class Folder:
    """A spec's folder. Typed text may read what lies in it, and what the saved spec has named."""

    def __init__(self, spec: Path, encoding: str | None) -> None:
        if format_for(spec):
            hint = "give the .shift file; a .rota of the same name is opened with it"
            raise input_error(f"{spec} is a rota or a table, where a spec is needed.", hint=hint)
        if not os.path.isdir(spec.parent):
            raise input_error(f"There is no folder {spec.parent}.")
        self.path, self.encoding = _real(spec.parent), encoding
        self.spec = self.path / spec.name
        self._named: frozenset[Path] = frozenset()
        self._last_seen = Saved(None)
        self._stamps: dict[Path, tuple[int, int] | None] = {}
        self._changes = 0
        self._lock = threading.RLock()
        self.text_of(self.saved_spec())

    def saved_spec(self) -> Saved:
        with self._lock:
            saved = Saved.at(self.spec)
            if saved != self._last_seen:
                self._last_seen = saved
                self._allow_what_is_named()
            return saved

    def text_of(self, saved: Saved) -> str | None:
        return (
            None if saved.data is None else decode(saved.data, str(self.spec), self.encoding).text
        )

    @property
    def rota(self) -> Path:
        path = self.spec.with_suffix(".rota")
        if _real(path) != path:
            raise input_error(
                f"{path.name} is a link to another file, so the page leaves it alone."
            )
        return path

    def may_read(self, path: Path) -> bool:
        # On Windows, merely to look at a path on another machine's drive would call that machine.
        if path.drive not in {known.drive for known in (self.path, *self._named)}:
            return False
        real = _real(on_disk(path))
        return real.is_relative_to(self.path) or real in self._named

    def read(self, path: Path) -> bytes:
        """A file that typed text names. A refusal does not tell whether the file exists."""
        if not self.may_read(path):
            raise self._outside()
        with self._lock:
            self._stamps.setdefault(path, _stamp(path))
        return read_ordinary(on_disk(path))

    def changes_to_included_files(self) -> int:
        """A number that grows whenever a file that `read` was asked for has changed."""
        with self._lock:
            stamps = {path: _stamp(path) for path in self._stamps}
            if stamps != self._stamps:
                self._stamps, self._changes = stamps, self._changes + 1
                self._allow_what_is_named()
            return self._changes

    def save_spec(self, text: str, version: str | None) -> tuple[bool, Saved]:
        """Whether it was written, and the file as it is now. Only `version` is ever lost."""
        with self._lock:
            saved = self.saved_spec()
            data = self._encoded_like(saved.data or b"", source_of(text, self.spec.name).text)
            check_size(len(data), self.spec.name)
            self._check_reads(data)
            return self._replace(self.spec, data, version)

    def save_rota(self, data: bytes, version: str | None) -> tuple[bool, Saved]:
        return self._replace(self.rota, data, version)

    def _replace(self, path: Path, data: bytes, version: str | None) -> tuple[bool, Saved]:
        with self._lock:
            saved = Saved.at(path)
            if saved.version != version and saved.data not in (None, data):
                return False, saved
            write_atomically(path, data)
            return True, Saved(data)

    def _check_reads(self, data: bytes) -> None:
        """To save a line that names a file outside would be a way to have it read next time."""
        refused = []

        def read(path: Path) -> bytes:
            if path == self.spec:
                return data
            if not self.may_read(path):
                refused.append(path)
            return self.read(path)

        with suppress(InputError):
            load(self.spec, encoding=self.encoding, read=read)
        if refused:
            raise self._outside()

    def _outside(self) -> InputError:
        return input_error(
            f"The page reads no new file outside the folder of {self.spec.name}.",
            hint="copy the file into that folder, or add this line in another editor",
        )

    def _allow_what_is_named(self) -> None:
        def read(path: Path) -> bytes:
            self._named |= {_real(on_disk(path))}
            return read_ordinary(on_disk(path))

        with suppress(InputError):
            load(self.spec, encoding=self.encoding, read=read)

    def _encoded_like(self, old: bytes, text: str) -> bytes:
        """The text with the old file's line ends and mark, and its encoding if that can hold it."""
        codec = codec_of(old, self.encoding)
        if codec in ("utf-16", "utf-32"):
            codec += "-le" if old.startswith(codecs.BOM_LE) else "-be"
        before = old.decode(codec, "replace")
        line_end = re.search("\r\n|\r|\n", before)
        mark = "\ufeff" * before.startswith("\ufeff")
        text = text.replace("\n", line_end[0]) if line_end else text
        try:
            return (mark + text).encode(codec)
        except UnicodeEncodeError:
            return text.encode()


def _real(path: Path) -> Path:
    try:
        return Path(os.path.realpath(path))
    except ValueError:
        raise input_error("No file can have this name.") from None


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = on_disk(path).stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
