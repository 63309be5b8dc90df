"""The well-known rotations: their names, their specs, and the judge's figures for them."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from shiftlang.diagnostics import input_error
from shiftlang.judge.report import Report, report
from shiftlang.language.load import loads
from shiftlang.model.rules import CyclePattern

# Each is a .shift file in this folder. Shifts of 8 hours come first, then those of 12 and of 24.
_NAMES = """
    continental metropolitan five-crew six-on-two-off southern-swing
    dupont four-on-four-off two-days-two-nights pitman pitman-fixed panama
    24-48 24-72 48-96 kelly
"""
_DIGITS = {"two": "2", "four": "4", "five": "5", "six": "6"}


@dataclass(frozen=True)
class KnownRotation:
    """`text` is a whole spec, whose `pattern` lines name the shift of every day."""

    name: str
    text: str

    @property
    def title(self) -> str:
        return self.text.partition('title "')[2].partition('"')[0]

    def report(self) -> Report:
        """The judge's report on the one rota that the spec allows. Nothing is solved."""
        spec = loads(self.text, f"{self.name}.shift")
        patterns = [rule for rule in spec.rules if isinstance(rule, CyclePattern)]
        return report(spec, spec.rota([code for rule in patterns for (code,) in rule.days]))


def known_rotations() -> list[KnownRotation]:
    folder = Path(__file__).parent
    return [
        KnownRotation(name, (folder / f"{name}.shift").read_text("utf-8"))
        for name in _NAMES.split()
    ]


def known_rotation(name: str) -> KnownRotation:
    """The rotation with this name or title, however it is typed: "4 on 4 off", or "24/48"."""
    known = {_key(text): each for each in known_rotations() for text in (each.name, each.title)}
    if _key(name) in known:
        return known[_key(name)]
    words = [_key(word) for word in name.split() if len(_key(word)) > 2]
    close = [key for key in known if words and all(word in key for word in words)]
    close += get_close_matches(_key(name), known, n=1)
    hint = "`shiftlang patterns` lists them all"
    if close:
        hint = f"did you mean `{known[close[0]].name}`? {hint}"
    raise input_error(f"There is no pattern `{name}`.", hint=hint)


def _key(name: str) -> str:
    return "".join(_DIGITS.get(word, word) for word in re.findall(r"[^\W_]+", name.casefold()))
