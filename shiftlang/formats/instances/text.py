"""The text format of the rotating workforce benchmarks from TU Wien."""

from itertools import islice

from shiftlang import limits
from shiftlang.diagnostics import Source, Span, input_error
from shiftlang.files import fold
from shiftlang.formats.instances.instance import (
    Instance,
    InstanceShift,
    integer,
    length_range,
    shift_name,
    shift_times,
    words_by_line,
)
from shiftlang.language.syntax.phrases import quoted
from shiftlang.model.words import counted


class _Lines:
    """The lines that hold data. Each must be whole, so that a lost number shifts no other."""

    def __init__(self, source: Source) -> None:
        self._last = Span(source)
        lines = (list(islice(words, limits.STAGGER_DAYS + 1)) for words in words_by_line(source))
        self._left = filter(None, lines)

    def take(self, what: str, *counts: int) -> list[Span]:
        words = next(self._left, None)
        if words is None:
            raise input_error(f"The file ends before {what}.", self._last)
        self._last = words[-1]
        if len(words) not in counts:
            wanted = " or ".join(counted(count, "value") for count in counts)
            raise input_error(f"Expected {wanted} for {what}, but found {len(words)}.", words[0])
        return words

    def finish(self) -> None:
        if words := next(self._left, None):
            hint = "the numbers of forbidden pairs and triples may be too low"
            raise input_error("This line follows the end of the instance.", words[0], hint)


def import_text(source: Source) -> list[str]:
    lines = _Lines(source)
    (days,) = lines.take("the length of a row", 1)
    width = integer(days, "The length of a row", 1, limits.STAGGER_DAYS)
    crews = integer(lines.take("the crews", 1)[0], "The number of crews", 1, limits.CREWS)
    count = integer(lines.take("the shifts", 1)[0], "The number of shifts", 1, limits.SHIFTS)
    demand = [[integer(w, "Demand") for w in lines.take("the demand", width)] for _ in range(count)]
    shifts: list[InstanceShift] = []
    for row in demand:
        name, start, length, shortest, longest = lines.take("a shift", 5)
        times, block = shift_times(start, length), length_range(shortest, longest)
        shifts.append(InstanceShift(shift_name(name, (s.name for s in shifts)), row, times, block))
    off = length_range(*lines.take("the blocks of days off", 2))
    work = length_range(*lines.take("the work blocks", 2))
    totals = lines.take("the numbers of forbidden sequences", 2)
    pairs, triples = (
        integer(n, "The number of sequences", 0, limits.IMPORTED_SEQUENCES) for n in totals
    )
    names = {fold(shift.name): shift.name for shift in shifts} | {"-": "-"}
    forbidden = [
        [_day(word, names) for word in lines.take("a forbidden sequence", 2, 3)]
        for _ in range(pairs + triples)
    ]
    lines.finish()
    return Instance(days, crews, shifts, work, off, forbidden).lines()


def _day(word: Span, names: dict[str, str]) -> str:
    if fold(word.text) not in names:
        raise input_error(f"There is no shift {quoted(word.text)}.", word)
    return names[fold(word.text)]
