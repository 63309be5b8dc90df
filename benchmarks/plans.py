"""Time `shiftlang check` on a year's dated plan, in each layout and for growing numbers of people.

Each figure is of a whole process. Peak memory needs Linux or macOS.
"""

import argparse
import csv
import random
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path

from exports import HEADER, measure
from xlsxwriter import Workbook

SPEC = """\
shift E "Early" 06:00-14:00
shift L "Late"  14:00-22:00
shift N "Night" 22:00-06:00
leave AL "Annual leave" paid 8h
use eu
demand E 1..
demand L 1..
demand N 1..
block work 2..6
block off at most 4
hours at most 60h in any 168h
weekends off at least 1 in any 8 weeks
"""
CYCLE = "EELLNN----"
DATES = [date(2027, 1, 1) + timedelta(day) for day in range(365)]
BROKEN_RULE = 1


def days_of(person: int) -> list[str]:
    """A rotation, with five weeks of leave and three changes that may break a rule."""
    chance = random.Random(person)
    days = [CYCLE[(person + day) % len(CYCLE)] for day in range(len(DATES))]
    for first in chance.sample(range(0, len(DATES) - 7, 7), 5):
        days[first : first + 7] = [*["AL"] * 5, "-", "-"]
    for day in chance.sample(range(len(DATES)), 3):
        days[day] = chance.choice("ELN")
    return days


def across(people: int) -> Iterator[Sequence[object]]:
    yield ["Name", *map(str, DATES)]
    yield from ([f"Person {person}", *days_of(person)] for person in range(people))


def down(people: int) -> Iterable[Sequence[object]]:
    return zip(*across(people), strict=True)


def listed(people: int) -> Iterator[Sequence[object]]:
    yield ["Name", "Date", "Shift", "Department"]
    for person in range(people):
        for when, code in zip(DATES, days_of(person), strict=True):
            if code != "-":
                yield [f"Person {person}", str(when), code, "Ward 3"]


def save(file: Path, rows: Iterable[Sequence[object]]) -> Path:
    if file.suffix == ".csv":
        with file.open("w", newline="") as text:
            csv.writer(text).writerows(rows)
    else:
        with Workbook(file) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=500)
    people = parser.parse_args().people
    cases = [
        (across, "csv", size, "txt") for size in (people // 4, people // 2, people, 2 * people)
    ]
    cases += [(down, "csv", people, "txt"), (listed, "csv", people, "txt")]
    cases += [(across, "csv", people, report) for report in ("json", "html", "xlsx")]
    cases += [(across, "xlsx", people, "txt")]
    print(HEADER)
    with tempfile.TemporaryDirectory() as folder:
        (spec := Path(folder, "ward.shift")).write_text(SPEC)
        for layout, suffix, size, report in cases:
            file = save(Path(folder, f"plan.{suffix}"), layout(size))
            label = f"{size} people, {layout.__name__}, {suffix} to {report}"
            output = Path(folder, f"report.{report}")
            measure(label, file, "check", spec, file, "-o", output, status=BROKEN_RULE)


if __name__ == "__main__":
    main()
