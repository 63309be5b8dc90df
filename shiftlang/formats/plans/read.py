"""Read a dated plan from CSV or Excel, by the names of a spec."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches
from pathlib import Path

from shiftlang import limits
from shiftlang.diagnostics import Diagnostic, InputError
from shiftlang.files import fold, read_bytes
from shiftlang.formats.plans.codes import Period, Vocabulary, looks_like_leave, timed
from shiftlang.formats.plans.staffs import Assignment
from shiftlang.formats.plans.timesheet import Timesheet, read_timesheet
from shiftlang.formats.spec_lines import leave_line, shift_line
from shiftlang.formats.tables import values
from shiftlang.formats.tables.read import read_sheets
from shiftlang.formats.tables.sheet import Sheet, with_encoding_hint
from shiftlang.judge.words import joined
from shiftlang.model.dated import DatedPlan, Person
from shiftlang.model.shift import Shift, Times
from shiftlang.model.spec import Spec
from shiftlang.model.words import counted, first_names

_TWO_SHIFTS = re.compile(r" ?[/+&,;] ?| ")


@dataclass(frozen=True)
class SavedPlan:
    """`spec` also has a shift for each period that the plan holds and no line declares.

    `notes` say what in the file was left out or had to be interpreted, and must reach the user.
    `crews_named` says that each name in the plan is that of one of the spec's crews.
    """

    spec: Spec
    plan: DatedPlan
    notes: tuple[str, ...]
    crews_named: bool


class UnknownCodes(InputError):
    """The plan is that of other people than the spec's crews, and has codes that the spec lacks."""


def open_sheets(path: Path, encoding: str | None) -> list[Sheet]:
    return read_sheets(read_bytes(path, limit=limits.TABLE_BYTES), str(path), encoding)


def read_dated_plan(
    sheets: Sequence[Sheet],
    file: str,
    spec: Spec,
    with_shifts: Callable[[Sequence[Shift]], Spec],
    start: date | None = None,
) -> SavedPlan:
    """`with_shifts` resolves the spec again with further shifts, so that its groups hold them."""
    vocabulary = Vocabulary(spec)
    timesheet = read_timesheet(sheets, file, vocabulary.knows, start)
    counts, weekday = timesheet.counts(), timesheet.first.weekday()
    cells = {
        (text, day % 7)
        for person in timesheet.people
        for day, text in enumerate(person.texts, weekday)
        if text is not None
    }
    meanings = {cell: vocabulary.meaning(*cell) for cell in cells}
    assignment = Assignment(spec, timesheet.people)
    if unknown := {text for (text, _), meaning in meanings.items() if meaning is None}:
        kind = InputError if assignment.crews_named else UnknownCodes
        raise kind(_unknown(timesheet, vocabulary, counts, unknown))
    periods = {meaning: cell for cell, meaning in meanings.items() if isinstance(meaning, Period)}
    names: dict[tuple[str | None, int], str | None] = {
        cell: each.text if isinstance(each, Period) else each for cell, each in meanings.items()
    }
    people = tuple(
        Person(
            person.name,
            tuple(names.get((text, day % 7)) for day, text in enumerate(person.texts, weekday)),
            staff,
            size,
        )
        for person, (staff, size) in zip(timesheet.people, assignment.staffs, strict=True)
    )
    notes = [*timesheet.notes, *doubt_notes(timesheet, spec), *assignment.notes]
    notes += _notes_on_times(vocabulary, meanings)
    if periods:
        spec = with_shifts(_undeclared(timesheet, {p: text for p, (text, _) in periods.items()}))
    return SavedPlan(spec, DatedPlan(timesheet.first, people), tuple(notes), assignment.crews_named)


def doubt_notes(timesheet: Timesheet, spec: Spec | None = None) -> Iterator[str]:
    doubts = timesheet.doubts
    headings = [name for name in doubts.headings if not (spec and Assignment.staff_of(spec, name))]
    for names, reading in (
        (headings, "headings, and not as people with no shifts"),
        (doubts.figures, "figures, and not as people"),
        (doubts.remarks, "remarks, and not as people"),
    ):
        if names:
            yield f"Read as {reading}: {first_names(list(map(repr, dict.fromkeys(names))))}."


