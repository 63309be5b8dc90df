"""The figures by which planners weigh a rota, whatever its rules. docs/checking.md defines each."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from fractions import Fraction

from shiftlang.judge import measures
from shiftlang.judge.tables import Entry, entry, money
from shiftlang.judge.walk import CycleWalk, Pause, WorkedCycle
from shiftlang.model.clock import (
    DAY,
    HOUR,
    SATURDAY,
    SUNDAY,
    WEEK,
    WEEKDAYS,
    YEAR_DAYS,
    number_text,
)
from shiftlang.model.rules import OFF, DaySet
from shiftlang.model.shift import Times, is_afternoon, is_night
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted

QUICK_RETURN = 11 * HOUR
EVENING = 18 * HOUR
# These are given row by row only where rows are whole weeks.
_ONLY_FOR_WEEKS = ("hours_per_week", "weekends_off", "full_weekends_off", "long_weekends")


class Better(IntEnum):
    LESS = -1
    NEITHER = 0
    MORE = 1


class Pooling(Enum):
    """How the figures of several cycles make one."""

    WORST_OFF = auto()
    TOTAL = auto()
    MEAN = auto()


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
    pooling: Pooling = Pooling.WORST_OFF
    is_money: bool = False

    @property
    def entry(self) -> Entry:
        return money(Fraction(self.value or 0)) if self.is_money else entry(self.value)

    @property
    def text(self) -> str:
        if self.value is None or self.is_money:
            return str(self.entry)
        return f"{number_text(self.value)} {self.detail}".strip()

    @property
    def share(self) -> Fraction | None:
        return None if self.value is None else Fraction(self.value, self.out_of)


# A figure, and the number of people whose figure it is.
_Weighed = tuple[Figure, int]


def cycle_figures(worked: WorkedCycle) -> list[_Weighed]:
    """A cycle's figures, without those that need clock times unless every shift has them."""
    timed = all(shift.times for shift in worked.spec.shifts)
    once, by_clock, by_weekday = [worked.once_round], worked.by_clock, worked.by_weekday
    groups: list[tuple[Callable[[CycleWalk], Iterable[Figure]], list[CycleWalk], bool]] = [
        (_shifts_worked, once, True),
        (_mean_hours, by_clock, timed),
        (_fullest_week, by_weekday, timed),
        (_fullest_168_hours, by_clock, timed),
        (_work_blocks, once, True),
        (_late_blocks, by_clock, timed),
        (_single_days_off, once, True),
        (_recovery, by_clock, timed),
        (lambda walk: _weekends(walk, timed), by_weekday, True),
    ]
    figures = []
    for measure, walks, wanted in groups:
        for of_crews in zip(*map(measure, walks if wanted else ()), strict=True):
            people = [walk.people for walk in walks]
            figure = _of_crews(of_crews, people)
            if figure.key in _ONLY_FOR_WEEKS and not worked.rows_are_weeks:
                figure = replace(figure, rows=())
            figures.append((figure, sum(people)))
    return figures


def pooled(cycles: Sequence[Sequence[_Weighed]]) -> tuple[Figure, ...]:
    """The figures of several cycles as one set, with the rows of each cycle in turn."""
    pooled_figures = []
    for weighed in zip(*cycles, strict=True):
        figures, people = [figure for figure, _ in weighed], [number for _, number in weighed]
        figure = _of_crews(figures, people)
        if figure.pooling is Pooling.TOTAL:
            value, days = sum(f.value or 0 for f in figures), sum(f.out_of for f in figures)
            figure = replace(figure, value=value, out_of=days)
        rows = [value for each in figures for value in each.rows]
        complete = all(each.rows for each in figures)
        pooled_figures.append(replace(figure, rows=tuple(rows) if complete else ()))
    return tuple(pooled_figures)


def _of_crews(figures: Sequence[Figure], people: Sequence[int]) -> Figure:
    """The mean over the people where the figure is a mean, and else that of the worst off."""
    if figures[0].pooling is Pooling.MEAN:
        total = sum((f.value or 0) * number for f, number in zip(figures, people, strict=True))
        return replace(figures[0], value=Fraction(total, sum(people)))
    measured = [figure for figure in figures if figure.value is not None]
    return min(measured, key=lambda f: (f.share or 0) * f.better, default=figures[0])


def _shifts_worked(walk: CycleWalk) -> Iterator[Figure]:
    worked = (day for day in range(walk.days) if not walk.is_off(day))
    yield _count(walk, "shifts", "Shifts", Better.NEITHER, worked)


def _mean_hours(walk: CycleWalk) -> Iterator[Figure]:
    paid, rotation = measures.paid_minutes(walk), walk.cycle.rotation
    minutes = (paid.within(walk.days_at(at)[0], rotation.row_days) for at in rotation.row_starts)
    rows = tuple(Fraction(each * 7, rotation.row_days * HOUR) for each in minutes)
    mean = measures.mean_hours(walk)
    yield Figure("hours_per_week", "Hours a week", mean, Better.NEITHER, "h", rows, 1, Pooling.MEAN)


def _fullest_week(walk: CycleWalk) -> Iterator[Figure]:
    paid, first = measures.paid_minutes(walk), walk.spec.week_start
    most = max(paid.within(week.start, 7) for week in walk.windows(7, by_week=True))
    label = f"Most hours, {WEEKDAYS[first]} to {WEEKDAYS[first - 1]}"
    yield Figure("most_hours_in_week", label, Fraction(most, HOUR), Better.LESS, "h")


def _fullest_168_hours(walk: CycleWalk) -> Iterator[Figure]:
    clock = measures.Clock(walk)
    most = Fraction(max((clock.paid(at, WEEK) for at in clock.shift_starts()), default=0), HOUR)
    yield Figure("most_hours_in_168", "Most hours in any 168", most, Better.LESS, "h")


