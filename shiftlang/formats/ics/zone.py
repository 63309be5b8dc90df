"""The definition of a time zone that a calendar file must carry."""

from bisect import bisect_left
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

from shiftlang.model.clock import DAY

# With a year on either side, programs that expect both summer and winter time find them.
_MARGIN = timedelta(days=370)


def time_zone(zone: ZoneInfo, first: date, last: date) -> Timezone:
    """icalendar's own `from_tzinfo` puts the start of summer time an hour late."""
    definition = Timezone()
    definition.add("tzid", zone.key)
    begin = datetime.combine(first - _MARGIN, time(), UTC)
    definition.add_component(_observance(zone, begin))
    for number in range((last - first + 2 * _MARGIN).days):
        if change := _change(zone, begin + timedelta(number)):
            definition.add_component(_observance(zone, change))
    return definition


def _offset(zone: ZoneInfo, moment: datetime) -> timedelta:
    return moment.astimezone(zone).utcoffset() or timedelta()


def _change(zone: ZoneInfo, begin: datetime) -> datetime | None:
    """When the clocks change in the 24 hours after `begin`, if they do."""

    def changed(minute: int) -> bool:
        return _offset(zone, begin + timedelta(minutes=minute)) != _offset(zone, begin)

    if not changed(DAY):
        return None
    return begin + timedelta(minutes=bisect_left(range(DAY), True, key=changed))


def _observance(zone: ZoneInfo, onset: datetime) -> TimezoneDaylight | TimezoneStandard:
    local, before = onset.astimezone(zone), _offset(zone, onset - timedelta(minutes=1))
    observance = TimezoneDaylight() if local.dst() else TimezoneStandard()
    observance.add("dtstart", (onset + before).replace(tzinfo=None))
    observance.add("tzoffsetfrom", before)
    observance.add("tzoffsetto", _offset(zone, onset))
    observance.add("tzname", local.tzname())
    return observance