def _undeclared(timesheet: Timesheet, texts: dict[Period, str]) -> list[Shift]:
    shifts = []
    for number, (period, text) in enumerate(sorted(texts.items())):
        sheet, cell = timesheet.places[text]
        if number == limits.PLAN_PERIODS:
            message = f"the plan has more different times than the limit of {number:,}"
            raise sheet.error(cell, message)
        shifts.append(Shift(period.text, None, Times(*period), sheet.span(cell)))
    return shifts


def _notes_on_times(
    vocabulary: Vocabulary, meanings: dict[tuple[str, int], str | Period | None]
) -> Iterator[str]:
    if periods := sorted({each for each in meanings.values() if isinstance(each, Period)}):
        times = first_names([period.text for period in periods])
        yield f"No shift has these times, so they are judged as worked, with no break: {times}."
    notes = set()
    for (text, weekday), meaning in meanings.items():
        shifts, found = vocabulary.shifts_at(text, weekday), timed(text)
        if len(shifts) > 1:
            notes.add(f"{text!r} was read as {meaning}, though {joined(shifts)} have these times.")
        elif shifts and found and len(found.readings) > 1:
            notes.add(f"{text!r} was read as {meaning}, the only shift that it can mean.")
        elif isinstance(meaning, Period) and found and len(found.readings) > 1:
            notes.add(f"{text!r} was read as {meaning.text}.")
    yield from sorted(notes)


def _unknown(
    timesheet: Timesheet, vocabulary: Vocabulary, counts: Counter[str], unknown: set[str]
) -> Iterator[Diagnostic]:
    """Each code once, in whatever letter case, and the most frequent first."""
    if all(vocabulary.knows(person.name) and len(person.name) > 1 for person in timesheet.people):
        hint = "give each person a row or a column, or list name, date and shift"
        yield Diagnostic(
            "The sheet seems to have shifts as headings, and names in them.", None, hint
        )
    spellings: dict[str, list[str]] = {}
    for text in timesheet.places:
        if text in unknown:
            spellings.setdefault("=" if text[0] == "=" else fold(text), []).append(text)
    totals = Counter(
        {texts[0]: sum(counts[text] for text in texts) for texts in spellings.values()}
    )
    for text, count in totals.most_common(limits.DIAGNOSTICS):
        sheet, cell = timesheet.places[text]
        found = timed(text)
        what = "is no shift or leave of the spec"
        if found and len(found.readings) > 1:
            what = "may be morning or afternoon times"
        message = f"{cell.quoted} {what}; it stands in {counted(count, 'cell')}"
        yield sheet.problem(cell, message, _advice(vocabulary, text))


def _advice(vocabulary: Vocabulary, text: str) -> str:
    if text.startswith("="):
        return "the formula was saved without its result; open the file and save it again"
    if re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", text):
        return "the spreadsheet may have turned times such as 7-15 into a date; write 07:00-15:00"
    taken, found = vocabulary.names.keys(), timed(text)
    if found and not found.name:
        line = shift_line(text, found.shortest.text, taken)
        return f"write it as {found.shortest.text} or the like, or declare `{line}`"
    code, period = (found.name, found.readings[0]) if found else (text, Period(9 * 60, 8 * 60))
    lines = [f"`{shift_line(code, period.text, taken)}`", f"`{leave_line(code, taken)}`"]
    advice = "declare it as " + " or ".join(lines[::-1] if looks_like_leave(code) else lines)
    parts = _TWO_SHIFTS.split(text)
    if len(parts) > 1 and all(map(vocabulary.knows, parts)):
        return f"a plan holds one shift a day, so {advice}, with the times of the whole day"
    if close := get_close_matches(values.word(code), taken, 1, 0.75):
        return f"did you mean {vocabulary.names[close[0]]}? If not, {advice}"
    if len(text) == 1:
        return f"{advice}; for a plain day off, write - in its place"
    return with_encoding_hint(advice, text)