def _work_blocks(walk: CycleWalk) -> Iterator[Figure]:
    yield _longest_run(walk, "work_days_in_a_row", "Work days in a row", walk.spec.work)


def _late_blocks(walk: CycleWalk) -> Iterator[Figure]:
    afternoons, nights = _shifts(walk.spec, is_afternoon), _shifts(walk.spec, is_night)
    yield _longest_run(walk, "afternoons_in_a_row", "Afternoons in a row", afternoons)
    yield _longest_run(walk, "nights_in_a_row", "Nights in a row", nights)


def _single_days_off(walk: CycleWalk) -> Iterator[Figure]:
    single = (first for first, length in walk.runs(frozenset({OFF})) if length == 1 < walk.days)
    yield _count(walk, "single_days_off", "Single days off", Better.LESS, single)


def _recovery(walk: CycleWalk) -> Iterator[Figure]:
    backward = (pause.day_before for pause in walk.pauses if _rotates_backward(walk, pause))
    yield _count(walk, "backward_rotations", "Backward rotations", Better.LESS, backward)
    quick = (rest.day_before for rest in walk.rests if rest.minutes < QUICK_RETURN)
    label = f"Quick returns (under {QUICK_RETURN // HOUR} h)"
    yield _count(walk, "quick_returns", label, Better.LESS, quick)
    yield _shortest(walk, "shortest_rest_hours", "Shortest rest", walk.rests)
    nights = _shifts(walk.spec, lambda times: is_night(times) and not times.standby)
    after_nights = [
        rest
        for rest in walk.rests
        if walk.code(rest.day_before) in nights and walk.code(rest.day_before + 1) not in nights
    ]
    yield _shortest(walk, "rest_after_nights_hours", "Rest after nights", after_nights)
    evenings = (day for day in range(walk.days) if _evening_off(walk, day))
    figure = _count(walk, "evenings_off", "Evenings off", Better.MORE, evenings)
    yield replace(figure, pooling=Pooling.WORST_OFF)


def _weekends(walk: CycleWalk, timed: bool) -> Iterator[Figure]:
    weeks = walk.days // 7
    detail = f"in {counted(weeks, 'week')}"

    def weekends(key: str, label: str, happens: Callable[[CycleWalk, int], bool]) -> Figure:
        days = [day for day in walk.days_on(SATURDAY) if happens(walk, day)]
        return Figure(key, label, len(days), Better.MORE, detail, _per_row(walk, days), weeks)

    yield weekends("weekends_off", "Weekends off", measures.weekend_off)
    if timed:
        yield weekends("full_weekends_off", "Full weekends off", measures.full_weekend_off)
    yield weekends("long_weekends", "Long weekends", measures.long_weekend)
    gap = measures.weekend_gap(walk).length
    yield Figure("weekend_gap", "Weekends worked in a row", gap, Better.LESS)
    if timed:
        free = sum(measures.sunday_off(walk, day) for day in walk.days_on(SUNDAY))
        yearly = free * YEAR_DAYS / walk.days
        yield Figure("sundays_off_per_year", "Free Sundays a year", yearly, Better.MORE)


def _shifts(spec: Spec, test: Callable[[Times], bool]) -> DaySet:
    return frozenset(code for code, times in enumerate(spec.times) if times and test(times))


def _rotates_backward(walk: CycleWalk, pause: Pause) -> bool:
    before = walk.times(pause.day_before)
    return before is not None and before.length + pause.minutes < DAY


def _evening_off(walk: CycleWalk, day: int) -> bool:
    today, yesterday = walk.times(day), walk.times(day - 1)
    return not (today and today.end > EVENING) and not (yesterday and yesterday.end > DAY + EVENING)


def _row(walk: CycleWalk, day: int) -> int:
    """The row of its own cycle on which the crew is that day."""
    return walk.cell(day)[0] - walk.cycle.first_row


def _per_row(walk: CycleWalk, days: Iterable[int]) -> tuple[int, ...]:
    counts = [0] * len(walk.cycle.rotation.row_starts)
    for day in days:
        counts[_row(walk, day)] += 1
    return tuple(counts)


def _count(walk: CycleWalk, key: str, label: str, better: Better, days: Iterable[int]) -> Figure:
    rows = _per_row(walk, days)
    detail = (
        "" if walk.days == walk.cycle.rotation.days else f"in {counted(walk.days // 7, 'week')}"
    )
    return Figure(key, label, sum(rows), better, detail, rows, walk.days, Pooling.TOTAL)


def _longest_run(walk: CycleWalk, key: str, label: str, day_set: DaySet) -> Figure:
    """A run counts, at its whole length, in each row that it touches."""
    rows = [0] * len(walk.cycle.rotation.row_starts)
    for first, length in walk.runs(day_set):
        for day in range(first, first + length):
            rows[_row(walk, day)] = max(rows[_row(walk, day)], length)
    detail = "(every day, so the run never ends)" if max(rows) == walk.days else ""
    return Figure(key, label, max(rows), Better.LESS, detail, tuple(rows))


def _shortest(walk: CycleWalk, key: str, label: str, rests: Iterable[Pause]) -> Figure:
    """A rest counts in the row of the shift before it."""
    minutes: dict[int, int] = {}
    for rest in rests:
        row = _row(walk, rest.day_before)
        minutes[row] = min(minutes.get(row, rest.minutes), rest.minutes)
    hours = {row: Fraction(least, HOUR) for row, least in minutes.items()}
    rows = tuple(hours.get(row) for row in range(len(walk.cycle.rotation.row_starts)))
    return Figure(key, label, min(hours.values(), default=None), Better.MORE, "h", rows)
