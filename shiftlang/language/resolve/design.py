"""Resolve a design's grid and templates into the shift types that it may use."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, product

from shiftlang import limits
from shiftlang.diagnostics import Span, input_error
from shiftlang.files import fold
from shiftlang.language.resolve import values
from shiftlang.language.resolve.problems import Consequence, clash
from shiftlang.language.syntax.phrases import quoted
from shiftlang.language.syntax.tree import Node
from shiftlang.model.clock import DAY, HOUR, clock_text, duration_text
from shiftlang.model.design import Candidate, Template
from shiftlang.model.rules import DaySet
from shiftlang.model.shift import Shift, Times


def slot_minutes(node: Node) -> int:
    token = node.get("DURATION")
    minutes = values.duration(token)
    if not minutes or DAY % minutes:
        message = f"A day does not divide into slots of {duration_text(minutes)}."
        raise input_error(message, token.span, "use `15min`, `30min` or `1h`, for example")
    return minutes


def on_grid(
    times: Iterable[int], slot: int | None, span: Span, spell: Callable[[int], str] = clock_text
) -> None:
    for time in times:
        if slot and time % slot:
            below = time - time % slot
            message = f"{spell(time)} is off the grid of {duration_text(slot)} slots."
            hint = f"use {spell(below)} or {spell(below + slot)}, or a smaller `slot`"
            raise input_error(message, span, hint)


class Templates:
    """Where templates overlap, a shift type belongs to each and is named after the first."""

    def __init__(self, slot: int | None) -> None:
        self.slot = slot
        self.templates: list[Template] = []
        self.candidates: list[Candidate] = []
        self.shifts: list[Shift] = []
        self.members: dict[str, DaySet] = {}
        self._codes: dict[tuple[int, int], int] = {}

    def add(self, node: Node) -> None:
        template = Template(node.get("NAME").text, values.label(node), node.span)
        starts = [(token, _start_range(token)) for token in node.all("TIME", "TIME_RANGE")]
        lengths = [(bound, _length_range(bound)) for bound in node.all("bound")]
        slot = self.slot
        if slot is None:
            raise Consequence
        for ranges in (starts, lengths):
            if all(high // slot * slot < low for _, (low, high) in ranges):
                message = f"The template {quoted(template.name)} holds no shift on the slot grid."
                hint = f"make its starts and lengths multiples of {duration_text(slot)}"
                raise input_error(message, node.span, hint)
        every_start = dict.fromkeys(start % DAY for start in _steps(starts, slot, clock_text))
        every_length = dict.fromkeys(_steps(lengths, slot, duration_text))
        most = limits.DESIGN_CANDIDATES
        pairs = list(islice(product(every_start, every_length), most + 1))
        if len(self._codes) + sum(pair not in self._codes for pair in pairs) > most:
            message = f"The templates hold more than the limit of {most:,} shift types."
            raise input_error(message, node.span, "use a larger `slot` or narrower ranges")
        breaks = {length: _break(node, length) for length in every_length}
        codes = [self._code(template, Times(*pair, breaks[pair[1]])) for pair in pairs]
        self.templates.append(template)
        self.members[fold(template.name)] = frozenset(codes)

    def _code(self, template: Template, times: Times) -> int:
        code = self._codes.setdefault((times.start, times.length), len(self._codes) + 1)
        if code > len(self.shifts):
            self.candidates.append(
                Candidate(template.name, times.start, times.length, times.unpaid)
            )
            self.shifts.append(Shift(template.name, template.label, times, template.span))
        elif (first := self.shifts[code - 1]).times != times:
            both = f"{quoted(first.name)} and {quoted(template.name)}"
            shift = f"{duration_text(times.length)} from {clock_text(times.start)}"
            message = f"{both} both hold the shift type of {shift}, with different breaks."
            hint = "give both the same `break`, or keep their starts or lengths apart"
            raise clash(message, template.span, hint, first.span, "the other template")
        return code


def _steps(
    ranges: Iterable[tuple[Node, tuple[int, int]]], slot: int, spell: Callable[[int], str]
) -> Iterator[int]:
    for node, (low, high) in ranges:
        on_grid((low, high), slot, node.span, spell)
        yield from range(low, high + 1, slot)


def _start_range(token: Node) -> tuple[int, int]:
    """The last start lies past 24:00 where the range passes midnight."""
    ends = [values.clock(time, token.span) for time in token.text.split("..")]
    return ends[0], ends[-1] + (DAY if ends[-1] < ends[0] else 0)


def _length_range(node: Node) -> tuple[int, int]:
    bound = values.hours_bound(node, unit_needed=True)
    if bound.low is None or bound.high is None:
        hint = "write it like `length 7h..9h`"
        raise input_error("A template needs a least and a greatest length.", node.span, hint)
    if not bound.low or bound.high * HOUR > DAY:
        raise input_error("A shift lasts more than 0h and at most 24h.", node.span)
    return int(bound.low * HOUR), int(bound.high * HOUR)


def _break(template: Node, length: int) -> int:
    """The unpaid minutes of the template's shift types of this length."""
    pause, longer = template.find("pause"), template.find("longer")
    if pause is None or (longer and length <= values.duration(longer.get("DURATION"))):
        return 0
    token = pause.get("DURATION")
    if (unpaid := values.duration(token)) >= length:
        message = f"The break leaves nothing of a shift of {duration_text(length)}."
        hint = "write minutes as in `break 30min`; with `over 6h`, only longer shifts have it"
        raise input_error(message, token.span, hint)
    return unpaid
