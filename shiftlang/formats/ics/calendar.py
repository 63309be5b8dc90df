"""iCalendar: an event for each crew and shift."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from hashlib import sha256
from time import sleep
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event

from shiftlang.files import fold
from shiftlang.formats.handout import Handout, clean, details
from shiftlang.formats.ics.zone import time_zone
from shiftlang.formats.schedule import Schedule
from shiftlang.model.shift import Shift, Times

_BEGIN, _END, _LAST_LINE = b"BEGIN:VEVENT\r\n", b"END:VEVENT\r\n", b"END:VCALENDAR\r\n"
_FIRST_REVISION = datetime(2020, 1, 1, tzinfo=UTC)
_SECOND = timedelta(seconds=1)


def calendar(handout: Handout) -> bytes:
    schedule = handout.schedule
    assert schedule is not None
    zone = ZoneInfo(handout.dates.timezone) if handout.dates.timezone else None
    names = [handout.title]
    if handout.dates.crew is not None:
        first, *others = schedule.crews
        names.append(str(first.staff.label or first.staff.name) if others else first.title)
    frame = Calendar()
    frame.add("version", "2.0")
    frame.add("prodid", "-//shiftlang//rota//EN")
    frame.add("x-wr-calname", clean(" – ".join(names)))
    if zone:
        frame.add_component(time_zone(zone, schedule.days[0], schedule.days[-1]))
    opening: bytes = frame.to_ical().removesuffix(_LAST_LINE)
    # Calendar programs keep the old event unless the new one has a higher sequence number.
    # It has 31 bits, which count seconds until 2088. Letting this second end makes the next higher.
    second = handout.dates.asked_at.replace(microsecond=0)
    revision = _lines(dtstamp=second, sequence=max((second - _FIRST_REVISION) // _SECOND, 0))
    events = list(_events(handout, schedule, zone, revision))
    sleep(min(max((second + _SECOND - datetime.now(UTC)) / _SECOND, 0), 1))
    return b"".join((opening, *events, _LAST_LINE))


def _events(
    handout: Handout, schedule: Schedule, zone: ZoneInfo | None, revision: bytes
) -> Iterator[bytes]:
    """The events in pieces. Shared lines are written once, which is ten times as fast."""
    warning = f"\n{handout.validity}" * bool(handout.review.violations)

    @cache
    def when(day: date, times: Times | None) -> bytes:
        if times is None:
            return _lines(dtstart=day, dtend=day + timedelta(1))
        # Adding to a local time follows the clock on the wall, also on the nights when it changes.
        midnight = datetime.combine(day, time(), zone)
        start, end = (midnight + timedelta(minutes=at) for at in (times.start, times.end))
        return _lines(dtstart=start, dtend=end)

    @cache
    def what(whose: str, shift: Shift | None, cover: tuple[int, str] | None) -> bytes:
        summary = (shift.label or shift.name) if shift else "Off"
        about = f"{shift.name} {details(shift)}".strip() if shift else "day off"
        if cover:
            about += f". On this shift: {cover[0]}" + f", demand {cover[1]}" * bool(cover[1])
        alone = handout.dates.crew is not None and len(schedule.crews) == 1
        return _lines(
            summary=clean(summary if alone else f"{whose}: {summary}"),
            description=clean(f"{handout.title}, {whose}: {about}") + warning,
            transp="OPAQUE" if shift else "TRANSPARENT",
        )

    rota = fold(clean(handout.dates.calendar_id or handout.title))
    for crew, cells in schedule.crews.items():
        # Neither the shift nor the row is part of an identifier, so a changed day replaces itself.
        owner, whose = sha256(f"{rota}\n{fold(crew.key)}".encode()).hexdigest()[:24], crew.title
        for day, cell in zip(schedule.days, cells, strict=True):
            shift = handout.shifts_by_weekday[day.weekday()].get(cell)
            if shift or handout.dates.days_off:
                identifier = f"UID:{day.isoformat()}-{owner}@shiftlang\r\n".encode()
                times = when(day, shift.times if shift else None)
                text = what(whose, shift, handout.cover_on(day, cell))
                yield from (_BEGIN, identifier, revision, times, text, _END)


def _lines(**properties: object) -> bytes:
    event = Event()
    for name, value in properties.items():
        event.add(name, value)
    written: bytes = event.to_ical()
    return written.removeprefix(_BEGIN).removesuffix(_END)
