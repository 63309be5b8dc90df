"""The agents that were derived from calls, as a table."""

from fractions import Fraction

from shiftlang.judge.tables import Entry, ReportTable
from shiftlang.judge.words import percent_text
from shiftlang.model.calls import Forecast
from shiftlang.model.clock import MINUTE, WEEKDAYS, number_text, period_text


def agents_table(forecast: Forecast) -> ReportTable:
    service = forecast.service
    rows: dict[str, list[Entry]] = {}
    for load in sorted(forecast.loads, key=lambda each: (each.start, -each.minutes)):
        row = rows.setdefault(period_text(load.start, load.start + load.minutes), ["-"] * 7)
        both = f"{load.agents} ({load.on_calls})"
        row[load.weekday] = both if load.agents > load.on_calls else load.agents
    note = (
        f"By Erlang C, the least who answer {percent_text(service.share)} of calls within "
        f"{_time_text(service.within)}, at {_time_text(service.handling)} a call."
    )
    if service.shrinkage:
        note += f" In brackets: before {percent_text(service.shrinkage)} shrinkage."
    table = tuple((period, *agents) for period, agents in rows.items())
    return ReportTable("Agents needed", ("Period", *WEEKDAYS), table, note)


def _time_text(seconds: Fraction) -> str:
    minutes, rest = divmod(seconds, MINUTE)
    return f"{minutes}min" * bool(minutes) + f"{number_text(rest)}s" * bool(rest or not minutes)
