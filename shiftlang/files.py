"""Read files as people save them, and write files so that a failure loses nothing."""

import codecs
import errno
import os
import re
import shutil
import unicodedata
from pathlib import Path

from shiftlang import limits
from shiftlang.diagnostics import InputError, Source, Span, input_error

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Accents and punctuation in UTF-8. As Windows-1252 these are letters that no word holds.
_UTF8_TELLTALE = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
_SYMBOL_RUN = re.compile(rf"[^\w\x00-\x7f]{{{limits.ACCENTS},}}")


def fold(name: str) -> str:
    """The form in which names are compared: without letter case, however accents are stored."""
    if name.isascii():
        return name.lower()
    return unicodedata.normalize("NFKC", unicodedata.normalize("NFKD", name).casefold())


def read_source(path: Path, *, encoding: str | None = None) -> Source:
    return decode(read_bytes(path), str(path), encoding)


def read_bytes(path: Path, *, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise input_error(f"There is no file {path}.", hint=_similar_file(path)) from None
    except (OSError, ValueError) as error:
        raise input_error(f"Cannot read {path}: {_cause(error)}.") from None
    check_size(len(data), str(path), limit)
    return data


def read_ordinary(path: Path) -> bytes:
    """A file that a spec names. To open a pipe there would wait for ever."""
    if os.path.exists(path) and not os.path.isfile(path):
        raise input_error(f"{path} is not an ordinary file.")
    return read_bytes(path)


def on_disk(path: Path) -> Path:
    """The path as it is stored: a file from a Mac may have its accents apart from their letters."""
    decomposed = Path(unicodedata.normalize("NFD", str(path)))
    return decomposed if not os.path.exists(path) and os.path.exists(decomposed) else path


def check_size(size: int, name: str, limit: int = limits.FILE_BYTES) -> None:
    if size > limit:
        raise input_error(f"{name} is larger than the limit of {limit:,} bytes.")


def codec_of(data: bytes, encoding: str | None) -> str:
    """A byte-order mark decides, then valid UTF-8, then `encoding`, then the bytes themselves.

    One `encoding` serves all files of a command, and a UTF-8 spec often goes with a legacy table.
    """
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    if marked or not encoding:
        return marked or _unmarked_codec(data)
    return "utf-8" if not data.isascii() and _is_utf8(data) and b"\0" not in data else encoding


def decode(data: bytes, name: str, encoding: str | None = None) -> Source:
    codec = codec_of(data, encoding)
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        raise _undecodable(data, name, codec, error.start) from None
    except (LookupError, ValueError):
        hint = "name a code page such as cp1250, latin-1 or utf-8"
        raise input_error(f"There is no text encoding {codec!r}.", hint=hint) from None
    return source_of(text, name)


def source_of(text: str, name: str) -> Source:
    """Text with one kind of line end, composed accents and no marks."""
    if re.search("[\0\ud800-\udfff]", text):
        raise input_error(f"{name} is not a text file.", hint="save it as plain text in UTF-8")
    text = re.sub("\r{0,2}\n|\r", "\n", text.lstrip("\ufeff").removesuffix("\x1a"))
    # Composing takes time by the square of the number of accents on one letter.
    for run in () if text.isascii() else _SYMBOL_RUN.findall(text):
        if sum(1 for character in run if unicodedata.combining(character)) >= limits.ACCENTS:
            raise input_error(f"{name} has {limits.ACCENTS} or more accents in a row.")
    return Source(name, unicodedata.normalize("NFC", text))


def write_atomically(path: Path, data: bytes) -> None:
    """Afterwards the file holds all of `data`, or just what it held before."""
    try:
        if path.exists() and not path.is_file():
            # A device or pipe must not be replaced; a folder fails here with its own message.
            path.write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except FileNotFoundError:
        raise input_error(f"Cannot write {path}: there is no folder {path.parent}.") from None
    except (OSError, ValueError) as error:
        raise input_error(f"Cannot write {path}: {_cause(error)}.") from None


def _replace(target: Path, data: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    draft = target.with_name(f".shiftlang-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _unmarked_codec(data: bytes) -> str:
    # Latin text in UTF-16 has a zero in every other byte.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) // 8 and min(even, odd) * 4 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if _is_utf8(data) or _UTF8_TELLTALE.search(data) else "cp1252"


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _undecodable(data: bytes, name: str, codec: str, at: int) -> InputError:
    try:
        before = source_of(data[:at].decode(codec), name)
        whole = source_of(data.decode(codec, "replace"), name)
    except ValueError:
        return input_error(f"{name} is not valid {codec}.")
    span = Span(whole, len(before.lines), len(before.lines[-1]) + 1, len(before.lines[-1]) + 2)
    hint = "save the file as UTF-8, or name its encoding"
    return input_error(f"The byte 0x{data[at]:02X} is not valid {codec}.", span, hint)


def _similar_file(path: Path) -> str | None:
    from difflib import get_close_matches

    try:
        names = sorted(os.listdir(path.parent))
    except OSError:
        return None
    close = get_close_matches(path.name, names, 1, 0.8)
    return f"did you mean {path.with_name(close[0])}?" if close else None


def _cause(error: Exception) -> str:
    if isinstance(error, IsADirectoryError):
        return "it is a folder"
    cause = getattr(error, "strerror", None) or str(error)
    return cause[:1].lower() + cause[1:]
