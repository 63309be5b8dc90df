"""The one table of measures: how each is spelt, what it counts, and which windows it takes."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from shiftlang.model.clock import SATURDAY, SUNDAY


class WindowKind(StrEnum):
    CYCLE = "cycle"
    DAYS = "days"
    WEEKS = "weeks"  # `per week` is one week
    CLOCK = "clock"  # its size is in minutes
    AVERAGE = "on average"
    YEAR = "per year"


class MeasureKind(StrEnum):
    """Each value is the measure's spelling."""

    WEEKENDS_OFF = "weekends off"
    FULL_WEEKENDS_OFF = "full weekends off"
    LONG_WEEKENDS = "long weekends"
    WEEKEND_GAP = "weekend gap"
    SUNDAYS_OFF = "sundays off"
    SHIFTS = "shifts"
    HOURS = "hours"
    ADJUSTED_HOURS = "adjusted hours"
    COUNT = "count"
    COST = "cost"
    CREWS = "crews"
    SHORTAGE = "shortage"
    EXCESS = "excess"
    SHIFT_TYPES = "shift types"
    VARIATION = "variation"

    @property
    def traits(self) -> "Traits":
        return MEASURES[self]


class Unit(Enum):
    NUMBER = auto()
    HOURS = auto()
    MONEY = auto()


class Scope(Enum):
    """What has a value of the measure: each crew, all the people together, or a design."""

    CREW = auto()
    PEOPLE = auto()
    DESIGN = auto()


# These compare cover with demand by the clock, so a rota of declared shifts can have them too.
COVER_MEASURES = (MeasureKind.SHORTAGE, MeasureKind.EXCESS)
NO_WINDOW = frozenset({WindowKind.CYCLE})
_CALENDAR = frozenset(WindowKind) - {WindowKind.CLOCK}
_WEEKEND = (SATURDAY, SUNDAY)


@dataclass(frozen=True)
class Traits:
    """`one` and `many` follow a value in a sentence. A bound takes one of the `windows`.

    `weekdays` are the days in a row that it is about, if it is not about every day.
    """

    one: str
    many: str
    windows: frozenset[WindowKind] = _CALENDAR
    unit: Unit = Unit.NUMBER
    scope: Scope = Scope.CREW
    weekdays: tuple[int, ...] = ()
    needs_times: bool = False

    @property
    def weekly(self) -> bool:
        """Whether it is counted until cycle and week line up again."""
        return bool(self.weekdays)


MEASURES = {
    MeasureKind.WEEKENDS_OFF: Traits("weekend off", "weekends off", weekdays=_WEEKEND),
    MeasureKind.FULL_WEEKENDS_OFF: Traits(
        "full weekend off", "full weekends off", weekdays=_WEEKEND, needs_times=True
    ),
    MeasureKind.LONG_WEEKENDS: Traits("long weekend", "long weekends", weekdays=_WEEKEND),
    MeasureKind.WEEKEND_GAP: Traits("week", "weeks", NO_WINDOW, weekdays=_WEEKEND),
    MeasureKind.SUNDAYS_OFF: Traits(
        "free Sunday", "free Sundays", weekdays=(SUNDAY,), needs_times=True
    ),
    MeasureKind.SHIFTS: Traits("shift", "shifts"),
    MeasureKind.HOURS: Traits(
        "hour", "hours", frozenset(WindowKind) - NO_WINDOW, Unit.HOURS, needs_times=True
    ),
    MeasureKind.ADJUSTED_HOURS: Traits(
        "adjusted hour",
        "adjusted hours",
        frozenset({WindowKind.AVERAGE}),
        Unit.HOURS,
        needs_times=True,
    ),
    MeasureKind.COUNT: Traits("time", "times"),
    MeasureKind.COST: Traits("in pay", "in pay", NO_WINDOW, Unit.MONEY, Scope.PEOPLE),
    MeasureKind.CREWS: Traits("person", "people", frozenset(), scope=Scope.PEOPLE),
    MeasureKind.SHORTAGE: Traits("hour short", "hours short", NO_WINDOW, Unit.HOURS, Scope.DESIGN),
    MeasureKind.EXCESS: Traits("hour over", "hours over", NO_WINDOW, Unit.HOURS, Scope.DESIGN),
    MeasureKind.SHIFT_TYPES: Traits("shift type", "shift types", NO_WINDOW, scope=Scope.DESIGN),
    MeasureKind.VARIATION: Traits("change", "changes", NO_WINDOW, scope=Scope.DESIGN),
}
