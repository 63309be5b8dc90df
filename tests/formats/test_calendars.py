"""Time zones, revisions and identifiers of calendars."""

from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from io import StringIO
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
import vobject
from dateutil.tz import tzical

import shiftlang
from shiftlang.formats.ics.zone import time_zone
from shiftlang.formats.write import Dates, calendar_warning, render
from shiftlang.language.load import load, loads
from shiftlang.model.result import Result, Status

MONDAY = date(2027, 1, 4)
EARLIER = Dates(MONDAY, asked_at=datetime(2026, 6, 1, tzinfo=UTC))
SHOP = 'title "Shop"\ncrews Ann\nshift D'


def first_event(dates, text=SHOP):
    spec = loads(text)
    result = Result(Status.FEASIBLE, spec, spec.rota([1] * 7), spec)
    return vobject.readOne(render(result, "ics", dates).decode()).vevent


@pytest.mark.parametrize(
    ("name", "year"),
    [
        ("Europe/Vienna", 2027),
        ("Europe/Dublin", 2027),
        ("America/New_York", 2005),  # The rules changed in 2007.
        ("Australia/Lord_Howe", 2027),
        ("America/Santiago", 2027),  # The Sunday after the first Saturday.
        ("Asia/Jerusalem", 2027),  # The Friday before the last Sunday.
        ("Africa/Cairo", 2021),  # Summer time came back in 2023.
        ("Africa/Casablanca", 2021),  # By the moon.
        ("America/Sao_Paulo", 2017),  # Summer time ended in 2019.
        ("Asia/Tokyo", 2027),
    ],
)
def test_a_zone_is_defined_as_zoneinfo_has_it(name, year):
    zone, first, last = ZoneInfo(name), date(year, 1, 4), date(year + 5, 1, 4)
    defined = tzical(StringIO(time_zone(zone, first, last).to_ical().decode())).get()
    for number in range((last - first).days):
        midnight = datetime.combine(first + timedelta(number), time(), UTC)
        ends = {(midnight + timedelta(days)).astimezone(zone).utcoffset() for days in (0, 1)}
        for step in range(48 if len(ends) > 1 else 1):
            local = (midnight + timedelta(minutes=30 * step)).astimezone(zone)
            assert local.fold or local.replace(tzinfo=defined).utcoffset() == local.utcoffset()


@pytest.mark.parametrize(
    ("name", "summer", "winter"),
    [
        ("Europe/Dublin", "-1SU;BYMONTH=3", "-1SU;BYMONTH=10"),
        ("America/New_York", "2SU;BYMONTH=3", "1SU;BYMONTH=11"),
        ("Pacific/Auckland", "-1SU;BYMONTH=9", "1SU;BYMONTH=4"),
    ],
)
def test_a_regular_zone_is_one_pair_of_endless_rules(name, summer, winter):
    parts = time_zone(ZoneInfo(name), MONDAY, MONDAY + timedelta(6)).subcomponents
    assert sorted((part.name, part["rrule"].to_ical().decode()) for part in parts) == [
        ("DAYLIGHT", f"FREQ=YEARLY;BYDAY={summer}"),
        ("STANDARD", f"FREQ=YEARLY;BYDAY={winter}"),
    ]


def test_each_export_has_a_higher_sequence_number():
    minutes = (datetime.now(UTC) - datetime(2020, 1, 1, tzinfo=UTC)) // timedelta(minutes=1)
    first, second = (int(first_event(Dates(MONDAY)).sequence.value) for _ in range(2))
    assert minutes < first < second < 2**31


def test_a_calendar_id_takes_the_place_of_the_title():
    assert first_event(EARLIER).uid.value == "2027-01-04-f3838c284131146b56246592@shiftlang"
    north, south = (replace(EARLIER, calendar_id=name) for name in ("north", "south"))
    assert len({first_event(dates).uid.value for dates in (EARLIER, north, south)}) == 3
    assert first_event(north, SHOP.replace("Shop", "Store")).uid == first_event(north).uid


def test_a_title_that_others_have_too_gets_a_warning():
    starter = load(next(Path(shiftlang.__file__).parent.rglob("starter.shift")))
    assert "still has the title" in calendar_warning(starter, Dates())
    assert "has no title" in calendar_warning(loads("crews 1\nshift D"), Dates())
    assert calendar_warning(starter, Dates(calendar_id="ward")) is None
    assert calendar_warning(loads(SHOP), Dates()) is None
