"""What a comparison of two specs finds."""

from dataclasses import dataclass
from enum import StrEnum

from shiftlang.diagnostics import Span
from shiftlang.judge.report import Report
from shiftlang.model.result import Result
from shiftlang.model.spec import Spec


class Meaning(StrEnum):
    SAME = "same"
    DIFFERENT = "different"
    UNKNOWN = "unknown"


class Relation(StrEnum):
    """How the rotas that the new spec allows stand to those of the old."""

    SAME = "same"
    TIGHTER = "tighter"
    LOOSER = "looser"
    NEITHER = "neither"
    UNKNOWN = "unknown"


class Topic(StrEnum):
    """A declaration says what there is to plan, so any change to one changes the meaning."""

    DECLARATION = "declaration"
    RULE = "rule"
    OBJECTIVE = "objective"


class Subject(StrEnum):
    """What a declaration is about. Each value can go on with "have changed"."""

    STAFF = "The staffs"
    CREWS = "The sizes of the crews"
    LAYOUT = "The rows"
    WEEK = "The days of the week"
    SHIFT = "The times of a shift"
    SLOT = "The slots"
    DEMAND = "The people needed"
    ABSENCE = "The terms of absence"
    PAY = "The terms of pay"
    LEAVE = "The codes for leave"


@dataclass(frozen=True)
class Change:
    """A statement that only one of the specs makes. `staffs` is empty where it is about all."""

    topic: Topic
    added: bool
    text: str
    span: Span | None = None
    subject: Subject | None = None
    staffs: tuple[str, ...] = ()


@dataclass(frozen=True)
class OneSided:
    """Whether one spec allows a rota that the other forbids.

    The `witness` is such a rota as the other spec reports on it. Without one, `settled` says that
    there is none.
    """

    witness: Report | None = None
    settled: bool = True


@dataclass(frozen=True)
class Difference:
    """`only_old` and `only_new` are None where no rota can be judged by both specs.

    `same_preferences` is None where that is undecided, and `best` where nothing was solved.
    """

    old: Spec
    new: Spec
    changes: tuple[Change, ...]
    same_preferences: bool | None
    only_old: OneSided | None = None
    only_new: OneSided | None = None
    best: tuple[Result, Result] | None = None
    notes: tuple[str, ...] = ()
    interrupted: bool = False
    seconds: float = 0.0

    def touches(self, topic: Topic) -> bool:
        return any(change.topic is topic for change in self.changes)

    @property
    def redeclared(self) -> list[Subject]:
        return list(dict.fromkeys(change.subject for change in self.changes if change.subject))

    @property
    def relation(self) -> Relation | None:
        if self.only_old is None or self.only_new is None:
            return None
        if not (self.only_old.settled and self.only_new.settled):
            return Relation.UNKNOWN
        if self.only_old.witness:
            return Relation.NEITHER if self.only_new.witness else Relation.TIGHTER
        return Relation.LOOSER if self.only_new.witness else Relation.SAME

    @property
    def meaning(self) -> Meaning:
        if self.relation is None:
            return Meaning.DIFFERENT if self.changes else Meaning.SAME
        witnessed = any(side and side.witness for side in (self.only_old, self.only_new))
        if witnessed or self.same_preferences is False or self.redeclared:
            return Meaning.DIFFERENT
        proven = self.relation is Relation.SAME and self.same_preferences
        return Meaning.SAME if proven else Meaning.UNKNOWN
