"""Load a spec from a file or from text."""

from os import PathLike
from pathlib import Path

from shiftlang.diagnostics import input_error
from shiftlang.files import check_size, decode, source_of
from shiftlang.language.resolve.gather import Gathered, Reader, fetch
from shiftlang.language.resolve.resolve import resolve
from shiftlang.model.spec import Spec

_SAVED_ROTAS = (".rota", ".xlsx", ".csv", ".json")


def load(
    path: str | PathLike[str], *, encoding: str | None = None, read: Reader | None = None
) -> Spec:
    """Raises InputError with every mistake found.

    `read` fetches the spec, its includes and its demand files from somewhere other than the disk.
    """
    return resolve(gather(path, encoding, read))


def gather(path: str | PathLike[str], encoding: str | None, read: Reader | None = None) -> Gathered:
    """The statements of the file and of all that it uses, still to be resolved."""
    file = Path(path)
    if file.suffix.lower() in _SAVED_ROTAS:
        hint = "give the .shift file first; `check` judges a rota, and `compare` several"
        raise input_error(f"{file} is a rota or a table, where a spec is needed.", hint=hint)
    return Gathered(decode(fetch(file, read), str(file), encoding), encoding, read)


def loads(text: str, name: str = "<spec>") -> Spec:
    """As `load`. Other files are looked for beside `name`."""
    check_size(len(text), name)
    return resolve(Gathered(source_of(text, name), None, None))
