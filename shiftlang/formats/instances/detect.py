"""Tell a benchmark file's format from what it holds."""

import re
from os import PathLike
from pathlib import Path

from shiftlang.diagnostics import Source, input_error
from shiftlang.files import read_source
from shiftlang.formats.instances.design import import_design, is_design
from shiftlang.formats.instances.dzn import import_dzn, is_dzn
from shiftlang.formats.instances.text import import_text
from shiftlang.language.syntax.format import formatted


def import_file(path: str | PathLike[str], encoding: str | None = None) -> str:
    """The text of a formatted spec that says what the file says."""
    return import_source(read_source(Path(path), encoding=encoding))


def import_source(source: Source) -> str:
    if is_dzn(source):
        text = "\n".join(import_dzn(source))
    elif is_design(source):
        text = import_design(source)
    elif re.match(r"\s*[0-9]", re.sub("#.*", "", source.text)):
        text = "\n".join(import_text(source))
    else:
        hint = "it reads rota benchmarks as text or .dzn, and shift design benchmarks as text"
        raise input_error(f"{source.name} is in no format that `import` knows.", hint=hint)
    return formatted(Source(f"{source.name} as a spec", text))
