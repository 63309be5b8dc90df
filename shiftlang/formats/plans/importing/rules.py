"""The demand and the rules that some days meet, as lines of a spec."""

from collections.abc import Iterable, Iterator, Sequence

from shiftlang.formats.spec_lines import demand_table
from shiftlang.judge.walk import Walk
from shiftlang.model.clock import HOUR, duration_text
from shiftlang.model.rules import OFF, DaySet
from shiftlang.model.spec import Spec
from shiftlang.model.words import range_text

# More than this would only copy what the sheet happens to give.
_USUAL_REST = 11 * HOUR

# For each shift and each weekday, the numbers of people that were seen.
Seen = dict[str, list[set[int]]]


def demand_lines(seen: Seen) -> list[str]:
    """A line for each shift, or a table where the weekdays differ."""
    rows = {name: list(map(_range, weekdays)) for name, weekdays in seen.items()}
    if all(len(set(row)) == 1 for row in rows.values()):
        return [f"demand {name} {row[0]}" for name, row in rows.items()]
    return demand_table(rows)


def _range(numbers: set[int]) -> str:
    return range_text(str(min(numbers)), str(max(numbers))) if numbers else "0.."


def block_lines(spec: Spec, walks: Sequence[Walk]) -> Iterator[str]:
    """The `block` lines that the walks meet. A shift gets a least length only from a cycle."""
    subjects: dict[str, DaySet] = {"work": spec.work, "off": frozenset({OFF})}
    if len(spec.shifts) > 1:
        subjects |= {shift.name: spec.named_by(code) for code, shift in enumerate(spec.shifts, 1)}
    repeats = any(walk.repeats for walk in walks)
    for name, day_set in subjects.items():
        lows, highs, endless = [], [], False
        for walk in walks:
            for run in walk.runs(day_set):
                days = range(run.first, run.first + run.length)
                endless = endless or walk.is_endless(run)
                lows += [run.length] * walk.shows(days.start - 1, days.stop)
                highs += [run.length] * (not any(day in walk.leave for day in days))
        if highs and not endless:
            has_low = lows and (repeats or name in ("work", "off"))
            low, high = min([*lows, max(highs)]), max(highs)
            yield f"block {name} " + (
                range_text(str(low), str(high)) if has_low else f"at most {high}"
            )


def rest_lines(spec: Spec, walks: Iterable[Walk]) -> Iterator[str]:
    if not all(shift.times for shift in spec.shifts):
        yield "# Once the shifts have their times, add `rest at least 11h`."
        return
    shortest = min((rest.minutes for walk in walks for rest in walk.rests), default=_USUAL_REST)
    if shortest >= _USUAL_REST:
        yield f"rest at least {duration_text(_USUAL_REST)}"
    elif shortest > 0:
        yield f"rest at least {duration_text(shortest)}  # The sheet's shortest; 11h is usual."
    else:
        yield "# The sheet has shifts with no rest between them; `rest at least 11h` is usual."
