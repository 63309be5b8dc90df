"""What the stages offer. A choice's `lines` add it to the spec."""

from dataclasses import dataclass
from enum import StrEnum

from shiftlang.model.result import ObjectiveValue
from shiftlang.model.spec import Rota, Spec
from shiftlang.model.staff import Staff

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

    They belong in the block of `staff`, if it has a name. `replaces` names the statements there
    that have to go, by their first word.
    """

    lines: tuple[str, ...] = ()
    replaces: tuple[str, ...] = ()
    dead_end: bool = False
    staff: str | None = None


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
    """`spec` is settled, if it could be. `staff` is whose choices these are, or None for all.

    `complete` and `ranked` are proven if true. `ranked` says that no choice, listed or not, is
    better than one before it. `at_limit` says that the limit ended the list, and not the time.
    """

    stage: Stage
    spec: Spec
    staff: Staff | None
    choices: tuple[Choice, ...] = ()
    count: int = 0
    complete: bool = False
    ranked: bool = True
    at_limit: bool = False
    notes: tuple[str, ...] = ()

    @property
    def crews(self) -> int | None:
        """How many crews the choices are for, if that is known."""
        crews = [staff.crews for staff in ([self.staff] if self.staff else self.spec.staffs)]
        return sum(each.most for each in crews) if all(each.fixed for each in crews) else None


def line(keyword: str, lengths: Lengths) -> str:
    return " ".join([keyword, *map(str, lengths)])
