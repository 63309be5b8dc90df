"""What the stages offer. A choice's `lines` add it to the spec."""

from dataclasses import dataclass
from enum import StrEnum

from shiftlang.model.result import ObjectiveValue
from shiftlang.model.spec import Rota, Spec

Lengths = tuple[int, ...]


class Stage(StrEnum):
    CLASSES = "classes"
    SERIES = "series"
    ORDERS = "orders"
    TERMS = "terms"
    ROTAS = "rotas"


@dataclass(frozen=True)
class Weekends:
    """One rota's weekends. `strip` has a letter a week: L for long, W for off, - for worked."""

    off: int
    long: int
    strip: str


@dataclass(frozen=True, kw_only=True)
class Choice:
    """There are no `lines` unless a rota is known to meet them.

    `replaces` names the spec's statements that have to go, by their first word.
    """

    lines: tuple[str, ...] = ()
    replaces: tuple[str, ...] = ()
    dead_end: bool = False


@dataclass(frozen=True, kw_only=True)
class BlockChoice(Choice):
    """A class or an order. `proven` says that none of its rotas has better weekends."""

    lengths: Lengths
    weekends: Weekends | None = None
    proven: bool = True


@dataclass(frozen=True, kw_only=True)
class SeriesChoice(Choice):
    lengths: Lengths
    stagger: int
    weeks: int


@dataclass(frozen=True, kw_only=True)
class TermChoice(Choice):
    """`needed` says whether every rota has it, and is None where that is not known."""

    shifts: tuple[str, ...]
    needed: bool | None = None


@dataclass(frozen=True, kw_only=True)
class RotaChoice(Choice):
    rota: Rota
    objectives: tuple[ObjectiveValue, ...]


@dataclass(frozen=True)
class Listing:
    """`spec` has its crews settled, if they could be. `complete` and `ranked` are proven if true.

    `ranked` says that no choice, listed or not, is better than one before it. `at_limit` says that
    the limit ended the list, and not the time.
    """

    stage: Stage
    spec: Spec
    choices: tuple[Choice, ...] = ()
    count: int = 0
    complete: bool = False
    ranked: bool = True
    at_limit: bool = False
    notes: tuple[str, ...] = ()


def line(keyword: str, lengths: Lengths) -> str:
    return " ".join([keyword, *map(str, lengths)])
