"""The definition of a time zone that a calendar file must carry."""

from bisect import bisect_left
from calendar import monthrange
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

from shiftlang.model.clock import DAY, WEEKDAYS

# With a year on either side, programs that expect both summer and winter time find them.
_MARGIN = timedelta(days=372)
_LAST_WEEK = -1


@dataclass
class _Series:
    """Changes of the clocks in years running, each in one of the same `weeks` of its month."""

    onsets: list[datetime]
    weeks: set[int]


def time_zone(zone: ZoneInfo, first: date, last: date) -> Timezone:
    """The changes around these dates, as yearly rules, which are all that Outlook reads.

    icalendar's own `from_tzinfo` lists dates, and puts the start of summer time an hour late.
    """
    definition = Timezone()
    definition.add("tzid", zone.key)
    begin = datetime.combine(first - _MARGIN, time(), UTC)
    days = (begin + timedelta(number) for number in range((last - first + 2 * _MARGIN).days))
    onsets = [onset for day in days if (onset := _change(zone, day))]
    if not onsets or onsets[0].date() >= first - timedelta(1):
        definition.add_component(_observance(zone, begin))
    for series in _yearly(zone, onsets):
        start, final = _on_the_wall(zone, series.onsets[0]), series.onsets[-1]
        weekday = f"{min(series.weeks)}{WEEKDAYS[start.weekday()][:2].upper()}"
        rule: dict[str, object] = {"freq": "yearly", "bymonth": start.month, "byday": weekday}
        if len(series.onsets) == 1 or final.date() <= last:
            # A day late, because some programs take this for local time.
            rule["until"] = final + timedelta(1)
        observance = _observance(zone, series.onsets[0])
        observance.add("rrule", rule)
        definition.add_component(observance)
    return definition


def _yearly(zone: ZoneInfo, onsets: list[datetime]) -> list[_Series]:
    """Vienna's changes make two series: the last Sundays of March, and those of October."""
    found: list[_Series] = []
    by_year: dict[tuple[int, object], _Series] = {}
    for onset in onsets:
        wall = _on_the_wall(zone, onset)
        weeks = {(wall.day + 6) // 7}
        if wall.day + 7 > monthrange(wall.year, wall.month)[1]:
            weeks.add(_LAST_WEEK)
        alike = (
            wall.month,
            wall.weekday(),
            wall.time(),
            _before(zone, onset),
            _offset(zone, onset),
        )
        series = by_year.get((wall.year - 1, alike))
        if series is None or series.weeks.isdisjoint(weeks):
            found.append(series := _Series([], weeks))
        series.onsets.append(onset)
        series.weeks &= weeks
        by_year[wall.year, alike] = series
    return found


def _offset(zone: ZoneInfo, moment: datetime) -> timedelta:
    return moment.astimezone(zone).utcoffset() or timedelta()


def _change(zone: ZoneInfo, begin: datetime) -> datetime | None:
    """When the clocks change in the 24 hours after `begin`, if they do."""

    def changed(minute: int) -> bool:
        return _offset(zone, begin + timedelta(minutes=minute)) != _offset(zone, begin)

    if not changed(DAY):
        return None
    return begin + timedelta(minutes=bisect_left(range(DAY), True, key=changed))


def _before(zone: ZoneInfo, onset: datetime) -> timedelta:
    return _offset(zone, onset - timedelta(minutes=1))


def _on_the_wall(zone: ZoneInfo, onset: datetime) -> datetime:
    """What the clocks show when they are changed: 02:00 in Vienna in March."""
    return (onset + _before(zone, onset)).replace(tzinfo=None)


def _observance(zone: ZoneInfo, onset: datetime) -> TimezoneDaylight | TimezoneStandard:
    before, after = _before(zone, onset), _offset(zone, onset)
    # Not by `dst()`, by which Ireland and Morocco save daylight in winter.
    observance = TimezoneDaylight() if after > before else TimezoneStandard()
    observance.add("dtstart", _on_the_wall(zone, onset))
    observance.add("tzoffsetfrom", before)
    observance.add("tzoffsetto", after)
    observance.add("tzname", onset.astimezone(zone).tzname())
    return observance
