"""Tell a benchmark file's format from what it holds."""

import re
from os import PathLike
from pathlib import Path

from shiftlang import limits
from shiftlang.diagnostics import Source, input_error
from shiftlang.files import read_bytes, read_source
from shiftlang.formats.instances.design import import_design, is_design
from shiftlang.formats.instances.dzn import import_dzn, is_dzn
from shiftlang.formats.instances.text import import_text
from shiftlang.formats.tables.read import is_workbook
from shiftlang.language.syntax.format import formatted

_SHEETS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".rota")
_DELIMITED = re.compile(r"^[^#\n]*([,;\t])[^\n]*\1", re.MULTILINE)


def is_sheet(path: Path, encoding: str | None) -> bool:
    """Whether the file is a spreadsheet or a rota, by its name or else by what it holds."""
    if path.suffix.lower() in _SHEETS or is_workbook(read_bytes(path, limit=limits.TABLE_BYTES)):
        return True
    source = read_source(path, encoding=encoding)
    is_benchmark = is_dzn(source) or is_design(source) or _is_rota_instance(source)
    return not is_benchmark and bool(_DELIMITED.search(source.text))


def _is_rota_instance(source: Source) -> bool:
    return bool(re.match(r"\s*[0-9]", re.sub("#.*", "", source.text)))


def import_file(path: str | PathLike[str], encoding: str | None = None) -> str:
    """The text of a formatted spec that says what the file says."""
    return import_source(read_source(Path(path), encoding=encoding))


def import_source(source: Source) -> str:
    if is_dzn(source):
        text = "\n".join(import_dzn(source))
    elif is_design(source):
        text = import_design(source)
    elif _is_rota_instance(source):
        text = "\n".join(import_text(source))
    else:
        hint = "it reads plans and rotas as CSV or Excel, and benchmarks as text or .dzn"
        raise input_error(f"{source.name} is in no format that `import` knows.", hint=hint)
    return formatted(Source(f"{source.name} as a spec", text))
