"""The text format of the shift design benchmarks. Its comments, planted designs too, go unread."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain, groupby

from shiftlang import limits
from shiftlang.diagnostics import Source, Span, input_error
from shiftlang.formats.instances.instance import integer, shift_name, words_by_line
from shiftlang.formats.spec_lines import demand_table, title_line
from shiftlang.language.resolve import values
from shiftlang.language.resolve.design import on_grid
from shiftlang.language.syntax.layout import string_literal
from shiftlang.language.syntax.phrases import quoted
from shiftlang.model.clock import DAY, HOUR, WEEK, clock_text, duration_text, end_text
from shiftlang.model.words import range_text

_OPENING = re.compile(r"\s*[0-9]+\s+[0-9]+\s+(yes|no)\b", re.IGNORECASE)


def is_design(source: Source) -> bool:
    return _OPENING.match(re.sub("#.*", "", source.text)) is not None


class _Words:
    def __init__(self, source: Source) -> None:
        self._last = Span(source)
        self._words = chain.from_iterable(words_by_line(source))

    def take(self, what: str) -> Span:
        word = next(self._words, None)
        if word is None:
            message = f"The file ends here, but {what[0].lower()}{what[1:]} should follow."
            raise input_error(message, self._last, "it may have been cut short")
        self._last = word
        return word

    def integer(self, what: str, least: int = 0, most: int = limits.NUMBER) -> int:
        return integer(self.take(what), what, least, most)

    def decimal(self, what: str, most: int) -> Decimal:
        word = self.take(what)
        if not re.fullmatch(r"[0-9]{1,12}(\.[0-9]+)?", word.text):
            raise input_error(f"{what} must be a number, not {quoted(word.text)}.", word)
        if values.number(word.text, word) > most:
            raise input_error(f"{what} must be at most {most:,}.", word)
        return Decimal(word.text)

    def expect(self, what: str, wanted: str, otherwise: str) -> None:
        word = self.take(what)
        if word.text.lower() != wanted:
            raise input_error(otherwise, word, f"expected `{wanted}` here")

    def refuse(self, message: str) -> None:
        raise input_error(message, self._last)

    def end(self) -> None:
        if word := next(self._words, None):
            raise input_error(
                f"Nothing should follow the weights, but {quoted(word.text)} does.", word
            )


def import_design(source: Source) -> str:
    words = _Words(source)
    slot = words.integer("The slot in minutes", 1, DAY)
    if DAY % slot:
        words.refuse(f"A day does not divide into slots of {slot} minutes.")
    words.expect("The number of days", "7", "Only a design of one week can be imported.")
    words.expect("The cyclic flag", "yes", "Only a design with a cyclic week can be imported.")
    demand = [words.integer("The demand of a slot") for _ in range(WEEK // slot)]
    count = words.integer("The number of templates", 1, limits.IMPORTED_TEMPLATES)
    lines = [title_line(source.name), f"slot {duration_text(slot)}", ""]
    lines += [*_templates(words, count, slot), ""]
    lines += [*demand_table(_rows(demand, slot)), "", *_objectives(words)]
    words.end()
    return "\n".join(lines) + "\n"


def _templates(words: _Words, count: int, slot: int) -> Iterator[str]:
    names: list[str] = []
    for _ in range(count):
        names.append(shift_name(words.take("A template's name"), names))
        label = "".join(filter(str.isprintable, words.take("A template's label").text))
        word = words.take("A template's start")
        found = re.fullmatch("([01]?[0-9]|2[0-4]):([0-5]?[0-9])", word.text)
        if found is None:
            raise input_error(f"Expected a time such as `6:30`, not {quoted(word.text)}.", word)
        start = int(found[1]) * HOUR + int(found[2])
        later, earlier = (words.integer("A start's leeway", 0, DAY) for _ in range(2))
        length = words.integer("A template's length", 1, DAY)
        longer = words.integer("A length's leeway", 0, DAY - length)
        shorter = words.integer("A length's leeway", 0, length - 1)
        first = (start - earlier) % DAY
        last = first + min(earlier + later, DAY - slot)
        on_grid((first, last), slot, word)
        on_grid((length - shorter, length + longer), slot, word, duration_text)
        words.expect("A template's days", "*", "A template must be allowed on every day.")
        starts = range_text(clock_text(first), end_text(last))
        lengths = range_text(duration_text(length - shorter), duration_text(length + longer))
        yield f"template {names[-1]} {string_literal(label)} start {starts} length {lengths}"


def _rows(demand: Sequence[int], slot: int) -> dict[str, Sequence[int]]:
    """Slots in a row that are alike on every weekday share a row."""
    slots = DAY // slot
    rows: dict[str, Sequence[int]] = {}
    for week, run in groupby(range(slots), lambda at: demand[at::slots]):
        times = list(run)
        rows[f"{clock_text(times[0] * slot)}-{end_text((times[-1] + 1) * slot)}"] = week
    return rows


def _objectives(words: _Words) -> Iterator[str]:
    fewest = words.decimal("The fewest duties", limits.NUMBER)
    most = words.decimal("The most duties", limits.NUMBER)
    if most < fewest:
        words.refuse("The most duties a week are fewer than the fewest.")
    minutes = words.decimal("The weekly hours", WEEK // HOUR) * HOUR
    if not minutes or minutes % 1:
        words.refuse("The weekly hours must be whole minutes, and more than none.")
    # The file weighs a worker-minute, and a spec a worker-hour.
    shortage = words.decimal("The weight of shortage", limits.WEIGHT // HOUR) * HOUR
    excess = words.decimal("The weight of excess", limits.WEIGHT // HOUR) * HOUR
    duties = words.decimal("The weight of duties", limits.WEIGHT)
    types = words.decimal("The weight of shift types", limits.WEIGHT)
    yield f"minimize shortage weight {_text(shortage)}"
    yield f"minimize excess weight {_text(excess)}"
    yield f"minimize shift types weight {_text(types)}"
    bound = range_text(_text(fewest), _text(most))
    yield f"prefer duties {bound} per week at {duration_text(int(minutes))} weight {_text(duties)}"


def _text(number: Decimal) -> str:
    return f"{number.normalize():f}"
