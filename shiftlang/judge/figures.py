"""The figures by which planners weigh a rota, whatever its rules. docs/checking.md defines each."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction

from shiftlang.judge import measures
from shiftlang.judge.walk import Pause, Walk
from shiftlang.model.clock import DAY, HOUR, SATURDAY, SUNDAY, WEEK, YEAR_DAYS, number_text
from shiftlang.model.daytime import is_afternoon, is_night
from shiftlang.model.rules import DaySet
from shiftlang.model.shift import Times
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted

QUICK_RETURN = 11 * HOUR
EVENING = 18 * HOUR


class Better(IntEnum):
    LESS = -1
    NEITHER = 0
    MORE = 1


@dataclass(frozen=True)
class Figure:
    """`value` is None where there is nothing to measure, as with the rest after no nights.

    `key` names it in JSON. `rows` holds its value for each row, or is empty where rows have none.
    `detail` completes the value for people, as in "3" + "in 9 weeks". A count is `out_of` so many
    days or weeks, by which it is divided to compare rotas of different lengths.
    """

    key: str
    label: str
    value: Fraction | int | None
    better: Better
    detail: str = ""
    rows: tuple[Fraction | int | None, ...] = ()
    out_of: int = 1

    @property
    def text(self) -> str:
        return "-" if self.value is None else f"{number_text(self.value)} {self.detail}".strip()


def figures(walks: list[Walk]) -> tuple[Figure, ...]:
    """Those that need clock times are left out unless every shift has them."""
    timed = all(shift.times for shift in walks[0].spec.shifts)
    return (
        *_amounts(walks, timed),
        *_stretches(walks[0], timed),
        *(_recovery(walks[0]) if timed else ()),
        *_weekends(walks, timed),
    )


def _amounts(walks: list[Walk], timed: bool) -> Iterator[Figure]:
    walk = walks[0]
    worked = (day for day in range(walk.cycle) if not walk.is_off(day))
    yield _tally(walk, "shifts", "Shifts", Better.NEITHER, worked)
    if not timed:
        return
    paid, clock, stagger = measures.paid_minutes(walk), measures.Clock(walk), walk.spec.stagger
    mean = Fraction(paid.total * 7, walk.cycle * HOUR)
    firsts = range(0, walk.cycle, stagger) if stagger % 7 == 0 else ()
    rows = tuple(Fraction(paid.within(first, stagger) * 7, stagger * HOUR) for first in firsts)
    yield Figure("hours_per_week", "Hours a week", mean, Better.NEITHER, "h", rows)
    mondays = [crew.offset + day for crew in walks for day in range(0, walk.period, 7)]
    week = Fraction(max(paid.within(monday, 7) for monday in mondays), HOUR)
    yield Figure("most_hours_in_week", "Most hours, Mon to Sun", week, Better.LESS, "h")
    peak = Fraction(max((clock.paid(at, WEEK) for at in clock.shift_starts()), default=0), HOUR)
    yield Figure("most_hours_in_168", "Most hours in any 168", peak, Better.LESS, "h")


def _stretches(walk: Walk, timed: bool) -> Iterator[Figure]:
    spec = walk.spec
    yield _longest_run(walk, "work_days_in_a_row", "Work days in a row", spec.work)
    if timed:
        afternoons, nights = _shifts(spec, is_afternoon), _shifts(spec, is_night)
        yield _longest_run(walk, "afternoons_in_a_row", "Afternoons in a row", afternoons)
        yield _longest_run(walk, "nights_in_a_row", "Nights in a row", nights)
    single = (
        day
        for day in range(walk.cycle)
        if walk.is_off(day) and not walk.is_off(day - 1) and not walk.is_off(day + 1)
    )
    yield _tally(walk, "single_days_off", "Single days off", Better.LESS, single)


def _recovery(walk: Walk) -> Iterator[Figure]:
    backward = (pause.day_before for pause in walk.pauses if _rotates_backward(walk, pause))
    yield _tally(walk, "backward_rotations", "Backward rotations", Better.LESS, backward)
    quick = (pause.day_before for pause in walk.pauses if pause.minutes < QUICK_RETURN)
    label = f"Quick returns (under {QUICK_RETURN // HOUR} h)"
    yield _tally(walk, "quick_returns", label, Better.LESS, quick)
    yield _shortest(walk, "shortest_rest_hours", "Shortest rest", walk.pauses)
    nights = _shifts(walk.spec, is_night)
    after_nights = [
        pause
        for pause in walk.pauses
        if walk.code(pause.day_before) in nights and walk.code(pause.day_before + 1) not in nights
    ]
    yield _shortest(walk, "rest_after_nights_hours", "Rest after nights", after_nights)
    evenings = (day for day in range(walk.cycle) if _evening_off(walk, day))
    yield _tally(walk, "evenings_off", "Evenings off", Better.MORE, evenings)


def _weekends(walks: list[Walk], timed: bool) -> Iterator[Figure]:
    """Each counts for the crew that is worst off by it."""
    walk = walks[0]
    weeks = walk.period // 7
    detail = f"in {counted(weeks, 'week')}"

    def fewest(weekday: int, happens: Callable[[Walk, int], bool]) -> list[int]:
        days = range(weekday, walk.period, 7)
        return min(([day for day in days if happens(crew, day)] for crew in walks), key=len)

    def weekends(key: str, label: str, happens: Callable[[Walk, int], bool]) -> Figure:
        days = fewest(SATURDAY, happens)
        rows = () if walk.spec.stagger % 7 else _per_row(walk, days)
        return Figure(key, label, len(days), Better.MORE, detail, rows, weeks)

    yield weekends("weekends_off", "Weekends off", measures.weekend_off)
    if timed:
        yield weekends("full_weekends_off", "Full weekends off", measures.full_weekend_off)
    yield weekends("long_weekends", "Long weekends", measures.long_weekend)
    gap = max(measures.weekend_gap(crew).length for crew in walks)
    yield Figure("weekend_gap", "Weekends worked in a row", gap, Better.LESS)
    if timed:
        yearly = len(fewest(SUNDAY, measures.sunday_off)) * YEAR_DAYS / walk.period
        yield Figure("sundays_off_per_year", "Free Sundays a year", yearly, Better.MORE)


def _shifts(spec: Spec, test: Callable[[Times], bool]) -> DaySet:
    return frozenset(
        code for code, shift in enumerate(spec.shifts, 1) if shift.times and test(shift.times)
    )


def _rotates_backward(walk: Walk, pause: Pause) -> bool:
    before = walk.times(pause.day_before)
    return before is not None and before.length + pause.minutes < DAY


def _evening_off(walk: Walk, day: int) -> bool:
    today, yesterday = walk.times(day), walk.times(day - 1)
    return not (today and today.end > EVENING) and not (yesterday and yesterday.end > DAY + EVENING)


def _per_row(walk: Walk, days: Iterable[int]) -> tuple[int, ...]:
    counts = [0] * walk.rows
    for day in days:
        counts[walk.cell(day)[0]] += 1
    return tuple(counts)


def _tally(walk: Walk, key: str, label: str, better: Better, days: Iterable[int]) -> Figure:
    rows = _per_row(walk, days)
    return Figure(key, label, sum(rows), better, rows=rows, out_of=walk.cycle)


def _longest_run(walk: Walk, key: str, label: str, kind: DaySet) -> Figure:
    """A run counts, at its whole length, in each row that it touches."""
    rows = [0] * walk.rows
    for first, length in walk.runs(kind):
        for day in range(first, first + length):
            row = walk.cell(day)[0]
            rows[row] = max(rows[row], length)
    detail = "and without end" if max(rows) == walk.cycle else ""
    return Figure(key, label, max(rows), Better.LESS, detail, tuple(rows))


def _shortest(walk: Walk, key: str, label: str, pauses: Iterable[Pause]) -> Figure:
    """A rest counts in the row of the shift before it."""
    minutes: dict[int, int] = {}
    for pause in pauses:
        row = walk.cell(pause.day_before)[0]
        minutes[row] = min(minutes.get(row, pause.minutes), pause.minutes)
    hours = {row: Fraction(least, HOUR) for row, least in minutes.items()}
    rows = tuple(hours.get(row) for row in range(walk.rows))
    return Figure(key, label, min(hours.values(), default=None), Better.MORE, "h", rows)
