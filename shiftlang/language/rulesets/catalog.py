"""Find the rule sets that ship with the package."""

from pathlib import Path

from shiftlang.diagnostics import Source, Span, input_error
from shiftlang.files import decode, fold
from shiftlang.language.syntax.phrases import closest, listed, quoted

_FOLDER = Path(__file__).parent
_PREFIX = "shiftlang/rulesets/"


def names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.shift"))


def rule_set(name: str, span: Span | None = None) -> Source:
    """Its source is named the same on every machine."""
    if fold(name) not in names():
        close = closest(name, names())
        hint = f"did you mean `{close}`?" if close else f"there are {listed(names())}"
        if span and not close:
            hint += "; a file's name goes in double quotes"
        raise input_error(f"There is no rule set {quoted(name)}.", span, hint)
    file = f"{fold(name)}.shift"
    return decode((_FOLDER / file).read_bytes(), _PREFIX + file)


def path_of(source_name: str) -> Path:
    """Where a source lies on disk, whether it is a rule set or a user's file."""
    if source_name.startswith(_PREFIX):
        return _FOLDER / source_name.removeprefix(_PREFIX)
    return Path(source_name)


def summary(name: str) -> str:
    return rule_set(name).lines[0].removeprefix("# ")
